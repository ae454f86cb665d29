"""Conversions between strings and the other plain types."""

import math
from typing import Any

from quintet.builtins.common.numbers import INT_MAX, INT_MIN, in_base, wrap
from quintet.builtins.dwscript.conversions import (
    float_text,
    from_base,
    parse_float,
    parse_integer,
    text_to_boolean,
)
from quintet.builtins.dwscript.text import pad_left
from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError

convert = Topic("Conversions")
TOPICS = (convert,)


def check_base(base: int, direction: str) -> None:
    if not 2 <= base <= 36:
        raise RunError(f"Invalid base for {direction} conversion ({base})")


@convert(
    "IntToStr(value: Integer, base?: Integer) -> String",
    "An integer's digits, in base 2 to 36.",
    "IntToStr(255, 16)",
    "'ff'",
    concept="to_string",
)
def integer_text(value: int, base: int = 10) -> str:
    check_base(base, "integer to string")
    return in_base(value, base)


convert(
    "IntToHex(value: Integer, digits: Integer) -> String",
    "Hexadecimal, with at least so many digits.",
    "IntToHex(255, 4)",
    "'00ff'",
)(lambda value, digits: pad_left(f"{value % (1 << 64):x}", digits, "0"))
convert(
    "IntToBin(value: Integer, digits: Integer) -> String",
    "Binary, with at least so many digits.",
    "IntToBin(5, 4)",
    "'0101'",
)(lambda value, digits: pad_left(f"{value % (1 << 64):b}", digits, "0"))


def _integer(text: str, base: int | None) -> int | None:
    if base is None:
        return parse_integer(text)
    check_base(base, "string to integer")
    value = from_base(text, base)
    return value if value is not None and INT_MIN <= value <= INT_MAX else None


@convert(
    "StrToInt(s: String, base?: Integer) -> Integer",
    "Reads an integer, or raises.",
    "StrToInt('$1F')",
    "31",
    concept="to_int",
)
def text_integer(text: str, base: int | None = None) -> int:
    value = parse_integer(text) if base is None else _integer(text, base)
    if value is None:
        raise RunError(
            f'"{text}" is not a valid ' + (f"64bit integer value in base {base}" if base else "integer value")
        )
    return value


convert(
    "StrToIntDef(s: String, default: Integer) -> Integer",
    "Reads an integer, or gives a default.",
    "StrToIntDef('x', -1)",
    "-1",
)(lambda s, default: default if (value := parse_integer(s)) is None else value)


def _stored(value: object, holder: Any, key: object) -> bool:
    if value is not None:
        holder[key] = value
    return value is not None


convert(
    "TryStrToInt(s: String, var value: Integer) -> Boolean",
    "Reads an integer, and tells whether it could.",
    "var i := 0; TryStrToInt('12', i)",
    "True",
)(lambda s, *place: _stored(parse_integer(s), *place))
convert(
    "TryStrToInt(s: String, base: Integer, var value: Integer) -> Boolean",
    "The same in a given base.",
    "var i := 0; TryStrToInt('12', 2, i)",
    "False",
)(lambda s, base, *place: _stored(_integer(s, base), *place))


@convert("HexToInt(s: String) -> Integer", "Reads hexadecimal digits.", "HexToInt('ff')", "255")
def hex_integer(text: str) -> int:
    value = from_base(text.removeprefix("$"), 16)
    if value is None or value.bit_length() > 64:
        raise RunError(f'"{text}" is not a valid hexadecimal value')
    return wrap(value)


@convert(
    "FloatToStr(value: Float, decimals?: Integer) -> String",
    "A float in 15 digits, or with fixed decimals.",
    "FloatToStr(Pi, 2)",
    "'3.14'",
)
def float_string(value: float, decimals: int = 99) -> str:
    if decimals >= 99 or not math.isfinite(value):
        return float_text(value)
    # Fifteen digits are rounded, halves away from zero, so that 2.675 gives 2.68 as it would on paper.
    mantissa, _, exponent = f"{abs(value):.14e}".partition("e")
    decimals = max(decimals, -400)
    shift = int(exponent) - 14 + decimals
    units = int(mantissa.replace(".", ""))
    units = units * 10**shift if shift >= 0 else (units + 10**-shift // 2) // 10**-shift
    digits = str(units * 10 ** max(-decimals, 0)).rjust(decimals + 1, "0")
    return "-" * (value < 0 < units) + (f"{digits[:-decimals]}.{digits[-decimals:]}" if decimals > 0 else digits)


@convert("StrToFloat(s: String) -> Float", "Reads a float, or raises.", "StrToFloat('2.5')", "2.5", concept="to_float")
def text_float(text: str) -> float:
    value = parse_float(text)
    if value is None:
        raise RunError(f'"{text}" is not a valid floating point value')
    return value


convert(
    "StrToFloatDef(s: String, default: Float) -> Float",
    "Reads a float, or gives a default.",
    "StrToFloatDef('x', 1)",
    "1.0",
)(lambda s, default: default if (value := parse_float(s)) is None else value)
convert(
    "TryStrToFloat(s: String, var value: Float) -> Boolean",
    "Reads a float, and tells whether it could.",
    "var f := 0.0; TryStrToFloat('.5', f)",
    "True",
)(lambda s, *place: _stored(parse_float(s), *place))
convert("BoolToStr(value: Boolean) -> String", "`True` or `False`.", "BoolToStr(1 < 2)", "'True'")(str)
convert(
    "StrToBool(s: String) -> Boolean", "True for true, t, yes, y and numbers other than 0.", "StrToBool('yes')", "True"
)(text_to_boolean)


@convert(
    "ByteSizeToStr(size: Integer) -> String", "A number of bytes in a fitting unit.", "ByteSizeToStr(2048)", "'2.0 kB'"
)
def byte_size(size: int) -> str:
    power = min(max(abs(size).bit_length() - 1, 0) // 10, 4)
    return f"{size / 1024**power:.{min(power, 2)}f} {('B', 'kB', 'MB', 'GB', 'TB')[power]}"
