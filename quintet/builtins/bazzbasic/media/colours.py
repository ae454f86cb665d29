"""A program's colour is a place in the palette or a result of RGB. A pixel is 0xRRGGBB."""

BLACK, WHITE = 0x000000, 0xFFFFFF
FROM_RGB = 1 << 24  # tells RGB(0, 0, 4) from colour 4

_CGA = (
    0x000000, 0x0000AA, 0x00AA00, 0x00AAAA, 0xAA0000, 0xAA00AA, 0xAA5500, 0xAAAAAA,
    0x555555, 0x5555FF, 0x55FF55, 0x55FFFF, 0xFF5555, 0xFF55FF, 0xFFFF55, 0xFFFFFF,
)  # fmt: skip
PALETTE = dict(enumerate(_CGA))


def pixel_of(colour: int) -> int:
    return colour & WHITE if colour >= FROM_RGB else PALETTE.get(colour, WHITE)


def channels(pixel: int) -> tuple[int, int, int]:
    return pixel >> 16, pixel >> 8 & 255, pixel & 255
