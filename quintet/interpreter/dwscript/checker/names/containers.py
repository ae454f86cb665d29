"""The methods of arrays, associative arrays and sets, with the types that each container gives them."""

from functools import partial

from quintet.builtins.dwscript import arrays, core
from quintet.builtins.dwscript.types import (
    ARRAYS,
    STRING,
    Parameter,
    Type,
    function_of,
)
from quintet.builtins.dwscript.values import Key, is_mutable
from quintet.builtins.registry.declarations import Builtin
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.names import signatures
from quintet.interpreter.dwscript.checker.state.symbols import Routine, Routines
from quintet.interpreter.dwscript.nodes import native


def _builtins(type_: Type) -> list[Builtin]:
    if type_.kind not in ARRAYS:
        return {"map": arrays.associative.builtins, "set": arrays.sets.builtins}.get(type_.kind, [])
    extra = {"float": arrays.floats.builtins, "string": arrays.strings.builtins}.get(type_.element.kind, [])
    return [b for b in (*arrays.array.builtins, *extra) if type_.kind == "dynamic" or b.name.lower() in arrays.READING]


def _routine(builtin: Builtin, type_: Type) -> Routine:
    routine = signatures.routine_of(builtin, {**signatures.element_variables(type_.element), "K": type_.key})
    routine.receiver, routine.context = "value", type_.key if type_.kind == "map" else type_.element
    routine.flags.add("collection")
    return routine


def methods(type_: Type) -> list[Routine]:
    return [_routine(builtin, type_) for builtin in _builtins(type_)]


def member(at: int, base: t.Expr, key: str) -> Routines | None:
    for builtin in _builtins(base.type):
        if key in (name.lower() for name in (builtin.name, *builtin.aliases)):
            return Routines(at, [_routine(builtin, base.type)], base)
    return None


def by_name(enum: Type) -> Routine:
    signature = function_of([Parameter("name", STRING)], enum)
    return Routine("ByName", signature, native=partial(core.enum_value, enum.names, enum.name))


def map_key(value: t.Expr, type_: Type) -> t.Expr:
    return native(value.at, type_.key, Key, value, type_.key) if is_mutable(type_.key) else value
