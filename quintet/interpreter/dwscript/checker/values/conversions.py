"""Implicit conversions, with the costs that choose between overloads, and explicit casts."""

import operator
from collections.abc import Callable
from typing import NamedTuple

from quintet.builtins.common.numbers import wrap
from quintet.builtins.dwscript import cells, core, operators, text, values
from quintet.builtins.dwscript import conversions as runtime
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BOOLEAN,
    BYTE,
    CHAR,
    FLOAT,
    INTEGER,
    POINTER,
    SCALARS,
    STRING,
    VALUES,
    VARIANT,
    VARIANTS,
    VOID,
    WORD,
    Type,
    array_of,
    distance,
    same,
)
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine
from quintet.interpreter.dwscript.checker.values import floats, invocation, ordinals, places, pointers, sized, viewing
from quintet.interpreter.dwscript.nodes import class_value, default, native, owned, retyped

_FROM_VARIANT: dict[str, Callable[[object], object]] = {
    "integer": runtime.to_integer, "enum": runtime.to_integer, "float": runtime.to_float, "string": runtime.to_text,
    "boolean": runtime.to_boolean, "big": operators.variant_to_big,
}  # fmt: skip
LOOSE = 20  # the cost from which a conversion goes through a Variant


class Conversion(NamedTuple):
    cost: float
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
    """DWScript wants the operand's exact type, and Free Pascal takes the nearest."""
    best, least = None, 3 if c.dialect.classic else 0.001
    for routine in c.tables.operators.get(operator, ()):
        if same(routine.type.element, target):
            operand = invocation.operand_types(routine)[0]
            found = (
                Conversion(0, value)
                if same(operand, value.type)
                else c.dialect.classic and _built_in(c, value, operand)
            )
            if found and found.cost < least:
                best, least = routine, found.cost
    return Conversion(LOOSE + least, apply_operator(c, value.at, best, [value])) if best else None


def _built_in(c: Context, value: t.Expr, target: Type) -> Conversion | None:
    source, at = value.type, value.at
    kinds = source.kind, target.kind
    if source.kind in ("void", "untyped"):
        return None
    if isinstance(value, t.Items) and value.parts is not None:
        return _from_literal(c, at, value.parts, target)
    if "subrange" in target.flags and source is not target:
        whole = _built_in(c, value, INTEGER)
        return whole and Conversion(whole.cost + 1, native(at, target, values.in_subrange, whole.value, target))
    if source.kind in (*SCALARS, "enum") and target.kind in (*SCALARS, "big"):
        return _between_scalars(c, value, target)
    if (steps := distance(source, target)) is not None:
        return Conversion(steps, value)
    if source.kind == "nil" and target.kind in ("dynamic", "map"):
        return Conversion(2, default(at, target))
    if target.kind in VARIANTS:
        return _to_variant(value, target)
    if source.kind in VARIANTS and target.kind in _FROM_VARIANT:
        return _from_variant(c, value, target)
    if kinds == ("variant", "interface"):
        return Conversion(2 * LOOSE, checked_cast(c, at, value, target))
    if source.kind in ARRAYS and target.kind in ARRAYS:
        return _between_arrays(value, target)
    return _pascal_only(c, value, target)


def _between_scalars(c: Context, value: t.Expr, target: Type) -> Conversion | None:
    match value.type.kind, target.kind:
        case "integer", "integer":
            return Conversion(*sized.integer_conversion(c, value, target))
        case "enum", "integer":
            return Conversion(1 + 5 * c.dialect.classic, sized.wrapped(retyped(value, INTEGER), target))
        case "integer", "big":
            return Conversion(3, retyped(value, target))
        case "integer" | "enum", "float":
            return Conversion(*floats.from_integer(c, value, target))
        case "float", "float":
            return Conversion(*floats.conversion(c, value, target))
        case "string", "string":
            return _between_strings(value, target)
        case "boolean", "boolean":
            return Conversion(0, value)
    return None


def _between_strings(value: t.Expr, target: Type) -> Conversion:
    source, at = value.type, value.at
    if same(source, target):
        return Conversion(0, value)
    known = value.value if isinstance(value, t.Const) else None
    if target.is_character:
        is_one = known is not None and len(known) == 1
        return Conversion(
            LOOSE - 1, retyped(value, target) if is_one else native(at, target, core.one_character, value)
        )
    if "short" not in target.flags or source.is_character:
        return Conversion(0.5 if source.is_character else 0.1, value)
    if known is not None:
        return Conversion(0.2, t.Const(at, target, known[: target.high]))
    return Conversion(0.2, native(at, target, operator.getitem, value, slice(target.high)))


