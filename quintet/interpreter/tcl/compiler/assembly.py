"""Surveys a procedure or script, decides where its variables live, and makes it a Python function."""

import ast
import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count
from typing import Any, cast

from quintet.builtins.tcl.runtime.natives import Native
from quintet.builtins.tcl.runtime.outcomes import leave_procedure
from quintet.builtins.tcl.runtime.scopes import Frame, Namespace
from quintet.builtins.tcl.runtime.signals import Jump, TclError
from quintet.builtins.tcl.runtime.values import Value
from quintet.builtins.tcl.runtime.variables import Var
from quintet.errors import CompileError
from quintet.interpreter.tcl.compiler import assignments, branches, expressions, loops, queries, texts
from quintet.interpreter.tcl.compiler.code import ANY, KINDS, LIST, NUMBER, UNSET, Plan, Survey
from quintet.interpreter.tcl.compiler.emitter import Block, Facts
from quintet.interpreter.tcl.compiler.unit import Unit, note_named
from quintet.interpreter.tcl.compiler.workshop import Workshop
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.stack import Generated, TclLinker
from quintet.interpreter.tcl.syntax import Command, Expanded, Expression, Literal, Script
from quintet.interpreter.tcl.tiers import Tiers

_WITH_INLINE_COMMANDS = (assignments, branches, expressions, loops, queries, texts)  # importing registers them
_MAX_LOCALS = 200  # facts are copied at every branch
_PATIENCE = 4  # passes, after which nothing is assumed at the head of a loop
_MAX_VARIANTS = 4
_SET_BY_ERRORS = ("errorInfo", "errorCode")
_SURVEY = Plan({})


@contextmanager
def _without_collection() -> Iterator[None]:
    """The cycle collector would go over a growing tree again and again, and make large procedures slow to compile."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def _one_pass(
    shop: Workshop, subject: Proc | Script | Expression, namespace: Namespace, plan: Plan, heads: dict[int, Facts]
) -> Unit:
    unit = Unit(shop, namespace, plan, heads)
    if isinstance(subject, Proc):
        unit.procedure = subject
        for name, _ in subject.parameters:
            unit.python_name(name)
        subject = script_in(subject.literal)
    code = unit.script(subject, True) if isinstance(subject, Script) else expressions.result(unit, subject.root)
    unit.emit(unit.at.return_(code.node))
    if unit.procedure and unit.procedure.presets:
        unit.survey.named |= unit.procedure.presets & unit.survey.names.keys()
        unit.survey.shares_any = True
    return unit


def _generate(shop: Workshop, subject: Proc | Script | Expression, namespace: Namespace, plan: Plan) -> Unit:
    """Make passes until the facts at the head of every loop hold."""
    heads: dict[int, Facts] = {}
    for passes in count(1):
        unit = _one_pass(shop, subject, namespace, plan, heads)
        if not unit.learnt:
            break
        if passes >= _PATIENCE:
            heads = {key: [ANY | UNSET] * len(plan.locals) for key in unit.survey.loops}
    return unit


def _survey(shop: Workshop, procedure: Proc) -> Survey:
    if procedure not in shop.surveys:
        try:
            shop.surveys[procedure] = _one_pass(shop, procedure, procedure.namespace, _SURVEY, {}).survey
        except CompileError:
            shop.surveys[procedure] = Survey()  # calling it does nothing but fail
    return shop.surveys[procedure]


def _note_upvars(shop: Workshop, survey: Survey) -> None:
    """Add the variables that the procedures which it calls will link to."""
    while survey.calls:
        callee, words = survey.calls.pop()
        theirs = _survey(shop, callee)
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
                survey.exposed = survey.shares_any = True


def _with_callees(shop: Workshop, survey: Survey) -> Survey:
    """What the script and everything that it calls may do to variables that outlive them."""
    whole, waiting, seen = Survey(), [survey], set(survey.callees)
    if survey.opaque:  # nothing that its callees do could make it worse
        whole.opaque, survey.with_callees = True, whole
        return whole
    _note_upvars(shop, survey)
    waiting += [_survey(shop, callee) for callee in seen]
    while waiting and not whole.opaque:
        part = waiting.pop()
        if part.opaque:  # surveying a library's procedures any further would cost much and change nothing
            whole.opaque = True
            break
        _note_upvars(shop, part)
        part = part.with_callees or part
        whole.shared |= part.shared
        whole.shares_any |= part.shares_any
        whole.opaque = part.opaque or (
            shop.interp.variables_traced and bool(part.shared or part.shares_any or part.reached)
        )
        waiting += [_survey(shop, callee) for callee in part.callees - seen]
        seen |= part.callees
    survey.with_callees = whole
    return whole


def _candidates(shop: Workshop, survey: Survey) -> list[str] | None:
    """The variables that nothing but the script's own code can reach, or None if any could be reached."""
    if _with_callees(shop, survey).opaque or survey.exposed:
        return None
    return [name for name in survey.names if name not in survey.cells and name not in survey.named][:_MAX_LOCALS]


