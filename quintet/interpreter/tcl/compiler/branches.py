"""Compiles `if`, `switch`, `catch`, `try` and `return`."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.tcl.commands import control
from quintet.builtins.tcl.runtime import outcomes
from quintet.builtins.tcl.runtime.outcomes import Outcome
from quintet.builtins.tcl.runtime.signals import OK, Jump
from quintet.builtins.tcl.runtime.variables import split_name
from quintet.interpreter.tcl.compiler.code import ANY, DICT, INT, STR, Code
from quintet.interpreter.tcl.compiler.emitter import Block, join
from quintet.interpreter.tcl.compiler.expressions import condition
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Unit, inline, literal, require
from quintet.interpreter.tcl.expression_parser import expression_in
from quintet.interpreter.tcl.parser import items_in, script_in
from quintet.interpreter.tcl.syntax import Literal, Script, Word

# What generates the test, or None for the last resort, and what generates the body.
_Branch = tuple[Callable[[], ast.expr] | None, Callable[[], Code]]


def scalar(name: str) -> Place:
    require(split_name(name)[1] is None)
    return Place(name)


def _chain(unit: Unit, branches: Sequence[_Branch], want: bool) -> Code:
    """Run the body of the first branch whose test passes."""
    result, kind, ends, outer = unit.temporary() if want else None, 0, [], unit.block
    if not branches or branches[-1][0]:
        branches = [*branches, (None, lambda: unit.constant(""))]
    for test, body in branches:
        block, otherwise = unit.block, unit.block
        if test:
            node = unit.at.if_(test(), [])
            assert isinstance(node, ast.If)
            unit.emit(node)
            node.body.clear()
            block, otherwise = node.body, node.orelse
        before = list(unit.facts)
        with unit.into(block):
            code = body()
            unit.deliver(code, result)
        if test and not block:
            block.append(ast.Pass(**unit.at.place))
        ends.append(unit.facts)
        unit.facts, unit.block, kind = before, otherwise, kind | code.kind
    unit.facts, unit.block = join(*ends), outer
    return Code(result, kind, result) if result else unit.constant("")


def _running(unit: Unit, script: Script, want: bool) -> Callable[[], Code]:
    return lambda: unit.script(script, want)


@inline("if")
def _if(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    def testing(position: int) -> Callable[[], ast.expr]:
        root = expression_in(literal(words[position])).root
        return lambda: condition(unit, root)

    branches = [
        (None if test is None else testing(test), _running(unit, script_in(literal(words[body])), want))
        for test, body in control.if_clauses([literal(word).text for word in words])
    ]
    return _chain(unit, branches, want)


@inline("switch")
def _switch(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    spelled = [word.text if isinstance(word, Literal) else "" for word in words]
    mode, nocase, variables, position = control.switch_options(spelled)
    # A computed subject could turn out to be an option, unless it comes last but one or after `--`.
    certain = position == len(words) - 2 or isinstance(words[position], Literal) or "--" in spelled[:position]
    require(certain and not variables)
    arms = [literal(word) for word in words[position + 1 :]]
    arms = items_in(arms[0]) if len(arms) == 1 else arms
    control.check_switch_arms([arm.text for arm in arms])

    def matching(patterns: list[str]) -> Callable[[], ast.expr]:
        def test() -> ast.expr:
            at = unit.at
            if mode == "-exact" and not nocase:
                return at.any_of(*(at.compare(subject, "==", at.constant(pattern)) for pattern in patterns))
            how = at.constant(mode), at.constant(nocase)
            return at.any_of(*(unit.helper(control.switch_matches, *how, at.constant(p), subject) for p in patterns))

        return test

    branches: list[_Branch] = []
    patterns: list[str] = []
    for pattern, body in zip(arms[::2], arms[1::2], strict=True):
        patterns.append(pattern.text)
        if body.text != "-":
            fallback = body is arms[-1] and pattern.text == "default"
            branches.append((None if fallback else matching(patterns), _running(unit, script_in(body), want)))
            patterns = []
    subject = unit.spill(Code(unit.as_text(unit.word(words[position])), STR)).node
    return _chain(unit, branches, want)


def _protected(unit: Unit, body: Callable[[], None], handle: Callable[[ast.expr], ast.stmt]) -> None:
    """Generate `body` in a Python `try`, where every jump is an exception."""
    at, block = unit.at, Block()
    unit.loops.append(None)
    with unit.into(block), unit.watching() as meanwhile:
        body()
    unit.loops.pop()
    unit.emit(at.try_(block, [at.handler(unit.linked(Exception), "exception", [handle(at.name("exception"))])]))
    unit.facts = join(unit.facts, meanwhile)


def _caught(unit: Unit, exception: ast.expr) -> ast.expr:
    at = unit.at
    in_procedure = at.constant(True) if unit.procedure else unit.is_set(at.attribute(at.name("frame"), "procedure"))
    return unit.helper(outcomes.caught, unit.interp, exception, in_procedure)


def _attempt(unit: Unit, script: Script, want: bool) -> ast.expr:
    """Run the script, and leave its Outcome in a temporary."""
    at, outcome = unit.at, unit.temporary()
    unit.note_effect()  # on `errorInfo`
    unit.emit(at.assign(at.attribute(unit.interp, "last_return"), at.constant(None)))
    _protected(
        unit,
        lambda: unit.emit(
            at.assign(outcome, unit.helper(outcomes.finished, unit.interp, unit.script(script, want).node))
        ),
        lambda exception: at.assign(outcome, _caught(unit, exception)),
    )
    return outcome


def _store(unit: Unit, outcome: ast.expr, places: Sequence[Place]) -> None:
    for place, part, kind in zip(places, ("value", "options"), (ANY, DICT), strict=False):
        unit.assign(place, Code(unit.at.attribute(outcome, part), kind))


@inline("catch")
def _catch(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    script, places = script_in(literal(words[0])), [scalar(literal(word).text) for word in words[1:]]
    outcome = _attempt(unit, script, bool(places))
    _store(unit, outcome, places)
    code = unit.spill(Code(unit.at.attribute(outcome, "code"), INT))
    unit.emit(unit.at.assign(outcome, unit.at.constant(None)))
    return code


@inline("try")
def _try(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    at, literals = unit.at, [literal(word) for word in words]
    handlers, final = control.try_clauses([word.text for word in literals])

    def handling(handler: control.Handler) -> _Branch:
        script, places = script_in(literals[handler.body]), [scalar(name) for name in handler.names]

        def test() -> ast.expr:
            prefix = at.list_of([at.constant(part) for part in handler.prefix])
            return at.method(outcome, "matches", at.constant(handler.code), prefix)

        def body() -> Code:
            _store(unit, outcome, places)
            unit.emit(at.assign(outcome, unit.helper(Outcome, unit.script(script, want).node)))
            return unit.constant("")

        return test, body

    branches = [handling(handler) for handler in handlers]
    script, closing = script_in(literals[0]), None if final is None else script_in(literals[final])
    outcome = _attempt(unit, script, want or any(handler.code == OK for handler in handlers))
    if branches:
        _protected(
            unit,
            lambda: unit.discard(_chain(unit, branches, False)),
            lambda exception: at.assign(outcome, _caught(unit, at.method(outcome, "interrupted_by", exception))),
        )
    if closing:
        _protected(
            unit,
            lambda: unit.discard(unit.script(closing, False)),
            lambda exception: at.raise_(at.method(outcome, "interrupted_by", exception)),
        )
    unit.may_jump()
    return unit.spill(Code(at.method(outcome, "resume")))


@inline("return")
def _return(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(len(words) <= 1)
    at, value = unit.at, unit.word(words[0]) if words else unit.constant("")
    if unit.procedure and None not in unit.loops:
        unit.emit(at.return_(value.node))
    else:
        unit.emit(at.raise_(unit.helper(Jump, at.constant(OK), value.node, at.constant(1))))
    unit.unreachable()
    return unit.constant("")
