"""Keeps appending in a loop linear.

`a = append(a, x)` and `s = s + x` make a new value. When nothing else holds the old one, that one can grow instead.
"""

import ast
from collections.abc import Callable

from quintet.interpreter.codegen.ownership import is_unshared
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.assignments import Assignments
from quintet.interpreter.dynamic.expressions import builtin_called, has_effects
from quintet.interpreter.dynamic.facts import LIST, NUMBER, STR, Fact


class Appending(Assignments):
    def assign(self, node: tree.Assign) -> None:
        unit, at, target, value = self.unit, self.unit.at(node.value), node.target, node.value
        first, *rest = _summands(value)
        if unit.optimise and rest and tree.is_same_place(target, first):
            if unit.hot and _may_join_strings(first, rest):
                return self._grow_string(node, first, rest)
            if isinstance(items := rest[0], tree.ArrayLiteral) and len(rest) == 1 and self._adds_arrays(first):

                def joined(array: ast.expr, *added: ast.expr) -> ast.expr:
                    return unit.call(value, unit.semantics.binary["+"], array, at.list_of(added))

                return self._grow_array(target, first, items.items, False, joined)
        if isinstance(value, tree.Call) and self._is_append_to(target, value):
            append = unit.linked(at, value.callee.fact.known, "append")
            current, *more = value.arguments
            return self._grow_array(target, current, more, value.spread, lambda *codes: at.call(append, *codes))
        return self.store(target, self.expressions.value(value))

    def _adds_arrays(self, first: tree.Expression) -> bool:
        return first.fact.may_be(LIST) and self.unit.semantics.binary_kinds("+", LIST, LIST) == LIST

    def _is_append_to(self, target: tree.Expression, call: tree.Call) -> bool:
        checked = builtin_called(call)
        return (
            checked is not None
            and self.unit.semantics.is_append(checked)
            and checked.builtin.accepts(len(call.arguments))
            and tree.is_same_place(target, call.arguments[0])
            and call.arguments[0].fact.may_be(LIST)
        )

    def _grow_array(
        self,
        target: tree.Name | tree.Index,
        current: tree.Expression,
        items: list[tree.Expression],
        spread: bool,
        general: Callable[..., ast.expr],
    ) -> None:
        unit, at, direct = self.unit, self.unit.at(target), _is_plain_local(target)
        array = self.expressions.value(current) if direct else self.held(at, self.expressions.value(current))
        added = []
        for item in items:
            code = self.expressions.value(item)
            # An item that is the array itself must be held, so that it counts as another reference.
            is_simple = isinstance(item, tree.Constant) or (_is_plain_local(item) and not item.fact.may_be(LIST))
            added.append(code if is_simple else self.held(at, code))
        if spread:
            added[-1] = at.starred(unit.call(items[-1], unit.semantics.spread, added[-1]))

        tests = [] if current.fact.only(LIST) else [at.has_class(array, unit.linked(at, list))]
        tests.append(is_unshared(at, array, other_holders=0 if direct else 1))
        if not direct and any(map(has_effects, items)):
            tests.append(at.compare(self.expressions.value(current), "is", array))
        with unit.new_block() as in_place:
            if isinstance(target, tree.Index):
                self.store(target, array)  # fails first if the container is immutable
            several = spread or len(added) != 1
            growth = at.method(array, "extend", at.tuple_of(added)) if several else at.method(array, "append", *added)
            in_place.append(at.discard(growth))
        with unit.new_block() as copying:
            self.store(target, general(array, *added))
        unit.block.append(at.if_(at.all_of(*tests), in_place, copying))
        if not direct:
            unit.block.append(at.assign(array, at.constant(None)))

    def _grow_string(self, node: tree.Assign, current: tree.Expression, pieces: list[tree.Expression]) -> None:
        """CPython grows a string in place only for `local = local + tail`, with no other reference to it."""
        unit, at, target, value = self.unit, self.unit.at(node.value), node.target, self.expressions.value
        is_local = _is_plain_local(target)
        text = value(current) if is_local else self.held(at, value(current))
        with unit.new_block() as growing:
            if is_local:
                self.store(target, at.binary(text, "+", value(_as_one_string(pieces))))
            else:
                tail = self.held(at, value(_as_one_string(pieces)))
                with unit.new_block() as grow:
                    self.store(target, at.constant(""))
                    grow.append(at.assign(text, at.binary(text, "+", tail)))
                with unit.new_block() as put_back:
                    self.store(target, text)
                growing += [at.try_(grow, final=put_back), at.assign(text, at.constant(None))]
        if current.fact.only(STR):
            unit.block += growing
            return
        with unit.new_block() as otherwise:
            self.store(target, self.expressions.value_given(node.value, current, text))
        unit.block.append(at.if_(at.has_class(text, unit.linked(at, str)), growing, otherwise))


def _is_plain_local(node: tree.Expression) -> bool:
    return isinstance(node, tree.Name) and node.variable is not None and not node.variable.captured


def _summands(node: tree.Expression) -> list[tree.Expression]:
    """`a + b + c` as [a, b, c]."""
    reversed_parts = []
    while isinstance(node, tree.Binary) and node.operator == "+":
        reversed_parts.append(node.right)
        node = node.left
    return [node, *reversed(reversed_parts)]


def _may_join_strings(first: tree.Expression, pieces: list[tree.Expression]) -> bool:
    if first.fact.only(STR):
        return True
    # Where the type is in doubt the pieces are compiled twice, which a function literal cannot be.
    has_function = any(isinstance(part, tree.Function) for piece in pieces for part in tree.walk(piece))
    return first.fact.may_be(STR) and not has_function and not all(piece.fact.only(NUMBER | LIST) for piece in pieces)


def _as_one_string(pieces: list[tree.Expression]) -> tree.Expression:
    """`"" + a + b`: what adding the pieces to any string appends to it."""
    empty = tree.Constant(pieces[0].offset, "")
    empty.fact = Fact(STR)
    text, *rest = pieces if pieces[0].fact.only(STR) else [empty, *pieces]
    for piece in rest:
        text = tree.Binary(piece.offset, "+", text, piece)
        text.fact = Fact(STR)
    return text
