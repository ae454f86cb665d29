"""What is known at compile time about a value."""

from collections.abc import Mapping
from typing import NamedTuple

from quintet.interpreter.codegen.ranges import INT64, Range, between

# Kinds are bits, so that a set of them is an int.
NONE, BOOL, INT, FLOAT, STR, LIST, DICT, OTHER = KINDS = tuple(1 << bit for bit in range(8))
NUMBER = INT | FLOAT
CLASS_OF_KIND: dict[int, type] = {
    NONE: type(None), BOOL: bool, INT: int, FLOAT: float, STR: str, LIST: list, DICT: dict,
}  # fmt: skip
KIND_OF_CLASS = {class_: kind for kind, class_ in CLASS_OF_KIND.items()}


class Fact(NamedTuple):
    kinds: int
    range: Range = INT64  # of the value if it is an int
    known: object = None  # the value itself, if it is always the same one and cannot change

    def only(self, kinds: int) -> bool:
        return self.kinds != 0 and not self.kinds & ~kinds

    def may_be(self, kinds: int) -> bool:
        return bool(self.kinds & kinds)

    def join(self, other: "Fact", *, widen: bool = False) -> "Fact":
        """A fact that covers both. It is `self`, the same object, if that already does."""
        if self is other or not other.kinds:
            return self
        if not self.kinds:
            return other
        span = self.range if self.kinds & INT else other.range
        if self.kinds & other.kinds & INT:
            span = self.range.widen(other.range) if widen else self.range.join(other.range)
        kinds, known = self.kinds | other.kinds, self.known if self.known is other.known else None
        unchanged = kinds == self.kinds and known is self.known and (span == self.range or not kinds & INT)
        return self if unchanged else Fact(kinds, span, known)

    def widen(self, other: "Fact") -> "Fact":
        return self.join(other, widen=True)


ANY = Fact(sum(KINDS))
NEVER = Fact(0)  # the code does not get this far


def declared_kinds(declared: str, kinds_of_type: Mapping[str, int], unlisted: int) -> int:
    """The kinds that a type in a builtin's signature allows, such as `int/error`."""
    kinds = 0
    for name in declared.split("/"):
        kinds |= kinds_of_type.get(name, unlisted)
    return kinds


def fact_of(value: object) -> Fact:
    kind = KIND_OF_CLASS.get(type(value), OTHER)
    if type(value) is int:
        return Fact(INT, between(value, value))
    return Fact(kind, INT64, None if kind & (LIST | DICT) else value)
