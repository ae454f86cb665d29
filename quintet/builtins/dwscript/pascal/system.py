"""What Pascal's unit System has beyond DWScript's library, or has differently."""

import os
from functools import partial, reduce
from typing import Any, NoReturn

from quintet.builtins.common.numbers import INT_MAX
from quintet.builtins.dwscript import arrays, text
from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.pascal import classic
from quintet.builtins.dwscript.types import BYTE, CARDINAL, QWORD, WORD, Type
from quintet.builtins.dwscript.values import copy_items
from quintet.builtins.registry.host import Host
from quintet.errors import ProgramExit

system = Members("System", setup="var a: array of Integer := [1, 2, 3];")
TOPICS = (system,)

system.constant("MaxLongInt", (1 << 31) - 1, "The greatest LongInt.")
system.constant("MaxSmallInt", (1 << 15) - 1, "The greatest SmallInt.")
system.constant("LineEnding", "\n", "What ends a line.")
system.constant("sLineBreak", "\n", "What ends a line.")
system.constant("DirectorySeparator", os.sep, "What parts the folders of a path.", varies=True)
system.constant("FPC_FULLVERSION", 30202, "The version of Free Pascal that classic Pascal follows.")
for _name, _number in (("FPC_VERSION", 3), ("FPC_RELEASE", 2), ("FPC_PATCH", 2)):
    system.constant(_name, _number, "A part of that version.")


class _Exit:
    status = 0


def leave_with_status(host: Host) -> None:
    if status := host.state(_Exit).status & 255:
        raise ProgramExit(status)


system.property(
    ("ExitCode() -> LongInt", "The status that the program will end with.", "ExitCode := 0; ExitCode", "0"),
    lambda host: host.state(_Exit).status,
    lambda host, status: setattr(host.state(_Exit), "status", status),
)


@system(
    "Halt(status?: Integer)",
    "Ends the program.",
    "if a.Length > 3 then Halt(1)",
    "",
    aliases=("RunError",),
    concept="exit",
    contextual=True,
)
def halt(host: Host, status: int = 0) -> NoReturn:
    raise ProgramExit(status & 255)


system("Chr(code: Integer) -> Char", "The character with a code up to 255.", classic("Chr(65 + 256)"), "A")(
    lambda code: chr(code & 255)
)
system("UpCase(c: Char) -> Char", "An ASCII letter in upper case.", "UpCase(AnsiChar('a'))", "'A'")(
    lambda c: c.upper() if c < "\x80" else c
)
system("UpCase(s: String) -> String", "ASCII letters in upper case.", "UpCase('ab')", "'AB'")(
    lambda s: s.translate(text.TO_UPPER)
)
system("LowerCase(c: Char) -> Char", "An ASCII letter in lower case.", classic("LowerCase('A')"), "a")(
    lambda c: c.lower() if c < "\x80" else c
)
system("LowerCase(s: String) -> String", "ASCII letters in lower case.", classic("LowerCase('AB')"), "ab")(
    lambda s: s.translate(text.TO_LOWER)
)
system("Space(count: Integer) -> String", "So many spaces.", "Space(2)", "'  '")(lambda count: text.repeat(" ", count))
system(
    "SetString(var s: String, source: PChar, length: Integer)",
    "Sets a string to the start of a PChar.",
    "var s := ''; SetString(s, PChar('abc'), 2); s",
    "'ab'",
)(lambda holder, key, source, length: holder.__setitem__(key, text.resized(source, length)))
system("StrLen(s: String) -> Integer", "The length of a PChar.", "StrLen(PChar('abc'))", "3")(len)
system("StrPas(s: String) -> String", "A PChar as a string.", "StrPas(PChar('abc'))", "'abc'")(str)
system(
    "UniqueString(var s: String)",
    "Does nothing, since no string shares its characters.",
    "var s := 'a'; UniqueString(s)",
    "",
)(lambda holder, key: None)


def last_digits(code: str, value: int, count: int) -> str:
    count = min(max(count, 0), 255)
    return format(value % (1 << 64), f"0{count}{code}")[-count:] if count else ""


system(
    "HexStr(value: Integer, digits: Integer) -> String",
    "Exactly so many hexadecimal digits.",
    "HexStr(255, 4)",
    "'00FF'",
)(partial(last_digits, "X"))
system("OctStr(value: Integer, digits: Integer) -> String", "Exactly so many octal digits.", "OctStr(8, 3)", "'010'")(
    partial(last_digits, "o")
)
system("BinStr(value: Integer, digits: Integer) -> String", "Exactly so many binary digits.", "BinStr(5, 4)", "'0101'")(
    partial(last_digits, "b")
)
system("PopCnt(n: QWord) -> Integer", "The number of set bits.", "PopCnt(7)", "3")(int.bit_count)


