"""Python code for 64-bit integer arithmetic, with only the checks that the operands' ranges leave necessary."""

import ast
from collections.abc import Callable
from typing import NamedTuple

from quintet.builtins.common import numbers
from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.codegen.ranges import INT64, Range, result_range

ONE_DIGIT = (1 << 30) - 1  # CPython compares integers of up to this size fastest
_MAX_BITS = 200  # of an intermediate result whose wrap-around is put off


class IntCode(NamedTuple):
    """Code for an integer. Its range may exceed 64 bits until `Integers.wrapped` has been applied."""

    code: ast.expr
    range: Range


class Integers:
    def __init__(self, linker: Linker, temporary: Callable[[], str]) -> None:
        self.linker = linker
        self.temporary = temporary

    def binary(self, at: At, left: IntCode, operator: str, right: IntCode) -> IntCode:
        """One of `+ - * / % & | ^ << >>`. A zero divisor raises ZeroDivisionError."""
        # Wrap-around commutes with `+ - *`, so a whole chain of them needs one check at its end.
        if operator not in ("+", "-", "*") or max(map(abs, (*left.range, *right.range))).bit_length() > _MAX_BITS:
            left, right = self.settled(at, left), self.settled(at, right)
        result = result_range(operator, left.range, right.range)
        if operator in ("/", "%"):
            return IntCode(self._division(at, left, operator, right), result)
        if operator in ("<<", ">>") and not (right.range.low >= 0 and right.range.high < 64):
            shift = numbers.shift_left if operator == "<<" else numbers.shift_right
            return IntCode(self._call(at, shift, left.code, right.code), result)
        return IntCode(at.binary(left.code, operator, right.code), result)

    def wrapped(self, at: At, value: IntCode) -> ast.expr:
        if value.range.fits:
            return value.code
        name = self.temporary()
        result, first = at.name(name), at.bind(name, value.code)
        fits = _within(at, first, result, value.range, INT64)
        if not _is_product(value.code):
            # Most sums are small, and CPython compares those twice as fast.
            is_small = _within(at, first, result, value.range, Range(-ONE_DIGIT, ONE_DIGIT))
            fits = at.any_of(is_small, _within(at, result, result, value.range, INT64))
        code = at.choose(fits, result, self._call(at, numbers.wrap, result))
        vars(code)["wraps"] = value.code  # machine code wraps by itself
        return code

    def settled(self, at: At, value: IntCode) -> IntCode:
        return value if value.range.fits else IntCode(self.wrapped(at, value), INT64)

    def _division(self, at: At, left: IntCode, operator: str, right: IntCode) -> ast.expr:
        """Python rounds down, which is towards zero only while nothing is negative."""
        native, exact = ("//", numbers.quotient) if operator == "/" else ("%", numbers.remainder)
        if left.range.low >= 0 and right.range.low >= 0:
            return at.binary(left.code, native, right.code)
        if not isinstance(right.code, ast.Name | ast.Constant):
            # a // b if ((a := <left>) | (b := <right>)) >= 0 else quotient(a, b)
            a, b = at.name(self.temporary()), at.name(self.temporary())
            signs = at.binary(at.bind(a.id, left.code), "|", at.bind(b.id, right.code))
            are_natural = at.compare(signs, ">=", at.constant(0))
            return at.choose(are_natural, at.binary(a, native, b), self._call(at, exact, a, b))
        dividend = first = left.code
        if not isinstance(dividend, ast.Name | ast.Constant):
            dividend = at.name(self.temporary())
            first = at.bind(dividend.id, left.code)
        tests = [at.compare(first, ">=", at.constant(0))] if left.range.low < 0 or first is not dividend else []
        if right.range.low < 0:
            tests.append(at.compare(right.code, ">", at.constant(0)))
        fast = at.binary(dividend, native, right.code)
        return at.choose(at.all_of(*tests), fast, self._call(at, exact, dividend, right.code))

    def _call(self, at: At, function: Callable[..., int], *arguments: ast.expr) -> ast.expr:
        return at.call(at.name(self.linker.link(function)), *arguments)


def _within(at: At, first: ast.expr, again: ast.expr, known: Range, bounds: Range) -> ast.expr:
    """Tests only the sides on which the value could overflow."""
    tests = []
    if known.high > numbers.INT_MAX:
        tests.append(at.compare(first, "<=", at.constant(bounds.high)))
    if known.low < numbers.INT_MIN:
        tests.append(at.compare(again if tests else first, ">=", at.constant(bounds.low)))
    return at.all_of(*tests)


def _is_product(code: ast.expr) -> bool:
    """Or a sum with one, unless a factor is a small constant."""
    if not isinstance(code, ast.BinOp):
        return False
    sides = code.left, code.right
    if isinstance(code.op, ast.Add | ast.Sub):
        return any(map(_is_product, sides))
    return isinstance(code.op, ast.Mult | ast.LShift) and not any(map(_is_small_constant, sides))


def _is_small_constant(code: ast.expr) -> bool:
    return isinstance(code, ast.Constant) and isinstance(code.value, int) and abs(code.value) <= 10
