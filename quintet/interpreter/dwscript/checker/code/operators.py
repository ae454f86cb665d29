"""Checks operators."""

from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.conversions import variant_object
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BOOLEAN,
    INTEGER,
    SCALARS,
    STRING,
    VARIANT,
    VARIANTS,
    Type,
)
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.code import calls
from quintet.interpreter.dwscript.checker.names import containers
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import conversions, operands, operations, ordinals
from quintet.interpreter.dwscript.nodes import class_value, effect, is_single, literal, native, negated


def check_binary(c: Context, node: s.Binary) -> t.Expr:
    if node.operator in ("in", "not in"):
        found = _membership(c, node)
        return found if node.operator == "in" else negated(conversions.convert(c, found, BOOLEAN))
    # A long chain leans left, so walk it with a loop.
    chain = [node]
    while isinstance(chain[-1].left, s.Binary) and chain[-1].left.operator not in ("in", "not in"):
        chain.append(chain[-1].left)
    left = operands.expression(c, chain[-1].left)
    for link in reversed(chain):
        if link.operator in ("is", "as", "implements"):
            left = _type_test(c, link, operands.called(c, left, link.at))
            continue
        right = operands.expression(c, link.right, left.type if left.type.kind in ("function", "set") else None)
        if not (
            link.operator in (*operations.COMPARISONS, "??")
            and {left.type.kind, right.type.kind} <= {"function", "nil"}
        ):
            left, right = operands.called(c, left, link.at), operands.called(c, right, link.at)
        left = binary(c, link.at, link.operator, left, right)
    return left


def binary(c: Context, at: int, symbol: str, left: t.Expr, right: t.Expr) -> t.Expr:
    if left.type.runtime and (own := calls.class_operator(c, at, symbol, left, s.Checked(right.at, right))):
        return own
    if symbol == "<>" and c.dialect.classic and not operations.overloaded(c, at, symbol, [left, right], 1000):
        equal = left.type.kind == "record" and operations.overloaded(c, at, "=", [left, right], 1000)
        if equal:
            return negated(equal)
    is_plain = left.type.kind in SCALARS and right.type.kind in SCALARS
    result = (
        operations.overloaded(c, at, symbol, [left, right], 1 if is_plain else conversions.LOOSE)
        or operations.built_in(c, at, symbol, left, right)
        or operations.overloaded(c, at, symbol, [left, right], 1000)
    )
    if not result:
        hint = None
        if symbol == "+" and "string" in (left.type.kind, right.type.kind):
            hint = "turn the other side into a string with .ToString"
        elif symbol in operations.LOGIC and is_plain:
            hint = f"'{symbol}' binds tighter than a comparison, so put each comparison in brackets"
        raise c.error(at, f"'{symbol}' does not apply to {left.type} and {right.type}", hint)
    return result


def _type_test(c: Context, node: s.Binary, value: t.Expr) -> t.Expr:
    at, meaning = node.at, c.parts.resolve(c, node.right)
    kind = value.type.kind
    if node.operator == "is" and not isinstance(meaning, Type):
        other = operands.called(c, meaning, at)
        if other.type.kind == "meta" and kind == "class":
            return native(at, BOOLEAN, values.is_instance, value, other)
        return t.Binary(
            at, BOOLEAN, "==", conversions.convert(c, value, BOOLEAN), conversions.convert(c, other, BOOLEAN)
        )
    if not isinstance(meaning, Type):
        raise c.error(node.right.at, "expected a class or an interface")
    if node.operator == "as":
        if kind in VARIANTS and meaning.kind in SCALARS:
            return conversions.convert(c, value, meaning)
        return conversions.checked_cast(c, at, value, meaning)
    if kind in ("class", "meta", "interface", "nil") and meaning.kind == "interface":
        return native(at, BOOLEAN, values.implements, value, meaning)
    if node.operator == "is" and meaning.kind == "class" and kind in ("class", "interface", "nil", "variant"):
        value = native(at, meaning, variant_object, value) if kind == "variant" else value
        return native(at, BOOLEAN, isinstance, value, class_value(at, meaning))
    raise c.error(at, f"'{node.operator}' does not apply to {value.type} and {meaning}")


