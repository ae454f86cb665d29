"""Turns the syntax of a type into a type."""

from collections.abc import Callable

from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.operators import MAX_SET_SIZE
from quintet.builtins.dwscript.types import (
    CHAR,
    INTEGER,
    OPEN_ARRAY,
    SCALARS,
    STRING,
    Type,
    alias_of,
    array_of,
    same,
    smallest_integer,
)
from quintet.builtins.dwscript.values import cells
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.declarations import routines, structures
from quintet.interpreter.dwscript.checker.names import members, signatures
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import ConstantName, Generic, Scope, TypeName
from quintet.interpreter.dwscript.checker.values import operands, pointers
from quintet.limits import MAX_ITEMS


def resolve(c: Context, node: s.Node) -> Type:
    match node:
        case s.ArrayType():
            return _array(c, node)
        case s.SetType():
            return _set(c, node)
        case s.ClassOf():
            class_ = resolve(c, node.target)
            if class_.kind != "class":
                raise c.error(node.target.at, f"expected a class, found {class_}")
            return Type("meta", element=class_)
        case s.EnumType():
            return _enumeration(c, node)
        case s.Span():
            return _subrange(c, node)
        case s.PointerType():
            return _pointer(c, node)
        case s.ShortString():
            capacity = constants.ordinal(c, operands.converted(c, node.capacity, INTEGER))
            if not 0 < capacity < 256:
                raise c.error(node.capacity.at, "a short string holds from 1 to 255 characters")
            return Type("string", high=capacity, parent=STRING, flags={"short"})
        case s.FileType():
            return _file(c, node)
        case s.Routine():
            return routines.signature(c, node)
        case s.Structure() if node.kind == "record":
            return structures.declare(c, node, "", lambda type_: None)
        case s.Structure():
            raise c.error(node.at, f"a {node.kind} needs a type declaration of its own")
    return operands.named_type(c, node)


def _set(c: Context, node: s.SetType) -> Type:
    element = resolve(c, node.element)
    element = CHAR if "letter" in element.flags else element
    if not element.is_ordinal or (element.kind == "integer" and element.size > 1 << 32):
        raise c.error(node.at, f"a set needs an enumeration or a subrange, found {element}")
    if element.high - min(element.low, 0) > MAX_SET_SIZE:
        raise c.error(node.at, f"{element} has too many values for a set: the limit is {MAX_SET_SIZE}")
    return Type("set", element=element, flags={"packed"} if _packs_ordinals(c) else set())


def _packs_ordinals(c: Context) -> bool:
    """Whether an enumeration or a set takes no more bytes than it needs."""
    return c.dialect.is_program and c.dialect.mode in ("delphi", "tp")


def _subrange(c: Context, node: s.Span) -> Type:
    """DWScript checks each value of a subrange, and Free Pascal stores it in the smallest integer that will do."""
    low, high, index = _bounds(c, node)
    if index.kind == "integer" and not c.dialect.classic:
        return Type("integer", low=low, high=high, flags={"subrange"})
    if index.kind == "integer":
        storage = smallest_integer(low, high if low else max(high, 255))
        return Type("integer", low=low, high=high, parent=INTEGER, flags={"range", *storage.flags}, width=storage.width)
    if index.kind == "enum" and c.dialect.classic:
        return Type("enum", low=low, high=high, parent=index.parent or index, names=index.names, width=index.width)
    return Type("string", low=low, high=high, parent=CHAR, flags={"character"}) if index.kind == "string" else index


def _pointer(c: Context, node: s.PointerType) -> Type:
    """Its target may be declared later in the same section, even where the name has a meaning already."""
    target = node.target
    if not isinstance(target, s.Name) or target.key in c.scope.symbols:
        return pointers.pointer_to(operands.storable(c, target))
    found = members.find_symbol(c, target.key, is_unlikely=True)
    type_ = pointers.pointer_to(
        found[0].type if found and isinstance(found[0], TypeName) else Type("void", target.text)
    )
    c.tables.open_pointers.append((target.key, type_))
    c.pending.awaited.append((target.at, type_))
    return type_


def _file(c: Context, node: s.FileType) -> Type:
    from quintet.builtins.dwscript.pascal import layout, text_files

    element = operands.storable(c, node.element)
    if not layout.is_plain(element):
        raise c.error(node.element.at, f"a file cannot hold {element}, which has references in it")
    parent = signatures.class_type(text_files.untyped, [], [])
    type_ = Type("class", f"file of {element}", element, parent=parent, flags={"file", "instantiated"})
    values.make_runtime(type_, parent.runtime)
    return type_


def define(c: Context, node: s.Node, name: str, register: Callable[[Type], object]) -> Type:
    """A named type. It is registered before its members are checked, since those may mention it."""
    if isinstance(node, s.Structure):
        return structures.declare(c, node, name, register)
    type_ = resolve(c, node)
    if not isinstance(node, s.Name | s.Member | s.Specialised) and type_ is not OPEN_ARRAY:
        type_.name = type_.name or name
    elif type_.kind in ("integer", "float", "string"):
        type_ = alias_of(type_, name)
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
        define(c, node.type, name.text, lambda type_: _register(c, name, type_))


def _register(c: Context, name: s.Name, type_: Type) -> None:
    c.declare(name, TypeName(name.text, type_))
    for key, pointer in c.tables.open_pointers:
        if key == name.key and pointer is not type_:
            pointer.element = type_
    c.tables.open_pointers = [pair for pair in c.tables.open_pointers if pair[0] != name.key]


def _bounds(c: Context, node: s.Span) -> tuple[int, int, Type]:
    first, last = operands.operand(c, node.low), operands.operand(c, node.high)
    low, high = constants.ordinal(c, first), constants.ordinal(c, last)
    if not (same(first.type, last.type) or first.type.kind == last.type.kind in SCALARS):
        raise c.error(node.at, f"a range cannot run from {first.type} to {last.type}")
    if low > high:
        raise c.error(node.at, "the lower bound is above the upper bound")
    return low, high, {"integer": INTEGER, "string": CHAR}.get(first.type.kind, first.type)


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
        elif (index := operands.storable(c, bound)).is_ordinal and (index.size < 1 << 32 or "subrange" in index.flags):
            dimensions.append(Type("static", key=index, low=index.low, high=index.high))
        else:
            dimensions.append(Type("map", key=index))
    type_ = operands.storable(c, node.element)
    for dimension in reversed(dimensions):
        dimension.element, type_ = type_, dimension
    if dimensions and cells(type_) > MAX_ITEMS and not c.dialect.classic:  # there it may only be pointed to
        raise c.error(node.at, f"the array is too large: {cells(type_)} is over the limit of {MAX_ITEMS}")
    return type_ if dimensions else array_of(type_)


def _enumeration(c: Context, node: s.EnumType) -> Type:
    is_scoped = node.style or c.dialect.is_on("scoped", node.at)
    type_ = Type("enum", flags={"scoped", node.style} if is_scoped else set())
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
        if not is_scoped and not (isinstance(earlier, ConstantName) and earlier.value.type.kind == "enum"):
            with c.nested(_home_of_elements(c)):
                c.declare(name, type_.members[name.key])
    type_.low, type_.high = min(type_.names), max(type_.names)
    if _packs_ordinals(c):
        type_.width = smallest_integer(type_.low, type_.high).width
    return type_


def _home_of_elements(c: Context) -> Scope:
    """In classic Pascal, the values of a field's own enumeration are known outside its record or class."""
    scope = c.scope
    while c.dialect.classic and not c.routine and scope.parent and (scope.structure or scope.parent.structure):
        scope = scope.parent
    return scope
