"""Tengo values to and from plain Python data."""

from collections.abc import Callable, Mapping
from datetime import UTC, datetime, timedelta
from typing import Any

from quintet.builtins.numbers import INT_MAX, INT_MIN
from quintet.builtins.tengo.conversions import to_string
from quintet.builtins.tengo.values import Char, ErrorValue, Time, from_utf8
from quintet.errors import RunError

Wrapper = Callable[[Callable[..., object]], object]  # makes a function of one side callable from the other


def to_python(value: Any, wrap_function: Wrapper, made: dict[int, Any] | None = None) -> object:
    """An error value becomes a QuintetError that is returned, not raised."""
    made = {} if made is None else made
    if id(value) in made:
        return made[id(value)]
    match value:
        case list():
            items = made[id(value)] = []
            items += [to_python(item, wrap_function, made) for item in value]
            return items
        case dict():
            entries = made[id(value)] = {}
            entries |= {str(key): to_python(item, wrap_function, made) for key, item in value.items()}
            return entries
        case str():
            return str(value)
        case Char():
            return value.text
        case bytearray():
            return bytes(value)
        case ErrorValue():
            return RunError(to_string(value.value) or "")
        case Time():
            try:
                return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(microseconds=value.nanoseconds // 1000)
            except OverflowError:
                raise RunError("the time lies outside the years that Python can hold") from None
    return wrap_function(value) if callable(value) else value


def from_python(value: Any, wrap_function: Wrapper, made: dict[int, Any] | None = None) -> object:
    made = {} if made is None else made
    if id(value) in made:
        return made[id(value)]
    match value:
        case None | bool():
            return value
        case int():
            if not INT_MIN <= value <= INT_MAX:
                raise ValueError("a Tengo int must fit in 64 bits")
            return int(value)
        case float():
            return float(value)
        case str():
            return from_utf8(value.encode("utf-8", "surrogateescape"))
        case bytes() | bytearray():
            return bytearray(value)
        case list() | tuple():
            items = made[id(value)] = []
            items += [from_python(item, wrap_function, made) for item in value]
            return items
        case Mapping():
            if not all(isinstance(key, str) for key in value):
                raise TypeError("the keys of a Tengo map must be strings")
            entries = made[id(value)] = {}
            entries |= {str(key): from_python(item, wrap_function, made) for key, item in value.items()}
            return entries
        case datetime():
            return Time(int(value.replace(microsecond=0).timestamp()) * 10**9 + value.microsecond * 1000)
        case Exception():
            return ErrorValue(str(value))
    if callable(value):
        return wrap_function(value)
    raise TypeError(f"Tengo has no value for a Python {type(value).__name__}")
