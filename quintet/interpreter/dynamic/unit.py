"""What the parts of the code generator share while they compile one source."""

import ast
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from quintet.interpreter.codegen.integers import Integers
from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.codegen.strings import Strings
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.heap import Heap
from quintet.interpreter.dynamic.purity import Purity
from quintet.interpreter.dynamic.semantics import Semantics
from quintet.interpreter.frame.source import Source


class Unit:
    def __init__(self, source: Source, linker: Linker, semantics: Semantics, heap: Heap, *, optimise: bool) -> None:
        self.source = source
        self.linker = linker
        self.semantics = semantics
        self.heap = heap
        self.purity = Purity(semantics, heap)
        self.integers = Integers(linker, self.temporary)
        self.strings = Strings(linker, self.temporary)
        self.block: list[ast.stmt] = []  # where statements go
        self.optimise = optimise
        self.repeats = False  # the code being compiled may run many times
        self.attempting = False  # it may raise where the language would not; see `attempts`
        self.took_risk = False  # and it does
        self.temporaries = 0  # in use by the current statement

    @property
    def hot(self) -> bool:
        """Whether inline fast paths are worth their size here."""
        return self.repeats and self.optimise

    def at(self, node: tree.Node) -> At:
        return At(*self.source.line_and_column(node.offset))

    def temporary(self) -> str:
        self.temporaries += 1
        return f"_t{self.temporaries}"

    def linked(self, at: At, value: object, label: str = "") -> ast.expr:
        return at.name(self.linker.link(value, label))

    def call(self, node: tree.Node, function: Callable[..., object], *arguments: ast.expr) -> ast.expr:
        at = self.at(node)
        return at.call(self.linked(at, function), *arguments)

    def held(self, at: At, code: ast.expr) -> ast.expr:
        """Evaluate `code` now, into a temporary."""
        name = at.name(self.temporary())
        self.block.append(at.assign(name, code))
        return name

    @contextmanager
    def new_block(self) -> Iterator[list[ast.stmt]]:
        outer, self.block = self.block, []
        try:
            yield self.block
        finally:
            self.block = outer

    @contextmanager
    def repeating(self, repeats: bool = True) -> Iterator[None]:
        outer, self.repeats = self.repeats, repeats
        try:
            yield
        finally:
            self.repeats = outer