def _declare_bits(name: str, type_: Type) -> None:
    bits, mask = 8 * type_.width, type_.high

    def rotated(value: int, count: int = 1) -> int:
        count %= bits
        return (value << count | value >> bits - count) & mask

    turning = f"(n: {type_}, count?: Integer) -> {type_}"
    system(f"Rol{name}{turning}", "Rotates the bits to the left.", f"Rol{name}(3, 2)", "12")(rotated)
    system(f"Ror{name}{turning}", "Rotates the bits to the right.", f"Ror{name}(12, 2)", "3")(
        lambda n, count=1: rotated(n, -count)
    )
    system(f"Bsr{name}(n: {type_}) -> Integer", "The highest set bit, or 255.", f"Bsr{name}(12)", "3")(
        lambda n: n.bit_length() - 1 & 255
    )
    system(f"Bsf{name}(n: {type_}) -> Integer", "The lowest set bit, or 255.", f"Bsf{name}(12)", "2")(
        lambda n: (n & -n).bit_length() - 1 & 255
    )
    if bits > 8:
        system(
            f"SwapEndian(n: {type_}) -> {type_}", "Reverses the bytes.", f"SwapEndian({type_}(1))", str(1 << bits - 8)
        )(lambda n: int.from_bytes(n.to_bytes(type_.width, "little")))


for _name, _type in (("Byte", BYTE), ("Word", WORD), ("DWord", CARDINAL), ("QWord", QWORD)):
    _declare_bits(_name, _type)
system(
    "SarLongInt(n: LongInt, count?: Integer) -> LongInt", "Shifts right and keeps the sign.", "SarLongInt(-8, 2)", "-2"
)(lambda n, count=1: n >> (count & 31))
system("SarInt64(n: Integer, count?: Integer) -> Integer", "The same for 64 bits.", "SarInt64(-8)", "-4")(
    lambda n, count=1: n >> (count & 63)
)


@system(
    "Copy(const items: array of T, index?: Integer, count?: Integer) -> array of T",
    "A new array of all elements or a part.",
    "Copy(a, 1, 5)",
    "[2, 3]",
    contextual=True,
)
def copy(element: Type, items: list[Any], index: int = 0, count: int = INT_MAX) -> list[Any]:
    return copy_items(items[max(index, 0) : max(index + count, 0)], element)


system(
    "Slice(const items: array of T, count: Integer) -> array of T",
    "The first elements.",
    "Slice(a, 2)",
    "[1, 2]",
    contextual=True,
)(lambda element, items, count: copy(element, items, 0, count))


@system(
    "Concat(...parts: array of T) -> array of T",
    "Arrays, end to end.",
    "Concat(a, [4])",
    "[1, 2, 3, 4]",
    contextual=True,
)
def joined(element: Type, *parts: list[Any]) -> list[Any]:
    return copy_items(reduce(arrays.joined, parts, []), element)


@system(
    "Insert(more: array of T, var items: array of T, index: Integer)",
    "Puts elements before an index.",
    "Insert([8, 9], a, 1); a",
    "[1, 8, 9, 2, 3]",
    contextual=True,
)
def insert(element: Type, more: list[Any], holder: Any, key: object, index: int) -> None:
    items, index = holder[key], max(index, 0)
    holder[key] = joined(element, items[:index], more, items[index:])


system(
    "Insert(item: T, var items: array of T, index: Integer)",
    "Puts an element before an index.",
    "Insert(9, a, 0); a",
    "[9, 1, 2, 3]",
    contextual=True,
)(lambda element, item, *rest: insert(element, [item], *rest))


@system(
    "Delete(var items: array of T, index: Integer, count: Integer)",
    "Removes elements.",
    "Delete(a, 0, 2); a",
    "[3]",
    contextual=True,
)
def delete(element: Type, holder: Any, key: object, index: int, count: int) -> None:
    if index >= 0 and count > 0:
        holder[key] = joined(element, holder[key][:index], holder[key][index + count :])


@system(
    "Finalize(var items: array of T)",
    "Empties a dynamic array.",
    "Finalize(a); a",
    "[]",
    aliases=("Initialize",),
    contextual=True,
)
def finalize(element: Type, holder: Any, key: object) -> None:
    holder[key] = []
