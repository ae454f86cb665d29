"""Bhasa's side of the shared compiler."""

import ast

from quintet.builtins.arguments import Checked
from quintet.builtins.bhasa import collections, operators, values
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.expressions import Expressions
from quintet.interpreter.dynamic.facts import (
    ANY,
    BOOL,
    DICT,
    FLOAT,
    INT,
    LIST,
    NONE,
    NUMBER,
    OTHER,
    STR,
    Fact,
)  # fmt: skip
from quintet.interpreter.dynamic.semantics import Semantics
from quintet.interpreter.dynamic.unit import FastPath
from quintet.interpreter.ranges import INT64, SIZE

_KINDS = {
    "": NONE, "NULL": NONE, "BOOLEAN": BOOL, "INTEGER": INT, "DOUBLE": FLOAT, "NUMBER": NUMBER, "STRING": STR,
    "ARRAY": LIST, "HASH": DICT, "any": ANY.kinds,
}  # fmt: skip


def _kinds(declared: str, default: int) -> int:
    kinds = 0
    for name in declared.split("/"):
        kinds |= _KINDS.get(name, default)
    return kinds


class BhasaSemantics(Semantics):
    def __init__(self) -> None:
        self.binary, self.unary = operators.BINARY, {"-": operators.negate, "~": operators.complement}
        self.truthy, self.index, self.set_index = operators.truthy, operators.index, operators.set_index
        self.natively_truthy = NONE | BOOL
        self.map_keys = (str, int)

    def binary_kinds(self, operator: str, left: int, right: int) -> int:
        if operator == "+" and STR in (left, right):
            return STR
        if OTHER in (left, right):
            return NUMBER | OTHER
        return (INT if left == right == INT else FLOAT) if left & NUMBER and right & NUMBER else 0

    def builtin_result(self, checked: Checked, arguments: list[Fact]) -> Fact:
        builtin = checked.builtin
        kinds = _kinds(builtin.returns, OTHER)
        if kinds & NUMBER == NUMBER and builtin.returns != "any" and all(fact.only(INT) for fact in arguments):
            kinds &= ~FLOAT
        is_right_call = builtin.accepts(len(arguments)) and all(
            not fact.kinds & ~_kinds(builtin.parameter_at(position).type, 0) for position, fact in enumerate(arguments)
        )
        return Fact(kinds if is_right_call else kinds | OTHER, SIZE if builtin.function is len else INT64)

    def is_append(self, checked: Checked) -> bool:
        return checked.builtin.function is collections.push

    def truth(self, compiler: Expressions, value: tree.Expression, code: ast.expr) -> ast.expr:
        at = compiler.unit.at(value)
        held = compiler.unit.hold(at, code, value.fact)
        is_not_false = at.compare(held.first, "is not", at.constant(False))
        return at.all_of(is_not_false, at.compare(held.again, "is not", at.constant(None)))

    def inline(self, compiler: Expressions, call: tree.Call, checked: Checked) -> ast.expr | None:
        unit, at = compiler.unit, compiler.unit.at(call)
        if unit.hot and checked.builtin.function is len:
            return compiler.length(call, lambda text: [])
        if unit.hot and checked.builtin.function is values.inspect:
            (value,) = compiler.hold(call.arguments)
            paths = [FastPath([int], at.joined([at.formatted(value.again)]))] * value.fact.may_be(INT)
            return unit.dispatch(at, [value], paths, lambda code: unit.call(call, values.inspect, code))
        return None
