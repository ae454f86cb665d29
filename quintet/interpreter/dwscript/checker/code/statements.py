"""Checks statements, and the declarations that may stand among them."""

from quintet.builtins.dwscript import library
from quintet.builtins.dwscript.types import (
    BOOLEAN,
    FLOAT,
    SCALARS,
    SINGLE,
    VOID,
    Type,
    same,
)
from quintet.builtins.dwscript.values import EXCEPTION, OBJECT
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.code import assignments, operators
from quintet.interpreter.dwscript.checker.names import members
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import (
    Accessor,
    ConstantName,
    Overloads,
    Routines,
    Scope,
    Symbol,
    VariableName,
)
from quintet.interpreter.dwscript.checker.values import (
    conversions,
    invocation,
    operands,
    ordinals,
    places,
    pointers,
    viewing,
)
from quintet.interpreter.dwscript.nodes import (
    class_value,
    default,
    is_single,
    native,
    outcome,
    owned,
    performed,
    retyped,
)
from quintet.interpreter.dwscript.tree import Body


def sequence(c: Context, nodes: list[s.Node]) -> Body:
    return [checked for node in nodes for checked in statement(c, node)]


def block(c: Context, node: s.Node | None, within: str = "") -> Body:
    with c.nested(within=within):
        if isinstance(node, s.Block):
            return sequence(c, node.body)
        return statement(c, node) if node else []


def statement(c: Context, node: s.Node) -> Body:
    c.statement_at = node.at
    if isinstance(node, s.TypeDeclaration | s.Routine | s.Operator | s.Constant | s.Variables):
        return _declaration(c, node)
    if isinstance(node, s.While | s.Repeat | s.For):
        from quintet.interpreter.dwscript.checker.code import loops

        return loops.check(c, node)
    match node:
        case s.Assign():
            return _assignment(c, node)
        case s.Evaluate():
            value, is_action = evaluated(c, node.value)
            if not is_action:
                raise unused(c, node)
            return _noting_failure(c, node, performed(node.at, value))
        case s.Block():
            return block(c, node)
        case s.If():
            test = operands.converted(c, node.test, BOOLEAN)
            return [t.If(node.at, test, block(c, node.then), block(c, node.otherwise))]
        case s.Case():
            return _case(c, node)
        case s.With():
            return _with(c, node)
        case s.Except():
            return [t.Except(node.at, block(c, node.body), _handlers(c, node))]
        case s.Finally():
            return [t.Finally(node.at, block(c, node.body, "try"), block(c, node.closing, "finally"))]
        case s.Jump():
            return _raise(c, node) if node.kind == "raise" else _jump(c, node)
        case s.Labelled():
            c.function.has_labels = True
            return [t.Label(node.at, node.label.key), *statement(c, node.statement)]
        case s.Goto():
            c.function.has_labels = True
            return [t.Goto(node.at, node.label.key)]
    raise c.error(node.at, "'uses' belongs at the top level")


def _declaration(c: Context, node: s.Node) -> Body:
    if not isinstance(node, s.TypeDeclaration):
        # The type section is over, so a pointer whose target has a meaning keeps that one.
        c.tables.open_pointers = [pair for pair in c.tables.open_pointers if pair[1].element.kind == "void"]
    if isinstance(node, s.Variables):
        return _absolute(c, node) if "absolute" in node.flags else _variables(c, node)
    if isinstance(node, s.Constant):
        c.declare(node.name, constant(c, node))
        return []
    c.parts.declare(c, node)
    deferred, c.pending.class_variables = c.pending.class_variables, []
    return deferred


def _assignment(c: Context, node: s.Assign) -> Body:
    if isinstance(node.target, s.Name) and node.target.key == "result":
        node = s.Assign(node.at, node.operator, node.target, assignments.infer_result(c, node.value))
    return assignments.assign(c, node)


def _noting_failure(c: Context, node: s.Evaluate, body: Body) -> Body:
    """Under `{$I-}`, a failure of the library's input or output is kept for `IOResult`."""
    name = node.value.callee if isinstance(node.value, s.Call) else node.value
    if c.dialect.is_on("i", node.at) or not isinstance(name, s.Name):
        return body
    found = members.find_symbol(c, name.key)
    if not (found and isinstance(found[0], Overloads) and found[0].routines[0].builtin):
        return body
    from quintet.builtins.dwscript.pascal import text_io

    note = native(node.at, VOID, text_io.standard_files(c.session.host).note_failure)
    return [t.Except(node.at, body, [t.Do(node.at, note)])]


def _with(c: Context, node: s.With) -> Body:
    subject, body = operands.operand(c, node.subject), Body()
    if subject.type.kind == "variant" and c.dialect.classic:
        return _with_element(c, node, c.held(subject, body), body)
    if subject.type.kind not in ("record", "class", "interface", "meta"):
        raise c.error(node.subject.at, f"'with' needs a record or an object, found {subject.type}")
    if subject.type.kind == "record" and isinstance(subject, t.Read):
        variable = subject.variable
    else:
        variable = c.variable("with", subject.type)
        variable.pinned = True
        places.mark_changed(c, subject)
        places.pin(c, subject)
        body.append(t.Assign(node.at, c.read(node.at, variable), subject, declares=True))
    with c.nested(Scope(c.scope, opened=subject.type, receiver=variable)):
        return body + block(c, node.body)


