"""The facts about a function's own variables at one point of its body."""

from quintet.interpreter.dynamic.facts import Fact
from quintet.interpreter.dynamic.tree import Variable

Changes = dict[Variable, Fact]


class Flow:
    """Keeps a journal, so that a branch costs what it changes and not the number of variables."""

    def __init__(self) -> None:
        self.facts: dict[Variable, Fact] = {}
        self.reachable = True
        self._journal: list[tuple[Variable, Fact | None]] = []

    def set(self, variable: Variable, fact: Fact) -> None:
        self._journal.append((variable, self.facts.get(variable)))
        self.facts[variable] = fact

    def mark(self) -> int:
        return len(self._journal)

    def changes_since(self, mark: int) -> Changes | None:
        """None where control does not get here."""
        return {variable: self.facts[variable] for variable, _ in self._journal[mark:]} if self.reachable else None

    def rewind(self, mark: int) -> Changes | None:
        """Go back to `mark`, and return what had changed since."""
        changes = self.changes_since(mark)
        while len(self._journal) > mark:
            variable, fact = self._journal.pop()
            if fact is None:
                del self.facts[variable]
            else:
                self.facts[variable] = fact
        self.reachable = True
        return changes

    def merge(self, branches: list[Changes | None]) -> None:
        """Carry on after any one of `branches`, each of which started from the present state."""
        taken = [branch for branch in branches if branch is not None]
        self.reachable = bool(taken)
        for variable in {variable: None for branch in taken for variable in branch if variable in self.facts}:
            before = self.facts[variable]
            merged = taken[0].get(variable, before)
            for branch in taken[1:]:
                merged = merged.join(branch.get(variable, before))
            if merged is not before:
                self.set(variable, merged)
