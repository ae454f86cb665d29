"""Bhasa's builtins for numbers. Integers give integers."""

import math

from quintet.builtins.bhasa.values import Failure
from quintet.builtins.common import ieee
from quintet.builtins.common.numbers import INT_MAX, INT_MIN, nearest_integer, wrap
from quintet.builtins.registry.declarations import Topic

builtin = Topic("Numbers")


@builtin(
    "শক্তি(base: NUMBER, exponent: NUMBER) -> NUMBER",
    "Raises to a power; integers wrap at 64 bits.",
    "শক্তি(৩, ৪)",
    "81",
    aliases=("shokti", "power"),
    concept="power",
)
def power(base: float, exponent: float) -> float:
    if not (isinstance(base, int) and isinstance(exponent, int)):
        return ieee.power(base, exponent)
    if exponent < 0:  # a fraction, cut to a whole number
        return base ** (exponent % 2) if abs(base) == 1 else 0
    return wrap(pow(base, exponent, 1 << 64))


@builtin(
    "বর্গমূল(number: NUMBER) -> NUMBER/ERROR",
    "Gives the square root; that of an integer is rounded down.",
    "বর্গমূল(৫০)",
    "7",
    aliases=("borgomul", "sqrt"),
    concept="sqrt",
)
def square_root(number: float) -> float | Failure:
    if number < 0:
        return Failure("a negative number has no square root")
    return math.isqrt(number) if isinstance(number, int) else math.sqrt(number)


@builtin(
    "পরম(number: NUMBER) -> NUMBER",
    "Gives the distance from zero.",
    "পরম(-৮)",
    "8",
    aliases=("porom", "abs"),
    concept="abs",
)
def absolute(number: float) -> float:
    return number if number == INT_MIN and isinstance(number, int) else abs(number)  # that one wraps to itself


builtin(
    "সর্বোচ্চ(a: NUMBER, b: NUMBER) -> NUMBER",
    "Gives the larger number.",
    "সর্বোচ্চ(৩, ৭)",
    "7",
    aliases=("sorbochcho", "max"),
    concept="max",
)(max)
builtin(
    "সর্বনিম্ন(a: NUMBER, b: NUMBER) -> NUMBER",
    "Gives the smaller number.",
    "সর্বনিম্ন(৩, ৭)",
    "3",
    aliases=("sorbonimno", "min"),
    concept="min",
)(min)


@builtin(
    "গোলাকার(number: NUMBER) -> INTEGER/ERROR",
    "Rounds to the nearest integer, and a half away from zero.",
    "গোলাকার(২.৫)",
    "3",
    aliases=("golakar", "round"),
    concept="round",
)
def nearest(number: float) -> int | Failure:
    if not INT_MIN <= number <= INT_MAX:
        return Failure("the number is out of range for INTEGER")
    return nearest_integer(number)
