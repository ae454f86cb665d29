"""The maths functions. None of them fails: what has no answer is NaN or an infinity."""

import math

from quintet.builtins.bazzbasic.values import to_integer
from quintet.builtins.common import ieee
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError

topic = Topic("Maths")
trigonometry = Topic("Trigonometry")

topic("ABS(n: number) -> number", "The absolute value.", "ABS(-2.5)", "2.5", concept="abs")(abs)
topic("INT(n: number) -> number", "Cut towards zero.", "INT(-2.7)", "-2", concept="to_int")(ieee.trunc)
topic("FLOOR(n: number) -> number", "Rounded down.", "FLOOR(-2.2)", "-3", concept="floor")(ieee.floor)
topic("CEIL(n: number) -> number", "Rounded up.", "CEIL(2.2)", "3", concept="ceil")(ieee.ceil)
topic(
    "ROUND(n: number) -> number", "The nearest integer; halves go to the even one.", "ROUND(2.5)", "2", concept="round"
)(ieee.rounding(round))
topic("SQR(n: number) -> number", "The square root.", "SQR(81)", "9", concept="sqrt")(ieee.sqrt)
topic("POW(base: number, exponent: number) -> number", "A power.", "POW(2, 10)", "1024", concept="power")(ieee.power)
topic("EXP(n: number) -> number", "e to this power.", "EXP(1)", "2.718281828459045", concept="exp")(ieee.exp)
topic("LOG(n: number) -> number", "The natural logarithm.", "LOG(EULER#)", "1", concept="log")(ieee.log)
topic(
    "MOD(n: number, divisor: number) -> number",
    "The remainder, with the sign of n; the same as n % divisor.",
    "MOD(-7, 3)",
    "-1",
)(ieee.fmod)


@topic("CINT(n: number) -> number", "The nearest integer; halves go away from zero.", "CINT(2.5)", "3")
def round_away(n: float) -> float:
    fraction, whole = math.modf(n)
    return whole + math.copysign(1, n) if abs(fraction) >= 0.5 else whole


@topic("SGN(n: number) -> number", "The sign: -1, 0 or 1.", "SGN(-8)", "-1")
def sign(n: float) -> float:
    if n > 0:
        return 1.0
    return -1.0 if n < 0 else 0.0


@topic("MIN(a: number, b: number) -> number", "The lower of two numbers.", "MIN(4, 9)", "4", concept="min")
def lowest(a: float, b: float) -> float:
    return a if a < b or a != a else b


@topic("MAX(a: number, b: number) -> number", "The higher of two numbers.", "MAX(4, 9)", "9", concept="max")
def highest(a: float, b: float) -> float:
    return a if a > b or a != a else b


@topic(
    "CLAMP(n: number, low: number, high: number) -> number",
    "The nearest number within the limits.",
    "CLAMP(140, 0, 100)",
    "100",
)
def clamp(n: float, low: float, high: float) -> float:
    if n < low:
        return low
    return high if n > high else n


@topic(
    "BETWEEN(n: number, low: number, high: number) -> boolean",
    "Whether n lies within the limits, or on one.",
    "BETWEEN(5, 1, 5)",
    "1",
)
def between(n: float, low: float, high: float) -> bool:
    return low <= n <= high


@topic(
    "INBETWEEN(n: number, low: number, high: number) -> boolean",
    "Whether n lies strictly within the limits.",
    "INBETWEEN(5, 1, 5)",
    "0",
)
def strictly_between(n: float, low: float, high: float) -> bool:
    return low < n < high


@topic(
    "LERP(start: number, end: number, share: number) -> number",
    "The number that lies this share of the way from start to end.",
    "LERP(40, 80, 0.75)",
    "70",
)
def interpolate(start: float, end: float, share: float) -> float:
    return start + (end - start) * share


@topic(
    "DISTANCE(...coordinates: number) -> number",
    "The distance between two points, given as x1, y1, x2, y2 or as x1, y1, z1, x2, y2, z2.",
    "DISTANCE(1, 1, 6, 13)",
    "13",
)
def distance(*coordinates: float) -> float:
    if len(coordinates) not in (4, 6):
        raise RunError(f"DISTANCE takes 4 or 6 arguments, not {len(coordinates)}")
    half, squares = len(coordinates) // 2, 0.0
    for axis in range(half):
        gap = coordinates[half + axis] - coordinates[axis]
        squares += gap * gap
    return math.sqrt(squares)


@topic(
    "RND(limit: number) -> number",
    "A random integer from 0 to limit - 1. RND(0) is a random fraction from 0 up to 1.",
    "BETWEEN(RND(6), 0, 5)",
    "1",
    concept="random",
)
def random_number(limit: float) -> float:
    import random

    return random.random() * limit // 1 if limit > 0 else random.random()


trigonometry("SIN(radians: number) -> number", "The sine.", "SIN(HPI#)", "1", concept="sin")(ieee.sin)
trigonometry("COS(radians: number) -> number", "The cosine.", "COS(PI#)", "-1", concept="cos")(ieee.cos)
trigonometry("TAN(radians: number) -> number", "The tangent.", "ROUND(TAN(QPI#))", "1", concept="tan")(ieee.tan)
trigonometry("ATAN(n: number) -> number", "The arc tangent, in radians.", "DEG(ATAN(1))", "45")(math.atan)
trigonometry("ATAN2(y: number, x: number) -> number", "The angle of the point (x, y).", "DEG(ATAN2(1, 0))", "90")(
    math.atan2
)


@trigonometry("RAD(degrees: number) -> number", "Degrees as radians.", "RAD(180)", "3.141592653589793")
def radians(degrees: float) -> float:
    return degrees * math.pi / 180


@trigonometry("DEG(radians: number) -> number", "Radians as degrees.", "DEG(TAU#)", "360")
def degrees(radians: float) -> float:
    return radians * 180 / math.pi


class _Table:
    def __init__(self) -> None:
        self.sines: list[float] = []  # of each whole degree, while FASTTRIG is on


@trigonometry(
    "FASTTRIG(enabled: number)",
    "Builds or drops the table that FASTSIN and FASTCOS read.",
    "FASTTRIG(TRUE) : FASTSIN(270)",
    "-1",
    contextual=True,
)
def use_table(host: Host, enabled: float) -> None:
    half = [math.sin(radians(min(angle, 180 - angle))) for angle in range(180)]
    host.state(_Table).sines = half + [0.0 - sine for sine in half] if enabled else []


@trigonometry(
    "FASTSIN(degrees: number) -> number",
    "The sine of a whole number of degrees, from the table.",
    "FASTTRIG(TRUE) : FASTSIN(450)",
    "1",
    contextual=True,
)
def table_sine(host: Host, angle: float) -> float:
    sines = host.state(_Table).sines
    if not sines:
        raise RunError("the table for FASTSIN and FASTCOS has not been built", hint="call FASTTRIG(TRUE) first")
    return sines[to_integer(angle) % 360]


@trigonometry(
    "FASTCOS(degrees: number) -> number",
    "The cosine of a whole number of degrees, from the table.",
    "FASTTRIG(TRUE) : FASTCOS(180)",
    "-1",
    contextual=True,
)
def table_cosine(host: Host, angle: float) -> float:
    return table_sine(host, to_integer(angle) % 360 + 90)


trigonometry("FASTRAD(degrees: number) -> number", "The same as RAD.", "FASTRAD(90)", "1.5707963267948966")(radians)
