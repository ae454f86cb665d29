"""Inline code for the string builtins that the dynamic languages have in common."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.common import letters
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.expressions import Expressions
from quintet.interpreter.dynamic.facts import INT
from quintet.interpreter.dynamic.unit import FastPath, Held

Shortcut = Callable[[Expressions, tree.Call], ast.expr | None]


def or_checked(compiler: Expressions, call: tree.Call, operands: Sequence[Held], paths: Sequence[FastPath]) -> ast.expr:
    """The first path that applies, or else the builtin itself."""
    unit, at = compiler.unit, compiler.unit.at(call)
    builtin = unit.linked(at, call.callee.fact.known, "builtin")
    return unit.dispatch(at, operands, paths, lambda *codes: at.call(builtin, *codes))


def int_as_text(compiler: Expressions, call: tree.Call) -> ast.expr | None:
    at = compiler.unit.at(call)
    if len(call.arguments) != 1 or not call.arguments[0].fact.may_be(INT):
        return None
    if call.arguments[0].fact.only(INT):
        return at.joined([at.formatted(compiler.value(call.arguments[0]))])
    (value,) = held = compiler.hold(call.arguments)
    return or_checked(compiler, call, held, [FastPath([int], at.joined([at.formatted(value.again)]))])


def split(compiler: Expressions, call: tree.Call) -> ast.expr | None:
    """With a separator that is not empty, Python's own does the same."""
    return _method(compiler, call, "split") if _constant_text(call.arguments[1]) else None


def _replace(compiler: Expressions, call: tree.Call) -> ast.expr | None:
    """A replacement that is no longer than what it replaces needs no check of the result's size."""
    old, new = map(_constant_text, call.arguments[1:3])
    return _method(compiler, call, "replace") if old and new is not None and len(new) <= len(old) else None


def _method(compiler: Expressions, call: tree.Call, name: str, *, ascii_only: bool = False) -> ast.expr:
    at = compiler.unit.at(call)
    text, *rest = held = compiler.hold(call.arguments)
    code = at.method(text.again, name, *(operand.again for operand in rest))
    conditions = [at.method(text.again, "isascii")] * ascii_only
    return or_checked(compiler, call, held, [FastPath([str, str, str, int][: len(held)], code, conditions)])


def _constant_text(node: tree.Expression) -> str | None:
    return node.fact.known if isinstance(node.fact.known, str) else None


SHARED: dict[Callable[..., object], Shortcut] = {
    letters.upper: lambda compiler, call: _method(compiler, call, "upper", ascii_only=True),
    letters.lower: lambda compiler, call: _method(compiler, call, "lower", ascii_only=True),
    letters.replace: _replace,
}
