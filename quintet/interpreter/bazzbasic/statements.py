"""Emits statements, with blocks as Python's own `if`, `while` and `for`."""

import ast
from collections.abc import Callable
from itertools import count
from typing import Protocol

from quintet.builtins.bazzbasic import arrays, console, values
from quintet.interpreter.bazzbasic import counting, pixels, tree
from quintet.interpreter.bazzbasic.context import Context
from quintet.interpreter.bazzbasic.exits import Exits
from quintet.interpreter.bazzbasic.expressions import Expressions, constant_of, is_short, pieces_of
from quintet.interpreter.bazzbasic.facts import FLOAT, INT, STRING
from quintet.interpreter.bazzbasic.memory import ARRAY, python_name
from quintet.interpreter.codegen.loops import counted_range, tested_loop
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.frame.engine import NO_VALUE

Code = list[ast.stmt]


class Jumps(Protocol):
    def jump(self, node: tree.Jump) -> Code: ...
    def exit(self, node: tree.Exit) -> Code: ...
    def return_from_gosub(self, node: tree.Return) -> Code: ...


class Statements:
    def __init__(self, context: Context, write: Callable[[str], object], jumps: Jumps) -> None:
        self.context = context
        self.scope, self.slots, self.unit = context.scope, context.slots, context.unit
        self.write = write
        self.jumps = jumps
        self.expressions = Expressions(context)
        self.elements = self.expressions.elements
        self.exits = Exits()
        self._loops = count(1)

    def block(self, body: list[tree.Statement]) -> Code:
        return [line for statement in body for line in self.statement(statement)]

    def statement(self, node: tree.Statement) -> Code:
        at = self.context.at(node)
        self.context.temporaries = count(1)
        match node:
            case tree.Assign():
                return self._assign(at, node)
            case tree.Print():
                return self._print(at, node)
            case tree.Store():
                value = self.expressions.stored(node.value, self.slots.values(self.scope, node.target))
                return self.elements.store(at, node.target, value, is_harmless=node.value.is_harmless)
            case tree.Update():
                return self._update(at, node)
            case tree.Block():
                return self._block_statement(at, node)
            case tree.Jump():
                return self.jumps.jump(node)
            case tree.Exit():
                return self.jumps.exit(node)
            case tree.Return() if not self.scope.name:
                return self.jumps.return_from_gosub(node)
            case tree.Return() if node.value:
                return [at.return_(self.expressions.stored(node.value, self.slots.result(self.scope.name)))]
            case tree.Return() | tree.End():
                return [self.finish(at)]
            case tree.Evaluate():
                return self._evaluate(at, node)
            case tree.Dim():
                return self._dim(at, node)
            case tree.Input():
                return self._input(at, node)
            case tree.Define():
                return [
                    at.discard(self.context.ask_memory(at, "define", at.constant(self.unit.numbers[node.function])))
                ]
        return []

    def _block_statement(self, at: At, node: tree.Block) -> Code:
        match node:
            case tree.If():
                branches = [
                    (self.context.at(test), self.expressions.test(test), self.block(body))
                    for test, body in node.branches
                ]
                code = self.block(node.otherwise)
                for place, test, body in reversed(branches):
                    code = [place.if_(test, body, code)]
                return code
            case tree.While():
                test = self.expressions.test(node.condition)
                return self.exits.loop(at, node, lambda: tested_loop(at, test, self.block(node.body)))
            case tree.For():
                return self._counted_for(at, node) if node.is_counted else self._stepped_for(at, node)
        assert isinstance(node, tree.Section)
        if not any(isinstance(inner, tree.Exit) and inner.section is node for inner in tree.walk(node.body)):
            return self.block(node.body)
        return self.exits.loop(at, node, lambda: at.while_(at.constant(True), [*self.block(node.body), at.break_()]))

    def finish(self, at: At) -> ast.stmt:
        if not self.scope.name:
            return at.return_(self.context.linked(at, NO_VALUE, "no_value"))
        return at.return_(at.constant(0.0 if self.slots.result(self.scope.name).fact.kinds & FLOAT else 0))

    def _evaluate(self, at: At, node: tree.Evaluate) -> Code:
        match node.value:
            case tree.Call(arguments=[tree.ArrayName(name=name)]) if (
                node.value.builtin.name == "DELARRAY" and name in self.scope.local_arrays
            ):
                local = python_name(name, ARRAY)
                delete = ast.Delete([ast.Name(local, ast.Del(), **at.place)], **at.place)
                return [at.assign(at.name(local), at.constant(None)), delete]
            case tree.Call(arguments=[_, _, _]) if node.value.builtin.name == "PSET" and self.slots.optimise:
                return pixels.plot(self.expressions, at, node.value)
            case tree.Call() if not node.value.builtin.returns:
                return [at.discard(self.expressions.calls.builtin_call(node.value))]
            case tree.Variable(name=name) if self.unit.names_an_array(self.scope, name):
                return [at.return_(self.context.ask_memory(at, "array_or_value", at.constant(name)))]
        return [(at.return_ if node.is_result else at.discard)(self.expressions.value(node.value))]

    def _assign(self, at: At, node: tree.Assign) -> Code:
        name, slot = node.target.name, self.slots.variable(self.scope, node.target.name)
        if node.inherited and node.value.fact.kinds == STRING:  # it may be huge, so it stays out of the code
            fetch = self.context.ask_memory(at, "global_value", at.constant(name))
            return [] if name.endswith("#") else [at.assign(at.name(python_name(name)), fetch)]
        if name.endswith("#"):
            method = "set_value" if node.inherited else "declare_constant"
            return [
                at.discard(
                    self.context.ask_memory(at, method, at.constant(name), self.expressions.stored(node.value, slot))
                )
            ]
        variable = at.name(python_name(name))
        if not node.inherited and self.unit.names_an_array(self.scope, name):
            fill = self.context.apply(
                at, arrays.fill_from_settings, self.context.ask_memory(at, "find_array", at.constant(name)), variable
            )
            code = [at.assign(variable, self.expressions.stored(node.value, slot))]
            return [*code, at.discard(fill)] if node.value.fact.kinds & STRING else code
        if slot.fact.kinds & INT and (split := self.expressions.calls.split_into(node.value, variable)):
            return split
        old, additions = _as_sum(node.value)
        if isinstance(old, tree.Variable) and old.name == name and additions and old.fact.kinds & STRING:
            tail, short = self.expressions.joined(at, additions), all(map(is_short, additions))
            append = self.context.strings.append_to_local(at, variable, tail, is_short=short)
            if old.fact.kinds == STRING:
                return append
            general = at.assign(variable, self.expressions.stored(node.value, slot))
            return [at.if_(at.has_class(variable, self.context.linked(at, str)), append, [general])]
        # Reading it first raises the error for a variable that LET has not declared.
        check = [] if node.declares or node.target.is_harmless else [at.discard(variable)]
        return [*check, at.assign(variable, self.expressions.stored(node.value, slot))]

    def _update(self, at: At, node: tree.Update) -> Code:
        """`t = a[key]; a[key] = t + value`, with a string growing in place."""
        code: Code = []
        keys = [self.elements.settled(at, key, code) for key in self.elements.keys(node.target, noted=True)]
        element, old, held = self.elements.place(node.target, keys), at.name(self.context.temporary()), node.value.left
        assert isinstance(held, tree.Held)
        held.temporary = old.id
        code.append(at.assign(old, element))
        general = [at.assign(element, self.expressions.stored(node.value, self.slots.values(self.scope, node.target)))]
        if node.value.operator != "+" or not held.fact.kinds & STRING:
            return code + general
        tail, short = self.expressions.text(node.value.right), is_short(node.value.right)
        append = self.context.strings.append_to_place(
            at, old, tail, lambda text: [at.assign(element, text)], is_short=short
        )
        return [*code, at.if_(at.has_class(old, self.context.linked(at, str)), append, general)]

    def _dim(self, at: At, node: tree.Dim) -> Code:
        array = self.elements.array(at, node.name)
        empty = self.elements.new_array(at, node.name)
        if node.name in self.scope.local_arrays:
            code = [at.assign(array, empty)]
        else:
            code = [at.discard(self.elements.shared_array(at, node.name, "setdefault", empty))]
        if node.contents:
            code.append(
                at.discard(
                    self.context.apply(at, arrays.fill_from_settings, array, self.expressions.value(node.contents))
                )
            )
        return code

    def _print(self, at: At, node: tree.Print) -> Code:
        text = self.expressions.joined(at, node.items)
        if isinstance(text, ast.Constant):
            text = at.constant(values.from_units(str(text.value)))
        elif not all(map(_is_ascii, pieces_of(node.items))):
            first, again = self.context.reusable(at, text)
            text = at.choose(at.method(first, "isascii"), again, self.context.apply(at, values.from_units, again))
        return [at.discard(at.call(self.context.linked(at, self.write, "write"), text))]

    def _input(self, at: At, node: tree.Input) -> Code:
        host, prompt, words = (
            self.context.linked(at, self.context.host, "host"),
            self.expressions.text(node.prompt),
            at.name(self.context.temporary()),
        )
        if node.whole_line:
            read = at.list_of([self.context.apply(at, console.read_line, host, prompt)])
        else:
            read = self.context.apply(at, console.read_words, host, prompt, at.constant(len(node.targets)))
        code = [at.assign(words, read)]
        for position, target in enumerate(node.targets):
            word = at.subscript(words, at.constant(position))
            if isinstance(target, tree.Element):
                code += self.elements.store(self.context.at(target), target, word, is_harmless=True)
            elif target.name.endswith("#"):
                code.append(at.discard(self.context.ask_memory(at, "declare_constant", at.constant(target.name), word)))
            else:
                code.append(at.assign(at.name(python_name(target.name)), word))
        return code

    def _counted_for(self, at: At, node: tree.For) -> Code:
        counter, is_int = at.name(python_name(node.counter.name)), node.counter.fact.kinds == INT
        number = self.expressions.value if is_int else self.expressions.real
        start, again = self.context.reusable(at, number(node.start))
        step = constant_of(node.step)
        if is_int and node.limit.fact.kinds == INT and isinstance(step, float) and step:
            limit, comparison = self.expressions.value(node.limit), "<=" if step > 0 else ">="
            steps = counted_range(
                at, self.context.memory.linker, start, comparison, limit, self.expressions.value(node.step)
            )
        else:
            count_with = counting.count_integers if is_int else counting.count_reals
            steps = self.context.apply(at, count_with, start, self.expressions.number(node.limit), number(node.step))
        if is_int and self.slots.variable(self.scope, node.counter.name).fact.kinds & FLOAT:
            steps, again = (
                self.context.apply(at, map, self.context.linked(at, float), steps),
                self.context.apply(at, float, again),
            )
        held = at.name(self.context.temporary())
        loop = self.exits.loop(at, node, lambda: at.for_(counter, held, self.block(node.body)))
        return [at.assign(held, steps), at.assign(counter, again), *loop]

    def _stepped_for(self, at: At, node: tree.For) -> Code:
        limit, step = self.new_loop_names(at)
        setup, enters = self.begin_for(at, node, limit, step)
        advance, continues, move = self.next_turn(at, node, limit, step)
        closing = [advance, at.if_(at.unary("not", continues), [at.break_()]), move]
        loop = self.exits.loop(at, node, lambda: at.while_(at.constant(True), [*self.block(node.body), *closing]))
        return [setup, at.if_(enters, loop)]

    def new_loop_names(self, at: At) -> tuple[ast.Name, ast.Name]:
        number = next(self._loops)
        return at.name(f"limit{number}"), at.name(f"step{number}")

    def begin_for(self, at: At, node: tree.For, limit: ast.Name, step: ast.Name) -> tuple[ast.stmt, ast.expr]:
        """What sets up a loop whose body may move its counter, and the test for a first turn."""
        places = [at.name(python_name(node.counter.name)), limit, step]
        given = at.tuple_of([self.expressions.real(part) for part in (node.start, node.limit, node.step)])
        return at.assign(at.tuple_of(places), given), self.context.apply(at, counting.reaches, *places)

    def next_turn(self, at: At, node: tree.For, limit: ast.Name, step: ast.Name) -> tuple[ast.stmt, ast.expr, ast.stmt]:
        """What finds the counter's next value, the test for another turn, and what moves the counter there."""
        counter, following = at.name(python_name(node.counter.name)), at.name("following")
        is_number = self.slots.variable(self.scope, node.counter.name).fact.kinds == FLOAT
        advance = at.assign(
            following, at.binary(counter if is_number else self.context.apply(at, values.to_number, counter), "+", step)
        )
        known = constant_of(node.step)
        if isinstance(known, float) and known:
            continues = at.compare(following, "<=" if known > 0 else ">=", limit)
        else:
            continues = self.context.apply(at, counting.reaches, following, limit, step)
        return advance, continues, at.assign(counter, following)


def _as_sum(node: tree.Expression) -> tuple[tree.Expression, list[tree.Expression]]:
    """The first term of `a + b + c`, and the others."""
    additions = []
    while isinstance(node, tree.Binary) and node.operator == "+":
        additions.append(node.right)
        node = node.left
    return node, additions[::-1]


def _is_ascii(node: tree.Expression) -> bool:
    return node.fact.is_number or (isinstance(node, tree.Literal) and str(node.value).isascii())
