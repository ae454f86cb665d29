"""Lets a procedure keep its variables to itself on the strength of what the program has done so far.

`$object method` may name any command, which could reach every variable. Code allows for that at first, at the price of
a frame. Once the head has been an object many times over, procedures are compiled again without. If it is something
else after all, they lend their variables to a frame for the occasion, in which they can be read, and are compiled with
one again.
"""

from collections.abc import Callable, Mapping

from quintet.builtins.tcl.runtime.scopes import Command, Frame
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value
from quintet.builtins.tcl.runtime.variables import Var
from quintet.interpreter.tcl.bindings import Bindings
from quintet.interpreter.tcl.dispatch import Send

EVIDENCE = 500  # occasions
_Held = Mapping[str, Var | Value | None]


class Trust:
    def __init__(self, bindings: Bindings) -> None:
        self._bindings, self._interp = bindings, bindings.interp
        self.owed = EVIDENCE  # occasions until it is earned
        self._doubted: set[Send] = set()

    def note(self) -> None:
        self.owed -= 1
        if not self.owed:
            self._bindings.renew()

    def _lending(self, procedure: Command, held: _Held, action: Callable[[], Value]) -> Value:
        frame = Frame(procedure.namespace, self._interp.frame, [procedure.name], procedure)
        frame.variables = {name: value if isinstance(value, Var) else Var(value) for name, value in held.items()}
        result = self._interp.in_frame(frame, lambda _: action(), None)
        for name, value in held.items():
            if not isinstance(value, Var) and frame.variables[name].value is not value:
                hint = "the procedure was compiled for plain values; running this command with eval keeps it general"
                raise TclError(f'can\'t set "{name}" from a computed command', hint=hint)
        return result

    def send_apart(self, site: Send, head: Value, procedure: Command, held: _Held) -> Callable[..., Value]:
        """The function for a call whose head is not an object after all."""
        if site not in self._doubted:
            self._doubted.add(site)
            self._bindings.renew()
        return lambda *arguments: self._lending(procedure, held, lambda: site.find(head)(*arguments))
