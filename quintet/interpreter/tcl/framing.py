"""Gives frames to calls that began without, when something may look at them after all.

`$command`, `$object method` or `expr $a + $b` could reach every variable and redefine every command, but hardly ever
does. A procedure with nothing worse in it is compiled as *provisional*: it has no frame, its variables are Python
locals, and after each such call it tests that its generation has not ended.

Before anything runs that does need the frames, the provisional calls are read off Python's stack, their variables move
into frames for good, and the generation ends. What is left of each call then fails its tests, and is evaluated in its
new frame. Those procedures are compiled with a frame from then on.
"""

import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from types import FrameType
from typing import NamedTuple, TypeVar

from quintet.builtins.tcl.runtime.outcomes import leave_procedure
from quintet.builtins.tcl.runtime.scopes import Frame
from quintet.builtins.tcl.runtime.signals import Jump
from quintet.builtins.tcl.runtime.values import Value, as_list
from quintet.builtins.tcl.runtime.variables import Var
from quintet.interpreter.codegen.outlining import PART_PREFIX
from quintet.interpreter.tcl.bindings import Bindings
from quintet.interpreter.tcl.procedures import CalledAs, Proc, unset_traced
from quintet.interpreter.tcl.stack import Generated, TclLinker
from quintet.interpreter.tcl.syntax import Runnable

_MOST_SURPRISES = 12  # each has all running code compiled again
_Result = TypeVar("_Result")


class Provisional(NamedTuple):
    """What must be known of a function to give its calls their frames."""

    owner: Proc | Runnable
    names: Mapping[str, str]  # the Python name of each variable
    locals: Mapping[str, str]  # those of them that hold a value rather than a Var
    is_stale: Callable[[], bool]
    links: Collection[str] = ()
    arguments: Sequence[str] = ()  # the Python names that keep each parameter's first value
    called_as: Mapping[int, CalledAs] = {}  # for each copy of its code, by the copy's identity


class _Activation:
    """A provisional call on Python's stack."""

    def __init__(self, python: FrameType, generated: Generated) -> None:
        assert generated.provisional
        self.python = python
        self.layout: Provisional = generated.provisional
        self.called_as = self.layout.called_as.get(id(python.f_code))
        self.words: Sequence[Value] | None = None  # if whatever called it still has them


