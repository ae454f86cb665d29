"""Making structs and enums."""

from collections.abc import Callable
from typing import NamedTuple

from quintet.builtins.bhasa.values import Enum, EnumType, Member, Struct, StructType, type_name
from quintet.errors import RunError


class Variant(NamedTuple):
    name: str
    number: int
    fields: tuple[str, ...] | None


def make_struct(in_order: dict[str, None], fields: dict[str, object]) -> Struct:
    """A struct with no type keeps its fields in the order of their names, which `in_order` has as keys."""
    return Struct(in_order | fields)


def make_typed_struct(struct_type: object, fields: dict[str, object]) -> Struct:
    checked = _struct_type(struct_type)
    struct = Struct(dict.fromkeys(checked.fields), checked)
    if not fields.keys() <= struct.fields.keys():
        raise struct.no_member(Member(next(name for name in fields if name not in struct.fields)))
    struct.fields |= fields
    return struct


def add_method(struct_type: object, name: str, function: Callable[..., object]) -> None:
    _struct_type(struct_type).methods[name] = function


def _struct_type(value: object) -> StructType:
    if not isinstance(value, StructType):
        raise RunError(f"expected a struct type, found {type_name(value)}")
    return value


def make_enum(name: str, variants: tuple[Variant, ...]) -> EnumType:
    enum = EnumType(name)
    for variant in variants:
        plain = Enum(enum, variant.name, variant.number)
        enum.variants[variant.name] = plain if variant.fields is None else _maker(plain, variant.fields)
    return enum


def _maker(variant: Enum, fields: tuple[str, ...]) -> Callable[..., Enum]:
    def make(*values: object) -> Enum:
        if len(values) != len(fields):
            raise RunError(f"wrong number of arguments: want={len(fields)}, got={len(values)}")
        return Enum(variant.type, variant.name, variant.number, dict(zip(fields, values, strict=True)))

    vars(make)["fields"] = fields
    return make


def call_with_labels(function: Callable[..., object], values: dict[str, object]) -> object:
    fields = getattr(function, "fields", None) if callable(function) else None
    if fields is None:
        raise RunError("only an enum's variant takes labelled arguments")
    if values.keys() != set(fields):
        raise RunError(f"wrong labels: want {', '.join(fields)}, got {', '.join(values)}")
    return function(*(values[name] for name in fields))
