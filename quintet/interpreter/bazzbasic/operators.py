"""Emits values, conversions and operators: native Python where the facts allow, else a guard or a general call."""

import ast
from abc import ABC, abstractmethod
from itertools import count

from quintet.builtins.bazzbasic import values
from quintet.builtins.common import ieee, letters, numbers
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.facts import FLOAT, INT, STRING
from quintet.interpreter.bazzbasic.inference import Slot, Slots, is_found_by_name
from quintet.interpreter.bazzbasic.memory import python_name
from quintet.interpreter.codegen.pyast import At

_PYTHON_COMPARISONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}


class Operators(ABC):
    """`value` gives a Python value of the kinds in the node's fact; the other methods give the type that they name."""

    def __init__(self, slots: Slots, scope: tree.Scope) -> None:
        self.slots = slots
        self.scope = scope
        self.unit = slots.unit
        self.memory = slots.unit.memory
        self.temporaries = count(1)

    @abstractmethod
    def element(self, node: tree.Element) -> ast.expr: ...

    @abstractmethod
    def builtin_call(self, node: tree.Call) -> ast.expr: ...

    @abstractmethod
    def function_call(self, node: tree.FunctionCall) -> ast.expr: ...

    def at(self, node: tree.Expression | tree.Statement) -> At:
        return At(*self.scope.source.line_and_column(node.offset))

    def linked(self, at: At, value: object, label: str = "") -> ast.expr:
        return at.name(self.memory.linker.link(value, label))

    def apply(self, at: At, function: object, *arguments: ast.expr) -> ast.expr:
        return at.call(self.linked(at, function), *arguments)

    def ask_memory(self, at: At, method: str, *arguments: ast.expr) -> ast.expr:
        return at.method(self.linked(at, self.memory, "memory"), method, *arguments)

    def temporary(self) -> str:
        return f"t{next(self.temporaries)}"

    def reusable(self, at: At, code: ast.expr) -> tuple[ast.expr, ast.expr]:
        """Code for the first use of a value, and for the uses after it. No expression can assign a variable."""
        if isinstance(code, ast.Name | ast.Constant):
            return code, code
        name = self.temporary()
        return at.bind(name, code), at.name(name)

    def value(self, node: tree.Expression) -> ast.expr:
        at = self.at(node)
        if (known := constant_of(node)) is not None:
            return at.constant(int(known) if node.fact.kinds == INT else known)
        if is_test(node):
            return at.choose(self.test(node), at.constant(1), at.constant(0))
        match node:
            case tree.Variable() if node.in_template and is_found_by_name(node, self.scope):
                found = self.ask_memory(at, "value", at.constant(self.spelling(node)))
                return self.apply(at, values.without_int, found)
            case tree.Variable():
                return at.name(python_name(node.name))
            case tree.Binary() if not _joins_strings(node):
                return self.arithmetic(node.operator, node, node.left, node.right)
            case tree.Binary() | tree.Template():
                return self.bounded(at, self.joined(at, [node]), [node])
            case tree.Element():
                return self.element(node)
            case tree.Call():
                return self.builtin_call(node)
            case tree.FunctionCall():
                return self.function_call(node)
            case tree.Unary():
                return at.unary("-", self.value(node.operand) if node.fact.kinds == INT else self.real(node.operand))
            case tree.Held():
                return at.name(node.temporary)
        raise TypeError(f"{type(node).__name__} has no value")

    def spelling(self, node: tree.Variable) -> str:
        """The name as the program wrote it there."""
        place = self.scope.source.locate(node.offset)
        written = place.text[place.column - 1 :][: len(node.name)]
        return written if letters.upper(written) == node.name else node.name

    def real(self, node: tree.Expression) -> ast.expr:
        at, kinds = self.at(node), node.fact.kinds
        if (known := constant_of(node)) is not None:
            return at.constant(values.to_number(known))
        if is_test(node):
            return at.choose(self.test(node), at.constant(1.0), at.constant(0.0))
        if kinds == FLOAT:
            return self.value(node)
        if kinds == FLOAT | STRING:
            first, again = self.reusable(at, self.value(node))
            return at.choose(
                at.has_class(first, self.linked(at, float)), again, self.apply(at, values.to_number, again)
            )
        return self.apply(at, float if kinds == INT else values.to_number, self.value(node))

    def number(self, node: tree.Expression) -> ast.expr:
        """An int or a float, to go with a float."""
        return self.value(node) if node.fact.kinds == INT and constant_of(node) is None else self.real(node)

    def integer(self, node: tree.Expression) -> ast.expr:
        at = self.at(node)
        if node.fact.kinds == INT:
            return self.value(node)
        if node.fact.kinds != FLOAT:
            return self.apply(at, values.to_integer, self.value(node))
        first, again = self.reusable(at, self.value(node))
        is_plain = self.within(at, -1e15, first, 1e15)
        return at.choose(is_plain, at.method(again, "__trunc__"), self.apply(at, values.to_integer, again))

    def within(self, at: At, low: float, code: ast.expr, high: float) -> ast.expr:
        return ast.Compare(at.constant(low), [ast.Lt(), ast.Lt()], [code, at.constant(high)], **at.place)

    def text(self, node: tree.Expression) -> ast.expr:
        at, kinds = self.at(node), node.fact.kinds
        if (known := constant_of(node)) is not None:
            return at.constant(values.to_text(known))
        if kinds == STRING:
            return self.value(node)
        if kinds == INT:
            return at.joined([at.formatted(self.value(node))])
        if kinds == FLOAT:
            return self.apply(at, values.number_text, self.value(node))
        first, again = self.reusable(at, self.value(node))
        return at.choose(at.has_class(first, self.linked(at, str)), again, self.apply(at, values.number_text, again))

    def without_int(self, node: tree.Expression) -> ast.expr:
        """A float or a string."""
        if node.fact.kinds == INT:
            return self.real(node)
        code = self.value(node)
        return self.apply(self.at(node), values.without_int, code) if node.fact.kinds & INT else code

    def stored(self, node: tree.Expression, slot: Slot) -> ast.expr:
        return self.without_int(node) if slot.fact.kinds & FLOAT else self.value(node)

    def joined(self, at: At, nodes: list[tree.Expression]) -> ast.expr:
        """The texts of all the nodes as one string."""
        parts: list[ast.expr] = []
        constant: list[str] = []
        for node in pieces_of(nodes):
            if (known := constant_of(node)) is not None:
                constant.append(values.to_text(known))
                continue
            parts += [at.constant("".join(constant))] * any(constant)
            constant.clear()
            parts.append(at.formatted(self.value(node) if node.fact.kinds == INT else self.text(node)))
        if not parts:
            return at.constant("".join(constant))
        return at.joined(parts + [at.constant("".join(constant))] * any(constant))

    def bounded(self, at: At, text: ast.expr, nodes: list[tree.Expression]) -> ast.expr:
        """A string that holds one variable twice can double on each turn of a loop, so its size is checked."""
        names = [node.name for node in pieces_of(nodes) if isinstance(node, tree.Variable) and node.fact.kinds & STRING]
        return self.apply(at, values.bounded, text) if len(set(names)) < len(names) else text

    def arithmetic(
        self, operator: str, node: tree.Expression, left: tree.Expression, right: tree.Expression
    ) -> ast.expr:
        at = self.at(node)
        if node.fact.kinds == INT:
            return at.binary(self.value(left), operator, self.value(right))
        if operator == "+" and not (left.fact.is_number and right.fact.is_number):
            return self._guarded(at, operator, left, right)
        if operator == "/=":
            return self.apply(at, numbers.divide, self.real(left), self.real(right))
        if operator == "%":
            return self._remainder(at, left, right)
        if operator != "/":
            # Python would keep two ints exact, where a double rounds.
            are_ints = left.fact.kinds == INT == right.fact.kinds and constant_of(right) is None
            return at.binary(self.real(left) if are_ints else self.number(left), operator, self.number(right))
        if right.fact.is_nonzero or (right.fact.is_number and constant_of(right)):
            return at.binary(self.number(left), "/", self.number(right))
        if not left.is_harmless:
            return self.apply(at, values.divide, self.number(left), self.number(right))
        first, again = self.reusable(at, self.number(right))
        return at.choose(first, at.binary(self.number(left), "/", again), at.constant(0.0))

    def _remainder(self, at: At, left: tree.Expression, right: tree.Expression) -> ast.expr:
        """Python's `%` agrees with C's for positive operands."""
        dividend, divisor = self.real(left), self.number(right)
        if not isinstance(divisor, ast.Name | ast.Constant) or not right.is_harmless:
            return self.apply(at, ieee.fmod, dividend, divisor)
        first, again = self.reusable(at, dividend)
        tests = [at.compare(side, ">", at.constant(0.0)) for side in (first, divisor)[: 2 - right.fact.is_positive]]
        return at.choose(at.all_of(*tests), at.binary(again, "%", divisor), self.apply(at, ieee.fmod, again, divisor))

    def _guarded(self, at: At, operator: str, left: tree.Expression, right: tree.Expression) -> ast.expr:
        """`+` or a comparison, native if both sides turn out to be floats."""
        codes = [self.reusable(at, self.without_int(side)) for side in (left, right)]
        operands = [again for _, again in codes]
        general = self._general(at, operator, *operands)
        if any(not side.fact.kinds & (INT | FLOAT) for side in (left, right)):
            return self._general(at, operator, *(first for first, _ in codes))
        classes: list[ast.expr] = [
            at.attribute(first, "__class__") for first, _ in codes if type(first) is not ast.Constant
        ]
        classes.append(self.linked(at, float))
        are_floats = ast.Compare(classes[0], [ast.Is()] * (len(classes) - 1), classes[1:], **at.place)
        if operator == "+":
            return at.choose(are_floats, at.binary(operands[0], "+", operands[1]), general)
        return at.choose(are_floats, at.compare(operands[0], operator, operands[1]), general)

    def _general(self, at: At, operator: str, left: ast.expr, right: ast.expr) -> ast.expr:
        if operator == "+":
            return self.apply(at, values.add, left, right)
        return at.compare(self.apply(at, values.order, left, right), operator, at.constant(0))

    def test(self, node: tree.Expression) -> ast.expr:
        """A Python value that is true when the node's is; a `bool` if the node `is_test`."""
        at = self.at(node)
        match node:
            case tree.Binary(operator="AND" | "OR"):
                left, right = self.boolean(node.left), self.boolean(node.right)
                if not node.right.is_harmless:
                    return at.binary(left, "&" if node.operator == "AND" else "|", right)
                return (at.all_of if node.operator == "AND" else at.any_of)(left, right)
            case tree.Binary() if node.operator in _PYTHON_COMPARISONS:
                return self._comparison(at, _PYTHON_COMPARISONS[node.operator], node.left, node.right)
            case tree.Unary(operator="NOT"):
                return at.unary("not", self.test(node.operand))
            case tree.Call() if is_test(node):
                return self.builtin_call(node)
        return self.value(node)

    def boolean(self, node: tree.Expression) -> ast.expr:
        at = self.at(node)
        return self.test(node) if is_test(node) else at.unary("not", at.unary("not", self.value(node)))

    def _comparison(self, at: At, operator: str, left: tree.Expression, right: tree.Expression) -> ast.expr:
        if left.fact.kinds == INT == right.fact.kinds:
            return at.compare(self.value(left), operator, self.value(right))
        if left.fact.is_number and right.fact.is_number:
            return at.compare(self.number(left), operator, self.number(right))
        texts = [known for side in (left, right) if isinstance(known := constant_of(side), str)]
        are_strings = left.fact.kinds == STRING == right.fact.kinds
        if operator in ("==", "!=") and any(_is_only_itself(text, are_strings) for text in texts):
            return at.compare(self.value(left), operator, self.value(right))
        if are_strings:
            return at.compare(self.in_upper_case(left), operator, self.in_upper_case(right))
        return self._guarded(at, operator, left, right)

    def in_upper_case(self, node: tree.Expression) -> ast.expr:
        at = self.at(node)
        if (known := constant_of(node)) is not None:
            return at.constant(letters.upper(values.to_text(known)))
        first, again = self.reusable(at, self.text(node))
        return at.choose(at.method(first, "isascii"), at.method(again, "upper"), self.apply(at, letters.upper, again))


