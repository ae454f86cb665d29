"""Arithmetic with the 64-bit mantissa of Free Pascal's Extended.

It is some fifty times slower than Python's, so only a program that prints enough digits to tell gets it.
"""

import math
import operator
import sys
from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from fractions import Fraction

from quintet.builtins.common import ieee, numbers
from quintet.builtins.common.numbers import INT_MAX, wrap

_BITS = 64
_MAX_EXPONENT = 16384
_WORKING = Context(prec=40)
_PI = Decimal("3.14159265358979323846264338327950288419716939937510582")
_PROCESSOR_PI = _WORKING.divide(round(Fraction(_PI) * (1 << 64)), 1 << 64)  # 66 bits, by which it reduces an angle
_LN_2 = _WORKING.ln(2)


class Wide(float):
    """The nearest double, which also knows its exact value: `mantissa * 2 ** exponent`."""

    __slots__ = ("exponent", "mantissa")
    mantissa: int
    exponent: int


def _parts(value: float) -> tuple[int, int]:
    """Raises OverflowError or ValueError for an infinity or a NaN."""
    if type(value) is Wide:
        return value.mantissa, value.exponent
    top, bottom = value.as_integer_ratio()
    return top, 1 - bottom.bit_length()


def _nearest(mantissa: int, exponent: int) -> float:
    if (extra := mantissa.bit_length() - _BITS) > 0:
        is_odd = mantissa >> extra & 1
        mantissa, exponent = mantissa + (1 << extra - 1) - 1 + is_odd >> extra, exponent + extra
    if not mantissa or exponent < -_MAX_EXPONENT - 2 * _BITS:
        return 0.0
    size = mantissa.bit_length() + exponent
    if size > _MAX_EXPONENT:
        return math.copysign(math.inf, mantissa)
    result = Wide(math.ldexp(mantissa, exponent) if size < 1024 else math.copysign(sys.float_info.max, mantissa))
    result.mantissa, result.exponent = mantissa, exponent
    return result


def _or_plain(plain: Callable[..., float]) -> Callable[[Callable[..., float]], Callable[..., float]]:
    """Infinities, NaNs and faults are left to the same operation on doubles."""

    def decorate(exact: Callable[..., float]) -> Callable[..., float]:
        def operation(*operands: float) -> float:
            try:
                return exact(*operands)
            except (ArithmeticError, ValueError):
                return plain(*operands)

        return operation

    return decorate


def _ratio(top: int, bottom: int, exponent: int = 0) -> float:
    shift = max(_BITS + 2 + bottom.bit_length() - top.bit_length(), 0)
    quotient, rest = divmod(top << shift, bottom)
    return _nearest(quotient << 1 | bool(rest), exponent - shift - 1)


def from_decimal(number: Decimal) -> float:
    return _ratio(*number.as_integer_ratio()) if abs(number.adjusted()) < 5000 else float(number)


def as_decimal(value: float, digits: int = _WORKING.prec) -> Decimal:
    mantissa, exponent = _parts(value)
    return Context(prec=digits).divide(mantissa << max(exponent, 0), 1 << max(-exponent, 0))


def from_integer(number: int) -> float:
    return _nearest(number, 0)


@_or_plain(operator.add)
def add(left: float, right: float) -> float:
    (a, a_exponent), (b, b_exponent) = _parts(left), _parts(right)
    if a_exponent < b_exponent:
        return _nearest(a + (b << b_exponent - a_exponent), a_exponent)
    return _nearest((a << a_exponent - b_exponent) + b, b_exponent)


def negate(value: float) -> float:
    return _nearest(-value.mantissa, value.exponent) if type(value) is Wide else -value


def subtract(left: float, right: float) -> float:
    return add(left, negate(right))


@_or_plain(operator.mul)
def multiply(left: float, right: float) -> float:
    (a, a_exponent), (b, b_exponent) = _parts(left), _parts(right)
    return _nearest(a * b, a_exponent + b_exponent)


def _quotient(left: float, right: float) -> float:
    (a, a_exponent), (b, b_exponent) = _parts(left), _parts(right)
    return _ratio(a, b, a_exponent - b_exponent)


divide = _or_plain(numbers.divide)(_quotient)
OPERATIONS = {"+": add, "-": subtract, "*": multiply, "/": divide, "/ or raise": _or_plain(operator.truediv)(_quotient)}


def order(left: float, right: float) -> float:
    """A number that compares with 0 as `left` does with `right`."""
    if left != right:
        return left - right
    difference = subtract(left, right) if math.isfinite(left) else 0.0
    return difference.mantissa if type(difference) is Wide else 0


