"""Decides where the variables of a procedure or script live, and makes it a Python function."""

import ast
import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import count
from types import NoneType
from typing import Any, cast

from quintet.builtins.tcl.runtime.natives import Native
from quintet.builtins.tcl.runtime.outcomes import leave_procedure
from quintet.builtins.tcl.runtime.scopes import Frame, Namespace
from quintet.builtins.tcl.runtime.signals import Jump, TclError
from quintet.builtins.tcl.runtime.values import Value
from quintet.builtins.tcl.runtime.variables import Var
from quintet.errors import CompileError
from quintet.interpreter.tcl.compiler import surveying
from quintet.interpreter.tcl.compiler.code import ANY, KINDS, LIST, NUMBER, UNSET, Block
from quintet.interpreter.tcl.compiler.findings import Plan, Survey
from quintet.interpreter.tcl.compiler.kinds import Facts
from quintet.interpreter.tcl.compiler.storage import UNMADE
from quintet.interpreter.tcl.compiler.unit import Unit
from quintet.interpreter.tcl.compiler.workshop import Workshop
from quintet.interpreter.tcl.framing import Provisional
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.procedures import CalledAs, Proc
from quintet.interpreter.tcl.stack import Generated, TclLinker
from quintet.interpreter.tcl.syntax import Expression, Literal, Script
from quintet.interpreter.tcl.tiers import Tiers

_PATIENCE = 4  # passes, after which nothing is assumed at the head of a loop
_MAX_VARIANTS = 4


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


def _generate(shop: Workshop, subject: surveying.Subject, namespace: Namespace, plan: Plan) -> Unit:
    unit = _settled_pass(shop, subject, namespace, plan)
    if plan.provisional and not (unit.survey.doubtful or any(map(plan.unsettles, unit.survey.callees))):
        # The kinds have proved that its expressions without braces get only numbers.
        return _settled_pass(shop, subject, namespace, plan._replace(provisional=False, guarded=False))
    return unit


def _settled_pass(shop: Workshop, subject: surveying.Subject, namespace: Namespace, plan: Plan) -> Unit:
    """Make passes until the facts at the head of every loop hold."""
    heads: dict[int, Facts] = {}
    for passes in count(1):
        unit = surveying.one_pass(shop, subject, namespace, plan, heads)
        if not unit.kinds.learnt:
            break
        if passes >= _PATIENCE:
            heads = {key: [ANY | UNSET] * len(plan.locals) for key in unit.survey.loops}
    return unit


def _load(unit: Unit, function: ast.FunctionDef, script: Script | Expression, generated: Generated) -> Any:
    linker = unit.shop.linker
    runs_once, reads_frames = unit.procedure is None, unit.plan.provisional
    loaded = linker.load_function(function, script.source, runs_once=runs_once, reads_frames=reads_frames)
    linker.generated[loaded.__code__.co_filename] = generated
    return loaded


def _provisional(unit: Unit, owner: Proc | Script | Expression) -> Provisional:
    shop, names = unit.shop, unit.storage.python_names
    is_stale = partial(shop.linker.namespace.__getitem__, shop.bindings.stale_flag())
    return Provisional(owner, names, {name: names[name] for name in unit.plan.locals if name in names}, is_stale)


def _expected_kinds(procedure: Proc, survey: Survey, candidates: list[str]) -> dict[str, int]:
    """What the arguments have always been, where that is worth a test on entry."""
    names = [name for name, _ in procedure.fixed]
    kinds = {name: KINDS[class_] for name, class_ in zip(names, procedure.classes, strict=False) if class_}
    worthwhile = ANY if survey.loops else NUMBER
    repeated = len({name for name, _ in procedure.parameters}) < len(procedure.parameters)
    return {} if repeated else {name: kind for name, kind in kinds.items() if kind & worthwhile and name in candidates}


