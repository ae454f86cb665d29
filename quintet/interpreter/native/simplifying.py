"""Rewrites a region as plain Python of fewer kinds, which both `lowering` and `resuming` work from.

Every loop becomes `while True`, a chain of comparisons becomes `and`, and f-strings, slices, spreading and unpacking
become calls of `jobs.HELPERS`. No node of the result is shared, so that a number can stand for a place. The result of
a loop tells its hook what to do: True to continue, False to break, or a tuple of the value to return.
"""

import ast
from collections.abc import Iterator, Sequence
from functools import partial, reduce
from itertools import count
from typing import Any

from quintet.interpreter.codegen.pyast import At, Node, changed, expect
from quintet.interpreter.native.messages import HELPER, Job

OWN = "<own>"  # starts the names of variables that the original lacks; no identifier can
OWN_ITERATOR = OWN + "iterator"  # of a `for` loop that is entered in the middle
OWN_ITEM = OWN + "item"  # starts the names of those that hold nothing from one turn to the next
_AS_THEY_ARE = (ast.expr_context, ast.operator, ast.unaryop, ast.boolop, ast.cmpop, ast.ExceptHandler, ast.FunctionDef)


class Simplified:
    def __init__(self, job: Job) -> None:
        self.body = _Simplifier(job).region()
        self.nodes: list[ast.AST] = []
        self.numbers: dict[ast.AST, int] = {}
        self.parents: dict[ast.AST, ast.AST] = {}
        waiting: list[ast.AST] = list(self.body)
        while waiting:
            node = waiting.pop()
            self.numbers[node] = len(self.nodes)
            self.nodes.append(node)
            for child in parts(node):
                self.parents[child] = node
                waiting.append(child)


def parts(node: ast.AST) -> list[ast.AST]:
    """The statements and expressions directly within, apart from handlers and the bodies of functions."""
    if isinstance(node, ast.Name | ast.Constant | ast.FunctionDef):
        return []
    found: list[ast.AST] = []
    for name in node._fields:
        value = getattr(node, name, None)
        if isinstance(value, ast.expr):
            found.append(value)
        elif isinstance(value, list):
            found += [item for item in value if isinstance(item, ast.expr | ast.stmt)]
    return found


def within(nodes: Sequence[ast.AST]) -> Iterator[ast.AST]:
    waiting = list(nodes)
    while waiting:
        node = waiting.pop()
        yield node
        waiting += parts(node)


def has_star(nodes: Sequence[ast.expr]) -> bool:
    return any(isinstance(node, ast.Starred) for node in nodes)


def _are_constant(nodes: Sequence[ast.expr]) -> bool:
    return all(isinstance(node, ast.Constant) for node in nodes)


def place_of(node: ast.AST) -> At:
    return At(node.lineno, node.col_offset)  # type: ignore[attr-defined]


def helper(at: At, name: str, *arguments: ast.expr) -> ast.expr:
    return at.call(at.name(HELPER + name), *arguments)


