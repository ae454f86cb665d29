"""Figures and images that can be moved, turned and scaled."""

import io
import math
from abc import ABC, abstractmethod

import pygame

from quintet.builtins.bazzbasic.media.assets import unusable
from quintet.builtins.bazzbasic.sdl.canvas import FAR, Canvas
from quintet.errors import RunError
from quintet.limits import check_size

_MAX_CELLS = 1 << 20
_MAX_PIXELS = 1 << 26
_TRIANGLE = ((0, -1), (1, 1), (-1, 1))
_RECTANGLE = ((-1, -1), (1, -1), (1, 1), (-1, 1))


class Sprite(ABC):
    x = y = 0
    degrees: float = 0
    scale: float = 1
    is_visible = True

    @abstractmethod
    def draw(self, canvas: Canvas) -> None: ...

    def _scaled(self, width: float, height: float) -> tuple[float, float]:
        width, height = abs(width * self.scale), abs(height * self.scale)
        if not (width <= FAR and height <= FAR):
            raise RunError(f"the shape is too large to draw: a side may have {FAR} pixels")
        return width, height


class Figure(Sprite):
    """Its place is its centre."""

    def __init__(self, kind: str, width: float, height: float, pixel: int) -> None:
        self._kind, self._size, self._pixel = kind, (width, height), pixel

    def draw(self, canvas: Canvas) -> None:
        width, height = self._scaled(*self._size)
        if self._kind == "CIRCLE":
            canvas.circle(self.x, self.y, int(width / 2), self._pixel, is_filled=True)
        elif self._kind != "TRIANGLE" and not self.degrees:
            left, top = self.x - int(width / 2), self.y - int(height / 2)
            canvas.fill(left, top, left + int(width), top + int(height), self._pixel)
        elif abs(self.x) < FAR and abs(self.y) < FAR:
            corners = _TRIANGLE if self._kind == "TRIANGLE" else _RECTANGLE
            turned = [pygame.Vector2(x * width / 2, y * height / 2).rotate(self.degrees) for x, y in corners]
            points = [(self.x + round(corner.x), self.y + round(corner.y)) for corner in turned]
            pygame.draw.polygon(canvas.surface, self._pixel, points)


class Image(Sprite):
    """Its place is its top left corner before it is turned."""

    def __init__(self, surface: pygame.Surface) -> None:
        self._original = self._shown = surface
        self._pose = (self.scale, self.degrees)  # of `_shown`
        self._shift = (0, 0)  # of its corner, by turning

    def draw(self, canvas: Canvas) -> None:
        if self._pose != (self.scale, self.degrees):
            self._strike_pose()
        x, y = self.x + self._shift[0], self.y + self._shift[1]
        if -2 * FAR < x < FAR and -2 * FAR < y < FAR:
            canvas.surface.blit(self._shown, (x, y))

    def _strike_pose(self) -> None:
        width, height = map(int, self._scaled(*self._original.size))
        pixels = int(math.hypot(width, height)) ** 2 if self.degrees else width * height
        check_size(pixels, "the scaled image", _MAX_PIXELS)
        shown = pygame.transform.scale(self._original, (width, height))
        if self.degrees:
            shown = pygame.transform.rotate(shown, -self.degrees)
        self._shown, self._pose = shown, (self.scale, self.degrees)
        self._shift = ((width - shown.width) // 2, (height - shown.height) // 2)

    def cut(self, width: int, height: int, path: str) -> list["Image"]:
        whole = self._original
        if width < 1 or height < 1 or whole.width % width or whole.height % height:
            cause = f"its {whole.width} by {whole.height} pixels do not divide into cells of {width} by {height}"
            raise unusable("sheet", path, cause)
        tops, lefts = range(0, whole.height, height), range(0, whole.width, width)
        check_size(len(tops) * len(lefts), "the number of cells", _MAX_CELLS)
        return [Image(whole.subsurface(left, top, width, height)) for top in tops for left in lefts]


def decode_image(data: bytes, path: str) -> Image:
    try:
        decoded = pygame.image.load(io.BytesIO(data))
    except pygame.error:
        raise unusable("image", path, "it is damaged, or not an image") from None
    # One format for all: quick to draw, and clear in the corners that turning adds.
    surface = pygame.Surface(decoded.size, pygame.SRCALPHA, 32)
    surface.blit(decoded)
    return Image(surface)
