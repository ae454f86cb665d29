"""Checks calls: chooses an overload, converts the arguments, and finds the code to run."""

from quintet.builtins.dwscript.types import VOID, Type, Typed
from quintet.builtins.dwscript.values import OBJECT
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.builtin_calls import inlining, intrinsics, rounding
from quintet.interpreter.dwscript.checker.code import overloads
from quintet.interpreter.dwscript.checker.names import natives
from quintet.interpreter.dwscript.checker.state import inheritance
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Overloads, Routine, Routines
from quintet.interpreter.dwscript.checker.values import floats, invocation, operands, passing
from quintet.interpreter.dwscript.nodes import effect, native

_ROUNDING = ("Trunc", "Round", "Floor", "Ceil")


def call(c: Context, callee: Routines, arguments: list[s.Node]) -> t.Expr:
    first = callee.routines[0]
    rounds = first.name in _ROUNDING and first.builtin and len(arguments) == 1 and not callee.receiver
    if rounds and c.dialect.is_program and not c.dialect.is_wide:
        precise = rounding.precisely(c, first.name, arguments[0], lambda argument: _call(c, callee, [argument]))
        return precise or _call(c, callee, arguments)
    return _call(c, callee, arguments)


def _call(c: Context, callee: Routines, arguments: list[s.Node]) -> t.Expr:
    at, receiver, routines = callee.at, callee.receiver, callee.routines
    first = routines[0]
    if receiver and first.builtin and not first.receiver and not first.builtin.topic.prefix:
        is_type = isinstance(receiver, t.Const) and isinstance(receiver.value, Type)
        arguments, receiver = [s.Checked(at, receiver.type if is_type else receiver), *arguments], None
    elif (
        arguments
        and first.owner
        and first.owner.kind == "helper"
        and all(invocation.needs_instance(r, receiver) for r in routines)
    ):
        receiver, arguments = operands.converted(c, arguments[0], first.owner.element), arguments[1:]
    routine, arguments = overloads.choose(c, Routines(at, routines, receiver), arguments)
    if "python" in routine.flags:
        given = [operands.operand(c, node) for node in arguments]
        return native(at, routine.type.element, routine.native, *(native(at, VOID, Typed, v, v.type) for v in given))
    if "collection" in routine.flags and receiver:
        from quintet.interpreter.dwscript.checker.builtin_calls import collections

        return collections.call(c, at, routine, receiver, arguments)
    # Only `Host.bind` may give out a builtin with an effect, so only others are replaced by code of their own.
    may_expand = routine.builtin and not routine.builtin.effect
    if may_expand and intrinsics.expands(routine):
        return intrinsics.expand(c, at, routine, arguments)
    if may_expand and c.dialect.is_wide and (wide := _wide_call(c, at, routine, arguments)):
        return wide
    passed = passing.bind(c, routine, arguments)
    before: t.Body = []
    if c.dialect.is_program and len(passed) > 1:
        passed = passing.in_order(c, passed, before)
    inline = may_expand and not routine.receiver and inlining.expand(c, at, routine, passed)
    return effect(before, inline or invocation.invoke(c, at, routine, receiver, passed, inherited=callee.inherited))


def _wide_call(c: Context, at: int, routine: Routine, arguments: list[s.Node]) -> t.Expr | None:
    if not (routine.builtin and routine.builtin.topic.title == "Maths"):
        return None
    values = [operands.operand(c, node) for node in arguments]
    are_numbers = all(value.type.kind in ("integer", "float") for value in values)
    return floats.wide_call(c, at, routine, values) if are_numbers else None


def call_value(c: Context, at: int, function: t.Expr, arguments: list[s.Node]) -> t.Expr:
    routine = Routine("the function", function.type)
    overloads.choose(c, Routines(at, [routine]), arguments)
    c.function.disturbs = True
    return t.Call(at, function.type.element, function, passing.bind(c, routine, arguments))


def new(c: Context, node: s.New) -> t.Expr:
    meaning = c.parts.resolve(c, node.target)
    class_ = operands.value(c, meaning, None, node.at)
    if class_.type.kind == "pointer" and not node.arguments:
        return call(c, Routines(node.at, natives.function("New").routines), [s.Checked(node.at, class_)])
    if class_.type.kind != "meta":
        raise c.error(node.at, f"expected a class, found {class_.type}")
    type_ = class_.type.element
    name = next((a.members["new "] for a in type_.lineage() if "new " in a.members), None)
    symbol = inheritance.own_member(type_, name.name.lower() if name else "create")
    constructors = [r for r in symbol.routines if r.kind == "constructor"] if isinstance(symbol, Overloads) else []
    return call(c, Routines(node.at, constructors or OBJECT.members["create"].routines, class_), node.arguments)


def class_operator(c: Context, at: int, symbol: str, receiver: t.Expr, operand: s.Node) -> t.Expr | None:
    type_: Type = receiver.type
    found = inheritance.own_member(type_, f"operator {symbol}")
    return call(c, Routines(at, found.routines, receiver), [operand]) if isinstance(found, Overloads) else None
