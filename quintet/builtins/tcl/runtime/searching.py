"""Compares values by their texts, and finds them in lists, while spelling out as little as possible."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from quintet.builtins.tcl.runtime.notation import split_list
from quintet.builtins.tcl.runtime.values import Value, are_integers, are_texts, canonical, text, texts

_FIRST_STRETCH, _GROWTH = 32, 4


def stretches(items: list[Value], start: int) -> Iterator[tuple[int, list[Value]]]:
    """Ever longer parts, each with its position, so that an early match costs little however long the list is."""
    size = _FIRST_STRETCH
    while start < len(items):
        yield start, items[start : start + size]
        start, size = start + size, size * _GROWTH


@lru_cache(maxsize=256)
def members_of(spelling: str) -> frozenset[str]:
    return frozenset(split_list(spelling))


def position_in(items: list[Any], wanted: Any) -> int:
    """Where the first element with the same text is, or -1."""
    if not items:
        return -1
    form = items[0].__class__
    if form is int and wanted.__class__ is not int:
        wanted = canonical(text(wanted))
    elif form is str and wanted.__class__ is not str:
        wanted = text(wanted)
    # Python's own search is right if all that it passed has the form of what is wanted.
    position = items.index(wanted) if wanted in items else -1
    if wanted.__class__ is form:
        passed = items if position < 0 else items[: position + 1]
        if form is str and are_texts(passed):
            return position
        if form is int and are_integers(passed):
            return position
        if form is list and are_integers(wanted) and _are_integer_lists(passed):
            return position
    return _position_of_text(items, text(wanted))


def _position_of_text(items: list[Value], word: str) -> int:
    if are_integers(items) and canonical(word).__class__ is not int and len(word) < 20:
        return -1
    for start, stretch in stretches(items, 0):
        words = texts(stretch)
        if word in words:
            return start + words.index(word)
    return -1


def _are_integer_lists(items: list[Any]) -> bool:
    """Or empty values, which equal no list of integers in either way."""
    try:
        return sum(map(sum, items)).__class__ is int
    except (TypeError, OverflowError):
        return False


def have_same_text(left: Value, right: Value) -> bool:
    if left.__class__ is list and right.__class__ is list:
        if len(left) != len(right):
            return False
        if are_integers(left) and are_integers(right):
            return left == right
    return (left if left.__class__ is str else text(left)) == (right if right.__class__ is str else text(right))
