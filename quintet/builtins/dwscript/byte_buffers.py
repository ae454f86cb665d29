"""`ByteBuffer`: bytes that are read and written as numbers, least significant byte first."""

import base64
import struct
from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import Any

from quintet.builtins.common.numbers import INT_MAX, single, wrap
from quintet.builtins.dwscript.encoders import as_bytes, as_text
from quintet.builtins.dwscript.library_classes import Class
from quintet.builtins.dwscript.pascal.extended import extended_bytes, from_extended_bytes
from quintet.builtins.dwscript.types import INTEGER, Typed, array_of
from quintet.builtins.dwscript.values import Instance
from quintet.errors import RunError
from quintet.limits import check_size


class Buffer(Instance):
    def __init__(self, data: bytes | bytearray = b"") -> None:
        self.data, self.position = bytearray(data), 0

    def contents(self) -> Typed:
        return Typed(list(self.data), array_of(INTEGER))

    def part(self, index: int | None, size: int) -> slice:
        """Without an index: at the position, which moves on."""
        start = self.position if index is None else index
        if start < 0 or size < 0 or start + size > len(self.data):
            raise RunError(f"Out of range (index {start}, size {size} for length {len(self.data)})")
        self.position += size * (index is None)
        return slice(start, start + size)

    def read(self, index: int | None, size: int) -> bytes:
        return bytes(self.data[self.part(index, size)])

    def write(self, index: int | None, data: bytes) -> None:
        self.data[self.part(index, len(data))] = data

    def assign(self, data: bytes | bytearray) -> None:
        self.data, self.position = bytearray(data), 0

    def resize(self, length: int) -> None:
        check_size(length, "the buffer")
        self.data = self.data[: max(length, 0)].ljust(length, b"\0")
        self.position = min(self.position, len(self.data))

    def move_to(self, position: int) -> None:
        if not 0 <= position <= len(self.data):
            raise RunError(f"Position {position} out of range (length {len(self.data)})")
        self.position = position


buffer = Class("ByteBuffer", Buffer, setup="var b := ByteBuffer('0123456789');", flags="instantiated")
buffer.operators = {"explicit": "FromDataString"}
TOPICS = (buffer,)


def _decoded(decode: Callable[[str], bytes], form: str, own: Buffer, string: str) -> None:
    try:
        own.assign(decode(string))
    except (ValueError, TypeError):
        raise RunError(f"Invalid {form} text") from None


def _from_json(string: str) -> bytes:
    return bytes(int(item) for item in string.strip().removeprefix("[").removesuffix("]").split(",") if item.strip())


