"""Checks calls: chooses an overload, converts the arguments, and finds the code to run."""

from quintet.builtins.dwscript.types import VOID, Type, Typed, heading, same
from quintet.errors import CompileError
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.builtin_calls import collections, inlining, intrinsics
from quintet.interpreter.dwscript.checker.names import members, natives
from quintet.interpreter.dwscript.checker.state import inheritance
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Overloads, Routine, Routines
from quintet.interpreter.dwscript.checker.values import conversions, invocation, operands, passing
from quintet.interpreter.dwscript.nodes import native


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
        and all(invocation.needs_instance(r, receiver) for r in routines)
    ):
        receiver, arguments = operands.converted(c, arguments[0], first.owner.element), arguments[1:]
    routine, arguments = _choose(c, Routines(at, routines, receiver), arguments)
    if "python" in routine.flags:
        given = [operands.operand(c, node) for node in arguments]
        return native(at, routine.type.element, routine.native, *(native(at, VOID, Typed, v, v.type) for v in given))
    if "collection" in routine.flags and receiver:
        return collections.call(c, at, routine, receiver, arguments)
    if routine.builtin and (special := intrinsics.expand(c, at, routine, arguments)):
        return special
    passed = passing.bind(c, routine, arguments)
    if routine.builtin and not routine.receiver and (inline := inlining.expand(c, at, routine, passed)):
        return inline
    return invocation.invoke(c, at, routine, receiver, passed, inherited=callee.inherited)


def _choose(c: Context, callee: Routines, arguments: list[s.Node]) -> tuple[Routine, list[s.Node]]:
    at, name = callee.at, callee.routines[0].name
    candidates = [routine for routine in callee.routines if not invocation.needs_instance(routine, callee.receiver)]
    if not candidates:
        raise c.error(at, f"{name} is no class method, so it needs an instance")
    fitting = [routine for routine in candidates if invocation.accepts(routine, len(arguments))]
    if len(fitting) > 1 or (fitting and fitting[0].builtin and fitting[0].builtin.topic.title == "Maths"):
        arguments = [node if _needs_type(node) else s.Checked(node.at, c.parts.resolve(c, node)) for node in arguments]
        if any(
            isinstance(n, s.Checked) and isinstance(n.meaning, t.Expr) and n.meaning.type.kind == "big"
            for n in arguments
        ):
            fitting = [
                routine for routine in natives.with_big_integers(fitting) if invocation.accepts(routine, len(arguments))
            ]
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
            value = operands.value(c, node.meaning, parameter.type, node.at)
        except CompileError:
            return None
        found = conversions.conversion(c, value, parameter.type)
        if not found or (parameter.mode == "var" and not same(value.type, parameter.type)):
            return None
        # A function's bare name is rather a call than a pointer.
        total += found.cost + (isinstance(node.meaning, Routines) and value.type.kind == "function")
    return total


def call_value(c: Context, at: int, function: t.Expr, arguments: list[s.Node]) -> t.Expr:
    routine = Routine("the function", function.type)
    _choose(c, Routines(at, [routine]), arguments)
    c.function.disturbs = True
    return t.Call(at, function.type.element, function, passing.bind(c, routine, arguments))


def new(c: Context, node: s.New) -> t.Expr:
    meaning = c.parts.resolve(c, node.target)
    class_ = operands.value(c, meaning, None, node.at)
    if class_.type.kind != "meta":
        raise c.error(node.at, f"expected a class, found {class_.type}")
    type_ = class_.type.element
    name = next((a.members["new "] for a in type_.lineage() if "new " in a.members), None)
    symbol = inheritance.own_member(type_, name.name.lower() if name else "create")
    constructors = [r for r in symbol.routines if r.kind == "constructor"] if isinstance(symbol, Overloads) else []
    return call(c, Routines(node.at, constructors or natives.OBJECT.members["create"].routines, class_), node.arguments)


def class_operator(c: Context, at: int, symbol: str, receiver: t.Expr, operand: s.Node) -> t.Expr | None:
    type_: Type = receiver.type
    found = inheritance.own_member(type_, f"operator {symbol}")
    return call(c, Routines(at, found.routines, receiver), [operand]) if isinstance(found, Overloads) else None
