"""Compiles `set x [lreplace $x …]` and its kin, by which stacks and queues are written, so that they copy nothing."""

import ast
from collections.abc import Sequence

from quintet.builtins.tcl.commands import lists
from quintet.interpreter.tcl.compiler.code import LIST, Code
from quintet.interpreter.tcl.compiler.emitter import Case, Emitter
from quintet.interpreter.tcl.compiler.indices import Index, index_of, terms_of
from quintet.interpreter.tcl.compiler.naming import literal, require, spelling
from quintet.interpreter.tcl.compiler.queries import looking
from quintet.interpreter.tcl.compiler.storage import Place, Slot
from quintet.interpreter.tcl.compiler.unit import Unit, inline, scalar
from quintet.interpreter.tcl.syntax import Joined, Script, Variable, Word

# The calls that give a list without its last or its first element, with the bounds of the slice that they drop.
# The index of the item that each drops.
_SHORTENINGS = {
    ("lrange", "0", "end-1"): -1, ("lreplace", "end", "end"): -1, ("lrange", "1", "end"): 0, ("lreplace", "0", "0"): 0,
}  # fmt: skip


def _is_variable(word: Word, name: str) -> bool:
    return isinstance(word, Variable) and word.key is None and word.name == name


def _is_taken_out(unit: Unit, word: Word, name: str) -> bool:
    """Whether it is `$x[set x {}]`, with which programs keep tclsh from copying."""
    if not (isinstance(word, Joined) and len(word.parts) == 2 and unit.out.hides_forms):
        return False
    command, operands = unit.builtin_call(word.parts[1])
    return _is_variable(word.parts[0], name) and command == "set" and [*map(spelling, operands)] == [name, ""]


def _updating(unit: Unit, words: Sequence[Word], want: bool) -> tuple[Place, Slot, str, Sequence[Word]]:
    """For the words of `set x [command $x …]`: the variable, and the command with its words."""
    require(len(words) == 2 and not want and isinstance(words[1], Script))
    place, (command, operands) = scalar(literal(words[0]).text), unit.nested_builtin(words[1])
    require(operands and (_is_variable(operands[0], place.name) or _is_taken_out(unit, operands[0], place.name)))
    slot = unit.storage.slot(place)
    require(slot)
    assert slot
    return place, slot, command, operands


def _or_as_written(unit: Unit, place: Place, call: Word, shortcut: Case) -> Code:
    with unit.out.aside() as general:
        unit.storage.assign(place, unit.word(call))
    unit.out.first_of([shortcut, Case((), general)])
    return unit.out.constant("")


@inline("set")
def _shorten(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`if <x owns a list> and x: del x[-1]`"""
    at, (place, slot, command, operands) = unit.out.at, _updating(unit, words, want)
    dropped = _SHORTENINGS.get((command, *map(spelling, operands[1:])))  # type: ignore[arg-type]
    require(dropped is not None)
    removal = unit.out.deletion(slot.holder, at.constant(dropped))
    return _or_as_written(unit, place, words[1], Case([*unit.storage.owns(place, slot, LIST), slot.holder], [removal]))


@inline("set")
def _shift(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`if <x owns a list> and x: first = x.pop(0)`, for `set x [lassign $x first]`."""
    at, storage, (place, slot, command, operands) = unit.out.at, unit.storage, _updating(unit, words, want)
    require(command == "lassign" and len(operands) == 2)
    first = scalar(literal(operands[1]).text)
    target = storage.slot(first) if first.name != place.name else None
    require(target)
    assert target
    tests = [*storage.owns(place, slot, LIST), slot.holder]
    if not storage.is_local(first):  # it may be unset, traced, or another name for the list
        tests += [unit.out.is_set(target.probe), at.compare(target.probe, "is not", slot.holder)]
    taking = at.assign(target.holder, at.method(slot.holder, "pop", at.constant(0)))
    return _or_as_written(unit, place, words[1], Case(tests, [taking]))


def _span(out: Emitter, indices: Sequence[Index]) -> tuple[list[ast.expr], ast.expr] | None:
    """The slice from one index to another or at a single one, and the tests that make it right."""
    at, first, last = out.at, indices[0], indices[-1]
    if first is not last and last.from_end and last.known == 0:
        tests, start = first.as_start(out)
        return tests, at.slice(start, None)
    if first.from_end or last.from_end:
        return None
    stop = first.offset if first is last else at.binary(last.offset, "+", at.constant(1))
    in_order = ast.Compare(at.constant(0), [ast.LtE()] * 2, [first.offset, last.offset], **at.place)
    return [*first.tests, *last.tests, in_order], at.slice(first.offset, stop)


@inline("set")
def _splice(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`if <x owns a list> and 0 <= i <= j: x[i : j + 1] = [<items>]`, for `lreplace`, and likewise for `linsert`."""
    out, at, (place, slot, command, operands) = unit.out, unit.out.at, _updating(unit, words, want)
    require(command in ("lreplace", "linsert") and isinstance(operands[0], Variable))
    count = 2 if command == "lreplace" else 1
    path, terms = operands[1 : 1 + count], terms_of(operands[1 : 1 + count])
    with out.placed(words[1].commands[0]):  # type: ignore[union-attr]
        whole, *codes = looking(
            unit, [operands[0], *terms, *operands[1 + count :]], LIST, lambda word: out.spill(unit.word(word))
        )
        remaining = iter(codes)
        indices, added = [index_of(out, word, remaining) for word in path], [code.node for code in remaining]
        general = lists.lreplace if command == "lreplace" else lists.linsert
        copy = out.helper(general, whole.node, *(index.value for index in indices), *added)
    shortcuts, span = [], _span(out, indices)
    if span and not out.is_temporary(whole):  # which holds what the variable did before the other words changed it
        tests = [*span[0], *unit.storage.owns(place, slot, LIST)]
        shortcuts = [Case(tests, [at.assign(at.subscript(slot.holder, span[1]), at.list_of(added))])]
    with out.aside() as otherwise:
        unit.storage.assign(place, Code(copy, LIST))
    out.first_of([*shortcuts, Case((), otherwise)])
    return out.constant("")
