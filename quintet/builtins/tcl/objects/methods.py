"""The three kinds of method: a script, a forward, and one that is built in."""

from collections.abc import Callable, Sequence
from functools import partial

from quintet.builtins.tcl.objects.model import Call, Method
from quintet.builtins.tcl.runtime.declaring import Declaration
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Namespace
from quintet.builtins.tcl.runtime.values import Value
from quintet.builtins.tcl.runtime.variables import Var


class ScriptMethod(Method):
    """Compiled once for all objects, as a procedure of the namespace that stands in for theirs."""

    def __init__(self, interp: Interp, parameters: Value, body: Value, stand_in: Namespace) -> None:
        self._make = partial(interp.procedure, parameters, body, stand_in)
        self.procedure = self._make()

    def refresh(self) -> None:
        self.procedure = procedure = self._make()
        declared = [*self.layer.variables, *self.layer.private_variables]
        parameters = dict(procedure.parameters)
        self._linked = [(name, self.layer.stored_name(name)) for name in declared if name not in parameters]
        self._names = frozenset(name for name, _ in self._linked)
        procedure.name, procedure.presets = self.name, self._names
        self.layer.owner.interp.note_method(self.name, procedure)

    def definition(self) -> list[Value]:
        return [self.procedure.formals(), self.procedure.body]

    def run(self, call: Call) -> Value:
        result = self.run_once(call)
        return result if call.tail_call is None else call.object.interp.run_tail_calls(call)

    def run_once(self, call: Call) -> Value:
        procedure, arguments = self.procedure, call.words[call.skipped :]
        if len(arguments) != len(procedure.fixed) and not procedure.accepts(len(arguments)):
            raise call.wrong_args(*procedure.usage())
        self._link(call)
        return procedure.run_once(call, arguments)

    def _link(self, call: Call) -> None:
        held, linked = call.namespace.variables, {}
        for name, stored in self._linked:
            if stored not in held:
                held[stored] = Var()
            linked[name] = held[stored]
        call.procedure, call.variables, call.links = self.procedure, linked, self._names

    def entry(self, call: Call, count: int) -> Callable[..., Value] | None:
        if call.namespace.links:  # a link can be moved, whereas the object's own variables stay what they are
            return None
        held = call.namespace.variables
        if self.procedure.framed or self.layer.private_variables or not held.keys() >= self._names:
            self._link(call)
        else:  # code without a frame only looks its own names up
            call.procedure, call.variables, call.links = self.procedure, held, self._names
        return self.procedure.entry_as_method(call, count)


class Forward(Method):
    kind = "forward"

    def __init__(self, prefix: Sequence[Value]) -> None:
        self.prefix = list(prefix)

    def run(self, call: Call) -> Value:
        return call.object.interp.invoke([*self.prefix, *call.words[call.skipped :]], call.namespace)


class BuiltinMethod(Method):
    """Its function takes the call before the arguments. A `shortcut` makes a function of just the arguments."""

    kind = "core method"

    def __init__(
        self, interp: Interp, declaration: Declaration, shortcut: Callable[[Call], Callable[..., Value] | None] | None
    ) -> None:
        self.declaration = declaration
        self._function: Callable[..., Value] = interp.host.bind(declaration)
        self._shortcut = shortcut

    def run(self, call: Call) -> Value:
        arguments = call.words[call.skipped :]
        if not self.declaration.accepts(len(arguments)):
            raise call.wrong_args(self.declaration.signature)
        return self._function(call, *arguments)

    def entry(self, call: Call, count: int) -> Callable[..., Value] | None:
        return self._shortcut(call) if self._shortcut and self.declaration.accepts(count) else None


class FunctionMethod(Method):
    """One that the object system makes for itself, such as a property's reader."""

    kind = "core method"

    def __init__(self, function: Callable[[Call], Value]) -> None:
        self.function = function

    def run(self, call: Call) -> Value:
        return self.function(call)
