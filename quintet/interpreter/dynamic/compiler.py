"""The compiler for dynamically typed languages with closures. It runs these stages in order:

1. `resolver` binds names to variables.
2. `specialising`, at the prompt, gives the entry private copies of the earlier functions that it calls.
3. `inference` finds what each expression may be, with `heap` for what containers hold.
4. `statements` and `expressions` emit Python. Each operation lists its fast `paths`, and the facts decide which of them
   apply and which need a test. `attempts` leaves the tests for missing values to Python.

This file also decides where an entry's top-level variables live.
"""

import ast
from collections.abc import Sequence

from quintet.interpreter.codegen.linker import publish
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.globals import Original
from quintet.interpreter.dynamic.inference import Inference
from quintet.interpreter.dynamic.resolver import Resolver
from quintet.interpreter.dynamic.semantics import Semantics
from quintet.interpreter.dynamic.statements import Statements, function_definition
from quintet.interpreter.dynamic.unit import Unit
from quintet.interpreter.frame.engine import Program


def compile_program(resolver: Resolver, semantics: Semantics, *, optimise: bool = True) -> Program:
    """Compile the statements that `resolver` was made for. Without `optimise`, nothing takes a fast path."""
    resolver.run()
    linker, known = resolver.linker, resolver.surroundings.globals
    originals: dict[str, Original] = {}
    copies: list[Original] = []
    if optimise and known is not None and not resolver.surroundings.final:
        from quintet.interpreter.dynamic.specialising import Specialiser, originals_in

        originals = originals_in(resolver)
        copies = Specialiser(resolver, known, originals).run()
    variables = list(resolver.top.values())
    inference = Inference(semantics.meaning, resolver.functions)
    if optimise:
        lasting = {original.function for original in originals.values()}
        inference.run(variables, lasting, keeps_result=known is None or not resolver.surroundings.final)

    python: list[ast.stmt] = []
    private = {}
    for function, source, _ in copies:
        definition = function_definition(Unit(source, linker, semantics, inference.heap, optimise=True), function)
        private[function.python_name] = linker.load_function(definition, source)
        python.append(definition)
    unit = Unit(resolver.source, linker, semantics, inference.heap, optimise=optimise)
    body = _with_globals(unit, resolver.main, variables, Statements(unit, resolver.main).block(resolver.main.body))
    main = linker.load(body, resolver.source)

    def run() -> object:
        if known is not None:
            known.note_uses(variables)
            known.originals.update(originals)
        linker.namespace.update(private)
        try:
            return main()
        finally:
            for name in private:
                linker.namespace.pop(name, None)

    return Program([*python, *body], run)


def _with_globals(
    unit: Unit, main: tree.Function, variables: Sequence[tree.Variable], body: list[ast.stmt]
) -> list[ast.stmt]:
    """A global that no function uses is faster as a local. If later entries need it, it is copied in and out."""
    at = At(1, 0)
    shared = [variable for variable in variables if variable.captured or (variable.is_open and not main.has_loop)]
    borrowed = [variable for variable in variables if variable.is_open and not variable.captured and main.has_loop]
    if borrowed:
        namespace = unit.linked(at, unit.linker.namespace, "globals")
        loads = [
            at.assign(at.name(variable.python_name), at.subscript(namespace, at.constant(variable.python_name)))
            for variable in borrowed
            if variable.initial
        ]
        names = at.tuple_of([at.constant(variable.python_name) for variable in borrowed])
        keep = unit.call(main, publish, namespace, names, unit.call(main, locals))
        body = [*loads, at.try_(body, final=[at.discard(keep)])]
    return [*at.declarations([variable.python_name for variable in shared]), *body]
