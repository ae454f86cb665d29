"""Checks calls: chooses an overload, converts the arguments, and finds the code to run."""

from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.core import by_compiler
from quintet.builtins.dwscript.types import STRING, VALUES, VOID, Parameter, Type, Typed, function_of, heading, same
from quintet.errors import CompileError
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker import (
    collections,
    constants,
    conversions,
    expressions,
    inlining,
    intrinsics,
    members,
    natives,
    places,
)
from quintet.interpreter.dwscript.checker.context import Context, method, native, owned
from quintet.interpreter.dwscript.checker.symbols import Overloads, Routine, Routines, Scope


def _accepts(routine: Routine, count: int) -> bool:
    parameters = routine.type.parameters
    return sum(not p.optional for p in parameters) <= count and (
        count <= len(parameters) or "variadic" in routine.flags
    )


def needs_instance(routine: Routine, receiver: t.Expr | None) -> bool:
    if routine.receiver != "value" or routine.kind == "constructor":
        return False
    for_classes = routine.owner and routine.owner.kind == "helper" and routine.owner.element.kind == "meta"
    return receiver is None or (receiver.type.kind == "meta" and not for_classes)


def call(c: Context, callee: Routines, arguments: list[s.Node]) -> t.Expr:
    at, receiver, routines = callee.at, callee.receiver, callee.routines
    first = routines[0]
    if receiver and first.builtin and not first.receiver and not first.builtin.topic.prefix:
        is_type = isinstance(receiver, t.Const) and isinstance(receiver.value, Type)
        arguments, receiver = [s.Checked(at, receiver.type if is_type else receiver), *arguments], None
    elif (
        arguments
        and first.owner
        and first.owner.kind == "helper"
        and all(needs_instance(r, receiver) for r in routines)
    ):
        receiver, arguments = expressions.converted(c, arguments[0], first.owner.element), arguments[1:]
    routine, arguments = _choose(c, Routines(at, routines, receiver), arguments)
    if "python" in routine.flags:
        given = [expressions.operand(c, node) for node in arguments]
        return native(at, routine.type.element, routine.native, *(native(at, VOID, Typed, v, v.type) for v in given))
    if "collection" in routine.flags and receiver:
        return collections.call(c, at, routine, receiver, arguments)
    if routine.builtin and (special := intrinsics.expand(c, at, routine, arguments)):
        return special
    passed = bind_arguments(c, routine, arguments)
    if routine.builtin and not routine.receiver and (inline := inlining.expand(c, at, routine, passed)):
        return inline
    return invoke(c, at, routine, receiver, passed, inherited=callee.inherited)


def _choose(c: Context, callee: Routines, arguments: list[s.Node]) -> tuple[Routine, list[s.Node]]:
    at, name = callee.at, callee.routines[0].name
    candidates = [routine for routine in callee.routines if not needs_instance(routine, callee.receiver)]
    if not candidates:
        raise c.error(at, f"{name} is no class method, so it needs an instance")
    fitting = [routine for routine in candidates if _accepts(routine, len(arguments))]
    if len(fitting) > 1 or (fitting and fitting[0].builtin and fitting[0].builtin.topic.title == "Maths"):
        arguments = [
            node if _needs_type(node) else s.Checked(node.at, expressions.resolve(c, node)) for node in arguments
        ]
        if any(
            isinstance(n, s.Checked) and isinstance(n.meaning, t.Expr) and n.meaning.type.kind == "big"
            for n in arguments
        ):
            fitting = [routine for routine in natives.with_big_integers(fitting) if _accepts(routine, len(arguments))]
    if len(fitting) > 1:
        costs = [(cost, n) for n, routine in enumerate(fitting) if (cost := _cost(c, routine, arguments)) is not None]
        fitting = [fitting[min(costs)[1]]] if costs else []
    if not fitting:
        hint = "; ".join(heading(routine.name, routine.type) for routine in candidates[:4])
        if len(candidates) > 1:
            raise c.error(at, f"no overload of {name} takes these arguments", hint)
        many = len(arguments) > len(candidates[0].type.parameters)
        raise c.error(at, f"too {'many' if many else 'few'} arguments for {name}", hint)
    if not members.is_visible(c, fitting[0]):
        raise c.error(at, f"{name} is a {fitting[0].visibility} method of {fitting[0].owner}")
    return fitting[0], arguments


