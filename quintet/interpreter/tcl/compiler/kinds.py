"""Follows the kinds of local variables along the flow of control.

The shared `Flow` goes round a loop by itself and has no code to keep. Here the walk that finds the facts also emits
the code, and any command may jump or fail, so the facts must be known for every moment of a body.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from quintet.interpreter.tcl.compiler.code import ANY, UNSET

Facts = list[int]  # the kind of each local variable; all zero where control cannot reach


def join(*states: Facts) -> Facts:
    joined = states[0]
    for state in states[1:]:
        joined = [old | new for old, new in zip(joined, state, strict=True)]
    return list(joined)


class Kinds:
    def __init__(self, at_start: dict[str, int], heads: dict[int, Facts]) -> None:
        self.slots = {name: slot for slot, name in enumerate(at_start)}
        self.now: Facts = list(at_start.values())
        self.learnt = False  # whether this pass added to `heads`, so that its code cannot be trusted
        self._heads = heads  # what earlier passes learnt of the start of each loop
        self._watchers: list[Facts] = []

    def of(self, name: str) -> int:
        return (self.now[self.slots[name]] or ANY | UNSET) if name in self.slots else ANY | UNSET

    def set(self, name: str, kind: int) -> None:
        if name in self.slots:
            self.now[self.slots[name]] = kind
            for watcher in self._watchers:
                watcher[self.slots[name]] |= kind

    def widen(self, states: list[Facts], name: str, kind: int) -> None:
        """In those states too, the variable may be of this kind."""
        for state in states if name in self.slots else ():
            state[self.slots[name]] |= kind

    def merge(self, *others: Facts) -> None:
        """Control may also have come from where these held."""
        self.now = join(self.now, *others)

    def leave(self) -> Facts:
        """Control goes elsewhere, with the facts that this gives."""
        taken, self.now = self.now, [0] * len(self.now)
        return taken

    @contextmanager
    def perhaps(self) -> Iterator[None]:
        """What is generated meanwhile may be skipped."""
        before = list(self.now)
        yield
        self.merge(before)

    @contextmanager
    def watching(self) -> Iterator[Facts]:
        """Gives facts that hold at every moment of what is generated meanwhile, and so after an exception in it."""
        self._watchers.append(list(self.now))
        yield self._watchers[-1]
        self._watchers.pop()

    @contextmanager
    def repeating(self, key: int) -> Iterator[None]:
        """Starts from what earlier passes learnt of a loop's head, and adds the facts that come back round to it."""
        self.merge(self._heads.get(key, self.now))
        head = list(self.now)
        yield
        again = join(head, self.now)
        if again != head:
            self._heads[key], self.learnt = again, True
