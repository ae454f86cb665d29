"""The members that a record or class has of its own and from its ancestors."""

from quintet.builtins.dwscript.types import Type, same_parameters
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Overloads, Routine, Symbol


def own_member(type_: Type, key: str) -> Symbol | None:
    """A member of a type or its ancestors. Methods marked `overload` add to the inherited ones."""
    routines: list[Routine] = []
    for ancestor in type_.lineage():
        symbol: Symbol | None = ancestor.members.get(key)
        if isinstance(symbol, Overloads):
            routines += [routine for routine in symbol.routines if not _is_hidden(routine, routines)]
            if not all(routine.flags & {"overload", "override"} for routine in symbol.routines):
                break
        elif symbol:
            if routines:
                break
            return symbol
    return Overloads(routines[0].name, routines) if routines else None


def _is_hidden(routine: Routine, nearer: list[Routine]) -> bool:
    return any(
        other.receiver == routine.receiver and same_parameters(other.type.parameters, routine.type.parameters)
        for other in nearer
    )


def abstract_method(class_: Type) -> Routine | None:
    """One that neither the class nor an ancestor overrides."""
    seen: set[str] = set()
    for ancestor in class_.lineage():
        for routine in (r for m in ancestor.members.values() if isinstance(m, Overloads) for r in m.routines):
            if "abstract" in routine.flags and routine.slot not in seen:
                return routine
            seen.add(routine.slot)
    return None


def add_member(c: Context, owner: Type, at: int, visibility: str, symbol: Symbol) -> None:
    if symbol.name.lower() in owner.members:
        raise c.error(at, f"{owner} already has a member '{symbol.name}'")
    symbol.owner, symbol.visibility, symbol.unit = owner, visibility, c.unit
    owner.members[symbol.name.lower()] = symbol