def _plan_procedure(shop: Workshop, procedure: Proc, by_reference: bool) -> tuple[Plan, dict[str, int]]:
    """The plan, and the kinds of parameters that it takes for granted."""
    survey, callbacks = surveying.with_callbacks(shop, procedure)
    candidates = surveying.candidates(shop, survey)
    expected = _expected_kinds(procedure, survey, candidates or [])
    given = {name: ANY for name, _ in procedure.parameters} | ({"args": LIST} if procedure.variadic else {}) | expected
    provisional = surveying.is_provisional(shop, survey)
    may_copy = candidates is not None and procedure.trusting and survey.loops and not (callbacks or provisional)
    copied = surveying.unchanging(shop, survey, by_reference) if may_copy else {}
    plan = Plan(
        {name: given.get(name, UNSET) for name in candidates or ()}
        | {name: KINDS[variable.value.__class__] for name, variable in copied.items()},
        copied=copied,
        framed=candidates is None or bool(survey.named),
        is_private=candidates is not None,
        made_late=survey.names.keys() - given.keys() - (procedure.presets or set()) if candidates is None else (),
        guarded=provisional or surveying.with_callees(shop, survey).opaque,
        provisional=provisional,
        unsettles=partial(surveying.unsettles, shop) if provisional else bool,
        survey=survey,
        runs_apart=partial(surveying.is_closed_loop, shop, procedure.namespace) if candidates is None else None,
        references=list(survey.reached) if by_reference else (),
        callbacks=callbacks,
    )
    return plan, expected


def _takes_frame(unit: Unit, procedure: Proc) -> bool:
    return unit.plan.framed or procedure.presets is not None


def _variables_at_start(unit: Unit, procedure: Proc) -> Block:
    """`x = None` for a local. For the others `x = Var()`, or `x = Var(x)` for a parameter, and that into the frame."""
    out, at, plan, start = unit.out, unit.out.at, unit.plan, Block()
    given, frame = dict(procedure.parameters), at.name("frame")
    for name in unit.storage.python_names:
        local = unit.storage.local(name)
        if name in plan.locals:
            start += [] if name in given or name in plan.copied else [at.assign(local, at.constant(None))]
        elif name in plan.made_late:
            start.append(at.assign(local, out.linked(UNMADE, "unmade")))
        elif name in unit.survey.links:
            continue
        elif name in (procedure.presets or ()):
            start.append(at.assign(local, at.subscript(at.attribute(frame, "variables"), at.constant(name))))
        else:
            start.append(at.assign(local, out.helper(Var, *([local] if name in given else []))))
            if plan.framed:
                start.append(at.assign(at.subscript(at.attribute(frame, "variables"), at.constant(name)), local))
    return start


def _entry_tests(unit: Unit, procedure: Proc, parameters: list[str], expected: dict[str, int]) -> Block:
    """`if not (n.__class__ is int): return procedure.widen(frame, n)`, and the like for callbacks and copies."""
    out, at, tests = unit.out, unit.out.at, Block()
    passed_on = [at.name("frame") if _takes_frame(unit, procedure) else at.constant(None), *map(at.name, parameters)]
    classes = [out.is_a(unit.storage.local(name), kind) for name, kind in expected.items()]
    trusted = list(unit.entry_tests)
    for name, variable in unit.plan.copied.items():
        copy = at.bind(unit.storage.local(name).id, at.attribute(out.linked(variable, name), "value"))
        trusted.append(out.is_a(copy, unit.plan.locals[name]))
        for reference in parameters[len(procedure.parameters) :]:
            trusted.append(at.compare(at.name(reference), "is not", out.linked(variable, name)))
    for assumptions, way_out in ((trusted, "distrust"), (classes, "widen")):
        if assumptions:
            leaving = at.return_(at.method(out.linked(procedure, "procedure"), way_out, *passed_on))
            tests.append(at.if_(at.unary("not", at.all_of(*assumptions)), [leaving]))
    return tests


def _first_values(unit: Unit, parameters: Sequence[str]) -> list[str]:
    """For each parameter's Python name, the name under which a provisional call keeps the value that it was given."""
    names, written = unit.storage.python_names, unit.survey.written
    unchanged = {names[name] for name in unit.plan.locals if name in names and name not in written}
    return [name if name in unchanged else f"given{place}" for place, name in enumerate(parameters)]