def _from_variant(c: Context, value: t.Expr, target: Type) -> Conversion:
    widest = {"integer": INTEGER, "float": FLOAT, "string": STRING}.get(target.kind, target)
    at = c.statement_at if value.type.kind == "json" else value.at  # where DWScript places the failure
    plain = native(at, widest, _FROM_VARIANT[target.kind], value)
    return Conversion(LOOSE + 4 * (target.kind != "float"), convert(c, plain, target))


def _pascal_only(c: Context, value: t.Expr, target: Type) -> Conversion | None:
    """Conversions of pointers, of arrays of characters, and of one element to an open array."""
    source, at = value.type, value.at
    if source.kind == "pointer" and source.element is VOID and target.kind in ("pointer", "class"):
        return Conversion(6, pointers.reinterpreted(c, value, target))
    if source.kind == target.kind == "pointer" and c.dialect.classic and viewing.addressed(value):
        return Conversion(8, viewing.recast(c, value, target))  # `@` gives a pointer of no type there
    if source.kind == "pointer" and pointers.is_to_characters(target):
        return Conversion(6, native(at, target, cells.characters_from, value, source.element))
    if source.kind == "nil" and pointers.is_to_characters(target):
        return Conversion(6, t.Const(at, target, ""))
    if source.kind in ("class", "interface", "meta") and same(target, POINTER):
        return Conversion(6, retyped(value, target))
    if source.kind in ARRAYS and source.element.is_character and target.kind == "string" and not target.is_character:
        return Conversion(3, convert(c, native(at, STRING, text.from_characters, value, source.low == 0), target))
    if source.kind == "string" and target.kind in ARRAYS and target.element.is_character:
        size = target.size if target.kind == "static" else None
        return Conversion(3, native(at, target, text.to_characters, value, size))
    if "open" in target.flags and "lenient" not in target.flags and (one := _built_in(c, value, target.element)):
        return Conversion(one.cost + 10, t.Items(at, target, [one.value]))
    return None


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
    if steps is None and "lenient" in target.flags and source.element.kind == target.element.kind in SCALARS:
        steps = 1  # a builtin that only reads the elements does not mind their size
    if steps is None and target.element.kind == "variant" and source.element.kind in (*SCALARS, "enum"):
        return Conversion(LOOSE, native(value.at, target, list, value)) if target.kind == "dynamic" else None
    if steps is None and source.size == 0 and source.kind == "static":
        steps = 0
    if steps is None or (target.kind == "static" and (source.kind != "static" or source.size != target.size)):
        return None
    is_copied = source.kind == "static" and target.kind == "dynamic" and "open" not in target.flags
    return Conversion(steps + 1 + is_copied, retyped(owned(value) if is_copied else value, target))


def _from_literal(c: Context, at: int, parts: list[t.Expr], target: Type) -> Conversion | None:
    if target.kind == "open":
        texts = [part.type.kind == "static" and part.type.element.is_character for part in parts]
        items = [
            convert(c, part, STRING) if is_text else owned(part) for part, is_text in zip(parts, texts, strict=True)
        ]
        return Conversion(LOOSE, t.Items(at, target, items))
    if target.kind not in ("set", "dynamic", "static") or (target.kind == "static" and target.size != len(parts)):
        return None
    element, items, cost = target.element, [], float(target.kind != "static")
    if target.kind == "set" and element.kind == "integer" and "subrange" not in element.flags:
        element = INTEGER  # an element must not wrap around
    for part in parts:
        if part.type.kind == "integer" and element.kind == "enum" and target.kind != "set":
            part = retyped(part, element)
        if not (found := conversion(c, part, element)):
            return None
        items.append(owned(found.value))
        cost += found.cost / (len(parts) if c.dialect.classic else 1)
    if target.kind != "set":
        return Conversion(cost, t.Items(at, target, items))
    return Conversion(cost, ordinals.set_of(at, target, [ordinals.set_bit(item, target) for item in items]))


