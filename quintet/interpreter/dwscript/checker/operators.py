"""Checks operators."""

from collections.abc import Callable

from quintet.builtins.common import ieee
from quintet.builtins.dwscript import arrays, values
from quintet.builtins.dwscript import operators as runtime
from quintet.builtins.dwscript.conversions import variant_object
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BIG_INTEGER,
    BOOLEAN,
    FLOAT,
    INTEGER,
    REFERENCES,
    SCALARS,
    STRING,
    VALUES,
    VARIANT,
    VARIANTS,
    Type,
    array_of,
)
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker import calls, collections, conversions, expressions, members, places
from quintet.interpreter.dwscript.checker.context import Context, effect, literal, native, negated, retyped
from quintet.interpreter.dwscript.checker.conversions import common_type, conversion, convert

_PYTHON = {"div": "/", "mod": "%", "and": "&", "or": "|", "xor": "^", "shl": "<<", "shr": ">>>", "sar": ">>"}
_COMPARISONS = {"=": "==", "<>": "!=", "==": "==", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_BIG: dict[str, Callable[..., int]] = {
    "*": runtime.big_product, "div": runtime.big_quotient, "mod": runtime.big_remainder,
    "shl": runtime.big_shift_left, "shr": runtime.big_shift_right, "sar": runtime.big_shift_right,
}  # fmt: skip
_NUMBERS = {"integer", "enum", "float"}
_LOGIC = ("and", "or", "xor")


def check_binary(c: Context, node: s.Binary) -> t.Expr:
    if node.operator in ("in", "not in"):
        found = _membership(c, node)
        return found if node.operator == "in" else negated(convert(c, found, BOOLEAN))
    # A long chain leans left, so walk it with a loop.
    chain = [node]
    while isinstance(chain[-1].left, s.Binary) and chain[-1].left.operator not in ("in", "not in"):
        chain.append(chain[-1].left)
    left = expressions.expression(c, chain[-1].left)
    for link in reversed(chain):
        if link.operator in ("is", "as", "implements"):
            left = _type_test(c, link, expressions.called(c, left, link.at))
            continue
        right = expressions.expression(c, link.right, left.type if left.type.kind in ("function", "set") else None)
        if not (link.operator in (*_COMPARISONS, "??") and {left.type.kind, right.type.kind} <= {"function", "nil"}):
            left, right = expressions.called(c, left, link.at), expressions.called(c, right, link.at)
        left = binary(c, link.at, link.operator, left, right)
    return left


def _overloaded(c: Context, at: int, symbol: str, operands: list[t.Expr], limit: int) -> t.Expr | None:
    best = None
    for routine in c.tables.operators.get(symbol, ()):
        types = calls.operand_types(routine)
        found = [conversion(c, *pair) for pair in zip(operands, types, strict=False)]
        if len(types) == len(operands) and all(found) and (cost := sum(f.cost for f in found if f)) < limit:
            best, limit = routine, cost
    return calls.apply_operator(c, at, best, operands) if best else None


def binary(c: Context, at: int, symbol: str, left: t.Expr, right: t.Expr) -> t.Expr:
    if left.type.runtime and (own := places.class_operator(c, at, symbol, left, s.Checked(right.at, right))):
        return own
    is_plain = left.type.kind in SCALARS and right.type.kind in SCALARS
    result = (
        _overloaded(c, at, symbol, [left, right], 1 if is_plain else conversions.LOOSE)
        or _built_in(c, at, symbol, left, right)
        or _overloaded(c, at, symbol, [left, right], 1000)
    )
    if not result:
        hint = None
        if symbol == "+" and "string" in (left.type.kind, right.type.kind):
            hint = "turn the other side into a string with .ToString"
        elif symbol in _LOGIC and is_plain:
            hint = f"'{symbol}' binds tighter than a comparison, so put each comparison in brackets"
        raise c.error(at, f"'{symbol}' does not apply to {left.type} and {right.type}", hint)
    return result


def _built_in(c: Context, at: int, symbol: str, left: t.Expr, right: t.Expr) -> t.Expr | None:
    kinds = {left.type.kind, right.type.kind}
    has_variant = bool(kinds & set(VARIANTS))
    if "void" in kinds:
        return None
    if symbol in _COMPARISONS or symbol == "===":
        return _compare(c, at, symbol, left, right)
    if symbol == "??":
        return _coalesce(c, at, left, right)

    def both(type_: Type, operator: str) -> t.Expr | None:
        a, b = conversion(c, left, type_), conversion(c, right, type_)
        return t.Binary(at, type_, operator, a.value, b.value) if a and b else None

    def helped(type_: Type, function: Callable[..., object], *first: object) -> t.Expr | None:
        a, b = conversion(c, left, type_), conversion(c, right, type_)
        return native(at, type_, function, *first, a.value, b.value) if a and b else None

    if symbol == "implies":
        test = conversion(c, left, BOOLEAN)
        return test and _built_in(c, at, "or", negated(test.value), right)
    if "boolean" in kinds and symbol in _LOGIC:
        return both(BOOLEAN, "!=" if symbol == "xor" else symbol)
    if "string" in kinds and symbol == "+":
        if not (kinds <= {"string", *VARIANTS}):
            return None
        left, right = convert(c, left, STRING), convert(c, right, STRING)
        parts = [part for side in (left, right) for part in (side.parts if isinstance(side, t.Concat) else [side])]
        return t.Concat(at, STRING, parts)
    if "set" in kinds and symbol in ("+", "-", "*"):
        joined = both(left.type if left.type.kind == "set" else right.type, "|" if symbol == "+" else "&")
        if isinstance(joined, t.Binary) and symbol == "-":
            joined.right = t.Unary(at, joined.type, "~", joined.right)
        return joined
    if kinds <= set(ARRAYS) and symbol == "+":
        return _join_arrays(c, at, left, right)
    if "big" in kinds:
        if symbol in _BIG:
            return helped(BIG_INTEGER, _BIG[symbol])
        return both(BIG_INTEGER, _PYTHON.get(symbol, symbol)) if symbol in ("+", "-", *_LOGIC) else None
    if not kinds <= {*_NUMBERS, *VARIANTS} or symbol not in ("+", "-", "*", "/", *_PYTHON):
        return None
    if symbol == "/" or ("float" in kinds and symbol in ("+", "-", "*", "mod")):
        return helped(FLOAT, ieee.fmod) if symbol == "mod" else _float_operation(c, at, symbol, left, right)
    if has_variant and symbol in ("+", "-", "*", "mod", *_LOGIC):
        function = runtime.variant_logic if symbol in _LOGIC else runtime.variant_arithmetic
        return helped(VARIANT, function, _PYTHON.get(symbol, symbol))
    result = both(INTEGER, _PYTHON.get(symbol, symbol))
    keeps_enum = result and symbol in _LOGIC and left.type.kind == "enum" and left.type is right.type
    return retyped(result, left.type) if result and keeps_enum else result


def _float_operation(c: Context, at: int, symbol: str, left: t.Expr, right: t.Expr) -> t.Expr:
    """Python turns an integer operand into a float by itself."""
    a, b = (
        side if side.type.kind in _NUMBERS and not isinstance(side, t.Const) else convert(c, side, FLOAT)
        for side in (left, right)
    )
    return t.Binary(at, FLOAT, symbol, a, b)


def _join_arrays(c: Context, at: int, left: t.Expr, right: t.Expr) -> t.Expr | None:
    sides = sorted((left, right), key=lambda side: isinstance(side, t.Items))
    common = common_type(left.type, right.type)
    for element in (sides[0].type.element, sides[1].type.element, common.element if common else VARIANT):
        a, b = conversion(c, left, array_of(element)), conversion(c, right, array_of(element))
        if a and b:
            joined = native(at, array_of(element), arrays.joined, a.value, b.value)
            if isinstance(a.value, t.Items) and isinstance(left, t.Items) and isinstance(right, t.Items):
                return expressions.array_literal(c, at, [*(left.parts or left.items), *(right.parts or right.items)])
            return native(at, joined.type, values.copy_items, joined, element) if element.kind in VALUES else joined
        if not isinstance(sides[0], t.Items) and sides[0].type.kind == "dynamic" and isinstance(sides[1], t.Items):
            break
    return None


def _compare(c: Context, at: int, symbol: str, left: t.Expr, right: t.Expr) -> t.Expr | None:
    kinds, operator = {left.type.kind, right.type.kind}, _COMPARISONS.get(symbol, "==")
    is_equality = operator in ("==", "!=")
    if kinds & set(VARIANTS):
        a, b = conversion(c, left, VARIANT), conversion(c, right, VARIANT)
        if not (a and b):
            return None
        if symbol == "===":
            return native(at, BOOLEAN, runtime.strictly_equal, a.value, b.value)
        return native(at, BOOLEAN, runtime.variant_compare, operator, a.value, b.value)
    if kinds <= {*_NUMBERS, "big"}:
        is_mixed = kinds == {"enum"} and left.type is not right.type
        return None if is_mixed else t.Binary(at, BOOLEAN, operator, left, right)
    if "nil" in kinds and kinds & {"dynamic", "map"} and is_equality:
        length = native(at, INTEGER, len, right if left.type.kind == "nil" else left)
        return t.Binary(at, BOOLEAN, operator, length, literal(at, 0))
    identity = "is" if operator == "==" else "is not"
    if kinds <= {"class", "interface", "nil"} or kinds <= {"meta", "nil"} or kinds == {"function", "nil"}:
        return t.Binary(at, BOOLEAN, identity, left, right) if is_equality else None
    type_ = common_type(left.type, right.type)
    a, b = (conversion(c, side, type_) if type_ else None for side in (left, right))
    if not (type_ and a and b):
        return None
    if type_.kind == "set" and operator in ("<=", ">="):
        return native(at, BOOLEAN, runtime.is_subset if operator == "<=" else runtime.is_superset, a.value, b.value)
    if not (is_equality or type_.kind in ("string", "boolean")):
        return None
    return t.Binary(at, BOOLEAN, identity if kinds in ({"dynamic"}, {"map"}) else operator, a.value, b.value)


def _coalesce(c: Context, at: int, left: t.Expr, right: t.Expr) -> t.Expr | None:
    is_reference = left.type.kind in (*REFERENCES, "nil")
    type_ = common_type(left.type, right.type) if is_reference else VARIANT if left.type.kind == "json" else left.type
    other = type_ and conversion(c, right, type_)
    if not (type_ and other) or type_.kind in (*VALUES, "set"):
        return None
    return t.Binary(at, type_, "or", left, other.value)


def _type_test(c: Context, node: s.Binary, value: t.Expr) -> t.Expr:
    at, meaning = node.at, expressions.resolve(c, node.right)
    kind = value.type.kind
    if node.operator == "is" and not isinstance(meaning, Type):
        other = expressions.called(c, meaning, at)
        if other.type.kind == "meta" and kind == "class":
            return native(at, BOOLEAN, values.is_instance, value, other)
        return t.Binary(at, BOOLEAN, "==", convert(c, value, BOOLEAN), convert(c, other, BOOLEAN))
    if not isinstance(meaning, Type):
        raise c.error(node.right.at, "expected a class or an interface")
    if node.operator == "as":
        if kind in VARIANTS and meaning.kind in SCALARS:
            return convert(c, value, meaning)
        return conversions.checked_cast(c, at, value, meaning)
    if kind in ("class", "meta", "interface", "nil") and meaning.kind == "interface":
        return native(at, BOOLEAN, values.implements, value, meaning)
    if node.operator == "is" and meaning.kind == "class" and kind in ("class", "interface", "nil", "variant"):
        value = native(at, meaning, variant_object, value) if kind == "variant" else value
        return native(at, BOOLEAN, isinstance, value, members.class_value(at, meaning))
    raise c.error(at, f"'{node.operator}' does not apply to {value.type} and {meaning}")


def matches(c: Context, at: int, subject: t.Expr, labels: list[s.Node]) -> t.Expr:
    """Whether a value that can be read many times is among some values and ranges."""
    tests: list[t.Expr] = []
    constants: list[object] = []

    def compared(symbol: str, bound: t.Expr) -> t.Expr:
        if not (
            test := _compare(c, bound.at, symbol, subject, bound) or _overloaded(c, at, symbol, [subject, bound], 99)
        ):
            raise c.error(bound.at, f"expected {subject.type}, found {bound.type}")
        return test

    for label in labels:
        if isinstance(label, s.Span):
            low, high = expressions.operand(c, label.low), expressions.operand(c, label.high)
            if subject.type.kind in VARIANTS and not common_type(low.type, high.type):
                raise c.error(label.at, f"a range cannot run from {low.type} to {high.type}")
            tests.append(t.Binary(at, BOOLEAN, "and", compared(">=", low), compared("<=", high)))
            continue
        value = expressions.operand(c, label, subject.type)
        test = compared("=", value)
        is_hashed = len(labels) > 2 and value.type.kind == subject.type.kind in ("integer", "string", "enum")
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


def _membership(c: Context, node: s.Binary) -> t.Expr:
    at = node.at
    if isinstance(node.right, s.ArrayLiteral):
        body: list[t.Statement] = []
        return effect(body, matches(c, at, c.steady(expressions.operand(c, node.left), body), node.right.items))
    meaning = expressions.resolve(c, node.left)
    whole = expressions.operand(c, node.right)
    type_, left = whole.type, s.Checked(node.left.at, meaning)
    if found := places.class_operator(c, at, "in", whole, left):
        return found
    if c.tables.operators.get("in") and (found := _overloaded(c, at, "in", [expressions.operand(c, left), whole], 99)):
        return found
    if type_.kind == "set":
        return collections.set_contains(at, expressions.converted(c, left, type_.element), whole)
    if type_.kind == "map":
        return t.Binary(at, BOOLEAN, "in", collections.map_key(expressions.converted(c, left, type_.key), type_), whole)
    if type_.kind in VARIANTS:
        whole, type_ = convert(c, whole, STRING), STRING
    if type_.kind not in (*ARRAYS, "string"):
        raise c.error(at, f"'in' needs an array, a set or a string, found {type_}")
    return t.Binary(at, BOOLEAN, "in", expressions.converted(c, left, type_.element or STRING), whole)


def unary(c: Context, at: int, symbol: str, value: t.Expr) -> t.Expr:
    if found := _overloaded(c, at, symbol, [value], 1):
        return found
    type_ = INTEGER if value.type.kind == "enum" or "subrange" in value.type.flags else value.type
    if type_.kind in VARIANTS:
        if symbol == "not":
            return native(at, VARIANT, runtime.variant_not, value)
        return native(at, VARIANT, runtime.variant_arithmetic, symbol, 0, value)
    if symbol == "not" and type_.kind in ("boolean", "integer", "big"):
        return t.Unary(at, type_, "not" if type_.kind == "boolean" else "~", value)
    if symbol == "not" or type_.kind not in ("integer", "float", "big"):
        raise c.error(at, f"'{symbol}' does not apply to {value.type}")
    if symbol == "-" and isinstance(value, t.Const) and value.value != INTEGER.low:
        return t.Const(at, type_, -value.value)
    return t.Unary(at, type_, symbol.strip("+"), value)
