"""Runs an entry on facts instead of values, and notes on each expression what it may hold.

Each variable, parameter, result and array has a slot that covers everything ever stored in it. Along straight code,
branches and loops, the latest assignments and comparisons say more; after a label only the slots are left.
"""

from quintet.interpreter.bazzbasic import facts, tree
from quintet.interpreter.bazzbasic.facts import ANYTHING, FLOAT, INT, NOTHING, REAL, STRING, TEXT, TRUTH, Fact
from quintet.interpreter.bazzbasic.resolver import Unit

# The variables that certainly have a value here, each with a sharper fact than its slot's if there is one.
_Known = dict[str, Fact | None]

_MAX_KNOWN = 48  # forgetting is always safe, and keeps the work at each branch bounded
_MAX_PASSES = 24
_MAX_CALL_DEPTH = 50
_RESULTS = {"string": TEXT, "number": REAL, "integer": facts.SIZE, "boolean": TRUTH, "": NOTHING}
_CODE_UNIT = Fact(INT, 0, 0xFFFF)
_FILL_WITH_STRINGS = ("SPLIT", "FILELIST")
_HARMLESS_CALLS = frozenset("ABS ASC BETWEEN INBETWEEN INT LCASE LEFT LEN MAX MIN MOD RIGHT STR UCASE VAL".split())
_NEGATED = {"=": "<>", "<>": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_MIRRORED = {"=": "=", "<>": "<>", "<": ">", ">": "<", "<=": ">=", ">=": "<="}


class Slot:
    __slots__ = ("fact", "needs_dict", "was_read")

    def __init__(self, fact: Fact) -> None:
        self.fact = fact
        self.was_read = False
        self.needs_dict = False  # of an array: it is used in some way that a list cannot serve


class Slots:
    def __init__(self, unit: Unit, *, optimise: bool) -> None:
        self.unit = unit
        self.optimise = optimise
        self._slots: dict[tuple[object, object], Slot] = {}

    def variable(self, scope: tree.Scope, name: str) -> Slot:
        return self._slot(None if name.endswith("#") else scope, name)

    def parameter(self, function: str, position: int) -> Slot:
        return self._slot(function, position)

    def result(self, function: str) -> Slot:
        is_foreign = callable(self.unit.memory.functions.get(function))
        return self._slot(function, None, ANYTHING if is_foreign else NOTHING)

    def elements(self, scope: tree.Scope, name: str) -> Slot:
        if name in scope.local_arrays:
            return self._slot(scope, name + "()")
        return self._slot("()", name, self.unit.memory.element_facts.get(name, NOTHING))

    def may_be_list(self, scope: tree.Scope, name: str) -> bool:
        """Whether the array starts as a list, and stays one for as long as its keys are added in order from 0."""
        is_reached_by_name = name in scope.local_arrays and ("FSTRING" in scope.builtins or name in scope.variables)
        return self.optimise and not is_reached_by_name and not self.elements(scope, name).needs_dict

    def shared_elements(self) -> dict[str, Fact]:
        return {str(name): slot.fact for (owner, name), slot in self._slots.items() if owner == "()"}

    def _slot(self, owner: object, name: object, initial: Fact = NOTHING) -> Slot:
        slot = self._slots.get((owner, name))
        if slot is None:
            slot = self._slots[owner, name] = Slot(initial if self.optimise else ANYTHING)
        return slot


def infer(unit: Unit, *, optimise: bool) -> Slots:
    inference = _Inference(Slots(unit, optimise=optimise))
    for _ in range(_MAX_PASSES):
        if inference.settles():
            return inference.slots
    return infer(unit, optimise=False)


class _Inference:
    def __init__(self, slots: Slots) -> None:
        self.slots = slots
        self.unit = slots.unit
        self.scope = slots.unit.main
        self.known: _Known = {}
        self.is_reachable = True
        self.changed = False
        self.calls = 0  # of the program's functions, met so far
        self.visited: set[tree.Scope] = set()
        self.active: list[tree.Scope] = []
        self.loop_ends: dict[tree.Block, _Known] = {}

    def settles(self) -> bool:
        """One pass over everything; true if it found nothing that an earlier part should have known."""
        self.changed = False
        self.visited.clear()
        for scope in self.unit.scopes:
            if scope not in self.visited:
                self.analyse(scope)
        return not self.changed

    def read(self, slot: Slot) -> Fact:
        slot.was_read = True
        return slot.fact

    def grow(self, slot: Slot, fact: Fact) -> Fact:
        """Make room for a value, and give its fact as the slot holds it."""
        grown = slot.fact.widen(fact)
        if grown != slot.fact:
            self.changed |= slot.was_read or bool(slot.fact.kinds & INT and grown.kinds & FLOAT)
            slot.fact = grown
        return fact.as_float() if grown.kinds & FLOAT else fact

    def assign(self, name: str, fact: Fact) -> None:
        held = self.grow(self.slots.variable(self.scope, name), fact)
        self.note(name, None if name.endswith("#") else held)

    def note(self, name: str, fact: Fact | None) -> None:
        if self.slots.optimise:
            self.known.pop(name, None)
            self.known[name] = fact
            if len(self.known) > _MAX_KNOWN:
                del self.known[next(iter(self.known))]

    def store(self, array: str, fact: Fact) -> None:
        self.grow(self.slots.elements(self.scope, array), fact.as_float())

    def index(self, node: tree.Element) -> None:
        calls, given = self.calls, self.expressions(node.indices)
        # A function called for the index could turn the list into a dict after the list has been fetched.
        if len(given) > 1 or calls != self.calls or any(fact.kinds and not fact.is_natural for fact in given):
            self.needs_dict(node.name)

    def needs_dict(self, array: str) -> None:
        self.slots.elements(self.scope, array).needs_dict = True

    def analyse(self, scope: tree.Scope) -> None:
        outer = self.scope, self.known, self.is_reachable
        self.scope, self.known, self.is_reachable = scope, {}, True
        self.visited.add(scope)
        self.active.append(scope)
        for position, name in enumerate(scope.parameters):
            self.assign(name, self.slots.parameter(scope.name, position).fact)
        self.block(scope.body)
        if self.is_reachable:
            self.leave(None)
        for position, name in enumerate(scope.parameters):
            # The caller converts an argument, so a parameter holds its numbers as its variable does.
            parameter = self.slots.parameter(scope.name, position)
            if self.slots.variable(scope, name).fact.kinds & FLOAT and parameter.fact.kinds & INT:
                self.grow(parameter, REAL)
        self.active.pop()
        self.scope, self.known, self.is_reachable = outer

    def leave(self, value: tree.Expression | None) -> None:
        fact = self.expression(value) if value else facts.of_value(0)
        if self.scope.name:
            self.grow(self.slots.result(self.scope.name), fact)
        self.is_reachable = False

    def block(self, body: list[tree.Statement]) -> None:
        for statement in body:
            self.statement(statement)

    def statement(self, node: tree.Statement) -> None:
        match node:
            case tree.Assign():
                name, fact = node.target.name, self.expression(node.value)
                node.target.is_harmless = name in self.known
                if fact.kinds & STRING and not node.inherited and self.unit.names_an_array(self.scope, name):
                    self.store(name, TEXT)
                self.assign(name, fact)
            case tree.If():
                self.branches(node)
            case tree.Print():
                self.expressions(node.items)
            case tree.Store():
                self.index(node.target)
                self.store(node.target.name, self.expression(node.value))
            case tree.Update():
                node.value.left.fact = self.expression(node.target)
                self.store(node.target.name, self.expression(node.value))
            case tree.While() | tree.For():
                self.loop(node)
            case tree.Return():
                self.leave(node.value)
            case tree.End():
                self.leave(None)
            case tree.Evaluate():
                self.expression(node.value)
            case tree.Dim() if node.contents:
                self.expression(node.contents)
                self.needs_dict(node.name)
                self.store(node.name, TEXT)
            case tree.Input():
                self.expression(node.prompt)
                for target in node.targets:
                    if isinstance(target, tree.Element):
                        self.index(target)
                        self.store(target.name, TEXT)
                    else:
                        self.assign(target.name, TEXT)
            case tree.Label(is_target=True):
                self.known, self.is_reachable = {}, True
            case tree.Jump():
                if not isinstance(node.target, str):
                    self.expression(node.target)
                self.known, self.is_reachable = dict.fromkeys(self.known), self.is_reachable and node.returns

    def branches(self, node: tree.If) -> None:
        ends: list[_Known] = []
        is_reachable = self.is_reachable
        for condition, body in (*node.branches, (None, node.otherwise)):
            if condition:
                self.expression(condition)
            before = self.known
            self.known, self.is_reachable = dict(before), is_reachable
            self.assume(condition, holds=True)
            self.block(body)
            if self.is_reachable:
                ends.append(self.known)
            self.known = before
            self.assume(condition, holds=False)
        self.known, self.is_reachable = ends[0] if ends else {}, bool(ends)
        for end in ends[1:]:
            self.known = {name: _either(fact, end[name]) for name, fact in self.known.items() if name in end}

    def loop(self, node: tree.While | tree.For) -> None:
        counter = NOTHING
        if isinstance(node, tree.For):
            start, limit, step = self.expressions([node.start, node.limit, node.step])
            counter = facts.counted(start, limit, step) if node.is_counted else REAL
            node.counter.fact = counter
            self.assign(node.counter.name, counter)
        ends = self.loop_ends.setdefault(node, {})
        if node.is_open:
            self.known = {}
        varying = [name for name in self.known if name in node.assigned]
        for name in varying:
            self.known[name] = _either(self.known[name], ends.get(name, NOTHING))
        head, is_reachable = dict(self.known), self.is_reachable
        if isinstance(node, tree.While):
            self.expression(node.condition)
            self.assume(node.condition, holds=True)
        self.block(node.body)
        if isinstance(node, tree.For) and not node.is_counted:
            self.assign(node.counter.name, REAL)
        for name in varying if self.is_reachable else ():
            start_fact, end = head[name], self.known.get(name)
            if start_fact and _either(start_fact, end) != start_fact:
                ends[name] = end and start_fact.widen(end)
                self.changed = True
        self.known, self.is_reachable = head, is_reachable or node.is_open

    def assume(self, condition: tree.Expression | None, *, holds: bool) -> None:
        match condition:
            case tree.Binary(operator="AND" | "OR") if holds == (condition.operator == "AND"):
                self.assume(condition.left, holds=holds)
                self.assume(condition.right, holds=holds)
            case tree.Binary() if condition.operator in _NEGATED:
                operator = condition.operator if holds else _NEGATED[condition.operator]
                self.narrow(condition.left, operator, condition.right)
                self.narrow(condition.right, _MIRRORED[operator], condition.left)
            case tree.Call(arguments=[number, low, high]) if holds and condition.builtin.name == "BETWEEN":
                self.narrow(number, ">=", low)
                self.narrow(number, "<=", high)

    def narrow(self, node: tree.Expression, operator: str, other: tree.Expression) -> None:
        if isinstance(node, tree.Variable) and node.fact.kinds == INT and not node.name.endswith("#"):
            self.note(node.name, (self.known.get(node.name) or node.fact).where(operator, other.fact))

    def expressions(self, nodes: list[tree.Expression]) -> list[Fact]:
        return [self.expression(node) for node in nodes]

    def expression(self, node: tree.Expression) -> Fact:
        match node:
            case tree.Variable():
                node.is_harmless = node.name in self.known
                if node.in_template and is_found_by_name(node, self.scope):
                    node.fact = ANYTHING
                else:
                    node.fact = self.known.get(node.name) or self.read(self.slots.variable(self.scope, node.name))
            case tree.Literal():
                node.fact, node.is_harmless = facts.of_value(node.value), True
                if not self.slots.optimise:
                    node.fact = node.fact.as_float()
            case tree.Binary():
                left, right = self.expression(node.left), self.expression(node.right)
                is_test = node.operator in _NEGATED or node.operator in ("AND", "OR")
                node.fact = TRUTH if is_test else facts.arithmetic(node.operator, left, right)
                node.is_harmless = node.left.is_harmless and node.right.is_harmless
            case tree.Element():
                self.index(node)
                node.fact = self.read(self.slots.elements(self.scope, node.name)) if node.indices else facts.SIZE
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

    def builtin_call(self, node: tree.Call) -> Fact:
        builtin, calls, given = node.builtin, self.calls, self.expressions(node.arguments)
        takes_list = builtin.name == "SPLIT" and calls == self.calls
        node.is_harmless = builtin.name in _HARMLESS_CALLS and all(item.is_harmless for item in node.arguments)
        for parameter, item in zip(builtin.parameters, node.arguments, strict=False):
            takes_array = "array" in parameter.type or parameter.type == "element"
            if takes_array and isinstance(item, tree.ArrayName | tree.Element) and not takes_list:
                self.needs_dict(item.name)
        match builtin.name, node.arguments:
            case "MOD", _:
                return facts.arithmetic("%", *given)
            case "INT" | "FLOOR", [tree.Binary(operator="/", left=left, right=right)]:
                if not given[0].kinds or (left.fact.is_natural and right.fact.is_positive):
                    return Fact(INT, 0, left.fact.high // right.fact.low) if given[0].kinds else NOTHING
            case "ABS" | "MIN" | "MAX", _ if all(fact.kinds in (0, INT) for fact in given):
                return _of_integers(builtin.name, given) if all(fact.kinds for fact in given) else NOTHING
            case _, [tree.ArrayName(name=array), *_] if builtin.parameters[0].by_reference:
                self.store(array, TEXT if builtin.name in _FILL_WITH_STRINGS else ANYTHING)
        return _CODE_UNIT if builtin.name == "ASC" else _RESULTS[builtin.returns]

    def function_call(self, node: tree.FunctionCall) -> Fact:
        given = self.expressions(node.arguments)
        given += [facts.of_value(0)] * (self.unit.arity[node.name] - len(given))
        has_grown = False
        self.calls += 1
        for position, fact in enumerate(given):
            slot = self.slots.parameter(node.name, position)
            before = slot.fact
            self.grow(slot, fact)
            has_grown |= slot.fact != before
        for function in self.unit.functions.get(node.name, ()):
            if function in self.active or len(self.active) > _MAX_CALL_DEPTH:
                self.changed |= has_grown
            elif has_grown or function not in self.visited:
                self.analyse(function)
        return self.read(self.slots.result(node.name))


def is_found_by_name(node: tree.Variable, scope: tree.Scope) -> bool:
    """Whether a placeholder's value may lie outside the variable of that name: in the main program, or built in."""
    return not node.is_harmless and (bool(scope.name) or node.name.endswith("#"))


def _either(first: Fact | None, second: Fact | None) -> Fact | None:
    return first if first is second else first and second and first.join(second)


def _of_integers(builtin: str, given: list[Fact]) -> Fact:
    if builtin == "ABS":
        return Fact(INT, 0, max(-given[0].low, given[0].high))
    choose = min if builtin == "MIN" else max
    return Fact(INT, choose(fact.low for fact in given), choose(fact.high for fact in given))
