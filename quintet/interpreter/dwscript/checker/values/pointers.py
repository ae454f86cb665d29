"""Pointers, as safe references.

A pointer to a record or static array is that very object, so `p^.next` is one attribute access. A pointer to anything
else is a `Cell`, whose `value` is the target.
"""

from quintet.builtins.dwscript import cells
from quintet.builtins.dwscript.types import BOOLEAN, CHAR, INTEGER, POINTER, UNTYPED, VALUES, VOID, Type, distance
from quintet.errors import CompileError
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import places, sized, viewing
from quintet.interpreter.dwscript.nodes import default, literal, native, negated, pointee, retyped


def pointer_to(type_: Type) -> Type:
    return Type("pointer", element=type_)


def is_to_characters(type_: Type) -> bool:
    """A `PChar` is kept as the string that it points to."""
    return "from zero" in type_.flags


def target_of(c: Context, at: int, pointer: t.Expr) -> t.Expr:
    """`pointer^`"""
    type_ = pointer.type
    if is_to_characters(type_):
        return t.Item(at, CHAR, pointer, literal(at, 1), 1, is_terminated=True)
    if type_.kind != "pointer":
        raise c.error(at, f"{type_} is no pointer")
    if type_.element is VOID:
        return viewing.behind(c, pointer)
    if type_.element.kind == "void":
        raise c.error(at, f"unknown type '{type_.element}'")
    c.session.faults.has_pointers = True
    return pointee(at, pointer)


def address_of(c: Context, place: t.Expr) -> t.Expr:
    """`@place`"""
    if place.type is UNTYPED:
        return viewing.pointer_to(place, POINTER)
    is_constant = isinstance(place, t.Read) and place.variable.mode == "const"
    reference = (
        place if is_constant and place.type.kind in VALUES else places.reference(c, place, checked=not is_constant)
    )
    if place.type.kind in VALUES:
        return t.Unary(place.at, pointer_to(place.type), "", reference)
    return native(place.at, pointer_to(place.type), cells.Address, reference, place.type)


def allocated(at: int, type_: Type) -> t.Expr:
    """What `New` gives a pointer."""
    value = default(at, type_.element)
    return retyped(value, type_) if type_.element.kind in VALUES else native(at, type_, cells.Cell, value)


def reinterpreted(c: Context, value: t.Expr, target: Type) -> t.Expr:
    """An untyped pointer as a typed one or as an object. A record or an object is checked to be one."""
    if target.kind == "pointer" and target.element.kind != "record":
        viewing.note_view(c)
    return native(value.at, target, cells.checked_pointer, value, target)


def cast(c: Context, value: t.Expr, target: Type) -> t.Expr | None:
    """Lists keep integers in pointers and in objects, so those casts work too."""
    source, at = value.type, value.at
    holders = ("pointer", "class") if c.dialect.classic else ("pointer",)
    if source.kind == "integer" and target.kind in holders:
        return native(at, target, cells.from_integer, value)
    if source.kind in holders and target.kind == "integer":
        return sized.wrapped(native(at, INTEGER, cells.to_integer, value), target)
    if source.kind in holders and target.kind == "pointer" and target.element is not VOID:
        if distance(source, target) is not None:
            return None
        is_checked = source.kind == "class" or source.element is VOID or distance(target, source) is not None
        return reinterpreted(c, value, target) if is_checked else viewing.recast(c, value, target)
    if c.dialect.classic and source.kind in ("dynamic", "string") and target.kind == "pointer":
        return viewing.pointer_to(viewing.elements(c, value, literal(at, 0)), target)
    return None


def comparison(at: int, operator: str, left: t.Expr, right: t.Expr) -> t.Expr:
    """`==` or `!=`"""
    is_identity = any(side.type.kind != "pointer" or side.type.element.kind in VALUES for side in (left, right))
    if is_identity:
        return t.Binary(at, BOOLEAN, "is" if operator == "==" else "is not", left, right)
    equal = native(at, BOOLEAN, cells.same_target, left, right)
    return equal if operator == "==" else negated(equal)


def arithmetic_refused(c: Context, at: int) -> CompileError:
    return c.error(at, "address arithmetic is not supported: a pointer is a safe reference", "index an array instead")
