"""`format`: what Tcl adds to the shared printf."""

import math
from collections.abc import Callable
from functools import lru_cache

from quintet.builtins.common import printf
from quintet.builtins.common.printf import Directive, Field, Star
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import NUMBERS, Value, integer, real, text
from quintet.limits import MAX_FORMAT_WIDTH, check_size

FORMATTING = Commands("Formatting and scanning")
GRAMMAR = printf.Grammar(leading_index=r"([0-9]+)\$", size="ll|[hlLjqzt]")
SIZES = {"": 32, "h": 16, "ll": 0, "L": 0}  # in bits, 0 for unlimited; any other is 64
_PREFIXES = {"d": "0d", "i": "0d", "o": "0o", "x": "0x", "X": "0x", "b": "0b", "u": ""}
_INT32 = 1 << 31
_CHARACTERS = 0x110000
_Renderer = Callable[[Value, Field, Directive], str]


def truncated(value: int, size: str, *, signed: bool) -> int:
    bits = SIZES.get(size, 64)
    if not bits:
        return value
    value &= (1 << bits) - 1
    return value - (1 << bits) if signed and value >> bits - 1 else value


def _integer(value: Value, field: Field, directive: Directive) -> str:
    verb, size = directive.verb, directive.size
    if verb == "p":
        number = truncated(integer(value), "l", signed=False)
        return printf.integer(number, "x", field._replace(flags=field.flags.replace("+", "").replace(" ", "")), "0x")
    number = truncated(integer(value), size, signed=verb in "di")
    if verb == "u" and number < 0:
        raise TclError("unsigned bignum format is invalid", "TCL FORMAT BADUNSIGNED")
    if verb not in "di" and SIZES.get(size, 64):
        field = field._replace(flags=field.flags.replace("+", "").replace(" ", ""))
    if "0" in field.flags and field.precision is None:
        field = field._replace(flags=field.flags.replace("-", ""))  # zeros win over left-justifying
    prefix = _PREFIXES[verb] if "#" in field.flags and number else ""
    return printf.integer(number, "d" if verb in "diu" else verb, field, prefix)


def _float(value: Value, field: Field, directive: Directive) -> str:
    number, verb, alternate = real(value), directive.verb, "#" in field.flags
    lead = printf.sign(printf.is_negative(number), field)
    if math.isinf(number):
        return printf.pad_with_spaces(lead + "Inf", field)
    if verb in "aA":
        digits = printf.hex_float_digits(number, field.precision)
        lead, digits = lead + "0x", digits.replace("p", ".p") if alternate and "." not in digits else digits
    else:
        precision = 6 if field.precision is None else field.precision
        digits = printf.float_digits(number, verb.lower(), precision, alternate=alternate)
    padded = printf.pad_number(lead, digits, field)
    return padded.upper() if verb.isupper() else padded


def _padded(word: str, field: Field) -> str:
    filler = "0" if "0" in field.flags else " "
    return word.ljust(field.width, filler) if "-" in field.flags else word.rjust(field.width, filler)


def _string(value: Value, field: Field, directive: Directive) -> str:
    return _padded(text(value)[: field.precision], field)


def _character(value: Value, field: Field, directive: Directive) -> str:
    code = integer(value)
    return _padded(chr(code) if 0 <= code <= 0x10FFFF else "\ufffd", field)


_RENDERERS: dict[str, _Renderer] = {
    **dict.fromkeys("diuoxXbp", _integer), **dict.fromkeys("feEgGaA", _float), "s": _string, "c": _character,
}  # fmt: skip


@lru_cache(maxsize=1024)
def renderer(directive: Directive) -> Callable[[Value], str] | None:
    """The function for a directive that is sound and takes just the next argument; otherwise None."""
    width, precision, render = directive.width or 0, directive.precision, _RENDERERS.get(directive.verb)
    if not render or directive.argument or isinstance(width, Star) or isinstance(precision, Star):
        return None
    if max(width, precision or 0) > MAX_FORMAT_WIDTH:
        return None
    field, plain, layout = Field(directive.flags, width, precision), plain_numbers(directive), python_layout(directive)
    if directive.verb == "s" and "0" not in directive.flags:
        return lambda value: layout % text(value)
    if directive.verb == "b" and directive.flags in ("", "0") and precision is None and directive.size != "h":
        layout = f"{directive.flags}{width or ''}b"
        return lambda n: format(n, layout) if n.__class__ is int and 0 <= n < _INT32 else render(n, field, directive)
    if plain is None:
        return lambda value: render(value, field, directive)
    takes_floats, low, high = plain

    def render_number(value: Value) -> str:
        number = NUMBERS[value] if value.__class__ is str else value
        if (number.__class__ is int or (takes_floats and number.__class__ is float)) and low <= number < high:
            return layout % number
        return render(value, field, directive)

    return render_number


