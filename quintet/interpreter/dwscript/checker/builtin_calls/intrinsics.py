"""The builtins whose code depends on the types of their arguments."""

from quintet.builtins.dwscript import arrays, core, text
from quintet.builtins.dwscript.conversions import rounded, to_text
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BOOLEAN,
    INTEGER,
    REFERENCES,
    STRING,
    VARIANT,
    VARIANTS,
    VOID,
    Type,
    same,
)
from quintet.builtins.dwscript.values import cells
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.builtin_calls import collections, inlining
from quintet.interpreter.dwscript.checker.names import members, natives
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine, TypeName, Unit
from quintet.interpreter.dwscript.checker.values import conversions, operands, places
from quintet.interpreter.dwscript.nodes import concat, default, literal, native, negated, owned, retyped


def expand(c: Context, at: int, routine: Routine, arguments: list[s.Node]) -> t.Expr | None:
    assert routine.builtin
    name = routine.builtin.full_name.lower()
    if name in ("print", "println"):
        pieces = [_printed(c, node) for node in arguments] + [literal(at, "\n")] * (name == "println")
        return native(at, VOID, c.session.host.console.write, concat(at, pieces or [literal(at, "")]))
    if routine.builtin.topic.title == "JSON" and arguments and routine.builtin.parameters[0].type == "any":
        value = operands.operand(c, arguments[0])
        pairs = zip(arguments[1:], routine.type.parameters[1:], strict=False)
        rest = [operands.converted(c, node, parameter.type) for node, parameter in pairs]
        return native(at, routine.type.element, c.session.host.bind(routine.builtin), value, value.type, *rest)
    if routine.builtin.function is not core.by_compiler:
        return None
    match name:
        case "length" | "low" | "high":
            meaning = c.parts.resolve(c, arguments[0])
            return measure(c, at, name, meaning if isinstance(meaning, Type) else operands.called(c, meaning, at))
        case "inc" | "dec" | "succ" | "pred":
            return _step(c, at, name, arguments)
        case "include" | "exclude":
            return collections.change_set(c, at, name, operands.expression(c, arguments[0]), arguments[1])
        case "default":
            return default(at, operands.named_type(c, arguments[0]))
        case "sizeof":
            meaning = c.parts.resolve(c, arguments[0])
            return literal(at, cells(meaning if isinstance(meaning, Type) else operands.called(c, meaning, at).type))
        case "currentstacktrace":
            return native(at, STRING, c.session.faults.calls)
        case "currentsourcecodelocation" | "callersourcecodelocation":
            return native(
                at, natives.LOCATION, c.session.faults.location, natives.LOCATION.runtime, name.startswith("caller")
            )
        case "exceptobject":
            return native(at, natives.EXCEPTION, c.session.faults.current)
        case "declared" | "defined":
            wanted = constants.known(operands.converted(c, arguments[0], STRING))
            if wanted is None:
                raise c.error(arguments[0].at, "a constant is expected here")
            return literal(at, _is_declared(c, wanted) if name == "declared" else wanted.lower() in c.tables.defines)
    return {"setlength": _set_length, "swap": _swap, "assert": _assert, "assigned": _assigned, "ord": _ord}[name](
        c, at, arguments
    )


def _printed(c: Context, node: s.Node) -> t.Expr:
    value = operands.operand(c, node)
    if value.type.kind in (*ARRAYS, "meta"):
        return native(node.at, STRING, to_text, value)
    return inlining.text_of(value) or native(node.at, STRING, to_text, conversions.convert(c, value, VARIANT))


def measure(c: Context, at: int, name: str, subject: t.Expr | Type) -> t.Expr:
    """`Length`, `Low` or `High`."""
    type_ = subject if isinstance(subject, Type) else subject.type
    if type_.kind == "static" or (type_.kind in ("integer", "enum", "boolean") and name != "length"):
        if name == "length":
            return literal(at, type_.size)
        bound, index = type_.low if name == "low" else type_.high, type_.key or type_
        return t.Const(at, index, bool(bound) if index.kind == "boolean" else bound)
    if isinstance(subject, t.Expr):
        if type_.kind in VARIANTS:
            subject, type_ = conversions.convert(c, subject, STRING), STRING
        if type_.kind in (*ARRAYS, "string") or (type_.kind, name) == ("map", "length"):
            if name == "low":
                return literal(at, int(type_.kind == "string"))
            length = native(at, INTEGER, len, subject)
            is_length = name == "length" or type_.kind == "string"
            return length if is_length else t.Binary(at, INTEGER, "-", length, literal(at, 1))
    raise c.error(at, f"{type_} has no {name.title()}")


