"""Maths and random numbers."""

import math
import os
from typing import Any

from quintet.builtins.common import ieee
from quintet.builtins.common.numbers import divide, truncate, wrap
from quintet.builtins.dwscript.conversions import floor, rounded
from quintet.builtins.dwscript.operators import INTEGER_OPERATORS
from quintet.builtins.dwscript.text import sign_of
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host

maths = Topic("Maths")
chance = Topic("Random numbers")
TOPICS = (maths, chance)
_MASK = (1 << 64) - 1
_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)  # enough to be exact for 64 bits

maths.constant("Pi", math.pi, "A circle's circumference over its diameter.")
maths.constant("Infinity", math.inf, "The float above all others.")
maths.constant("NaN", math.nan, "The float that is not a number.")

maths("Abs(x: Integer) -> Integer", "The magnitude.", "Abs(-2)", "2", concept="abs")(
    lambda x: x if x >= 0 else wrap(-x)
)
maths("Abs(x: Float) -> Float", "The magnitude.", "Abs(-2.5)", "2.5")(abs)
maths("Sqr(x: Integer) -> Integer", "The square.", "Sqr(3)", "9")(lambda x: wrap(x * x))
maths("Sqr(x: Float) -> Float", "The square.", "Sqr(1.5)", "2.25")(lambda x: x * x)
maths("Sign(x: Float) -> Integer", "-1, 0 or 1.", "Sign(-4)", "-1")(lambda x: sign_of(x, 0))
maths("Min(a: Integer, b: Integer) -> Integer", "The lesser.", "Min(1, 2)", "1", aliases=("MinInt",), concept="min")(
    min
)
maths("Min(a: Float, b: Float) -> Float", "The lesser.", "Min(1.5, 2)", "1.5")(min)
maths("Max(a: Integer, b: Integer) -> Integer", "The greater.", "Max(1, 2)", "2", aliases=("MaxInt",), concept="max")(
    max
)
maths("Max(a: Float, b: Float) -> Float", "The greater.", "Max(1.5, 2)", "2.0")(max)
maths("MaxInt() -> Integer", "The greatest 32-bit integer.", "MaxInt", "2147483647")(lambda: (1 << 31) - 1)


@maths("ClampInt(x: Integer, low: Integer, high: Integer) -> Integer", "Held between bounds.", "ClampInt(9, 0, 5)", "5")
@maths("Clamp(x: Float, low: Float, high: Float) -> Float", "Held between bounds.", "Clamp(-1, 0, 5)", "0.0")
def clamp(value: float, low: float, high: float) -> float:
    if value < low:
        return low
    return high if value > high else value


