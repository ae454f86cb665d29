"""Checks statements, and the declarations that may stand among them."""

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
    first_bit,
    same,
)
from quintet.interpreter.dwscript import checker
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker import (
    calls,
    constants,
    conversions,
    expressions,
    members,
    natives,
    operators,
    places,
)
from quintet.interpreter.dwscript.checker.context import Context, default, native, owned, retyped
from quintet.interpreter.dwscript.checker.symbols import Accessor, ConstantName, Routines, Symbol, VariableName

Body = list[t.Statement]


def sequence(c: Context, nodes: list[s.Node]) -> Body:
    return [checked for node in nodes for checked in statement(c, node)]


def block(c: Context, node: s.Node | None, within: str = "") -> Body:
    with c.nested(within=within):
        return sequence(c, node.body if isinstance(node, s.Block) else [node] if node else [])


def statement(c: Context, node: s.Node) -> Body:
    c.statement_at = at = node.at
    match node:
        case s.Assign():
            if isinstance(node.target, s.Name) and node.target.key == "result":
                node = s.Assign(at, node.operator, node.target, checker.routines.infer_result(c, node.value))
            return places.assign(c, node)
        case s.Evaluate():
            value, is_action = evaluated(c, node.value)
            if not is_action:
                raise unused(c, node)
            return performed(c, at, value)
        case s.Variables():
            return _variables(c, node)
        case s.Block():
            return block(c, node)
        case s.If():
            return [
                t.If(at, expressions.converted(c, node.test, BOOLEAN), block(c, node.then), block(c, node.otherwise))
            ]
        case s.While():
            return [t.While(at, expressions.converted(c, node.test, BOOLEAN), block(c, node.body, "loop"))]
        case s.Repeat():
            with c.nested(within="loop"):
                return [t.Repeat(at, sequence(c, node.body), expressions.converted(c, node.test, BOOLEAN))]
        case s.For():
            with c.nested():
                return _count(c, node, node.stop) if node.stop else _for_in(c, node)
        case s.Case():
            return _case(c, node)
        case s.Except():
            return [t.Except(at, block(c, node.body), _handlers(c, node))]
        case s.Finally():
            return [t.Finally(at, block(c, node.body, "try"), block(c, node.closing, "finally"))]
        case s.Jump():
            return _raise(c, node) if node.kind == "raise" else _jump(c, node)
        case s.Constant():
            c.declare(node.name, constant(c, node))
        case s.TypeDeclaration():
            checker.type_syntax.declare(c, node)
            deferred, c.deferred = c.deferred, []
            return deferred
        case s.Routine():
            checker.routines.declare(c, node)
        case s.Operator():
            checker.routines.declare_operator(c, node)
        case _:
            raise c.error(at, "'uses' belongs at the top level")
    return []


def evaluated(c: Context, node: s.Node) -> tuple[t.Expr, bool]:
    """An expression that stands alone, and whether it does something rather than only give a value."""
    meaning = expressions.resolve(c, node)
    value = expressions.value(c, meaning, None, node.at)
    ran_program_code = isinstance(value, t.Call) and not isinstance(value.function, t.Const)
    is_bare = value.type.kind == "function" and all(parameter.optional for parameter in value.type.parameters)
    if is_bare and (value.type.element is VOID or not ran_program_code) and not isinstance(node, s.Routine | s.Unary):
        return calls.call_value(c, node.at, value, []), True
    is_call = isinstance(node, s.Call | s.New | s.Inherited) or isinstance(meaning, Routines)
    return value, is_call or (ran_program_code and not isinstance(meaning, Accessor))


def unused(c: Context, node: s.Evaluate) -> Exception:
    is_comparison = isinstance(node.value, s.Binary) and node.value.operator == "="
    return c.error(node.at, "the value of this expression is not used", "assign with :=" if is_comparison else None)


def performed(c: Context, at: int, value: t.Expr) -> Body:
    match value:
        case t.Effect():
            return [*value.body, *(performed(c, at, value.value) if isinstance(value.value, t.Call | t.Effect) else [])]
        case t.Choose() if value.type is VOID:
            return [t.If(at, value.test, [t.Do(at, value.then)])]
    return [t.Do(at, value)]


