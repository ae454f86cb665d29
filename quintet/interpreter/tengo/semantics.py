"""Tengo's side of the shared code generator: its general routines, and the fast paths that are its own."""

import ast
import math
from collections.abc import Callable, Mapping
from functools import partial

from quintet.builtins.common.numbers import INT_MAX, INT_MIN
from quintet.builtins.registry.arguments import Checked
from quintet.builtins.tengo import conversions, core, operators, rules
from quintet.builtins.tengo.values import CHARS, CHARS_SO_FAR, Char, byte_length
from quintet.interpreter.codegen.pyast import At, expect
from quintet.interpreter.dynamic import elements, shortcuts, tree
from quintet.interpreter.dynamic.expressions import Expressions
from quintet.interpreter.dynamic.facts import ANY, BYTES, CHAR, FLOAT, INT, KIND_OF_CLASS, LIST, NONE, STR, Fact
from quintet.interpreter.dynamic.paths import FastPath, Held, hold
from quintet.interpreter.dynamic.purity import builtin_called
from quintet.interpreter.dynamic.semantics import Semantics
from quintet.interpreter.dynamic.unit import Unit
from quintet.interpreter.tengo.formats import format_paths
from quintet.interpreter.tengo.meaning import TESTED_KINDS, TengoMeaning
from quintet.limits import MAX_ITEMS

_CLASS_OF_KIND = {kind: class_ for class_, kind in KIND_OF_CLASS.items()}


