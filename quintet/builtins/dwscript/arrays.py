"""The methods of arrays, associative arrays and sets. `T` is the element type and `K` the key type."""

import math
from collections.abc import Callable
from typing import Any, NoReturn

from quintet.builtins.common.numbers import divide
from quintet.builtins.common.sorting import sorted_by
from quintet.builtins.dwscript.core import by_compiler
from quintet.builtins.dwscript.types import Type
from quintet.builtins.dwscript.values import (
    Key,
    OutOfRange,
    copy_items,
    copy_value,
    filled,
    is_mutable,
    maker,
    plain_default,
)
from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError
from quintet.limits import MAX_ITEMS, check_size

array = Topic("Array methods", prefix="array.", setup="var a: array of Integer := [3, 1, 2];")
floats = Topic("Methods of an array of Float", prefix="array.", setup="var a: array of Float := [1, 2];")
strings = Topic("Methods of an array of String", prefix="array.", setup="var a: array of String := ['x', '', 'y'];")
associative = Topic("Associative array methods", prefix="map.", setup="var m: array [String] of Integer; m['a'] := 1;")
sets = Topic("Set methods", prefix="set.", setup="type TColour = (Red, Green); var s: set of TColour := [Red];")
TOPICS = (array, floats, strings, associative, sets)

_FEW = 32

# The methods that leave their array alone, so that a static array has them too.
READING = frozenset("length count low high indexof contains map filter foreach join peek".split())


def out_of_bounds(index: int, low: int = 0) -> NoReturn:
    raise OutOfRange(f"{'Lower' if index < low else 'Upper'} bound exceeded! Index {index}")


def checked_index(index: int, size: int, low: int = 0) -> int:
    """The position from 0 of an index."""
    if not 0 <= index - low < size:
        out_of_bounds(index, low)
    return index - low


def _check_count(count: int) -> None:
    if count < 0:
        raise RunError(f"Positive count expected (got {count})")


def new_array(element: Type, size: int, *inner: int) -> list[Any]:
    if not inner:
        return filled(size, element)
    _check_count(size)
    total = size
    for length in inner:
        total *= max(length, 1)
    check_size(total, "the array", MAX_ITEMS)
    return [new_array(element, *inner) for _ in range(size)]


def extend(items: list[Any], more: list[Any]) -> None:
    check_size(len(items) + len(more), "the array", MAX_ITEMS)
    items += more


def joined(left: list[Any], right: list[Any]) -> list[Any]:
    check_size(len(left) + len(right), "the array", MAX_ITEMS)
    return left + right


def entry(entries: dict[Any, Any], key: object, element: Type) -> Any:
    return entries[key] if key in entries else maker(element)()


def created_entry(entries: dict[Any, Any], key: object, element: Type) -> Any:
    if key not in entries:
        entries[key] = maker(element)()
    return entries[key]


class Entries:
    """An associative array as the holder of a `var` argument, whose key may be deleted during the call."""

    def __init__(self, entries: dict[Any, Any], element: Type) -> None:
        self.entries, self.element = entries, element

    def holding(self, key: object) -> "Entries":
        created_entry(self.entries, key, self.element)
        return self

    def __getitem__(self, key: object) -> Any:
        return created_entry(self.entries, key, self.element)

    def __setitem__(self, key: object, value: object) -> None:
        self.entries[key] = value


array(
    "Add(...items: T)",
    "Appends elements, or all those of other arrays.",
    "a.Add(7, 8); a",
    "[3, 1, 2, 7, 8]",
    aliases=("Push",),
    concept="append",
)(by_compiler)
array("Length() -> Integer", "The number of elements.", "a.Length", "3", aliases=("Count",))(len)
array("Low() -> Integer", "The first index.", "a.Low", "0")(by_compiler)
array("High() -> Integer", "The last index.", "a.High", "2")(by_compiler)
array("Clear()", "Removes every element.", "a.Clear; a", "[]")(list.clear)


