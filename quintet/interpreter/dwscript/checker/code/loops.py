"""Checks `for` loops."""

from quintet.builtins.dwscript import operators as runtime
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BOOLEAN,
    INTEGER,
    STRING,
    VALUES,
    VARIANTS,
    VOID,
    Type,
    distance,
    first_bit,
)
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.names import members
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import conversions, operands, places
from quintet.interpreter.dwscript.nodes import native, owned, subexpressions
from quintet.interpreter.dwscript.tree import Body


def check(c: Context, node: s.For) -> Body:
    with c.nested():
        return _count(c, node, node.stop) if node.stop else _for_in(c, node)


def _loop_variable(c: Context, node: s.For, natural: Type) -> t.Read:
    if node.declares:
        return c.read(
            node.at,
            c.declare_variable(node.variable, operands.storable(c, node.type) if node.type else natural),
        )
    place = members.lookup(c, node.variable)
    if not isinstance(place, t.Read) or place.variable.mode not in ("", "var"):
        raise c.error(node.variable.at, "a loop needs a variable that can be changed")
    return place


def _loop_body(c: Context, node: s.For, place: t.Read, type_: Type, through: bool) -> tuple[t.Variable, Body]:
    """The variable that the loop sets. If `through`, that is a hidden one, converted at each turn."""
    if not through:
        return place.variable, c.parts.block(c, node.body, "loop")
    hidden = t.Variable("", type_, c.unique("each"))
    value: t.Expr = t.Read(node.at, type_, hidden)
    if type_.kind == "string" and place.type.kind == "integer":
        value = native(node.at, INTEGER, ord, value)
    elif place.type.kind == "boolean" and type_.kind == "integer":
        value = native(node.at, BOOLEAN, bool, value)
    value = conversions.convert(c, value, place.type)
    body: Body = [t.Assign(node.at, place, owned(value), declares=True)]
    body = body if node.declares else places.store(c, node.at, place, value)
    return hidden, body + c.parts.block(c, node.body, "loop")


def _step(c: Context, node: s.For) -> t.Expr | None:
    if not node.step:
        return None
    step = operands.converted(c, node.step, INTEGER)
    if not isinstance(step, t.Const):
        return native(node.at, INTEGER, runtime.positive_step, step)
    if step.value <= 0:
        raise c.error(step.at, f"FOR loop STEP should be strictly positive: {step.value}")
    return step


def _count(c: Context, node: s.For, limit: s.Node) -> Body:
    start = operands.operand(c, node.start)
    is_whole = start.type.kind in VARIANTS or "subrange" in start.type.flags
    place = _loop_variable(c, node, INTEGER if is_whole else start.type)
    if place.type.kind not in ("integer", "enum", "boolean"):
        raise c.error(node.variable.at, f"a loop cannot count with {place.type}")
    opening: Body = []
    start = conversions.convert(c, start, place.type)
    stop = operands.converted(c, limit, place.type)
    if node.declares and _mentions(stop, place.variable):
        opening, start = [t.Assign(node.at, place, start, declares=True)], c.read(node.at, place.variable)
    step, is_boolean = _step(c, node), place.type.kind == "boolean"
    if is_boolean:
        start, stop = native(node.at, INTEGER, int, start), native(node.at, INTEGER, int, stop)
    variable, body = _loop_body(c, node, place, INTEGER, is_boolean)
    return [*opening, t.Count(node.at, variable, start, stop, step, node.downward, body)]


def _mentions(value: t.Expr, variable: t.Variable) -> bool:
    return (
        value.variable is variable
        if isinstance(value, t.Read)
        else any(_mentions(p, variable) for p in subexpressions(value))
    )


def _for_in(c: Context, node: s.For) -> Body:
    at, meaning = node.at, c.parts.resolve(c, node.start)
    items: t.Expr
    if isinstance(meaning, Type) and (meaning.kind == "enum" or "subrange" in meaning.flags):
        element, items = (
            meaning,
            t.Const(
                at, VOID, sorted(meaning.names) if "flags" in meaning.flags else range(meaning.low, meaning.high + 1)
            ),
        )
    else:
        items = operands.called(c, meaning, node.start.at)
        element = STRING if items.type.kind == "string" else items.type.element
        if items.type.kind == "set":
            items = native(at, VOID, runtime.set_elements, items, first_bit(items.type))
        elif items.type.kind == "json":
            from quintet.builtins.dwscript.json_values import elements

            element, items = items.type, native(at, VOID, elements, items)
        elif items.type.kind not in (*ARRAYS, "string"):
            hint = "loop over its Keys" if items.type.kind == "map" else None
            raise c.error(node.start.at, f"cannot loop over {items.type}", hint)
    if step := _step(c, node):
        items = native(at, VOID, runtime.every, items, step)
    place = _loop_variable(c, node, element)
    if (element.kind, place.type.kind) == ("integer", "float"):
        raise c.error(node.variable.at, f"expected a variable of type {element}")
    through = element.kind in VALUES or distance(element, place.type) is None
    variable, body = _loop_body(c, node, place, element, through)
    return [t.Each(at, variable, items, body)]
