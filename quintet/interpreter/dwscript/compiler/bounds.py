"""Finds the range of each read of an integer variable, which spares checks for overflow, signs and negative indexes.

It runs one function on ranges instead of values. Assignments, comparisons and indexing narrow a variable's range, and
each `Read` is left with a range that covers every time it was met. Only variables that no call can change are followed;
for the rest, and across calls, a whole program has `Summaries`.
"""

from collections.abc import Hashable, Sequence

from quintet.builtins.dwscript.operators import INTEGER_OPERATORS
from quintet.builtins.dwscript.types import ARRAYS, Type
from quintet.builtins.dwscript.values import plain_default
from quintet.interpreter.codegen.flow import Flow
from quintet.interpreter.codegen.narrowing import NEGATED, implied_comparisons
from quintet.interpreter.codegen.ranges import INT64, SIZE, Range, between, result_range
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.summaries import Summaries, first_elements
from quintet.interpreter.dwscript.nodes import subexpressions

_MAX_TRACKED = 48
_RESULTS: dict[object, Range] = {len: SIZE, ord: Range(0, 0x10FFFF), int: Range(0, 1)}


def is_arithmetic(value: t.Expr) -> bool:
    if not isinstance(value, t.Binary):
        return False
    return value.type.kind in ("integer", "enum") and value.operator in INTEGER_OPERATORS


def leaf_range(value: t.Expr) -> Range:
    """Of an integer expression that is no operator."""
    if value.range:
        return value.range
    match value:
        case t.Const() if type(value.value) is int:
            return between(value.value, value.value)
        case t.Call(function=t.Const(value=called)):
            return next((found for function, found in _RESULTS.items() if function is called), limits(value.type))
        case t.Unary(operator=""):
            return leaf_range(value.operand) if value.operand.type.kind == "integer" else limits(value.type)
    return limits(value.type)


def limits(type_: Type) -> Range:
    return Range(*type_.limits) if type_.kind == "integer" else INT64


def narrowed(known: Range, type_: Type) -> Range:
    low, high = type_.limits
    return known if low <= known.low and known.high <= high else Range(low, high)


def _within(known: Range | None, type_: Type) -> Range:
    """Widening may have taken a range beyond what its type can hold."""
    whole = limits(type_)
    return Range(max(known.low, whole.low), min(known.high, whole.high)) if known else whole


def _seen(node: t.Expr, known: Range) -> Range:
    node.range = node.range.join(known) if node.range else known
    return known


def _is_tracked(variable: t.Variable) -> bool:
    is_plain = not (variable.shared or variable.boxed or variable.mode in ("var", "lazy"))
    return is_plain and variable.type.kind == "integer" and limits(variable.type).fits


def _as_test(node: t.Expr) -> tuple[str, Sequence[t.Expr]] | None:
    match node:
        case t.Unary(operator="not"):
            return "not", [node.operand]
        case t.Binary(operator="and" | "or") if node.type.kind == "boolean":
            return node.operator, [node.left, node.right]
        case t.Binary() if node.operator in NEGATED and node.left.type.kind == node.right.type.kind == "integer":
            return node.operator, [node.left, node.right]
    return None


def analyse(entry: t.Entry) -> None:
    """A whole program's functions are run until their summaries settle. At the prompt each stands alone."""
    if not (entry.is_whole and entry.main.nested):
        waiting = [entry.main]
        for alone in waiting:
            Bounds(None).function(alone)
            waiting += alone.nested
        return
    summaries = Summaries(entry.main)
    while function := summaries.next_function():
        Bounds(summaries).function(function)


