"""Type annotations. They cost nothing while running: a value that cannot fit one gets a warning."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from quintet.builtins.bhasa.names import fold
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import BOOL, DICT, FAULT, INSTANCE, INT, LIST, NONE, NUMBER, OTHER, STR, STRUCT
from quintet.interpreter.frame.source import Source

_KINDS = {
    "বাইট ছোট_সংখ্যা পূর্ণসংখ্যা দীর্ঘ_সংখ্যা": INT,
    "দশমিক দশমিক_দ্বিগুণ": NUMBER,
    "লেখা পাঠ্য অক্ষর": STR,
    "বুলিয়ান": BOOL,
    "তালিকা": LIST,
    "হ্যাশ ম্যাপ": DICT,
    "ফাংশন ফাংশন_টাইপ": OTHER,
}
TYPE_KINDS = {fold(word): kinds for words, kinds in _KINDS.items() for word in words.split()}


class Annotated(NamedTuple):
    name: tree.Name
    type: str


def mismatches(source: Source, declarations: Iterable[Annotated]) -> Iterator[str]:
    """Call after inference, which leaves on each declared name what it was given."""
    for name, word in declarations:
        if name.fact.kinds and not name.fact.may_be(TYPE_KINDS.get(word, 0) | OTHER | NONE | FAULT | INSTANCE | STRUCT):
            yield f"{source.locate(name.offset)}: warning: '{name.name}' is declared as {word} but given another type"
