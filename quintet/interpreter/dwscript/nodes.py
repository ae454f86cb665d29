"""Constructors for the commonest checked expressions."""

from collections.abc import Callable, Iterator

from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.types import BOOLEAN, INTEGER, STRING, VALUES, VOID, Type
from quintet.interpreter.dwscript import tree as t

_BODIES = ("then", "otherwise", "body", "handler", "closing")


def literal(at: int, value: bool | int | str) -> t.Const:
    return t.Const(at, {bool: BOOLEAN, int: INTEGER, str: STRING}[type(value)], value)


def nothing(at: int, body: t.Body) -> t.Expr:
    """Statements in the place of a procedure's call."""
    return t.Effect(at, VOID, body, t.Const(at, VOID, None))


def native(at: int, result: Type, function: Callable[..., object], *arguments: object) -> t.Call:
    """A call of a Python function. An argument that is no expression is passed as it is."""
    passed = [item if isinstance(item, t.Expr) else t.Const(at, VOID, item) for item in arguments]
    return t.Call(at, result, t.Const(at, VOID, function), passed)


def method(at: int, result: Type, base: t.Expr, name: str, *arguments: t.Expr) -> t.Call:
    return t.Call(at, result, t.Attribute(at, VOID, base, name), list(arguments))


def effect(body: list[t.Statement], value: t.Expr) -> t.Expr:
    return t.Effect(value.at, value.type, body, value) if body else value


def retyped(value: t.Expr, type_: Type) -> t.Expr:
    """The same value, seen as another type with the same representation."""
    if isinstance(value, t.Const):
        return t.Const(value.at, type_, value.value)
    return value if value.type is type_ else t.Unary(value.at, type_, "", value)


def negated(value: t.Expr) -> t.Expr:
    return t.Unary(value.at, BOOLEAN, "not", value)


def default(at: int, type_: Type) -> t.Expr:
    if type_.kind in ("dynamic", "open"):
        return t.Items(at, type_, [])
    if type_.kind == "static":
        return native(at, type_, values.filled, type_.size, type_.element)
    if values.is_mutable(type_):
        return native(at, type_, values.maker(type_))
    return t.Const(at, type_, values.plain_default(type_))


def is_copied(type_: Type) -> bool:
    """Whether it is a record, a static array or an open array, each of which is a value and yet one Python object."""
    return type_.kind in VALUES or "open" in type_.flags


def owned(value: t.Expr) -> t.Expr:
    """A record or static array that nothing else holds."""
    type_ = value.type
    if not is_copied(type_) or isinstance(value, t.Call | t.Items):
        return value
    if type_.kind != "record" and type_.element.kind in VALUES:
        return native(value.at, type_, values.copy_items, value, type_.element)
    return method(value.at, type_, value, "copy")


def meta_of(class_: Type) -> Type:
    return Type("meta", element=class_)


def class_value(at: int, class_: Type) -> t.Expr:
    return t.Const(at, meta_of(class_), class_.runtime)


def class_of(value: t.Expr) -> t.Expr:
    """The class of an object, or the class that a class reference holds; nil raises."""
    if value.type.kind != "meta":
        return t.Attribute(value.at, meta_of(value.type), value, "meta")
    is_known = isinstance(value, t.Const) and value.value
    if is_known or (isinstance(value, t.Read) and value.variable.mode == "self"):
        return value
    return native(value.at, value.type, values.existing_class, value)


def concat(at: int, parts: list[t.Expr]) -> t.Expr:
    flat = [inner for part in parts for inner in (part.parts if isinstance(part, t.Concat) else [part])]
    return flat[0] if len(flat) == 1 else t.Concat(at, STRING, flat)


def subexpressions(value: t.Expr) -> list[t.Expr]:
    """The expressions directly inside another."""
    found: list[t.Expr] = []
    if isinstance(value, t.Const):
        return found
    for name, item in vars(value).items():
        if isinstance(item, t.Expr) and name != "original":
            found.append(item)
        elif isinstance(item, list) and not (name == "parts" and isinstance(value, t.Items)):
            found += [part if isinstance(part, t.Expr) else part.value for part in item]
    return found


def performed(at: int, value: t.Expr) -> list[t.Statement]:
    match value:
        case t.Effect():
            return [*value.body, *(performed(at, value.value) if isinstance(value.value, t.Call | t.Effect) else [])]
        case t.Choose() if value.type is VOID:
            return [t.If(at, value.test, [t.Do(at, value.then)])]
    return [t.Do(at, value)]


def built(at: int, type_: Type, given: dict[str, t.Expr]) -> t.Expr:
    """A new record or object with values for some fields, by their Python names."""
    return native(at, type_, values.with_fields, type_.runtime, tuple(given), *given.values())


def copy_into(place: t.Expr, value: t.Expr) -> t.Expr:
    """Copy a record or static array into another, which stays the same Python object."""
    if place.type.kind == "record":
        return method(place.at, VOID, value, "copy_to", place)
    return native(place.at, VOID, values.copy_items_to, value, place, place.type.element)


def inner_bodies(node: t.Statement) -> list[t.Body]:
    return [vars(node)[name] for name in _BODIES if name in vars(node)]


def walk(body: t.Body) -> Iterator[t.Statement]:
    for node in body:
        yield node
        for inner in inner_bodies(node):
            yield from walk(inner)


def mentions(value: t.Expr, variable: t.Variable) -> bool:
    if isinstance(value, t.Read):
        return value.variable is variable
    return any(mentions(part, variable) for part in subexpressions(value))
