"""The `text` module's functions for writing values as text and reading them back."""

import math
import re

from quintet.builtins.common import printf
from quintet.builtins.common.numbers import DIGITS, in_base, is_short_numeral, shortest_single, single
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.tengo import conversions, quoting
from quintet.builtins.tengo.formatting import float_digits
from quintet.builtins.tengo.text import SETUP, TITLE
from quintet.builtins.tengo.values import ErrorValue
from quintet.errors import RunError
from quintet.limits import MAX_FORMAT_WIDTH, check_size

module = Topic(TITLE, prefix="text.", setup=SETUP)

_BOOLS = dict.fromkeys(("1", "t", "T", "true", "True", "TRUE"), True) | dict.fromkeys(
    ("0", "f", "F", "false", "False", "FALSE"), False
)
_SYNTAX, _RANGE = "invalid syntax", "value out of range"


def _unparsed(function: str, text: str, cause: str) -> ErrorValue:
    return ErrorValue(f"strconv.{function}: parsing {quoting.quote(text)}: {cause}")


def _integer(function: str, text: str, base: int, bits: int) -> int | ErrorValue:
    if base and not 2 <= base <= 36:
        return _unparsed(function, text, f"invalid base {base}")
    if not 0 <= bits <= 64:
        return _unparsed(function, text, f"invalid bit size {bits}")
    match = re.fullmatch(
        f"([-+]?)([{DIGITS[:base]}]+)" if base else r"([-+]?)([0-9]\w*)", text, re.ASCII | re.IGNORECASE
    )
    if not match:
        return _unparsed(function, text, _SYNTAX)
    if base and len(match[2].lstrip("0")) > 64:
        return _unparsed(function, text, _RANGE)
    try:
        value = int(match[1] + match[2], base or (8 if re.match("0[0-9_]", match[2]) else 0))
    except ValueError:
        return _unparsed(function, text, _SYNTAX)
    limit = 1 << (bits or 64) - 1
    return value if -limit <= value < limit else _unparsed(function, text, _RANGE)


@module("atoi(s: string) -> int/error", "Reads a decimal int.", 'text.atoi("-15")', "-15")
def atoi(text: str) -> int | ErrorValue:
    return int(text) if is_short_numeral(text) else _integer("Atoi", text, 10, 64)


@module("itoa(i: int) -> string", "Writes an int in decimal.", "text.itoa(15)", '"15"')
def itoa(value: int) -> str:
    return str(value)


@module("format_bool(b: bool) -> string", "Writes a bool.", "text.format_bool(1 > 2)", '"false"')
def format_bool(value: bool) -> str:
    return conversions.notation(value)


@module(
    "format_float(f: float, verb: string, precision: int, bits: int) -> string",
    "Writes a float as `format` would with the verb; precision -1 gives the fewest digits that read back exactly.",
    'text.format_float(1234.5, "e", 2, 64)',
    '"1.23e+03"',
)
def format_float(value: float, verb: str, precision: int, bits: int) -> str:
    if bits not in (32, 64):
        raise RunError(f"a float has 32 or 64 bits, not {bits}")
    check_size(precision, "the precision", MAX_FORMAT_WIDTH)
    if bits == 32:
        value = shortest_single(value) if precision < 0 and verb[:1] in "eEfgG" else single(value)
    if not math.isfinite(value):
        return conversions.float_text(value)
    if not verb or verb[0] not in "beEfgGxX":
        return "%" + verb[:1]
    return "-" * printf.is_negative(value) + float_digits(value, verb[0], None if precision < 0 else precision)


@module(
    "format_int(i: int, base: int) -> string",
    "Writes an int in a base from 2 to 36.",
    "text.format_int(10, 2)",
    '"1010"',
)
def format_int(value: int, base: int) -> str:
    if not 2 <= base <= 36:
        raise RunError(f"the base must be from 2 to 36, not {base}")
    return in_base(value, base)


@module("parse_bool(s: string) -> bool/error", "Reads 1, t, true, 0, f or false.", 'text.parse_bool("F")', "false")
def parse_bool(text: str) -> bool | ErrorValue:
    return _BOOLS[text] if text in _BOOLS else _unparsed("ParseBool", text, _SYNTAX)


@module(
    "parse_float(s: string, bits: int) -> float/error",
    "Reads a float of 32 or 64 bits.",
    'text.parse_float("2.5e2", 64)',
    "250.0",
)
def parse_float(text: str, bits: int) -> float | ErrorValue:
    try:
        value = conversions.parse_float(text)
    except (ValueError, OverflowError) as error:
        return _unparsed("ParseFloat", text, _SYNTAX if isinstance(error, ValueError) else _RANGE)
    result = single(value) if bits == 32 else value
    return _unparsed("ParseFloat", text, _RANGE) if math.isinf(result) > math.isinf(value) else result


@module(
    "parse_int(s: string, base: int, bits: int) -> int/error",
    "Reads an int that fits in `bits`; base 0 goes by a prefix such as 0x.",
    'text.parse_int("-101", 2, 64)',
    "-5",
)
def parse_int(text: str, base: int, bits: int) -> int | ErrorValue:
    return _integer("ParseInt", text, base, bits)


@module(
    "quote(s: string) -> string",
    "Writes the string as a literal, with quotes and escapes.",
    'println(text.quote("a\\tb"))',
    '"a\\tb"',
)
def quote(text: str) -> str:
    return quoting.quote(text)


@module("unquote(s: string) -> string/error", "Reads a string or char literal.", 'text.unquote(`"\\u00e9"`)', '"é"')
def unquote(text: str) -> str | ErrorValue:
    if re.fullmatch("`[^`]*`", text):
        return text[1:-1].replace("\r", "")
    if re.fullmatch(r"""(["'])(?:(?!\1)[^\\\n]|\\.)*+\1""", text):
        try:
            value = quoting.unescape(text[1:-1], text[0])
        except quoting.BadEscape:
            return ErrorValue(_SYNTAX)
        if text[0] == '"' or len(value) == 1:
            return value
    return ErrorValue(_SYNTAX)
