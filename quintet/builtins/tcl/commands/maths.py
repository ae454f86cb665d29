"""The functions of `expr`, and its operators as commands."""

import math
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import pairwise, starmap

from quintet.builtins.common import ieee
from quintet.builtins.common.numbers import nearest_integer, wrap
from quintet.builtins.registry.concepts import Concept
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.operators import ARITHMETIC, TESTS, UNARY, domain_error
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import (
    Number,
    Value,
    are_integers,
    expected,
    integer,
    maybe_number,
    number,
    real,
    to_float,
    truth,
)

FUNCTIONS = Commands("Functions of expr", prefix="tcl::mathfunc::")
OPERATORS = Commands("Operators as commands", prefix="tcl::mathop::")
function = FUNCTIONS.command
_MODULUS = (1 << 31) - 1


def _real_function(
    call: str, compute: Callable[..., float], summary: str, result: str, concept: Concept | None = None
) -> None:
    def unary(x: Value) -> float:
        value = compute(x if x.__class__ is float else real(x))
        return value if value == value else domain_error()

    def binary(x: Value, y: Value) -> float:
        value = compute(real(x), real(y))
        return value if value == value else domain_error()

    name = call.partition("(")[0]
    usage, implementation = (f"{name} x y", binary) if "," in call else (f"{name} x", unary)
    function(usage, summary, f"expr {{{call}}}", result, gives="float", concept=concept)(implementation)


_real_function("acos(1)", ieee.acos, "The arc cosine, in radians.", "0.0")
_real_function("asin(0)", ieee.asin, "The arc sine, in radians.", "0.0")
_real_function("atan(0)", math.atan, "The arc tangent, in radians.", "0.0")
_real_function("atan2(0, 1)", math.atan2, "The arc tangent of x/y, in the right quadrant.", "0.0")
_real_function("ceil(1.2)", ieee.ceil, "The nearest whole number upwards, as a float.", "2.0", "ceil")
_real_function("cos(0)", ieee.cos, "The cosine of an angle in radians.", "1.0", "cos")
_real_function("cosh(0)", ieee.cosh, "The hyperbolic cosine.", "1.0")
_real_function("double(3)", float, "The number as a float.", "3.0", "to_float")
_real_function("exp(0)", ieee.exp, "e to the power x.", "1.0", "exp")
_real_function("floor(1.8)", ieee.floor, "The nearest whole number downwards, as a float.", "1.0", "floor")
_real_function("fmod(7.5, 2)", ieee.fmod, "The remainder of x/y, with the sign of x.", "1.5")
_real_function("hypot(3, 4)", math.hypot, "The length of the hypotenuse.", "5.0")
_real_function("log(1)", ieee.log, "The natural logarithm.", "0.0", "log")
_real_function("log10(1000)", ieee.log10, "The logarithm to base 10.", "3.0")
_real_function("pow(2, 10)", ieee.power, "x to the power y, as a float.", "1024.0", "power")
_real_function("sin(0)", ieee.sin, "The sine of an angle in radians.", "0.0", "sin")
_real_function("sinh(0)", ieee.sinh, "The hyperbolic sine.", "0.0")
_real_function("tan(0)", ieee.tan, "The tangent of an angle in radians.", "0.0", "tan")
_real_function("tanh(0)", math.tanh, "The hyperbolic tangent.", "0.0")


@function("sqrt x", "The square root.", "expr {sqrt(16)}", "4.0", concept="sqrt")
def sqrt(x: Value) -> float:
    """A negative number gives NaN, which `isnan` can see and anything else refuses."""
    value = x if x.__class__ is float else real(x)
    if value == math.inf and isinstance(whole := maybe_number(x), int):
        return to_float(math.isqrt(whole))
    return ieee.sqrt(value)


def _proper(x: Value) -> Number:
    value = x if x.__class__ is int else number(x)
    return value if value == value else real(value)


@function("abs x", "The magnitude.", "expr {abs(-3)}", "3", concept="abs")
def abs_(x: Value) -> Number:
    return abs(_proper(x))


@function("bool x", "1 for a true value and 0 for a false one.", 'expr {bool("yes")}', "1", gives="int")
def bool_(x: Value) -> int:
    return int(truth(x))


@function("int x", "The whole part.", "expr {int(-2.7)}", "-2", gives="int", aliases=("entier",), concept="to_int")
def int_(x: Value) -> int:
    return int(_proper(x))


@function("wide x", "The whole part, wrapped to 64 bits.", "expr {wide(2**64 + 5)}", "5", gives="int")
def wide(x: Value) -> int:
    return wrap(int_(x))


@function("isqrt x", "The whole part of the square root, exactly.", "expr {isqrt(17)}", "4", gives="int")
def isqrt(x: Value) -> int:
    if _proper(x) < 0:
        raise TclError("square root of negative argument", "ARITH DOMAIN {domain error: argument not in valid range}")
    return math.isqrt(int_(x))


@function("round x", "The nearest integer, halves away from 0.", "expr {round(2.5)}", "3", gives="int", concept="round")
def round_(x: Value) -> int:
    return nearest_integer(_proper(x))


