"""Works out the kinds, integer ranges and origins of every expression, by running the program on facts.

Inside a function, facts follow the control flow. Across functions they travel through summaries: all that is ever
stored in a variable or a container, passed to a parameter or returned. A function is analysed again when a summary that
it read grows, until nothing does.

At the prompt, later entries can change any global. They cannot while this entry runs, so the entry's own code, which is
its main function and its private copies, may still rely on the globals for as long as it calls no other code.
"""

from collections.abc import Hashable, Sequence
from typing import cast

from quintet.builtins.registry.arguments import checks_of
from quintet.interpreter.codegen.flow import Flow
from quintet.interpreter.codegen.narrowing import NEGATED, implied_comparisons, implied_parts
from quintet.interpreter.codegen.ranges import INT64, Range, result_range
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import (
    ABSENT,
    ANY,
    BOOL,
    CHAR,
    DICT,
    FLOAT,
    INT,
    KINDS,
    LIST,
    NEVER,
    NONE,
    NOTHING,
    OTHER,
    UNKNOWN_SITE,
    Fact,
    fact_of,
)
from quintet.interpreter.dynamic.heap import Heap
from quintet.interpreter.dynamic.semantics import Meaning
from quintet.interpreter.dynamic.summaries import Agenda
from quintet.interpreter.dynamic.tree import Function, Variable

_CONNECTIVES = {"!": "not", "&&": "and", "||": "or"}