maths("CompareNum(a: Integer, b: Integer) -> Integer", "-1, 0 or 1.", "CompareNum(1, 2)", "-1")(sign_of)
maths("CompareNum(a: Float, b: Float) -> Integer", "-1, 0 or 1.", "CompareNum(2.5, 2)", "1")(sign_of)
maths(
    "Round(x: Float) -> Integer", "The nearest integer; from halfway, the even one.", "Round(2.5)", "2", concept="round"
)(rounded)
maths("Trunc(x: Float) -> Integer", "Rounded towards zero.", "Trunc(-2.7)", "-2")(truncate)
maths("Floor(x: Float) -> Integer", "Rounded down.", "Floor(-2.5)", "-3", concept="floor")(floor)
maths("Ceil(x: Float) -> Integer", "Rounded up.", "Ceil(2.1)", "3", concept="ceil")(
    lambda x: math.ceil(x) if -9e18 < x < 9e18 else truncate(x)
)
maths("Int(x: Float) -> Float", "The whole part.", "Int(2.75)", "2.0")(ieee.trunc)
maths("Frac(x: Float) -> Float", "The fractional part.", "Frac(2.75)", "0.75")(lambda x: x - ieee.trunc(x))
maths("Sqrt(x: Float) -> Float", "The square root.", "Sqrt(16)", "4.0", concept="sqrt")(ieee.sqrt)
maths("Power(base: Float, exponent: Float) -> Float", "A power.", "Power(2, 10)", "1024.0", concept="power")(ieee.power)
maths("IntPower(base: Float, exponent: Integer) -> Float", "A whole power.", "IntPower(2, -1)", "0.5")(ieee.power)
maths("Exp(x: Float) -> Float", "A power of e.", "Exp(0)", "1.0", concept="exp")(ieee.exp)
maths("Ln(x: Float) -> Float", "The natural logarithm.", "Ln(1)", "0.0", concept="log")(ieee.log)
maths("Log2(x: Float) -> Float", "The logarithm to base 2.", "Log2(8)", "3.0")(ieee.log2)
maths("Log10(x: Float) -> Float", "The logarithm to base 10.", "Log10(100)", "2.0")(ieee.log10)
maths("LogN(base: Float, x: Float) -> Float", "The logarithm to any base.", "LogN(3, 81)", "4.0")(
    lambda base, x: divide(ieee.log(x), ieee.log(base))
)
maths("Hypot(x: Float, y: Float) -> Float", "The length of a vector.", "Hypot(3, 4)", "5.0")(math.hypot)
maths("Sin(x: Float) -> Float", "The sine.", "Sin(Pi / 2)", "1.0", concept="sin")(ieee.sin)
maths("Cos(x: Float) -> Float", "The cosine.", "Cos(0)", "1.0", concept="cos")(ieee.cos)
maths("Tan(x: Float) -> Float", "The tangent.", "Tan(0)", "0.0", concept="tan")(ieee.tan)
maths("Cotan(x: Float) -> Float", "The cotangent.", "Cotan(Pi / 4)", "1.0")(lambda x: divide(1.0, ieee.tan(x)))
maths("ArcSin(x: Float) -> Float", "The inverse sine.", "ArcSin(0)", "0.0")(ieee.asin)
maths("ArcCos(x: Float) -> Float", "The inverse cosine.", "ArcCos(1)", "0.0")(ieee.acos)
maths("ArcTan(x: Float) -> Float", "The inverse tangent.", "ArcTan(0)", "0.0")(math.atan)
maths("ArcTan2(y: Float, x: Float) -> Float", "The angle of a vector.", "ArcTan2(0, 1)", "0.0")(math.atan2)
maths("Sinh(x: Float) -> Float", "The hyperbolic sine.", "Sinh(0)", "0.0")(ieee.sinh)
maths("Cosh(x: Float) -> Float", "The hyperbolic cosine.", "Cosh(0)", "1.0")(ieee.cosh)
maths("Tanh(x: Float) -> Float", "The hyperbolic tangent.", "Tanh(0)", "0.0")(math.tanh)
maths("ArcSinh(x: Float) -> Float", "The inverse hyperbolic sine.", "ArcSinh(0)", "0.0")(math.asinh)
maths("ArcCosh(x: Float) -> Float", "The inverse hyperbolic cosine.", "ArcCosh(1)", "0.0")(ieee.acosh)
maths("ArcTanh(x: Float) -> Float", "The inverse hyperbolic tangent.", "ArcTanh(0)", "0.0")(ieee.atanh)
maths("DegToRad(degrees: Float) -> Float", "Degrees as radians.", "DegToRad(180) = Pi", "True")(math.radians)
maths("RadToDeg(radians: Float) -> Float", "Radians as degrees.", "RadToDeg(Pi)", "180.0")(math.degrees)
maths("IsNaN(x: Float) -> Boolean", "Whether it is not a number.", "IsNaN(0 / 0)", "True")(math.isnan)
maths("IsInfinite(x: Float) -> Boolean", "Whether it is an infinity.", "IsInfinite(1 / 0)", "True")(math.isinf)
maths("IsFinite(x: Float) -> Boolean", "Whether it is an ordinary number.", "IsFinite(1)", "True")(math.isfinite)
maths("Odd(n: Integer) -> Boolean", "Whether it is odd.", "Odd(3)", "True")(lambda n: n & 1 == 1)
maths("Gcd(a: Integer, b: Integer) -> Integer", "The greatest common divisor.", "Gcd(12, 18)", "6")(
    lambda a, b: wrap(math.gcd(a, b))
)
maths("Lcm(a: Integer, b: Integer) -> Integer", "The least common multiple.", "Lcm(4, 6)", "12")(
    lambda a, b: wrap(math.lcm(a, b))
)
maths("Factorial(n: Integer) -> Float", "The product of 1 to n.", "Factorial(5)", "120.0")(
    lambda n: float(math.factorial(max(n, 0))) if n <= 170 else math.inf
)
maths("PopCount(n: Integer) -> Integer", "The number of set bits.", "PopCount(7)", "3")(
    lambda n: (n & _MASK).bit_count()
)
maths("TestBit(n: Integer, bit: Integer) -> Boolean", "Whether a bit is set.", "TestBit(4, 2)", "True")(
    lambda n, bit: 0 <= bit < 64 and n >> bit & 1 == 1
)
maths("Unsigned32(n: Integer) -> Integer", "The low 32 bits.", "Unsigned32(-1)", "4294967295")(lambda n: n & 0xFFFFFFFF)
maths("Signed32(n: Integer) -> Integer", "The low 32 bits, with a sign.", "Signed32($FFFFFFFF)", "-1")(
    lambda n: wrap(n << 32) >> 32
)


