"""The values that a FOR loop's counter takes, where the compiler cannot write a `range` itself."""

import math
from collections.abc import Iterable, Iterator

from quintet.interpreter.bazzbasic.facts import COUNTER


def count_integers(start: int, limit: float, step: int) -> range:
    if not reaches(start, limit, step):
        return range(0)
    if step > 0:
        return range(start, math.floor(min(limit, COUNTER)) + 1, step)
    return range(start, math.ceil(max(limit, -COUNTER)) - 1, step)


def count_reals(start: float, limit: float, step: float) -> Iterable[float]:
    is_whole = start % 1 == 0 == step % 1 and abs(start) + abs(limit) < COUNTER
    if is_whole and repr(start) != "-0.0":
        return map(float, count_integers(int(start), limit, int(step)))
    return _accumulate(start, limit, step)


def _accumulate(value: float, limit: float, step: float) -> Iterator[float]:
    while reaches(value, limit, step):
        yield value
        value += step


def reaches(value: float, limit: float, step: float) -> bool:
    """Whether the loop runs with its counter at `value`."""
    return value <= limit if step > 0 else step < 0 and value >= limit
