"""Line editing for a program's own input.

The program may have put the cursor anywhere, in any colour. readline and prompt_toolkit both take the whole line for
theirs, so this moves only relative to where the answer starts, and scrolls a long one sideways.
"""

import codecs
import os
import re
from collections.abc import Callable

from quintet.builtins.console.modes import has_input, single_keys
from quintet.builtins.console.styled import cell_width, escape_controls
from quintet.builtins.console.terminal import ESCAPE_PATIENCE, key_name

_CONTROL_KEYS = {
    "\x01": "HOME", "\x02": "LEFT", "\x04": "DELETE", "\x05": "END", "\x06": "RIGHT", "\x0e": "DOWN", "\x10": "UP",
}  # fmt: skip
_END_OF_INPUT = ("\x04", "\0")  # Ctrl-D, and what Linux makes of one that was typed ahead
_UNFINISHED_ESCAPE = re.compile(r"\x1b(?:\[[0-9;]*|\[\[|O)?")


class Answer:
    """The line being typed."""

    def __init__(self, earlier: list[str]) -> None:
        self.before = self.after = ""  # the text on each side of the cursor
        self._versions = [*earlier, ""]
        self._version = len(earlier)

    @property
    def text(self) -> str:
        return self.before + self.after

    def press(self, key: str) -> None:
        match _CONTROL_KEYS.get(key, key):
            case "LEFT":
                self._move(len(self.before) - 1)
            case "RIGHT":
                self._move(len(self.before) + 1)
            case "HOME":
                self._move(0)
            case "END":
                self._move(len(self.text))
            case "UP":
                self._recall(self._version - 1)
            case "DOWN":
                self._recall(self._version + 1)
            case "\b":
                self.before = self.before[:-1]
            case "DELETE":
                self.after = self.after[1:]
            case "\x15":  # Ctrl-U
                self.before = ""
            case "\x0b":  # Ctrl-K
                self.after = ""
            case "\x17":  # Ctrl-W
                self.before = re.sub(r"\S*\s*\Z", "", self.before)
            case _ if len(key) == 1 and (key >= " " or key == "\t"):
                self.before += key

    def _move(self, position: int) -> None:
        text, position = self.text, max(position, 0)
        self.before, self.after = text[:position], text[position:]

    def _recall(self, version: int) -> None:
        if 0 <= version < len(self._versions):
            self._versions[self._version] = self.text
            self._version = version
            self.before, self.after = self._versions[version], ""


def read_answer(descriptor: int, draw: Callable[[str], object], room: int, earlier: list[str]) -> str | None:
    """The line, or None at the end of the input. `room` is the columns that are left on the cursor's row."""
    answer = Answer(earlier)
    cursor = drawn = 0  # columns from the answer's start

    def redraw(before: str, after: str) -> None:
        nonlocal cursor, drawn
        width = cell_width(before + after)
        blanks = " " * (drawn - width)
        draw("\b" * cursor + before + after + blanks + "\b" * (cell_width(after) + len(blanks)))
        cursor, drawn = cell_width(before), width

    with single_keys(descriptor):
        while (key := _read_key(descriptor)) != "\r":
            if key is None or (key in _END_OF_INPUT and not answer.text):
                return answer.text or None
            answer.press(key)
            if not has_input(descriptor, 0):
                before = _fitting(answer.before[::-1], room - 1)[::-1]
                redraw(before, _fitting(answer.after, room - 1 - cell_width(before)))
    redraw("", "")
    draw(escape_controls(answer.text) + "\n")
    return answer.text


def _fitting(text: str, room: int) -> str:
    """As much of the text's start as fits, with one column for a tab and for what cannot be shown."""
    text = "".join(" " if escape_controls(each) != each or each == "\t" else each for each in text[: 3 * room])
    while cell_width(text) > room:
        text = text[:-1]
    return text


def _read_key(descriptor: int) -> str | None:
    """A byte at a time, so that what is typed after the line stays for whoever reads next."""
    decoder, typed = codecs.getincrementaldecoder("utf-8")("replace"), ""
    while not typed or (_UNFINISHED_ESCAPE.fullmatch(typed) and has_input(descriptor, ESCAPE_PATIENCE)):
        if not (byte := os.read(descriptor, 1)):
            return None
        typed += decoder.decode(byte)
    return key_name(typed) or ""
