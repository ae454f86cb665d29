"""Checks the methods of arrays, associative arrays and sets."""

from quintet.builtins.dwscript import arrays
from quintet.builtins.dwscript.types import (
    ARRAYS,
    INFERRED,
    INTEGER,
    SCALARS,
    VALUES,
    VOID,
    Parameter,
    Type,
    array_of,
    function_of,
)
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.builtin_calls import intrinsics
from quintet.interpreter.dwscript.checker.names import containers
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine, Routines
from quintet.interpreter.dwscript.checker.values import conversions, invocation, operands, passing, places
from quintet.interpreter.dwscript.nodes import effect, method, native, owned


def call(c: Context, at: int, routine: Routine, base: t.Expr, arguments: list[s.Node]) -> t.Expr:
    name, type_, parameters = routine.name.lower(), base.type, routine.type.parameters
    if name in ("length", "low", "high"):
        return intrinsics.measure(c, at, name, base)
    if type_.kind == "set":
        return intrinsics.change_set(c, at, name, base, arguments[0])
    if name not in arrays.READING:
        places.mark_changed(c, base)
    if name == "add":
        return add(c, at, base, arguments)
    if name == "sort" and not arguments and type_.element.kind not in (*SCALARS, "enum", "big"):
        raise c.error(at, f"{type_.element} has no natural order, so Sort needs a comparison")
    if arguments and parameters[0].type.kind == "function" and name in ("sort", "map", "filter", "foreach"):
        c.function.disturbs = True
        function = _callback(c, arguments[0], parameters[0].type)
        result = array_of(function.type.element) if name == "map" else routine.type.element
        return t.Call(at, result, invocation.code(c, at, routine), [base, function])
    passed = passing.bind(c, routine, arguments)
    if type_.kind == "map":
        passed = [containers.map_key(key, type_) for key in passed]
    elif name == "insert":
        passed[1] = owned(passed[1])
    elif name == "indexof" and type_.kind == "static":
        return native(at, INTEGER, arrays.static_index_of, type_.low, base, *passed)
    result_value = t.Call(at, routine.type.element, invocation.code(c, at, routine), [base, *passed])
    if name == "peek" and type_.element.kind in VALUES:
        # It is the element itself, so it must not pass for a call's result, which nothing else holds.
        c.function.disturbs = True
        return t.Unary(at, type_.element, "", result_value)
    return result_value


def _callback(c: Context, node: s.Node, want: Type) -> t.Expr:
    """Anything that can be called with the elements will do: a lambda around it converts as a call would."""
    if not isinstance(node, s.Routine):
        meaning = c.parts.resolve(c, node.operand if isinstance(node, s.Unary) and node.operator == "@" else node)
        if isinstance(meaning, Routines) and not any(routine.type.parameters for routine in meaning.routines):
            meaning = operands.value(c, meaning)
        is_named = isinstance(meaning, Routines) and meaning.receiver is None
        if is_named or (isinstance(meaning, Routines) and isinstance(meaning.receiver, t.Const)):
            names = [s.Name(node.at, parameter.name) for parameter in want.parameters]
            listed = [s.Parameter(node.at, name, "", None) for name in names]
            forwarding = s.Call(node.at, s.Checked(node.at, meaning), [*names])
            node = s.Routine(node.at, "lambda", parameters=listed, body=[], value=forwarding)
        else:
            node = s.Checked(node.at, meaning)
    function = operands.expression(c, node, want)
    if function.type.kind == "function":
        result = function.type.element
        if want.element is INFERRED and result is VOID:
            raise c.error(node.at, "Map needs a function that gives a value")
        pairs = zip(want.parameters, function.type.parameters, strict=False)
        parameters = [Parameter(p.name, p.type, "const" * (given.mode == "const")) for p, given in pairs]
        if len(parameters) == len(want.parameters):
            want = function_of(parameters, result if want.element.kind == "void" else want.element)
    return conversions.convert(c, function, want)


def add(c: Context, at: int, base: t.Expr, arguments: list[s.Node]) -> t.Expr:
    if not arguments:
        raise c.error(at, "Add needs at least 1 argument")
    element, pieces = base.type.element, []
    for node in arguments:
        item = operands.expression(c, node, element)
        if single := conversions.conversion(c, item, element):
            pieces.append((owned(single.value), False))
        else:
            many = conversions.convert(c, item, array_of(element) if item.type.kind in ARRAYS else element)
            pieces.append((native(at, base.type, arrays.copy, element, many) if element.kind in VALUES else many, True))
    body: list[t.Statement] = []
    base = c.steady(base, body) if len(pieces) > 1 else base
    steps = [
        native(at, VOID, arrays.extend, base, p) if many else method(at, VOID, base, "append", p) for p, many in pieces
    ]
    return effect([*body, *(t.Do(at, step) for step in steps[:-1])], steps[-1])