def _by_decimals(function: Callable[..., Decimal], plain: Callable[..., float]) -> Callable[..., float]:
    def exact(*operands: float) -> float:
        with localcontext(_WORKING):
            return from_decimal(function(*map(as_decimal, operands)))

    return _or_plain(plain)(exact)


def _logarithm(x: Decimal) -> Decimal:
    """The processor multiplies the logarithm to base 2 by its own rounded constant."""
    return x.ln() / _LN_2 * as_decimal(from_decimal(_LN_2))


def _sine(angle: Decimal, quarter_turns: int = 0) -> Decimal:
    turns = (2 * angle / _PROCESSOR_PI).to_integral_value()
    angle += (int(turns + quarter_turns) % 4 * _PI - turns * _PROCESSOR_PI) / 2
    angle = angle.remainder_near(2 * _PI)
    total = term = angle
    for n in range(2, 50, 2):
        term *= -angle * angle / (n * (n + 1))
        total += term
    return total


def _arctangent(x: Decimal) -> Decimal:
    for _ in range(3):
        x /= 1 + (1 + x * x).sqrt()  # halves the angle, so that the series converges quickly
    return 8 * sum((x * (-x * x) ** n / (2 * n + 1) for n in range(1, 24)), x)


def _whole(rounding: Callable[[Fraction], int], plain: Callable[[float], float]) -> Callable[..., float]:
    def exact(value: float) -> int:
        mantissa, exponent = _parts(value)
        return wrap(rounding(mantissa * Fraction(2) ** exponent))

    return _or_plain(plain)(exact)


def _integer_part(value: float) -> float:
    return value if not abs(value) < INT_MAX else from_integer(int(_truncate(value)))


def _integer_power(base: float, exponent: float) -> float:
    count, result = abs(int(exponent)), 1.0
    base = divide(1, base) if exponent < 0 else base
    while count:
        result = multiply(result, base) if count & 1 else result
        count >>= 1
        base = multiply(base, base) if count else base
    return result


def _power(base: float, exponent: float) -> float:
    if abs(exponent) <= 1 << 31 and exponent == int(exponent):
        return _integer_power(base, exponent)
    return _exp(multiply(exponent, _ln(base))) if base > 0 else ieee.power(base, exponent)


PI = from_decimal(_PI)
_exp, _ln = _by_decimals(Decimal.exp, ieee.exp), _by_decimals(_logarithm, ieee.log)
_sin, _cos = _by_decimals(_sine, ieee.sin), _by_decimals(lambda x: _sine(x, 1), ieee.cos)
_TO_BASE_10 = from_decimal(_WORKING.divide(1, _WORKING.ln(10)))
_truncate = _whole(math.trunc, numbers.truncate)
# By the names of the builtins that they stand in for.
FUNCTIONS: dict[str, Callable[..., float]] = {
    "Abs": lambda x: negate(x) if order(x, 0) < 0 else x,
    "Sqr": lambda x: multiply(x, x),
    "Sqrt": _by_decimals(Decimal.sqrt, ieee.sqrt),
    "Exp": _exp,
    "Ln": _ln,
    "Log10": lambda x: multiply(_ln(x), _TO_BASE_10),
    "Log2": _by_decimals(lambda x: x.ln() / _LN_2, ieee.log2),
    "LogN": lambda base, x: divide(_ln(x), _ln(base)),
    "Sin": _sin,
    "Cos": _cos,
    "Tan": _by_decimals(lambda x: _sine(x) / _sine(x, 1), ieee.tan),
    "ArcTan": _by_decimals(_arctangent, math.atan),
    "ArcSin": _by_decimals(lambda x: 2 * _arctangent(x / (1 + (1 - x * x).sqrt())), ieee.asin),
    "ArcCos": _by_decimals(lambda x: 2 * _arctangent(((1 - x) / (1 + x)).sqrt()), ieee.acos),
    "DegToRad": lambda x: multiply(x, divide(PI, 180)),
    "RadToDeg": lambda x: multiply(x, divide(180, PI)),
    "Power": _power,
    "IntPower": _integer_power,
    "Int": _integer_part,
    "Frac": lambda x: subtract(x, _integer_part(x)),
    "Trunc": _truncate,
    "Floor": _whole(math.floor, numbers.truncate),
    "Ceil": _whole(math.ceil, numbers.truncate),
    "Round": _whole(round, numbers.truncate),
}