def constant_of(node: tree.Expression) -> values.Value | None:
    if isinstance(node, tree.Literal):
        return node.value
    kinds, low, high = node.fact
    return float(low) if kinds == INT and low == high and node.is_harmless else None


def is_test(node: tree.Expression) -> bool:
    if isinstance(node, tree.Binary | tree.Unary):
        return node.operator in _PYTHON_COMPARISONS or node.operator in ("AND", "OR", "NOT")
    return isinstance(node, tree.Call) and node.builtin.returns == "boolean"


def pieces_of(nodes: list[tree.Expression]) -> list[tree.Expression]:
    """The nodes, with those that only join strings replaced by their parts."""
    pieces, waiting = [], nodes[::-1]
    while waiting:
        node = waiting.pop()
        if isinstance(node, tree.Template):
            waiting += node.parts[::-1]
        elif isinstance(node, tree.Binary) and _joins_strings(node):
            waiting += node.right, node.left
        else:
            pieces.append(node)
    return pieces


def _joins_strings(node: tree.Binary) -> bool:
    return node.operator == "+" and node.fact.kinds == STRING


def _is_only_itself(text: str, among_strings: bool) -> bool:
    """Whether nothing else equals `text`: no other letter case, and unless `among_strings`, no number."""
    return text.isascii() and text.lower() == text.upper() and (among_strings or values.parse_number(text) is None)
