"""Checks a call's arguments against its parameters."""

from quintet.builtins.dwscript.types import VOID, Parameter, same
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine, Scope
from quintet.interpreter.dwscript.checker.values import operands, places
from quintet.interpreter.dwscript.nodes import subexpressions


def bind(c: Context, routine: Routine, arguments: list[s.Node]) -> list[t.Expr]:
    parameters = routine.type.parameters
    passed = [argument(c, parameters[min(n, len(parameters) - 1)], node) for n, node in enumerate(arguments)]
    return passed + [parameter.default for parameter in parameters[len(arguments) :] if parameter.default]


def argument(c: Context, parameter: Parameter, node: s.Node) -> t.Expr:
    if parameter.mode == "lazy":
        function = c.new_function(node.at, "a lazy argument", parent=c.function)
        with c.inside(function, c.routine, Scope(c.scope)):
            value = operands.converted(c, node, parameter.type)
            _capture(c, value)
            function.result = c.variable("Result", parameter.type)
            function.body = [t.Assign(node.at, c.read(node.at, function.result), value)]
        return t.Code(node.at, VOID, function.python)
    if parameter.mode != "var":
        return operands.converted(c, node, parameter.type)
    place = operands.expression(c, node, parameter.type)
    if not same(place.type, parameter.type):
        raise c.error(node.at, f"a var parameter needs exactly {parameter.type}, found {place.type}")
    return places.reference(c, place)


def _capture(c: Context, value: t.Expr) -> None:
    """An argument that was checked to choose an overload now runs in a function of its own."""
    if isinstance(value, t.Read):
        c.read(value.at, value.variable)
    for part in subexpressions(value):
        _capture(c, part)
