"""Chooses between an operation's fast paths and its general routine: at compile time if the facts allow, else by tests.

For `a[k]` with nothing known of `k`:

    a.get(k) if k.__class__ is str else index(a, k)
"""

import ast
from collections.abc import Callable, Sequence
from typing import NamedTuple

from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.dynamic.facts import ABSENT, OTHER, Fact, kind_of_class
from quintet.interpreter.dynamic.unit import Unit


class Held(NamedTuple):
    """An operand that is needed more than once: `first` evaluates it, and `again` reads the result."""

    first: ast.expr
    again: ast.expr
    fact: Fact
    is_kept: bool = False  # it will be read again after the operation

    @property
    def temporary(self) -> str | None:
        return self.again.id if self.first is not self.again and isinstance(self.again, ast.Name) else None

    @property
    def once(self) -> ast.expr:
        """The operand's own code, for when it turns out to be needed only once."""
        if isinstance(self.first, ast.NamedExpr) and not self.is_kept:
            return self.first.value
        return self.first


class FastPath(NamedTuple):
    """`build` makes code from the operands' code. That is right when each operand has its class (None for any)."""

    classes: Sequence[type | None]
    build: Callable[..., ast.expr]
    conditions: Callable[..., list[ast.expr]] | None = None  # further tests on the operands
    is_strict: bool = False  # the code raises if an operand that should have a class is ABSENT instead
    may_raise: bool = False  # where the language would not, so it serves only within an attempt
    repeats: bool = False  # it does not use each operand exactly once and in order


class Choice(NamedTuple):
    tests: list[ast.expr]  # none for the last resort
    code: ast.expr


def hold(unit: Unit, at: At, code: ast.expr, fact: Fact, *, may_change: bool = False) -> Held:
    if isinstance(code, ast.Constant) or (isinstance(code, ast.Name) and not may_change):
        return Held(code, code, fact)
    name = unit.temporary()
    return Held(at.bind(name, code), at.name(name), fact)


def dispatch(
    unit: Unit, at: At, operands: Sequence[Held], paths: Sequence[FastPath], general: Callable[..., ast.expr]
) -> ast.expr:
    """The first path that applies, or else `general` of the operands."""
    *tested, last = choices(unit, at, operands, paths, general)
    code = last.code
    for choice in reversed(tested):
        code = at.choose(at.all_of(*choice.tests), choice.code, code)
    return code


def choices(
    unit: Unit, at: At, operands: Sequence[Held], paths: Sequence[FastPath], general: Callable[..., ast.expr]
) -> list[Choice]:
    """What to try in turn. The first choice evaluates all the operands, in order."""
    again = [operand.again for operand in operands]
    found: list[Choice] = []
    for path in paths:
        unproved = _unproved(unit, operands, path)
        if unproved is None:
            continue
        is_certain = not unproved and not path.conditions
        if not (is_certain or unit.hot):
            continue
        unit.took_risk |= _is_risky(operands, path, unproved)
        if is_certain and not found and not path.repeats:
            return [Choice([], path.build(*(operand.once for operand in operands)))]
        tests = _tests(unit, at, operands, unproved, evaluates=not found)
        tests += path.conditions(*again) if path.conditions else []
        found.append(Choice(tests, path.build(*again)))
        if not tests:
            return found
    return [*found, Choice([], general(*(again if found else (operand.once for operand in operands))))]


def _unproved(unit: Unit, operands: Sequence[Held], path: FastPath) -> dict[int, type] | None:
    """The classes that must be tested, by the position of the operand; None if the path cannot apply."""
    if path.may_raise and not unit.attempting:
        return None
    tolerated = ABSENT if path.is_strict and unit.attempting else 0
    unproved = {}
    for position, (operand, class_) in enumerate(zip(operands, path.classes, strict=True)):
        if class_ is None:
            continue
        kind = kind_of_class(class_)
        if not operand.fact.may_be(kind):
            return None
        if kind == OTHER or not operand.fact.only(kind | tolerated):
            unproved[position] = class_
    return unproved


def _is_risky(operands: Sequence[Held], path: FastPath, unproved: dict[int, type]) -> bool:
    assumed = (operand for n, operand in enumerate(operands) if path.classes[n] and n not in unproved)
    return path.may_raise or any(_is_partly_absent(operand.fact) for operand in assumed)


def _is_partly_absent(fact: Fact) -> bool:
    return fact.may_be(ABSENT) and not fact.only(ABSENT)


def _tests(
    unit: Unit, at: At, operands: Sequence[Held], unproved: dict[int, type], *, evaluates: bool
) -> list[ast.expr]:
    pending = [n for n, operand in enumerate(operands) if operand.temporary] if evaluates else []
    if len(pending) == 2 and unproved.keys() == set(pending) and len(set(unproved.values())) == 1:
        # `(a := …).__class__ is (b := …).__class__ is int` evaluates both before it can fail.
        first, second = (at.attribute(operands[n].first, "__class__") for n in pending)
        wanted = unit.linked(at, unproved[pending[0]])
        return [at.between(first, "is", second, wanted)]
    tests, untested = [], dict(unproved)
    for position in pending:
        operand = operands[position]
        if position == pending[-1] and position in untested:
            tests.append(at.has_class(operand.first, unit.linked(at, untested.pop(position))))
        else:
            tests.append(at.compare(operand.first, "is", operand.again))  # always true
    return [*tests, *(at.has_class(operands[n].again, unit.linked(at, class_)) for n, class_ in untested.items())]
