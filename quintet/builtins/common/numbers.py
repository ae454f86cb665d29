"""64-bit integers and IEEE floats as C, Go and Pascal have them, where Python's differ."""

import math

INT_MIN = -(1 << 63)
INT_MAX = (1 << 63) - 1
_UINT_MAX = (1 << 64) - 1
DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


def wrap(value: int) -> int:
    """Reduce to a signed 64-bit integer, as overflow does."""
    return ((value - INT_MIN) & _UINT_MAX) + INT_MIN


def quotient(left: int, right: int) -> int:
    """Integer division that rounds towards zero."""
    return wrap(left // right if (left < 0) == (right < 0) else -(-left // right))


def remainder(left: int, right: int) -> int:
    """The remainder of `quotient`, which has the sign of `left`."""
    return left % abs(right) if left >= 0 else -(-left % abs(right))


def shift_left(value: int, count: int) -> int:
    """The count is unsigned, so a negative one shifts everything out."""
    return wrap(value << count) if 0 <= count < 64 else 0


def shift_right(value: int, count: int) -> int:
    return value >> (count if 0 <= count < 64 else 63)


def divide(left: float, right: float) -> float:
    """Float division, where a zero divisor gives an infinity or NaN."""
    if right:
        return left / right
    return math.copysign(math.inf, left) * math.copysign(1.0, right) if left and left == left else math.nan


def truncate(value: float) -> int:
    """A float as a 64-bit integer. What does not fit gives the lowest one, as on x86."""
    return int(value) if INT_MIN <= value <= INT_MAX else INT_MIN


def nearest_integer(value: float) -> int:
    """Halves go away from zero, where Python's `round` takes them to the even number."""
    whole = int(value)
    return whole + (value - whole >= 0.5) - (value - whole <= -0.5)


def is_plain_decimal(text: str) -> bool:
    """Whether it is like `12`, `-12` or `-1.5`, which every language reads as Python does."""
    whole, point, fraction = text.removeprefix("-").partition(".")
    return whole.isdigit() and (fraction.isdigit() or not point) and text.isascii()


def is_short_numeral(text: str) -> bool:
    """Whether it is only ASCII digits, and too few to overflow."""
    return len(text) < 19 and text.isdigit() and text.isascii()


def in_base(value: int, base: int) -> str:
    """Digits of any length: halving keeps it fast, and clear of Python's limit on `str(int)`."""
    if value < 0:
        return "-" + in_base(-value, base)
    if base == 10 and value.bit_length() < 2000:
        return str(value)
    if value < base:
        return DIGITS[value]
    half = max(int(value.bit_length() / math.log2(base)) // 2, 1)
    high, low = divmod(value, base**half)
    return in_base(high, base) + in_base(low, base).rjust(half, "0")


def shortest_digits(value: float) -> tuple[str, int]:
    """The fewest digits that identify a finite float, and the power of ten of the first one."""
    mantissa, _, exponent = repr(abs(value)).partition("e")
    whole, _, fraction = mantissa.partition(".")
    digits = (whole + fraction).lstrip("0")
    if not digits:
        return "0", 0
    return digits.rstrip("0"), int(exponent or 0) + len(digits) - len(fraction) - 1


def positional(value: float) -> str:
    """A finite float in its shortest digits, with no exponent and no `.0`."""
    text = repr(value)
    if "e" not in text:
        return text.removesuffix(".0")
    digits, exponent = shortest_digits(value)
    return "-" * (value < 0) + (
        "0." + "0" * (-exponent - 1) + digits if exponent < 0 else digits.ljust(exponent + 1, "0")
    )


def scientific(value: float) -> str:
    """A finite float in its shortest digits, as `1.5e+07`."""
    digits, exponent = shortest_digits(value)
    sign = "-" if math.copysign(1.0, value) < 0 else ""
    return f"{sign}{digits[0]}{'.' if digits[1:] else ''}{digits[1:]}e{exponent:+03d}"


def single(value: float) -> float:
    """The nearest 32-bit float, which may be an infinity."""
    import struct

    try:
        nearest: float = struct.unpack("<f", struct.pack("<f", value))[0]
    except OverflowError:
        return math.copysign(math.inf, value)
    return nearest


def shortest_single(value: float) -> float:
    """Like `single`, with the fewest decimal digits that identify it among 32-bit floats."""
    value = single(value)
    return next((short for digits in range(9) if single(short := float(f"{value:.{digits}e}")) == value), value)
