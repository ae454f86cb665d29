"""Calling a procedure: compiled when first needed, and with a frame only if something could look at it."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from quintet.builtins.tcl import variables
from quintet.builtins.tcl.commands import Procedure
from quintet.builtins.tcl.outcomes import leave_procedure
from quintet.builtins.tcl.scopes import Frame, Namespace
from quintet.builtins.tcl.signals import Jump
from quintet.builtins.tcl.values import Value, text
from quintet.interpreter.tcl.parser import script_in

if TYPE_CHECKING:
    from quintet.interpreter.tcl.machine import Machine


class Proc(Procedure):
    def __init__(self, machine: "Machine", parameters: Value, body: Value, namespace: Namespace) -> None:
        super().__init__(parameters, body, namespace)
        self.machine = machine
        self.literal = machine.literal(self.body)
        self.defaults = [default for _, default in self.fixed]
        self.exact = 0 if self.variadic else 1 + len(self.fixed)  # the words of a call that needs no defaults
        self.generation = 0  # in which `function` was made
        self.function: Callable[..., Any] = self._run_directly
        self.framed = True  # `function` takes a frame before the parameters
        self.calls = 0

    def prepare(self) -> None:
        machine = self.machine
        # A lambda that the program puts together may never be called again.
        if not machine.compiling or (self.term is not None and self.literal.source is None and self.calls < 3):
            self.function, self.framed = self._run_directly, True
            self.calls += 1
            return
        from quintet.interpreter.tcl.compiler.assembly import compile_procedure

        self.function, self.framed = compile_procedure(machine, self)
        self.generation = machine.generation

    def _run_directly(self, frame: Frame, *values: Value) -> Value:
        for (name, _), value in zip(self.parameters, values, strict=True):
            frame.variables[name] = variables.Var(value)
        return self.machine.run_script(script_in(self.literal))

    def values(self, words: Sequence[Value]) -> Sequence[Value]:
        """One value for each parameter."""
        count, fixed = len(words) - 1, len(self.fixed)
        if not self.accepts(count):
            raise self.wrong_count(words[0])
        values = [*words[1 : fixed + 1], *self.defaults[count:]]
        return [*values, list(words[fixed + 1 :])] if self.variadic else values

    def entry(self, name: str, count: int) -> Callable[..., Value]:
        if self.generation != self.machine.generation:
            self.prepare()
        if self.framed or self.variadic or not self.accepts(count):
            return super().entry(name, count)
        function, defaults = self.function, self.defaults[count:]
        return (lambda *arguments: function(*arguments, *defaults)) if defaults else function

    def invoke(self, words: Sequence[Value]) -> Value:
        machine = self.machine
        while True:
            values = words[1:] if len(words) == self.exact else self.values(words)
            if self.generation != machine.generation:
                self.prepare()
            if not self.framed:
                return self.function(*values)
            frame = Frame(self.namespace, machine.frame, words, self)
            result = self.run_in(frame, values)
            if frame.tail_call is None:
                return result
            words = frame.tail_call
            target = machine.find_command(text(words[0]), frame.namespace)
            if not isinstance(target, Proc) or machine.traced_commands:
                return machine.invoke(words, frame.namespace)
            self = target

    def run_in(self, frame: Frame, values: Sequence[Value]) -> Value:
        machine = self.machine
        caller = machine.frame
        try:
            machine.frame = frame
            return self.function(frame, *values)
        except Jump as jump:
            return leave_procedure(machine, jump)
        finally:
            machine.frame = caller
            if machine.variables_traced:
                _unset_traced(frame)


def _unset_traced(frame: Frame) -> None:
    for name, variable in list(frame.variables.items()):
        if name not in frame.links and (variable.traces or variable.elements):
            variables.unset(variable, name, None, complain=False)
