"""Fast paths to the elements of arrays and maps."""

import ast

from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import ABSENT, INT, LIST, Fact
from quintet.interpreter.dynamic.paths import FastPath, Held, hold
from quintet.interpreter.dynamic.unit import Unit

_BEYOND_ANY_END = 1 << 60


def reading_paths(unit: Unit, node: tree.Index, container: Held, key: Held, *, keep_container: bool) -> list[FastPath]:
    at = unit.at(node)
    name = unit.semantics.meaning.field_name(key.fact)
    is_expected = unit.heap.always_has(container.fact, name) and not unit.heap.may_lose_keys(container.fact)

    def from_map(pairs: ast.expr, held_key: ast.expr) -> ast.expr:
        return at.subscript(pairs, held_key) if is_expected else at.method(pairs, "get", held_key)

    if unit.attempting and container.fact.only(LIST | ABSENT) and key.fact.only(INT | ABSENT):
        paths = [by_position(unit, at, list, key.fact)]
    else:
        paths = [_within_bounds(unit, node, container, key, lets_go=not keep_container)]
    for class_, as_key in unit.semantics.map_keys(at).items():
        is_strict = key.fact.only(~ABSENT)
        paths.append(FastPath((dict, class_), lambda pairs, k, f=as_key: from_map(pairs, f(k)), None, is_strict))
    return paths


def storing_paths(unit: Unit, node: tree.Index, key: Held) -> list[FastPath]:
    """Each path's code can be assigned to."""
    at = unit.at(node)
    if unit.attempting:
        paths = [by_position(unit, at, list, key.fact)]
    else:
        conditions = (lambda _, index: [_not_negative(at, index)]) if key.fact.range.low < 0 else None
        paths = [FastPath((list, int), at.subscript, conditions)]
    for class_, as_key in unit.semantics.map_keys(at).items():
        is_strict = key.fact.only(~ABSENT)
        paths.append(FastPath((dict, class_), lambda pairs, k, f=as_key: at.subscript(pairs, f(k)), None, is_strict))
    return paths


def by_position(unit: Unit, at: At, class_: type, index: Fact) -> FastPath:
    """`items[i if i >= 0 else BEYOND_ANY_END]`, since Python would count a negative index from the end."""

    def build(items: ast.expr, position: ast.expr) -> ast.expr:
        if index.range.low < 0:
            held = hold(unit, at, position, index)
            position = at.choose(_not_negative(at, held.first), held.again, at.constant(_BEYOND_ANY_END))
        return at.subscript(items, position)

    return FastPath((class_, int), build, is_strict=True, may_raise=True)


def character(unit: Unit, node: tree.Expression, index: Fact) -> FastPath:
    """`s[i]`, as an attempt or else `if 0 <= i < len(s)`."""
    at = unit.at(node)

    def is_within(text: ast.expr, position: ast.expr) -> list[ast.expr]:
        is_before_end = at.compare(position, "<", unit.call(node, len, text))
        return [_not_negative(at, position), is_before_end] if index.range.low < 0 else [is_before_end]

    return by_position(unit, at, str, index) if unit.attempting else FastPath((str, int), at.subscript, is_within)


def _within_bounds(unit: Unit, node: tree.Index, container: Held, key: Held, *, lets_go: bool) -> FastPath:
    """`items[i] if i < len(items) else None`"""
    at = unit.at(node)

    def build(items: ast.expr, index: ast.expr) -> ast.expr:
        within = at.compare(index, "<", unit.call(node, len, items))
        missing = at.constant(None)
        if container.temporary and lets_go:
            # Let go of the array, or the next append to it would find it shared and copy it.
            missing = at.bind(container.temporary, missing)
            index = at.any_of(missing, index)
        return at.choose(within, at.subscript(items, index), missing)

    def conditions(_: ast.expr, index: ast.expr) -> list[ast.expr]:
        return [_not_negative(at, index)] if key.fact.range.low < 0 else []

    return FastPath((list, int), build, conditions)


def _not_negative(at: At, index: ast.expr) -> ast.expr:
    return at.compare(index, ">=", at.constant(0))
