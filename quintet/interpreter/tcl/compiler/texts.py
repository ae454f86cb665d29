"""Compiles the commonest commands on strings, and `puts` and `format`, to Python's own string methods."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.common import letters, printf
from quintet.builtins.tcl.commands import classes, formatting, lists, strings
from quintet.builtins.tcl.runtime import globbing
from quintet.builtins.tcl.runtime.values import as_list, text, texts
from quintet.interpreter.tcl.compiler import comparisons
from quintet.interpreter.tcl.compiler.code import FLOAT, INT, LIST, NUMBER, STR, Code
from quintet.interpreter.tcl.compiler.emitter import Emitter
from quintet.interpreter.tcl.compiler.indices import index_of, terms_of
from quintet.interpreter.tcl.compiler.naming import literal, require
from quintet.interpreter.tcl.compiler.unit import Unit, inline
from quintet.interpreter.tcl.syntax import Joined, Literal, Word

_INT32 = 1 << 31
_FEW = 1000
_CLASSES_OF_INTEGERS = ("integer", "entier", "wideinteger", "double")


@inline("string is")
def _string_is(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`verdicts[x]`, after `1 if x.__class__ is int else` for a class that has all small integers."""
    out, name, options = unit.out, literal(words[0]).text, [literal(word).text for word in words[1:-1]]
    require(name in classes.ALL_NAMES and options in ([], ["-strict"]))
    verdicts, subject = out.linked(classes.verdicts(name, bool(options)), name), out.probed(unit.word(words[-1]))
    verdict = out.at.subscript(verdicts, out.as_word(subject))
    if name not in _CLASSES_OF_INTEGERS or not subject.kind & INT:
        return Code(verdict, INT)
    tests = [*out.guards(subject, INT), out.is_between(-_INT32, subject.again, out.at.constant(_INT32))]
    return Code(out.either(tests, out.at.constant(1), verdict), INT)


