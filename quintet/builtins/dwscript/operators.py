"""The operators that Python has no instruction for: those of variants, sets and big integers."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from quintet.builtins.common import ieee, numbers
from quintet.builtins.dwscript.conversions import (
    Nothing,
    from_base,
    parse_float,
    to_integer,
    to_number,
    to_text,
    unboxed,
)
from quintet.builtins.dwscript.types import Type
from quintet.builtins.dwscript.values import DivisionByZero
from quintet.errors import RunError
from quintet.limits import check_size

MAX_SET_SIZE = 1 << 20
MAX_BITS = 1 << 24  # of a big integer that one operation makes


class _Zero:
    """Stands in for a zero divisor, so that `a / (b or ZERO)` gives an infinity where Python would raise."""

    def __rtruediv__(self, dividend: float) -> float:
        return numbers.divide(dividend, 0.0)


ZERO = _Zero()


def shift_right(value: int, count: int) -> int:
    """`shr`, which shifts zeros in."""
    return numbers.wrap((value & 0xFFFF_FFFF_FFFF_FFFF) >> count) if 0 <= count < 64 else 0


def narrowed(value: int, low: int, high: int) -> int:
    """Wrapped around into the limits of a sized integer."""
    return (value - low & high - low) + low


def _checked(function: Callable[[int, int], int]) -> Callable[[int, int], int]:
    def divide(left: int, right: int) -> int:
        if not right:
            raise DivisionByZero("Division by zero")
        return function(left, right)

    return divide


# By the names that checked expressions use, which are Python's. On integers, `/` and `%` round towards zero.
INTEGER_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "&": operator.and_, "|": operator.or_, "^": operator.xor,
    "/": _checked(numbers.quotient), "%": _checked(numbers.remainder),
    "<<": numbers.shift_left, ">>": numbers.shift_right, ">>>": shift_right,
}  # fmt: skip
OTHER_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    **INTEGER_OPERATORS, "/": numbers.divide, "%": ieee.fmod, "//": operator.floordiv, "floor %": operator.mod,
    "/ or raise": numbers.divide,
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "is": operator.is_, "is not": operator.is_not, "in": lambda item, items: item in items,
    "and": lambda left, right: left and right, "or": lambda left, right: left or right,
}  # fmt: skip


def variant_arithmetic(name: str, left: object, right: object) -> object:
    """One of `+ - * %`."""
    if type(left) is int and type(right) is int:
        return numbers.wrap(INTEGER_OPERATORS[name](left, right))
    if type(left) is float and type(right) is float:
        return OTHER_OPERATORS[name](left, right)
    left, right = unboxed(left), unboxed(right)
    if name == "+" and (isinstance(left, str) or isinstance(right, str)):
        left, right = to_text(left), to_text(right)
        check_size(len(left) + len(right), "the string")
        return left + right
    a, b = to_number(left), to_number(right)
    if isinstance(a, int) and isinstance(b, int):
        return numbers.wrap(INTEGER_OPERATORS[name](a, b))
    return OTHER_OPERATORS[name](float(a), float(b))


def variant_logic(name: str, left: object, right: object) -> object:
    """One of `& | ^`, on two Booleans or else on integers."""
    left, right = unboxed(left), unboxed(right)
    if isinstance(left, bool) and isinstance(right, bool):
        return OTHER_OPERATORS[name](left, right)
    return INTEGER_OPERATORS[name](to_integer(left), to_integer(right))


def variant_not(value: object) -> object:
    value = unboxed(value)
    return ~value if type(value) is int else not value


def variant_compare(name: str, left: object, right: object) -> bool:
    if type(left) is type(right) in (int, float, str):
        return bool(OTHER_OPERATORS[name](left, right))
    left, right = unboxed(left), unboxed(right)
    if left is None or right is None:
        other = right if left is None else left
        blank = None if other else other
        if isinstance(other, str | int | float):
            blank = type(other)()
        left, right = (blank, right) if left is None else (left, blank)
    if isinstance(left, Nothing) and isinstance(right, Nothing):
        left = right = 0
    if not (isinstance(left, str | int | float) and isinstance(right, str | int | float)):
        return name in ("==", "!=") and (left is right) == (name == "==")
    if isinstance(left, str) != isinstance(right, str):
        if parse_float(left if isinstance(left, str) else str(right)) is None:
            left, right = to_text(left), to_text(right)
        else:
            left, right = to_number(left), to_number(right)
    return bool(OTHER_OPERATORS[name](left, right))


def strictly_equal(left: object, right: object) -> bool:
    left, right = unboxed(left), unboxed(right)
    return type(left) is type(right) and bool(left == right)


def set_bit(position: int) -> int:
    if not 0 <= position <= MAX_SET_SIZE:
        raise RunError(f"a set cannot hold the element {position}")
    return 1 << position


def set_span(first: int, last: int) -> int:
    return (set_bit(last) << 1) - set_bit(first) if first <= last else 0


def set_has(position: int, bits: int) -> bool:
    return position >= 0 and bits >> position & 1 == 1


def set_elements(bits: int, first: int) -> Iterator[int]:
    return (position for position, digit in enumerate(reversed(f"{bits:b}"), first) if digit == "1")


def is_subset(left: int, right: int) -> bool:
    return left & right == left


def is_superset(left: int, right: int) -> bool:
    return left & right == right


def big_quotient(left: int, right: int) -> int:
    return (left - big_remainder(left, right)) // right


big_remainder = _checked(numbers.remainder)


def big_product(left: int, right: int) -> int:
    check_size(left.bit_length() + right.bit_length(), "the number of bits", MAX_BITS)
    return left * right


def big_shift_left(value: int, count: int) -> int:
    check_size(value.bit_length() + count, "the number of bits", MAX_BITS)
    return value << count if count >= 0 else value >> -count


def big_shift_right(value: int, count: int) -> int:
    return big_shift_left(value, -count)


def big_to_float(value: int) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def float_to_big(value: float) -> int:
    if not math.isfinite(value):
        raise RunError(f"{to_text(value)} is no integer")
    return round(value)


def positive_step(step: int) -> int:
    if step <= 0:
        raise RunError(f"FOR loop STEP should be strictly positive: {step}")
    return step


def every(items: Iterable[object], step: int) -> Iterator[object]:
    return islice(items, 0, None, step)


def variant_to_big(value: object) -> int:
    value = unboxed(value)
    if isinstance(value, str) and (whole := from_base(value.strip(), 10)) is not None:
        return whole
    return float_to_big(value) if isinstance(value, float) else to_integer(value)


def integer_power(base: int, exponent: int) -> int:
    if exponent < 0 and abs(base) != 1:
        return 0
    return numbers.wrap(pow(base, abs(exponent), 1 << 64))


def element_of(number: int, set_type: Type) -> object:
    element = set_type.element
    if element.is_character:
        return chr(number)
    return bool(number) if element.kind == "boolean" else number
