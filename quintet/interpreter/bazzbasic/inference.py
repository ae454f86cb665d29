"""Runs an entry on facts instead of values, and notes on each expression what it may hold.

Each variable, parameter, result and array has a slot that covers everything ever stored in it, and a function is
analysed again when a slot that it uses grows. Along straight code, branches and loops, the latest assignments and
comparisons say more; after a label only the slots are left.
"""

from collections.abc import Sequence
from functools import partial
from itertools import takewhile

from quintet.builtins.bazzbasic.arrays import key_of
from quintet.interpreter.bazzbasic import facts, tree
from quintet.interpreter.bazzbasic.facts import ANYTHING, FLOAT, INT, IS_SET, NOTHING, REAL, STRING, TEXT, TRUTH, Fact
from quintet.interpreter.bazzbasic.resolver import Unit
from quintet.interpreter.bazzbasic.slots import Slot, Slots
from quintet.interpreter.bazzbasic.whole_numbers import as_whole
from quintet.interpreter.codegen.flow import Flow
from quintet.interpreter.codegen.narrowing import implied_comparisons, implied_parts

_MAX_KNOWN = 48
_MAX_ACTIVE = 50
_RESULTS = {"string": TEXT, "number": REAL, "integer": facts.SIZE, "boolean": TRUTH, "": NOTHING}
_CODE_UNIT = Fact(INT, 0, 0xFFFF)
_FILL_WITH_STRINGS = ("SPLIT", "FILELIST", "LOADSHEET")
_HARMLESS_CALLS = frozenset("ABS ASC BETWEEN INBETWEEN INT LCASE LEFT LEN MAX MIN MOD RIGHT STR UCASE VAL".split())
_TESTS = {**tree.COMPARISONS, "AND": "and", "OR": "or"}


def infer(unit: Unit, *, optimise: bool) -> Slots:
    """It starts again if an array that seemed to be a table of fields turns out to be used in another way too."""
    whole_arrays: set[str] = set()
    while True:
        slots = Slots(unit, optimise=optimise, whole_arrays=whole_arrays)
        _Inference(slots).run()
        if whole_arrays.isdisjoint(slots.field_places):
            return slots


