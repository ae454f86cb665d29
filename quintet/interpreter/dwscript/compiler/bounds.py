"""Finds the range of each read of an integer variable, which spares checks for overflow, signs and negative indexes.

It runs one function on ranges instead of values. Assignments, comparisons and indexing narrow a variable's range, and
each `Read` is left with a range that covers every time it was met. Only variables that no call can change are followed.
"""

from collections.abc import Sequence

from quintet.builtins.dwscript.operators import INTEGER_OPERATORS
from quintet.builtins.dwscript.types import Type
from quintet.interpreter.codegen.flow import Flow
from quintet.interpreter.codegen.narrowing import NEGATED, implied_comparisons
from quintet.interpreter.codegen.ranges import INT64, SIZE, Range, between, result_range
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.nodes import subexpressions

_MAX_TRACKED = 48
_RESULTS: dict[object, Range] = {len: SIZE, ord: Range(0, 0x10FFFF), int: Range(0, 1)}


def is_arithmetic(value: t.Expr) -> bool:
    if not isinstance(value, t.Binary):
        return False
    return value.type.kind in ("integer", "enum") and value.operator in INTEGER_OPERATORS


def leaf_range(value: t.Expr) -> Range:
    """Of an integer expression that is no operator."""
    match value:
        case t.Const() if type(value.value) is int:
            return between(value.value, value.value)
        case t.Call(function=t.Const(value=called)):
            return next((found for function, found in _RESULTS.items() if function is called), limits(value.type))
        case t.Read() if value.range:
            return value.range
        case t.Unary(operator=""):
            return leaf_range(value.operand) if value.operand.type.kind == "integer" else limits(value.type)
    return limits(value.type)


def limits(type_: Type) -> Range:
    return Range(*type_.limits) if type_.kind == "integer" else INT64


def narrowed(known: Range, type_: Type) -> Range:
    low, high = type_.limits
    return known if low <= known.low and known.high <= high else Range(low, high)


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


class Bounds:
    def __init__(self) -> None:
        self.flow: Flow[t.Variable, Range] = Flow(_MAX_TRACKED)
        self.latest: dict[t.Expr, Range] = {}  # of each operand, when it was last met
        self.assigning: set[t.Expr] = set()  # tests within which a variable is assigned
        self.assignments = 0
        self.finally_depth = 0

    def body(self, body: list[t.Statement]) -> None:
        for statement in body:
            self.statement(statement)

    def statement(self, node: t.Statement) -> None:
        flow = self.flow
        match node:
            case t.Assign(place=t.Read(variable=variable)):
                self._note(variable, self.value(node.value))
                self.assignments += bool(variable.name)
            case t.Assign():
                self.value(node.value)
                self.value(node.place)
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
        self._note(node.variable, values)
        self.body(node.body)
        self.flow.end_body()

    def value(self, node: t.Expr) -> Range:
        found = self.latest[node] = self._value(node)
        return found

    def _value(self, node: t.Expr) -> Range:
        match node:
            case t.Read():
                known = self._known(node.variable)
                node.range = node.range.join(known) if node.range else known
                return known
            case t.Item():
                self._index(node)
            case t.Binary(operator="and" | "or"):
                self._test(node.left)
                self._choose(node.left, *((node.right, None) if node.operator == "and" else (None, node.right)))
            case t.Binary():
                left, right = self.value(node.left), self.value(node.right)
                if is_arithmetic(node):
                    operator = ">>" if node.operator == ">>>" and left.low >= 0 else node.operator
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
        whole = limits(variable.type)
        known = self.flow.facts.get(variable, whole)
        return Range(max(known.low, whole.low), min(known.high, whole.high))  # a loop may have widened it

    def _note(self, variable: t.Variable, known: Range) -> None:
        if _is_tracked(variable):
            whole = limits(variable.type)
            known = Range(max(known.low, whole.low), min(known.high, whole.high))
            self.flow.set(variable, None if known == whole or known.is_empty else known)
