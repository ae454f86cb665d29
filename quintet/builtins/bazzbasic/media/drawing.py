"""Pixels, lines, circles and text. Whatever is given a colour makes it the current one, which PRINT uses too."""

from typing import TYPE_CHECKING

from quintet.builtins.bazzbasic.media.assets import find_asset, read_asset
from quintet.builtins.bazzbasic.media.colours import FROM_RGB, pixel_of
from quintet.builtins.bazzbasic.media.stage import LONGEST_SIDE, Stage, StageTopic
from quintet.builtins.bazzbasic.values import from_units
from quintet.errors import RunError

if TYPE_CHECKING:
    from quintet.builtins.bazzbasic.sdl.fonts import Typeface

_USUAL_FONT_SIZE, _LARGEST_FONT_SIZE = 16, 2000

topic = StageTopic("Drawing", setup="SCREEN 13")

START_WITH_A_POINT = ("PSET", "CIRCLE", "PAINT", "LINE")  # as in PSET (9, 9), 15


@topic(
    "RGB(red: integer, green: integer, blue: integer) -> integer",
    "A colour from three parts of 0 to 255. The numbers 0 to 15 are colours too.",
    "PSET (0, 0), RGB(0, 1, 2) : POINT(0, 0)",
    "258",
)
def mix(red: int, green: int, blue: int) -> int:
    return FROM_RGB + red % 256 * 65536 + green % 256 * 256 + blue % 256


@topic(
    "PSET(x: integer, y: integer, color?: integer)",
    "Sets one pixel. The top left is (0, 0).",
    "PSET (10, 20), 1 : POINT(10, 20)",
    "170",
    contextual=True,
)
def plot(stage: Stage, x: int, y: int, colour: int | None = None) -> None:
    if colour is not None:
        stage.pen = pixel_of(colour)
    if 0 <= x < LONGEST_SIDE and 0 <= y < LONGEST_SIDE:
        stage.set_pixel((x, y), stage.pen)
    stage.drew()


@topic(
    "POINT(x: integer, y: integer) -> integer",
    "A pixel's colour as 65536 × red + 256 × green + blue; 0 outside the screen.",
    "PSET (5, 5), 15 : POINT(5, 5)",
    "16777215",
    contextual=True,
)
def read_pixel(stage: Stage, x: int, y: int) -> int:
    return stage.canvas_for("POINT").pixel(x, y)


@topic(
    "LINE(x1: integer, y1: integer, x2: integer, y2: integer, color?: integer, box?: string)",
    "Draws a line; with B a box, and with BF a filled one. A box stops short of column x2 and row y2. "
    'LINE INPUT "Prompt", text$ reads a whole line.',
    "LINE (0, 0)-(10, 10), 1, BF : POINT(9, 2)",
    "170",
    contextual=True,
)
def line(stage: Stage, x1: int, y1: int, x2: int, y2: int, colour: int | None = None, box: str = "") -> None:
    if colour is not None:
        stage.pen = pixel_of(colour)
    if stage.display and stage.canvas:
        if box:
            stage.canvas.box(x1, y1, x2, y2, stage.pen, is_filled=box == "BF")
        else:
            stage.canvas.line(x1, y1, x2, y2, stage.pen)
        if not stage.is_locked:
            stage.drew()


@topic(
    "CIRCLE(x: integer, y: integer, radius: integer, color?: integer, filled?: number)",
    "Draws a circle around a point.",
    "CIRCLE (50, 50), 20, 1, TRUE : POINT(70, 50)",
    "170",
    contextual=True,
)
def circle(stage: Stage, x: int, y: int, radius: int, colour: int | None = None, filled: float = 0) -> None:
    if colour is not None:
        stage.pen = pixel_of(colour)
    if stage.display and stage.canvas:
        stage.canvas.circle(x, y, radius, stage.pen, is_filled=bool(filled))
        stage.drew()


@topic(
    "PAINT(x: integer, y: integer, color: integer, border?: integer)",
    "Floods from a point up to the border's colour; with no border, as far as the point's own colour reaches.",
    "CIRCLE (50, 50), 20, 15 : PAINT (50, 50), 1, 15 : POINT(60, 55)",
    "170",
    contextual=True,
)
def paint(stage: Stage, x: int, y: int, colour: int, border: int | None = None) -> None:
    stage.pen = pixel_of(colour)
    if stage.display and stage.canvas:
        stage.canvas.flood(x, y, stage.pen, None if border is None else pixel_of(border))
        stage.drew()


@topic(
    "DRAWSTRING(text: string, x: integer, y: integer, color: integer)",
    "Draws text in the current font, with its top left corner at a point.",
    'DRAWSTRING "Score: 10", 8, 8, RGB(255, 200, 0)',
    "",
    contextual=True,
)
def draw_string(stage: Stage, text: str, x: int, y: int, colour: int) -> None:
    canvas = stage.canvas_for("DRAWSTRING")
    if stage.typeface is None:
        stage.typeface = _typeface(stage, "", _USUAL_FONT_SIZE)
    stage.typeface.draw(canvas.surface, from_units(text), x, y, pixel_of(colour))
    stage.drew()


@topic(
    "LOADFONT(path?: string, size?: integer)",
    "Makes a TrueType or OpenType file the font of DRAWSTRING; with no file, Arial or its like at size 16.",
    'LOADFONT "arial.ttf", 32 : DRAWSTRING "GAME OVER", 60, 80, 12',
    "",
    effect="files",
    contextual=True,
)
def load_font(stage: Stage, path: str = "", size: int = _USUAL_FONT_SIZE) -> None:
    stage.screen("LOADFONT")
    if not 0 < size <= _LARGEST_FONT_SIZE:
        raise RunError(f"a font's size is from 1 to {_LARGEST_FONT_SIZE}, not {size}")
    stage.typeface = _typeface(stage, path, size)


def _typeface(stage: Stage, path: str, size: int) -> "Typeface":
    from quintet.builtins.bazzbasic.sdl.fonts import Typeface, stand_in

    substitute = None if find_asset(stage.host, path) else stand_in(path)
    return Typeface(substitute or read_asset(stage.host, path, "font"), size, path)
