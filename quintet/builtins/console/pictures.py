"""What a program has drawn, and how it looks in a terminal."""

from itertools import groupby
from typing import Protocol

from quintet.builtins.console.styled import Line, Span

_LIT = 64  # of 255: without colours, a pixel with less of each is left blank


class Picture(Protocol):
    """A copy that later drawing does not change. Two are equal if their pixels are."""

    @property
    def size(self) -> tuple[int, int]: ...

    def png(self) -> bytes: ...

    def rgb(self, width: int, height: int) -> bytes:
        """The picture shrunk to this size, row by row, with three bytes to a pixel."""


def half_blocks(picture: Picture, columns: int, rows: int, *, in_colour: bool) -> list[Line]:
    """The picture in at most this many cells. A cell is two pixels, one above the other, so each is about square."""
    full_width, full_height = picture.size
    scale = min(columns / full_width, 2 * rows / full_height, 1)
    width, height = max(round(full_width * scale), 1), max(round(full_height * scale), 1)
    data = picture.rgb(width, height) + bytes(3 * width)  # an odd last row has black below it
    pixels = [data[start : start + 3] for start in range(0, len(data), 3)]
    cell = _coloured if in_colour else _plain
    lines = []
    for start in range(0, width * height, 2 * width):
        cells = map(cell, pixels[start : start + width], pixels[start + width : start + 2 * width])
        lines.append([(style, block * len(list(run))) for (style, block), run in groupby(cells)])
    return lines


def _coloured(upper: bytes, lower: bytes) -> Span:
    return f"#{upper.hex()} on #{lower.hex()}", "▀"


def _plain(upper: bytes, lower: bytes) -> Span:
    return "", " ▀▄█"[(max(upper) >= _LIT) + 2 * (max(lower) >= _LIT)]
