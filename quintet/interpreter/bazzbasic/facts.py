"""What the compiler can know about a value: its Python types, and for an `int` its range.

Every number is a double. One is held as an `int` only where that cannot show: it is whole, it is not -0, and it stays
well within 2**53. A place in the program holds its numbers one way or the other, so no fact has both INT and FLOAT.
"""

from typing import NamedTuple

from quintet.interpreter.codegen.ranges import Range, Scale, between, sum_range

INT, FLOAT, STRING = 1, 2, 4

COUNTER = (1 << 52) + 1
_EXACT = 3 << 51  # for a result on its way to something smaller
_MODEST = 1 << 25  # two of these multiply exactly
_WORD = 1 << 32  # and one of these with a multiplier of 20 bits, as in a random number generator
_DOUBLE = Scale(COUNTER, 1 << 6, (1, 0, -_MODEST, -COUNTER), (_MODEST, _WORD, COUNTER))
# An array may list directions, which a counter can move by only while they are known to be small.
_WITH_STEPS = _DOUBLE._replace(
    low_stops=(1, 0, -1, -2, -_DOUBLE.small_step, -_MODEST, -COUNTER),
    high_stops=(2, _DOUBLE.small_step, *_DOUBLE.high_stops),
)


class Fact(NamedTuple):
    kinds: int
    low: int = 0
    high: int = 0

    @property
    def span(self) -> Range:
        return Range(self.low, self.high)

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
        if self is IS_SET or other is IS_SET:
            return IS_SET
        kinds = self.kinds | other.kinds
        if kinds & FLOAT:
            return Fact(kinds & ~INT)
        spans = [fact.span for fact in (self, other) if fact.kinds & INT]
        return Fact(kinds, *spans[0].join(spans[-1])) if spans else Fact(kinds)

    def widen(self, other: "Fact", *, may_be_steps: bool = False) -> "Fact":
        """Like `join`, but a bound that moves jumps ahead, so that a loop's analysis ends soon."""
        kinds, low, high = joined = self.join(other)
        if not kinds & INT:
            return joined
        if low < -COUNTER or high > COUNTER:
            return joined.as_float()
        scale = _WITH_STEPS if may_be_steps else _DOUBLE
        return Fact(kinds, *self.span.widen(joined.span, scale)) if self.kinds & INT else joined

    def where(self, operator: str, other: "Fact") -> "Fact":
        """What is left of this fact if `self operator other` holds."""
        if self.kinds != INT or other.kinds != INT:
            return self
        span = self.span.where(operator, other.span, _DOUBLE)
        return NOTHING if span.is_empty else Fact(INT, *span)


NOTHING = Fact(0)  # no value ever arrives here
REAL, TEXT, ANYTHING = Fact(FLOAT), Fact(STRING), Fact(FLOAT | STRING)
TRUTH, SIZE = Fact(INT, 0, 1), Fact(INT, 0, 1 << 40)
IS_SET = Fact(8)  # of a variable: it has a value, of which only its slot knows more


def of_value(value: float | str) -> Fact:
    if isinstance(value, str):
        return TEXT
    is_whole = abs(value) <= SIZE.high and value % 1 == 0 and repr(value) != "-0.0"
    return Fact(INT, int(value), int(value)) if is_whole else REAL


def negated(operand: Fact) -> Fact:
    if operand.is_nonzero:
        return Fact(INT, -operand.high, -operand.low)
    return REAL if operand.kinds else NOTHING


def arithmetic(operator: str, left: Fact, right: Fact) -> Fact:
    if not (left.kinds and right.kinds):
        return NOTHING
    if operator == "+" and (left.kinds | right.kinds) & STRING:
        return TEXT if STRING in (left.kinds, right.kinds) else ANYTHING
    if operator == "%" and left.is_natural and right.is_positive:
        return _integers(0, min(left.high, right.high - 1))
    if left.kinds == INT == right.kinds:
        if operator == "+":
            return _integers(*sum_range(left.span, right.span, _DOUBLE))
        if operator == "-":
            return _integers(*sum_range(left.span, Range(-right.high, -right.low), _DOUBLE))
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
        if max(-step.low, step.high) > _DOUBLE.small_step:
            return REAL
        limit = Fact(INT, -COUNTER, COUNTER)
    low = min(start.low, limit.low) if step.low < 0 else start.low
    return Fact(INT, low, max(start.high, limit.high) if step.high > 0 else start.high)


def of_range(span: Range) -> Fact:
    return _integers(*between(*span, _DOUBLE))


def _integers(low: int, high: int) -> Fact:
    return Fact(INT, low, high) if low >= -_EXACT and high <= _EXACT else REAL
