"""Generic types and routines. Each list of type arguments gets a checked and compiled copy of its own."""

from collections.abc import Iterator
from contextlib import contextmanager

from quintet.builtins.dwscript.types import Type, distance, same
from quintet.errors import CompileError
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.checker.declarations import routines, type_syntax
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Generic, Meaning, Overloads, Routines, Scope, TypeName
from quintet.interpreter.dwscript.checker.values import operands

_MAX_DEPTH = 20


def specialise(c: Context, node: s.Specialised) -> Meaning:
    generic = c.parts.resolve(c, node.generic)
    if not isinstance(generic, Generic):
        raise c.error(node.at, "this is not generic, so it takes no type arguments")
    arguments = [operands.storable(c, argument) for argument in node.arguments]
    if len(arguments) != len(generic.declaration.generics):
        raise c.error(node.at, f"{generic.name} takes {len(generic.declaration.generics)} type arguments")
    made = (one for known, types, one in c.tables.instances if known is generic and all(map(same, types, arguments)))
    instance: Type | Overloads | None = next(made, None)
    if instance is None:
        with _bound(c, node.at, generic, arguments) as name:
            instance = _instantiate(c, generic, arguments, name)
    return Routines(node.at, instance.routines) if isinstance(instance, Overloads) else instance


@contextmanager
def _bound(c: Context, at: int, generic: Generic, arguments: list[Type]) -> Iterator[str]:
    """The generic's own scope with its parameters bound. An error inside is blamed on the place that asked."""
    name = f"{generic.name}<{','.join(map(str, arguments))}>"
    if c.pending.generics >= _MAX_DEPTH or len(name) > 1_000:
        raise c.error(at, f"{generic.name} is specialised without end")
    parameters = generic.declaration.generics
    names = {p.name.key: TypeName(p.name.text, type_) for p, type_ in zip(parameters, arguments, strict=True)}
    c.pending.generics += 1
    try:
        with c.inside(c.output.main, None, Scope(generic.home, {**names})):
            for parameter, type_ in zip(parameters, arguments, strict=True):
                for constraint in parameter.constraints:
                    _check_constraint(c, constraint, type_)
            yield name
    except CompileError as error:
        if c.pending.generics > 1:
            raise
        raise c.error(at, f"in {name}: {error.message}", f"the generic's code is at {error.location}") from None
    finally:
        c.pending.generics -= 1


def _check_constraint(c: Context, constraint: s.Node, type_: Type) -> None:
    if isinstance(constraint, s.Name) and constraint.key in ("record", "class", "constructor"):
        wanted, holds = f"a {constraint.key}", type_.kind == ("record" if constraint.key == "record" else "class")
    else:
        bound = c.parts.type(c, constraint)
        wanted, holds = str(bound), distance(type_, bound) is not None
    if not holds:
        raise c.error(constraint.at, f"{type_} is not {wanted}")


def _instantiate(c: Context, generic: Generic, arguments: list[Type], name: str) -> Type | Overloads:
    declaration = generic.declaration
    if isinstance(declaration, s.Routine):
        routine = routines.heading(c, declaration, name)
        overloads = Overloads(name, [routine])
        c.tables.instances.append((generic, arguments, overloads))
        routines.define(c, routine, declaration)
        return overloads
    type_ = type_syntax.define(
        c, declaration.type, name, lambda new: c.tables.instances.append((generic, arguments, new))
    )
    for owner, method in c.tables.generic_methods:
        if owner is generic:
            routines.implement(c, type_, method)
    return type_


def add_method(c: Context, generic: Generic, node: s.Routine) -> None:
    """The body of a generic type's method, for the specialisations so far and those to come."""
    c.tables.generic_methods.append((generic, node))
    for known, arguments, instance in c.tables.instances[:]:
        if known is generic and isinstance(instance, Type):
            with _bound(c, node.at, generic, arguments):
                routines.implement(c, instance, node)
