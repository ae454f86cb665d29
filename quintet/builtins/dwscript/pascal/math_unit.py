"""The unit Math, beyond what DWScript's own library has."""

import math
import os
import sys
from collections.abc import Iterable
from functools import reduce
from typing import Any

from quintet.builtins.common import ieee
from quintet.builtins.common.numbers import divide, truncate, wrap
from quintet.builtins.dwscript import arrays, conversions, maths, text
from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.pascal import classic, random_numbers
from quintet.builtins.dwscript.types import SHORT_INT, SINGLE, Typed, alias_of

unit = Members(
    "Math", setup="uses Math;", types=[alias_of(SHORT_INT, name) for name in ("TValueSign", "TValueRelationship")]
)
TOPICS = (unit,)
unit.enumeration(
    "TFPUException",
    "exInvalidOp exDenormalized exZeroDivide exOverflow exUnderflow exPrecision",
    "A fault for `SetExceptionMask`.",
    "TFPUExceptionMask",
)
unit.constant("Infinity", Typed(math.inf, SINGLE), "The float above all others.")
unit.constant("NegInfinity", Typed(-math.inf, SINGLE), "The float below all others.")
unit.constant("NaN", Typed(math.nan, SINGLE), "The float that is not a number.")
unit.constant("MaxDouble", sys.float_info.max, "The greatest Double.")
unit.constant("MinDouble", sys.float_info.min, "The least normal Double above 0.")
unit.constant("MaxSingle", 3.4e38, "About the greatest Single.")
unit.constant("MinSingle", 1.5e-45, "About the least Single above 0.")
for _value, _names in enumerate(
    (("LessThanValue", "NegativeValue"), ("EqualsValue", "ZeroValue"), ("GreaterThanValue", "PositiveValue")), -1
):
    for _name in _names:
        unit.constant(_name, _value, "A result of `CompareValue` or `Sign`.")
_RESOLUTION = 1e-12

unit(
    "SetExceptionMask(mask: TFPUExceptionMask) -> TFPUExceptionMask",
    "A program that names this gets infinities and NaNs in place of exceptions.",
    "SetExceptionMask([exZeroDivide])",
    "[exZeroDivide]",
)(int)
unit(
    "GetExceptionMask() -> TFPUExceptionMask",
    "The faults that raise nothing by default.",
    "exPrecision in GetExceptionMask",
    "True",
)(lambda: 0b111010)
for _type in ("LongInt", "Int64", "QWord", "Float"):
    unit(f"Min(a: {_type}, b: {_type}) -> {_type}", "The lesser.", classic(f"Min({_type}(1), 2) = 1"), "TRUE")(min)
    unit(f"Max(a: {_type}, b: {_type}) -> {_type}", "The greater.", classic(f"Max({_type}(1), 2) = 2"), "TRUE")(max)
for _type in ("Int64", "Float"):
    unit(
        f"InRange(x: {_type}, low: {_type}, high: {_type}) -> Boolean",
        "Whether it is between bounds.",
        "InRange(5, 1, 5)",
        "True",
    )(lambda x, low, high: low <= x <= high)
    unit(
        f"EnsureRange(x: {_type}, low: {_type}, high: {_type}) -> {_type}",
        "Held between bounds.",
        "EnsureRange(9, 1, 5)",
        "5",
    )(maths.clamp)
    unit(f"CompareValue(a: {_type}, b: {_type}) -> LongInt", "-1, 0 or 1.", "CompareValue(1, 2)", "-1")(text.sign_of)
    unit(
        f"IfThen(test: Boolean, yes: {_type}, no?: {_type}) -> {_type}",
        "One of two numbers, both of which are computed.",
        "IfThen(1 < 2, 3, 4)",
        "3",
    )(lambda test, yes, no=0: yes if test else type(yes)(no))


def _some(values: list[Any]) -> list[Any]:
    return values or arrays.out_of_bounds(0)


