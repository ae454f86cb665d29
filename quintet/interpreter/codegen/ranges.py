"""Interval arithmetic on integers, which shows where 64-bit overflow needs no check."""

from typing import NamedTuple

from quintet.builtins.common.numbers import INT_MAX, INT_MIN


class Scale(NamedTuple):
    """How far a kind of integer can go.

    A bound of exactly `counter` means: started well within it, and has only moved in small steps since. To overflow
    that way takes days even in machine code, so adding another small step leaves the bound where it is.
    """

    counter: int
    small_step: int
    low_stops: tuple[int, ...]  # where a bound that keeps growing jumps to
    high_stops: tuple[int, ...]


COUNTER = 1 << 62
_RESIDUE = (1 << 31) - 1  # two numbers up to here multiply within 64 bits
_INT64 = Scale(COUNTER, 1 << 10, (0, -COUNTER, INT_MIN), (_RESIDUE, 1 << 32, COUNTER, INT_MAX))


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
        if self.low <= other.low and other.high <= self.high:
            return self
        return Range(min(self.low, other.low), max(self.high, other.high))

    def meet(self, other: "Range") -> "Range":
        """What lies in both: this very range, if all of it does."""
        if other.low <= self.low and self.high <= other.high:
            return self
        return Range(max(self.low, other.low), min(self.high, other.high))

    def widen(self, grown: "Range", scale: Scale = _INT64) -> "Range":
        """Like `join`, but a bound that moved jumps ahead, so that analysing a loop ends soon."""
        low = self.low if grown.low >= self.low else next(stop for stop in scale.low_stops if stop <= grown.low)
        high = self.high if grown.high <= self.high else next(stop for stop in scale.high_stops if stop >= grown.high)
        if self.high == _RESIDUE and 0 < grown.high - self.high <= scale.small_step:
            high = scale.counter  # it counts, so it would pass the stops on the way
        return Range(low, high)

    def where(self, operator: str, other: "Range", scale: Scale = _INT64) -> "Range":
        """The part of this range for which `self operator other` can hold."""
        (low, high), counter = self, scale.counter
        if operator in ("<", "<=", "=="):
            high = min(high, other.high - (operator == "<" and other.high not in (counter, counter + 1)))
        if operator in (">", ">=", "=="):
            low = max(low, other.low + (operator == ">" and other.low not in (-counter, -counter - 1)))
        if operator == "!=" and other.low == other.high and abs(other.low) < counter // 2:
            low, high = low + (low == other.low), high - (high == other.low)
        return Range(low, high)


INT64 = Range(INT_MIN, INT_MAX)
SIZE = Range(0, 1 << 48)  # of anything in memory


def between(low: int, high: int, scale: Scale = _INT64) -> Range:
    """A computed range. A bound that merely lies near the counter's moves past it, so as not to claim its meaning."""
    counter = scale.counter
    return Range(
        -counter - 1 if -counter <= low < -counter // 2 else low,
        counter + 1 if counter // 2 < high <= counter else high,
    )


def result_range(operator: str, left: Range, right: Range) -> Range:
    """The range of an operation before any wrap-around. `/` and `%` round towards zero."""
    match operator:
        case "+":
            return sum_range(left, right)
        case "-":
            return sum_range(left, Range(-right.high, -right.low))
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


def sum_range(left: Range, right: Range, scale: Scale = _INT64) -> Range:
    low, high = between(left.low + right.low, left.high + right.high, scale)
    if max(left.high, right.high) == scale.counter and min(left.high, right.high) <= scale.small_step:
        high = scale.counter
    if min(left.low, right.low) == -scale.counter and max(left.low, right.low) >= -scale.small_step:
        low = -scale.counter
    return Range(low, high)
