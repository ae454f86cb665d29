"""The operators of `expr`, for operands of any form. Compiled code calls them where it cannot prove the types."""

import math
import operator
from collections.abc import Callable
from typing import NoReturn

from quintet.builtins.common import ieee, numbers
from quintet.builtins.tcl.runtime.searching import have_same_text, members_of, position_in
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import (
    BOOLEANS,
    NUMBERS,
    Number,
    Value,
    are_texts,
    as_list,
    maybe_number,
    text,
    to_float,
    truth,
)

MAX_BITS = 1 << 22  # of the result of a power or a shift


def domain_error() -> NoReturn:
    message = "domain error: argument not in valid range"
    raise TclError(message, ["ARITH", "DOMAIN", message])


def _bad_operand(what: str, value: Value, symbol: str) -> TclError:
    return TclError(f'can\'t use {what} "{text(value)[:200]}" as operand of "{symbol}"', ["ARITH", "DOMAIN", what])


def operand(value: Value, symbol: str) -> Number:
    number = NUMBERS[value] if value.__class__ is str else maybe_number(value)
    if number is None:
        raise _bad_operand("non-numeric string", value, symbol)
    if number != number:
        if value is number:
            domain_error()
        raise _bad_operand("non-numeric floating-point value", value, symbol)
    return number


def integer_operand(value: Value, symbol: str) -> int:
    if value.__class__ is str and (whole := NUMBERS[value]).__class__ is int:
        return whole
    number = operand(value, symbol)
    if not isinstance(number, int):
        raise _bad_operand("floating-point value", value, symbol)
    return number


def result(value: Value) -> Value:
    """What `expr` gives for its last operand: a number in its canonical form, or else the text."""
    number = NUMBERS[value] if value.__class__ is str else maybe_number(value)
    if number is None:
        return value
    return number if number == number else domain_error()


def negatable(value: Value) -> bool:
    """The truth of the operand of `!`, which has an error of its own."""
    if maybe_number(value) is None and text(value).lower() not in BOOLEANS:
        operand(value, "!")
    return truth(value)


def divide(left: Number, right: Number) -> Number:
    if left.__class__ is int and right.__class__ is int:
        return left // right
    quotient = numbers.divide(to_float(left), to_float(right))
    return quotient if quotient == quotient else domain_error()


def power(base: Number, exponent: Number) -> Number:
    if base.__class__ is int and exponent.__class__ is int and 0 <= exponent < 256 and base.bit_length() < 256:
        whole: int = base**exponent
        return whole
    if base == 0 and exponent < 0:
        message = "exponentiation of zero by negative power"
        raise TclError(message, ["ARITH", "DOMAIN", message])
    if not (isinstance(base, int) and isinstance(exponent, int)):
        value = ieee.power(to_float(base), to_float(exponent))
        return value if value == value else domain_error()
    if abs(base) <= 1:
        return 1 if exponent == 0 or (base and exponent % 2 == 0) else base
    if exponent > MAX_BITS or (exponent > 0 and exponent * math.log2(abs(base)) > MAX_BITS):
        raise TclError("exponent too large")
    return int(base**exponent) if exponent >= 0 else 0


def shift_left(value: int, count: int) -> int:
    if count < 0:
        raise TclError("negative shift argument")
    if value and count > MAX_BITS:
        raise OverflowError
    return value and value << count


def shift_right(value: int, count: int) -> int:
    if count < 0:
        raise TclError("negative shift argument")
    return value >> min(count, value.bit_length())


def _arithmetic(symbol: str, function: Callable[[Value, Value], Number]) -> Callable[[Value, Value], Number]:
    def apply(left: Value, right: Value) -> Number:
        if left.__class__ is int and right.__class__ is int:
            return function(left, right)
        value = function(operand(left, symbol), operand(right, symbol))
        return value if value == value else domain_error()

    return apply


def _integral(symbol: str, function: Callable[[int, int], int]) -> Callable[[Value, Value], int]:
    return lambda left, right: function(integer_operand(left, symbol), integer_operand(right, symbol))


def _comparison(function: Callable[[Value, Value], bool]) -> Callable[[Value, Value], bool]:
    def compare(left: Value, right: Value) -> bool:
        first = NUMBERS[left] if left.__class__ is str else left if left.__class__ is int else maybe_number(left)
        if first is not None:
            second = (
                right if right.__class__ is int else NUMBERS[right] if right.__class__ is str else maybe_number(right)
            )
            if second is not None:
                return function(first, second)
        elif left.__class__ is str and right.__class__ is str:
            return function(left, right)
        elif function is operator.eq or function is operator.ne:
            return have_same_text(left, right) == (function is operator.eq)
        return function(text(left), text(right))

    return compare


def _textual(function: Callable[[str, str], bool]) -> Callable[[Value, Value], bool]:
    return lambda left, right: function(text(left), text(right))


def contains(item: Value, items: Value) -> bool:
    if items.__class__ is str:
        return (item if item.__class__ is str else text(item)) in members_of(items)
    elements = items if items.__class__ is list else as_list(items)
    if item.__class__ is str:
        if item in elements:
            return True
        if are_texts(elements):
            return False
    return position_in(elements, item) >= 0


_ORDERS = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
_NUMERIC: dict[str, Callable[[Value, Value], Number]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": divide, "**": power,
}  # fmt: skip
_INTEGRAL: dict[str, Callable[[int, int], int]] = {
    "%": operator.mod, "&": operator.and_, "|": operator.or_, "^": operator.xor, "<<": shift_left, ">>": shift_right,
}  # fmt: skip

TEXT_ORDERS = {word: symbol for symbol, word in _ORDERS.items()}
TESTS: dict[str, Callable[[Value, Value], bool]] = {
    **{symbol: _comparison(getattr(operator, word)) for symbol, word in _ORDERS.items()},
    **{word: _textual(getattr(operator, word)) for word in TEXT_ORDERS},
    "in": contains,
    "ni": lambda item, items: not contains(item, items),
}
ARITHMETIC: dict[str, Callable[[Value, Value], Number]] = {
    **{symbol: _arithmetic(symbol, function) for symbol, function in _NUMERIC.items()},
    **{symbol: _integral(symbol, function) for symbol, function in _INTEGRAL.items()},
}
UNARY: dict[str, Callable[[Value], Number]] = {
    "-": lambda value: -operand(value, "-"),
    "+": lambda value: operand(value, "+"),
    "~": lambda value: ~integer_operand(value, "~"),
    "!": lambda value: int(not negatable(value)),
}
