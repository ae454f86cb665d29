"""Checks what is assigned to: variables, fields, elements and properties."""

from collections.abc import Callable

from quintet.builtins.dwscript import arrays, cells, text
from quintet.builtins.dwscript.types import POINTER, REFERENCES, VALUES, Type, same
from quintet.errors import CompileError
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.names import json_access
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import ordering
from quintet.interpreter.dwscript.nodes import altered, is_copied, native


def mark_changed(c: Context, value: t.Expr, *, creating: bool = True) -> None:
    """Note that a part of `value` changes, so that it exists in its associative array and is nobody else's."""
    while isinstance(value, t.Attribute | t.Item | t.Lookup | t.Unary):
        if isinstance(value, t.Lookup) and creating:
            value.creates = True
        c.function.disturbs = c.function.disturbs or value.type.kind not in VALUES
        value = value.operand if isinstance(value, t.Unary) else value.base
    match value:
        case t.Read():
            value.variable.changed = True
        case t.Call(function=t.Const(value=arrays.Window)):
            mark_changed(c, value.arguments[0])
    is_own = isinstance(value, t.Read) and value.variable.owner is c.function and not value.variable.mode
    c.function.disturbs = c.function.disturbs or not (is_own and value.type.kind in VALUES)


def _check_writable(c: Context, place: t.Expr, *, whole: bool = True) -> None:
    match place:
        case t.Read(variable=variable) if variable.name:
            is_own_object = variable.mode == "self" and whole and place.type.kind not in VALUES
            c.dialect.changes_self |= is_own_object and place.type.kind not in REFERENCES
            if variable.mode in ("const", "lazy") or is_own_object:
                raise c.error(place.at, f"'{variable.name}' cannot be changed")
        case t.Recast():
            raise c.error(place.at, "a cast can be assigned to only as a whole, since it is a copy of the bytes")
        case t.Attribute(readonly=True):
            raise c.error(place.at, "this member is read-only")
        case t.Item(base=base) if "from zero" in base.type.flags:
            raise c.error(place.at, "changing a string through a PChar is not supported")
        case t.Attribute(base=base) | t.Item(base=base):
            if base.type.kind == "open":
                raise c.error(place.at, "an array of const cannot be changed")
            if base.type.kind in VALUES:
                _check_writable(c, base, whole=False)
        case t.Lookup() | t.Read() | t.Pointee():
            pass
        case _ if whole or (isinstance(place, t.Call) and isinstance(place.function, t.Code)):
            raise c.error(place.at, "only a variable, a field, an element or a property can be changed")


def pin(c: Context, place: t.Expr) -> None:
    """Note that something will refer to a place, so the records and arrays around it must never be replaced."""
    part = place
    while True:
        if part.type.kind in VALUES:
            c.output.pinned.append(part.type)
            if isinstance(part, t.Read):
                part.variable.pinned = True
        if isinstance(part, t.Unary):
            part = part.operand
        elif isinstance(part, t.Attribute | t.Item) and part.base.type.kind in VALUES:
            part = part.base
        else:
            break


def through_cell(place: t.Expr, make: Callable[..., object], *arguments: object) -> t.Expr:
    """A `var` argument whose holder is a cell, which stands between it and the real place."""
    cell = native(place.at, POINTER, make, *arguments)
    return t.Reference(place.at, place.type, t.Attribute(place.at, place.type, cell, "value"))


def reference(c: Context, place: t.Expr, *, checked: bool = True) -> t.Expr:
    """A `var` argument."""
    if checked:
        _check_writable(c, place)
    if isinstance(place, t.Item) and place.base.type.kind == "string":
        if not c.dialect.classic:
            raise c.error(place.at, "a character of a string cannot be a var argument")
        return through_cell(place, cells.Character, reference(c, place.base), place.index)
    mark_changed(c, place)
    pin(c, place)
    if is_copied(place.type):
        return place
    if isinstance(place, t.Read):
        place.variable.boxed = True
    return t.Reference(place.at, place.type, place)


