"""`Format`: Go's verbs, and Delphi's indices, stars and money and thousands forms."""

import math
from collections.abc import Sequence

from quintet.builtins.common import printf
from quintet.builtins.common.printf import Directive, Field, Grammar, Star
from quintet.builtins.dwscript.conversions import float_text, to_text, unboxed
from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError
from quintet.limits import MAX_FORMAT_WIDTH

GRAMMAR = Grammar(leading_index=r"([0-9]{1,9}):")
formatting = Topic("Strings")
TOPICS = (formatting,)
_TYPE_NAMES = {int: "Integer", float: "Float", str: "String", bool: "Boolean"}


@formatting(
    "Format(template: String, values: array of const) -> String",
    "Fills in `%s %d %u %x %X %o %f %e %g %n %m %v`, each with an optional index, flags, width and precision.",
    "Format('%s: %6.2f', ['pi', Pi])",
    "'pi:   3.14'",
    concept="format",
)
def format_values(template: str, values: Sequence[object]) -> str:
    parts = printf.parse(template, GRAMMAR)
    directives = [part for part in parts if isinstance(part, Directive)]
    if not any(directive.argument for directive in directives):
        needed = sum(1 + isinstance(d.width, Star) + isinstance(d.precision, Star) for d in directives)
        if needed != len(values):
            raise RunError(f"Format expects {needed} argument{'s' * (needed != 1)}, got {len(values)}")
    position = 0

    def take() -> object:
        nonlocal position
        if position >= len(values):
            raise RunError(f"Format has no argument with index {position}")
        position += 1
        value = values[position - 1]
        return unboxed(value)

    def amount(given: int | Star | None) -> int | None:
        value = take() if isinstance(given, Star) else given
        if value is not None and type(value) is not int:
            raise RunError("Format needs an Integer for a width or precision of *")
        return value

    pieces = []
    for part in parts:
        if isinstance(part, Directive):
            position = int(part.argument or position)
            width, precision = amount(part.width) or 0, amount(part.precision)
            field = Field(part.flags + "-" * (width < 0), abs(width), None if (precision or 0) < 0 else precision)
            part = render(part.verb, field, take())
        pieces.append(part)
    return "".join(pieces)


def render(verb: str, field: Field, value: object) -> str:
    if max(field.width, field.precision or 0) > MAX_FORMAT_WIDTH:
        raise RunError(f"the width or precision is too large: the limit is {MAX_FORMAT_WIDTH}")
    letter = verb.lower()
    if letter in ("s", "v"):
        return printf.pad_with_spaces(to_text(value)[: field.precision], field)
    if letter in ("d", "u", "x", "o"):
        if type(value) is int:
            base = {"x": verb, "o": "o"}.get(letter, "d")
            return printf.integer(value % (1 << 64) if letter == "u" else value, base, field)
    elif letter in ("f", "e", "g", "n", "m"):
        if isinstance(value, int | float) and not isinstance(value, bool):
            return _float(letter, field, float(value))
    else:
        raise RunError(f"Format has no specifier %{verb}" if verb else "the format ends in the middle of a specifier")
    raise RunError(f"Cannot use %{verb} with {_TYPE_NAMES.get(type(value), 'this')} value")


def _float(verb: str, field: Field, value: float) -> str:
    if not math.isfinite(value):
        return printf.pad_with_spaces(float_text(value), field)
    precision = field.precision
    if verb == "f":
        digits = printf.float_digits(value, "f", 6 if precision is None else precision)
    elif verb == "g":
        digits = float_text(float(printf.float_digits(value, "g", precision or 15)))
    elif verb == "e":
        mantissa, _, exponent = printf.float_digits(value, "e", max(precision or 15, 2) - 1).partition("e")
        digits = f"{mantissa}E{int(exponent):+04d}"
    else:
        digits = "$" * (verb == "m") + format(abs(value), f",.{2 if precision is None else precision}f")
    return printf.pad_number(printf.sign(value < 0 and bool(digits.strip("$0.")), field), digits, field)


def render_variant(verb: str, field: Field, value: object) -> str:
    return render(verb, field, unboxed(value))
