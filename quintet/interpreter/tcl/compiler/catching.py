"""Compiles `catch`, `try`, `return` and `tailcall`."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.tcl.commands import control
from quintet.builtins.tcl.runtime import outcomes
from quintet.builtins.tcl.runtime.outcomes import Outcome
from quintet.builtins.tcl.runtime.signals import OK, Jump
from quintet.interpreter.tcl.compiler.branches import Branch, chain
from quintet.interpreter.tcl.compiler.code import ANY, DICT, INT, Block, Code
from quintet.interpreter.tcl.compiler.naming import literal, require
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Unit, inline, scalar
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.syntax import Literal, Script, Word


def _protected(unit: Unit, body: Callable[[], None], handle: Callable[[ast.expr], Block]) -> None:
    """Inside, every jump is an exception:

    try: <body>
    except Exception as exception: <what `handle` makes of it>
    """
    out, at = unit.out, unit.out.at
    unit.loops.append(None)
    with out.aside() as block, unit.kinds.watching() as meanwhile:
        body()
    unit.loops.pop()
    out.emit(at.try_(block, [at.handler(out.linked(Exception), "exception", handle(at.name("exception")))]))
    unit.kinds.merge(meanwhile)


def _caught(unit: Unit, exception: ast.expr) -> ast.expr:
    out, at = unit.out, unit.out.at
    in_procedure = at.constant(True) if unit.procedure else out.is_set(at.attribute(at.name("frame"), "procedure"))
    unit.storage.note_effect()  # on `errorInfo`
    return out.helper(outcomes.caught, out.interp, exception, in_procedure)


def _attempt(unit: Unit, script: Script, want: bool) -> ast.expr:
    """Run the script, and leave its Outcome in a temporary."""
    out, at, outcome = unit.out, unit.out.at, unit.out.temporary()
    out.assign(at.attribute(out.interp, "last_return"), at.constant(None))
    _protected(
        unit,
        lambda: out.assign(outcome, out.helper(outcomes.finished, out.interp, unit.script(script, want).node)),
        lambda exception: [at.assign(outcome, _caught(unit, exception))],
    )
    return outcome


def _store(unit: Unit, outcome: ast.expr, places: Sequence[Place]) -> None:
    for place, part, kind in zip(places, ("value", "options"), (ANY, DICT), strict=False):
        unit.assign(place, Code(unit.out.at.attribute(outcome, part), kind))


@inline("catch")
def _catch_without_options(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """Emits:

    try: value = <script>; code = 0
    except Exception as exception: value = caught(exception); code = value.code; value = value.value
    """
    require(len(words) <= 2)
    out, at = unit.out, unit.out.at
    script, places = script_in(literal(words[0])), [scalar(literal(word).text) for word in words[1:]]
    code, value = out.temporary(INT), out.temporary()

    def body() -> None:
        out.assign(value, unit.script(script, bool(places)).node)
        out.assign(code, at.constant(OK))

    def handle(exception: ast.expr) -> Block:
        parts = [at.assign(code, at.attribute(value, "code")), at.assign(value, at.attribute(value, "value"))]
        return [at.assign(value, _caught(unit, exception)), *parts]

    _protected(unit, body, handle)
    for place in places:
        unit.assign(place, out.result(value))
    return out.result(code, INT)


@inline("catch")
def _catch(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    out, script, places = unit.out, script_in(literal(words[0])), [scalar(literal(word).text) for word in words[1:]]
    outcome = _attempt(unit, script, True)
    _store(unit, outcome, places)
    return out.replacing(out.result(outcome), Code(out.at.attribute(outcome, "code"), INT))


@inline("try")
def _try(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """Emits:

    outcome = <the body, as in `catch`>
    if outcome.matches(code, prefix): outcome = <the handler, likewise>
    <the finally script>
    t = outcome.resume()

    If nothing looks at a success, that has no outcome, and skips the rest.
    """
    out, at, literals = unit.out, unit.out.at, [literal(word) for word in words]
    handlers, final = control.try_clauses([word.text for word in literals])

    def handling(handler: control.Handler) -> Branch:
        script, places = script_in(literals[handler.body]), [scalar(name) for name in handler.names]

        def test() -> ast.expr:
            prefix = at.list_of([at.constant(part) for part in handler.prefix])
            return at.method(outcome, "matches", at.constant(handler.code), prefix)

        def body() -> Code:
            _store(unit, outcome, places)
            out.assign(outcome, out.helper(Outcome, unit.script(script, want).node))
            return out.constant("")

        return test, body

    def interruption(exception: ast.expr) -> ast.expr:
        return at.method(outcome, "interrupted_by", exception)

    def handle() -> None:
        _protected(
            unit,
            lambda: out.discard(chain(unit, branches, False)),
            lambda exception: [at.assign(outcome, _caught(unit, interruption(exception)))],
        )

    branches = [handling(handler) for handler in handlers]
    script, closing = script_in(literals[0]), None if final is None else script_in(literals[final])
    handles_success = any(handler.code == OK for handler in handlers)
    if not (closing or handles_success):
        outcome: ast.expr = out.temporary()
        result = out.temporary() if want else None
        out.assign(outcome, at.constant(None))
        _protected(
            unit,
            lambda: out.deliver(unit.script(script, want), result),
            lambda exception: [at.assign(outcome, _caught(unit, exception))],
        )
        with out.aside() as handling_failure, unit.kinds.perhaps():
            handle()
            unit.may_jump()
            out.deliver(Code(at.method(outcome, "resume")), result)
        out.emit(at.if_(out.is_set(outcome), handling_failure))
        return out.result(result)
    outcome = _attempt(unit, script, want or handles_success)
    if branches:
        handle()
    if closing:
        _protected(
            unit,
            lambda: out.discard(unit.script(closing, False)),
            lambda exception: [at.raise_(interruption(exception))],
        )
    unit.may_jump()
    return out.spill(Code(at.method(outcome, "resume")))


@inline("return")
def _return(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`return value`, or where something may catch it `raise Jump(OK, value, 1)`."""
    require(len(words) <= 1)
    out, at = unit.out, unit.out.at
    value = unit.word(words[0]) if words else out.constant("")
    if unit.procedure and None not in unit.loops:
        out.emit(at.return_(value.node))
    else:
        out.emit(at.raise_(out.helper(Jump, at.constant(OK), value.node, at.constant(1))))
    unit.kinds.leave()
    return out.constant("")


