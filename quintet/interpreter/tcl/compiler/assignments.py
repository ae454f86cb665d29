"""Compiles the commands that set, test and unset variables."""

import ast
from collections.abc import Sequence

from quintet.builtins.tcl.runtime import changes, variables
from quintet.builtins.tcl.runtime.values import integer
from quintet.interpreter.tcl.compiler import fallbacks, shortening
from quintet.interpreter.tcl.compiler.code import ANY, DICT, INT, LIST, NUMBER, STR, UNSET, Code
from quintet.interpreter.tcl.compiler.emitter import Case, Emitter
from quintet.interpreter.tcl.compiler.naming import element_name, literal, require, spelling
from quintet.interpreter.tcl.compiler.storage import Place, Slot
from quintet.interpreter.tcl.compiler.unit import Unit, inline, scalar
from quintet.interpreter.tcl.syntax import Joined, Word

_TRIED_FIRST = shortening  # importing it registers its forms of `set`


@inline("set")
def _set(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    place, codes = unit.target(words[0], words[1:])
    if not codes:
        return unit.storage.read(place)
    return unit.storage.write(place, _empty(unit, place) if codes[0].constant == "" and not want else codes[0], want)


def _empty(unit: Unit, place: Place) -> Code:
    """The empty value, in the form that the variable is used in if that cannot be seen."""
    out, survey = unit.out, unit.plan.survey
    form = survey.forms.get(place.name) if survey and out.hides_forms and place.key is None else None
    if form == LIST:
        return Code(out.at.list_of([]), LIST)
    return Code(out.at.dict_of([], []), DICT) if form == DICT else out.constant("")


def changing(unit: Unit, name: Word, others: Sequence[Word]) -> tuple[Place, Slot | None, list[Code]]:
    """The variable, its slot if there can be a shortcut, and the other words, settled for that."""
    place, codes = unit.target(name, others)
    return place, unit.storage.slot(place), [unit.storage.apart(code, place) for code in codes]


def creation(unit: Unit, place: Place, slot: Slot, value: ast.expr) -> list[Case]:
    """The shortcut that gives an unset local or element its first value, if there can be one."""
    out = unit.out
    if place.key is not None:
        is_new = out.at.compare(place.key.node, "not in", unit.storage.elements(place))
        return [Case([*unit.storage.is_plain_array(place), is_new], [out.at.assign(slot.holder, value)])]
    if unit.storage.is_local(place) and unit.kinds.of(place.name) & UNSET:
        return [Case([out.is_unset(slot.probe)], [out.at.assign(slot.holder, value)])]
    return []


def _negated(word: Word) -> Word | None:
    """The `$n` of `-$n`."""
    parts = word.parts if isinstance(word, Joined) else []
    return parts[1] if len(parts) == 2 and spelling(parts[0]) == "-" else None


def _negative(out: Emitter, amount: Code) -> Code:
    """`t = -n if n.__class__ is int and n >= 0 else f'-{n}'`"""
    spelled = out.concatenation([out.constant("-"), amount])
    if not amount.kind & INT:
        return out.spill(spelled)
    tests = [*out.guards(amount, INT), out.at.compare(amount.node, ">=", out.at.constant(0))]
    return out.spill(Code(out.either(tests, out.at.unary("-", amount.node), spelled.node), INT | STR))


@inline("incr")
def _incr(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`if x.__class__ is int: x = x + <amount>`"""
    negated = _negated(words[-1]) if words[1:] else None
    out, at, (place, slot, codes) = unit.out, unit.out.at, changing(unit, words[0], [negated] if negated else words[1:])
    amount, shortcuts = codes[0] if codes else out.constant(1), []
    if negated:
        amount = _negative(out, amount)
    if slot:
        step = out.converted(amount, INT, integer)
        adding = Case(unit.storage.holds(place, slot, INT), [at.assign(slot.holder, at.binary(slot.holder, "+", step))])
        shortcuts = [adding, *creation(unit, place, slot, step)]
    return unit.storage.change(place, changes.increment, [amount], INT, want, shortcuts)


@inline("append")
def _append(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`if x.__class__ is str: x = x + <tail>`, in the way that lets Python extend the string in place."""
    out, at, storage = unit.out, unit.out.at, unit.storage
    place, codes = unit.target(words[0], words[1:])
    is_short = all(code.constant is not None or code.within(NUMBER) for code in codes)
    slot, tail = storage.slot(place), storage.apart(out.concatenation(codes), place)
    out.use_up(tail)
    if slot is None:
        return storage.change(place, changes.append, [tail], STR, want)
    if storage.is_local(place):
        growing = out.strings.append_to_local(at, slot.holder, tail.node, is_short=is_short)
    else:
        held = out.temporary(INT)
        storing = out.strings.append_to_place(
            at, held, tail.node, lambda value: [at.assign(slot.holder, value)], is_short=is_short
        )
        growing = [at.assign(held, slot.holder), *storing]
    shortcuts = [Case(storage.holds(place, slot, STR), growing), *creation(unit, place, slot, tail.node)]
    return storage.change(place, changes.append, [tail], STR, want, shortcuts)


def assign_each(unit: Unit, places: Sequence[Place], codes: Sequence[Code]) -> None:
    for place, code in zip(places, codes, strict=True):
        unit.storage.assign(place, code)


@inline("lassign")
def _assign_listed(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`lassign [list $b $a] a b` makes no list."""
    command, items = unit.nested_builtin(words[0])
    places = [scalar(literal(word).text) for word in words[1:]]
    require(command == "list" and len(items) == len(places))
    assign_each(unit, places, unit.out.in_order(items, lambda item: unit.out.spill(unit.word(item))))
    return unit.out.constant("")


@inline("lassign")
def _lassign(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`a, b = x if x.__class__ is list and len(x) == 2 else first_items(x, 2)`"""
    out, at, storage = unit.out, unit.out.at, unit.storage
    places = [scalar(literal(word).text) for word in words[1:]]
    whole, count = unit.word(words[0]), at.constant(len(places))
    whole = out.spill(Code(out.as_list(whole), LIST)) if want else out.probed(whole)
    fits = [*out.guards(whole, LIST), at.compare(out.helper(len, whole.again), "==", count)]
    items = out.either(fits, whole.again, out.helper(fallbacks.first_items, whole.node, count))
    if all(map(storage.is_local, places)):
        out.assign(at.tuple_of([storage.local(place.name) for place in places]), items)
        for place in places:
            storage.note_write(place.name, ANY)
    else:
        names = [out.temporary() for _ in places]
        out.assign(at.tuple_of(names), items)
        assign_each(unit, places, [out.result(name) for name in names])
    if not want:
        return out.constant("")
    return out.replacing(whole, Code(at.subscript(whole.node, ast.Slice(count, None, None, **at.place)), LIST))


@inline("lassign")
def _assign_elements(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """Where some of the variables are elements of arrays."""
    require(not want)
    for word in words[1:]:
        if spelling(word) is None:
            element_name(word)
    out, at = unit.out, unit.out.at
    whole = out.spill(unit.word(words[0]))
    places = [unit.target(word)[0] for word in words[1:]]
    items = out.spill(Code(out.helper(fallbacks.first_items, whole.node, at.constant(len(places))), LIST)).node
    assign_each(unit, places, [Code(at.subscript(items, at.constant(place))) for place in range(len(places))])
    return out.constant("")


@inline("info exists")
def _exists(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x is not None`, or `key in x.elements if <x is a plain array> else exists(x, 'x', key)`"""
    out, at, storage = unit.out, unit.out.at, unit.storage
    place, _ = unit.target(words[0])
    slot = storage.slot(place)
    if slot and storage.is_local(place):
        return out.flag(out.is_set(slot.probe))
    general = out.helper(variables.exists, *storage.described(place))
    if slot is None:
        return Code(general, INT)
    if place.key is None:
        return out.flag(at.any_of(out.is_set(slot.probe), general))
    present = at.compare(place.key.node, "in", storage.elements(place))
    return out.flag(out.either(storage.is_plain_array(place), present, general))


@inline("unset")
def _unset(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    quiet = bool(words) and spelling(words[0]) == "-nocomplain"
    names = words[quiet:]
    # Every key is worked out before anything is unset, so only a single one may be computed.
    require(len(names) == 1 or None not in map(spelling, names))
    require("--" not in map(spelling, names))
    for word in names:
        place, _ = unit.target(word)
        unset_one(unit, place, quiet)
    return unit.out.constant("")


def unset_one(unit: Unit, place: Place, quiet: bool) -> None:
    """`x = None`, or `if (x.elements or {}).get(key) is not None: del x.elements[key]`"""
    out, at, storage = unit.out, unit.out.at, unit.storage
    slot = storage.slot(place)
    storage.note_write(place.name, UNSET)
    if slot and storage.is_local(place):
        check = out.helper(fallbacks.unset_local, slot.probe, at.constant(place.name))
        out.assign(slot.holder, at.constant(None) if quiet else check)
        return
    cases = [Case((), [at.discard(out.helper(variables.unset, *storage.described(place), at.constant(not quiet)))])]
    if slot and place.key is not None:
        removal = out.deletion(storage.elements(place), place.key.node)
        cases.insert(0, Case([out.is_set(slot.probe)], [removal]))
    out.first_of(cases)
