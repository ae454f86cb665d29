"""Calling a procedure: compiled when first needed, and with a frame only if something could look at it."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from types import FunctionType, MethodType
from typing import TYPE_CHECKING, Protocol

from quintet.builtins.tcl.runtime import variables
from quintet.builtins.tcl.runtime.callables import Procedure
from quintet.builtins.tcl.runtime.outcomes import leave_procedure
from quintet.builtins.tcl.runtime.scopes import Activation, Frame, Namespace
from quintet.builtins.tcl.runtime.signals import Jump
from quintet.builtins.tcl.runtime.values import Value, as_list, canonical
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.tiers import DIRECT_RUNS, EAGER_COMPILATIONS, Tiers, is_eager

if TYPE_CHECKING:
    from quintet.interpreter.tcl.stepping import Stepper

CalledAs = tuple[str, int]  # the name and the number of arguments, which a function's parameters do not tell
_LONG_BODY = 4000  # characters, which take some 50 ms to compile
_COLD_CALLS = 400  # fewer than make a part of the body hot, so that the parts are not compiled as well


class Compiler(Protocol):
    def procedure(self, procedure: "Proc", *, by_reference: bool = False) -> tuple[Callable[..., Value], bool]:
        """The function, and whether it runs in a frame."""

    def is_closed(self, procedure: "Proc") -> bool: ...

    def is_discreet(self, procedure: "Proc") -> bool: ...


class Proc(Procedure):
    def __init__(
        self, tiers: Tiers, compiler: Callable[[], Compiler], parameters: Value, body: Value, namespace: Namespace
    ) -> None:
        super().__init__(parameters, body, namespace)
        self.interp, self.bindings, self.evaluator = tiers.interp, tiers.bindings, tiers.evaluator
        self._tiers = tiers
        self.compiler = compiler  # gives it, so that it loads only when something is compiled
        self.literal = self.evaluator.literal(self.body)
        # A body that is defined again and again, such as for each object, is unlikely to run often each time.
        is_redefined = self.literal.script is not None and self.literal.script.procedures > EAGER_COMPILATIONS
        self._is_eager = is_eager(self.literal.source) and not is_redefined
        self.defaults = [_in_its_quickest_form(default) for _, default in self.fixed]
        self.exact = 0 if self.variadic else 1 + len(self.fixed)  # the words of a call that needs no defaults
        self.generation = 0  # in which `function` was made
        self.function: Callable[..., Value] = self._run_directly
        self.calls = 0  # evaluated directly
        self.outdated = 0  # how often its code was made for a generation that then ended
        self.classes: list[type | None] = []  # of each argument so far, or None where they have differed
        self.trusting = True  # each command that it was given has kept to itself, and each global to one class
        self.needs_frame = False  # a provisional call of it had to be given one
        # The generation in which provisional code may call it. Direct evaluation would not give that code its frames.
        self.awaited_in = 0
        self.called_as: dict[int, CalledAs] | None = None  # if `function` is provisional: for each copy of its code
        self._stepper: Stepper | None = None
        self._copies: dict[CalledAs, Callable[..., Value]] = {}
        self._by_reference = ""  # the name of a global
        self._by_reference_in = 0  # the generation

    def _learn(self, values: Sequence[Value]) -> None:
        seen = [value.__class__ for value in values[: len(self.parameters)]]
        self.classes = [new if new is old else None for new, old in zip(seen, self.classes or seen, strict=True)]

    def _patience(self) -> int:
        """How many calls to evaluate directly, in case there are no more."""
        if self.awaited_in == self.bindings.generation:
            return 0
        if not self._is_eager or self.outdated > EAGER_COMPILATIONS:
            return _COLD_CALLS
        return 8 if len(self.body) > _LONG_BODY and not re.search(r"\b(?:for|while)\s", self.body) else 0

    def prepare(self, values: Sequence[Value]) -> None:
        bindings = self.bindings
        is_cold = not (self.generation or self._is_eager) and self.awaited_in != bindings.generation
        if is_cold and 0 < self.calls < _COLD_CALLS:
            self.calls += 1
            return
        if self.generation not in (0, bindings.generation):
            self.generation, self.calls, self.outdated = 0, 0, self.outdated + 1
        if not bindings.compiling or self.calls < self._patience():
            self.function, self.framed = self._run_directly, True
            self.calls += 1
            return
        self._learn(values)
        self.function, self.framed = self.compiler().procedure(self)
        if not (self.generation or self.outdated):
            script_in(self.literal).procedures += 1
        self.generation, self._copies = bindings.generation, {}
        bindings.unbind_calls()

    def is_cold(self) -> bool:
        return not (self.generation or self._is_eager)

    def is_closed(self) -> bool:
        return self.compiler().is_closed(self)

    def is_discreet(self) -> bool:
        return self.compiler().is_discreet(self)

    def by_reference(self) -> str:
        """The global with its version for callers that add the variables that it would `upvar` to the arguments."""
        linker = self.bindings.linker
        self._by_reference = self._by_reference or f"_{linker.unique('referring')}r"
        if self._by_reference_in != self.bindings.generation:
            self._by_reference_in = self.bindings.generation
            linker.namespace[self._by_reference] = self._first_by_reference
        return self._by_reference

    def _first_by_reference(self, *values: Value) -> Value:
        self._prepare_by_reference(values)
        call: Callable[..., Value] = self.bindings.linker.namespace[self._by_reference]
        return call(*values)

    def _prepare_by_reference(self, values: Sequence[Value]) -> Callable[..., Value]:
        self._learn(values)
        interp, fixed = self.interp, len(self.fixed)
        function, framed = self.compiler().procedure(self, by_reference=True)

        def call_in_frame(*values: Value) -> Value:
            words = (self.name, *values[:fixed], *(as_list(values[fixed]) if self.variadic else ()))
            return self.run_in(Frame(self.namespace, interp.frame, words, self), function, values)

        self.bindings.linker.namespace[self._by_reference] = call_in_frame if framed else function
        return function

    def distrust(self, frame: Frame | None, *values: Value) -> Value:
        """Carry on with a call whose callback could reach its variables, or whose global has changed class."""
        self.trusting = False
        return self.widen(frame, *values)

    def widen(self, frame: Frame | None, *values: Value) -> Value:
        """Carry on with a call whose arguments are not of the classes that the code was compiled for."""
        if len(values) > len(self.parameters):
            function = self._prepare_by_reference(values)
            return function(frame, *values) if frame else function(*values)
        self.prepare(values)
        if frame and frame is not self.interp.frame:  # a method that ran in its caller's frame
            return self._run_method(frame.again(self.interp.frame, frame.words), values)
        if frame:
            return (self.function if self.framed else self._run_directly)(frame, *values)
        if not self.framed:
            return self.function(*values)
        # The new code needs a frame, which this call was not given.
        return self.invoke((self.name, *values[:-1], *as_list(values[-1])) if self.variadic else (self.name, *values))

    def _run_directly(self, frame: Frame, *values: Value) -> Value:
        held = frame.variables
        for place, (name, _) in enumerate(self.parameters):
            held[name] = variables.Var(values[place])
        script = self.literal.script or script_in(self.literal)
        if self.calls > DIRECT_RUNS:
            stepper = self._stepper
            if not (stepper and stepper.edition == self.interp.edition and stepper.namespace is frame.namespace):
                stepper = self._stepper = self._tiers.stepper(script, stepper, is_body=True)
            if stepper:
                return stepper.run(held)
        return self.evaluator.run_script(script)

    def values(self, words: Sequence[Value]) -> Sequence[Value]:
        """One value for each parameter."""
        count, fixed = len(words) - 1, len(self.fixed)
        if len(words) == self.exact:
            return words[1:]
        if self.variadic and count >= fixed:
            return [*words[1 : fixed + 1], [*words[fixed + 1 :]]]
        if not self.accepts(count):
            raise self.wrong_count(words[0])
        values = [*words[1 : fixed + 1], *self.defaults[count:]]
        return [*values, []] if self.variadic else values

    def _padding(self, function: Callable[..., Value], count: int) -> Callable[..., Value]:
        """Given a function of the parameters, one of `count` arguments."""
        fixed, defaults = len(self.fixed), self.defaults[count:]
        if count <= fixed:
            return _with_defaults(function, [*defaults, []] if self.variadic else defaults)
        if not fixed:
            return lambda *rest: function([*rest])
        if fixed == 1:
            return lambda first, *rest: function(first, [*rest])
        return lambda *arguments: function(*arguments[:fixed], [*arguments[fixed:]])

    def _frameless(self, name: str, count: int) -> Callable[..., Value]:
        """The function. A provisional one is copied, so that its code alone tells `info level` how it was called."""
        function, way = self.function, (name, count)
        if self.called_as is None or (name == self.name and count + 1 == self.exact):
            return function
        if way not in self._copies:
            code = function.__code__.replace()
            self.called_as[id(code)] = way
            self._copies[way] = FunctionType(code, function.__globals__)
        return self._copies[way]

    def entry(self, name: str, count: int) -> Callable[..., Value]:
        interp, function, exact = self.interp, self.function, count + 1 == self.exact
        if self.generation != self.bindings.generation or not self.accepts(count):
            return super().entry(name, count)
        if not self.framed:
            return self._padding(self._frameless(name, count), count)

        def call_in_frame(*arguments: Value) -> Value:
            frame = Frame(self.namespace, interp.frame, (name, *arguments), self)
            result = self.run_in(frame, function, arguments if exact else self.values(frame.words))
            return result if frame.tail_call is None else interp.run_tail_calls(frame)

        return call_in_frame

    def entry_as_method(self, model: Frame, count: int) -> Callable[..., Value] | None:
        interp, function, exact = self.interp, self.function, count + 1 == self.exact
        if self.generation != self.bindings.generation or not (exact or self.accepts(count)):
            return None
        if exact and not self.framed:
            return MethodType(function, model)
        if not self.framed:
            return self._padding(MethodType(self._frameless(self.name, count), model), count)
        first = tuple(model.words)

        def call_in_frame(*arguments: Value) -> Value:
            frame = model.again(interp.frame, first + arguments)
            result = self.run_in(frame, function, arguments if exact else self.values((self.name, *arguments)))
            return result if frame.tail_call is None else interp.run_tail_calls(frame)

        return call_in_frame

    def invoke(self, words: Sequence[Value]) -> Value:
        values = words[1:] if len(words) == self.exact else self.values(words)
        if self.generation != self.bindings.generation:
            self.prepare(values)
        if not self.framed:
            return self.function(*values)
        frame = Frame(self.namespace, self.interp.frame, words, self)
        result = self.run_in(frame, self.function, values)
        return result if frame.tail_call is None else self.interp.run_tail_calls(frame)

    def activation(self, words: Sequence[Value]) -> Activation | None:
        if len(words) != self.exact and not self.accepts(len(words) - 1):
            return None
        frame = Frame(self.namespace, self.interp.frame, words, self)
        if self.framed and self.generation == self.bindings.generation and len(words) == self.exact:
            return Activation(frame, partial(self.run_in, frame, self.function, words[1:]))
        return Activation(frame, lambda: self.run_once(frame, words[1:]))

    def run_once(self, frame: Frame, arguments: Sequence[Value]) -> Value:
        values = arguments if len(arguments) + 1 == self.exact else self.values((self.name, *arguments))
        if self.generation != self.bindings.generation:
            self.prepare(values)
        if self.framed:
            return self.run_in(frame, self.function, values)
        return self.function(*values) if self.presets is None else self.function(frame, *values)

    def _run_method(self, frame: Frame, values: Sequence[Value]) -> Value:
        """One that is not `framed` does not enter the frame, but still finds its object's variables there."""
        return self.run_in(frame, self.function, values) if self.framed else self.function(frame, *values)

    def run_in(self, frame: Frame, function: Callable[..., Value], values: Sequence[Value]) -> Value:
        interp = self.interp
        caller = interp.frame
        try:
            interp.frame = frame
            return function(frame, *values)
        except Jump as jump:
            return leave_procedure(interp, jump)
        finally:
            interp.frame = caller
            if interp.locals_traced:
                unset_traced(frame)


def _with_defaults(function: Callable[..., Value], defaults: Sequence[Value]) -> Callable[..., Value]:
    """Python's own defaults cost nothing to apply. A list among them is shared, and so is never changed in place."""
    if not defaults:
        return function
    if isinstance(function, MethodType):
        return MethodType(_with_defaults(function.__func__, defaults), function.__self__)
    return FunctionType(function.__code__, function.__globals__, None, tuple(defaults))


def _in_its_quickest_form(default: Value | None) -> Value:
    if isinstance(default, str):
        return canonical(default)
    return "" if default is None else default


def unset_traced(frame: Frame) -> None:
    for name, variable in [*frame.variables.items()]:
        if (variable.traces or variable.cells) and name not in frame.links:
            variables.unset(variable, name, None, complain=False)
