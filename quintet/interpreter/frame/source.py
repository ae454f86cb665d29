"""A program's text, and the places in it. Everywhere else a place is an offset into `Source.text`."""

import os
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple

from quintet.builtins.common.files import Decoded, read_text, reason, unify_line_ends
from quintet.builtins.registry.host import Host
from quintet.errors import CompileError, Location, UnfinishedInput, UsageError


class Source:
    def __init__(self, text: str, name: str = "<input>", path: str | None = None) -> None:
        self.text = unify_line_ends(text.removeprefix("\ufeff"))
        self.name = name
        self.path = path

    @property
    def start(self) -> int:
        """Where scanning begins: after a `#!` line, if there is one."""
        return len(self.text.partition("\n")[0]) if self.text.startswith("#!") else 0

    @property
    def folder(self) -> str:
        """The folder that this source's imports are relative to."""
        return os.path.dirname(self.path) if self.path else ""

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    def line_and_column(self, offset: int) -> tuple[int, int]:
        """The line from 1 and the column from 0, as Python's syntax tree counts them."""
        line = bisect_right(self._line_starts, min(offset, len(self.text)))
        return line, offset - self._line_starts[line - 1]

    def location_at(self, line: int, column: int) -> Location:
        starts = self._line_starts
        line = min(max(line, 1), len(starts) - 1)
        return Location(self.name, line, column + 1, self.text[starts[line - 1] : starts[line] - 1])

    def locate(self, offset: int) -> Location:
        return self.location_at(*self.line_and_column(offset))

    def error(self, offset: int, message: str, hint: str | None = None) -> CompileError:
        return CompileError(message, self.locate(offset), hint=hint)

    def unfinished(self, offset: int, message: str, hint: str | None = None) -> UnfinishedInput:
        return UnfinishedInput(message, self.locate(offset), hint=hint)


def load_source(path: str, host: Host) -> Source:
    """Read a file that the user named."""
    try:
        decoded = read_text(path)
    except OSError as error:
        raise UsageError(f"cannot read '{path}': {reason(error)}") from None
    return decoded_source(decoded, path, path, host)


def decoded_source(decoded: Decoded, name: str, path: str | None, host: Host) -> Source:
    if decoded.guessed:
        host.console.notice(f"{name} is not UTF-8; reading it as Windows-1252")
    return Source(decoded.text, name, path)


def load_included(path: str, includer: Source, offset: int, host: Host) -> Source:
    """Read a file that a program imports or includes, and blame a failure on that statement."""
    if refusal := host.refusal("files", f"reading '{path}'"):
        raise includer.error(offset, refusal)
    try:
        return load_source(path, host)
    except UsageError as error:
        raise includer.error(offset, error.message) from None


class _Part(NamedTuple):
    offset: int  # of its first character
    line: int  # how many lines come before it
    source: Source


class JoinedSource(Source):
    """A program with the files that it includes appended, so that all compile as one and each keeps its places.

    With `after`, its places are numbered on from those of an earlier program, and those stay valid in it.
    """

    def __init__(self, main: Source, after: "JoinedSource | None" = None) -> None:
        super().__init__("", main.name, main.path)
        self.text = main.text
        self.main = main
        self._parts: list[_Part] = after._parts if after else []
        self.base = self._number(main)  # the offset at which `text` begins

    def append(self, part: Source) -> int:
        """Returns the offset at which to scan it."""
        self.text += "\n" + part.text
        return self._number(part) + part.start

    def _number(self, source: Source) -> int:
        offset = line = 0
        if self._parts:
            last = self._parts[-1]
            offset = last.offset + len(last.source.text) + 1
            line = last.line + last.source.text.count("\n") + 1
        self._parts.append(_Part(offset, line, source))
        return offset

    def _part_at(self, offset: int) -> _Part:
        return self._parts[bisect_right(self._parts, offset, key=itemgetter(0)) - 1]

    def excerpt(self, start: int, stop: int) -> str:
        part = self._part_at(start)
        return part.source.text[start - part.offset : stop - part.offset]

    def line_and_column(self, offset: int) -> tuple[int, int]:
        offset = offset or self.base  # 0 stands for the start of this program
        part = self._part_at(offset)
        line, column = part.source.line_and_column(offset - part.offset)
        return part.line + line, column

    def location_at(self, line: int, column: int) -> Location:
        part = self._parts[bisect_right(self._parts, max(line - 1, 0), key=itemgetter(1)) - 1]
        return part.source.location_at(line - part.line, column)
