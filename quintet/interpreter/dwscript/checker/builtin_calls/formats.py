"""Compiles a `Format` whose template is constant into Python's own formatting, field by field."""

from quintet.builtins.common import printf
from quintet.builtins.common.printf import Directive, Field
from quintet.builtins.dwscript import formatting
from quintet.builtins.dwscript.types import BOOLEAN, STRING, Type
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.nodes import concat, effect, literal, native

_PLAIN_WIDTH = 1_000


def expand(c: Context, at: int, template: str, values: list[t.Expr]) -> t.Expr | None:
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