class TengoSemantics(Semantics):
    def __init__(self) -> None:
        self.meaning = TengoMeaning()
        self.binary, self.unary, self.truthy = operators.BINARY, operators.UNARY, conversions.truthy
        self.index, self.set_index = operators.index, operators.set_index
        self.spread, self.values, self.pairs = operators.spread, operators.values, operators.pairs
        self.natively_truthy = ANY.kinds & ~FLOAT

    def is_append(self, checked: Checked) -> bool:
        return checked.builtin.function is core.append

    def is_length(self, checked: Checked) -> bool:
        return checked.builtin.function is core.length

    def widens_arguments(self, checked: Checked) -> bool:
        return checked.rules is rules.CONVERTING

    def compares_by_identity(self, fact: Fact) -> bool:
        return fact.only(CHAR | NONE)

    def map_keys(self, at: At) -> Mapping[type, Callable[[ast.expr], ast.expr]]:
        return {
            str: lambda key: key,
            int: lambda key: at.joined([at.formatted(key)]),
            Char: lambda key: at.attribute(key, "text"),
        }

    def truth(self, compiler: Expressions, value: tree.Expression, code: ast.expr) -> ast.expr:
        unit, at = compiler.unit, compiler.unit.at(value)
        held = hold(unit, at, code, value.fact)
        is_number = at.compare(held.again, "==", held.again)  # NaN is the only false float
        return at.choose(at.has_class(held.first, unit.linked(at, float)), is_number, held.again)

    def shortening(self, value: tree.Expression) -> tree.Shortening | None:
        if not (isinstance(value, tree.Primitive) and value.function is operators.slice_of):
            return None
        array, low, high = value.arguments
        if isinstance(high, tree.Constant) and high.value is None:
            return tree.Shortening(array, low, drops_front=True)
        if isinstance(low, tree.Constant) and (low.value is None or low.fact.only(INT)) and not low.value:
            return tree.Shortening(array, high, drops_front=False)
        return None

    def element_paths(self, compiler: Expressions, node: tree.Index, container: Held, key: Held) -> list[FastPath]:
        """`CHARS[s[i]]`"""
        unit, at = compiler.unit, compiler.unit.at(node)
        if container.fact.may_be(LIST):
            return []
        of_string = elements.character(unit, node, key.fact)

        def character(text: ast.expr, index: ast.expr) -> ast.expr:
            return _char_of(unit, at, of_string.build(text, index))

        return [of_string._replace(build=character), elements.by_position(unit, at, bytearray, key.fact)]

    def operator_paths(self, compiler: Expressions, node: tree.Binary) -> list[FastPath]:
        """Characters compare and add by their codes."""
        unit, at, operator = compiler.unit, compiler.unit.at(node), node.operator
        if operator == "+" and node.left.fact.only(STR | NONE):
            return [FastPath((str, Char), lambda text, char: at.binary(text, "+", at.attribute(char, "text")))]
        has_character = node.left.fact.only(CHAR | NONE) or node.right.fact.only(CHAR | NONE)
        if not has_character or operator not in (*tree.COMPARISONS, "+", "-"):
            return []

        def build(classes: tuple[type, type], *codes: ast.expr) -> ast.expr:
            sides = zip((node.left, node.right), classes, codes, strict=True)
            left, right = (_code_of(at, side, code) if class_ is Char else code for side, class_, code in sides)
            if operator in tree.COMPARISONS:
                return at.compare(left, operator, right)
            return _char_of(unit, at, at.binary(left, operator, right))

        pairs = ((Char, Char), (Char, int), (int, Char))
        return [FastPath(classes, partial(build, classes), is_strict=True) for classes in pairs]

    def primitive_paths(self, compiler: Expressions, node: tree.Primitive, operands: list[Held]) -> list[FastPath]:
        """`s[low:high]` for an array or an ASCII string, where 0 <= low <= high."""
        if node.function is not operators.slice_of:
            return []
        unit, at = compiler.unit, compiler.unit.at(node)
        has_low, has_high = (not bound.fact.only(NONE) for bound in operands[1:])

        def build(whole: ast.expr, low: ast.expr, high: ast.expr) -> ast.expr:
            return at.subscript(whole, at.slice(low, high))

        def in_order(whole: ast.expr, low: ast.expr, high: ast.expr) -> list[ast.expr]:
            bounds = [low if has_low else at.constant(0), high if has_high else unit.call(node, len, whole)]
            return [at.between(at.constant(0), "<=", *bounds)]

        def is_ascii(text: ast.expr, *bounds: ast.expr) -> list[ast.expr]:
            return [at.method(text, "isascii"), *in_order(text, *bounds)]

        bounds = [int if has_low else None, int if has_high else None]
        of_array = [] if operands[0].temporary else [FastPath([list, *bounds], build, in_order)]
        return [FastPath([str, *bounds], build, is_ascii), *of_array]

    def looped_values(self, compiler: Expressions, items: tree.Expression) -> ast.expr | None:
        unit, at = compiler.unit, compiler.unit.at(items)
        if items.fact.only(BYTES):
            return compiler.value(items)
        checked = builtin_called(items)
        if not (checked and checked.builtin.function is core.int_range and isinstance(items, tree.Call)):
            return None
        if len(items.arguments) != 2 or items.spread or not all(end.fact.only(INT) for end in items.arguments):
            return None
        start, stop = (end.fact.range for end in items.arguments)
        rises = start.high <= stop.low and stop.high - start.low <= MAX_ITEMS
        return at.call(unit.linked(at, range if rises else core.counted), *compiler.values(items.arguments))

    def inline(self, compiler: Expressions, call: tree.Call, checked: Checked) -> list[FastPath]:
        name = checked.builtin.full_name
        if name in TESTED_KINDS:
            return _kind_test(compiler.unit, call, TESTED_KINDS[name])
        shortcut = _SHORTCUTS.get(name) or shortcuts.SHARED.get(checked.builtin.function)
        return shortcut(compiler.unit, call) if shortcut else []


def _code_of(at: At, node: tree.Expression, char: ast.expr) -> ast.expr:
    if isinstance(node, tree.Constant) and isinstance(node.value, Char):
        return at.constant(node.value.code)
    return expect(at.attribute(char, "code"), int)


