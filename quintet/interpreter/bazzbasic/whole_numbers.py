"""Keeps a result an int although it could be -0, where the sign of a zero cannot show.

`dx$ * 2` and `MOD(x$, 3)` are floats by themselves, since either may be -0. But that makes no difference once an int is
added to them, or when they are compared or count characters.
"""

from quintet.interpreter.bazzbasic import facts, tree
from quintet.interpreter.bazzbasic.facts import FLOAT, INT, Fact
from quintet.interpreter.codegen.ranges import result_range

_DEEPEST = 6  # keeps the work on a long sum linear


def as_whole(node: tree.Expression) -> Fact:
    """Give the node, and those within it, the facts of ints if they all can have them."""
    found: dict[tree.Expression, Fact] = {}
    if node.fact.kinds == FLOAT and _whole(node, found, _DEEPEST):
        for part, fact in found.items():
            part.fact = fact
    return node.fact


def _whole(node: tree.Expression, found: dict[tree.Expression, Fact], depth: int) -> Fact | None:
    if node.fact.kinds == INT:
        return node.fact
    operation = _as_operation(node) if depth else None
    if not operation:
        return None
    operator, first, second = operation
    left = _whole(first, found, depth - 1) if first else facts.of_value(0)
    right = left and _whole(second, found, depth - 1)
    if not (left and right) or (operator in "/%" and not right.is_positive):
        return None
    fact = found[node] = facts.of_range(result_range(operator, left.span, right.span))
    return fact if fact.kinds == INT else None


def _as_operation(node: tree.Expression) -> tuple[str, tree.Expression | None, tree.Expression] | None:
    """`/` and `%` round towards zero, and a negation is a difference from nothing."""
    match node:
        case tree.Binary(operator="+" | "-" | "*"):
            return node.operator, node.left, node.right
        case tree.Unary(operator="-"):
            return "-", None, node.operand
        case tree.Call(arguments=[left, right]) if node.builtin.name == "MOD":
            return "%", left, right
        case tree.Call(arguments=[tree.Binary(operator="/") as ratio]) if node.builtin.name == "INT":
            return "/", ratio.left, ratio.right
    return None