@inline("string match")
def _string_match(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`1 if matches(x) else 0`"""
    require(len(words) == 2)
    matches = globbing.matcher(literal(words[0]).text)
    return unit.out.flag(unit.out.helper(matches, unit.out.as_text(unit.word(words[1]))))


@inline("string compare")
def _string_compare(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`-1 if a < b else 0 if a == b else 1`"""
    require(len(words) == 2)
    out, at = unit.out, unit.out.at
    (first, left, _), (second, right, _) = (out.uses(Code(out.as_text(code), STR)) for code in unit.words(words))
    otherwise = at.choose(at.compare(left, "==", right), at.constant(0), at.constant(1))
    return Code(at.choose(at.compare(first, "<", second), at.constant(-1), otherwise), INT)


@inline("string equal")
def _string_equal(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(len(words) == 2)
    return unit.out.flag(comparisons.textual(unit.out, "==", *unit.words(words)))


@inline("string first")
def _string_first(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x.find(needle, start) if <both are strings> and needle and start >= 0 else first(needle, x, start)`"""
    out, (needle, subject, *terms) = unit.out, unit.operands([*words[:2], *terms_of(words[2:])])
    starts = [index_of(out, word, iter(terms)) for word in words[2:]]
    tests = [*out.guards(needle, STR), *out.guards(subject, STR), needle.again]
    for start in starts:
        tests += start.as_start(out)[0]
    found = out.at.method(subject.again, "find", needle.again, *(start.subscript(out) for start in starts))
    general = out.helper(strings.first, needle.node, subject.node, *(start.value for start in starts))
    return Code(out.either(tests, found, general), INT)


@inline("string repeat")
def _string_repeat(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x * n if x.__class__ is str and n.__class__ is int and 0 <= n < 1000 and len(x) < 1000 else repeat(x, n)`"""
    out, (subject, count) = unit.out, unit.operands(words)
    few = out.at.constant(_FEW)
    tests = [*out.guards(subject, STR), *out.guards(count, INT), out.is_between(0, count.again, few)]
    if subject.constant is None or len(text(subject.constant)) >= _FEW:
        tests.append(out.at.compare(out.helper(len, subject.again), "<", few))
    repeated = out.at.binary(subject.again, "*", count.again)
    return Code(out.either(tests, repeated, out.helper(strings.repeat, subject.node, count.node)), STR)


def _trimming(name: str, method: str) -> None:
    @inline(f"string {name}")
    def compile_trim(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        """`x.strip(characters)`"""
        out = unit.out
        subject, *given = (out.as_text(code) for code in unit.words(words))
        return Code(out.at.method(subject, method, *(given or [out.at.constant(strings.TRIMMED)])), STR)


_trimming("trim", "strip")
_trimming("trimleft", "lstrip")
_trimming("trimright", "rstrip")


@inline("string cat")
def _string_cat(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return unit.out.concatenation(unit.words(words))


@inline("string reverse")
def _string_reverse(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x[::-1]`"""
    at, subject = unit.out.at, unit.out.as_word(unit.word(words[0]))
    return Code(at.subscript(subject, ast.Slice(None, None, at.constant(-1), **at.place)), STR)


def _recasing(name: str, general: Callable[[str], str]) -> None:
    @inline(f"string to{name}")
    def compile_case(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        """`x.upper() if x.isascii() else upper(x)`"""
        require(len(words) == 1)
        out, at = unit.out, unit.out.at
        test, passed, _ = out.uses(Code(out.as_text(unit.word(words[0])), STR))
        return Code(at.choose(at.method(test, "isascii"), at.method(passed, name), out.helper(general, passed)), STR)


_recasing("upper", letters.upper)
_recasing("lower", letters.lower)


@inline("string map")
def _string_map(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x.replace(old, new)` for one pair that cannot make it longer, and otherwise `mapper(x)`."""
    require(len(words) == 2)
    out, mapping = unit.out, tuple(texts(as_list(literal(words[0]).text)))
    apply, subject = strings.mapper(mapping, False), out.as_text(unit.word(words[1]))
    if len(mapping) == 2 and len(mapping[0]) >= max(len(mapping[1]), 1):
        return Code(out.at.method(subject, "replace", *map(out.at.constant, mapping)), STR)
    return Code(out.helper(apply, subject), STR)


@inline("split")
def _split(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x.split(',') if x else []`"""
    require(len(words) == 2 and len(separator := literal(words[1]).text) <= 1)
    out, at, subject = unit.out, unit.out.at, unit.out.as_text(unit.word(words[0]))
    test, passed, _ = out.uses(Code(subject, STR))
    parts = at.method(passed, "split", at.constant(separator)) if separator else out.helper(list, passed)
    if out.hides_forms:
        has_digits = at.all_of(*(at.method(at.subscript(passed, at.constant(end)), "isdigit") for end in (0, -1)))
        parts = at.choose(has_digits, out.helper(lists.split_numbers, passed, at.constant(separator)), parts)
    return Code(at.choose(test, parts, at.list_of([])), LIST)


@inline("puts")
def _puts(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`console.write(f'{x}\\n')`"""
    bare = len(words) == 2 and literal(words[0]).text == "-nonewline"
    require((len(words) == 1 or bare) and unit.shop.interp.plain_output)
    out, last = unit.out, words[-1]
    parts = [*(last.parts if isinstance(last, Joined) else [last]), *([] if bare else [Literal("\n")])]
    line = out.concatenation(unit.words(parts), bounded=False)
    out.discard(Code(out.at.method(out.linked(unit.shop.interp.host.console, "console"), "write", line.node)))
    return out.constant("")


def _field(out: Emitter, directive: printf.Directive, code: Code) -> ast.expr:
    """`'%5d' % x if x.__class__ is int and <it fits 32 bits> else render(x)`"""
    at, render, (_, flags, width, precision, _, verb) = out.at, formatting.renderer(directive), directive
    assert render
    layout = at.constant(formatting.python_layout(directive))
    if verb == "s" and "0" not in flags:
        return at.binary(layout, "%", out.as_word(code)) if width or precision is not None else out.as_word(code)
    plain = formatting.plain_numbers(directive)
    kind = NUMBER if plain and plain[0] else INT
    if not plain or not code.kind & kind:
        return out.helper(render, code.node)
    (_, low, high), (test, passed, failed) = plain, out.uses(code)
    is_suitable = out.is_a(test, INT) if kind == INT else out.is_number(test, passed, FLOAT)
    tests = [is_suitable, out.is_between(low, passed, at.constant(high))]
    return out.either(tests, at.binary(layout, "%", passed), out.helper(render, failed))


@inline("format")
def _format(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    out, parts = unit.out, printf.parse(text(literal(words[0]).value), formatting.GRAMMAR)
    directives = [part for part in parts if not isinstance(part, str)]
    require(len(directives) == len(words) - 1 and all(map(formatting.renderer, directives)))
    # No conversion may fail before every argument has had its effects.
    codes = iter(unit.operands(words[1:]))
    pieces = [out.constant(p) if isinstance(p, str) else Code(_field(out, p, next(codes)), STR) for p in parts]
    return out.concatenation(pieces, bounded=sum(directive.verb == "s" for directive in directives) > 1)
