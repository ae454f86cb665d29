"""Checks what is assigned to: variables, fields, elements and properties."""

from quintet.builtins.dwscript import text, values
from quintet.builtins.dwscript.types import STRING, VALUES, VOID, Type
from quintet.interpreter.dwscript import checker
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker import (
    calls,
    collections,
    conversions,
    expressions,
    members,
    operators,
)
from quintet.interpreter.dwscript.checker.context import Context, native, owned
from quintet.interpreter.dwscript.checker.symbols import Accessor, Meaning, Overloads, Routines, Symbol


def mark_changed(c: Context, value: t.Expr, *, creating: bool = True) -> None:
    """Note that a part of `value` changes, so that it exists in its associative array and is nobody else's."""
    while isinstance(value, t.Attribute | t.Item | t.Lookup | t.Unary):
        if isinstance(value, t.Lookup) and creating:
            value.creates = True
        c.function.disturbs = c.function.disturbs or value.type.kind not in VALUES
        value = value.operand if isinstance(value, t.Unary) else value.base
    if isinstance(value, t.Read):
        value.variable.changed = True
    is_own = isinstance(value, t.Read) and value.variable.owner is c.function and not value.variable.mode
    c.function.disturbs = c.function.disturbs or not (is_own and value.type.kind in VALUES)


def _check_writable(c: Context, place: t.Expr, *, whole: bool = True) -> None:
    match place:
        case t.Read(variable=variable) if variable.name:
            if variable.mode in ("const", "lazy") or (
                variable.mode == "self" and whole and place.type.kind not in VALUES
            ):
                raise c.error(place.at, f"'{variable.name}' cannot be changed")
        case t.Attribute(readonly=True):
            raise c.error(place.at, "this member is read-only")
        case t.Attribute(base=base) | t.Item(base=base):
            if base.type.kind == "open":
                raise c.error(place.at, "an array of const cannot be changed")
            if base.type.kind in VALUES:
                _check_writable(c, base, whole=False)
        case t.Lookup() | t.Read():
            pass
        case _ if whole or (isinstance(place, t.Call) and isinstance(place.function, t.Code)):
            raise c.error(place.at, "only a variable, a field, an element or a property can be changed")


def reference(c: Context, place: t.Expr) -> t.Expr:
    _check_writable(c, place)
    if isinstance(place, t.Item) and place.base.type.kind == "string":
        raise c.error(place.at, "a character of a string cannot be a var argument")
    mark_changed(c, place)
    if isinstance(place, t.Read):
        place.variable.boxed = True
    return t.Reference(place.at, place.type, place)


def steady_place(c: Context, place: t.Expr, body: list[t.Statement], *, frozen: bool = False) -> t.Expr:
    """The same place, with its parts computed once in `body`. If `frozen`, a change of an index cannot move it."""

    def steady(part: t.Expr) -> t.Expr:
        if part.type.kind in (*VALUES, "string") and isinstance(part, t.Attribute | t.Item | t.Lookup):
            return steady_place(c, part, body, frozen=frozen)
        if isinstance(part, t.Lookup):
            part.creates = True
        return c.steady(part, body)

    def index(part: t.Expr) -> t.Expr:
        return c.held(part, body) if frozen else c.steady(part, body)

    match place:
        case t.Attribute():
            return t.Attribute(place.at, place.type, steady(place.base), place.name, place.readonly)
        case t.Item():
            return t.Item(place.at, place.type, steady(place.base), index(place.index), place.low)
        case t.Lookup():
            return t.Lookup(place.at, place.type, steady(place.base), index(place.key))
    return place


def store(c: Context, at: int, place: t.Expr, value: t.Expr, *, checked: bool = True) -> list[t.Statement]:
    """`value` has the place's type."""
    if place.type.kind == "json" and (setter := checker.json_access.store(c, place, value)):
        return [t.Do(at, setter)]
    if isinstance(place, t.Item) and place.base.type.kind == "string":
        body: list[t.Statement] = []
        whole = steady_place(c, place.base, body)
        return body + store(c, at, whole, native(place.at, STRING, text.with_character, whole, place.index, value))
    if checked:
        _check_writable(c, place)
    if not isinstance(place, t.Read):
        mark_changed(c, place.base if isinstance(place, t.Attribute | t.Item | t.Lookup) else place)
    elif place.variable.mode == "self":
        if place.type.kind != "record":
            raise c.error(place.at, "'Self' cannot be changed")
        return [t.Do(at, native(at, VOID, values.assign_record, place, owned(value)))]
    return [t.Assign(at, place, owned(value))]


