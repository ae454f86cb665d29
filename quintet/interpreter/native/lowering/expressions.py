"""Code for expressions."""

import ast
from collections.abc import Sequence

from quintet.interpreter.native.lowering.calls import Calls
from quintet.interpreter.native.lowering.conditions import Conditions
from quintet.interpreter.native.lowering.numbers import WRAPPING, Numbers
from quintet.interpreter.native.lowering.values import BORROWED, GUESSES, TAGS, Value, of_kind
from quintet.interpreter.native.lowering.variables import Variables
from quintet.interpreter.native.lowering.writer import Label, Writer

# CPython's function for each operator, and the number by which the runtime knows those that it does itself.
_FUNCTIONS: dict[type, tuple[str, int]] = {
    ast.Add: ("Add", 1), ast.Sub: ("Subtract", 2), ast.Mult: ("Multiply", 3), ast.Div: ("TrueDivide", 0),
    ast.FloorDiv: ("FloorDivide", 0), ast.Mod: ("Remainder", 4), ast.Pow: ("Power", 0), ast.LShift: ("Lshift", 0),
    ast.RShift: ("Rshift", 0), ast.BitAnd: ("And", 0), ast.BitOr: ("Or", 0), ast.BitXor: ("Xor", 0),
    ast.USub: ("Negative", 0), ast.UAdd: ("Positive", 0), ast.Invert: ("Invert", 0),
}  # fmt: skip


class _Choice:
    """The value of whichever of several branches is taken."""

    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        self.tag, self.bits, self.done = writer.cell(), writer.cell(), writer.label()
        self.given: list[Value] = []

    def give(self, value: Value) -> None:
        value = self.writer.owned(value)
        self.given.append(value)
        self.writer.emit(f"store i64 {value.tag}, ptr {self.tag}\nstore i64 {value.bits}, ptr {self.bits}")
        self.writer.jump(self.done)

    def taken(self) -> Value:
        w, may = self.writer, 0
        w.begin(self.done)
        for value in self.given:
            may |= value.may
        guesses = {value.guess for value in self.given}
        tag, bits = TAGS.get(may) or w.let(f"load i64, ptr {self.tag}"), w.let(f"load i64, ptr {self.bits}")
        is_constant = all(value.is_constant or not value.may & BORROWED for value in self.given)
        return Value(may, tag, bits, guesses.pop() if len(guesses) == 1 else 0, is_constant=is_constant)


