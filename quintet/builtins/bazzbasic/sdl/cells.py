"""The screen as rows and columns of characters, for PRINT and LOCATE. Both count from 1."""

from functools import lru_cache

import pygame

from quintet.builtins.bazzbasic.media.colours import channels
from quintet.builtins.bazzbasic.sdl.glyphs import SIDE, glyph

_TAB = 8


class TextGrid:
    def __init__(self, surface: pygame.Surface, row: int = 1, column: int = 1) -> None:
        self._surface = surface
        self._rows, self._columns = max(surface.height // SIDE, 1), max(surface.width // SIDE, 1)
        self.move(row, column)

    def move(self, row: int, column: int) -> None:
        self.row, self.column = min(max(row, 1), self._rows), min(max(column, 1), self._columns)

    def write(self, text: str, pen: int, paper: int) -> None:
        for character in text:
            if character >= " ":
                self._put(character, pen, paper)
            elif character == "\n":
                self._make_room(paper)
                self.row, self.column = self.row + 1, 1
            elif character == "\r":
                self.column = 1
            elif character == "\t":
                self.column += _TAB - (self.column - 1) % _TAB
            elif character == "\b":
                self._step_back()

    def erase(self, count: int, paper: int) -> None:
        """Take back the last characters written."""
        self.write("\b" * count + " " * count + "\b" * count, paper, paper)

    def _step_back(self) -> None:
        if self.column > 1:
            self.column -= 1
        elif self.row > 1:
            self.row, self.column = self.row - 1, self._columns

    def _put(self, character: str, pen: int, paper: int) -> None:
        if self.column > self._columns:
            self.row, self.column = self.row + 1, 1
        self._make_room(paper)
        self._surface.blit(_cell(character, pen, paper), ((self.column - 1) * SIDE, (self.row - 1) * SIDE))
        self.column += 1

    def _make_room(self, paper: int) -> None:
        """Scrolling waits until something is written below the last row, so a status line there moves nothing."""
        if self.row > self._rows:
            self.row = self._rows
            self._surface.scroll(0, -SIDE)
            self._surface.fill(paper, (0, (self._rows - 1) * SIDE, self._surface.width, 2 * SIDE))


@lru_cache(4096)
def _cell(character: str, pen: int, paper: int) -> pygame.Surface:
    opaque = pygame.Surface((SIDE, SIDE), 0, 32)
    return glyph(character).to_surface(opaque, setcolor=channels(pen), unsetcolor=channels(paper))