def _leaving(unit: Unit, body: Block) -> Block:
    """Emits:

    try: <body>
    except Jump as jump: return leave_procedure(interp, jump)

    If provisional, it has `framer.leave(jump)` instead, and then `except BaseException: framer.abandon(); raise`.
    """
    out, at, jump = unit.out, unit.out.at, unit.out.at.name("jump")
    if not unit.plan.provisional:
        leaving = at.return_(out.helper(leave_procedure, out.interp, jump))
        return [at.try_(body, [at.handler(out.linked(Jump), "jump", [leaving])])]
    framer = out.linked(unit.shop.framer, "framer")
    abandoning = at.if_(unit.guards.stale, [at.discard(at.method(framer, "abandon"))])
    handlers = [
        at.handler(out.linked(Jump), "jump", [at.return_(at.method(framer, "leave", jump))]),
        at.handler(out.linked(BaseException), None, [abandoning, at.raise_()]),
    ]
    return [at.try_(body, handlers)]


def _parameter_names(unit: Unit, procedure: Proc) -> list[str]:
    """Of two parameters with one name, the first counts."""
    names = [unit.storage.python_names[name] for name, _ in procedure.parameters]
    return [name if name not in names[:place] else f"unused{place}" for place, name in enumerate(names)]


def _procedure_function(shop: Workshop, procedure: Proc, by_reference: bool = False) -> tuple[Unit, ast.FunctionDef]:
    """Emits:

    def name(frame, <parameters>, <references>):
        <entry tests>; <variables at the start>
        <body>      # without a frame it is `_leaving`; else the caller catches its jumps
    """
    script_in(procedure.literal)
    plan, expected = _plan_procedure(shop, procedure, by_reference)
    unit = _generate(shop, procedure, procedure.namespace, plan)
    at, names = unit.out.at, _parameter_names(unit, procedure)
    kept = zip(_first_values(unit, names), names, strict=True) if unit.plan.provisional else ()
    keeping = [at.assign(at.name(first), at.name(name)) for first, name in kept if first != name]
    names += [f"reference{place}" for place in range(len(plan.references))]
    body = unit.out.block if plan.framed else _leaving(unit, unit.out.block)
    body = _entry_tests(unit, procedure, names, expected) + keeping + _variables_at_start(unit, procedure) + body
    if unit.survey.calls_itself_last and not plan.framed:
        body = [at.while_(at.constant(True), body)]
    title = shop.linker.unique(procedure.name if procedure.name.isidentifier() else "procedure")
    return unit, at.function(title.lstrip("_"), ["frame"] * _takes_frame(unit, procedure) + names, body)


@_without_collection()
def compile_procedure(
    shop: Workshop, procedure: Proc, *, by_reference: bool = False
) -> tuple[Callable[..., Value], bool]:
    """The function, and whether it runs in a frame."""
    unit, function = _procedure_function(shop, procedure, by_reference)
    places = unit.out.places
    parameters = [unit.storage.python_names[name] for name, _ in procedure.parameters]
    generated = Generated(places) if unit.plan.framed else Generated(places, procedure, parameters)
    called_as: dict[int, CalledAs] = {}
    if unit.plan.provisional:
        arguments = _first_values(unit, _parameter_names(unit, procedure))
        layout = _provisional(unit, procedure)._replace(
            links=unit.survey.links, arguments=arguments, called_as=called_as
        )
        generated = generated._replace(provisional=layout)
    if not by_reference:
        procedure.called_as = called_as if unit.plan.provisional else None
    return _load(unit, function, script_in(procedure.literal), generated), unit.plan.framed