for _type, _aliases in (("Int64", ("MinIntValue", "MaxIntValue")), ("Float", ())):
    unit(
        f"MinValue(const values: array of {_type}) -> {_type}",
        "The least element.",
        "MinValue([3, 1, 2])",
        "1",
        aliases=_aliases[:1],
    )(lambda values: min(_some(values)))
    unit(
        f"MaxValue(const values: array of {_type}) -> {_type}",
        "The greatest element.",
        "MaxValue([3, 1, 2])",
        "3",
        aliases=_aliases[1:2],
    )(lambda values: max(_some(values)))
unit("SumInt(const values: array of Int64) -> Int64", "The sum of integers.", "SumInt([1, 2])", "3")(
    lambda values: wrap(sum(values))
)


def _total(values: Iterable[float]) -> float:
    return reduce(float.__add__, map(float, values), 0.0)  # `sum` rounds differently from one Python to the next


def _mean(values: list[float]) -> float:
    return divide(_total(values), len(values))


def _squared_deviations(values: list[float]) -> float:
    mean = _mean(values)
    return _total((value - mean) * (value - mean) for value in values)


def _variance(values: list[float]) -> float:
    return divide(_squared_deviations(values), len(values) - 1) if len(values) > 1 else 0.0


for _name, _summary, _result, _function in (
    ("Sum", "The sum.", "7.0", _total),
    ("Mean", "The mean.", "3.5", _mean),
    ("SumOfSquares", "The sum of the squares.", "25.0", lambda values: _total(x * x for x in values)),
    ("Norm", "The length of a vector.", "5.0", lambda values: math.hypot(*values)),
    ("TotalVariance", "The sum of the squared deviations.", "0.5", _squared_deviations),
    ("Variance", "The variance of a sample.", "0.5", _variance),
    (
        "PopnVariance",
        "The variance of a population.",
        "0.25",
        lambda values: divide(_squared_deviations(values), len(values)),
    ),
    ("StdDev", "The standard deviation of a sample.", "0.707106781186548", lambda values: ieee.sqrt(_variance(values))),
    (
        "PopnStdDev",
        "That of a population.",
        "0.5",
        lambda values: ieee.sqrt(divide(_squared_deviations(values), len(values))),
    ),
):
    unit(f"{_name}(const values: array of Float) -> Extended", _summary, f"{_name}([3.0, 4.0])", _result)(_function)
unit(
    "MeanAndStdDev(const values: array of Float, var mean: Float, var deviation: Float)",
    "Both at once.",
    "var m, d: Float; MeanAndStdDev([1.0, 3.0], m, d); m",
    "2.0",
)(lambda values, *places: maths.store(places, _mean(values), ieee.sqrt(_variance(values))))
for _name, _summary, _argument, _result, _of_one in (
    ("Cot", "The cotangent.", "Pi / 4", "1.0", lambda x: divide(1.0, ieee.tan(x))),
    ("Sec", "The secant.", "0", "1.0", lambda x: divide(1.0, ieee.cos(x))),
    ("Csc", "The cosecant.", "Pi / 2", "1.0", lambda x: divide(1.0, ieee.sin(x))),
    ("Secant", "As `Sec`.", "0", "1.0", lambda x: divide(1.0, ieee.cos(x))),
    ("Cosecant", "As `Csc`.", "Pi / 2", "1.0", lambda x: divide(1.0, ieee.sin(x))),
    ("LnXP1", "The logarithm of one more.", "0", "0.0", lambda x: math.log1p(x) if x > -1 else ieee.log(x + 1)),
    ("DegToGrad", "Degrees as grads.", "90", "100.0", lambda x: x * (200 / 180)),
    ("GradToDeg", "Grads as degrees.", "100", "90.0", lambda x: x * (180 / 200)),
    ("RadToGrad", "Radians as grads.", "Pi", "200.0", lambda x: x * (200 / math.pi)),
    ("GradToRad", "Grads as radians.", "0", "0.0", lambda x: x * (math.pi / 200)),
    ("CycleToRad", "Turns as radians.", "0", "0.0", lambda x: x * math.tau),
    ("RadToCycle", "Radians as turns.", "Pi", "0.5", lambda x: x / math.tau),
    ("DegNormalize", "An angle from 0 up to 360.", "-90", "270.0", lambda x: x % 360),
):
    unit(f"{_name}(x: Float) -> Extended", _summary, f"{_name}({_argument})", _result)(_of_one)
