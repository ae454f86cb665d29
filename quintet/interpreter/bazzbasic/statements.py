"""Emits statements, with blocks as Python's own `if`, `while` and `for`."""

import ast
from abc import abstractmethod
from collections.abc import Callable
from itertools import count

from quintet.builtins.bazzbasic import arrays, console, values
from quintet.builtins.registry.host import Host
from quintet.interpreter.bazzbasic import counting, tree
from quintet.interpreter.bazzbasic.calls import Calls
from quintet.interpreter.bazzbasic.facts import FLOAT, INT, STRING
from quintet.interpreter.bazzbasic.inference import Slots
from quintet.interpreter.bazzbasic.memory import ARRAY, python_name
from quintet.interpreter.bazzbasic.operators import constant_of, pieces_of
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.frame.engine import NO_VALUE

Code = list[ast.stmt]


class Statements(Calls):
    def __init__(self, slots: Slots, scope: tree.Scope, host: Host, write: Callable[[str], object]) -> None:
        super().__init__(slots, scope, host)
        self.write = write
        self._loops = count(1)

    @abstractmethod
    def jump(self, node: tree.Jump) -> Code: ...

    @abstractmethod
    def return_from_gosub(self, node: tree.Return) -> Code: ...

    @abstractmethod
    def loop(self, at: At, body: list[tree.Statement], wrap: Callable[[Code], ast.stmt]) -> Code:
        """The Python loop that `wrap` puts around `body`, with whatever lets a jump leave it."""

    def block(self, body: list[tree.Statement]) -> Code:
        return [line for statement in body for line in self.statement(statement)]

    def statement(self, node: tree.Statement) -> Code:
        at = self.at(node)
        self.temporaries = count(1)
        match node:
            case tree.Assign():
                return self._assign(at, node)
            case tree.If():
                branches = [(self.at(test), self.test(test), self.block(body)) for test, body in node.branches]
                code = self.block(node.otherwise)
                for place, test, body in reversed(branches):
                    code = [place.if_(test, body, code)]
                return code
            case tree.Print():
                return self._print(at, node)
            case tree.Store():
                return self._store(at, node.target, self.without_int(node.value), is_harmless=node.value.is_harmless)
            case tree.Update():
                return self._update(at, node)
            case tree.While():
                # Python 3.11 specialises a function's code only once it has made an unconditional jump back.
                check = at.if_(at.unary("not", self.test(node.condition)), [at.break_()])
                return self.loop(at, node.body, lambda body: at.while_(at.constant(True), [check, *body]))
            case tree.For():
                return self._counted_for(at, node) if node.is_counted else self._stepped_for(at, node)
            case tree.Jump():
                return self.jump(node)
            case tree.Return() if not self.scope.name:
                return self.return_from_gosub(node)
            case tree.Return() if node.value:
                return [at.return_(self.stored(node.value, self.slots.result(self.scope.name)))]
            case tree.Return() | tree.End():
                return [self.finish(at)]
            case tree.Evaluate():
                return self._evaluate(at, node)
            case tree.Dim():
                return self._dim(at, node)
            case tree.Input():
                return self._input(at, node)
            case tree.Define():
                return [at.discard(self.ask_memory(at, "define", at.constant(self.unit.numbers[node.function])))]
        return []

    def finish(self, at: At) -> ast.stmt:
        if not self.scope.name:
            return at.return_(self.linked(at, NO_VALUE, "no_value"))
        return at.return_(at.constant(0.0 if self.slots.result(self.scope.name).fact.kinds & FLOAT else 0))

    def _evaluate(self, at: At, node: tree.Evaluate) -> Code:
        match node.value:
            case tree.Call(arguments=[tree.ArrayName(name=name)]) if (
                node.value.builtin.name == "DELARRAY" and name in self.scope.local_arrays
            ):
                local = python_name(name, ARRAY)
                delete = ast.Delete([ast.Name(local, ast.Del(), **at.place)], **at.place)
                return [at.assign(at.name(local), at.constant(None)), delete]
            case tree.Call() if not node.value.builtin.returns:
                return [at.discard(self.builtin_call(node.value))]
            case tree.Variable(name=name) if self.unit.names_an_array(self.scope, name):
                return [at.return_(self.ask_memory(at, "array_or_value", at.constant(name)))]
        return [(at.return_ if node.is_result else at.discard)(self.value(node.value))]

    def _assign(self, at: At, node: tree.Assign) -> Code:
        name, slot = node.target.name, self.slots.variable(self.scope, node.target.name)
        if node.inherited and node.value.fact.kinds == STRING:  # it may be huge, so it stays out of the code
            fetch = self.ask_memory(at, "global_value", at.constant(name))
            return [] if name.endswith("#") else [at.assign(at.name(python_name(name)), fetch)]
        if name.endswith("#"):
            method = "set_value" if node.inherited else "declare_constant"
            return [at.discard(self.ask_memory(at, method, at.constant(name), self.stored(node.value, slot)))]
        variable = at.name(python_name(name))
        if not node.inherited and self.unit.names_an_array(self.scope, name):
            fill = self.apply(
                at, arrays.fill_from_settings, self.ask_memory(at, "find_array", at.constant(name)), variable
            )
            code = [at.assign(variable, self.stored(node.value, slot))]
            return [*code, at.discard(fill)] if node.value.fact.kinds & STRING else code
        old, additions = _as_sum(node.value)
        if isinstance(old, tree.Variable) and old.name == name and additions and old.fact.kinds & STRING:
            # Python extends a local string in place, which keeps a loop of appends linear.
            longer = at.binary(variable, "+", self.joined(at, additions))
            append = [at.assign(variable, self.bounded(at, longer, [old, *additions]))]
            if old.fact.kinds == STRING:
                return append
            general = at.assign(variable, self.stored(node.value, slot))
            return [at.if_(at.has_class(variable, self.linked(at, str)), append, [general])]
        # Reading it first raises the error for a variable that LET has not declared.
        check = [] if node.declares or node.target.is_harmless else [at.discard(variable)]
        return [*check, at.assign(variable, self.stored(node.value, slot))]

    def _store(self, at: At, target: tree.Element, value: ast.expr, *, is_harmless: bool) -> Code:
        array, key = self.array(at, target.name), self.key(target)
        if self.slots.may_be_list(self.scope, target.name):
            return self._store_in_list(at, target.name, key, value)
        if is_harmless or all(index.is_harmless for index in target.indices):
            return [at.assign(at.subscript(array, key), value)]
        held = at.name(self.temporary())  # Python would evaluate the value before the key
        return [at.assign(held, key), at.assign(at.subscript(array, held), value)]

    def _store_in_list(self, at: At, name: str, key: ast.expr, value: ast.expr) -> Code:
        """The array may be a list or a dict by now. An index that would leave a gap makes it a dict."""
        code: Code = []
        key, value = self._evaluated(at, key, code), self._evaluated(at, value, code)
        array = self.array(at, name)
        size, put = self.apply(at, len, array), at.assign(at.subscript(array, key), value)
        if name in self.scope.local_arrays:
            convert = at.assign(array, self.apply(at, arrays.as_dict, array))
        else:
            convert = at.discard(self.ask_memory(at, "global_array", at.constant(name)))
        fits = at.any_of(at.compare(key, "<", size), at.has_class(array, self.linked(at, dict)))
        extend = at.if_(at.compare(key, "==", size), [at.discard(at.method(array, "append", value))], [convert, put])
        return [*code, at.if_(fits, [put], [extend])]

    def _evaluated(self, at: At, value: ast.expr, code: Code) -> ast.expr:
        """`value` in a form that can be used again, with the statement that computes it added to `code`."""
        if isinstance(value, ast.Name | ast.Constant):
            return value
        held = at.name(self.temporary())
        code.append(at.assign(held, value))
        return held

    def _update(self, at: At, node: tree.Update) -> Code:
        key, old, held = at.name(self.temporary()), at.name(self.temporary()), node.value.left
        assert isinstance(held, tree.Held)
        held.temporary = old.id
        element = at.subscript(self.array(at, node.target.name), key)
        fetch = [at.assign(key, self.key(node.target)), at.assign(old, self.read_element(at, node.target.name, key))]
        general = [at.assign(element, self.without_int(node.value))]
        if node.value.operator != "+" or not held.fact.kinds & STRING:
            return fetch + general
        added = at.name(self.temporary())
        append = [
            at.assign(added, self.text(node.value.right)),
            at.assign(element, at.constant("")),  # so that the string has one owner, and can grow in place
            at.try_([at.assign(old, at.binary(old, "+", added))], final=[at.assign(element, old)]),
        ]
        return [*fetch, at.if_(at.has_class(old, self.linked(at, str)), append, general)]

    def _dim(self, at: At, node: tree.Dim) -> Code:
        array = self.array(at, node.name)
        empty = at.list_of([]) if self.slots.may_be_list(self.scope, node.name) else at.dict_of([], [])
        if node.name in self.scope.local_arrays:
            code = [at.assign(array, empty)]
        else:
            code = [at.discard(self.shared_array(at, node.name, "setdefault", empty))]
        if node.contents:
            code.append(at.discard(self.apply(at, arrays.fill_from_settings, array, self.value(node.contents))))
        return code

    def _print(self, at: At, node: tree.Print) -> Code:
        text = self.joined(at, node.items)
        if isinstance(text, ast.Constant):
            text = at.constant(values.from_units(str(text.value)))
        elif not all(map(_is_ascii, pieces_of(node.items))):
            first, again = self.reusable(at, text)
            text = at.choose(at.method(first, "isascii"), again, self.apply(at, values.from_units, again))
        return [at.discard(at.call(self.linked(at, self.write, "write"), text))]

    def _input(self, at: At, node: tree.Input) -> Code:
        host, prompt, words = self.linked(at, self.host, "host"), self.text(node.prompt), at.name(self.temporary())
        if node.whole_line:
            read = at.list_of([self.apply(at, console.read_line, host, prompt)])
        else:
            read = self.apply(at, console.read_words, host, prompt, at.constant(len(node.targets)))
        code = [at.assign(words, read)]
        for position, target in enumerate(node.targets):
            word = at.subscript(words, at.constant(position))
            if isinstance(target, tree.Element):
                code += self._store(self.at(target), target, word, is_harmless=True)
            elif target.name.endswith("#"):
                code.append(at.discard(self.ask_memory(at, "declare_constant", at.constant(target.name), word)))
            else:
                code.append(at.assign(at.name(python_name(target.name)), word))
        return code

    def _counted_for(self, at: At, node: tree.For) -> Code:
        counter, is_int = at.name(python_name(node.counter.name)), node.counter.fact.kinds == INT
        number = self.value if is_int else self.real
        start, again = self.reusable(at, number(node.start))
        step = constant_of(node.step)
        if is_int and node.limit.fact.kinds == INT and isinstance(step, float) and step:
            end = at.binary(self.value(node.limit), "+", at.constant(1 if step > 0 else -1))
            steps = self.apply(at, range, start, end, self.value(node.step))
        else:
            count_with = counting.count_integers if is_int else counting.count_reals
            steps = self.apply(at, count_with, start, self.number(node.limit), number(node.step))
        if is_int and self.slots.variable(self.scope, node.counter.name).fact.kinds & FLOAT:
            steps, again = self.apply(at, map, self.linked(at, float), steps), self.apply(at, float, again)
        held = at.name(self.temporary())
        loop = self.loop(at, node.body, lambda body: at.for_(counter, held, body))
        return [at.assign(held, steps), at.assign(counter, again), *loop]

    def _stepped_for(self, at: At, node: tree.For) -> Code:
        limit, step = self.new_loop_names(at)
        setup, enters = self.begin_for(at, node, limit, step)
        advance, continues, move = self.next_turn(at, node, limit, step)
        closing = [advance, at.if_(at.unary("not", continues), [at.break_()]), move]
        loop = self.loop(at, node.body, lambda body: at.while_(at.constant(True), [*body, *closing]))
        return [setup, at.if_(enters, loop)]

    def new_loop_names(self, at: At) -> tuple[ast.Name, ast.Name]:
        number = next(self._loops)
        return at.name(f"limit{number}"), at.name(f"step{number}")

    def begin_for(self, at: At, node: tree.For, limit: ast.Name, step: ast.Name) -> tuple[ast.stmt, ast.expr]:
        """What sets up a loop whose body may move its counter, and the test for a first turn."""
        places = [at.name(python_name(node.counter.name)), limit, step]
        given = at.tuple_of([self.real(part) for part in (node.start, node.limit, node.step)])
        return at.assign(at.tuple_of(places), given), self.apply(at, counting.reaches, *places)

    def next_turn(self, at: At, node: tree.For, limit: ast.Name, step: ast.Name) -> tuple[ast.stmt, ast.expr, ast.stmt]:
        """What finds the counter's next value, the test for another turn, and what moves the counter there."""
        counter, following = at.name(python_name(node.counter.name)), at.name("following")
        is_number = self.slots.variable(self.scope, node.counter.name).fact.kinds == FLOAT
        advance = at.assign(
            following, at.binary(counter if is_number else self.apply(at, values.to_number, counter), "+", step)
        )
        known = constant_of(node.step)
        if isinstance(known, float) and known:
            continues = at.compare(following, "<=" if known > 0 else ">=", limit)
        else:
            continues = self.apply(at, counting.reaches, following, limit, step)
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