def _char_of(unit: Unit, at: At, code: ast.expr) -> ast.expr:
    unit.took_risk |= unit.attempting
    return at.subscript(unit.linked(at, CHARS_SO_FAR if unit.attempting else CHARS, "chars"), code)


def _kind_test(unit: Unit, call: tree.Call, kind: int) -> list[FastPath]:
    at = unit.at(call)
    if kind == NONE:
        return [FastPath([None], lambda value: at.compare(value, "is", at.constant(None)))]
    class_ = unit.linked(at, _CLASS_OF_KIND[kind])
    if kind == STR:
        return [FastPath([None], lambda value: unit.call(call, isinstance, value, class_))]
    return [FastPath([None], lambda value: at.has_class(value, class_))]


def _length(unit: Unit, call: tree.Call) -> list[FastPath]:
    at, measure = unit.at(call), partial(unit.call, call, len)

    def in_bytes(text: ast.expr) -> ast.expr:
        held = hold(unit, at, text, ANY)
        return at.choose(
            at.method(held.first, "isascii"), measure(held.again), unit.call(call, byte_length, held.again)
        )

    paths = shortcuts.length(unit, call, FastPath([str], in_bytes, is_strict=True))
    return paths + [FastPath([bytearray], measure, is_strict=True)] * call.arguments[0].fact.only(BYTES | NONE)


def _to_int(unit: Unit, call: tree.Call) -> list[FastPath]:
    at = unit.at(call)

    def fits(number: ast.expr) -> list[ast.expr]:
        return [at.between(at.constant(float(INT_MIN)), "<", number, at.constant(float(INT_MAX)))]

    return [
        FastPath([Char], partial(_code_of, at, call.arguments[0]), is_strict=True),
        FastPath([float], lambda number: at.method(number, "__trunc__"), fits),
        FastPath([int], lambda number: number),
    ]


def _to_float(unit: Unit, call: tree.Call) -> list[FastPath]:
    at = unit.at(call)
    widened = FastPath([int], lambda number: at.binary(number, "+", at.constant(0.0)), is_strict=True)
    return [widened, FastPath([float], lambda number: number)]


def _to_char(unit: Unit, call: tree.Call) -> list[FastPath]:
    return [FastPath([int], partial(_char_of, unit, unit.at(call)), is_strict=True)]


def _to_string(unit: Unit, call: tree.Call) -> list[FastPath]:
    of_char = FastPath([Char], lambda char: unit.at(call).attribute(char, "text"), is_strict=True)
    return [*shortcuts.as_text(unit, call), of_char]


def _join(unit: Unit, call: tree.Call) -> list[FastPath]:
    """An array of strings needs no converting, and Python objects to any other."""
    checked = builtin_called(call)
    assert checked
    return [FastPath([list, str], partial(unit.call, call, checked.unchecked), may_raise=True)]


def _without_fallback(conversion: shortcuts.Shortcut) -> shortcuts.Shortcut:
    return lambda unit, call: conversion(unit, call) if len(call.arguments) == 1 else []


def _from_math(function: Callable[[float], float]) -> shortcuts.Shortcut:
    """Python's own function, which raises where the language gives NaN or an infinity."""

    def paths(unit: Unit, call: tree.Call) -> list[FastPath]:
        build = partial(unit.call, call, function)
        return [FastPath([class_], build, is_strict=True, may_raise=True) for class_ in (float, int)]

    return paths


_SHORTCUTS: dict[str, shortcuts.Shortcut] = {
    "len": _length,
    "format": format_paths,
    "fmt.sprintf": format_paths,
    "text.join": _join,
    "text.split": shortcuts.split,
    "int": _without_fallback(_to_int),
    "float": _without_fallback(_to_float),
    "char": _without_fallback(_to_char),
    "string": _without_fallback(_to_string),
    "math.abs": _from_math(math.fabs),
    **{f"math.{name}": _from_math(getattr(math, name)) for name in ("sqrt", "sin", "cos", "exp", "log")},
}