class Inference:
    def __init__(self, meaning: Meaning, functions: list[Function]) -> None:
        self.meaning = meaning
        self.functions = functions
        self.main = self.function = functions[0]
        self.agenda = Agenda(functions)
        self.heap = Heap(self.agenda)
        self.flow: Flow[Variable, Fact] = Flow()
        self.calls_other_code = False
        self.keeps_result = False
        self._binary_kinds: dict[tuple[str, int, int], int] = {}

    def run(self, existing: list[Variable], lasting: set[Function], *, keeps_result: bool) -> None:
        """`existing` are the globals. `lasting` are global functions that the entry calls only through copies."""
        self.keeps_result = keeps_result
        for variable in existing:
            variable.summary.fact = variable.initial or NEVER
        for function in self.functions[1:]:
            made = self.heap.made_by(function, OTHER)
            if function.is_private and function.holder:
                function.holder.summary.fact = made
            elif function in lasting:
                self.heap.escape(made)
            else:
                self.calls_other_code = True
        while self.agenda.waiting:
            batch, self.agenda.waiting = self.agenda.waiting, {}
            for waiting in batch:
                self.agenda.waiting.pop(waiting, None)
                self.analyse(cast(Function, waiting), existing)

    def analyse(self, function: Function, existing: list[Variable]) -> None:
        self.function = self.agenda.current = function
        self.flow = Flow()
        if function is self.main:
            self.flow.facts = {variable: variable.initial for variable in existing if variable.initial}
        has_escaped = self.heap.has_escaped(function)
        for parameter, passed in zip(function.parameters, function.arguments, strict=True):
            fact = ANY if has_escaped else self.agenda.read(passed)
            if has_escaped:
                self.heap.escape(self.agenda.read(passed))
            if function.variadic and parameter is function.parameters[-1]:
                fact = self.heap.array_of(parameter, fact)
            self.store(parameter, fact)
        self.statements(function.body)
        if self.flow.reachable:
            self.give(NOTHING)

    @property
    def is_entry_code(self) -> bool:
        return self.function is self.main or self.function.is_private

    def call_unknown(self, arguments: Sequence[Fact]) -> Fact:
        """A call of code that is not analysed."""
        for argument in arguments:
            self.heap.escape(argument)
        self._note_other_code()
        return ANY

    def _note_other_code(self) -> None:
        if self.is_entry_code and not self.calls_other_code:
            self.calls_other_code = True
            self.agenda.waiting.update(dict.fromkeys(self.functions))

    # Variables

    def is_tracked(self, variable: Variable) -> bool:
        return variable.owner is self.function and not variable.volatile

    def store(self, name: tree.Name, fact: Fact) -> None:
        variable = name.variable
        assert variable
        name.fact = fact
        if variable.is_open and (self.calls_other_code or not self.is_entry_code):
            self.heap.escape(fact)
        if self.is_entry_code or not variable.is_open:
            self.agenda.add(variable.summary, fact)
        if self.is_tracked(variable):
            self.flow.set(variable, fact)

    def load(self, variable: Variable) -> Fact:
        if self.is_tracked(variable) and variable in self.flow.facts:
            return self.flow.facts[variable]
        others_may_assign = variable.volatile and self.calls_other_code
        if variable.is_open and (others_may_assign or not self.is_entry_code):
            return ANY
        return self.agenda.read(variable.summary)

    def give(self, result: Fact) -> None:
        self.agenda.add(self.function.result, result)
        if self.function is self.main:
            escapes = self.keeps_result and self.calls_other_code
        else:
            escapes = self.heap.has_escaped(self.function)
        if escapes:
            self.heap.escape(result)

    # Statements

    def statements(self, body: list[tree.Statement]) -> None:
        for statement in body:
            if self.flow.reachable:
                self.statement(statement)

    def statement(self, node: tree.Statement | None) -> None:
        flow = self.flow
        match node:
            case tree.Assign() | tree.Declare():
                self.assign(node.target, self.expression(node.value))
            case tree.Evaluate():
                self.expression(node.value)
            case tree.Block():
                self.statements(node.body)
            case tree.If():
                self.expression(node.test)
                flow.either(
                    lambda: self.branch(node.test, True, node.then),
                    lambda: self.branch(node.test, False, node.otherwise),
                )
            case tree.Loop():
                self.statement(node.start)
                flow.repeat(node, lambda: self.tested_turn(node))
            case tree.ForEach():
                key, value = self.meaning.iteration(self.heap, self.expression(node.items))
                flow.repeat(node, lambda: self.turn_for_each(node, key, value))
            case tree.Break():
                flow.break_()
            case tree.Continue():
                flow.continue_()
            case tree.Return():
                self.give(self.expression(node.value) if node.value else NOTHING)
                flow.reachable = False

    def assign(self, target: tree.Name | tree.Index, value: Fact) -> None:
        if isinstance(target, tree.Name):
            self.store(target, value)
            return
        container, key = self.expression(target.container), self.expression(target.key)
        name = self.meaning.field_name(key)
        # An array may take a numeral for an index.
        self.heap.store(container, None if container.may_be(LIST) else name, value, self.meaning.stored_key(key))

    def branch(self, test: tree.Expression, outcome: bool, body: tree.Statement | None) -> None:
        self.assume(test, outcome)
        self.statement(body)

    def tested_turn(self, node: tree.Loop) -> None:
        if test := node.test:
            self.expression(test)
            self.flow.may_break(lambda: self.assume(test, False))
            self.assume(test, True)
        self.statement(node.body)
        self.flow.end_body()
        if self.flow.reachable:
            self.statement(node.step)

    def turn_for_each(self, node: tree.ForEach, key: Fact, value: Fact) -> None:
        self.flow.may_break()
        for name, fact in ((node.key, key), (node.value, value)):
            if name:
                self.store(name, fact)
        self.statement(node.body)
        self.flow.end_body()

    # What a condition or an operation shows of its variables

    def assume(self, test: tree.Expression, outcome: bool) -> None:
        for left, operator, right in implied_comparisons(test, outcome, _as_test):
            if right.fact.only(INT):
                self.narrow_range(left, operator, right.fact.range)
            elif right.fact.only(NONE) and operator == "!=":
                self.rule_out(left, NONE)
        for part, holds in implied_parts(test, outcome, _as_test):
            if holds:
                self.rule_out(part, NONE)
            if isinstance(part, tree.Call) and (kinds := self.meaning.tested_kinds(part)):
                self.rule_out(part.arguments[0], ~kinds if holds else kinds)

    def tracked_variable(self, node: tree.Expression) -> Variable | None:
        variable = node.variable if isinstance(node, tree.Name) else None
        return variable if variable and variable in self.flow.facts and self.is_tracked(variable) else None

    def narrow_range(self, node: tree.Expression, operator: str, other: Range) -> None:
        if variable := self.tracked_variable(node):
            fact = self.flow.facts[variable]
            if fact.may_be(INT) and (span := fact.range.where(operator, other)) != fact.range:
                self.flow.set(variable, fact.without(INT) if span.is_empty else fact._replace(range=span))

    def rule_out(self, node: tree.Expression, kinds: int) -> None:
        if (variable := self.tracked_variable(node)) and self.flow.facts[variable].may_be(kinds):
            self.flow.set(variable, self.flow.facts[variable].without(kinds))

    # Expressions

    def expression(self, node: tree.Expression) -> Fact:
        node.fact = self._expression(node)
        return node.fact

    def _expression(self, node: tree.Expression) -> Fact:
        match node:
            case tree.Name():
                return self.load(node.variable) if node.variable else fact_of(node.builtin)
            case tree.Constant():
                return fact_of(node.value)
            case tree.Binary():
                return self.binary(node)
            case tree.Call():
                return self.call(node)
            case tree.Index():
                container, key = self.expression(node.container), self.expression(node.key)
                return self.meaning.element(self, container, key) if container.kinds and key.kinds else NEVER
            case tree.Logical():
                left = self.expression(node.left)
                decided = left if node.operator == "&&" else left.without(NONE)
                return decided.join(self.given(node.left, node.operator == "&&", node.right))
            case tree.Conditional():
                self.expression(node.test)
                return self.given(node.test, True, node.then).join(self.given(node.test, False, node.otherwise))
            case tree.Unary():
                return _unary(node.operator, self.expression(node.operand))
            case tree.ArrayLiteral() | tree.MapLiteral():
                return self.literal(node, node)
            case tree.Function():
                return self.heap.made_by(node, OTHER)
            case tree.Primitive():
                return self.primitive(node)
            case tree.Import() if node.value:
                return self.expression(node.value)
        return ANY

    def given(self, test: tree.Expression, outcome: bool, node: tree.Expression) -> Fact:
        with self.flow.aside():
            self.assume(test, outcome)
            return self.expression(node)

    def literal(self, node: tree.Expression, maker: Hashable) -> Fact:
        """The rows of a table share one site."""
        if isinstance(node, tree.ArrayLiteral):
            node.fact = self.heap.made_by((maker, LIST), LIST)
            for item in node.items:
                self.heap.store(node.fact, None, self.literal(item, (maker, None)))
        elif isinstance(node, tree.MapLiteral):
            node.fact = self.heap.made_by((maker, DICT), DICT)
            keys = [self.expression(key) for key in node.keys]
            names = [self.meaning.field_name(key) for key in keys]
            self.heap.start_with(node.fact, frozenset(name for name in names if name is not None))
            for key, name, value in zip(keys, names, node.values, strict=True):
                self.heap.store(node.fact, name, self.literal(value, (maker, name)), key)
        else:
            self.expression(node)
        return node.fact

    def primitive(self, node: tree.Primitive) -> Fact:
        arguments = [self.expression(argument) for argument in node.arguments]
        if node.passes_on:
            return arguments[0].join(Fact(OTHER, sites=0))
        if (modelled := self.meaning.primitive_result(self, node, arguments)) is not None:
            return modelled
        self.call_unknown(arguments)
        return node.result

    def binary(self, node: tree.Binary) -> Fact:
        operator, left, right = node.operator, self.expression(node.left), self.expression(node.right)
        if operator not in tree.EQUALITIES and not self.meaning.may_take_absent(operator, left, right):
            self.rule_out(node.left, ABSENT)  # or the program would have stopped
            self.rule_out(node.right, ABSENT)
        if operator in NEGATED:
            return Fact(BOOL)
        kinds = self.result_kinds(operator, left.kinds, right.kinds)
        sites = left.origins | right.origins
        if kinds & LIST:
            self.heap.store(left, None, self.heap.contents(right))
        span = result_range(operator, _int_part(left), _int_part(right)).wrapped() if kinds & INT else INT64
        return Fact(kinds, span, None, sites | UNKNOWN_SITE * bool(kinds & OTHER))

    def result_kinds(self, operator: str, left: int, right: int) -> int:
        key = (operator, left, right)
        if key not in self._binary_kinds:
            kinds = 0
            for first in (kind for kind in KINDS if kind & left):
                for second in (kind for kind in KINDS if kind & right):
                    kinds |= self.meaning.binary_kinds(operator, first, second)
            self._binary_kinds[key] = kinds
        return self._binary_kinds[key]

    def call(self, node: tree.Call) -> Fact:
        callee = self.expression(node.callee)
        arguments = [self.expression(argument) for argument in node.arguments]
        if node.spread:
            return self.call_unknown([callee, *arguments])
        if not callee.kinds:
            return NEVER
        if checked := checks_of(callee.known):
            return self.meaning.builtin_result(self, node, checked, arguments)
        receiver = node.callee.container.fact if isinstance(node.callee, tree.Index) else NOTHING
        return self.apply(callee, arguments, receiver if self.meaning.method_class else NEVER)

    def apply(self, callee: Fact, arguments: Sequence[Fact], receiver: Fact = NEVER) -> Fact:
        """Pass the arguments to each function that `callee` may be, and give all that those may return."""
        result = NEVER
        if callee.origins & UNKNOWN_SITE:
            result = self.call_unknown([receiver, *arguments])
        for function in self.heap.functions(callee):
            if not function.is_private:
                self._note_other_code()
            given = [receiver, *arguments] if function.has_receiver else arguments
            if function.variadic or len(given) == len(function.parameters):
                for position, argument in enumerate(given):
                    self.agenda.add(function.arguments[min(position, len(function.arguments) - 1)], argument)
                result = result.join(self.agenda.read(function.result))
        return result


def _int_part(fact: Fact) -> Range:
    """A value of another kind, such as a sized number, may stand for any int."""
    return fact.range if fact.may_be(INT) and not fact.may_be(OTHER | CHAR) else INT64


def _unary(operator: str, operand: Fact) -> Fact:
    if operator == "!":
        return Fact(BOOL)
    if operator == "+":
        return operand
    # The complement of x is -1 - x.
    start = Range(0, 0) if operator == "-" else Range(-1, -1)
    kinds = INT | FLOAT | OTHER if operand.may_be(OTHER) else operand.kinds & (INT | FLOAT)
    return Fact(kinds, result_range("-", start, _int_part(operand)).wrapped())


def _as_test(node: tree.Expression) -> tuple[str, Sequence[tree.Expression]] | None:
    if isinstance(node, tree.Unary | tree.Binary | tree.Logical):
        return _CONNECTIVES.get(node.operator, node.operator), tree.operands(node)
    return None
