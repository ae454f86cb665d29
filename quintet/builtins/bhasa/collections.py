"""Bhasa's builtins for arrays and hashes. None of them changes its argument."""

from collections.abc import Callable
from typing import Any

from quintet.builtins.bhasa.operators import number_in, truthy
from quintet.builtins.bhasa.values import Failure, as_key, from_key
from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError
from quintet.limits import MAX_ITEMS, check_size

builtin = Topic("Arrays and hashes")


@builtin(
    "প্রথম(items: ARRAY) -> any", "Gives the first element, or null.", "প্রথম([৭, ৮])", "7", aliases=("prothom", "first")
)
def first(items: list[object]) -> object:
    return items[0] if items else None


@builtin("শেষ(items: ARRAY) -> any", "Gives the last element, or null.", "শেষ([৭, ৮])", "8", aliases=("shesh", "last"))
def last(items: list[object]) -> object:
    return items[-1] if items else None


@builtin(
    "বাকি(items: ARRAY) -> ARRAY/NULL",
    "Lists all but the first element; an empty array gives null.",
    "বাকি([৭, ৮, ৯])",
    "[8, 9]",
    aliases=("baki", "rest"),
)
def rest(items: list[object]) -> list[object] | None:
    return items[1:] if items else None


@builtin(
    "যোগ(items: ARRAY, item) -> ARRAY",
    "Makes a new array with the item added at its end.",
    "যোগ([৭], ৮)",
    "[7, 8]",
    aliases=("jog", "push", "append"),
    concept="append",
)
def push(items: list[object], item: object) -> list[object]:
    check_size(len(items) + 1, "the array", MAX_ITEMS)
    return [*items, item]


@builtin(
    "উল্টাও(items: ARRAY) -> ARRAY",
    "Lists the elements backwards.",
    "উল্টাও([৭, ৮])",
    "[8, 7]",
    aliases=("ultao", "reverse"),
    concept="reverse",
)
def reverse(items: list[object]) -> list[object]:
    return items[::-1]


@builtin(
    "সাজাও(items: ARRAY) -> ARRAY/ERROR",
    "Lists numbers, or strings, in rising order.",
    "সাজাও([৯, -১, ৪])",
    "[-1, 4, 9]",
    aliases=("sajao", "sort"),
    concept="sort",
)
def sort(items: list[Any]) -> list[object] | Failure:
    classes = set(map(type, items))
    if classes <= {int, float} or classes == {str}:
        return sorted(items)
    if None in map(number_in, items):
        return Failure("সাজাও needs an array of numbers, or one of strings")
    return sorted(items, key=lambda item: number_in(item) or 0)


@builtin(
    "ফিল্টার(items: ARRAY, test: FUNCTION) -> ARRAY",
    "Lists the elements for which the function gives true.",
    "ফিল্টার([৩, ৮, ৫], ফাংশন(n) { n > ৪ })",
    "[8, 5]",
    aliases=("filtar", "filter"),
    concept="filter",
)
def keep(items: list[object], test: Callable[[object], object]) -> list[object]:
    return [item for item in items if truthy(test(item))]


@builtin(
    "ম্যাপ(items: ARRAY, change: FUNCTION) -> ARRAY",
    "Lists what the function gives for each element.",
    "ম্যাপ([১, ২, ৩], ফাংশন(n) { n * n })",
    "[1, 4, 9]",
    aliases=("myap", "map"),
    concept="map",
)
def transform(items: list[object], change: Callable[[object], object]) -> list[object]:
    return [change(item) for item in items]


@builtin(
    "চাবিগুলো(hash: HASH) -> ARRAY",
    "Lists the keys, oldest first.",
    'চাবিগুলো({"ক": ১, ২: ৩})',
    '["ক", 2]',
    aliases=("chabigulo", "keys"),
    concept="keys",
)
def keys(pairs: dict[object, object]) -> list[object]:
    return [key if key.__class__ is str else from_key(key) for key in pairs]


@builtin(
    "মানগুলো(hash: HASH) -> ARRAY",
    "Lists the values, oldest first.",
    'মানগুলো({"ক": ১, ২: ৩})',
    "[1, 3]",
    aliases=("mangulo", "values"),
    concept="values",
)
def values(pairs: dict[object, object]) -> list[object]:
    return [*pairs.values()]


@builtin(
    "চাবি_আছে(hash: HASH, key) -> BOOLEAN/ERROR",
    "Tells whether the hash has the key.",
    'চাবি_আছে({"ক": ১}, "খ")',
    "মিথ্যা",
    aliases=("chabi_achhe", "has_key"),
    concept="has_key",
)
def has_key(pairs: dict[object, object], key: object) -> bool | Failure:
    try:
        return as_key(key) in pairs
    except RunError as error:
        return Failure(error.message)


builtin(
    "একত্রিত(first: HASH, second: HASH) -> HASH",
    "Makes a hash of both; the second wins where they share a key.",
    'একত্রিত({"ক": ১, "খ": ২}, {"খ": ৯})',
    '{"ক": 1, "খ": 9}',
    aliases=("ekotrito", "merge"),
    concept="merge",
)(dict.__or__)