@array(
    "SetLength(count: Integer)",
    "Cuts the array, or fills it with defaults.",
    "a.SetLength(4); a",
    "[3, 1, 2, 0]",
    contextual=True,
)
def set_length(element: Type, items: list[Any], count: int, *inner: int) -> None:
    if count == len(items) + 1 <= MAX_ITEMS and not inner:
        items.append(maker(element)() if is_mutable(element) else plain_default(element))  # Pascal's way to add one
        return
    if inner or not 0 <= count <= MAX_ITEMS:
        _check_count(count)
        check_size(count * math.prod(inner), "the array", MAX_ITEMS)
    if count > len(items):
        items += filled(count - len(items), element)
    del items[count:]
    if not inner:
        return
    for position, row in enumerate(items):
        items[position] = copy_items(row, element.element)
        set_length(element.element, items[position], *inner)


@array("Pop() -> T", "Removes the last element and gives it.", "a.Pop", "2")
def pop(items: list[Any]) -> Any:
    return items.pop() if items else out_of_bounds(0)


@array("Peek() -> T", "The last element.", "a.Peek", "2")
def peek(items: list[Any]) -> Any:
    return items[-1] if items else out_of_bounds(0)


@array("Insert(index: Integer, item: T)", "Puts an element before an index.", "a.Insert(1, 9); a", "[3, 9, 1, 2]")
def insert(items: list[Any], index: int, item: object) -> None:
    items.insert(checked_index(index, len(items) + 1), item)


@array("Delete(index: Integer, count?: Integer)", "Removes one element or several.", "a.Delete(0, 2); a", "[2]")
def delete(items: list[Any], index: int, count: int = 1) -> None:
    if count == 1 and 0 <= index < len(items):
        del items[index]
        return
    checked_index(index, len(items))
    _check_count(count)
    if count:
        checked_index(index + count - 1, len(items))
    del items[index : index + count]


@array("IndexOf(item: T, start?: Integer) -> Integer", "The index of an element, or -1.", "a.IndexOf(2)", "2")
def index_of(items: list[Any], item: object, start: int = 0) -> int:
    if len(items) < _FEW and item not in items:  # looking twice costs less than Python's error
        return -1
    try:
        return items.index(item, start if start > 0 else 0)
    except ValueError:
        return -1


def static_index_of(low: int, items: list[Any], item: object, start: int | None = None) -> int:
    found = index_of(items, item, 0 if start is None else start - low)
    return found + low if found >= 0 else min(low - 1, -1)


array("Contains(item: T) -> Boolean", "Whether an element is there.", "a.Contains(1)", "True")(list.__contains__)


@array("Remove(item: T, start?: Integer) -> Integer", "Removes an element; gives its index, or -1.", "a.Remove(1)", "1")
def remove(items: list[Any], item: object, start: int = 0) -> int:
    index = index_of(items, item, start)
    if index >= 0:
        del items[index]
    return index


@array(
    "Copy(index?: Integer, count?: Integer) -> array of T",
    "A new array of all elements or a part.",
    "a.Copy(1)",
    "[1, 2]",
    concept="copy",
    contextual=True,
)
def copy(element: Type, items: list[Any], index: int | None = None, count: int | None = None) -> list[Any]:
    if index is None:
        return copy_items(items, element)
    checked_index(index, len(items))
    _check_count(count or 0)
    return copy_items(items[index : None if count is None else index + count], element)


@array("Swap(first: Integer, second: Integer) -> array of T", "Exchanges two elements.", "a.Swap(0, 2)", "[2, 1, 3]")
def swap(items: list[Any], first: int, second: int) -> list[Any]:
    size = len(items)
    if not (0 <= first < size and 0 <= second < size):
        out_of_bounds(second if 0 <= first < size else first)
    items[first], items[second] = items[second], items[first]
    return items


@array("Move(from: Integer, to: Integer)", "Moves an element to another index.", "a.Move(0, 2); a", "[1, 2, 3]")
def move(items: list[Any], source: int, target: int) -> None:
    source, target = checked_index(source, len(items)), checked_index(target, len(items))
    items.insert(target, items.pop(source))


@array("Reverse() -> array of T", "Reverses the array in place.", "a.Reverse", "[2, 1, 3]")
def reverse(items: list[Any]) -> list[Any]:
    items.reverse()
    return items


@array(
    "Sort(compare?: TCompare) -> array of T",
    "Sorts in place; `compare` gives a negative, zero or positive number.",
    "a.Sort(lambda (x, y) => y - x)",
    "[3, 2, 1]",
    concept="sort",
)
def sort(items: list[Any], *compare: Callable[[Any, Any], int] | None) -> list[Any]:
    items[:] = sorted_by(items, _assigned(compare[0])) if compare else sorted(items)
    return items


