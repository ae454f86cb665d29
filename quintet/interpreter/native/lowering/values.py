"""A value while its code is being written."""

from typing import NamedTuple

# What a tag may be, as bits of a set.
UNBOUND, INT, FLOAT, BORROWED, OWNED = 1, 2, 4, 8, 16
OBJECT = BORROWED | OWNED
RESULT = INT | FLOAT | OWNED  # of a function in the runtime
ANY = INT | FLOAT | OBJECT

TAGS = {UNBOUND: "0", INT: "2", FLOAT: "4", BORROWED: "8", OWNED: "9"}
GUESSES: dict[object, int] = {int: INT, float: FLOAT, "int": INT, "float": FLOAT}


class Value(NamedTuple):
    may: int
    tag: str  # operands of type i64
    bits: str
    guess: int = 0  # INT, FLOAT, or 0 for none
    variable: str = ""  # that it was read from, and that has not changed since
    is_constant: bool = False  # an object that outlasts the code, and that nothing changes in place
    is_peeked: bool = False  # reading it had no effect
    is_fragile: bool = False  # borrowed from a holder that any other code could make let go

    @property
    def pair(self) -> str:
        return f"i64 {self.tag}, i64 {self.bits}"

    @property
    def number(self) -> int | None:
        """The int, if it is known now."""
        return int(self.bits) if self.may == INT and self.bits.lstrip("-").isdigit() else None


def of_kind(kind: int, bits: str) -> Value:
    return Value(kind, TAGS[kind], bits, kind if kind in (INT, FLOAT) else 0)
