"""Runs Tcl entries."""

import ast
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from quintet.builtins.registry.host import Host
from quintet.builtins.tcl.runtime import outcomes
from quintet.builtins.tcl.runtime.callables import Foreign
from quintet.builtins.tcl.runtime.natives import Native, NativeEnsemble
from quintet.builtins.tcl.runtime.signals import Jump, TclError, stray
from quintet.builtins.tcl.runtime.values import Value, as_list, hidden_forms, text, texts
from quintet.builtins.tcl.runtime.variables import Var, contents
from quintet.errors import CompileError, RunError, did_you_mean
from quintet.interpreter.frame.engine import NO_VALUE, Engine, Program, call_python
from quintet.interpreter.frame.scanning import curly_quote_hint
from quintet.interpreter.frame.source import Source
from quintet.interpreter.tcl.digits import unlimited_digits
from quintet.interpreter.tcl.machine import Machine
from quintet.interpreter.tcl.parser import parse
from quintet.interpreter.tcl.stack import TclLinker
from quintet.interpreter.tcl.syntax import Computed, Script
from quintet.limits import MAX_NESTING

if TYPE_CHECKING:
    from quintet.builtins.tcl.runtime.events import EventLoop

_NAMES_NEAR = r"(?:\$|\b(?:set|incr|append|lappend|foreach)\s+)(\w+)|\bproc\s+\S+\s+\{(.*?)\}\s+\{"


class _Listing(Sequence[ast.stmt]):
    """An entry's Python, made only if someone looks: commands that run once are not compiled."""

    def __init__(self, machine: Machine, script: Script) -> None:
        self._machine, self._script = machine, script

    @cached_property
    def _statements(self) -> list[ast.stmt]:
        return self._machine.compiler.listing(self._script)

    def __getitem__(self, position: Any) -> Any:
        return self._statements[position]

    def __len__(self) -> int:
        return len(self._statements)


