"""Makes passes over a script, and finds out what it and the procedures that it calls may do to its variables."""

from collections.abc import Iterable

from quintet.builtins.tcl.runtime.scopes import Namespace
from quintet.builtins.tcl.runtime.variables import Var
from quintet.errors import CompileError
from quintet.interpreter.native import hooks
from quintet.interpreter.tcl.compiler import (
    arrays,
    assignments,
    branches,
    catching,
    computed,
    edits,
    evaluating,
    expressions,
    links,
    loops,
    matching,
    queries,
    sends,
    texts,
    unbraced,
    unpacking,
)
from quintet.interpreter.tcl.compiler.code import FLOAT
from quintet.interpreter.tcl.compiler.findings import Plan, Survey, may_accept
from quintet.interpreter.tcl.compiler.kinds import Facts
from quintet.interpreter.tcl.compiler.naming import note_named
from quintet.interpreter.tcl.compiler.unit import Unit
from quintet.interpreter.tcl.compiler.workshop import Workshop
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.syntax import Command, Expanded, Expression, Literal, Script, Sourced

# Importing them registers their commands.
_INLINING = (
    arrays, assignments, branches, catching, computed, edits, evaluating, links, loops, matching, queries, sends, texts,
    unbraced, unpacking,
)  # fmt: skip
SET_BY_ERRORS = ("errorInfo", "errorCode")
_MOST_MADE_UP = 200  # a program that keeps making procedures would spend its time on their surveys
_MAX_LOCALS = 200  # facts are copied at every branch
Subject = Proc | Script | Expression


def one_pass(shop: Workshop, subject: Subject, namespace: Namespace, plan: Plan, heads: dict[int, Facts]) -> Unit:
    unit = Unit(shop, namespace, plan, heads)
    unit.out.expects_floats = FLOAT in plan.locals.values() or bool(plan.survey and plan.survey.has_floats)
    if plan.survey is None:
        unit.may_doubt = shop.framer.is_worthwhile and not subject.needs_frame
    if isinstance(subject, Proc):
        unit.procedure = subject
        for name, _ in subject.parameters:
            unit.storage.local(name)
        subject = script_in(subject.literal)
    code = unit.script(subject, True) if isinstance(subject, Script) else expressions.result(unit, subject.root)
    if unit.procedure and unit.guards.may_have_moved:
        code = catching.ending_if_stale(unit, code)
    unit.out.emit(unit.out.at.return_(code.node))
    unit.survey.written = unit.storage.writes[0]
    unit.survey.has_floats = unit.out.has_met_floats
    if unit.procedure and unit.procedure.presets:
        unit.survey.cells |= unit.procedure.presets & unit.survey.names.keys()
        unit.survey.shares_any = True
    survey = unit.survey
    if survey.calls_itself_last and (survey.reached or survey.reaches_caller or survey.stores_back):
        survey.opaque = True  # starting again would need more than new values in the parameters
    return unit


def survey_of_script(shop: Workshop, script: Script | Expression, namespace: Namespace) -> Survey:
    return one_pass(shop, script, namespace, Plan({}), {}).survey


def survey_of(shop: Workshop, procedure: Proc) -> Survey:
    if procedure not in shop.surveys:
        try:
            shop.surveys[procedure] = one_pass(shop, procedure, procedure.namespace, Plan({}), {}).survey
        except CompileError:
            shop.surveys[procedure] = Survey()  # calling it does nothing but fail
    return shop.surveys[procedure]


def _note_upvars(shop: Workshop, survey: Survey) -> None:
    """Add the variables that the procedures which it calls will link to."""
    while survey.calls:
        callee, words = survey.calls.pop()
        theirs = survey_of(shop, callee)
        survey.exposed |= theirs.reaches_caller
        if names := may_accept(callee, words) and theirs.references(words):
            survey.names |= dict.fromkeys(names)
            survey.cells.update(names)
            continue
        for reached in theirs.reached.values():
            if isinstance(reached, str):
                note_named(survey, Literal(reached))
            elif reached < len(words) and not any(isinstance(word, Expanded) for word in words[: reached + 1]):
                note_named(survey, words[reached])
            else:
                survey.expose()


def _reached_by(shop: Workshop, callees: Iterable[Proc]) -> dict[Proc, Survey] | None:
    """Those procedures and all that they call, or None if one is opaque: surveying on would change nothing."""
    found: dict[Proc, Survey] = {}
    waiting = list(callees)
    while waiting:
        procedure = waiting.pop()
        if procedure in found:
            continue
        survey = found[procedure] = survey_of(shop, procedure)
        if (survey.with_callees or survey).opaque:
            return None
        _note_upvars(shop, survey)
        waiting += survey.callees
    return found


def _doubtful(surveys: dict[Proc, Survey]) -> set[Proc]:
    """Those that are doubtful, or call one that is."""
    found = {procedure for procedure, survey in surveys.items() if survey.doubtful}
    while more := {p for p, survey in surveys.items() if p not in found and not found.isdisjoint(survey.callees)}:
        found |= more
    return found