def _through(c: Context, accessor: Accessor, symbol: Symbol) -> Meaning:
    """A property's field or method, which is usable wherever the property is."""
    with c.nested() as scope:
        scope.structure = symbol.owner
        return members.meaning_of(c, accessor.at, symbol, accessor.receiver)


def _call_accessor(c: Context, accessor: Accessor, callee: Routines, value: list[t.Expr]) -> t.Expr:
    property_, routine = accessor.property, callee.routines[0]
    if property_.parameters and accessor.indexes is None:
        raise c.error(accessor.at, f"the property {property_.name} needs an index")
    if calls.needs_instance(routine, callee.receiver):
        raise c.error(accessor.at, f"the property {property_.name} needs an instance")
    index = [property_.index] if property_.index else []
    return calls.invoke(c, accessor.at, routine, callee.receiver, [*(accessor.indexes or []), *index, *value])


def read_property(c: Context, accessor: Accessor) -> t.Expr:
    property_ = accessor.property
    if not property_.reader:
        raise c.error(accessor.at, f"the property {property_.name} is write-only")
    meaning = _through(c, accessor, property_.reader)
    value = _call_accessor(c, accessor, meaning, []) if isinstance(meaning, Routines) else meaning
    assert isinstance(value, t.Expr)
    if isinstance(value, t.Attribute):
        value.type, value.readonly = (
            property_.type,
            property_.writer is not property_.reader and value.type.kind not in VALUES,
        )
    return value


def _write_property(c: Context, at: int, accessor: Accessor, value: t.Expr) -> list[t.Statement]:
    if not accessor.property.writer:
        raise c.error(accessor.at, f"the property {accessor.property.name} is read-only")
    meaning = _through(c, accessor, accessor.property.writer)
    if isinstance(meaning, Routines):
        return [t.Do(at, _call_accessor(c, accessor, meaning, [value]))]
    assert isinstance(meaning, t.Expr)
    return store(c, at, meaning, value, checked=False)


def _target(c: Context, node: s.Node) -> t.Expr | Accessor:
    if isinstance(node, s.Name) and not members.find_symbol(c, node.key):
        error = members.unknown(c, node)
        error.hint = error.hint or f"declare it first: var {node.text} := …"
        raise error
    meaning = expressions.resolve(c, node)
    is_own_name = isinstance(meaning, Routines) and c.routine in meaning.routines and isinstance(node, s.Name)
    if is_own_name and c.routine and c.routine.type.element is not VOID:
        meaning = members.lookup(c, s.Name(node.at, "Result"))
    if not isinstance(meaning, t.Expr | Accessor):
        raise c.error(node.at, "only a variable, a field, an element or a property can be changed")
    return meaning


def assign(c: Context, node: s.Assign) -> list[t.Statement]:
    target, at = _target(c, node.target), node.at
    type_ = target.property.type if isinstance(target, Accessor) else target.type
    body: list[t.Statement] = []
    if node.operator == ":=":
        value = expressions.converted(c, node.value, type_)
    else:
        if isinstance(target, Accessor):
            receiver = target.receiver
            if isinstance(receiver, t.Expr):
                receiver = steady_place(c, receiver, body) if receiver.type.kind in VALUES else c.steady(receiver, body)
            indexes = target.indexes and [c.steady(index, body) for index in target.indexes]
            target = Accessor(target.at, target.property, receiver, indexes)
        else:
            target = steady_place(c, target, body)
        current = read_property(c, target) if isinstance(target, Accessor) else target
        if in_place := _change_in_place(c, node, current):
            return [*body, t.Do(at, in_place)]
        right = expressions.operand(c, node.value, type_)
        value = conversions.convert(c, operators.binary(c, at, node.operator[0], current, right), type_)
    return body + (
        _write_property(c, at, target, value) if isinstance(target, Accessor) else store(c, at, target, value)
    )


def _change_in_place(c: Context, node: s.Assign, current: t.Expr) -> t.Expr | None:
    if current.type.kind == "dynamic" and node.operator == "+=":
        mark_changed(c, current)
        return collections.add(c, node.at, current, [node.value])
    return class_operator(c, node.at, node.operator, current, node.value)


def class_operator(c: Context, at: int, symbol: str, receiver: t.Expr, operand: s.Node) -> t.Expr | None:
    type_: Type = receiver.type
    found = members.own_member(type_, f"operator {symbol}")
    return calls.call(c, Routines(at, found.routines, receiver), [operand]) if isinstance(found, Overloads) else None
