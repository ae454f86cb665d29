"""Tengo's `format`: Go's verbs, and its `%!` diagnostics in place of errors."""

import math
from functools import lru_cache
from typing import Any

from quintet.builtins.common import printf
from quintet.builtins.common.printf import Directive, Field, Grammar, Star, pad
from quintet.builtins.tengo.conversions import notation
from quintet.builtins.tengo.quoting import quote
from quintet.builtins.tengo.values import CHARS, to_utf8, type_name
from quintet.errors import RunError
from quintet.limits import MAX_FORMAT_WIDTH

GRAMMAR = Grammar(inner_index=r"\[([^\]]*)\]")
_WIDEST_PLAIN = 100
_PREFIXES = {"b": "0b", "x": "0x", "X": "0X"}


def format_values(template: str, *arguments: object) -> str:
    if not arguments:
        return template
    if plain := _as_python(template, *map(type, arguments)):
        text = plain.format(*arguments)
        if "inf" not in text and "nan" not in text:  # which Go spells differently
            return text
    supply = _Supply(arguments)
    parts = [part if isinstance(part, str) else supply.render(part) for part in printf.parse(template, GRAMMAR)]
    if supply.next < len(arguments) and not supply.reordered:
        extra = ", ".join(f"{type_name(value)}={notation(value)}" for value in arguments[supply.next :])
        parts.append(f"%!(EXTRA {extra})")
    return "".join(parts)


@lru_cache(maxsize=256)
def _as_python(template: str, *classes: type) -> str | None:
    """The same template for `str.format`, given arguments of these classes."""
    parts = printf.parse(template, GRAMMAR)
    directives = [part for part in parts if not isinstance(part, str)]
    layouts = [*map(python_layout, directives, classes)]
    if len(directives) != len(classes) or None in layouts:
        return None
    fields = (f"{{:{layout}}}" for layout in layouts)
    return "".join(
        part.replace("{", "{{").replace("}", "}}") if isinstance(part, str) else next(fields) for part in parts
    )


def python_layout(directive: Directive, class_: type) -> str | None:
    """The format specification with which Python writes a finite value of that class just as the directive does."""
    argument, flags, width, precision, _, verb = directive
    if argument or isinstance(width, Star) or isinstance(precision, Star) or flags not in ("", "-", "0"):
        return None
    if max(width or 0, precision or 0) > _WIDEST_PLAIN:
        return None
    layout = {"": ">", "-": "<", "0": "0"}[flags] + str(width) if width else ""
    if class_ is float and verb == "f":
        return f"{layout}.{6 if precision is None else precision}f"
    if precision is not None:
        return None
    if class_ is int and verb in ("x", "X"):
        return layout + verb
    if class_ is int and (verb == "d" or (verb == "v" and flags != "0")):
        return layout
    return layout if class_ is str and verb == "s" and flags != "0" else None


class _Supply:
    """Hands the arguments out to the directives."""

    def __init__(self, arguments: tuple[object, ...]) -> None:
        self.arguments = arguments
        self.next = 0
        self.reordered = False
        self.bad_index = False

    def render(self, directive: Directive) -> str:
        self.bad_index = False
        flags, complaints = directive.flags, ""
        width, precision = self.amount(directive.width), self.amount(directive.precision)
        if isinstance(directive.width, Star) and width is None:
            complaints += "%!(BADWIDTH)"
        if isinstance(directive.precision, Star) and (precision is None or precision < 0):
            complaints, precision = complaints + "%!(BADPREC)", None
        if width and width < 0:
            flags, width = flags + "-", -width
        self.select(directive.argument)
        if directive.verb in ("", "%"):
            return complaints + (directive.verb or "%!(NOVERB)")
        if self.bad_index or self.next >= len(self.arguments):
            return f"{complaints}%!{directive.verb}({'BADINDEX' if self.bad_index else 'MISSING'})"
        self.next += 1
        return complaints + render(self.arguments[self.next - 1], directive.verb, Field(flags, width or 0, precision))

    def select(self, index: str | None) -> None:
        if index is not None:
            self.reordered = True
            if index.isascii() and index.isdigit() and len(index) < 9 and 1 <= int(index) <= len(self.arguments):
                self.next = int(index) - 1
            else:
                self.bad_index = True

    def amount(self, amount: int | Star | None) -> int | None:
        if isinstance(amount, Star):
            self.select(amount.argument)
            if self.next >= len(self.arguments):
                return None
            value = self.arguments[self.next]
            self.next += 1
            amount = value if type(value) is int else None
        if amount is not None and abs(amount) > MAX_FORMAT_WIDTH:
            raise RunError(f"format width or precision is too large: the limit is {MAX_FORMAT_WIDTH}")
        return amount


