"""Real numbers as Free Pascal writes them: a fixed number of significant digits, which are then rounded half up."""

import math
from typing import NamedTuple

from quintet.builtins.dwscript.types import Type
from quintet.limits import MAX_FORMAT_WIDTH, check_size


class Style(NamedTuple):
    digits: int
    exponent_digits: int


SINGLE_STYLE, DOUBLE_STYLE, EXTENDED_STYLE, CURRENCY_STYLE = Style(10, 2), Style(17, 3), Style(21, 4), Style(19, 2)
REVEALING_DECIMALS = 13  # from here on, an Extended may show that it is no double
_LONGEST = 255


def style_of(type_: Type) -> Style:
    return (
        CURRENCY_STYLE
        if "currency" in type_.flags
        else {4: SINGLE_STYLE, 10: EXTENDED_STYLE}.get(type_.width, DOUBLE_STYLE)
    )


def real_text(value: float, style: Style, width: int | None, decimals: int | None) -> str:
    """`value:width:decimals`"""
    if (
        style is not SINGLE_STYLE
        and decimals is not None
        and 0 <= (width or 0) < _LONGEST
        and is_plain(value, decimals)
    ):
        return f"{value:.{decimals}f}".rjust(width or 0)
    check_size(max(width or 0, decimals or 0), "the width", MAX_FORMAT_WIDTH)
    full_width = style.digits + 4 + style.exponent_digits
    if not math.isfinite(value):
        return special_text(value).rjust(full_width if width is None else width)
    sign = "-" if math.copysign(1, value) < 0 else ""
    digits, point = _digits_in_style(value, style, decimals)
    if decimals is not None and decimals >= 0 and point + decimals < _LONGEST - 1:
        return (sign + fixed(digits, point, decimals)).rjust(width or 0)
    count = style.digits if width is None else min(max(width - 4 - style.exponent_digits, 2), style.digits)
    return ((sign or " ") + scientific(digits, point, count, style.exponent_digits)).rjust(width or 0)


def is_plain(value: float, decimals: int) -> bool:
    """Whether Python rounds it to the same digits: there are few of them, and it is nowhere near a half."""
    if type(value) is not float or not 0 <= decimals < 10:
        return False
    scaled = abs(value) * 10.0**decimals
    return scaled < 1e11 and not 0.49 < scaled % 1.0 < 0.51


def special_text(value: float) -> str:
    return {math.inf: "+Inf", -math.inf: "-Inf"}.get(value, "Nan")


def significant(value: float, count: int) -> tuple[str, int]:
    """A magnitude's first digits without trailing zeros, and how many of them come before the point."""
    if type(value) is not float:
        from quintet.builtins.dwscript.pascal.wide_floats import as_decimal

        shown = as_decimal(value, count)
        return "".join(map(str, shown.as_tuple().digits)).rstrip("0"), shown.adjusted() + 1
    mantissa, _, exponent = f"{abs(value):.{count - 1}e}".partition("e")
    return mantissa.replace(".", "").rstrip("0"), int(exponent) + 1


def _digits_in_style(value: float, style: Style, decimals: int | None) -> tuple[str, int]:
    """A Currency, or an Extended that is kept in a double, stands for the shortest decimal that gives that double."""
    is_short = decimals is not None and decimals < REVEALING_DECIMALS and abs(value) < 1 << 53
    if type(value) is float and (style is CURRENCY_STYLE or (style is EXTENDED_STYLE and is_short)):
        for count in (15, 16):
            digits, point = significant(value, count)
            if float(f"0.{digits}e{point}") == abs(value):
                return digits, point
    return significant(value, style.digits)


def rounded(digits: str, point: int, count: int) -> tuple[str, int]:
    """To `count` digits. A tail of 4999…98x or so counts as a half that binary could not quite hold."""
    if count >= len(digits):
        return digits, point
    if count < 0:
        return "", point
    kept, tail = digits[:count], digits[count:]
    is_nearly_half = tail[0] == "4" and len(tail) > 3 and tail[-2] >= "8" and not tail[1:-2].strip("9")
    if tail[0] < "5" and not is_nearly_half:
        return kept, point
    raised = str(int(kept or "0") + 1)
    return raised, point + (len(raised) > len(kept))


def fixed(digits: str, point: int, decimals: int) -> str:
    digits, point = rounded(digits, point, point + decimals)
    whole = digits[: max(point, 0)].ljust(point, "0") or "0"
    fraction = ("0" * -point + digits[max(point, 0) :])[:decimals].ljust(decimals, "0")
    return f"{whole}.{fraction}" if decimals else whole


def scientific(digits: str, point: int, count: int, exponent_digits: int) -> str:
    digits, point = rounded(digits, point, count)
    digits = digits[:count].ljust(count, "0")
    return f"{digits[0]}.{digits[1:]}".removesuffix(".") + f"E{point - 1:+0{exponent_digits + 1}d}"


def is_doubtful(value: float, to_nearest: bool, is_inexact: bool) -> bool:
    """Whether an Extended might give another integer. Unless `is_inexact`, a whole value is taken to be right."""
    size = abs(value)
    if not size < 1e13:
        return math.isfinite(value)
    gap = abs(value - round(value))
    return not to_nearest and gap < 1e-13 * size and (is_inexact or gap > 0)
