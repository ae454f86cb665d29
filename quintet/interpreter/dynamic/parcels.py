"""Lets a function append in place to an array that its caller has finished with.

In `heap = push(heap, x)` the caller's variable would keep the array shared for the whole call. So the caller lets go
of it, and passes it in a parcel that the function empties:

    t = Parcel((heap,)); heap = None         def push(heap, x):
    heap = push(t, x)                            if heap.__class__ is Parcel: heap = heap.pop()
"""

import ast

from quintet.builtins.registry.arguments import checks_of
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.expressions import Expressions
from quintet.interpreter.dynamic.facts import LIST
from quintet.interpreter.dynamic.unit import Unit


class Parcel(list[object]):
    __slots__ = ()


def unpacking(unit: Unit, function: tree.Function) -> list[ast.stmt]:
    """What the function starts with."""
    at = unit.at(function)
    names = (at.name(variable.python_name) for variable in _grown_parameters(unit, function).values())
    return [
        at.if_(at.has_class(name, unit.linked(at, Parcel)), [at.assign(name, at.method(name, "pop"))]) for name in names
    ]


def call_with_parcel(expressions: Expressions, statement: tree.Assign | tree.Return) -> ast.expr | None:
    """Code for the statement's value, if that is a call that gains by a parcel."""
    unit, call = expressions.unit, statement.value
    if not (unit.hot and isinstance(call, tree.Call) and isinstance(call.callee, tree.Name)):
        return None
    function = call.callee.variable.only_function if call.callee.variable else None
    if not function or call.spread or len(call.arguments) != len(function.parameters):
        return None
    for position in _grown_parameters(unit, function):
        argument = call.arguments[position]
        if argument.fact.may_be(LIST) and tree.is_finished_with(argument, statement):
            at, variable = unit.at(argument), expressions.value(argument)
            parcel = unit.held(at, unit.call(argument, Parcel, at.tuple_of([variable])))
            unit.block.append(at.assign(variable, at.constant(None)))
            return expressions.value_given(call, argument, parcel)
    return None


def _grown_parameters(unit: Unit, function: tree.Function) -> dict[int, tree.Variable]:
    """Those that it appends to, by position."""
    if not unit.optimise or function.variadic or function.has_receiver:
        return {}
    grown = {}
    for position, name in enumerate(function.parameters):
        assert name.variable
        builtins = filter(None, map(checks_of, name.variable.first_argument_of))
        if not name.variable.captured and any(map(unit.semantics.is_append, builtins)):
            grown[position] = name.variable
    return grown
