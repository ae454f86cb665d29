"""Makes values of what syntax means, guided by the type that is wanted.

The same name is a call in one place and a pointer in another, so meaning and value are two steps.
"""

from quintet.builtins.dwscript.types import INFERRED, VOID, Type, distance
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Accessor, Address, Generic, Meaning, Routines, Unit
from quintet.interpreter.dwscript.checker.values import accessors, conversions, invocation
from quintet.interpreter.dwscript.nodes import class_value


def expression(c: Context, node: s.Node, want: Type | None = None) -> t.Expr:
    return value(c, c.parts.resolve(c, node, want), want, node.at)


def converted(c: Context, node: s.Node, type_: Type) -> t.Expr:
    return conversions.convert(c, expression(c, node, type_), type_)


def operand(c: Context, node: s.Node, want: Type | None = None) -> t.Expr:
    """An expression whose value is used, so that a function without parameters is called."""
    result = expression(c, node, want) if want else called(c, c.parts.resolve(c, node), node.at)
    if result.type is VOID:
        raise c.error(node.at, "a procedure gives no value")
    return result


def _is_callable_bare(type_: Type) -> bool:
    return type_.kind == "function" and all(parameter.optional for parameter in type_.parameters)


def called(c: Context, meaning: Meaning, at: int) -> t.Expr:
    result = value(c, meaning, None, at)
    if _is_callable_bare(result.type) and result.type.element is not VOID and not isinstance(meaning, Address):
        return invocation.call_bare(c, result.at, result)
    return result


def value(c: Context, meaning: Meaning, want: Type | None = None, at: int = 0) -> t.Expr:
    match meaning:
        case Address():
            return meaning.value
        case Routines():
            if want and want.kind == "function" and (found := _routine_as_value(c, meaning, want)):
                return found
            result = c.parts.call(c, meaning, [])
        case Accessor():
            result = accessors.read_property(c, meaning)
        case Type() if meaning.kind in ("class", "meta"):
            return class_value(at, meaning if meaning.kind == "class" else meaning.element)
        case t.Expr():
            result = meaning
        case _:
            kind = "unit" if isinstance(meaning, Unit) else "type"
            raise c.error(at, f"expected a value, found the {kind} {meaning.name}")
    if not (want and _is_callable_bare(result.type) and result.type.element is not VOID):
        return result
    wants_result = want.kind != "function" or distance(result.type.element, want) is not None
    return invocation.call_bare(c, result.at, result) if wants_result else result


def _routine_as_value(c: Context, routines: Routines, want: Type) -> t.Expr | None:
    """One that needs arguments cannot be meant as a call, so it is a value even if of the wrong type."""
    found = invocation.pointer(c, routines, None if want.element is INFERRED else want)
    if not found and all(routine.type.parameters for routine in routines.routines):
        return invocation.pointer(c, routines, None)
    return found


def named_type(c: Context, node: s.Node) -> Type:
    meaning = c.parts.resolve(c, node)
    if isinstance(meaning, Generic):
        raise c.error(node.at, f"{meaning.name} needs type arguments")
    if not isinstance(meaning, Type):
        raise c.error(node.at, "expected a type")
    return meaning


def storable(c: Context, node: s.Node) -> Type:
    """The type of a variable, a field, an element or a result."""
    type_ = c.parts.type(c, node)
    if type_.kind in ("open", "helper") or "static" in type_.flags:
        raise c.error(node.at, f"nothing can be stored as {type_}")
    return type_
