"""All of Tcl's builtins, and the commands that are refused by name."""

import os
import sys
from functools import cache, partial
from importlib import import_module
from typing import cast

from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import PATCH_LEVEL, VERSION, Interp
from quintet.builtins.tcl.runtime.natives import Native, NativeEnsemble
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value
from quintet.builtins.tcl.runtime.variables import Var

# Each topic, in the reference's order. One that is listed with its commands loads only when one of them is used, to
# shorten the start. A name that ends in a space has subcommands.
TOPICS = {
    "core.VARIABLES": "",
    "control.CONTROL": "",
    "core.EVALUATION": "",
    "strings.STRING": "string ",
    "formatting.FORMATTING": "format",
    "scanning.SCANNING": "scan",
    "regexps.REGEXPS": "",
    "lists.LISTS": "",
    "sorting.SORTING": "lsort lsearch",
    "dicts.DICT": "dict ",
    "arrays.ARRAY": "array ",
    "arrays.PRINTING": "parray",
    "maths.FUNCTIONS": "",
    "maths.OPERATORS": "",
    "namespaces.NAMESPACE": "namespace ",
    "info.INFO": "info ",
    "traces.TRACE": "trace ",
    "input_output.CHANNELS": "",
    "input_output.CHAN": "chan ",
    "filesystem.FOLDERS": "readFile writeFile glob pwd cd source",
    "filesystem.FILE": "file ",
    "clock.TIMING": "time after",
    "clock.CLOCK": "clock ",
    "binary.BINARY": "binary ",
    "binary.ENCODING": "encoding ",
    "system.SYSTEM": "exit pid exec",
    "system.PACKAGE": "package ",
    "system.INTERP": "interp ",
}
_UNSUPPORTED = {
    "TclOO": "oo::class oo::object oo::define oo::objdefine oo::copy oo::abstract oo::singleton oo::configurable",
    "coroutines": "coroutine yield yieldto coroprobe coroinject",
    "the event loop": "vwait update fileevent socket fcopy",
    "Feather's usage": "usage",
    "Tk": "wm button label frame entry canvas toplevel pack grid tk_messageBox",
    "binary extensions": "load unload",
}


@cache
def topic(path: str) -> Commands:
    module, name = path.split(".")
    return cast(Commands, getattr(import_module(f"quintet.builtins.tcl.commands.{module}"), name))


def topics() -> list[Commands]:
    return [topic(path) for path in TOPICS]


def install(interp: Interp) -> None:
    for path, listed in TOPICS.items():
        load = partial(topic, path)
        if listed.endswith(" "):
            interp.add_command(interp.root, listed.strip(), NativeEnsemble(interp, load))
            continue
        namespace = interp.root if listed else interp.make_namespace(load().prefix)
        namespace.exports = [] if namespace is interp.root else ["*"]
        for name in listed.split() or load().declarations:
            interp.add_command(namespace, name, Native(interp, load, name))
    _define_variables(interp)


def _define_variables(interp: Interp) -> None:
    program, *arguments = interp.host.arguments
    scalars: dict[str, Value] = {"argv0": program, "argv": arguments, "argc": len(arguments), "tcl_interactive": 0}
    for name, value in (scalars | {"tcl_version": VERSION, "tcl_patchLevel": PATCH_LEVEL}).items():
        interp.top.cell(name).value = value
    platform: dict[str, Value] = {
        "byteOrder": f"{sys.byteorder}Endian", "engine": "Quintet", "pathSeparator": os.pathsep, "pointerSize": 8,
        "platform": "windows" if os.name == "nt" else "unix", "wordSize": 8,
        "os": {"win32": "Windows NT"}.get(sys.platform, sys.platform.title()),
    }  # fmt: skip
    interp.top.cell("tcl_platform").elements = {key: Var(value) for key, value in platform.items()}
    interp.packages.update(Tcl=PATCH_LEVEL, tcl=PATCH_LEVEL)
    if not interp.host.refusal("environment", "env"):
        interp.top.cell("env").elements = {name: Var(value) for name, value in os.environ.items()}


def refusal(name: str) -> TclError | None:
    """The error for a command of Tcl's or Feather's that is left out on purpose."""
    for feature, names in _UNSUPPORTED.items():
        if name.removeprefix("::") in names.split():
            message = f'invalid command name "{name}": Quintet does not support {feature}'
            return TclError(message, ["TCL", "LOOKUP", "COMMAND", name])
    return None