class Expressions:
    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        self.variables = Variables(writer)
        self.numbers = Numbers(writer)
        self.conditions = Conditions(self)
        self.calls = Calls(self)

    def value(self, node: ast.expr, *, wraps: bool = False) -> Value:
        """The caller must keep or release it. With `wraps`, only the low 64 bits of an int matter."""
        value = self._value(node, wraps)
        expected = GUESSES.get(vars(node).get("expected"), 0) & value.may
        return value._replace(guess=expected) if expected else value

    def operands(self, nodes: Sequence[ast.expr], *, wraps: bool = False) -> list[Value]:
        """Evaluate them, and leave them waiting."""
        for node in nodes:
            value = self.value(node, wraps=wraps)
            self.writer.waiting.append((node, value))
        return self.last(len(nodes))

    def last(self, count: int) -> list[Value]:
        return [value for _, value in self.writer.waiting[len(self.writer.waiting) - count :]]

    def _value(self, node: ast.expr, wraps: bool) -> Value:
        w = self.writer
        match node:
            case ast.Name():
                return self.variables.read(node)
            case ast.Constant():
                return w.constant(node.value)
            case ast.Call(keywords=[]):
                return self.calls.call(node)
            case ast.NamedExpr():
                return self._bound(node)
            case ast.Compare(ops=[_]) | ast.UnaryOp(op=ast.Not()):
                return self._truth_value(node)
            case ast.IfExp():
                return self._conditional(node)
            case ast.BoolOp():
                return self._deciding_operand(node)
        depth = len(w.waiting)
        return w.finish_with(self._operation(node, wraps), depth)

    def bind(self, node: ast.NamedExpr) -> None:
        self.operands([node.value])
        self.variables.write(node.target.id, node)

    def _bound(self, node: ast.NamedExpr) -> Value:
        name = node.target.id
        if self.variables.is_local(name):
            self.bind(node)
            return self.variables.lend(name)
        self.operands([node.value])
        self.variables.share(name, node)
        return self.writer.waiting.pop()[1]

    def _operation(self, node: ast.expr, wraps: bool) -> Value:
        """Leaves its operands waiting."""
        w = self.writer
        match node:
            case ast.BinOp():
                return self._binary(node, wraps)
            case ast.UnaryOp():
                wraps = wraps and isinstance(node.op, ast.USub)
                (operand,) = self.operands([node.operand], wraps=wraps)
                return self.numbers.unary(node, wraps=wraps) or self.arithmetic(node, node.op, operand, operand)
            case ast.Subscript():
                return self._item(node)
            case ast.Attribute(attr="__class__"):
                (instance,) = self.operands([node.value])
                return w.owned(of_kind(BORROWED, w.call("i64", "class_of", instance.pair)))
            case ast.Attribute():
                return self._attribute(node)
            case ast.List() | ast.Tuple():
                is_list = "true" if isinstance(node, ast.List) else "false"
                return w.new_object(node, "sequence", w.buffered(self.operands(node.elts)), f"i1 {is_list}")
            case ast.Dict() if keys := _distinct_texts(node.keys):
                values = w.buffered(self.operands(node.values))
                return w.new_object(node, "record", f"i64 {w.need('record', keys)}", values)
            case ast.Dict() if None not in node.keys:
                parts = [part for pair in zip(node.keys, node.values, strict=True) for part in pair if part]
                return w.new_object(node, "dict", w.buffered(self.operands(parts)))
        w.exit(node, "named arguments" if isinstance(node, ast.Call) else type(node).__name__)
        return w.constant(None)

    def _binary(self, node: ast.BinOp, wraps: bool) -> Value:
        wraps = wraps and isinstance(node.op, WRAPPING)
        mask = node.right.value if isinstance(node.op, ast.BitAnd) and isinstance(node.right, ast.Constant) else None
        is_masked = type(mask) is int and 0 <= mask < 1 << 63
        self.operands([node.left], wraps=wraps or is_masked)
        self.operands([node.right], wraps=wraps and not isinstance(node.op, ast.LShift))
        layout = constant_text(node.left) if isinstance(node.op, ast.Mod) else None
        if layout and layout[0] + layout[-1] == "%d" and (padded := self.calls.padded(node, layout[1:], -1)):
            return padded
        return self.numbers.binary(node, wraps=wraps) or self.arithmetic(node, node.op, *self.last(2))

    def arithmetic(self, node: ast.AST, operator: ast.AST, left: Value, right: Value) -> Value:
        w, (name, quick) = self.writer, _FUNCTIONS[type(operator)]
        return w.result(
            node, "arithmetic", left.pair, right.pair, f"i64 {w.address('PyNumber_' + name)}", f"i64 {quick}"
        )

    def _attribute(self, node: ast.Attribute) -> Value:
        w, holder = self.writer, getattr(node.value, "id", "")
        if known := w.recalled.get((holder, node.attr)):
            return known
        (instance,) = self.operands([node.value])
        value = w.read(node, "attribute", instance.pair, f"i64 {w.need('constant', node.attr)}", f"i64 {w.scratch(2)}")
        return self.variables.recall(holder, node.attr, value) if holder else value

    def _item(self, node: ast.Subscript) -> Value:
        w = self.writer
        (container,) = self.operands([node.value])
        if (key := constant_text(node.slice)) is not None:
            return w.read(node, "field", container.pair, *self.variables.key_cache(key))
        if part := self.calls.part(node):
            return part
        (index,) = self.operands([node.slice])
        return w.read(node, "item", self.last(2)[0].pair, index.pair)

    def _truth_value(self, node: ast.expr) -> Value:
        w, choice = self.writer, _Choice(self.writer)
        true, false = w.label(), w.label()
        self.conditions.test(node, true, false)
        for label, outcome in ((true, True), (false, False)):
            if w.begin(label):
                choice.give(w.constant(outcome))
        return choice.taken()

    def _conditional(self, node: ast.IfExp) -> Value:
        arms = self.conditions.arms(node)
        if len(arms) == 1:
            self.conditions.enter(*arms[0])
            return self.value(arms[0][1])
        choice = _Choice(self.writer)
        for label, arm in arms:
            self.conditions.enter(label, arm)
            choice.give(self.value(arm))
        return choice.taken()

    def _deciding_operand(self, node: ast.BoolOp) -> Value:
        w, choice = self.writer, _Choice(self.writer)
        for operand in node.values[:-1]:
            (value,) = self.operands([operand])
            decided, undecided = w.label(), w.label()
            ways: tuple[Label, Label] = (decided, undecided) if isinstance(node.op, ast.Or) else (undecided, decided)
            w.branch(self.conditions.truth(operand, value), *ways)
            _, value = w.waiting.pop()
            w.begin(decided)
            choice.give(value)
            w.begin(undecided)
            w.release(value)
        choice.give(self.value(node.values[-1]))
        return choice.taken()


def constant_text(node: ast.expr) -> str | None:
    return node.value if isinstance(node, ast.Constant) and type(node.value) is str else None


def _distinct_texts(nodes: Sequence[ast.expr | None]) -> list[str] | None:
    texts = [text for node in nodes if node and (text := constant_text(node)) is not None]
    return texts if len(set(texts)) == len(nodes) else None