def type_and_value(c: Context, node: s.Variables | s.Constant) -> tuple[Type, t.Expr | None]:
    if node.type:
        type_ = checker.type_syntax.storable(c, node.type)
        if node.value is None:
            return type_, None
        is_lone = type_.kind == "static" and type_.size == 1 and not isinstance(node.value, s.ArrayLiteral)
        value = expressions.expression(c, node.value, type_)
        if is_lone and value.type.kind not in ARRAYS:
            value = expressions.array_literal(c, value.at, [value])  # `(x)` lists one element
        return type_, owned(conversions.convert(c, value, type_))
    assert node.value
    meaning = expressions.resolve(c, node.value)
    is_pointer = isinstance(meaning, Routines) and all(
        r.type.parameters and not r.type.parameters[0].optional for r in meaning.routines
    )
    value = (isinstance(meaning, Routines) and is_pointer and calls.pointer(c, meaning, None)) or expressions.value(
        c, meaning, None, node.value.at
    )
    if value.type is VOID:
        raise c.error(node.value.at, "a procedure gives no value")
    if value.type.kind == "nil":
        return natives.OBJECT, value
    return value.type, owned(value)


def _variables(c: Context, node: s.Variables) -> Body:
    type_, value = type_and_value(c, node)
    body: Body = []
    if value and len(node.names) > 1:
        value = c.held(value, body)
    for name in node.names:
        earlier = c.session.symbols.get(name.key) if c.scope is c.top else None
        if (
            isinstance(earlier, VariableName)
            and not earlier.variable.mode
            and str(earlier.variable.type) == str(type_)
            and same(earlier.variable.type, type_)
        ):
            variable = earlier.variable  # so that earlier routines see the new value
            c.declare(name, VariableName(name.text, variable))
        else:
            variable = c.declare_variable(name, type_)
        initial = owned(value) if value else default(name.at, type_)
        body.append(t.Assign(name.at, c.read(name.at, variable), initial, declares=True))
    return body


def constant(c: Context, node: s.Constant) -> Symbol:
    type_, value = type_and_value(c, node)
    assert value
    value = constants.folded(c, value)
    if isinstance(value, t.Const):
        return ConstantName(node.name.text, retyped(value, type_))
    variable = c.global_variable(node.name.text, type_, "const")
    variable.constant = value
    c.statics.append(t.Assign(node.at, t.Read(node.at, type_, variable), value))
    return VariableName(node.name.text, variable)


def _loop_variable(c: Context, node: s.For, natural: Type) -> t.Read:
    if node.declares:
        return c.read(
            node.at,
            c.declare_variable(node.variable, checker.type_syntax.storable(c, node.type) if node.type else natural),
        )
    place = members.lookup(c, node.variable)
    if not isinstance(place, t.Read) or place.variable.mode not in ("", "var"):
        raise c.error(node.variable.at, "a loop needs a variable that can be changed")
    return place


def _loop_body(c: Context, node: s.For, place: t.Read, type_: Type, through: bool) -> tuple[t.Variable, Body]:
    """The variable that the loop sets. If `through`, that is a hidden one, converted at each turn."""
    if not through:
        return place.variable, block(c, node.body, "loop")
    hidden = t.Variable("", type_, c.linker.unique("each"))
    value: t.Expr = t.Read(node.at, type_, hidden)
    if type_.kind == "string" and place.type.kind == "integer":
        value = native(node.at, INTEGER, ord, value)
    elif place.type.kind == "boolean" and type_.kind == "integer":
        value = native(node.at, BOOLEAN, bool, value)
    body: Body = [t.Assign(node.at, place, owned(conversions.convert(c, value, place.type)), declares=node.declares)]
    return hidden, body + block(c, node.body, "loop")


def _step(c: Context, node: s.For) -> t.Expr | None:
    if not node.step:
        return None
    step = expressions.converted(c, node.step, INTEGER)
    if not isinstance(step, t.Const):
        return native(node.at, INTEGER, runtime.positive_step, step)
    if step.value <= 0:
        raise c.error(step.at, f"FOR loop STEP should be strictly positive: {step.value}")
    return step


