"""Applies operators to values that are checked already."""

from collections.abc import Callable
from functools import partial

from quintet.builtins.common import ieee
from quintet.builtins.dwscript import arrays, values
from quintet.builtins.dwscript import operators as runtime
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BIG_INTEGER,
    BOOLEAN,
    EXTENDED,
    FLOAT,
    INTEGER,
    REFERENCES,
    STRING,
    VALUES,
    VARIANT,
    VARIANTS,
    Type,
    array_of,
    same,
)
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.names import natives
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import conversions, floats, invocation, ordinals, pointers, sized
from quintet.interpreter.dwscript.nodes import concat, literal, native, negated, retyped

_PYTHON = {"div": "/", "mod": "%", "and": "&", "or": "|", "xor": "^", "shl": "<<", "shr": ">>>", "sar": ">>"}


COMPARISONS = {"=": "==", "<>": "!=", "==": "==", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}


_BIG: dict[str, Callable[..., int]] = {
    "*": runtime.big_product, "div": runtime.big_quotient, "mod": runtime.big_remainder,
    "shl": runtime.big_shift_left, "shr": runtime.big_shift_right, "sar": runtime.big_shift_right,
}  # fmt: skip


_IDENTITY = {"==": "is", "!=": "is not"}
_SETS = {"+": "|", "-": "&", "*": "&", "><": "^"}
_NUMBERS = {"integer", "enum", "float"}


LOGIC = ("and", "or", "xor")


def overloaded(c: Context, at: int, symbol: str, operands: list[t.Expr], limit: float) -> t.Expr | None:
    best = None
    for routine in c.tables.operators.get(symbol, ()):
        types = invocation.operand_types(routine)
        found = [conversions.conversion(c, *pair) for pair in zip(operands, types, strict=False)]
        if len(types) == len(operands) and all(found) and (cost := sum(f.cost for f in found if f)) < limit:
            best, limit = routine, cost
    return conversions.apply_operator(c, at, best, operands) if best else None


def built_in(c: Context, at: int, symbol: str, left: t.Expr, right: t.Expr) -> t.Expr | None:
    kinds = {left.type.kind, right.type.kind}
    if "void" in kinds:
        return None
    if symbol in COMPARISONS or symbol == "===":
        return compare(c, at, symbol, left, right)
    if symbol == "??":
        return _coalesce(c, at, left, right)
    if symbol == "implies":
        test = conversions.conversion(c, left, BOOLEAN)
        return test and built_in(c, at, "or", negated(test.value), right)
    if "boolean" in kinds and symbol in LOGIC:
        is_complete = c.dialect.is_program and c.dialect.is_on("b", at)  # both sides are always computed
        operator = "!=" if symbol == "xor" else _PYTHON[symbol] if is_complete else symbol
        return _both(c, at, BOOLEAN, operator, left, right)
    if "string" in kinds and symbol == "+":
        a, b = conversions.conversion(c, left, STRING), conversions.conversion(c, right, STRING)
        return concat(at, [a.value, b.value]) if a and b else None
    if "pointer" in kinds and symbol in ("+", "-"):
        raise pointers.arithmetic_refused(c, at)
    if "set" in kinds or (kinds == {"static"} and symbol != "+"):
        return _set_operation(c, at, symbol, left, right)
    if kinds <= set(ARRAYS) and symbol == "+":
        return _join_arrays(c, at, left, right)
    if "big" in kinds:
        if symbol in _BIG:
            return _helped(c, at, BIG_INTEGER, _BIG[symbol], left, right)
        return (
            _both(c, at, BIG_INTEGER, _PYTHON.get(symbol, symbol), left, right)
            if symbol in ("+", "-", *LOGIC)
            else None
        )
    return _arithmetic(c, at, symbol, left, right) if kinds <= {*_NUMBERS, *VARIANTS} else None


def _both(c: Context, at: int, type_: Type, operator: str, left: t.Expr, right: t.Expr) -> t.Expr | None:
    a, b = conversions.conversion(c, left, type_), conversions.conversion(c, right, type_)
    return t.Binary(at, type_, operator, a.value, b.value) if a and b else None


def _helped(
    c: Context, at: int, type_: Type, function: Callable[..., object], left: t.Expr, right: t.Expr
) -> t.Expr | None:
    a, b = conversions.conversion(c, left, type_), conversions.conversion(c, right, type_)
    return native(at, type_, function, a.value, b.value) if a and b else None


