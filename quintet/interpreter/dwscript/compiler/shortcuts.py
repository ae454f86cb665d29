"""Python's own operations in place of calls of common builtins:

    <fast> if <its conditions> else <the call>

A condition that the ranges prove is left out, and so is the call if all of them are.
"""

import ast
import sys
from collections.abc import Callable
from typing import Protocol

from quintet.builtins.common import numbers
from quintet.builtins.dwscript import arrays, conversions, core, operators, text
from quintet.interpreter.codegen.integers import IntCode, Integers
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.changes import Changes
from quintet.interpreter.dwscript.nodes import is_single

_SURELY_FITS = 9e18  # into an integer


class Compiler(Protocol):
    integers: Integers

    def expression(self, node: t.Expr) -> ast.expr: ...
    def integer(self, node: t.Expr) -> IntCode: ...
    def helper(self, at: At, function: object, *arguments: ast.expr) -> ast.expr: ...
    def linked(self, at: At, value: object) -> ast.expr: ...
    def temporary(self) -> str: ...


def shortcut(compiler: Compiler, at: At, call: t.Call, function: object) -> ast.expr | None:
    form, count = _FORMS.get(id(function), (None, 0))
    if not form or len(call.arguments) != count:
        return None
    changes = Changes(call.arguments[1:])
    if not (_can_be_read_again(call.arguments[0], changes) or _is_small(call.arguments[0])):
        return None
    site = _Site(compiler, at, call.arguments, changes)
    fast = form(site)
    general = compiler.helper(at, function, *site.values)
    code = at.choose(at.all_of(*site.conditions), fast, general) if site.conditions else fast
    return at.any_of(*site.bindings, code)


def _can_be_read_again(value: t.Expr, changes: Changes) -> bool:
    if isinstance(value, t.Attribute) and isinstance(value.base, t.Read):
        return changes.spare(value.base) and changes.spare_field(value)
    return isinstance(value, t.Read | t.Const) and changes.spare(value)


def _is_small(value: t.Expr) -> bool:
    """Any other string or array could no longer grow in place if a temporary held it."""
    return value.type.kind in ("integer", "enum", "float") or is_single(value)


class _Site:
    def __init__(self, compiler: Compiler, at: At, arguments: list[t.Expr], changes: Changes) -> None:
        self.compiler, self.at, self.arguments = compiler, at, arguments
        self.bindings: list[ast.expr] = []
        self.conditions: list[ast.expr] = []
        self.values: list[ast.expr] = []
        self.ranges = []
        for argument in arguments:
            is_integer = argument.type.kind in ("integer", "enum")
            number = compiler.integers.settled(at, compiler.integer(argument)) if is_integer else None
            code = number.code if number else compiler.expression(argument)
            if not _can_be_read_again(argument, changes):
                name = compiler.temporary()
                self.bindings.append(at.compare(at.bind(name, code), "is", at.constant(None)))
                code = at.name(name)
            self.values.append(code)
            self.ranges.append(number and number.range)

    def bounded(self, position: int, low: int, high: int = numbers.INT_MAX) -> ast.expr:
        at, value, known = self.at, self.values[position], self.ranges[position]
        if not known or known.low < low:
            self.conditions.append(at.compare(value, ">=", at.constant(low)))
        if not known or known.high > high:
            self.conditions.append(at.compare(value, "<=", at.constant(high)))
        return value

    def single(self, position: int) -> ast.expr:
        argument, value = self.arguments[position], self.values[position]
        if not (is_single(argument) or argument.range == (1, 1)):
            self.conditions.append(self.at.compare(self.call(len, value), "==", self.at.constant(1)))
        return value

    def call(self, function: object, *arguments: ast.expr) -> ast.expr:
        return self.compiler.helper(self.at, function, *arguments)

    def minus_one(self, value: ast.expr) -> ast.expr:
        return self.at.binary(value, "-", self.at.constant(1))


def _character(site: _Site) -> ast.expr:
    return site.call(chr, site.bounded(0, 0, sys.maxunicode))


def _ordinal(site: _Site) -> ast.expr:
    if site.arguments[0].type.kind != "string":
        return site.call(core.ordinal, *site.values)
    return site.call(ord, site.single(0))


def _rounding(method: str) -> Callable[[_Site], ast.expr]:
    def form(site: _Site) -> ast.expr:
        at, (value,) = site.at, site.values
        site.conditions += [
            at.compare(value, ">", at.constant(-_SURELY_FITS)),
            at.compare(value, "<", at.constant(_SURELY_FITS)),
        ]
        return at.method(value, method)

    return form


def _copy(site: _Site) -> ast.expr:
    """`s[i - 1 : i - 1 + count]`"""
    at, start = site.at, site.minus_one(site.bounded(1, 1))
    return at.subscript(site.values[0], at.slice(start, at.binary(start, "+", site.bounded(2, 0))))


def _with_character(site: _Site) -> ast.expr:
    """`f"{s[: i - 1]}{c}{s[i:]}"`"""
    at, string, index = site.at, site.values[0], site.bounded(1, 1)
    site.conditions.append(at.compare(index, "<=", site.call(len, string)))
    before = at.subscript(string, at.slice(None, site.minus_one(index)))
    after = at.subscript(string, at.slice(index, None))
    return at.joined([at.formatted(part) for part in (before, site.single(2), after)])


def _with_short_character(site: _Site) -> ast.expr:
    """The same, for a string that has nothing past its end."""
    at = site.at
    site.conditions.append(at.compare(site.call(type, site.values[0]), "is", site.compiler.linked(at, str)))
    return _with_character(site)


def _position(site: _Site) -> ast.expr:
    """`s.find(part) + 1`"""
    at, (part, string) = site.at, site.values
    site.conditions += [] if is_single(site.arguments[0]) else [part]
    return at.binary(at.method(string, "find", part), "+", at.constant(1))


def _set_has(site: _Site) -> ast.expr:
    """`bits >> position & 1 == 1`"""
    at, one = site.at, site.at.constant(1)
    return at.compare(at.binary(at.binary(site.values[1], ">>", site.bounded(0, 0)), "&", one), "==", one)


def _set_bit(site: _Site) -> ast.expr:
    return site.at.binary(site.at.constant(1), "<<", site.bounded(0, 0, operators.MAX_SET_SIZE))


def _pop(site: _Site) -> ast.expr:
    site.conditions.append(site.values[0])
    return site.at.method(site.values[0], "pop")


def _peek(site: _Site) -> ast.expr:
    site.conditions.append(site.values[0])
    return site.at.subscript(site.values[0], site.at.constant(-1))


def _enum_name(site: _Site) -> ast.expr:
    names, value = site.values
    return site.at.method(names, "get", value, site.at.constant("?"))


# With the number of arguments that each is for.
_FORMS: dict[int, tuple[Callable[[_Site], ast.expr] | None, int]] = {
    id(conversions.character): (_character, 1),
    id(conversions.rounded): (_rounding("__round__"), 1),
    id(conversions.floor): (_rounding("__floor__"), 1),
    id(numbers.truncate): (_rounding("__trunc__"), 1),
    id(core.ordinal): (_ordinal, 1),
    id(core.enum_name): (_enum_name, 2),
    id(text.copy): (_copy, 3),
    id(text.with_character): (_with_character, 3),
    id(text.with_short_character): (_with_short_character, 3),
    id(text.position_of): (_position, 2),
    id(operators.set_has): (_set_has, 2),
    id(operators.set_bit): (_set_bit, 1),
    id(arrays.pop): (_pop, 1),
    id(arrays.peek): (_peek, 1),
}
