"""The `info` command."""

import os
import sys
import time
from collections.abc import Callable

from quintet.builtins.tcl.commands.namespaces import visible
from quintet.builtins.tcl.runtime import variables
from quintet.builtins.tcl.runtime.callables import Procedure
from quintet.builtins.tcl.runtime.declaring import FIRST, Commands
from quintet.builtins.tcl.runtime.family import Family
from quintet.builtins.tcl.runtime.globbing import is_plain, matching
from quintet.builtins.tcl.runtime.interp import PATCH_LEVEL, VERSION, Interp
from quintet.builtins.tcl.runtime.scopes import Command, Frame
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, integer, text

INFO = Commands(
    "Introspection",
    prefix="info ",
    summary="Tells about the interpreter's state.",
    unlisted="class cmdcount cmdtype consts coroutine library loaded object sharedlibextension",
)
command = INFO.command


def _procedure(interp: Interp, name: Value) -> Procedure:
    found = interp.find_command(text(name), interp.frame.namespace)
    if found is None or not isinstance(found.origin, Procedure):
        raise TclError(f'"{text(name)}" isn\'t a procedure', ["TCL", "LOOKUP", "PROCEDURE", name])
    return found.origin


@command("args procname", "A procedure's parameter names.", "proc f {a {b 1}} {}; info args f", "a b", needs="frame")
def args(interp: Interp, name: Value) -> list[str]:
    return [parameter for parameter, _ in _procedure(interp, name).parameters]


@command("body procname", "A procedure's body.", "proc f {} {return 1}; info body f", "return 1", needs="frame")
def body(interp: Interp, name: Value) -> str:
    return _procedure(interp, name).body


def _commands(interp: Interp, pattern: str, wanted: Callable[[Command], bool], *, everywhere: bool) -> list[str]:
    here = interp.frame.namespace
    if "::" in pattern:
        namespace, last = interp.home(pattern)
        if namespace is None:
            return []
        held = namespace.commands
        return [namespace.qualify(name) for name in matching(held, last) if wanted(held[name])]
    places = (here, *here.path, interp.root) if everywhere else (here,)
    if is_plain(pattern):
        for place in places:
            if pattern in place.commands and wanted(place.commands[pattern]):
                return [pattern]
        return []
    found = [name for place in places for name in matching(place.commands, pattern) if wanted(place.commands[name])]
    return [*dict.fromkeys(found)]


@command("commands ?pattern?", "The commands that can be called.", "info commands lrev*", "lreverse", needs="frame")
def commands(interp: Interp, pattern: Value = "*") -> list[str]:
    return _commands(interp, text(pattern), bool, everywhere=True)


@command("complete command", "Whether a script has no unclosed part.", 'info complete "if 1 \\{"', "0", needs="interp")
def complete(interp: Interp, script: Value) -> int:
    return int(interp.is_complete(text(script)))


@command("constant varName", "Whether a variable is a constant.", "const N 1; info constant N", "1", names=FIRST)
def constant(interp: Interp, name: Value) -> int:
    return int(interp.existing_cell(text(name)).constant)


@command(
    "default procname arg varname",
    "Whether a parameter has a default, which goes into the variable.",
    "proc f {{a 7}} {}; info default f a value; set value",
    "7",
    needs="frame",
)
def default(interp: Interp, name: Value, parameter: Value, variable: Value) -> int:
    defaults = dict(_procedure(interp, name).parameters)
    if text(parameter) not in defaults:
        raise TclError(f'procedure "{text(name)}" doesn\'t have an argument "{text(parameter)}"')
    value = defaults[text(parameter)]
    interp.set(variable, "" if value is None else value)
    return int(value is not None)


@command(
    "errorstack ?interp?",
    "The calls that the last caught error passed through.",
    "catch {error oops}; info errorstack",
    "INNER {error oops}",
    needs="interp",
)
def errorstack(interp: Interp, path: Value = "") -> Value:
    return interp.state(Family).find(path).interp.last_error_options().get("-errorstack", "")


@command("exists varName", "Whether a variable has a value.", "info exists nothing", "0", names=FIRST, gives="int")
def exists(interp: Interp, word: Value) -> int:
    variable = interp.frame.variables.get(word) if word.__class__ is str else None
    if variable is not None and variable.value is not None:
        return 1
    name, key = variables.split_name(text(word))
    return variables.exists(interp.existing_cell(name), name, key)


def _frame(interp: Interp, given: Value, level: int) -> Frame:
    found = interp.frame_at(level) if level >= 0 else None
    if found is None:
        raise TclError(f'bad level "{text(given)}"', ["TCL", "LOOKUP", "LEVEL", given])
    return found


@command(
    "frame ?number?",
    "The depth of calls, or a dictionary that describes one of them.",
    "proc f {} {dict get [info frame 1] proc}; f",
    "f",
    needs="anything",
)
def frame_(interp: Interp, number: Value | None = None) -> Value:
    if number is None:
        return interp.frame.level
    level = integer(number)
    frame = _frame(interp, number, level if level > 0 else interp.frame.level + level)
    described: dict[str, Value] = {"type": "proc" if frame.procedure else "eval", "cmd": list(frame.words)}
    if frame.procedure:
        described["proc"] = frame.words[0]
    more = {"level": frame.level, "namespace": frame.namespace.name, "line": interp.line_of_call(frame)}
    if isinstance(frame.procedure, Procedure) and frame.procedure.term is not None:
        more["lambda"] = frame.procedure.term
    return described | more | ({"file": interp.script} if interp.script else {})


