"""The pixels of the screen. SDL counts in 32 bits and cannot be interrupted, so what is huge is clipped here first."""

import io
import math
from fractions import Fraction
from functools import cache

import pygame
from pygame.draw import line as draw_line

from quintet.builtins.bazzbasic.media.colours import WHITE, channels

FAR = 1 << 15  # well beyond the largest screen
_LARGEST_DOT = 4  # up to this radius, pygame's ellipses are not round
_EXACTLY = (1, 1, 1, 255)  # as a tolerance for a colour
_MASKS = (0xFF0000, 0x00FF00, 0x0000FF, 0)  # so that a pixel is its own number on the surface
# Averaging light, and not its codes, keeps thin lines visible in a small copy.
_TO_LIGHT = bytes(round(code * code / 255) for code in range(256))
_FROM_LIGHT = bytes(round(math.sqrt(light * 255)) for light in range(256))


class Canvas:
    def __init__(self, size: tuple[int, int]) -> None:
        self.surface = pygame.Surface(size, 0, 32, _MASKS)
        self.width, self.height = size

    def holds(self, x: int, y: int) -> bool:
        return 0 <= x < self.width and 0 <= y < self.height

    def pixel(self, x: int, y: int) -> int:
        return self.surface.get_at_mapped((x, y)) & WHITE if self.holds(x, y) else 0

    def clear(self, pixel: int) -> None:
        self.surface.fill(pixel)

    def line(self, x1: int, y1: int, x2: int, y2: int, pixel: int) -> None:
        if abs(x1) + abs(y1) + abs(x2) + abs(y2) < FAR:
            draw_line(self.surface, pixel, (x1, y1), (x2, y2))
        elif ends := self._clipped(x1, y1, x2 - x1, y2 - y1):
            draw_line(self.surface, pixel, ends[0], ends[1])

    def _clipped(self, x: int, y: int, across: int, down: int) -> list[tuple[int, int]]:
        """The ends of the part of a line that is on the screen, if any is."""
        enters, leaves = Fraction(0), Fraction(1)
        for start, run, side in ((x, across, self.width), (y, down, self.height)):
            if run:
                first, last = sorted((Fraction(-1 - start, run), Fraction(side - start, run)))
                enters, leaves = max(enters, first), min(leaves, last)
            elif not 0 <= start < side:
                return []
        shares = (enters, leaves) if enters <= leaves else ()
        return [(round(x + across * share), round(y + down * share)) for share in shares]

    def box(self, x1: int, y1: int, x2: int, y2: int, pixel: int, *, is_filled: bool) -> None:
        """The right and bottom edges are left out, unless nothing else would remain."""
        left, right = (x1, x2) if x1 < x2 else (x2, x1 + (x1 == x2))
        top, bottom = (y1, y2) if y1 < y2 else (y2, y1 + (y1 == y2))
        if is_filled:
            self.fill(left, top, right, bottom, pixel)
            return
        for row in (top, bottom - 1):
            self.fill(left, row, right, row + 1, pixel)
        for column in (left, right - 1):
            self.fill(column, top, column + 1, bottom, pixel)

    def fill(self, left: int, top: int, right: int, bottom: int, pixel: int) -> None:
        if left < 0 or top < 0 or right > self.width or bottom > self.height:
            left, top, right, bottom = max(left, 0), max(top, 0), min(right, self.width), min(bottom, self.height)
        if left < right and top < bottom:
            self.surface.fill(pixel, (left, top, right - left, bottom - top))

    def circle(self, x: int, y: int, radius: int, pixel: int, *, is_filled: bool) -> None:
        if radius < 0 or not (-radius <= x < self.width + radius and -radius <= y < self.height + radius):
            return
        if radius <= _LARGEST_DOT:
            corner = (x - radius, y - radius)
            _dot(radius, is_filled).to_surface(self.surface, setcolor=channels(pixel), unsetcolor=None, dest=corner)
        elif radius < FAR // 16:
            # pygame's own circle is an even number of pixels wide, and so has no centre.
            bounds = (x - radius, y - radius, 2 * radius + 1, 2 * radius + 1)
            pygame.draw.ellipse(self.surface, pixel, bounds, 0 if is_filled else 1)
        else:
            self.circle_by_rows(x, y, radius, pixel, is_filled=is_filled)

    def circle_by_rows(self, x: int, y: int, radius: int, pixel: int, *, is_filled: bool) -> None:
        def reach(distance: int) -> int:
            room = radius * radius + max(radius - 1, 0) - distance * distance
            return math.isqrt(room) if room >= 0 else -1

        for row in range(max(y - radius, 0), min(y + radius + 1, self.height)):
            outer = reach(abs(row - y))
            if is_filled:
                self.fill(x - outer, row, x + outer + 1, row + 1, pixel)
            else:
                inner = min(reach(abs(row - y) + 1) + 1, outer)
                self.fill(x - outer, row, x - inner + 1, row + 1, pixel)
                self.fill(x + inner, row, x + outer + 1, row + 1, pixel)

    def flood(self, x: int, y: int, pixel: int, border: int | None) -> None:
        if not self.holds(x, y) or self.pixel(x, y) == border:
            return
        if border is None:
            pygame.draw.flood_fill(self.surface, pixel, (x, y))
            return
        # pygame floods one colour only, so it floods a clear stencil that tells the border from all the rest.
        walls = pygame.mask.from_threshold(self.surface, channels(border), _EXACTLY)
        stencil = walls.to_surface(setcolor=(1, 1, 1, 0), unsetcolor=(0, 0, 0, 0))
        flooded = pygame.draw.flood_fill(stencil, (*channels(pixel), 255), (x, y))
        self.surface.blit(stencil, flooded, flooded)

    def snapshot(self) -> "Snapshot":
        return Snapshot(self.surface.size, pygame.image.tobytes(self.surface, "RGB"))


@cache
def _dot(radius: int, is_filled: bool) -> pygame.Mask:
    canvas = Canvas((2 * radius + 1, 2 * radius + 1))
    canvas.circle_by_rows(radius, radius, radius, WHITE, is_filled=is_filled)
    return pygame.mask.from_threshold(canvas.surface, "white", _EXACTLY)


class Snapshot:
    """The canvas as a `Picture`."""

    def __init__(self, size: tuple[int, int], pixels: bytes) -> None:
        self.size = size
        self._pixels = pixels

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Snapshot) and (self.size, self._pixels) == (other.size, other._pixels)

    def png(self) -> bytes:
        file = io.BytesIO()
        pygame.image.save(pygame.image.frombytes(self._pixels, self.size, "RGB"), file, "png")
        return file.getvalue()

    def rgb(self, width: int, height: int) -> bytes:
        if (width, height) == self.size:
            return self._pixels
        light = pygame.image.frombytes(self._pixels.translate(_TO_LIGHT), self.size, "RGB")
        small = pygame.transform.smoothscale(light, (width, height))
        return pygame.image.tobytes(small, "RGB").translate(_FROM_LIGHT)
