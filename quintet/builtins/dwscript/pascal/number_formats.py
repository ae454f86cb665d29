"""SysUtils' ways to lay out numbers: `Format`, `FormatFloat` and `FloatToStrF`."""

import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.pascal import classic, reals
from quintet.builtins.dwscript.pascal.format_settings import current, local
from quintet.builtins.dwscript.types import LONG_INT
from quintet.builtins.dwscript.values import PascalError
from quintet.builtins.registry.host import Host
from quintet.limits import MAX_FORMAT_WIDTH

formats = Members("Formatting in SysUtils", setup="uses SysUtils;")
TOPICS = (formats,)
formats.enumeration("TFloatFormat", "ffGeneral ffExponent ffFixed ffNumber ffCurrency", "A form for `FloatToStrF`.")
_GENERAL, _EXPONENT, _FIXED, _NUMBER, _CURRENCY = range(5)
_FLOAT_VERBS = {"g": _GENERAL, "e": _EXPONENT, "f": _FIXED, "n": _NUMBER, "m": _CURRENCY}
_VERBS = {*"sdux", *_FLOAT_VERBS}
_SPECIFIER = r"%(?:(\*|[0-9]{0,6}):)?(-?)(\*|[0-9]{0,6})(?:\.(\*|[0-9]{0,6}))?(.?)"
_EXACT = reals.EXTENDED_STYLE.digits
_MOST_DECIMALS = 18


def _with_thousands(number: str) -> str:
    whole, point, fraction = number.partition(".")
    return re.sub(r"(?<=[0-9])(?=(?:[0-9]{3})+$)", ",", whole) + point + fraction


def float_in_form(value: float, form: int, precision: int, digits: int) -> str:
    if form == _FIXED and reals.is_plain(value, digits):
        return f"{value:z.{digits}f}"
    if not math.isfinite(value):
        return reals.special_text(value)
    precision = 17 if precision < 0 else min(max(precision, 2), 17)
    figures, point = reals.significant(value, 15 if form == _CURRENCY else _EXACT)
    if form == _GENERAL:
        body = _general(*reals.rounded(figures, point, precision), precision)
    elif form == _EXPONENT:
        body = reals.scientific(figures, point, precision, min(max(digits, 1), 4))
    else:
        body = reals.fixed(figures, point, 2 if digits < 0 else min(digits, _MOST_DECIMALS))
        body = body if form == _FIXED else _with_thousands(body) + "$" * (form == _CURRENCY)
    return "-" + body if value < 0 and body.strip("0.,$") else body


def _general(figures: str, point: int, precision: int) -> str:
    figures = figures.rstrip("0")
    if -5 < point <= precision or not figures:
        return reals.fixed(figures, point, max(len(figures) - point, 0))
    return f"{figures[0]}.{figures[1:]}".removesuffix(".") + f"E{point - 1}"


class _Specifier(NamedTuple):
    """None stands for a number that is left out, and `*` for one that the values give."""

    before: str
    place: int | str | None
    is_left: bool
    width: int | str
    precision: int | str
    verb: str


@lru_cache(maxsize=256)
def _parsed(template: str) -> tuple[list[_Specifier], str]:
    """With the text that follows the last."""

    def amount(given: str) -> int | str:
        return given if given == "*" else int(given or 0)

    specifiers, before, position = [], "", 0
    for match in re.finditer(_SPECIFIER, template):
        index, minus, width, precision, verb = match.groups()
        before, position = before + template[position : match.start()], match.end()
        if verb == "%":
            before += verb
            continue
        place, digits = None if index is None else amount(index), -1 if precision is None else amount(precision)
        specifiers.append(_Specifier(before, place, bool(minus), amount(width), digits, verb.lower()))
        before = ""
    return specifiers, before + template[position:]


def format_values(template: str, values: Sequence[object], settings: object = None) -> str:
    position = 0
    pieces: list[str] = []

    def fault() -> PascalError:
        return PascalError("EConvertError", f'Invalid argument index in format "{template}"')

    def take() -> Any:
        nonlocal position
        if not 0 <= position < len(values):
            raise fault()
        position += 1
        return values[position - 1]

    def take_amount() -> int:
        number = take()
        if type(number) is not int or abs(number) > MAX_FORMAT_WIDTH:
            raise fault()
        return number

    specifiers, ending = _parsed(template)
    for before, index, is_left, width, precision, verb in specifiers:
        if index is not None:
            position = take_amount() if isinstance(index, str) else index
        width = take_amount() if isinstance(width, str) else width
        precision = take_amount() if isinstance(precision, str) else precision
        if verb not in _VERBS:
            raise PascalError("EConvertError", f'Invalid format specifier : "{template}"')
        if (field := _field(verb, precision, take())) is None:
            raise fault()
        if settings and verb in _FLOAT_VERBS:
            field = local(field, settings)
        pieces += before, field.ljust(abs(width)) if is_left or width < 0 else field.rjust(width)
    return "".join(pieces) + ending


def _field(verb: str, precision: int, value: object) -> str | None:
    """None if the value is of the wrong type."""
    if verb == "s":
        return value[: None if precision < 0 else precision] if isinstance(value, str) else None
    if verb in _FLOAT_VERBS:
        digits = 3 if verb in "eg" else precision
        return float_in_form(value, _FLOAT_VERBS[verb], precision, digits) if isinstance(value, float) else None
    if type(value) is not int:
        return None
    if verb == "d" and precision < 0:
        return f"{value}"
    if verb != "d" and value < 0:
        value %= 1 << (32 if value >= LONG_INT.low else 64)
    return "-" * (value < 0) + format(abs(value), "X" if verb == "x" else "d").zfill(precision)