def _count(c: Context, node: s.For, limit: s.Node) -> Body:
    start = expressions.operand(c, node.start)
    is_whole = start.type.kind in VARIANTS or "subrange" in start.type.flags
    place = _loop_variable(c, node, INTEGER if is_whole else start.type)
    if place.type.kind not in ("integer", "enum", "boolean"):
        raise c.error(node.variable.at, f"a loop cannot count with {place.type}")
    opening: Body = []
    start = conversions.convert(c, start, place.type)
    stop = expressions.converted(c, limit, place.type)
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
        else any(_mentions(p, variable) for p in constants.parts(value))
    )


def _for_in(c: Context, node: s.For) -> Body:
    at, meaning = node.at, expressions.resolve(c, node.start)
    items: t.Expr
    if isinstance(meaning, Type) and (meaning.kind == "enum" or "subrange" in meaning.flags):
        element, items = (
            meaning,
            t.Const(
                at, VOID, sorted(meaning.names) if "flags" in meaning.flags else range(meaning.low, meaning.high + 1)
            ),
        )
    else:
        items = expressions.called(c, meaning, node.start.at)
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
    through = element.kind in VALUES or conversions.distance(element, place.type) is None
    variable, body = _loop_body(c, node, place, element, through)
    return [t.Each(at, variable, items, body)]


def _case(c: Context, node: s.Case) -> Body:
    body: Body = []
    subject = c.held(expressions.operand(c, node.subject), body)
    tail = body
    for labels, branch in node.branches:
        choice = t.If(labels[0].at, operators.matches(c, labels[0].at, subject, labels), block(c, branch))
        tail.append(choice)
        tail = choice.otherwise
    tail += block(c, node.otherwise)
    return body


def _handlers(c: Context, node: s.Except) -> Body:
    body: Body = []
    tail = body
    for handler in node.handlers:
        type_ = checker.type_syntax.resolve(c, handler.type)
        if type_.kind != "class":
            raise c.error(handler.at, f"expected an exception class, found {type_}")
        caught = native(handler.at, type_, c.faults.current)
        choice = t.If(
            handler.at, native(handler.at, BOOLEAN, isinstance, caught, members.class_value(node.at, type_)), []
        )
        with c.nested():
            if handler.name:
                place = c.read(handler.at, c.declare_variable(handler.name, type_))
                choice.then.append(t.Assign(handler.at, place, caught, declares=True))
            choice.then += block(c, handler.body, "except")
        tail.append(choice)
        tail = choice.otherwise
    tail += block(c, node.otherwise, "except") if node.otherwise else [t.Raise(node.at)]
    return body


def _raise(c: Context, node: s.Jump) -> Body:
    if not node.value:
        if "except" not in c.enclosing:
            raise c.error(node.at, "'raise' needs an exception, except in a handler")
        return [t.Raise(node.at)]
    value = expressions.converted(c, node.value, natives.EXCEPTION)
    at = value.at if isinstance(value, t.Call) else node.end
    return [t.Raise(at, native(at, VOID, c.faults.raised, value))]


def _jump(c: Context, node: s.Jump) -> Body:
    enclosing = c.enclosing
    if node.kind != "exit":
        if "loop" not in enclosing:
            raise c.error(node.at, f"'{node.kind}' belongs in a loop")
        enclosing = enclosing[len(enclosing) - enclosing[::-1].index("loop") :]
    if "finally" in enclosing:
        raise c.error(node.at, f"'{node.kind}' cannot leave a finally block")
    body: Body = []
    if node.kind == "exit":
        c.function.exits_through_finally = c.function.exits_through_finally or "try" in enclosing
        if node.value:
            value, result = checker.routines.infer_result(c, node.value), c.function.result
            if not result or result.mode:
                raise c.error(node.at, "only a function can exit with a value")
            body = [t.Assign(node.at, c.read(node.at, result), owned(expressions.converted(c, value, result.type)))]
    return [*body, t.Jump(node.at, node.kind)]
