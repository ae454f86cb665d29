"""Compiles the commands that change a variable's list or dict, which they do in place if nothing else holds it."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.tcl.runtime import changes
from quintet.builtins.tcl.runtime.values import Value, integer
from quintet.interpreter.codegen.ownership import is_unshared
from quintet.interpreter.tcl.compiler import fallbacks
from quintet.interpreter.tcl.compiler.assignments import changing, creation
from quintet.interpreter.tcl.compiler.code import ANY, DICT, INT, LIST, NUMBER, Block, Code
from quintet.interpreter.tcl.compiler.emitter import Case, Emitter
from quintet.interpreter.tcl.compiler.indices import index_of, terms_of
from quintet.interpreter.tcl.compiler.naming import require
from quintet.interpreter.tcl.compiler.storage import UNMADE, Place, Slot
from quintet.interpreter.tcl.compiler.unit import Unit, inline
from quintet.interpreter.tcl.syntax import Expanded, Literal, Word


class _Descent:
    """The way down to an inner list or dict that nothing else holds."""

    def __init__(self, out: Emitter, tests: list[ast.expr], whole: ast.expr) -> None:
        self._out = out
        self.tests = tests
        self.reached = whole
        self.clearing = Block()  # of the temporaries on the way, which would keep their values shared

    def enter(self, inner: ast.expr, kind: int) -> None:
        """`(t := <inner>).__class__ is list and getrefcount(t) <= 3`"""
        out, at, name = self._out, self._out.at, self._out.temporary(INT)
        self.tests += [out.is_a(at.bind(name.id, inner), kind), is_unshared(at, name, other_holders=1)]
        self.clearing.append(at.assign(name, at.constant(None)))
        self.reached = name

    def then(self, *statements: ast.stmt) -> Case:
        return Case(self.tests, [*statements, *self.clearing])


def _certain(unit: Unit, place: Place, slot: Slot, kind: int, block: Block) -> list[Case]:
    """The shortcuts for a change that cannot fail once the value is an unshared list or dict.

    if <x owns a list>: <block>
    else: x = own_items(x); <block>       # outside a local, only where x is empty
    """
    out, at = unit.out, unit.out.at
    usual = Case(unit.storage.owns(place, slot, kind), block)
    empty = at.list_of([]) if kind == LIST else at.dict_of([], [])
    if unit.storage.is_local(place):
        own = out.helper(fallbacks.own_items if kind == LIST else fallbacks.own_entries, slot.holder)
        if not unit.kinds.of(place.name) & NUMBER:  # of which zero is false without being empty
            own = at.choose(slot.holder, own, empty)
        return [usual, Case((), [at.assign(slot.holder, own), *block])]
    starts = [Case([at.compare(slot.probe, "==", at.constant(""))], [at.assign(slot.holder, empty)])]
    starts += creation(unit, place, slot, empty)
    return [usual, *(Case(tests, [*start, *block]) for tests, start in starts)]


@inline("lappend")
def _lappend(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x.append(item)`"""
    require(len(words) > 1)
    at, (place, slot, codes), shortcuts = unit.out.at, changing(unit, words[0], words[1:]), []
    if slot:
        appends = [at.discard(at.method(slot.holder, "append", code.node)) for code in codes]
        shortcuts = _certain(unit, place, slot, LIST, appends)
    return unit.storage.change(place, changes.lappend, codes, LIST, want, shortcuts)


