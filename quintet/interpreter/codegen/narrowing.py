"""Finds the comparisons that must hold once a condition has come out true or false."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Node = TypeVar("Node")
# A node's operator in Python's spelling, with its operands; None for a node that is no operation.
Reader = Callable[[Node], tuple[str, Sequence[Node]] | None]

NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_NEAREST = 24  # parts of a long `a and b and …` that are looked at, which keeps the work linear


def implied_parts(condition: Node, outcome: bool, read: Reader[Node]) -> list[tuple[Node, bool]]:
    """The parts under `and`, `or` and `not` whose own outcome is then certain, in the order of evaluation."""
    parts, waiting = [], [(condition, outcome)]
    for _ in range(_NEAREST):
        if not waiting:
            break
        node, outcome = waiting.pop()
        operator, operands = read(node) or ("", ())
        if operator == "not":
            waiting.append((operands[0], not outcome))
        elif operator == ("and" if outcome else "or"):
            waiting += [(operand, outcome) for operand in operands]
        else:
            parts.append((node, outcome))
    return parts[::-1]


def implied_comparisons(condition: Node, outcome: bool, read: Reader[Node]) -> Iterator[tuple[Node, str, Node]]:
    """Each comparison comes both ways round, so that a caller need only narrow its left side."""
    for part, holds in implied_parts(condition, outcome, read):
        operator, operands = read(part) or ("", ())
        if operator in NEGATED:
            left, right = operands
            operator = operator if holds else NEGATED[operator]
            yield left, operator, right
            yield right, _MIRRORED[operator], left
