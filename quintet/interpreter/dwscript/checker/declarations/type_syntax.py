"""Turns the syntax of a type into a type."""

from collections.abc import Callable

from quintet.builtins.dwscript.operators import MAX_SET_SIZE
from quintet.builtins.dwscript.types import INTEGER, OPEN_ARRAY, ORDINALS, Type, array_of, same
from quintet.builtins.dwscript.values import cells
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.declarations import routines, structures
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import ConstantName, Generic, TypeName
from quintet.interpreter.dwscript.checker.values import operands
from quintet.limits import MAX_ITEMS


def resolve(c: Context, node: s.Node) -> Type:
    match node:
        case s.ArrayType():
            return _array(c, node)
        case s.SetType():
            element = resolve(c, node.element)
            if element.kind != "enum" and "subrange" not in element.flags:
                raise c.error(node.at, f"a set needs an enumeration or a subrange, found {element}")
            if element.high - min(element.low, 0) > MAX_SET_SIZE:
                raise c.error(node.at, f"{element} has too many values for a set: the limit is {MAX_SET_SIZE}")
            return Type("set", element=element)
        case s.ClassOf():
            class_ = resolve(c, node.target)
            if class_.kind != "class":
                raise c.error(node.target.at, f"expected a class, found {class_}")
            return Type("meta", element=class_)
        case s.EnumType():
            return _enumeration(c, node)
        case s.Span():
            low, high, index = _bounds(c, node)
            return Type("integer", low=low, high=high, flags={"subrange"}) if index.kind == "integer" else index
        case s.Routine():
            return routines.signature(c, node)
        case s.Structure() if node.kind == "record":
            return structures.declare(c, node, "", lambda type_: None)
        case s.Structure():
            raise c.error(node.at, f"a {node.kind} needs a type declaration of its own")
    return operands.named_type(c, node)


def define(c: Context, node: s.Node, name: str, register: Callable[[Type], object]) -> Type:
    """A named type. It is registered before its members are checked, since those may mention it."""
    if isinstance(node, s.Structure):
        return structures.declare(c, node, name, register)
    type_ = resolve(c, node)
    if not isinstance(node, s.Name | s.Member | s.Specialised) and type_ is not OPEN_ARRAY:
        type_.name = type_.name or name
    elif type_.kind in ("integer", "float", "string"):
        type_ = Type(type_.kind, name, low=type_.low, high=type_.high, parent=type_, flags=type_.flags)
    register(type_)
    return type_


def declare(c: Context, node: s.TypeDeclaration) -> None:
    name = node.name
    if node.generics:
        keys = [parameter.name.key for parameter in node.generics]
        if len(set(keys)) < len(keys):
            raise c.error(node.at, "two type parameters have the same name")
        for constraint in (item for parameter in node.generics for item in parameter.constraints):
            if not (isinstance(constraint, s.Name) and constraint.key in ("record", "class", "constructor")):
                resolve(c, constraint)
        earlier = c.scope.symbols.get(name.key)
        if isinstance(earlier, Generic) and "forward" in getattr(
            getattr(earlier.declaration, "type", None), "flags", ()
        ):
            earlier.declaration = node
        else:
            c.declare(name, Generic(name.text, node, c.scope))
    elif not (isinstance(node.type, s.Structure) and structures.continues(c, name, node.type)):
        define(c, node.type, name.text, lambda type_: c.declare(name, TypeName(name.text, type_)))


def _bounds(c: Context, node: s.Span) -> tuple[int, int, Type]:
    first, last = operands.operand(c, node.low), operands.operand(c, node.high)
    low, high = constants.ordinal(c, first), constants.ordinal(c, last)
    if not same(first.type, last.type):
        raise c.error(node.at, f"a range cannot run from {first.type} to {last.type}")
    if low > high:
        raise c.error(node.at, "the lower bound is above the upper bound")
    return low, high, INTEGER if first.type.kind == "integer" else first.type


def _array(c: Context, node: s.ArrayType) -> Type:
    if node.element is None:
        if node.bounds:
            raise c.error(node.at, "an array of const has no bounds")
        return OPEN_ARRAY
    dimensions = []
    for bound in node.bounds:
        if isinstance(bound, s.Span):
            low, high, index = _bounds(c, bound)
            dimensions.append(Type("static", key=index, low=low, high=high))
        elif (index := operands.storable(c, bound)).kind in ORDINALS and (
            index.kind != "integer" or "subrange" in index.flags
        ):
            dimensions.append(Type("static", key=index, low=index.low, high=index.high))
        else:
            dimensions.append(Type("map", key=index))
    type_ = operands.storable(c, node.element)
    for dimension in reversed(dimensions):
        dimension.element, type_ = type_, dimension
    if dimensions and cells(type_) > MAX_ITEMS:
        raise c.error(node.at, f"the array is too large: {cells(type_)} is over the limit of {MAX_ITEMS}")
    return type_ if dimensions else array_of(type_)


def _enumeration(c: Context, node: s.EnumType) -> Type:
    type_ = Type("enum", flags={"scoped", node.style} if node.style else set())
    following = 1 if node.style == "flags" else 0
    for name, given in node.elements:
        if given and node.style == "flags":
            raise c.error(given.at, "flags take their values by themselves")
        number = constants.ordinal(c, operands.converted(c, given, INTEGER)) if given else following
        if number > INTEGER.high:
            raise c.error(name.at, "this value does not fit in 64 bits")
        if name.key in type_.members:
            raise c.error(name.at, f"'{name.text}' is already declared")
        following = number * 2 if node.style == "flags" else number + 1
        type_.names.setdefault(number, name.text)
        type_.members[name.key] = ConstantName(name.text, t.Const(name.at, type_, number))
        earlier = c.scope.symbols.get(name.key)
        # Two enumerations may share a name: the first keeps it, and the second has to be qualified.
        if not node.style and not (isinstance(earlier, ConstantName) and earlier.value.type.kind == "enum"):
            c.declare(name, type_.members[name.key])
    type_.low, type_.high = min(type_.names), max(type_.names)
    return type_
