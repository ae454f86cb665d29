"""Constructors for the commonest checked expressions, and ways through the checked tree."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.conversions import character
from quintet.builtins.dwscript.types import BOOLEAN, INTEGER, STRING, VALUES, VOID, Type
from quintet.interpreter.dwscript import tree as t

_BODIES = ("then", "otherwise", "body", "handler", "closing")
_OPERANDS: dict[type, tuple[str, ...]] = {
    **dict.fromkeys((t.Const, t.Bound, t.Read, t.Code), ()),
    **dict.fromkeys((t.Unary, t.Pointee, t.Recast), ("operand",)),
    **dict.fromkeys((t.Narrow, t.Formatted, t.Effect), ("value",)),
    **dict.fromkeys((t.Reference, t.Unshared), ("place",)),
    t.Attribute: ("base",),
    t.Item: ("base", "index"),
    t.Lookup: ("base", "key"),
    t.Call: ("function", "arguments"),
    t.Binary: ("left", "right"),
    t.Choose: ("test", "then", "otherwise"),
    t.Items: ("items",),
    t.Concat: ("parts",),
}
_PARTS: dict[type, tuple[str, ...]] = {
    **_OPERANDS,
    **dict.fromkeys((t.Assign, t.Overwrite), ("value", "place")),
    **dict.fromkeys((t.While, t.Repeat), ("test", "body")),
    **dict.fromkeys((t.Jump, t.Label, t.Goto), ()),
    t.Effect: ("body", "value"),
    t.Do: ("value",),
    t.If: ("test", "then", "otherwise"),
    t.Count: ("start", "stop", "step", "body"),
    t.Each: ("items", "body"),
    t.Except: ("body", "handler"),
    t.Finally: ("body", "closing"),
    t.Raise: ("exception",),
}
Node = TypeVar("Node", bound=t.Expr | t.Statement)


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


def outcome(value: t.Expr) -> t.Expr:
    """What is left of it after its steps."""
    return outcome(value.value) if isinstance(value, t.Effect) else value


def retyped(value: t.Expr, type_: Type) -> t.Expr:
    """The same value, seen as another type with the same representation."""
    if isinstance(value, t.Const):
        return t.Const(value.at, type_, value.value)
    return value if value.type is type_ else t.Unary(value.at, type_, "", value)


def pointee(at: int, pointer: t.Expr) -> t.Expr:
    """What a typed pointer refers to."""
    target = pointer.type.element
    return t.Pointee(at, target, "", pointer) if target.kind in VALUES else t.Attribute(at, target, pointer, "value")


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
    if not is_copied(type_) or isinstance(outcome(value), t.Call | t.Items):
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


def operands(node: t.Expr) -> list[t.Expr]:
    """The expressions directly inside another, in the order of evaluation. Of an `Effect`, only its value."""
    found: list[t.Expr] = []
    for name in _OPERANDS[type(node)]:
        part = getattr(node, name)
        found += part if type(part) is list else (part,)
    return found


def with_operands(node: t.Expr, parts: list[t.Expr]) -> t.Expr:
    if parts == operands(node):
        return node
    if isinstance(node, t.Call):
        return altered(node, function=parts[0], arguments=parts[1:])
    names = _OPERANDS[type(node)]
    return altered(node, **dict(zip(names, [parts] if isinstance(node, t.Items | t.Concat) else parts, strict=True)))


def altered(node: Node, **fields: object) -> Node:
    """A shallow copy, with other values in those fields."""
    copy = object.__new__(type(node))
    copy.__dict__ = vars(node) | fields
    return copy


def subexpressions(value: t.Expr) -> list[t.Expr]:
    """Its operands, and the values in an `Effect`'s steps."""
    if isinstance(value, t.Effect):
        return [*(step.value for step in value.body if isinstance(step, t.Assign | t.Do)), value.value]
    return operands(value)


def performed(at: int, value: t.Expr) -> list[t.Statement]:
    match value:
        case t.Effect():
            last = value.value.operand if type(value.value) is t.Unary else value.value
            return [*value.body, *(performed(at, last) if isinstance(last, t.Call | t.Effect) else [])]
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


def within(code: Iterable[t.Expr | t.Statement]) -> list[t.Expr | t.Statement]:
    """Every node at any depth, in no particular order."""
    found = list(code)
    for node in found:
        for name in _PARTS[type(node)]:
            part = getattr(node, name)
            if type(part) is list:
                found += part
            elif part:
                found.append(part)
    return found


def rewritten(
    body: t.Body, statement: Callable[[t.Statement], t.Body | None], expression: Callable[[t.Expr], t.Expr | None]
) -> t.Body:
    """A copy, in which the functions may replace any node. What `statement` gives is gone through in its turn."""

    def copied(node: Any) -> Any:
        if type(node) is list:
            return [copied(item) for item in node]
        if isinstance(node, t.Expr) and (replacement := expression(node)):
            return replacement
        names = _PARTS[type(node)] if node else ()
        copy = block if isinstance(node, t.Statement) else copied
        return altered(node, **{name: copy(getattr(node, name)) for name in names}) if names else node

    def block(part: Any) -> Any:
        if type(part) is not list:
            return copied(part)
        copies: t.Body = []
        for node in part:
            given = statement(node)
            copies += map(copied, [node] if given is None else given)
        return copies

    result: t.Body = block(body)
    return result


def mentions(value: t.Expr, variable: t.Variable) -> bool:
    return any(isinstance(node, t.Read) and node.variable is variable for node in within([value]))


def whole_body(function: t.Function) -> t.Body:
    return [*function.opening, *function.body, *function.closing]


def functions_in(main: t.Function) -> list[t.Function]:
    """It comes first itself."""
    found = [main]
    for function in found:
        found += function.nested
    return found


def is_indirect(variable: t.Variable) -> bool:
    """Whether it is a `var` parameter that arrives as a holder and a key."""
    return variable.mode == "var" and not is_copied(variable.type)


def is_single(text: t.Expr) -> bool:
    """Whether the string is sure to be one character."""
    match text:
        case t.Item() if text.base.type.kind == "string":
            return True
        case t.Const():
            return isinstance(text.value, str) and len(text.value) == 1
        case t.Call(function=t.Const(value=function)) if function in (chr, character):
            return True
        case t.Choose():
            return is_single(text.then) and is_single(text.otherwise)
        case t.Effect():
            return is_single(text.value)
    return text.type.is_character


def is_short(text: t.Expr) -> bool:
    """Whether the string's length is bounded by the program's text: a literal, a character or a number."""
    if isinstance(text, t.Formatted):
        return text.value.type.kind != "string"
    return isinstance(text, t.Const) or is_single(text) or text.range == (1, 1)


def measured(number: t.Expr) -> t.Expr | None:
    """The string whose length this is."""
    match number:
        case t.Narrow() if number.type.width >= 4:
            return measured(number.value)
        case t.Call(function=t.Const(value=function), arguments=[string]) if function is len:
            return string if string.type.kind == "string" else None
    return None
