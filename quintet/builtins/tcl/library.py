"""All of Tcl's builtins, and the commands that are refused by name."""

from quintet.builtins.tcl import (
    arrays,
    binary,
    clock,
    control,
    core,
    dicts,
    filesystem,
    formatting,
    info,
    input_output,
    lists,
    maths,
    namespaces,
    regexps,
    scanning,
    sorting,
    strings,
    system,
    tracing,
)
from quintet.builtins.tcl.commands import Native, NativeEnsemble
from quintet.builtins.tcl.interp import Interp
from quintet.builtins.tcl.signals import TclError

TOPICS = (
    core.VARIABLES, control.CONTROL, core.EVALUATION, strings.STRING, formatting.FORMATTING, scanning.SCANNING,
    regexps.REGEXPS, lists.LISTS, sorting.SORTING, dicts.DICT, arrays.ARRAY, arrays.PRINTING, maths.FUNCTIONS,
    maths.OPERATORS, namespaces.NAMESPACE, info.INFO, tracing.TRACE, input_output.CHANNELS, input_output.CHAN,
    filesystem.FOLDERS, filesystem.FILE, clock.TIMING, clock.CLOCK, binary.BINARY, binary.ENCODING, system.SYSTEM,
    system.PACKAGE, system.INTERP,
)  # fmt: skip
_UNSUPPORTED = {
    "TclOO": "oo::class oo::object oo::define oo::objdefine oo::copy oo::abstract oo::singleton oo::configurable",
    "coroutines": "coroutine yield yieldto coroprobe coroinject",
    "the event loop": "vwait update fileevent socket fcopy",
    "Feather's usage": "usage",
    "Tk": "wm button label frame entry canvas toplevel pack grid tk_messageBox",
    "binary extensions": "load unload",
}


def install(interp: Interp) -> None:
    for topic in TOPICS:
        if topic.prefix.endswith(" "):
            interp.add_command(interp.root, topic.prefix.strip(), NativeEnsemble(interp, topic))
            continue
        namespace = interp.make_namespace(topic.prefix)
        namespace.exports = ["*"] if topic.prefix else []
        for name, declaration in topic.declarations.items():
            interp.add_command(namespace, name, Native(interp, declaration))
    system.define_variables(interp)


def refusal(name: str) -> TclError | None:
    """The error for a command of Tcl's or Feather's that is left out on purpose."""
    for feature, names in _UNSUPPORTED.items():
        if name.removeprefix("::") in names.split():
            message = f'invalid command name "{name}": Quintet does not support {feature}'
            return TclError(message, ["TCL", "LOOKUP", "COMMAND", name])
    return None
