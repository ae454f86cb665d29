"""Code that branches on a condition."""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING

from quintet.interpreter.native.lowering.profile import ARM, TRUTH
from quintet.interpreter.native.lowering.values import FLOAT, GUESSES, INT, OBJECT, Value
from quintet.interpreter.native.lowering.writer import Label

if TYPE_CHECKING:
    from quintet.interpreter.native.lowering.expressions import Expressions

# CPython's number for each comparison, and the outcomes that it accepts; see `compare` in the runtime.
_COMPARISONS: dict[type, tuple[int, int]] = {
    ast.Lt: (0, 0b0001), ast.LtE: (1, 0b0011), ast.Eq: (2, 0b0010), ast.NotEq: (3, 0b1101), ast.Gt: (4, 0b0100),
    ast.GtE: (5, 0b0110),
}  # fmt: skip


class Conditions:
    def __init__(self, expressions: Expressions) -> None:
        self.expressions = expressions
        self.writer = expressions.writer

    def test(self, node: ast.expr, true: Label, false: Label) -> None:
        w = self.writer
        match node:
            case ast.UnaryOp(op=ast.Not()):
                self.test(node.operand, false, true)
            case ast.BoolOp():
                self._connective(node, true, false)
            case ast.IfExp():
                for label, arm in self.arms(node):
                    self.enter(label, arm)
                    self.test(arm, true, false)
            case ast.Constant():
                w.branch("true" if node.value else "false", true, false)
            case ast.Compare(ops=[ast.Is()], comparators=[right]):
                self._identity(node.left, right, true, false)
            case ast.Compare(ops=[ast.IsNot()], comparators=[right]):
                self._identity(node.left, right, false, true)
            case ast.Compare(ops=[operator]):
                holds = self._comparison(node)
                w.finish(2)
                w.branch(holds, *((false, true) if isinstance(operator, ast.NotIn) else (true, false)))
            case _:
                (value,) = self.expressions.operands([node])
                holds = self.truth(node, value)
                w.finish(1)
                w.branch(holds, true, false)

    def arms(self, node: ast.IfExp) -> list[tuple[Label, ast.expr]]:
        """Make the test, and give the arms that it can lead to. One that has been idle is left to Python."""
        w = self.writer
        labels = {node.body: w.label(), node.orelse: w.label()}
        if idle := w.profile.idle_fallback(node):
            unusual, usual = reversed(labels.values()) if idle is node.orelse else labels.values()
            unusual.exit = idle, w.profile.place(idle, ARM), usual
        self.test(node.test, *labels.values())
        return [(label, arm) for arm, label in labels.items() if label.arrivals]

    def enter(self, label: Label, arm: ast.AST) -> None:
        self.writer.begin(label)
        self.writer.note(self.writer.profile.place(arm, ARM), "1")

    def _connective(self, node: ast.BoolOp, true: Label, false: Label) -> None:
        for operand in node.values[:-1]:
            undecided = self.writer.label()
            self.test(operand, *((undecided, false) if isinstance(node.op, ast.And) else (true, undecided)))
            if not self.writer.begin(undecided):
                return
        self.test(node.values[-1], true, false)

    def truth(self, node: ast.expr, value: Value) -> str:
        w = self.writer
        if value.may == INT:
            return w.let(f"icmp ne i64 {value.bits}, 0")
        return self._holds(w.read(node, "truth", value.pair, note=w.profile.place(node, TRUTH)))

    def _holds(self, answer: Value) -> str:
        return self.writer.let(f"icmp ne i64 {answer.bits}, 0")

    def _comparison(self, node: ast.Compare) -> str:
        w, operator = self.writer, type(node.ops[0])
        left, right = self.expressions.operands([node.left, *node.comparators])
        if operator not in _COMPARISONS:
            return self._holds(w.read(node, "contains", left.pair, right.pair))
        if inline := self.expressions.numbers.comparison(node):
            return inline
        number, accepted = _COMPARISONS[operator]
        return self._holds(w.read(node, "compare", left.pair, right.pair, f"i64 {accepted}, i64 {number}"))

    def _identity(self, left: ast.expr, right: ast.expr, true: Label, false: Label) -> None:
        w, expressions = self.writer, self.expressions
        match left, right:
            case ast.NamedExpr(target=ast.Name(id=bound)), ast.Name(id=name) if bound == name:
                expressions.bind(left)
                return w.jump(true)
            case ast.Attribute(attr="__class__"), ast.Name(id=name) if name in w.job.linked:
                return self._has_class(left.value, name, true, false)
        first, second = expressions.operands([left, right])
        is_same = self._are_same(first, second)
        w.finish(2)
        return w.branch(is_same, true, false)

    def _are_same(self, first: Value, second: Value) -> str:
        w = self.writer
        if not (first.may & second.may or (first.may & OBJECT and second.may & OBJECT)):
            return "false"
        have_same_bits = w.let(f"icmp eq i64 {first.bits}, {second.bits}")
        if not (first.may | second.may) & ~OBJECT:
            return have_same_bits
        if not second.may & ~OBJECT:
            return w.let(f"and i1 {have_same_bits}, {w.is_of_kind(first, OBJECT)}")
        tags = [w.let(f"or i64 {value.tag}, 1") for value in (first, second)]
        return w.let(f"and i1 {have_same_bits}, {w.let(f'icmp eq i64 {tags[0]}, {tags[1]}')}")

    def _has_class(self, node: ast.expr, class_name: str, true: Label, false: Label) -> None:
        """A variable that passes the test is known better from then on."""
        w = self.writer
        kind = GUESSES.get(w.job.linked[class_name], 0)
        (value,) = self.expressions.operands([node])
        if kind == FLOAT or (kind and not value.may & OBJECT):
            passes = w.is_of_kind(value, kind)
        elif value.may & OBJECT:
            passes = w.has_class(value, w.need("linked", class_name))
        else:
            passes = "false"
        w.finish(1)
        passed = w.label()
        w.branch(passes, passed, false)
        if not w.begin(passed):
            return
        if value.variable:
            possible = {INT: INT | OBJECT, FLOAT: FLOAT}.get(kind, OBJECT)  # a long int is an object
            w.known[value.variable] = w.known[value.variable][0] & possible or possible, kind
        w.jump(true)
