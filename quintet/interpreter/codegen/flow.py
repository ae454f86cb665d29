"""The facts about a function's variables at one point of its body, as an analysis walks through it.

An analysis says what each statement does to the facts; this file joins them where branches meet, and goes round a loop
until the facts at its head cover those that come back to it. Of a variable without a fact, nothing is known.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Generic, Protocol, Self, TypeVar


class Joinable(Protocol):
    def join(self, other: Self) -> Self:
        """A fact that covers both."""

    def widen(self, other: Self) -> Self:
        """Like `join`, but in steps so large that a fact can grow only a few times."""


Variable = TypeVar("Variable", bound=Hashable)
Fact = TypeVar("Fact", bound=Joinable)
Changes = dict[Variable, Fact | None]  # None for a variable that has been forgotten


class _Loop(Generic[Variable, Fact]):
    def __init__(self, key: Hashable, head: int) -> None:
        self.key = key
        self.head = head
        self.breaks: list[Changes[Variable, Fact] | None] = []
        self.continues: list[Changes[Variable, Fact] | None] = []


class Flow(Generic[Variable, Fact]):
    """Keeps a journal, so that a branch costs what it changes and not the number of variables."""

    def __init__(self, limit: int | None = None) -> None:
        """Beyond `limit` facts the oldest is forgotten, which bounds the cost of `forget_all`."""
        self.facts: dict[Variable, Fact] = {}
        self.reachable = True
        self._limit = limit
        self._journal: list[tuple[Variable, Fact | None]] = []
        self._loops: list[_Loop[Variable, Fact]] = []
        # What grew at the head of each loop. Starting from there keeps nested loops from taking exponential time.
        self._heads: dict[Hashable, Changes[Variable, Fact]] = {}

    def set(self, variable: Variable, fact: Fact | None) -> None:
        self._journal.append((variable, self.facts.pop(variable, None)))
        if fact is not None:
            self.facts[variable] = fact
            if self._limit is not None and len(self.facts) > self._limit:
                self.set(next(iter(self.facts)), None)

    def forget_all(self) -> None:
        for variable in list(self.facts):
            self.set(variable, None)

    def land(self) -> None:
        """Control may arrive here from anywhere, as at a label or in an exception handler."""
        self.forget_all()
        self.reachable = True

    def either(self, *branches: Callable[[], object]) -> None:
        """Analyse each branch from the present facts, and carry on after any one of them."""
        ends = []
        for branch in branches:
            mark, reachable = len(self._journal), self.reachable
            branch()
            ends.append(self._rewind(mark))
            self.reachable = reachable
        self._merge(ends)

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Undo afterwards whatever is assumed or assigned inside."""
        mark, reachable = len(self._journal), self.reachable
        yield
        self._rewind(mark)
        self.reachable = reachable

    def repeat(self, key: Hashable, turn: Callable[[], object]) -> None:
        """Analyse a loop, given one pass from its head back to its head. Every way out must call `break_`."""
        grown, reachable = self._heads.setdefault(key, {}), self.reachable
        while True:
            for variable, fact in grown.items():
                if before := self.facts.get(variable):
                    self.set(variable, fact and before.join(fact))
            loop: _Loop[Variable, Fact] = _Loop(key, len(self._journal))
            self._loops.append(loop)
            self.reachable = reachable
            turn()
            self._loops.pop()
            if not self._note_growth(grown, self._rewind(loop.head) or {}):
                return self._merge(loop.breaks)

    def break_(self, key: Hashable = None) -> None:
        """Leave the innermost loop, or the one with that key."""
        loop = self._loop(key)
        loop.breaks.append(self._changes_since(loop.head))
        self.reachable = False

    def continue_(self, key: Hashable = None) -> None:
        loop = self._loop(key)
        loop.continues.append(self._changes_since(loop.head))
        self.reachable = False

    def _loop(self, key: Hashable) -> _Loop[Variable, Fact]:
        return next(loop for loop in reversed(self._loops) if key is None or loop.key is key)

    def may_break(self, assume: Callable[[], object] = lambda: None) -> None:
        """The loop ends here if what `assume` narrows the facts to holds."""
        with self.aside():
            assume()
            self.break_()

    def end_body(self) -> None:
        """The place in a turn where `continue` arrives."""
        loop = self._loops[-1]
        if loop.continues:
            self._merge([*loop.continues, self._rewind(loop.head)])

    def _note_growth(self, grown: Changes[Variable, Fact], returning: Changes[Variable, Fact]) -> bool:
        has_grown = False
        for variable, fact in returning.items():
            before = self.facts.get(variable)
            if before is None or (fact is not None and before.join(fact) == before):
                continue
            # The first growth is exact, which is enough for a variable that only takes one more value.
            grow = before.widen if variable in grown else before.join
            grown[variable] = fact and grow(fact)
            has_grown = True
        return has_grown

    def _changes_since(self, mark: int) -> Changes[Variable, Fact] | None:
        """None where control does not get here."""
        if not self.reachable:
            return None
        return {variable: self.facts.get(variable) for variable, _ in self._journal[mark:]}

    def _rewind(self, mark: int) -> Changes[Variable, Fact] | None:
        """Go back to `mark`, and return what had changed since."""
        changes = self._changes_since(mark)
        while len(self._journal) > mark:
            variable, fact = self._journal.pop()
            if fact is None:
                self.facts.pop(variable, None)
            else:
                self.facts[variable] = fact
        return changes

    def _merge(self, ends: list[Changes[Variable, Fact] | None]) -> None:
        reached = [end for end in ends if end is not None]
        self.reachable = bool(reached)
        for variable in {variable: None for end in reached for variable in end}:
            before = self.facts.get(variable)
            merged = reached[0].get(variable, before)
            for end in reached[1:]:
                other = end.get(variable, before)
                merged = merged and other and merged.join(other)
            if merged is not before:
                self.set(variable, merged)
