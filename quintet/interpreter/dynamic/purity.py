"""Tells which expressions change nothing, and which functions are such an expression and may stand in their calls."""

from quintet.builtins.registry.arguments import Checked, checks_of
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import LIST, OTHER, UNKNOWN_SITE
from quintet.interpreter.dynamic.heap import Heap
from quintet.interpreter.dynamic.semantics import Semantics

_LARGEST_INLINED = 40  # nodes


class Purity:
    def __init__(self, semantics: Semantics, heap: Heap) -> None:
        self.semantics = semantics
        self.heap = heap
        self._pure: dict[tree.Expression, bool] = {}
        self._bodies: dict[tree.Function, tree.Expression | None] = {}

    def is_pure(self, node: tree.Expression) -> bool:
        """It may fail, but evaluating it again would do no harm."""
        if isinstance(node, tree.Name | tree.Constant):
            return True
        if node not in self._pure:
            self._pure[node] = self._is_pure_itself(node) and False not in [*map(self.is_pure, tree.operands(node))]
        return self._pure[node]

    def _is_pure_itself(self, node: tree.Expression) -> bool:
        if isinstance(node, tree.Primitive):
            return self.semantics.meaning.is_pure(node, None)
        if not isinstance(node, tree.Call):
            return not isinstance(node, tree.Function)
        if checked := checks_of(node.callee.fact.known):
            return not node.spread and self.semantics.meaning.is_pure(node, checked)
        return self.inlined(node) is not None

    def inlined(self, call: tree.Call) -> tuple[tree.Function, tree.Expression] | None:
        """The function that is certain to be called and its value, if that is one small, pure expression."""
        callee = call.callee
        variable = callee.variable if isinstance(callee, tree.Name) else None
        function = variable.only_function if variable else None
        if not function or call.spread or not callee.fact.only(OTHER) or callee.fact.origins & UNKNOWN_SITE:
            return None
        is_defined = function.is_private or (function.is_always_defined and function.offset < call.offset)
        if not is_defined or len(call.arguments) != len(function.parameters):
            return None
        if function not in self._bodies:
            self._bodies[function] = None  # so a function that calls itself is not pure
            self._bodies[function] = self._body_of(function)
        body = self._bodies[function]
        return (function, body) if body else None

    def _body_of(self, function: tree.Function) -> tree.Expression | None:
        if function.variadic or function.has_receiver or not all(used.is_global for used in function.free):
            return None
        body = _as_expression(function.body)
        if body is None or not self.is_pure(body) or self._size(body) > _LARGEST_INLINED:
            return None
        return body

    def _size(self, node: tree.Expression) -> int:
        calls = [self.inlined(part) for part in tree.walk(node) if isinstance(part, tree.Call)]
        return sum(1 for _ in tree.walk(node)) + sum(self._size(call[1]) for call in calls if call)

    def is_steady(self, node: tree.Expression, changing: set[tree.Variable]) -> bool:
        """Whether it keeps its value while the code around it assigns only the variables `changing`."""
        match node:
            case tree.Name(variable=tree.Variable() as variable):
                return variable not in changing and not variable.calls_may_assign
            case tree.Binary(operator="+" | "-" | "*" | "/"):
                return self.is_steady(node.left, changing) and self.is_steady(node.right, changing)
            case tree.Call(arguments=[tree.Name() as measured]) if checked := builtin_called(node):
                is_fixed = self.semantics.is_length(checked) and self._has_fixed_size(measured)
                return is_fixed and self.is_steady(measured, changing)
        return isinstance(node, tree.Constant)

    def _has_fixed_size(self, name: tree.Name) -> bool:
        may_be_map = name.fact.without(LIST).origins
        return not may_be_map and self.heap.keeps_its_size(name.fact)


def _as_expression(body: list[tree.Statement]) -> tree.Expression | None:
    """`if a { return b }; return c` as `a ? b : c`."""
    match body:
        case [tree.Return(value=value), *_]:
            return value
        case [tree.Block() as block, *rest]:
            return _as_expression([*block.body, *rest])
        case [tree.If() as branch, *rest]:
            then = _as_expression([branch.then])
            otherwise = then and _as_expression([branch.otherwise, *rest] if branch.otherwise else rest)
            if then and otherwise:
                choice = tree.Conditional(branch.offset, branch.test, then, otherwise)
                choice.fact = then.fact.join(otherwise.fact)
                return choice
    return None


def builtin_called(node: tree.Expression) -> Checked | None:
    """The builtin that `node` is certain to call, where finding it does nothing else."""
    if not isinstance(node, tree.Call):
        return None
    checked = checks_of(node.callee.fact.known)
    return checked if checked and not has_effects(node.callee) else None


def has_effects(node: tree.Expression) -> bool:
    return any(isinstance(part, tree.Call | tree.Primitive) for part in tree.walk(node))
