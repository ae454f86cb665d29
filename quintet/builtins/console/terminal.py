"""Colours, the cursor and single keys, for programs that draw on the console.

Escape codes go only to a terminal, and whatever a program changes there is undone when it ends.
"""

import os
import re
import sys
import time
from collections import deque
from contextlib import ExitStack
from typing import NamedTuple

from quintet.builtins.console.modes import has_input, single_keys
from quintet.builtins.console.streams import Console, is_terminal, shows_colour

_TAB = 8
_PIPE_SIZE = (10_000, 10_000)  # rows and columns; a pipe neither wraps nor scrolls in practice
_ANSWER_PATIENCE = 0.5  # seconds
ESCAPE_PATIENCE = 0.02
_KEY = r"(?s)\x1b\[\[.|\x1b\[[0-9;]*[@-~]|\x1bO.|\r\n|."
_POSITION_REPORT = r"\x1b\[([0-9]+);([0-9]+)R"
_FINAL_LETTERS = dict(zip("ABCDHFPQRS", "UP DOWN RIGHT LEFT HOME END F1 F2 F3 F4".split(), strict=True))
_NUMBERED = {
    **dict(enumerate("HOME INSERT DELETE END PGUP PGDN HOME END".split(), 1)),
    **{code: f"F{n}" for n, code in enumerate((11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24), 1)},
}
_WINDOWS_KEYS = {
    **dict(zip("HPMKGORSIQ", "UP DOWN RIGHT LEFT HOME END INSERT DELETE PGUP PGDN".split(), strict=True)),
    **{code: f"F{n}" for n, code in enumerate(";<=>?@ABCD\x85\x86", 1)},
}
_SYNONYMS = {"\n": "\r", "\r\n": "\r", "\x7f": "\b"}


class Keyboard:
    """A key is the character that it types, or a name such as UP or F1. Enter is CR."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._waiting: deque[str] = deque()
        self._mode: ExitStack | None = None

    def read(self, *, wait: bool) -> str | None:
        """The next key; None if there is none yet and `wait` is false, or if the input has ended."""
        self._console.flush()
        if not is_terminal(self._console.stdin):
            return self._read_stream(wait)
        if sys.platform == "win32":
            with self._console.borrowed():
                return _read_windows_key(wait)
        while not self._waiting:
            if not (typed := self._receive(None if wait else 0)):
                return None
            self._queue(typed)
        return self._waiting.popleft()

    def release(self) -> None:
        """Go back to whole, echoed lines."""
        mode, self._mode = self._mode, None
        self._waiting.clear()
        if mode:
            mode.close()

    def ask_position(self) -> tuple[int, int] | None:
        """The cursor's row and column as the terminal reports them, if it does."""
        if sys.platform == "win32" or not is_terminal(self._console.stdin):
            return None
        self._capture()
        with self._console.borrowed():
            self._console.stdout.write("\x1b[6n")
            self._console.flush()
        typed, deadline = "", time.monotonic() + _ANSWER_PATIENCE
        while not (report := re.search(_POSITION_REPORT, typed)) and (left := deadline - time.monotonic()) > 0:
            typed += self._receive(left)
        self._queue(re.sub(_POSITION_REPORT, "", typed))
        return (int(report[1]), int(report[2])) if report else None

    def _read_stream(self, wait: bool) -> str | None:
        stream = self._console.stdin
        try:
            ready = wait or has_input(stream.fileno(), 0)
        except (OSError, AttributeError):  # a stream in memory, or a pipe on Windows
            ready = True
        typed = stream.read(1) if stream and ready else ""
        return _SYNONYMS.get(typed, typed) or None

    def _capture(self) -> None:
        """Take keys as they are pressed, with no echo. Ctrl-C still interrupts."""
        if self._mode is None:
            self._mode = ExitStack()
            if self.release not in self._console.restorers:
                self._console.restorers.append(self.release)
            self._mode.enter_context(single_keys(self._console.stdin.fileno(), self._console.restore))

    def _receive(self, patience: float | None) -> str:
        self._capture()
        descriptor = self._console.stdin.fileno()
        data = os.read(descriptor, 4096) if has_input(descriptor, patience) else b""
        if re.search(rb"\x1b(?:\[[0-9;]*|O)?\Z", data) and has_input(descriptor, ESCAPE_PATIENCE):
            data += os.read(descriptor, 4096)
        return data.decode(errors="replace")

    def _queue(self, typed: str) -> None:
        self._waiting.extend(filter(None, map(key_name, re.findall(_KEY, typed))))


