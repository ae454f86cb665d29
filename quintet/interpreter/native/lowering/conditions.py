"""Code that branches on a condition."""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING

from quintet.interpreter.native.lowering.values import FLOAT, GUESSES, INT, OBJECT, TAGS, Value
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
                then, otherwise = w.label(), w.label()
                self.test(node.test, then, otherwise)
                for label, arm in ((then, node.body), (otherwise, node.orelse)):
                    if w.begin(label):
                        self.test(arm, true, false)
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
        return self._answer(node, w.call("i32", "truth", value.pair))

    def _answer(self, node: ast.expr, answer: str) -> str:
        w = self.writer
        w.exit_unless(w.let(f"icmp sge i32 {answer}, 0"), node)
        return w.let(f"icmp ne i32 {answer}, 0")

    def _comparison(self, node: ast.Compare) -> str:
        w, operator = self.writer, type(node.ops[0])
        left, right = self.expressions.operands([node.left, *node.comparators])
        if operator not in _COMPARISONS:
            return self._answer(node, w.call("i32", "contains", left.pair, right.pair))
        if inline := self.expressions.numbers.comparison(node):
            return inline
        number, accepted = _COMPARISONS[operator]
        return self._answer(node, w.call("i32", "compare", left.pair, right.pair, f"i64 {number}, i32 {accepted}"))

    def _identity(self, left: ast.expr, right: ast.expr, true: Label, false: Label) -> None:
        w, expressions = self.writer, self.expressions
        match left, right:
            case ast.NamedExpr(target=ast.Name(id=bound)), ast.Name(id=name) if bound == name:
                expressions.bind(left)
                return w.jump(true)
            case ast.Attribute(attr="__class__"), ast.Name(id=name) if name in w.job.linked:
                return self._has_class(left.value, name, true, false)
        first, second = expressions.operands([left, right])
        is_same = w.let(f"icmp eq i64 {first.bits}, {second.bits}")
        if (first.may | second.may) & ~OBJECT:
            tags = [w.let(f"or i64 {value.tag}, 1") for value in (first, second)]
            is_same = w.let(f"and i1 {is_same}, {w.let(f'icmp eq i64 {tags[0]}, {tags[1]}')}")
        w.finish(2)
        return w.branch(is_same, true, false)

    def _has_class(self, node: ast.expr, class_name: str, true: Label, false: Label) -> None:
        """A variable that passes the test is known better from then on."""
        w, variables = self.writer, self.expressions.variables
        kind = GUESSES.get(w.job.linked[class_name], 0)
        name = node.target.id if isinstance(node, ast.NamedExpr) else getattr(node, "id", "")
        if isinstance(node, ast.NamedExpr) and variables.is_local(name):
            self.expressions.bind(node)
            node = node.target
        rebound, variables.rebound = variables.rebound, variables.rebound - {name}
        (value,) = self.expressions.operands([node])
        variables.rebound = rebound
        if kind == FLOAT or (kind and not value.may & OBJECT):
            passes = w.let(f"icmp eq i64 {value.tag}, {TAGS[kind]}")
        else:
            passes = w.let(f"icmp eq i64 {w.call('i64', 'class_of', value.pair)}, {w.need('linked', class_name)}")
        w.finish(1)
        passed = w.label()
        w.branch(passes, passed, false)
        w.begin(passed)
        if value.variable:
            possible = {INT: INT | OBJECT, FLOAT: FLOAT}.get(kind, OBJECT)  # a long int is an object
            w.known[name] = w.known[name][0] & possible or possible, kind
        w.jump(true)
