"""Emits the test that nothing else holds a list or dict, so that it may be changed in place.

The test reads the reference count. From Python 3.14 a local variable's value is lent uncounted to the calls that it is
passed to, so there the operand, and each parameter of the function around it, first gets a reference of its own:

    def f(x):
        x = (x,)[0]
        if getrefcount((x,)[0]) <= 2: ...

Both spellings are tried on this Python when first needed. If neither counts rightly, the test is always false.
"""

import ast
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from quintet.builtins.common.sharing import NEVER, getrefcount
from quintet.interpreter.codegen.pyast import At

COUNTER_NAME = "_getrefcount"  # under which every linker's namespace has the function


class Counting(NamedTuple):
    borrows: bool  # references must be made to count
    unshared: int  # the count of a value that one variable holds


def is_unshared(at: At, value: ast.expr, *, other_holders: int = 0) -> ast.expr:
    """Whether only the variable, field or element `value` holds its value, apart from that many known holders."""
    borrows, unshared = counting()
    if unshared == NEVER:
        return at.constant(False)
    return at.compare(_count(at, value, borrows), "<=", at.constant(unshared + other_holders))


def own_parameters(module: ast.Module) -> None:
    """Make the parameters count in each function that reads a reference count."""
    for function in ast.walk(module):
        if isinstance(function, ast.FunctionDef) and any(map(_is_counter, ast.walk(function))):
            at = At(function.lineno, function.col_offset)
            parameters = [at.name(parameter.arg) for parameter in function.args.args]
            function.body[:0] = [at.assign(parameter, _owned(at, parameter)) for parameter in parameters]


@cache
def counting() -> Counting:
    for borrows in (False, True):
        count_of = _compiled_probe(borrows)
        unshared = count_of([])[0]
        held: list[object] = []
        if count_of([]) == (unshared, unshared + 1) and count_of(held) == (unshared + 1, unshared + 2):
            return Counting(borrows, unshared)
    return Counting(False, NEVER)


def _compiled_probe(borrows: bool) -> Callable[[object], tuple[int, int]]:
    """A function that counts its argument twice: as a parameter, and once a global holds it too."""
    at = At(1, 0)
    value, alone, shared = at.name("value"), at.name("alone"), at.name("shared")
    body = [
        *at.declarations([shared.id]),
        at.assign(alone, _count(at, value, borrows)),
        at.assign(shared, value),
        at.return_(at.tuple_of([alone, _count(at, shared, borrows)])),
    ]
    module = ast.Module([at.function("probe", [value.id], body)], [])
    if borrows:
        own_parameters(module)
    namespace: dict[str, Callable[..., tuple[int, int]]] = {}
    exec(compile(module, "<probe>", "exec"), {COUNTER_NAME: getrefcount}, namespace)
    return namespace["probe"]


def _count(at: At, value: ast.expr, borrows: bool) -> ast.expr:
    return at.call(at.name(COUNTER_NAME), _owned(at, value) if borrows else value)


def _owned(at: At, value: ast.expr) -> ast.expr:
    return at.subscript(at.tuple_of([value]), at.constant(0))


def _is_counter(node: ast.AST) -> bool:
    return isinstance(node, ast.Name) and node.id == COUNTER_NAME