def key_name(sequence: str) -> str | None:
    if len(sequence) < 3:
        return _SYNONYMS.get(sequence, sequence)
    if sequence.startswith("\x1b[["):  # the Linux console's F1 to F5
        return f"F{ord(sequence[-1]) - ord('A') + 1}"
    number = sequence[2:-1].partition(";")[0]
    return _NUMBERED.get(int(number)) if number and sequence[-1] == "~" else _FINAL_LETTERS.get(sequence[-1])


def _read_windows_key(wait: bool) -> str | None:
    if sys.platform == "win32":
        import msvcrt

        while wait or msvcrt.kbhit():
            typed = msvcrt.getwch()
            if typed == "\x03":
                raise KeyboardInterrupt
            if key := _WINDOWS_KEYS.get(msvcrt.getwch()) if typed in "\x00\xe0" else typed:
                return key
    return None


class Cell(NamedTuple):
    """Colours are the sixteen of the PC's text mode: 1 is blue, 2 green, 4 red, and 8 makes them bright."""

    character: str = " "
    foreground: int = 7
    background: int = 0


class Screen:
    """Draws on the console, and keeps a copy of what `write` has put there. Rows and columns count from 1."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._draws = console.can_draw
        self.keyboard = Keyboard(console)
        self.writer = self.write  # one object, for code that binds it again and again
        self.row = self.column = 1
        self._has_moved = False
        self._pen = self._blank = Cell()
        self._rows: list[dict[int, Cell]] = []

    def find_cursor(self) -> None:
        """Start from where the terminal's cursor really is."""
        if self._draws and (position := self.keyboard.ask_position()):
            self.row, self.column = position

    def write(self, text: str) -> None:
        self._console.write(text)
        self.note(text)

    def note(self, text: str) -> None:
        """Copy text that is on the screen already, such as the echo of typing."""
        height, width = self._size()
        for character in text:
            if character == "\n" or self.column > width:
                self.row, self.column = self.row + 1, 1
                if self.row > height:
                    self.row = height
                    del self._rows[:1]
            if character >= " ":
                while len(self._rows) < self.row:
                    self._rows.append({})
                self._rows[self.row - 1][self.column] = Cell(character, *self._pen[1:])
                self.column += 1
            elif character in "\r\t\b":
                tab_stop = self.column + _TAB - (self.column - 1) % _TAB
                self.column = {"\r": 1, "\t": tab_stop, "\b": max(self.column - 1, 1)}[character]

    def cell(self, row: int, column: int) -> Cell:
        return self._rows[row - 1].get(column, self._blank) if 0 < row <= len(self._rows) else self._blank

    def set_colours(self, foreground: int, background: int | None) -> None:
        self._pen = Cell(" ", foreground, self._pen.background if background is None else background)
        if shows_colour(self._console.stdout):
            codes = [_colour_code(foreground), *([] if background is None else [_colour_code(background) + 10])]
            self._send(f"\x1b[{';'.join(map(str, codes))}m")

    def move(self, row: int, column: int) -> None:
        """A place beyond the screen becomes the nearest one on it."""
        height, width = self._size()
        self.row, self.column = min(max(row, 1), height), min(max(column, 1), width)
        self._has_moved = True
        if self._draws:
            self._send(f"\x1b[{self.row};{self.column}H")
            self._console.line_open, self._console.column = self.column > 1, self.column - 1

    def clear(self) -> None:
        self._rows.clear()
        self._blank = self._pen
        self._send("\x1b[2J")
        self.move(1, 1)

    def _size(self) -> tuple[int, int]:
        try:
            columns, rows = os.get_terminal_size(self._console.stdout.fileno()) if self._draws else (0, 0)
        except OSError:
            return _PIPE_SIZE
        return (rows, columns) if rows and columns else _PIPE_SIZE

    def _send(self, codes: str) -> None:
        if self._draws:
            if self._restore not in self._console.restorers:
                self._console.restorers.append(self._restore)
                if sys.platform == "win32":
                    os.system("")  # switches on the console's handling of escape codes
            with self._console.borrowed():
                self._console.stdout.write(codes)
                self._console.flush()

    def _restore(self) -> None:
        """Plain colours, and the cursor below the drawing, so that the next prompt does not wipe it."""
        if self._has_moved and self.row <= len(self._rows) - (self.column > 1):
            self._console.stdout.write(f"\x1b[{len(self._rows)};1H")
            self._console.line_open = True
        self._pen, self._has_moved = Cell(), False
        if shows_colour(self._console.stdout):
            self._console.stdout.write("\x1b[0m")
        self._console.flush()


def _colour_code(colour: int) -> int:
    """ANSI has red and blue the other way round."""
    return (90 if colour & 8 else 30) + (colour & 1) * 4 + (colour & 2) + (colour & 4) // 4
