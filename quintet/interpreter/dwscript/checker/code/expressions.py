"""Finds what an expression's syntax means: a value, a type, a property or a routine's name."""

from quintet.builtins.dwscript import arrays
from quintet.builtins.dwscript.types import ARRAYS, BOOLEAN, FLOAT, INTEGER, NIL, STRING, VARIANT, Type, array_of
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.code import calls, operators
from quintet.interpreter.dwscript.checker.names import containers, json_access, members
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import (
    Accessor,
    Address,
    Field,
    Generic,
    Meaning,
    Property,
    Routines,
    Unit,
)
from quintet.interpreter.dwscript.checker.values import conversions, invocation, operands, operations, passing
from quintet.interpreter.dwscript.nodes import built, default, native, owned

_LITERALS = {bool: BOOLEAN, int: INTEGER, float: FLOAT, str: STRING, type(None): NIL}
_MAX_SPAN = 100_000


class Probed(Exception):
    """The checker has reached the editor's mark, a member with an empty name."""

    def __init__(self, meaning: Meaning) -> None:
        self.meaning = meaning


def resolve(c: Context, node: s.Node, want: Type | None = None) -> Meaning:
    match node:
        case s.Name():
            return members.lookup(c, node)
        case s.Literal():
            return t.Const(node.at, _LITERALS[type(node.value)], node.value)
        case s.Binary():
            return operators.check_binary(c, node)
        case s.Call():
            return _call(c, node)
        case s.Member(name=s.Name(text="")):
            raise Probed(resolve(c, node.base))
        case s.Member():
            return members.member(c, _base(c, node.base), node.name)
        case s.Checked():
            return node.meaning  # type: ignore[no-any-return]
        case s.Index():
            return _index(c, node)
        case s.Unary():
            return _unary(c, node, want)
        case s.ArrayLiteral():
            return _array(c, node, want.element if want and want.kind in (*ARRAYS, "set") else None)
        case s.RecordLiteral():
            return _record(c, node, want)
        case s.Conditional():
            return _conditional(c, node, want)
        case s.Routine() | s.Specialised() | s.Structure():
            return c.parts.inner_declaration(c, node, want)
        case s.New() if node.is_array:
            type_ = element = operands.storable(c, node.target)
            for _ in node.arguments:
                type_ = array_of(type_)
            return native(
                node.at, type_, arrays.new_array, element, *(operands.converted(c, n, INTEGER) for n in node.arguments)
            )
        case s.New():
            return calls.new(c, node)
        case s.Inherited():
            return _inherited(c, node)
    raise c.error(node.at, "expected an expression")


def _base(c: Context, node: s.Node) -> t.Expr | Type | Unit:
    if isinstance(node, s.Name) and node.key == "default":
        return Unit(node.text, None)
    meaning = resolve(c, node)
    return meaning if isinstance(meaning, Type | Unit) else operands.called(c, meaning, node.at)


def _inherited(c: Context, node: s.Inherited) -> Meaning:
    meaning = members.inherited(c, node)
    if node.name or not (isinstance(meaning, Routines) and c.routine):
        return meaning
    # A bare `inherited` passes the method's own arguments on.
    passes = any(len(routine.type.parameters) >= len(c.routine.type.parameters) for routine in meaning.routines)
    return calls.call(c, meaning, [s.Name(node.at, p.name) for p in c.routine.type.parameters if passes])


def _call(c: Context, node: s.Call) -> Meaning:
    callee = node.callee
    meaning: Meaning | None = None
    if isinstance(callee, s.Member):
        base = _base(c, callee.base)
        if isinstance(base, t.Expr) and base.type.kind == "json":
            meaning = json_access.method(callee.at, base, callee.name.key)
        elif isinstance(base, Type) and base.kind == "enum" and callee.name.key in ("low", "high"):
            meaning = members.built_in_member(c, base, callee.name)
        meaning = meaning or members.member(c, base, callee.name)
    else:
        meaning = resolve(c, callee)
    if isinstance(meaning, Routines):
        first = meaning.routines[0].type
        if not (
            node.arguments and len(meaning.routines) == 1 and not first.parameters and first.element.kind == "function"
        ):
            return calls.call(c, meaning, node.arguments)
    if isinstance(meaning, Type):
        if len(node.arguments) != 1:
            raise c.error(node.at, f"a cast to {meaning} takes one value")
        return conversions.cast(c, node.at, operands.operand(c, node.arguments[0], meaning), meaning)
    if isinstance(meaning, Generic):
        raise c.error(node.at, f"{meaning.name} needs type arguments")
    function = operands.value(c, meaning, None, node.at)
    if function.type.kind == "function":
        return calls.call_value(c, node.at, function, node.arguments)
    if not node.arguments and isinstance(meaning, Accessor) and "reintroduce" in meaning.property.flags:
        return function
    raise c.error(node.at, f"{function.type} cannot be called")


