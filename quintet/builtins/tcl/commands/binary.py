"""The `binary` command. Bytes are strings of the characters 0 to 255."""

import base64
import binascii
import math
import re
import struct
from collections.abc import Iterable, Iterator
from functools import lru_cache

from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.encodings import as_bytes, from_bytes
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, expected, integer, maybe_number, real, text
from quintet.errors import RunError
from quintet.limits import check_size

BINARY = Commands("Bytes", prefix="binary ", summary="Packs and unpacks bytes.")
# Each numeric field in the notation of Python's `struct`.
_NUMBERS = {
    "c": "<b", "s": "<h", "S": ">h", "t": "=h", "i": "<i", "I": ">i", "n": "=i", "w": "<q", "W": ">q", "m": "=q",
    "r": "<f", "R": ">f", "f": "=f", "q": "<d", "Q": ">d", "d": "=d",
}  # fmt: skip
_DIGITS_PER_BYTE = {"b": 8, "B": 8, "h": 2, "H": 2}
_FLOAT_MAX = 3.4028234663852886e38
_ALL = -1
_LONG = 4096  # bytes
_FORMATS = ("base64", "hex", "uuencode")


def _low_bytes(value: Value) -> bytes:
    """Tcl 8 takes the low byte of a character above 255, and its libraries rely on that."""
    try:
        return text(value).encode("latin-1")
    except UnicodeEncodeError:
        return text(value).encode("utf-32-le", "surrogatepass")[::4]


@lru_cache(maxsize=4)
def _scanned(data: str) -> memoryview:
    """A reader of records scans one long text again and again, each time at another offset."""
    return memoryview(_low_bytes(data))


def _fields(template: Value) -> Iterable[tuple[str, bool, int | None]]:
    """A bad field is an error only when it is reached."""
    try:
        return _remembered_fields(text(template))
    except RunError:
        return _read_fields(template)


@lru_cache(maxsize=256)
def _remembered_fields(template: str) -> list[tuple[str, bool, int | None]]:
    return [*_read_fields(template)]


def _read_fields(template: Value) -> Iterator[tuple[str, bool, int | None]]:
    """Each field's letter, whether it is unsigned, and its count."""
    for letter, unsigned, count in re.findall(r"(\S)(u?)(\*|[0-9]*)", text(template)):
        if letter not in _NUMBERS and letter not in "aAbBhHxX@":
            raise TclError(f'bad field specifier "{letter}"')
        if letter == "@" and not count:
            raise TclError('missing count for "@" field specifier')
        if count.isdigit():
            check_size(int(count[:30]), "the count")
        amount = int(count) if count.isdigit() else None
        yield letter, bool(unsigned), _ALL if count == "*" else amount


def _amount(count: int | None, everything: int) -> int:
    if count is None:
        return 1
    return everything if count == _ALL else count


def _next(arguments: Iterator[Value]) -> Value:
    argument = next(arguments, None)
    if argument is None:
        raise TclError("not enough arguments for all format specifiers")
    return argument


def _within(value: Value, most: float) -> float:
    """An infinity and NaN stay as they are."""
    number = maybe_number(value)
    if isinstance(number, float) and not math.isfinite(number):
        return number
    return max(min(real(value), most), -most)


def _pack(letter: str, count: int | None, value: Value) -> bytes:
    if letter in _NUMBERS:
        layout, items = _NUMBERS[letter], [value] if count is None else as_list(value)
        if len(items) < (count or 0):
            raise TclError("number of elements in list does not match count")
        items = items if count in (None, _ALL) else items[:count]
        if layout[1] in "fd":
            most = _FLOAT_MAX if layout[1] == "f" else float("inf")
            return b"".join(struct.pack(layout, _within(item, most)) for item in items)
        mask = (1 << 8 * struct.calcsize(layout)) - 1
        return struct.pack(f"{layout[0]}{len(items)}{layout[1].upper()}", *[integer(item) & mask for item in items])
    size = _amount(count, len(text(value)))
    if letter in "aA":
        return _low_bytes(value)[:size].ljust(size, b"\0" if letter == "a" else b" ")
    group, digits = _DIGITS_PER_BYTE[letter], text(value)[:size]
    if not re.fullmatch("[01]*" if group == 8 else "[0-9a-fA-F]*", digits):
        raise TclError(f'expected {"binary" if group == 8 else "hexadecimal"} string but got "{text(value)}" instead')
    digits, order = digits.ljust(size + -size % group, "0"), -1 if letter.islower() else 1
    return bytes(int(digits[at : at + group][::order], 2 if group == 8 else 16) for at in range(0, len(digits), group))


