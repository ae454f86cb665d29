"""Emits array access and calls. The commonest builtins become Python's own operations."""

import ast
import math

from quintet.builtins.bazzbasic import arrays, names
from quintet.builtins.bazzbasic.arrays import Key, Spelled
from quintet.builtins.common import ieee
from quintet.builtins.registry.declarations import Builtin
from quintet.builtins.registry.host import Host
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.facts import FLOAT, INT, STRING
from quintet.interpreter.bazzbasic.inference import Slots
from quintet.interpreter.bazzbasic.memory import ARRAY, FUNCTION, python_name
from quintet.interpreter.bazzbasic.operators import Operators, constant_of
from quintet.interpreter.codegen.pyast import At

LAST_INDEX = "index"  # an IndexError does not say what was missing, so each read of a list leaves that here
_NO_ELEMENTS: arrays.Array = {}


class Calls(Operators):
    def __init__(self, slots: Slots, scope: tree.Scope, host: Host) -> None:
        super().__init__(slots, scope)
        self.host = host

    def array(self, at: At, name: str) -> ast.expr:
        return at.name(python_name(name, ARRAY))

    def shared_array(self, at: At, name: str, method: str, default: ast.expr) -> ast.expr:
        namespace = self.linked(at, self.memory.namespace, "shared")
        return at.method(namespace, method, at.constant(python_name(name, ARRAY)), default)

    def array_or_empty(self, at: At, name: str) -> ast.expr:
        if name in self.scope.local_arrays:
            return self.array(at, name)
        return self.shared_array(at, name, "get", self.linked(at, _NO_ELEMENTS, "no_elements"))

    def element(self, node: tree.Element) -> ast.expr:
        at = self.at(node)
        if not node.indices:
            return self.apply(at, len, self.array_or_empty(at, node.name))
        return self.read_element(at, node.name, self.key(node))

    def read_element(self, at: At, name: str, key: ast.expr) -> ast.expr:
        key = at.bind(LAST_INDEX, key) if self.slots.may_be_list(self.scope, name) else key
        return at.subscript(self.array(at, name), key)

    def key(self, node: tree.Element) -> ast.expr:
        at, indices = self.at(node), node.indices
        if len(indices) == 1 and constant_of(indices[0]) is None:
            code = self.value(indices[0])
            if indices[0].fact.is_number:
                return code
            keys = self.linked(at, arrays.TEXT_KEYS, "keys")
            if indices[0].fact.kinds == STRING:
                return at.subscript(keys, code)
            first, again = self.reusable(at, code)
            return at.choose(at.has_class(first, self.linked(at, str)), at.subscript(keys, again), again)
        if any(constant_of(index) is None and not index.fact.is_number for index in indices):
            return self.apply(at, arrays.key_of, *map(self.value, indices))
        parts: list[ast.expr] = []
        for index in indices:
            known = constant_of(index)
            parts += self._constant_key(at, arrays.key_of(known)) if isinstance(known, str) else [self.value(index)]
        return at.tuple_of(parts) if len(parts) > 1 else parts[0]

    def _constant_key(self, at: At, key: Key) -> list[ast.expr]:
        parts = key if isinstance(key, tuple) else (key,)
        return [self.linked(at, part, "key") if isinstance(part, Spelled) else at.constant(part) for part in parts]

    def function_call(self, node: tree.FunctionCall) -> ast.expr:
        at, slots = self.at(node), self.slots
        given = [self.stored(item, slots.parameter(node.name, n)) for n, item in enumerate(node.arguments)]
        if node.name in self.unit.functions:
            for position in range(len(given), self.unit.arity[node.name]):
                given.append(at.constant(0.0 if slots.parameter(node.name, position).fact.kinds & FLOAT else 0))
        return at.call(at.name(python_name(node.name, FUNCTION)), *given)

    def builtin_call(self, node: tree.Call) -> ast.expr:
        at, builtin = self.at(node), node.builtin
        # Where inference has promised an int, the general function's float would not do.
        if (self.slots.optimise or node.fact.kinds == INT) and (inlined := self._inlined(at, node)):
            return inlined
        given = [code for n, item in enumerate(node.arguments) for code in self._argument(builtin, n, item)]
        return at.call(self.bound(at, builtin), *given)

    def bound(self, at: At, builtin: Builtin) -> ast.expr:
        bound = self.memory.builtins
        if builtin.name not in bound:
            bound[builtin.name] = self.host.bind(builtin, self.memory if builtin.topic is names.topic else None)
        return self.linked(at, bound[builtin.name], builtin.name)

    def _argument(self, builtin: Builtin, position: int, node: tree.Expression) -> list[ast.expr]:
        at, parameter = self.at(node), builtin.parameter_at(position)
        if isinstance(node, tree.ArrayName):
            return [self._array_argument(at, builtin, node, is_filled=parameter.by_reference)]
        if parameter.type == "element" and isinstance(node, tree.Element):
            return [self.array_or_empty(at, node.name), self.key(node)]
        convert = {"string": self.text, "number": self.real, "integer": self.integer}.get(parameter.type, self.value)
        return [convert(node)]

    def _array_argument(self, at: At, builtin: Builtin, node: tree.ArrayName, *, is_filled: bool) -> ast.expr:
        if node.or_variable:
            return self.ask_memory(at, "array_or_value", at.constant(node.name))
        if builtin.name == "DELARRAY":
            return at.constant(node.name)
        if builtin.name == "ROWCOUNT":
            return self.array_or_empty(at, node.name)
        if is_filled and builtin.name != "SPLIT" and node.name not in self.scope.local_arrays:
            return self.shared_array(at, node.name, "setdefault", at.dict_of([], []))
        return self.array(at, node.name)

    def _inlined(self, at: At, node: tree.Call) -> ast.expr | None:
        is_int = node.fact.kinds == INT
        match node.builtin.name, node.arguments:
            case "MOD", [left, right]:
                return self.arithmetic("%", node, left, right)
            case "INT" | "FLOOR", [tree.Binary(left=left, right=right)] if is_int:
                return at.binary(self.value(left), "//", self.value(right))
            case "INT" | "FLOOR", [number]:
                first, again = self.reusable(at, self.real(number))
                general = at.call(self.bound(at, node.builtin), again)
                return at.choose(self.within(at, 0.0, first, 1e300), at.binary(again, "//", at.constant(1.0)), general)
            case ((("ABS" | "MIN" | "MAX") as name), given) if is_int:
                return self.apply(at, {"ABS": abs, "MIN": min, "MAX": max}[name], *map(self.value, given))
            case "SQR", [number]:
                first, again = self.reusable(at, self.number(number))
                is_positive = at.compare(first, ">", at.constant(0.0))
                return at.choose(is_positive, self.apply(at, math.sqrt, again), self.apply(at, ieee.sqrt, again))
            case "STR", [number] if number.fact.is_number:
                return self.text(number)
            case "BETWEEN", [number, low, high] if node.is_harmless:
                convert = self.value if all(item.fact.kinds == INT for item in node.arguments) else self.number
                return ast.Compare(convert(low), [ast.LtE(), ast.LtE()], [convert(number), convert(high)], **at.place)
            case "ASC", [text]:
                first, again = self.reusable(at, self.text(text))
                return at.choose(first, self.apply(at, ord, at.subscript(again, at.constant(0))), at.constant(0))
            case "CHR", [code] if code.fact.kinds == INT:
                first, again = self.reusable(at, self.value(code))
                general = at.call(self.bound(at, node.builtin), again)
                return at.choose(self.within(at, -1, first, 0x10000), self.apply(at, chr, again), general)
            case "UCASE", [text]:
                return self.in_upper_case(text)
            case "HASKEY", [tree.Element() as element]:
                return at.compare(self.key(element), "in", self.array_or_empty(at, element.name))
            case "LEFT", [text, count] if count.fact.is_natural:
                return at.subscript(self.text(text), ast.Slice(None, self.value(count), None, **at.place))
            case "MID", [text, start, count] if start.fact.is_positive and count.fact.is_natural:
                whole, (first, again) = self.text(text), self.reusable(at, self.value(start))
                begin = at.binary(first, "-", at.constant(1))
                if constant_of(count) != 1:
                    again = at.binary(at.binary(again, "-", at.constant(1)), "+", self.value(count))
                return at.subscript(whole, ast.Slice(begin, again, None, **at.place))
            case "REPLACE", [text, tree.Literal(value=str(old)), tree.Literal(value=str(new))] if len(old) >= max(
                len(new), 1
            ):
                return at.method(self.text(text), "replace", at.constant(old), at.constant(new))
        return None
