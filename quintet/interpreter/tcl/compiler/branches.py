"""Compiles `if` and `switch`."""

import ast
from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest
from typing import Any

from quintet.builtins.tcl.commands import control
from quintet.builtins.tcl.runtime import globbing
from quintet.builtins.tcl.runtime.patterns import compile_regexp
from quintet.builtins.tcl.runtime.values import canonical, text
from quintet.interpreter.tcl.compiler import unbraced
from quintet.interpreter.tcl.compiler.code import INT, LIST, STR, Block, Code
from quintet.interpreter.tcl.compiler.emitter import Emitter
from quintet.interpreter.tcl.compiler.expressions import condition
from quintet.interpreter.tcl.compiler.kinds import join
from quintet.interpreter.tcl.compiler.naming import literal, require, spelling
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Done, Unit, inline, scalar
from quintet.interpreter.tcl.expression_parser import expression_in
from quintet.interpreter.tcl.parser import items_in, script_in
from quintet.interpreter.tcl.syntax import Literal, Script, Word

_Test = Callable[[], ast.expr]
_Body = Callable[[], Code]
Branch = tuple[_Test | None, _Body]  # each generates its part; the last resort has no test
_FEW_ARMS = 4  # so few are quicker to try in turn than to look up


class _Outcomes:
    """Compiles bodies of which one will run, and joins what they give."""

    def __init__(self, unit: Unit, want: bool) -> None:
        self._unit = unit
        self._result = unit.out.temporary() if want else None
        self._kind = 0
        self._ends: list[list[int]] = []
        self._are_guards_due = False

    def add(self, body: _Body) -> Block:
        out, kinds, guards = self._unit.out, self._unit.kinds, self._unit.guards
        before, were_due = list(kinds.now), guards.are_due
        self._unit.branches += 1
        with out.aside() as block:
            code = body()
            out.deliver(code, self._result)
        self._unit.branches -= 1
        self._ends.append(kinds.now)
        kinds.now, self._kind = before, self._kind | code.kind
        self._are_guards_due, guards.are_due = self._are_guards_due or guards.are_due, were_due
        return block

    def joined(self) -> Code:
        self._unit.kinds.now = join(*self._ends)
        self._unit.guards.are_due = self._are_guards_due
        return self._unit.out.result(self._result, self._kind)


def chain(unit: Unit, branches: Sequence[Branch], want: bool) -> Code:
    """`if … elif … else`. The statements that a test needs go into the `else` before it."""
    out, outer, outcomes = unit.out, unit.out.block, _Outcomes(unit, want)
    if not branches or branches[-1][0]:
        branches = [*branches, (None, lambda: out.constant(""))]
    for test, body in branches:
        if test is None:
            out.emit(*outcomes.add(body))
            break
        with out.letting_go() as clearing:
            passes = test()
        statement = out.at.if_(passes, [*clearing, *outcomes.add(body)], clearing)
        assert isinstance(statement, ast.If)
        out.emit(statement)
        out.block = statement.orelse
    out.block = outer
    return outcomes.joined()


def _unbraced_test(unit: Unit, template: unbraced.Template) -> ast.expr:
    return condition(unit, Done(unbraced.evaluate(unit, template, unbraced.substituted(unit, template))))


