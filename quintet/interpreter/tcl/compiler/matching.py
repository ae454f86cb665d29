"""Compiles the commands that take text apart into variables: `regexp`, `regsub`, `scan`, `binary scan` and `gets`."""

import ast
from collections.abc import Sequence

from quintet.builtins.tcl.runtime.natives import Native
from quintet.builtins.tcl.runtime.patterns import compile_regexp
from quintet.interpreter.tcl.compiler.code import ANY, INT, STR, Code
from quintet.interpreter.tcl.compiler.fallbacks import Outputs
from quintet.interpreter.tcl.compiler.naming import count_options, literal, naming_words, require, spelling
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Unit, inline, scalar
from quintet.interpreter.tcl.syntax import Literal, Word


@inline("regexp")
def _regexp(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """Emits:

    t = search(subject)
    if t: whole = t[0]; first = t[1] or ''
    """
    out, at, count = unit.out, unit.out.at, count_options(words)
    options = {spelling(word) for word in words[:count]}
    require(options <= {"-nocase", "--"} and len(words) >= count + 2)
    pattern = compile_regexp(literal(words[count]).text, "i" * ("-nocase" in options))
    places = [scalar(literal(word).text) for word in words[count + 2 :]]
    search = out.helper(pattern.search, out.as_text(unit.word(words[count + 1])))
    if not places:
        return out.flag(search)
    match = out.spill(Code(search)).node
    with out.aside() as block, unit.kinds.perhaps():
        for number, place in enumerate(places):
            group = at.any_of(at.subscript(match, at.constant(number)), at.constant(""))
            unit.storage.assign(place, Code(group, STR) if number <= pattern.groups else out.constant(""))
    out.emit(at.if_(match, block))
    return out.flag(match) if want else out.constant("")


@inline("scan")
def _scan_character(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`ord(x[0]) if x else ''`, or with a variable `if x: code = ord(x[0])`."""
    require(spelling(words[1]) == "%c" and len(words) <= 3)
    out, at, places = unit.out, unit.out.at, [scalar(literal(word).text) for word in words[2:]]
    subject = out.spill(out.concatenation([unit.word(words[0])]))
    out.use_up(subject)
    code = out.helper(ord, at.subscript(subject.node, at.constant(0)))
    if not places:
        return Code(at.choose(subject.node, code, at.constant("")), INT | STR)
    with out.aside() as block, unit.kinds.perhaps():
        unit.storage.assign(places[0], Code(code, INT))
    out.emit(at.if_(subject.node, block))
    return Code(at.choose(subject.node, at.constant(1), at.constant(-1)), INT) if want else out.constant("")


@inline("gets")
def _gets(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`t = next_line(interp, channel); line = t or ''`, which gives `-1 if t is None else len(t)`."""
    from quintet.builtins.tcl.commands.input_output import next_line

    require(len(words) == 2 and not unit.shop.interp.variables_traced)
    out, at, place = unit.out, unit.out.at, scalar(literal(words[1]).text)
    line = out.spill(Code(out.helper(next_line, out.interp, unit.word(words[0]).node), STR))
    out.use_up(line)
    unit.storage.note_effect()
    unit.storage.assign(place, Code(at.any_of(line.node, at.constant("")), STR))
    return out.spill(Code(at.choose(out.is_unset(line.node), at.constant(-1), out.helper(len, line.node)), INT))


def _collecting(name: str, *prefix: str) -> None:
    @inline(" ".join([name, *prefix]))
    def compile_call(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        """The builtin is kept from the frame, so that the variables can be locals:

        t = Outputs(); result = scan(t, subject, '%d', 'x')
        if 'x' in t: x = t['x']
        """
        out, target = unit.out, unit.resolve(f"::{name}", [Literal(word) for word in prefix])[0]
        require(isinstance(target, Native) and target.declaration.full_name == " ".join([name, *prefix]))
        assert isinstance(target, Native)
        require(not _may_take_command(words) if name == "regsub" else True)
        places = [scalar(literal(word).text) for word in naming_words(target.declaration, words)]
        arguments = [out.spill(code).node for code in unit.words(words)]
        outputs = out.spill(Code(out.helper(Outputs))).node
        result = out.spill(Code(out.helper(target.declaration.function, outputs, *arguments), ANY))
        for place in places:
            _take(unit, place, outputs)
        return result


def _may_take_command(words: Sequence[Word]) -> bool:
    """Whether `regsub` may have been given `-command`. A word that is followed by three more is a pattern."""
    count = count_options(words)
    return any((spelling(word) or "").startswith("-c") for word in words[:count]) or len(words) - count > 4


def _take(unit: Unit, place: Place, outputs: ast.expr) -> None:
    out, name = unit.out, unit.out.at.constant(place.name)
    with out.aside() as block, unit.kinds.perhaps():
        unit.storage.assign(place, Code(out.at.subscript(outputs, name)))
    out.emit(out.at.if_(out.at.compare(name, "in", outputs), block))


_collecting("regexp")
_collecting("regsub")
_collecting("scan")
_collecting("binary", "scan")