def _needs_type(node: s.Node) -> bool:
    if isinstance(node, s.Routine):
        return any(parameter.type is None for parameter in node.parameters or [])
    return isinstance(node, s.RecordLiteral)


def _cost(c: Context, routine: Routine, arguments: list[s.Node]) -> int | None:
    total, parameters = 0, routine.type.parameters
    for position, node in enumerate(arguments):
        parameter = parameters[min(position, len(parameters) - 1)]
        if not isinstance(node, s.Checked):
            is_lambda = isinstance(node, s.Routine) and len(node.parameters or []) == len(parameter.type.parameters)
            if parameter.type.kind != ("function" if is_lambda else "record"):
                return None
            continue
        try:
            value = expressions.value(c, node.meaning, parameter.type, node.at)
        except CompileError:
            return None
        found = conversions.conversion(c, value, parameter.type)
        if not found or (parameter.mode == "var" and not same(value.type, parameter.type)):
            return None
        # A function's bare name is rather a call than a pointer.
        total += found.cost + (isinstance(node.meaning, Routines) and value.type.kind == "function")
    return total


def bind_arguments(c: Context, routine: Routine, arguments: list[s.Node]) -> list[t.Expr]:
    parameters = routine.type.parameters
    passed = [argument(c, parameters[min(n, len(parameters) - 1)], node) for n, node in enumerate(arguments)]
    return passed + [parameter.default for parameter in parameters[len(arguments) :] if parameter.default]


def argument(c: Context, parameter: Parameter, node: s.Node) -> t.Expr:
    if parameter.mode == "lazy":
        function = c.new_function(node.at, "a lazy argument", parent=c.function)
        with c.inside(function, c.routine, Scope(c.scope)):
            value = expressions.converted(c, node, parameter.type)
            _capture(c, value)
            function.result = c.variable("Result", parameter.type)
            function.body = [t.Assign(node.at, c.read(node.at, function.result), value)]
        return t.Code(node.at, VOID, function.python)
    if parameter.mode != "var":
        return expressions.converted(c, node, parameter.type)
    place = expressions.expression(c, node, parameter.type)
    if not same(place.type, parameter.type):
        raise c.error(node.at, f"a var parameter needs exactly {parameter.type}, found {place.type}")
    return places.reference(c, place)


def _capture(c: Context, value: t.Expr) -> None:
    """An argument that was checked to choose an overload now runs in a function of its own."""
    if isinstance(value, t.Read):
        c.read(value.at, value.variable)
    for part in constants.parts(value):
        _capture(c, part)


def code(c: Context, at: int, routine: Routine) -> t.Expr:
    """The function behind a routine, whose first argument is the receiver if it has one."""
    if routine is natives.STACK_TRACE:
        return t.Const(at, routine.type, c.faults.stack_trace)
    if routine.builtin and not routine.native:
        return t.Const(at, routine.type, c.host.bind(routine.builtin, routine.context))
    if routine.native:
        return t.Const(at, routine.type, routine.native)
    if "abstract" in routine.flags:
        raise c.error(at, f"{routine.name} is abstract in {routine.owner}")
    return t.Code(at, routine.type, routine.python)


def _receiver(routine: Routine, receiver: t.Expr, at: int) -> t.Expr:
    if routine.receiver != "class":
        return receiver
    value = members.class_of(receiver)
    if value is not receiver:
        value.at = at
    return value


