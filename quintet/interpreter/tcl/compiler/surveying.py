"""Makes passes over a script, and finds out what it and the procedures that it calls may do to its variables."""

from quintet.builtins.tcl.runtime.scopes import Namespace
from quintet.builtins.tcl.runtime.variables import Var
from quintet.errors import CompileError
from quintet.interpreter.tcl.compiler import (
    arrays,
    assignments,
    branches,
    catching,
    edits,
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
from quintet.interpreter.tcl.compiler.findings import Plan, Survey
from quintet.interpreter.tcl.compiler.kinds import Facts
from quintet.interpreter.tcl.compiler.naming import note_named
from quintet.interpreter.tcl.compiler.unit import Unit
from quintet.interpreter.tcl.compiler.workshop import Workshop
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.syntax import Command, Expanded, Expression, Literal, Script

# Importing them registers their commands.
_INLINING = (
    arrays, assignments, branches, catching, edits, links, loops, matching, queries, sends, texts, unbraced, unpacking,
)  # fmt: skip
SET_BY_ERRORS = ("errorInfo", "errorCode")
_MAX_LOCALS = 200  # facts are copied at every branch
Subject = Proc | Script | Expression


def one_pass(shop: Workshop, subject: Subject, namespace: Namespace, plan: Plan, heads: dict[int, Facts]) -> Unit:
    unit = Unit(shop, namespace, plan, heads)
    unit.out.expects_floats = FLOAT in plan.locals.values() or bool(plan.survey and plan.survey.has_floats)
    if isinstance(subject, Proc):
        unit.procedure = subject
        for name, _ in subject.parameters:
            unit.storage.local(name)
        subject = script_in(subject.literal)
    code = unit.script(subject, True) if isinstance(subject, Script) else expressions.result(unit, subject.root)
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
        if names := callee.accepts(len(words)) and theirs.references(words):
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


def with_callees(shop: Workshop, survey: Survey) -> Survey:
    """What the script and everything that it calls may do to variables that outlive them."""
    if survey.with_callees:
        return survey.with_callees
    whole, waiting, seen = Survey(), [survey], set(survey.callees)
    whole.opaque = survey.opaque  # then nothing that its callees do could make it worse
    if not whole.opaque:
        _note_upvars(shop, survey)
        waiting += [survey_of(shop, callee) for callee in seen]
    while waiting and not whole.opaque:
        part = waiting.pop()
        if part.opaque:  # surveying a library's procedures any further would cost much and change nothing
            whole.opaque = True
            break
        _note_upvars(shop, part)
        part = part.with_callees or part
        whole.shared |= part.shared
        whole.shares_any |= part.shares_any
        may_fire_traces = shop.interp.variables_traced and bool(part.shared or part.shares_any or part.reached)
        whole.opaque = part.opaque or may_fire_traces
        waiting += [survey_of(shop, callee) for callee in part.callees - seen]
        seen |= part.callees
    survey.with_callees = whole
    return whole


def candidates(shop: Workshop, survey: Survey) -> list[str] | None:
    """The variables that nothing but the script's own code can reach, or None if any could be reached."""
    if with_callees(shop, survey).opaque or survey.exposed:
        return None
    others = survey.cells | survey.named | survey.linked.keys()
    return [name for name in survey.names if name not in others][:_MAX_LOCALS]


def unchanging(shop: Workshop, survey: Survey) -> dict[str, Var]:
    """The shared scalars with a value that a procedure only reads, and that nothing can write while it runs."""
    callees = [with_callees(shop, survey_of(shop, callee)) for callee in survey.callees]
    has_aliases = survey.reached or survey.named or survey.unpackings or any("::" in name for name in survey.written)
    if has_aliases or with_callees(shop, survey).shares_any:
        return {}
    # A variable that a callee is handed may be written, and is among the cells.
    changing = {variable for name, variable in survey.linked.items() if name in survey.written | survey.cells}
    changing = changing.union(map(shop.interp.top.cell, SET_BY_ERRORS), *(callee.shared for callee in callees))
    return {name: held for name, held in survey.linked.items() if held not in changing and held.value is not None}


def is_closed(shop: Workshop, procedure: Proc) -> bool:
    survey = survey_of(shop, procedure)
    return not (with_callees(shop, survey).opaque or survey.reached or survey.reaches_caller)


def is_closed_loop(shop: Workshop, namespace: Namespace, command: Command) -> bool:
    """Whether it is a loop, likely to be long, whose variables can be locals although its procedure's cannot."""
    first = command.words[0]
    if not command.is_loop or shop.interp.variables_traced or not isinstance(first, Literal):
        return False
    survey = survey_of_script(shop, Script([command], command.source, command.start), namespace)
    long = len(survey.loops) > (first.text not in ("for", "while"))
    return long and bool(candidates(shop, survey)) and not with_callees(shop, survey).shares_any


def with_callbacks(shop: Workshop, procedure: Proc) -> tuple[Survey, set[str]]:
    """Its survey, supposing that the commands in some parameters keep to themselves if that makes it do so too."""
    survey = survey_of(shop, procedure)
    callbacks = survey.heads & {name for name, _ in procedure.parameters}
    if procedure.trusting and survey.loops and callbacks and callbacks == survey.heads:
        unit = one_pass(shop, procedure, procedure.namespace, Plan({}, callbacks=callbacks), {})
        unchanged = set(candidates(shop, unit.survey) or ()) - unit.survey.written
        if callbacks <= unchanged and not unit.survey.unpackings:
            return unit.survey, callbacks
    return survey, set()
