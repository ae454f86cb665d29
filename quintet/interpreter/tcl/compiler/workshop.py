"""The parts of the interpreter that compiling works with."""

from quintet.builtins.tcl.runtime.scopes import Namespace
from quintet.interpreter.tcl.compiler.findings import Survey
from quintet.interpreter.tcl.compiler.trust import Trust
from quintet.interpreter.tcl.dispatch import Send
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.stack import TclLinker
from quintet.interpreter.tcl.tiers import Tiers


class Workshop:
    def __init__(self, tiers: Tiers, linker: TclLinker) -> None:
        self.interp, self.bindings, self.evaluator = tiers.interp, tiers.bindings, tiers.evaluator
        self.linker = linker
        self._surveys: dict[Proc, Survey] = {}
        self._for_objects: dict[Send, bool] = {}
        self._generation = 0
        self._sends: dict[tuple[Namespace, str, int], Send] = {}
        self.trust_in_objects = Trust(self.bindings)

    def _keep_up(self) -> None:
        if self._generation != self.bindings.generation:
            self._surveys, self._for_objects, self._generation = {}, {}, self.bindings.generation

    @property
    def surveys(self) -> dict[Proc, Survey]:
        """The findings of this generation."""
        self._keep_up()
        return self._surveys

    def is_for_objects(self, site: Send) -> bool:
        """Whether it has met nothing else. The answer stays the same for a generation, as surveys rest on it."""
        self._keep_up()
        return self._for_objects.setdefault(site, not site.has_met_others)

    def send(self, namespace: Namespace, word: str, count: int) -> Send:
        key = namespace, word, count
        return self._sends.get(key) or self._sends.setdefault(key, Send(self.bindings, *key))