@maths(
    "DivMod(a: Integer, b: Integer, var quotient: Integer, var remainder: Integer)",
    "`div` and `mod` at once.",
    "var q, r: Integer; DivMod(7, 2, q, r); [q, r]",
    "[3, 1]",
)
def div_mod(left: int, right: int, *places: Any) -> None:
    store(places, INTEGER_OPERATORS["/"](left, right), INTEGER_OPERATORS["%"](left, right))


def store(places: tuple[Any, ...], *values: object) -> None:
    """Set `var` parameters, each of which arrives as a holder and a key."""
    for holder, key, value in zip(places[::2], places[1::2], values, strict=True):
        holder[key] = value


@maths("IsPrime(n: Integer) -> Boolean", "Whether it is a prime.", "IsPrime(97)", "True")
def is_prime(n: int) -> bool:
    if n < 2 or any(n % prime == 0 for prime in _WITNESSES):
        return n in _WITNESSES
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    for witness in _WITNESSES:
        power = pow(witness, (n - 1) >> twos, n)
        if power not in (1, n - 1) and all((power := power * power % n) != n - 1 for _ in range(twos - 1)):
            return False
    return True


@maths("LeastFactor(n: Integer) -> Integer", "The least prime factor; 1 for 1, and 0 below.", "LeastFactor(91)", "7")
def least_factor(n: int) -> int:
    if n < 2 or is_prime(n):
        return max(n, 0)
    return next(factor for factor in range(2, n) if n % factor == 0)


@maths(
    "Haversine(lat1: Float, lon1: Float, lat2: Float, lon2: Float, radius?: Float) -> Float",
    "The distance between two places on a sphere, by default the Earth in kilometres.",
    "Round(Haversine(0, 0, 0, 90))",
    "10008",
)
def haversine(lat1: float, lon1: float, lat2: float, lon2: float, radius: float = 6371.0) -> float:
    lat1, lon1, lat2, lon2 = map(math.radians, (lat1, lon1, lat2, lon2))
    chord = ieee.sin((lat2 - lat1) / 2) ** 2 + ieee.cos(lat1) * ieee.cos(lat2) * ieee.sin((lon2 - lon1) / 2) ** 2
    return 2 * radius * ieee.asin(ieee.sqrt(chord))


class Generator:
    """Marsaglia's xorshift. Seeds are mixed with his example state, because a state of 0 never changes."""

    MIX = 88172645463325252

    def __init__(self) -> None:
        self.state = int.from_bytes(os.urandom(8))

    def next(self) -> float:
        state = self.state or self.MIX
        state ^= state << 13 & _MASK
        state ^= state >> 17
        self.state = state = state ^ (state << 5 & _MASK)
        return (state >> 11) / (1 << 53)


@chance("Random() -> Float", "A random number from 0 up to 1.", "Random < 1", "True", concept="random", contextual=True)
def random(host: Host) -> float:
    return host.state(Generator).next()


chance(
    "RandomInt(limit: Integer) -> Integer",
    "A random integer from 0 up to a limit.",
    "RandomInt(1)",
    "0",
    contextual=True,
)(lambda host, limit: int(random(host) * limit))


@chance(
    "RandG(mean?: Float, deviation?: Float) -> Float",
    "A normally distributed number.",
    "RandG(5, 0)",
    "5.0",
    contextual=True,
)
def gaussian(host: Host, mean: float = 0.0, deviation: float = 1.0) -> float:
    return mean + deviation * math.sqrt(-2 * math.log(1 - random(host))) * math.cos(math.tau * random(host))


@chance("SetRandSeed(seed: Integer)", "Starts a repeatable sequence.", "SetRandSeed(7); RandSeed", "7", contextual=True)
def set_seed(host: Host, seed: int) -> None:
    host.state(Generator).state = (seed & _MASK) ^ Generator.MIX


chance(
    "RandSeed() -> Integer",
    "The seed that continues the sequence from here.",
    "SetRandSeed(1); RandSeed",
    "1",
    contextual=True,
)(lambda host: wrap(host.state(Generator).state ^ Generator.MIX))
chance("Randomize()", "Starts an unpredictable sequence.", "Randomize", "", contextual=True)(
    lambda host: set_seed(host, Generator().state)
)