@BINARY.command("format formatString ?arg ...?", "Packs values into bytes.", "binary format a2c2 hi {33 63}", "hi!?")
def format_(template: Value, *values: Value) -> str:
    data, position, arguments = bytearray(), 0, iter(values)
    for letter, _, count in _fields(template):
        amount = 1 if count is None else count
        if letter == "X":
            position = 0 if count == _ALL else max(position - amount, 0)
        elif letter == "@":
            position = len(data) if count == _ALL else amount
            data = data.ljust(position, b"\0")
        elif letter == "x" and count == _ALL:
            raise TclError('cannot use "*" in format string with "x"')
        else:
            packed = bytes(amount) if letter == "x" else _pack(letter, count, _next(arguments))
            data[position : position + len(packed)] = packed
            position += len(packed)
    return data.decode("latin-1")


def _unpack(letter: str, unsigned: bool, count: int | None, data: memoryview) -> tuple[Value, int]:
    """The value and the bytes that it took, which are more than there are if it cannot be read."""
    amount = 1 if count is None else count
    if letter in _NUMBERS:
        order, code = tuple(_NUMBERS[letter])
        width = struct.calcsize(order + code)
        amount = len(data) // width if count == _ALL else amount
        if amount * width > len(data):
            return "", amount * width
        items = struct.unpack_from(f"{order}{amount}{code.upper() if unsigned and code not in 'fd' else code}", data)
        return items[0] if count is None else list(items), amount * width
    group = _DIGITS_PER_BYTE.get(letter, 1)
    amount = len(data) * group if count == _ALL else amount
    size = -(-amount // group)
    if letter in "aA":
        return bytes(data[:size]).decode("latin-1").rstrip(" \0" if letter == "A" else ""), size
    if letter == "H":
        return data[:size].hex()[:amount], size
    step = -1 if letter.islower() else 1
    return "".join(format(byte, "08b" if group == 8 else "02x")[::step] for byte in data[:size])[:amount], size


@BINARY.command(
    "scan value formatString ?varName ...?",
    "Unpacks bytes into variables, and tells how many it filled.",
    "binary scan AB cc x y; list $x $y",
    "65 66",
    names=slice(2, None),
)
def scan(interp: Interp, value: Value, template: Value, *names: Value) -> int:
    spelled, position, filled, variables = text(value), 0, 0, iter(names)
    data = _scanned(spelled) if len(spelled) > _LONG else memoryview(_low_bytes(spelled))
    for letter, unsigned, count in _fields(template):
        if letter in "xX@":
            amount = _amount(count, len(data))
            position = min(max({"x": position + amount, "X": position - amount, "@": amount}[letter], 0), len(data))
            continue
        name = _next(variables)
        found, size = _unpack(letter, unsigned, count, data[position:])
        if position + size > len(data):
            break
        interp.set(name, found)
        position, filled = position + size, filled + 1
    return filled


@BINARY.command(
    "encode format ?-option value ...? data",
    "Bytes as base64, hex or uuencode.",
    "binary encode base64 hello",
    "aGVsbG8=",
    options=("base64", "hex", "uuencode", "-maxlen", "-wrapchar"),
    concept="base64_encode",
)
def encode(kind: Value, *words: Value) -> str:
    if len(words) % 2 == 0:
        raise wrong_args(f"binary encode {text(kind)} ?-option value ...? data")
    given = {
        choose(name, ("-maxlen", "-wrapchar")): value for name, value in zip(words[:-1:2], words[1::2], strict=True)
    }
    data, width = as_bytes(words[-1]), integer(given.get("-maxlen", 0))
    if choose(kind, _FORMATS, "format") == "uuencode":
        size = min(max(((width or 61) - 1) // 4 * 3, 3), 45)
        rows = (binascii.b2a_uu(data[at : at + size], backtick=True).decode() for at in range(0, len(data), size))
        return "".join(row.replace("\n", text(given.get("-wrapchar", "\n"))) for row in rows)
    spelled = data.hex() if choose(kind, _FORMATS, "format") == "hex" else base64.b64encode(data).decode()
    lines = [spelled[at : at + width] for at in range(0, len(spelled), width)] if width > 0 else [spelled]
    return text(given.get("-wrapchar", "\n")).join(lines)


@BINARY.command(
    "decode format ?-strict? data",
    "The bytes that base64, hex or uuencode stands for.",
    "binary decode hex 6869",
    "hi",
    options=("base64", "hex", "uuencode", "-strict"),
    concept="base64_decode",
)
def decode(kind: Value, *words: Value) -> str:
    kind, strict = choose(kind, _FORMATS, "format"), len(words) == 2 and bool(choose(words[0], ("-strict",)))
    spelled = text(words[-1]) if strict else "".join(text(words[-1]).split())
    try:
        if kind == "uuencode":
            return from_bytes(b"".join(map(binascii.a2b_uu, filter(None, text(words[-1]).splitlines()))))
        if kind == "hex":
            return bytes.fromhex(spelled[: len(spelled) & ~1]).decode("latin-1")
        return base64.b64decode(spelled + "=" * (-len(spelled) % 4), validate=strict).decode("latin-1")
    except ValueError:
        raise expected(f"{kind} data", spelled) from None
