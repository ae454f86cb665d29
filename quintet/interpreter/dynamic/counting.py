"""Recognises loops that count, so that they can run as Python's `for … in range`."""

import ast
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from quintet.builtins.common.numbers import INT_MAX, INT_MIN
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.expressions import Expressions
from quintet.interpreter.dynamic.facts import INT
from quintet.interpreter.dynamic.semantics import Semantics


class Count(NamedTuple):
    """`for counter := start; counter <comparison> limit; counter = counter <direction> stride`"""

    counter: tree.Name
    start: tree.Expression
    comparison: str
    limit: tree.Expression
    direction: str
    stride: tree.Expression


def as_count(loop: tree.Loop) -> Count | None:
    match loop:
        case tree.Loop(
            start=tree.Declare(target=counter, value=start, repeats=False),
            test=tree.Binary(operator=comparison, left=tested, right=limit),
            step=tree.Assign(target=target, value=tree.Binary(operator="+" | "-" as direction, left=old, right=stride)),
        ) if comparison in tree.COMPARISONS and counter.variable and not counter.variable.captured:
            changing = loop.assigned | {counter.variable}
            if (
                counter.variable not in loop.assigned
                and not counter.variable.outlives_block
                and all(tree.is_same_place(counter, use) for use in (tested, target, old))
                and start.fact.only(INT)
                and all(part.fact.may_be(INT) and _is_steady(part, changing) for part in (limit, stride))
                and isinstance(stride, tree.Name | tree.Constant)  # it is now read early, so it must not fail
            ):
                return Count(counter, start, comparison, limit, direction, stride)
    return None


def _is_steady(node: tree.Expression, changing: set[tree.Variable]) -> bool:
    match node:
        case tree.Name(variable=tree.Variable() as variable):
            return variable not in changing and not variable.calls_may_assign
        case tree.Binary(operator="+" | "-" | "*" | "/"):
            return _is_steady(node.left, changing) and _is_steady(node.right, changing)
    return isinstance(node, tree.Constant)


def counter_values(expressions: Expressions, count: Count) -> ast.expr:
    unit, at = expressions.unit, expressions.unit.at(count.limit)
    start, limit, stride = expressions.values([count.start, count.limit, count.stride])
    if isinstance(count.stride, tree.Constant) and type(count.stride.value) is int and count.limit.fact.only(INT):
        step = count.stride.value if count.direction == "+" else -count.stride.value
        if all(_stop(count.comparison, bound, step) is not None for bound in count.limit.fact.range):
            if beyond := _beyond(count.comparison):
                limit = at.binary(limit, "+", at.constant(beyond))
            return unit.call(count.limit, range, start, limit, at.constant(step))
    comparison, direction = at.constant(count.comparison), at.constant(count.direction)
    semantics = unit.linked(at, unit.semantics, "semantics")
    return unit.call(count.limit, _counted, semantics, start, comparison, limit, direction, stride)


def _beyond(comparison: str) -> int:
    return {"<=": 1, ">=": -1}.get(comparison, 0)


def _stop(comparison: str, limit: int, step: int) -> int | None:
    """The end of the equivalent `range`, or None if the counter runs the wrong way or could wrap around."""
    stop = limit + _beyond(comparison)
    if comparison[0] == "<":
        return stop if step > 0 and stop - 1 + step <= INT_MAX else None
    return stop if step < 0 and stop + 1 + step >= INT_MIN else None


def _counted(
    semantics: Semantics, start: int, comparison: str, limit: object, direction: str, stride: object
) -> Iterable[object]:
    if type(limit) is int and type(stride) is int:
        step = stride if direction == "+" else -stride
        stop = _stop(comparison, limit, step)
        if stop is not None:
            return range(start, stop, step)
    return _stepped(semantics, start, comparison, limit, direction, stride)


def _stepped(
    semantics: Semantics, value: object, comparison: str, limit: object, direction: str, stride: object
) -> Iterator[object]:
    holds, move = semantics.binary[comparison], semantics.binary[direction]
    while holds(value, limit):
        yield value
        value = move(value, stride)
