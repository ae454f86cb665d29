"""Pointers, and the routines that treat variables as memory. None can reach beyond the variable that it is given."""

from typing import Any

from quintet.builtins.dwscript import arrays, text
from quintet.builtins.dwscript.core import by_compiler
from quintet.builtins.dwscript.pascal import layout
from quintet.builtins.dwscript.types import VALUES, Type, same
from quintet.builtins.dwscript.values import OutOfRange, copy_items, copy_items_to, is_mutable
from quintet.builtins.registry.declarations import Topic

memory = Topic("Pointers and memory", setup="var p: ^Integer; var a: array [1..3] of Byte := (1, 2, 3);")
TOPICS = (memory,)

for _declaration in (
    ("New(var pointer, constructor?)", "Makes a target for a pointer.", "New(p); p^ := 7; p^", "7"),
    (
        "Dispose(pointer, destructor?)",
        "Gives a target up; it goes with the last pointer to it.",
        "New(p); Dispose(p)",
        "",
    ),
    (
        "GetMem(var pointer, bytes?: Integer)",
        "As `New`; an array gets as many elements as fit.",
        "GetMem(p, 8); p^",
        "0",
    ),
    ("ReallocMem(var pointer, bytes: Integer)", "The same, keeping an array's elements.", "ReallocMem(p, 8); p^", "0"),
    (
        "AllocMem(bytes: Integer) -> Pointer",
        "Memory for the typed pointer that it is assigned to.",
        "p := AllocMem(8); p^",
        "0",
    ),
    ("FreeMem(pointer, bytes?: Integer)", "As `Dispose`.", "GetMem(p, 8); FreeMem(p)", ""),
    ("Addr(var variable)", "A pointer to a variable, as `@` gives.", "Addr(a[2])^", "2"),
    (
        "FreeAndNil(var instance)",
        "Frees an object, and clears the variable.",
        "var o := TObject.Create; FreeAndNil(o); o",
        "nil",
    ),
    (
        "FillWord(var start, count: Integer, value)",
        "As `FillChar`, two bytes at a time.",
        "FillWord(a, 1, 256); a",
        "[0, 1, 3]",
    ),
    (
        "FillDWord(var start, count: Integer, value)",
        "As `FillChar`, four bytes at a time.",
        "var n: LongInt; FillDWord(n, 1, 9); n",
        "9",
    ),
    ("Move(source, var target, bytes: Integer)", "Copies bytes.", "Move(a[1], a[2], 2); a", "[1, 1, 2]"),
    (
        "CompareByte(first, second, bytes: Integer) -> Integer",
        "Compares bytes: -1, 0 or 1.",
        "CompareByte(a[1], a[2], 2)",
        "-1",
    ),
    ("Lo(value)", "The low half of an integer.", "Lo(Word($1234))", "52"),
    ("Hi(value)", "The high half of an integer.", "Hi(Word($1234))", "18"),
    (
        "Supports(instance, interface, var found?) -> Boolean",
        "Whether an object has an interface.",
        "Supports(TObject.Create, IInterface)",
        "False",
    ),
    ("TypeInfo(type) -> Pointer", "A type, for `GetEnumName`.", "TypeInfo(Byte) <> nil", "True"),
):
    memory(*_declaration)(by_compiler)
memory(
    "FillChar(var start, bytes: Integer, value)",
    "Sets bytes.",
    "FillChar(a, SizeOf(a), 9); a",
    "[9, 9, 9]",
    aliases=("FillByte",),
)(by_compiler)


def allocated_items(old: list[Any] | None, size: int, element: Type) -> list[Any]:
    items = old or []
    arrays.set_length(element, items, size // max(layout.size_of(element), 1))
    return items


_ZEROS = {"integer": 0, "enum": 0, "set": 0, "boolean": False}


def _clear(items: list[Any], element: Type, zero: object) -> None:
    """What `FillChar(a, SizeOf(a), 0)` comes to."""
    if element.kind != "static":
        items[:] = [zero] * len(items)
        return
    for row in items:
        _clear(row, element.element, zero)


class Region:
    """The elements of a list from one on."""

    def __init__(self, items: list[Any], start: int, element: Type) -> None:
        self.items, self.start, self.element = items, start, element
        self.step = max(layout.size_of(element), 1)

    def _covering(self, size: int) -> slice:
        stop = self.start + -(-size // self.step)
        if size > 0 and not 0 <= self.start <= stop <= len(self.items):
            raise OutOfRange(f"{size} bytes reach beyond the variable")
        return slice(self.start, stop) if size > 0 else slice(0, 0)

    def _put(self, part: slice, items: list[Any]) -> None:
        if self.element.kind in VALUES:
            copy_items_to(items, self.items[part], self.element)
        else:
            self.items[part] = items

    def read(self, size: int) -> bytes:
        return b"".join(layout.pack(item, self.element) for item in self.items[self._covering(size)])[:size]

    def write(self, data: bytes) -> None:
        part, step = self._covering(len(data)), self.step
        if kept := -len(data) % step:
            data += layout.pack(self.items[part.stop - 1], self.element)[-kept:]
        self._put(
            part, [layout.unpack(data[start : start + step], self.element) for start in range(0, len(data), step)]
        )

    def fill(self, count: int, value: int, width: int) -> None:
        if not value and count * width == self.step * len(self.items) and not self.start:
            innermost = self.element
            while innermost.kind == "static":
                innermost = innermost.element
            if innermost.kind in _ZEROS:
                _clear(self.items, self.element, _ZEROS[innermost.kind])
                return
        size, pattern = count * width, (value % (1 << 8 * width)).to_bytes(width, "little")
        part = self._covering(size)
        if self.element.kind == "static" and not (size % self.step or self.step % width):
            for row in self.items[part]:
                Region(row, 0, self.element.element).fill(self.step // width, value, width)
        elif size % self.step or self.step % width or is_mutable(self.element):
            self.write(pattern * count)
        else:
            self.items[part] = [layout.unpack(pattern * (self.step // width), self.element)] * (part.stop - part.start)

    def move(self, target: "Region", size: int) -> None:
        if same(self.element, target.element) and not size % self.step:
            target._put(target._covering(size), copy_items(self.items[self._covering(size)], self.element))
        else:
            target.write(self.read(size))

    def compare(self, other: "Region", size: int) -> int:
        return text.sign_of(self.read(size), other.read(size))
