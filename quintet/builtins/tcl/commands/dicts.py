"""The `dict` command."""

from collections.abc import Callable, Sequence

from quintet.builtins.tcl.commands.control import run_body
from quintet.builtins.tcl.runtime import changes
from quintet.builtins.tcl.runtime.declaring import FIRST, UNLIMITED, Commands
from quintet.builtins.tcl.runtime.globbing import glob_match, matching
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_dict, as_list, choose, pairs, text, texts, truth
from quintet.builtins.tcl.runtime.variables import Var

DICT = Commands("Dictionaries", prefix="dict ", summary="Works on dictionaries.")
command = DICT.command
_CREATE = "create ?key value ...?"
_REPLACE = "replace dictionary ?key value ...?"
_UPDATE = "update dictVarName key varName ?key varName ...? script"
_Entries = dict[str, Value]


@command(
    "append dictVarName key ?value ...?", "Adds text to a key's value.", "dict append d k ab cd", "k abcd", names=FIRST
)
def append(interp: Interp, name: Value, *arguments: Value) -> Value:
    return interp.update(name, changes.dict_append, *arguments)


@command(_CREATE, "A dictionary of the arguments.", "dict create a 1 b {2 3}", "a 1 b {2 3}", gives="dict")
def create(*words: Value) -> _Entries:
    if len(words) % 2:
        raise wrong_args(f"dict {_CREATE}")
    return pairs(words)


@command(
    "exists dictionary key ?key ...?",
    "Whether a key, or a path of keys, is there.",
    "dict exists {a {b 1}} a b",
    "1",
    gives="int",
    concept="has_key",
)
def exists(value: Value, *keys: Value) -> int:
    try:
        for key in keys:
            if (found := as_dict(value).get(key if key.__class__ is str else text(key))) is None:
                return 0
            value = found
    except TclError:
        return 0
    return 1


def _two_names(names: Value) -> list[Value]:
    if len(as_list(names)) != 2:
        raise TclError("must have exactly two variable names", "TCL SYNTAX dict")
    return as_list(names)


def _each(interp: Interp, names: Value, value: Value, body: Value, take: Callable[[str, Value], None] | None) -> bool:
    """Run the body for each entry and hand its result to `take`. False if the body broke out."""
    key_name, value_name = _two_names(names)
    for key, item in as_dict(value).items():
        interp.set(key_name, key)
        interp.set(value_name, item)
        results: list[Value] = []
        if not run_body(interp, body, results):
            return False
        if results and take:
            take(key, results[0])
    return True


@command(
    "filter dictionary filterType ?arg ...?",
    "The entries that pass: key or value with patterns, or script {k v} body.",
    "dict filter {a 1 b 2} script {k v} {expr {$v > 1}}",
    "b 2",
    needs="anything",
    options=("key", "script", "value"),
    concept="filter",
)
def filter_(interp: Interp, value: Value, kind: Value, *words: Value) -> _Entries:
    kind, entries = choose(kind, ("key", "script", "value"), "filterType"), as_dict(value)
    if kind != "script":
        patterns = texts(words)
        return {
            k: v for k, v in entries.items() if any(glob_match(p, k if kind == "key" else text(v)) for p in patterns)
        }
    if len(words) != 2:
        raise wrong_args("dict filter dictionary script {keyVarName valueVarName} filterScript")
    kept: _Entries = {}
    _each(
        interp, words[0], entries, words[1], lambda key, keep: kept.update({key: entries[key]} if truth(keep) else {})
    )
    return kept


@command(
    "for {keyVarName valueVarName} dictionary script",
    "Loops over the entries.",
    "dict for {k v} {a 1 b 2} {append s $k$v}; set s",
    "a1b2",
    needs="anything",
)
def for_(interp: Interp, names: Value, value: Value, body: Value) -> str:
    _each(interp, names, value, body, None)
    return ""


