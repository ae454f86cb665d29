"""Compiles `dict with` and `dict update`.

The keys of `dict with` become variables, which would put all of a procedure's into a frame. But if nothing can look at
the frame, only the names that the procedure mentions matter, and only those that the body writes need be stored back.
"""

import ast
from collections.abc import Collection, Sequence

from quintet.builtins.tcl.commands import dicts
from quintet.builtins.tcl.runtime import changes, variables
from quintet.builtins.tcl.runtime.values import as_dict
from quintet.interpreter.tcl.compiler import fallbacks
from quintet.interpreter.tcl.compiler.assignments import unset_one
from quintet.interpreter.tcl.compiler.code import DICT, INT, Code
from quintet.interpreter.tcl.compiler.emitter import Case
from quintet.interpreter.tcl.compiler.naming import literal, require, spelling
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Unit, inline, scalar
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.syntax import Script, Word


@inline("dict with")
def _by_known_names(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """Emits:

    if 'x' in d: x = d['x']      # for each of the procedure's variables
    try: <body>
    finally:
        if <'x' was there>: d['x'] = x      # for each that the body writes
    """
    from quintet.interpreter.tcl.compiler.odd_keys import store_back

    require(unit.procedure)
    place, body, survey = scalar(literal(words[0]).text), script_in(literal(words[-1])), unit.plan.survey
    require("::" not in place.name)
    if survey is None:
        unit.words(words[1:-1])
        return _survey(unit, place, body, want)
    require(unit.plan.is_private and id(body) in survey.unpackings)
    out, at = unit.out, unit.out.at
    names = [name for name in survey.names if name != place.name]
    path, inner = [out.spill(code) for code in unit.words(words[1:-1])], unit.storage.read(place)
    if path:
        inner = Code(out.helper(dicts.get, inner.node, *(key.node for key in path)))
    entries = out.spill(Code(out.converted(inner, DICT, as_dict), DICT)).node
    written = survey.unpackings[id(body)]
    stored = {name: out.temporary(INT) for name in names if name in written or name not in unit.kinds.slots}
    unusual = None if path else _unless_plain(unit, place, entries)
    odd = _unpack_odd_keys(unit, entries, [*names, place.name], survey.links)
    for name in [*names, place.name]:
        _take(unit, name, entries, stored.get(name))
    out.assign(entries, at.constant(None))
    result = out.temporary() if want else None
    with out.aside() as block:
        out.deliver(unit.script(body, want), result)
    with out.aside() as closing, unit.kinds.perhaps():
        _store_back(unit, place, path, unusual, stored)
        with out.aside() as storing:
            unit.storage.change(place, store_back, [Code(odd), *path], DICT, False)
        out.emit(at.if_(odd, storing))
    out.emit(at.try_(block, final=closing))
    return out.result(result)


def _survey(unit: Unit, place: Place, body: Script, want: bool) -> Code:
    """Note what the body writes, unless it may change the dictionary itself or unpack another."""
    storage, survey = unit.storage, unit.survey
    storage.read(place)
    unpackings, calls = len(survey.unpackings), len(survey.calls)
    written: set[str] = set()
    storage.writes.append(written)
    code = unit.script(body, want)
    storage.writes.pop()
    is_reachable = place.name in survey.cells | survey.linked.keys() or unit.is_preset(place.name)
    is_passed = any(place.name in map(spelling, words) for _, words in survey.calls[calls:])
    is_called_on = is_passed or (is_reachable and len(survey.calls) > calls)
    if place.name in written or place.name in survey.named or is_called_on or len(survey.unpackings) > unpackings:
        survey.expose()
    survey.unpackings[id(body)], survey.stores_back = written, True
    survey.shares_any = True  # a key may be a qualified name
    storage.note_write(place.name, DICT)
    for uses in storage.loop_uses:
        uses.unpacks = True
    return code


def _unpack_odd_keys(unit: Unit, entries: ast.expr, names: Sequence[str], links: Collection[str]) -> ast.expr:
    """`t = None if plain_keys.issuperset(d) else unpack(interp, namespace, d, {'x': x})`"""
    from quintet.interpreter.tcl.compiler import odd_keys

    out, at = unit.out, unit.out.at
    known = [name for name in names if name in unit.survey.links or name not in links]
    held = at.dict_of([at.constant(name) for name in known], [unit.storage.local(name) for name in known])
    namespace = at.attribute(at.name("frame"), "namespace") if unit.is_method else out.linked(unit.namespace)
    are_plain = at.method(out.linked(odd_keys.PLAIN_KEYS, "plain_keys"), "issuperset", entries)
    unpacking = out.helper(odd_keys.unpack, out.interp, namespace, entries, held)
    return out.spill(Code(at.choose(are_plain, at.constant(None), unpacking), INT)).node


def _unless_plain(unit: Unit, place: Place, entries: ast.expr) -> ast.expr:
    """A temporary with the entries if the variable will not be holding them as a dict, and otherwise with None."""
    out, at, slot = unit.out, unit.out.at, unit.storage.slot(place)
    assert slot
    is_plain = [at.compare(slot.probe, "is", entries), at.compare(at.constant(place.name), "not in", entries)]
    return out.spill(Code(out.either(is_plain, at.constant(None), entries))).node


def _take(unit: Unit, name: str, entries: ast.expr, was_there: ast.Name | None) -> None:
    out, at = unit.out, unit.out.at
    present = at.compare(at.constant(name), "in", entries)
    with out.aside() as block, unit.kinds.perhaps():
        unit.storage.assign(Place(name), Code(at.subscript(entries, at.constant(name))))
    out.emit(at.if_(at.bind(was_there.id, present) if was_there else present, block))


def _store_back(
    unit: Unit, place: Place, path: Sequence[Code], unusual: ast.expr | None, stored: dict[str, ast.Name]
) -> None:
    out, at, storage = unit.out, unit.out.at, unit.storage
    if unusual:
        with out.aside() as block:
            storage.assign(place, Code(out.helper(fallbacks.merged, storage.read(place).node, unusual), DICT))
        out.emit(at.if_(out.is_set(unusual), block))
    for name, was_there in stored.items():
        with out.aside() as block, unit.kinds.perhaps():
            _store_one(unit, place, [*path, out.constant(name)], name)
        out.emit(at.if_(was_there, block))


def _store_one(unit: Unit, place: Place, keys: Sequence[Code], name: str) -> None:
    """`if x is not None and <d owns a dict>: d['x'] = x`"""
    out, at, storage = unit.out, unit.out.at, unit.storage
    whole, part, shortcuts = storage.slot(place), storage.slot(Place(name)), []
    assert whole and part
    storage.release(name)
    if len(keys) == 1:
        storing = at.assign(at.subscript(whole.holder, keys[0].node), part.holder)
        shortcuts = [Case([out.is_set(part.probe), *storage.owns(place, whole, DICT)], [storing])]
    value = part.probe if storage.is_local(Place(name)) else _peek(unit, name)
    storage.change(place, changes.dict_store, [Code(value), *keys], DICT, False, shortcuts)


def _peek(unit: Unit, name: str) -> ast.expr:
    return unit.out.helper(variables.peek, *unit.storage.described(Place(name)))


@inline("dict update")
def _update(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """Emits:

    if key in d: x = d[key]
    else: <unset x>
    try: <body>
    finally:
        if d is not None: d[key] = x
    """
    require(len(words) % 2 == 0 and not unit.shop.interp.variables_traced)
    place, *places = (scalar(literal(word).text) for word in [words[0], *words[2:-1:2]])
    out, at, storage, body = unit.out, unit.out.at, unit.storage, script_in(literal(words[-1]))
    names = [part.name for part in places]
    require(place.name not in names and not any("::" in name for name in [place.name, *names]))
    unit.survey.stores_back = True
    keys = out.in_order(words[1:-1:2], lambda word: out.spill(unit.key(word)))
    entries = out.spill(Code(out.converted(storage.read(place), DICT, as_dict), DICT)).node
    for key, part in zip(keys, places, strict=True):
        with out.aside() as absent:
            unset_one(unit, part, quiet=True)
        with out.aside() as present, unit.kinds.perhaps():
            storage.assign(part, Code(at.subscript(entries, key.node)))
        out.emit(at.if_(at.compare(key.node, "in", entries), present, absent))
    out.assign(entries, at.constant(None))
    result = out.temporary() if want else None
    with out.aside() as block, unit.kinds.watching() as meanwhile:
        out.deliver(unit.script(body, want), result)
    unit.kinds.merge(meanwhile)
    with out.aside() as closing, unit.kinds.perhaps():
        for key, name in zip(keys, names, strict=True):
            _store_one(unit, place, [key], name)
    if (loop := unit.loops[-1] if unit.loops else None) is not None:
        unit.kinds.widen([*loop.breaks, *loop.continues], place.name, DICT)  # a jump out passes through the storing
    value = storage.local(place.name) if storage.is_local(place) else _peek(unit, place.name)
    out.emit(at.try_(block, final=[at.if_(out.is_set(value), closing)]))
    return out.result(result)


@inline("dict with")
def _in_the_frame(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """Emits:

    keys = unpack(interp, name, path)
    try: <body>
    finally: pack(interp, name, path, keys)
    """
    out, at, body = unit.out, unit.out.at, script_in(literal(words[-1]))
    name, *path = (out.spill(code).node for code in unit.words(words[:-1]))
    unit.survey.expose()
    unit.storage.note_effect()
    where = out.interp, name, at.tuple_of(path)
    keys, result = out.spill(Code(out.helper(dicts.unpack, *where), INT)).node, out.temporary() if want else None
    with out.aside() as block:
        out.deliver(unit.script(body, want), result)
    out.emit(at.try_(block, final=[at.discard(out.helper(dicts.pack, *where, keys))]))
    return out.result(result)
