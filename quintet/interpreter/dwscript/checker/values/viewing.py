"""Places as memory, and memory as places of other types. `pascal/views` in the library does the work."""

from quintet.builtins.dwscript import cells
from quintet.builtins.dwscript.pascal import views
from quintet.builtins.dwscript.pascal.regions import Region
from quintet.builtins.dwscript.types import CHAR, INTEGER, POINTER, UNTYPED, VALUES, VOID, Type
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import places
from quintet.interpreter.dwscript.nodes import literal, native, pointee


def note_view(c: Context) -> None:
    """The compiler can no longer tell by their types which places a store may change."""
    c.output.has_views = c.output.treats_bytes = c.function.disturbs = True


def region(c: Context, place: t.Expr) -> t.Expr:
    """The memory from a place to the end of its variable. A value that is no variable gets memory of its own."""
    note_view(c)
    at = place.at
    while isinstance(place, t.Item) and place.base.type.kind == "static" and constants.known(place.index) == place.low:
        place = place.base
    match place:
        case _ if place.type is UNTYPED:
            return place
        case t.Pointee(operand=pointer) | t.Attribute(base=pointer) if pointer.type.kind == "pointer":
            return native(at, UNTYPED, views.behind, pointer, place.type)
        case t.Item():
            return elements(c, place.base, t.Binary(at, INTEGER, "-", place.index, literal(at, place.low)))
        case t.Const(value=str()):
            return elements(c, place, literal(at, 0))
        case _ if place.type.kind == "static" or "open" in place.type.flags:
            return elements(c, place, literal(at, 0))
    if place.type.kind not in VALUES and places.is_writable(c, place):
        return native(at, UNTYPED, views.of_variable, places.reference(c, place), place.type)
    _expose(c, place)
    return native(at, UNTYPED, Region, t.Items(at, VOID, [place]), 0, place.type)


def elements(c: Context, whole: t.Expr, start: t.Expr) -> t.Expr:
    """The memory of an array or a string, from an element on that is counted from 0."""
    note_view(c)
    at = whole.at
    if whole.type.kind != "string":
        _expose(c, whole)
        return native(at, UNTYPED, Region, whole, start, whole.type.element)
    if type(whole) is t.Unary:
        whole = whole.operand  # `PChar(s)`
    if places.is_writable(c, whole) and "from zero" not in whole.type.flags:
        return native(at, UNTYPED, views.of_characters, places.reference(c, whole), start)
    return native(at, UNTYPED, Region, native(at, VOID, list, whole), start, CHAR)


def _expose(c: Context, place: t.Expr) -> None:
    places.mark_changed(c, place)
    places.pin(c, place)


def addressed(pointer: t.Expr) -> t.Expr | None:
    """The place, if the pointer is written as `@place`."""
    match pointer:
        case t.Unary(operand=place) if type(pointer) is t.Unary and place.type.kind in VALUES:
            return place if isinstance(place, t.Read | t.Attribute | t.Item | t.Pointee) else None
        case t.Call(function=t.Const(value=cells.Address), arguments=[t.Reference(place=place), _]):
            return place
    return None


def behind(c: Context, pointer: t.Expr) -> t.Expr:
    """The memory that a pointer refers to."""
    if place := addressed(pointer):
        return region(c, place)
    note_view(c)
    return native(pointer.at, UNTYPED, views.behind, pointer, pointer.type.element)


def pointer_to(memory: t.Expr, type_: Type) -> t.Expr:
    """A pointer of some type to the start of a region."""
    if type_.element is VOID:
        return native(memory.at, POINTER, views.untyped, memory)
    return native(memory.at, type_, views.view, memory, type_.element)


def recast(c: Context, pointer: t.Expr, type_: Type) -> t.Expr:
    """A typed pointer as one to another type."""
    if place := addressed(pointer):
        return pointer_to(region(c, place), type_)
    note_view(c)
    return native(pointer.at, type_, views.recast, pointer, pointer.type.element, type_.element)


def seen_as(c: Context, place: t.Expr, type_: Type) -> t.Expr:
    """A place with another type, which can be changed in parts."""
    return pointee(place.at, pointer_to(region(c, place), Type("pointer", element=type_)))
