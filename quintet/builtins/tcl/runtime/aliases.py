"""Commands that stand for others."""

from collections.abc import Callable, Sequence

from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Activation, Command
from quintet.builtins.tcl.runtime.values import Value


class Alias(Command):
    """A command that stands for the start of another, which `target` runs."""

    kind = "alias"

    def __init__(self, target: Interp, prefix: Sequence[Value], *, is_local: bool = True) -> None:
        self.is_local = is_local  # it is a command of the target itself
        self.target = target
        self.prefix = prefix

    def invoke(self, words: Sequence[Value]) -> Value:
        return self.target.invoke([*self.prefix, *words[1:]], self.target.root)

    def entry(self, name: str, count: int) -> Callable[..., Value]:
        target, prefix = self.target, self.prefix
        return lambda *arguments: target.invoke([*prefix, *arguments], target.root)

    def activation(self, words: Sequence[Value]) -> Activation | None:
        # Another interpreter would have to run the tail call that its procedure leaves.
        if not self.is_local:
            return None
        return self.target.activation([*self.prefix, *words[1:]], self.target.root)