def plain_numbers(directive: Directive) -> tuple[bool, float, float] | None:
    """The numbers that Python's `%` lays out as Tcl does, if any: whether floats are among them, and their range."""
    _, flags, _, precision, size, verb = directive
    if verb in "feEgG":
        return True, -1e308, 1e308
    if verb == "c" and flags in ("", "-") and precision is None:
        return False, 0, _CHARACTERS
    is_signed = verb == "d" and set(flags) in ({"+"}, {"+", "0"}, {"+", "-"})
    if verb in "dxX" and precision is None and size != "h" and (is_signed or set(flags) in (set(), {"0"}, {"-"})):
        return False, -_INT32 if verb == "d" else 0, _INT32 if verb == "d" else 2 * _INT32
    return None


def python_layout(directive: Directive) -> str:
    places = "" if directive.precision is None else f".{directive.precision}"
    return f"%{directive.flags}{directive.width or ''}{places}{directive.verb}"


@lru_cache(maxsize=1024)
def _sized_renderer(directive: Directive, width: int, precision: int | None) -> Callable[[Value], str]:
    """For a sound directive, once the arguments have given its `*`s their values."""
    flags = directive.flags + "-" * (width < 0)
    render = renderer(directive._replace(argument=None, flags=flags, width=abs(width), precision=precision))
    assert render
    return render


@lru_cache(maxsize=256)
def _simple_parts(template: str) -> tuple[list[str], list[Callable[[Value], str]]] | None:
    """If each directive has a renderer: those, and the texts before, between and after them."""
    between, renderers = [""], []
    for part in printf.parse(template, GRAMMAR):
        if isinstance(part, str):
            between[-1] += part
        elif render := renderer(part):
            renderers.append(render)
            between.append("")
        else:
            return None
    return between, renderers


@FORMATTING.command(
    "format formatString ?arg ...?",
    "Lays values out as C's printf does.",
    "format {%-5s|%05.1f|%#x} ab 3.14159 255",
    "ab   |003.1|0xff",
    gives="str",
    concept="format",
)
def format_(template: Value, *arguments: Value) -> str:
    simple = _simple_parts(text(template))
    if simple and len(simple[1]) <= len(arguments):
        between, renderers = simple
        laid_out = between[0]
        for place, render in enumerate(renderers):
            laid_out += render(arguments[place]) + between[place + 1]
        return laid_out
    pieces: list[str] = []
    position, numbered = 0, None
    for part in printf.parse(text(template), GRAMMAR):
        if isinstance(part, str):
            pieces.append(part)
            continue
        if numbered is not None and numbered != bool(part.argument):
            raise TclError('cannot mix "%" and "%n$" conversion specifiers', "TCL FORMAT MIXEDSPECTYPES")
        numbered = bool(part.argument)
        position = int(part.argument[-18:]) - 1 if part.argument else position
        last = position + isinstance(part.width, Star) + isinstance(part.precision, Star)
        if position < 0 or last >= len(arguments):
            if numbered:
                raise TclError('"%n$" argument index out of range', "TCL FORMAT INDEXRANGE")
            raise TclError("not enough arguments for all format specifiers", "TCL FORMAT FIELDVARMISMATCH")
        width = integer(arguments[position]) if isinstance(part.width, Star) else part.width or 0
        precision = max(integer(arguments[last - 1]), 0) if isinstance(part.precision, Star) else part.precision
        check_size(abs(width), "the field width", MAX_FORMAT_WIDTH)
        check_size(precision or 0, "the precision", MAX_FORMAT_WIDTH)
        if not part.verb:
            raise TclError("format string ended in middle of field specifier", "TCL FORMAT INCOMPLETE")
        if part.verb not in _RENDERERS:
            raise TclError(f'bad field specifier "{part.verb}"', "TCL FORMAT BADTYPE")
        pieces.append(_sized_renderer(part, width, precision)(arguments[last]))
        position = last + 1
    return "".join(pieces)
