"""Constructors for Python's syntax tree that cannot leave out the source position."""

import ast
from collections.abc import Sequence
from typing import TypedDict, TypeVar

_LOAD, _STORE = ast.Load(), ast.Store()
_BINARY: dict[str, ast.operator] = {
    "+": ast.Add(), "-": ast.Sub(), "*": ast.Mult(), "/": ast.Div(), "//": ast.FloorDiv(), "%": ast.Mod(),
    "**": ast.Pow(), "&": ast.BitAnd(), "|": ast.BitOr(), "^": ast.BitXor(), "<<": ast.LShift(), ">>": ast.RShift(),
}  # fmt: skip
_UNARY: dict[str, ast.unaryop] = {"-": ast.USub(), "+": ast.UAdd(), "~": ast.Invert(), "not": ast.Not()}
_COMPARISONS: dict[str, ast.cmpop] = {
    "==": ast.Eq(), "!=": ast.NotEq(), "<": ast.Lt(), "<=": ast.LtE(), ">": ast.Gt(), ">=": ast.GtE(),
    "is": ast.Is(), "is not": ast.IsNot(), "in": ast.In(), "not in": ast.NotIn(),
}  # fmt: skip

Literal = bool | int | float | str | bytes | None
Target = ast.Name | ast.Subscript | ast.Attribute | ast.Tuple


Node = TypeVar("Node", bound=ast.AST)


class Place(TypedDict):
    lineno: int
    col_offset: int


def changed(node: Node, **fields: object) -> Node:
    """A shallow copy, with other values in those fields."""
    copy = type(node).__new__(type(node))
    vars(copy).update(vars(node), **fields)
    return copy


def expect(code: ast.expr, class_: type) -> ast.expr:
    """Note the class that the value is likely to have. It is only a hint, which the native tier still tests."""
    if vars(code).setdefault("expected", class_) is not class_:
        vars(code)["expected"] = None  # the node stands in several places
    return code


