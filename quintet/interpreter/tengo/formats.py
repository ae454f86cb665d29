"""A call of `format` with a constant template of the everyday verbs becomes an f-string."""

import ast

from quintet.builtins.common import printf
from quintet.builtins.tengo import formatting
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.paths import FastPath
from quintet.interpreter.dynamic.unit import Unit


def format_paths(unit: Unit, call: tree.Call) -> list[FastPath]:
    at, template = unit.at(call), call.arguments[0]
    if not (isinstance(template, tree.Constant) and type(template.value) is str and call.arguments[1:]):
        return []
    parts = printf.parse(template.value, formatting.GRAMMAR)
    directives = [part for part in parts if not isinstance(part, str)]
    plans = [plan for plan in map(_python_format, directives) if plan]
    if not len(plans) == len(directives) == len(call.arguments) - 1:
        return []
    classes = [class_ for class_, _ in plans]

    def build(_: ast.expr, *values: ast.expr) -> ast.expr:
        fields = (at.formatted(value, layout) for value, (_, layout) in zip(values, plans, strict=True))
        return at.joined([at.constant(part) if isinstance(part, str) else next(fields) for part in parts])

    def are_finite(_: ast.expr, *values: ast.expr) -> list[ast.expr]:
        """Python and Go spell infinities and NaN differently, the only floats for which `x - x` is not 0."""
        floats = [value for value, class_ in zip(values, classes, strict=True) if class_ is float]
        return [at.unary("not", at.binary(value, "-", value)) for value in floats]

    return [FastPath([None, *classes], build, are_finite if float in classes else None)]


def _python_format(directive: printf.Directive) -> tuple[type, str] | None:
    layouts = ((class_, formatting.python_layout(directive, class_)) for class_ in (int, str, float))
    return next(((class_, layout) for class_, layout in layouts if layout is not None), None)
