"""Finds what an expression's syntax means: a value, a type, a property or a routine's name."""

from quintet.builtins.dwscript import arrays
from quintet.builtins.dwscript.operators import set_span
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BOOLEAN,
    CHAR,
    FLOAT,
    INTEGER,
    NIL,
    QWORD,
    REFERENCES,
    STRING,
    VALUES,
    VARIANT,
    VOID,
    Type,
    array_of,
)
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.code import calls, operators
from quintet.interpreter.dwscript.checker.names import containers, json_access, members
from quintet.interpreter.dwscript.checker.state import constants, inheritance
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import (
    Accessor,
    Address,
    Field,
    Generic,
    Meaning,
    Overloads,
    Property,
    Routines,
    Unit,
)
from quintet.interpreter.dwscript.checker.values import (
    conversions,
    floats,
    invocation,
    operands,
    operations,
    ordinals,
    passing,
    pointers,
)
from quintet.interpreter.dwscript.nodes import built, default, effect, literal, native, owned

_LITERALS = {bool: BOOLEAN, int: INTEGER, float: FLOAT, str: STRING, type(None): NIL}
_MAX_SPAN = 100_000


class Probed(Exception):
    """The checker has reached the editor's mark, a member with an empty name."""

    def __init__(self, meaning: Meaning) -> None:
        self.meaning = meaning


def resolve(c: Context, node: s.Node, want: Type | None = None) -> Meaning:
    match node:
        case s.Name():
            return _name(c, node, want)
        case s.Literal():
            return _literal(c, node)
        case s.Dereference():
            return pointers.target_of(c, node.at, operands.operand(c, node.pointer))
        case s.Padded():
            raise c.error(node.width.at, "a width belongs only in Write, WriteLn and Str")
        case s.Binary():
            return operators.check_binary(c, node)
        case s.Call():
            return _call(c, node)
        case s.Member(name=s.Name(text="")):
            raise Probed(resolve(c, node.base))
        case s.Member():
            return _dotted_unit(c, node) or members.member(c, _base(c, node.base), node.name)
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
            return _new_array(c, node)
        case s.New():
            return calls.new(c, node)
        case s.Inherited():
            return _inherited(c, node)
    raise c.error(node.at, "expected an expression")


def _name(c: Context, node: s.Name, want: Type | None) -> Meaning:
    """In classic Pascal a function's bare name is its result; in Delphi's mode, only where it cannot be a call."""
    may_be_result = c.dialect.classic and not (want and want.kind == "function")
    result = members.own_result(c, node) if may_be_result else None
    if result and c.dialect.mode in ("delphi", "tp") and (found := members.find_symbol(c, node.key)):
        routines = found[0].routines if isinstance(found[0], Overloads) else []
        result = None if any(invocation.accepts(routine, 0) for routine in routines) else result
    return result or members.lookup(c, node)


def _literal(c: Context, node: s.Literal) -> t.Expr:
    value = node.value
    if c.dialect.is_program and isinstance(value, float):
        return floats.constant(c, node)
    if c.dialect.classic and isinstance(value, str) and len(value) == 1:
        return t.Const(node.at, CHAR, value)
    is_unsigned = type(value) is int and value > INTEGER.high
    return t.Const(node.at, QWORD if is_unsigned else _LITERALS[type(value)], value)


def _new_array(c: Context, node: s.New) -> t.Expr:
    type_ = element = operands.storable(c, node.target)
    for _ in node.arguments:
        type_ = array_of(type_)
    sizes = [operands.converted(c, size, INTEGER) for size in node.arguments]
    return native(node.at, type_, arrays.new_array, element, *sizes)


def _dotted_unit(c: Context, node: s.Member) -> Unit | None:
    """A unit whose name has dots in it."""
    names, inner = [node.name.key], node.base
    while isinstance(inner, s.Member):
        names, inner = [inner.name.key, *names], inner.base
    key = ".".join([inner.key, *names]) if isinstance(inner, s.Name) else ""
    found = next((scope.symbols[key] for scope in c.scope.chain() if key in scope.symbols), None)
    return found if isinstance(found, Unit) else None


def _base(c: Context, node: s.Node) -> t.Expr | Type | Unit:
    if isinstance(node, s.Name) and node.key == "default":
        return Unit(node.text, None)
    meaning = resolve(c, node)
    if isinstance(meaning, Type | Unit):
        return meaning
    return _through_pointer(c, operands.called(c, meaning, node.at))