def _set_operation(c: Context, at: int, symbol: str, left: t.Expr, right: t.Expr) -> t.Expr | None:
    sets = [side.type for side in (left, right) if side.type.kind == "set"]
    type_ = sets[0] if sets else c.dialect.classic and ordinals.set_type_for(left.type.element)
    joined = type_ and symbol in _SETS and _both(c, at, type_, _SETS[symbol], left, right)
    if isinstance(joined, t.Binary) and symbol == "-":
        joined.right = t.Unary(at, joined.type, "~", joined.right)
    return joined or None


def _arithmetic(c: Context, at: int, symbol: str, left: t.Expr, right: t.Expr) -> t.Expr | None:
    kinds, operator = {left.type.kind, right.type.kind}, _PYTHON.get(symbol, symbol)
    if symbol == "**":
        return _power(c, at, left, right)
    if symbol not in ("+", "-", "*", "/", *_PYTHON):
        return None
    if symbol == "mod" and "float" in kinds:
        return _helped(c, at, FLOAT, ieee.fmod, left, right)
    if symbol == "/" or ("float" in kinds and symbol in ("+", "-", "*")):
        a, b = (side if side.type.kind in _NUMBERS else conversions.convert(c, side, FLOAT) for side in (left, right))
        return floats.operation(c, at, symbol, a, b)
    if kinds & set(VARIANTS) and symbol in ("+", "-", "*", "mod", *LOGIC):
        function = runtime.variant_logic if symbol in LOGIC else runtime.variant_arithmetic
        return _helped(c, at, VARIANT, partial(function, operator), left, right)
    if kinds == {"integer"} and symbol == "mod" and c.dialect.is_standard:
        return t.Narrow(at, INTEGER, t.Binary(at, BIG_INTEGER, "floor %", left, right))
    if kinds == {"integer"} and (special := sized.integer_operation(c, at, operator, left, right)):
        return special
    result = _both(c, at, INTEGER, operator, left, right)
    keeps_enum = symbol in LOGIC and left.type.kind == "enum" and left.type is right.type
    return retyped(result, left.type) if result and keeps_enum else result


def _power(c: Context, at: int, left: t.Expr, right: t.Expr) -> t.Expr | None:
    if left.type.kind == right.type.kind == "integer":
        return _helped(c, at, INTEGER, runtime.integer_power, left, right)
    if c.dialect.is_wide:
        return floats.wide_call(c, at, natives.function("Power").routines[0], [left, right])
    return _helped(c, at, EXTENDED if c.dialect.is_program else FLOAT, ieee.power, left, right)


def _join_arrays(c: Context, at: int, left: t.Expr, right: t.Expr) -> t.Expr | None:
    sides = sorted((left, right), key=lambda side: isinstance(side, t.Items))
    common = conversions.common_type(left.type, right.type)
    for element in (sides[0].type.element, sides[1].type.element, common.element if common else VARIANT):
        a, b = conversions.conversion(c, left, array_of(element)), conversions.conversion(c, right, array_of(element))
        if a and b:
            joined = native(at, array_of(element), arrays.joined, a.value, b.value)
            if isinstance(a.value, t.Items) and isinstance(left, t.Items) and isinstance(right, t.Items):
                return conversions.array_literal(c, at, [*(left.parts or left.items), *(right.parts or right.items)])
            return native(at, joined.type, values.copy_items, joined, element) if element.kind in VALUES else joined
        if not isinstance(sides[0], t.Items) and sides[0].type.kind == "dynamic" and isinstance(sides[1], t.Items):
            break
    return None


def compare(c: Context, at: int, symbol: str, left: t.Expr, right: t.Expr) -> t.Expr | None:
    kinds, operator = {left.type.kind, right.type.kind}, COMPARISONS.get(symbol, "==")
    if kinds & set(VARIANTS):
        a, b = conversions.conversion(c, left, VARIANT), conversions.conversion(c, right, VARIANT)
        function = runtime.strictly_equal if symbol == "===" else partial(runtime.variant_compare, operator)
        return native(at, BOOLEAN, function, a.value, b.value) if a and b else None
    if kinds <= _NUMBERS and floats.is_wide(c, left.type, right.type):
        return floats.wide_comparison(at, operator, left, right)
    if kinds <= {*_NUMBERS, "big"}:
        is_mixed = kinds == {"enum"} and not same(left.type, right.type)
        return None if is_mixed else t.Binary(at, BOOLEAN, operator, left, right)
    if operator in ("==", "!=") and (found := _compare_references(at, operator, left, right)):
        return found
    return _compare_values(c, at, operator, left, right)


