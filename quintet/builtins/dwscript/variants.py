"""Asking a Variant what it holds."""

from collections.abc import Callable
from typing import Any

from quintet.builtins.dwscript.conversions import (
    NULL,
    Boxed,
    parse_float,
    parse_integer,
    to_boolean,
    to_float,
    to_integer,
    to_text,
    unboxed,
)
from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError

variant = Topic("Variants")
TOPICS = (variant,)
_CODES = {"Empty": 0, "Null": 1, "Smallint": 2, "Integer": 3, "Single": 4, "Double": 5, "Currency": 6, "Date": 7,
          "Boolean": 11, "Variant": 12, "Unknown": 13, "Byte": 17, "Int64": 20, "String": 256}  # fmt: skip
_HELD = {type(None): "Empty", bool: "Boolean", int: "Int64", float: "Double", str: "String"}
_CONVERSIONS: dict[int, Callable[[object], object]] = {
    0: lambda value: None, 1: lambda value: NULL, 11: to_boolean, 12: lambda value: value, 256: to_text,
    **dict.fromkeys((2, 3, 17, 20), to_integer), **dict.fromkeys((4, 5, 6, 7), to_float),
}  # fmt: skip
for _name, _code in _CODES.items():
    variant.constant(f"var{_name}", _code, "A code for `VarType` and `VarAsType`.")


variant(
    "VarType(v: Variant) -> Integer",
    "The code of what it holds.",
    "VarType('a') = varString",
    "True",
    concept="type_name",
)(lambda v: _CODES["Null" if v is NULL else _HELD.get(type(v), "Unknown")])
variant(
    "VarIsEmpty(v: Variant) -> Boolean",
    "Whether it is unassigned.",
    "VarIsEmpty(Unassigned)",
    "True",
    aliases=("VarIsClear",),
)(lambda v: v is None)
variant("VarIsNull(v: Variant) -> Boolean", "Whether it is Null.", "VarIsNull(Null)", "True")(
    lambda v: unboxed(v) is NULL
)
variant("VarIsStr(v: Variant) -> Boolean", "Whether it holds a string.", "VarIsStr('a')", "True")(
    lambda v: type(unboxed(v)) is str
)
variant("VarIsNumeric(v: Variant) -> Boolean", "Whether it holds a number.", "VarIsNumeric('1')", "False")(
    lambda v: type(unboxed(v)) in (int, float)
)
variant("VarIsOrdinal(v: Variant) -> Boolean", "Whether it holds an integer or a Boolean.", "VarIsOrdinal(1)", "True")(
    lambda v: isinstance(unboxed(v), int)
)
variant("VarIsFloat(v: Variant) -> Boolean", "Whether it holds a float.", "VarIsFloat(1)", "False")(
    lambda v: isinstance(unboxed(v), float)
)
variant("VarIsArray(v: Variant) -> Boolean", "Whether it holds a JSON array.", "VarIsArray(JSON.NewArray)", "True")(
    lambda v: isinstance(v, Boxed) and isinstance(getattr(v, "content", None), list)
)
variant("VarToStr(v: Variant) -> String", "As text; empty for Null.", "VarToStr(1.5)", "'1.5'")(
    lambda v: "" if v is NULL else to_text(v)
)
variant("VarToInt(v: Variant) -> Integer", "As an integer.", "VarToInt('12')", "12")(to_integer)
variant("VarToFloat(v: Variant) -> Float", "As a float.", "VarToFloat(2)", "2.0")(to_float)


@variant(
    "VarToIntDef(v: Variant, default: Integer) -> Integer", "As an integer, or a default.", "VarToIntDef('x', 7)", "7"
)
def integer_or(value: object, default: int) -> int:
    value = parse_integer(text) if isinstance(text := unboxed(value), str) else text
    return to_integer(value) if isinstance(value, int | float) else default


@variant(
    "VarToFloatDef(v: Variant, default: Float) -> Float", "As a float, or a default.", "VarToFloatDef(Null, 7)", "7.0"
)
def float_or(value: object, default: float) -> float:
    value = parse_float(text) if isinstance(text := unboxed(value), str) else text
    return float(value) if isinstance(value, int | float) else default


@variant(
    "VarAsType(v: Variant, code: Integer) -> Variant",
    "Converted to the type with a code.",
    "VarAsType(12, varString)",
    "'12'",
)
def as_type(value: object, code: int) -> object:
    if code not in _CONVERSIONS:
        raise RunError(f"Invalid variant type {code}")
    return _CONVERSIONS[code](value)


@variant("VarClear(var v: Variant)", "Makes it unassigned.", "var v: Variant := 1; VarClear(v); v", "Unassigned")
def clear(holder: Any, key: object) -> None:
    holder[key] = None
