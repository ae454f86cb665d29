"""Finds the code behind a routine, and calls it with arguments that are checked already."""

from quintet.builtins.dwscript import core, values
from quintet.builtins.dwscript.types import (
    EXTENDED,
    FLOAT,
    STRING,
    VALUES,
    VOID,
    Parameter,
    Type,
    distance,
    function_of,
)
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.names import members, natives
from quintet.interpreter.dwscript.checker.state import constants, inheritance
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine, Routines
from quintet.interpreter.dwscript.checker.values import places
from quintet.interpreter.dwscript.nodes import class_of, class_value, default, method, native, owned


def accepts(routine: Routine, count: int) -> bool:
    parameters = routine.type.parameters
    return sum(not p.optional for p in parameters) <= count and (
        count <= len(parameters) or "variadic" in routine.flags
    )


def needs_instance(routine: Routine, receiver: t.Expr | None) -> bool:
    if routine.receiver != "value" or routine.kind == "constructor":
        return False
    for_classes = routine.owner and routine.owner.kind == "helper" and routine.owner.element.kind == "meta"
    return receiver is None or (receiver.type.kind == "meta" and not for_classes)


def code(c: Context, at: int, routine: Routine) -> t.Expr:
    """The function behind a routine, whose first argument is the receiver if it has one."""
    if routine is natives.STACK_TRACE:
        return t.Const(at, routine.type, c.session.faults.stack_trace)
    if routine.builtin and not routine.native:
        host, context = c.session.host, routine.context
        if getattr(routine.builtin.topic, "is_per_unit", False):
            context = host, getattr(c.unit, "name", "").lower()
        function = host.bind(routine.builtin, context)
        is_pure = not (routine.builtin.effect or "library" in routine.flags)
        return (t.Const if is_pure else t.Bound)(at, routine.type, function)
    if routine.native:
        return t.Const(at, routine.type, routine.native)
    if "abstract" in routine.flags:
        raise c.error(at, f"{routine.name} is abstract in {routine.owner}")
    return t.Code(at, routine.type, routine.python)


def _receiver(routine: Routine, receiver: t.Expr, at: int) -> t.Expr:
    if routine.receiver != "class":
        return receiver
    value = class_of(receiver)
    if value is not receiver:
        value.at = at
    return value


def invoke(
    c: Context, at: int, routine: Routine, receiver: t.Expr | None, arguments: list[t.Expr], *, inherited: bool = False
) -> t.Expr:
    result, is_virtual = routine.type.element, bool(routine.slot) and not inherited
    c.function.disturbs = c.function.disturbs or not routine.builtin
    if "placed by statement" in routine.flags:
        at = c.statement_at  # where DWScript places the errors of its encoders
    if "library" in routine.flags:
        return _invoke_library(c, at, routine, receiver, arguments)
    if "external" in routine.flags:
        return native(at, result, c.session.faults.external_call, routine.name)
    if routine.builtin and c.dialect.is_program:
        result = _classic_result(routine)
    if not routine.receiver:
        return t.Call(at, result, code(c, at, routine), arguments)
    if receiver is None and routine.kind == "constructor" and routine.owner:
        receiver = default(at, routine.owner)  # of a record
    if receiver is None:
        assert routine.owner
        receiver = class_value(at, routine.owner.element or routine.owner)
    if "var self" in routine.flags:
        assert routine.owner
        receiver = places.reference_or_copy(c, receiver, routine.owner.element)
    elif receiver.type.kind in VALUES and constants.is_constant(receiver):
        receiver = owned(receiver)  # a method may change it
    elif receiver.type.kind in VALUES:
        places.mark_changed(c, receiver, creating=False)
        places.pin(c, receiver)
    if routine.kind == "constructor":
        result = receiver.type
        if receiver.type.kind == "meta":
            is_virtual = is_virtual and not isinstance(receiver, t.Const)
            receiver, result = _new_object(c, at, receiver), receiver.type.element
    first = _receiver(routine, receiver, at)
    if routine.native and routine.name == "ClassName" and not is_virtual:
        return t.Attribute(at, STRING, receiver if receiver.type.kind == "class" else first, "title", readonly=True)
    if is_virtual:
        value = method(at, result, first, routine.slot, *arguments)
    else:
        value = t.Call(at, result, code(c, at, routine), [first, *arguments])
    if routine.kind == "destructor" and not inherited and receiver.type.kind != "record":
        return native(at, VOID, values.mark_destroyed, value)
    return value


