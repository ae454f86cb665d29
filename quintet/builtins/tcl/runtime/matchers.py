"""Makes Python's engines choose among the possible matches of a translated pattern as Tcl's does."""

import re
import warnings
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

from quintet.builtins.tcl.runtime.signals import TclError


def bad_pattern(reason: str) -> TclError:
    return TclError(f"couldn't compile regular expression pattern: {reason}", ["REGEXP", "REG_BADPAT", reason])


def compiled(translated: str, flags: int, *, longest: bool = False) -> re.Pattern[str]:
    engine: Any = re
    if longest or any(mark in translated for mark in ("[:", r"\p{", r"\G")):
        import regex

        engine, flags = regex, flags | (regex.POSIX if longest else 0)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            pattern: re.Pattern[str] = engine.compile(translated, flags)
    except engine.error as error:
        reason = "invalid character range" if "range" in error.msg else error.msg
        raise bad_pattern("invalid backreference number" if "group" in reason else reason) from None
    return pattern


class Pattern(Protocol):
    @property
    def groups(self) -> int: ...

    def search(self, string: str, pos: int = 0, /) -> re.Match[str] | None: ...


class Mixed:
    """A pattern with lazy and greedy parts. In Tcl the first decides how long the whole match is.

    So one pattern finds the match, and another then divides it among the groups.
    """

    def __init__(self, whole: Pattern, parts: re.Pattern[str]) -> None:
        self.whole, self.parts, self.groups = whole, parts, parts.groups

    def search(self, string: str, pos: int = 0, /) -> re.Match[str] | None:
        match = self.whole.search(string, pos)
        return match and (self.parts.fullmatch(string, *match.span()) or match)


class Anchored:
    """A pattern that opens with `\\A`, which scanners use with `-start`. It is tried in that one place."""

    def __init__(self, pattern: re.Pattern[str]) -> None:
        self.groups, self._match = pattern.groups, pattern.match

    def search(self, string: str, pos: int = 0, /) -> re.Match[str] | None:
        return self._match(string, pos)


class Choice(NamedTuple):
    """An outermost group that captures one of several alternatives, by its number and the pieces that it spans."""

    number: int
    first: int
    beyond: int


_Pins = tuple[tuple[int, int], ...]  # pieces, each with how far into the match it must start


class Divided:
    """In Tcl a `Choice` takes its longest alternative that leaves the match as long, and in Python its first."""

    def __init__(self, whole: Pattern, pieces: Sequence[str], choices: Sequence[Choice], flags: int) -> None:
        self.whole, self.groups = whole, whole.groups
        self._pieces, self._flags = pieces, flags
        self._choices = [
            (choice, self._longest(pieces[choice.first : choice.beyond]), self._longest(pieces[choice.beyond :]))
            for choice in choices
        ]
        self._pinned = lru_cache(maxsize=64)(self._with_pins)

    def _longest(self, pieces: Sequence[str]) -> re.Pattern[str]:
        return compiled("".join(pieces), self._flags, longest=True)

    def _with_pins(self, pins: _Pins) -> re.Pattern[str]:
        pieces = [*self._pieces]
        for place, distance in pins:
            pieces[place] = rf"(?<=\G(?s:.){{{distance}}})" + pieces[place]
        return self._longest(pieces)

    def search(self, string: str, pos: int = 0, /) -> re.Match[str] | None:
        match = self.whole.search(string, pos)
        if match is None:
            return None
        pins: _Pins = ()
        for choice, alone, rest in self._choices:
            start, end = match.span(choice.number)
            longest = alone.match(string, start)
            for stop in range(min(longest.end(), match.end()) if longest else end, end, -1):
                ending = rest.match(string, stop)
                if ending and ending.end() == match.end() and alone.fullmatch(string, start, stop):
                    tried = (*pins, (choice.beyond, stop - match.start()))
                    if better := self._pinned(tried).match(string, match.start()):
                        match, pins = better, tried
                        break
        return match
