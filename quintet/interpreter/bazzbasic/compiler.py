"""Turns a resolved entry into Python functions, and into the action that runs them.

`resolver` has gathered the functions that the entry can reach, and has had jumps rewritten into blocks where possible.
`inference` then finds which places hold only ints, floats or strings, and how each array can be laid out. `jumps` emits
each scope with `statements` and `expressions`, which choose Python's own operations wherever the facts allow.
"""

import ast
from collections.abc import Callable
from functools import partial

from quintet.builtins.bazzbasic.console import graphics_writer, screen_of
from quintet.builtins.bazzbasic.media.stage import stage_of
from quintet.builtins.bazzbasic.running import Running
from quintet.builtins.registry.host import Host
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.context import Context
from quintet.interpreter.bazzbasic.inference import infer
from quintet.interpreter.bazzbasic.jumps import ScopeEmitter
from quintet.interpreter.bazzbasic.memory import python_name
from quintet.interpreter.bazzbasic.resolver import Unit
from quintet.interpreter.bazzbasic.slots import Layout, Slots
from quintet.interpreter.codegen.linker import FunctionInfo
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.frame.engine import Program

_READ_THE_SCREEN = frozenset(("CURPOS", "GETCONSOLE"))
_USE_THE_SCREEN = _READ_THE_SCREEN | {"CLS", "LOCATE"}


def compile_unit(unit: Unit, host: Host, *, optimise: bool) -> Program:
    memory, slots = unit.memory, infer(unit, optimise=optimise)
    builtins = {name for scope in unit.scopes for name in scope.builtins}
    write = _writer(host, builtins)
    python = {scope: _function(slots, scope, host, write) for scope in unit.scopes}
    load = partial(memory.linker.load_function, reads_frames=unit.reads_frames)
    loaded = {scope: load(function, scope.source, runs_once=not scope.name) for scope, function in python.items()}

    def run() -> object:
        running = host.state(Running)
        running.folder, running.reads_past_the_end = unit.main.source.folder, 0
        running.checks_requests = "HTTPERROR" in builtins
        memory.expect_elements(slots.shared_elements())
        for scope in unit.scopes:
            for name in scope.arrays - scope.local_arrays:
                if slots.layout(scope, name) is not Layout.LIST:
                    memory.global_array(name)
        for scope in unit.scopes[::-1]:
            if scope.name and scope not in unit.numbers:
                memory.set_function(scope.name, scope, loaded[scope])
            else:
                memory.spellings |= scope.declared | {f"{scope.name}(FN)": f"{scope.spelling}(FN)"}
        if builtins & _READ_THE_SCREEN:
            screen_of(host).find_cursor()
        with memory.entry([(function, loaded[function]) for function in unit.numbers], unit.reads):
            return loaded[unit.main]()

    return Program(list(python.values())[::-1], run)


def _writer(host: Host, builtins: set[str]) -> Callable[[str], object]:
    """A graphics screen, or a copy of the console's, slows printing, so only a program that may need one pays."""
    if "SCREEN" in builtins or stage_of(host).display:
        return graphics_writer(host)
    return screen_of(host).writer if builtins & _USE_THE_SCREEN else host.console.write


def _function(slots: Slots, scope: tree.Scope, host: Host, write: Callable[[str], object]) -> ast.FunctionDef:
    at, linker = At(*scope.source.line_and_column(scope.offset)), slots.unit.memory.linker
    context = Context(slots, scope, host)
    emitter = ScopeEmitter(context, write)
    is_shared = slots.unit.memory.may_be_reentered
    variables = sorted(python_name(name) for name in scope.variables if not name.endswith("#"))
    if not scope.name:
        keep = at.discard(context.ask_memory(at, "keep_variables"))
        shared = at.declarations(variables) if is_shared else []
        return at.function(linker.unique("main"), [], [*shared, at.try_(emitter.emit(), final=[keep])])
    if not scope.python_name:
        scope.python_name = linker.unique(f"FN_{scope.name[:-1]}")
        linker.functions[scope.python_name] = FunctionInfo(scope.spelling)
    parameters = [python_name(name) for name in scope.parameters]
    if is_shared:
        return _for_any_caller(at, scope.python_name, parameters, variables, emitter.emit())
    ignored = [f"extra{position}" for position in range(len(parameters), slots.unit.arity[scope.name])]
    return at.function(scope.python_name, parameters + ignored, emitter.emit())


def _for_any_caller(
    at: At, name: str, parameters: list[str], variables: list[str], body: list[ast.stmt]
) -> ast.FunctionDef:
    """An outer entry may call it with any number of arguments. Its variables must not be taken for that entry's."""
    never = at.if_(at.constant(False), [at.assign(at.name(variable), at.constant(None)) for variable in variables])
    function = at.function(name, parameters, [never, *body], rest="extra")
    function.args.defaults = [at.constant(0.0) for _ in parameters]
    return function
