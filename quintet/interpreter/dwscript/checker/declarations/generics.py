"""Generic types and routines. Each list of type arguments gets a checked and compiled copy of its own."""

from collections.abc import Iterator
from contextlib import contextmanager

from quintet.builtins.dwscript.types import Type, distance, same
from quintet.errors import CompileError
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.checker.declarations import routines, structures, type_syntax
from quintet.interpreter.dwscript.checker.names import natives
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Generic, Meaning, Overloads, Routines, Scope, TypeName
from quintet.interpreter.dwscript.checker.values import operands

_MAX_DEPTH = 20


def specialise(c: Context, node: s.Specialised) -> Meaning:
    arguments = [operands.storable(c, argument) for argument in node.arguments]
    generic = _generic(c, node, arguments)
    if not isinstance(generic, Generic):
        return generic
    if len(arguments) != len(generic.declaration.generics):
        raise c.error(node.at, f"{generic.name} takes {len(generic.declaration.generics)} type arguments")
    made = (one for known, types, one in c.tables.instances if known is generic and all(map(same, types, arguments)))
    instance: Type | Overloads | None = next(made, None)
    if instance is None:
        with _bound(c, node.at, generic, arguments) as name:
            instance = _instantiate(c, generic, arguments, name)
    if not generic.owner:
        return Routines(node.at, instance.routines) if isinstance(instance, Overloads) else instance
    # A generic method: its specialisation is a member now, under a name of its own.
    named = s.Name(node.at, instance.name)
    return c.parts.resolve(
        c, s.Member(node.at, node.generic.base, named) if isinstance(node.generic, s.Member) else named
    )


def _generic(c: Context, node: s.Specialised, arguments: list[Type]) -> Meaning:
    """The program's own generic, or else the library's specialisation."""
    name = node.generic
    if isinstance(name, s.Name):
        # Inside a generic type its bare name is the specialisation, so look past that.
        holders = (holder for scope in c.scope.chain() for holder in (scope, *scope.units))
        for symbol in (holder.symbols.get(name.key) for holder in holders):
            if isinstance(symbol, Generic):
                return symbol
        if type_ := natives.specialise(c, name.text, arguments):
            return type_
    meaning = c.parts.resolve(c, name)
    if isinstance(meaning, Generic) or (isinstance(meaning, Routines) and meaning.routines[0].builtin):
        return meaning  # a builtin tells its type from its arguments
    raise c.error(node.at, "this is not generic, so it takes no type arguments")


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
    instance: Type | Overloads
    if isinstance(declaration, s.TypeDeclaration):
        scope = c.scope

        def register(type_: Type) -> None:
            c.tables.instances.append((generic, arguments, type_))
            scope.symbols[generic.name.lower()] = TypeName(generic.name, type_)

        instance = type_syntax.define(c, declaration.type, name, register)
    else:
        heading = s.Routine(**{**vars(declaration), "path": [s.Name(declaration.at, name)], "generics": []})
        if generic.owner:
            routine = structures.add_method(c, generic.owner, generic.visibility, heading)
        else:
            routine = routines.heading(c, heading, name)
        instance = Overloads(name, [routine])
        c.tables.instances.append((generic, arguments, instance))
        if declaration.body is not None:
            routines.define(c, routine, declaration)
    for owner, method in c.tables.generic_methods:
        if owner is generic:
            _implement(c, instance, method)
    return instance


def _implement(c: Context, instance: Type | Overloads, node: s.Routine) -> None:
    if isinstance(instance, Overloads):
        routines.define(c, instance.routines[0], node)
    else:
        routines.implement(c, routines.nested_type(instance, node.path[1:-1]), node)


def add_body(c: Context, generic: Generic, node: s.Routine) -> None:
    """That of a generic routine or of a generic type's method, for the specialisations so far and those to come."""
    c.tables.generic_methods.append((generic, node))
    for known, arguments, instance in c.tables.instances[:]:
        if known is generic:
            with _bound(c, node.at, generic, arguments):
                _implement(c, instance, node)
