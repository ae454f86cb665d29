"""Checks loops."""

from quintet.builtins.dwscript import operators as runtime
from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BOOLEAN,
    CHAR,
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
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import conversions, operands, operations, ordinals, places
from quintet.interpreter.dwscript.nodes import mentions, method, native, owned
from quintet.interpreter.dwscript.tree import Body


def check(c: Context, node: s.While | s.Repeat | s.For) -> Body:
    if isinstance(node, s.While):
        return [t.While(node.at, operands.converted(c, node.test, BOOLEAN), _body(c, node.body))]
    if isinstance(node, s.Repeat):
        with c.nested(within="loop"):
            body = [checked for inner in node.body for checked in c.parts.statement(c, inner)]
            return [t.Repeat(node.at, body, operands.converted(c, node.test, BOOLEAN))]
    with c.nested():
        return _count(c, node, node.stop) if node.stop else _for_in(c, node)


def _body(c: Context, node: s.Node) -> Body:
    with c.nested(within="loop"):
        return c.parts.statement(c, node)


def _loop_variable(c: Context, node: s.For, natural: Type) -> t.Read:
    if node.declares:
        return c.read(
            node.at,
            c.declare_variable(node.variable, operands.storable(c, node.type) if node.type else natural),
        )
    place = members.own_result(c, node.variable) or members.lookup(c, node.variable)
    if not isinstance(place, t.Read) or place.variable.mode not in ("", "var"):
        raise c.error(node.variable.at, "a loop needs a variable that can be changed")
    return place


def _loop_body(c: Context, node: s.For, place: t.Read, type_: Type, through: bool) -> tuple[t.Variable, Body]:
    """The variable that the loop sets. If `through`, that is a hidden one, converted at each turn."""
    if not through:
        return place.variable, _body(c, node.body)
    hidden = t.Variable("", type_, c.unique("each"))
    value: t.Expr = t.Read(node.at, type_, hidden)
    if type_.kind == "string" and place.type.kind == "integer":
        value = native(node.at, INTEGER, ord, value)
    elif place.type.kind in ("boolean", "string") and type_.kind == "integer" and node.stop:
        value = ordinals.from_number(value, place.type)
    value = conversions.convert(c, value, place.type)
    body: Body = [t.Assign(node.at, place, owned(value), declares=True)]
    body = body if node.declares else places.store(c, node.at, place, value)
    return hidden, body + _body(c, node.body)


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
    is_letter = place.type.kind == "string" and ("letter" in place.type.flags or node.declares)
    if not (place.type.is_ordinal or is_letter):
        raise c.error(node.variable.at, f"a loop cannot count with {place.type}")
    opening: Body = []
    start = conversions.convert(c, start, place.type)
    stop = operands.converted(c, limit, place.type)
    if node.declares and mentions(stop, place.variable):
        opening, start = [t.Assign(node.at, place, start, declares=True)], c.read(node.at, place.variable)
    step, is_numbered = _step(c, node), place.type.kind in ("boolean", "string")
    if is_numbered:
        start, stop = ordinals.number_of(start), ordinals.number_of(stop)
    variable, body = _loop_body(c, node, place, INTEGER, is_numbered)
    return [*opening, t.Count(node.at, variable, start, stop, step, node.downward, body)]


def _for_in(c: Context, node: s.For) -> Body:
    at, meaning = node.at, c.parts.resolve(c, node.start)
    if isinstance(meaning, Type) and meaning.is_ordinal and (meaning.kind != "integer" or meaning.size < 1 << 32):
        element, items = meaning, _values_of(at, meaning)
    else:
        collection = operands.called(c, meaning, node.start.at)
        if members.find_member(c, collection.type, "getenumerator"):
            return _enumerated(c, node, _member(c, at, collection, "GetEnumerator"))
        if "enumerator" in c.tables.operators and (made := operations.overloaded(c, at, "enumerator", [collection], 1)):
            return _enumerated(c, node, made)
        element, items = _elements_of(c, node, collection)
    if step := _step(c, node):
        items = native(at, VOID, runtime.every, items, step)
    place = _loop_variable(c, node, element)
    if c.dialect.is_program and place.type.is_ordinal and isinstance(node.start, s.ArrayLiteral) and _is_set(items):
        items = native(at, VOID, sorted, native(at, VOID, set, items))
    if (element.kind, place.type.kind) == ("integer", "float") and not c.dialect.classic:
        raise c.error(node.variable.at, f"expected a variable of type {element}")
    through = element.kind in VALUES or distance(element, place.type) is None
    variable, body = _loop_body(c, node, place, element, through)
    return [t.Each(at, variable, items, body)]


def _values_of(at: int, type_: Type) -> t.Expr:
    numbers = sorted(type_.names) if "flags" in type_.flags else range(type_.low, type_.high + 1)
    return _as_elements(t.Const(at, VOID, numbers), type_)


def _as_elements(numbers: t.Expr, element: Type) -> t.Expr:
    if element.kind in ("integer", "enum"):
        return numbers
    return native(numbers.at, VOID, map, bool if element.kind == "boolean" else chr, numbers)


def _elements_of(c: Context, node: s.For, collection: t.Expr) -> tuple[Type, t.Expr]:
    """Their type, and something that Python can loop over."""
    at, type_ = node.at, collection.type
    if type_.kind == "string":
        return CHAR if c.dialect.classic else STRING, collection
    if type_.kind == "set":
        return type_.element, _as_elements(
            native(at, VOID, runtime.set_elements, collection, first_bit(type_)), type_.element
        )
    if type_.kind == "json":
        from quintet.builtins.dwscript.json_values import elements

        return type_, native(at, VOID, elements, collection)
    if type_.kind in ARRAYS:
        return type_.element, collection
    for ancestor in type_.lineage():
        if "library" in ancestor.flags and ancestor.element and "file" not in ancestor.flags:
            return ancestor.element, method(at, VOID, collection, "__iter__")
    raise c.error(node.start.at, f"cannot loop over {type_}", "loop over its Keys" if type_.kind == "map" else None)


def _is_set(listed: t.Expr) -> bool:
    """Free Pascal takes `[5, 2]` for a set, which it goes through in order."""
    if not (isinstance(listed, t.Items) and listed.type.element.is_ordinal):
        return False
    numbers = [constants.known(item) for item in listed.items if item.type.kind == "integer"]
    return all(0 <= number <= 255 for number in numbers if number is not None)


def _member(c: Context, at: int, base: t.Expr, name: str) -> t.Expr:
    return operands.operand(c, s.Member(at, s.Checked(at, base), s.Name(at, name)))


def _enumerated(c: Context, node: s.For, made: t.Expr) -> Body:
    """`e := collection.GetEnumerator; while e.MoveNext do begin x := e.Current; … end; e.Free`"""
    at, opening = node.at, Body()
    enumerator = c.held(made, opening)
    current = _member(c, at, enumerator, "Current")
    place = _loop_variable(c, node, current.type)
    value = conversions.convert(c, current, place.type)
    step = [t.Assign(at, place, owned(value), declares=True)] if node.declares else places.store(c, at, place, value)
    advance = conversions.convert(c, _member(c, at, enumerator, "MoveNext"), BOOLEAN)
    loop = t.While(at, advance, [*step, *_body(c, node.body)])
    if enumerator.type.kind != "class":
        return [*opening, loop]
    return [*opening, t.Finally(at, [loop], [t.Do(at, native(at, VOID, values.free, enumerator))])]
