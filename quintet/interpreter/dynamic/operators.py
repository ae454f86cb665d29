"""Code for operators: native where the facts allow, guarded where they might, and the language's own otherwise."""

from __future__ import annotations

import ast
from functools import partial
from typing import TYPE_CHECKING

from quintet.builtins.common import numbers
from quintet.interpreter.codegen.integers import IntCode
from quintet.interpreter.codegen.pyast import At, expect
from quintet.interpreter.codegen.ranges import Range, result_range
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import ABSENT, BOOL, CHAR, FLOAT, INT, NONE, NUMBER, OTHER, STR, Fact
from quintet.interpreter.dynamic.paths import FastPath, dispatch
from quintet.interpreter.dynamic.purity import builtin_called

if TYPE_CHECKING:
    from quintet.interpreter.dynamic.expressions import Expressions

_FLOAT_OPERATORS = ("+", "-", "*", "/")
_INT_OPERATORS = (*_FLOAT_OPERATORS, "%", "&", "|", "^", "<<", ">>")
_EXACT_AS_FLOAT = 1 << 53
_Classes = tuple[type, type]


class Operators:
    def __init__(self, expressions: Expressions) -> None:
        self.expressions = expressions
        self.unit = expressions.unit

    def unary(self, node: tree.Unary) -> ast.expr:
        unit, at = self.unit, self.unit.at(node)
        if node.operator == "!":
            return at.unary("not", self.expressions.test(node.operand))
        if self._is_int_operation(node):
            return unit.integers.wrapped(at, self.integer(node))
        paths = []
        if node.operator == "-":
            paths.append(FastPath([float], partial(at.unary, "-"), is_strict=True))
        general = partial(unit.call, node, unit.semantics.unary[node.operator])
        return dispatch(unit, at, self.expressions.hold([node.operand]), paths, general)

    def binary(self, node: tree.Binary) -> ast.expr:
        unit, at, operator = self.unit, self.unit.at(node), node.operator
        if self._is_int_operation(node):
            return unit.integers.wrapped(at, self.integer(node))
        if operator in tree.EQUALITIES:
            return self._equality(at, node)
        left, right = operands = self.expressions.hold([node.left, node.right])
        paths = self._number_paths(at, node) + unit.semantics.operator_paths(self.expressions, node)
        if operator == "+":
            paths += self._joining_paths(at, node)
        elif operator in tree.COMPARISONS and not (left.fact.may_be(NUMBER) and right.fact.may_be(NUMBER)):
            paths.append(FastPath((str, str), lambda a, b: at.compare(a, operator, b), is_strict=True))
        return dispatch(unit, at, operands, paths, partial(unit.call, node, unit.semantics.binary[operator]))

    # Integers

    def _is_int(self, node: tree.Expression) -> bool:
        return node.fact.may_be(INT) and node.fact.only(INT | ABSENT if self.unit.attempting else INT)

    def _is_int_operation(self, node: tree.Expression) -> bool:
        if node in self.expressions.evaluated:
            return False
        if isinstance(node, tree.Unary):
            return node.operator in ("-", "~") and self._is_int(node.operand)
        if isinstance(node, tree.Binary):
            return node.operator in _INT_OPERATORS and self._is_int(node.left) and self._is_int(node.right)
        return False

    def integer(self, node: tree.Expression) -> IntCode:
        """An expression that is taken to be an int, with its wrap-around still to do."""
        at = self.unit.at(node)
        if not self._is_int_operation(node):
            self.unit.took_risk |= node.fact.may_be(ABSENT)
            return IntCode(expect(self.expressions.value(node), int), node.fact.range)
        if isinstance(node, tree.Binary):
            left, right = (self._int_operand(node.operator, side) for side in (node.left, node.right))
            return self.unit.integers.binary(at, left, node.operator, right)
        assert isinstance(node, tree.Unary)
        code, span = self.integer(node.operand)
        start = Range(0, 0) if node.operator == "-" else Range(-1, -1)
        return IntCode(at.unary(node.operator, code), result_range("-", start, span))

    def _int_operand(self, operator: str, node: tree.Expression) -> IntCode:
        code, span = self.integer(node)
        if operator in ("<<", ">>") and node.fact.may_be(ABSENT):
            code = self.unit.at(node).unary("+", code)  # a shift by 64 or more would not look at its operand
        return IntCode(code, span)

    # Numbers of either kind

    def _number_paths(self, at: At, node: tree.Binary) -> list[FastPath]:
        left, right = node.left.fact, node.right.fact
        is_comparison = node.operator in (*tree.COMPARISONS, *tree.EQUALITIES)
        is_strict = node.operator not in (*tree.EQUALITIES, "<<", ">>")
        choices: list[_Classes] = [(int, int)] if is_comparison or node.operator in _INT_OPERATORS else []
        if is_comparison or node.operator in _FLOAT_OPERATORS:
            likeliest = (float if left.may_be(FLOAT) else int, float if right.may_be(FLOAT) else int)
            choices += [likeliest] * (float in likeliest)
            if left.only(NUMBER | ABSENT) and right.only(NUMBER | ABSENT):
                choices += [mixed for mixed in ((int, float), (float, int)) if mixed != likeliest]
        return [FastPath(classes, partial(self._native, at, node, classes), None, is_strict) for classes in choices]

    def _native(self, at: At, node: tree.Binary, classes: _Classes, left: ast.expr, right: ast.expr) -> ast.expr:
        unit, operator = self.unit, node.operator
        left_range, right_range = node.left.fact.range, node.right.fact.range
        expect(left, classes[0])
        expect(right, classes[1])
        if operator in (*tree.COMPARISONS, *tree.EQUALITIES):
            # Python compares an int with a float exactly; these languages convert the int first.
            if classes == (int, float) and max(map(abs, left_range)) > _EXACT_AS_FLOAT:
                left = at.binary(left, "+", at.constant(0.0))
            if classes == (float, int) and max(map(abs, right_range)) > _EXACT_AS_FLOAT:
                right = at.binary(right, "+", at.constant(0.0))
            return at.compare(left, operator, right)
        if classes == (int, int):
            result = unit.integers.binary(at, IntCode(left, left_range), operator, IntCode(right, right_range))
            return unit.integers.wrapped(at, result)
        if operator != "/" or _is_never_zero(node.right.fact, classes[1]):
            return at.binary(left, operator, right)
        if unit.attempting:
            unit.took_risk = True
            return at.binary(left, "/", right)
        return at.call(unit.linked(at, numbers.divide), left, right)

    # Equality

    def _equality(self, at: At, node: tree.Binary) -> ast.expr:
        unit, operator = self.unit, node.operator
        left, right = operands = self.expressions.hold([node.left, node.right])
        if any(side.fact.only(NONE | BOOL) or unit.semantics.compares_by_identity(side.fact) for side in operands):
            return at.compare(left.once, "is" if operator == "==" else "is not", right.once)
        if _python_agrees(left.fact, right.fact):
            return at.compare(left.once, operator, right.once)
        paths = self._number_paths(at, node)[:2]
        paths.append(FastPath((str, None), lambda a, b: at.compare(a, operator, b)))

        def general(*codes: ast.expr) -> ast.expr:
            equal = unit.call(node, unit.semantics.binary["=="], *codes)
            return equal if operator == "==" else at.unary("not", equal)

        return dispatch(unit, at, operands, paths, general)

    # Strings

    def _joining_paths(self, at: At, node: tree.Binary) -> list[FastPath]:
        if not node.left.fact.only(STR | ABSENT) and not node.right.fact.only(STR):
            return []
        may_double = not is_short(node.left) and not is_short(node.right)

        def join(left: ast.expr, right: ast.expr) -> ast.expr:
            if _is_plain_text(left) and _is_plain_text(right):
                return at.joined([*_pieces(left), *_pieces(right)])
            joined = at.binary(left, "+", right)
            return self.unit.strings.bounded(at, joined) if may_double else joined

        return [
            FastPath((str, str), join, is_strict=True),
            FastPath((str, int), lambda text, number: join(text, at.joined([at.formatted(number)]))),
        ]


