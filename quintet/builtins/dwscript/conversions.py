"""Numbers to and from text, and what a Variant becomes where a plain type is needed."""

import math
import re
from typing import Any

from quintet.builtins.common.numbers import DIGITS, INT_MAX, INT_MIN, in_base, is_plain_decimal, truncate, wrap
from quintet.builtins.dwscript.values import Destroyed, Instance, PlainError
from quintet.errors import RunError

_FLOAT = r"\s*[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?i:nan|inf))\s*"
_INTEGER = r"\s*([-+]?)(?:(?:\$|0[xX])0*([0-9a-fA-F]{1,16})|0*([0-9]{1,19}))"


class Nothing:
    """A Variant's `Null`, or its `nil`. An unassigned Variant is None."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __bool__(self) -> bool:
        return False


NULL, NIL_VARIANT = Nothing("Null"), Nothing("nil")


class Boxed:
    """A Variant's content that knows its own conversions, as a JSON value does."""

    def plain(self) -> Any:
        """The number, string, Boolean or Null inside, or else the box itself."""
        raise NotImplementedError


def float_text(value: float) -> str:
    """Fifteen significant digits, as Delphi prints a float."""
    text = f"{value + 0.0:.15G}"
    if "E" not in text:
        return text
    mantissa, _, exponent = text.partition("E")
    return f"{mantissa}E{int(exponent)}"


def character(code: int) -> str:
    if not 0 <= code <= 0x10FFFF:
        raise RunError(f"Invalid codepoint: {code}")
    return chr(code)


def parse_float(text: str) -> float | None:
    return float(text) if is_plain_decimal(text) or re.fullmatch(_FLOAT, text) else None


def parse_integer(text: str) -> int | None:
    if len(text) < 19 and text.isascii() and text.isdigit():
        return int(text)
    match = re.fullmatch(_INTEGER, text)
    if not match:
        return None
    value = wrap(int(match[2], 16)) if match[2] else int(match[3])
    value = -value if match[1] == "-" else value
    return value if INT_MIN <= value <= INT_MAX else None


def from_base(text: str, base: int) -> int | None:
    digits = text[1:] if text[:1] in ("+", "-") else text
    if not digits or not digits.isascii() or digits.lower().strip(DIGITS[:base]):
        return None
    return _digits_value(digits, base) * (-1 if text[0] == "-" else 1)


def _digits_value(digits: str, base: int) -> int:
    if len(digits) < 600:
        return int(digits, base)
    half = len(digits) // 2
    return _digits_value(digits[:-half], base) * int(base**half) + _digits_value(digits[-half:], base)


def rounded(value: float) -> int:
    """To the nearest integer, and from halfway to the even one."""
    return round(value) if -9e18 < value < 9e18 else truncate(value)


def floor(value: float) -> int:
    return math.floor(value) if -9e18 < value < 9e18 else truncate(value)


def text_to_boolean(text: str) -> bool:
    return text.lower() in ("true", "t", "yes", "y") or bool(parse_float(text))


def to_text(value: object) -> str:
    if type(value) is str:
        return value
    match value:
        case None:
            return ""
        case float():
            return float_text(value)
        case bool():
            return str(value)
        case int():
            return in_base(value, 10)
        case Nothing():
            return value.name
        case Boxed():
            return str(value)
        case Instance() | type():
            return str(getattr(value, "title", ""))
        case list():
            return f"[{', '.join(map(to_text, value))}]"
    if isinstance(value, Destroyed):
        return "destroyed object"
    return "function" if callable(value) else "record"


def to_float(value: object) -> float:
    if isinstance(value, Boxed):
        value = value.plain() or 0
    if isinstance(value, str):
        number = parse_float(value.replace(",", "."))
        if number is None:
            raise PlainError(f'"{value}" is not a valid floating point value')
        return number
    if isinstance(value, int | float):
        return float(value)
    if value is None or isinstance(value, Nothing):
        return 0.0
    if isinstance(value, Boxed):
        raise RunError("Not a value")
    raise PlainError("Could not cast variant from object to a number")


def unboxed(value: object) -> Any:
    return value.plain() if isinstance(value, Boxed) else value


def to_number(value: object) -> int | float:
    if isinstance(value, Boxed):
        value = value.plain() or 0
    if isinstance(value, int):
        return int(value)
    if isinstance(value, str) and (whole := parse_integer(value)) is not None:
        return whole
    return to_float(value) if value or isinstance(value, str | float) else 0


def to_integer(value: object) -> int:
    if isinstance(value, str) and parse_integer(value) is None and parse_float(value) is None:
        raise PlainError(f'"{value}" is not a valid integer value')
    number = to_number(value)
    return rounded(number) if isinstance(number, float) else number


def to_boolean(value: object) -> bool:
    if isinstance(value, Boxed):
        return bool(value.plain())
    return text_to_boolean(value) if isinstance(value, str) else bool(value)


def object_variant(instance: object) -> object:
    return NIL_VARIANT if instance is None else instance


def variant_object(value: object) -> object:
    return None if isinstance(value, Nothing) else value
