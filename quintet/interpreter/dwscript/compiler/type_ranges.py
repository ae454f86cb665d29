"""The ranges that types and constants give, with no analysis."""

from functools import cache

from quintet.builtins.dwscript import core, operators
from quintet.builtins.dwscript.types import Type
from quintet.interpreter.codegen.ranges import INT64, Range, between
from quintet.interpreter.dwscript import tree as t

LENGTH = Range(0, (1 << 31) - (1 << 20))  # eight times what one operation may make, and within Pascal's Integer
WHOLE = ("integer", "enum")
_CODES = Range(0, 0x10FFFF)
_RESULTS: dict[object, Range] = {len: LENGTH, ord: _CODES}


def is_arithmetic(value: t.Expr) -> bool:
    if not isinstance(value, t.Binary):
        return False
    return value.type.kind in WHOLE and value.operator in operators.INTEGER_OPERATORS


def leaf_range(value: t.Expr) -> Range:
    """Of an integer expression that is no operator."""
    return value.range or at_worst(value)


def at_worst(value: t.Expr) -> Range:
    match value:
        case t.Const() if type(value.value) is int:
            return between(value.value, value.value)
        case t.Call(function=t.Const(value=core.ordinal), arguments=[argument]) if argument.type.kind == "string":
            return _CODES
        case t.Call(function=t.Const(value=called)):
            return next((found for function, found in _RESULTS.items() if function is called), limits(value.type))
        case t.Unary(operator=""):
            return leaf_range(value.operand) if value.operand.type.kind in WHOLE else limits(value.type)
    return limits(value.type)


def limits(type_: Type) -> Range:
    return _storable(type_.width, "unsigned" in type_.flags) if type_.kind == "integer" else INT64


@cache
def _storable(width: int, is_unsigned: bool) -> Range:
    return Range(*Type("integer", width=width, flags={"unsigned"} if is_unsigned else set()).limits)


def narrowed(known: Range, type_: Type) -> Range:
    """What is left of a range after wrapping around to a type."""
    whole = limits(type_)
    return known if whole.low <= known.low and known.high <= whole.high else whole


def clamped(known: Range | None, type_: Type) -> Range:
    """Widening may have taken a range beyond what its type can hold."""
    return known.meet(limits(type_)) if known else limits(type_)
