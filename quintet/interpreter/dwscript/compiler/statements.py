"""Compiles statements and functions."""

import ast

from quintet.builtins.dwscript import values
from quintet.interpreter.codegen.linker import publish
from quintet.interpreter.codegen.loops import counted_range, tested_loop
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.dwscript import faults
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.context import Target
from quintet.interpreter.dwscript.compiler.expressions import ExpressionCompiler, is_boxed, is_global, key_name
from quintet.interpreter.dwscript.compiler.filling import first_result, needs_own_copy
from quintet.interpreter.dwscript.nodes import is_indirect, is_short, owned


def compile_entry(target: Target) -> list[ast.stmt]:
    entry = target.entry
    if target.optimise and entry.repeats:
        from quintet.interpreter.dwscript.compiler.bounds import analyse

        # A destructor could tell how long a copied routine's variables last.
        if entry.is_whole and not (entry.has_destructors or entry.has_views):
            from quintet.interpreter.dwscript.compiler.rewriting import rewrite

            rewrite(target)
        analyse(entry)
    return _FunctionCompiler(target, entry.main).body()


def _same_place(left: t.Expr, right: t.Expr) -> bool:
    if isinstance(left, t.Read) and isinstance(right, t.Read):
        return left.variable is right.variable and left.variable.mode != "lazy"
    if isinstance(left, t.Attribute) and isinstance(right, t.Attribute):
        return left.name == right.name and _same_place(left.base, right.base)
    if isinstance(left, t.Item) and isinstance(right, t.Item):
        return _same_place(left.base, right.base) and _same_place(left.index, right.index)
    if isinstance(left, t.Pointee) and isinstance(right, t.Pointee):
        return _same_place(left.operand, right.operand)
    return isinstance(left, t.Const) and isinstance(right, t.Const) and left.value is right.value