def _index(c: Context, node: s.Index) -> Meaning:
    meaning, position = resolve(c, node.base), 0
    while position < len(node.indexes):
        if not (isinstance(meaning, Accessor) and meaning.property.parameters and meaning.indexes is None):
            base = meaning if isinstance(meaning, Type) else operands.called(c, meaning, node.base.at)
            found = members.find_member(c, base if isinstance(base, Type) else base.type, "default property")
            if not isinstance(found, Property):
                meaning = _element(
                    c, node.ends[position], operands.value(c, base, None, node.at), node.indexes[position]
                )
                position += 1
                continue
            meaning = Accessor(node.at, found, base)
        parameters = meaning.property.parameters
        given = node.indexes[position : position + len(parameters)]
        if len(given) < len(parameters):
            raise c.error(node.at, f"the property {meaning.property.name} needs {len(parameters)} indexes")
        meaning.indexes = [passing.argument(c, *pair) for pair in zip(parameters, given, strict=True)]
        position += len(parameters)
    return meaning


def _element(c: Context, at: int, base: t.Expr, node: s.Node) -> t.Expr:
    type_ = base.type
    if type_.kind == "map":
        return t.Lookup(at, type_.element, base, containers.map_key(operands.converted(c, node, type_.key), type_))
    if type_.kind == "json":
        return json_access.item(at, base, conversions.convert(c, operands.operand(c, node), VARIANT))
    if type_.kind == "string":
        return t.Item(at, STRING, base, operands.converted(c, node, INTEGER), 1)
    if type_.kind not in ARRAYS:
        raise c.error(node.at, f"{type_} cannot be indexed")
    if type_.kind != "static":
        return t.Item(at, type_.element, base, operands.converted(c, node, INTEGER))
    index = operands.converted(c, node, INTEGER if type_.key.kind == "integer" else type_.key)
    if isinstance(index, t.Const) and not type_.low <= index.value <= type_.high:
        raise c.error(node.at, f"index {index.value} is outside the bounds {type_.low}..{type_.high}")
    return t.Item(
        at, type_.element, base, native(at, INTEGER, int, index) if type_.key is BOOLEAN else index, type_.low
    )


def _unary(c: Context, node: s.Unary, want: Type | None) -> Meaning:
    if node.operator == "old":
        olds = next((scope.olds for scope in c.own_scopes() if scope.olds is not None), None)
        if olds is None:
            raise c.error(node.at, "'old' belongs in a postcondition")
        return c.held(owned(operands.operand(c, node.operand)), olds)
    if node.operator != "@":
        return operations.unary(c, node.at, node.operator, operands.operand(c, node.operand))
    meaning = resolve(c, node.operand)
    if isinstance(meaning, Routines):
        function = (want and want.kind == "function" and invocation.pointer(c, meaning, want)) or invocation.pointer(
            c, meaning, None
        )
    else:
        function = None if isinstance(meaning, Address) else operands.value(c, meaning, None, node.at)
    if not function or function.type.kind != "function":
        raise c.error(node.at, "'@' needs a routine that can be a value")
    return Address(function)


def _array(c: Context, node: s.ArrayLiteral, want: Type | None) -> t.Expr:
    parts: list[t.Expr] = []
    for item in node.items:
        if not isinstance(item, s.Span):
            parts.append(operands.operand(c, item, want))
            continue
        first = operands.operand(c, item.low)
        low, high = constants.ordinal(c, first), constants.ordinal(c, operands.converted(c, item.high, first.type))
        if abs(high - low) > _MAX_SPAN:
            raise c.error(item.at, f"the range is too large: the limit is {_MAX_SPAN} elements")
        step = 1 if low <= high else -1
        kind = bool if first.type.kind == "boolean" else int
        parts += [t.Const(item.at, first.type, kind(number)) for number in range(low, high + step, step)]
    return conversions.array_literal(c, node.at, parts)


def _record(c: Context, node: s.RecordLiteral, want: Type | None) -> t.Expr:
    if not want or want.kind != "record":
        raise c.error(node.at, "a record's fields can only be listed where a record type is expected")
    given: dict[Field, t.Expr] = {}
    for name, item in node.fields:
        field = want.members.get(name.key)
        if not isinstance(field, Field) or not members.is_visible(c, field):
            raise c.error(name.at, f"{want} has no visible field '{name.text}'")
        if field in given:
            raise c.error(name.at, f"the field '{name.text}' is given twice")
        given[field] = owned(operands.converted(c, item, field.type))
    return built(node.at, want, {field.python: value for field, value in given.items()})


def _conditional(c: Context, node: s.Conditional, want: Type | None) -> t.Expr:
    test, then = operands.converted(c, node.test, BOOLEAN), operands.operand(c, node.then, want)
    otherwise = operands.operand(c, node.otherwise, want) if node.otherwise else default(node.at, then.type)
    type_ = conversions.common_type(then.type, otherwise.type)
    if want and (not type_ or want.kind in ("set", "dynamic")):
        type_ = want
    if not type_:
        raise c.error(node.at, f"one branch gives {then.type} and the other {otherwise.type}")
    return t.Choose(node.at, type_, test, *(conversions.convert(c, side, type_) for side in (then, otherwise)))
