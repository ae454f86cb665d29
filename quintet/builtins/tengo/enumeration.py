"""The `enum` module. Its functions give undefined for anything but an array or a map."""

from collections.abc import Callable
from typing import Any

from quintet.builtins.registry.declarations import Topic
from quintet.builtins.tengo import operators
from quintet.builtins.tengo.conversions import truthy
from quintet.builtins.tengo.values import type_name
from quintet.errors import RunError

module = Topic("enum", prefix="enum.", setup='enum := import("enum")')

Visitor = Callable[[object, object], object]


def _is_enumerable(items: object) -> bool:
    return isinstance(items, list | dict)


def _first(items: object, test: Visitor, *, outcome: bool = True) -> tuple[object, object] | None:
    """The first key and value for which the test has that outcome."""
    for key, value in operators.pairs(items):
        result = test(key, value)
        if (result if result.__class__ is bool else truthy(result)) is outcome:
            return key, value
    return None


@module(
    "all(items, test) -> bool/undefined",
    "Tells whether `test(key, value)` is true for every element.",
    "enum.all([2, 4], func(_, n) { return n % 2 == 0 })",
    "true",
)
def all_pass(items: object, test: Visitor) -> bool | None:
    return _first(items, test, outcome=False) is None if _is_enumerable(items) else None


@module(
    "any(items, test) -> bool/undefined",
    "Tells whether `test(key, value)` is true for some element.",
    "enum.any({a: 0, b: 0}, enum.value)",
    "false",
)
def any_passes(items: object, test: Visitor) -> bool | None:
    return _first(items, test) is not None if _is_enumerable(items) else None


@module("at(items, key) -> any", "Gives an array's element by int, or a map's by string.", 'enum.at({a: 1}, "a")', "1")
def at(items: object, key: object) -> object:
    fits = (isinstance(items, list) and type(key) is int) or (isinstance(items, dict) and isinstance(key, str))
    return operators.index(items, key) if fits else None


@module(
    "chunk(array, size) -> array/undefined",
    "Cuts an array into arrays of `size`; the last may be shorter.",
    "enum.chunk([1, 2, 3, 4, 5], 2)",
    "[[1, 2], [3, 4], [5]]",
)
def chunk(items: object, size: object) -> list[object] | None:
    if not isinstance(items, list) or not truthy(size):
        return None
    if type(size) is not int or size < 0:
        raise RunError(
            f"the size of a chunk must be a positive int, not {size if type(size) is int else type_name(size)}"
        )
    return [items[start : start + size] for start in range(0, len(items), size)]


@module(
    "each(items, visit)",
    "Calls `visit(key, value)` for each element.",
    "enum.each({x: 1}, func(k, v) { println(k, v) })",
    "x1",
)
def each(items: object, visit: Visitor) -> None:
    for key, value in operators.pairs(items) if _is_enumerable(items) else ():
        visit(key, value)


@module(
    "filter(array, test) -> array/undefined",
    "Lists the elements for which `test(index, value)` is true.",
    "enum.filter([3, 8, 5], func(_, n) { return n > 4 })",
    "[8, 5]",
    concept="filter",
)
def keep(items: object, test: Visitor) -> list[object] | None:
    return (
        [value for index, value in enumerate(items) if truthy(test(index, value))] if isinstance(items, list) else None
    )


@module(
    "find(items, test) -> any",
    "Gives the first element for which `test(key, value)` is true.",
    "enum.find([3, 8, 5], func(_, n) { return n > 4 })",
    "8",
)
def find(items: object, test: Visitor) -> object:
    found = _first(items, test) if _is_enumerable(items) else None
    return found[1] if found else None


@module(
    "find_key(items, test) -> int/string/undefined",
    "Gives the key of the element that `find` would give.",
    "enum.find_key([3, 8, 5], func(_, n) { return n > 4 })",
    "1",
)
def find_key(items: object, test: Visitor) -> object:
    found = _first(items, test) if _is_enumerable(items) else None
    return found[0] if found else None


@module(
    "map(items, change) -> array/undefined",
    "Lists what `change(key, value)` gives for each element.",
    "enum.map([1, 2, 3], func(_, n) { return n * n })",
    "[1, 4, 9]",
    concept="map",
)
def transform(items: object, change: Visitor) -> list[object] | None:
    return [change(key, value) for key, value in operators.pairs(items)] if _is_enumerable(items) else None


@module(
    "key(key, value) -> any",
    "Gives its first argument; pass it to the other functions.",
    "enum.map({a: 1, b: 2}, enum.key)",
    '["a", "b"]',
    concept="keys",
)
def first(key: Any, value: Any) -> Any:
    return key


@module(
    "value(key, value) -> any",
    "Gives its second argument; pass it to the other functions.",
    "enum.map({a: 1, b: 2}, enum.value)",
    "[1, 2]",
    concept="values",
)
def second(key: Any, value: Any) -> Any:
    return value
