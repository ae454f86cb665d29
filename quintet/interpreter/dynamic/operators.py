"""Code for operators: native where the facts allow, guarded where they might, and the language's own otherwise."""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING

from quintet.builtins.common import numbers
from quintet.interpreter.codegen.integers import IntCode
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.codegen.ranges import Range, result_range
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import BOOL, FLOAT, INT, NONE, NUMBER, STR, Fact
from quintet.interpreter.dynamic.unit import FastPath, Held

if TYPE_CHECKING:
    from quintet.interpreter.dynamic.expressions import Expressions

_FLOAT_OPERATORS = ("+", "-", "*", "/")
_INT_OPERATORS = (*_FLOAT_OPERATORS, "%", "&", "|", "^", "<<", ">>")
_EXACT_AS_FLOAT = 1 << 53


class Operators:
    def __init__(self, expressions: Expressions) -> None:
        self.expressions = expressions
        self.unit = expressions.unit

    def unary(self, node: tree.Unary) -> ast.expr:
        at, fact = self.unit.at(node), node.operand.fact
        if node.operator == "!":
            return at.unary("not", self.expressions.test(node.operand))
        if fact.only(INT):
            return self.unit.integers.wrapped(at, self.integer(node))
        operand = self.expressions.value(node.operand)
        if fact.only(FLOAT) and node.operator != "~":
            return at.unary(node.operator, operand)
        return self.unit.call(node, self.unit.semantics.unary[node.operator], operand)

    def binary(self, node: tree.Binary) -> ast.expr:
        unit, at, operator = self.unit, self.unit.at(node), node.operator
        if _is_int_arithmetic(node):
            return unit.integers.wrapped(at, self.integer(node))
        left, right = operands = self.expressions.hold([node.left, node.right])
        if operator in tree.EQUALITIES and (identity := self._identity(at, left, operator, right)):
            return identity
        if operator == "+" and left.fact.only(STR) and right.fact.only(INT):
            return at.binary(left.once, "+", at.joined([at.formatted(right.once)]))
        choices = _operand_classes(operator, left.fact, right.fact)
        if choices and left.is_proved(choices[0][0]) and right.is_proved(choices[0][1]):
            return self._native(at, choices[0], left.once, operator, right.once, operands)
        paths = [
            FastPath(classes, self._native(at, classes, left.again, operator, right.again, operands))
            for classes in (choices if unit.hot else ())
        ]

        def general(*codes: ast.expr) -> ast.expr:
            if operator == "!=":
                return at.unary("not", unit.call(node, unit.semantics.binary["=="], *codes))
            return unit.call(node, unit.semantics.binary[operator], *codes)

        return unit.dispatch(at, operands, paths, general)

    def integer(self, node: tree.Expression) -> IntCode:
        """An expression that is known to be an int, with its wrap-around still to do."""
        at = self.unit.at(node)
        if isinstance(node, tree.Binary) and _is_int_arithmetic(node):
            return self.unit.integers.binary(at, self.integer(node.left), node.operator, self.integer(node.right))
        if isinstance(node, tree.Unary) and node.operand.fact.only(INT):
            code, span = self.integer(node.operand)
            if node.operator != "+":
                span = result_range("-", Range(0, 0) if node.operator == "-" else Range(-1, -1), span)
            return IntCode(at.unary(node.operator, code), span)
        return IntCode(self.expressions.value(node), node.fact.range)

    def _identity(self, at: At, left: Held, operator: str, right: Held) -> ast.expr | None:
        for fact in (left.fact, right.fact):
            if fact.only(NONE | BOOL) or self.unit.semantics.compares_by_identity(fact.known):
                return at.compare(left.once, "is" if operator == "==" else "is not", right.once)
        return None

    def _native(
        self, at: At, classes: _Classes, left: ast.expr, operator: str, right: ast.expr, operands: list[Held]
    ) -> ast.expr:
        unit = self.unit
        left_range, right_range = (operand.fact.range for operand in operands)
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
        if operator == "/":
            nonzero = right_range.low > 0 or right_range.high < 0 if classes[1] is int else operands[1].fact.known
            if not nonzero:
                return at.call(unit.linked(at, numbers.divide), left, right)
        return at.binary(left, operator, right)


_Classes = tuple[type | None, type | None]


def _is_int_arithmetic(node: tree.Binary) -> bool:
    return node.operator in _INT_OPERATORS and node.left.fact.only(INT) and node.right.fact.only(INT)


def _operand_classes(operator: str, left: Fact, right: Fact) -> list[_Classes]:
    """The likely classes of the operands for which Python's own operator serves, best first."""
    is_equality = operator in tree.EQUALITIES
    is_comparison = is_equality or operator in tree.COMPARISONS
    has_string = left.only(STR) or right.only(STR)
    if is_equality and has_string:
        return [(None, None)]
    choices: list[_Classes] = []
    if left.may_be(INT) and right.may_be(INT) and (is_comparison or operator in _INT_OPERATORS):
        choices.append((int, int))
    if is_equality:
        if left.only(FLOAT) and right.only(FLOAT):
            choices.append((float, float))
    elif left.may_be(NUMBER) and right.may_be(NUMBER) and (is_comparison or operator in _FLOAT_OPERATORS):
        mixed = (float if left.may_be(FLOAT) else int, float if right.may_be(FLOAT) else int)
        if float in mixed:
            choices.append(mixed)
    if left.may_be(STR) and right.may_be(STR) and (is_equality or (has_string and (is_comparison or operator == "+"))):
        choices.append((str, str))
    return choices
