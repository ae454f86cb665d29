"""Replaces calls of common builtins by Python's own operations, where the arguments allow it."""

import math

from quintet.builtins.common import ieee
from quintet.builtins.dwscript import core, text
from quintet.builtins.dwscript.conversions import float_text
from quintet.builtins.dwscript.types import (
    BOOLEAN,
    BYTE,
    CARDINAL,
    CHAR,
    EXTENDED,
    FLOAT,
    INTEGER,
    LONG_INT,
    QWORD,
    STRING,
    Type,
    same,
)
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine
from quintet.interpreter.dwscript.checker.values import conversions, invocation, operations, ordinals, places, sized
from quintet.interpreter.dwscript.nodes import concat, effect, literal, method, native, retyped


def text_of(value: t.Expr) -> t.Expr | None:
    """A plain value as `Print` writes it; None for other types."""
    if value.type.kind in ("integer", "enum", "boolean"):
        return t.Formatted(value.at, STRING, value)
    if value.type.kind == "float":
        return native(value.at, STRING, float_text, value)
    return value if value.type.kind == "string" else None


def expand(c: Context, at: int, routine: Routine, arguments: list[t.Expr]) -> t.Expr | None:
    if not (arguments and routine.builtin) or routine.builtin.topic.prefix or routine.context:
        return None
    if routine.type.parameters[0].type.kind in ("integer", "float"):
        return _of_numbers(c, at, routine, arguments)
    return _of_strings(c, at, routine, arguments) if arguments[0].type.kind == "string" else None


def _of_numbers(c: Context, at: int, routine: Routine, arguments: list[t.Expr]) -> t.Expr | None:
    result, value, rest = routine.type.element, arguments[0], arguments[1:]
    body: t.Body = []
    if c.dialect.is_program and result.kind == value.type.kind and routine.name in ("Sqr", "Abs", "Sqrt"):
        result = QWORD if routine.name == "Sqr" and same(value.type, CARDINAL) else _classic_result(value)
    match routine.name, rest:
        case "IntToStr", []:
            return t.Formatted(at, STRING, value)
        case "Sqr", []:
            value = c.steady(value, body)
            product = operations.built_in(c, at, "*", value, value)
            return product and effect(body, conversions.convert(c, product, result))
        case "Abs", [] if result.kind == "integer":
            value = c.steady(value, body)
            opposite = t.Binary(at, INTEGER, "-", literal(at, 0), places.again(c, value))
            choice = t.Choose(at, INTEGER, _compared(value, ">=", 0), places.again(c, value), opposite)
            return effect(body, sized.wrapped(choice, result))
        case "Abs", []:
            return native(at, result, abs, value)
        case "Sqrt", []:
            value = c.steady(value, body)
            negative = core.invalid_operation if c.dialect.traps_floats else ieee.sqrt
            root = t.Choose(
                at,
                FLOAT,
                _compared(value, ">=", 0.0),
                native(at, FLOAT, math.sqrt, value),
                native(at, FLOAT, negative, value),
            )
            return effect(body, retyped(conversions.convert(c, root, result), result))
        case "Odd", []:
            return _compared(t.Binary(at, INTEGER, "&", value, literal(at, 1)), "!=", 0)
        case "Chr", [] if result.is_character:
            return ordinals.from_number(sized.wrapped(value, BYTE), CHAR)
        case "Min" | "Max", [other]:
            left = (c.steady if isinstance(other, t.Read | t.Const) else c.held)(value, body)
            right = c.steady(other, body)
            test = t.Binary(at, BOOLEAN, "<" if routine.name == "Min" else ">", right, left)
            return effect(body, t.Choose(at, result, test, places.again(c, right), places.again(c, left)))
    return None


def _classic_result(argument: t.Expr) -> Type:
    """`Sqr`, `Abs` and `Sqrt` keep their argument's type, unless that was an integer turned into a float."""
    match argument:
        case t.Call(function=t.Const(value=function)) if function is float:
            return EXTENDED
        case t.Const() if argument.type is FLOAT:
            return EXTENDED
    return LONG_INT if argument.type.kind == "integer" and argument.type.width < 4 else argument.type


def _compared(value: t.Expr, operator: str, bound: float) -> t.Expr:
    return t.Binary(value.at, BOOLEAN, operator, value, t.Const(value.at, value.type, bound))


def _of_strings(c: Context, at: int, routine: Routine, arguments: list[t.Expr]) -> t.Expr | None:
    assert routine.builtin
    result, value, rest = routine.type.element, arguments[0], arguments[1:]
    body: t.Body = []
    match routine.name, rest:
        case "Concat", _:
            return concat(at, arguments)
        case "Trim", []:
            return method(at, STRING, value, "strip", literal(at, text.BLANKS))
        case "UpperCase" | "LowerCase", []:
            value = c.steady(value, body)
            fast = method(at, result, value, routine.name[:5].lower())
            general = t.Call(at, result, invocation.code(c, at, routine), [value])
            return effect(body, t.Choose(at, result, method(at, BOOLEAN, value, "isascii"), fast, general))
        case "StrBeginsWith" | "StrEndsWith", [t.Const(value=str(part))] if part:
            return method(at, BOOLEAN, value, "startswith" if "Begins" in routine.name else "endswith", *rest)
        case "StrSplit", [t.Const(value=str(separator))] if separator:
            return method(at, result, value, "split", *rest)
        case "StringReplace", [t.Const(value=str(old)), t.Const(value=str(new))] if old and len(new) <= len(old):
            return method(at, STRING, value, "replace", *rest)
        case "Format", [t.Items(items=items)] if (
            isinstance(value, t.Const) and routine.builtin.topic.title == "Strings"
        ):
            from quintet.interpreter.dwscript.checker.builtin_calls import formats

            return formats.expand(c, at, value.value, items)
    return None
