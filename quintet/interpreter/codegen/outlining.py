"""Rewrites generated code that nests deeper than CPython can compile.

CPython allows 20 nested loops and `try` blocks, and recurses on long operator and else-if chains. A part that lies
too deep moves into a function of its own, defined at the top of the function that it came from and sharing its
variables, and is called where it stood. The order of evaluation does not change.
"""

import ast
from collections.abc import Iterator
from itertools import count

from quintet.interpreter.codegen.pyast import At

PART_PREFIX = "_part"
_MAX_DEPTH = 60
_MAX_BLOCKS = 12  # leaves room for one more statement, since a `try` can take three
_BLOCKS: dict[type, int] = {ast.For: 1, ast.While: 1, ast.Try: 3, ast.With: 1}
_MOVABLE = (ast.BinOp, ast.BoolOp, ast.UnaryOp, ast.IfExp, ast.Call, ast.Compare, ast.Dict, ast.NamedExpr)
_MOVABLE_IF_LOADED = (ast.List, ast.Tuple, ast.Subscript, ast.Attribute)
_SCOPES = (ast.FunctionDef, ast.Lambda, ast.ClassDef, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_BREAK, _CONTINUE, _RETURN = range(3)


def is_deeper_than(tree: ast.AST, limit: int) -> bool:
    level: list[object] = [tree]
    for _ in range(limit):
        values = [value for node in level if isinstance(node, ast.AST) for value in vars(node).values()]
        level = [item for value in values if type(value) is list for item in value]
        level += [value for value in values if isinstance(value, ast.AST)]
        if not level:
            return False
    return True


def outline(module: ast.Module) -> None:
    """Flatten every function of `module` in place."""
    numbers = count(1)
    for function in [node for node in ast.walk(module) if isinstance(node, ast.FunctionDef)]:
        _Outliner(function, numbers).run()


class _Outliner:
    def __init__(self, function: ast.FunctionDef, numbers: Iterator[int]) -> None:
        self.function = function
        self.numbers = numbers
        self.parts: list[ast.FunctionDef] = []
        own = list(_own_nodes(function.body))
        self.globals = {name for node in own if isinstance(node, ast.Global) for name in node.names}
        self.outer = {name for node in own if isinstance(node, ast.Nonlocal) for name in node.names}

    def run(self) -> None:
        body = self.function.body
        self.visit_fields(self.function, 0, 0)
        moved_names: set[str] = set()
        for part in self.parts:  # grows as the parts themselves are split
            self.visit_fields(part, 0, 0)
            assigned = {name for node in _own_nodes(part.body) if (name := _assigned_name(node))}
            part.body[:0] = _at(part).declarations(sorted(self.globals), sorted(assigned - self.globals))
            moved_names |= assigned
        if self.parts:
            at = _at(self.function)
            # A part's `nonlocal` needs the name to be bound here, though never actually assigned.
            local_names = sorted(moved_names - self.globals - self.outer)
            bindings = at.if_(at.constant(False), [at.assign(at.name(name), at.constant(None)) for name in local_names])
            start = next(i for i, node in enumerate(body) if not isinstance(node, ast.Global | ast.Nonlocal))
            body[start:start] = [bindings, *self.parts]

    def visit_fields(self, node: ast.AST, depth: int, blocks: int) -> None:
        for name, value in ast.iter_fields(node):
            if isinstance(value, ast.AST):
                setattr(node, name, self.visit(value, depth, blocks)[0])
            elif isinstance(value, list):
                value[:] = [new for item in value for new in self.visit(item, depth, blocks)]

    def visit(self, node: object, depth: int, blocks: int) -> list[object]:
        if not isinstance(node, ast.AST) or isinstance(node, _SCOPES):
            return [node]
        added = _BLOCKS.get(type(node), 0)
        if isinstance(node, ast.If | ast.For | ast.While | ast.Try | ast.With):
            if depth > _MAX_DEPTH // 2 or (added and blocks >= _MAX_BLOCKS):
                return [*self.move_statement(node)]
        elif depth > _MAX_DEPTH and _is_movable(node):
            assert isinstance(node, ast.expr)
            return [self.make_part(_at(node).return_(node))]
        self.visit_fields(node, depth + 1, blocks + added)
        return [node]

    def move_statement(self, statement: ast.stmt) -> list[ast.stmt]:
        """The part returns None, or a tuple that says which jump to make on its behalf."""
        at = _at(statement)
        jumps = _JumpsAsResults()
        call = self.make_part(jumps.visit(statement))
        outcome = at.name("_outcome0")
        kind, value = (at.subscript(outcome, at.constant(index)) for index in (0, 1))
        actions = {_BREAK: at.break_(), _CONTINUE: at.continue_(), _RETURN: at.return_(value)}
        tests = [at.if_(at.compare(kind, "==", at.constant(jump)), [actions[jump]]) for jump in sorted(jumps.found)]
        return [at.assign(outcome, call), at.if_(outcome, tests)]

    def make_part(self, statement: ast.stmt) -> ast.expr:
        at = _at(statement)
        self.parts.append(at.function(f"{PART_PREFIX}{next(self.numbers)}", [], [statement]))
        return at.call(at.name(self.parts[-1].name))


class _JumpsAsResults(ast.NodeTransformer):
    def __init__(self) -> None:
        self.found: set[int] = set()
        self.loops = 0

    def visit(self, node: ast.AST) -> ast.stmt:
        if isinstance(node, ast.Return):
            return self.result(node, _RETURN, node.value)
        if isinstance(node, ast.Break | ast.Continue) and not self.loops:
            return self.result(node, _BREAK if isinstance(node, ast.Break) else _CONTINUE, None)
        if isinstance(node, ast.For | ast.While):
            self.loops += 1
            node.body = [self.visit(statement) for statement in node.body]
            self.loops -= 1
            node.orelse = [self.visit(statement) for statement in node.orelse]
        elif not isinstance(node, (*_SCOPES, ast.expr)):
            self.generic_visit(node)
        return node  # type: ignore[return-value]

    def result(self, node: ast.stmt, jump: int, value: ast.expr | None) -> ast.stmt:
        at = _at(node)
        self.found.add(jump)
        return at.return_(at.tuple_of([at.constant(jump), value or at.constant(None)]))


def _own_nodes(body: list[ast.stmt]) -> Iterator[ast.AST]:
    """Every node in `body` that is not inside a nested scope."""
    waiting: list[ast.AST] = list(body)
    while waiting:
        node = waiting.pop()
        yield node
        if not isinstance(node, _SCOPES):
            waiting += ast.iter_child_nodes(node)


def _assigned_name(node: ast.AST) -> str | None:
    if isinstance(node, ast.Name):
        return None if isinstance(node.ctx, ast.Load) else node.id
    return node.name if isinstance(node, ast.FunctionDef | ast.ClassDef | ast.ExceptHandler) else None


def _is_movable(node: ast.AST) -> bool:
    return isinstance(node, _MOVABLE) or (isinstance(node, _MOVABLE_IF_LOADED) and isinstance(node.ctx, ast.Load))


def _at(node: ast.stmt | ast.expr) -> At:
    return At(node.lineno, node.col_offset)
