"""Compiles the commonest commands on lists, dicts and strings. Each falls back on the builtin itself."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins import letters, printf
from quintet.builtins.tcl import dicts, formatting, lists, strings
from quintet.builtins.tcl.values import Value, as_list, text, texts
from quintet.interpreter.tcl.compiler.assignments import in_bounds
from quintet.interpreter.tcl.compiler.code import ANY, DICT, FLOAT, INT, LIST, STR, Code
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Unit, inline, literal, require
from quintet.interpreter.tcl.syntax import Literal, Variable, Word

_INT32 = 1 << 31


@inline("list")
def _list(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return Code(unit.at.list_of(unit.arguments(words)), LIST)


def _looking(unit: Unit, words: Sequence[Word]) -> list[Code]:
    """The words of a command that only looks into its first, so that a variable there does not become shared."""
    first, emitted = words[0], len(unit.block)
    if not isinstance(first, Variable) or first.key:
        return unit.words(words)
    with unit.placed(first):
        whole = unit.read(Place(first.name), keeping=False)
    codes = unit.in_order(words, lambda word: whole if word is first else unit.word(word))
    if len(unit.block) > emitted:
        unit.release(first.name)
    return codes


def _element(whole: Value, *path: Value) -> Value:
    """`lindex`, except that an empty path gives a copy."""
    found = lists.lindex(whole, *path)
    return list(found) if found is whole and found.__class__ is list else found


@inline("llength")
def _llength(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return Code(unit.helper(len, unit.as_list(_looking(unit, words)[0])), INT)


@inline("string length")
def _string_length(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return Code(unit.helper(len, unit.as_text(unit.word(words[0]))), INT)


def _indexed(unit: Unit, words: Sequence[Word], kind: int, general: Callable[..., Value], gives: int) -> Code:
    at, (whole, *path) = unit.at, _looking(unit, words)
    if whole.probe is not None and len(path) == 1 and path[0].constant == "end":
        last, slow = at.subscript(whole.probe, at.constant(-1)), unit.helper(general, whole.node, path[0].node)
        return Code(unit.either([*unit.guards((whole, kind)), whole.probe], last, slow), gives)
    # A computed index is evaluated before the variable is, which only a settled value can wait for.
    probed = all(step.probe is not None for step in path) or (whole.settled and len(path) == 1)
    if whole.probe is None or not whole.kind & kind or not probed or not all(step.kind & INT for step in path):
        return Code(unit.helper(general, whole.node, *(step.node for step in path)), gives)
    tests = []
    if path[0].probe is None:
        test, passed, _ = unit.uses(path[0])
        tests, path = [unit.is_set(test)], [Code(passed, path[0].kind, passed)]
    tests, item = tests + unit.guards((whole, kind)), whole.probe
    for depth, step in enumerate(path):
        tests += [*([unit.is_a(item, kind)] if depth else []), *in_bounds(unit, step, item)]
        item = at.subscript(item, step.probe or step.node)
    return Code(unit.either(tests, item, unit.helper(general, whole.node, *(step.node for step in path))), gives)


@inline("lindex")
def _lindex(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(2 <= len(words) <= 4)
    return _indexed(unit, words, LIST, _element, ANY)


@inline("string index")
def _string_index(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return _indexed(unit, words, STR, strings.index_, STR)


def _keyed(unit: Unit, words: Sequence[Word], *, testing: bool) -> Code:
    require(2 <= len(words) <= 4)
    at, (whole, *keys), kind = unit.at, unit.words(words), INT if testing else ANY
    general = dicts.exists if testing else dicts.get
    if whole.probe is None or not whole.kind & DICT or not (whole.settled or all(key.probe for key in keys)):
        return Code(unit.helper(general, whole.node, *(key.node for key in keys)), kind)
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


@inline("string equal")
def _string_equal(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(len(words) == 2)
    at, (left, right) = unit.at, unit.words(words)
    return Code(
        at.choose(at.compare(unit.as_text(left), "==", unit.as_text(right)), at.constant(1), at.constant(0)), INT
    )


@inline("string cat")
def _string_cat(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return unit.concatenation(unit.words(words))


def _recasing(name: str, general: Callable[[str], str]) -> None:
    @inline(f"string to{name}")
    def compile_case(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        require(len(words) == 1)
        at, (test, passed, _) = unit.at, unit.uses(Code(unit.as_text(unit.word(words[0])), STR))
        return Code(at.choose(at.method(test, "isascii"), at.method(passed, name), unit.helper(general, passed)), STR)


_recasing("upper", letters.upper)
_recasing("lower", letters.lower)


@inline("string map")
def _string_map(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(len(words) == 2)
    at, mapping = unit.at, tuple(texts(as_list(literal(words[0]).text)))
    apply, subject = strings.mapper(mapping, False), unit.as_text(unit.word(words[1]))
    if len(mapping) == 2 and len(mapping[0]) >= max(len(mapping[1]), 1):
        return Code(at.method(subject, "replace", *map(at.constant, mapping)), STR)
    return Code(unit.helper(apply, subject), STR)


@inline("split")
def _split(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(len(words) == 2 and len(separator := literal(words[1]).text) <= 1)
    at, subject = unit.at, unit.as_text(unit.word(words[0]))
    if not separator:
        return Code(unit.helper(list, subject), LIST)
    test, passed, _ = unit.uses(Code(subject, STR))
    return Code(at.choose(test, at.method(passed, "split", at.constant(separator)), at.list_of([])), LIST)


@inline("puts")
def _puts(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    bare = len(words) == 2 and literal(words[0]).text == "-nonewline"
    require(len(words) == 1 or bare)
    at, line = unit.at, unit.concatenation(unit.words(words[1:] if bare else [words[0], Literal("\n")]))
    unit.emit(at.discard(at.method(unit.linked(unit.machine.host.console, "console"), "write", line.node)))
    return unit.constant("")


def _field(unit: Unit, directive: printf.Directive, code: Code) -> ast.expr:
    """Python's `%` lays out ordinary values as Tcl does."""
    at, render, (_, flags, width, precision, size, verb) = unit.at, formatting.renderer(directive), directive
    assert render
    layout = at.constant(f"%{flags}{width or ''}{'' if precision is None else f'.{precision}'}{verb}")
    if verb == "s" and "0" not in flags:
        plain = not width and precision is None
        return unit.as_text(code) if plain else at.binary(layout, "%", unit.as_text(code))
    whole = verb in "dxX" and precision is None and size != "h" and set(flags) in (set(), {"0"}, {"-"})
    if not (whole and code.kind & INT) and not (verb in "feEgG" and code.kind & FLOAT):
        return unit.helper(render, code.node)
    test, passed, failed = unit.uses(code)
    low, high = (-_INT32 if verb == "d" else -1, _INT32) if whole else (-1e308, 1e308)
    tests = [unit.is_a(test, INT if whole else FLOAT), at.compare(passed, ">", at.constant(low))]
    tests.append(at.compare(passed, "<", at.constant(high)))
    return unit.either(tests, at.binary(layout, "%", passed), unit.helper(render, failed))


@inline("format")
def _format(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    parts = printf.parse(text(literal(words[0]).value), formatting.GRAMMAR)
    directives = [part for part in parts if not isinstance(part, str)]
    require(len(directives) == len(words) - 1 and all(map(formatting.renderer, directives)))
    values = unit.words(words[1:])
    # No conversion may fail before every argument has had its effects.
    codes = iter(values if all(code.probe for code in values[1:]) else [unit.spill(code) for code in values])
    pieces = [
        unit.constant(part) if isinstance(part, str) else Code(_field(unit, part, next(codes)), STR) for part in parts
    ]
    return unit.concatenation(pieces)
