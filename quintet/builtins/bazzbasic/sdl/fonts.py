"""The fonts of DRAWSTRING, and what stands in for those of Windows."""

import io
import os
import re
from functools import lru_cache

import pygame

from quintet.builtins.bazzbasic.media.assets import unusable
from quintet.builtins.bazzbasic.media.colours import channels
from quintet.builtins.bazzbasic.sdl.canvas import FAR

_FOLDERS = (
    os.path.join(os.environ.get("WINDIR", "C:/Windows"), "Fonts"),
    "/System/Library/Fonts",
    "/Library/Fonts",
    "/usr/share/fonts",
    "/usr/local/share/fonts",
)
# Those with the same widths come first, so that a program's layout holds.
_SANS = ("arial.ttf", "liberationsans-regular.ttf", "arimo-regular.ttf", "nimbussans-regular.otf", "freesans.ttf")
_SERIF = ("times new roman.ttf", "liberationserif-regular.ttf", "nimbusroman-regular.otf", "dejavuserif.ttf")
_MONO = ("liberationmono-regular.ttf", "dejavusansmono.ttf", "courier new.ttf", "nimbusmonops-regular.otf")
_FAMILIES = {
    "arial|calibri|comic|impact|segoeui|tahoma|trebuc|verdana": _SANS,
    "times|georgia": _SERIF,
    "consola|cour|lucon": _MONO,
}
_STYLE_AND_EXTENSION = r"(?:b|bd|bi|i|z)?(?:\.tt[fc])?"
_KEPT_TEXTS = 256
_INSTALLED = {
    name.lower(): os.path.join(folder, name) for top in _FOLDERS for folder, _, names in os.walk(top) for name in names
}

pygame.font.init()


def stand_in(path: str) -> str | None:
    """A file to use for the default font, or for one that comes with Windows. Any other font has none."""
    folder, _, name = path.lower().replace("\\", "/").rpartition("/")
    likes = [files for family, files in _FAMILIES.items() if re.fullmatch(f"(?:{family}){_STYLE_AND_EXTENSION}", name)]
    if path and not likes and not folder.endswith("windows/fonts"):
        return None
    for wanted in (name, *(likes[0] if likes else ()), *_SANS, "dejavusans.ttf"):
        if wanted in _INSTALLED:
            return _INSTALLED[wanted]
    return os.path.join(os.path.dirname(pygame.__file__), pygame.font.get_default_font())


class Typeface:
    def __init__(self, file: str | bytes, size: int, path: str) -> None:
        """`file` is a font's location or its contents, and `path` what the program called it."""
        try:
            self._font = pygame.Font(io.BytesIO(file) if isinstance(file, bytes) else file, size)
            self._font.size("A")
        except (pygame.error, OSError, ValueError):
            raise unusable("font", path, "it is damaged, or not a font") from None
        self._rendered = lru_cache(_KEPT_TEXTS)(self._render)  # a game draws the same words in each frame

    def draw(self, surface: pygame.Surface, text: str, x: int, y: int, pixel: int) -> None:
        for line in text.replace("\0", "").expandtabs().splitlines():
            if abs(x) < FAR and -FAR < y < surface.height:
                line = line[: max(surface.width - x, 0)]  # no character that can be seen is narrower than a pixel
                while (width := self._font.size(line)[0]) > 2 * FAR:
                    line = line[: len(line) // 2]
                if width:
                    surface.blit(self._rendered(line, pixel), (x, y))
            y += self._font.get_linesize()

    def _render(self, text: str, pixel: int) -> pygame.Surface:
        return self._font.render(text, True, channels(pixel))
