"""Facts gathered from a whole program, and the list of functions that must be analysed again because one grew."""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

from quintet.interpreter.dynamic.facts import NEVER, Fact

_EXACT_CHANGES = 2  # after this many, a growing range is widened
Reader = TypeVar("Reader", bound=Hashable)


class Summary:
    __slots__ = ("changes", "fact", "readers")

    def __init__(self, fact: Fact = NEVER) -> None:
        self.fact = fact
        self.changes = 0
        self.readers: dict[Hashable, None] = {}


class Agenda(Generic[Reader]):
    def __init__(self, readers: Iterable[Reader]) -> None:
        self.waiting: dict[Hashable, None] = dict.fromkeys(readers)
        self.current: Reader | None = None

    def read(self, summary: Summary) -> Fact:
        summary.readers[self.current] = None
        return summary.fact

    def add(self, summary: Summary, fact: Fact) -> None:
        joined = summary.fact.join(fact, widen=summary.changes >= _EXACT_CHANGES)
        if joined is not summary.fact:
            summary.changes += joined.range != summary.fact.range or not summary.changes
            summary.fact = joined
            self.waiting.update(summary.readers)
