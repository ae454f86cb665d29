"""Puts a copy of a subroutine in the place of each GOSUB to it, and drops what can then no longer be reached.

The loops around the GOSUB stay Python's own that way, and inference sees each call by itself. A subroutine qualifies if
it runs from a label to a RETURN, both outside any block, and no jump leaves it or leads back to it.
"""

from typing import Any, NamedTuple

from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.structuring import structured

_ALLOWANCE = 1_500  # statements that copying may add, beyond as many as the program has
_MAX_DEPTH = 12
_LONGEST = 1_000  # top-level statements


class _Subroutine(NamedTuple):
    section: tree.Section
    size: int  # in statements, with those of the subroutines that it calls
    depth: int


def with_subroutines_inlined(main: tree.Scope) -> list[tree.Statement]:
    if not main.jumps:
        return main.body
    return _Inliner(main).reachable_statements()


class _Inliner:
    def __init__(self, main: tree.Scope) -> None:
        self.body = main.body
        self.labels = main.labels
        # For each label, the top-level statement that is or holds it.
        self.places: dict[tree.Statement, int] = {}
        self.budget = _ALLOWANCE
        for place, statement in enumerate(main.body):
            for node in tree.walk([statement]):
                self.budget += 1
                if isinstance(node, tree.Label):
                    self.places[node] = place
        self.patience = 4 * self.budget  # statements that may be examined; subroutines that overlap share theirs
        self.found: dict[str, _Subroutine | None] = {}
        self.depth = 0

    def reachable_statements(self) -> list[tree.Statement]:
        for node in tree.walk(self.body):
            if isinstance(node, tree.Jump) and node.returns:
                self._subroutine(node.target)  # while the program is still as written
        reached: dict[int, tree.Statement] = {}
        waiting, has_computed_jump = [0], False
        while waiting:
            place = waiting.pop()
            if place in reached or place == len(self.body):
                continue
            (statement,) = tree.rewritten([self.body[place]], self._paid_for)
            reached[place] = statement
            for jump in (node for node in tree.walk([statement]) if isinstance(node, tree.Jump)):
                if isinstance(jump.target, str):
                    waiting += [self.places[self.labels[jump.target]]] if jump.target in self.labels else []
                elif not has_computed_jump:
                    has_computed_jump = True
                    waiting += self.places.values()
            if not _ends_the_way(statement):
                waiting.append(place + 1)
        return [reached[place] for place in sorted(reached)]

    def _paid_for(self, node: tree.Statement) -> tree.Statement:
        subroutine = self._subroutine(node.target) if isinstance(node, tree.Jump) and node.returns else None
        if subroutine is None or subroutine.size > self.budget:
            return node
        self.budget -= subroutine.size
        return self._expanded(node)

    def _expanded(self, node: tree.Statement) -> tree.Statement:
        subroutine = self._subroutine(node.target) if isinstance(node, tree.Jump) else None
        if subroutine is None:
            return node
        section: tree.Section = _copied(subroutine.section, {})
        section.body = tree.rewritten(section.body, self._expanded)
        return section

    def _subroutine(self, name: object) -> _Subroutine | None:
        if not isinstance(name, str) or name not in self.labels:
            return None
        if name not in self.found and self.depth <= _MAX_DEPTH:
            self.found[name] = None  # so one that leads back to itself does not qualify
            self.depth += 1
            self.found[name] = self._examined(self.labels[name])
            self.depth -= 1
        return self.found.get(name)

    def _examined(self, label: tree.Label) -> _Subroutine | None:
        statements = self._extent(label)
        if statements is None:
            return None
        section, copies = tree.Section(label.offset, []), dict[int, Any]()
        body = _copied(statements, copies)
        own_labels = {name: copies[id(node)] for name, node in self._labels_in(statements).items()}

        def leaving(node: tree.Statement) -> tree.Statement:
            return tree.Exit(node.offset, section, repeats=False) if isinstance(node, tree.Return) else node

        section.body = structured(tree.rewritten(body[:-1], leaving), own_labels)
        size = depth = 1
        for node in tree.walk(section.body):
            size += 1
            if isinstance(node, tree.Define):
                return None
            if isinstance(node, tree.Jump):
                called = self._subroutine(node.target) if node.returns else None
                if called is None or called.depth >= _MAX_DEPTH:
                    return None
                size, depth = size + called.size, max(depth, called.depth + 1)
        return _Subroutine(section, size, depth)

    def _labels_in(self, statements: list[tree.Statement]) -> dict[str, tree.Label]:
        found = (node for node in tree.walk(statements) if isinstance(node, tree.Label))
        return {node.name: node for node in found if self.labels[node.name] is node}

    def _extent(self, label: tree.Label) -> list[tree.Statement] | None:
        """From the label to the first RETURN that no GOTO above it jumps past."""
        start = furthest = self.places[label]
        if self.body[start] is not label:
            return None
        for place in range(start, min(start + _LONGEST, start + self.patience, len(self.body))):
            statement = self.body[place]
            self.patience -= 1
            if isinstance(statement, tree.Return) and place >= furthest:
                return self.body[start : place + 1]
            for node in tree.walk([statement]):
                if isinstance(node, tree.Jump) and not node.returns and node.target in self.labels:
                    furthest = max(furthest, self.places[self.labels[str(node.target)]])
        return None


def _ends_the_way(node: tree.Statement) -> bool:
    return isinstance(node, tree.End | tree.Return) or (isinstance(node, tree.Jump) and not node.returns)


def _copied(value: Any, copies: dict[int, Any]) -> Any:
    if isinstance(value, list | tuple | set):
        return type(value)([_copied(item, copies) for item in value])
    if not isinstance(value, tree.Statement | tree.Expression):
        return value
    if id(value) not in copies:
        copy = copies[id(value)] = object.__new__(type(value))
        vars(copy).update(
            {name: part if name == "fact" else _copied(part, copies) for name, part in vars(value).items()}
        )
    return copies[id(value)]