def common_type(left: Type, right: Type) -> Type | None:
    """The nearest type that both convert to without loss."""
    kinds = {left.kind, right.kind}
    if "void" in kinds:
        return None
    for wider, other in ((left, right), (right, left)):
        if distance(other, wider) is not None:
            return INTEGER if "subrange" in wider.flags else wider
    if len(kinds) == 1 and left.kind in SCALARS:
        return {"integer": INTEGER, "float": FLOAT, "string": STRING}[left.kind]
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
    if source.kind == "untyped":
        return viewing.seen_as(c, value, target)
    if found := _declared(c, "explicit", value, target):
        return retyped(found.value, target)
    if source.kind == "string" and "library" in target.flags and (maker := target.members.get("operator explicit")):
        return invocation.invoke(c, at, maker.routines[0], None, [value])
    if result := _ordinal_cast(c, value, target) or pointers.cast(c, value, target):
        return result
    if found := conversion(c, value, target):
        return retyped(found.value, target)
    if result := _number_cast(c, at, value, target):
        return result
    if c.dialect.classic and (result := _bytes_cast(c, at, value, target)):
        return result
    if source.kind == target.kind and source.kind in ("class", "meta") and distance(target, source) is None:
        raise c.error(at, f"{source} can never be {target}")
    return checked_cast(c, at, value, target)


def _ordinal_cast(c: Context, value: t.Expr, target: Type) -> t.Expr | None:
    source = value.type
    is_letter = source.kind == "string" and target.kind == "integer" and not same(target, INTEGER)
    if not (source.is_ordinal or is_letter) or "subrange" in target.flags:
        return None
    if "letter" in target.flags and source.kind == "integer":
        target = CHAR
    if not target.is_ordinal or source.kind == target.kind == "string":
        return None
    number = ordinals.number_of(value)
    if target.kind == "integer":
        return sized.wrapped(number, target)
    if target.is_character:
        number = sized.wrapped(number, BYTE if target is CHAR or target.name == "AnsiChar" else WORD)
    return ordinals.from_number(number, target)


def _number_cast(c: Context, at: int, value: t.Expr, target: Type) -> t.Expr | None:
    match value.type.kind, target.kind:
        case "integer" | "enum", "set":
            return retyped(value, target)
        case "set", "integer" | "variant":
            return convert(c, native(at, INTEGER, wrap, value), target)
        case "boolean", "float":
            return native(at, target, float, value)
        case "boolean", "integer":
            return convert(c, ordinals.number_of(value), target)
        case "float", "boolean":
            return native(at, BOOLEAN, bool, value)
        case "float", "big":
            return native(at, target, operators.float_to_big, value)
        case "float", "integer" | "enum" if not c.dialect.is_program:
            return cast(c, at, native(at, INTEGER, runtime.rounded, value), target)
        case "big", "integer":
            return sized.wrapped(native(at, INTEGER, wrap, value), target)
        case "big", "float":
            return native(at, target, operators.big_to_float, value)
        case "string", "big":
            from quintet.builtins.dwscript.big_integers import parse

            return native(at, target, parse, value)
    return None


def _bytes_cast(c: Context, at: int, value: t.Expr, target: Type) -> t.Expr | None:
    """The same bytes, seen as another type of their size."""
    from quintet.builtins.dwscript.pascal import layout

    source = value.type
    if not (layout.is_plain(source) and layout.is_plain(target)) or layout.size_of(source) != layout.size_of(target):
        return None
    if target.kind in VALUES and places.is_writable(c, value):
        return viewing.seen_as(c, value, target)
    c.output.treats_bytes = True
    return native(at, target, layout.recast, value, source, target)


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


def is_lone_element(value: t.Expr, array: Type) -> bool:
    """Whether it was written as `(x)`, to list one element."""
    if value.type.kind in (*ARRAYS, "nil") or array.kind not in ("static", "dynamic"):
        return False
    if array.kind == "static":
        return array.size == 1
    return value.type.kind == array.element.kind and not array.element.is_character


def array_literal(c: Context, at: int, parts: list[t.Expr]) -> t.Expr:
    element: Type | None = parts[0].type if parts else VARIANT
    for part in parts[1:]:
        element = element and common_type(element, part.type)
    found = [conversion(c, part, element) for part in parts] if element else [None]
    items = [item.value for item in found if item] if all(found) else parts
    type_ = Type("static", element=element if element and all(found) else VARIANT, key=INTEGER, high=len(parts) - 1)
    return t.Items(at, type_, [owned(item) for item in items], parts)
