"""Inline code for the builtins that the dynamic languages have in common."""

import ast
from collections.abc import Callable

from quintet.builtins.common import letters
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import ABSENT, LIST
from quintet.interpreter.dynamic.paths import FastPath
from quintet.interpreter.dynamic.unit import Unit

Shortcut = Callable[[Unit, tree.Call], list[FastPath]]


def length(unit: Unit, call: tree.Call, of_string: FastPath) -> list[FastPath]:
    at, fact = unit.at(call), call.arguments[0].fact

    def measure(value: ast.expr) -> ast.expr:
        return unit.call(call, len, value)

    def measure_array(value: ast.expr) -> ast.expr:
        # Storing the result over a temporary lets go of the array, which a later append needs.
        is_tested = not fact.only(LIST | ABSENT * unit.attempting)
        if is_tested and isinstance(value, ast.Name) and not isinstance(call.arguments[0], tree.Name):
            return at.bind(value.id, measure(value))
        return measure(value)

    return [FastPath([list], measure_array, is_strict=True), of_string, FastPath([dict], measure, is_strict=True)]


def as_text(unit: Unit, call: tree.Call) -> list[FastPath]:
    at = unit.at(call)
    if len(call.arguments) != 1:
        return []
    return [FastPath([int], lambda number: at.joined([at.formatted(number)])), FastPath([str], lambda text: text)]


def split(unit: Unit, call: tree.Call) -> list[FastPath]:
    """With a separator that is not empty, Python's own does the same."""
    return _method(unit, call, "split") if _constant_text(call.arguments[1]) else []


def _replace(unit: Unit, call: tree.Call) -> list[FastPath]:
    """A replacement that is no longer than what it replaces needs no check of the result's size."""
    old, new = map(_constant_text, call.arguments[1:3])
    return _method(unit, call, "replace") if old and new is not None and len(new) <= len(old) else []


def _method(unit: Unit, call: tree.Call, name: str, *, ascii_only: bool = False) -> list[FastPath]:
    at = unit.at(call)
    conditions = (lambda text: [at.method(text, "isascii")]) if ascii_only else None
    classes = [str, str, str, int][: len(call.arguments)]
    return [FastPath(classes, lambda text, *rest: at.method(text, name, *rest), conditions)]


def _constant_text(node: tree.Expression) -> str | None:
    return node.fact.known if isinstance(node.fact.known, str) else None


SHARED: dict[Callable[..., object], Shortcut] = {
    letters.upper: lambda unit, call: _method(unit, call, "upper", ascii_only=True),
    letters.lower: lambda unit, call: _method(unit, call, "lower", ascii_only=True),
    letters.replace: _replace,
}
