"""Sorting by a comparison that the program supplies."""

from collections.abc import Callable
from functools import cmp_to_key
from typing import Any, TypeVar

Item = TypeVar("Item")

# Python's sort takes as much of the machine's stack as this many calls may, but counts as one. A comparison that
# sorts again, endlessly, would use up the stack before it reached the limit on calls.
_WEIGHT = 8


def sorted_by(items: list[Item], compare: Callable[[Item, Item], Any], *, reverse: bool = False) -> list[Item]:
    """A stable sort. `compare` gives a number below, at or above zero."""

    def descend(calls: int) -> list[Item]:
        return descend(calls - 1) if calls else sorted(items, key=cmp_to_key(compare), reverse=reverse)

    return descend(_WEIGHT)
