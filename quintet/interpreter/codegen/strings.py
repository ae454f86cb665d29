"""Emits joins of strings that stay within the size limit, and appends that take linear time.

CPython extends a string in place only for `local = local + tail`, with no other reference to it.
"""

import ast
from collections.abc import Callable

from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.codegen.pyast import At
from quintet.limits import MAX_TEXT, check_size

_SHORT = 1 << 12  # characters; growth by less than this goes step by step, which is not capped


class Strings:
    def __init__(self, linker: Linker, temporary: Callable[[], str]) -> None:
        self.linker = linker
        self.temporary = temporary

    def bounded(self, at: At, joined: ast.expr) -> ast.expr:
        """For a join of two strings of any length, which could double on each turn of a loop:

        t if len(t := <joined>) <= MAX_TEXT else check_join(t)
        """
        text = at.name(self.temporary())
        fits = at.compare(self._call(at, len, at.bind(text.id, joined)), "<=", at.constant(MAX_TEXT))
        return at.choose(fits, text, self._call(at, check_join, text))

    def append_to_local(self, at: At, text: ast.expr, tail: ast.expr, *, is_short: bool) -> list[ast.stmt]:
        """`text = text + <tail>`. Unless the tail `is_short`, the size is checked first."""
        checks, tail = ([], tail) if is_short else self._checked(at, text, tail)
        return [*checks, at.assign(text, at.binary(text, "+", tail))]

    def append_to_place(
        self, at: At, text: ast.expr, tail: ast.expr, store: Callable[[ast.expr], list[ast.stmt]], *, is_short: bool
    ) -> list[ast.stmt]:
        """For a string that has been read from a global, field or element into the temporary `text`:

        t = <tail>
        try:
            <place> = ''
            text = text + t
        finally:
            <place> = text      # the old string, if memory ran out
        text = None
        """
        checks, tail = self._held(at, tail) if is_short else self._checked(at, text, tail)
        grow = [*store(at.constant("")), at.assign(text, at.binary(text, "+", tail))]
        return [*checks, at.try_(grow, final=store(text)), at.assign(text, at.constant(None))]

    def _checked(self, at: At, text: ast.expr, tail: ast.expr) -> tuple[list[ast.stmt], ast.expr]:
        holding, tail = self._held(at, tail)
        is_long = at.compare(self._call(at, len, tail), ">", at.constant(_SHORT))
        return [*holding, at.if_(is_long, [at.discard(self._call(at, check_join, text, tail))])], tail

    def _held(self, at: At, tail: ast.expr) -> tuple[list[ast.stmt], ast.expr]:
        if isinstance(tail, ast.Constant):
            return [], tail
        held = at.name(self.temporary())
        return [at.assign(held, tail)], held

    def _call(self, at: At, function: Callable[..., object], *arguments: ast.expr) -> ast.expr:
        return at.call(at.name(self.linker.link(function)), *arguments)


def check_join(*parts: str) -> None:
    check_size(sum(map(len, parts)), "the string")