def _through_pointer(c: Context, value: t.Expr) -> t.Expr:
    """Delphi lets `p.x` and `p[i]` stand for `p^.x` and `p^[i]`."""
    is_to_parts = value.type.kind == "pointer" and value.type.element.kind in (*VALUES, "dynamic")
    return pointers.target_of(c, value.at, value) if is_to_parts else value


def _routine_or_other(c: Context, node: s.Node) -> Meaning:
    """Before brackets and after `@`, a function's own name is the function."""
    return members.lookup(c, node) if isinstance(node, s.Name) else resolve(c, node)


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
        elif isinstance(base, Type) and base.kind == "dynamic" and callee.name.key == "create":
            return operands.converted(c, s.ArrayLiteral(node.at, node.arguments), base)
        elif isinstance(base, Type) and base.kind == "enum" and callee.name.key in ("low", "high"):
            meaning = members.built_in_member(c, base, callee.name)
        meaning = meaning or members.member(c, base, callee.name)
    else:
        meaning = _routine_or_other(c, callee)
    if isinstance(meaning, Routines):
        first = meaning.routines[0].type
        if not (
            node.arguments and len(meaning.routines) == 1 and not first.parameters and first.element.kind == "function"
        ):
            return calls.call(c, meaning, node.arguments)
    if isinstance(meaning, Type) and meaning.kind == "record" and (fields := _as_fields(node.arguments)):
        return _record(c, s.RecordLiteral(node.at, fields), meaning)
    if isinstance(meaning, Type):
        if len(node.arguments) != 1:
            raise c.error(node.at, f"a cast to {meaning} takes one value")
        return _cast(c, node.at, operands.operand(c, node.arguments[0], meaning), meaning)
    if isinstance(meaning, Generic):
        raise c.error(node.at, f"{meaning.name} needs type arguments")
    function = operands.value(c, meaning, None, node.at)
    if function.type.kind == "function":
        return calls.call_value(c, node.at, function, node.arguments)
    if not node.arguments and isinstance(meaning, Accessor) and "reintroduce" in meaning.property.flags:
        return function
    if not node.arguments and isinstance(callee, s.Name) and callee.key == "pi" and c.dialect.is_program:
        return function  # a function there, whose value is a constant
    raise c.error(node.at, f"{function.type} cannot be called")


def _as_fields(arguments: list[s.Node]) -> list[tuple[s.Name, s.Node]]:
    """`name: value` parses as a value with a width."""
    padded = [node for node in arguments if isinstance(node, s.Padded) and not node.decimals]
    fields = [(node.value, node.width) for node in padded if isinstance(node.value, s.Name)]
    return fields if len(fields) == len(arguments) else []


def _cast(c: Context, at: int, value: t.Expr, target: Type) -> t.Expr:
    result = conversions.cast(c, at, value, target)
    is_place = isinstance(value, t.Read | t.Attribute | t.Item)
    is_other_view = target.is_ordinal or target.kind in REFERENCES or isinstance(result, t.Call)
    if value.type.kind == "untyped" or not (c.dialect.classic and is_place and is_other_view):
        return result
    return t.Recast(
        at,
        target,
        "",
        result,
        value,
        anew=lambda place: _cast(c, at, place, target),
        back=lambda changed: conversions.cast(c, at, changed, value.type),
    )


def _index(c: Context, node: s.Index) -> Meaning:
    meaning, position = resolve(c, node.base), 0
    while position < len(node.indexes):
        if not (isinstance(meaning, Accessor) and meaning.property.parameters and meaning.indexes is None):
            base = (
                meaning if isinstance(meaning, Type) else _through_pointer(c, operands.called(c, meaning, node.base.at))
            )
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
        first = 0 if pointers.is_to_characters(type_) else 1
        character = CHAR if c.dialect.classic else STRING
        index = operands.converted(c, node, INTEGER)
        return t.Item(at, character, base, index, first, c.dialect.classic, c.dialect.has_room(type_))
    if type_.kind == "pointer":
        raise pointers.arithmetic_refused(c, node.at)
    if type_.kind not in ARRAYS:
        raise c.error(node.at, f"{type_} cannot be indexed")
    low = type_.low if type_.kind == "static" else 0
    if isinstance(node, s.Span):
        bounds = (operands.converted(c, bound, INTEGER) for bound in (node.low, node.high))
        return t.Unary(at, array_of(type_.element), "", native(at, VOID, arrays.Window, base, low, *bounds))
    if type_.kind != "static":
        return t.Item(at, type_.element, base, operands.converted(c, node, INTEGER))
    index = ordinals.number_of(operands.converted(c, node, INTEGER if type_.key.kind == "integer" else type_.key))
    if isinstance(index, t.Const) and not low <= index.value <= type_.high and not c.dialect.classic:
        raise c.error(node.at, f"index {index.value} is outside the bounds {low}..{type_.high}")
    return t.Item(at, type_.element, base, index, low)