def _is_opaque(survey: Survey) -> bool:
    return bool(survey.with_callees and survey.with_callees.opaque)


def _load(unit: Unit, function: ast.FunctionDef, script: Script | Expression, generated: Generated) -> Any:
    linker = unit.shop.linker
    loaded = linker.load_function(function, script.source)
    linker.generated[loaded.__code__.co_filename] = generated
    return loaded


def _is_closed_loop(shop: Workshop, namespace: Namespace, command: Command) -> bool:
    """Whether it is a loop, likely to be long, whose variables can be locals although its procedure's cannot."""
    first = command.words[0]
    if not command.is_loop or shop.interp.variables_traced or not isinstance(first, Literal):
        return False
    survey = _one_pass(shop, Script([command], command.source, command.start), namespace, _SURVEY, {}).survey
    long = len(survey.loops) > (first.text not in ("for", "while"))
    return long and bool(_candidates(shop, survey)) and not (survey.with_callees or survey).shares_any


def is_closed(shop: Workshop, procedure: Proc) -> bool:
    survey = _survey(shop, procedure)
    return not ((survey.with_callees or _with_callees(shop, survey)).opaque or survey.reached or survey.reaches_caller)


def _with_callbacks(shop: Workshop, procedure: Proc) -> tuple[Survey, set[str]]:
    """Its survey, supposing that the commands in some parameters keep to themselves if that makes it do so too."""
    survey = _survey(shop, procedure)
    callbacks = survey.heads & {name for name, _ in procedure.parameters}
    if procedure.trusting and survey.loops and callbacks and callbacks == survey.heads:
        unit = _one_pass(shop, procedure, procedure.namespace, Plan({}, callbacks=callbacks), {})
        if callbacks <= set(_candidates(shop, unit.survey) or ()) - unit.writes[0]:
            return unit.survey, callbacks
    return survey, set()


def _expected_kinds(procedure: Proc, survey: Survey, candidates: list[str]) -> dict[str, int]:
    """What the arguments have always been, where that is worth a test on entry."""
    names = [name for name, _ in procedure.fixed]
    kinds = {name: KINDS[class_] for name, class_ in zip(names, procedure.classes, strict=False) if class_}
    worthwhile = ANY if survey.loops else NUMBER
    repeated = len({name for name, _ in procedure.parameters}) < len(procedure.parameters)
    return {} if repeated else {name: kind for name, kind in kinds.items() if kind & worthwhile and name in candidates}


def _procedure_function(shop: Workshop, procedure: Proc, by_reference: bool = False) -> tuple[Unit, ast.FunctionDef]:
    script_in(procedure.literal)
    survey, callbacks = _with_callbacks(shop, procedure)
    candidates = _candidates(shop, survey)
    given = {name: ANY for name, _ in procedure.parameters} | ({"args": LIST} if procedure.variadic else {})
    expected = _expected_kinds(procedure, survey, candidates or [])
    given |= expected
    framed = candidates is None or bool(survey.named) or procedure.presets is not None
    plan = Plan({name: given.get(name, UNSET) for name in candidates or ()}, framed, _is_opaque(survey), survey.loops)
    plan = plan._replace(callbacks=callbacks, references=list(survey.reached) if by_reference else ())
    if candidates is None:
        plan = plan._replace(runs_apart=lambda command: _is_closed_loop(shop, procedure.namespace, command))
    unit = _generate(shop, procedure, procedure.namespace, plan)
    at, start, frame = unit.at, Block(), unit.at.name("frame")
    for name, python_name in unit.python_names.items():
        local = at.name(python_name)
        if name in plan.locals or name in unit.linked_first:
            start += [] if name in given else [at.assign(local, at.constant(None))]
        elif name in given:
            start.append(at.assign(local, unit.helper(Var, local)))
            if framed:
                start.append(at.assign(at.subscript(at.attribute(frame, "variables"), at.constant(name)), local))
        else:
            start.append(at.assign(local, at.method(frame, "cell", at.constant(name)) if framed else unit.helper(Var)))
    if plan.guarded:
        # The general `global` or `upvar` may run in place of the code that would have set these.
        start += [at.assign(at.name(unit.python_names[name]), unit.helper(Var)) for name in unit.linked_first]
    body = unit.block
    if not framed:
        leaving = at.return_(unit.helper(leave_procedure, unit.interp, at.name("jump")))
        body = [at.try_(body, [at.handler(unit.linked(Jump), "jump", [leaving])])]
    names = [unit.python_names[name] for name, _ in procedure.parameters]
    # Of two parameters with one name, the first counts.
    names = [name if name not in names[:place] else f"unused{place}" for place, name in enumerate(names)]
    names += [f"reference{place}" for place in range(len(plan.references))]
    passed_on = [frame if framed else at.constant(None), *map(at.name, names)]
    classes = [unit.is_a(at.name(unit.python_names[name]), kind) for name, kind in expected.items()]
    for tests, way_out in ((classes, "widen"), (unit.entry_tests, "distrust")):
        if tests:
            leaving = at.return_(at.method(unit.linked(procedure, "procedure"), way_out, *passed_on))
            start.insert(0, at.if_(at.unary("not", at.all_of(*tests)), [leaving]))
    title = shop.linker.unique(procedure.name if procedure.name.isidentifier() else "procedure")
    return unit, at.function(title.lstrip("_"), ["frame"] * framed + names, start + body)