class Bounds:
    def __init__(self, summaries: Summaries | None) -> None:
        self.summaries = summaries
        self.result: t.Variable | None = None
        self.flow: Flow[t.Variable, Range] = Flow(_MAX_TRACKED)
        self.latest: dict[t.Expr, Range] = {}  # of each operand, when it was last met
        self.assigning: set[t.Expr] = set()  # tests within which a variable is assigned
        self.assignments = 0
        self.finally_depth = 0

    def function(self, function: t.Function) -> None:
        self.result = function.result
        is_called_unseen = not self.summaries or function.python in self.summaries.escaped
        for parameter in function.parameters:
            known = None if is_called_unseen else self._summary(("argument", parameter))
            self._assign(parameter, known or limits(parameter.type))
        if self.result and not self.result.mode:
            first = plain_default(self.result.type)
            self._assign(self.result, between(first, first) if type(first) is int else INT64)
        self.body([*function.opening, *function.body])
        if function.closing:
            self._after_anything(function.closing)

    def _summary(self, key: Hashable | None) -> Range | None:
        return self.summaries.read(key) if self.summaries else None

    def _store(self, key: Hashable | None, value: Range) -> None:
        if self.summaries:
            self.summaries.store(key, value)

    def _assign(self, variable: t.Variable, value: Range) -> None:
        self._note(variable, value)
        if variable.type.kind == "integer" and (variable.shared or variable is self.result):
            self._store(variable, narrowed(value, variable.type))

    def body(self, body: list[t.Statement]) -> None:
        for statement in body:
            self.statement(statement)

    def statement(self, node: t.Statement) -> None:
        flow = self.flow
        match node:
            case t.Assign(place=t.Read(variable=variable)):
                self._assign(variable, self.value(node.value))
                for number in first_elements(node.value) or () if variable.type.kind in ARRAYS else ():
                    self._store(("elements", variable), between(number, number))
                self.assignments += bool(variable.name)
            case t.Assign():
                stored = narrowed(self.value(node.value), node.place.type)
                self.value(node.place)
                self._store(self.summaries and self.summaries.key_of(node.place), stored)
            case t.Do():
                self.value(node.value)
            case t.If():
                self._if(node)
            case t.While() | t.Repeat():
                flow.repeat(node, lambda: self._tested_turn(node))
            case t.Count() | t.Each():
                values = self._loop_values(node)
                flow.repeat(node, lambda: self._counted_turn(node, values))
            case t.Except():
                flow.either(lambda: self.body(node.body), lambda: self._after_anything(node.handler))
            case t.Finally():
                self.finally_depth += 1
                self.body(node.body)
                self.finally_depth -= 1
                self._after_anything(node.closing)
            case t.Raise():
                if node.exception:
                    self.value(node.exception)
                flow.reachable = False
            case t.Jump():
                self._jump(node.kind)

    def _if(self, node: t.If) -> None:
        def branch(outcome: bool, body: list[t.Statement]) -> None:
            self._assume(node.test, outcome)
            self.body(body)

        self._test(node.test)
        self.flow.either(lambda: branch(True, node.then), lambda: branch(False, node.otherwise))

    def _after_anything(self, body: list[t.Statement]) -> None:
        self.flow.land()
        self.body(body)

    def _jump(self, kind: str) -> None:
        if self.finally_depth:
            self.flow.forget_all()  # the `finally` block runs on the way
        if kind == "break":
            self.flow.break_()
        elif kind == "continue":
            self.flow.continue_()
        else:
            self.flow.reachable = False

    def _tested_turn(self, node: t.While | t.Repeat) -> None:
        if isinstance(node, t.While):
            self._leave_if(node.test, False)
        self.body(node.body)
        self.flow.end_body()
        if isinstance(node, t.Repeat):
            self._leave_if(node.test, True)

    def _leave_if(self, test: t.Expr, outcome: bool) -> None:
        self._test(test)
        self.flow.may_break(lambda: self._assume(test, outcome))
        self._assume(test, not outcome)

    def _loop_values(self, node: t.Count | t.Each) -> Range:
        if isinstance(node, t.Each):
            self.value(node.items)
            return limits(node.variable.type)
        start, stop = self.value(node.start), self.value(node.stop)
        if node.step:
            self.value(node.step)
        return Range(stop.low, start.high) if node.downward else Range(start.low, stop.high)

    def _counted_turn(self, node: t.Count | t.Each, values: Range) -> None:
        self.flow.may_break()
        self._assign(node.variable, values)
        self.body(node.body)
        self.flow.end_body()

    def value(self, node: t.Expr) -> Range:
        found = self.latest[node] = self._value(node)
        return found

    def _value(self, node: t.Expr) -> Range:
        match node:
            case t.Read():
                return _seen(node, self._known(node.variable))
            case t.Item():
                self._index(node)
                return self._stored(node)
            case t.Attribute():
                self.value(node.base)
                return self._stored(node)
            case t.Call(function=t.Code(python=name)):
                return self._call(node, name)
            case t.Unary(operator="") if node.operand.type.kind == "integer":
                return self.value(node.operand)
            case t.Binary(operator="and" | "or"):
                self._test(node.left)
                self._choose(node.left, *((node.right, None) if node.operator == "and" else (None, node.right)))
            case t.Binary():
                left, right = self.value(node.left), self.value(node.right)
                if is_arithmetic(node):
                    operator = ">>" if node.operator == ">>>" and left.low >= 0 else node.operator
                    if operator == ">>>" and 0 < right.low <= right.high < 64:
                        return between(0, (1 << 64 - right.low) - 1)
                    return result_range(operator, left.wrapped(), right.wrapped()).wrapped()
            case t.Narrow():
                return narrowed(self.value(node.value), node.type)
            case t.Choose():
                self._test(node.test)
                self._choose(node.test, node.then, node.otherwise)
            case t.Effect():
                self.body(node.body)
                return self.value(node.value)
            case t.Const():
                pass
            case _:
                for part in subexpressions(node):
                    self.value(part)
        return leaf_range(node)

    def _stored(self, node: t.Expr) -> Range:
        known = self._summary(self.summaries and self.summaries.key_of(node))
        return _seen(node, _within(known, node.type))

    def _call(self, node: t.Call, name: str) -> Range:
        ranges = [self.value(argument) for argument in node.arguments]
        function = self.summaries and self.summaries.functions.get(name)
        if not (self.summaries and function):
            return limits(node.type)
        for parameter, known in zip(function.parameters, ranges, strict=True):
            if parameter.type.kind == "integer":
                self._store(("argument", parameter), narrowed(known, parameter.type))
        self.summaries.enter(function)
        result = function.result
        is_known = result and result.type.kind == "integer" and not result.boxed
        return _seen(node, _within(self._summary(result) if is_known else None, node.type))

    def _index(self, node: t.Item) -> None:
        self.value(node.base)
        index = self.value(node.index)
        if isinstance(node.index, t.Read) and not node.is_terminated:
            # Had it been out of bounds, control would not go on.
            self._note(node.index.variable, Range(max(index.low, node.low), min(index.high, node.low + SIZE.high)))

    def _choose(self, test: t.Expr, then: t.Expr | None, otherwise: t.Expr | None) -> None:
        def branch(outcome: bool, value: t.Expr | None) -> None:
            if value:
                self._assume(test, outcome)
                self.value(value)

        self.flow.either(lambda: branch(True, then), lambda: branch(False, otherwise))

    def _test(self, test: t.Expr) -> None:
        before = self.assignments
        self.value(test)
        if self.assignments != before:
            self.assigning.add(test)

    def _assume(self, test: t.Expr, outcome: bool) -> None:
        if test in self.assigning:
            return
        for left, operator, right in implied_comparisons(test, outcome, _as_test):
            if isinstance(left, t.Read):
                self._note(left.variable, self._known(left.variable).where(operator, self.latest[right]))

    def _known(self, variable: t.Variable) -> Range:
        is_summarised = variable.shared and not (variable.boxed or variable.mode in ("var", "lazy"))
        is_integer = variable.type.kind == "integer"
        return _within(
            self._summary(variable) if is_summarised and is_integer else self.flow.facts.get(variable), variable.type
        )

    def _note(self, variable: t.Variable, known: Range) -> None:
        if _is_tracked(variable):
            whole = limits(variable.type)
            known = Range(max(known.low, whole.low), min(known.high, whole.high))
            self.flow.set(variable, None if known == whole or known.is_empty else known)
