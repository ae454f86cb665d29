"""Chooses among routines of one name: the one whose arguments cost least to convert."""

import math

from quintet.builtins.dwscript.types import ARRAYS, UNTYPED, VOID, Parameter, Type, heading, same
from quintet.errors import CompileError
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.checker.builtin_calls import intrinsics
from quintet.interpreter.dwscript.checker.names import members, natives, signatures
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine, Routines
from quintet.interpreter.dwscript.checker.values import conversions, invocation, operands, passing

_OTHER_NAME = 1e-6  # tells `T = type Integer` from `Integer`


def choose(c: Context, callee: Routines, arguments: list[s.Node]) -> tuple[Routine, list[s.Node]]:
    """The arguments come back resolved, if choosing had to look at them."""
    at, name = callee.at, callee.routines[0].name
    candidates = [routine for routine in callee.routines if not invocation.needs_instance(routine, callee.receiver)]
    if not candidates:
        raise c.error(at, f"{name} is no class method, so it needs an instance")
    fitting = [routine for routine in candidates if invocation.accepts(routine, len(arguments))]
    last = candidates[-1]
    is_shared_name = bool(last.builtin and not last.builtin.topic.prefix and not intrinsics.expands(last))
    if len(fitting) > 1 or is_shared_name or _is_generic(last):
        arguments = [node if _needs_type(node) else s.Checked(node.at, c.parts.resolve(c, node)) for node in arguments]
        best = _cheapest(c, fitting, arguments)
        if not best and is_shared_name:
            found = (_cheapest(c, routines, arguments) for routines in natives.other_overloads(c, name))
            best = next(filter(None, found), None)
        # A lone routine goes on, so that the argument at fault is named.
        fitting = [best] if best else fitting[: len(fitting) == 1]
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


def _cheapest(c: Context, routines: list[Routine], arguments: list[s.Node]) -> Routine | None:
    best, least = None, math.inf
    for routine in routines:
        if invocation.accepts(routine, len(arguments)):
            routine = _for_arguments(c, routine, arguments) if _is_generic(routine) else routine
            if (cost := _cost(c, routine, arguments)) < least:
                best, least = routine, cost
    return best


def _is_generic(routine: Routine) -> bool:
    """Whether it is a builtin whose `T` is told by its arguments."""
    if not routine.builtin or routine.receiver or routine.context:
        return False
    return any(parameter.type in ("T", "array of T") for parameter in routine.builtin.parameters)


def _for_arguments(c: Context, routine: Routine, arguments: list[s.Node]) -> Routine:
    assert routine.builtin
    found: dict[str, Type] = {}
    for parameter, node in zip(routine.builtin.parameters, arguments, strict=False):
        if parameter.type in ("T", "array of T") and isinstance(node, s.Checked):
            type_ = operands.value(c, node.meaning, None, node.at).type
            is_text = routine.name == "Copy" and type_.kind == "static" and type_.element.is_character
            if parameter.type == "T" or (type_.kind in ARRAYS and not is_text):
                role = "var" if parameter.by_reference else parameter.type
                found.setdefault(role, type_ if parameter.type == "T" else type_.element)
    element = found.get("var") or found.get("array of T") or found.get("T") or VOID
    special = signatures.routine_of(routine.builtin, signatures.element_variables(element))
    special.context = element
    return special


def _cost(c: Context, routine: Routine, arguments: list[s.Node]) -> float:
    """Infinite if the arguments do not fit."""
    parameters = routine.type.parameters
    pairs = ((parameters[min(position, len(parameters) - 1)], node) for position, node in enumerate(arguments))
    return sum(_argument_cost(c, routine, parameter, node) for parameter, node in pairs)


def _argument_cost(c: Context, routine: Routine, parameter: Parameter, node: s.Node) -> float:
    if not isinstance(node, s.Checked):
        is_lambda = isinstance(node, s.Routine) and len(node.parameters or []) == len(parameter.type.parameters)
        return 0 if parameter.type.kind == ("function" if is_lambda else "record") else math.inf
    try:
        value = operands.value(c, node.meaning, parameter.type, node.at)
    except CompileError:
        return math.inf
    if parameter.type is UNTYPED:
        return 2 * conversions.LOOSE
    if parameter.mode == "var":
        fits = passing.fits_by_reference(value.type, parameter.type, for_builtin=bool(routine.builtin))
        return (not same(value.type, parameter.type)) if fits else math.inf
    found = conversions.conversion(c, value, parameter.type)
    # A function's bare name is rather a call than a pointer.
    is_pointer = isinstance(node.meaning, Routines) and value.type.kind == "function"
    is_other_name = c.dialect.classic and not routine.builtin and value.type is not parameter.type
    return found.cost + is_pointer + is_other_name * _OTHER_NAME if found else math.inf
