"""Arrays, which are plain dicts, and their keys. The compiler may keep one as a list or as nested dicts.

The language joins indices into one text and ignores its case. A key here is equal exactly when that text is, but
costs less to make: a number stands for itself, a word is in lower case, and several indices are a tuple.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import Any

from quintet.builtins.bazzbasic.values import Value, number_text, to_text
from quintet.builtins.common.letters import lower
from quintet.builtins.common.numbers import is_short_numeral
from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError

Key = Value | tuple[Value, ...]
Array = dict[Key, Value]

_MAX_CACHED = 1 << 16
_LONGEST_CACHED = 200
_EXACT_DIGITS = 15

topic = Topic("Arrays", setup='DIM pet$, out$ : pet$("name") = "Rex" : pet$("age") = 7')


class Spelled(str):
    """A lower-case key that remembers how it was written."""

    spelling: str


TEXT_KEYS: dict[str, Key] = {}  # those that `text_key` has made lately; generated code looks here first

# The array that ARRKEY listed last, with its keys. Whatever removes a key empties this; adding one shows in the length.
_listed: list[tuple[Array, list[Key]]] = []


def text_key(text: str) -> Key:
    key = TEXT_KEYS.get(text)
    if key is None:
        if "," in text:
            key = tuple([_part(part) for part in text.split(",")])
        else:
            key = text if text.islower() and text[0] > "9" and text.isascii() and text != "infinity" else _part(text)
        if len(TEXT_KEYS) >= _MAX_CACHED:
            TEXT_KEYS.clear()
        if len(text) <= _LONGEST_CACHED:
            TEXT_KEYS[text] = key
    return key


def _part(text: str) -> Value:
    if is_short_numeral(text) and len(text) <= _EXACT_DIGITS and (text[0] != "0" or text == "0"):
        return float(text)
    folded = lower(text)
    if (folded[-1:].isdigit() and folded[0] in "-0123456789") or folded.endswith("infinity"):
        try:
            if number_text(number := float(text)).lower() == folded:
                return number
        except ValueError:
            pass
    if folded == text:
        return text
    key = Spelled(folded)
    key.spelling = text
    return key


def key_of(*indices: Value) -> Key:
    parts: list[Value] = []
    for index in indices:
        key = text_key(index) if isinstance(index, str) else index
        parts += key if isinstance(key, tuple) else (key,)
    return tuple(parts) if len(parts) > 1 else parts[0]


def flattened(keys: tuple[Key, ...]) -> Key:
    """One key from those of several indices, some of which had commas."""
    return tuple(part for key in keys for part in (key if isinstance(key, tuple) else (key,)))


def parts_of(key: Key) -> tuple[Value, ...]:
    """A key's indices as they were first written."""
    parts = key if isinstance(key, tuple) else (key,)
    return tuple(part.spelling if isinstance(part, Spelled) else part for part in parts)


def key_text(key: Key) -> str:
    return ",".join(map(to_text, parts_of(key)))


def indices_text(key: Key) -> str:
    """A key as a program would write it between the brackets."""
    return ", ".join(f'"{part}"' if isinstance(part, str) else number_text(part) for part in parts_of(key))


def as_dict(elements: list[Value]) -> Array:
    return dict(enumerate(elements))


def nested(depth: int) -> dict[Key, Any]:
    """An empty array with a level of dicts for each index."""
    return defaultdict(partial(nested, depth - 1) if depth > 2 else dict)


def count_nested(level: dict[Key, Any]) -> int:
    return sum(map(count_nested, level.values())) if isinstance(level, defaultdict) else len(level)


def refill(array: Array, items: Iterable[tuple[Any, Value]]) -> int:
    _listed.clear()
    array.clear()
    array.update(items)
    return len(array)


def settings_text(array: Array) -> str:
    return "".join(f"{key_text(key)}={to_text(value)}\n" for key, value in array.items())


def fill_from_settings(array: Array | None, value: Value) -> None:
    """What assigning to an array's name does, if the value is nothing but `key=value` lines and `#` comments."""
    if array is not None and isinstance(value, str):
        lines = [line for line in map(str.strip, value.split("\n")) if line and not line.startswith("#")]
        settings = [line.partition("=") for line in lines]
        if all(equals for _, equals, _ in settings):
            array.update((text_key(key.rstrip()), text.lstrip()) for key, _, text in settings)


@topic(
    "HASKEY(element: element) -> boolean",
    "Whether the element has been given a value.",
    'PRINT HASKEY(pet$("name")); HASKEY(pet$("owner"))',
    "10",
    concept="has_key",
)
def has_key(array: Array, key: Key) -> bool:
    return key in array


@topic(
    "DELKEY(element: element)",
    "Removes one element, if it is there.",
    'DELKEY pet$("age") : PRINT LEN(pet$())',
    "1",
    concept="delete_key",
)
def delete_key(array: Array, key: Key) -> None:
    _listed.clear()
    array.pop(key, None)


@topic(
    "ARRKEY(array: array, position: integer) -> string",
    "The key at a position from 0, in the order in which the keys were added.",
    "ARRKEY(pet$(), 1)",
    '"age"',
    concept="keys",
)
def key_at(array: Array, position: int) -> str:
    if not 0 <= position < len(array):
        raise RunError(f"ARRKEY has no key at position {position}: the array has {len(array)}, counted from 0")
    listed, keys = next(iter(_listed), (None, []))
    if listed is not array or len(keys) != len(array):
        keys = list(array)
        _listed[:] = [(array, keys)]
    return key_text(keys[position])


@topic(
    "ROWCOUNT(array: array) -> integer",
    "How many different first indices the array has.",
    "out$(0, 0) = 1 : out$(0, 1) = 2 : out$(1, 0) = 3 : ROWCOUNT(out$())",
    "2",
)
def count_rows(array: Array) -> int:
    return len({key[0] if isinstance(key, tuple) else key for key in array})


@topic(
    "JOIN(var target: array, first: array, second: array)",
    "Replaces the target with the elements of both arrays; the second wins where they share a key.",
    'out$("age") = 8 : JOIN out$, pet$, out$ : ASJSON(out$)',
    r'"{\"name\":\"Rex\",\"age\":8}"',
    concept="merge",
)
def join(target: Array, first: Array, second: Array) -> None:
    refill(target, (first | second).items())
