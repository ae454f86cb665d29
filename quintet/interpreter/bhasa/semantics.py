"""Bhasa's side of the shared compiler."""

import ast

from quintet.builtins.bhasa import collections, operators, text, values
from quintet.builtins.bhasa.classes import Definition, Instance
from quintet.builtins.bhasa.values import Member, Struct
from quintet.builtins.registry.arguments import Checked
from quintet.interpreter.bhasa.expressions import THIS
from quintet.interpreter.codegen.ranges import INT64, SIZE
from quintet.interpreter.dynamic import shortcuts, tree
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
    declared_kinds,
)  # fmt: skip
from quintet.interpreter.dynamic.semantics import Semantics
from quintet.interpreter.dynamic.unit import FastPath, Held

_KINDS = {
    "": NONE, "NULL": NONE, "BOOLEAN": BOOL, "INTEGER": INT, "DOUBLE": FLOAT, "NUMBER": NUMBER, "STRING": STR,
    "ARRAY": LIST, "HASH": DICT, "any": ANY.kinds,
}  # fmt: skip
_SHORTCUTS = {**shortcuts.SHARED, values.inspect: shortcuts.int_as_text, text.split: shortcuts.split}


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
        kinds = declared_kinds(builtin.returns, _KINDS, OTHER)
        if kinds & NUMBER == NUMBER and builtin.returns != "any" and all(fact.only(INT) for fact in arguments):
            kinds &= ~FLOAT
        is_right_call = builtin.accepts(len(arguments)) and all(
            not fact.kinds & ~declared_kinds(builtin.parameter_at(position).type, _KINDS, 0)
            for position, fact in enumerate(arguments)
        )
        return Fact(kinds if is_right_call else kinds | OTHER, SIZE if builtin.function is len else INT64)

    def is_append(self, checked: Checked) -> bool:
        return checked.builtin.function is collections.push

    def member_paths(
        self, compiler: Expressions, node: tree.Index, container: Held, *, is_store: bool
    ) -> list[FastPath]:
        member = node.key.value if isinstance(node.key, tree.Constant) else None
        if not isinstance(member, Member):
            return []
        at = compiler.unit.at(node)
        name, fields = at.constant(member.name), at.attribute(container.again, "fields")
        field, exists = at.subscript(fields, name), at.compare(name, "in", fields)
        if _is_own_field(node.container, member, is_store):
            return [FastPath([Instance, None], field, [exists])]
        is_open = at.compare(name, "in", at.attribute(at.attribute(container.again, "of"), "open_fields"))
        return [FastPath([Struct, None], field, [exists]), FastPath([Instance, None], field, [is_open])]

    def truth(self, compiler: Expressions, value: tree.Expression, code: ast.expr) -> ast.expr:
        at = compiler.unit.at(value)
        held = compiler.unit.hold(at, code, value.fact)
        is_not_false = at.compare(held.first, "is not", at.constant(False))
        return at.all_of(is_not_false, at.compare(held.again, "is not", at.constant(None)))

    def inline(self, compiler: Expressions, call: tree.Call, checked: Checked) -> ast.expr | None:
        function = checked.builtin.function
        if function is len:
            return compiler.length(call, lambda text: [])
        if function is collections.has_key:
            pairs, key = held = compiler.hold(call.arguments)
            found = compiler.unit.at(call).compare(key.again, "in", pairs.again)
            paths = [FastPath([dict, class_], found) for class_ in compiler.key_classes(pairs, key)]
            return shortcuts.or_checked(compiler, call, held, paths)
        shortcut = _SHORTCUTS.get(function)
        return shortcut(compiler, call) if shortcut else None


def _is_own_field(container: tree.Expression, member: Member, is_store: bool) -> bool:
    """Whether this is `এই.field` in the class that declares the field, where no access needs checking."""
    variable = container.variable if isinstance(container, tree.Name) and container.name == THIS else None
    if not (variable and variable.owner.has_receiver and variable.stores == 1 and isinstance(member.asker, Definition)):
        return False
    fields = (m for m in member.asker.members if m.arity is None and not m.is_static and not (is_store and m.is_final))
    return any(field.name == member.name for field in fields)