@inline("if")
def _if(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    def testing(position: int) -> _Test:
        # Any other word would be substituted before the first test, so only that one may lack its braces.
        if position == 0 and spelling(words[0]) is None:
            return partial(_unbraced_test, unit, unbraced.Template(words[:1]))
        return partial(condition, unit, expression_in(literal(words[position])).root)

    branches = [
        (None if test is None else testing(test), partial(unit.script, script_in(literal(words[body])), want))
        for test, body in control.if_clauses(["", *(literal(word).text for word in words[1:])])
    ]
    return chain(unit, branches, want)


def _arms(words: Sequence[Word]) -> tuple[list[tuple[list[str], Script]], Script]:
    """Each body with the patterns that lead to it, and the default body."""
    items = [literal(word) for word in words]
    items = items_in(items[0]) if len(items) == 1 else items
    control.check_switch_arms([item.text for item in items])
    arms: list[tuple[list[str], Script]] = []
    patterns: list[str] = []
    for pattern, body in zip(items[::2], items[1::2], strict=True):
        patterns.append(pattern.text)
        if body.text != "-":
            arms.append((patterns, script_in(body)))
            patterns = []
    default = arms.pop()[1] if items[-2].text == "default" else script_in(Literal(""))
    return arms, default


@inline("switch")
def _switch(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    out, spelled = unit.out, [spelling(word) or "" for word in words]
    mode, nocase, variables, position = control.switch_options(spelled)
    # A computed subject could turn out to be an option, unless it comes last but one or after `--`.
    certain = position == len(words) - 2 or isinstance(words[position], Literal) or "--" in spelled[:position]
    require(certain and variables.keys() <= {"-matchvar"})
    arms, default = _arms(words[position + 1 :])
    if variables:
        require(None not in map(spelling, words[:position]))
        matchers = [[_matcher(mode, nocase, pattern) for pattern in patterns] for patterns, _ in arms]
        place, has_default = scalar(text(variables["-matchvar"])), _has_default(words[position + 1 :])
        bodies = [*(body for _, body in arms), *[default] * has_default]
        return _with_matches(unit, words[position], place, matchers, bodies, want)
    if mode == "-exact" and not nocase and len(arms) > _FEW_ARMS:
        return _by_table(unit, unit.word(words[position]), arms, default, want)
    matchers = [[_matcher(mode, nocase, pattern) for pattern in patterns] for patterns, _ in arms]
    subject = out.spill(Code(out.as_word(unit.word(words[position])), STR))
    out.use_up(subject)
    branches: list[Branch] = [
        (partial(_matches_any, out, theirs, subject.node), partial(unit.script, body, want))
        for theirs, (_, body) in zip(matchers, arms, strict=True)
    ]
    return chain(unit, [*branches, (None, partial(unit.script, default, want))], want)


def _has_default(words: Sequence[Word]) -> bool:
    items = items_in(literal(words[0])) if len(words) == 1 else words
    is_shared = len(items) > 2 and spelling(items[-3]) == "-"  # then other patterns lead to its body with their matches
    require(not (is_shared and spelling(items[-2]) == "default"))
    return spelling(items[-2]) == "default"


def _with_matches(
    unit: Unit, subject: Word, place: Place, matchers: Sequence[Sequence[Any]], bodies: Sequence[Script], want: bool
) -> Code:
    """`if t := search(x): groups = [t[0], *t.groups('')]; <body>`. A body beyond the matchers is the default."""
    out, at = unit.out, unit.out.at
    word, match = out.spill(Code(out.as_word(unit.word(subject)), STR)), out.temporary(INT)
    out.use_up(word)

    def test(searches: Sequence[Any]) -> ast.expr:
        return at.bind(match.id, _matches_any(out, searches, word.node))

    def body(script: Script, has_matched: bool) -> Code:
        groups = [at.subscript(match, at.constant(0)), at.starred(at.method(match, "groups", at.constant("")))]
        unit.storage.assign(place, Code(at.list_of(groups if has_matched else []), LIST))
        return unit.script(script, want)

    tests = [partial(test, searches) for searches in matchers]
    branches = [(test, partial(body, script, test is not None)) for test, script in zip_longest(tests, bodies)]
    return chain(unit, branches, want)


def _matcher(mode: str, nocase: bool, pattern: str) -> str | Callable[[str], object]:
    """The one text that matches, or a function that tells."""
    if mode == "-regexp":
        return compile_regexp(pattern, "i" * nocase).search
    if nocase:
        return partial(control.switch_matches, mode, nocase, pattern)
    return globbing.matcher(pattern) if mode == "-glob" and set(pattern) & set("*?[\\") else pattern


def _matches_any(out: Emitter, matchers: Sequence[str | Callable[[str], object]], subject: ast.expr) -> ast.expr:
    at = out.at
    return at.any_of(
        *(at.compare(subject, "==", at.constant(m)) if isinstance(m, str) else out.helper(m, subject) for m in matchers)
    )


def _by_table(unit: Unit, subject: Code, arms: Sequence[tuple[list[str], Script]], default: Script, want: bool) -> Code:
    """Emits:

    t = table.get(x if x.__class__ is str or x.__class__ is int else text(x), <the default's number>)
    if t < 2:
        if t < 1: <first body>
        else: <second body>
    else: …
    """
    out, at = unit.out, unit.out.at
    table: dict[object, int] = {}
    for number, (patterns, _) in enumerate(arms):
        for pattern in patterns:
            table.setdefault(pattern, number)
            if isinstance(canonical(pattern), int):
                table.setdefault(int(pattern), number)
    found = at.method(out.linked(table, "arms"), "get", out.as_text_or_integer(subject), at.constant(len(arms)))
    chosen, outcomes = out.spill(Code(found, INT)).node, _Outcomes(unit, want)
    blocks = [outcomes.add(partial(unit.script, body, want)) for body in [*(body for _, body in arms), default]]

    def halving(start: int, stop: int) -> Block:
        if stop - start == 1:
            return blocks[start]
        middle = (start + stop) // 2
        return [at.if_(at.compare(chosen, "<", at.constant(middle)), halving(start, middle), halving(middle, stop))]

    out.emit(*halving(0, len(blocks)))
    return outcomes.joined()
