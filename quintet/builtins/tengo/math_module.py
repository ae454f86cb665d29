"""The `math` module."""

import math
import sys
from collections.abc import Callable
from functools import cache

from quintet.builtins.common import ieee
from quintet.builtins.registry.concepts import Concept
from quintet.builtins.registry.declarations import Topic
from quintet.limits import check_size

module = Topic("math", prefix="math.", setup='math := import("math")')

_PHI = (1 + math.sqrt(5)) / 2
_MAX_ORDER = 1_000_000

for _name, _value, _summary in (
    ("e", math.e, "The base of natural logarithms."),
    ("pi", math.pi, "A circle's circumference over its diameter."),
    ("phi", _PHI, "The golden ratio."),
    ("sqrt2", math.sqrt(2), "The square root of 2."),
    ("sqrtE", math.sqrt(math.e), "The square root of e."),
    ("sqrtPi", 1.772453850905516, "The square root of pi."),
    ("sqrtPhi", math.sqrt(_PHI), "The square root of the golden ratio."),
    ("ln2", math.log(2), "The natural logarithm of 2."),
    ("log2E", math.log2(math.e), "The binary logarithm of e."),
    ("ln10", math.log(10), "The natural logarithm of 10."),
    ("log10E", math.log10(math.e), "The decimal logarithm of e."),
    ("ln10E", math.log10(math.e), "The manual's name for log10E."),
    ("maxFloat32", math.ldexp(2 - 2**-23, 127), "The largest 32-bit float."),
    ("smallestNonzeroFloat32", math.ldexp(1, -149), "The smallest positive 32-bit float."),
    ("maxFloat64", sys.float_info.max, "The largest float."),
    ("smallestNonzeroFloat64", math.ulp(0.0), "The smallest positive float."),
):
    module.constant(_name, _value, _summary)
for _suffix in ("", "8", "16", "32", "64"):
    _bits = int(_suffix or 64)
    module.constant(f"maxInt{_suffix}", (1 << _bits - 1) - 1, f"The largest {_bits}-bit int.")
    module.constant(f"minInt{_suffix}", -(1 << _bits - 1), f"The smallest {_bits}-bit int.")


def _of_floats(
    call: str, function: Callable[..., float], summary: str, result: str, concept: Concept | None = None
) -> None:
    """Declare a function of one or two floats by an example call."""
    name, parameters = call[: call.index("(")], "x: float, y: float" if "," in call else "x: float"
    module(f"{name}({parameters}) -> float", summary, f"math.{call}", result, concept=concept)(function)


def _gamma(x: float) -> float:
    return math.copysign(math.inf, x) if x == 0 else ieee.total(math.gamma)(x)


def _cube_root(x: float) -> float:
    """C's can be one digit off even for a perfect cube."""
    root = math.cbrt(x)
    return float(round(root)) if 0 < abs(root) < 2**17 and round(root) ** 3 == x else root


def _logb(x: float) -> float:
    if not math.isfinite(x):
        return abs(x)
    return float(math.frexp(x)[1] - 1) if x else -math.inf


def _larger(x: float, y: float) -> float:
    if x != x or y != y:
        return math.inf if math.inf in (x, y) else math.nan
    return x if x > y or (x == y and math.copysign(1, x) > 0) else y


def _remainder(x: float, y: float) -> float:
    return math.nan if y == 0 or math.isinf(x) else math.remainder(x, y)


@cache
def _bessel(name: str) -> Callable[[int, float], float]:
    """Python has no Bessel functions, but the C library under it does."""
    import ctypes

    function = getattr(ctypes.CDLL("ucrtbase"), f"_{name}") if sys.platform == "win32" else ctypes.CDLL(None)[name]
    function.argtypes, function.restype = (ctypes.c_int, ctypes.c_double), ctypes.c_double

    def call(order: int, x: float) -> float:
        check_size(abs(order), "the order", _MAX_ORDER)
        return float(function(order, x))

    return call


