"""The ways into this package: each sends a declaration to the module that checks it."""

from quintet.builtins.dwscript.types import Type
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.declarations import (
    generics,
    operator_overloads,
    routines,
    structures,
    type_syntax,
)
from quintet.interpreter.dwscript.checker.names import members
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Address, Generic, Meaning
from quintet.interpreter.dwscript.checker.values import invocation


def declare(c: Context, node: s.Node) -> None:
    match node:
        case s.TypeDeclaration():
            type_syntax.declare(c, node)
        case s.Operator():
            operator_overloads.declare_operator(c, node)
        case s.Routine() if len(node.path) > 1:
            _method_body(c, node)
        case s.Routine() if node.generics and isinstance(generic := c.scope.symbols.get(node.path[0].key), Generic):
            if not (isinstance(generic.declaration, s.Routine) and generic.declaration.body is None):
                raise c.error(node.at, f"'{generic.name}' is already declared")
            generics.add_body(c, generic, node)
        case s.Routine():
            routines.declare(c, node)


def inner_declaration(c: Context, node: s.Node, want: Type | None) -> Meaning:
    """What an expression declares: a lambda, a specialisation, or an anonymous record or object."""
    match node:
        case s.Routine():
            return Address(routines.anonymous(c, node, want))
        case s.Specialised():
            return generics.specialise(c, node)
        case s.Structure() if node.kind in ("record", "class"):
            return structures.anonymous_value(c, node)
    raise c.error(node.at, "expected an expression")


def _method_body(c: Context, node: s.Routine) -> None:
    if not c.at_top_level:
        raise c.error(node.at, "a method's body cannot be inside a routine")
    owner = members.lookup(c, node.path[0])
    if isinstance(owner, Generic):
        return generics.add_body(c, owner, node)
    if not isinstance(owner, Type):
        raise c.error(node.at, f"'{node.path[0].text}' is not a type")
    owner = routines.nested_type(owner, node.path[1:-1])
    if isinstance(generic := owner.members.get(node.path[-1].key), Generic):
        return generics.add_body(c, generic, node)
    routines.implement(c, owner, node)
    if (key := node.path[-1].key) in ("class constructor", "class destructor"):
        call = invocation.invoke(c, node.at, owner.members[key].routines[0], None, [])
        (c.pending.class_variables if key == "class constructor" else c.output.main.closing).append(t.Do(node.at, call))
    return None