def _region_function(
    shop: Workshop, script: Script | Expression, namespace: Namespace, survey: Survey, kinds: dict[str, int]
) -> tuple[Unit, ast.FunctionDef]:
    """The variables in `kinds` move out of their Vars while the function runs:

    def script(frame):
        home = frame.cell('x'); x = home.value
        try: home.value = None; <body>
        finally: home.value = x
    """
    whole = surveying.with_callees(shop, survey)
    plan = Plan(kinds, guarded=whole.opaque or whole.doubtful or shop.interp.variables_traced, survey=survey)
    if kinds and whole.doubtful:
        plan = plan._replace(provisional=True, unsettles=partial(surveying.unsettles, shop))
    unit = _generate(shop, script, namespace, plan)
    at, start, taking, end = unit.out.at, Block(), Block(), Block()
    for name, python_name in unit.storage.python_names.items():
        local, frame, key = at.name(python_name), at.name("frame"), at.constant(name)
        cell = at.any_of(at.method(at.attribute(frame, "variables"), "get", key), at.method(frame, "cell", key))
        if name not in kinds:
            start.append(at.assign(local, cell))
            continue
        home = at.name(f"{python_name}home")
        content = at.attribute(home, "value")
        start += [at.assign(home, cell), at.assign(local, content)]
        taking.append(at.assign(content, at.constant(None)))
        end.append(at.assign(content, local))
    if unit.plan.provisional:
        are_back = at.all_of(unit.guards.stale, at.method(unit.out.linked(shop.framer, "framer"), "abandon"))
        end = [at.if_(at.unary("not", are_back), end)]
    body = [at.try_(taking + unit.out.block, final=end)] if kinds else unit.out.block
    return unit, at.function(shop.linker.unique("script"), ["frame"], start + body)


def compile_region(shop: Workshop, script: Script | Expression, namespace: Namespace) -> Callable[[Frame], Value]:
    """A function that runs the script in any frame of the namespace."""
    survey = surveying.survey_of_script(shop, script, namespace)
    candidates, whole = surveying.candidates(shop, survey), surveying.with_callees(shop, survey)

    @_without_collection()
    def variant(kinds: dict[str, int]) -> Callable[[Frame], Value]:
        unit, function = _region_function(shop, script, namespace, survey, kinds)
        generated = Generated(
            unit.out.places, provisional=_provisional(unit, script) if unit.plan.provisional else None
        )
        return cast(Callable[[Frame], Value], _load(unit, function, script, generated))

    if not (candidates and survey.loops) or shop.interp.variables_traced:
        return variant({})
    movable = [name for name in candidates if name not in surveying.SET_BY_ERRORS]
    variants: dict[tuple[tuple[str, int], ...], Callable[[Frame], Value]] = {}
    by_classes: dict[tuple[object, ...], Callable[[Frame], Value]] = {}

    def suiting(frame: Frame) -> Callable[[Frame], Value]:
        cells = {name: frame.cell(name) for name in survey.names}
        shared = (frame.links if frame.procedure else cells) if whole.shares_any else ()
        aliased = len(set(cells.values())) < len(cells)
        free = [name for name in movable if not aliased and _is_plain(cells[name]) and cells[name] not in whole.shared]
        free = [name for name in free if name not in shared]
        key = tuple((name, KINDS.get(cells[name].value.__class__, UNSET)) for name in free)
        if key not in variants and len(variants) >= _MAX_VARIANTS:
            key = tuple((name, ANY | UNSET) for name in free)
        if key not in variants:
            variants[key] = variant(dict(key))
        return variants[key]

    def run(frame: Frame) -> Value:
        """A procedure's own variables have no other names, so their classes alone decide."""
        if not (frame.procedure and frame.links.isdisjoint(survey.names)):
            return suiting(frame)(frame)
        held = frame.variables
        classes = (*[_class_held(held[name]) if name in held else NoneType for name in movable],)
        if classes not in by_classes:
            by_classes[classes] = suiting(frame)
        return by_classes[classes](frame)

    return run


def _is_plain(variable: Var) -> bool:
    return variable.__class__ is Var and variable.elements is None and not variable.constant and not variable.link


def _class_held(variable: Var) -> type | None:
    return variable.value.__class__ if variable.value is not None or _is_plain(variable) else None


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
    survey = surveying.survey_of_script(shop, script, shop.interp.root)
    return [*functions, _region_function(shop, script, shop.interp.root, survey, {})[1]]


class Compiler:
    """What the rest of the interpreter asks of the compiler."""

    def __init__(self, tiers: Tiers, linker: TclLinker) -> None:
        shop = Workshop(tiers, linker)
        self.procedure = partial(compile_procedure, shop)
        self.region = partial(compile_region, shop)
        self.is_closed = partial(surveying.is_closed, shop)
        self.is_discreet = partial(surveying.is_discreet, shop)
        self.framer = shop.framer
        self.listing = partial(listing, shop)
