"""Ranges that hold throughout a whole program: of parameters, results, shared variables, fields and elements.

Each is the join of everything that is ever stored there. That is known only where every store is in sight, so a
`Survey` of the program first rules out whatever is reached in any other way.
"""

from collections.abc import Hashable

from quintet.interpreter.codegen.ranges import Range
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.survey import Survey

_EXACT_CHANGES = 2  # after which a growing range jumps ahead


class Summaries:
    def __init__(self, main: t.Function) -> None:
        self.survey = Survey(main)
        self._ranges: dict[Hashable, Range] = {}
        self._changes: dict[Hashable, int] = {}
        self._readers: dict[Hashable, dict[t.Function, None]] = {}
        self._current = self._main = main
        self._waiting: dict[t.Function, None] = {}  # to be analysed, or analysed again
        self._entered: set[t.Function] = set()
        self._unentered = iter(self.survey.functions.values())
        self.enter(main)

    def next_function(self) -> t.Function | None:
        """Those that no call has reached come last: the library may call those that need no arguments."""
        for function in () if self._waiting else self._unentered:
            self.enter(function)
        if not self._waiting:
            return None
        # The main program reads most and is the longest, so it waits for the routines to settle.
        self._current = next((function for function in self._waiting if function.parent), self._main)
        del self._waiting[self._current]
        return self._current

    def read(self, key: Hashable | None) -> Range | None:
        """None where nothing is known. Until a first store is met, it is taken to hold 0."""
        if key is None:
            return None
        self._readers.setdefault(key, {})[self._current] = None
        return self._ranges.setdefault(key, Range(0, 0))

    def store(self, key: Hashable | None, value: Range) -> None:
        if key is None or value.is_empty:
            return
        old = self._ranges.get(key)
        new = old.join(value) if old else value
        if new != old:
            self._changes[key] = self._changes.get(key, 0) + 1
            self._ranges[key] = old.widen(new) if old and new.fits and self._changes[key] > _EXACT_CHANGES else new
            self._waiting.update(self._readers.get(key, {}))

    def enter(self, function: t.Function) -> None:
        """Note a call, so that the function is analysed."""
        if function not in self._entered:
            self._entered.add(function)
            self._waiting[function] = None
