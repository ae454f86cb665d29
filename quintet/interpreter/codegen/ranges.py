"""Interval arithmetic on integers, which shows where 64-bit overflow needs no check."""

from typing import NamedTuple

from quintet.builtins.common.numbers import INT_MAX, INT_MIN

# A bound of exactly COUNTER means: started within 2**61 and has only moved in small steps since. To pass 2**62 that
# way takes 2**51 steps, most of a year of computing, so adding another small step leaves the bound where it is.
COUNTER = 1 << 62
_SMALL_STEP = 1 << 10
_HIGH_STOPS = (1 << 32, COUNTER, INT_MAX)
_LOW_STOPS = (0, -COUNTER, INT_MIN)


class Range(NamedTuple):
    low: int
    high: int

    @property
    def fits(self) -> bool:
        return self.low >= INT_MIN and self.high <= INT_MAX

    @property
    def is_empty(self) -> bool:
        return self.low > self.high

    def wrapped(self) -> "Range":
        """What is left of the range after 64-bit wrap-around."""
        return self if self.fits else INT64

    def join(self, other: "Range") -> "Range":
        return Range(min(self.low, other.low), max(self.high, other.high))

    def widen(self, grown: "Range") -> "Range":
        """Like `join`, but a bound that moved jumps ahead, so that analysing a loop ends soon."""
        low = self.low if grown.low >= self.low else next(stop for stop in _LOW_STOPS if stop <= grown.low)
        high = self.high if grown.high <= self.high else next(stop for stop in _HIGH_STOPS if stop >= grown.high)
        return Range(low, high)

    def where(self, operator: str, other: "Range") -> "Range":
        """The part of this range for which `self operator other` can hold."""
        low, high = self
        if operator in ("<", "<=", "=="):
            high = min(high, other.high - (operator == "<" and other.high not in (COUNTER, COUNTER + 1)))
        if operator in (">", ">=", "=="):
            low = max(low, other.low + (operator == ">" and other.low not in (-COUNTER, -COUNTER - 1)))
        if operator == "!=" and other.low == other.high and abs(other.low) < COUNTER // 2:
            low, high = low + (low == other.low), high - (high == other.low)
        return Range(low, high)


INT64 = Range(INT_MIN, INT_MAX)
SIZE = Range(0, 1 << 48)  # of anything in memory


def between(low: int, high: int) -> Range:
    """A computed range. A bound that merely lies near COUNTER moves past it, so as not to claim its meaning."""
    return Range(
        -COUNTER - 1 if -COUNTER <= low < -COUNTER // 2 else low,
        COUNTER + 1 if COUNTER // 2 < high <= COUNTER else high,
    )


def result_range(operator: str, left: Range, right: Range) -> Range:
    """The range of an operation before any wrap-around. `/` and `%` round towards zero."""
    match operator:
        case "+":
            return _sum(left, right)
        case "-":
            return _sum(left, Range(-right.high, -right.low))
        case "*":
            products = [a * b for a in left for b in right]
            return between(min(products), max(products))
        case "/" if right.low > 0:
            return between(min(0, -(-left.low // right.low)), max(0, left.high // right.low))
        case "%":
            largest = max(-right.low, right.high, 1) - 1
            return between(max(-largest, min(left.low, 0)), min(largest, max(left.high, 0)))
        case "&" if left.low >= 0 or right.low >= 0:
            return between(0, min(side.high for side in (left, right) if side.low >= 0))
        case "|" | "^" if left.low >= 0 and right.low >= 0:
            return between(0, (1 << max(left.high, right.high).bit_length()) - 1)
        case "<<" if right.low >= 0 and right.high < 64:
            return result_range("*", left, Range(1 << right.low, 1 << right.high))
        case ">>":
            least = min(max(right.low, 0), 63)
            return between(min(0, left.low >> least), max(0, left.high >> least))
    return INT64


def _sum(left: Range, right: Range) -> Range:
    low, high = between(left.low + right.low, left.high + right.high)
    if max(left.high, right.high) == COUNTER and min(left.high, right.high) <= _SMALL_STEP:
        high = COUNTER
    if min(left.low, right.low) == -COUNTER and max(left.low, right.low) >= -_SMALL_STEP:
        low = -COUNTER
    return Range(low, high)