@command("get dictionary ?key ...?", "The value of a key, or of a path of keys.", "dict get {a {b 1}} a b", "1")
def get(value: Value, *keys: Value) -> Value:
    for key in keys:
        if (found := as_dict(value).get(key if key.__class__ is str else text(key))) is None:
            raise changes.unknown_key(text(key))
        value = found
    return value if keys else as_dict(value)


@command(
    "getdef dictionary ?key ...? key default",
    "Like get, with a value for a key that is not there.",
    "dict getdef {a 1} b 0",
    "0",
    aliases=("getwithdefault",),
)
def getdef(value: Value, *words: Value) -> Value:
    for key in words[:-1]:
        if (found := as_dict(value).get(text(key))) is None:
            return words[-1]
        value = found
    return value


@command(
    "incr dictVarName key ?increment?", "Adds to a key's integer value.", "dict incr d hits", "hits 1", names=FIRST
)
def incr(interp: Interp, name: Value, *arguments: Value) -> Value:
    return interp.update(name, changes.dict_incr, *arguments)


@command("info dictionary", "A description of how the dictionary is held.", "dict info {a 1}", "1 entries in table")
def info(value: Value) -> str:
    return f"{len(as_dict(value))} entries in table"


@command("keys dictionary ?pattern?", "The keys, in order.", "dict keys {a 1 b 2}", "a b", gives="list", concept="keys")
def keys_(value: Value, pattern: Value | None = None) -> list[str]:
    return matching(as_dict(value), pattern)


@command(
    "lappend dictVarName key ?value ...?",
    "Adds elements to a key's list.",
    "dict lappend d k a b",
    "k {a b}",
    names=FIRST,
)
def lappend(interp: Interp, name: Value, *arguments: Value) -> Value:
    return interp.update(name, changes.dict_lappend, *arguments)


@command(
    "map {keyVarName valueVarName} dictionary script",
    "A dictionary whose values are the script's results.",
    "dict map {k v} {a 1 b 2} {expr {$v * 10}}",
    "a 10 b 20",
    needs="anything",
)
def map_(interp: Interp, names: Value, value: Value, body: Value) -> _Entries:
    mapped: _Entries = {}
    finished = _each(
        interp, names, value, body, lambda _, new: mapped.update({text(interp.get(as_list(names)[0])): new})
    )
    return mapped if finished else {}


@command(
    "merge ?dictionary ...?",
    "Several dictionaries as one; later values win.",
    "dict merge {a 1 b 2} {b 3}",
    "a 1 b 3",
    gives="dict",
    concept="merge",
)
def merge(*values: Value) -> _Entries:
    merged: _Entries = {}
    for value in values:
        merged |= as_dict(value)
    return merged


@command(
    "remove dictionary ?key ...?", "A dictionary without some keys.", "dict remove {a 1 b 2} a", "b 2", gives="dict"
)
def remove(value: Value, *keys: Value) -> _Entries:
    entries = as_dict(value).copy()
    for key in texts(keys):
        entries.pop(key, None)
    return entries


@command(_REPLACE, "A dictionary with some keys set.", "dict replace {a 1} a 2 b 3", "a 2 b 3", gives="dict")
def replace(value: Value, *words: Value) -> _Entries:
    if len(words) % 2:
        raise wrong_args(f"dict {_REPLACE}")
    return as_dict(value) | pairs(words)


@command(
    "set dictVarName key ?key ...? value",
    "Sets a key, or a path of keys, in a variable's dictionary.",
    "dict set d a b 1",
    "a {b 1}",
    names=FIRST,
)
def set_(interp: Interp, name: Value, *arguments: Value) -> Value:
    return interp.update(name, changes.dict_set, *arguments)


@command("size dictionary", "The number of entries.", "dict size {a 1 b 2}", "2", gives="int")
def size(value: Value) -> int:
    return len(as_dict(value))


