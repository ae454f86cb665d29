"""Code for stores into variables and elements."""

import ast

from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.expressions import Expressions, has_effects, not_negative
from quintet.interpreter.dynamic.facts import DICT, INT, LIST, STR
from quintet.interpreter.dynamic.unit import FastPath


class Assignments:
    def __init__(self, expressions: Expressions) -> None:
        self.expressions = expressions
        self.unit = expressions.unit

    def declare(self, node: tree.Declare) -> None:
        at, variable = self.unit.at(node), node.target.variable
        assert variable
        if variable.is_boxed and not node.repeats:
            self.unit.block.append(at.assign(at.name(variable.python_name), at.list_of([at.constant(None)])))
        self.store(node.target, self.expressions.value(node.value))

    def store(self, target: tree.Name | tree.Index, code: ast.expr) -> None:
        unit, at = self.unit, self.unit.at(target)
        if isinstance(target, tree.Name):
            unit.block.append(at.assign(self.expressions.value(target), code))
            return
        container_fact, key_fact = target.container.fact, target.key.fact
        is_array = container_fact.only(LIST) and key_fact.only(INT) and key_fact.range.low >= 0
        if is_array or (container_fact.only(DICT) and key_fact.only(STR)):
            unit.block.append(at.assign(at.subscript(*self.expressions.values([target.container, target.key])), code))
            return
        if not unit.hot:
            operands = self.expressions.values([target.container, target.key])
            unit.block.append(at.discard(unit.call(target, unit.semantics.set_index, code, *operands)))
            return
        if not (isinstance(code, ast.Constant) or (isinstance(code, ast.Name) and not has_effects(target))):
            code = self.held(at, code)
        container, key = held = self.expressions.hold([target.container, target.key])
        element = at.subscript(container.again, key.again)
        paths = unit.semantics.member_paths(self.expressions, target, container, is_store=True)
        if container_fact.may_be(LIST) and key_fact.may_be(INT):
            paths.append(FastPath((list, int), element, not_negative(at, key)))
        paths += [FastPath((dict, class_), element) for class_ in self.expressions.key_classes(container, key)]
        operands = [operand.again if paths else operand.once for operand in held]
        statement = at.discard(unit.call(target, unit.semantics.set_index, code, *operands))
        for path, tests in reversed([*zip(paths, unit.guards(at, held, paths), strict=True)]):
            native = at.assign(path.code, code)
            statement = at.if_(at.all_of(*tests), [native], [statement]) if tests else native
        unit.block.append(statement)
        if paths and container.temporary and key_fact.may_be(INT):
            unit.block.append(at.assign(container.again, at.constant(None)))  # lets go of the array

    def held(self, at: At, code: ast.expr) -> ast.expr:
        name = at.name(self.unit.temporary())
        self.unit.block.append(at.assign(name, code))
        return name
