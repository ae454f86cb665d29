"""The directive parser and the number renderers that every `format` dialect shares."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from quintet.builtins.common.numbers import positional, scientific, shortest_digits
from quintet.limits import MAX_FORMAT_WIDTH


class Grammar(NamedTuple):
    """What a dialect adds to `%flags width.precision verb`.

    Each part is a regular expression, and an index has its number as its only group.
    """

    leading_index: str = ""  # straight after the `%`: Tcl's `2$`, Delphi's `1:`
    inner_index: str = ""  # before a `*` or the verb: Go's `[2]`
    size: str = ""  # before the verb: `ll`


class Star(NamedTuple):
    """A width or precision that an argument supplies."""

    argument: str | None


class Directive(NamedTuple):
    """One `%…`. `argument` is its index as written, and `verb` is empty if the template ended first."""

    argument: str | None
    flags: str
    width: int | Star | None
    precision: int | Star | None
    size: str
    verb: str


class Field(NamedTuple):
    """How to lay out one value: a directive with its stars filled in."""

    flags: str = ""
    width: int = 0
    precision: int | None = None


@lru_cache(maxsize=1024)
def parse(template: str, grammar: Grammar) -> tuple[str | Directive, ...]:
    """Split a template into literal text and directives. `%%` is literal text."""
    parts: list[str | Directive] = []
    position = 0
    for match in _pattern(grammar).finditer(template):
        parts.append(template[position : match.start()])
        position = match.end()
        leading, flags, width_index, width, precision_index, precision, index, size, verb = match.groups()
        if match[0] == "%%":
            parts.append("%")
            continue
        width, precision = _amount(width, width_index), _amount(precision, precision_index)
        parts.append(Directive(leading or index, flags, width, precision, size, verb))
    return tuple(part for part in (*parts, template[position:]) if part)


@lru_cache
def _pattern(grammar: Grammar) -> re.Pattern[str]:
    leading, inner = (f"(?:{index or '(?!)()'})?" for index in (grammar.leading_index, grammar.inner_index))
    return re.compile(
        rf"%{leading}([-+ #0]*)(?:{inner}(\*|[0-9]+))?(?:\.{inner}(\*|[0-9]*))?{inner}((?:{grammar.size})?)(.?)",
        re.DOTALL,
    )


def _amount(text: str | None, index: str | None) -> int | Star | None:
    """Anything over the limit comes out as just over it, for the dialect to refuse."""
    if text is None:
        return None
    if text == "*":
        return Star(index)
    return min(int(text.lstrip("0")[:12] or 0), MAX_FORMAT_WIDTH + 1)


def pad(text: str, field: Field) -> str:
    """Fill the width with spaces, or with leading zeros under the `0` flag."""
    if "-" in field.flags:
        return text.ljust(field.width)
    return text.rjust(field.width, "0" if "0" in field.flags else " ")


def pad_with_spaces(text: str, field: Field) -> str:
    return text.ljust(field.width) if "-" in field.flags else text.rjust(field.width)


def pad_number(lead: str, digits: str, field: Field) -> str:
    """Like `pad`, with any zeros between `lead` (a sign and a prefix) and the digits."""
    if "0" in field.flags and "-" not in field.flags:
        return lead + digits.rjust(field.width - len(lead), "0")
    return pad_with_spaces(lead + digits, field)


def sign(negative: bool, field: Field) -> str:
    if negative:
        return "-"
    if "+" in field.flags:
        return "+"
    return " " if " " in field.flags else ""


def integer(value: int, base: str, field: Field, prefix: str = "") -> str:
    """An integer in base `d`, `b`, `o`, `x` or `X`. A precision is the least number of digits."""
    lead, digits = sign(value < 0, field) + prefix, format(abs(value), base)
    if field.precision is None:
        return pad_number(lead, digits, field)
    return pad_with_spaces(lead + digits.rjust(field.precision, "0"), field)


def float_digits(value: float, style: str, precision: int | None, *, alternate: bool = False) -> str:
    """The magnitude of a finite float in style `e`, `f` or `g`. No precision means the shortest exact digits."""
    value = abs(value)
    if precision is not None:
        return format(value, f"{'#' if alternate else ''}.{precision}{style}")
    if style == "g":
        style = "f" if -4 <= shortest_digits(value)[1] < 6 else "e"
    return positional(value) if style == "f" else scientific(value)


def hex_float_digits(value: float, precision: int | None, exponent_digits: int = 1) -> str:
    """The magnitude of a finite float as `1.8p+3`, rounded half to even."""
    fraction, exponent = math.frexp(abs(value))
    mantissa, exponent = int(fraction * (1 << 53)), exponent - 1 if fraction else 0
    if precision is not None and precision < 13:
        unit = 1 << 4 * (13 - precision)
        kept, dropped = divmod(mantissa, unit)
        mantissa = (kept + (2 * dropped + (kept & 1) > unit)) * unit
        if mantissa >> 53:
            mantissa, exponent = mantissa >> 1, exponent + 1
    digits = f"{mantissa:014x}"
    tail = digits[1:].rstrip("0").ljust(precision or 0, "0")
    return f"{digits[0]}{'.' if tail else ''}{tail}p{exponent:+0{exponent_digits + 1}d}"


def is_negative(value: float) -> bool:
    """True for -0.0 as well."""
    return math.copysign(1.0, value) < 0
