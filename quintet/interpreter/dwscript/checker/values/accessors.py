"""Reads and writes properties."""

from quintet.builtins.dwscript.types import VALUES
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.names import members
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Accessor, Meaning, Routines, Symbol
from quintet.interpreter.dwscript.checker.values import invocation, places


def _through(c: Context, accessor: Accessor, symbol: Symbol) -> Meaning:
    """A property's field or method, which is usable wherever the property is."""
    with c.nested() as scope:
        scope.structure = symbol.owner
        return members.meaning_of(c, accessor.at, symbol, accessor.receiver)


def _call_accessor(c: Context, accessor: Accessor, callee: Routines, value: list[t.Expr]) -> t.Expr:
    property_, routine = accessor.property, callee.routines[0]
    if property_.parameters and accessor.indexes is None:
        raise c.error(accessor.at, f"the property {property_.name} needs an index")
    if invocation.needs_instance(routine, callee.receiver):
        raise c.error(accessor.at, f"the property {property_.name} needs an instance")
    index = [property_.index] if property_.index else []
    return invocation.invoke(c, accessor.at, routine, callee.receiver, [*(accessor.indexes or []), *index, *value])


def read_property(c: Context, accessor: Accessor) -> t.Expr:
    property_ = accessor.property
    if not property_.reader:
        raise c.error(accessor.at, f"the property {property_.name} is write-only")
    meaning = _through(c, accessor, property_.reader)
    value = _call_accessor(c, accessor, meaning, []) if isinstance(meaning, Routines) else meaning
    assert isinstance(value, t.Expr)
    if isinstance(value, t.Attribute):
        value.readonly = property_.writer is not property_.reader and value.type.kind not in VALUES
        value.type = property_.type
    return value


def write_property(c: Context, at: int, accessor: Accessor, value: t.Expr) -> list[t.Statement]:
    if not accessor.property.writer:
        raise c.error(accessor.at, f"the property {accessor.property.name} is read-only")
    meaning = _through(c, accessor, accessor.property.writer)
    if isinstance(meaning, Routines):
        return [t.Do(at, _call_accessor(c, accessor, meaning, [value]))]
    assert isinstance(meaning, t.Expr)
    return places.store(c, at, meaning, value, checked=False)
