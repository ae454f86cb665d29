"""Tells from its reference count whether a value may be changed in place. For emitted code, see `ownership.py`.

    value = holder.value
    if getrefcount(value) <= HELD: ...   # nothing but `holder` and this local variable has it

Never test a parameter: from Python 3.14 it may borrow the caller's reference, and then does not count.
"""

import sys
from collections.abc import Callable

getrefcount: Callable[[object], int] = getattr(sys, "getrefcount", lambda value: 0)
NEVER = -1  # a bound that no count meets, so that every change copies


def _count_in(holder: list[object]) -> int:
    value = holder[0]
    return getrefcount(value)


def _bound_for_one_holder() -> int:
    holder: list[object] = [[]]
    alone = _count_in(holder)
    in_a_variable = holder[0]
    with_a_variable = _count_in(holder)
    with_a_list = _count_in([in_a_variable])
    return alone if alone < with_a_variable < with_a_list else NEVER


HELD = _bound_for_one_holder()
