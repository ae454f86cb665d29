"""Checks assignments."""

from quintet.builtins.dwscript.types import VALUES
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.code import calls, operators
from quintet.interpreter.dwscript.checker.names import members
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Accessor, VariableName
from quintet.interpreter.dwscript.checker.values import accessors, conversions, operands, places


def _target(c: Context, node: s.Node) -> t.Expr | Accessor:
    if isinstance(node, s.Name) and (result := members.own_result(c, node)):
        return result
    if isinstance(node, s.Name) and not members.find_symbol(c, node.key):
        error = members.unknown(c, node)
        error.hint = error.hint or f"declare it first: var {node.text} := …"
        raise error
    meaning = c.parts.resolve(c, node)
    if not isinstance(meaning, t.Expr | Accessor):
        raise c.error(node.at, "only a variable, a field, an element or a property can be changed")
    return meaning


def assign(c: Context, node: s.Assign) -> list[t.Statement]:
    target, at = _target(c, node.target), node.at
    type_ = target.property.type if isinstance(target, Accessor) else target.type
    body: list[t.Statement] = []
    if node.operator == ":=":
        value = operands.converted(c, node.value, type_)
    else:
        if isinstance(target, Accessor):
            receiver = target.receiver
            if isinstance(receiver, t.Expr):
                receiver = (
                    places.steady_place(c, receiver, body) if receiver.type.kind in VALUES else c.steady(receiver, body)
                )
            indexes = target.indexes and [c.steady(index, body) for index in target.indexes]
            target = Accessor(target.at, target.property, receiver, indexes)
        else:
            target = places.steady_place(c, target, body)
        current = accessors.read_property(c, target) if isinstance(target, Accessor) else target
        if in_place := _change_in_place(c, node, current):
            return [*body, t.Do(at, in_place)]
        right = operands.operand(c, node.value, type_)
        value = conversions.convert(c, operators.binary(c, at, node.operator[0], current, right), type_)
    return body + (
        accessors.write_property(c, at, target, value)
        if isinstance(target, Accessor)
        else places.store(c, at, target, value)
    )


def _change_in_place(c: Context, node: s.Assign, current: t.Expr) -> t.Expr | None:
    if current.type.kind == "dynamic" and node.operator == "+=" and not c.dialect.is_program:
        places.mark_changed(c, current)
        from quintet.interpreter.dwscript.checker.builtin_calls import collections

        return collections.add(c, node.at, current, [node.value])
    return calls.class_operator(c, node.at, node.operator, current, node.value)


def infer_result(c: Context, value: s.Node) -> s.Node:
    """In a lambda with no declared result, the first value given to `Result` or `Exit` sets the type."""
    if not c.function.infers_result or c.function.result:
        return value
    checked = operands.operand(c, value)
    c.function.result = c.variable("Result", checked.type)
    outermost = [scope for scope in c.scope.chain() if scope.function is c.function][-1]
    outermost.symbols["result"] = VariableName("Result", c.function.result)
    return s.Checked(value.at, checked)
