"""Code for stores into variables and elements."""

import ast
from sys import getrefcount

from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.expressions import Expressions, builtin_called, has_effects, not_negative
from quintet.interpreter.dynamic.facts import INT, LIST, Fact
from quintet.interpreter.dynamic.unit import FastPath, Held


def _references_to_a_local() -> int:
    alone: list[object] = []
    return getrefcount(alone)


_UNSHARED = _references_to_a_local()


class Assignments:
    def __init__(self, expressions: Expressions) -> None:
        self.expressions = expressions
        self.unit = expressions.unit

    def declare(self, node: tree.Declare) -> None:
        at, variable = self.unit.at(node), node.target.variable
        assert variable
        if variable.is_boxed and not node.repeats:
            self.unit.block.append(at.assign(at.name(variable.python_name), at.list_of([at.constant(None)])))
        self.store(node.target, self.expressions.value(node.value), node.value.fact)

    def assign(self, node: tree.Assign) -> None:
        call = node.value
        checked = builtin_called(call)
        if (
            checked
            and isinstance(call, tree.Call)
            and self.unit.semantics.is_append(checked)
            and len(call.arguments) > 1
            and checked.builtin.accepts(len(call.arguments))
            and tree.is_same_place(node.target, call.arguments[0])
            and call.arguments[0].fact.may_be(LIST)
        ):
            self._append_in_place(node.target, call)
        else:
            self.store(node.target, self.expressions.value(node.value), node.value.fact)

    def store(self, target: tree.Name | tree.Index, code: ast.expr, fact: Fact) -> None:
        unit, at = self.unit, self.unit.at(target)
        if isinstance(target, tree.Name):
            unit.block.append(at.assign(self.expressions.value(target), code))
            return
        value = unit.hold(at, code, fact, may_change=has_effects(target))
        container, key = self.expressions.hold([target.container, target.key])
        operands = [value, container, key]
        paths = []
        if container.fact.may_be(LIST) and key.fact.may_be(INT):
            paths.append(FastPath((None, list, int), value.again, not_negative(at, key)))
        paths += [
            FastPath((None, dict, class_), value.again) for class_ in self.expressions.key_classes(container, key)
        ]
        if paths and not paths[0].conditions and all(map(Held.is_proved, operands, paths[0].classes)):
            unit.block.append(at.assign(at.subscript(container.once, key.once), value.once))
        elif paths and unit.hot:
            native = at.any_of(*(at.all_of(*tests) for tests in unit.guards(at, operands, paths)))
            general = unit.call(target, unit.semantics.set_index, *(operand.again for operand in operands))
            store = at.assign(at.subscript(container.again, key.again), value.again)
            unit.block.append(at.if_(native, [store], [at.discard(general)]))
            if container.temporary and key.fact.may_be(INT):
                unit.block.append(at.assign(container.again, at.constant(None)))
        else:
            general = unit.call(target, unit.semantics.set_index, *(operand.once for operand in operands))
            unit.block.append(at.discard(general))

    def _append_in_place(self, target: tree.Name | tree.Index, call: tree.Call) -> None:
        """`a = append(a, x)` makes a new array. When nothing else holds the old one, that one can grow instead."""
        unit, at = self.unit, self.unit.at(call)
        current, *items = call.arguments
        variable = target.variable if isinstance(target, tree.Name) else None
        direct = variable is not None and not variable.captured
        array = self.expressions.value(current) if direct else self._evaluated(current)
        # An item that is the array itself must be held, so that it counts as another reference.
        added = [self._evaluated(item, hold=item.fact.may_be(LIST)) for item in items]
        if call.spread:
            added[-1] = at.starred(unit.call(items[-1], unit.semantics.spread, added[-1]))

        tests = [] if current.fact.only(LIST) else [at.has_class(array, unit.linked(at, list))]
        tests.append(at.compare(unit.call(call, getrefcount, array), "==", at.constant(_UNSHARED + (not direct))))
        if not direct and any(map(has_effects, items)):
            tests.append(at.compare(self.expressions.value(current), "is", array))
        with unit.new_block() as in_place:
            if isinstance(target, tree.Index):
                self.store(target, array, current.fact)  # fails first if the container is immutable
            several = call.spread or len(added) != 1
            growth = at.method(array, "extend", at.tuple_of(added)) if several else at.method(array, "append", *added)
            in_place.append(at.discard(growth))
        with unit.new_block() as copying:
            self.store(target, at.call(unit.linked(at, call.callee.fact.known, "append"), array, *added), call.fact)
        unit.block.append(at.if_(at.all_of(*tests), in_place, copying))
        if not direct:
            unit.block.append(at.assign(array, at.constant(None)))

    def _evaluated(self, node: tree.Expression, *, hold: bool = True) -> ast.expr:
        at, code = self.unit.at(node), self.expressions.value(node)
        is_steady = isinstance(node, tree.Constant) or (
            isinstance(node, tree.Name) and node.variable is not None and not node.variable.captured
        )
        if is_steady and not hold:
            return code
        name = at.name(self.unit.temporary())
        self.unit.block.append(at.assign(name, code))
        return name
