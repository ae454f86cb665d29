"""Compiles the commonest commands on strings, and `puts` and `format`. Each falls back on the builtin itself."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.common import letters, printf
from quintet.builtins.tcl.commands import classes, formatting, strings
from quintet.builtins.tcl.runtime import globbing
from quintet.builtins.tcl.runtime.values import as_list, text, texts
from quintet.interpreter.tcl.compiler.code import FLOAT, INT, LIST, STR, Code
from quintet.interpreter.tcl.compiler.unit import Unit, inline, literal, require
from quintet.interpreter.tcl.syntax import Literal, Word

_INT32 = 1 << 31


@inline("string is")
def _string_is(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    name, options = literal(words[0]).text, [literal(word).text for word in words[1:-1]]
    require(name in classes.ALL_NAMES and options in ([], ["-strict"]))
    verdicts, subject = classes.verdicts(name, bool(options)), unit.as_text(unit.word(words[-1]))
    return Code(unit.at.subscript(unit.linked(verdicts, name), subject), INT)


@inline("string match")
def _string_match(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(len(words) == 2)
    at, matches = unit.at, globbing.matcher(literal(words[0]).text)
    found = unit.helper(matches, unit.as_text(unit.word(words[1])))
    return Code(at.choose(found, at.constant(1), at.constant(0)), INT)


@inline("string compare")
def _string_compare(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(len(words) == 2)
    at = unit.at
    (first, left, _), (second, right, _) = (unit.uses(Code(unit.as_text(code), STR)) for code in unit.words(words))
    otherwise = at.choose(at.compare(left, "==", right), at.constant(0), at.constant(1))
    return Code(at.choose(at.compare(first, "<", second), at.constant(-1), otherwise), INT)


def _trimming(name: str, method: str) -> None:
    @inline(f"string {name}")
    def compile_trim(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        subject, *given = (unit.as_text(code) for code in unit.words(words))
        return Code(unit.at.method(subject, method, *(given or [unit.at.constant(strings.TRIMMED)])), STR)


_trimming("trim", "strip")
_trimming("trimleft", "lstrip")
_trimming("trimright", "rstrip")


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
    require((len(words) == 1 or bare) and unit.shop.interp.plain_output)
    at, line = unit.at, unit.concatenation(unit.words(words[1:] if bare else [words[0], Literal("\n")]))
    unit.emit(at.discard(at.method(unit.linked(unit.shop.interp.host.console, "console"), "write", line.node)))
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