def invoke(
    c: Context, at: int, routine: Routine, receiver: t.Expr | None, arguments: list[t.Expr], *, inherited: bool = False
) -> t.Expr:
    result, is_virtual = routine.type.element, bool(routine.slot) and not inherited
    c.function.disturbs = c.function.disturbs or not routine.builtin
    if "library" in routine.flags:
        at = c.statement_at  # where DWScript places the errors of its library classes
    if "external" in routine.flags:
        return native(at, result, c.faults.external_call, routine.name)
    if not routine.receiver:
        return t.Call(at, result, code(c, at, routine), arguments)
    if receiver is None:
        assert routine.owner
        receiver = members.class_value(at, routine.owner.element)
    if receiver.type.kind in VALUES and constants.is_constant(receiver):
        receiver = owned(receiver)  # a method may change it
    elif receiver.type.kind in VALUES:
        places.mark_changed(c, receiver, creating=False)
    if routine.kind == "constructor":
        result = receiver.type
        if receiver.type.kind == "meta":
            is_virtual = is_virtual and not isinstance(receiver, t.Const)
            receiver, result = _new_object(c, at, receiver), receiver.type.element
    first = _receiver(routine, receiver, at)
    if routine.native and routine.name == "ClassName" and not is_virtual:
        return t.Attribute(at, STRING, receiver if receiver.type.kind == "class" else first, "title")
    if is_virtual:
        value = method(at, result, first, routine.slot, *arguments)
    else:
        value = t.Call(at, result, code(c, at, routine), [first, *arguments])
    if routine.kind == "destructor" and not inherited:
        return native(at, VOID, values.mark_destroyed, value)
    return value


def _new_object(c: Context, at: int, class_: t.Expr) -> t.Expr:
    type_ = class_.type.element
    if isinstance(class_, t.Const):
        if found := type_.flags & {"abstract", "static", "external", "forward"}:
            raise c.error(at, f"cannot create an instance of the {min(found)} class {type_}")
        if routine := members.abstract_method(type_):
            raise c.error(at, f"cannot create an instance of {type_}: {routine.name} is abstract")
        return t.Call(at, type_, class_, [])
    return t.Call(at, type_, native(at, class_.type, values.concrete_class, class_), [])


def call_value(c: Context, at: int, function: t.Expr, arguments: list[s.Node]) -> t.Expr:
    routine = Routine("the function", function.type)
    _choose(c, Routines(at, [routine]), arguments)
    c.function.disturbs = True
    return t.Call(at, function.type.element, function, bind_arguments(c, routine, arguments))


def pointer(c: Context, callee: Routines, want: Type | None) -> t.Expr | None:
    """A routine as a value of the wanted function type; None if no overload has that type."""
    for routine in callee.routines:
        type_ = routine.type
        if routine.builtin:
            count = len(want.parameters) if want else sum(not p.optional for p in type_.parameters) or 1
            if routine.builtin.function is by_compiler or callee.receiver or (want and not _accepts(routine, count)):
                continue
            type_ = function_of([Parameter(p.name, p.type, p.mode) for p in type_.parameters[:count]], type_.element)
        if (
            needs_instance(routine, callee.receiver)
            or routine.kind == "constructor"
            or not members.is_visible(c, routine)
        ):
            continue
        if want is None or conversions.distance(type_, want) is not None:
            return _bound(c, callee, routine, type_)
    return None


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


def apply_operator(c: Context, at: int, routine: Routine, operands: list[t.Expr]) -> t.Expr:
    passed = [conversions.convert(c, *pair) for pair in zip(operands, operand_types(routine), strict=False)]
    if routine.receiver == "value":
        return invoke(c, at, routine, passed[0], passed[1:])
    return invoke(c, at, routine, members.class_value(at, routine.owner) if routine.owner else None, passed)


def new(c: Context, node: s.New) -> t.Expr:
    meaning = expressions.resolve(c, node.target)
    class_ = expressions.value(c, meaning, None, node.at)
    if class_.type.kind != "meta":
        raise c.error(node.at, f"expected a class, found {class_.type}")
    type_ = class_.type.element
    name = next((a.members["new "] for a in type_.lineage() if "new " in a.members), None)
    symbol = members.own_member(type_, name.name.lower() if name else "create")
    constructors = [r for r in symbol.routines if r.kind == "constructor"] if isinstance(symbol, Overloads) else []
    return call(c, Routines(node.at, constructors or natives.OBJECT.members["create"].routines, class_), node.arguments)