def _can_be_provisional(survey: Survey, doubtful: set[Proc]) -> bool:
    if survey.named or survey.exposed or survey.stores_back:
        return False
    # Provisional code never becomes machine code, whereas a closed loop in a frame can.
    is_native = hooks.mode() != "off"
    closed_loops = [uses for uses in survey.loops.values() if not uses.doubtful and doubtful.isdisjoint(uses.callees)]
    return not (is_native and any(uses.is_long for uses in closed_loops))


def with_callees(shop: Workshop, survey: Survey) -> Survey:
    """What the script and everything that it calls may do to variables that outlive them."""
    if survey.with_callees:
        return survey.with_callees
    whole = Survey()
    callees = None if survey.opaque else _reached_by(shop, survey.callees)
    whole.opaque = callees is None
    if callees is not None:
        _note_upvars(shop, survey)
        parts, doubtful = [survey, *callees.values()], _doubtful(callees)
        whole.shared = whole.shared.union(*(part.shared for part in parts))
        whole.shares_any = any(part.shares_any for part in parts)
        whole.doubtful = survey.doubtful or bool(doubtful)
        has_links = whole.shared or whole.shares_any or any(part.reached for part in parts)
        provisional = [survey, *(callees[procedure] for procedure in doubtful)] if whole.doubtful else []
        may_fire_traces = shop.interp.variables_traced and bool(has_links)
        whole.opaque = may_fire_traces or not all(_can_be_provisional(part, doubtful) for part in provisional)
        for procedure in () if whole.opaque else doubtful:
            procedure.awaited_in = shop.bindings.generation
    survey.with_callees = whole
    return whole


def is_provisional(shop: Workshop, survey: Survey) -> bool:
    whole = with_callees(shop, survey)
    return whole.doubtful and not whole.opaque


def unsettles(shop: Workshop, procedure: Proc) -> bool:
    """Whether a call of it may end the generation."""
    whole = with_callees(shop, survey_of(shop, procedure))
    return whole.opaque or whole.doubtful


def candidates(shop: Workshop, survey: Survey) -> list[str] | None:
    """The variables that nothing but the script's own code can reach, or None if any could be reached."""
    if with_callees(shop, survey).opaque or survey.exposed:
        return None
    others = survey.cells | survey.named | survey.linked.keys()
    return [name for name in survey.names if name not in others][:_MAX_LOCALS]


def unchanging(shop: Workshop, survey: Survey, by_reference: bool) -> dict[str, Var]:
    """The shared scalars with a value that a procedure only reads, and that nothing can write while it runs.

    If it is handed variables `by_reference`, it must test that they are others.
    """
    callees = [with_callees(shop, survey_of(shop, callee)) for callee in survey.callees]
    has_aliases = (
        (survey.reached and not by_reference)
        or survey.named
        or survey.unpackings
        or any("::" in name for name in survey.written)
    )
    if has_aliases or with_callees(shop, survey).shares_any:
        return {}
    # A variable that a callee is handed may be written, and is among the cells.
    changing = {variable for name, variable in survey.linked.items() if name in survey.written | survey.cells}
    changing = changing.union(map(shop.interp.top.cell, SET_BY_ERRORS), *(callee.shared for callee in callees))
    return {name: held for name, held in survey.linked.items() if held not in changing and held.value is not None}


def is_closed(shop: Workshop, procedure: Proc) -> bool:
    survey = survey_of(shop, procedure)
    return not (unsettles(shop, procedure) or survey.reached or survey.reaches_caller)


def is_discreet(shop: Workshop, procedure: Proc) -> bool:
    if procedure not in shop.surveys and not isinstance(procedure.literal.source, Sourced) and procedure.is_cold():
        shop.made_up += 1
        if shop.made_up > _MOST_MADE_UP:
            return False
    survey = survey_of(shop, procedure)
    if is_provisional(shop, survey):
        procedure.awaited_in = shop.bindings.generation
    return not (with_callees(shop, survey).opaque or survey.reached or survey.reaches_caller)


def is_closed_loop(shop: Workshop, namespace: Namespace, command: Command) -> bool:
    """Whether it is a loop, likely to be long, whose variables can be locals although its procedure's cannot."""
    first = command.words[0]
    if not command.is_loop or shop.interp.variables_traced or not isinstance(first, Literal):
        return False
    survey = survey_of_script(shop, Script([command], command.source, command.start), namespace)
    long = len(survey.loops) > (first.text not in ("for", "while"))
    return long and bool(candidates(shop, survey))


def with_callbacks(shop: Workshop, procedure: Proc) -> tuple[Survey, set[str]]:
    """Its survey, supposing that the commands in some parameters keep to themselves if that makes it do so too."""
    survey = survey_of(shop, procedure)
    callbacks = survey.heads & {name for name, _ in procedure.parameters}
    if procedure.trusting and survey.loops and callbacks and callbacks == survey.heads:
        unit = one_pass(shop, procedure, procedure.namespace, Plan({}, callbacks=callbacks), {})
        unchanged = set(candidates(shop, unit.survey) or ()) - unit.survey.written
        if callbacks <= unchanged and not unit.survey.unpackings and not with_callees(shop, unit.survey).doubtful:
            return unit.survey, callbacks
    return survey, set()
