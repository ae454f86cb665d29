"""Replaces calls of common builtins by Python's own operations, where the arguments allow it."""

from quintet.builtins import printf
from quintet.builtins.dwscript import formatting, text
from quintet.builtins.dwscript.conversions import float_text
from quintet.builtins.dwscript.types import BOOLEAN, INTEGER, STRING, Type
from quintet.builtins.printf import Directive, Field
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.context import Context, effect, literal, method, native
from quintet.interpreter.dwscript.checker.symbols import Routine

_PLAIN_WIDTH = 1_000


def concat(at: int, parts: list[t.Expr]) -> t.Expr:
    flat = [inner for part in parts for inner in (part.parts if isinstance(part, t.Concat) else [part])]
    return flat[0] if len(flat) == 1 else t.Concat(at, STRING, flat)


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
            return _format(c, at, value.value, items)
    return None


def _format(c: Context, at: int, template: str, values: list[t.Expr]) -> t.Expr | None:
    parts = printf.parse(template, formatting.GRAMMAR)
    directives = [part for part in parts if isinstance(part, Directive)]
    if len(directives) != len(values) or any(d.argument or printf.Star in map(type, d) for d in directives):
        return None
    remaining = iter(values)
    pieces = [literal(at, part) if isinstance(part, str) else _field(c, at, part, next(remaining)) for part in parts]
    return concat(at, pieces or [literal(at, "")])


def _field(c: Context, at: int, directive: Directive, value: t.Expr) -> t.Expr:
    _, flags, width, precision, _, verb = directive
    assert not (isinstance(width, printf.Star) or isinstance(precision, printf.Star))
    field, kind = Field(flags, width or 0, precision), value.type.kind

    def general(argument: t.Expr) -> t.Expr:
        if argument.type.kind in ("variant", "json"):
            return native(at, STRING, formatting.render_variant, verb, field, argument)
        return native(at, STRING, formatting.render, verb, field, argument)

    def guarded(test: str, bound: t.Expr, specification: str, type_: Type) -> t.Expr:
        body: list[t.Statement] = []
        held = c.steady(value, body)
        tested = t.Binary(at, type_, "-", held, held) if kind == "float" else held
        fast = t.Formatted(at, STRING, held, specification)
        return effect(body, t.Choose(at, STRING, t.Binary(at, BOOLEAN, test, tested, bound), fast, general(held)))

    if flags not in ("", "-") or max(field.width, precision or 0) > _PLAIN_WIDTH:
        return general(value)
    layout = f"{'<' if flags else '>'}{width}" if width else ""
    if precision is None and (verb, kind) in (("s", "string"), ("d", "integer"), ("s", "integer"), ("x", "integer")):
        specification = layout + "x" * (verb == "x")
        return t.Formatted(at, STRING, value, specification) if specification or kind != "string" else value
    if (verb, kind) == ("d", "integer") and precision and precision >= field.width:
        return guarded(">=", literal(at, 0), f"0{precision}d", value.type)
    if (verb, kind) == ("f", "float"):
        return guarded(
            "==", literal(at, 0), f"{layout[:1]}z{layout[1:]}.{6 if precision is None else precision}f", value.type
        )
    return general(value)