def _unary(c: Context, node: s.Unary, want: Type | None) -> Meaning:
    if node.operator == "old":
        olds = next((scope.olds for scope in c.own_scopes() if scope.olds is not None), None)
        if olds is None:
            raise c.error(node.at, "'old' belongs in a postcondition")
        return c.held(owned(operands.operand(c, node.operand)), olds)
    if node.operator != "@":
        return operations.unary(c, node.at, node.operator, operands.operand(c, node.operand))
    meaning = _routine_or_other(c, node.operand)
    value = None
    if isinstance(meaning, Routines):
        wanted = want and want.kind == "function" and invocation.pointer(c, meaning, want)
        value = wanted or invocation.pointer(c, meaning, None)
    elif not isinstance(meaning, Address):
        value = operands.value(c, meaning, None, node.at)
    if value and value.type.kind == "function":
        return Address(value)
    if value and (c.dialect.classic or (want and want.kind == "pointer")):
        return pointers.address_of(c, value)
    raise c.error(node.at, "'@' needs a routine that can be a value")


def _array(c: Context, node: s.ArrayLiteral, want: Type | None) -> t.Expr:
    parts: list[t.Expr] = []
    spans: list[list[t.Expr]] = []  # those that are not constant, which only a set can have
    for item in node.items:
        if not isinstance(item, s.Span):
            parts.append(_listed(c, item, want))
            continue
        first = operands.operand(c, item.low)
        type_ = INTEGER if first.type.kind == "integer" else first.type
        last = operands.converted(c, item.high, type_)
        if c.dialect.classic and not (constants.is_constant(first) and constants.is_constant(last)):
            spans.append([first, last])
            continue
        low, high = constants.ordinal(c, first), constants.ordinal(c, last)
        if abs(high - low) > _MAX_SPAN:
            raise c.error(item.at, f"the range is too large: the limit is {_MAX_SPAN} elements")
        step = 1 if low <= high or c.dialect.classic else -1
        parts += [ordinals.from_number(literal(item.at, number), type_) for number in range(low, high + step, step)]
    listed = conversions.array_literal(c, node.at, parts)
    if not spans:
        return listed
    if not (set_type := ordinals.set_type_for(want or spans[0][0].type)):
        raise c.error(node.at, f"a set cannot hold {spans[0][0].type}")
    pieces = [native(node.at, set_type, set_span, *map(ordinals.number_of, span)) for span in spans]
    return ordinals.set_of(node.at, set_type, [conversions.convert(c, listed, set_type), *pieces])


def _listed(c: Context, node: s.Node, want: Type | None) -> t.Expr:
    value = operands.operand(c, node, want)
    is_lone = want and conversions.is_lone_element(value, want)
    return conversions.array_literal(c, value.at, [value]) if is_lone and c.dialect.classic else value


def _record(c: Context, node: s.RecordLiteral, want: Type | None) -> t.Expr:
    if not want or want.kind != "record":
        raise c.error(node.at, "a record's fields can only be listed where a record type is expected")
    given: dict[Field, t.Expr] = {}
    for name, item in node.fields:
        field = inheritance.own_member(want, name.key)
        if not isinstance(field, Field) or not members.is_visible(c, field):
            raise c.error(name.at, f"{want} has no visible field '{name.text}'")
        if field in given:
            raise c.error(name.at, f"the field '{name.text}' is given twice")
        given[field] = owned(operands.converted(c, item, field.type))
    if any(field.overlay for field in given):
        body: t.Body = []
        record = c.held(default(node.at, want), body)
        for field, value in given.items():
            body.append(t.Assign(node.at, operands.value(c, members.meaning_of(c, node.at, field, record)), value))
        return effect(body, record)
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
