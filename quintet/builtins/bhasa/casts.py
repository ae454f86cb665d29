"""Conversions between Bhasa's types, for the builtins and for হিসাবে."""

import math
import re
from collections.abc import Callable

from quintet.builtins.bhasa.operators import number_in, truthy
from quintet.builtins.bhasa.values import Enum, Failure, Sized, inspect, type_name
from quintet.builtins.common.numbers import INT_MAX, INT_MIN, is_short_numeral, shortest_single
from quintet.builtins.registry.concepts import Concept
from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError

Cast = Callable[[object], object]
builtin = Topic("Types")

_DIGITS = str.maketrans("০১২৩৪৫৬৭৮৯", "0123456789")


def parse_number(text: str) -> int | float | None:
    """A numeral in Bengali or ASCII digits. One too long to be an integer is read as a double."""
    if is_short_numeral(text.removeprefix("-")):
        return int(text)
    match = re.fullmatch(r"[-+]?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?", text.strip().translate(_DIGITS))
    if not match:
        return None
    return float(match[0]) if match[1] or match[2] or len(match[0]) > 100 else int(match[0])


def _number(value: object, kind: str) -> int | float | Failure:
    if type(value) is int or type(value) is float or isinstance(value, Failure):
        return value
    if isinstance(value, str):
        number = parse_number(value)
        return Failure(f'cannot read "{value[:40]}" as {kind}') if number is None else number
    if isinstance(value, bool):
        return int(value)
    number = value.number if isinstance(value, Enum) else number_in(value)
    return Failure(f"cannot convert {type_name(value)} to {kind}") if number is None else number


def _to_integer(kind: str, low: int, high: int) -> Cast:
    def cast(value: object) -> object:
        if kind == "INTEGER" and value.__class__ is str and is_short_numeral(value):
            return int(value)
        if kind == "INTEGER" and value.__class__ is int and low <= value <= high:
            return value
        number = _number(value, kind)
        if isinstance(number, Failure):
            return number
        if not (math.isfinite(number) and low <= int(number) <= high):
            return Failure(f"{inspect(number)} is out of range for {kind} ({low} to {high})")
        return int(number) if kind == "INTEGER" else Sized(kind, int(number))

    return cast


def _to_double(value: object) -> object:
    number = _number(value, "DOUBLE")
    return number if isinstance(number, Failure) else float(number)


def _to_float(value: object) -> object:
    number = _number(value, "FLOAT")
    return number if isinstance(number, Failure) else Sized("FLOAT", shortest_single(float(number)))


def character(code: int) -> str | Failure:
    if 0 <= code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF:
        return chr(code)
    return Failure(f"{code} is not a Unicode code point")


def _to_char(value: object) -> object:
    code = number_in(value)
    text = character(code) if isinstance(code, int) else value
    if isinstance(text, str) and len(text) == 1:
        return Sized("CHAR", ord(text))
    return text if isinstance(text, Failure) else Failure("a CHAR is made from a code point or from one character")


def _declared(
    name: str,
    result: str,
    spellings: str,
    summary: str,
    example: str,
    shown: str,
    cast: Cast,
    concept: Concept | None = None,
) -> Cast:
    aliases = tuple(spellings.split())
    return builtin(
        f"{name}(value) -> {result}", summary, f"{name}({example})", shown, aliases=aliases, concept=concept
    )(cast)


_declared("টাইপ", "STRING", "taip type", "Names the value's type.", "[১]", '"ARRAY"', type_name, "type_name")
_declared(
    "সংখ্যা",
    "INTEGER/ERROR",
    "sonkhya number parse_int",
    "Converts a numeral or a number to an integer.",
    '"৪২"',
    "42",
    _to_integer("INTEGER", INT_MIN, INT_MAX),
    "to_int",
)
_declared("লেখা_রূপ", "STRING", "lekha_rup as_string", "Converts to a string, as লেখা does.", "সত্য", '"true"', inspect)

_declared("অক্ষর_রূপান্তর", "CHAR/ERROR", "okkhor_rupantor to_char", "Converts as অক্ষর_রূপ does.", '"ক"', "'ক'", _to_char)

CASTS: dict[str, Cast] = {
    "লেখা": _declared(
        "লেখা", "STRING", "lekha string to_string", "Converts to a string.", "১২", '"12"', inspect, "to_string"
    ),
    "পাঠ্য": inspect,
    "বুলিয়ান": _declared(
        "বুলিয়ান",
        "BOOLEAN",
        "buliyan boolean",
        "Tells whether a condition would take the value as true.",
        "০",
        "সত্য",
        truthy,
    ),
    "বাইট": _declared(
        "বাইট",
        "BYTE/ERROR",
        "bait byte",
        "Converts to an integer from 0 to 255.",
        "২০০",
        "200",
        _to_integer("BYTE", 0, 255),
    ),
    "ছোট_সংখ্যা": _declared(
        "ছোট_সংখ্যা",
        "SHORT/ERROR",
        "chhoto_sonkhya short",
        "Converts to a 16-bit integer.",
        "-৭",
        "-7",
        _to_integer("SHORT", -(1 << 15), (1 << 15) - 1),
    ),
    "পূর্ণসংখ্যা": _declared(
        "পূর্ণসংখ্যা",
        "INT/ERROR",
        "purnosonkhya int",
        "Converts to a 32-bit integer.",
        "৯.৯",
        "9",
        _to_integer("INT", -(1 << 31), (1 << 31) - 1),
    ),
    "দীর্ঘ_সংখ্যা": _declared(
        "দীর্ঘ_সংখ্যা",
        "LONG/ERROR",
        "dirgho_sonkhya long",
        "Converts to a 64-bit integer.",
        '"৫০০"',
        "500",
        _to_integer("LONG", INT_MIN, INT_MAX),
    ),
    "দশমিক": _declared(
        "দশমিক", "FLOAT/ERROR", "doshomik float", "Converts to a 32-bit float.", '"২.৫"', "2.5", _to_float, "to_float"
    ),
    "দশমিক_দ্বিগুণ": _declared(
        "দশমিক_দ্বিগুণ", "DOUBLE/ERROR", "doshomik_digun double", "Converts to a 64-bit float.", "৩", "3.0", _to_double
    ),
    "অক্ষর": _declared(
        "অক্ষর_রূপ",
        "CHAR/ERROR",
        "okkhor_rup as_char",
        "Converts a code point or one character to a CHAR.",
        "৬৫",
        "'A'",
        _to_char,
    ),
}


def cast_to(value: object, type_word: str) -> object:
    """`value হিসাবে type`, which unlike the builtins stops the program when it fails."""
    result = CASTS[type_word](value)
    if isinstance(result, Failure):
        raise RunError(result.message)
    return result
