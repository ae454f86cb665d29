"""What the parts of the code generator share while they compile one source."""

import ast
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from quintet.interpreter.codegen.integers import Integers
from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import KIND_OF_CLASS, Fact
from quintet.interpreter.dynamic.semantics import Semantics
from quintet.interpreter.frame.source import Source


class Held(NamedTuple):
    """An operand that is needed more than once: `first` evaluates it, and `again` reads the result."""

    first: ast.expr
    again: ast.expr
    fact: Fact

    @property
    def temporary(self) -> str | None:
        return self.again.id if self.first is not self.again and isinstance(self.again, ast.Name) else None

    @property
    def once(self) -> ast.expr:
        """The operand's own code, for when it turns out to be needed only once."""
        return self.first.value if isinstance(self.first, ast.NamedExpr) else self.first

    def is_proved(self, class_: type | None) -> bool:
        return class_ is None or self.fact.only(KIND_OF_CLASS.get(class_, 0))


class FastPath(NamedTuple):
    """`code` is right when each operand has its class (None for any) and `conditions` hold."""

    classes: Sequence[type | None]
    code: ast.expr
    conditions: Sequence[ast.expr] = ()


class Unit:
    def __init__(self, source: Source, linker: Linker, semantics: Semantics, *, optimise: bool) -> None:
        self.source = source
        self.linker = linker
        self.semantics = semantics
        self.integers = Integers(linker, self.temporary)
        self.block: list[ast.stmt] = []  # where statements go
        self.optimise = optimise
        self.repeats = False  # the code being compiled may run many times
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

    @contextmanager
    def new_block(self) -> Iterator[list[ast.stmt]]:
        outer, self.block = self.block, []
        try:
            yield self.block
        finally:
            self.block = outer

    def hold(self, at: At, code: ast.expr, fact: Fact, *, may_change: bool = False) -> Held:
        if isinstance(code, ast.Constant) or (isinstance(code, ast.Name) and not may_change):
            return Held(code, code, fact)
        name = self.temporary()
        return Held(at.bind(name, code), at.name(name), fact)

    def guards(self, at: At, operands: Sequence[Held], paths: Sequence[FastPath]) -> list[list[ast.expr]]:
        """The tests for each path. The first path's also evaluate all the operands, in order."""
        result: list[list[ast.expr]] = []
        for path in paths:
            unproved = {i: class_ for i, class_ in enumerate(path.classes) if not operands[i].is_proved(class_)}
            pending = [] if result else [i for i, operand in enumerate(operands) if operand.temporary]
            tests = []
            for i in pending:
                if i == pending[-1] and i in unproved:
                    tests.append(at.has_class(operands[i].first, self.linked(at, unproved.pop(i))))
                else:
                    tests.append(at.compare(operands[i].first, "is", operands[i].again))  # always true
            tests += [at.has_class(operands[i].again, self.linked(at, class_)) for i, class_ in unproved.items()]
            result.append([*tests, *path.conditions])
        return result

    def dispatch(
        self, at: At, operands: Sequence[Held], paths: Sequence[FastPath], general: Callable[..., ast.expr]
    ) -> ast.expr:
        """The first path that applies, or else `general` of the operands."""
        if not paths:
            return general(*(operand.once for operand in operands))
        code = general(*(operand.again for operand in operands))
        for path, tests in reversed([*zip(paths, self.guards(at, operands, paths), strict=True)]):
            code = at.choose(at.all_of(*tests), path.code, code) if tests else path.code
        return code