class _Inference:
    def __init__(self, slots: Slots) -> None:
        self.slots = slots
        self.unit = slots.unit
        self.scope = slots.unit.main
        self.flow: Flow[str, Fact] = Flow()  # the variables that certainly have a value
        self.waiting = dict.fromkeys(slots.unit.scopes[::-1])
        self.opening = set(takewhile(_stays_in_line, self.scope.body))  # each of these runs before what follows it
        self.active: set[tree.Scope] = set()  # whose analysis has begun and not ended
        self.counters: list[str] = []  # of the FOR loops around the statement
        self.calls = 0  # of the program's functions, met so far

    def run(self) -> None:
        while self.waiting:
            # The main program is the largest and calls the most, so it waits until the functions have settled.
            scope, _ = self.waiting.popitem()
            if scope is self.unit.main and self.waiting and self.scope is not scope:
                self.waiting = {scope: None, **self.waiting}
            else:
                self.analyse(scope)

    def analyse(self, scope: tree.Scope) -> None:
        self.scope, self.flow, self.counters = scope, Flow(_MAX_KNOWN), []
        self.active.add(scope)
        for position, name in enumerate(scope.parameters):
            self.assign(name, self.read(self.slots.parameter(scope.name, position)))
        self.block(scope.body)
        if self.flow.reachable:
            self.leave(None)
        for position, name in enumerate(scope.parameters):
            # The caller converts an argument, so a parameter holds its numbers as its variable does.
            parameter = self.slots.parameter(scope.name, position)
            if self.slots.variable(scope, name).fact.kinds & FLOAT and parameter.fact.kinds & INT:
                self.grow(parameter, REAL)
        self.active.remove(scope)

    def catch_up(self, function: str) -> None:
        """Analyse a function at its call, so that a row of calls that feed each other takes one pass."""
        caller = self.scope, self.flow, self.counters
        for scope in self.unit.functions.get(function, ()):
            if scope in self.waiting and scope not in self.active and len(self.active) < _MAX_ACTIVE:
                del self.waiting[scope]
                self.analyse(scope)
        self.scope, self.flow, self.counters = caller

    # Slots

    def read(self, slot: Slot) -> Fact:
        slot.users[self.scope] = None
        return slot.fact

    def grow(self, slot: Slot, fact: Fact, *, may_be_steps: bool = False) -> Fact:
        """Make room for a value, and give its fact as the slot holds it."""
        grown = slot.fact.widen(fact, may_be_steps=may_be_steps)
        if grown != slot.fact:
            self.waiting.update(slot.users)
            if slot.fact.kinds & INT and grown.kinds & FLOAT:
                self.waiting[self.scope] = None  # which may have followed the int that it stored earlier
            slot.fact = grown
        return fact.as_float() if grown.kinds & FLOAT else fact

    def assign(self, name: str, fact: Fact) -> None:
        held = self.grow(self.slots.variable(self.scope, name), fact)
        if self.slots.optimise:
            self.flow.set(name, IS_SET if name.endswith("#") else held)

    def store(self, array: str, fact: Fact) -> None:
        """Into any of its elements."""
        self.slots.whole_arrays.add(array)
        self.grow(self.slots.elements(self.scope, array), fact)

    def store_element(self, node: tree.Element, fact: Fact) -> None:
        self.grow(self.slots.values(self.scope, node), fact, may_be_steps=True)

    def index(self, node: tree.Element) -> None:
        calls, given = self.calls, self.expressions(node.indices)
        slot = self.slots.elements(self.scope, node.name)
        # A function called for an index could change the array's form after the array has been fetched.
        has_call = calls != self.calls
        if len(given) > 1 or has_call or any(fact.kinds and not fact.is_natural for fact in given):
            slot.may_be_list = False
        slot.is_indexed = True
        slot.is_seen_whole |= has_call
        slot.index_counts.update([len(given)] if given else [])
        for position, index in enumerate(node.indices):
            if isinstance(index, tree.Literal) and not isinstance(key_of(index.value), tuple):
                slot.words_at.update([position] if isinstance(index.value, str) else [])
            elif index.fact.kinds & STRING:
                slot.is_seen_whole = True  # a comma in it would count as another index

    def note_filling(self, node: tree.Element) -> None:
        slot = self.slots.elements(self.scope, node.name)
        match node.indices:
            case [tree.Variable(name=index)] if self.counters[-1:] == [index] and not slot.filler:
                slot.filler = node

    def see_whole(self, array: str) -> None:
        slot = self.slots.elements(self.scope, array)
        slot.may_be_list, slot.is_seen_whole = False, True

    # Statements

    def leave(self, value: tree.Expression | None) -> None:
        fact = self.expression(value) if value else facts.of_value(0)
        if self.scope.name:
            self.grow(self.slots.result(self.scope.name), fact)
        self.flow.reachable = False

    def block(self, body: list[tree.Statement]) -> None:
        for statement in body:
            if isinstance(statement, tree.Block | tree.Label | tree.Jump | tree.Exit):
                self.control(statement)
            else:
                self.statement(statement)

    def statement(self, node: tree.Statement) -> None:
        match node:
            case tree.Assign():
                name, fact = node.target.name, self.expression(node.value)
                node.target.is_harmless = name in self.flow.facts
                if fact.kinds & STRING and not node.inherited and self.unit.names_an_array(self.scope, name):
                    self.store(name, TEXT)
                self.assign(name, fact)
            case tree.Print():
                self.expressions(node.items)
            case tree.Store():
                self.index(node.target)
                self.store_element(node.target, self.expression(node.value))
                self.note_filling(node.target)
            case tree.Update():
                node.value.left.fact = self.expression(node.target)
                self.store_element(node.target, self.expression(node.value))
            case tree.Return():
                self.leave(node.value)
            case tree.End():
                self.leave(None)
            case tree.Evaluate():
                self.expression(node.value)
            case tree.Dim() if node.contents:
                self.expression(node.contents)
                self.see_whole(node.name)
                self.store(node.name, TEXT)
            case tree.Dim() if node in self.opening and not self.calls:
                slot = self.slots.elements(self.scope, node.name)
                slot.is_declared_first |= not (slot.is_indexed or slot.is_seen_whole)
            case tree.Input():
                self.input(node)

    def input(self, node: tree.Input) -> None:
        self.expression(node.prompt)
        for target in node.targets:
            if isinstance(target, tree.Element):
                self.index(target)
                self.store_element(target, TEXT)
            else:
                self.assign(target.name, TEXT)

    def control(self, node: tree.Statement) -> None:
        flow = self.flow
        match node:
            case tree.If():
                self.branches(node.branches, 0, node.otherwise)
            case tree.While() | tree.For() | tree.Section():
                self.loop(node)
            case tree.Exit():
                (flow.continue_ if node.repeats else flow.break_)(node.section)
            case tree.Label(is_target=True):
                flow.land()
            case tree.Jump():
                if not isinstance(node.target, str):
                    self.expression(node.target)
                for name in [name for name, fact in flow.facts.items() if fact is not IS_SET]:
                    flow.set(name, IS_SET)
                flow.reachable &= node.returns

    def branches(self, branches: Sequence[tree.Branch], first: int, otherwise: list[tree.Statement]) -> None:
        if first == len(branches):
            return self.block(otherwise)
        condition, body = branches[first]

        def taken() -> None:
            self.assume(condition, holds=True)
            self.block(body)

        def passed() -> None:
            self.assume(condition, holds=False)
            self.branches(branches, first + 1, otherwise)

        self.expression(condition)
        return self.flow.either(taken, passed)

    def loop(self, node: tree.While | tree.For | tree.Section) -> None:
        if isinstance(node, tree.For):
            start, limit, step = self.expressions([node.start, node.limit, node.step])
            node.counter.fact = facts.counted(start, limit, step) if node.is_counted else REAL
            self.assign(node.counter.name, node.counter.fact)
        if node.is_open:
            self.flow.land()
        self.counters.append(node.counter.name if isinstance(node, tree.For) else "")
        self.flow.repeat(node, partial(self.turn, node))
        self.counters.pop()

    def turn(self, node: tree.While | tree.For | tree.Section) -> None:
        flow = self.flow
        if isinstance(node, tree.While):
            self.expression(node.condition)
            flow.may_break(partial(self.assume, node.condition, holds=False))
            self.assume(node.condition, holds=True)
        elif isinstance(node, tree.For):
            flow.may_break()
        self.block(node.body)
        if isinstance(node, tree.Section):
            flow.break_()
        elif isinstance(node, tree.For) and not node.is_counted:
            self.assign(node.counter.name, REAL)
        flow.end_body()

    def assume(self, condition: tree.Expression, *, holds: bool) -> None:
        for left, operator, right in implied_comparisons(condition, holds, _as_test):
            self.narrow(left, operator, right)
        for part, outcome in implied_parts(condition, holds, _as_test):
            if outcome and isinstance(part, tree.Call) and part.builtin.name == "BETWEEN":
                number, low, high = part.arguments
                self.narrow(number, ">=", low)
                self.narrow(number, "<=", high)

    def narrow(self, node: tree.Expression, operator: str, other: tree.Expression) -> None:
        if isinstance(node, tree.Variable) and node.fact.kinds == INT and not node.name.endswith("#"):
            self.flow.set(node.name, self.variable(node.name).where(operator, other.fact))

    # Expressions

    def variable(self, name: str) -> Fact:
        known = self.flow.facts.get(name, IS_SET)
        return self.read(self.slots.variable(self.scope, name)) if known is IS_SET else known

    def expressions(self, nodes: list[tree.Expression]) -> list[Fact]:
        return [self.expression(node) for node in nodes]

    def expression(self, node: tree.Expression) -> Fact:
        match node:
            case tree.Variable():
                node.is_harmless = node.name in self.flow.facts
                is_elsewhere = node.in_template and is_found_by_name(node, self.scope)
                node.fact = ANYTHING if is_elsewhere else self.variable(node.name)
            case tree.Literal():
                node.fact, node.is_harmless = facts.of_value(node.value), True
                if not self.slots.optimise:
                    node.fact = node.fact.as_float()
            case tree.Binary():
                node.fact = self.binary(node)
                node.is_harmless = node.left.is_harmless and node.right.is_harmless
            case tree.Element():
                self.index(node)
                node.fact = self.read(self.slots.values(self.scope, node)) if node.indices else facts.SIZE
            case tree.Call():
                node.fact = self.builtin_call(node)
            case tree.FunctionCall():
                node.fact = self.function_call(node)
            case tree.Unary():
                operand = self.expression(node.operand)
                node.fact = TRUTH if node.operator == "NOT" else facts.negated(operand)
                node.is_harmless = node.operand.is_harmless
            case tree.Template():
                self.expressions(node.parts)
                node.fact = TEXT
        return node.fact

    def binary(self, node: tree.Binary) -> Fact:
        left, right = self.expression(node.left), self.expression(node.right)
        is_symmetrical = node.operator == "+" or node.operator in tree.COMPARISONS
        if left.kinds == INT and (is_symmetrical or node.operator == "-"):
            right = as_whole(node.right)
        elif right.kinds == INT and (is_symmetrical or (node.operator == "-" and right.is_nonzero)):
            left = as_whole(node.left)
        return TRUTH if node.operator in _TESTS else facts.arithmetic(node.operator, left, right)

    def builtin_call(self, node: tree.Call) -> Fact:
        builtin, calls, given = node.builtin, self.calls, self.expressions(node.arguments)
        node.is_harmless = builtin.name in _HARMLESS_CALLS and all(item.is_harmless for item in node.arguments)
        for position, item in enumerate(node.arguments):
            if isinstance(item, tree.ArrayName):
                self.pass_array(node, position, item.name, after_call=calls != self.calls)
            elif isinstance(item, tree.Element) and builtin.parameter_at(position).type == "element":
                self.slots.elements(self.scope, item.name).may_be_list = False
                self.slots.elements(self.scope, item.name).is_seen_whole |= builtin.name != "HASKEY"
            elif builtin.parameter_at(position).type == "integer":
                as_whole(item)
        match builtin.name, node.arguments:
            case "MOD", _:
                return facts.arithmetic("%", *given)
            case "INT" | "FLOOR", [tree.Binary(operator="/", left=left, right=right)]:
                if not given[0].kinds:
                    return NOTHING
                if left.fact.is_natural and right.fact.is_positive:
                    return Fact(INT, 0, left.fact.high // right.fact.low)
            case "ABS" | "MIN" | "MAX", _ if all(fact.kinds in (0, INT) for fact in given):
                return _of_integers(builtin.name, given) if all(fact.kinds for fact in given) else NOTHING
        return _CODE_UNIT if builtin.name == "ASC" else _RESULTS[builtin.returns]

    def pass_array(self, node: tree.Call, position: int, array: str, *, after_call: bool) -> None:
        name, slot = node.builtin.name, self.slots.elements(self.scope, array)
        if name == "DELARRAY":
            slot.is_deleted = True
            return
        self.slots.whole_arrays.add(array)
        slot.is_seen_whole = True
        slot.may_be_list &= name == "SPLIT" and not after_call
        if node.builtin.parameter_at(position).by_reference:
            self.store(array, TEXT if name in _FILL_WITH_STRINGS else ANYTHING)
        elif name == "JOIN":
            self.store(array, REAL)  # its numbers go into an array that holds them as floats

    def function_call(self, node: tree.FunctionCall) -> Fact:
        given = self.expressions(node.arguments)
        given += [facts.of_value(0)] * (self.unit.arity[node.name] - len(given))
        self.calls += 1
        for position, fact in enumerate(given):
            self.grow(self.slots.parameter(node.name, position), fact)
        self.catch_up(node.name)
        return self.read(self.slots.result(node.name))


def is_found_by_name(node: tree.Variable, scope: tree.Scope) -> bool:
    """Whether a placeholder's value may lie outside the variable of that name: in the main program, or built in."""
    return not node.is_harmless and (bool(scope.name) or node.name.endswith("#"))


def _stays_in_line(node: tree.Statement) -> bool:
    return not any(isinstance(inner, tree.Jump) for inner in tree.walk([node]))


def _as_test(node: tree.Expression) -> tuple[str, Sequence[tree.Expression]] | None:
    if isinstance(node, tree.Binary) and node.operator in _TESTS:
        return _TESTS[node.operator], (node.left, node.right)
    return ("not", [node.operand]) if isinstance(node, tree.Unary) and node.operator == "NOT" else None


def _of_integers(builtin: str, given: list[Fact]) -> Fact:
    if builtin == "ABS":
        return Fact(INT, 0, max(-given[0].low, given[0].high))
    choose = min if builtin == "MIN" else max
    return Fact(INT, choose(fact.low for fact in given), choose(fact.high for fact in given))
