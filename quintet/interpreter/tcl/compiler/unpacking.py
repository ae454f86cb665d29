"""Compiles `dict with`.

Its keys become variables, which would put all of a procedure's into a frame. But if nothing can look at the frame, only
the names that the procedure mentions matter, and only those that the body writes need be stored back.
"""

import ast
from collections.abc import Sequence

from quintet.builtins.tcl.commands import dicts
from quintet.builtins.tcl.runtime import changes
from quintet.builtins.tcl.runtime.values import as_dict
from quintet.interpreter.tcl.compiler import fallbacks
from quintet.interpreter.tcl.compiler.code import DICT, INT, Block, Code
from quintet.interpreter.tcl.compiler.emitter import Case
from quintet.interpreter.tcl.compiler.naming import literal, require, spelling
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Unit, inline, scalar
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.syntax import Script, Word


@inline("dict with")
def _by_known_names(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """if 'x' in d: x = d['x']      # for each of the procedure's variables
    try: <body>
    finally:
        if <'x' was there>: d['x'] = x      # for each that the body writes
    """
    require(unit.procedure and len(words) == 2)
    place, body, survey = scalar(literal(words[0]).text), script_in(literal(words[1])), unit.plan.survey
    require("::" not in place.name)
    if survey is None:
        return _survey(unit, place, body, want)
    require(unit.plan.is_private and id(body) in survey.unpackings)
    out, at = unit.out, unit.out.at
    names = [name for name in survey.names if name != place.name]
    entries = out.spill(Code(out.converted(unit.storage.read(place), DICT, as_dict), DICT)).node
    written = survey.unpackings[id(body)]
    stored = {name: out.temporary(INT) for name in names if name in written or name not in unit.kinds.slots}
    unusual = _unless_plain(unit, place, entries)
    for name in [*names, place.name]:
        _take(unit, name, entries, stored.get(name))
    out.assign(entries, at.constant(None))
    result = out.temporary() if want else None
    with out.aside() as block:
        out.deliver(unit.script(body, want), result)
    with out.aside() as closing, unit.kinds.perhaps():
        _store_back(unit, place, unusual, stored)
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
    is_reachable = place.name in survey.cells or unit.is_preset(place.name)
    is_passed = any(place.name in map(spelling, words) for _, words in survey.calls[calls:])
    is_called_on = is_passed or (is_reachable and len(survey.calls) > calls)
    if place.name in written or place.name in survey.named or is_called_on or len(survey.unpackings) > unpackings:
        survey.expose()
    survey.unpackings[id(body)] = written
    storage.note_write(place.name, DICT)
    for uses in storage.loop_uses:
        uses.unpacks = True
    return code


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


def _store_back(unit: Unit, place: Place, unusual: ast.expr, stored: dict[str, ast.Name]) -> None:
    out, at, storage = unit.out, unit.out.at, unit.storage
    with out.aside() as block:
        storage.assign(place, Code(out.helper(fallbacks.merged, storage.read(place).node, unusual), DICT))
    out.emit(at.if_(out.is_set(unusual), block))
    for name, was_there in stored.items():
        with out.aside() as block:
            _store_one(unit, place, name)
        out.emit(at.if_(was_there, block))


def _store_one(unit: Unit, place: Place, name: str) -> None:
    """`if x is not None and <d owns a dict>: d['x'] = x`"""
    out, at, storage = unit.out, unit.out.at, unit.storage
    whole, part, key = storage.slot(place), storage.slot(Place(name)), out.constant(name)
    assert whole and part
    storing: Block = [at.assign(at.subscript(whole.holder, key.node), part.holder)]
    shortcut = Case([out.is_set(part.probe), *storage.owns(place, whole, DICT)], storing)
    storage.change(place, changes.dict_store, [key, Code(part.probe)], DICT, False, [shortcut])


@inline("dict with")
def _in_the_frame(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """keys = unpack(interp, name, path)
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