def _comparable(x: Value) -> Number:
    value = maybe_number(x)
    return value if value is not None and value == value else real(x)


def _comparables(values: Sequence[Value]) -> Iterable[Number]:
    return values if are_integers(values) else map(_comparable, values)


@function("max x ?x ...?", "The greatest argument.", "expr {max(1, 5, 2)}", "5", concept="max")
def max_(*values: Value) -> Number:
    return max(_comparables(values))


@function("min x ?x ...?", "The least argument.", "expr {min(4, 2.5)}", "2.5", concept="min")
def min_(*values: Value) -> Number:
    return min(_comparables(values))


def _any_float(x: Value) -> float:
    value = maybe_number(x)
    if value is None:
        raise expected("floating-point number", x)
    return to_float(value)


def _classifier(name: str, test: Callable[[float], bool], what: str, result: str) -> None:
    declare = function(f"{name} x", f"Whether the number is {what}.", f"expr {{{name}(1.5)}}", result, gives="int")
    declare(lambda x: int(test(_any_float(x))))


_classifier("isfinite", math.isfinite, "neither infinite nor NaN", "1")
_classifier("isinf", math.isinf, "infinite", "0")
_classifier("isnan", math.isnan, "NaN", "0")
_classifier("isnormal", lambda x: sys.float_info.min <= abs(x) < math.inf, "finite, and not zero or subnormal", "1")
_classifier("issubnormal", lambda x: 0 < abs(x) < sys.float_info.min, "too near zero for full precision", "0")


@function("isunordered x y", "Whether either number is NaN.", "expr {isunordered(1, NaN)}", "1", gives="int")
def isunordered(x: Value, y: Value) -> int:
    return int(math.isnan(_any_float(x)) | math.isnan(_any_float(y)))


class Generator:
    """Park and Miller's minimal standard, so that a seed gives the numbers that it gives in tclsh."""

    def __init__(self) -> None:
        self.seed(time.time_ns())

    def seed(self, value: int) -> None:
        self.state = value & _MODULUS
        if self.state in (0, _MODULUS):
            self.state ^= 123459876

    def draw(self) -> float:
        self.state = self.state * 16807 % _MODULUS
        return self.state * (1 / _MODULUS)


@function(
    "rand", "A random float between 0 and 1.", "expr {rand() < 1}", "1", needs="interp", gives="float", concept="random"
)
def rand(interp: Interp) -> float:
    return interp.host.state(Generator).draw()


@function("srand seed", "Seeds rand and gives its first number.", "expr {srand(1) == srand(1)}", "1", needs="interp")
def srand(interp: Interp, seed: Value) -> float:
    interp.host.state(Generator).seed(integer(seed))
    return rand(interp)


def _operator(symbol: str, parameters: str, arguments: str, result: str, compute: Callable[..., Value]) -> None:
    summary = f"The operator {symbol} as a command."
    OPERATORS.command(f"{symbol} {parameters}", summary, f"tcl::mathop::{symbol} {arguments}", result)(compute)


def _folding(symbol: str, identity: Number) -> Callable[..., Value]:
    apply = ARITHMETIC[symbol]

    def fold(*values: Value) -> Value:
        if len(values) == 2 and values[0].__class__ is int:
            return apply(*values)
        return sum(values) if symbol == "+" and are_integers(values) else reduce(apply, values, identity)

    return fold


def _chained(symbol: str) -> Callable[..., Value]:
    test = TESTS[symbol]

    def compare(*values: Value) -> int:
        holds = test(*values) if len(values) == 2 else all(starmap(test, pairwise(values)))
        return 1 if holds else 0

    return compare


def _inverting(symbol: str, identity: Number) -> Callable[..., Value]:
    return lambda *values: reduce(ARITHMETIC[symbol], values if len(values) > 1 else (identity, *values))


def _power_tower(*values: Value) -> Value:
    return reduce(lambda exponent, base: ARITHMETIC["**"](base, exponent), reversed((*values, 1)))


for _symbol, _identity, _result in (("+", 0, "9"), ("*", 1, "18"), ("&", -1, "2"), ("|", 0, "7"), ("^", 0, "5")):
    _operator(_symbol, "?number ...?", "6 3", _result, _folding(_symbol, _identity))
_operator("-", "number ?number ...?", "6 3", "3", _inverting("-", 0))
_operator("/", "number ?number ...?", "6 3", "2", _inverting("/", 1.0))
_operator("**", "?number ...?", "2 3", "8", _power_tower)
for _symbol, _result in (("%", "0"), ("<<", "48"), (">>", "0")):
    _operator(_symbol, "integer integer", "6 3", _result, ARITHMETIC[_symbol])
for _symbol in ("==", "<", "<=", ">", ">=", "eq", "lt", "le", "gt", "ge"):
    _operator(_symbol, "?value ...?", "1 2", str(int(_symbol[0] in "<l")), _chained(_symbol))
for _symbol in ("!=", "ne", "in", "ni"):
    _operator(_symbol, "value value", "1 2", str(int(_symbol != "in")), _chained(_symbol))
_operator("!", "boolean", "0", "1", UNARY["!"])
_operator("~", "integer", "0", "-1", UNARY["~"])
