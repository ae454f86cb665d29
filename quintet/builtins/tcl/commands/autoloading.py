"""Commands that load when they are first called, and the folders of modules."""

import os
import re
from collections.abc import Sequence
from typing import NoReturn

from quintet.builtins.tcl.commands.namespaces import qualifiers
from quintet.builtins.tcl.packages.register import Register, auto_path, may_search, source_index
from quintet.builtins.tcl.runtime import variables
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.globbing import matching
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, text, texts

AUTOLOADING = Commands("Packages")
MODULES = Commands("Packages", prefix="tcl::tm::")
_INDEXED = "writeFile tclIndex {set auto_index(hi) {proc hi {} {return hello}}}; lappend auto_path [pwd]; "


class _Indexed(list[str]):
    """The `auto_path` whose files `tclIndex` have been read."""

    def __init__(self, interp: Interp) -> None:
        super().__init__()


@AUTOLOADING.command(
    "auto_load_index",
    "Reads each tclIndex on auto_path into auto_index, if the path has changed.",
    _INDEXED + "auto_load_index",
    "1",
    needs="anything",
)
def auto_load_index(interp: Interp) -> int:
    indexed, folders = interp.state(_Indexed), auto_path(interp)
    if not may_search(interp) or (indexed == folders and interp.top.cell("auto_index").exists):
        return 0
    indexed[:] = folders
    for path in filter(os.path.isfile, (f"{folder}/tclIndex" for folder in reversed(folders))):
        source_index(interp, path)
    return 1


@AUTOLOADING.command(
    "auto_qualify cmd namespace",
    "The names under which auto_index may list a command.",
    "auto_qualify f ::a",
    "::a::f f",
)
def auto_qualify(command: Value, namespace: Value) -> list[str]:
    name = re.sub("::+", "::", text(command))
    nearby = [] if name.startswith("::") or namespace == "::" else [f"{text(namespace)}::{name}"]
    name = name.removeprefix("::")
    return [*nearby, f"::{name}" if "::" in name else name]


@AUTOLOADING.command(
    "auto_load cmd ?namespace?",
    "Defines a command by its script in auto_index, and tells whether there was one.",
    _INDEXED + "list [auto_load hi] [hi]",
    "1 hello",
    needs="anything",
)
def auto_load(interp: Interp, command: Value, namespace: Value | None = None) -> int:
    names = [*auto_qualify(command, namespace or interp.frame.namespace.name), text(command)]
    return int(_load_indexed(interp, names) or (auto_load_index(interp) and _load_indexed(interp, names)))


def _load_indexed(interp: Interp, names: Sequence[str]) -> bool:
    for name in dict.fromkeys(names):
        script = variables.peek(interp.top.cell("auto_index"), "auto_index", name)
        if script is not None:
            interp.in_frame(interp.top, interp.evaluate, script)
            if interp.find_command(name, interp.root):
                return True
    return False


@AUTOLOADING.command(
    "auto_import pattern",
    "Loads the commands in auto_index that a pattern of namespace import matches.",
    "set auto_index(::a::f) {proc a::f {} {}}; auto_import a::*; info procs a::*",
    "::a::f",
    needs="anything",
)
def auto_import(interp: Interp, pattern: Value) -> str:
    auto_load_index(interp)
    for wanted in auto_qualify(pattern, interp.frame.namespace.name):
        for name in matching([*(interp.top.cell("auto_index").elements or ())], wanted):
            if qualifiers(name) == qualifiers(wanted) and not interp.find_command(name, interp.root):
                _load_indexed(interp, [name])
    return ""


class _Pending(set[str]):
    """The commands that are being loaded."""

    def __init__(self, interp: Interp) -> None:
        super().__init__()


@AUTOLOADING.command(
    "unknown cmdName ?arg ...?",
    "Runs in place of a command that does not exist, and tries auto_load; redefine it to handle those.",
    'proc unknown {name args} {return "no $name"}; frob',
    "no frob",
    needs="anything",
)
def unknown(interp: Interp, command: Value, *arguments: Value) -> Value:
    name, pending = text(command), interp.state(_Pending)
    if name in pending or interp.top.cell("auto_noload").exists:
        raise interp.unknown_command(name)
    pending.add(name)
    try:
        found = auto_load(interp, name) and interp.find_command(name, interp.frame.namespace)
    finally:
        pending.remove(name)
    if not found:
        raise interp.unknown_command(name)
    return interp.invoke([name, *arguments])


@AUTOLOADING.command(
    "tclPkgUnknown name ?requirement ...?",
    "Reads each pkgIndex.tcl on auto_path, for package require.",
    "set auto_path {}; tclPkgUnknown shapes",
    "",
    needs="anything",
)
def read_indexes(interp: Interp, *request: Value) -> str:
    interp.state(Register).read_indexes()
    return ""


@AUTOLOADING.command("tclLog string", "Prints a line on standard error.", "if 0 {tclLog oops}", "", needs="anything")
def log(interp: Interp, message: Value) -> Value:
    return interp.invoke(["::puts", "stderr", message])


def _refuse_binary(*words: Value) -> NoReturn:
    raise TclError("Quintet does not support binary extensions", "TCL OPERATION LOAD UNSUPPORTED")


for _name in ("load", "unload"):
    _summary = "Always fails, since only packages written in Tcl can be loaded."
    AUTOLOADING.command(f"{_name} fileName ?arg ...?", _summary, f"catch {{{_name} libx.so}}", "1")(_refuse_binary)


@MODULES.command(
    "UnknownHandler original name ?requirement ...?",
    "Looks for a package among the modules, and then calls the original handler.",
    "tcl::tm::UnknownHandler {} shapes",
    "",
    needs="anything",
)
def find_module(interp: Interp, original: Value, name: Value, *requirements: Value) -> Value:
    register = interp.state(Register)
    register.find_modules(text(name))
    if register.best(text(name), texts(requirements)) or not as_list(original):
        return ""
    return interp.invoke([*as_list(original), name, *requirements])


@MODULES.command(
    "path subcommand ?path ...?",
    "Adds, removes or lists the folders of modules: files named NAME-VERSION.tm.",
    "writeFile shapes-1.2.tm {}; tcl::tm::path add .; package require shapes",
    "1.2",
    needs="interp",
    options=("add", "list", "remove"),
)
def path_(interp: Interp, action: Value, *folders: Value) -> Value:
    known, action = interp.state(Register).module_path, choose(action, ("add", "list", "remove"), "subcommand")
    if action == "list":
        return [*known]
    for folder in texts(folders):
        if action == "add" and folder not in known:
            known.insert(0, folder)
        elif action == "remove" and folder in known:
            known.remove(folder)
    return ""


@MODULES.command(
    "roots paths",
    "Adds the folders of modules for each version of Tcl below some folders.",
    "tcl::tm::roots /opt; lindex [tcl::tm::path list] 0",
    "/opt/tcl9/9.0",
    needs="interp",
)
def roots(interp: Interp, folders: Value) -> Value:
    versions = ("tcl8/site-tcl", *(f"tcl8/8.{minor}" for minor in range(7)), "tcl9/site-tcl", "tcl9/9.0")
    return path_(interp, "add", *(f"{root}/{version}" for root in texts(as_list(folders)) for version in versions))