def ending_if_stale(unit: Unit, result: Code) -> Code:
    """`if stale: raise Jump(OK, result, 1)`, so that a frame which the call was given is left in one place."""
    out, at = unit.out, unit.out.at
    result = out.settle(result)
    jump = out.helper(Jump, at.constant(OK), result.node, at.constant(1))
    out.emit(at.if_(unit.guards.stale, [at.raise_(jump)]))
    return result


@inline("tailcall")
def _tailcall(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`frame.tail_call = (<words>); return ''`, or for a frameless call of itself `a, b = <arguments>; continue`."""
    out, at, procedure = unit.out, unit.out.at, unit.procedure
    require(procedure and None not in unit.loops)
    assert procedure
    target = unit.resolve(words[0].text, ())[0] if isinstance(words[0], Literal) else None
    repeats = target is procedure and len(words) == procedure.exact and not unit.loops
    repeats = repeats and len(dict(procedure.parameters)) == len(procedure.parameters)
    arguments = unit.arguments(words)
    unit.note_call(procedure if repeats else None, words[1:])
    unit.survey.calls_itself_last |= repeats
    if unit.plan.framed:
        out.assign(at.attribute(at.name("frame"), "tail_call"), at.tuple_of(arguments))
        out.emit(at.return_(at.constant("")))
    else:
        parameters = [unit.storage.local(name) for name, _ in procedure.parameters]
        out.assign(at.tuple_of(parameters), at.tuple_of(arguments[1:]))
        out.emit(at.continue_())
    unit.kinds.leave()
    return out.constant("")
