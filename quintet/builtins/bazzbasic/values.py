"""BazzBasic's two kinds of value, and the operations that work on either.

A number is a `float`, or an `int` where the compiler has proved that a double would hold the same value. A string is
a `str` of UTF-16 code units, so a character beyond U+FFFF is two surrogates until it leaves the program.
"""

import math
import re

from quintet.builtins.common.letters import upper
from quintet.builtins.common.numbers import INT_MAX, is_plain_decimal, positional, scientific
from quintet.limits import check_size

Value = float | str

NAME = r"[^\W\d]\w*+[$#]"
_NUMBER = r"\s*+([-+(]?)\s*+((?:[0-9][0-9,]*+\.?|\.(?=[0-9]))[0-9]*+(?:[eE][-+]?[0-9]++)?)\s*+([-+)]?)\s*+"
_SIGNS = {"|": 1.0, "+|": 1.0, "|+": 1.0, "-|": -1.0, "|-": -1.0, "(|)": -1.0}
_WORDS = {"nan": math.nan, "infinity": math.inf, "+infinity": math.inf, "-infinity": -math.inf}


class _UpperCase(dict[str, str]):
    def __missing__(self, character: str) -> str:
        return self.setdefault(character, upper(character))


UPPER_CASE = _UpperCase()  # for single characters, of which there are few


def number_text(number: float) -> str:
    if number > 0.0 and number < 1e15 and (whole := number.__trunc__()) == number:
        return f"{whole}"
    if 1e-4 <= abs(number) < 1e16 or number == 0:
        return repr(number).removesuffix(".0")
    if not math.isfinite(number):
        if math.isnan(number):
            return "NaN"
        return "Infinity" if number > 0 else "-Infinity"
    return positional(number) if 1 < abs(number) < 1e17 else scientific(number).upper()


def to_text(value: Value) -> str:
    return value if isinstance(value, str) else number_text(value)


def parse_number(text: str) -> float | None:
    """The number that the whole of `text` spells, with .NET's tolerance for commas and placed signs."""
    if is_plain_decimal(text):
        return float(text)
    match = re.fullmatch(_NUMBER, text)
    if not match:
        return _WORDS.get(text.strip().lower())
    sign = _SIGNS.get(f"{match[1]}|{match[3]}")
    return sign * float(match[2].replace(",", "")) if sign else None


def to_number(value: Value) -> float:
    if not isinstance(value, str):
        return float(value)
    if value.isdigit() and value.isascii():
        return float(value)
    number = parse_number(value)
    return 0.0 if number is None else number


def to_integer(value: Value) -> int:
    """A count or a position: cut towards zero, and finite."""
    number = to_number(value)
    if -INT_MAX < number < INT_MAX:
        return int(number)
    if math.isnan(number):
        return 0
    return INT_MAX if number > 0 else -INT_MAX


def without_int(value: Value) -> Value:
    return float(value) if isinstance(value, int) else value


def add(left: Value, right: Value) -> Value:
    if isinstance(left, str) or isinstance(right, str):
        return bounded(to_text(left) + to_text(right))
    return float(left) + right


def bounded(text: str) -> str:
    check_size(len(text), "the string")
    return text


def divide(left: float, right: float) -> float:
    return left / right if right else 0.0


def order(left: Value, right: Value) -> float:
    """Below, at or above zero as `left` is to `right`; NaN where they have no order."""
    if isinstance(left, str) and isinstance(right, str):
        are_ascii = left.isascii() and right.isascii()
        left, right = (left.upper(), right.upper()) if are_ascii else (upper(left), upper(right))
        return (left > right) - (left < right)
    first = parse_number(left) if isinstance(left, str) else left
    second = parse_number(right) if isinstance(right, str) else right
    if first is None or second is None:
        return order(to_text(left), to_text(right))
    return 0.0 if first == second else first - second


def to_units(text: str) -> str:
    """Text from outside as a BazzBasic string."""
    return text if text.isascii() else re.sub(r"[^\x00-\uffff]", _surrogates, text)


def from_units(text: str) -> str:
    """A BazzBasic string as text for the outside. Half of a pair becomes U+FFFD."""
    return text if text.isascii() else text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")


def to_utf8(text: str) -> bytes:
    return from_units(text).encode()


def from_utf8(data: bytes) -> str:
    return to_units(data.decode("utf-8", "replace"))


def _surrogates(match: re.Match[str]) -> str:
    high, low = divmod(ord(match[0]) - 0x10000, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)