def format_float(layout: str, value: float) -> str:
    decimals = len(layout) - 2
    if decimals > 0 and layout == "0.".ljust(len(layout), "0") and reals.is_plain(value, decimals):
        return f"{value:z.{decimals}f}"
    sections = [*re.findall(r"""((?:"[^"]*"?|'[^']*'?|[^;])*)(?:;|$)""", layout), "", ""]
    chosen = sections[1 if value < 0 else 2 * (value == 0)]
    section, sign = chosen or sections[0], "-" * (value < 0 and not chosen)
    if not (section and math.isfinite(value)):
        return float_in_form(value, _GENERAL, 15, 0)
    parts = re.findall(r""""[^"]*"?|'[^']*'?|[eE][-+]0*|.""", section)
    point = parts.index(".") if "." in parts else len(parts)
    before, after = ("".join(part for part in side if part in ("0", "#")) for side in (parts[:point], parts[point:]))
    figures, place = reals.significant(value, reals.DOUBLE_STYLE.digits)
    figures, power = figures.ljust(_EXACT, "0"), 0  # so that only a true half rounds up
    if any(re.match(r"[eE][-+]", part) for part in parts) and value:
        figures, place = reals.rounded(figures, place, len(before + after))
        power, place = place - len(before), len(before)
    whole, _, fraction = reals.fixed(figures, place, len(after)).partition(".")
    sign *= bool((whole + fraction).strip("0"))
    whole = whole.lstrip("0").zfill(len(before.lstrip("#")))
    fraction = fraction.rstrip("0").ljust(len(after.rstrip("#")), "0")
    return sign + _laid_out(parts, _slots(whole, len(before), "," in parts), fraction, power)


def _slots(whole: str, count: int, has_thousands: bool) -> list[str]:
    """The text for each placeholder before the point, and last for the point itself. The first takes what is left."""
    digits = re.findall(r"[0-9],?", _with_thousands(whole) if has_thousands else whole)
    if not count:
        return ["".join(digits)]
    spare = len(digits) - count + 1
    return ["".join(digits[: max(spare, 0)]), *[""] * -spare, *digits[max(spare, 0) :], ""]


def _laid_out(parts: list[str], slots: list[str], fraction: str, power: int) -> str:
    pieces, fillings = [], iter([*slots[:-1], *fraction])
    for part in parts:
        if part in ("0", "#"):
            pieces.append(next(fillings, ""))
        elif part == ".":
            pieces.append(slots[-1] + "." * bool(fraction))
        elif re.match(r"[eE][-+]", part):
            pieces.append(part[0] + ("-" if power < 0 else part[1].strip("-")) + str(abs(power)).zfill(len(part) - 2))
        elif part != ",":
            pieces.append(part.strip(part[0]) if part[0] in "\"'" else part)
    return "".join(pieces)


@formats(
    "Format(template: String, values: array of const, settings?: TFormatSettings) -> String",
    "Fills in `%s %d %u %x %f %e %g %n %m`, each with an optional index, `-`, width and precision.",
    classic("Format('%f %4x|%-3d|', [2.5, 255, 7])"),
    "2.50   FF|7  |",
    contextual=True,
)
def format_locally(host: Host, template: str, values: Sequence[object], settings: object = None) -> str:
    return format_values(template, values, settings or current(host))


formats(
    "FmtStr(var s: String, template: String, values: array of const)",
    "As `Format`.",
    "var s := ''; FmtStr(s, '%d', [1]); s",
    "'1'",
    contextual=True,
)(lambda host, holder, key, template, values: holder.__setitem__(key, format_locally(host, template, values)))


def _declare(
    heading: str, summary: str, example: str, result: str, function: Callable[..., str], *aliases: str
) -> None:
    """A function that writes one number, with the separators of the given or the current settings."""
    count = heading.count(":")

    def locally(host: Host, *given: Any) -> str:
        return local(function(*given[:count]), given[count] if given[count:] else current(host))

    signature = f"{heading[:-1]}, settings?: TFormatSettings) -> String"
    formats(signature, summary, classic(example), result, aliases=aliases, contextual=True)(locally)


_declare(
    "FloatToStr(value: Float)",
    "A float with up to 15 significant digits.",
    "FloatToStr(0.00001)",
    "0.00001",
    lambda value: float_in_form(value, _GENERAL, 15, 0),
    "CurrToStr",
)
_declare(
    "FloatToStr(value: Single)",
    "A Single with up to 10.",
    "FloatToStr(Single(0.1))",
    "0.1000000015",
    lambda value: float_in_form(value, _GENERAL, 10, 0),
)
_declare(
    "FloatToStrF(value: Float, form: TFloatFormat, precision: Integer, digits: Integer)",
    "A float in one of five forms; `digits` counts decimals, or those of the exponent.",
    "FloatToStrF(1234.567, ffNumber, 8, 1)",
    "1,234.6",
    float_in_form,
)
_declare(
    "CurrToStrF(value: Float, form: TFloatFormat, digits: Integer)",
    "An amount in one of those forms.",
    "CurrToStrF(2.5, ffFixed, 2)",
    "2.50",
    lambda value, form, digits: float_in_form(value, form, 17, digits),
)
_declare(
    "FormatFloat(layout: String, value: Float)",
    "Lays out a number with `0 # , . E+`, quoted text, and sections for positive, negative and zero.",
    "FormatFloat('#,##0.00', -1234.567)",
    "-1,234.57",
    format_float,
    "FormatCurr",
)
