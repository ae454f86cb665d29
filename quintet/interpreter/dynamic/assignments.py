"""Code for stores into variables and elements."""

import ast

from quintet.interpreter.dynamic import elements, tree
from quintet.interpreter.dynamic.attempts import Attempts
from quintet.interpreter.dynamic.facts import LIST
from quintet.interpreter.dynamic.paths import choices
from quintet.interpreter.dynamic.purity import has_effects


class Assignments:
    def __init__(self, attempts: Attempts) -> None:
        self.attempts = attempts
        self.expressions = attempts.expressions
        self.unit = attempts.unit

    def declare(self, node: tree.Declare) -> None:
        at, variable = self.unit.at(node), node.target.variable
        assert variable
        if variable.is_boxed and not node.repeats:
            self.unit.block.append(at.assign(at.name(variable.python_name), at.list_of([at.constant(None)])))
        self.assign(node.target, node.value)

    def assign(self, target: tree.Name | tree.Index, value: tree.Expression) -> None:
        attempts = self.attempts
        if attempts.is_possible(value, *tree.operands(target)):
            attempts.statement(target, lambda: self.store(target, self.expressions.value(value)))
        elif isinstance(target, tree.Index) and attempts.is_possible(*tree.operands(target)):
            at = self.unit.at(value)
            code = self.unit.held(at, attempts.value(value))
            attempts.statement(target, lambda: self.store(target, code))
            self._let_go(value, code)
        else:
            self.store(target, attempts.value(value))

    def store(self, target: tree.Name | tree.Index, code: ast.expr) -> None:
        """For an element, one assignment to each fast path's place:

        if a.__class__ is list and i >= 0: a[i] = value
        else: set_index(value, a, i)
        """
        unit, at = self.unit, self.unit.at(target)
        if isinstance(target, tree.Name):
            unit.block.append(at.assign(self.expressions.value(target), code))
            return
        container, key = operands = self.expressions.hold([target.container, target.key])
        paths = unit.semantics.store_paths(self.expressions, target, container)
        paths += elements.storing_paths(unit, target, key)
        general = unit.call(target, unit.semantics.set_index)
        assert isinstance(general, ast.Call)

        def by_routine(*codes: ast.expr) -> ast.expr:
            general.args += codes
            return general

        *tested, last = choices(unit, at, operands, paths, by_routine)
        is_settled = isinstance(code, ast.Constant) or (isinstance(code, ast.Name) and not has_effects(target))
        value = unit.held(at, code) if tested and not is_settled else code
        general.args.insert(0, value)
        statement = at.discard(general) if last.code is general else at.assign(last.code, value)
        for choice in reversed(tested):
            statement = at.if_(at.all_of(*choice.tests), [at.assign(choice.code, value)], [statement])
        unit.block.append(statement)
        if tested and container.temporary:
            self._let_go(target.container, container.again)
        if value is not code:
            unit.block.append(at.assign(value, at.constant(None)))

    def _let_go(self, node: tree.Expression, temporary: ast.expr) -> None:
        """Or the next append to the array would find it shared, and copy it."""
        if node.fact.may_be(LIST):
            at = self.unit.at(node)
            self.unit.block.append(at.assign(temporary, at.constant(None)))