def is_writable(c: Context, place: t.Expr) -> bool:
    if isinstance(place, t.Item) and place.base.type.kind == "string" and not is_writable(c, place.base):
        return False
    if isinstance(place, t.Read) and not place.variable.name:
        return False
    try:
        _check_writable(c, place)
    except CompileError:
        return False
    return True


def reference_or_copy(c: Context, value: t.Expr, type_: Type) -> t.Expr:
    """A `var` argument, which is a copy if the value is no variable of that type."""
    if same(value.type, type_) and is_writable(c, value):
        return reference(c, value)
    return through_cell(value, cells.Cell, value)


def steady_place(c: Context, place: t.Expr, body: list[t.Statement], *, frozen: bool = False) -> t.Expr:
    """The same place, with its parts computed once in `body`. If `frozen`, a change of an index cannot move it."""

    def steady(part: t.Expr) -> t.Expr:
        if part.type.kind in (*VALUES, "string") and isinstance(part, t.Attribute | t.Item | t.Lookup | t.Pointee):
            return steady_place(c, part, body, frozen=frozen)
        if isinstance(part, t.Lookup):
            part.creates = True
        return c.steady(part, body)

    def index(part: t.Expr) -> t.Expr:
        return c.held(part, body) if frozen else c.steady(part, body)

    match place:
        case t.Recast():
            return place.anew(steady_place(c, place.original, body, frozen=frozen))
        case t.Pointee():
            return t.Pointee(place.at, place.type, "", index(place.operand))
        case t.Attribute():
            return t.Attribute(place.at, place.type, steady(place.base), place.name, place.readonly)
        case t.Item():
            return altered(place, base=steady(place.base), index=index(place.index))
        case t.Lookup():
            return t.Lookup(place.at, place.type, steady(place.base), index(place.key))
    return place


def again(c: Context, place: t.Expr) -> t.Expr:
    """A steady place as a node of its own, for a read that comes after a store."""
    return c.read(place.at, place.variable) if isinstance(place, t.Read) else place


def store(c: Context, at: int, place: t.Expr, value: t.Expr, *, checked: bool = True) -> list[t.Statement]:
    """`value` has the place's type."""
    if isinstance(place, t.Recast):
        return store(c, at, place.original, place.back(value))
    if place.type.kind == "json" and (setter := json_access.store(c, place, value)):
        return [t.Do(at, setter)]
    if isinstance(place, t.Item) and place.base.type.kind == "string":
        if "from zero" in place.base.type.flags:
            _check_writable(c, place)
        elif checked and isinstance(place.base, t.Attribute) and not c.dialect.classic:
            _check_writable(c, place.base)
        body: list[t.Statement] = []
        whole = steady_place(c, place.base, body)
        is_short = place.has_room or (place.is_terminated and constants.known(place.index) == 0)
        change = text.with_short_character if is_short else text.with_character
        return body + store(c, at, whole, native(place.at, whole.type, change, whole, place.index, value))
    if checked:
        _check_writable(c, place)
    if place.type.kind in VALUES:
        mark_changed(c, place)
        return [t.Overwrite(at, place, value)]
    if not isinstance(place, t.Read):
        mark_changed(c, place.base if isinstance(place, t.Attribute | t.Item | t.Lookup) else place)
    elif place.variable.mode == "var":
        c.function.disturbs = True  # it may be a part of another argument
    if c.dialect.is_program and not isinstance(value, t.Const | t.Read):
        before: t.Body = []
        if isinstance(place, t.Item) and ordering.calls(place.index) and ordering.calls(value):
            place = steady_place(c, place, before)  # in `a[F()] := G()` the index comes first
        value = ordering.with_late_operand(c, value, before)
        return [*before, t.Assign(at, place, value)]
    return [t.Assign(at, place, value)]
