"""Tengo's values.

undefined, bool, int, float, string, bytes, array and map are None, bool, int, float, str, bytearray, list and dict.
Functions are Python functions. Every class here is true or false in Python just as it is in Tengo.
"""

from collections.abc import Callable
from types import FunctionType, MethodType
from typing import Any

from quintet.builtins.registry.arguments import checks_of


class Char:
    """A code point. Get one from `CHARS`, so that equal chars are the same object."""

    __slots__ = ("code", "text")

    def __init__(self, code: int) -> None:
        self.code = code
        self.text = chr(code) if 0 <= code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF else "\ufffd"

    def __bool__(self) -> bool:
        return self.code != 0


class _Chars(dict[int | str, Char]):
    """Chars by code, which wraps at 32 bits, or by a character of a string."""

    def __missing__(self, key: int | str) -> Char:
        if isinstance(key, str):
            char = self[0xFFFD if "\ud800" <= key <= "\udfff" else ord(key)]
        else:
            code = (key + 0x80000000) % 0x100000000 - 0x80000000
            char = Char(code) if code == key else self[code]
        return CHARS_SO_FAR.setdefault(key, self.setdefault(key, char))


CHARS = _Chars()
CHARS_SO_FAR: dict[int | str, Char] = {}  # the same entries in a plain dict, which CPython indexes faster


class ErrorValue:
    __slots__ = ("value",)

    def __init__(self, value: object) -> None:
        self.value = value

    def __bool__(self) -> bool:
        return False


class ImmutableArray(list[Any]):
    __slots__ = ()


class ImmutableMap(dict[str, Any]):
    __slots__ = ()


class Method:
    """A function whose first parameter is the container that it is called through."""

    __slots__ = ("function",)

    def __init__(self, function: Callable[..., object]) -> None:
        self.function = function

    def bound_to(self, receiver: object) -> Callable[..., object]:
        return MethodType(self.function, receiver)

    def __call__(self, *arguments: object) -> object:
        return self.function(None, *arguments)


class Time:
    """An instant, in nanoseconds since 1970, and the zone that it is shown in.

    The zone is None for the local one, a name from the time zone database, or a name with a fixed offset in seconds.
    """

    __slots__ = ("nanoseconds", "zone")
    ZERO = -62_135_596_800 * 10**9  # the start of year 1

    def __init__(self, nanoseconds: int, zone: str | tuple[str, int] | None = None) -> None:
        self.nanoseconds = nanoseconds
        self.zone = zone

    def __bool__(self) -> bool:
        return self.nanoseconds != Time.ZERO


class PartialText(str):
    """A string that is not valid UTF-8, as slicing by bytes can leave. Joining two may make a character whole."""

    __slots__ = ()

    def __add__(self, other: str) -> str:
        return from_utf8(to_utf8(self) + to_utf8(other))

    def __radd__(self, other: str) -> str:
        return from_utf8(to_utf8(other) + to_utf8(self))


def to_utf8(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def from_utf8(data: bytes | bytearray) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return PartialText(data.decode("utf-8", "surrogateescape"))


def byte_length(text: str) -> int:
    return len(text) if text.isascii() else len(to_utf8(text))


TYPE_NAMES: dict[type, str] = {
    type(None): "undefined", bool: "bool", int: "int", float: "float", str: "string", PartialText: "string",
    Char: "char", bytearray: "bytes", list: "array", ImmutableArray: "immutable-array", dict: "map",
    ImmutableMap: "immutable-map", ErrorValue: "error", Time: "time", FunctionType: "compiled-function",
    Method: "compiled-function",
}  # fmt: skip


def type_name(value: object) -> str:
    if checked := checks_of(value):
        builtin = checked.builtin
        return f"{'user' if builtin.topic.prefix else 'builtin'}-function:{builtin.name}"
    return TYPE_NAMES[type(value)]
