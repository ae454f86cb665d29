"""Pascal's routines for pointers and for memory, done on values."""

from collections.abc import Callable

from quintet.builtins.dwscript import cells, short_strings, values
from quintet.builtins.dwscript.pascal import layout, memory
from quintet.builtins.dwscript.pascal.regions import Region
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BOOLEAN,
    CHAR,
    INTEGER,
    POINTER,
    UNTYPED,
    VOID,
    Type,
    same,
    smallest_integer,
)
from quintet.builtins.dwscript.values import OBJECT
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import (
    conversions,
    operands,
    ordinals,
    places,
    pointers,
    sized,
    viewing,
)
from quintet.interpreter.dwscript.nodes import effect, literal, method, native, nothing, performed


def _new(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    """`New(p)`, `New(p, Init(…))`, and the same with a type in place of `p`, which gives the pointer."""
    meaning, body = c.parts.resolve(c, arguments[0]), t.Body()
    place = None if isinstance(meaning, Type) else operands.value(c, meaning, None, at)
    type_ = _typed_pointer(c, at, place.type if place else meaning)
    pointer = pointers.allocated(at, type_)
    if arguments[1:]:
        pointer = c.held(pointer, body)
        body += _send(c, pointer, arguments[1])
    return nothing(at, body + places.store(c, at, place, pointer)) if place else effect(body, pointer)


def _typed_pointer(c: Context, at: int, type_: object) -> Type:
    if not (isinstance(type_, Type) and type_.kind == "pointer" and type_.element.kind != "void"):
        raise c.error(at, f"expected a typed pointer, found {type_}", "memory without a type is not supported")
    return type_


def _pointer(c: Context, node: s.Node) -> t.Expr:
    pointer = operands.operand(c, node)
    if pointer.type.kind != "pointer":
        raise c.error(pointer.at, f"expected a pointer, found {pointer.type}")
    return pointer


def _send(c: Context, pointer: t.Expr, call: s.Node) -> t.Body:
    """Call an object's constructor or destructor."""
    name, arguments = (call.callee, call.arguments) if isinstance(call, s.Call) else (call, [])
    if not isinstance(name, s.Name):
        raise c.error(call.at, "expected a constructor or a destructor")
    target = s.Checked(call.at, pointers.target_of(c, call.at, pointer))
    return performed(call.at, operands.expression(c, s.Call(call.at, s.Member(call.at, target, name), arguments)))


def _dispose(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    """The target goes when the last pointer to it does."""
    pointer = _pointer(c, arguments[0])
    return nothing(at, _send(c, pointer, arguments[1]) if name == "dispose" and arguments[1:] else [])


def _get_memory(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    if len(arguments) == 1:
        return native(at, POINTER, cells.Untyped, operands.converted(c, arguments[0], INTEGER))
    body: t.Body = []
    place = places.steady_place(c, operands.expression(c, arguments[0]), body)
    if same(place.type, POINTER) and name != "reallocmem":
        return nothing(at, body + places.store(c, at, place, _get_memory(c, at, name, arguments[1:])))
    target, size = _typed_pointer(c, at, place.type).element, operands.converted(c, arguments[1], INTEGER)
    value = pointers.allocated(at, place.type)
    if target.kind == "static":
        old = place if name == "reallocmem" else None
        value = native(at, place.type, memory.allocated_items, old, size, target.element)
    return nothing(at, body + places.store(c, at, place, value))


def _free_and_nil(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    body: t.Body = []
    place = places.steady_place(c, operands.expression(c, arguments[0]), body)
    instance = c.held(conversions.convert(c, place, OBJECT), body)
    c.function.disturbs = True
    body += places.store(c, at, place, t.Const(at, place.type, None))
    return effect(body, native(at, VOID, values.free, instance))


def _region(c: Context, node: s.Node, before: t.Body, after: t.Body | None = None) -> t.Expr:
    """The memory that starts at a place, as a list of elements. With `after`, the place is changed through it."""
    place, at = operands.expression(c, node), node.at
    if place.type is UNTYPED or (isinstance(place, t.Attribute) and place.base.type.kind == "pointer"):
        return viewing.region(c, place)
    if isinstance(place, t.Item) and type(place.base) is t.Unary and place.base.type.kind == "string":
        return viewing.region(c, place)  # `PChar(s)^`
    if isinstance(place, t.Const) and place.type.kind == "string":
        place = t.Item(at, CHAR, place, literal(at, 1), 1)
    innermost = place.type
    while innermost.kind in ARRAYS:
        innermost = innermost.element
    c.output.treats_bytes |= innermost.kind == "record"
    place = places.steady_place(c, place, before)
    while isinstance(place, t.Item) and place.base.type.kind == "static" and constants.known(place.index) == place.low:
        place = place.base  # the first element is where the whole array starts
    is_inside = isinstance(place, t.Item)
    whole: t.Expr = place
    start: t.Expr = literal(at, 0)
    if isinstance(place, t.Item):
        whole, start = place.base, t.Binary(at, INTEGER, "-", place.index, literal(at, place.low))
    type_ = whole.type
    if type_.kind == "static" or "open" in type_.flags or (is_inside and type_.kind == "dynamic"):
        if after is not None:
            places.mark_changed(c, whole)
        return native(at, VOID, Region, whole, start, type_.element)
    # Anything else is copied into a list, and back again.
    if is_inside and c.dialect.has_room(type_):
        items = c.held(native(at, VOID, short_strings.characters, whole), before)
        changed: t.Expr = native(at, type_, short_strings.from_characters, items, whole)
    elif is_inside:
        items = c.held(native(at, VOID, list, whole), before)
        changed = native(at, type_, "".join, items)
    else:
        items = c.held(t.Items(at, VOID, [whole]), before)
        changed = t.Item(at, type_, items, literal(at, 0))
    if after is not None:
        after += places.store(c, at, whole, changed)
    return native(at, VOID, Region, items, start, CHAR if is_inside else type_)


def _fill(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    before, after = t.Body(), t.Body()
    region, count = _region(c, arguments[0], before, after), operands.converted(c, arguments[1], INTEGER)
    value = operands.operand(c, arguments[2])
    if not (value.type.is_ordinal or value.type.kind == "string"):
        raise c.error(value.at, f"expected a byte or a character, found {value.type}")
    width = literal(at, {"fillword": 2, "filldword": 4, "fillqword": 8}.get(name, 1))
    return nothing(
        at, [*before, t.Do(at, method(at, VOID, region, "fill", count, ordinals.number_of(value), width)), *after]
    )


def _move(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    before, after = t.Body(), t.Body()
    source, target = (
        _region(c, arguments[0], before),
        _region(c, arguments[1], before, after if name == "move" else None),
    )
    count = operands.converted(c, arguments[2], INTEGER)
    if name == "move":
        return nothing(at, [*before, t.Do(at, method(at, VOID, source, "move", target, count)), *after])
    return effect(before, method(at, INTEGER, source, "compare", target, count))


def _compare_memory(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    first, second = (viewing.behind(c, _pointer(c, node)) for node in arguments[:2])
    order = method(at, INTEGER, first, "compare", second, operands.converted(c, arguments[2], INTEGER))
    return t.Binary(at, BOOLEAN, "==", order, literal(at, 0))


def _bit_size(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    return literal(at, 8 * layout.size_of(_type_of(c, arguments[0])))


def _type_of(c: Context, node: s.Node) -> Type:
    """A type, or that of a value."""
    meaning = c.parts.resolve(c, node)
    return meaning if isinstance(meaning, Type) else operands.called(c, meaning, node.at).type


def _block(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    before, after = t.Body(), t.Body()
    file = operands.operand(c, arguments[0])
    if "file" not in file.type.flags:
        raise c.error(file.at, f"expected a file, found {file.type}")
    region = _region(c, arguments[1], before, after if name == "blockread" else None)
    count, may_fall_short = operands.converted(c, arguments[2], INTEGER), literal(at, len(arguments) > 3)
    done = c.held(method(at, INTEGER, file, f"{name[5:]}_block", region, count, may_fall_short), before)
    for place in (operands.expression(c, node) for node in arguments[3:]):
        after += places.store(c, at, place, conversions.convert(c, done, place.type))
    return nothing(at, before + after)


def _half(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    value = operands.operand(c, arguments[0])
    if value.type.kind != "integer":
        raise c.error(value.at, f"expected an integer, found {value.type}")
    bits = 4 * sized.natural_type(value).width
    shifted = t.Binary(at, INTEGER, ">>", value, literal(at, bits * (name == "hi")))
    return sized.wrapped(
        t.Binary(at, INTEGER, "&", shifted, literal(at, (1 << bits) - 1)), smallest_integer(0, 255 | (1 << bits) - 1)
    )


def _supports(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    body: t.Body = []
    value, interface = c.steady(operands.operand(c, arguments[0]), body), operands.named_type(c, arguments[1])
    if value.type.kind not in ("class", "interface") or interface.kind != "interface":
        raise c.error(at, "expected an object and an interface")
    test = c.held(native(at, BOOLEAN, values.implements, value, interface), body)
    for place in (operands.expression(c, node) for node in arguments[2:]):
        found = t.Choose(at, interface, test, value, t.Const(at, interface, None))
        body += places.store(c, at, place, conversions.convert(c, found, place.type))
    return effect(body, test)


EXPANSIONS: dict[str, Callable[[Context, int, str, list[s.Node]], t.Expr]] = {
    "new": _new,
    **dict.fromkeys(("dispose", "freemem"), _dispose),
    **dict.fromkeys(("getmem", "allocmem", "reallocmem"), _get_memory),
    "freeandnil": _free_and_nil,
    "addr": lambda c, at, name, nodes: pointers.address_of(c, operands.expression(c, nodes[0])),
    **dict.fromkeys(("fillchar", "fillword", "filldword", "fillqword"), _fill),
    **dict.fromkeys(("move", "comparebyte"), _move),
    **dict.fromkeys(("blockread", "blockwrite"), _block),
    **dict.fromkeys(("lo", "hi"), _half),
    "comparemem": _compare_memory,
    "bitsizeof": _bit_size,
    "supports": _supports,
    "typeinfo": lambda c, at, name, nodes: t.Const(at, POINTER, _type_of(c, nodes[0])),
}