class At:
    """Builds nodes at one position. For a node with no method here, pass `**at.place` to its class.

    The column counts characters, not Python's UTF-8 bytes: only `Linker.stack` ever reads it back.
    """

    __slots__ = ("place",)

    def __init__(self, line: int, column: int) -> None:
        self.place: Place = {"lineno": line, "col_offset": column}

    def constant(self, value: Literal) -> ast.expr:
        return ast.Constant(value, **self.place)

    def name(self, name: str) -> ast.Name:
        return ast.Name(name, _LOAD, **self.place)

    def call(self, function: ast.expr, *arguments: ast.expr) -> ast.expr:
        return ast.Call(function, list(arguments), [], **self.place)

    def attribute(self, value: ast.expr, name: str) -> ast.Attribute:
        return ast.Attribute(value, name, _LOAD, **self.place)

    def method(self, value: ast.expr, name: str, *arguments: ast.expr) -> ast.expr:
        return self.call(self.attribute(value, name), *arguments)

    def subscript(self, value: ast.expr, index: ast.expr) -> ast.Subscript:
        return ast.Subscript(value, index, _LOAD, **self.place)

    def slice(self, start: ast.expr | None, stop: ast.expr | None) -> ast.expr:
        return ast.Slice(start, stop, None, **self.place)

    def starred(self, value: ast.expr) -> ast.expr:
        return ast.Starred(value, _LOAD, **self.place)

    def binary(self, left: ast.expr, operator: str, right: ast.expr) -> ast.expr:
        return ast.BinOp(left, _BINARY[operator], right, **self.place)

    def unary(self, operator: str, operand: ast.expr) -> ast.expr:
        return ast.UnaryOp(_UNARY[operator], operand, **self.place)

    def compare(self, left: ast.expr, operator: str, right: ast.expr) -> ast.expr:
        return ast.Compare(left, [_COMPARISONS[operator]], [right], **self.place)

    def between(self, low: ast.expr, operator: str, value: ast.expr, high: ast.expr) -> ast.expr:
        """`low < value < high`"""
        return ast.Compare(low, [_COMPARISONS[operator]] * 2, [value, high], **self.place)

    def has_class(self, value: ast.expr, class_: ast.expr) -> ast.expr:
        """An exact type test; this spelling is faster than calling `type`."""
        return self.compare(self.attribute(value, "__class__"), "is", class_)

    def all_of(self, *tests: ast.expr) -> ast.expr:
        return ast.BoolOp(ast.And(), list(tests), **self.place) if len(tests) > 1 else tests[0]

    def any_of(self, *tests: ast.expr) -> ast.expr:
        return ast.BoolOp(ast.Or(), list(tests), **self.place) if len(tests) > 1 else tests[0]

    def choose(self, test: ast.expr, then: ast.expr, otherwise: ast.expr) -> ast.expr:
        return ast.IfExp(test, then, otherwise, **self.place)

    def bind(self, name: str, value: ast.expr) -> ast.expr:
        """`(name := value)`"""
        return ast.NamedExpr(ast.Name(name, _STORE, **self.place), value, **self.place)

    def list_of(self, items: Sequence[ast.expr]) -> ast.expr:
        return ast.List(list(items), _LOAD, **self.place)

    def tuple_of(self, items: Sequence[ast.expr]) -> ast.Tuple:
        return ast.Tuple(list(items), _LOAD, **self.place)

    def dict_of(self, keys: Sequence[ast.expr], values: Sequence[ast.expr]) -> ast.expr:
        return ast.Dict(list(keys), list(values), **self.place)

    def formatted(self, value: ast.expr, specification: str = "") -> ast.expr:
        """One `{value:specification}` for `joined`."""
        layout = self.joined([self.constant(specification)]) if specification else None
        return ast.FormattedValue(value, -1, layout, **self.place)

    def joined(self, parts: Sequence[ast.expr]) -> ast.expr:
        """An f-string of string constants and `formatted` values."""
        return ast.JoinedStr(list(parts), **self.place)

    def target(self, place: ast.expr) -> Target:
        """The assignable twin of a name, subscript, attribute or tuple of those."""
        match place:
            case ast.Name():
                return ast.Name(place.id, _STORE, **self.place)
            case ast.Subscript():
                return ast.Subscript(place.value, place.slice, _STORE, **self.place)
            case ast.Attribute():
                return ast.Attribute(place.value, place.attr, _STORE, **self.place)
            case ast.Tuple():
                return ast.Tuple([self.target(item) for item in place.elts], _STORE, **self.place)
        raise TypeError(f"cannot assign to {type(place).__name__}")

    def assign(self, place: ast.expr, value: ast.expr) -> ast.stmt:
        return ast.Assign([self.target(place)], value, **self.place)

    def discard(self, value: ast.expr) -> ast.stmt:
        return ast.Expr(value, **self.place)

    def if_(self, test: ast.expr, then: Sequence[ast.stmt], otherwise: Sequence[ast.stmt] = ()) -> ast.stmt:
        return ast.If(test, self._filled(then), list(otherwise), **self.place)

    def while_(self, test: ast.expr, body: Sequence[ast.stmt]) -> ast.stmt:
        return ast.While(test, self._filled(body), [], **self.place)

    def for_(self, place: ast.expr, items: ast.expr, body: Sequence[ast.stmt]) -> ast.stmt:
        return ast.For(self.target(place), items, self._filled(body), [], **self.place)

    def break_(self) -> ast.stmt:
        return ast.Break(**self.place)

    def continue_(self) -> ast.stmt:
        return ast.Continue(**self.place)

    def return_(self, value: ast.expr | None = None) -> ast.stmt:
        return ast.Return(value, **self.place)

    def raise_(self, exception: ast.expr | None = None) -> ast.stmt:
        return ast.Raise(exception, None, **self.place)

    def handler(self, exception: ast.expr, name: str | None, body: Sequence[ast.stmt]) -> ast.ExceptHandler:
        return ast.ExceptHandler(exception, name, self._filled(body), **self.place)

    def try_(
        self, body: Sequence[ast.stmt], handlers: Sequence[ast.ExceptHandler] = (), final: Sequence[ast.stmt] = ()
    ) -> ast.stmt:
        closing = list(final) if handlers else self._filled(final)
        return ast.Try(self._filled(body), list(handlers), [], closing, **self.place)

    def declarations(self, global_names: Sequence[str], nonlocal_names: Sequence[str] = ()) -> list[ast.stmt]:
        """The `global` and `nonlocal` statements for the start of a function."""
        statements: list[ast.stmt] = [ast.Global(list(global_names), **self.place)] if global_names else []
        return [*statements, ast.Nonlocal(list(nonlocal_names), **self.place)] if nonlocal_names else statements

    def function(
        self, name: str, parameters: Sequence[str], body: Sequence[ast.stmt], rest: str | None = None
    ) -> ast.FunctionDef:
        named = [ast.arg(parameter, **self.place) for parameter in parameters]
        arguments = ast.arguments([], named, ast.arg(rest, **self.place) if rest else None, [], [], None, [])
        node = ast.FunctionDef(name, arguments, self._filled(body), [], **self.place)
        setattr(node, "type_params", [])  # noqa: B010 (the field exists from Python 3.12)
        return node

    def _filled(self, body: Sequence[ast.stmt]) -> list[ast.stmt]:
        return list(body) or [ast.Pass(**self.place)]