@command(
    "unset dictVarName key ?key ...?",
    "Removes a key from a variable's dictionary.",
    "set d {a 1 b 2}; dict unset d a",
    "b 2",
    names=FIRST,
    concept="delete_key",
)
def unset(interp: Interp, name: Value, *keys: Value) -> Value:
    return interp.update(name, changes.dict_unset, *keys)


def _store(holder: Var, path: Sequence[Value], new: dict[str, Value | None]) -> Value:
    """Put values into the dictionary at `path`, if that is still there. None removes its key."""
    assert holder.value is not None
    if not exists(holder.value, *path):
        return holder.value
    entries = as_dict(get(holder.value, *path)).copy() if path else changes.own_dict(holder)
    for key, value in new.items():
        if value is None:
            entries.pop(key, None)
        else:
            entries[key] = value
    return changes.dict_set(holder, *path, entries) if path else entries


def unpack(interp: Interp, name: Value, path: Sequence[Value]) -> list[str]:
    """Set a variable for each key of the dictionary at `path`, and give the keys."""
    cells = interp.frame.variables
    whole = (name.__class__ is str and name in cells and cells[name].value) or interp.get(name)
    entries = whole if whole.__class__ is dict and not path else as_dict(get(whole, *path))
    for key, value in entries.items():
        if key in cells and cells[key].value is not None:
            cells[key].value = value
        else:
            interp.set(key, value)
    return [*entries]


def _changes_in(cells: dict[str, Var], name: Value, keys: Sequence[str]) -> _Entries | None:
    """The new values of the keys, if the dictionary and all their variables are plain."""
    entries = cells[name].value if name.__class__ is str and name in cells else None
    if entries.__class__ is not dict:
        return None
    changed = {}
    for key in keys:
        value = cells[key].value if key in cells else None
        if value is None:
            return None
        if value is not entries.get(key):
            changed[key] = value
    return changed


def pack(interp: Interp, name: Value, path: Sequence[Value], keys: Sequence[str]) -> None:
    cells = interp.frame.variables
    changed = None if path else _changes_in(cells, name, keys)
    if changed is None:
        _copy_back(interp, name, path, {key: key for key in keys})
    elif changed:
        holder = cells[text(name)]
        holder.value = entries = changes.own_dict(holder)
        entries.update(changed)


def _copy_back(interp: Interp, name: Value, path: Sequence[Value], names: _Entries) -> None:
    if interp.peek(name) is not None:
        interp.update(name, _store, path, {key: interp.peek(variable) for key, variable in names.items()})


@command(
    _UPDATE,
    "Runs a script with some keys as variables, and stores them back.",
    "set d {n 1}; dict update d n count {incr count}; set d",
    "n 2",
    needs="anything",
    counts=(4, UNLIMITED),
)
def update(interp: Interp, name: Value, *words: Value) -> Value:
    if len(words) % 2 == 0:
        raise wrong_args(f"dict {_UPDATE}")
    entries, names = as_dict(interp.get(name)), pairs(words[:-1])
    for key, variable in names.items():
        if key in entries:
            interp.set(variable, entries[key])
        else:
            interp.unset(variable, complain=False)
    del entries
    try:
        return interp.evaluate(words[-1])
    finally:
        _copy_back(interp, name, (), names)


@command(
    "values dictionary ?pattern?",
    "The values, in order.",
    "dict values {a 1 b 2}",
    "1 2",
    gives="list",
    concept="values",
)
def values_(value: Value, pattern: Value | None = None) -> list[Value]:
    items = as_dict(value).values()
    return list(items) if pattern is None else list(matching(texts(items), pattern))


@command(
    "with dictVarName ?key ...? script",
    "Runs a script with every key as a variable, and stores them back.",
    "set d {x 1 y 2}; dict with d {incr x $y}; set d",
    "x 3 y 2",
    needs="anything",
)
def with_(interp: Interp, name: Value, *words: Value) -> Value:
    keys = unpack(interp, name, words[:-1])
    try:
        return interp.evaluate(words[-1])
    finally:
        pack(interp, name, words[:-1], keys)
