"""Works out the kinds and integer ranges of every expression, by running the program on facts instead of values.

Inside a function, facts follow the control flow. Across functions they travel through summaries: all that is ever
stored in a variable, passed to a parameter or returned. A function is analysed again when a summary that it read grows.
"""

from collections.abc import Sequence

from quintet.builtins.registry.arguments import checks_of
from quintet.interpreter.codegen.flow import Flow
from quintet.interpreter.codegen.narrowing import NEGATED, implied_comparisons
from quintet.interpreter.codegen.ranges import INT64, Range, result_range
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import (
    ANY,
    BOOL,
    DICT,
    FLOAT,
    INT,
    KINDS,
    LIST,
    NEVER,
    NONE,
    OTHER,
    Fact,
    fact_of,
)  # fmt: skip
from quintet.interpreter.dynamic.semantics import Semantics
from quintet.interpreter.dynamic.tree import Function, Summary, Variable

_EXACT_CHANGES = 2  # after this many, a growing range is widened
_CONNECTIVES = {"!": "not", "&&": "and", "||": "or"}


class Inference:
    def __init__(self, semantics: Semantics, functions: list[Function]) -> None:
        self.semantics = semantics
        self.waiting = dict.fromkeys(functions)
        self.function = functions[0]
        self.flow: Flow[Variable, Fact] = Flow()
        self.binary_kinds: dict[tuple[str, int, int], int] = {}

    def run(self, existing: list[Variable]) -> None:
        """`existing` are the globals, which earlier entries may have given a value."""
        main = self.function
        for variable in existing:
            variable.summary.fact = variable.initial or NEVER
        while self.waiting:
            batch, self.waiting = self.waiting, {}
            for function in batch:
                self.waiting.pop(function, None)
                self.function, self.flow = function, Flow()
                if function is main:
                    self.flow.facts = {variable: variable.initial for variable in existing if variable.initial}
                self.analyse(function)

    def analyse(self, function: Function) -> None:
        for parameter, passed in zip(function.parameters, function.arguments, strict=True):
            if function.variadic and parameter is function.parameters[-1]:
                self.store(parameter, Fact(LIST))
            else:
                self.store(parameter, ANY if function.has_unseen_callers else self.read(passed))
        self.statements(function.body)
        if self.flow.reachable:
            self.add(function.result, Fact(NONE))

    def read(self, summary: Summary) -> Fact:
        summary.readers[self.function] = None
        return summary.fact

    def add(self, summary: Summary, fact: Fact) -> None:
        if _grow(summary, fact):
            self.waiting.update(summary.readers)

    def is_tracked(self, variable: Variable) -> bool:
        return variable.owner is self.function and not variable.volatile

    def store(self, name: tree.Name, fact: Fact) -> None:
        assert name.variable
        name.fact = fact
        self.add(name.variable.summary, fact)
        if self.is_tracked(name.variable):
            self.flow.set(name.variable, fact)

    def load(self, variable: Variable) -> Fact:
        if self.is_tracked(variable) and variable in self.flow.facts:
            return self.flow.facts[variable]
        is_unseen = variable.is_open and (variable.volatile or not self.function.is_private)
        return ANY if is_unseen else self.read(variable.summary)

    def statements(self, body: list[tree.Statement]) -> None:
        for statement in body:
            if self.flow.reachable:
                self.statement(statement)

    def statement(self, node: tree.Statement | None) -> None:
        flow = self.flow
        match node:
            case tree.Assign() | tree.Declare():
                fact = self.expression(node.value)
                if isinstance(node.target, tree.Name):
                    self.store(node.target, fact)
                else:
                    self.expression(node.target)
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
                self.expression(node.items)
                flow.repeat(node, lambda: self.turn_for_each(node))
            case tree.Break():
                flow.break_()
            case tree.Continue():
                flow.continue_()
            case tree.Return():
                self.add(self.function.result, self.expression(node.value) if node.value else Fact(NONE))
                flow.reachable = False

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

    def turn_for_each(self, node: tree.ForEach) -> None:
        self.flow.may_break()
        for name, fact in zip((node.key, node.value), self.semantics.iteration(node.items), strict=True):
            if name:
                self.store(name, fact)
        self.statement(node.body)
        self.flow.end_body()

    def assume(self, test: tree.Expression, outcome: bool) -> None:
        """Narrow the ranges of the variables in `test`, given how it came out."""
        for left, operator, right in implied_comparisons(test, outcome, _as_test):
            self.narrow(left, operator, right.fact)

    def narrow(self, node: tree.Expression, operator: str, other: Fact) -> None:
        variable = node.variable if isinstance(node, tree.Name) else None
        if variable and other.only(INT) and self.is_tracked(variable):
            fact = self.flow.facts.get(variable, NEVER)
            if fact.may_be(INT) and (span := fact.range.where(operator, other.range)) != fact.range:
                self.flow.set(variable, Fact(fact.kinds & ~INT) if span.is_empty else Fact(fact.kinds, span))

    def expression(self, node: tree.Expression) -> Fact:
        match node:
            case tree.Name():
                fact = self.load(node.variable) if node.variable else fact_of(node.builtin)
            case tree.Constant():
                fact = fact_of(node.value)
            case tree.Binary():
                fact = self.binary(node.operator, self.expression(node.left), self.expression(node.right))
            case tree.Call():
                fact = self.call(node)
            case tree.Index():
                container, key = self.expression(node.container), self.expression(node.key)
                fact = self.semantics.element(container, key) if container.kinds and key.kinds else NEVER
            case tree.Logical():
                left = self.expression(node.left)
                fact = left.join(self.given(node.left, node.operator == "&&", node.right))
            case tree.Conditional():
                self.expression(node.test)
                fact = self.given(node.test, True, node.then).join(self.given(node.test, False, node.otherwise))
            case tree.Unary():
                fact = _unary(node.operator, self.expression(node.operand))
            case tree.Import() if node.value:
                fact = self.expression(node.value)
            case _:
                for operand in tree.operands(node):
                    self.expression(operand)
                kind = {tree.ArrayLiteral: LIST, tree.MapLiteral: DICT}.get(type(node), OTHER)
                fact = node.result if isinstance(node, tree.Primitive) else Fact(kind)
        node.fact = fact
        return fact

    def given(self, test: tree.Expression, outcome: bool, node: tree.Expression) -> Fact:
        with self.flow.aside():
            self.assume(test, outcome)
            return self.expression(node)

    def binary(self, operator: str, left: Fact, right: Fact) -> Fact:
        if operator in NEGATED:
            return Fact(BOOL)
        key = (operator, left.kinds, right.kinds)
        if key not in self.binary_kinds:
            pairs = [(a, b) for a in KINDS if left.kinds & a for b in KINDS if right.kinds & b]
            self.binary_kinds[key] = sum(
                {k for a, b in pairs for k in KINDS if k & self.semantics.binary_kinds(operator, a, b)}
            )
        kinds = self.binary_kinds[key]
        if not kinds & INT or ((left.kinds | right.kinds) & OTHER and operator in ("+", "-")):
            return Fact(kinds)
        return Fact(kinds, result_range(operator, _int_part(left), _int_part(right)).wrapped())

    def call(self, node: tree.Call) -> Fact:
        callee = self.expression(node.callee)
        arguments = [self.expression(argument) for argument in node.arguments]
        variable = node.callee.variable if isinstance(node.callee, tree.Name) else None
        function = variable.only_function if variable else None
        if function and not function.has_receiver:
            for passed, fact in zip(function.arguments, arguments, strict=False):
                self.add(passed, fact)
            return self.read(function.result)
        if not callee.kinds:
            return NEVER
        checked = checks_of(callee.known)
        return self.semantics.builtin_result(checked, [] if node.spread else arguments) if checked else ANY


def _grow(summary: Summary, fact: Fact) -> bool:
    joined = summary.fact.join(fact, widen=summary.changes >= _EXACT_CHANGES)
    if joined is summary.fact:
        return False
    summary.fact = joined
    summary.changes += 1
    return True


def _int_part(fact: Fact) -> Range:
    """A value of another kind, such as a sized number, may stand for any int."""
    return fact.range if fact.may_be(INT) and not fact.may_be(OTHER) else INT64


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