@array(
    "Map(convert: TConvert) -> array of R",
    "A new array of what a function gives for each element.",
    "a.Map(IntToStr)",
    "['3', '1', '2']",
    concept="map",
)
def map_items(items: list[Any], convert: Callable[[Any], object] | None) -> list[Any]:
    function = _assigned(convert)
    return [function(item) for item in items[:]]


@array(
    "Filter(keep: TTest) -> array of T",
    "A new array of the elements that pass a test.",
    "a.Filter(lambda (x) => x > 1)",
    "[3, 2]",
    concept="filter",
    contextual=True,
)
def filter_items(element: Type, items: list[Any], keep: Callable[[Any], bool] | None) -> list[Any]:
    function = _assigned(keep)
    return copy_items([item for item in items[:] if function(item)], element)


@array("ForEach(visit: TVisit)", "Calls a procedure with each element.", "a.ForEach(Print)", "312")
def for_each(items: list[Any], visit: Callable[[Any], object] | None) -> None:
    map_items(items, visit)


def _assigned(function: Callable[..., Any] | None) -> Callable[..., Any]:
    if function is None:
        raise RunError("Function pointer is nil")
    return function


@strings("Join(separator: String) -> String", "The strings with a separator between.", "a.Join('-')", "'x--y'")
def join(items: list[str], separator: str) -> str:
    if len(separator) > 100:
        check_size(len(separator) * len(items), "the string")
    return separator.join(items)


@strings("Pack() -> array of T", "Removes the empty strings.", "a.Pack", "['x', 'y']")
def pack(items: list[str]) -> list[str]:
    items[:] = filter(None, items)
    return items


@floats(
    "MultiplyAdd(factor: Float, offset: Float) -> array of T",
    "Scales and shifts each element.",
    "a.MultiplyAdd(2, 1)",
    "[3.0, 5.0]",
)
def multiply_add(items: list[float], factor: float, offset: float = 0.0) -> list[float]:
    items[:] = [item * factor + offset for item in items]
    return items


floats("Multiply(factor: Float) -> array of T", "Scales each element.", "a.Multiply(2)", "[2.0, 4.0]")(multiply_add)
floats("Offset(offset: Float) -> array of T", "Adds to each element.", "a.Offset(1)", "[2.0, 3.0]")(
    lambda items, offset: multiply_add(items, 1.0, offset)
)


@floats("Reciprocal() -> array of T", "Replaces each element by one over it.", "a.Reciprocal", "[1.0, 0.5]")
def reciprocal(items: list[float]) -> list[float]:
    items[:] = [divide(1.0, item) for item in items]
    return items


associative("Length() -> Integer", "The number of keys.", "m.Length", "1", aliases=("Count",))(len)
associative("Clear()", "Removes every key.", "m.Clear; m.Length", "0")(dict.clear)


@associative("Keys() -> array of K", "The keys, oldest first.", "m.Keys", "['a']", concept="keys", contextual=True)
def keys(key_type: Type, entries: dict[Any, Any]) -> list[Any]:
    return [copy_value(key.value, key_type) if type(key) is Key else key for key in entries]


@associative(
    "Delete(key: K) -> Boolean",
    "Removes a key, and tells whether it was there.",
    "m.Delete('a')",
    "True",
    concept="delete_key",
)
def delete_key(entries: dict[Any, Any], key: object) -> bool:
    return entries.pop(key, entries) is not entries


sets("Include(item: T)", "Adds an element.", "s.Include(Green); s", "[Red, Green]")(by_compiler)
sets("Exclude(item: T)", "Removes an element.", "s.Exclude(Red); s", "[]")(by_compiler)


class Window(list[Any]):
    """`items[first..last]`, as an open array whose changes reach the array that it is part of."""

    def __init__(self, items: list[Any], low: int, first: int, last: int) -> None:
        self.whole, self.start = items, first - low
        if first <= last:
            super().__init__(items[checked_index(first, len(items), low) : checked_index(last, len(items), low) + 1])

    def __setitem__(self, index: Any, value: Any) -> None:
        super().__setitem__(index, value)
        if isinstance(index, slice):
            self.whole[self.start : self.start + len(self)] = self
        else:
            self.whole[self.start + index] = value
