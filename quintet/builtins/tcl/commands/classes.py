"""The classes of `string is`."""

import re
from collections.abc import Callable
from functools import cache

from quintet.builtins.tcl.runtime.notation import SPACE, elements
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import BOOLEANS, INTEGER, REAL, parse_number

NAMES = (
    "alnum", "alpha", "ascii", "boolean", "control", "dict", "digit", "double", "false", "graph", "integer", "list",
    "lower", "print", "punct", "space", "true", "upper", "wordchar", "xdigit",
)  # fmt: skip
ALL_NAMES = (*NAMES, "entier", "wideinteger")
_CATEGORIES = {
    "alnum": ("L", "Nd"), "alpha": ("L",), "control": ("Cc", "Cf"), "digit": ("Nd",), "graph": (*"LMNPS",),
    "lower": ("Ll",), "print": (*"LMNPSZ",), "punct": ("P",), "upper": ("Lu",), "wordchar": ("L", "Nd", "Pc"),
}  # fmt: skip
_ASCII_TESTS = {"alnum": str.isalnum, "alpha": str.isalpha, "digit": str.isdigit, "wordchar": str.isalnum}
_SHORT, _MAX_REMEMBERED = 12, 16384
_TESTS: dict[str, Callable[[str], bool]] = {
    "ascii": str.isascii,
    "space": lambda c: (c.isspace() and not "\x1c" <= c <= "\x1f") or c in "\u180e\u200b\u2060\ufeff",
    "xdigit": lambda c: c in "0123456789abcdefABCDEF",
}


class _Verdicts(dict[str, int]):
    """1 or 0 for any subject. Short ones are remembered, since scanners ask about them again and again."""

    def __init__(self, name: str, strict: bool) -> None:
        self.name, self.strict = name, strict

    def __missing__(self, subject: str) -> int:
        verdict = 1 if failure(self.name, subject, self.strict) is None else 0
        if len(subject) <= _SHORT and len(self) < _MAX_REMEMBERED:
            self[subject] = verdict
        return verdict


@cache
def verdicts(name: str, strict: bool) -> dict[str, int]:
    return _Verdicts(name, strict)


def failure(name: str, subject: str, strict: bool) -> int | None:
    """None if the subject is of the class, and otherwise the index at which it stops being so."""
    if not subject:
        return 0 if strict and name not in ("list", "dict") else None
    if name in _ASCII_TESTS and subject.isascii() and _ASCII_TESTS[name](subject):
        return None
    if name in _CATEGORIES:
        from unicodedata import category

        wanted = _CATEGORIES[name]
        return next((place for place, c in enumerate(subject) if not category(c).startswith(wanted)), None)
    if name in _TESTS:
        return next((place for place, c in enumerate(subject) if not _TESTS[name](c)), None)
    if name in ("boolean", "true", "false"):
        truth = subject == "1" if subject in ("0", "1") else BOOLEANS.get(subject.lower())
        opposite = "false" if truth else "true"
        return 0 if truth is None or name == opposite else None
    if name in ("list", "dict"):
        return _list_failure(subject, pairs=name == "dict")
    return _number_failure(name, subject)


def _number_failure(name: str, subject: str) -> int | None:
    number = parse_number(subject)
    if name == "wideinteger" and isinstance(number, int) and not -(1 << 63) <= number < 1 << 63:
        return -1
    if isinstance(number, int) or (number is not None and name == "double"):
        return None
    fractional = rf"(?!0[xXoObBdD]\w)(?:{REAL})|" if name == "double" else ""
    start = re.match(rf"\s*[-+]?(?:{fractional}{INTEGER})\s*", subject)
    return start.end() if start else 0


def _list_failure(subject: str, *, pairs: bool) -> int | None:
    count = position = 0
    try:
        for _, _, end in elements(subject):
            count, position = count + 1, end + 1
    except TclError:
        return len(subject) - len(subject[position:].lstrip(SPACE))
    return -1 if pairs and count % 2 else None
