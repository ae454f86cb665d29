"""What every part of the compiler is given."""

from functools import cached_property

from quintet.interpreter.codegen.call_sites import COLUMNS, InliningLinker
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.faults import Faults
from quintet.interpreter.frame.source import Source
from quintet.records import Record


class Target(Record):
    """An entry, and what its code is compiled for."""

    entry: t.Entry
    source: Source
    linker: InliningLinker
    faults: Faults
    optimise: bool

    @cached_property
    def settled(self) -> dict[str, t.Function]:
        """The routines that no later entry can replace, and whose objects no destructor can see half made."""
        entry = self.entry
        return {f.python: f for f in entry.main.nested} if entry.final and not entry.has_destructors else {}

    def position(self, offset: int) -> tuple[int, int]:
        copy, offset = divmod(offset, t.COPY)
        line, column = self.source.line_and_column(offset)
        return line, column + copy * COLUMNS
