"""Maths functions that give NaN or an infinity, as C's do, where Python's raise."""

import math
from collections.abc import Callable


def total(function: Callable[[float], float], poles: dict[float, float] | None = None) -> Callable[[float], float]:
    """`poles` gives the result at each point where the function is infinite."""

    def safe(x: float) -> float:
        try:
            return function(x)
        except ValueError:
            return (poles or {}).get(x, math.nan)
        except OverflowError:
            return math.copysign(math.inf, x) if function in (math.sinh, math.gamma) else math.inf

    return safe


def rounding(function: Callable[[float], int]) -> Callable[[float], float]:
    return lambda x: math.copysign(function(x), x) if math.isfinite(x) else x


sqrt, exp = total(math.sqrt), total(math.exp)
sin, cos, tan = total(math.sin), total(math.cos), total(math.tan)
asin, acos = total(math.asin), total(math.acos)
sinh, cosh = total(math.sinh), total(math.cosh)
acosh, atanh = total(math.acosh), total(math.atanh, {1: math.inf, -1: -math.inf})
log, log2, log10 = (total(function, {0: -math.inf}) for function in (math.log, math.log2, math.log10))
floor, ceil, trunc = rounding(math.floor), rounding(math.ceil), rounding(math.trunc)


def power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (ValueError, OverflowError):
        if base < 0 and exponent != math.floor(exponent):
            return math.nan
        return math.copysign(math.inf, base) if exponent % 2 == 1 else math.inf


def fmod(left: float, right: float) -> float:
    return math.nan if right == 0 or math.isinf(left) else math.fmod(left, right)