unit("Floor64(x: Float) -> Int64", "Rounded down.", "Floor64(-2.5)", "-3")(lambda x: truncate(ieee.floor(x)))
unit("Ceil64(x: Float) -> Int64", "Rounded up.", "Ceil64(2.5)", "3")(lambda x: truncate(ieee.ceil(x)))
unit("FMod(a: Float, b: Float) -> Float", "The remainder.", "FMod(7.5, 2)", "1.5")(ieee.fmod)
unit("LdExp(x: Float, exponent: Integer) -> Extended", "Times a power of 2.", "LdExp(3, 2)", "12.0")(
    lambda x, exponent: x * ieee.power(2.0, float(exponent))
)
unit(
    "Frexp(x: Float, var mantissa: Float, var exponent: LongInt)",
    "A float's two parts.",
    "var m: Float; var e: LongInt; Frexp(12, m, e); e",
    "4",
)(lambda x, *places: maths.store(places, *math.frexp(x)))
unit(
    "SinCos(angle: Float, var sine: Float, var cosine: Float)",
    "Both at once.",
    "var s, c: Float; SinCos(0, s, c); c",
    "1.0",
)(lambda x, *places: maths.store(places, ieee.sin(x), ieee.cos(x)))
unit("IsZero(x: Float, tolerance?: Float) -> Boolean", "Whether it is 0, or nearly.", "IsZero(1e-20)", "True")(
    lambda x, tolerance=0.0: abs(x) <= (tolerance or _RESOLUTION)
)


@unit(
    "SameValue(a: Float, b: Float, tolerance?: Float) -> Boolean",
    "Whether they are equal, or nearly.",
    "SameValue(0.1 + 0.2, 0.3)",
    "True",
)
def same_value(left: float, right: float, tolerance: float = 0.0) -> bool:
    return abs(left - right) <= (tolerance or max(min(abs(left), abs(right)), 1) * _RESOLUTION)


unit(
    "CompareValue(a: Float, b: Float, tolerance: Float) -> LongInt",
    "0 where they are that near.",
    "CompareValue(1, 1.5, 0.5)",
    "0",
)(lambda a, b, tolerance: 0 if same_value(a, b, tolerance) else text.sign_of(a, b))


@unit(
    "RoundTo(x: Float, power: Integer) -> Float",
    "To a multiple of a power of ten; from halfway, the even one.",
    "RoundTo(1.236, -2)",
    "1.24",
)
def round_to(value: float, power: int) -> float:
    step = ieee.power(10.0, float(power))
    return conversions.rounded(divide(value, step)) * step


@unit(
    "SimpleRoundTo(x: Float, power?: Integer) -> Float",
    "The same, but from halfway away from 0.",
    "SimpleRoundTo(2.5, 0)",
    "3.0",
)
def simple_round_to(value: float, power: int = -2) -> float:
    scale = ieee.power(10.0, float(-power))
    return divide(ieee.trunc(value * scale + math.copysign(0.5, value)), scale)


unit(
    "RandomRange(first: LongInt, limit: LongInt) -> LongInt",
    "A random integer from one bound up to the other.",
    "RandomRange(5, 6)",
    "5",
    contextual=True,
)(lambda host, first, limit: random_numbers.below_wide(host, abs(first - limit)) + min(first, limit))
unit("RandomFrom(const values: array of T) -> T", "A random element.", "RandomFrom([7])", "7")(
    lambda values: _some(values)[int.from_bytes(os.urandom(8)) % len(values)]
)
unit("Mean(const values: array of Integer) -> Extended", "The mean of integers.", "Mean([1, 2])", "1.5")(
    lambda values: divide(sum(values), len(values))
)
