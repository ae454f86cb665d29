"""Integers of other sizes than DWScript's own, by Free Pascal's rules for a 64-bit machine.

A variable wraps around when it is assigned. Arithmetic is done in 64 bits, without a sign if an operand is a `QWord`;
but shifts and bitwise operators keep a narrower operand's size.
"""

from quintet.builtins.dwscript import core
from quintet.builtins.dwscript import operators as runtime
from quintet.builtins.dwscript.types import (
    BIG_INTEGER,
    CARDINAL,
    INTEGER,
    LONG_INT,
    QWORD,
    Type,
    same,
    smallest_integer,
)
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.nodes import literal, retyped

_UNSIGNED_OPERATORS = {"/": "//", "%": "floor %"}


def natural_type(value: t.Expr) -> Type:
    """A constant has the smallest type that holds it."""
    number = constants.known(value) if value.type is INTEGER else None
    return value.type if number is None else smallest_integer(number, number)


def _holds(outer: Type, inner: Type) -> bool:
    return outer.limits[0] <= inner.limits[0] and inner.limits[1] <= outer.limits[1]


def wrapped(value: t.Expr, target: Type) -> t.Expr:
    if isinstance(value, t.Const):
        return t.Const(value.at, target, runtime.narrowed(value.value, *target.limits))
    return retyped(value, target) if _holds(target, value.type) else t.Narrow(value.at, target, value)


def integer_conversion(c: Context, value: t.Expr, target: Type) -> tuple[float, t.Expr]:
    """With its cost, which is least for the nearest type that loses nothing."""
    is_natural = (c.dialect.classic or not same(target, INTEGER)) and not isinstance(value, t.Call)
    source = natural_type(value) if is_natural else value.type
    is_checked = c.dialect.is_on("r", value.at) and source is not target
    is_unsigned = "unsigned" in target.flags
    if _holds(target, source):
        cost, result = 0 if same(source, target) else (target.width - source.width + is_unsigned / 2) / 100, value
        is_checked = is_checked and "range" in target.flags
    else:
        cost, result = 1.5 - (target.width - is_unsigned / 2) / 100, wrapped(value, target)
    return cost, t.Narrow(value.at, target, value, core.out_of_range) if is_checked else result


def integer_operation(c: Context, at: int, operator: str, left: t.Expr, right: t.Expr) -> t.Expr | None:
    """None where DWScript's plain 64-bit operation is right. `operator` is Python's."""
    is_sized = not (same(left.type, INTEGER) and same(right.type, INTEGER))
    if not (is_sized or c.dialect.classic):
        return None
    if operator in ("<<", ">>>"):
        return _shift(c, at, operator, left, right)
    if operator in ("&", "|", "^") and is_sized:
        type_ = _bitwise_type(operator, natural_type(left), natural_type(right))
        return wrapped(t.Binary(at, INTEGER, operator, left, right), type_)
    is_checked = operator in ("+", "-", "*") and c.dialect.is_on("q", at)
    if _is_unsigned(operator, left, right):
        if operator in _UNSIGNED_OPERATORS:
            left, right = wrapped(left, QWORD), wrapped(right, QWORD)
        exact = t.Binary(at, BIG_INTEGER, _UNSIGNED_OPERATORS.get(operator, operator), left, right)
        return t.Narrow(at, QWORD, exact, core.overflow if is_checked else None)
    if is_checked and max(left.type.width, right.type.width) == 8:
        return t.Narrow(at, INTEGER, t.Binary(at, BIG_INTEGER, operator, left, right), core.overflow)
    return None


def _is_unsigned(operator: str, left: t.Expr, right: t.Expr) -> bool:
    if same(left.type, CARDINAL) and same(right.type, CARDINAL):
        return operator == "*"
    if not (same(left.type, QWORD) or same(right.type, QWORD)):
        return False
    other = right if same(left.type, QWORD) else left
    return not same(other.type, INTEGER) or (constants.known(other) or 0) > 0 or natural_type(other) is not other.type


def _bitwise_type(operator: str, left: Type, right: Type) -> Type:
    if same(left, QWORD) or same(right, QWORD):
        return QWORD
    if operator == "&" and (same(left, CARDINAL) or same(right, CARDINAL)) and max(left.width, right.width) == 4:
        return CARDINAL
    return smallest_integer(min(left.limits[0], right.limits[0]), max(left.limits[1], right.limits[1]))


def _shift(c: Context, at: int, operator: str, value: t.Expr, count: t.Expr) -> t.Expr | None:
    type_ = natural_type(value) if c.dialect.classic else value.type
    if constants.is_constant(value) and constants.is_constant(count) and not same(type_, QWORD):
        return None
    if type_.width < 4:
        type_ = CARDINAL if "unsigned" in type_.flags else LONG_INT
    known, mask = constants.known(count), 8 * type_.width - 1
    count = t.Binary(at, INTEGER, "&", count, literal(at, mask)) if known is None else literal(at, known & mask)
    if type_.width == 4:
        value = wrapped(value, CARDINAL) if operator == ">>>" else value
    elif same(type_, QWORD):
        return t.Narrow(at, QWORD, t.Binary(at, BIG_INTEGER, operator[:2], value, count))
    return wrapped(t.Binary(at, INTEGER, operator, value, count), type_)