_of_floats("abs(-1.5)", math.fabs, "Gives the distance from zero.", "1.5", "abs")
_of_floats("acos(1)", ieee.acos, "Gives the inverse cosine, in radians.", "0.0")
_of_floats("acosh(1)", ieee.acosh, "Gives the inverse hyperbolic cosine.", "0.0")
_of_floats("asin(1)", ieee.asin, "Gives the inverse sine, in radians.", "1.5707963267948966")
_of_floats("asinh(0)", math.asinh, "Gives the inverse hyperbolic sine.", "0.0")
_of_floats("atan(1)", math.atan, "Gives the inverse tangent, in radians.", "0.7853981633974483")
module(
    "atan2(y: float, x: float) -> float",
    "Gives the angle of the point (x, y), in radians.",
    "math.atan2(0, -1)",
    "3.141592653589793",
)(math.atan2)
_of_floats("atanh(1)", ieee.atanh, "Gives the inverse hyperbolic tangent.", "+Inf")
_of_floats("cbrt(-8)", _cube_root, "Gives the cube root.", "-2.0")
_of_floats("ceil(2.1)", ieee.ceil, "Rounds up.", "3.0", "ceil")
_of_floats("copysign(3, -1)", math.copysign, "Gives `x` with the sign of `y`.", "-3.0")
_of_floats("cos(0)", ieee.cos, "Gives the cosine of an angle in radians.", "1.0", "cos")
_of_floats("cosh(0)", ieee.cosh, "Gives the hyperbolic cosine.", "1.0")
_of_floats("dim(2, 5)", lambda x, y: 0.0 if x - y <= 0 else x - y, "Gives `x - y`, or 0 if that is negative.", "0.0")
_of_floats("erf(0)", math.erf, "Gives the error function.", "0.0")
_of_floats("erfc(0)", math.erfc, "Gives 1 minus the error function.", "1.0")
_of_floats("exp(1)", ieee.exp, "Raises e to a power.", "2.718281828459045", "exp")
_of_floats("exp2(10)", ieee.total(math.exp2), "Raises 2 to a power.", "1024.0")
_of_floats("expm1(1e-20)", ieee.total(math.expm1), "Gives `exp(x) - 1`, accurately for a small `x`.", "1e-20")
_of_floats("floor(-2.1)", ieee.floor, "Rounds down.", "-3.0", "floor")
_of_floats("gamma(5)", _gamma, "Gives the gamma function.", "24.0")
_of_floats("hypot(5, 12)", math.hypot, "Gives the distance of the point (x, y) from the origin.", "13.0")
_of_floats("j0(0)", lambda x: _bessel("jn")(0, x), "Gives the Bessel function of the first kind and order 0.", "1.0")
_of_floats("j1(0)", lambda x: _bessel("jn")(1, x), "Gives the Bessel function of the first kind and order 1.", "0.0")
_of_floats("log(1)", ieee.log, "Gives the natural logarithm.", "0.0", "log")
_of_floats("log10(100)", ieee.log10, "Gives the decimal logarithm.", "2.0")
_of_floats(
    "log1p(1e-20)", ieee.total(math.log1p, {-1: -math.inf}), "Gives `log(1 + x)`, accurately for a small `x`.", "1e-20"
)
_of_floats("log2(32)", ieee.log2, "Gives the binary logarithm.", "5.0")
_of_floats("logb(40)", _logb, "Gives the binary exponent.", "5.0")
_of_floats("max(3, 7)", _larger, "Gives the larger number.", "7.0", "max")
_of_floats("min(3, 7)", lambda x, y: -_larger(-x, -y), "Gives the smaller number.", "3.0", "min")
_of_floats("mod(7.5, 2)", ieee.fmod, "Gives the remainder of `x / y`, with the sign of `x`.", "1.5")
_of_floats("nextafter(1, 2)", math.nextafter, "Gives the next float after `x` towards `y`.", "1.0000000000000002")
_of_floats("pow(2, 8)", ieee.power, "Raises `x` to the power `y`.", "256.0", "power")
_of_floats("remainder(8, 3)", _remainder, "Gives the distance from the nearest multiple of `y` to `x`.", "-1.0")
_of_floats("sin(0)", ieee.sin, "Gives the sine of an angle in radians.", "0.0", "sin")
_of_floats("sinh(0)", ieee.sinh, "Gives the hyperbolic sine.", "0.0")
_of_floats("sqrt(6.25)", ieee.sqrt, "Gives the square root.", "2.5", "sqrt")
_of_floats("tan(0)", ieee.tan, "Gives the tangent of an angle in radians.", "0.0", "tan")
_of_floats("tanh(100)", math.tanh, "Gives the hyperbolic tangent.", "1.0")
_of_floats("trunc(-2.9)", ieee.trunc, "Rounds towards zero.", "-2.0")
_of_floats("y0(0)", lambda x: _bessel("yn")(0, x), "Gives the Bessel function of the second kind and order 0.", "-Inf")
_of_floats("y1(0)", lambda x: _bessel("yn")(1, x), "Gives the Bessel function of the second kind and order 1.", "-Inf")


@module(
    "jn(n: int, x: float) -> float",
    "Gives the Bessel function of the first kind and order `n`.",
    'format("%.4f", math.jn(2, 1))',
    '"0.1149"',
)
def jn(order: int, x: float) -> float:
    return _bessel("jn")(order, x)


@module(
    "yn(n: int, x: float) -> float",
    "Gives the Bessel function of the second kind and order `n`.",
    'format("%.4f", math.yn(2, 1))',
    '"-1.6507"',
)
def yn(order: int, x: float) -> float:
    return _bessel("yn")(order, x)


@module("ilogb(x: float) -> int", "Gives the binary exponent as an int.", "math.ilogb(40)", "5")
def ilogb(x: float) -> int:
    if x and math.isfinite(x):
        return int(_logb(x))
    return (1 << 31) - 1 if x else -(1 << 31)


@module("inf(sign: int) -> float", "Gives infinity, which is negative if `sign` is.", "math.inf(-1)", "-Inf")
def infinity(sign: int) -> float:
    return math.inf if sign >= 0 else -math.inf


@module(
    "is_inf(x: float, sign: int) -> bool",
    "Tells whether `x` is infinite with that sign; 0 means either.",
    "math.is_inf(1.0 / 0, 1)",
    "true",
)
def is_infinite(x: float, sign: int) -> bool:
    return (sign >= 0 and x == math.inf) or (sign <= 0 and x == -math.inf)


@module("ldexp(x: float, exponent: int) -> float", "Multiplies by 2 to a power.", "math.ldexp(3, 2)", "12.0")
def ldexp(x: float, exponent: int) -> float:
    try:
        return math.ldexp(x, exponent)
    except OverflowError:
        return math.copysign(math.inf, x)


module("is_nan(x: float) -> bool", "Tells whether `x` is not a number.", "math.is_nan(math.sqrt(-1))", "true")(
    math.isnan
)
module("nan() -> float", "Gives the float that is not a number.", "math.nan()", "NaN")(lambda: math.nan)
module("pow10(n: int) -> float", "Raises 10 to a whole power.", "math.pow10(3)", "1000.0")(lambda n: float(f"1e{n}"))
module("signbit(x: float) -> bool", "Tells whether `x` is negative, or negative zero.", "math.signbit(-0.5)", "true")(
    lambda x: math.copysign(1, x) < 0
)
