"""Decides what is evaluated directly and what is compiled, and keeps compiled code true as commands change."""

import sys
from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from types import FrameType
from typing import TYPE_CHECKING, NamedTuple

from quintet.builtins.common.files import read_text
from quintet.builtins.registry.host import Host
from quintet.builtins.tcl import library, operators
from quintet.builtins.tcl.channels import failing_as
from quintet.builtins.tcl.commands import Command, Native, Procedure
from quintet.builtins.tcl.interp import Step
from quintet.builtins.tcl.outcomes import LONGEST_TRAIL, leave_procedure
from quintet.builtins.tcl.scopes import Frame, Namespace, split_path
from quintet.builtins.tcl.signals import Jump, TclError
from quintet.builtins.tcl.values import Value, as_list, text
from quintet.errors import CompileError, UnfinishedInput
from quintet.interpreter.frame.source import decoded_source
from quintet.interpreter.tcl.dispatch import ComputedCall
from quintet.interpreter.tcl.evaluator import Evaluator
from quintet.interpreter.tcl.expression_parser import expression_in
from quintet.interpreter.tcl.parser import items_in, parse, script_in
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.stack import TclLinker
from quintet.interpreter.tcl.syntax import Computed, Expression, Literal, Script

if TYPE_CHECKING:
    from quintet.interpreter.tcl.compiler.code import Survey

_HOT = 40  # runs, by which compiling has paid for itself
_VOLATILE = 8  # changes of one name, after which compiled code stops relying on it


class _Site(NamedTuple):
    """A kind of call in compiled code."""

    namespace: Namespace
    name: str
    arguments: int


