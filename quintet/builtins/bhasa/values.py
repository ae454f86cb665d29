"""Bhasa's values. Null, booleans, integers, doubles, strings, arrays, hashes and functions are Python's own."""

from __future__ import annotations

import math
from collections.abc import Callable
from types import FunctionType, MethodType
from typing import Any, NamedTuple

from quintet.builtins.common.numbers import positional, scientific
from quintet.builtins.registry.arguments import checks_of
from quintet.errors import RunError, did_you_mean
from quintet.records import Record, field


class Failure(Record):
    """The ERROR value that a builtin returns."""

    message: str


class Sized(Record):
    """A BYTE, SHORT, INT, LONG, FLOAT or CHAR."""

    kind: str
    number: int | float


class Key(NamedTuple):
    """A hash key other than a string or an integer. Python alone would take true, 1 and 1.0 for one key."""

    kind: str
    plain: Any

    @property
    def value(self) -> object:
        return self.plain if self.kind in ("BOOLEAN", "DOUBLE") else Sized(self.kind, self.plain)


class Member(NamedTuple):
    """The `name` in `value.name`, and the class whose code says it."""

    name: str
    asker: object = None


class Compound(Record):
    """A value with members."""

    def get(self, member: Member) -> object:
        raise NotImplementedError

    def set(self, member: Member, value: object) -> None:
        raise RunError(f"cannot assign to a member of {type_name(self)}")

    def visible(self) -> dict[str, object]:
        """The members that code outside any class can reach, for completion."""
        raise NotImplementedError

    def shape(self) -> tuple[str, dict[str, object] | None, str]:
        """How it is written: an opening, perhaps labelled parts, and a closing."""
        raise NotImplementedError

    def no_member(self, member: Member) -> RunError:
        return RunError(
            f"{type_name(self)} has no member '{member.name}'", hint=did_you_mean(member.name, self.visible())
        )


class StructType(Compound):
    name: str
    fields: tuple[str, ...]
    methods: dict[str, Callable[..., object]] = field(factory=dict)

    def get(self, member: Member) -> object:
        raise self.no_member(member)

    def visible(self) -> dict[str, object]:
        return {}

    def shape(self) -> tuple[str, None, str]:
        return f"স্ট্রাক্ট {self.name} {{{', '.join(self.fields)}", None, "}"


class Struct(Compound):
    fields: dict[str, object]
    type: StructType | None = None

    def get(self, member: Member) -> object:
        if member.name in self.fields:
            return self.fields[member.name]
        if self.type and member.name in self.type.methods:
            return MethodType(self.type.methods[member.name], self)
        raise self.no_member(member)

    def set(self, member: Member, value: object) -> None:
        if self.type and member.name not in self.fields:
            raise self.no_member(member)
        self.fields[member.name] = value

    def visible(self) -> dict[str, object]:
        return {**(self.type.methods if self.type else {}), **self.fields}

    def shape(self) -> tuple[str, dict[str, object], str]:
        return "{", self.fields, "}"


class Enum(Compound):
    """One variant. `data` is None for a variant without any."""

    type: EnumType
    name: str
    number: int
    data: dict[str, object] | None = None

    def get(self, member: Member) -> object:
        if member.name not in self.visible():
            raise self.no_member(member)
        return self.visible()[member.name]

    def visible(self) -> dict[str, object]:
        return self.data or {}

    def shape(self) -> tuple[str, dict[str, object] | None, str]:
        name = f"{self.type.name}.{self.name}"
        return (name, None, "") if self.data is None else (name + "(", self.data, ")")


class EnumType(Compound):
    name: str
    variants: dict[str, object] = field(factory=dict)  # an Enum, or the function that makes one with data

    def get(self, member: Member) -> object:
        if member.name not in self.variants:
            raise self.no_member(member)
        return self.variants[member.name]

    def visible(self) -> dict[str, object]:
        return self.variants

    def shape(self) -> tuple[str, None, str]:
        return f"গণনা {self.name} {{{', '.join(self.variants)}", None, "}"


TYPE_NAMES: dict[type, str] = {
    type(None): "NULL", bool: "BOOLEAN", int: "INTEGER", float: "DOUBLE", str: "STRING", list: "ARRAY", dict: "HASH",
    FunctionType: "FUNCTION", MethodType: "FUNCTION", Failure: "ERROR", Sized: "NUMBER", Struct: "STRUCT",
    StructType: "STRUCT_TYPE", Enum: "ENUM", EnumType: "ENUM_TYPE",
}  # fmt: skip


def type_name(value: object) -> str:
    if isinstance(value, Sized):
        return value.kind
    return "BUILTIN" if checks_of(value) else TYPE_NAMES[type(value)]


def as_key(value: object) -> object:
    if type(value) is str or type(value) is int:
        return value
    if isinstance(value, bool | float | Sized):
        return Key(type_name(value), value.number if isinstance(value, Sized) else value)
    raise RunError(f"unusable as hash key: {type_name(value)}")


def from_key(key: object) -> object:
    return key.value if isinstance(key, Key) else key


def float_text(value: float) -> str:
    if not math.isfinite(value):
        if value != value:
            return "NaN"
        return "+Inf" if value > 0 else "-Inf"
    return positional(value) if not value or 1e-6 <= abs(value) < 1e21 else scientific(value)


def inspect(value: Any, enclosing: tuple[int, ...] = ()) -> str:
    """A value as লেখ prints it."""
    if value.__class__ is int:
        return str(value)
    match value:
        case str():
            return value
        case bool():
            return "true" if value else "false"
        case int():
            return str(value)
        case float():
            return float_text(value)
        case None:
            return "null"
        case Sized():
            return chr(int(value.number)) if value.kind == "CHAR" else inspect(value.number)
        case Failure():
            return f"ERROR: {value.message}"
    if not isinstance(value, list | dict | Compound):
        return "builtin function" if checks_of(value) else "ফাংশন"
    if id(value) in enclosing:
        return "..."
    inner = (*enclosing, id(value))
    if isinstance(value, list):
        return f"[{', '.join([inspect(item, inner) for item in value])}]"
    opening, parts, closing = value.shape() if isinstance(value, Compound) else ("{", value, "}")
    pairs = [f"{inspect(from_key(key))}: {inspect(item, inner)}" for key, item in (parts or {}).items()]
    return opening + ", ".join(pairs) + closing
