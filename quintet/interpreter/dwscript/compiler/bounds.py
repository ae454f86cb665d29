"""Finds the range of each integer that is read, which spares checks for overflow, signs and indexes.

It runs one function on ranges instead of values. Assignments, comparisons and indexing narrow its `Knowledge`, and
each node is left with a range that covers every time it was met. Across calls, a whole program has `Summaries`.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from quintet.builtins.dwscript import text
from quintet.builtins.dwscript.types import Type
from quintet.builtins.dwscript.values import is_mutable, plain_default
from quintet.interpreter.codegen.narrowing import NEGATED, implied_comparisons
from quintet.interpreter.codegen.ranges import INT64, Range, between, result_range
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.changes import Changes, is_quiet, is_unknown_place
from quintet.interpreter.dwscript.compiler.knowledge import Key, Knowledge, is_shared
from quintet.interpreter.dwscript.compiler.summaries import Summaries
from quintet.interpreter.dwscript.compiler.type_ranges import (
    LENGTH,
    WHOLE,
    at_worst,
    clamped,
    is_arithmetic,
    limits,
    narrowed,
)
from quintet.interpreter.dwscript.nodes import functions_in, is_indirect, is_single, operands

_ZERO, _ONE = Range(0, 0), Range(1, 1)
_RANGED = (*WHOLE, "string")


def _as_test(node: t.Expr) -> tuple[str, Sequence[t.Expr]] | None:
    match node:
        case t.Unary(operator="not"):
            return "not", [node.operand]
        case t.Binary(operator="and" | "or") if node.type.kind == "boolean":
            return node.operator, [node.left, node.right]
        case t.Binary() if node.operator in NEGATED and node.left.type.kind == node.right.type.kind == "integer":
            return node.operator, [node.left, node.right]
        case t.Effect():
            return _as_test(node.value)
    return None


def analyse(entry: t.Entry) -> None:
    """A whole program's functions are run until their summaries settle. At the prompt each stands alone."""
    if not entry.is_whole:
        for alone in functions_in(entry.main):
            Bounds(None, entry).function(alone)
        return
    summaries = Summaries(entry.main)
    analyses: dict[t.Function, Bounds] = {}  # kept, so that a loop starts from what it came to last time
    while function := summaries.next_function():
        if function not in analyses:
            analyses[function] = Bounds(summaries, entry)
        analyses[function].function(function)


