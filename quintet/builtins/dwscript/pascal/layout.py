"""Values as the bytes that Free Pascal would keep them in, for `SizeOf`, files of records, `Move` and `FillChar`."""

import struct
from collections.abc import Iterator
from typing import Any

from quintet.builtins.dwscript.pascal.extended import extended_bytes, from_extended_bytes
from quintet.builtins.dwscript.types import Type
from quintet.builtins.dwscript.values import RecordValue, maker
from quintet.errors import RunError

_REFERENCE = 8
_CURRENCY_UNIT = 10_000


def is_plain(type_: Type) -> bool:
    """Whether the type has no reference in it, so that its bytes are all there is to it."""
    if type_.kind == "static":
        return is_plain(type_.element)
    if type_.kind == "record":
        return all(is_plain(part.type) for part in _fields(type_))
    return type_.is_ordinal or type_.kind in ("float", "set") or "short" in type_.flags


def _fields(record: Type) -> list[Any]:
    return [part for ancestor in reversed(list(record.lineage())) for part in ancestor.fields]


def size_of(type_: Type) -> int:
    match type_.kind:
        case "integer" | "float":
            return type_.width
        case "boolean":
            return 1
        case "enum":
            return min(type_.width, 4)
        case "set" if "packed" in type_.flags:
            size = type_.element.high // 8 + 1
            return 4 if size == 3 else size
        case "set":
            return 4 if type_.element.high < 32 else max(32, type_.element.high // 8 + 1)
        case "string" if is_plain(type_):
            return 1 if type_.is_character else type_.high + 1
        case "static":
            return type_.size * size_of(type_.element)
        case "record":
            end = max((offset + size_of(part.type) for offset, part in placed(type_)), default=0)
            return end + -end % _alignment(type_)
    return _REFERENCE


def _alignment(type_: Type) -> int:
    if type_.kind == "static":
        return _alignment(type_.element)
    if type_.kind == "record":
        return 1 if "packed" in type_.flags else max((_alignment(part.type) for part in _fields(type_)), default=1)
    return (
        1 if "short" in type_.flags or "packed" in type_.flags else {10: 16}.get(size_of(type_), min(size_of(type_), 8))
    )


def placed(record: Type) -> Iterator[tuple[int, Any]]:
    """Each field with its offset."""
    offset = 0
    for part in _fields(record):
        offset += 0 if "packed" in record.flags else -offset % _alignment(part.type)
        yield offset, part
        offset += 0 if "overlay" in record.flags else size_of(part.type)


def pack(value: Any, type_: Type) -> bytes:
    size = size_of(type_)
    if not is_plain(type_):
        raise RunError(f"{type_} has references in it, so it cannot be taken as bytes")
    match type_.kind:
        case "static":
            return b"".join(pack(item, type_.element) for item in value)
        case "record" if "overlay" in type_.flags:
            return bytes(value.settled())
        case "record":
            data = bytearray(size)
            for offset, part in placed(type_):
                data[offset : offset + size_of(part.type)] = pack(getattr(value, part.python), part.type)
            return bytes(data)
        case "string":
            data = bytearray(ord(character) & 255 for character in value)
            return bytes(data) if type_.is_character else bytes([len(data), *data]).ljust(size, b"\0")
        case "float" if "currency" not in type_.flags:
            return extended_bytes(value) if size == 10 else struct.pack("<f" if size == 4 else "<d", value)
    number = round(value * _CURRENCY_UNIT) if type_.kind == "float" else int(value)
    return (number % (1 << 8 * size)).to_bytes(size, "little")


def unpack(data: bytes, type_: Type) -> Any:
    if not is_plain(type_):
        if any(data):
            raise RunError(f"{type_} has references in it, so it cannot be made from bytes")
        return maker(type_)()
    match type_.kind:
        case "static":
            step = size_of(type_.element)
            return [unpack(data[start : start + step], type_.element) for start in range(0, step * type_.size, step)]
        case "record" if "overlay" in type_.flags:
            return type_.runtime(data)
        case "record":
            record = type_.runtime()
            for offset, part in placed(type_):
                setattr(record, part.python, unpack(data[offset : offset + size_of(part.type)], part.type))
            return record
        case "string":
            return (data if type_.is_character else data[1 : 1 + data[0]]).decode("latin-1")
        case "boolean":
            return bool(data[0])
        case "float" if "currency" in type_.flags:
            return int.from_bytes(data, "little", signed=True) / _CURRENCY_UNIT
        case "float":
            return (
                from_extended_bytes(data)
                if len(data) == 10
                else struct.unpack("<f" if len(data) == 4 else "<d", data)[0]
            )
    is_signed = type_.low < 0 if type_.kind == "enum" else type_.kind != "set" and "unsigned" not in type_.flags
    return int.from_bytes(data, "little", signed=is_signed)


def recast(value: object, source: Type, target: Type) -> object:
    return unpack(pack(value, source), target)


class Overlay(RecordValue):
    """The variants of a record without a tag. The attribute `viewN` is the Nth, with the bytes of the one used last."""

    def __init__(self, data: bytes = b"") -> None:
        self.data = bytearray(data.ljust(size_of(self.type), b"\0"))
        self.current = ""

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("view"):
            raise AttributeError(name)
        data, type_ = self.settled(), self._view_type(name)
        self.current, vars(self)[name] = name, unpack(bytes(data[: size_of(type_)]), type_)
        return vars(self)[name]

    def _view_type(self, name: str) -> Type:
        return self.type.fields[int(name.removeprefix("view"))].type  # type: ignore[no-any-return]

    def settled(self) -> bytearray:
        """The bytes, with the changes that were made through the current view, which is then given up."""
        if self.current:
            changed = pack(vars(self).pop(self.current), self._view_type(self.current))
            self.data[: len(changed)], self.current = changed, ""
        return self.data

    def copy(self) -> "Overlay":
        return type(self)(bytes(self.settled()))

    def copy_to(self, target: Any) -> None:
        target.take(bytes(self.settled()))

    def take(self, data: bytes) -> None:
        self.settled()[:] = data
