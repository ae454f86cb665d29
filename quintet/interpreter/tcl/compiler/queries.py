"""Compiles the commonest commands that make lists and dicts, or look into them and into strings."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.tcl.commands import dicts, lists, strings
from quintet.builtins.tcl.runtime.values import Value, as_dict
from quintet.interpreter.tcl.compiler import fallbacks
from quintet.interpreter.tcl.compiler.code import ANY, DICT, INT, LIST, STR, Code
from quintet.interpreter.tcl.compiler.emitter import Emitter
from quintet.interpreter.tcl.compiler.indices import Index, index_of, terms_of
from quintet.interpreter.tcl.compiler.naming import require
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Unit, inline
from quintet.interpreter.tcl.syntax import Variable, Word

_General = Callable[..., Value]


@inline("list", "list {*}")
def _list(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return Code(unit.out.at.list_of(unit.arguments(words)), LIST)


@inline("dict create")
def _dict_create(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(len(words) % 2 == 0)
    out, codes = unit.out, unit.words(words)
    return Code(out.at.dict_of([out.as_word(key) for key in codes[::2]], [value.node for value in codes[1::2]]), DICT)


def looking(unit: Unit, words: Sequence[Word], kind: int, operand: Callable[[Word], Code]) -> list[Code]:
    """The words of a command that only looks into its first, so that a variable there does not become shared."""
    out, first = unit.out, words[0]
    if isinstance(first, Variable) and not first.key:
        unit.storage.note_form(first.name, kind)
        with out.placed(first):
            whole = out.probed(unit.storage.read(Place(first.name), keeping=False))
    else:
        whole = out.probed(unit.word(first))
    codes = out.in_order(words, lambda word: whole if word is first else operand(word))
    if codes[0] is not whole and isinstance(first, Variable):
        unit.storage.release(first.name)
    return codes


def _indexing(unit: Unit, words: Sequence[Word], kind: int) -> tuple[Code, list[Index]]:
    """A list or string with a probe, and the indices after it."""
    out = unit.out
    whole, *terms = looking(unit, [words[0], *terms_of(words[1:])], kind, lambda word: out.probed(unit.word(word)))
    remaining = iter(terms)
    return whole, [index_of(out, word, remaining) for word in words[1:]]


def _item(out: Emitter, whole: Code, kind: int, index: Index, general: _General) -> Code:
    """`x[i] if x.__class__ is list and i.__class__ is int and 0 <= i < len(x) else general(x, i)`"""
    if kind == LIST and whole.kind == STR:
        return _item_of_text(out, whole, index, general)
    tests = [*out.guards(whole, kind), *index.is_within(out, whole.again)]
    item = out.at.subscript(whole.again, index.subscript(out))
    found = out.either(tests, item, out.helper(general, whole.node, index.value))
    return out.replacing(whole, Code(found, STR if kind == STR else ANY))


def _item_of_text(out: Emitter, whole: Code, index: Index, general: _General) -> Code:
    """`t[i] if (t := tables.get(x)) and 0 <= i < len(t) else general(x, i)`"""
    at, items = out.at, out.temporary(INT)
    parsed = at.bind(items.id, at.method(out.linked(fallbacks.TABLES, "tables"), "get", whole.again))
    slow = out.helper(general, whole.node, index.value)
    found = out.either([parsed, *index.is_within(out, items)], at.subscript(items, index.subscript(out)), slow)
    return out.replacing(whole, Code(found))


@inline("lindex")
def _lindex(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(len(words) > 1)
    out, (item, path) = unit.out, _indexing(unit, words, LIST)
    general = fallbacks.item_at if len(path) > 1 else fallbacks.item_on_path
    for index in path:
        item = _item(out, out.probed(item), LIST, index, general)
    return item


@inline("string index")
def _string_index(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    whole, (index,) = _indexing(unit, words, STR)
    character = _item(unit.out, whole, STR, index, strings.index_)
    unit.out.use_up(character)
    return character


def _ranging(name: str, kind: int, general: _General) -> None:
    @inline(name)
    def compile_range(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        """`x[i : j + 1] if x.__class__ is list and i >= 0 and j >= -1 else general(x, i, j)`"""
        out, (whole, (first, last)) = unit.out, _indexing(unit, words, kind)
        (early, start), (late, stop) = first.as_start(out), last.as_stop(out)
        part = out.at.subscript(whole.again, ast.Slice(start, stop, None, **out.at.place))
        slow = out.helper(general, whole.node, first.value, last.value)
        return out.replacing(whole, Code(out.either([*out.guards(whole, kind), *early, *late], part, slow), kind))


_ranging("lrange", LIST, lists.lrange)
_ranging("string range", STR, strings.range_)


def _measuring(name: str, kind: int, convert: Callable[[Emitter, Code], ast.expr]) -> None:
    @inline(name)
    def compile_size(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        """`len(x if x.__class__ is list else items_of(x))`"""
        out, (whole,) = unit.out, looking(unit, words, kind, unit.word)
        return out.replacing(whole, Code(out.helper(len, convert(out, whole)), INT))


_measuring("llength", LIST, Emitter.as_list)
_measuring("dict size", DICT, lambda out, whole: out.converted(whole, DICT, as_dict))


@inline("string length")
def _string_length(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`len(x) if x.__class__ is str else length(x)`"""
    out, (whole,) = unit.out, looking(unit, words, STR, unit.word)
    size = out.either(out.guards(whole, STR), out.helper(len, whole.again), out.helper(strings.length, whole.node))
    return out.replacing(whole, out.typed(size, INT))