@command("functions ?pattern?", "The functions that expr knows.", "info functions sq*", "sqrt", needs="interp")
def functions(interp: Interp, pattern: Value | None = None) -> list[str]:
    namespace = interp.root.descend(("tcl", "mathfunc"))
    return matching(namespace.commands if namespace else (), pattern)


@command("globals ?pattern?", "The global variables.", "set total 1; info globals tot*", "total", needs="frame")
def globals_(interp: Interp, pattern: Value = "*") -> list[str]:
    held = interp.root.variables
    return [name for name in matching(held, text(pattern).removeprefix("::")) if held[name].exists]


@command("hostname", "This machine's name.", "expr {[info hostname] ne {}}", "1", effect="environment")
def hostname() -> str:
    import platform

    return platform.node()


@command(
    "level ?number?",
    "The depth of calls, or the words of the call at a level.",
    "proc f {x} {info level 0}; f 5",
    "f 5",
    needs="anything",
)
def level_(interp: Interp, number: Value | None = None) -> Value:
    if number is None:
        return interp.frame.level
    level = integer(number)
    frame = _frame(interp, number, level if level > 0 else (interp.frame.level + level) or -1)
    if isinstance(frame.procedure, Procedure) and frame.procedure.term is not None:
        return ["apply", frame.procedure.term, *frame.words[1:]]
    return list(frame.words)


@command(
    "locals ?pattern?", "A procedure's own variables.", "proc f {a} {set b 1; info locals}; f 0", "a b", needs="frame"
)
def locals_(interp: Interp, pattern: Value | None = None) -> list[str]:
    frame = interp.frame
    return [name for name in visible(frame, pattern) if name not in frame.links] if frame.procedure else []


@command("nameofexecutable", "The program that is running.", "expr {[info nameofexecutable] ne {}}", "1")
def nameofexecutable() -> str:
    return os.path.abspath(sys.argv[0])


@command("patchlevel", "The full version of the Tcl dialect.", "info patchlevel", PATCH_LEVEL)
def patchlevel() -> str:
    return PATCH_LEVEL


@command("procs ?pattern?", "The procedures of a namespace.", "proc f {} {}; info procs", "f", needs="frame")
def procs(interp: Interp, pattern: Value = "*") -> list[str]:
    return _commands(interp, text(pattern), lambda found: isinstance(found.origin, Procedure), everywhere=False)


@command("script", "The file being run, or nothing.", "info script", "", needs="interp")
def script(interp: Interp) -> str:
    return interp.script


@command("tclversion", "The version of the Tcl dialect.", "info tclversion", VERSION)
def tclversion() -> str:
    return VERSION


@command("vars ?pattern?", "The variables that can be seen.", "set total 1; info vars tot*", "total", needs="frame")
def vars_(interp: Interp, pattern: Value = "*") -> list[str]:
    if "::" not in text(pattern):
        return visible(interp.frame, pattern)
    namespace, last = interp.home(text(pattern))
    return [namespace.qualify(name) for name in visible(namespace, last)] if namespace else []


@command(
    "class subcommand ?arg ...?",
    "Tells about a class.",
    "info class superclasses oo::class",
    "::oo::object",
    needs="anything",
)
def class_(interp: Interp, *words: Value) -> Value:
    return interp.invoke(["::oo::InfoClass", *words])


@command(
    "object subcommand ?arg ...?",
    "Tells about an object.",
    "info object class oo::object",
    "::oo::class",
    needs="anything",
)
def object_(interp: Interp, *words: Value) -> Value:
    return interp.invoke(["::oo::InfoObject", *words])


@command("coroutine", "The coroutine that is running, or nothing.", "coroutine c info coroutine", "::c", needs="interp")
def coroutine(interp: Interp) -> str:
    running = interp.coroutine
    return running.full_name if running and running.namespace.commands.get(running.name) is running else ""


@command(
    "cmdcount",
    "A number that grows as the program runs; commands are not counted.",
    "expr {[info cmdcount] > 0}",
    "1",
    gives="int",
)
def cmdcount() -> int:
    return time.process_time_ns() // 1000


@command(
    "cmdtype commandName",
    "What kind of command it is: native, proc, alias, object and so on.",
    "info cmdtype puts",
    "native",
    needs="frame",
)
def cmdtype(interp: Interp, name: Value) -> str:
    found = interp.find_command(text(name), interp.frame.namespace)
    if found is None:
        raise TclError(f'unknown command "{text(name)}"', ["TCL", "LOOKUP", "COMMAND", name])
    return found.kind


@command("consts ?pattern?", "The constants that can be seen.", "const N 1; info consts", "N", needs="frame")
def consts(interp: Interp, pattern: Value = "*") -> list[str]:
    return [name for name in vars_(interp, pattern) if interp.existing_cell(name).constant]


@command(
    "library",
    "The folder of the scripts that come with Tcl.",
    "set tcl_library /opt/tcl; info library",
    "/opt/tcl",
    needs="frame",
)
def library(interp: Interp) -> Value:
    folder = interp.peek("::tcl_library")
    if folder is None:
        raise TclError("no library has been specified for Tcl", "TCL LOOKUP VARIABLE tcl_library")
    return folder


@command(
    "loaded ?interp? ?prefix?",
    "The binary extensions that are loaded, of which there are never any.",
    "info loaded",
    "",
)
def loaded_(*words: Value) -> str:
    return ""


@command(
    "sharedlibextension",
    "The extension of the system's shared libraries.",
    "string index [info sharedlibextension] 0",
    ".",
)
def sharedlibextension() -> str:
    return {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
