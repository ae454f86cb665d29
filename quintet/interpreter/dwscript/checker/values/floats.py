"""Floats of other sizes than DWScript's own. By Free Pascal's rules an operation has its widest operand's size."""

import math
from collections.abc import Callable
from types import ModuleType
from typing import Any

from quintet.builtins.common import numbers
from quintet.builtins.dwscript import core
from quintet.builtins.dwscript.types import BOOLEAN, CURRENCY, EXTENDED, FLOAT, SINGLE, Type, same
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine
from quintet.interpreter.dwscript.nodes import native


def _wide() -> ModuleType:
    from quintet.builtins.dwscript.pascal import wide_floats

    return wide_floats


def is_wide(c: Context, *types: Type) -> bool:
    return c.dialect.is_wide and any(type_.kind == "float" and type_.width == 10 for type_ in types)


def constant(c: Context, node: s.Literal) -> t.Expr:
    """In classic Pascal: a Single if that is exact, and otherwise an Extended."""
    if numbers.single(node.value) == node.value and len(node.text) < 18 and math.isfinite(node.value):
        return t.Const(node.at, SINGLE, node.value)
    if not c.dialect.is_wide:
        return t.Const(node.at, EXTENDED, node.value)
    from decimal import Decimal

    return t.Const(node.at, EXTENDED, _wide().from_decimal(Decimal(node.text)))


def _applied(function: Callable[[Any], float], value: t.Expr, type_: Type) -> t.Expr:
    if isinstance(value, t.Const):
        return t.Const(value.at, type_, function(value.value))
    return native(value.at, type_, function, value)


def from_integer(c: Context, value: t.Expr, target: Type) -> tuple[float, t.Expr]:
    if is_wide(c, target):
        return 2.02, _applied(_wide().from_integer, value, target)
    cost, result = conversion(c, _applied(float, value, FLOAT), target)
    return 2 + cost, result


def conversion(c: Context, value: t.Expr, target: Type) -> tuple[float, t.Expr]:
    """With its cost, which is least for the nearest type that loses nothing."""
    source = value.type
    if same(source, target):
        return 0, value
    if target.width == 4 or "currency" in target.flags:
        return 0.5, _applied(numbers.single if target.width == 4 else core.as_currency, value, target)
    if target.width >= source.width:
        return (target.width - source.width) / 100, value
    return 0.4, _applied(float, value, target) if is_wide(c, source) else value


def operation(c: Context, at: int, symbol: str, left: t.Expr, right: t.Expr) -> t.Expr:
    """Python turns an integer operand into a float by itself."""
    types = [side.type for side in (left, right) if side.type.kind == "float"]
    type_ = {4: SINGLE, 10: EXTENDED}.get(max((type_.width for type_ in types), default=8), FLOAT)
    operator = "/ or raise" if symbol == "/" and c.dialect.traps_floats else symbol
    if any("currency" in type_.flags for type_ in types):
        type_ = CURRENCY
    elif is_wide(c, type_):
        is_constant = isinstance(right, t.Const)  # so `1.0 / 0` is an infinity, as the compiler of Free Pascal has it
        return native(at, type_, _wide().OPERATIONS[symbol if is_constant else operator], left, right)
    left, right = (_applied(float, side, FLOAT) if isinstance(side, t.Const) else side for side in (left, right))
    result = t.Binary(at, type_, operator, left, right)
    if type_ is CURRENCY:
        return native(at, CURRENCY, core.as_currency, result)
    return native(at, SINGLE, numbers.single, result) if type_ is SINGLE else result


def wide_negation(value: t.Expr) -> t.Expr:
    return _applied(_wide().negate, value, value.type)


def wide_comparison(at: int, operator: str, left: t.Expr, right: t.Expr) -> t.Expr:
    return t.Binary(at, BOOLEAN, operator, native(at, FLOAT, _wide().order, left, right), t.Const(at, FLOAT, 0.0))


def wide_call(c: Context, at: int, routine: Routine, arguments: list[t.Expr]) -> t.Expr | None:
    """A mathematical builtin in Extended's precision; None if that would make no difference."""
    function, result = _wide().FUNCTIONS.get(routine.name), routine.type.element
    if not function or routine.type.parameters[0].type.kind != "float":
        return None
    follows_argument = routine.name in ("Abs", "Sqr", "Sqrt", "Trunc", "Round", "Floor", "Ceil")
    if follows_argument and arguments[0].type.kind == "float" and not is_wide(c, arguments[0].type):
        return None
    return native(at, result if result.kind == "integer" else EXTENDED, function, *arguments)
