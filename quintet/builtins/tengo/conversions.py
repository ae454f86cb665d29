"""Turning one kind of Tengo value into another. Each `to_…` gives None where Tengo has no such conversion."""

import math
import re
from collections.abc import Callable
from typing import Any

from quintet.builtins.common.numbers import INT_MAX, INT_MIN, is_short_numeral, positional, truncate
from quintet.builtins.registry.arguments import checks_of
from quintet.builtins.tengo.quoting import quote
from quintet.builtins.tengo.values import CHARS, Char, ErrorValue, Time, from_utf8, to_utf8

_FLOAT = (
    r"(?i)[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?"
    r"|(0x)(?:[0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)p[-+]?[0-9]+|(inf|infinity))|nan"
)


def float_text(value: float) -> str:
    if math.isfinite(value):
        return positional(value)
    if value != value:
        return "NaN"
    return "+Inf" if value > 0 else "-Inf"


def notation(value: Any, enclosing: tuple[int, ...] = ()) -> str:
    """A value as it reads inside an array: like `to_string`, but with strings quoted."""
    if isinstance(value, str):
        return quote(value)
    if type(value) in _SCALARS:
        return _SCALARS[type(value)](value)
    if isinstance(value, list):
        if id(value) in enclosing:
            return "[...]"
        inner = (*enclosing, id(value))
        return f"[{', '.join([notation(item, inner) for item in value])}]"
    if isinstance(value, dict):
        if id(value) in enclosing:
            return "{...}"
        inner = (*enclosing, id(value))
        return f"{{{', '.join([f'{key}: {notation(item, inner)}' for key, item in value.items()])}}}"
    if isinstance(value, ErrorValue):
        return "error: " + notation(value.value, enclosing)
    checked = checks_of(value)
    if not checked:
        return "<compiled-function>"
    return "<user-function>" if checked.builtin.topic.prefix else "<builtin-function>"


def _time_text(value: Time) -> str:
    from quintet.builtins.tengo.time_layouts import DEFAULT_LAYOUT, format_time

    return format_time(value, DEFAULT_LAYOUT)


_SCALARS: dict[type, Callable[[Any], str]] = {
    int: str,
    float: float_text,
    bool: lambda value: "true" if value else "false",
    type(None): lambda value: "<undefined>",
    Char: lambda value: value.text,
    bytearray: from_utf8,
    Time: _time_text,
}


def to_string(value: object) -> str | None:
    if isinstance(value, str) or value is None:
        return value
    return str(value) if type(value) is int else notation(value)


def to_int(value: object) -> int | None:
    if value.__class__ is str and is_short_numeral(value):
        return int(value)
    match value:
        case int():
            return int(value)
        case float():
            return truncate(value)
        case Char():
            return value.code
        case str() if match := re.fullmatch(r"([-+]?)0*([0-9]{1,19})", value):
            number = int(match[1] + match[2])
            return number if INT_MIN <= number <= INT_MAX else None
    return None


def to_float(value: object) -> float | None:
    if isinstance(value, str):
        try:
            return parse_float(value)
        except (ValueError, OverflowError):
            return None
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else None


def parse_float(text: str) -> float:
    """Raises ValueError for bad syntax and OverflowError for a number that is too large."""
    match = re.fullmatch(_FLOAT, text, re.ASCII)
    if not match:
        raise ValueError(text)
    number = float.fromhex(text) if match[1] else float(text)
    if math.isinf(number) and not match[2]:
        raise OverflowError(text)
    return number


def to_char(value: object) -> Char | None:
    if type(value) is int:
        return CHARS[value]
    return value if isinstance(value, Char) else None


def to_bytes(value: object) -> bytearray | None:
    if isinstance(value, str):
        return bytearray(to_utf8(value))
    return value if isinstance(value, bytearray) else None


def to_time(value: object) -> Time | None:
    if type(value) is int:
        return Time(value * 10**9)
    return value if isinstance(value, Time) else None


def truthy(value: object) -> bool:
    """Tengo differs from Python only for floats, where NaN is false and zero is true."""
    return value == value if type(value) is float else bool(value)
