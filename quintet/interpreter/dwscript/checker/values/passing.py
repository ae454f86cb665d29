"""Checks a call's arguments against its parameters."""

from quintet.builtins.dwscript import cells
from quintet.builtins.dwscript.types import ARRAYS, POINTER, UNTYPED, VOID, Parameter, Type, distance, same
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine, Scope
from quintet.interpreter.dwscript.checker.values import operands, ordering, places, viewing
from quintet.interpreter.dwscript.nodes import subexpressions, with_operands


def bind(c: Context, routine: Routine, arguments: list[s.Node]) -> list[t.Expr]:
    parameters, passed = routine.type.parameters, []
    for position, node in enumerate(arguments):
        parameter = parameters[min(position, len(parameters) - 1)]
        passed.append(argument(c, parameter, node, for_builtin=bool(routine.builtin)))
    return passed + [parameter.default for parameter in parameters[len(arguments) :] if parameter.default]


def in_order(c: Context, passed: list[t.Expr], before: t.Body) -> list[t.Expr]:
    """Free Pascal computes the arguments with calls first, from right to left, in `before`."""
    values = [value for value in passed if not isinstance(value, t.Const)]
    calling = [value for value in values if ordering.calls(value)] if len(values) > 1 else []
    if not calling:
        return passed
    if len(calling) == 1 and not any(map(ordering.is_exposed, values[: values.index(calling[0])])):
        return passed
    held = {value: _held(c, value, before) for value in reversed(calling)}
    return [held.get(value, value) for value in passed]


def _held(c: Context, value: t.Expr, before: t.Body) -> t.Expr:
    if not isinstance(value, t.Reference):
        return c.held(value, before)
    return with_operands(value, [places.steady_place(c, value.place, before)])


def fits_by_reference(actual: Type, declared: Type, *, for_builtin: bool) -> bool:
    """Whether a variable of one type can be the `var` argument for another."""
    if "open" in declared.flags:
        return actual.kind in ARRAYS and same(actual.element, declared.element)
    if actual.kind == declared.kind and (actual.kind == "float" or (actual.kind == "integer" and for_builtin)):
        return True
    if actual.kind == declared.kind == "string":
        return actual.is_character == declared.is_character
    if actual.kind == declared.kind == "record" or (actual.kind == "pointer" and same(declared, POINTER)):
        return distance(actual, declared) is not None
    return same(actual, declared)


def argument(c: Context, parameter: Parameter, node: s.Node, *, for_builtin: bool = False) -> t.Expr:
    if parameter.mode == "lazy":
        function = c.new_function(node.at, "a lazy argument", parent=c.function)
        with c.inside(function, c.routine, Scope(c.scope)):
            value = operands.converted(c, node, parameter.type)
            _capture(c, value)
            function.result = c.variable("Result", parameter.type)
            function.body = [t.Assign(node.at, c.read(node.at, function.result), value)]
        return t.Code(node.at, VOID, function.python)
    if parameter.type is UNTYPED:
        return viewing.region(c, operands.operand(c, node))
    if parameter.mode != "var":
        return operands.converted(c, node, parameter.type)
    place = operands.expression(c, node, parameter.type)
    if not fits_by_reference(place.type, parameter.type, for_builtin=for_builtin):
        raise c.error(node.at, f"a var parameter needs exactly {parameter.type}, found {place.type}")
    if isinstance(place, t.Call) and "instantiated" in place.type.flags:
        return places.through_cell(place, cells.Cell, place)  # such as `Output`
    if "open" in parameter.type.flags and place.type.kind == "dynamic":
        places.mark_changed(c, place)
        return place  # the routine can change the elements, and not the variable
    if isinstance(place, t.Recast):
        place = viewing.seen_as(c, place.original, place.type)
    reference = places.reference(c, place)
    may_overflow = place.type.kind == "integer" or "short" in place.type.flags
    if may_overflow and not same(place.type, parameter.type):
        return places.through_cell(place, cells.Narrowing, reference, place.type)
    return reference


def _capture(c: Context, value: t.Expr) -> None:
    """An argument that was checked to choose an overload now runs in a function of its own."""
    if isinstance(value, t.Read):
        c.read(value.at, value.variable)
    for part in subexpressions(value):
        _capture(c, part)
