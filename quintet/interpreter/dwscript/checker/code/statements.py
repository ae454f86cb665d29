"""Checks statements, and the declarations that may stand among them."""

from quintet.builtins.dwscript.types import (
    ARRAYS,
    BOOLEAN,
    VOID,
    Type,
    same,
)
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.code import assignments, loops, operators
from quintet.interpreter.dwscript.checker.names import natives
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Accessor, ConstantName, Routines, Symbol, VariableName
from quintet.interpreter.dwscript.checker.values import conversions, invocation, operands, places
from quintet.interpreter.dwscript.nodes import class_value, default, native, owned, performed, retyped
from quintet.interpreter.dwscript.tree import Body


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
                node = s.Assign(at, node.operator, node.target, assignments.infer_result(c, node.value))
            return assignments.assign(c, node)
        case s.Evaluate():
            value, is_action = evaluated(c, node.value)
            if not is_action:
                raise unused(c, node)
            return performed(at, value)
        case s.Variables():
            return _variables(c, node)
        case s.Block():
            return block(c, node)
        case s.If():
            return [t.If(at, operands.converted(c, node.test, BOOLEAN), block(c, node.then), block(c, node.otherwise))]
        case s.While():
            return [t.While(at, operands.converted(c, node.test, BOOLEAN), block(c, node.body, "loop"))]
        case s.Repeat():
            with c.nested(within="loop"):
                return [t.Repeat(at, sequence(c, node.body), operands.converted(c, node.test, BOOLEAN))]
        case s.For():
            return loops.check(c, node)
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
        case s.TypeDeclaration() | s.Routine() | s.Operator():
            c.parts.declare(c, node)
            deferred, c.pending.class_variables = c.pending.class_variables, []
            return deferred
        case _:
            raise c.error(at, "'uses' belongs at the top level")
    return []


def evaluated(c: Context, node: s.Node) -> tuple[t.Expr, bool]:
    """An expression that stands alone, and whether it does something rather than only give a value."""
    meaning = c.parts.resolve(c, node)
    value = operands.value(c, meaning, None, node.at)
    ran_program_code = isinstance(value, t.Call) and not isinstance(value.function, t.Const)
    is_bare = value.type.kind == "function" and all(parameter.optional for parameter in value.type.parameters)
    if is_bare and (value.type.element is VOID or not ran_program_code) and not isinstance(node, s.Routine | s.Unary):
        return invocation.call_bare(c, node.at, value), True
    is_call = isinstance(node, s.Call | s.New | s.Inherited) or isinstance(meaning, Routines)
    return value, is_call or (ran_program_code and not isinstance(meaning, Accessor))


def unused(c: Context, node: s.Evaluate) -> Exception:
    is_comparison = isinstance(node.value, s.Binary) and node.value.operator == "="
    return c.error(node.at, "the value of this expression is not used", "assign with :=" if is_comparison else None)


def type_and_value(c: Context, node: s.Variables | s.Constant) -> tuple[Type, t.Expr | None]:
    if node.type:
        type_ = operands.storable(c, node.type)
        if node.value is None:
            return type_, None
        is_lone = type_.kind == "static" and type_.size == 1 and not isinstance(node.value, s.ArrayLiteral)
        value = operands.expression(c, node.value, type_)
        if is_lone and value.type.kind not in ARRAYS:
            value = conversions.array_literal(c, value.at, [value])  # `(x)` lists one element
        return type_, owned(conversions.convert(c, value, type_))
    assert node.value
    meaning = c.parts.resolve(c, node.value)
    is_pointer = isinstance(meaning, Routines) and all(
        r.type.parameters and not r.type.parameters[0].optional for r in meaning.routines
    )
    value = (isinstance(meaning, Routines) and is_pointer and invocation.pointer(c, meaning, None)) or operands.value(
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
        earlier = c.session.scope.symbols.get(name.key) if c.scope is c.top else None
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
    c.output.statics.append(t.Assign(node.at, t.Read(node.at, type_, variable), value))
    return VariableName(node.name.text, variable)


def _case(c: Context, node: s.Case) -> Body:
    body: Body = []
    subject = c.held(operands.operand(c, node.subject), body)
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
        type_ = c.parts.type(c, handler.type)
        if type_.kind != "class":
            raise c.error(handler.at, f"expected an exception class, found {type_}")
        caught = native(handler.at, type_, c.session.faults.current)
        choice = t.If(handler.at, native(handler.at, BOOLEAN, isinstance, caught, class_value(node.at, type_)), [])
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
        if all(scope.within != "except" for scope in c.own_scopes()):
            raise c.error(node.at, "'raise' needs an exception, except in a handler")
        return [t.Raise(node.at)]
    value = operands.converted(c, node.value, natives.EXCEPTION)
    at = value.at if isinstance(value, t.Call) else node.end
    return [t.Raise(at, native(at, VOID, c.session.faults.raised, value))]


def _jump(c: Context, node: s.Jump) -> Body:
    enclosing = [scope.within for scope in c.own_scopes()]
    if node.kind != "exit":
        if "loop" not in enclosing:
            raise c.error(node.at, f"'{node.kind}' belongs in a loop")
        enclosing = enclosing[: enclosing.index("loop")]
    if "finally" in enclosing:
        raise c.error(node.at, f"'{node.kind}' cannot leave a finally block")
    body: Body = []
    if node.kind == "exit":
        c.function.exits_through_finally = c.function.exits_through_finally or "try" in enclosing
        if node.value:
            value, result = assignments.infer_result(c, node.value), c.function.result
            if not result or result.mode:
                raise c.error(node.at, "only a function can exit with a value")
            body = places.store(c, node.at, c.read(node.at, result), operands.converted(c, value, result.type))
    return [*body, t.Jump(node.at, node.kind)]
