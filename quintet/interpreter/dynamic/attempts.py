"""Emits code that takes the usual case for granted, and starts again the general way if Python objects.

An index may be out of range, and a value may be missing, almost anywhere. Testing for that would double the time, but
Python's own operations test for it anyway, and a `try` costs nothing. So `n := table[i][j] + 1` becomes:

    try:
        n = table[i][j] + 1
    except Exception:
        n = add(index(index(table, i), j), 1)

Only code that changes nothing can start again. Of a statement with calls in it, that is the operands before the first.
"""

import ast
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.expressions import Expressions
from quintet.interpreter.dynamic.facts import LIST

Emit = Callable[[], object]


class Attempts:
    def __init__(self, expressions: Expressions) -> None:
        self.expressions = expressions
        self.unit = expressions.unit

    def is_possible(self, *nodes: tree.Expression) -> bool:
        return self.unit.hot and all(map(self.unit.purity.is_pure, nodes))

    def statement(self, node: tree.Node, emit: Emit) -> bool:
        """Emit statements of which only the last has an effect. True if they needed a `try`."""
        unit, at = self.unit, self.unit.at(node)
        unit.attempting, unit.took_risk = True, False
        with unit.new_block() as hopeful:
            emit()
        unit.attempting = False
        if not unit.took_risk:
            unit.block += hopeful
            return False
        with unit.repeating(False), unit.new_block() as general:
            emit()
        unit.block.append(at.try_(hopeful, [at.handler(unit.linked(at, Exception), None, general)]))
        return True

    def test(self, node: tree.Expression) -> ast.expr:
        """A condition, after any statements that it needs."""
        if self.is_possible(node):
            return self._tried(node, self.expressions.test)
        with self.leading_operands(node):
            return self.expressions.test(node)

    def value(self, node: tree.Expression) -> ast.expr:
        """Code that must be used before any other is emitted."""
        if self.is_possible(node) and not node.fact.may_be(LIST):
            return self._tried(node, self.expressions.value)
        with self.leading_operands(node):
            return self.expressions.value(node)

    def _tried(self, node: tree.Expression, compile_: Callable[[tree.Expression], ast.expr]) -> ast.expr:
        unit, at = self.unit, self.unit.at(node)
        result = at.name(unit.temporary())
        if self.statement(node, lambda: unit.block.append(at.assign(result, compile_(node)))):
            return result
        assignment = unit.block.pop()
        assert isinstance(assignment, ast.Assign)
        return assignment.value

    @contextmanager
    def leading_operands(self, node: tree.Expression) -> Iterator[None]:
        """Evaluate ahead, each as an attempt, the pure operands that come before anything else in `node`."""
        unit, evaluated = self.unit, self.expressions.evaluated
        parts = list(self._leading(node)) if unit.hot else []
        waiting: list[tree.Expression] = []
        for part in parts:
            with unit.new_block() as attempt:
                evaluated[part] = self._tried(part, self.expressions.value)
            if attempt:
                for earlier in waiting:  # which keeps the order of their errors
                    evaluated[earlier] = unit.held(unit.at(earlier), evaluated[earlier])
                waiting.clear()
                unit.block += attempt
            else:
                waiting.append(part)
        yield
        for part in parts:
            del evaluated[part]

    def _leading(self, root: tree.Expression) -> Iterator[tree.Expression]:
        waiting = _unconditional_operands(root)[::-1]
        while waiting:
            node = waiting.pop()
            if isinstance(node, tree.Name | tree.Constant) or node.fact.known is not None:
                if node.fact.known is None or self.unit.purity.is_pure(node):
                    continue
                return
            if self.unit.purity.is_pure(node) and not node.fact.may_be(LIST):  # a temporary would keep it shared
                yield node
            else:
                waiting = _unconditional_operands(node)[::-1]  # and what follows it comes too late


def _unconditional_operands(node: tree.Expression) -> list[tree.Expression]:
    operands = tree.operands(node)
    if isinstance(node, tree.Call) and isinstance(node.callee, tree.Index) and node.callee.fact.known is None:
        return []  # a method is fetched together with its receiver
    return operands[:1] if isinstance(node, tree.Logical | tree.Conditional) else operands
