"""Pointers, and the routines that treat variables as memory. None can reach beyond the variable that it is given."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from quintet.builtins.dwscript import arrays, text
from quintet.builtins.dwscript.core import by_compiler
from quintet.builtins.dwscript.pascal import layout
from quintet.builtins.dwscript.types import Type
from quintet.builtins.registry.declarations import Topic

if TYPE_CHECKING:
    from quintet.builtins.dwscript.pascal.regions import Region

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
    (
        "FillQWord(var start, count: Integer, value)",
        "As `FillChar`, eight bytes at a time.",
        "var n: Int64; FillQWord(n, 1, 9); n",
        "9",
    ),
    (
        "CompareMem(first: Pointer, second: Pointer, bytes: Integer) -> Boolean",
        "Whether the bytes behind two pointers are the same.",
        "New(p); CompareMem(p, Addr(a), 1)",
        "False",
    ),
    ("BitSizeOf(value) -> Integer", "Eight times `SizeOf`.", "BitSizeOf(Word)", "16"),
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


def _index(width: int, region: "Region", count: int, wanted: int | str) -> int:
    pattern = ((ord(wanted) if isinstance(wanted, str) else wanted) % (1 << 8 * width)).to_bytes(width, "little")
    count = region.size // width if count < 0 else count
    return next((n for n in range(count) if region.part(n * width, width).read(width) == pattern), -1)


def _compare(width: int, first: "Region", second: "Region", count: int) -> int:
    def numbers(region: "Region") -> list[int]:
        data = region.read(count * width)
        return [int.from_bytes(data[start : start + width], "little") for start in range(0, len(data), width)]

    return text.sign_of(numbers(first), numbers(second))


for _name, _width in (("Byte", 1), ("Char", 1), ("Word", 2), ("DWord", 4), ("QWord", 8)):
    _type, _sought = ("Char", "#0") if _name == "Char" else ("Integer", "0")
    memory(
        f"Index{_name}(start: Untyped, count: Integer, wanted: {_type}) -> Integer",
        f"The place of a {_name} among so many, from 0; or -1.",
        f"var n: array [0..1] of {_name if _width > 1 else 'Byte'} := (7, 0); Index{_name}(n, 2, {_sought})",
        "1",
    )(partial(_index, _width))
    if _name in ("Char", "Word", "DWord"):
        memory(
            f"Compare{_name}(first: Untyped, second: Untyped, count: Integer) -> Integer",
            f"As `CompareByte`, a {_name} at a time.",
            f"var m := 1; var n := 2; Compare{_name}(m, n, 1)",
            "-1",
        )(partial(_compare, _width))


def allocated_items(old: Iterable[Any] | None, size: int, element: Type) -> list[Any]:
    items = old if isinstance(old, list) else list(old or ())
    arrays.set_length(element, items, size // max(layout.size_of(element), 1))
    return items
