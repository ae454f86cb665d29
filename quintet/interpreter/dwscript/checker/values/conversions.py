"""Implicit conversions, with the costs that choose between overloads, and explicit casts."""

from collections.abc import Callable
from typing import NamedTuple

from quintet.builtins.common.numbers import wrap
from quintet.builtins.dwscript import conversions as runtime
from quintet.builtins.dwscript import operators, values
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BOOLEAN,
    FLOAT,
    INTEGER,
    SCALARS,
    VARIANT,
    VARIANTS,
    Type,
    array_of,
    distance,
    first_bit,
    same,
)
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine
from quintet.interpreter.dwscript.checker.values import invocation
from quintet.interpreter.dwscript.nodes import class_value, default, literal, native, owned, retyped

_FROM_VARIANT: dict[str, Callable[[object], object]] = {
    "integer": runtime.to_integer, "enum": runtime.to_integer, "float": runtime.to_float, "string": runtime.to_text,
    "boolean": runtime.to_boolean, "big": operators.variant_to_big,
}  # fmt: skip
LOOSE = 20  # the cost from which a conversion goes through a Variant


class Conversion(NamedTuple):
    cost: int
    value: t.Expr


def convert(c: Context, value: t.Expr, target: Type) -> t.Expr:
    if found := conversion(c, value, target):
        return found.value
    hint = None
    if (value.type.kind, target.kind) == ("float", "integer"):
        hint = "use Round or Trunc, or div in place of /"
    elif value.type.kind in ("integer", "float") and target.kind == "string":
        hint = "use IntToStr, FloatToStr or .ToString"
    raise c.error(value.at, f"expected {target}, found {value.type}", hint)


def conversion(c: Context, value: t.Expr, target: Type) -> Conversion | None:
    return _built_in(c, value, target) or _declared(c, "implicit", value, target)


def _declared(c: Context, operator: str, value: t.Expr, target: Type) -> Conversion | None:
    for routine in c.tables.operators.get(operator, ()):
        if same(invocation.operand_types(routine)[0], value.type) and same(routine.type.element, target):
            return Conversion(LOOSE, apply_operator(c, value.at, routine, [value]))
    return None


def _built_in(c: Context, value: t.Expr, target: Type) -> Conversion | None:
    source, at = value.type, value.at
    kinds = source.kind, target.kind
    if source.kind == "void":
        return None
    if isinstance(value, t.Items) and value.parts is not None:
        return _from_literal(c, at, value.parts, target)
    if "subrange" in target.flags and source is not target:
        whole = _built_in(c, value, INTEGER)
        return whole and Conversion(whole.cost + 1, native(at, target, values.in_subrange, whole.value, target))
    if (steps := distance(source, target)) is not None:
        return Conversion(steps, value)
    if source.kind == "nil" and target.kind in ("dynamic", "map"):
        return Conversion(2, default(at, target))
    if kinds in (("enum", "integer"), ("integer", "big")):
        return Conversion(1 if source.kind == "enum" else 3, retyped(value, target))
    if kinds in (("integer", "float"), ("enum", "float")):
        is_constant = isinstance(value, t.Const)
        return Conversion(2, t.Const(at, target, float(constants.known(value))) if is_constant else as_float(value))
    if target.kind in VARIANTS:
        return _to_variant(value, target)
    if source.kind in VARIANTS and target.kind in _FROM_VARIANT:
        return Conversion(LOOSE + 4 * (target.kind != "float"), native(at, target, _FROM_VARIANT[target.kind], value))
    if kinds == ("variant", "interface"):
        return Conversion(2 * LOOSE, checked_cast(c, at, value, target))
    if source.kind in ARRAYS and target.kind in ARRAYS:
        return _between_arrays(value, target)
    return None


def as_float(value: t.Expr) -> t.Expr:
    return native(value.at, FLOAT, float, value)


def _to_variant(value: t.Expr, target: Type) -> Conversion | None:
    kind, at = value.type.kind, value.at
    if kind in ("class", "interface", "nil"):
        value = native(at, VARIANT, runtime.object_variant, value)
    elif kind not in (*SCALARS, *VARIANTS, "enum", "big"):
        return None
    if target.kind == "json":
        from quintet.builtins.dwscript.json_values import as_json

        return Conversion(LOOSE + 2, native(at, target, as_json, value))
    return Conversion(1 if kind == "json" else LOOSE, retyped(value, target))


def _between_arrays(value: t.Expr, target: Type) -> Conversion | None:
    source = value.type
    if target.kind == "open":
        return Conversion(LOOSE, retyped(value, target))
    steps = distance(source.element, target.element)
    if steps is None and target.element.kind == "variant" and source.element.kind in (*SCALARS, "enum"):
        return Conversion(LOOSE, native(value.at, target, list, value)) if target.kind == "dynamic" else None
    if steps is None and source.size == 0 and source.kind == "static":
        steps = 0
    if steps is None or (target.kind == "static" and (source.kind != "static" or source.size != target.size)):
        return None
    is_copied = source.kind == "static" and target.kind == "dynamic"
    return Conversion(steps + 1 + is_copied, retyped(owned(value) if is_copied else value, target))


