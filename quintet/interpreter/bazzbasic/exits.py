"""Emits jumps out of Python's loops, whose `break` and `continue` reach only the innermost:

while True:                         # the loop that is aimed at
    for i in …:
        leaving = 1
        break
    if leaving:
        if leaving == 1:
            leaving = 0
            continue
        break                       # for one further out
"""

import ast
from collections.abc import Callable, Hashable
from typing import NamedTuple

from quintet.interpreter.codegen.pyast import At

Code = list[ast.stmt]
_LEAVING = "leaving"


class _Aim(NamedTuple):
    loop: Hashable
    repeats: bool


class _Loop(NamedTuple):
    key: Hashable
    passing: dict[_Aim, int]  # the jumps that leave it for a loop further out


class Exits:
    def __init__(self) -> None:
        self._loops: list[_Loop] = []
        self._numbers: dict[_Aim, int] = {}

    def prologue(self, at: At) -> Code:
        return [at.assign(at.name(_LEAVING), at.constant(0))] if self._numbers else []

    def jump(self, at: At, key: Hashable, *, repeats: bool) -> Code:
        """Leave the loop that `key` stands for, or start its next turn."""
        if self._loops[-1].key is key:
            return [at.continue_() if repeats else at.break_()]
        aim = _Aim(key, repeats)
        number = self._loops[-1].passing[aim] = self._numbers.setdefault(aim, len(self._numbers) + 1)
        return [at.assign(at.name(_LEAVING), at.constant(number)), at.break_()]

    def loop(self, at: At, key: Hashable, emit: Callable[[], ast.stmt]) -> Code:
        """The Python loop that `emit` makes, and after it whatever passes its jumps on."""
        self._loops.append(_Loop(key, {}))
        statement = emit()
        passing = self._loops.pop().passing
        if not passing:
            return [statement]
        leaving, outer, steps = at.name(_LEAVING), self._loops[-1], []
        for aim, number in passing.items():
            if aim.loop is outer.key:
                arrive = [at.assign(leaving, at.constant(0)), at.continue_() if aim.repeats else at.break_()]
                steps.append(at.if_(at.compare(leaving, "==", at.constant(number)), arrive))
            else:
                outer.passing[aim] = number
        return [statement, at.if_(leaving, [*steps, at.break_()])]
