"""Emits loops: `for … in range` where one counts, and otherwise a `while` that CPython will specialise."""

import ast
from collections.abc import Sequence

from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.native import hooks

_BEYOND = {"<": 0, "<=": 1, ">": 0, ">=": -1}  # from the limit in each comparison to the end of a range
_FEW = 16
COUNTING_COMPARISONS = tuple(_BEYOND)


def approaches(step: float, comparison: str) -> bool:
    """Whether a counter that moves by `step` comes nearer to failing `counter <comparison> limit`."""
    return step > 0 if comparison[0] == "<" else step < 0


def range_end(comparison: str, limit: int) -> int:
    return limit + _BEYOND[comparison]


def counted_range(
    at: At, linker: Linker, start: ast.expr, comparison: str, limit: ast.expr, step: ast.expr
) -> ast.expr:
    """`range(start, limit + 1, step)` for `<=`, and so on. All are ints, and the step `approaches` the limit."""
    if (numbers := _few_numbers(start, comparison, limit, step)) and hooks.mode() == "off":
        return at.tuple_of([at.constant(number) for number in numbers])
    if beyond := _BEYOND[comparison]:
        limit = at.binary(limit, "+", at.constant(beyond))
    is_one = isinstance(step, ast.Constant) and step.value == 1
    return at.call(at.name(linker.link(range)), start, limit, *([] if is_one else [step]))


def _few_numbers(start: ast.expr, comparison: str, limit: ast.expr, step: ast.expr) -> range | None:
    """Making a range takes as long as five turns, so Python is quicker with a tuple. Machine code is not."""
    first, last, stride = _constant(start), _constant(limit), _constant(step)
    if first is None or last is None or not stride:
        return None
    numbers = range(first, range_end(comparison, last), stride)
    return None if numbers[_FEW:] else numbers


def _constant(code: ast.expr) -> int | None:
    match code:
        case ast.Constant(value=int(number)):
            return number
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int(number))):
            return -number
        case ast.BinOp(left=ast.Constant(value=int(left)), op=ast.Sub(), right=ast.Constant(value=int(right))):
            return left - right
    return None


def tested_loop(at: At, test: ast.expr, body: Sequence[ast.stmt], before_test: Sequence[ast.stmt] = ()) -> ast.stmt:
    """CPython 3.11 specialises a running function only at an unconditional jump back, so the test goes inside:

    while True:
        <before_test>
        if not <test>: break
        <body>
    """
    leave = at.if_(at.unary("not", test), [at.break_()])
    return at.while_(at.constant(True), [*before_test, leave, *body])
