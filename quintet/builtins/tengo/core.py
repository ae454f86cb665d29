"""The builtins that need no import, apart from those about types."""

from typing import Any

from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.builtins.tengo.conversions import to_string
from quintet.builtins.tengo.formatting import format_values
from quintet.builtins.tengo.values import ErrorValue, ImmutableArray, ImmutableMap, byte_length
from quintet.errors import RunError
from quintet.limits import MAX_ITEMS, check_size

_UNCHANGING = frozenset((int, float, str, bool, type(None)))

output = Topic("Output")
collections = Topic("Collections")


@output(
    "print(...values)",
    "Writes the values with nothing between them.",
    'print("a", 1)',
    "a1",
    concept="print",
    contextual=True,
)
def print_values(host: Host, *values: object) -> None:
    host.console.write("".join([to_string(value) or "" for value in values]))


@output(
    "println(...values)",
    "Writes the values, then a line break.",
    'println("total: ", 3)',
    "total: 3",
    concept="print_line",
    contextual=True,
)
def print_line(host: Host, *values: object) -> None:
    if len(values) == 1:
        host.console.write(f"{to_string(values[0]) or ''}\n")
    else:
        host.console.write("".join([to_string(value) or "" for value in values]) + "\n")


@output(
    "printf(template: format, ...values)",
    "Writes what `format` makes of the arguments.",
    'printf("%05.1f\\n", 2.25)',
    "002.2",
    contextual=True,
)
def print_formatted(host: Host, template: str, *values: object) -> None:
    host.console.write(format_values(template, *values))


output(
    "format(template: format, ...values) -> string",
    "Fills in a template's `%` verbs, as Go's `Sprintf` does.",
    'format("%s has %03d", "Ada", 7)',
    '"Ada has 007"',
    concept="format",
)(format_values)


@collections(
    "len(value: array/map/string/bytes) -> int",
    "Counts the elements, or the bytes of a string.",
    'len("año")',
    "4",
    concept="length",
)
def length(value: Any) -> int:
    return byte_length(value) if isinstance(value, str) else len(value)


@collections(
    "append(array: array, item, ...more) -> array",
    "Makes a new array with the items added at its end.",
    "append([1], 2, 3)",
    "[1, 2, 3]",
    concept="append",
)
def append(array: list[object], *items: object) -> list[object]:
    check_size(len(array) + len(items), "the array", MAX_ITEMS)
    return [*array, *items]


@collections(
    "delete(map: mutable map, key: string)",
    "Removes a key from a map, if it is there.",
    'm := {a: 1, b: 2}; delete(m, "a"); m',
    "{b: 2}",
    concept="delete_key",
)
def delete(container: dict[str, object], key: str) -> None:
    container.pop(key, None)


@collections(
    "splice(array: mutable array, start?: int, count?: int, ...items) -> array",
    "Replaces part of an array in place, and returns what it removed.",
    'a := [1, 2, 3]; [splice(a, 1, 1, "x"), a]',
    '[[2], [1, "x", 3]]',
)
def splice(array: list[object], start: int = 0, count: int | None = None, *items: object) -> list[object]:
    if not 0 <= start <= len(array) or (count or 0) < 0:
        raise RunError("index out of bounds")
    end = None if count is None else start + count
    removed = array[start:end]
    array[start:end] = items
    return removed


@collections(
    "range(start: int, stop: int, step?: int) -> array",
    "Lists the ints from `start` towards `stop`, which is left out. The step is always positive.",
    "range(10, 0, 3)",
    "[10, 7, 4, 1]",
    concept="range",
)
def int_range(start: int, stop: int, step: int = 1) -> list[int]:
    return list(counted(start, stop, step))


def counted(start: int, stop: int, step: int = 1) -> range:
    if step <= 0:
        raise RunError("range step must be greater than 0")
    if abs(stop - start) > MAX_ITEMS:
        check_size(abs(stop - start) // step, "the range", MAX_ITEMS)
    return range(start, stop, step if start <= stop else -step)


@collections(
    "copy(value) -> any",
    "Makes a deep copy, which is mutable at every level.",
    "a := [[1]]; b := copy(a); b[0][0] = 2; a",
    "[[1]]",
    concept="copy",
)
def copy(value: Any) -> object:
    if value.__class__ is list and _UNCHANGING.issuperset(map(type, value)):
        return value[:]
    if value.__class__ is dict and _UNCHANGING.issuperset(map(type, value.values())):
        return value.copy()
    return _rebuilt(value, list, dict, {}, keep_sharing=False)


@collections(
    "freeze(value) -> any",
    "Makes a deep copy that is immutable at every level.",
    "type_name(freeze({a: [1]}).a)",
    '"immutable-array"',
)
def freeze(value: object) -> object:
    return _rebuilt(value, ImmutableArray, ImmutableMap, {}, keep_sharing=True)


def _rebuilt(value: object, array_class: type, map_class: type, made: dict[int, object], *, keep_sharing: bool) -> Any:
    """A value that holds itself gives a copy that holds itself."""
    if isinstance(value, bytearray):
        return bytearray(value)
    if isinstance(value, ErrorValue):
        return ErrorValue(_rebuilt(value.value, array_class, map_class, made, keep_sharing=keep_sharing))
    if not isinstance(value, list | dict):
        return value
    if id(value) in made:
        return made[id(value)]
    result = made[id(value)] = array_class(value) if isinstance(value, list) else map_class(value)
    for key, item in enumerate(value) if isinstance(value, list) else value.items():
        if item.__class__ not in _UNCHANGING:
            result[key] = _rebuilt(item, array_class, map_class, made, keep_sharing=keep_sharing)
    if not keep_sharing:
        del made[id(value)]
    return result