class Framer:
    def __init__(self, bindings: Bindings, linker: TclLinker) -> None:
        self._bindings, self._interp, self._generated = bindings, bindings.interp, linker.generated
        self.frames: dict[FrameType, Frame] = {}  # of the calls that have been given one and are still running
        self._surprises = 0

    @property
    def is_worthwhile(self) -> bool:
        """Whether new code should still be provisional."""
        return self._surprises < _MOST_SURPRISES and not self._interp.variables_traced

    def surprise(self, action: Callable[..., _Result], *arguments: object) -> _Result:
        """Run something that may look at the frames."""
        activations = self._activations()
        if not activations:
            return action(*arguments)
        if not activations[-1].layout.is_stale():
            self._surprises += 1
            for activation in activations:
                activation.layout.owner.needs_frame = True
            self._interp.invalidate()
        return self._enter(self._give_frames(activations), action, arguments)

    def carry_on(self, action: Callable[..., _Result], *arguments: object) -> _Result:
        """Run a part of the innermost call, whose code is stale."""
        return self._enter(self._give_frames(self._activations()), action, arguments)

    def leave(self, jump: Jump) -> Value:
        """The result of the innermost call, whose body ended with `jump`."""
        frame = self.frames.pop(sys._getframe(1), None)
        try:
            result = leave_procedure(self._interp, jump)
        finally:
            del jump  # which would make a cycle with its traceback
            if frame:
                self._close(frame)
        if frame is None:
            return result
        assert frame.caller
        return result if frame.tail_call is None else self._enter(frame.caller, self._interp.run_tail_calls, [frame])

    def abandon(self) -> bool:
        """The innermost call is ending in some other way. Says whether it had been given a frame."""
        python = sys._getframe(1)
        frame = self.frames.pop(python, None)
        if frame and self._generated[python.f_code.co_filename].frameless:
            self._close(frame)
        return frame is not None

    def _close(self, frame: Frame) -> None:
        if self._interp.locals_traced and frame.caller:
            self._enter(frame.caller, unset_traced, [frame])

    def _enter(self, frame: Frame, action: Callable[..., _Result], arguments: Sequence[object]) -> _Result:
        """Every way from provisional code to code that needs frames leads through here."""
        interp = self._interp
        former, interp.frame = interp.frame, frame
        try:
            return action(*arguments)
        finally:
            interp.frame = former

    def _activations(self) -> list[_Activation]:
        """The provisional calls since a frame was last entered, outermost first. Only the first may have a frame."""
        found: list[_Activation] = []
        python: FrameType | None = sys._getframe(2)
        while python and python.f_code not in _ENTERING:
            generated = self._generated.get(python.f_code.co_filename)
            if generated is None:
                if found and python.f_code is Proc.invoke.__code__:
                    found[-1].words = python.f_locals["words"]
                elif found and python.f_code is Proc.run_once.__code__:
                    found[-1].words = python.f_locals["frame"].words
            elif generated.is_testing_entry(python):  # which passed the call on to a new version of the code
                if found and generated.provisional:
                    found[-1].called_as = _Activation(python, generated).called_as
            elif not generated.provisional:
                break
            elif not python.f_code.co_name.startswith(PART_PREFIX):
                found.append(_Activation(python, generated))
                if python in self.frames or not generated.frameless:
                    break
            python = python.f_back
        return found[::-1]

    def _give_frames(self, activations: Sequence[_Activation]) -> Frame:
        """Gives the innermost frame."""
        frame, outer = self._interp.frame, None
        for activation in activations:
            if activation.python not in self.frames:
                self.frames[activation.python] = _frame_for(activation, frame, outer)
            frame = outer = self.frames[activation.python]
        return frame


_ENTERING = (Framer._enter.__code__, Proc.run_in.__code__)


def _frame_for(activation: _Activation, caller: Frame, outer: Frame | None) -> Frame:
    """`outer` is the caller too, if that was provisional."""
    layout, held = activation.layout, activation.python.f_locals
    procedure = layout.owner
    if not isinstance(procedure, Proc):  # a loop, which took the values out of its frame
        for name, python_name in layout.locals.items():
            caller.cell(name).value = held[python_name]
        return caller
    if procedure.presets is None:
        frame = Frame(procedure.namespace, caller, _words(activation, procedure), procedure)
    else:
        frame = _method_frame(activation, held["frame"], caller, outer)
    for name, python_name in layout.names.items():
        if python_name in held:  # a link may be yet to come
            frame.variables[name] = Var(held[python_name]) if name in layout.locals else held[python_name]
    frame.links |= {name for name in layout.links if name in frame.variables}
    return frame


def _words(activation: _Activation, procedure: Proc) -> Sequence[Value]:
    """Those of the first call no longer hold once the procedure has called itself with `tailcall`."""
    arguments, words = _arguments(activation), activation.words
    if words and [*procedure.values(words)] == [*procedure.values((words[0], *arguments))]:
        return words
    return activation.called_as[0] if activation.called_as else procedure.name, *arguments


def _method_frame(activation: _Activation, call: Frame, caller: Frame, outer: Frame | None) -> Frame:
    """`call` was never entered. Without a caller, it is the model for many calls and lacks their arguments."""
    words = call.words if call.caller else (*call.words, *_arguments(activation))
    if outer and outer.caller and call.takes_over:
        caller = outer.caller
    frame = call.again(caller, words)
    frame.variables = {name: variable for name, variable in call.variables.items() if name in call.links}
    return frame


def _arguments(activation: _Activation) -> list[Value]:
    held, procedure = activation.python.f_locals, activation.layout.owner
    assert isinstance(procedure, Proc)
    values = [held[name] for name in activation.layout.arguments]
    if procedure.variadic:
        values[-1:] = as_list(values[-1])
    count = activation.called_as[1] if activation.called_as else len(values)
    return values[:count] if values[count:] == procedure.defaults[count:] else values