def matches(c: Context, at: int, subject: t.Expr, labels: list[s.Node], *, is_character: bool) -> t.Expr:
    """Whether a value that can be read many times is among some values and ranges."""
    tests: list[t.Expr] = []
    constants: list[object] = []

    def compared(symbol: str, bound: t.Expr) -> t.Expr:
        if not (
            test := operations.compare(c, bound.at, symbol, subject, bound)
            or operations.overloaded(c, at, symbol, [subject, bound], 99)
        ):
            raise c.error(bound.at, f"expected {subject.type}, found {bound.type}")
        return test

    for label in labels:
        if isinstance(label, s.Span):
            low, high = operands.operand(c, label.low), operands.operand(c, label.high)
            if subject.type.kind in VARIANTS and not conversions.common_type(low.type, high.type):
                raise c.error(label.at, f"a range cannot run from {low.type} to {high.type}")
            test: t.Expr = t.Binary(at, BOOLEAN, "and", compared(">=", low), compared("<=", high))
            if is_character and (listed := _characters_between(low, high)):
                constants += listed
            else:
                tests.append(test)
            continue
        value = operands.operand(c, label, subject.type)
        test = compared("=", value)
        is_quicker = len(labels) > (1 if subject.type.kind == "string" else 2)
        is_hashed = is_quicker and value.type.kind == subject.type.kind in ("integer", "string", "enum")
        if is_hashed and isinstance(value, t.Const):
            constants.append(value.value)
        else:
            tests.append(test)
    if constants:
        tests.insert(0, t.Binary(at, BOOLEAN, "in", subject, t.Const(at, VARIANT, frozenset(constants))))
    result = tests[0] if tests else literal(at, False)
    for test in tests[1:]:
        result = t.Binary(at, BOOLEAN, "or", result, test)
    return result


def _characters_between(low: t.Expr, high: t.Expr) -> list[str]:
    """Those of a short constant range."""
    if not (isinstance(low, t.Const) and isinstance(high, t.Const) and is_single(low) and is_single(high)):
        return []
    codes = range(ord(low.value), ord(high.value) + 1)
    return list(map(chr, codes)) if len(codes) <= 256 else []


def _membership(c: Context, node: s.Binary) -> t.Expr:
    at = node.at
    if isinstance(node.right, s.ArrayLiteral):
        body: list[t.Statement] = []
        item = operands.operand(c, node.left)
        test = matches(c, at, c.steady(item, body), node.right.items, is_character=is_single(item))
        if isinstance(test, t.Binary) and test.operator == "in":
            return t.Binary(at, BOOLEAN, "in", item, test.right)
        return effect(body, test)
    meaning = c.parts.resolve(c, node.left)
    whole = operands.operand(c, node.right)
    type_, left = whole.type, s.Checked(node.left.at, meaning)
    if found := calls.class_operator(c, at, "in", whole, left):
        return found
    if c.tables.operators.get("in") and (
        found := operations.overloaded(c, at, "in", [operands.operand(c, left), whole], 99)
    ):
        return found
    if type_.kind == "set":
        is_sized = type_.element.kind == "integer" and "subrange" not in type_.element.flags
        return ordinals.set_contains(at, operands.converted(c, left, INTEGER if is_sized else type_.element), whole)
    if type_.kind == "map":
        return t.Binary(at, BOOLEAN, "in", containers.map_key(operands.converted(c, left, type_.key), type_), whole)
    if type_.kind in VARIANTS:
        whole, type_ = conversions.convert(c, whole, STRING), STRING
    if type_.kind not in (*ARRAYS, "string"):
        raise c.error(at, f"'in' needs an array, a set or a string, found {type_}")
    return t.Binary(at, BOOLEAN, "in", operands.converted(c, left, type_.element or STRING), whole)
