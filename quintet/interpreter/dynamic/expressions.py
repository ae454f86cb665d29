"""Code for expressions."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.registry.arguments import Checked
from quintet.interpreter.codegen.pyast import At, expect
from quintet.interpreter.dynamic import elements, tree
from quintet.interpreter.dynamic.facts import ANY, FLOAT, INT, KIND_OF_CLASS, LIST, NONE, UNKNOWN_SITE
from quintet.interpreter.dynamic.native_errors import missing_function
from quintet.interpreter.dynamic.operators import Operators
from quintet.interpreter.dynamic.paths import FastPath, Held, dispatch, hold
from quintet.interpreter.dynamic.purity import builtin_called
from quintet.interpreter.dynamic.unit import Unit


class Expressions:
    def __init__(self, unit: Unit, function: Callable[[tree.Function], ast.expr]) -> None:
        self.unit = unit
        self.function = function  # compiles a function literal, whose body is statements
        self.operators = Operators(self)
        self.evaluated: dict[tree.Expression, ast.expr] = {}
        self._arguments: dict[tree.Variable | None, ast.expr] = {}  # for the parameters of an inlined function

    def value(self, node: tree.Expression) -> ast.expr:
        if node in self.evaluated:
            return self.evaluated[node]
        code = self._value(self.unit.at(node), node)
        if node.fact.kinds in (INT, FLOAT):
            expect(code, int if node.fact.kinds == INT else float)
        return code

    def _value(self, at: At, node: tree.Expression) -> ast.expr:
        match node:
            case tree.Name():
                return self._name(at, node)
            case tree.Constant():
                return self._constant(at, node.value)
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
                return self._primitive(at, node)
            case tree.Import() if node.value:
                return self.value(node.value)
            case tree.Function():
                return self.function(node)
        raise NotImplementedError(type(node).__name__)

    def _name(self, at: At, node: tree.Name) -> ast.expr:
        if node.variable is None:
            return self._constant(at, node.builtin, node.name)
        if node.variable in self._arguments:
            return self._arguments[node.variable]
        name = at.name(node.variable.python_name)
        return at.subscript(name, at.constant(0)) if node.variable.is_boxed else name

    def _constant(self, at: At, value: object, label: str = "") -> ast.expr:
        if isinstance(value, None | int | float | str) and type(value) in KIND_OF_CLASS:
            return at.constant(value)
        return self.unit.linked(at, value, label)

    def value_given(self, node: tree.Expression, part: tree.Expression, code: ast.expr) -> ast.expr:
        """Code for `node`, one part of which has been evaluated already and is read by `code`."""
        self.evaluated[part] = code
        whole = self.value(node)
        del self.evaluated[part]
        return whole

    def values(self, nodes: Sequence[tree.Expression]) -> list[ast.expr]:
        return [self.value(node) for node in nodes]

    def hold(self, nodes: Sequence[tree.Expression]) -> list[Held]:
        """Compile operands for `dispatch`."""
        held = []
        for position, node in enumerate(nodes):
            # A later operand could call a function that assigns this variable.
            may_change = (
                isinstance(node, tree.Name)
                and bool(node.variable and node.variable.calls_may_assign)
                and not all(map(self.unit.purity.is_pure, nodes[position + 1 :]))
            )
            held.append(hold(self.unit, self.unit.at(node), self.value(node), node.fact, may_change=may_change))
        return held

    def test(self, node: tree.Expression) -> ast.expr:
        """Code that is true in Python when the value is true in the language."""
        if isinstance(node, tree.Logical) and node not in self.evaluated:
            return _connect(self.unit.at(node), self.test(node.left), node.operator, self.test(node.right))
        return self._truth(node, self.value(node))

    def _truth(self, node: tree.Expression, code: ast.expr) -> ast.expr:
        unit, semantics = self.unit, self.unit.semantics
        if node.fact.only(semantics.natively_truthy):
            return code
        return semantics.truth(self, node, code) if unit.hot else unit.call(node, semantics.truthy, code)

    def logical(self, node: tree.Logical) -> ast.expr:
        at, left = self.unit.at(node), self.value(node.left)
        if node.left.fact.only(self.unit.semantics.natively_truthy):
            return _connect(at, left, node.operator, self.value(node.right))
        held = hold(self.unit, at, left, node.left.fact)
        test, right = self._truth(node.left, held.first), self.value(node.right)
        return at.choose(test, right, held.again) if node.operator == "&&" else at.choose(test, held.again, right)

    def element(self, node: tree.Index, container: Held, key: Held, *, keep_container: bool = False) -> ast.expr:
        """With `keep_container`, the container can be read again afterwards."""
        unit, at = self.unit, self.unit.at(node)
        paths = unit.semantics.element_paths(self, node, container, key)
        paths += elements.reading_paths(unit, node, container, key, keep_container=keep_container)
        if keep_container:
            container = container._replace(is_kept=True)
        return dispatch(unit, at, [container, key], paths, lambda *codes: unit.call(node, unit.semantics.index, *codes))

    def _primitive(self, at: At, node: tree.Primitive) -> ast.expr:
        unit, operands = self.unit, self.hold(node.arguments)
        paths = unit.semantics.primitive_paths(self, node, operands) if unit.hot else []
        return dispatch(unit, at, operands, paths, lambda *codes: unit.call(node, node.function, *codes))

    def call(self, node: tree.Call) -> ast.expr:
        unit, at = self.unit, self.unit.at(node)
        if checked := builtin_called(node):
            if not node.spread and checked.builtin.accepts(len(node.arguments)):
                return self._builtin_call(node, checked)
            callee = unit.linked(at, node.callee.fact.known, checked.builtin.name)
        elif unit.attempting and (inlined := unit.purity.inlined(node)):
            return self._inlined(node, *inlined)
        elif unit.hot and (method := unit.semantics.method_call(self, node)):
            return method
        else:
            callee = self._callee(node.callee)
        arguments = self.values(node.arguments)
        if node.spread:
            arguments[-1] = at.starred(unit.call(node.arguments[-1], unit.semantics.spread, arguments[-1]))
        return at.call(callee, *arguments)

    def _callee(self, node: tree.Expression) -> ast.expr:
        """`f.bound_to(m) if (f := m.get('name')).__class__ is Method else f`, if it may be a method."""
        unit, at, method_class = self.unit, self.unit.at(node), self.unit.semantics.meaning.method_class
        if not (method_class and isinstance(node, tree.Index)):
            return self.value(node)
        functions = unit.heap.functions(node.fact)
        if functions and not node.fact.origins & UNKNOWN_SITE and not any(f.has_receiver for f in functions):
            return self.value(node)
        container, key = self.hold([node.container, node.key])
        if isinstance(container.fact.known, dict) and node.fact.only(NONE):
            return unit.call(node, missing_function, container.once, key.once)
        found = hold(unit, at, self.element(node, container, key, keep_container=True), ANY)
        is_method = at.has_class(found.first, unit.linked(at, method_class))
        return at.choose(is_method, at.method(found.again, "bound_to", container.again), found.again)

    def _inlined(self, call: tree.Call, function: tree.Function, body: tree.Expression) -> ast.expr:
        """`body if (t := argument) is t else None`. Should it fail, the real call shows in the error's stack."""
        unit, at = self.unit, self.unit.at(call)
        arguments = self.hold(call.arguments)
        if any(argument.temporary and argument.fact.may_be(LIST) for argument in arguments):
            # A temporary would keep the array shared.
            return at.call(self.value(call.callee), *(argument.once for argument in arguments))
        unit.took_risk = True
        outer = self._arguments
        self._arguments = {name.variable: held.again for name, held in zip(function.parameters, arguments, strict=True)}
        code = self.value(body)
        self._arguments = outer
        evaluating = [at.compare(argument.first, "is", argument.again) for argument in arguments if argument.temporary]
        return at.choose(at.all_of(*evaluating), code, at.constant(None)) if evaluating else code

    def _builtin_call(self, node: tree.Call, checked: Checked) -> ast.expr:
        """Skip the builtin's argument checks where the facts, or an inline test, make them needless."""
        unit, at, builtin = self.unit, self.unit.at(node), checked.builtin
        paths = unit.semantics.inline(self, node, checked) if unit.hot else []
        types = [builtin.parameter_at(position).type for position in range(len(node.arguments))]
        classes = [None if name == "any" else checked.rules.types[name].exact for name in types]
        is_checked_by_class = all(class_ or name == "any" for name, class_ in zip(types, classes, strict=True))
        if is_checked_by_class and not any(tuple(path.classes) == tuple(classes) for path in paths):
            unchecked = unit.linked(at, checked.unchecked, builtin.name)
            paths.append(FastPath(classes, lambda *codes: at.call(unchecked, *codes)))
            if unit.hot and unit.semantics.widens_arguments(checked):
                paths += _widening(unit, node, classes, unchecked)
        function = unit.linked(at, node.callee.fact.known, builtin.name + "_checked")
        return dispatch(unit, at, self.hold(node.arguments), paths, lambda *codes: at.call(function, *codes))


def _widening(unit: Unit, call: tree.Call, classes: list[type | None], function: ast.expr) -> list[FastPath]:
    """`function(float(i), x)`, for the arguments that are ints where floats are wanted."""
    are_ints = [
        class_ is float and not given.fact.may_be(FLOAT) for class_, given in zip(classes, call.arguments, strict=True)
    ]
    if not any(are_ints):
        return []
    at = unit.at(call)

    def build(*codes: ast.expr) -> ast.expr:
        pairs = zip(codes, are_ints, strict=True)
        return at.call(function, *(unit.call(call, float, code) if is_int else code for code, is_int in pairs))

    return [FastPath([int if is_int else class_ for class_, is_int in zip(classes, are_ints, strict=True)], build)]


def _connect(at: At, left: ast.expr, operator: str, right: ast.expr) -> ast.expr:
    return at.all_of(left, right) if operator == "&&" else at.any_of(left, right)
