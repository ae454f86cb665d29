"""Commands that stand for others."""

from collections.abc import Sequence

from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Command
from quintet.builtins.tcl.runtime.values import Value


class Alias(Command):
    """From `interp alias`: a command that stands for the start of another."""

    def __init__(self, interp: Interp, prefix: Sequence[Value]) -> None:
        self.interp = interp
        self.prefix = prefix

    def invoke(self, words: Sequence[Value]) -> Value:
        return self.interp.invoke([*self.prefix, *words[1:]], self.interp.root)