buffer.static(
    "FromDataString(bytes: String) -> Self",
    "A new buffer, as the cast `ByteBuffer(bytes)` gives.",
    "ByteBuffer('ab').ToJSON",
    "'[97,98]'",
)(lambda data: Buffer(as_bytes(data)))
buffer("Length() -> Integer", "The number of bytes.", "b.Length", "10")(lambda own: len(own.data))
buffer("SetLength(length: Integer)", "Cuts it, or fills it with zeros.", "b.SetLength(1); b.ToJSON", "'[48]'")(
    Buffer.resize
)
buffer("Position() -> Integer", "Where the next value without an index is.", "b.GetWord; b.Position", "2")(
    attrgetter("position")
)
buffer("SetPosition(position: Integer)", "Sets that.", "b.SetPosition(2); b.GetByte", "50")(Buffer.move_to)
buffer(
    "Copy(index?: Integer, count?: Integer) -> Self",
    "A new buffer of all bytes or a part.",
    "b.Copy(8).ToDataString",
    "'89'",
)(lambda own, index=0, count=INT_MAX: Buffer(own.data[max(index, 0) :][: max(count, 0)]))
buffer("Assign(other: Self)", "Takes over another's bytes.", "b.Assign(ByteBuffer('a')); b.Length", "1")(
    lambda own, other: own.assign(other.data)
)
buffer("AssignDataString(bytes: String)", "Takes them from a string.", "b.AssignDataString('a'); b.ToJSON", "'[97]'")(
    lambda own, data: own.assign(as_bytes(data))
)
buffer("AssignBase64(s: String)", "From Base64.", "b.AssignBase64('YQ=='); b.ToJSON", "'[97]'")(
    partial(_decoded, base64.b64decode, "Base64")
)
buffer("AssignHexString(s: String)", "From hexadecimal.", "b.AssignHexString('61'); b.ToJSON", "'[97]'")(
    partial(_decoded, bytes.fromhex, "hexadecimal")
)
buffer("AssignJSON(s: String)", "From a JSON array.", "b.AssignJSON('[97]'); b.ToDataString", "'a'")(
    partial(_decoded, _from_json, "JSON")
)
buffer("ToDataString() -> String", "The bytes as a string.", "b.ToDataString", "'0123456789'")(
    lambda own: as_text(own.data)
)
buffer("ToBase64() -> String", "As Base64.", "b.Copy(0, 2).ToBase64", "'MDE='")(
    lambda own: base64.b64encode(own.data).decode()
)
buffer("ToHexString() -> String", "As hexadecimal.", "b.Copy(0, 2).ToHexString", "'3031'")(lambda own: own.data.hex())
buffer("ToJSON() -> String", "As a JSON array.", "b.Copy(0, 2).ToJSON", "'[48,49]'")(
    lambda own: f"[{','.join(map(str, own.data))}]"
)
buffer("GetData(size: Integer) -> String", "Bytes at the position.", "b.GetData(2)", "'01'")(
    lambda own, size: as_text(own.read(None, size))
)
buffer("GetData(index: Integer, size: Integer) -> String", "Bytes at an index.", "b.GetData(3, 2)", "'34'")(
    lambda own, index, size: as_text(own.read(index, size))
)
buffer("SetData(bytes: String)", "Writes bytes at the position.", "b.SetData('ab'); b.GetData(0, 3)", "'ab2'")(
    lambda own, data: own.write(None, as_bytes(data))
)
buffer(
    "SetData(index: Integer, bytes: String)", "Writes them at an index.", "b.SetData(1, 'a'); b.GetData(3)", "'0a2'"
)(lambda own, index, data: own.write(index, as_bytes(data)))


@buffer(
    "GetIntegers(index: Integer, count: Integer, size: Integer, signed: Boolean) -> array of Integer",
    "Several integers of 1, 2, 4 or 8 bytes.",
    "b.GetIntegers(0, 2, 1, False)",
    "[48, 49]",
)
def integers(own: Buffer, index: int, count: int, size: int, is_signed: bool) -> list[int]:
    if size not in (1, 2, 4, 8):
        raise RunError(f"Unsupported element size ({size})")
    data = own.read(index, count * size)
    return [
        wrap(int.from_bytes(data[start : start + size], "little", signed=is_signed))
        for start in range(0, len(data), size)
    ]


def _declare(
    name: str, type_: str, size: int, encode: Callable[[Any], bytes], decode: Callable[[bytes], object]
) -> None:
    seven = "7.0" if type_ == "Float" else "7"
    buffer(
        f"Get{name}(index?: Integer) -> {type_}",
        f"Reads {size} bytes at an index, or at the position.",
        f"b.Set{name}(0, 7); b.Get{name}",
        seven,
    )(lambda own, index=None: decode(own.read(index, size)))
    buffer(f"Set{name}(value: {type_})", "Writes them at the position.", f"b.Set{name}(7); b.Position", str(size))(
        lambda own, value: own.write(None, encode(value))
    )
    buffer(
        f"Set{name}(index: Integer, value: {type_})", "Writes them at an index.", f"b.Set{name}(0, 7); b.Position", "0"
    )(lambda own, index, value: own.write(index, encode(value)))


def _declare_integer(name: str, size: int, is_signed: bool) -> None:
    def encode(value: int) -> bytes:
        try:
            return value.to_bytes(size, "little", signed=is_signed)
        except OverflowError:
            raise RunError(f"value {value} out of {name} range") from None

    _declare(name, "Integer", size, encode, partial(int.from_bytes, byteorder="little", signed=is_signed))


for _name, _size in (("Byte", 1), ("Int8", 1), ("Word", 2), ("Int16", 2), ("DWord", 4), ("Int32", 4), ("Int64", 8)):
    _declare_integer(_name, _size, _name.startswith("Int"))
_declare(
    "Single", "Float", 4, lambda value: struct.pack("<f", single(value)), lambda data: struct.unpack("<f", data)[0]
)
_declare("Double", "Float", 8, partial(struct.pack, "<d"), lambda data: struct.unpack("<d", data)[0])
_declare("Extended", "Float", 10, extended_bytes, from_extended_bytes)
