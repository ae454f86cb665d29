"""Keeps compiled code true as commands change.

Compiled code belongs to a generation, which ends when something that any of it relies on changes. What it does not
rely on, it calls through a site: a global that binds itself to the command when first called.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Protocol

from quintet.builtins.tcl.runtime.callables import Procedure
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Command, Namespace, split_path
from quintet.builtins.tcl.runtime.values import Value
from quintet.interpreter.codegen.linker import Linker

_VOLATILE = 8  # changes of one name, after which compiled code stops relying on it


class Remembering(Protocol):
    """Something that remembers what a name stood for."""

    def forget(self) -> None: ...


class _Site:
    """A kind of call in compiled code."""

    def __init__(
        self, bindings: "Bindings", label: str, namespace: Namespace, name: str, count: int, wary: bool
    ) -> None:
        self.bindings, self.label = bindings, label
        self.namespace, self.name, self.count, self.wary = namespace, name, count, wary
        self.forget()

    def forget(self) -> None:
        self.bindings.linker.namespace[self.label] = lambda *arguments: self._bind()(*arguments)

    def _bind(self) -> Callable[..., Value]:
        bindings, name, namespace = self.bindings, self.name, self.namespace
        command, invoke = bindings.find(name, namespace, self), bindings.interp.invoke
        if command is None:
            entry: Callable[..., Value] = lambda *arguments: invoke((name, *arguments), namespace)  # noqa: E731
        else:
            entry = command.entry(name, self.count)
        if self.wary and not (command and command.origin.is_discreet()):
            entry = partial(bindings.interp.with_frames, entry)
        bindings.linker.namespace[self.label] = entry
        return entry


class Bindings:
    def __init__(self, interp: Interp, linker: Linker) -> None:
        self.interp = interp
        self.linker = linker
        self.optimise = self.compiling = True
        self.generation = 1
        self._relied_on: set[str] = set()
        self._changes: Counter[str] = Counter()
        self._sites: dict[tuple[Namespace, str, int, bool], _Site] = {}
        self._remembering: dict[str, set[Remembering]] = {}  # by the last part of the name
        self._stale_flag: str | None = None

    def _differs_by_object(self, name: str, namespace: Namespace) -> bool:
        return namespace.stands_in and not name.startswith("::") and split_path(name)[-1] in self.interp.object_commands

    def watch(self, tail: str, asker: Remembering) -> None:
        """Tell the asker to forget when a command of that name changes."""
        if tail in self._remembering:
            self._remembering[tail].add(asker)
        else:
            self._remembering[tail] = {asker}

    def find(self, name: str, namespace: Namespace, asker: Remembering) -> Command | None:
        """The command, if it may be called directly until the asker is told to forget it."""
        self.watch(split_path(name)[-1] if ":::" in name else name.rpartition("::")[2], asker)
        if self.interp.traced_commands or (namespace.stands_in and self._differs_by_object(name, namespace)):
            return None
        return self.interp.find_command(name, namespace)

    def rely_on(self, name: str, namespace: Namespace) -> Command | None:
        """The command that compiled code may take `name` for until this generation ends, if there is one."""
        tail = split_path(name)[-1]
        if self._changes[tail] >= _VOLATILE or self._differs_by_object(name, namespace):
            return None
        command = self.interp.find_command(name, namespace)
        self._relied_on.add(tail)
        if command:
            self._relied_on.add(command.origin.name)
        return command and command.origin

    def rely_on_methods(self, name: str) -> Sequence[Procedure | None]:
        """Every method of that name until this generation ends, with None for any that could do anything."""
        key = f"method {name}"
        if self._changes[key] >= _VOLATILE or not self.interp.plain_objects:
            return [None]
        self._relied_on.add(key)
        return self.interp.methods.get(name, ())

    def scripts_behind(self, *names: str) -> list[Procedure] | None:
        """All that a call of those methods may run until this generation ends, or None if that is not known."""
        names += ("unknown", "<destructor>") if "destroy" in names else ("unknown",)
        methods = [method for name in names for method in self.rely_on_methods(name)]
        scripts = [method for method in methods if method]
        return scripts if len(scripts) == len(methods) else None

    def stale_flag(self) -> str:
        """The name of a global that turns true when this generation ends."""
        if self._stale_flag is None:
            self._stale_flag = f"_stale{self.generation}x"
            self.linker.namespace[self._stale_flag] = False
        return self._stale_flag

    def site(self, namespace: Namespace, name: str, count: int, *, wary: bool = False) -> str:
        """The name of a global that calls a command with `count` arguments. Provisional code needs a `wary` one."""
        key = namespace, name, count, wary
        if key not in self._sites:
            tail = split_path(name)[-1]
            label = f"_{tail if tail.isidentifier() else 'command'}{len(self._sites)}c"
            self._sites[key] = _Site(self, label, *key)
        return self._sites[key].label

    def command_changed(self, name: str) -> None:
        if name in self._relied_on:
            self._changes[name] += 1
            self.invalidate()
        for asker in self._remembering.pop(name, ()):
            asker.forget()

    def invalidate(self) -> None:
        if self._stale_flag:
            self.linker.namespace[self._stale_flag] = True
        self.generation += 1
        self.compiling = self.optimise and not self.interp.traced_commands
        self._stale_flag, self._relied_on = None, set()
        self.unbind_calls()

    def unbind_calls(self) -> None:
        """Have every call in compiled code look for its command's quickest entry again."""
        askers = set().union(*self._remembering.values())
        self._remembering.clear()
        for asker in askers:
            asker.forget()