def render(value: Any, verb: str, field: Field) -> str:
    text: str | None
    if verb in "vT":
        text = _text(notation(value) if verb == "v" else type_name(value), "s", field)
    elif type(value) is bool:
        text = pad(notation(value), field) if verb == "t" else None
    elif type(value) is int:
        text = _integer(value, verb, field)
    elif type(value) is float:
        text = _float(value, verb, field)
    else:
        text = _text(value if isinstance(value, str) else notation(value), verb, field)
    return f"%!{verb}({notation(value)}={render(value, 'v', field)})" if text is None else text


def _text(text: str, verb: str, field: Field) -> str | None:
    if verb == "s":
        return pad(text[: field.precision], field)
    if verb == "q":
        text = text[: field.precision]
        if "#" in field.flags and "`" not in text and text.replace("\t", "").isprintable():
            return pad(f"`{text}`", field)
        return pad(quote(text, ascii_only="+" in field.flags), field)
    if verb in "xX":
        data, prefix = to_utf8(text)[: field.precision], "0x" * ("#" in field.flags)
        pieces = data.hex(" ").split() if " " in field.flags or not data else [data.hex()]
        digits = " ".join(prefix + piece for piece in pieces)
        return pad(digits.upper() if verb == "X" else digits, field)
    return None


def _integer(value: int, verb: str, field: Field) -> str | None:
    alternate, is_code_point = "#" in field.flags, 0 <= value <= 0x10FFFF
    if verb == "c":
        return pad(CHARS[value].text if is_code_point else "\ufffd", field)
    if verb == "q" and is_code_point:
        return pad(quote(CHARS[value].text, "'", ascii_only="+" in field.flags), field)
    if verb == "U":
        shown = f" '{chr(value)}'" if alternate and is_code_point and chr(value).isprintable() else ""
        return printf.pad_with_spaces(f"U+{value % (1 << 64):0{max(field.precision or 0, 4)}X}{shown}", field)
    if verb not in "bdoOxX":
        return None
    if field.precision == 0 and value == 0:
        return " " * field.width
    if field.precision is None and "0" in field.flags and "-" not in field.flags:
        # Go's zeros fill the width without counting the prefix.
        field = field._replace(precision=field.width - len(printf.sign(value < 0, field)))
    base, prefix = "o" if verb == "O" else verb, "0o" if verb == "O" else _PREFIXES.get(verb, "") * alternate
    if base == "o" and alternate and value and len(f"{abs(value):o}") >= (field.precision or 0):
        prefix += "0"
    return printf.integer(value, base, field, prefix)


def _float(value: float, verb: str, field: Field) -> str | None:
    if verb not in "beEfFgGxX":
        return None
    if value != value:
        return printf.pad_with_spaces(printf.sign(False, field) + "NaN", field)
    lead = printf.sign(printf.is_negative(value), field)
    if math.isinf(value):
        return printf.pad_with_spaces((lead or "+") + "Inf", field)
    precision = 6 if field.precision is None and verb in "eEfF" else field.precision
    digits = float_digits(value, verb, precision)
    if "#" in field.flags and verb != "b":
        digits = _with_point(digits, verb, 6 if precision is None else precision)
    return printf.pad_number(lead, digits, field)


def float_digits(value: float, verb: str, precision: int | None) -> str:
    """The magnitude of a finite float under one of Go's float verbs."""
    if verb == "b":
        exponent = max(math.frexp(value)[1] - 53, -1074) if value else -1074
        return f"{int(math.ldexp(abs(value), -exponent))}p{exponent:+d}"
    if verb in "xX":
        digits = "0x" + printf.hex_float_digits(value, precision, exponent_digits=2)
    else:
        digits = printf.float_digits(value, verb.lower(), precision)
    return digits.upper() if verb.isupper() else digits


def _with_point(digits: str, verb: str, precision: int) -> str:
    """The `#` flag: always a decimal point, and for `%g` and `%x` trailing zeros up to the precision."""
    mantissa, marker, exponent = digits.partition({"x": "p", "X": "P", "E": "E", "G": "E"}.get(verb, "e"))
    zeros = precision - len(mantissa.replace(".", "")) if verb in "gGx" else 0
    return mantissa + "." * ("." not in mantissa) + "0" * zeros + marker + exponent
