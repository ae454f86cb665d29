"""Code for statements and function bodies."""

import ast
from collections.abc import Sequence

from quintet.interpreter.codegen.loops import tested_loop
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.dynamic import parcels, tree
from quintet.interpreter.dynamic.assignments import Assignments
from quintet.interpreter.dynamic.attempts import Attempts
from quintet.interpreter.dynamic.counting import as_count, counter_values
from quintet.interpreter.dynamic.expressions import Expressions
from quintet.interpreter.dynamic.facts import DICT, LIST
from quintet.interpreter.dynamic.in_place import InPlace
from quintet.interpreter.dynamic.unit import Unit


class Statements:
    """Compiles the body of one function."""

    def __init__(self, unit: Unit, function: tree.Function) -> None:
        self.unit = unit
        self.function = function
        self.expressions = Expressions(unit, self.function_literal)
        self.attempts = Attempts(self.expressions)
        self.assignments = Assignments(self.attempts)
        self.in_place = InPlace(self.assignments)
        self._steps: list[tree.Statement | None] = []  # what `continue` must run first, for each enclosing loop

    def block(self, nodes: Sequence[tree.Statement | None]) -> list[ast.stmt]:
        with self.unit.new_block() as block:
            self.sequence(nodes)
        return block

    def sequence(self, nodes: Sequence[tree.Statement | None]) -> None:
        position = 0
        while position < len(nodes):
            self.unit.temporaries = 0
            if self.in_place.append_and_store(*nodes[position : position + 2]):
                position += 2
            else:
                self.statement(nodes[position])
                position += 1

    def statement(self, node: tree.Statement | None) -> None:
        if node is None:
            return
        at = self.unit.at(node)
        self.unit.temporaries = 0
        match node:
            case tree.Assign():
                self.assign(node)
            case tree.Declare():
                self.assignments.declare(node)
            case tree.Evaluate(value=tree.Call(is_self_tail_call=True)):
                self.finish(at, node.value)
            case tree.Return():
                self.return_(at, node)
            case tree.Evaluate():
                self.add(at.discard(self.attempts.value(node.value)))
            case tree.Block():
                self.sequence(node.body)
            case tree.If():
                test = self.attempts.test(node.test)
                self.add(at.if_(test, self.block([node.then]), self.block([node.otherwise])))
            case tree.Loop():
                self.loop(at, node)
            case tree.ForEach():
                self.for_each(at, node)
            case tree.Break():
                self.add(at.break_())
            case tree.Continue():
                self.statement(self._steps[-1])
                self.add(at.continue_())

    def add(self, statement: ast.stmt) -> None:
        self.unit.block.append(statement)

    def assign(self, node: tree.Assign) -> None:
        if branches := self.in_place.as_branches(node):
            self.statement(branches)
        elif call := parcels.call_with_parcel(self.expressions, node):
            self.assignments.store(node.target, call)
        elif not self.in_place.assign(node):
            self.assignments.assign(node.target, node.value)

    def return_(self, at: At, node: tree.Return) -> None:
        if isinstance(node.value, tree.Call) and not node.value.is_self_tail_call:
            code = parcels.call_with_parcel(self.expressions, node) or self.in_place.returned(node, node.value)
            if code:
                self.add(at.return_(code))
                return
        self.finish(at, node.value)

    def loop(self, at: At, node: tree.Loop) -> None:
        if count := as_count(node, self.unit.purity):
            values = counter_values(self.expressions, count)
            self.add(at.for_(self.expressions.value(count.counter), values, self.loop_body(node.body, None)))
            return
        self.statement(node.start)
        if node.test is None:
            self.add(at.while_(at.constant(True), self.loop_body(node.body, node.step)))
            return
        with self.unit.repeating(), self.unit.new_block() as before_test:
            test = self.attempts.test(node.test)
        body = self.loop_body(node.body, node.step)
        # An enclosing loop has made CPython specialise the function already, and a plain `while` is faster.
        is_plain = self._steps and not before_test
        self.add(at.while_(test, body) if is_plain else tested_loop(at, test, body, before_test))

    def for_each(self, at: At, node: tree.ForEach) -> None:
        unit = self.unit
        is_lasting_map = unit.optimise and node.items.fact.only(DICT) and unit.heap.keeps_its_size(node.items.fact)
        items = self.attempts.value(node.items) if is_lasting_map else self._looped(node)
        key, value = (at.name(_python_name(name) if name else unit.temporary()) for name in (node.key, node.value))
        body = [*_boxing(at, [node.key, node.value]), *self.loop_body(node.body, None)]
        if not is_lasting_map:
            self.add(at.for_(at.tuple_of([key, value]) if node.key else value, items, body))
            return
        # No key is ever deleted, but the body may add some and change values:
        # for key in list(pairs): value = pairs[key]; …
        pairs = at.name(unit.linker.unique("pairs"))
        self.add(at.assign(pairs, items))
        self.add(at.for_(key, unit.call(node, list, pairs), [at.assign(value, at.subscript(pairs, key)), *body]))

    def _looped(self, node: tree.ForEach) -> ast.expr:
        unit, semantics = self.unit, self.unit.semantics
        values = semantics.looped_values(self.expressions, node.items) if unit.optimise else None
        if values is None and node.items.fact.only(LIST):
            values = self.attempts.value(node.items)
        if values is None:
            return unit.call(
                node.items, semantics.pairs if node.key else semantics.values, self.attempts.value(node.items)
            )
        return unit.call(node.items, enumerate, values) if node.key else values

    def loop_body(self, body: tree.Statement, step: tree.Statement | None) -> list[ast.stmt]:
        self._steps.append(step)
        with self.unit.repeating():
            block = self.block([body, step])
        self._steps.pop()
        return block

    def finish(self, at: At, value: tree.Expression | None) -> None:
        """Leave the function with `value`, or go round again if that is a call to the function itself."""
        if isinstance(value, tree.Conditional) and self.function.loops_on_itself:
            test = self.attempts.test(value.test)
            with self.unit.new_block() as then:
                self.finish(at, value.then)
            with self.unit.new_block() as otherwise:
                self.finish(at, value.otherwise)
            self.add(at.if_(test, then, otherwise))
        elif isinstance(value, tree.Call) and value.is_self_tail_call:
            self.tail_call(self.unit.at(value), value)
        elif value and self.attempts.is_possible(value):
            self.attempts.statement(value, lambda: self.add(at.return_(self.expressions.value(value))))
        else:
            self.add(at.return_(self.attempts.value(value) if value else None))

    def tail_call(self, at: At, call: tree.Call) -> None:
        parameters = at.tuple_of([at.name(_python_name(name)) for name in self.function.parameters])
        holder = self.function.holder
        if holder and holder.only_function is self.function:
            self.add(at.assign(parameters, at.tuple_of(self.expressions.values(call.arguments))))
        else:
            # The name may have come to mean another function.
            callee = at.name(self.unit.temporary())
            self.add(at.assign(callee, self.expressions.value(call.callee)))
            arguments = [at.name(self.unit.temporary()) for _ in call.arguments]
            for name, argument in zip(arguments, call.arguments, strict=True):
                self.add(at.assign(name, self.expressions.value(argument)))
            other = at.call(callee, *arguments)
            leave = [at.return_(other)] if self.function.returns_value else [at.discard(other), at.return_()]
            self.add(at.if_(at.compare(callee, "is not", at.name(self.function.python_name)), leave))
            self.add(at.assign(parameters, at.tuple_of(arguments)))
            self.unit.block.extend(at.assign(name, at.constant(None)) for name in arguments)
        self.add(at.continue_())

    def function_literal(self, node: tree.Function) -> ast.expr:
        unit, at = self.unit, self.unit.at(node)
        definition = function_definition(unit, node)
        value: ast.expr = at.name(definition.name)
        if fresh := [v.python_name for v in node.free if v.is_fresh and v.owner is self.function]:
            # Python's closures share one variable per call, so each turn's go through a call of their own.
            definition = at.function(unit.linker.unique("closure"), fresh, [definition, at.return_(value)])
            value = at.call(at.name(definition.name), *map(at.name, fresh))
        self.add(definition)
        method_class = unit.semantics.meaning.method_class
        return unit.call(node, method_class, value) if node.has_receiver and method_class else value

    def definition(self, at: At) -> ast.FunctionDef:
        function = self.function
        parameters = [_python_name(parameter) for parameter in function.parameters]
        body = [*_boxing(at, function.parameters), *self.block(function.body)]
        if function.loops_on_itself:
            body = [at.while_(at.constant(True), [*body, at.return_()])]
        body[:0] = parcels.unpacking(self.unit, function)
        rest = parameters.pop() if function.variadic else None
        if rest:
            body.insert(0, at.assign(at.name(rest), at.list_of([at.starred(at.name(rest))])))
        outer = [variable for variable in function.assigned if variable.owner is not function and not variable.is_boxed]
        declarations = at.declarations(
            [variable.python_name for variable in outer if variable.is_global],
            [variable.python_name for variable in outer if not variable.is_global],
        )
        return at.function(self.function.python_name, parameters, [*declarations, *body], rest)


def function_definition(unit: Unit, node: tree.Function) -> ast.FunctionDef:
    if not node.is_private:
        node.python_name = unit.linker.function_name(node.info)
    temporaries = unit.temporaries
    with unit.repeating():
        definition = Statements(unit, node).definition(unit.at(node))
    unit.temporaries = temporaries
    return definition


def _python_name(name: tree.Name) -> str:
    assert name.variable
    return name.variable.python_name


def _boxing(at: At, names: Sequence[tree.Name | None]) -> list[ast.stmt]:
    boxed = [at.name(name.variable.python_name) for name in names if name and name.variable and name.variable.is_boxed]
    return [at.assign(name, at.list_of([name])) for name in boxed]
