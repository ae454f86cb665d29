"""Gives blocks and যদি a value, by rewriting them into the statements and expressions of the shared tree."""

from collections.abc import Callable, Iterator

from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.tree import Expression, Statement

HIDDEN = "·"  # in the names of the compiler's own variables: Python allows it, and Bhasa does not
Sink = Callable[[int, Expression | None], Statement]  # takes a block's last value, or None if it has none


class IfValue(Expression):
    """A যদি that is used as a value and has statements inside. `Hoister` removes these."""

    statement: Statement


def with_value(node: Statement, sink: Sink) -> Statement:
    """`node`, with its last value handed to `sink` on every path."""
    match node:
        case tree.Evaluate():
            return sink(node.offset, node.value)
        case tree.If():
            otherwise = with_value(node.otherwise, sink) if node.otherwise else sink(node.offset, None)
            return tree.If(node.offset, node.test, with_value(node.then, sink), otherwise)
        case tree.Block() if node.body:
            return tree.Block(node.offset, [*node.body[:-1], with_value(node.body[-1], sink)])
        case tree.Return():
            return node
    return tree.Block(node.offset, [node, sink(node.offset, None)])


def as_expression(node: Statement | None, offset: int) -> Expression | None:
    """The expression that does the same, where the statement is only conditions and single values."""
    match node:
        case None | tree.Block(body=[]):
            return tree.Constant(offset, None)
        case tree.Block(body=[only]):
            return as_expression(only, offset)
        case tree.Evaluate():
            return node.value
        case tree.If():
            then = as_expression(node.then, offset)
            otherwise = then and as_expression(node.otherwise, offset)
            return tree.Conditional(node.offset, node.test, then, otherwise) if then and otherwise else None
    return None


class Hoister:
    """Moves each IfValue in front of its statement, and with it whatever must be evaluated earlier."""

    def __init__(self, numbers: Iterator[int]) -> None:
        self.numbers = numbers

    def statement(self, node: Statement) -> Statement:
        before: list[Statement] = []
        match node:
            case tree.Loop() if node.test and _has_statements(node.test):
                test = tree.Unary(node.offset, "!", self.hoist(node.test, before))
                body = tree.Block(
                    node.offset, [*before, tree.If(node.offset, test, tree.Break(node.offset)), node.body]
                )
                return tree.Loop(node.offset, node.start, None, node.step, body)
            case tree.If():
                node.test = self.hoist(node.test, before)
            case tree.Assign() if _has_statements(node.target):
                node.value = self.held(self.hoist(node.value, before), before)
                self.hoist(node.target, before)
            case tree.Evaluate() | tree.Declare() | tree.Assign() | tree.Return() if node.value:
                node.value = self.hoist(node.value, before)
        return tree.Block(node.offset, [*before, node]) if before else node

    def hoist(self, node: Expression, before: list[Statement]) -> Expression:
        offset = node.offset
        if isinstance(node, IfValue):
            result = self.held(tree.Constant(offset, None), before)
            before.append(
                with_value(node.statement, lambda at, value: _assign(result, value or tree.Constant(at, None)))
            )
            return result
        if isinstance(node, tree.Logical) and _has_statements(node.right):
            result = self.held(self.hoist(node.left, before), before)
            then: list[Statement] = []
            then.append(_assign(result, self.hoist(node.right, then)))
            test: Expression = tree.Name(offset, result.name)
            before.append(
                tree.If(
                    offset, test if node.operator == "&&" else tree.Unary(offset, "!", test), tree.Block(offset, then)
                )
            )
            return result
        operands = tree.operands(node)
        last = max((i for i, operand in enumerate(operands) if _has_statements(operand)), default=-1)
        for position, operand in enumerate(operands[: last + 1]):
            value = self.hoist(operand, before)
            _replace(
                node,
                operand,
                value if position == last or isinstance(value, tree.Constant) else self.held(value, before),
            )
        return node

    def held(self, value: Expression, before: list[Statement]) -> tree.Name:
        name = f"value{HIDDEN}{next(self.numbers)}"
        before.append(tree.Declare(value.offset, tree.Name(value.offset, name), value))
        return tree.Name(value.offset, name)


def _assign(variable: tree.Name, value: Expression) -> Statement:
    return tree.Assign(value.offset, tree.Name(value.offset, variable.name), value)


def _has_statements(node: Expression) -> bool:
    return any(isinstance(part, IfValue) for part in tree.walk(node))


def _replace(node: Expression, old: Expression, new: Expression) -> None:
    for name, value in vars(node).items():
        if value is old:
            setattr(node, name, new)
        elif isinstance(value, list):
            value[:] = [new if item is old else item for item in value]
