"""Finds the range of each read of an integer variable, which spares checks for overflow, signs and negative indexes."""

from quintet.builtins.dwscript.operators import INTEGER_OPERATORS
from quintet.interpreter.codegen.ranges import INT64, SIZE, Range, between, result_range
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.constants import parts

State = dict[t.Variable, Range] | None  # None where control cannot reach; a missing variable may hold anything
_MAX_TRACKED = 48  # keeps the work linear in the size of the program
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_RESULTS: dict[object, Range] = {len: SIZE, ord: Range(0, 0x10FFFF), int: Range(0, 1)}


def is_arithmetic(value: t.Expr) -> bool:
    return (
        isinstance(value, t.Binary) and value.type.kind in ("integer", "enum") and value.operator in INTEGER_OPERATORS
    )


def leaf_range(value: t.Expr) -> Range:
    """Of an integer expression that is no operator."""
    if isinstance(value, t.Const):
        return between(value.value, value.value) if type(value.value) is int else INT64
    if isinstance(value, t.Call) and isinstance(value.function, t.Const):
        return next((found for function, found in _RESULTS.items() if function is value.function.value), INT64)
    return value.range or INT64 if isinstance(value, t.Read) else INT64


def _is_tracked(variable: t.Variable) -> bool:
    is_plain = not (variable.shared or variable.boxed or variable.mode in ("var", "lazy"))
    return is_plain and variable.type.kind == "integer"


def _join(left: State, right: State, *, widen: bool = False) -> State:
    if left is None or right is None:
        return dict(left or right or {}) if left is not None or right is not None else None
    return {v: known.widen(right[v]) if widen else known.join(right[v]) for v, known in left.items() if v in right}


def _set(state: State, variable: t.Variable, known: Range) -> None:
    if state is not None and _is_tracked(variable):
        state.pop(variable, None)
        if known != INT64 and not known.is_empty:
            state[variable] = known
            if len(state) > _MAX_TRACKED:
                del state[next(iter(state))]


class Bounds:
    def __init__(self) -> None:
        self.heads: dict[t.Statement, State] = {}  # kept between visits, so that inner loops settle at once
        self.jumps: list[dict[str, State]] = []
        self.guarded = 0  # `finally` blocks that a jump may pass through
        self.effects = 0
        self.conditional = 0  # enclosing expressions that may skip or reorder their parts

    def value(self, value: t.Expr, state: State) -> Range:
        if isinstance(value, t.Read):
            known = (state or {}).get(value.variable, INT64)
            value.range = value.range.join(known) if value.range else known
            return known
        if isinstance(value, t.Item):
            self.value(value.base, state)
            index = self.value(value.index, state)
            if isinstance(value.index, t.Read) and not self.conditional:
                # Had it been out of bounds, control would not go on.
                inside = Range(max(index.low, value.low), min(index.high, value.low + SIZE.high))
                _set(state, value.index.variable, inside)
            return INT64
        may_skip = isinstance(value, t.Choose | t.Effect) or getattr(value, "operator", "") in ("and", "or")
        self.conditional += may_skip
        result = self._compound(value, state)
        self.conditional -= may_skip
        return result

    def _compound(self, value: t.Expr, state: State) -> Range:
        if isinstance(value, t.Binary):
            left, right = self.value(value.left, state), self.value(value.right, state)
            return result_range(value.operator, left, right).wrapped() if is_arithmetic(value) else INT64
        if isinstance(value, t.Effect):
            for step in value.body:
                self.statement(step, state)
                if isinstance(step, t.Assign) and isinstance(step.place, t.Read) and step.place.variable.name:
                    self.effects += 1
                    _set(state, step.place.variable, INT64)  # the step may be skipped by `and`, `or` or `if`
            return self.value(value.value, state)
        if not isinstance(value, t.Const):
            for part in parts(value):
                self.value(part, state)
        return leaf_range(value)

    def branch(self, test: t.Expr, state: State) -> tuple[State, State]:
        """The states in which a test is true and false."""
        if isinstance(test, t.Unary) and test.operator == "not":
            return self.branch(test.operand, state)[::-1]
        if isinstance(test, t.Binary) and test.operator in ("and", "or") and test.type.kind == "boolean":
            true, false = self.branch(test.left, state)
            second = self.branch(test.right, true if test.operator == "and" else false)
            return (
                (second[0], _join(false, second[1])) if test.operator == "and" else (_join(true, second[0]), second[1])
            )
        if not (
            isinstance(test, t.Binary)
            and test.operator in _OPPOSITE
            and test.left.type.kind == test.right.type.kind == "integer"
        ):
            self.value(test, state)
            return state, _join(state, None)
        effects = self.effects
        left, right = self.value(test.left, state), self.value(test.right, state)
        states = state, _join(state, None)
        for outcome, operator in zip(states, (test.operator, _OPPOSITE[test.operator]), strict=True):
            if isinstance(test.left, t.Read) and effects == self.effects:
                _set(outcome, test.left.variable, left.where(operator, right))
            if isinstance(test.right, t.Read):
                _set(outcome, test.right.variable, right.where(_MIRRORED[operator], left))
        return states

    def body(self, body: list[t.Statement], state: State) -> State:
        for statement in body:
            state = self.statement(statement, state)
        return state

    def statement(self, node: t.Statement, state: State) -> State:
        match node:
            case t.Assign(place=t.Read(variable=variable)):
                _set(state, variable, self.value(node.value, state))
            case t.Assign():
                self.value(node.value, state), self.value(node.place, state)
            case t.Do():
                self.value(node.value, state)
            case t.If():
                true, false = self.branch(node.test, state)
                return _join(self.body(node.then, true), self.body(node.otherwise, false))
            case t.While() | t.Repeat() | t.Count() | t.Each():
                return self._loop(node, state)
            case t.Except():
                return _join(self.body(node.body, state), self.body(node.handler, {}))
            case t.Finally():
                self.guarded += 1
                self.body(node.body, state)
                self.guarded -= 1
                return self.body(node.closing, {})
            case t.Raise():
                if node.exception:
                    self.value(node.exception, state)
                return None
            case t.Jump():
                if node.kind != "exit":
                    self.jumps[-1][node.kind] = _join(self.jumps[-1][node.kind], {} if self.guarded else state)
                return None
        return state

    def _loop(self, node: t.While | t.Repeat | t.Count | t.Each, state: State) -> State:
        counted = INT64
        if isinstance(node, t.Count):
            start, stop = self.value(node.start, state), self.value(node.stop, state)
            counted = Range(stop.low, start.high) if node.downward else Range(start.low, stop.high)
        if once := node.step if isinstance(node, t.Count) else node.items if isinstance(node, t.Each) else None:
            self.value(once, state)
        head = _join(self.heads.get(node), state, widen=True)
        while True:
            self.jumps.append({"break": None, "continue": None})
            inside, leaving = _join(head, None), head
            if isinstance(node, t.While):
                inside, leaving = self.branch(node.test, inside)
            elif not isinstance(node, t.Repeat):
                _set(inside, node.variable, counted)
            again = _join(self.body(node.body, inside), self.jumps[-1]["continue"])
            if isinstance(node, t.Repeat):
                leaving, again = self.branch(node.test, again)
            leaving = _join(leaving, self.jumps.pop()["break"])
            grown = _join(head, again, widen=True)
            if grown == head:
                self.heads[node] = head
                return leaving
            head = grown