def _step(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    body: list[t.Statement] = []
    subject = operands.expression(c, arguments[0])
    changes = name in ("inc", "dec")
    subject = places.steady_place(c, subject, body) if changes else subject
    whole = conversions.convert(c, subject, INTEGER)
    step = operands.converted(c, arguments[1], INTEGER) if arguments[1:] else literal(at, 1)
    result: t.Expr = t.Binary(at, INTEGER, "+" if name in ("inc", "succ") else "-", whole, step)
    result = retyped(result, subject.type) if subject.type.kind == "enum" else result
    if not changes:
        return result
    body += places.store(c, at, subject, conversions.convert(c, result, subject.type))
    again = c.read(at, subject.variable) if isinstance(subject, t.Read) else subject
    return t.Effect(at, subject.type, body, again)


def _set_length(c: Context, at: int, arguments: list[s.Node]) -> t.Expr:
    subject, count = operands.expression(c, arguments[0]), operands.converted(c, arguments[1], INTEGER)
    if subject.type.kind == "dynamic":
        places.mark_changed(c, subject)
        return native(at, VOID, arrays.set_length, subject.type.element, subject, count)
    if subject.type.kind != "string":
        raise c.error(subject.at, f"expected a dynamic array or a string, found {subject.type}")
    body: list[t.Statement] = []
    subject = places.steady_place(c, subject, body)
    body += places.store(c, at, subject, native(at, STRING, text.resized, subject, count))
    return t.Effect(at, VOID, body, t.Const(at, VOID, None))


def _swap(c: Context, at: int, arguments: list[s.Node]) -> t.Expr:
    body: list[t.Statement] = []
    first, second = (places.steady_place(c, operands.expression(c, node), body, frozen=True) for node in arguments)
    if not same(first.type, second.type):
        raise c.error(second.at, f"expected {first.type}, found {second.type}")
    kept = c.held(owned(first), body)
    body += [*places.store(c, at, first, second), *places.store(c, at, second, kept)]
    return t.Effect(at, VOID, body, t.Const(at, VOID, None))


def _assert(c: Context, at: int, arguments: list[s.Node]) -> t.Expr:
    test = operands.converted(c, arguments[0], BOOLEAN)
    detail: list[t.Expr] = [literal(at, "")]
    if arguments[1:]:
        detail = [literal(at, " : "), operands.converted(c, arguments[1], STRING)]
    failure = native(at, VOID, core.assertion_failed, "Assertion failed", concat(at, detail))
    return t.Choose(at, VOID, negated(test), failure, t.Const(at, VOID, None))


def _assigned(c: Context, at: int, arguments: list[s.Node]) -> t.Expr:
    value = operands.expression(c, arguments[0])
    if value.type.kind in ("dynamic", "map"):
        return native(at, BOOLEAN, bool, value)
    if value.type.kind not in (*REFERENCES, "nil"):
        raise c.error(value.at, f"{value.type} is no reference")
    return t.Binary(at, BOOLEAN, "is not", value, t.Const(at, value.type, None))


def _ord(c: Context, at: int, arguments: list[s.Node]) -> t.Expr:
    value = operands.operand(c, arguments[0])
    kind = value.type.kind
    if kind in ("integer", "enum"):
        return retyped(value, INTEGER)
    if kind not in ("boolean", "string", "float", *VARIANTS):
        raise c.error(value.at, f"{value.type} has no ordinal value")
    if kind == "string" and isinstance(value, t.Item) and value.base.type.kind == "string":
        return native(at, INTEGER, ord, value)
    return native(at, INTEGER, int if kind == "boolean" else rounded if kind == "float" else core.ordinal, value)


def _is_declared(c: Context, path: str) -> bool:
    first, *rest = path.lower().split(".")
    found = members.find_symbol(c, first)
    symbol = found[0] if found else None
    for key in rest:
        if isinstance(symbol, Unit):
            symbol = symbol.scope.symbols.get(key) if symbol.scope else natives.find(key, c.session.host)
        else:
            symbol = members.find_member(c, symbol.type, key) if isinstance(symbol, TypeName) else None
    return symbol is not None
