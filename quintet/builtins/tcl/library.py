"""All of Tcl's builtins, and the commands that are refused by name."""

import os
import sys
from functools import cache, partial
from importlib import import_module
from typing import cast

from quintet.builtins.tcl.packages.places import library_folder, package_folders
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import OO_VERSION, PATCH_LEVEL, VERSION, Interp
from quintet.builtins.tcl.runtime.natives import Native, NativeEnsemble, add_natives
from quintet.builtins.tcl.runtime.scopes import Namespace
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value

# Each topic, in the reference's order. One that is listed with its commands loads only when one of them is used, to
# shorten the start. A name that ends in a space has subcommands. None is for a namespace that is filled when named.
TOPICS = {
    "commands.core.VARIABLES": "",
    "commands.control.CONTROL": "",
    "commands.core.EVALUATION": "",
    "commands.strings.STRING": "string ",
    "commands.prefixes.PREFIX": "tcl::prefix ",
    "commands.formatting.FORMATTING": "format",
    "commands.scanning.SCANNING": "scan",
    "commands.regexps.REGEXPS": "regexp regsub",
    "commands.lists.LISTS": "",
    "commands.sorting.SORTING": "lsort lsearch",
    "commands.dicts.DICT": "dict ",
    "commands.arrays.ARRAY": "array ",
    "commands.arrays.PRINTING": "parray",
    "commands.maths.FUNCTIONS": "",
    "commands.maths.OPERATORS": "",
    "commands.namespaces.NAMESPACE": "namespace ",
    "commands.info.INFO": "info ",
    "commands.traces.TRACE": "trace ",
    "objects.basics.CLASS": None,
    "objects.basics.OBJECT": None,
    "objects.defining.DEFINING": None,
    "objects.basics.COPYING": None,
    "objects.helpers.HELPERS": None,
    "objects.introspection.OBJECT_INFO": None,
    "objects.introspection.CLASS_INFO": None,
    "objects.defining.FOR_CLASSES": None,
    "objects.metaclasses.PROPERTIES": None,
    "objects.defining.FOR_OBJECTS": None,
    "commands.coroutines.COROUTINES": "coroutine yield yieldto coroprobe coroinject",
    "commands.events.EVENTS": "after vwait update fileevent fcopy",
    "commands.output.OUTPUT": "",
    "commands.opening.OPENING": "open",
    "commands.input_output.CHANNELS": "close gets read eof flush seek tell fconfigure fblocked",
    "commands.sockets.SOCKETS": "socket",
    "commands.chan.CHAN": "chan ",
    "commands.folders.FOLDERS": "readFile writeFile glob pwd cd source",
    "commands.filesystem.FILE": "file ",
    "commands.clock.TIMING": "time timerate",
    "commands.clock.CLOCK": "clock ",
    "commands.binary.BINARY": "binary ",
    "commands.encoding.ENCODING": "encoding ",
    "commands.compression.ZLIB": "zlib ",
    "commands.processes.PROCESSES": "pid exec auto_execok",
    "commands.packages.PACKAGE": "package ",
    "commands.autoloading.AUTOLOADING": (
        "auto_load_index auto_qualify auto_load auto_import unknown tclPkgUnknown tclLog load unload"
    ),
    "commands.autoloading.MODULES": None,
    "commands.interpreters.INTERP": "interp ",
}
_UNSUPPORTED = {
    "Feather's usage": "usage",
    "Tk": "wm button label frame entry canvas toplevel pack grid tk_messageBox",
}


@cache
def topic(path: str) -> Commands:
    module, _, name = path.rpartition(".")
    return cast(Commands, getattr(import_module(f"quintet.builtins.tcl.{module}"), name))


def topics() -> list[Commands]:
    return [topic(path) for path in TOPICS]


def install(interp: Interp) -> None:
    tcl = interp.make_namespace("::tcl")
    tcl.exports = ["prefix"]
    for path, listed in TOPICS.items():
        load = partial(topic, path)
        if listed == "":
            namespace = interp.make_namespace(load().prefix)
            namespace.exports = [] if namespace is interp.root else ["*"]
            add_natives(interp, namespace, load())
        elif listed and listed.endswith(" "):
            home, _, name = listed.strip().rpartition("::")
            ensemble = NativeEnsemble(interp, load)
            interp.add_command(interp.make_namespace(home), name, ensemble)
            tcl.latent[name] = ensemble.fill
        elif listed:
            for name in listed.split():
                interp.add_command(interp.root, name, Native(interp, load, name))
    tcl.latent["tm"] = lambda namespace: add_natives(interp, namespace, topic("commands.autoloading.MODULES"))
    interp.root.latent["oo"] = partial(_install_objects, interp)
    _define_variables(interp)


def _install_objects(interp: Interp, namespace: Namespace) -> None:
    from quintet.builtins.tcl.objects.setup import install_objects

    install_objects(interp, namespace)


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
    interp.packages.update(
        {"Tcl": PATCH_LEVEL, "tcl": PATCH_LEVEL, "TclOO": OO_VERSION, "tcl::oo": OO_VERSION, "zlib": "2.0.1"}
    )
    if not interp.host.refusal("environment", "env"):
        interp.top.cell("env").elements = {**os.environ}
        platform["user"] = os.environ.get("USER") or os.environ.get("USERNAME") or os.environ.get("LOGNAME", "")
        system = os.uname() if hasattr(os, "uname") else None
        platform |= {"machine": system.machine if system else "", "osVersion": system.release if system else ""}
    interp.top.cell("tcl_platform").elements = {**platform}
    searching = not interp.host.refusal("files", "searching for packages")
    interp.top.cell("auto_path").value = package_folders() if searching else []
    interp.top.cell("tcl_library").value = library_folder() if searching else ""
    interp.top.cell("tcl_pkgPath").value = []


def refusal(name: str) -> TclError | None:
    """The error for a command of Tcl's or Feather's that is left out on purpose."""
    for feature, names in _UNSUPPORTED.items():
        if name.removeprefix("::") in names.split():
            message = f'invalid command name "{name}": Quintet does not support {feature}'
            return TclError(message, ["TCL", "LOOKUP", "COMMAND", name])
    return None
