"""What the compiler can know about a value: its Python types, and for an `int` its range.

Every number is a double. One is held as an `int` only where that cannot show: it is whole, it is not -0, and it stays
well within 2**53. A place in the program holds its numbers one way or the other, so no fact has both INT and FLOAT.
"""

from typing import NamedTuple

INT, FLOAT, STRING = 1, 2, 4

# A bound of exactly COUNTER means: was within it, and has only moved in small steps since. To reach 2**53 that way
# takes over 2**45 steps, weeks of computing, so one more small step leaves the bound where it is.
COUNTER = (1 << 52) + 1
_SMALL_STEP = 1 << 6
_EXACT = 3 << 51  # for a result on its way to something smaller
_MODEST = 1 << 25  # two of these multiply exactly


class Fact(NamedTuple):
    kinds: int
    low: int = 0
    high: int = 0

    @property
    def is_number(self) -> bool:
        return self.kinds in (INT, FLOAT)

    @property
    def is_natural(self) -> bool:
        return self.kinds == INT and self.low >= 0

    @property
    def is_positive(self) -> bool:
        return self.kinds == INT and self.low > 0

    @property
    def is_nonzero(self) -> bool:
        return self.kinds == INT and (self.low > 0 or self.high < 0)

    def as_float(self) -> "Fact":
        return Fact(self.kinds ^ INT | FLOAT) if self.kinds & INT else self

    def join(self, other: "Fact") -> "Fact":
        kinds = self.kinds | other.kinds
        if kinds & FLOAT:
            return Fact(kinds & ~INT)
        first, second = (self if self.kinds & INT else other), (other if other.kinds & INT else self)
        return Fact(kinds, min(first.low, second.low), max(first.high, second.high))

    def widen(self, other: "Fact") -> "Fact":
        """Like `join`, but a bound that moves jumps ahead, so that a loop's analysis ends soon."""
        kinds, low, high = joined = self.join(other)
        if not kinds & INT:
            return joined
        if low < -COUNTER or high > COUNTER:
            return joined.as_float()
        if self.kinds & INT:
            low = low if low == self.low else next(stop for stop in (1, 0, -_MODEST, -COUNTER) if stop <= low)
            high = high if high == self.high else next(stop for stop in (_MODEST, COUNTER) if stop >= high)
        return Fact(kinds, low, high)

    def where(self, operator: str, other: "Fact") -> "Fact":
        """What is left of this fact if `self operator other` holds."""
        if self.kinds != INT or other.kinds != INT:
            return self
        low, high = self.low, self.high
        if operator in ("<", "<=", "=") and other.high < COUNTER:
            high = min(high, other.high - (operator == "<"))
        if operator in (">", ">=", "=") and other.low > -COUNTER:
            low = max(low, other.low + (operator == ">"))
        if operator == "<>" and other.low == other.high:
            low, high = low + (low == other.low), high - (high == other.low)
        return Fact(INT, low, high) if low <= high else NOTHING


NOTHING = Fact(0)  # no value ever arrives here
REAL, TEXT, ANYTHING = Fact(FLOAT), Fact(STRING), Fact(FLOAT | STRING)
TRUTH, SIZE = Fact(INT, 0, 1), Fact(INT, 0, 1 << 40)
ONE = Fact(INT, 1, 1)


def of_value(value: float | str) -> Fact:
    if isinstance(value, str):
        return TEXT
    is_whole = abs(value) <= SIZE.high and value % 1 == 0 and repr(value) != "-0.0"
    return Fact(INT, int(value), int(value)) if is_whole else REAL


def negated(operand: Fact) -> Fact:
    return Fact(INT, -operand.high, -operand.low) if operand.is_nonzero else REAL if operand.kinds else NOTHING


def arithmetic(operator: str, left: Fact, right: Fact) -> Fact:
    if not (left.kinds and right.kinds):
        return NOTHING
    if operator == "+" and (left.kinds | right.kinds) & STRING:
        return TEXT if STRING in (left.kinds, right.kinds) else ANYTHING
    if operator == "%" and left.is_natural and right.is_positive:
        return _integers(0, min(left.high, right.high - 1))
    if left.kinds == INT == right.kinds:
        if operator == "+":
            return _sum(left, right)
        if operator == "-":
            return _sum(left, Fact(INT, -right.high, -right.low))
        # Zero times a negative number is -0.
        if operator == "*" and (left.is_nonzero or right.low >= 0) and (right.is_nonzero or left.low >= 0):
            products = [a * b for a in left[1:] for b in right[1:]]
            return _integers(min(products), max(products))
    return REAL


def counted(start: Fact, limit: Fact, step: Fact) -> Fact:
    """The counter of a FOR loop whose body leaves it alone."""
    if not (start.kinds and limit.kinds and step.kinds):
        return NOTHING
    if start.kinds != INT or step.kinds != INT:
        return REAL
    if limit.kinds != INT:
        if max(-step.low, step.high) > _SMALL_STEP:
            return REAL
        limit = Fact(INT, -COUNTER, COUNTER)
    low = min(start.low, limit.low) if step.low < 0 else start.low
    return Fact(INT, low, max(start.high, limit.high) if step.high > 0 else start.high)


def _sum(left: Fact, right: Fact) -> Fact:
    low, high = left.low + right.low, left.high + right.high
    if max(left.high, right.high) == COUNTER and min(left.high, right.high) <= _SMALL_STEP:
        high = COUNTER
    if min(left.low, right.low) == -COUNTER and max(left.low, right.low) >= -_SMALL_STEP:
        low = -COUNTER
    return _integers(low, high)


def _integers(low: int, high: int) -> Fact:
    return Fact(INT, low, high) if low >= -_EXACT and high <= _EXACT else REAL
