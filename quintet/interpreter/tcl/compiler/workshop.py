"""The parts of the interpreter that compiling works with."""

from functools import cache, partial

from quintet.interpreter.tcl.compiler.findings import Survey
from quintet.interpreter.tcl.dispatch import Send, Spread
from quintet.interpreter.tcl.framing import Framer
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.stack import TclLinker
from quintet.interpreter.tcl.tiers import Tiers


class Workshop:
    def __init__(self, tiers: Tiers, linker: TclLinker) -> None:
        self.interp, self.bindings, self.evaluator = tiers.interp, tiers.bindings, tiers.evaluator
        self.tiers, self.linker = tiers, linker
        self.framer = Framer(self.bindings, linker)
        self._surveys: dict[Proc, Survey] = {}
        self._generation = 0
        self.made_up = 0  # procedures with a computed or a reused body that provisional code has asked about
        self.send = cache(partial(Send, self.bindings))
        self.spread = cache(partial(Spread, self.bindings))
        self.held = cache(lambda method: method)  # Python makes a bound method anew each time that it is named

    @property
    def surveys(self) -> dict[Proc, Survey]:
        """The findings of this generation."""
        if self._generation != self.bindings.generation:
            self._surveys, self._generation = {}, self.bindings.generation
        return self._surveys
