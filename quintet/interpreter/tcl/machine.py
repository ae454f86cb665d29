"""Puts the evaluator, the bindings and the compiler together as one interpreter."""

import sys
from collections.abc import Callable
from functools import cached_property
from types import FrameType, TracebackType
from typing import TYPE_CHECKING, TypeVar

from quintet.builtins.registry.host import Host
from quintet.builtins.tcl import library
from quintet.builtins.tcl.runtime.callables import Procedure
from quintet.builtins.tcl.runtime.interp import Interp, Step
from quintet.builtins.tcl.runtime.outcomes import LONGEST_TRAIL, leave_procedure
from quintet.builtins.tcl.runtime.scopes import Frame, Namespace
from quintet.builtins.tcl.runtime.signals import Jump, TclError
from quintet.builtins.tcl.runtime.values import Value, as_list
from quintet.errors import CompileError, Location, UnfinishedInput
from quintet.interpreter.tcl.bindings import Bindings
from quintet.interpreter.tcl.dispatch import ComputedCall
from quintet.interpreter.tcl.parser import items_in, parse
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.stack import TclLinker
from quintet.interpreter.tcl.syntax import Computed, Sourced
from quintet.interpreter.tcl.tiers import Tiers

if TYPE_CHECKING:
    from quintet.interpreter.tcl.compiler.assembly import Compiler

_Result = TypeVar("_Result")


class Machine(Interp):
    def __init__(self, host: Host, linker: TclLinker) -> None:
        super().__init__(host)
        self.linker = linker
        self.bindings = Bindings(self, linker)
        self.tiers = Tiers(self, self.bindings, lambda code, namespace: self.compiler.region(code, namespace))
        self.evaluator = self.tiers.evaluator
        self.evaluate, self.calculate = self.tiers.evaluate, self.tiers.calculate
        self.evaluate_in = self.tiers.evaluate_in
        self._callbacks: dict[tuple[Namespace, int], ComputedCall] = {}
        library.install(self)

    @cached_property
    def compiler(self) -> "Compiler":
        from quintet.interpreter.tcl.compiler.assembly import Compiler

        return Compiler(self.tiers, self.linker)

    def spawn(self) -> Interp:
        child = Machine(self.host, TclLinker(self.linker))
        child.bindings.optimise = child.bindings.compiling = self.bindings.optimise
        child.evaluator.share_literals(self.evaluator)
        return child

    def evaluate_file(self, path: str, content: str) -> Value:
        script, former = parse(Sourced(content, path, path)), self.script
        try:
            self.script = path
            return self.evaluator.run_script(script)
        except Jump as jump:
            if not jump.level:
                raise
            return leave_procedure(self, jump)
        finally:
            self.script = former

    def substitute(self, template: str, kinds: str) -> Value:
        return self.evaluator.substitute(template, kinds)

    def is_complete(self, script: str) -> bool:
        try:
            parse(Computed(script))
        except CompileError as error:
            return not isinstance(error, UnfinishedInput)
        return not script.replace("\\\\", "").endswith("\\\n")

    def scripts_in(self, value: Value) -> list[Value]:
        if value.__class__ is not str:
            return as_list(value)
        items = items_in(self.evaluator.literal(value))
        for item in items:
            self.evaluator.register(item)
        return [item.text for item in items]

    def procedure(self, parameters: Value, body: Value, namespace: Namespace) -> Procedure:
        return Proc(self.tiers, lambda: self.compiler, parameters, body, namespace)

    def callback(self, prefix: Value, count: int) -> Callable[..., Value]:
        key, words = (self.frame.namespace.compiled_as, count), as_list(prefix)
        key[0].pinned = True
        site = self._callbacks.get(key) or self._callbacks.setdefault(
            key, ComputedCall(self.bindings, *key, expands=True)
        )
        return lambda *arguments: (site.call if words is site.head else site.find(words))(*arguments)

    def with_frames(self, action: Callable[..., _Result], *arguments: object) -> _Result:
        has_compiled = "compiler" in vars(self)
        return self.compiler.framer.surprise(action, *arguments) if has_compiled else action(*arguments)

    def unknown_command(self, name: str) -> TclError:
        return library.refusal(name) or TclError(f'invalid command name "{name}"', ["TCL", "LOOKUP", "COMMAND", name])

    def trail(self, traceback: TracebackType | None) -> list[Step]:
        return self.linker.trail(traceback, LONGEST_TRAIL)

    def place_of(self, error: Exception) -> Location | None:
        place = self.linker.innermost(error.__traceback__)
        return place.source.locate(place.start) if place else None

    def line_of_call(self, frame: Frame) -> int:
        self.linker.hooks.forbid("the program looks at its own call stack")
        running: list[tuple[FrameType, int]] = []
        python: FrameType | None = sys._getframe()
        while python:
            running.append((python, python.f_lineno))
            has_entered = python.f_code is Proc.run_in.__code__ and python.f_locals["frame"] is frame
            if has_entered or (frame.procedure and self.compiler.framer.frames.get(python) is frame):
                running.clear()
            python = python.f_back
        place = self.linker.calls(reversed(running))[-1].shown
        return place.source.line_and_column(place.start)[0] if place else 0

    def command_changed(self, name: str) -> None:
        self.edition += 1
        self.bindings.command_changed(name)

    def invalidate(self) -> None:
        self.edition += 1
        self.bindings.invalidate()

    def unbind_calls(self) -> None:
        self.bindings.unbind_calls()
