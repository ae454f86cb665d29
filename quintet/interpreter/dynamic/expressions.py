"""Code for expressions."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.registry.arguments import Checked, checks_of
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import ANY, DICT, INT, KIND_OF_CLASS, LIST, NONE, OTHER, STR, Fact
from quintet.interpreter.dynamic.native_errors import missing_function
from quintet.interpreter.dynamic.operators import Operators
from quintet.interpreter.dynamic.unit import FastPath, Held, Unit


class Expressions:
    def __init__(self, unit: Unit, function: Callable[[tree.Function], ast.expr]) -> None:
        self.unit = unit
        self.function = function  # compiles a function literal, whose body is statements
        self.operators = Operators(self)
        self.evaluated: dict[tree.Expression, ast.expr] = {}

    def value(self, node: tree.Expression) -> ast.expr:
        if node in self.evaluated:
            return self.evaluated[node]
        unit, at = self.unit, self.unit.at(node)
        match node:
            case tree.Name(variable=None):
                return unit.linked(at, node.builtin, node.name)
            case tree.Name() if node.variable:
                name = at.name(node.variable.python_name)
                return at.subscript(name, at.constant(0)) if node.variable.is_boxed else name
            case tree.Constant(value=None | bool() | int() | float() | str() as value) if type(value) in KIND_OF_CLASS:
                return at.constant(value)
            case tree.Constant():
                return unit.linked(at, node.value)
            case tree.Binary():
                return self.operators.binary(node)
            case tree.Unary():
                return self.operators.unary(node)
            case tree.Call():
                return self.call(node)
            case tree.Index():
                return self.element(node, *self.hold([node.container, node.key]))
            case tree.Logical():
                return self.logical(node)
            case tree.Conditional():
                return at.choose(self.test(node.test), self.value(node.then), self.value(node.otherwise))
            case tree.ArrayLiteral():
                return at.list_of(self.values(node.items))
            case tree.MapLiteral():
                return at.dict_of(self.values(node.keys), self.values(node.values))
            case tree.Primitive():
                return unit.call(node, node.function, *self.values(node.arguments))
            case tree.Import() if node.value:
                return self.value(node.value)
            case tree.Function():
                return self.function(node)
        raise NotImplementedError(type(node).__name__)

    def value_given(self, node: tree.Expression, part: tree.Expression, code: ast.expr) -> ast.expr:
        """Code for `node`, one part of which has been evaluated already and is read by `code`."""
        self.evaluated[part] = code
        whole = self.value(node)
        del self.evaluated[part]
        return whole

    def values(self, nodes: Sequence[tree.Expression]) -> list[ast.expr]:
        return [self.value(node) for node in nodes]

    def hold(self, nodes: Sequence[tree.Expression]) -> list[Held]:
        """Compile operands for `Unit.dispatch`."""
        held = []
        for position, node in enumerate(nodes):
            # A later operand could call a function that assigns this variable.
            may_change = (
                isinstance(node, tree.Name)
                and bool(node.variable and node.variable.calls_may_assign)
                and not all(isinstance(later, tree.Name | tree.Constant) for later in nodes[position + 1 :])
            )
            code = self.value(node)
            held.append(self.unit.hold(self.unit.at(node), code, node.fact, may_change=may_change))
        return held

    def test(self, node: tree.Expression) -> ast.expr:
        """Code that is true in Python when the value is true in the language."""
        if isinstance(node, tree.Logical):
            return _connect(self.unit.at(node), self.test(node.left), node.operator, self.test(node.right))
        return self._truth(node, self.value(node))

    def _truth(self, node: tree.Expression, code: ast.expr) -> ast.expr:
        semantics = self.unit.semantics
        return code if node.fact.only(semantics.natively_truthy) else semantics.truth(self, node, code)

    def logical(self, node: tree.Logical) -> ast.expr:
        at, left = self.unit.at(node), self.value(node.left)
        if node.left.fact.only(self.unit.semantics.natively_truthy):
            return _connect(at, left, node.operator, self.value(node.right))
        held = self.unit.hold(at, left, node.left.fact)
        test, right = self._truth(node.left, held.first), self.value(node.right)
        return at.choose(test, right, held.again) if node.operator == "&&" else at.choose(test, held.again, right)

    def element(self, node: tree.Index, container: Held, key: Held, *, keep_container: bool = False) -> ast.expr:
        unit, at = self.unit, self.unit.at(node)
        if container.fact.only(DICT) and key.fact.only(STR) and not keep_container:
            return at.method(container.once, "get", key.once)
        paths = []
        if unit.hot and container.fact.may_be(LIST) and key.fact.may_be(INT):
            index, missing = key.again, at.constant(None)
            if container.temporary and not keep_container:
                # Let go of the array, or the next append to it would find it shared and copy it.
                missing = at.bind(container.temporary, missing)
                index = at.any_of(missing, index)
            within = at.compare(key.again, "<", unit.call(node, len, container.again))
            item = at.choose(within, at.subscript(container.again, index), missing)
            paths.append(FastPath((list, int), item, not_negative(at, key)))
        if unit.hot:
            found = at.method(container.again, "get", key.again)
            paths += unit.semantics.member_paths(self, node, container, is_store=False)
            paths += [FastPath((dict, class_), found) for class_ in self.key_classes(container, key)]
        if keep_container and not paths:
            return unit.call(node, unit.semantics.index, container.first, key.once)
        return unit.dispatch(at, [container, key], paths, lambda *codes: unit.call(node, unit.semantics.index, *codes))

    def key_classes(self, container: Held, key: Held) -> list[type]:
        """The classes that `key` may have and that a dict would take as they are."""
        classes = self.unit.semantics.map_keys if container.fact.may_be(DICT) else ()
        return [class_ for class_ in classes if _may_have_class(key.fact, class_)]

    def length(self, call: tree.Call, string_tests: Callable[[ast.expr], list[ast.expr]]) -> ast.expr:
        """A call to a builtin that is Python's `len` for arrays, maps, and strings that pass `string_tests`."""
        unit, at = self.unit, self.unit.at(call)
        (value,) = self.hold(call.arguments)
        if value.fact.only(LIST | DICT):
            return unit.call(call, len, value.once)
        native, paths = unit.call(call, len, value.again), []
        if value.fact.may_be(LIST):
            # Storing the result over the array lets go of it, which a later append needs.
            paths.append(FastPath([list], at.bind(value.temporary, native) if value.temporary else native))
        if value.fact.may_be(STR):
            paths.append(FastPath([str], native, string_tests(value.again)))
        checked = unit.linked(at, call.callee.fact.known, "length")
        return unit.dispatch(at, [value], paths, lambda code: at.call(checked, code))

    def call(self, node: tree.Call) -> ast.expr:
        at = self.unit.at(node)
        if checked := builtin_called(node):
            if not node.spread and checked.builtin.accepts(len(node.arguments)):
                inline = self.unit.semantics.inline(self, node, checked) if self.unit.hot else None
                return inline or self._builtin_call(node, checked)
            callee = self.unit.linked(at, node.callee.fact.known, checked.builtin.name)
        else:
            callee = self._callee(node.callee)
        arguments = self.values(node.arguments)
        if node.spread:
            arguments[-1] = at.starred(self.unit.call(node.arguments[-1], self.unit.semantics.spread, arguments[-1]))
        return at.call(callee, *arguments)

    def _callee(self, node: tree.Expression) -> ast.expr:
        unit, at, method_class = self.unit, self.unit.at(node), self.unit.semantics.method_class
        if not (method_class and isinstance(node, tree.Index)):
            return self.value(node)
        container, key = self.hold([node.container, node.key])
        if isinstance(container.fact.known, dict) and node.fact.only(NONE):
            return unit.call(node, missing_function, container.once, key.once)
        found = unit.hold(at, self.element(node, container, key, keep_container=True), ANY)
        is_method = at.has_class(found.first, unit.linked(at, method_class))
        return at.choose(is_method, at.method(found.again, "bound_to", container.again), found.again)

    def _builtin_call(self, node: tree.Call, checked: Checked) -> ast.expr:
        """Skip the builtin's argument checks where the facts, or an inline test, make them needless."""
        unit, at, name = self.unit, self.unit.at(node), checked.builtin.name
        arguments = self.hold(node.arguments)
        types = [checked.builtin.parameter_at(position).type for position in range(len(arguments))]
        classes = [None if type_name == "any" else checked.rules.types[type_name].exact for type_name in types]
        possible = all(
            type_name == "any" or (class_ and _may_have_class(argument.fact, class_))
            for argument, type_name, class_ in zip(arguments, types, classes, strict=True)
        )
        paths = []
        if possible:
            unchecked = unit.linked(at, checked.unchecked, name)
            if all(map(Held.is_proved, arguments, classes)):
                return at.call(unchecked, *(argument.once for argument in arguments))
            if unit.hot:
                paths.append(FastPath(classes, at.call(unchecked, *(argument.again for argument in arguments))))
        function = unit.linked(at, node.callee.fact.known, name + "_checked")
        return unit.dispatch(at, arguments, paths, lambda *codes: at.call(function, *codes))


def builtin_called(node: tree.Expression) -> Checked | None:
    """The builtin that `node` is certain to call, where finding it does nothing else."""
    checked = checks_of(node.callee.fact.known) if isinstance(node, tree.Call) else None
    return checked if checked and isinstance(node, tree.Call) and not has_effects(node.callee) else None


def has_effects(node: tree.Expression) -> bool:
    return any(isinstance(part, tree.Call | tree.Primitive) for part in tree.walk(node))


def not_negative(at: At, index: Held) -> list[ast.expr]:
    """Python would count a negative index from the end."""
    return [at.compare(index.again, ">=", at.constant(0))] if index.fact.range.low < 0 else []


def _may_have_class(fact: Fact, class_: type) -> bool:
    return fact.may_be(KIND_OF_CLASS.get(class_, OTHER))


def _connect(at: At, left: ast.expr, operator: str, right: ast.expr) -> ast.expr:
    return at.all_of(left, right) if operator == "&&" else at.any_of(left, right)
