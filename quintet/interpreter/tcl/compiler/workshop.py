"""The parts of the interpreter that compiling works with."""

from quintet.interpreter.tcl.compiler.findings import Survey
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.stack import TclLinker
from quintet.interpreter.tcl.tiers import Tiers


class Workshop:
    def __init__(self, tiers: Tiers, linker: TclLinker) -> None:
        self.interp, self.bindings, self.evaluator = tiers.interp, tiers.bindings, tiers.evaluator
        self.linker = linker
        self._surveys: dict[Proc, Survey] = {}
        self._generation = 0

    @property
    def surveys(self) -> dict[Proc, Survey]:
        """The findings of this generation."""
        if self._generation != self.bindings.generation:
            self._surveys, self._generation = {}, self.bindings.generation
        return self._surveys
