"""Compiles the indices of lists and strings, such as `$i`, `$i-1`, `end` and `end-$n`, without spelling them out."""

import ast
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from quintet.interpreter.tcl.compiler.code import INT, Code
from quintet.interpreter.tcl.compiler.emitter import Emitter
from quintet.interpreter.tcl.compiler.naming import spelling
from quintet.interpreter.tcl.syntax import Joined, Word

_TERM = r"\$|0|[1-9][0-9]{0,8}"  # `$` stands for a substitution
_SUM = rf"(end|{_TERM})(?:([-+])({_TERM}))?"


class Index(NamedTuple):
    value: ast.expr  # as the builtin takes it
    tests: Sequence[ast.expr]  # that it is made of integers
    offset: ast.expr  # may be repeated once the tests have passed
    from_end: bool = False

    @property
    def known(self) -> int | None:
        value = self.offset.value if isinstance(self.offset, ast.Constant) else None
        return value if isinstance(value, int) and value >= 0 else None

    def is_within(self, out: Emitter, items: ast.expr) -> list[ast.expr]:
        """`i.__class__ is int and 0 <= i < len(items)`"""
        if self.known == 0:
            return [items]
        size = out.helper(len, items)
        if self.known:
            return [out.at.compare(self.offset, "<", size)]
        return [*self.tests, out.is_between(0, self.offset, size)]

    def subscript(self, out: Emitter) -> ast.expr:
        """The index as Python counts."""
        return out.at.unary("~", self.offset) if self.from_end else self.offset

    def as_start(self, out: Emitter) -> tuple[list[ast.expr], ast.expr]:
        """The tests that it can be the start of a slice, and that start."""
        return self._at_least(out, 0), self.subscript(out)

    def as_stop(self, out: Emitter) -> tuple[list[ast.expr], ast.expr | None]:
        """The tests that a slice can end with this index, and the bound after it."""
        if not self.from_end:
            return self._at_least(out, -1), out.at.binary(self.offset, "+", out.at.constant(1))
        return ([], None) if self.known == 0 else (self._at_least(out, 1), out.at.unary("-", self.offset))

    def _at_least(self, out: Emitter, least: int) -> list[ast.expr]:
        if self.known is not None:
            return []
        return [*self.tests, out.at.compare(self.offset, ">=", out.at.constant(least))]


def _parts(word: Word) -> list[Word]:
    return word.parts if isinstance(word, Joined) else [word]


def _as_sum(word: Word) -> re.Match[str] | None:
    spelled = [spelling(part) for part in _parts(word)]
    if any("$" in piece for piece in spelled if piece):
        return None
    found = re.fullmatch(_SUM, "".join("$" if piece is None else piece for piece in spelled))
    return None if found and found.group(1, 2) == ("end", "+") else found


def terms_of(words: Sequence[Word]) -> list[Word]:
    """What must be evaluated for these indices, in order."""
    return [term for word in words for term in (_parts(word) if _as_sum(word) else [word])]


def index_of(out: Emitter, word: Word, codes: Iterator[Code]) -> Index:
    """`codes` gives the values of the word's terms, each with a probe."""
    found = _as_sum(word)
    parts = [next(codes) for _ in terms_of([word])]
    for part in parts:
        out.use_up(part)
    value = parts[0].node if len(parts) == 1 else out.concatenation(parts, bounded=False).node
    substituted = [code for part, code in zip(terms_of([word]), parts, strict=True) if spelling(part) is None]
    if not found or not all(code.kind & INT for code in substituted):
        return Index(value, [out.at.constant(False)], out.at.constant(-1))
    tests = [test for code in substituted for test in out.guards(code, INT)]
    probes = (code.again for code in substituted)
    first, sign, second = found.groups()

    def term(spelled: str) -> ast.expr:
        return next(probes) if spelled == "$" else out.at.constant(int(spelled))

    if first == "end":
        return Index(value, tests, term(second or "0"), from_end=True)
    return Index(value, tests, out.at.binary(term(first), sign, term(second)) if sign else term(first))