class _FunctionCompiler(ExpressionCompiler):
    def __init__(self, target: Target, function: t.Function) -> None:
        super().__init__(target, function)
        self.loops: list[t.Statement] = []
        self.leaves_by_signal = bool(function.closing) or function.exits_through_finally
        result = function.result
        self.returns_directly = bool(result and not (self.leaves_by_signal or result.shared or result.boxed))

    def definition(self) -> ast.stmt:
        names = [
            n for v in self.function.parameters for n in ((v.python, key_name(v)) if is_indirect(v) else (v.python,))
        ]
        return self.at(self.function.at).function(self.function.python, names, self.body())

    def body(self) -> list[ast.stmt]:
        function, at = self.function, self.at(self.function.at)
        code = self.statements(function.opening)
        if self.leaves_by_signal:
            code.append(at.try_(self.statements(function.body), [at.handler(self.linked(at, faults.Leave), None, [])]))
            code += [*self.statements(function.closing), self._return(at)]
        else:
            code += self.statements(function.body, is_last=True)
        nested = []
        for inner in function.nested:
            compiler = _FunctionCompiler(self.target, inner)
            nested.append(compiler.definition())
            self.used.update({variable: None for variable in compiler.used if variable.owner not in (None, inner)})
        code = [*nested, *self._prologue(at), *code] if function.parent else self._entry(at, nested, code)
        plain = [variable for variable in self.assigned if not is_boxed(variable) and variable.mode != "var"]
        global_names = [variable.python for variable in plain if is_global(variable)]
        global_names += [] if function.parent else [inner.python for inner in function.nested]
        outer_names = [variable.python for variable in plain if variable.owner not in (None, function)]
        return [*at.declarations(list(dict.fromkeys(global_names)), outer_names), *code]

    def _prologue(self, at: At) -> list[ast.stmt]:
        function, code = self.function, []
        for variable in list(self.used):
            if variable.owner is function and is_boxed(variable):
                first = at.name(variable.python) if variable in function.parameters else at.constant(None)
                code.append(at.assign(at.name(variable.python), at.list_of([first])))
        steps: list[t.Statement] = []
        for variable in function.parameters:
            if needs_own_copy(function, variable):
                place = t.Read(function.at, variable.type, variable)
                steps.append(t.Assign(function.at, place, owned(place)))
        result = function.result
        if result and result in self.used and not result.mode:
            steps += first_result(function)
        return code + self.statements(steps)

    def _entry(self, at: At, nested: list[ast.stmt], code: list[ast.stmt]) -> list[ast.stmt]:
        """Variables that no routine uses are locals, which are faster, and are copied back when the entry ends."""
        entry, linker = self.target.entry, self.target.linker
        if entry.final:
            released = [variable for variable in entry.variables if is_global(variable) and entry.has_destructors]
            self.assigned.update(dict.fromkeys(released))
            closing = [at.assign(at.name(variable.python), at.constant(None)) for variable in released]
            return [*nested, at.try_(code, final=closing)] if closing else [*nested, *code]
        namespace = self.linked(at, linker.namespace)
        local = [variable for variable in self.used if variable.is_top and not is_global(variable)]
        loads = [
            at.assign(at.name(v.python), at.subscript(namespace, at.constant(v.python)))
            for v in local
            if v.python in linker.namespace
        ]
        passing = set(entry.variables) - entry.lasting
        names = [at.constant(v.python) for v in local if v in self.assigned and v not in passing]
        keep = self.helper(at, publish, namespace, at.tuple_of(names), self.helper(at, locals))
        return [*nested, *loads, at.try_(code, final=[at.discard(keep)])] if names else [*nested, *loads, *code]

    def _return(self, at: At) -> ast.stmt:
        return at.return_(self.variable(at, self.function.result) if self.function.result else None)

    def _is_result(self, place: t.Expr) -> bool:
        return isinstance(place, t.Read) and place.variable is self.function.result

    def statements(self, body: list[t.Statement], *, is_last: bool = False) -> list[ast.stmt]:
        """If `is_last`, nothing follows in the function, so setting `Result` at the end is returning."""
        code: list[ast.stmt] = []
        for position, node in enumerate(map(self.copied, body), 1):
            self.temporaries = 0
            following = body[position] if position < len(body) else None
            at, ends = self.at(node.at), is_last and not following
            exits = isinstance(following, t.Jump) and following.kind == "exit"
            if isinstance(node, t.Assign) and (ends or exits) and self.returns_directly and self._is_result(node.place):
                code.append(at.return_(self.expression(node.value)))
                if ends or position + 1 == len(body):
                    return code
            elif isinstance(node, t.If):
                test = self.expression(node.test)
                code.append(
                    at.if_(
                        test, self.statements(node.then, is_last=ends), self.statements(node.otherwise, is_last=ends)
                    )
                )
                if ends:
                    return code
            else:
                code += self._statement(at, node)
        return [*code, self._return(self.at(self.function.at))] if is_last and self.function.result else code

    def _statement(self, at: At, node: t.Statement) -> list[ast.stmt]:
        match node:
            case t.Assign(value=t.Concat(parts=[first, *rest])) if _same_place(node.place, first):
                return self._append(at, node.place, first, rest)
            case t.Assign():
                value = self.expression(node.value)
                return [self.at(node.place.at).assign(self.place(node.place), value)]
            case t.Do():
                return [at.discard(self.expression(node.value))]
            case t.While(is_endless=True):
                return [at.while_(at.constant(True), self._loop_body(node, node.body))]
            case t.While():
                return [tested_loop(at, self.expression(node.test), self._loop_body(node, node.body))]
            case t.Repeat():
                return [at.while_(at.constant(True), [*self._loop_body(node, node.body), self._until(at, node)])]
            case t.Count() | t.Each():
                items = self._counted(at, node) if isinstance(node, t.Count) else self.expression(node.items)
                place = self.place(t.Read(node.at, node.variable.type, node.variable))
                return [at.for_(place, items, self._loop_body(node, node.body))]
            case t.Except():
                handler = at.handler(self.linked(at, faults.CATCHABLE), None, self.statements(node.handler))
                return [at.try_(self.statements(node.body), [handler])]
            case t.Finally():
                return self._finally(at, node)
            case t.Raise():
                return [at.raise_(self.expression(node.exception) if node.exception else None)]
            case t.Jump(kind="exit"):
                return [at.raise_(self.linked(at, faults.Leave)) if self.leaves_by_signal else self._return(at)]
            case t.Jump(kind="break"):
                return [at.break_()]
        loop = self.loops[-1]
        return [self._until(at, loop), at.continue_()] if isinstance(loop, t.Repeat) else [at.continue_()]

    def _append(self, at: At, place: t.Expr, current: t.Expr, parts: list[t.Expr]) -> list[ast.stmt]:
        """`place := current + parts`, where `current` reads that same place."""
        tail, short = self.concat(at, parts), all(map(is_short, parts))
        if isinstance(place, t.Read) and not (place.variable.shared or place.variable.boxed or place.variable.mode):
            return self.strings.append_to_local(at, self.place(place), tail, is_short=short)

        def store(value: ast.expr) -> list[ast.stmt]:
            return [at.assign(self.place(place), value)]

        text = at.name(self.temporary())
        read = at.assign(text, self.expression(current))
        return [read, *self.strings.append_to_place(at, text, tail, store, is_short=short)]

    def _loop_body(self, loop: t.Statement, body: list[t.Statement]) -> list[ast.stmt]:
        self.loops.append(loop)
        code = self.statements(body)
        self.loops.pop()
        return code

    def _until(self, at: At, loop: t.Repeat) -> ast.stmt:
        return at.if_(self.expression(loop.test), [at.break_()])

    def _counted(self, at: At, node: t.Count) -> ast.expr:
        start, stop = self.expression(node.start), self.expression(node.stop)
        step = self.expression(node.step) if node.step else at.constant(1)
        if node.downward:
            return counted_range(at, self.target.linker, start, ">=", stop, at.unary("-", step))
        return counted_range(at, self.target.linker, start, "<=", stop, step)

    def _finally(self, at: At, node: t.Finally) -> list[ast.stmt]:
        """Ctrl-C skips the block, which could otherwise replace it with an exception that can be caught."""
        running = at.name(self.target.linker.unique("running"))
        stop = at.handler(self.linked(at, values.STOPS), None, [at.assign(running, at.constant(False)), at.raise_()])
        body = self.statements(node.body)
        return [
            at.assign(running, at.constant(True)),
            at.try_(body, [stop], [at.if_(running, self.statements(node.closing))]),
        ]
