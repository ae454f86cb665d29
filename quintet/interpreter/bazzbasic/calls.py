"""Emits calls. The commonest builtins become Python's own operations."""

from __future__ import annotations

import ast
import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from quintet.builtins.bazzbasic import names
from quintet.builtins.bazzbasic.media.stage import StageTopic, stage_of
from quintet.builtins.common import ieee
from quintet.builtins.registry.declarations import Builtin
from quintet.interpreter.bazzbasic import pixels, tree
from quintet.interpreter.bazzbasic.facts import FLOAT, INT, STRING
from quintet.interpreter.bazzbasic.memory import FUNCTION, python_name
from quintet.interpreter.bazzbasic.slots import Layout
from quintet.interpreter.codegen.pyast import At
from quintet.limits import MAX_ITEMS

if TYPE_CHECKING:
    from quintet.interpreter.bazzbasic.expressions import Expressions

_BEYOND_ANY_END = 1 << 40


class Calls:
    def __init__(self, expressions: Expressions) -> None:
        self.expressions = expressions
        self.elements = expressions.elements
        self.context = expressions.context

    def function_call(self, node: tree.FunctionCall) -> ast.expr:
        at, slots, unit = self.context.at(node), self.context.slots, self.context.unit
        given = [self.expressions.stored(item, slots.parameter(node.name, n)) for n, item in enumerate(node.arguments)]
        if node.name in unit.functions:
            for position in range(len(given), unit.arity[node.name]):
                given.append(at.constant(0.0 if slots.parameter(node.name, position).fact.kinds & FLOAT else 0))
        return at.call(at.name(python_name(node.name, FUNCTION)), *given)

    def builtin_call(self, node: tree.Call) -> ast.expr:
        at, builtin = self.context.at(node), node.builtin
        # Where inference has promised an int, the general function's float would not do.
        inline = _INLINE.get(builtin.name) if self.context.slots.optimise or node.fact.kinds == INT else None
        if inline and (code := inline(self, at, node)):
            return code
        given = [code for n, item in enumerate(node.arguments) for code in self._argument(builtin, n, item)]
        return at.call(self._bound(at, builtin), *given)

    def split_into(self, node: tree.Expression, count: ast.expr) -> list[ast.stmt] | None:
        """For `count = SPLIT(a, text, ",")`:

        if a.__class__ is list and len(text) < MAX_ITEMS: a[:] = text.split(","); count = len(a)
        else: count = SPLIT(a, text, ",")
        """
        if not (isinstance(node, tree.Call) and node.builtin.name == "SPLIT" and self.context.slots.optimise):
            return None
        name, text, separator = node.arguments
        is_plain = isinstance(separator, tree.Literal) and isinstance(separator.value, str) and separator.value
        if not (is_plain and isinstance(name, tree.ArrayName) and self.elements.layout(name.name) is Layout.LIST):
            return None
        context, at = self.context, self.context.at(node)
        array, whole = self.elements.array(context.at(name), name.name), at.name(context.temporary())
        between = self.expressions.text(separator)
        is_modest = at.compare(context.apply(at, len, whole), "<", at.constant(MAX_ITEMS))
        is_quick = at.all_of(at.has_class(array, context.linked(at, list)), is_modest)
        refill = at.assign(at.subscript(array, at.slice(None, None)), at.method(whole, "split", between))
        quick = [refill, at.assign(count, context.apply(at, len, array))]
        general = at.assign(count, at.call(self._bound(at, node.builtin), array, whole, between))
        return [at.assign(whole, self.expressions.text(text)), at.if_(is_quick, quick, [general])]

    def _bound(self, at: At, builtin: Builtin) -> ast.expr:
        context, bound = self.context, self.context.memory.builtins
        context.unit.reads_frames |= builtin.name in ("FSTRING", "ISSET")
        if builtin.name not in bound:
            bound[builtin.name] = context.host.bind(builtin, self._first_argument(builtin))
        return context.linked(at, bound[builtin.name], builtin.name)

    def _first_argument(self, builtin: Builtin) -> object:
        if isinstance(builtin.topic, StageTopic):
            return stage_of(self.context.host)
        return self.context.memory if builtin.topic is names.topic else self.context.host

    def _argument(self, builtin: Builtin, position: int, node: tree.Expression) -> list[ast.expr]:
        at, parameter, expressions = self.context.at(node), builtin.parameter_at(position), self.expressions
        if isinstance(node, tree.ArrayName):
            return [self._array_argument(at, builtin, node, is_filled=parameter.by_reference)]
        if parameter.type == "element" and isinstance(node, tree.Element):
            return [self.elements.array_or_empty(at, node.name), self.elements.key(node)]
        conversions = {"string": expressions.text, "number": expressions.real, "integer": expressions.integer}
        return [conversions.get(parameter.type, expressions.value)(node)]

    def _array_argument(self, at: At, builtin: Builtin, node: tree.ArrayName, *, is_filled: bool) -> ast.expr:
        if node.or_variable:
            return self.context.ask_memory(at, "array_or_value", at.constant(node.name))
        if builtin.name == "DELARRAY":
            return at.constant(node.name)
        if builtin.name == "ROWCOUNT":
            return self.elements.array_or_empty(at, node.name)
        if (
            is_filled
            and builtin.name not in ("SPLIT", "LOADSHEET")
            and node.name not in self.context.scope.local_arrays
        ):
            return self.elements.shared_array(at, node.name, "setdefault", at.dict_of([], []))
        return self.elements.array(at, node.name)

    # Each of the rest gives None where the general function must do.

    def _remainder(self, at: At, node: tree.Call) -> ast.expr:
        return self.expressions.arithmetic("%", node, *node.arguments)

    def _whole_part(self, at: At, node: tree.Call) -> ast.expr:
        """`a // b` for ints, and otherwise `x // 1.0 if 0.0 < x < 1e300 else INT(x)`."""
        (number,), expressions = node.arguments, self.expressions
        if isinstance(number, tree.Binary) and node.fact.kinds == INT:
            return expressions.on_ints(at, number.left, "/", number.right)
        first, again = self.context.reusable(at, expressions.real(number))
        is_plain = at.between(at.constant(0.0), "<", first, at.constant(1e300))
        general = at.call(self._bound(at, node.builtin), again)
        return at.choose(is_plain, at.binary(again, "//", at.constant(1.0)), general)

    def _absolute(self, at: At, node: tree.Call) -> ast.expr | None:
        if node.fact.kinds != INT:
            return None
        return self.context.apply(at, abs, self.expressions.value(node.arguments[0]))

    def _extreme(self, at: At, node: tree.Call) -> ast.expr:
        """`a if a < b or a != a else b`"""
        convert = self.expressions.value if node.fact.kinds == INT else self.expressions.real
        (a_first, a), (b_first, b) = (self.context.reusable(at, convert(side)) for side in node.arguments)
        wins = at.compare(a_first, "<" if node.builtin.name == "MIN" else ">", b_first)
        return at.choose(wins if node.fact.kinds == INT else at.any_of(wins, at.compare(a, "!=", a)), a, b)

    def _square_root(self, at: At, node: tree.Call) -> ast.expr:
        first, again = self.context.reusable(at, self.expressions.number(node.arguments[0]))
        is_positive = at.compare(first, ">", at.constant(0.0))
        return at.choose(
            is_positive, self.context.apply(at, math.sqrt, again), self.context.apply(at, ieee.sqrt, again)
        )

    def _distance(self, at: At, node: tree.Call) -> ast.expr | None:
        """`(x := <x1>) is None or (y := <y1>) is None or sqrt((a := <x2> - x) * a + (b := <y2> - y) * b)`"""
        if len(node.arguments) != 4:
            return None
        x1, y1, x2, y2 = map(self.expressions.real, node.arguments)
        context = self.context
        origin = (_, x1), (_, y1) = context.reusable(at, x1), context.reusable(at, y1)
        gaps = (context.reusable(at, at.binary(end, "-", start)) for start, end in ((x1, x2), (y1, y2)))
        across, down = (at.binary(first, "*", again) for first, again in gaps)
        root = context.apply(at, math.sqrt, at.binary(across, "+", down))
        starts = [at.compare(first, "is", at.constant(None)) for first, again in origin if first is not again]
        return at.any_of(*starts, root)

    def _between(self, at: At, node: tree.Call) -> ast.expr | None:
        number, low, high = node.arguments
        if not (low.is_harmless and high.is_harmless):
            return None
        are_ints = all(item.fact.kinds == INT for item in node.arguments)
        convert = self.expressions.value if are_ints else self.expressions.number
        return at.between(convert(low), "<=", convert(number), convert(high))

    def _as_text(self, at: At, node: tree.Call) -> ast.expr | None:
        return self.expressions.text(node.arguments[0]) if node.arguments[0].fact.is_number else None

    def _code(self, at: At, node: tree.Call) -> ast.expr:
        first, again = self.context.reusable(at, self.expressions.text(node.arguments[0]))
        return at.choose(first, self.context.apply(at, ord, at.subscript(again, at.constant(0))), at.constant(0))

    def _character(self, at: At, node: tree.Call) -> ast.expr:
        first, again = self.context.reusable(at, self.expressions.integer(node.arguments[0]))
        is_plain = at.between(at.constant(-1), "<", first, at.constant(0x10000))
        return at.choose(is_plain, self.context.apply(at, chr, again), at.call(self._bound(at, node.builtin), again))

    def _colour(self, at: At, node: tree.Call) -> ast.expr:
        return pixels.mixed_colour(self.expressions, at, node)

    def _upper(self, at: At, node: tree.Call) -> ast.expr:
        return self.expressions.in_upper_case(node.arguments[0])

    def _lower(self, at: At, node: tree.Call) -> ast.expr:
        first, again = self.context.reusable(at, self.expressions.text(node.arguments[0]))
        general = at.call(self._bound(at, node.builtin), again)
        return at.choose(at.method(first, "isascii"), at.method(again, "lower"), general)

    def _position(self, at: At, node: tree.Call) -> ast.expr | None:
        """`text.find(wanted) + 1`, perhaps from a position."""
        *start, text, wanted = node.arguments
        is_search_from = start and start[0].fact.is_positive and wanted.fact.kinds == STRING
        if not self.context.slots.optimise or (start and not (is_search_from and start[0].is_harmless)):
            return None
        one = at.constant(1)
        whole, part = self.expressions.text(text), self.expressions.text(wanted)
        offsets = [at.binary(self.expressions.value(position), "-", one) for position in start]
        return at.binary(at.method(whole, "find", part, *offsets), "+", one)

    def _has_key(self, at: At, node: tree.Call) -> ast.expr:
        (element,) = node.arguments
        assert isinstance(element, tree.Element)
        return self.elements.has(at, element)

    def _left(self, at: At, node: tree.Call) -> ast.expr:
        """`text[: n if n > 0 else 0]`"""
        text, count = node.arguments
        return at.subscript(self.expressions.text(text), at.slice(None, self._positive(at, count, otherwise=0)))

    def _right(self, at: At, node: tree.Call) -> ast.expr | None:
        text, count = node.arguments
        if not count.fact.is_positive:
            return None
        return at.subscript(self.expressions.text(text), at.slice(at.unary("-", self.expressions.value(count)), None))

    def _middle(self, at: At, node: tree.Call) -> ast.expr | None:
        """`text[start - 1 : start - 1 + count]`"""
        text, start, *count = node.arguments
        if count and not count[0].fact.is_natural:
            return None
        whole, one = self.expressions.text(text), at.constant(1)
        first, end = self.context.reusable(at, self._positive(at, start, otherwise=_BEYOND_ANY_END))
        if count and not is_one_character(node):
            end = at.binary(at.binary(end, "-", one), "+", self.expressions.value(count[0]))
        return at.subscript(whole, at.slice(at.binary(first, "-", one), end if count else None))

    def _positive(self, at: At, node: tree.Expression, *, otherwise: int) -> ast.expr:
        number = self.expressions.integer(node)
        if node.fact.is_positive or (node.fact.is_natural and not otherwise):
            return number
        first, again = self.context.reusable(at, number)
        return at.choose(at.compare(first, ">", at.constant(0)), again, at.constant(otherwise))

    def _replace(self, at: At, node: tree.Call) -> ast.expr | None:
        """A replacement that is no longer than what it replaces needs no check of the result's size."""
        match node.arguments:
            case [text, tree.Literal(value=str(old)), tree.Literal(value=str(new))] if old and len(old) >= len(new):
                return at.method(self.expressions.text(text), "replace", at.constant(old), at.constant(new))
        return None


def is_one_character(node: tree.Expression) -> bool:
    """Or none."""
    match node:
        case tree.Call(arguments=[_, _, tree.Literal(value=1)]):
            return node.builtin.name == "MID"
    return isinstance(node, tree.Call) and node.builtin.name == "CHR"


_INLINE: dict[str, Callable[[Calls, At, tree.Call], ast.expr | None]] = {
    "ABS": Calls._absolute,
    "ASC": Calls._code,
    "BETWEEN": Calls._between,
    "CHR": Calls._character,
    "DISTANCE": Calls._distance,
    "FLOOR": Calls._whole_part,
    "HASKEY": Calls._has_key,
    "INT": Calls._whole_part,
    "INSTR": Calls._position,
    "LCASE": Calls._lower,
    "LEFT": Calls._left,
    "MAX": Calls._extreme,
    "MID": Calls._middle,
    "MIN": Calls._extreme,
    "MOD": Calls._remainder,
    "REPLACE": Calls._replace,
    "RGB": Calls._colour,
    "RIGHT": Calls._right,
    "SQR": Calls._square_root,
    "STR": Calls._as_text,
    "UCASE": Calls._upper,
}
