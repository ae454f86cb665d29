"""An interpreter's place among its parent and children, and what a parent may withhold from a child."""

import time
from collections.abc import Sequence

from quintet.builtins.tcl.runtime.aliases import Alias
from quintet.builtins.tcl.runtime.callables import Foreign
from quintet.builtins.tcl.runtime.events import run_handler
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Command
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.tracing import invoke_traced
from quintet.builtins.tcl.runtime.values import Value, as_list, concat, integer, text, texts

UNSAFE = "cd exec exit fconfigure glob load open pid pwd readFile socket source unload writeFile auto_execok".split()


class Family:
    def __init__(self, interp: Interp) -> None:
        self.interp = interp
        self.parent: Family | None = None
        self.name = ""
        self.command: Command | None = None  # in the parent
        self.children: dict[str, Family] = {}
        self.hidden: dict[str, Command] = {}
        self.aliases: dict[str, Alias] = {}  # by the name that each was made with
        self.served: list[tuple[Interp, Alias]] = []  # other interpreters' aliases that lead here
        self.recursion_limit = 1000
        self.limits: dict[str, dict[str, Value]] = {
            "commands": {"-command": "", "-granularity": 1, "-value": ""},
            "time": {"-command": "", "-granularity": 10, "-milliseconds": "", "-seconds": ""},
        }
        self.cancellation: tuple[str, bool] | None = None  # the message, and whether no `catch` may stop it
        self._counted: int | None = None  # commands since a limit was first set

    def find(self, path: Value) -> "Family":
        family = self
        for name in texts(as_list(path)):
            if name not in family.children:
                raise TclError(f'could not find interpreter "{text(path)}"', ["TCL", "LOOKUP", "INTERP", path])
            family = family.children[name]
        return family

    def live_aliases(self) -> dict[str, Alias]:
        return {
            name: alias
            for name, alias in self.aliases.items()
            if alias.namespace.commands.get(alias.name) is alias or alias in self.hidden.values()
        }

    def hide(self, command: Command, name: str) -> None:
        del command.namespace.commands[command.name]
        self.interp.command_changed(command.name)
        self.hidden[name] = command

    def make_safe(self) -> None:
        interp = self.interp
        interp.safe, interp.plain_output = True, False
        for name in UNSAFE:
            self.hide(interp.root.commands[name], name)
        # Tcl 8 hides these too, so scripts expose them. Here their unsafe subcommands refuse to run.
        self.hidden |= {name: interp.root.commands[name] for name in ("encoding", "file")}
        for name in (
            "env",
            "tcl_library",
            "tcl_pkgPath",
            "auto_path",
            *(f"tcl_platform({key})" for key in ("os", "osVersion", "machine", "user")),
        ):
            interp.unset(name, complain=False)

    def enforce_limits(self) -> None:
        """From now on it compiles nothing, and looks at its limits before every command and script."""
        if self._counted is not None:
            return
        interp, evaluate, self._counted = self.interp, self.interp.evaluate, 0

        def invoke(command: Command, words: Sequence[Value]) -> Value:
            self.check_limits(1)
            return invoke_traced(interp, command, words)

        def checked(script: Value) -> Value:
            self.check_limits(0 if script else 1)
            return evaluate(script)

        interp.invoke_traced, interp.evaluate = invoke, checked
        interp.traced_commands.add(Foreign(concat))
        interp.invalidate()

    def _is_over(self, kind: str) -> bool:
        limit = self.limits[kind]
        if kind == "commands":
            return limit["-value"] != "" and (self._counted or 0) > integer(limit["-value"])
        return (
            limit["-seconds"] != ""
            and time.time() > integer(limit["-seconds"]) + integer(limit["-milliseconds"] or 0) / 1000
        )

    def check_limits(self, commands: int) -> None:
        if self.cancellation:
            message, unwinds = self.cancellation
            self.cancellation = self.cancellation if unwinds else None
            raise TclError(message, ["TCL", "CANCEL", "IUNWIND" if unwinds else "IEVAL", message])
        if self._counted is None or self.parent is None:
            return
        self._counted += commands
        for kind, what in (("commands", "command count"), ("time", "time")):
            if self._is_over(kind) and self.limits[kind]["-command"]:
                run_handler(self.parent.interp, self.limits[kind]["-command"])
            if self._is_over(kind):
                raise TclError(f"{what} limit exceeded", ["TCL", "LIMIT", kind.upper()])
