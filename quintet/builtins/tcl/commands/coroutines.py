"""The commands that make and suspend coroutines."""

from quintet.builtins.tcl.runtime.coroutines import Coroutine, Transfer
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, text

COROUTINES = Commands("Coroutines")
command = COROUTINES.command
_COUNTER = "coroutine next apply {{} {yield; while 1 {yield [incr n]}}}; "


@command(
    "coroutine name cmd ?arg ...?",
    "Runs a command until it yields, and makes a command that lets it go on.",
    _COUNTER + "list [next] [next]",
    "1 2",
    needs="anything",
)
def coroutine(interp: Interp, name: Value, *words: Value) -> Value:
    namespace, tail = interp.home(text(name))
    if namespace is None or not tail:
        fault = "bad procedure name" if namespace else "unknown namespace"
        raise TclError(f'can\'t create procedure "{text(name)}": {fault}', ["TCL", "LOOKUP", "NAMESPACE"])
    made = Coroutine(interp, words, interp.frame.namespace)
    interp.add_command(namespace, tail, made)
    return made.invoke([name])


def _current(interp: Interp, action: str) -> Coroutine:
    running = interp.coroutine
    if not isinstance(running, Coroutine):
        raise TclError(f"{action} can only be called in a coroutine", "TCL COROUTINE ILLEGAL_YIELD")
    return running


@command(
    "yield ?returnValue?",
    "Suspends the coroutine, and gives the argument of the call that resumes it.",
    "coroutine c apply {{} {string toupper [yield]}}; c hi",
    "HI",
    needs="anything",
)
def yield_(interp: Interp, value: Value = "") -> Value:
    running = interp.coroutine
    return (running if running.__class__ is Coroutine else _current(interp, "yield")).suspend(value)


@command(
    "yieldto command ?arg ...?",
    "Suspends the coroutine and runs a command in its place; gives the list of arguments that resume it.",
    "coroutine c apply {{} {llength [yieldto list]}}; c a b c",
    "3",
    needs="anything",
)
def yieldto(interp: Interp, *words: Value) -> Value:
    return _current(interp, "yieldto").suspend(Transfer(words, interp.frame.namespace))


def _named(interp: Interp, name: Value, action: str) -> Coroutine:
    found = interp.find_command(text(name), interp.frame.namespace)
    if not isinstance(found, Coroutine):
        raise TclError(f"can only {action} a coroutine", ["TCL", "LOOKUP", "COROUTINE", name])
    return found


@command(
    "coroprobe coroName cmd ?arg ...?",
    "Runs a command inside a suspended coroutine.",
    _COUNTER + "next; coroprobe next set n",
    "1",
    needs="anything",
)
def coroprobe(interp: Interp, name: Value, *words: Value) -> Value:
    return _named(interp, name, "inject a probe command into").probe(words)


@command(
    "coroinject coroName cmd ?arg ...?",
    "Has a command change what a coroutine is next resumed with.",
    "coroutine c yield; coroinject c list; c hi",
    "yield hi",
    needs="anything",
)
def coroinject(interp: Interp, name: Value, *words: Value) -> str:
    _named(interp, name, "inject a command into").injected.append(words)
    return ""
