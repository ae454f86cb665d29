"""What is known at compile time about a value."""

from collections.abc import Mapping
from typing import NamedTuple

from quintet.interpreter.codegen.ranges import INT64, Range, between

# Kinds are bits, so that a set of them is an int. The second row is for the classes that a language may register.
KINDS = tuple(1 << bit for bit in range(13))
NONE, BOOL, INT, FLOAT, STR, LIST, DICT, OTHER = KINDS[:8]
CHAR, BYTES, FAULT, INSTANCE, STRUCT = KINDS[8:]

NUMBER = INT | FLOAT
ABSENT = NONE | FAULT  # what stands in for a value that is missing. Python's own operators refuse these.
HOLDERS = LIST | DICT | INSTANCE | STRUCT | OTHER  # may lead to other values, as a container or a function
UNKNOWN_SITE = 1

KIND_OF_CLASS: dict[type, int] = {
    type(None): NONE, bool: BOOL, int: INT, float: FLOAT, str: STR, list: LIST, dict: DICT,
}  # fmt: skip


class Fact(NamedTuple):
    kinds: int
    range: Range = INT64  # of the value if it is an int
    known: object = None  # the value itself, if it is always the same one and cannot change
    sites: int = UNKNOWN_SITE  # where it may have been made if it is one of HOLDERS, as bits; see `heap`

    def only(self, kinds: int) -> bool:
        return self.kinds != 0 and not self.kinds & ~kinds

    def may_be(self, kinds: int) -> bool:
        return bool(self.kinds & kinds)

    def without(self, kinds: int) -> "Fact":
        return self._replace(kinds=self.kinds & ~kinds) if self.kinds & kinds else self

    @property
    def origins(self) -> int:
        return self.sites if self.kinds & HOLDERS else 0

    def join(self, other: "Fact", *, widen: bool = False) -> "Fact":
        """A fact that covers both. It is `self`, the same object, if that already does."""
        if self is other or not other.kinds:
            return self
        if not self.kinds:
            return other
        span = self.range if self.kinds & INT else other.range
        if self.kinds & other.kinds & INT:
            span = self.range.widen(other.range) if widen else self.range.join(other.range)
        kinds = self.kinds | other.kinds
        known = self.known if self.known is other.known else None
        sites = self.origins | other.origins
        has_same_span = span == self.range or not kinds & INT
        if kinds == self.kinds and known is self.known and sites == self.origins and has_same_span:
            return self
        return Fact(kinds, span, known, sites)

    def widen(self, other: "Fact") -> "Fact":
        return self.join(other, widen=True)


ANY = Fact(sum(KINDS))
NEVER = Fact(0)  # the code does not get this far
NOTHING = Fact(NONE)


def declared_kinds(declared: str, kinds_of_type: Mapping[str, int], unlisted: int) -> int:
    """The kinds that a type in a builtin's signature allows, such as `int/error`."""
    kinds = 0
    for name in declared.split("/"):
        kinds |= kinds_of_type.get(name, unlisted)
    return kinds


def kind_of_class(class_: type) -> int:
    return KIND_OF_CLASS.get(class_, STR if issubclass(class_, str) else OTHER)


def fact_of(value: object) -> Fact:
    if type(value) is int:
        return Fact(INT, between(value, value))
    kind = kind_of_class(type(value))
    return Fact(kind, INT64, None if kind & (LIST | DICT) else value)
