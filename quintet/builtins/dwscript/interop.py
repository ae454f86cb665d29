"""Converts between DWScript's values and plain Python data."""

from collections.abc import Callable, Mapping
from typing import Any

from quintet.builtins.dwscript import json_values
from quintet.builtins.dwscript.cells import Cell
from quintet.builtins.dwscript.conversions import NULL, Nothing
from quintet.builtins.dwscript.operators import element_of, set_elements
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BIG_INTEGER,
    BOOLEAN,
    FLOAT,
    INTEGER,
    JSON,
    STRING,
    VARIANT,
    Type,
    Typed,
    array_of,
    first_bit,
    same,
)
from quintet.builtins.dwscript.values import Instance, Key, RecordValue
from quintet.errors import RunError

Guard = Callable[[Callable[[], object]], object]
_PLAIN = ((bool, BOOLEAN), (int, INTEGER), (float, FLOAT), (str, STRING))


def fields_of(value: Instance | RecordValue) -> list[tuple[str, Typed]]:
    """Every field, oldest ancestor's first. Reading them runs no program code."""
    fields = [field for ancestor in reversed(list(value.type.lineage())) for field in ancestor.fields if field.name]
    return [(field.name, Typed(vars(value).get(field.python), field.type)) for field in fields]


def to_python(typed: Typed, guard: Guard) -> object:
    seen: dict[int, Any] = {}

    def convert(value: Any, type_: Type) -> Any:
        if id(value) in seen:
            return seen[id(value)]
        if isinstance(value, Instance) and (contents := value.contents()):
            return convert(*contents)
        if type_.kind == "pointer" and value is not None and type_.element.kind != "void":
            return convert(value.value if isinstance(value, Cell) else value, type_.element)
        if isinstance(value, list):
            items = seen[id(value)] = []
            items += [convert(item, type_.element if type_.kind in ARRAYS else VARIANT) for item in value]
            return items
        if isinstance(value, dict):
            entries = seen[id(value)] = {}
            for key, item in value.items():
                entries[key.frozen if isinstance(key, Key) else key] = convert(item, type_.element)
            return entries
        if isinstance(value, Instance | RecordValue):
            fields = seen[id(value)] = {}
            fields.update({name: convert(*field) for name, field in fields_of(value)})
            return fields
        if type_.kind == "enum":
            return type_.names.get(value, value)
        if type_.kind == "set":
            return {convert(element_of(item, type_), type_.element) for item in set_elements(value, first_bit(type_))}
        if type_.kind == "function" and value:
            return lambda *given: guard(
                lambda: to_python(Typed(value(*_arguments(given, type_)), type_.element), guard)
            )
        if isinstance(value, json_values.Json):
            return json_values.to_data(value)
        if isinstance(value, type):
            return getattr(value, "title", None)
        return value if isinstance(value, int | float | str) else None

    return convert(*typed)


def _arguments(given: tuple[object, ...], function: Type) -> list[object]:
    if len(given) != len(function.parameters):
        raise RunError(f"expected {len(function.parameters)} arguments, got {len(given)}")
    converted = []
    for item, parameter in zip(given, function.parameters, strict=True):
        value, type_ = from_python(float(item) if parameter.type.kind == "float" and type(item) is int else item)
        if parameter.mode in ("var", "lazy") or not (parameter.type is VARIANT or same(type_, parameter.type)):
            raise RunError(f"cannot pass {type_} as {parameter.name}")
        converted.append(to_variant(item) if parameter.type is VARIANT else value)
    return converted


def from_python(value: object) -> Typed:
    """Lists and dicts of one type become arrays, and mixed ones JSON."""
    if value is None:
        return Typed(NULL, VARIANT)
    for class_, type_ in _PLAIN:
        if isinstance(value, class_):
            is_big = isinstance(value, int) and not INTEGER.low <= value <= INTEGER.high
            return Typed(class_(value), BIG_INTEGER if is_big else type_)
    if not isinstance(value, list | tuple | Mapping):
        raise TypeError(f"DWScript has no value for a Python {type(value).__name__}")
    try:
        items = [from_python(item) for item in (value.values() if isinstance(value, Mapping) else value)]
    except RecursionError:
        raise ValueError("the data holds itself or is nested too deeply") from None
    element = items[0].type if items else VARIANT
    if not all(same(item.type, element) for item in items):
        if not all(isinstance(item.value, int | float | str | Nothing) for item in items):
            return Typed(json_values.from_data(value), JSON)
        element = FLOAT if all(item.type.kind in ("integer", "float") for item in items) else VARIANT
    plain = [float(item.value) if element is FLOAT else item.value for item in items]
    if not isinstance(value, Mapping):
        return Typed(plain, array_of(element))
    key = STRING if all(isinstance(key, str) for key in value) else INTEGER
    if key is INTEGER and not all(type(key) is int for key in value):
        raise TypeError("a dict's keys must be all strings or all integers")
    return Typed(dict(zip(value, plain, strict=True)), Type("map", key=key, element=element))


def to_variant(value: object) -> object:
    converted = from_python(value).value
    return json_values.from_data(value) if isinstance(converted, list | dict) else converted