@inline("lappend {*}")
def _extend(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x.extend(items)`"""
    require(len(words) == 2 and not (isinstance(words[0], Expanded) or unit.shop.interp.variables_traced))
    at, (place, slot, codes), shortcuts = unit.out.at, changing(unit, words[0], words[1:]), []
    items = codes[0].node
    if slot:  # with nothing to add, the value keeps its spelling
        extending = [at.discard(at.method(slot.holder, "extend", items))]
        shortcuts = [Case(unit.storage.owns(place, slot, LIST), extending)]
        shortcuts += creation(unit, place, slot, at.method(items, "copy"))
    return unit.storage.change(place, changes.extend, codes, ANY, want, shortcuts)


@inline("lset")
def _lset(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`if <x owns a list> and 0 <= i < len(x): x[i] = value`"""
    out, at = unit.out, unit.out.at
    place, slot, (*terms, value) = changing(unit, words[0], [*terms_of(words[1:-1]), words[-1]])
    remaining = iter(terms)
    path = [index_of(out, word, remaining) for word in words[1:-1]]
    arguments = [*(Code(index.value) for index in path), value]
    # A single index may be an empty list of them, and then the value replaces the whole.
    kind = LIST if len(path) > 1 or (path and not path[0].tests) else ANY
    if slot is None or not path:
        return unit.storage.change(place, changes.lset, arguments, kind, want)
    way = _Descent(out, unit.storage.owns(place, slot, LIST), slot.holder)
    for index in path[:-1]:
        way.tests += index.is_within(out, way.reached)
        way.enter(at.subscript(way.reached, index.subscript(out)), LIST)
    way.tests += path[-1].is_within(out, way.reached)
    store = way.then(at.assign(at.subscript(way.reached, path[-1].subscript(out)), value.node))
    return unit.storage.change(place, changes.lset, arguments, kind, want, [store], before=way.clearing)


@inline("lpop")
def _lpop(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`if <x owns a list> and x: t = x.pop(-1)`"""
    require(len(words) <= 2)
    out, at, path = unit.out, unit.out.at, words[1:] or [Literal("end")]
    place, slot, terms = changing(unit, words[0], terms_of(path))
    index, item, shortcuts = index_of(out, path[0], iter(terms)), out.temporary(), []
    if slot:
        tests = [*unit.storage.owns(place, slot, LIST), *index.is_within(out, slot.holder)]
        shortcuts = [Case(tests, [at.assign(item, at.method(slot.holder, "pop", index.subscript(out)))])]
    before, after = at.assign(item, at.list_of([])), at.assign(item, at.subscript(item, at.constant(0)))
    arguments = [out.result(item), Code(index.value)]
    unit.storage.change(place, changes.pop, arguments, LIST, False, shortcuts, [before], [after])
    return out.result(item)


def _keyed(unit: Unit, words: Sequence[Word], keys: int) -> tuple[Place, Slot | None, list[Code]]:
    """Like `changing`, with that many of the first values as settled texts."""
    place, slot, codes = changing(unit, words[0], words[1:])
    spelled = [unit.out.settle(unit.storage.key([code])) for code in codes[:keys]]
    for key in spelled:
        unit.out.use_up(key)
    return place, slot, spelled + codes[keys:]


@inline("dict set")
def _dict_set(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x[key] = value`"""
    out, at, (place, slot, codes) = unit.out, unit.out.at, _keyed(unit, words, len(words) - 2)
    if slot is None:
        return unit.storage.change(place, changes.dict_set, codes, DICT, want)
    *path, key, value = (code.node for code in codes)
    if not path:
        shortcuts = _certain(unit, place, slot, DICT, [at.assign(at.subscript(slot.holder, key), value)])
        return unit.storage.change(place, changes.dict_set, codes, DICT, want, shortcuts)
    way = _Descent(out, unit.storage.owns(place, slot, DICT), slot.holder)
    for step in path:
        way.enter(at.method(way.reached, "get", step), DICT)
    store = way.then(at.assign(at.subscript(way.reached, key), value))
    return unit.storage.change(place, changes.dict_set, codes, DICT, want, [store], before=way.clearing)


@inline("dict incr")
def _dict_incr(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`if <x owns a dict>: x[key] = integer(x.get(key, 0)) + integer(amount)`"""
    out, at, (place, slot, codes), shortcuts = unit.out, unit.out.at, _keyed(unit, words, 1), []
    if slot:
        key, amount = codes[0].node, codes[1] if codes[1:] else out.constant(1)
        old = out.converted(Code(at.method(slot.holder, "get", key, at.constant(0))), INT, integer)
        total = at.binary(old, "+", out.converted(amount, INT, integer))
        shortcuts = [Case(unit.storage.owns(place, slot, DICT), [at.assign(at.subscript(slot.holder, key), total)])]
    return unit.storage.change(place, changes.dict_incr, codes, DICT, want, shortcuts)


@inline("dict lappend")
def _dict_lappend(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`if <x owns a dict> and <x.setdefault(key, []) is an unshared list>: x[key].append(item)`"""
    at, (place, slot, codes) = unit.out.at, _keyed(unit, words, 1)
    if slot is None:
        return unit.storage.change(place, changes.dict_lappend, codes, DICT, want)
    way = _Descent(unit.out, unit.storage.owns(place, slot, DICT), slot.holder)
    way.enter(at.method(slot.holder, "setdefault", codes[0].node, at.list_of([])), LIST)
    appends = way.then(*(at.discard(at.method(way.reached, "append", code.node)) for code in codes[1:]))
    return unit.storage.change(place, changes.dict_lappend, codes, DICT, want, [appends], before=way.clearing)


@inline("dict unset")
def _dict_unset(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x.pop(key, None)`"""
    at, (place, slot, codes), shortcuts = unit.out.at, _keyed(unit, words, len(words) - 1), []
    if slot and len(codes) == 1:
        removal = at.discard(at.method(slot.holder, "pop", codes[0].node, at.constant(None)))
        shortcuts = _certain(unit, place, slot, DICT, [removal])
    return unit.storage.change(place, changes.dict_unset, codes, DICT, want, shortcuts)


def _applying(name: str, function: Callable[..., Value], kind: int) -> None:
    @inline(name)
    def compile_change(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        place, _, codes = changing(unit, words[0], words[1:])
        return unit.storage.change(place, function, codes, kind, want)


_applying("dict append", changes.dict_append, DICT)
_applying("ledit", changes.edit, LIST)


@inline("lappend")
def _lappend_to_computed(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """For a computed name:

    t = interp.frame.variables.get(name, UNMADE)
    if <t owns a list>: t.value.append(item)
    else: interp.update(name, lappend, item)
    """
    require(len(words) == 2 and not want)
    out, at = unit.out, unit.out.at
    name, item = out.in_order(words, lambda word: out.spill(unit.key(word) if word is words[0] else unit.word(word)))
    unit.survey.expose()
    unit.storage.note_effect()
    cells = at.attribute(at.attribute(out.interp, "frame"), "variables")
    cell = out.spill(Code(at.method(cells, "get", name.node, out.linked(UNMADE, "unmade")), INT))
    items = at.attribute(cell.node, "value")
    usual = Case([out.is_a(items, LIST), is_unshared(at, items)], [at.discard(at.method(items, "append", item.node))])
    general = at.discard(out.on_interp("update", name.node, out.linked(changes.lappend), item.node))
    out.first_of([usual, Case((), [general])])
    return out.constant("")