@_without_collection()
def compile_procedure(
    shop: Workshop, procedure: Proc, *, by_reference: bool = False
) -> tuple[Callable[..., Value], bool]:
    """The function, and whether it takes a frame before the parameters."""
    unit, function = _procedure_function(shop, procedure, by_reference)
    parameters = [parameter.arg for parameter in function.args.args[: len(procedure.parameters)]]
    generated = Generated(unit.places) if unit.plan.framed else Generated(unit.places, procedure, parameters)
    return _load(unit, function, script_in(procedure.literal), generated), unit.plan.framed


def _region_function(
    shop: Workshop, script: Script | Expression, namespace: Namespace, survey: Survey, kinds: dict[str, int]
) -> tuple[Unit, ast.FunctionDef]:
    """The variables in `kinds` move out of their Vars while the function runs."""
    guarded = _is_opaque(survey) or shop.interp.variables_traced
    unit = _generate(shop, script, namespace, Plan(kinds, True, guarded, survey.loops))
    at, start, taking, end = unit.at, Block(), Block(), Block()
    for name, python_name in unit.python_names.items():
        local, cell = at.name(python_name), at.method(at.name("frame"), "cell", at.constant(name))
        if name not in kinds:
            start.append(at.assign(local, cell))
            continue
        home = at.name(f"{python_name}home")
        content = at.attribute(home, "value")
        start += [at.assign(home, cell), at.assign(local, content)]
        taking.append(at.assign(content, at.constant(None)))
        end.append(at.assign(content, local))
    body = [at.try_(taking + unit.block, final=end)] if kinds else unit.block
    return unit, at.function(shop.linker.unique("script"), ["frame"], start + body)


def compile_region(shop: Workshop, script: Script | Expression, namespace: Namespace) -> Callable[[Frame], Value]:
    """A function that runs the script in any frame of the namespace."""
    survey = _one_pass(shop, script, namespace, _SURVEY, {}).survey
    candidates, whole = _candidates(shop, survey), survey.with_callees
    assert whole

    @_without_collection()
    def variant(kinds: dict[str, int]) -> Callable[[Frame], Value]:
        unit, function = _region_function(shop, script, namespace, survey, kinds)
        return cast(Callable[[Frame], Value], _load(unit, function, script, Generated(unit.places)))

    if not (candidates and survey.loops) or whole.shares_any or shop.interp.variables_traced:
        return variant({})
    movable = [name for name in candidates if name not in _SET_BY_ERRORS]
    variants: dict[tuple[tuple[str, int], ...], Callable[[Frame], Value]] = {}

    def run(frame: Frame) -> Value:
        cells = {name: frame.cell(name) for name in survey.names}
        aliased = len(set(cells.values())) < len(cells)
        free = [name for name in movable if not aliased and _is_plain(cells[name]) and cells[name] not in whole.shared]
        key = tuple((name, KINDS.get(cells[name].value.__class__, UNSET)) for name in free)
        if key not in variants and len(variants) >= _MAX_VARIANTS:
            key = tuple((name, ANY | UNSET) for name in free)
        if key not in variants:
            variants[key] = variant(dict(key))
        return variants[key](frame)

    return run


def _is_plain(variable: Var) -> bool:
    return variable.__class__ is Var and variable.elements is None and not variable.constant and not variable.link


def listing(shop: Workshop, script: Script) -> list[ast.stmt]:
    """The Python for an entry as a whole, after that of each procedure which it defines."""
    functions: list[ast.stmt] = []
    for command in script.commands:
        words = [word.text for word in command.words if isinstance(word, Literal)]
        target = shop.interp.find_command(words[0], shop.interp.root) if len(words) == len(command.words) == 4 else None
        if isinstance(target, Native) and target.declaration.name == "proc":
            try:
                procedure = cast(Proc, shop.interp.procedure(words[2], words[3], shop.interp.root))
                procedure.name = words[1]
                functions.append(_procedure_function(shop, procedure)[1])
            except (CompileError, TclError):
                continue
    survey = _one_pass(shop, script, shop.interp.root, _SURVEY, {}).survey
    _with_callees(shop, survey)
    return [*functions, _region_function(shop, script, shop.interp.root, survey, {})[1]]


class Compiler:
    """What the rest of the interpreter asks of the compiler."""

    def __init__(self, tiers: Tiers, linker: TclLinker) -> None:
        shop = Workshop(tiers, linker)
        self.procedure = partial(compile_procedure, shop)
        self.region = partial(compile_region, shop)
        self.is_closed = partial(is_closed, shop)
        self.listing = partial(listing, shop)
