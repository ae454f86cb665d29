"""Compiles the commonest commands that look into lists, dicts and strings. Each falls back on its builtin."""

import ast
import re
from collections.abc import Callable, Sequence

from quintet.builtins.tcl.commands import dicts, lists, strings
from quintet.builtins.tcl.runtime.values import Value
from quintet.interpreter.tcl.compiler.assignments import in_bounds
from quintet.interpreter.tcl.compiler.code import ANY, DICT, INT, LIST, STR, Code
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Unit, inline, require
from quintet.interpreter.tcl.syntax import Variable, Word

_FAILED_SUBSCRIPT = (LookupError, TypeError)


@inline("list")
def _list(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return Code(unit.at.list_of(unit.arguments(words)), LIST)


def _looking(unit: Unit, words: Sequence[Word], kind: int) -> list[Code]:
    """The words of a command that only looks into its first, so that a variable there does not become shared."""
    first = words[0]
    if not isinstance(first, Variable) or first.key:
        return unit.words(words)
    unit.note_form(first.name, kind)
    with unit.placed(first):
        whole = unit.read(Place(first.name), keeping=False)
    codes = unit.in_order(words, lambda word: whole if word is first else unit.word(word))
    if codes[0] is not whole:
        unit.release(first.name)
    return codes


def _element(whole: Value, *path: Value) -> Value:
    """`lindex`, except that an empty path gives a copy."""
    found = lists.lindex(whole, *path)
    return list(found) if found is whole and found.__class__ is list else found


@inline("llength")
def _llength(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return Code(unit.helper(len, unit.as_list(_looking(unit, words, LIST)[0])), INT)


@inline("string length")
def _string_length(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return Code(unit.helper(len, unit.as_text(unit.word(words[0]))), INT)


def _may_try(unit: Unit) -> bool:
    """Whether the command's result can go into a temporary without keeping a list or dict shared for long."""
    return (
        unit.command in (unit.consumed, unit.stored)
        and not unit.container_waiting
        and not unit.shop.interp.variables_traced
    )


def _tried(unit: Unit, tests: Sequence[ast.expr], fast: ast.expr, slow: ast.expr, kind: int) -> Code:
    """Trying a subscript costs less than testing that it will work."""
    at, result = unit.at, unit.temporary(kind if unit.command is unit.stored else INT)
    handler = at.handler(unit.linked(_FAILED_SUBSCRIPT, "failed"), None, [at.assign(result, slow)])
    unit.emit(at.try_([at.assign(result, unit.either(tests, fast, slow))], [handler]))
    return Code(result, kind, result)


def _indexed(unit: Unit, words: Sequence[Word], kind: int, general: Callable[..., Value], gives: int) -> Code:
    effects = unit.effects
    at, trying, (whole, *path) = unit.at, _may_try(unit), _looking(unit, words, kind)
    if whole.probe is not None and len(path) == 1 and path[0].constant == "end":
        last, slow = at.subscript(whole.probe, at.constant(-1)), unit.helper(general, whole.node, path[0].node)
        return Code(unit.either([*unit.guards((whole, kind)), whole.probe], last, slow), gives)
    # A computed index is evaluated before the variable is, which must therefore stay as it is meanwhile.
    steady = whole.settled or (unit.effects == effects and not unit.shop.interp.variables_traced)
    probed = all(step.probe is not None for step in path) or (steady and len(path) == 1)
    if whole.probe is None or not whole.kind & kind or not probed or not all(step.kind & INT for step in path):
        return Code(unit.helper(general, whole.node, *(step.node for step in path)), gives)
    trying = trying and all(step.probe is not None for step in path)
    tests = []
    if path[0].probe is None:
        test, passed, _ = unit.uses(path[0])
        tests = [] if whole.settled else [unit.is_set(whole.node)]
        tests, path = [*tests, unit.is_set(test)], [Code(passed, path[0].kind, passed)]
    tests, item = tests + ([] if trying and whole.kind == kind else unit.guards((whole, kind))), whole.probe
    for depth, step in enumerate(path):
        tests += [*([unit.is_a(item, kind)] if depth else []), *in_bounds(unit, step, item)[: -1 if trying else None]]
        item = at.subscript(item, step.probe or step.node)
    slow = unit.helper(general, whole.node, *(step.node for step in path))
    return _tried(unit, tests, item, slow, gives) if trying else Code(unit.either(tests, item, slow), gives)


@inline("lindex")
def _lindex(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(2 <= len(words) <= 4)
    return _indexed(unit, words, LIST, _element, ANY)


@inline("string index")
def _string_index(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return _indexed(unit, words, STR, strings.index_, STR)


def _keyed(unit: Unit, words: Sequence[Word], *, testing: bool) -> Code:
    require(2 <= len(words) <= 4)
    trying = _may_try(unit) and not testing
    at, (whole, *keys), kind = unit.at, _looking(unit, words, DICT), INT if testing else ANY
    general = dicts.exists if testing else dicts.get
    if whole.probe is None or not whole.kind & DICT or not (whole.settled or all(key.probe for key in keys)):
        return Code(unit.helper(general, whole.node, *(key.node for key in keys)), kind)
    if trying and all(key.probe for key in keys):
        item = whole.probe
        for key in keys:
            item = at.subscript(item, unit.as_text(key))
        slow = unit.helper(general, whole.node, *(key.node for key in keys))
        return _tried(unit, [] if whole.kind == DICT else unit.guards((whole, DICT)), item, slow, kind)
    tests, names = [], []
    for key in keys:
        test, name, _ = unit.uses(unit.concatenation([key]) if key.settled else Code(unit.as_text(key), STR))
        tests += [] if test is name else [unit.is_set(test)]
        names.append(name)
    tests, entries = tests + unit.guards((whole, DICT)), whole.probe
    for name in names[:-1]:
        tests += [at.compare(name, "in", entries), unit.is_a(at.subscript(entries, name), DICT)]
        entries = at.subscript(entries, name)
    present, slow = at.compare(names[-1], "in", entries), unit.helper(general, whole.node, *names)
    if testing:
        return Code(unit.either(tests, at.choose(present, at.constant(1), at.constant(0)), slow), kind)
    return Code(unit.either([*tests, present], at.subscript(entries, names[-1]), slow), kind)


@inline("dict get")
def _dict_get(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return _keyed(unit, words, testing=False)


@inline("dict exists")
def _dict_exists(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return _keyed(unit, words, testing=True)


@inline("dict create")
def _dict_create(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(len(words) % 2 == 0)
    codes = unit.words(words)
    return Code(unit.at.dict_of([unit.as_text(key) for key in codes[::2]], [value.node for value in codes[1::2]]), DICT)


def _slice_bound(unit: Unit, code: Code, *, last: bool) -> tuple[list[ast.expr], ast.expr | None]:
    """The tests that an inclusive index can be the bound of a slice, and that bound."""
    at, probe = unit.at, code.probe or code.node
    if from_end := re.fullmatch("end(?:-([0-9]{1,9}))?", str(code.constant)):
        offset = last - 1 - int(from_end[1] or 0)
        return [], at.constant(offset) if offset else None
    natural = isinstance(code.constant, int) and code.constant >= 0
    tests = [] if natural else [*unit.guards((code, INT)), at.compare(probe, ">=", at.constant(0))]
    return tests, at.binary(probe, "+", at.constant(1)) if last else probe


def _ranging(name: str, kind: int, general: Callable[..., Value]) -> None:
    @inline(name)
    def compile_range(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        at, (whole, first, last) = unit.at, _looking(unit, words, kind)
        if whole.probe is None or first.probe is None or last.probe is None:
            return Code(unit.helper(general, whole.node, first.node, last.node), kind)
        (early, start), (late, stop) = _slice_bound(unit, first, last=False), _slice_bound(unit, last, last=True)
        part = at.subscript(whole.probe, ast.Slice(start, stop, None, **at.place))
        slow = unit.helper(general, whole.node, first.node, last.node)
        return Code(unit.either([*unit.guards((whole, kind)), *early, *late], part, slow), kind)


_ranging("lrange", LIST, lists.lrange)
_ranging("string range", STR, strings.range_)
