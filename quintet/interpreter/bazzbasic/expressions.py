"""Emits values, conversions and operators: native Python where the facts allow, else a guard or a general call."""

import ast

from quintet.builtins.bazzbasic import values
from quintet.builtins.common import ieee, letters, numbers
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.calls import Calls, is_one_character
from quintet.interpreter.bazzbasic.context import Context
from quintet.interpreter.bazzbasic.elements import Elements
from quintet.interpreter.bazzbasic.facts import FLOAT, INT, STRING
from quintet.interpreter.bazzbasic.inference import is_found_by_name
from quintet.interpreter.bazzbasic.memory import python_name
from quintet.interpreter.bazzbasic.slots import Slot
from quintet.interpreter.codegen.integers import IntCode
from quintet.interpreter.codegen.pyast import At, expect


class Expressions:
    """`value` gives a Python value of the kinds in the node's fact; the other methods give the type that they name."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.scope = context.scope
        self.elements = Elements(self)
        self.calls = Calls(self)

    def value(self, node: tree.Expression) -> ast.expr:
        code = self._value(self.context.at(node), node)
        return expect(code, int if node.fact.kinds == INT else float) if node.fact.is_number else code

    def _value(self, at: At, node: tree.Expression) -> ast.expr:
        if (known := constant_of(node)) is not None:
            return at.constant(int(known) if node.fact.kinds == INT else known)
        if is_test(node):
            return at.choose(self.test(node), at.constant(1), at.constant(0))
        match node:
            case tree.Variable() if node.in_template and is_found_by_name(node, self.scope):
                found = self.context.ask_memory(at, "value", at.constant(self.spelling(node)))
                return self.context.apply(at, values.without_int, found)
            case tree.Variable():
                return at.name(python_name(node.name))
            case tree.Binary() if not _joins_strings(node):
                return self.arithmetic(node.operator, node, node.left, node.right)
            case tree.Binary() | tree.Template():
                return self.bounded(at, self.joined(at, [node]), [node])
            case tree.Element():
                return self.elements.read(node)
            case tree.Call():
                return self.calls.builtin_call(node)
            case tree.FunctionCall():
                return self.calls.function_call(node)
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
        at, kinds = self.context.at(node), node.fact.kinds
        if (known := constant_of(node)) is not None:
            return at.constant(values.to_number(known))
        if is_test(node):
            return at.choose(self.test(node), at.constant(1.0), at.constant(0.0))
        if kinds == FLOAT:
            return self.value(node)
        if kinds == FLOAT | STRING:
            first, again = self.context.reusable(at, self.value(node))
            return at.choose(
                at.has_class(first, self.context.linked(at, float)),
                again,
                self.context.apply(at, values.to_number, again),
            )
        return self.context.apply(at, float if kinds == INT else values.to_number, self.value(node))

    def number(self, node: tree.Expression) -> ast.expr:
        """An int or a float, to go with a float."""
        return self.value(node) if node.fact.kinds == INT and constant_of(node) is None else self.real(node)

    def integer(self, node: tree.Expression) -> ast.expr:
        at = self.context.at(node)
        if node.fact.kinds == INT:
            return self.value(node)
        if node.fact.kinds != FLOAT:
            return self.context.apply(at, values.to_integer, self.value(node))
        first, again = self.context.reusable(at, self.value(node))
        is_plain = at.between(at.constant(-1e15), "<", first, at.constant(1e15))
        return at.choose(is_plain, at.method(again, "__trunc__"), self.context.apply(at, values.to_integer, again))

    def text(self, node: tree.Expression) -> ast.expr:
        at, kinds = self.context.at(node), node.fact.kinds
        if (known := constant_of(node)) is not None:
            return at.constant(values.to_text(known))
        if kinds == STRING:
            return self.value(node)
        if kinds == INT:
            return at.joined([at.formatted(self.value(node))])
        if kinds == FLOAT:
            return self.context.apply(at, values.number_text, self.value(node))
        first, again = self.context.reusable(at, self.value(node))
        return at.choose(
            at.has_class(first, self.context.linked(at, str)), again, self.context.apply(at, values.number_text, again)
        )

    def without_int(self, node: tree.Expression) -> ast.expr:
        """A float or a string."""
        if node.fact.kinds == INT:
            return self.real(node)
        code = self.value(node)
        return self.context.apply(self.context.at(node), values.without_int, code) if node.fact.kinds & INT else code

    def stored(self, node: tree.Expression, slot: Slot) -> ast.expr:
        return self.without_int(node) if slot.fact.kinds & FLOAT else self.value(node)

    def joined(self, at: At, nodes: list[tree.Expression]) -> ast.expr:
        """The texts of all the nodes as one string."""
        parts: list[ast.expr] = []
        constant: list[str] = []
        are_strings = all(node.fact.kinds != INT for node in pieces_of(nodes))
        for node in pieces_of(nodes):
            if (known := constant_of(node)) is not None:
                constant.append(values.to_text(known))
                continue
            parts += [at.constant("".join(constant))] * any(constant)
            constant.clear()
            code = self.value(node) if node.fact.kinds == INT else self.text(node)
            is_numeral = isinstance(code, ast.JoinedStr) and len(code.values) == 1
            are_strings &= not is_numeral
            parts.append(code.values[0] if isinstance(code, ast.JoinedStr) and is_numeral else at.formatted(code))
        if not parts:
            return at.constant("".join(constant))
        if len(parts) == 1 and not any(constant) and isinstance(only := parts[0], ast.FormattedValue) and are_strings:
            return only.value
        return at.joined(parts + [at.constant("".join(constant))] * any(constant))

    def bounded(self, at: At, text: ast.expr, nodes: list[tree.Expression]) -> ast.expr:
        may_double = sum(not is_short(node) for node in pieces_of(nodes)) > 1
        return self.context.strings.bounded(at, text) if may_double else text

    def arithmetic(
        self, operator: str, node: tree.Expression, left: tree.Expression, right: tree.Expression
    ) -> ast.expr:
        at = self.context.at(node)
        if node.fact.kinds == INT:
            return self.on_ints(at, left, operator, right)
        if operator == "+" and not (left.fact.is_number and right.fact.is_number):
            return self._guarded(at, operator, left, right)
        if operator == "/=":
            return self.context.apply(at, numbers.divide, self.real(left), self.real(right))
        if operator == "%":
            return self._remainder(at, left, right)
        if operator != "/":
            # Python would keep two ints exact, where a double rounds.
            are_ints = left.fact.kinds == INT == right.fact.kinds and constant_of(right) is None
            return at.binary(self.real(left) if are_ints else self.number(left), operator, self.number(right))
        if right.fact.is_nonzero or (right.fact.is_number and constant_of(right)):
            return at.binary(self.number(left), "/", self.number(right))
        if not left.is_harmless:
            return self.context.apply(at, values.divide, self.number(left), self.number(right))
        first, again = self.context.reusable(at, self.number(right))
        return at.choose(first, at.binary(self.number(left), "/", again), at.constant(0.0))

    def on_ints(self, at: At, left: tree.Expression, operator: str, right: tree.Expression) -> ast.expr:
        """`/` and `%` round towards zero."""
        first, second = (IntCode(self.value(side), side.fact.span) for side in (left, right))
        return self.context.integers.binary(at, first, operator, second).code

    def _remainder(self, at: At, left: tree.Expression, right: tree.Expression) -> ast.expr:
        """Python's `%` agrees with C's for positive operands."""
        (a_first, a), (b_first, b) = (self.context.reusable(at, code) for code in (self.real(left), self.number(right)))
        zero = at.constant(0.0)
        if b_first is not b or not right.is_harmless:
            are_positive = at.binary(at.compare(a_first, ">", zero), "&", at.compare(b_first, ">", zero))
        elif right.fact.is_positive:
            are_positive = at.compare(a_first, ">", zero)
        else:
            are_positive = at.all_of(at.compare(a_first, ">", zero), at.compare(b, ">", zero))
        return at.choose(are_positive, at.binary(a, "%", b), self.context.apply(at, ieee.fmod, a, b))

    def _guarded(self, at: At, operator: str, left: tree.Expression, right: tree.Expression) -> ast.expr:
        """`+` or a comparison, native if both sides turn out to be floats."""
        codes = [self.context.reusable(at, self.without_int(side)) for side in (left, right)]
        operands = [again for _, again in codes]
        general = self._general(at, operator, *operands)
        if any(not side.fact.kinds & (INT | FLOAT) for side in (left, right)):
            return self._general(at, operator, *(first for first, _ in codes))
        classes: list[ast.expr] = [
            at.attribute(first, "__class__") for first, _ in codes if type(first) is not ast.Constant
        ]
        classes.append(self.context.linked(at, float))
        are_floats = ast.Compare(classes[0], [ast.Is()] * (len(classes) - 1), classes[1:], **at.place)
        if operator == "+":
            return at.choose(are_floats, at.binary(operands[0], "+", operands[1]), general)
        return at.choose(are_floats, at.compare(operands[0], operator, operands[1]), general)

    def _general(self, at: At, operator: str, left: ast.expr, right: ast.expr) -> ast.expr:
        if operator == "+":
            return self.context.apply(at, values.add, left, right)
        return at.compare(self.context.apply(at, values.order, left, right), operator, at.constant(0))

    def test(self, node: tree.Expression) -> ast.expr:
        """A Python value that is true when the node's is; a `bool` if the node `is_test`."""
        at = self.context.at(node)
        match node:
            case tree.Binary(operator="AND" | "OR"):
                left, right = self.boolean(node.left), self.boolean(node.right)
                if not node.right.is_harmless:
                    return at.binary(left, "&" if node.operator == "AND" else "|", right)
                return (at.all_of if node.operator == "AND" else at.any_of)(left, right)
            case tree.Binary() if node.operator in tree.COMPARISONS:
                return self._comparison(at, tree.COMPARISONS[node.operator], node.left, node.right)
            case tree.Unary(operator="NOT"):
                return at.unary("not", self.test(node.operand))
            case tree.Call() if is_test(node):
                return self.calls.builtin_call(node)
        return self.value(node)

    def boolean(self, node: tree.Expression) -> ast.expr:
        at = self.context.at(node)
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
        at = self.context.at(node)
        if (known := constant_of(node)) is not None:
            return at.constant(letters.upper(values.to_text(known)))
        if is_one_character(node):
            return at.subscript(self.context.linked(at, values.UPPER_CASE, "upper_case"), self.text(node))
        first, again = self.context.reusable(at, self.text(node))
        return at.choose(
            at.method(first, "isascii"), at.method(again, "upper"), self.context.apply(at, letters.upper, again)
        )


def constant_of(node: tree.Expression) -> values.Value | None:
    if isinstance(node, tree.Literal):
        return node.value
    kinds, low, high = node.fact
    return float(low) if kinds == INT and low == high and node.is_harmless else None


def is_short(node: tree.Expression) -> bool:
    """Whether its text is bounded by the program's: a literal, a number or a character."""
    is_numeral = isinstance(node, tree.Call) and node.builtin.name == "STR"
    return isinstance(node, tree.Literal) or not node.fact.kinds & STRING or is_numeral or is_one_character(node)


def is_test(node: tree.Expression) -> bool:
    if isinstance(node, tree.Binary | tree.Unary):
        return node.operator in tree.COMPARISONS or node.operator in ("AND", "OR", "NOT")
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
