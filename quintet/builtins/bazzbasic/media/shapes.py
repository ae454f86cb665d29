"""Shapes and images, which a program knows by their ids. An unknown id is ignored."""

import math
import os
from contextlib import suppress
from typing import TYPE_CHECKING

from quintet.builtins.bazzbasic.arrays import Array, refill
from quintet.builtins.bazzbasic.files import locate
from quintet.builtins.bazzbasic.media.assets import read_asset
from quintet.builtins.bazzbasic.media.colours import pixel_of
from quintet.builtins.bazzbasic.media.stage import Stage, StageTopic
from quintet.builtins.bazzbasic.values import from_units

if TYPE_CHECKING:
    from quintet.builtins.bazzbasic.sdl.sprites import Image, Sprite

_SMALLEST_SCALE = 0.01

topic = StageTopic("Shapes and images", setup='SCREEN 13 : LET BAT# = LOADSHAPE("RECTANGLE", 40, 10, 1)')


def _keep(stage: Stage, sprite: "Sprite") -> str:
    stage.sprites_made += 1
    name = f"SHAPE{stage.sprites_made}"
    stage.sprites[name] = sprite
    return name


@topic(
    "LOADSHAPE(kind: string, width: number, height: number, color: integer) -> string",
    'Makes a "RECTANGLE", a "CIRCLE" or a "TRIANGLE", and gives its id. Its place is that of its centre.',
    'LOADSHAPE("CIRCLE", 16, 16, 14)',
    '"SHAPE2"',
    contextual=True,
)
def load_shape(stage: Stage, kind: str, width: float, height: float, colour: int) -> str:
    stage.screen("LOADSHAPE")
    from quintet.builtins.bazzbasic.sdl.sprites import Figure

    return _keep(stage, Figure(kind.upper(), width, height, pixel_of(colour)))


@topic(
    "LOADIMAGE(path: string) -> string",
    "Loads a PNG, BMP or JPEG file or URL as a shape, and gives its id. Its place is that of its top left corner.",
    'SAVESCREEN "sky.png" : LOADIMAGE("sky.png")',
    '"SHAPE2"',
    effect="files",
    contextual=True,
)
def load_image(stage: Stage, path: str) -> str:
    stage.screen("LOADIMAGE")
    return _keep(stage, _image(stage, path))


@topic(
    "LOADSHEET(var ids: array, width: integer, height: integer, path: string)",
    "Cuts an image into shapes of one size, row by row, and puts their ids in the array from index 0.",
    'SAVESCREEN "tiles.png" : DIM tiles$ : LOADSHEET tiles$, 80, 100, "tiles.png" : LEN(tiles$())',
    "8",
    effect="files",
    contextual=True,
)
def load_sheet(stage: Stage, ids: Array, width: int, height: int, path: str) -> None:
    stage.screen("LOADSHEET")
    cells = _image(stage, path).cut(width, height, path)
    refill(ids, enumerate([_keep(stage, cell) for cell in cells]))


def _image(stage: Stage, path: str) -> "Image":
    from quintet.builtins.bazzbasic.sdl.sprites import decode_image

    if not path.lower().startswith(("http://", "https://")):
        return decode_image(read_asset(stage.host, path, "image"), path)
    from quintet.builtins.bazzbasic.fetching import download

    data = download(from_units(path))
    image = decode_image(data, path)
    _keep_download(stage, path, data)
    return image


def _keep_download(stage: Stage, url: str, data: bytes) -> None:
    """Programs expect a copy beside them. It never replaces a file, and the image does not depend on it."""
    from urllib.parse import urlsplit

    name = os.path.basename(urlsplit(url).path.replace("\\", "/"))
    with suppress(OSError, ValueError), open(locate(stage.host, name), "xb") as file:
        file.write(data)


@topic(
    "MOVESHAPE(id: string, x: integer, y: integer)",
    "Sets where DRAWSHAPE will draw the shape.",
    "MOVESHAPE BAT#, 100, 50 : DRAWSHAPE BAT# : POINT(115, 50)",
    "170",
    contextual=True,
)
def move(stage: Stage, name: str, x: int, y: int) -> None:
    if sprite := stage.sprites.get(name):
        sprite.x, sprite.y = x, y


@topic(
    "ROTATESHAPE(id: string, degrees: number)",
    "Sets how far the shape is turned clockwise about its centre.",
    "ROTATESHAPE BAT#, 90 : DRAWSHAPE BAT# : POINT(0, 15)",
    "170",
    contextual=True,
)
def rotate(stage: Stage, name: str, degrees: float) -> None:
    if sprite := stage.sprites.get(name):
        sprite.degrees = degrees % 360 if math.isfinite(degrees) else 0


@topic(
    "SCALESHAPE(id: string, scale: number)",
    "Sets the shape's size; 1 is the size that it was loaded with.",
    "SCALESHAPE BAT#, 2 : DRAWSHAPE BAT# : POINT(35, 0)",
    "170",
    contextual=True,
)
def scale(stage: Stage, name: str, factor: float) -> None:
    if sprite := stage.sprites.get(name):
        sprite.scale = max(_SMALLEST_SCALE, factor)


@topic(
    "DRAWSHAPE(id: string)",
    "Draws the shape, unless it is hidden. What was drawn earlier stays.",
    "DRAWSHAPE BAT# : POINT(0, 0)",
    "170",
    contextual=True,
)
def draw(stage: Stage, name: str) -> None:
    canvas = stage.canvas_for("DRAWSHAPE")
    if (sprite := stage.sprites.get(name)) and sprite.is_visible:
        sprite.draw(canvas)
        stage.drew()


@topic(
    "HIDESHAPE(id: string)",
    "Makes DRAWSHAPE pass over the shape.",
    "HIDESHAPE BAT# : DRAWSHAPE BAT# : POINT(0, 0)",
    "0",
    contextual=True,
)
def hide(stage: Stage, name: str) -> None:
    if sprite := stage.sprites.get(name):
        sprite.is_visible = False


@topic(
    "SHOWSHAPE(id: string)",
    "Undoes HIDESHAPE.",
    "HIDESHAPE BAT# : SHOWSHAPE BAT# : DRAWSHAPE BAT# : POINT(0, 0)",
    "170",
    contextual=True,
)
def show(stage: Stage, name: str) -> None:
    if sprite := stage.sprites.get(name):
        sprite.is_visible = True


@topic(
    "REMOVESHAPE(id: string)",
    "Forgets the shape, and frees its memory.",
    "REMOVESHAPE BAT# : DRAWSHAPE BAT# : POINT(0, 0)",
    "0",
    contextual=True,
)
def remove(stage: Stage, name: str) -> None:
    stage.sprites.pop(name, None)
