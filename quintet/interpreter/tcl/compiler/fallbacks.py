"""What compiled code calls when a value is not in the form that its inline code takes."""

from quintet.builtins.tcl.commands import dicts, lists
from quintet.builtins.tcl.runtime.operators import result
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import (
    AS_DICTS,
    BOOLEANS,
    NUMBERS,
    Forms,
    Value,
    as_dict,
    as_list,
    index,
    list_text,
    pairs,
    quickest_form,
    text,
    truth,
)
from quintet.builtins.tcl.runtime.variables import refusal

_MAX_TABLES, _MAX_DICTS = 4096, 1024
_OFTEN = 8  # uses of one text as a list, after which it pays to convert its numbers
TABLES: dict[str, list[Value]] = {}  # those texts, as lists
_MAX_WORDS = 64
_words: dict[int, tuple[Value, str]] = {}  # holding a list keeps it from being changed in place
_uses: dict[str, int] = {}
_DICTS: dict[str, dict[str, Value]] = {}  # texts that have been used as dicts
Forms.caches += [TABLES, _DICTS]


def items_of(value: Value) -> list[Value]:
    """Like `as_list`, but a text that is used often, such as a literal table, may give its numbers as numbers."""
    if value.__class__ is list:
        return value
    if value.__class__ is not str:
        return as_list(value)
    items = TABLES.get(value)
    if items is not None:
        return items
    items = as_list(value)
    _uses[value] = uses = _uses.get(value, 0) + 1
    if uses >= _OFTEN:
        items = TABLES[value] = [quickest_form(text(item)) for item in items] if Forms.are_hidden else items
    if len(_uses) > _MAX_TABLES:
        _uses.clear()
        TABLES.clear()
    return items


def word_of(value: Value) -> str:
    """Like `text`. A list that serves as a key tends to do so several times, so the latest are remembered."""
    if value.__class__ is not list:
        return text(value)
    key = id(value)
    if key in _words:
        return _words[key][1]
    word = list_text(value)
    if len(_words) >= _MAX_WORDS:
        _words.clear()
    _words[key] = value, word
    return word


def item_at(whole: Value, step: Value) -> Value:
    """One of the several indices of `lindex`."""
    items = (whole.__class__ is str and TABLES.get(whole)) or items_of(whole)
    position = step if step.__class__ is int else index(step, len(items) - 1)
    found: Value = items[position] if 0 <= position < len(items) else ""
    return found


def item_on_path(whole: Value, path: Value) -> Value:
    """`lindex` with one index, which may be a list of them. An empty path gives a copy."""
    if path.__class__ is int:
        items = (whole.__class__ is str and TABLES.get(whole)) or items_of(whole)
        item: Value = items[path] if 0 <= path < len(items) else ""
        return item
    if path.__class__ is str and (position := NUMBERS[path]).__class__ is int:
        return item_on_path(whole, position)
    if path == "end":
        return (items_of(whole) or [""])[-1]
    found = lists.lindex(whole, path)
    return list(found) if found is whole and found.__class__ is list else found


def entry_of(whole: Value, key: str) -> Value:
    if whole.__class__ is str:
        entries = _DICTS.get(whole) or _remembered_dict(whole)
    elif known := AS_DICTS.get(id(whole)):
        entries = known[1]
    else:
        entries = AS_DICTS.remember(whole, pairs(whole)) if whole.__class__ is list else as_dict(whole)
    return entries[key] if key in entries else dicts.get(entries, key)


def has_entry(whole: Value, key: str) -> int:
    try:
        return key in ((_DICTS.get(whole) or _remembered_dict(whole)) if whole.__class__ is str else as_dict(whole))
    except TclError:
        return False


def _remembered_dict(spelling: str) -> dict[str, Value]:
    if len(_DICTS) >= _MAX_DICTS:
        _DICTS.clear()
    entries = _DICTS[spelling] = as_dict(spelling)
    return entries


def first_items(value: Value, count: int) -> list[Value]:
    """Just that many, of which those that are missing are empty."""
    items = items_of(value)
    return items if len(items) == count else (items[:count] + [""] * count)[:count]


def own_items(value: Value | None) -> list[Value]:
    return [] if value is None or value == "" else list(items_of(value))


def own_entries(value: Value | None) -> dict[str, Value]:
    return {} if value is None or value == "" else dict(as_dict(value))


def merged(value: Value, entries: dict[str, Value]) -> dict[str, Value]:
    return as_dict(value) | entries


def spells(value: Value, word: str) -> bool:
    """Whether the value's text is the word, which has no space in it."""
    if isinstance(value, list | dict):
        return len(value) <= 1 and text(value) == word
    return value == word if isinstance(value, str) else NUMBERS[word] is not None and text(value) == word


def truth_of_result(value: Value) -> bool:
    return BOOLEANS[value] if value.__class__ is str and value in BOOLEANS else truth(result(value))


def unset_local(value: Value | None, name: str) -> None:
    if value is None:
        raise refusal("unset", name, None, "no such variable")


class Outputs(dict[str, Value]):
    """Stands in for the interpreter, to collect what a builtin such as `scan` would put into variables."""

    set = dict.__setitem__
