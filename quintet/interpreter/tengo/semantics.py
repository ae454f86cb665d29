"""Tengo's side of the shared compiler."""

import ast

from quintet.builtins.common import printf
from quintet.builtins.registry.arguments import Checked, checks_of
from quintet.builtins.tengo import conversions, core, formatting, operators
from quintet.builtins.tengo.values import Char, ImmutableMap, Method
from quintet.interpreter.codegen.ranges import INT64, SIZE
from quintet.interpreter.dynamic import shortcuts, tree
from quintet.interpreter.dynamic.expressions import Expressions
from quintet.interpreter.dynamic.facts import (
    ANY,
    BOOL,
    DICT,
    FLOAT,
    INT,
    LIST,
    NONE,
    NUMBER,
    OTHER,
    STR,
    Fact,
    declared_kinds,
    fact_of,
)  # fmt: skip
from quintet.interpreter.dynamic.semantics import Semantics
from quintet.interpreter.dynamic.unit import FastPath

_KIND_OF_TYPE = {
    "": NONE, "undefined": NONE, "bool": BOOL, "int": INT, "float": FLOAT, "string": STR, "array": LIST,
    "[string]": LIST, "error": OTHER, "char": OTHER, "bytes": OTHER, "time": OTHER,
}  # fmt: skip
_ALWAYS_CONVERTED = {"string": ANY.kinds & ~NONE, "int": NUMBER | BOOL, "float": NUMBER, "char": INT}
_SHORTCUTS = {"string": shortcuts.int_as_text, "text.split": shortcuts.split}
_MAX_INLINE_WIDTH = 100


class TengoSemantics(Semantics):
    def __init__(self) -> None:
        self.binary, self.unary, self.truthy = operators.BINARY, operators.UNARY, conversions.truthy
        self.index, self.set_index = operators.index, operators.set_index
        self.spread, self.values, self.pairs = operators.spread, operators.values, operators.pairs
        self.natively_truthy = ANY.kinds & ~FLOAT
        self.method_class = Method

    def binary_kinds(self, operator: str, left: int, right: int) -> int:
        if left == right == INT:
            return INT
        if left & NUMBER and right & NUMBER:
            return FLOAT if operator in ("+", "-", "*", "/") else 0
        if operator == "+" and (left == STR or left == right == LIST):
            return left
        return INT | STR | LIST | OTHER if operator in ("+", "-") and OTHER in (left, right) else 0

    def builtin_result(self, checked: Checked, arguments: list[Fact]) -> Fact:
        builtin = checked.builtin
        if builtin.function is core.length:
            return Fact(INT, SIZE)
        kinds = declared_kinds(builtin.returns, _KIND_OF_TYPE, ANY.kinds)
        if builtin.parameters and builtin.parameters[-1].name == "fallback":
            if len(arguments) != 1:
                return ANY
            if arguments[0].only(_ALWAYS_CONVERTED.get(builtin.name, 0)):
                kinds &= ~NONE
        return Fact(kinds)

    def element(self, container: Fact, key: Fact) -> Fact:
        if isinstance(container.known, ImmutableMap) and isinstance(key.known, str):
            return fact_of(container.known.get(key.known))
        return Fact(NONE | OTHER) if container.only(STR) else ANY

    def iteration(self, items: tree.Expression) -> tuple[Fact, Fact]:
        key = (
            Fact(INT, SIZE) if items.fact.only(LIST | STR) else Fact(STR if items.fact.only(DICT) else INT | STR, SIZE)
        )
        checked = checks_of(items.callee.fact.known) if isinstance(items, tree.Call) else None
        if checked and checked.builtin.function is core.int_range and isinstance(items, tree.Call):
            ends = [argument.fact.range for argument in items.arguments[:2] if argument.fact.only(INT)]
            return key, Fact(INT, ends[0].join(ends[1]) if len(ends) == 2 else INT64)
        return key, Fact(OTHER) if items.fact.only(STR) else ANY

    def is_append(self, checked: Checked) -> bool:
        return checked.builtin.function is core.append

    def compares_by_identity(self, value: object) -> bool:
        return isinstance(value, Char)

    def truth(self, compiler: Expressions, value: tree.Expression, code: ast.expr) -> ast.expr:
        unit, at = compiler.unit, compiler.unit.at(value)
        if not unit.hot:
            return super().truth(compiler, value, code)
        held = unit.hold(at, code, value.fact)
        is_number = at.compare(held.again, "==", held.again)  # NaN is the only false float
        return at.choose(at.has_class(held.first, unit.linked(at, float)), is_number, held.again)

    def inline(self, compiler: Expressions, call: tree.Call, checked: Checked) -> ast.expr | None:
        if checked.builtin.function is core.length:
            return compiler.length(call, lambda text: [compiler.unit.at(call).method(text, "isascii")])
        if checked.builtin.function is formatting.format_values:
            return _format(compiler, call)
        shortcut = _SHORTCUTS.get(checked.builtin.full_name) or shortcuts.SHARED.get(checked.builtin.function)
        return shortcut(compiler, call) if shortcut else None


def _format(compiler: Expressions, call: tree.Call) -> ast.expr | None:
    """A constant template of the everyday verbs becomes an f-string."""
    template = call.arguments[0]
    if not (isinstance(template, tree.Constant) and type(template.value) is str and call.arguments[1:]):
        return None
    parts = printf.parse(template.value, formatting.GRAMMAR)
    plans = [_python_format(part) for part in parts if not isinstance(part, str)]
    if len(plans) != len(call.arguments) - 1 or None in plans:
        return None
    unit, at = compiler.unit, compiler.unit.at(call)
    operands = compiler.hold(call.arguments[1:])
    fields = [(operand, *plan) for operand, plan in zip(operands, plans, strict=True) if plan]
    # Python and Go spell infinities and NaN differently, the only floats for which `x - x` is not 0.
    finite = [
        at.unary("not", at.binary(operand.again, "-", operand.again))
        for operand, class_, _ in fields
        if class_ is float
    ]
    values = iter([at.formatted(operand.again, specification) for operand, _, specification in fields])
    text = at.joined([at.constant(part) if isinstance(part, str) else next(values) for part in parts])
    path = FastPath([class_ for _, class_, _ in fields], text, finite)
    general = at.constant(template.value)
    return unit.dispatch(
        at, operands, [path], lambda *codes: unit.call(call, formatting.format_values, general, *codes)
    )


def _python_format(directive: printf.Directive) -> tuple[type, str] | None:
    """The class for which Python formats just as the directive does, and its format specification."""
    argument, flags, width, precision, _, verb = directive
    if argument or isinstance(width, printf.Star) or isinstance(precision, printf.Star) or flags not in ("", "-", "0"):
        return None
    if max(width or 0, precision or 0) > _MAX_INLINE_WIDTH:
        return None
    layout = {"": ">", "-": "<", "0": "0"}[flags] + str(width) if width else ""
    if verb == "f":
        return float, f"{layout}.{6 if precision is None else precision}f"
    if precision is None and verb in ("d", "x", "X"):
        return int, layout + verb.replace("d", "")
    return (str, layout) if precision is None and verb == "s" and flags != "0" else None