def _from_literal(c: Context, at: int, parts: list[t.Expr], target: Type) -> Conversion | None:
    if target.kind == "open":
        return Conversion(LOOSE, t.Items(at, target, [owned(part) for part in parts]))
    if target.kind not in ("set", "dynamic", "static") or (target.kind == "static" and target.size != len(parts)):
        return None
    element, items, cost = target.element, [], int(target.kind != "static")
    for part in parts:
        if part.type.kind == "integer" and element.kind == "enum" and target.kind != "set":
            part = retyped(part, element)
        if not (found := conversion(c, part, element)):
            return None
        items.append(owned(found.value))
        cost += found.cost
    if target.kind != "set":
        return Conversion(cost, t.Items(at, target, items))
    bits = [set_bit(item, target) for item in items]
    result: t.Expr = t.Const(at, target, sum({bit.value for bit in bits if isinstance(bit, t.Const)}))
    for bit in bits:
        result = result if isinstance(bit, t.Const) else t.Binary(at, target, "|", result, bit)
    return Conversion(cost, result)


def set_position(item: t.Expr, set_type: Type) -> t.Expr:
    first = first_bit(set_type)
    return t.Binary(item.at, INTEGER, "-", item, literal(item.at, first)) if first else item


def set_bit(item: t.Expr, set_type: Type) -> t.Expr:
    if isinstance(item, t.Const) and 0 <= item.value - first_bit(set_type) <= operators.MAX_SET_SIZE:
        return t.Const(item.at, set_type, 1 << item.value - first_bit(set_type))
    return native(item.at, set_type, operators.set_bit, set_position(item, set_type))


def common_type(left: Type, right: Type) -> Type | None:
    """The nearest type that both convert to without loss."""
    kinds = {left.kind, right.kind}
    if "void" in kinds:
        return None
    for wider, other in ((left, right), (right, left)):
        if distance(other, wider) is not None:
            return INTEGER if "subrange" in wider.flags else wider
    if kinds == {"class"}:
        return next(ancestor for ancestor in left.lineage() if distance(right, ancestor) is not None)
    if kinds == {"meta"}:
        return Type("meta", element=common_type(left.element, right.element) or left.element)
    if kinds <= {"integer", "float", "enum"} and kinds != {"enum"}:
        return FLOAT if "float" in kinds else INTEGER
    if kinds == {"integer", "big"}:
        return left if left.kind == "big" else right
    if kinds & set(VARIANTS) and kinds <= {*VARIANTS, *SCALARS, "enum", "nil"}:
        return VARIANT
    if kinds <= set(ARRAYS) or kinds == {"set", "static"}:
        if left.kind != right.kind:
            return right if left.kind == "static" else left
        filled = [side.element for side in (left, right) if side.kind != "static" or side.size]
        element = common_type(filled[0], filled[-1])
        if element and left.kind == "static" and left.size == right.size:
            return Type("static", element=element, key=INTEGER, high=left.size - 1)
        return element and array_of(element)
    return None


def cast(c: Context, at: int, value: t.Expr, target: Type) -> t.Expr:
    """`target(value)`"""
    source = value.type
    kinds = source.kind, target.kind
    if found := _declared(c, "explicit", value, target) or conversion(c, value, target):
        return retyped(found.value, target)
    if source.kind in ("integer", "enum") and target.kind in ("enum", "set"):
        return retyped(value, target)
    if source.kind == "set" and target.kind in ("integer", "variant"):
        return native(at, target, wrap, value)
    if source.kind == "boolean" and target.kind in ("integer", "float", "enum"):
        return native(at, target, float if target.kind == "float" else int, value)
    if source.kind in ("integer", "float", "enum") and target.kind == "boolean":
        return native(at, BOOLEAN, bool, value)
    if kinds == ("float", "big"):
        return native(at, target, operators.float_to_big, value)
    if kinds in (("float", "integer"), ("float", "enum")):
        return native(at, target, runtime.rounded, value)
    if kinds in (("big", "integer"), ("big", "float")):
        return native(at, target, wrap if target.kind == "integer" else operators.big_to_float, value)
    if kinds == ("string", "big"):
        from quintet.builtins.dwscript.big_integers import parse

        return native(at, target, parse, value)
    if source.kind == target.kind and source.kind in ("class", "meta") and distance(target, source) is None:
        raise c.error(at, f"{source} can never be {target}")
    return checked_cast(c, at, value, target)


def checked_cast(c: Context, at: int, value: t.Expr, target: Type) -> t.Expr:
    """`value as target`"""
    source = value.type
    if source.kind == "variant" and target.kind in ("class", "interface"):
        value = native(at, target, runtime.variant_object, value)
    elif not ({source.kind, target.kind} <= {"class", "interface"} or source.kind == target.kind == "meta"):
        raise c.error(at, f"cannot cast {source} to {target}")
    return native(at, target, values.cast, value, target, source)


def apply_operator(c: Context, at: int, routine: Routine, operands: list[t.Expr]) -> t.Expr:
    passed = [convert(c, *pair) for pair in zip(operands, invocation.operand_types(routine), strict=False)]
    if routine.receiver == "value":
        return invocation.invoke(c, at, routine, passed[0], passed[1:])
    return invocation.invoke(c, at, routine, class_value(at, routine.owner) if routine.owner else None, passed)


def array_literal(c: Context, at: int, parts: list[t.Expr]) -> t.Expr:
    element: Type | None = parts[0].type if parts else VARIANT
    for part in parts[1:]:
        element = element and common_type(element, part.type)
    found = [conversion(c, part, element) for part in parts] if element else [None]
    items = [item.value for item in found if item] if all(found) else parts
    type_ = Type("static", element=element if element and all(found) else VARIANT, key=INTEGER, high=len(parts) - 1)
    return t.Items(at, type_, [owned(item) for item in items], parts)