class Machine(Evaluator):
    """Compiled code belongs to a generation, which ends when something that any of it relies on changes."""

    def __init__(self, host: Host, linker: TclLinker) -> None:
        super().__init__(host)
        self.linker = linker
        self.literals = {}
        self.optimise = self.compiling = True
        self.generation = 1
        self.surveys: dict[Proc, Survey] = {}  # the compiler's findings in this generation
        self._computed = lru_cache(maxsize=1024)(Literal)
        self._relied_on: set[str] = set()
        self._changes: Counter[str] = Counter()
        self._sites: dict[_Site, str] = {}
        self._bound: dict[str, list[_Site]] = {}
        self.computed_calls: list[ComputedCall] = []  # those that remember a command
        self._callbacks: dict[tuple[Namespace, int], ComputedCall] = {}
        self._stale_flag: str | None = None
        library.install(self)

    def literal(self, script: str) -> Literal:
        return self.literals.get(id(script)) or self._computed(script)

    def evaluate(self, script: Value) -> Value:
        if script.__class__ is list:
            return self.invoke(script)
        parsed = script_in(self.literal(text(script)))
        parsed.runs += 1
        return self.run_compiled(parsed) if parsed.runs > _HOT and self.compiling else self.run_script(parsed)

    def calculate(self, expression: Value) -> Value:
        if expression.__class__ is int:
            return expression
        parsed = expression_in(self.literal(text(expression)))
        parsed.runs += 1
        if parsed.runs > _HOT and self.compiling:
            return self.run_compiled(parsed)
        return operators.result(self.value(parsed.root))

    def run_compiled(self, script: Script | Expression) -> Value:
        frame = self.frame
        if script.generation != self.generation:
            script.compiled, script.generation = {}, self.generation
        run = script.compiled.get(frame.namespace)
        if run is None:
            from quintet.interpreter.tcl.compiler.assembly import compile_region

            run = script.compiled[frame.namespace] = compile_region(self, script, frame.namespace)
        return run(frame)

    def evaluate_file(self, path: str) -> Value:
        with failing_as(f'couldn\'t read file "{path}"'):
            decoded = read_text(path)
        script, former = parse(decoded_source(decoded, path, path, self.host)), self.script
        try:
            self.script = path
            return self.run_script(script)
        except Jump as jump:
            if not jump.level:
                raise
            return leave_procedure(self, jump)
        finally:
            self.script = former

    def is_complete(self, script: str) -> bool:
        try:
            parse(Computed(script))
        except CompileError as error:
            return not isinstance(error, UnfinishedInput)
        return not script.replace("\\\\", "").endswith("\\\n")

    def scripts_in(self, value: Value) -> list[Value]:
        if value.__class__ is not str:
            return as_list(value)
        items = items_in(self.literal(value))
        for item in items:
            self.register(item)
        return [item.text for item in items]

    def procedure(self, parameters: Value, body: Value, namespace: Namespace) -> Procedure:
        return Proc(self, parameters, body, namespace)

    def callback(self, prefix: Value, count: int) -> Callable[..., Value]:
        key, words = (self.frame.namespace, count), as_list(prefix)
        site = self._callbacks.get(key) or self._callbacks.setdefault(key, ComputedCall(self, *key, expands=True))
        return lambda *arguments: (site.call if words is site.head else site.find(words))(*arguments)

    def unknown_command(self, name: str) -> TclError:
        return library.refusal(name) or TclError(f'invalid command name "{name}"', ["TCL", "LOOKUP", "COMMAND", name])

    def trail(self, error: Exception) -> list[Step]:
        return self.linker.trail(error.__traceback__, LONGEST_TRAIL)

    def line_of_call(self, frame: Frame) -> int:
        running: list[tuple[FrameType, int]] = []
        python: FrameType | None = sys._getframe()
        while python:
            running.append((python, python.f_lineno))
            if python.f_code is Proc.run_in.__code__ and python.f_locals["frame"] is frame:
                running.clear()
            python = python.f_back
        place = self.linker.calls(reversed(running))[-1].shown
        return place.source.line_and_column(place.start)[0] if place else 0

    def rely_on(self, name: str, namespace: Namespace) -> Command | None:
        """The command that compiled code may take `name` for until this generation ends, if there is one."""
        tail = split_path(name)[-1]
        if self._changes[tail] >= _VOLATILE:
            return None
        self._relied_on.add(tail)
        command = self.find_command(name, namespace)
        if command:
            self._relied_on.add(command.origin.name)
        return command and command.origin

    def is_closed(self, command: Command) -> bool:
        """Whether it can neither reach its caller's variables nor change a command."""
        from quintet.interpreter.tcl.compiler.assembly import is_closed

        if isinstance(command, Native):
            return command.declaration.needs == "nothing"
        return isinstance(command, Proc) and is_closed(self, command)

    def stale_flag(self) -> str:
        """The name of a global that turns true when this generation ends."""
        if self._stale_flag is None:
            self._stale_flag = f"_stale{self.generation}x"
            self.linker.namespace[self._stale_flag] = False
        return self._stale_flag

    def command_changed(self, name: str) -> None:
        if name in self._relied_on:
            self._changes[name] += 1
            self.invalidate()
        for site in self._bound.pop(name, ()):
            self._unbind(site)
        self._forget_computed_calls()

    def _forget_computed_calls(self) -> None:
        while self.computed_calls:
            self.computed_calls.pop().forget()

    def invalidate(self) -> None:
        if self._stale_flag:
            self.linker.namespace[self._stale_flag] = True
        self.generation += 1
        self.compiling = self.optimise and not self.traced_commands
        self._stale_flag, self._relied_on, self.surveys = None, set(), {}
        self.unbind_calls()

    def unbind_calls(self) -> None:
        """Have every call in compiled code look for its command's quickest entry again."""
        self._forget_computed_calls()
        while self._bound:
            for site in self._bound.popitem()[1]:
                self._unbind(site)

    def site(self, namespace: Namespace, name: str, arguments: int) -> str:
        """The name of a global that calls a command. It binds itself to the command when first called."""
        site = _Site(namespace, name, arguments)
        if site not in self._sites:
            tail = split_path(name)[-1]
            self._sites[site] = f"_{tail if tail.isidentifier() else 'command'}{len(self._sites)}c"
            self._unbind(site)
        return self._sites[site]

    def _unbind(self, site: _Site) -> None:
        self.linker.namespace[self._sites[site]] = lambda *arguments: self._bind(site)(*arguments)

    def _bind(self, site: _Site) -> Callable[..., Value]:
        namespace, name, count = site
        command = self.find_command(name, namespace)
        if command is None or self.traced_commands:
            return lambda *arguments: self.invoke((name, *arguments), namespace)
        self.linker.namespace[self._sites[site]] = entry = command.entry(name, count)
        self._bound.setdefault(split_path(name)[-1], []).append(site)
        return entry
