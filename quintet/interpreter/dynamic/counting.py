"""Recognises loops that count, so that they can run as Python's `for … in range`."""

import ast
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from quintet.builtins.common.numbers import INT_MAX, INT_MIN
from quintet.interpreter.codegen.loops import approaches, counted_range, range_end
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.expressions import Expressions
from quintet.interpreter.dynamic.facts import INT
from quintet.interpreter.dynamic.paths import hold
from quintet.interpreter.dynamic.purity import Purity
from quintet.interpreter.dynamic.semantics import Semantics


class Count(NamedTuple):
    """`for counter := start; counter <comparison> limit; counter = counter <direction> stride`"""

    counter: tree.Name
    start: tree.Expression
    comparison: str
    limit: tree.Expression
    direction: str
    stride: tree.Expression


def as_count(loop: tree.Loop, purity: Purity) -> Count | None:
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
                and start.fact.may_be(INT)
                and all(part.fact.may_be(INT) and purity.is_steady(part, changing) for part in (limit, stride))
                and isinstance(stride, tree.Name | tree.Constant)  # it is now read early, so it must not fail
            ):
                return Count(counter, start, comparison, limit, direction, stride)
    return None


def counter_values(expressions: Expressions, count: Count) -> ast.expr:
    """`range(start, limit, step)` if the facts prove that right, and otherwise a call that decides."""
    unit, at = expressions.unit, expressions.unit.at(count.limit)
    start, limit, stride = expressions.values([count.start, count.limit, count.stride])
    if all(part.fact.only(INT) for part in (count.start, count.limit, count.stride)):
        sign = 1 if count.direction == "+" else -1
        steps = [sign * bound for bound in count.stride.fact.range]
        if all(_is_range(count.comparison, end, step) for end in count.limit.fact.range for step in steps):
            step = stride if sign > 0 else at.unary("-", stride)
            return counted_range(at, unit.linker, start, count.comparison, limit, step)
    comparison, direction = at.constant(count.comparison), at.constant(count.direction)
    semantics = unit.linked(at, unit.semantics, "semantics")

    def general(end: ast.expr) -> ast.expr:
        return unit.call(count.limit, _counted, semantics, start, comparison, end, direction, stride)

    is_plain = isinstance(count.start, tree.Constant) and count.start.fact.only(INT) and count.comparison == "<"
    if not (is_plain and count.direction == "+" and count.stride.fact.only(INT) and count.stride.fact.range == (1, 1)):
        return general(limit)
    held = hold(unit, at, limit, count.limit.fact)
    counting = unit.call(count.limit, range, start, held.again)
    return at.choose(at.has_class(held.first, unit.linked(at, int)), counting, general(held.again))


def _is_range(comparison: str, limit: int, step: int) -> bool:
    """Not if the counter runs the wrong way, or could wrap around."""
    last = range_end(comparison, limit) - (1 if step > 0 else -1)
    return approaches(step, comparison) and INT_MIN <= last + step <= INT_MAX


def _counted(
    semantics: Semantics, start: object, comparison: str, limit: object, direction: str, stride: object
) -> Iterable[object]:
    if type(start) is int and type(limit) is int and type(stride) is int:
        step = stride if direction == "+" else -stride
        if comparison == "<" and step == 1:
            return range(start, limit)
        if _is_range(comparison, limit, step):
            return range(start, range_end(comparison, limit), step)
    return _stepped(semantics, start, comparison, limit, direction, stride)


def _stepped(
    semantics: Semantics, value: object, comparison: str, limit: object, direction: str, stride: object
) -> Iterator[object]:
    holds, move = semantics.binary[comparison], semantics.binary[direction]
    while holds(value, limit):
        yield value
        value = move(value, stride)
