"""What a region's first machine code notes as it runs, and what its next version concludes from that.

A note is one byte. That on a value gathers its tags, which are single bits, and `DETOUR` if the runtime could not just
read it. That on an arm of a condition says that it was taken. A note that has proved wrong has all bits.
"""

import ast
from collections.abc import Iterator, Sequence

from quintet.interpreter.native.lowering.values import FLOAT, INT, OBJECT
from quintet.interpreter.native.messages import Job
from quintet.interpreter.native.simplifying import Simplified, parts, within

VALUE, TRUTH, ARM = _SUBJECTS = range(3)
DETOUR = 16
_KINDS = {2: INT, 4: FLOAT, 8: OBJECT, 9: OBJECT}


class Profile:
    def __init__(self, job: Job, simplified: Simplified) -> None:
        self._job = job
        self._numbers = simplified.numbers
        self.size = len(_SUBJECTS) * len(simplified.nodes)
        self.is_being_made = job.profile is None
        self._notes = job.profile or bytes(self.size)

    def place(self, node: ast.AST, subject: int = VALUE) -> int:
        return len(_SUBJECTS) * self._numbers[node] + subject

    def kind(self, note: int) -> int:
        """INT, FLOAT or OBJECT if the value was always that, and else 0."""
        return _KINDS.get(self._notes[note] & ~DETOUR, 0)

    def has_varied(self, note: int) -> bool:
        return bool(self._notes[note]) and not self.kind(note)

    def was_only_read(self, note: int) -> bool:
        return 0 < self._notes[note] < DETOUR

    def idle_fallback(self, node: ast.IfExp | ast.If) -> ast.AST | None:
        """An arm that was never taken and is a compiler's general case. A program's own rare cases are kept."""
        if isinstance(node, ast.If):
            is_idle = node.body and node.orelse and self._is_idle(node.orelse[0], node.body[0])
            return node.orelse[0] if is_idle and self._counts_references(node.test) else None
        for arm, other in ((node.orelse, node.body), (node.body, node.orelse)):
            if self._is_idle(arm, other) and self._is_fallback(arm):
                return arm
        return None

    def _is_idle(self, arm: ast.AST, other: ast.AST) -> bool:
        return bool(self._notes[self.place(other, ARM)]) and not self._notes[self.place(arm, ARM)]

    def _counts_references(self, test: ast.expr) -> bool:
        return any(self._job.linked.get(getattr(part, "id", "")) == "getrefcount" for part in within([test]))

    def _is_fallback(self, node: ast.expr) -> bool:
        if isinstance(node, ast.IfExp):
            return self._is_fallback(node.orelse)
        return isinstance(node, ast.Call) and self._job.linked.get(getattr(node.func, "id", "")) == ""

    def steady_variables(self, body: Sequence[ast.stmt]) -> dict[str, tuple[int, int]]:
        """Those that a loop's body reads before it writes them, and always found of one kind: that, and a note."""
        found: dict[str, tuple[int, int]] = {}
        unsteady: set[str] = set()
        for name in _names_in_order(body) if self._job.profile else ():
            note = self.place(name)
            if not isinstance(name.ctx, ast.Load):
                if name.id not in found:
                    unsteady.add(name.id)
            elif self._notes[note]:
                kind, _ = found.setdefault(name.id, (self.kind(note), note))
                if not kind or kind != self.kind(note):
                    unsteady.add(name.id)
        return {name: steady for name, steady in found.items() if name not in unsteady}


def _names_in_order(nodes: Sequence[ast.AST]) -> Iterator[ast.Name]:
    waiting = list(reversed(nodes))
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Name):
            yield node
        elif isinstance(node, ast.Assign | ast.NamedExpr):
            waiting += parts(node)  # the value comes before its target
        else:
            waiting += reversed(parts(node))