@inline("dict keys")
def _dict_keys(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`list(x if x.__class__ is dict else as_dict(x))`"""
    require(len(words) == 1)
    out, (whole,) = unit.out, looking(unit, words, DICT, unit.word)
    return out.replacing(whole, Code(out.helper(list, out.converted(whole, DICT, as_dict)), LIST))


@inline("dict get")
def _dict_get(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """For each key: `x[key] if x.__class__ is dict else get(x, key)`. `as_tcl_error` words a KeyError."""
    require(len(words) > 1)
    out, (item, *keys) = unit.out, looking(unit, words, DICT, unit.key)
    for key in keys:
        whole = out.probed(item)
        found, slow = out.at.subscript(whole.again, key.node), out.helper(fallbacks.entry_of, whole.node, key.node)
        item = out.replacing(whole, Code(out.either(out.guards(whole, DICT), found, slow)))
    return item


@inline("dict exists")
def _dict_exists(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`1 if (b in x[a] if x.__class__ is dict and x.get(a).__class__ is dict else exists(x, a, b)) else 0`"""
    out, at, (whole, *keys) = unit.out, unit.out.at, looking(unit, words, DICT, unit.key)
    tests, entries = out.guards(whole, DICT), whole.again
    for key in keys[:-1]:
        tests.append(out.is_a(at.method(entries, "get", key.node), DICT))
        entries = at.subscript(entries, key.node)
    slow = out.helper(dicts.exists if keys[1:] else fallbacks.has_entry, whole.node, *(key.node for key in keys))
    return out.replacing(whole, out.flag(out.either(tests, at.compare(keys[-1].node, "in", entries), slow)))


@inline("dict getdef")
def _dict_getdef(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x.get(key, default) if x.__class__ is dict else getdef(x, key, default)`"""
    require(len(words) == 3)
    out = unit.out
    whole, key, default = looking(
        unit, words, DICT, lambda word: unit.key(word) if word is words[1] else out.settle(unit.word(word))
    )
    found = out.at.method(whole.again, "get", key.node, default.node)
    slow = out.helper(dicts.getdef, whole.node, key.node, default.node)
    return out.replacing(whole, Code(out.either(out.guards(whole, DICT), found, slow)))
