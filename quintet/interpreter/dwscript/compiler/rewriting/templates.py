"""A small routine as some steps and a value, which can stand in place of a call."""

from collections.abc import Callable
from typing import NamedTuple

from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.types import VOID
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.changes import Changes
from quintet.interpreter.dwscript.compiler.filling import first_result, needs_own_copy
from quintet.interpreter.dwscript.nodes import (
    altered,
    is_copied,
    native,
    operands,
    owned,
    retyped,
    walk,
    with_operands,
    within,
)

_MOST_NODES = 80


class Template(NamedTuple):
    function: t.Function
    steps: t.Body
    value: t.Expr
    changes: Changes


def template_of(function: t.Function) -> Template | None:
    if function.opening or function.closing or function.nested:
        return None
    if any(parameter.mode == "lazy" or needs_own_copy(function, parameter) for parameter in function.parameters):
        return None
    nodes = list(within(function.body))
    if len(nodes) > _MOST_NODES or not all(map(_can_be_copied, nodes)):
        return None
    body = _without_exits(function.body)
    if body is None:
        return None
    steps, value = _with_result(function, body)
    return Template(function, steps, value, Changes(body))


def _can_be_copied(node: t.Expr | t.Statement) -> bool:
    if isinstance(node, t.Reference):
        place = node.place
        return not isinstance(place, t.Read) or place.variable.is_top or place.variable.mode == "var"
    return isinstance(node, t.Expr | t.Assign | t.Do | t.If | t.Jump | t.Raise)


def _exits(body: t.Body) -> bool:
    return any(isinstance(node, t.Jump) for node in walk(body))


def _without_exits(body: t.Body) -> t.Body | None:
    """`if a then Exit; b` becomes `if a then else b`. None if that would need two copies of `b`."""
    for position, node in enumerate(body):
        if isinstance(node, t.Jump):
            return body[:position]
        if isinstance(node, t.If) and _exits([node]):
            rest, branches = body[position + 1 :], (node.then, node.otherwise)
            if rest and not any(branch and isinstance(branch[-1], t.Jump) for branch in branches):
                return None
            then, otherwise = (_without_exits(branch + rest) for branch in branches)
            if then is None or otherwise is None:
                return None
            return [*body[:position], t.If(node.at, node.test, then, otherwise)]
    return body


def _with_result(function: t.Function, body: t.Body) -> tuple[t.Body, t.Expr]:
    at, result = function.at, function.result
    if not result:
        return body, t.Const(at, VOID, None)
    read = t.Read(at, result.type, result)
    if result.mode:
        return body, read
    value = _assigned_value(body[-1:], result)
    if value and not any(isinstance(n, t.Read) and n.variable is result for n in within([*body[:-1], value])):
        return body[:-1], value
    # The call marks a record as one that nothing else holds.
    value = native(at, result.type, values.itself, read) if is_copied(result.type) else read
    return [*first_result(function), *body], value


def _assigned_value(body: t.Body, result: t.Variable) -> t.Expr | None:
    """Of code that does nothing but choose a value for the result."""
    match body:
        case [t.Assign(place=t.Read(variable=variable), value=value)] if variable is result:
            return owned(value) if value.type.kind == result.type.kind else retyped(value, result.type)
        case [t.If() as node] if not is_copied(result.type):
            then, otherwise = _assigned_value(node.then, result), _assigned_value(node.otherwise, result)
            return then and otherwise and t.Choose(node.at, result.type, node.test, then, otherwise)
    return None


class Copier:
    """Copies a template for one call. `places` says what each of its variables has become."""

    def __init__(self, moved: Callable[[int], int], unique: Callable[[str], str]) -> None:
        self.places: dict[t.Variable, t.Expr] = {}
        self._moved = moved
        self._unique = unique

    def stand_in(self, variable: t.Variable, *, is_assigned: bool = True) -> t.Read:
        """A variable of the caller's for one of the routine's."""
        is_alias = is_copied(variable.type) and variable.mode != ""
        name, python = variable.name * is_assigned, self._unique(variable.name or "held")
        own = t.Variable(name, variable.type, python, pinned=variable.pinned or is_alias)
        read = self.places[variable] = t.Read(0, variable.type, own)
        return read

    def statement(self, node: t.Statement) -> t.Statement:
        fields: dict[str, object] = {"at": self._moved(node.at)}
        for name, part in vars(node).items():
            if isinstance(part, t.Expr):
                fields[name] = self.expression(part)
            elif isinstance(part, list):
                fields[name] = [self.statement(inner) for inner in part]
        return altered(node, **fields)

    def expression(self, node: t.Expr) -> t.Expr:
        at = self._moved(node.at)
        if isinstance(node, t.Read) and not node.variable.is_top:
            place = self.places.get(node.variable) or self.stand_in(node.variable)
            if isinstance(place, t.Item | t.Attribute):
                return _fresh(place)
            return altered(place, at=at, type=node.type)
        if isinstance(node, t.Effect):
            return t.Effect(at, node.type, [self.statement(step) for step in node.body], self.expression(node.value))
        return altered(with_operands(node, [self.expression(part) for part in operands(node)]), at=at)


def _fresh(node: t.Expr) -> t.Expr:
    """Nodes of its own, so that each use has its own ranges."""
    return altered(with_operands(node, [_fresh(part) for part in operands(node)]))
