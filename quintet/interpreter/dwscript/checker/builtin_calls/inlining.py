"""Replaces calls of common builtins by Python's own operations, where the arguments allow it."""

from quintet.builtins.dwscript import text
from quintet.builtins.dwscript.conversions import float_text
from quintet.builtins.dwscript.types import BOOLEAN, INTEGER, STRING
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.builtin_calls import formats
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine
from quintet.interpreter.dwscript.nodes import concat, effect, literal, method, native


def text_of(value: t.Expr) -> t.Expr | None:
    """A plain value as `Print` writes it; None for other types."""
    if value.type.kind in ("integer", "enum", "boolean"):
        return t.Formatted(value.at, STRING, value)
    if value.type.kind == "float":
        return native(value.at, STRING, float_text, value)
    return value if value.type.kind == "string" else None


def expand(c: Context, at: int, routine: Routine, arguments: list[t.Expr]) -> t.Expr | None:
    result = routine.type.element
    body: list[t.Statement] = []
    if not arguments:
        return None
    value, rest = arguments[0], arguments[1:]
    match routine.name, rest:
        case "IntToStr", []:
            return t.Formatted(at, STRING, value)
        case "Concat", _:
            return concat(at, arguments)
        case "Sqr", _ if result.kind != "big":
            value = c.steady(value, body)
            return effect(body, t.Binary(at, result, "*", value, value))
        case "Odd", _ if value.type.kind == "integer":
            return t.Binary(at, BOOLEAN, "!=", t.Binary(at, INTEGER, "&", value, literal(at, 1)), literal(at, 0))
        case "Min" | "Max", [_]:
            left = (c.steady if isinstance(rest[0], t.Read | t.Const) else c.held)(value, body)
            right = c.steady(rest[0], body)
            test = t.Binary(at, BOOLEAN, "<" if routine.name == "Min" else ">", right, left)
            return effect(body, t.Choose(at, result, test, right, left))
        case "Trim", []:
            return method(at, STRING, value, "strip", literal(at, text.BLANKS))
        case "UpperCase" | "LowerCase", _ if routine.builtin:
            value = c.steady(value, body)
            fast = method(at, STRING, value, routine.name[:5].lower())
            general = native(at, STRING, routine.builtin.function, value)
            return effect(body, t.Choose(at, STRING, method(at, BOOLEAN, value, "isascii"), fast, general))
        case "StrSplit", [t.Const(value=str(separator))] if separator:
            return method(at, result, value, "split", *rest)
        case "StringReplace", [t.Const(value=str(old)), t.Const(value=str(new))] if old and len(new) <= len(old):
            return method(at, STRING, value, "replace", *rest)
        case "Format", [t.Items(items=items)] if isinstance(value, t.Const):
            return formats.expand(c, at, value.value, items)
    return None
