"""Integers, enumerations, Booleans and characters as numbers, and as the elements of sets."""

import operator
import sys
from collections.abc import Callable
from functools import reduce

from quintet.builtins.dwscript import core
from quintet.builtins.dwscript import operators as runtime
from quintet.builtins.dwscript.types import BOOLEAN, BYTE, CHAR, INTEGER, VARIANT, Type, first_bit
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.nodes import literal, native, retyped


def number_of(value: t.Expr) -> t.Expr:
    """`Ord(value)`"""
    at, kind = value.at, value.type.kind
    if kind in ("integer", "enum"):
        return value if kind == "integer" else retyped(value, INTEGER)
    if isinstance(value, t.Const) and (kind == "boolean" or len(value.value) == 1):
        return literal(at, int(value.value) if kind == "boolean" else ord(value.value))
    if kind == "boolean":
        return t.Choose(at, INTEGER, value, literal(at, 1), literal(at, 0))
    is_one = value.type.is_character or (isinstance(value, t.Item) and value.base.type.kind == "string")
    return native(at, INTEGER, ord, value if is_one else native(at, CHAR, core.one_character, value))


def from_number(number: t.Expr, type_: Type) -> t.Expr:
    """The enumeration value, Boolean or character with a number."""
    if type_.kind in ("integer", "enum"):
        return retyped(number, type_)
    make: Callable[[int], object] = bool if type_.kind == "boolean" else chr
    if isinstance(number, t.Const) and 0 <= number.value <= sys.maxunicode:
        return t.Const(number.at, type_, make(number.value))
    return native(number.at, type_, make, number)


def set_position(item: t.Expr, set_type: Type) -> t.Expr:
    number, first = number_of(item), first_bit(set_type)
    if first and isinstance(number, t.Const):
        return literal(item.at, number.value - first)
    return t.Binary(item.at, INTEGER, "-", number, literal(item.at, first)) if first else number


def set_bit(item: t.Expr, set_type: Type) -> t.Expr:
    position = set_position(item, set_type)
    if isinstance(position, t.Const) and 0 <= position.value <= runtime.MAX_SET_SIZE:
        return t.Const(item.at, set_type, 1 << position.value)
    return native(item.at, set_type, runtime.set_bit, position)


def set_of(at: int, type_: Type, pieces: list[t.Expr]) -> t.Expr:
    """The union of some sets, with the constant ones joined beforehand."""
    known = reduce(operator.or_, (piece.value for piece in pieces if isinstance(piece, t.Const)), 0)
    result: t.Expr = t.Const(at, type_, known)
    for piece in pieces:
        if not isinstance(piece, t.Const):
            result = t.Binary(at, type_, "|", result, piece)
    return result


def set_type_for(element: Type) -> Type | None:
    """The type of a set that is known only by its elements."""
    if element.kind in ("integer", "string"):
        element = BYTE if element.kind == "integer" else CHAR
    return Type("set", element=element) if element.is_ordinal else None


def set_contains(at: int, item: t.Expr, bits: t.Expr) -> t.Expr:
    bit, element = set_bit(item, bits.type), bits.type.element
    if isinstance(bit, t.Const):
        return t.Binary(at, BOOLEAN, "!=", t.Binary(at, bits.type, "&", bits, bit), literal(at, 0))
    if isinstance(bits, t.Const):
        numbers = runtime.set_elements(bits.value, first_bit(bits.type))
        listed = frozenset(map(chr, numbers) if element.is_character else numbers)
        return t.Binary(at, BOOLEAN, "in", item, t.Const(at, VARIANT, listed))
    return native(at, BOOLEAN, runtime.set_has, set_position(item, bits.type), bits)