def is_short(node: tree.Expression) -> bool:
    """Whether its text is bounded by the program's: a literal, a character, a number or a few of those."""
    if isinstance(node, tree.Binary) and node.operator == "+":
        return is_short(node.right) and is_short(node.left)
    if isinstance(node, tree.Call) and builtin_called(node):
        return all(argument.fact.only(NUMBER | CHAR | ABSENT) for argument in node.arguments)
    return isinstance(node.fact.known, str) or node.fact.only(NUMBER | BOOL | CHAR | ABSENT)


def _is_plain_text(code: ast.expr) -> bool:
    """A literal or an f-string, which can become part of a longer one."""
    return isinstance(code, ast.JoinedStr) or (isinstance(code, ast.Constant) and type(code.value) is str)


def _pieces(text: ast.expr) -> list[ast.expr]:
    return text.values if isinstance(text, ast.JoinedStr) else [text]


def _is_never_zero(divisor: Fact, class_: type) -> bool:
    if class_ is int:
        return divisor.range.low > 0 or divisor.range.high < 0
    return bool(divisor.known)


def _python_agrees(left: Fact, right: Fact) -> bool:
    """Whether Python's `==` is the language's. It differs for containers, and between kinds of number."""
    if left.only(STR | NONE) or right.only(STR | NONE):
        return True
    numbers_used = (left.kinds | right.kinds) & (NUMBER | BOOL)
    is_plain = left.only(NUMBER | BOOL | STR | CHAR | NONE) or right.only(NUMBER | BOOL | STR | CHAR | NONE)
    return is_plain and numbers_used in (0, INT, FLOAT, BOOL) and not (left.kinds | right.kinds) & OTHER
