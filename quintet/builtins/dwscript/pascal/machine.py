"""What Pascal's library has for the machine's own view of numbers: their parts, their byte order, and C's types."""

from functools import partial
from typing import Any

from quintet.builtins.dwscript import operators
from quintet.builtins.dwscript.library_classes import Class, Members, PlainRecord
from quintet.builtins.dwscript.types import (
    BYTE,
    CARDINAL,
    FLOAT,
    INTEGER,
    LONG_INT,
    QWORD,
    SHORT_INT,
    SINGLE,
    SMALL_INT,
    WORD,
    Type,
    alias_of,
)

_C_TYPES = {
    SHORT_INT: "cint8 cschar", BYTE: "cuint8 cuchar", SMALL_INT: "cint16 cshort", WORD: "cuint16 cushort",
    LONG_INT: "cint32 cint", CARDINAL: "cuint32 cuint", INTEGER: "cint64 clong clonglong",
    QWORD: "cuint64 culong culonglong csize_t", SINGLE: "cfloat", FLOAT: "cdouble",
}  # fmt: skip
machine = Members(
    "Bytes and bits",
    setup="var n: LongInt := 5;",
    types=[alias_of(type_, name) for type_, names in _C_TYPES.items() for name in names.split()],
)


def _halves(name: str, half: str) -> Class:
    """A record that a number can be cast to."""
    topic = Class(name, type(name, (PlainRecord,), {}), flags="packed")
    topic.fields = {"Lo": half, "Hi": half}
    return topic


TOPICS = (machine, _halves("WordRec", "Byte"), _halves("LongRec", "Word"), _halves("Int64Rec", "Cardinal"))


def _reversed_bytes(type_: Type, number: int) -> int:
    data = (number % (1 << 8 * type_.width)).to_bytes(type_.width, "little")
    return operators.narrowed(int.from_bytes(data, "big"), *type_.limits)


for _type in (SMALL_INT, WORD, LONG_INT, CARDINAL, INTEGER, QWORD):
    _name = "Int64" if _type is INTEGER else _type.name
    machine(
        f"NtoBE(n: {_name}) -> {_name}",
        "To or from the order with the high byte first.",
        f"NtoBE({_name}(1))",
        str(1 << 8 * _type.width - 8),
        aliases=("BEtoN",),
    )(partial(_reversed_bytes, _type))
    machine(
        f"NtoLE(n: {_name}) -> {_name}",
        "To or from the order with the low byte first.",
        f"NtoLE({_name}(1))",
        "1",
        aliases=("LEtoN",),
    )(int)
for _type in (SHORT_INT, SMALL_INT):
    machine(
        f"Sar{_type}(n: {_type}, count?: Integer) -> {_type}",
        "Shifts right and keeps the sign.",
        f"Sar{_type}(-8)",
        "-4",
    )(partial(lambda mask, n, count=1: n >> (count & mask), 8 * _type.width - 1))
machine("Align(n: Integer, unit: Integer) -> Integer", "Rounds up to a multiple.", "Align(5, 4)", "8")(
    lambda n, unit: n + -n % unit if unit > 0 else n
)


def _stepped(step: int, holder: Any, key: object) -> Any:
    holder[key] = operators.narrowed(holder[key] + step, *LONG_INT.limits)
    return holder[key]


for _name, _step in (("Increment", 1), ("Decrement", -1)):
    machine(
        f"Interlocked{_name}(var n: LongInt) -> LongInt",
        f"Adds {_step}, and gives the new value.",
        f"Interlocked{_name}(n)",
        str(5 + _step),
    )(partial(_stepped, _step))
