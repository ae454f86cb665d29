"""Makes the Python function that takes over at an exit.

It starts with the statement that was in progress, in which the operands that have been evaluated are now variables,
and goes on with whatever follows in each block around it. For an exit at `a[i] + f(x)` inside a loop:

    def rest(state):
        a, i, x, total, operand0, error = state
        for _ in (0,):
            total = operand0 + f(x)
            <the rest of the loop's body>
        else:
            <the loop again, or for the region's own loop: return True>

Nodes keep their positions, so a traceback reads as if Python had run all along.
"""

import ast
from types import CodeType

from quintet.interpreter.codegen.pyast import At, Node, changed
from quintet.interpreter.native.messages import HELPER, Compiled, Exit, Job
from quintet.interpreter.native.simplifying import OWN, Simplified, helper, place_of

_STATE, _ERROR, _ONCE = OWN + "state", OWN + "error", OWN + "once"


def rest_of_region(
    job: Job, simplified: Simplified, compiled: Compiled, exit_: Exit, *, raises: bool
) -> ast.FunctionDef:
    """A function that defines the one described above, so that the variables in cells are free in it."""
    at = place_of(job.node)
    operands = {simplified.nodes[number]: f"{OWN}operand{place}" for place, number in enumerate(exit_.evaluated)}
    is_loop = not isinstance(job.node, ast.FunctionDef)
    body = _Rest(simplified, simplified.nodes[exit_.node], operands, raises).statements(is_loop)
    names = [*compiled.variables, *operands.values(), _ERROR]
    received = [at.name(_ONCE if name in job.cells else name) for name in names]
    plain = [name for name in compiled.variables if name not in job.cells]
    unbound = at.name(HELPER + "unbound")
    body = [
        # The list lets go, or an array in it would look shared.
        at.assign(at.subscript(at.name(_STATE), at.slice(None, None)), at.list_of([unbound] * len(compiled.variables))),
        *(at.if_(at.compare(at.name(name), "is", unbound), [_delete(at, name)]) for name in plain),
        *([at.assign(at.name(_ERROR), at.list_of([at.name(_ERROR)]))] if raises else []),
        *body,
    ]
    if is_loop:
        body = [
            at.try_(body, final=[_give_back(at, name, compiled.variables.index(name)) for name in compiled.assigned])
        ]
    declared = at.declarations(sorted(_stored_names(body) - {*names, *job.frame, _ONCE}), sorted(job.cells))
    rest = at.function("rest", [_STATE], [*declared, at.assign(at.tuple_of(received), at.name(_STATE)), *body])
    return at.function("outer", sorted(job.cells), [rest])


def inner_code(module: CodeType, original: CodeType) -> CodeType:
    """The code of `rest`. The functions that it defines are the very ones that the original would have."""
    outer = next(constant for constant in module.co_consts if isinstance(constant, CodeType))
    rest = next(constant for constant in outer.co_consts if isinstance(constant, CodeType))
    defined = {constant.co_name: constant for constant in original.co_consts if isinstance(constant, CodeType)}
    constants = (defined.get(c.co_name, c) if isinstance(c, CodeType) else c for c in rest.co_consts)
    return rest.replace(co_consts=tuple(constants))


def _delete(at: At, name: str) -> ast.stmt:
    return ast.Delete([ast.Name(name, ast.Del(), **at.place)], **at.place)


def _give_back(at: At, name: str, position: int) -> ast.stmt:
    """With no call, at which Ctrl-C could stop it halfway."""
    store = at.assign(at.subscript(at.name(_STATE), at.constant(position)), at.name(name))
    return at.try_([store], [ast.ExceptHandler(None, None, [ast.Pass(**at.place)], **at.place)])


def _stored_names(body: list[ast.stmt]) -> set[str]:
    names, waiting = set(), list[ast.AST](body)
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.FunctionDef):
            names.add(node.name)
        elif isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            names.add(node.id)
        else:
            waiting += ast.iter_child_nodes(node)
    return names


class _Rest:
    def __init__(self, simplified: Simplified, target: ast.AST, operands: dict[ast.AST, str], raises: bool) -> None:
        self.simplified = simplified
        self.target = target
        self.operands = operands
        self.raises = raises
        self.path = [target]  # from the target out to a statement of the region's own body
        while self.path[-1] in simplified.parents:
            self.path.append(simplified.parents[self.path[-1]])

    def statements(self, is_loop: bool) -> list[ast.stmt]:
        current, *enclosing = (node for node in self.path if isinstance(node, ast.stmt))
        at = place_of(current)
        if current is self.target and self.raises:
            block = [at.discard(self._raising(at))]
        else:
            block = [self._remainder(current)]
        for outer in enclosing:
            is_own_loop = is_loop and outer is enclosing[-1]
            block, current = self._finished(outer, current, block, is_own_loop), outer
        return block + _after(current, self.simplified.body)

    def _finished(self, outer: ast.stmt, current: ast.stmt, block: list[ast.stmt], is_own_loop: bool) -> list[ast.stmt]:
        """What is left of `outer`, given that `block` is what is left of its part `current`."""
        at = place_of(outer)
        if isinstance(outer, ast.While):
            again = at.return_(at.constant(True)) if is_own_loop else outer
            once = at.tuple_of([at.constant(0)])
            return [ast.For(at.target(at.name(_ONCE)), once, block + _after(current, outer.body), [again], **at.place)]
        if isinstance(outer, ast.Try) and current in outer.body:
            return [at.try_(block + _after(current, outer.body), outer.handlers, outer.finalbody)]
        if isinstance(outer, ast.Try):
            return block + _after(current, outer.finalbody)
        assert isinstance(outer, ast.If)
        return block + _after(current, outer.body if current in outer.body else outer.orelse)

    def _raising(self, at: At) -> ast.expr:
        return helper(at, "rethrow", at.method(at.name(_ERROR), "pop"))

    def _remainder(self, node: Node) -> Node:
        """A statement or expression without what has been evaluated or decided."""
        if isinstance(node, ast.Assign) and node.targets[0] is self.target and self.raises:
            at = place_of(self.target)
            return at.discard(self._raising(at))  # type: ignore[return-value]
        copy = changed(node)
        for name in node._fields:
            value = getattr(node, name, None)
            setattr(copy, name, [*map(self._part, value)] if isinstance(value, list) else self._part(value))
        return copy

    def _part(self, node: object) -> object:
        if not isinstance(node, ast.expr):
            return node
        if node is self.target and self.raises:
            return self._raising(place_of(node))
        if node in self.operands:
            return place_of(node).name(self.operands[node])
        if node is not self.target and node in self.path:
            entered = self.path[self.path.index(node) - 1]
            if isinstance(node, ast.IfExp) and entered is not node.test:
                return self._part(entered)
            if isinstance(node, ast.BoolOp):
                left = [self._part(entered), *_after(entered, node.values)]
                return ast.BoolOp(node.op, left, **place_of(node).place) if left[1:] else left[0]  # type: ignore[arg-type]
        return self._remainder(node)


def _after(node: ast.AST, siblings: list[Node]) -> list[Node]:
    return siblings[next(place for place, sibling in enumerate(siblings) if sibling is node) + 1 :]