class Bounds:
    def __init__(self, summaries: Summaries | None, entry: t.Entry) -> None:
        self.summaries = summaries
        self.result: t.Variable | None = None
        self.known = Knowledge(entry)
        self.flow = self.known.flow
        self.latest: dict[t.Expr, Range] = {}  # of each operand, when it was last met
        self.assigning: set[t.Expr] = set()  # tests within which a variable is assigned
        self.disturbing: set[t.Expr] = set()  # tests within which a global or a field may change
        self.highest: dict[t.Statement, t.Read] = {}
        self.assigned_in: dict[t.Statement, set[t.Variable]] = {}
        self.assignments = 0
        self.finally_depth = 0

    def function(self, function: t.Function) -> None:
        self.flow.land()
        self.result = function.result
        is_called_unseen = not self.summaries or function.python in self.summaries.survey.called_unseen
        for parameter in function.parameters:
            if parameter.type.kind in WHOLE:
                known = None if is_called_unseen else self._summary(("argument", parameter))
                self._assign(parameter, known or limits(parameter.type))
        if self.result and not self.result.mode:
            first = plain_default(self.result.type)
            self._assign(self.result, between(first, first) if type(first) is int else INT64)
        self.body([*function.opening, *function.body])
        if function.closing:
            self.flow.land()
            self.body(function.closing)

    def _summary(self, key: Hashable | None) -> Range | None:
        return self.summaries.read(key) if self.summaries else None

    def _store(self, key: Hashable | None, value: Range) -> None:
        if self.summaries and self.flow.reachable:
            self.summaries.store(key, value)

    def _seen(self, node: t.Expr, known: Range) -> Range:
        if self.flow.reachable and node.range != known:
            node.range = node.range.join(known) if node.range else known
        return known

    def _assign(self, variable: t.Variable, value: Range, strings: Sequence[Key] = ()) -> None:
        """`strings` are those whose length the value does not exceed."""
        self.known.forget(variable)
        if is_indirect(variable):
            self.known.forget_shared()
        elif variable.type.kind in _RANGED:
            self._note(self.known.key_of_variable(variable), variable.type, value, strings)
        if variable.type.kind in WHOLE and (variable.shared or variable is self.result):
            self._store(variable, narrowed(value, variable.type))

    def body(self, body: list[t.Statement]) -> None:
        for statement in body:
            self.statement(statement)

    def statement(self, node: t.Statement) -> None:
        flow = self.flow
        match node:
            case t.Assign():
                self._assignment(node)
            case t.Do():
                self.value(node.value)
            case t.If():
                self._if(node)
            case t.While() | t.Repeat():
                flow.repeat(node, lambda: self._tested_turn(node))
            case t.Count() | t.Each():
                self._loop(node)
            case t.Except():
                flow.either(lambda: self.body(node.body), lambda: self._after_part_of(node, node.handler))
            case t.Finally():
                self.finally_depth += 1
                with flow.aside():
                    self.body(node.body)
                self.finally_depth -= 1
                self._after_part_of(node, node.closing)
            case t.Raise():
                if node.exception:
                    self.value(node.exception)
                flow.reachable = False
            case t.Jump():
                self._jump(node.kind)

    def _assignment(self, node: t.Assign) -> None:
        place, value = node.place, self.value(node.value)
        if isinstance(place, t.Read):
            strings = self.known.strings_around(node.value) if place.type.kind == "integer" else ()
            self._assign(place.variable, value, strings)
            self.assignments += bool(place.variable.name)
        else:
            for part in operands(place):
                self.value(part)
            if isinstance(place, t.Item):
                self._indexed(place)
            self._store(self.summaries and self.summaries.survey.key_of(place), narrowed(value, place.type))
            if isinstance(place, t.Attribute):
                self.known.forget(place.name)
                self.known.disturbances += 1
                self._note(self.known.key_of(place), place.type, value)
        if isinstance(node, t.Overwrite) or is_unknown_place(place):
            self.known.forget_shared()

    def _if(self, node: t.If) -> None:
        def branch(outcome: bool, body: list[t.Statement]) -> None:
            self._assume(node.test, outcome)
            self.body(body)

        self._test(node.test)
        self.flow.either(lambda: branch(True, node.then), lambda: branch(False, node.otherwise))

    def _after_part_of(self, attempt: t.Except | t.Finally, body: list[t.Statement]) -> None:
        """From the facts before a `try`, less whatever it may have changed before it ended."""
        if attempt not in self.assigned_in:
            self.assigned_in[attempt] = Changes(attempt.body).variables
        self.known.forget_shared()
        self.known.forget_variables(self.assigned_in[attempt])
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
        if isinstance(node, t.While) and not node.is_endless:
            self._leave_if(node.test, False)
        self.body(node.body)
        self.flow.end_body()
        if isinstance(node, t.Repeat):
            self._leave_if(node.test, True)

    def _leave_if(self, test: t.Expr, outcome: bool) -> None:
        self._test(test)
        self.flow.may_break(lambda: self._assume(test, outcome))
        self._assume(test, not outcome)

    def _loop(self, node: t.Count | t.Each) -> None:
        """The highest value of a counter gets a variable, to keep its facts for as long as they hold."""
        if node not in self.highest:
            self.highest[node] = t.Read(node.at, node.variable.type, t.Variable("", node.variable.type, ""))
        highest = self.highest[node]
        if isinstance(node, t.Count):
            values = self._counted(node, highest)
        else:
            self.value(node.items)

        def turn() -> None:
            self.flow.may_break()
            if isinstance(node, t.Count):
                self.flow.reachable &= not values.is_empty
                self._assign(node.variable, values, self.known.strings_around(highest))
            else:
                self._assign(node.variable, self._element(node.items, node.variable.type))
            self.body(node.body)
            self.flow.end_body()

        self.flow.repeat(node, turn)

    def _counted(self, node: t.Count, highest: t.Read) -> Range:
        start, stop = self.value(node.start), self.value(node.stop)
        self.known.forget(highest.variable)
        if node.step:
            self.value(node.step)
        elif not node.downward or isinstance(node.stop, t.Const):
            strings = self.known.strings_around(node.start if node.downward else node.stop)
            self.known.note_within((highest.variable,), strings)
        return Range(stop.low, start.high) if node.downward else Range(start.low, stop.high)

    def _element(self, items: t.Expr, type_: Type) -> Range:
        """An array's summary leaves out the zeros that the library fills it with."""
        if items.type.kind == "string":
            return _ONE if type_.kind == "string" else limits(type_)
        key = self.summaries.survey.elements_of(items) if self.summaries and type_.kind == "integer" else None
        known = self._summary(key)
        return clamped(known and known.join(_ZERO), type_)

    def value(self, node: t.Expr) -> Range:
        """For a string, the range of its length."""
        found = _VISITORS.get(type(node), Bounds._other)(self, node)
        if node.type.kind == "string" and is_single(node):
            found = _ONE
        self.latest[node] = found
        return found

    def _read(self, node: t.Read) -> Range:
        if node.variable.mode == "lazy":
            self.known.forget_shared()
        return self._seen(node, self._range_of(node)) if node.type.kind in _RANGED else INT64

    def _constant(self, node: t.Const) -> Range:
        return self.latest.get(node) or at_worst(node)

    def _field(self, node: t.Attribute) -> Range:
        self.value(node.base)
        return self._seen(node, self._range_of(node)) if node.type.kind in _RANGED else INT64

    def _unary(self, node: t.Unary) -> Range:
        operand = self.value(node.operand)
        return operand if not node.operator and node.operand.type.kind in WHOLE else limits(node.type)

    def _narrowing(self, node: t.Narrow) -> Range:
        inner = self.value(node.value)
        return narrowed(inner, node.type) if node.value.type.kind != "big" else limits(node.type)

    def _choice(self, node: t.Choose) -> Range:
        self._test(node.test)
        reached = self._choose(node.test, node.then, node.otherwise)
        if reached and node.type.kind == node.then.type.kind == node.otherwise.type.kind == "integer":
            return self._seen(node, reached[0].join(reached[-1]))
        return limits(node.type)

    def _effect(self, node: t.Effect) -> Range:
        self.body(node.body)
        found = self.value(node.value)
        return self._seen(node, found) if node.type.kind == node.value.type.kind else limits(node.type)

    def _array(self, node: t.Items) -> Range:
        for item in node.items:
            self._add_element(node, item)
        return INT64

    def _other(self, node: t.Expr) -> Range:
        for part in operands(node):
            self.value(part)
        return at_worst(node)

    def _binary(self, node: t.Binary) -> Range:
        if node.operator in ("and", "or"):
            self._test(node.left)
            self._choose(node.left, *((node.right, None) if node.operator == "and" else (None, node.right)))
            return limits(node.type)
        left, right = self.value(node.left), self.value(node.right)
        if is_arithmetic(node):
            operator = ">>" if node.operator == ">>>" and left.low >= 0 else node.operator
            if operator == ">>>" and 0 < right.low <= right.high < 64:
                return between(0, (1 << 64 - right.low) - 1)
            return result_range(operator, left.wrapped(), right.wrapped()).wrapped()
        return limits(node.type)

    def _item(self, node: t.Item | t.Lookup) -> Range:
        self.value(node.base)
        if isinstance(node, t.Item):
            self.value(node.index)
            self._indexed(node)
        else:
            self.value(node.key)
            if is_mutable(node.type):
                self.known.forget_shared()  # a new record's fields may have any code for their first values
        return self._seen(node, self._element(node.base, node.type)) if node.type.kind in _RANGED else INT64

    def _indexed(self, node: t.Item) -> None:
        if not self.flow.reachable:
            return
        if node.is_terminated:
            is_before_end = self.known.key_of(node.base) in self.known.strings_around(node.index)
            node.is_before_end = is_before_end and node.is_before_end is not False
        else:
            # Had it been out of bounds, control would not go on.
            array = node.base.type
            is_fixed = array.kind == "static" and isinstance(node.base, t.Read | t.Item | t.Attribute)
            bound = Range(node.low, array.high if is_fixed else node.low + LENGTH.high)
            self._narrow(*self._isolated(node.index, bound))

    def _add_element(self, array: t.Expr, item: t.Expr) -> None:
        value = self.value(item)
        if self.summaries and array.type.element and array.type.element.kind == "integer":
            self._store(self.summaries.survey.elements_of(array), narrowed(value, array.type.element))

    def _call(self, node: t.Call) -> Range:
        match node:
            case t.Call(function=t.Attribute(name="append", base=array), arguments=[item]):
                self.value(array)
                self._add_element(array, item)
                return INT64
            case t.Call(function=t.Const(value=function), arguments=[whole]) if function is len:
                size = self.value(whole)
                is_known = whole.type.kind == "string" and size.low >= 0 and size.high <= LENGTH.high
                return self._seen(node, size if is_known else LENGTH)
        self.value(node.function)
        ranges = [self.value(argument) for argument in node.arguments]
        if not is_quiet(node):
            self.known.forget_shared()
        if isinstance(node.function, t.Const) and node.function.value is text.position_of:
            return self._seen(node, LENGTH)
        if not (self.summaries and isinstance(node.function, t.Code)):
            return at_worst(node)
        callee = self.summaries.survey.functions.get(node.function.python)
        if not callee:
            return limits(node.type)
        for parameter, known in zip(callee.parameters, ranges, strict=True):
            if parameter.type.kind in WHOLE:
                self._store(("argument", parameter), narrowed(known, parameter.type))
        self.summaries.enter(callee)
        result = callee.result
        is_known = bool(result and result.type.kind in WHOLE and not result.boxed)
        return self._seen(node, clamped(self._summary(result) if is_known else None, node.type))

    def _choose(self, test: t.Expr, then: t.Expr | None, otherwise: t.Expr | None) -> list[Range]:
        """The ranges of the branches that can be taken."""
        reached: list[Range] = []

        def branch(outcome: bool, value: t.Expr | None) -> None:
            if value:
                self._assume(test, outcome)
                found = self.value(value)
                reached.extend([found] * self.flow.reachable)

        self.flow.either(lambda: branch(True, then), lambda: branch(False, otherwise))
        return reached

    def _test(self, test: t.Expr) -> None:
        assignments, disturbances = self.assignments, self.known.disturbances
        self.value(test)
        if self.assignments != assignments:
            self.assigning.add(test)
        if self.known.disturbances != disturbances:
            self.disturbing.add(test)

    def _assume(self, test: t.Expr, outcome: bool) -> None:
        if test in self.assigning:
            return
        is_disturbed = test in self.disturbing
        for left, operator, right in implied_comparisons(test, outcome, _as_test):
            if isinstance(left, t.Const):
                continue
            place, bound = self._isolated(left, self.latest[left].where(operator, self.latest[right]))
            key = self.known.key_of(place)
            if bound.is_empty:
                self.flow.reachable = False
            if not key or (is_disturbed and is_shared(key)):
                continue
            self._narrow(place, bound)
            if operator in ("<", "<=", "==") and place is left and not is_disturbed:
                self.known.note_within(key, self.known.strings_around(right))

    def _isolated(self, node: t.Expr, bound: Range) -> tuple[t.Expr, Range]:
        """Given the range of `2 * i + 1`, that of `i`. Only sized integers are so far from overflowing."""
        while isinstance(node, t.Binary) and node.operator in ("+", "-", "*") and is_arithmetic(node):
            constant, other = (node.left, node.right) if isinstance(node.left, t.Const) else (node.right, node.left)
            is_small = all(max(map(abs, self.latest[side])) < 1 << 31 + (side is other) for side in (constant, other))
            if not (isinstance(constant, t.Const) and constant.value > 0 and is_small):
                break
            if node.operator == "*":
                bound = Range(-(-bound.low // constant.value), bound.high // constant.value)
            elif node.operator == "+":
                bound = Range(bound.low - constant.value, bound.high - constant.value)
            elif constant is node.right:
                bound = Range(bound.low + constant.value, bound.high + constant.value)
            else:
                break
            node = other
        return node, bound

    def _range_of(self, place: t.Read | t.Attribute) -> Range:
        known = self.known.get(place)
        if known or place.type.kind not in WHOLE or not self.summaries:
            return clamped(known, place.type)
        if isinstance(place, t.Attribute):
            return clamped(self._summary(self.summaries.survey.key_of(place)), place.type)
        variable = place.variable
        is_summarised = variable.shared and not (variable.boxed or variable.mode in ("var", "lazy"))
        return clamped(self._summary(variable) if is_summarised else None, variable.type)

    def _narrow(self, place: t.Expr, bound: Range) -> None:
        if isinstance(place, t.Read | t.Attribute) and place.type.kind in WHOLE:
            known = self._range_of(place)
            if (narrower := known.meet(bound)) is not known:
                self._note(self.known.key_of(place), place.type, narrower)

    def _note(self, key: Key | None, type_: Type, known: Range, strings: Sequence[Key] = ()) -> None:
        if key and type_.kind in _RANGED and (whole := limits(type_)).fits:
            known = known.meet(whole)
            self.known.set(key, None if known == whole or known.is_empty else known)
            self.known.note_within(key, strings)


_VISITORS: dict[type, Callable[[Bounds, Any], Range]] = {
    t.Read: Bounds._read,
    t.Const: Bounds._constant,
    t.Attribute: Bounds._field,
    t.Binary: Bounds._binary,
    t.Item: Bounds._item,
    t.Lookup: Bounds._item,
    t.Call: Bounds._call,
    t.Unary: Bounds._unary,
    t.Narrow: Bounds._narrowing,
    t.Choose: Bounds._choice,
    t.Effect: Bounds._effect,
    t.Items: Bounds._array,
}