def _compare_references(at: int, operator: str, left: t.Expr, right: t.Expr) -> t.Expr | None:
    kinds = {left.type.kind, right.type.kind}
    if "nil" in kinds and kinds & {"dynamic", "map"}:
        length = native(at, INTEGER, len, right if left.type.kind == "nil" else left)
        return t.Binary(at, BOOLEAN, operator, length, literal(at, 0))
    if "pointer" in kinds and kinds <= {"pointer", "class", "nil"}:
        return pointers.comparison(at, operator, left, right)
    if kinds <= {"class", "interface", "nil"} or kinds <= {"meta", "nil"} or kinds == {"function", "nil"}:
        return t.Binary(at, BOOLEAN, _IDENTITY[operator], left, right)
    return None


def _compare_values(c: Context, at: int, operator: str, left: t.Expr, right: t.Expr) -> t.Expr | None:
    are_texts = _is_text(left.type) and _is_text(right.type)
    type_ = STRING if are_texts else conversions.common_type(left.type, right.type)
    if c.dialect.is_program and isinstance(left, t.Items) and isinstance(right, t.Items):
        type_ = ordinals.set_type_for(left.type.element) or type_
    a, b = (conversions.conversion(c, side, type_) if type_ else None for side in (left, right))
    if not (type_ and a and b):
        return None
    if type_.kind == "set" and operator in ("<=", ">="):
        return native(at, BOOLEAN, runtime.is_subset if operator == "<=" else runtime.is_superset, a.value, b.value)
    if operator not in _IDENTITY and type_.kind not in ("string", "boolean"):
        return None
    is_shared = left.type.kind == right.type.kind in ("dynamic", "map")
    return t.Binary(at, BOOLEAN, _IDENTITY[operator] if is_shared else operator, a.value, b.value)


def _is_text(type_: Type) -> bool:
    return type_.kind == "string" or (type_.kind == "static" and type_.element.is_character)


def _coalesce(c: Context, at: int, left: t.Expr, right: t.Expr) -> t.Expr | None:
    type_: Type | None = VARIANT if left.type.kind == "json" else left.type
    if left.type.kind in (*REFERENCES, "nil"):
        type_ = conversions.common_type(left.type, right.type)
    other = type_ and conversions.conversion(c, right, type_)
    if not (type_ and other) or type_.kind in (*VALUES, "set"):
        return None
    return t.Binary(at, type_, "or", left, other.value)


def unary(c: Context, at: int, symbol: str, value: t.Expr) -> t.Expr:
    if found := overloaded(c, at, symbol, [value], 1):
        return found
    if symbol == "-" and (negative := value.type.members.get("operator negative")):
        return invocation.invoke(c, at, negative.routines[0], value, [])
    type_ = INTEGER if value.type.kind == "enum" or "subrange" in value.type.flags else value.type
    if type_.kind in VARIANTS:
        if symbol == "not":
            return native(at, VARIANT, runtime.variant_not, value)
        return native(at, VARIANT, runtime.variant_arithmetic, symbol, 0, value)
    if type_.kind == "integer" and not same(type_, INTEGER):
        whole = unary(c, at, symbol, sized.wrapped(value, INTEGER))
        return sized.wrapped(whole, type_) if symbol == "not" else whole
    if symbol == "not" and type_.kind in ("boolean", "integer", "big"):
        return t.Unary(at, type_, "not" if type_.kind == "boolean" else "~", value)
    if symbol == "not" or type_.kind not in ("integer", "float", "big"):
        raise c.error(at, f"'{symbol}' does not apply to {value.type}")
    if symbol == "-" and floats.is_wide(c, type_):
        return floats.wide_negation(value)
    if symbol == "-" and isinstance(value, t.Const) and value.value != INTEGER.low:
        return t.Const(at, type_, -value.value)
    return t.Unary(at, type_, symbol.strip("+"), value)
