"""A JSONVariant's members, which are only known while the program runs."""

from quintet.builtins.dwscript import library
from quintet.builtins.dwscript.types import JSON, VOID
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.names import signatures
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine, Routines
from quintet.interpreter.dwscript.nodes import literal, native


def methods() -> list[Routine]:
    routines = [signatures.routine_of(found[0]) for found in library.index("json_library", "JSONVariant.").values()]
    for routine in routines:
        routine.receiver = "value"
    return routines


def method(at: int, base: t.Expr, key: str) -> Routines | None:
    """What `value.Name(...)` calls. Without the brackets the same name is a member."""
    found = library.index("json_library", "JSONVariant.").get(key)
    return Routines(at, [next(r for r in methods() if r.builtin is found[0])], base) if found else None


def member(at: int, base: t.Expr, name: str) -> t.Expr:
    from quintet.builtins.dwscript.json_values import get_member

    return native(at, JSON, get_member, base, literal(at, name))


def item(at: int, base: t.Expr, index: t.Expr) -> t.Expr:
    from quintet.builtins.dwscript.json_values import get_item

    return native(at, JSON, get_item, base, index)


def store(c: Context, place: t.Expr, value: t.Expr) -> t.Expr | None:
    """The call that assigns to a member or an element; None for any other place."""
    if not (isinstance(place, t.Call) and isinstance(place.function, t.Const)):
        return None
    from quintet.builtins.dwscript.json_values import SETTERS

    setter = SETTERS.get(place.function.value)
    return native(place.at, VOID, setter, *place.arguments, value) if setter else None