def _classic_result(routine: Routine) -> Type:
    """Free Pascal's mathematical functions give an Extended."""
    result = routine.type.element
    if result is not FLOAT or not routine.builtin or routine.builtin.topic.title != "Maths":
        return result
    return EXTENDED


def _invoke_library(c: Context, at: int, routine: Routine, receiver: t.Expr | None, arguments: list[t.Expr]) -> t.Expr:
    """A library's object keeps the values that it is given, and gives out those that it keeps, so both are copied."""
    c.function.disturbs = True
    function, result = code(c, at, routine), routine.type.element
    pairs = zip(arguments, routine.type.parameters, strict=False)
    arguments[: len(routine.type.parameters)] = [value if p.mode else owned(value) for value, p in pairs]
    if routine.kind == "constructor" and receiver:
        instance = _new_object(c, at, receiver) if receiver.type.kind == "meta" else receiver
        return t.Call(at, instance.type, function, [instance, *arguments])
    if receiver and routine.receiver:
        arguments = [receiver, *arguments]
    call = t.Call(at, result, function, arguments)
    return t.Unary(at, result, "", call) if result.kind in VALUES else call


def _new_object(c: Context, at: int, class_: t.Expr) -> t.Expr:
    type_ = class_.type.element
    if isinstance(class_, t.Const):
        if c.dialect.classic:
            return t.Call(at, type_, class_, [])  # it is calling an abstract method that fails
        if found := type_.flags & {"abstract", "static", "external", "forward"}:
            raise c.error(at, f"cannot create an instance of the {min(found)} class {type_}")
        if routine := inheritance.abstract_method(type_):
            raise c.error(at, f"cannot create an instance of {type_}: {routine.name} is abstract")
        return t.Call(at, type_, class_, [])
    return t.Call(at, type_, native(at, class_.type, values.concrete_class, class_), [])


def pointer(c: Context, callee: Routines, want: Type | None) -> t.Expr | None:
    """A routine as a value of the wanted function type; None if no overload has that type."""
    for routine in callee.routines:
        type_ = routine.type
        if routine.builtin:
            count = len(want.parameters) if want else sum(not p.optional for p in type_.parameters) or 1
            if (
                routine.builtin.function is core.by_compiler
                or callee.receiver
                or (want and not accepts(routine, count))
            ):
                continue
            type_ = function_of([Parameter(p.name, p.type, p.mode) for p in type_.parameters[:count]], type_.element)
            type_ = want if want and _is_on_floats(want) and _is_on_floats(type_) else type_
        if (
            needs_instance(routine, callee.receiver)
            or routine.kind == "constructor"
            or "var self" in routine.flags
            or not members.is_visible(c, routine)
        ):
            continue
        if want is None or distance(type_, want) is not None:
            return _bound(c, callee, routine, type_)
    return None


def _is_on_floats(function: Type) -> bool:
    """A builtin on doubles stands for one on Extended values too."""
    types = (function.element, *(parameter.type for parameter in function.parameters))
    return all(type_.kind == "float" and type_.width >= 8 for type_ in types) and not any(
        parameter.mode for parameter in function.parameters
    )


def _bound(c: Context, callee: Routines, routine: Routine, type_: Type) -> t.Expr:
    at = callee.at
    if not (routine.receiver and callee.receiver):
        function = code(c, at, routine)
        function.type = type_
        return function
    first = _receiver(routine, callee.receiver, at)
    if routine.kind == "destructor":
        return native(at, type_, values.bind_method, values.free, first)
    if routine.slot and not callee.inherited:
        return t.Attribute(at, type_, first, routine.slot, readonly=True)
    return native(at, type_, values.bind_method, code(c, at, routine), first)


def operand_types(routine: Routine) -> list[Type]:
    """Those of the routine behind an operator, which may be a helper's method."""
    own = [routine.owner.element] if routine.receiver == "value" and routine.owner else []
    return [*own, *(parameter.type for parameter in routine.type.parameters)]


def call_bare(c: Context, at: int, function: t.Expr) -> t.Expr:
    """Call a function value that needs no arguments."""
    c.function.disturbs = True
    defaults = [parameter.default for parameter in function.type.parameters if parameter.default]
    return t.Call(at, function.type.element, function, defaults)
