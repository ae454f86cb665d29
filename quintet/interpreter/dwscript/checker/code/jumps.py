"""Turns labels and `goto` into loops, so that nothing after the checker has to know of them.

The statements among which the labels stand are cut at each label, and a variable says which piece to start with:

    piece := 0
    while True:
        if piece <= 0: <before the first label>
        if piece <= 1: <from the first label on>
        break

A `goto` sets `piece` and continues that loop. From inside other loops it sets `leaving` too, and breaks out of each.
"""

from quintet.builtins.dwscript.types import BOOLEAN, INTEGER
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.nodes import inner_bodies, literal, walk

_LOOPS = (t.While, t.Repeat, t.Count, t.Each)
_PASSING_ON = {"break": -1, "continue": -2}  # as values of `piece`


def resolved(c: Context, body: t.Body) -> t.Body:
    """A routine's whole body without labels."""
    if not c.function.has_labels:
        return body
    body = _innermost_first(c, body)
    if stray := next((node for node in walk(body) if isinstance(node, t.Goto)), None):
        hint = "a goto cannot leave its routine, or enter a branch or a loop from outside"
        raise c.error(stray.at, f"no label '{stray.name}' is within reach", hint)
    return body


def _innermost_first(c: Context, body: t.Body) -> t.Body:
    for node in body:
        for inner in inner_bodies(node):
            inner[:] = _innermost_first(c, inner)
    labels = [node for node in body if isinstance(node, t.Label)]
    for position, label in enumerate(labels):
        if any(other.name == label.name for other in labels[:position]):
            raise c.error(label.at, f"the label '{label.name}' stands in two places")
    return _Pieces(c, labels).loop(body) if labels else body


class _Pieces:
    def __init__(self, c: Context, labels: list[t.Label]) -> None:
        self.at = labels[0].at
        self.numbers = {label.name: number for number, label in enumerate(labels, 1)}
        self.piece = c.temporary(self.at, INTEGER).variable
        self.leaving = c.temporary(self.at, BOOLEAN).variable
        self.passed_on: set[str] = set()  # `break` and `continue` that are meant for a loop further out

    def loop(self, body: t.Body) -> t.Body:
        at, pieces = self.at, [t.Body()]
        for node in body:
            if isinstance(node, t.Label):
                pieces.append([])
            else:
                pieces[-1] += self._redirected([node], depth=0)
        steps: t.Body = [t.If(at, self._piece_is("<=", number), piece) for number, piece in enumerate(pieces)]
        loop = t.While(at, literal(at, True), [*steps, t.Jump(at, "break")])
        after = [
            t.If(at, self._piece_is("==", _PASSING_ON[kind]), [t.Jump(at, kind)]) for kind in sorted(self.passed_on)
        ]
        return [self._set(self.piece, 0), self._set(self.leaving, False), loop, *after]

    def _redirected(self, body: t.Body, depth: int) -> t.Body:
        """`depth` counts the loops between these statements and the labels."""
        at, result = self.at, t.Body()
        for node in body:
            if isinstance(node, t.Goto) and node.name in self.numbers:
                result.append(self._set(self.piece, self.numbers[node.name]))
                result += [self._set(self.leaving, True), t.Jump(at, "break")] if depth else [t.Jump(at, "continue")]
            elif isinstance(node, t.Jump) and node.kind in _PASSING_ON and not depth:
                self.passed_on.add(node.kind)
                result += [self._set(self.piece, _PASSING_ON[node.kind]), t.Jump(at, "break")]
            else:
                result += self._compound(node, depth)
        return result

    def _compound(self, node: t.Statement, depth: int) -> t.Body:
        at, is_loop = self.at, isinstance(node, _LOOPS)
        is_left = is_loop and any(isinstance(inner, t.Goto) and inner.name in self.numbers for inner in walk([node]))
        for inner in inner_bodies(node):
            inner[:] = self._redirected(inner, depth + is_loop)
        if not is_left:
            return [node]
        onward: t.Body = [t.Jump(at, "break")] if depth else [self._set(self.leaving, False), t.Jump(at, "continue")]
        return [node, t.If(at, t.Read(at, BOOLEAN, self.leaving), onward)]

    def _set(self, variable: t.Variable, value: int) -> t.Statement:
        return t.Assign(self.at, t.Read(self.at, variable.type, variable), literal(self.at, value))

    def _piece_is(self, operator: str, number: int) -> t.Expr:
        return t.Binary(self.at, BOOLEAN, operator, t.Read(self.at, INTEGER, self.piece), literal(self.at, number))