class _Simplifier:
    def __init__(self, job: Job) -> None:
        self.root = job.node
        self.linked = job.linked
        self.numbers = count(1)

    def fresh(self) -> str:
        return f"{OWN}{next(self.numbers)}"

    def region(self) -> list[ast.stmt]:
        root, at = self.root, place_of(self.root)
        if isinstance(root, ast.FunctionDef):
            return [*self.block(root.body), at.return_(at.constant(None))]
        if isinstance(root, ast.While):
            return [*self.while_loop(at, root), at.return_(at.constant(False))]
        # The hook comes after Python has fetched the turn's item.
        has_item = self.fresh()
        advance = self.advance(at, root.target, OWN_ITERATOR, [at.return_(at.constant(True))])
        first = at.if_(at.name(has_item), [at.assign(at.name(has_item), at.constant(0))], advance)
        loop = at.while_(at.constant(True), [first, *self.block(root.body)])
        return [at.assign(at.name(has_item), at.constant(1)), loop, at.return_(at.constant(False))]

    # Statements

    def block(self, body: Sequence[ast.stmt]) -> list[ast.stmt]:
        result: list[ast.stmt] = []
        ranges: dict[str, list[ast.expr]] = {}
        for position, node in enumerate(body):
            if kept := self.range_for_later(node, body[position + 1 : position + 8]):
                name, bounds = kept
                ranges[name] = [self.kept(place_of(node), bound, result) for bound in bounds]
            elif isinstance(node, ast.For):
                early = ranges.pop(node.iter.id, None) if isinstance(node.iter, ast.Name) else None
                result += self.for_loop(place_of(node), node, early or self.range_bounds(node.iter))
            else:
                result += self.statement(place_of(node), node)
        return result

    def range_bounds(self, node: ast.expr) -> list[ast.expr] | None:
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and self.linked.get(node.func.id) == "range":
            return node.args
        return None

    def range_for_later(self, node: ast.stmt, following: Sequence[ast.stmt]) -> tuple[str, list[ast.expr]] | None:
        """`t = range(…)`, where only assignments come between it and `for … in t`."""
        match node:
            case ast.Assign(targets=[ast.Name(id=name)]) if bounds := self.range_bounds(node.value):
                for later in following:
                    if isinstance(later, ast.For) and isinstance(later.iter, ast.Name) and later.iter.id == name:
                        return name, bounds
                    reads = (part.id for part in within([later]) if isinstance(part, ast.Name))
                    if not isinstance(later, ast.Assign) or name in reads:
                        break
        return None

    def kept(self, at: At, node: ast.expr, code: list[ast.stmt]) -> ast.expr:
        """An expression for the value that `node` has now."""
        value = self.expression(node)
        if isinstance(value, ast.Constant):
            return value
        name = self.fresh()
        code.append(at.assign(at.name(name), value))
        return at.name(name)

    def statement(self, at: At, node: ast.stmt) -> list[ast.stmt]:
        match node:
            case ast.If():
                return [at.if_(self.expression(node.test), self.block(node.body), self.block(node.orelse))]
            case ast.While():
                return self.while_loop(at, node)
            case ast.Try() if not node.orelse:
                handlers = [_with_wrapped_returns(h) if self.is_loop else h for h in node.handlers]
                return [at.try_(self.block(node.body), handlers, self.block(node.finalbody))]
            case ast.Assign(targets=[target]):
                return self.assign(at, target, self.expression(node.value))
            case ast.Return():
                value = self.expression(node.value) if node.value else at.constant(None)
                return [at.return_(at.tuple_of([value]) if self.is_loop else value)]
            case ast.Delete(targets=[ast.Subscript() as item]):
                operands = self.expression(item.value), self.expression(item.slice)
                return [at.discard(helper(place_of(item), "delete", *operands))]
            case ast.Global() | ast.Nonlocal():
                return []
            case ast.Try() if self.is_loop:
                return [self.copied(_with_wrapped_returns(node))]
        return [self.copied(node)]

    @property
    def is_loop(self) -> bool:
        return not isinstance(self.root, ast.FunctionDef)

    def assign(self, at: At, target: ast.expr, value: ast.expr) -> list[ast.stmt]:
        if not isinstance(target, ast.Tuple) or any(isinstance(item, ast.Starred) for item in target.elts):
            return [ast.Assign([self.expression(target)], value, **at.place)]
        if isinstance(value, ast.Tuple) and len(value.elts) == len(target.elts):
            names = [self.fresh() for _ in value.elts]
            code = [at.assign(at.name(name), item) for name, item in zip(names, value.elts, strict=True)]
            items: list[ast.expr] = [at.name(name) for name in names]
        else:
            names = [self.fresh()]
            code = [at.assign(at.name(names[0]), helper(at, "unpack", value, at.constant(len(target.elts))))]
            items = [at.subscript(at.name(names[0]), at.constant(n)) for n in range(len(target.elts))]
        for place, item in zip(target.elts, items, strict=True):
            code += self.assign(at, place, item)
        return [*code, *(at.assign(at.name(name), at.constant(None)) for name in names)]

    def while_loop(self, at: At, node: ast.While) -> list[ast.stmt]:
        if isinstance(node.test, ast.Constant) and node.test.value is True:
            return [at.while_(at.constant(True), self.block(node.body))]
        stop, before, after = self.ending(at, node.orelse)
        leave = at.if_(self.expression(node.test), [], stop)
        return [*before, at.while_(at.constant(True), [leave, *self.block(node.body)]), *after]

    def ending(self, at: At, orelse: list[ast.stmt]) -> tuple[list[ast.stmt], list[ast.stmt], list[ast.stmt]]:
        """What ends a loop that has run out, and what must come before and after the loop for its `else`."""
        if not orelse:
            return [at.break_()], [], []
        ran_out = self.fresh()
        stop = [at.assign(at.name(ran_out), at.constant(1)), at.break_()]
        return stop, [at.assign(at.name(ran_out), at.constant(0))], [at.if_(at.name(ran_out), self.block(orelse))]

    def for_loop(self, at: At, node: ast.For, bounds: list[ast.expr] | None) -> list[ast.stmt]:
        stop, code, after = self.ending(at, node.orelse)
        if bounds:
            advance = self.counting(at, node.target, bounds, stop, code)
        else:
            iterator = self.fresh()
            code.append(at.assign(at.name(iterator), helper(at, "iter", self.expression(node.iter))))
            advance = self.advance(at, node.target, iterator, stop)
            after.insert(0, at.assign(at.name(iterator), at.constant(None)))
        return [*code, at.while_(at.constant(True), [*advance, *self.block(node.body)]), *after]

    def counting(
        self, at: At, target: ast.expr, bounds: list[ast.expr], stop: list[ast.stmt], code: list[ast.stmt]
    ) -> list[ast.stmt]:
        """if not next < end: break
        target = next
        next = next + step
        """
        start, end = (at.constant(0), bounds[0]) if len(bounds) == 1 else bounds[:2]
        step = bounds[2] if len(bounds) == 3 else at.constant(1)
        following = self.fresh()
        code.append(at.assign(at.name(following), self.expression(start)))
        end, step = self.kept(at, end, code), self.kept(at, step, code)

        def read(node: ast.expr) -> ast.expr:
            return expect(self.expression(node), int)

        def is_before_end(operator: str) -> ast.expr:
            return at.compare(read(at.name(following)), operator, read(end))

        if isinstance(step, ast.Constant) and isinstance(step.value, int):
            goes_on = is_before_end("<" if step.value > 0 else ">")
        else:
            goes_on = at.choose(at.compare(read(step), ">", at.constant(0)), is_before_end("<"), is_before_end(">"))
        move = at.assign(at.name(following), at.binary(read(at.name(following)), "+", read(step)))
        return [at.if_(goes_on, [], stop), *self.assign(at, target, at.name(following)), move]

    def advance(self, at: At, target: ast.expr, iterator: str, stop: list[ast.stmt]) -> list[ast.stmt]:
        item = f"{OWN_ITEM}{next(self.numbers)}"
        last_use = at.name(item)
        vars(last_use)["is_last_use"] = True
        return [
            at.assign(at.name(item), helper(at, "next", at.name(iterator), at.name(HELPER + "unbound"))),
            at.if_(at.compare(at.name(item), "is", at.name(HELPER + "unbound")), stop),
            *self.assign(at, target, last_use),
            at.assign(at.name(item), at.constant(None)),
        ]

    # Expressions

    def expression(self, node: ast.expr) -> ast.expr:
        simple = self._expression(node)
        if expected := vars(node).get("expected"):
            expect(simple, expected)
        return simple

    def _expression(self, node: ast.expr) -> ast.expr:
        match node:
            case ast.Name() | ast.Constant():
                pass
            case ast.IfExp() if "wraps" in vars(node):
                return helper(place_of(node), "wrap", self.expression(vars(node)["wraps"]))
            case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int(number) | float(number))):
                return place_of(node).constant(-number)
            case ast.Compare(ops=[_, _]):
                return self.chain(place_of(node), node)
            case ast.Compare(ops=[ast.In() | ast.NotIn()], comparators=[ast.Set(elts=items)]) if _are_constant(items):
                members: Any = frozenset(item.value for item in items if isinstance(item, ast.Constant))
                return changed(node, left=self.expression(node.left), comparators=[place_of(node).constant(members)])
            case ast.List(ctx=ast.Load()) if has_star(node.elts):
                return self.spread(place_of(node), node.elts)
            case ast.Tuple(ctx=ast.Load()) if has_star(node.elts):
                return helper(place_of(node), "tuple", self.spread(place_of(node), node.elts))
            case ast.Call(keywords=[]) if has_star(node.args):
                at, callee = place_of(node), self.expression(node.func)
                return at.call(callee, ast.Starred(self.spread(at, node.args), ast.Load(), **at.place))
            case ast.JoinedStr():
                pieces = [self.expression(piece) for piece in node.values]
                is_literal = len(pieces) == 1 and isinstance(node.values[0], ast.Constant)
                return pieces[0] if is_literal else helper(place_of(node), "join", *pieces)
            case ast.FormattedValue(conversion=-1, format_spec=ast.expr() as layout):
                return helper(place_of(node), "format", self.expression(node.value), self.expression(layout))
            case ast.FormattedValue(conversion=-1):
                return self.expression(node.value)  # `join` formats it
            case ast.Slice():
                at = place_of(node)
                bounds = (node.lower, node.upper, node.step)
                return helper(
                    at, "slice", *(self.expression(bound) if bound else at.constant(None) for bound in bounds)
                )
        return self.copied(node)

    def spread(self, at: At, items: list[ast.expr]) -> ast.expr:
        """`[a, *b, c]` becomes `extended(extended([a], b), [c])`."""
        pieces: list[ast.expr] = []
        plain: list[ast.expr] = []
        for item in items:
            if isinstance(item, ast.Starred):
                pieces += [at.list_of(plain)] if plain or not pieces else []
                pieces.append(self.expression(item.value))
                plain = []
            else:
                plain.append(self.expression(item))
        pieces += [at.list_of(plain)] if plain else []
        return reduce(partial(helper, at, "extended"), pieces)

    def chain(self, at: At, node: ast.Compare) -> ast.expr:
        first, middle, last = (self.expression(operand) for operand in (node.left, *node.comparators))
        if isinstance(middle, ast.Name | ast.Constant):
            again = self.expression(middle)
        else:
            again = at.name(self.fresh())
            middle = at.bind(again.id, middle)
        tests = (first, node.ops[0], middle), (again, node.ops[1], last)
        return at.all_of(*(ast.Compare(left, [operator], [right], **at.place) for left, operator, right in tests))

    def copied(self, node: Node) -> Node:
        copy = changed(node)
        if not isinstance(node, ast.Name | ast.Constant | ast.FunctionDef):
            for name in node._fields:
                value = getattr(node, name, None)
                setattr(copy, name, [*map(self.part, value)] if isinstance(value, list) else self.part(value))
        return copy

    def part(self, value: object) -> object:
        if isinstance(value, ast.expr):
            return self.expression(value)
        return self.copied(value) if isinstance(value, ast.AST) and not isinstance(value, _AS_THEY_ARE) else value


def _with_wrapped_returns(node: Node) -> Node:
    """For statements that only Python will run, within a loop."""
    if isinstance(node, ast.Return):
        at = place_of(node)
        return at.return_(at.tuple_of([node.value or at.constant(None)]))  # type: ignore[return-value]
    if isinstance(node, ast.FunctionDef):
        return node
    copy = changed(node)
    for name in ("body", "orelse", "handlers", "finalbody"):
        if name in node._fields:
            setattr(copy, name, [*map(_with_wrapped_returns, getattr(node, name))])
    return copy
