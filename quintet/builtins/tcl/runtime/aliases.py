"""Commands that stand for others."""

from collections.abc import Sequence

from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Command
from quintet.builtins.tcl.runtime.values import Value


class Alias(Command):
    """A command that stands for the start of another, which `target` runs."""

    kind = "alias"

    def __init__(self, target: Interp, prefix: Sequence[Value]) -> None:
        self.target = target
        self.prefix = prefix

    def invoke(self, words: Sequence[Value]) -> Value:
        return self.target.invoke([*self.prefix, *words[1:]], self.target.root)