def _with_element(c: Context, node: s.With, element: t.Expr, body: Body) -> Body:
    """An element of an `array of const` is a Variant, whose fields are builtins."""
    with c.nested() as scope:
        for key in library.index("pascal.open_arrays", "TVarRec."):
            part = members.built_in_member(c, element, s.Name(node.at, key))
            scope.symbols[key] = ConstantName(key, operands.value(c, part))
        return body + block(c, node.body)


def evaluated(c: Context, node: s.Node) -> tuple[t.Expr, bool]:
    """An expression that stands alone, and whether it does something rather than only give a value."""
    meaning = c.parts.resolve(c, node)
    value = operands.value(c, meaning, None, node.at)
    last = outcome(value)
    ran_program_code = isinstance(last, t.Call) and not isinstance(last.function, t.Const)
    is_bare = value.type.kind == "function" and all(parameter.optional for parameter in value.type.parameters)
    if is_bare and (value.type.element is VOID or not ran_program_code) and not isinstance(node, s.Routine | s.Unary):
        return invocation.call_bare(c, node.at, value), True
    is_call = isinstance(node, s.Call | s.New | s.Inherited) or isinstance(meaning, Routines)
    return value, is_call or (ran_program_code and not isinstance(meaning, Accessor))


def unused(c: Context, node: s.Evaluate) -> Exception:
    is_comparison = isinstance(node.value, s.Binary) and node.value.operator == "="
    return c.error(node.at, "the value of this expression is not used", "assign with :=" if is_comparison else None)


def type_and_value(c: Context, node: s.Variables | s.Constant) -> tuple[Type, t.Expr | None]:
    if isinstance(node, s.Variables) and "absolute" in node.flags:
        raise c.error(node.at, "a field cannot be absolute")
    if not node.type:
        value = _inferred(c, node)
        return value.type, owned(value)
    type_ = operands.storable(c, node.type)
    if node.value is None:
        return type_, None
    value = operands.expression(c, node.value, type_)
    if (type_.kind == "static" or c.dialect.is_program) and conversions.is_lone_element(value, type_):
        value = conversions.array_literal(c, value.at, [value])
    return type_, owned(conversions.convert(c, value, type_))


def _inferred(c: Context, node: s.Variables | s.Constant) -> t.Expr:
    """The value of a declaration without a type, with the type that it is to have."""
    assert node.value
    meaning, value = c.parts.resolve(c, node.value), None
    if isinstance(meaning, Routines) and not any(invocation.accepts(routine, 0) for routine in meaning.routines):
        value = invocation.pointer(c, meaning, None)
    value = value or operands.value(c, meaning, None, node.value.at)
    if value.type is VOID:
        raise c.error(node.value.at, "a procedure gives no value")
    if value.type.kind == "nil":
        return retyped(value, OBJECT)
    if isinstance(node, s.Variables):
        return retyped(value, FLOAT) if value.type is SINGLE and constants.is_constant(value) else value
    set_type = c.dialect.classic and isinstance(value, t.Items) and ordinals.set_type_for(value.type.element)
    return conversions.convert(c, value, set_type) if set_type else value


def _variables(c: Context, node: s.Variables) -> Body:
    type_, value = type_and_value(c, node)
    body: Body = []
    if value and len(node.names) > 1:
        value = c.held(value, body)
    for name in node.names:
        earlier = c.session.scope.symbols.get(name.key) if c.scope is c.top else None
        if (
            isinstance(earlier, VariableName)
            and not (earlier.variable.mode or earlier.is_absolute)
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


def _absolute(c: Context, node: s.Variables) -> Body:
    assert node.type
    assert node.value
    type_, place, body = operands.storable(c, node.type), operands.expression(c, node.value), Body()
    if not isinstance(place, t.Read | t.Attribute | t.Item | t.Pointee):
        raise c.error(place.at, "'absolute' needs a variable")
    if isinstance(place, t.Read) and same(place.type, type_):
        variable, is_pointer = place.variable, False
    else:
        pointer = viewing.pointer_to(viewing.region(c, place), pointers.pointer_to(type_))
        variable, is_pointer = c.variable(node.names[0].text, pointer.type), True
        body.append(t.Assign(node.at, c.read(node.at, variable), pointer, declares=True))
    for name in node.names:
        c.declare(name, VariableName(name.text, variable, is_pointer))
    return body


def constant(c: Context, node: s.Constant) -> Symbol:
    type_, value = type_and_value(c, node)
    assert value
    # In classic Pascal a constant with a type is a variable that lasts as long as the program.
    is_variable = c.dialect.classic and node.type is not None
    value = value if is_variable and type_.kind not in SCALARS else constants.folded(c, value)
    if isinstance(value, t.Const) and not is_variable:
        return ConstantName(node.name.text, retyped(value, type_))
    variable = c.global_variable(node.name.text, type_, "" if is_variable else "const")
    variable.constant = None if is_variable else value
    c.output.statics.append(t.Assign(node.at, t.Read(node.at, type_, variable), value))
    return VariableName(node.name.text, variable)


def _case(c: Context, node: s.Case) -> Body:
    body: Body = []
    value = operands.operand(c, node.subject)
    subject = c.held(value, body)
    tail = body
    for labels, branch in node.branches:
        test = operators.matches(c, labels[0].at, subject, labels, is_character=is_single(value))
        choice = t.If(labels[0].at, test, block(c, branch))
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
        caught = native(
            handler.at, type_, c.session.faults.current_classic if c.dialect.is_program else c.session.faults.current
        )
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
    value = operands.converted(c, node.value, EXCEPTION)
    at = value.at if isinstance(outcome(value), t.Call) else node.end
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