class _Definitions(Mapping[str, object]):
    """The user's global variables, and the commands that no variable shares a name with."""

    def __init__(self, machine: Machine) -> None:
        self._root = machine.root
        self._predefined = {*machine.root.variables, "errorInfo", "errorCode", "auto_index"}

    def __getitem__(self, name: str) -> object:
        variable, command = self._root.variables.get(name), self._root.commands.get(name)
        if variable and variable.exists and name not in self._predefined:
            return content(variable)
        if command is None or isinstance(command, Native | NativeEnsemble):
            raise KeyError(name)
        return command

    def __iter__(self) -> Iterator[str]:
        return (name for name in {**self._root.variables, **self._root.commands} if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


def content(variable: Var) -> Value:
    """A scalar's value, or an array as a dict. Runs no traces."""
    if variable.elements is None:
        return "" if variable.content is None else variable.content
    return contents(variable)


class TclEngine(Engine):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.linker = linker = TclLinker()
        self.machine = Machine(host, linker)
        self._definitions = _Definitions(self.machine)

    @property
    def optimise(self) -> bool:
        """Without it nothing is compiled."""
        return self.machine.bindings.optimise

    @optimise.setter
    def optimise(self, wanted: bool) -> None:
        self.machine.bindings.optimise = wanted
        self.machine.invalidate()

    def compile(self, source: Source, *, final: bool) -> Program:
        script = parse(source)
        return Program(_Listing(self.machine, script), lambda: self._run(script, final))

    def _run(self, script: Script, final: bool) -> object:
        machine = self.machine
        former = machine.frame, machine.script
        try:
            machine.frame, machine.script = machine.top, script.source.path or ""
            with hidden_forms() if final else nullcontext():
                value = self._outermost(script)
        except Exception as exception:
            if error := outcomes.as_tcl_error(exception):
                outcomes.record(machine, error, exception)()
            raise
        finally:
            machine.frame, machine.script = former
            machine.end_entry(final)
        return NO_VALUE if value in ("", [], {}) else value

    def _outermost(self, script: Script) -> Value:
        try:
            return self.machine.evaluator.run_script(script)
        except Jump as jump:
            try:
                return outcomes.complete(jump.code, jump.value, jump.options)
            except (Jump, TclError) as end:
                raise (stray(end) if isinstance(end, Jump) else end).with_traceback(jump.__traceback__) from None

    def guarded(self, action: Callable[[], object], source: Source) -> object:
        with unlimited_digits():
            return super().guarded(action, source)

    @property
    def _loop(self) -> "EventLoop":
        from quintet.builtins.tcl.runtime.events import event_loop

        return event_loop(self.machine)

    def poll(self) -> float | None:
        return self._loop.until_next_event()

    def run_pending(self) -> None:
        def run() -> None:
            try:
                self._loop.run_round()
            finally:
                self.machine.end_entry()

        self.guarded(run, Source(""))

    def translate(self, error: Exception) -> RunError | None:
        failure = outcomes.as_tcl_error(error)
        if failure is None:
            return None
        failure.stack = self.linker.stack(error.__traceback__)
        if isinstance(error, CompileError):
            if not failure.stack:
                return None
            # A body is parsed when it first runs, and the parser knows the place better than the stack does.
            failure.location = error.location if error.location and error.location.file != Computed.NAME else None
        failure.hint = failure.hint or self._curly_hint(failure) or self._hint(failure, error)
        return failure

    def _curly_hint(self, failure: TclError) -> str | None:
        """To Tcl a curly quote is a letter, so the fault shows only as a command with the wrong words."""
        return curly_quote_hint(failure.stack[0].location.text if failure.stack else failure.message)

    def _hint(self, failure: TclError, error: Exception) -> str | None:
        """Worked out only here, because a program may catch many such errors."""
        code = texts(as_list(failure.code))
        if len(code) != 4 or code[:2] != ["TCL", "LOOKUP"]:
            return None
        root, name = self.machine.root, code[3]
        if code[2] == "COMMAND" and "does not support" not in failure.message:
            if name.startswith("tcl::mathfunc::"):
                functions = root.descend(("tcl", "mathfunc"))
                return did_you_mean(name.rpartition("::")[2], functions.commands if functions else ())
            failure.about_unknown(name)
            if name in ("else", "elseif"):
                return f'"{name}" must be on the same line as the closing brace before it'
            names = [space.qualify(tail)[2:] for space in root.family() for tail in space.commands]
            return did_you_mean(name.removeprefix("::"), (n for n in names if not n.startswith("tcl::")))
        if code[2] != "VARNAME" or not failure.message.endswith("no such variable"):
            return None
        if name in root.variables and root.variables[name].exists:
            return f'to use the global variable here, declare "global {name}" or write $::{name}'
        place = self.machine.linker.innermost(error.__traceback__)
        nearby = place.source.text[max(place.start - 5000, 0) : place.start] if place else ""
        mentioned = [word for found in re.findall(_NAMES_NEAR, nearby) for word in re.findall(r"\w+", " ".join(found))]
        return did_you_mean(name, [*(key for key, held in root.variables.items() if held.exists), *mentioned])

    def variables(self) -> Mapping[str, object]:
        return self._definitions

    def remember(self, value: object) -> None:
        variable = self.machine.top.cell("_")
        if variable.elements is None and not variable.constant:
            variable.store(cast(Value, value))

    def to_text(self, value: object) -> str:
        return text(cast(Value, value))

    def to_python(self, value: object) -> object:
        if isinstance(value, list):
            return [self.to_python(item) for item in value]
        return {key: self.to_python(item) for key, item in value.items()} if isinstance(value, dict) else value

    def define(self, name: str, value: object) -> None:
        if not re.fullmatch(r"[^\s()]+", name):
            raise ValueError(f"{name!r} is not a valid Tcl name")
        machine = self.machine
        if not callable(value):
            converted = _from_python(value)
            machine.unset(name, complain=False)
            machine.set(name, converted)
            return

        def call(arguments: Sequence[Value]) -> Value:
            plain = [self.to_python(argument) for argument in arguments]
            return cast(Value, call_python(lambda *values: _from_python(value(*values)), name, plain))

        namespace, tail = machine.home(name, machine.root, create=True)
        machine.add_command(namespace or machine.root, tail, Foreign(call))


def _from_python(value: object, depth: int = 0) -> Value:
    if depth > MAX_NESTING // 4:
        raise ValueError("the value is nested too deeply, or holds itself")
    match value:
        case None:
            return ""
        case str():
            return str.__str__(value)
        case int():
            return int(value)
        case float():
            return float(value) if value == value else "NaN"
        case bytes() | bytearray():
            return value.decode("latin-1")
        case list() | tuple():
            return [_from_python(item, depth + 1) for item in value]
        case Mapping():
            return {text(_from_python(key)): _from_python(item, depth + 1) for key, item in value.items()}
    raise TypeError(f"Tcl has no value for a Python {type(value).__name__}")


ENGINE = TclEngine
