"""The `trace` command."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from quintet.builtins.tcl.runtime import variables
from quintet.builtins.tcl.runtime.declaring import UNLIMITED, Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Command
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.tracing import invoke_traced
from quintet.builtins.tcl.runtime.values import Value, alternatives, as_list, canonical, choose, text, texts
from quintet.builtins.tcl.runtime.variables import Trace, Var

TRACE = Commands(
    "Traces",
    prefix="trace ",
    summary="Runs commands when variables or commands are used.",
    unlisted="variable vdelete vinfo",
)
_OPERATIONS = {
    "execution": ("enter", "leave", "enterstep", "leavestep"),
    "command": ("delete", "rename"),
    "variable": ("array", "read", "unset", "write"),
}
_KINDS = tuple(_OPERATIONS)


def _kind(action: str, kind: Value, words: Sequence[Value]) -> str:
    chosen = choose(kind, _KINDS)
    if len(words) != (1 if action == "info" else 3):
        raise wrong_args(f"trace {action} {chosen} name" + " opList command" * (action != "info"))
    return chosen


def _operations(kind: str, value: Value) -> tuple[str, ...]:
    given, known = texts(as_list(value)), _OPERATIONS[kind]
    if not given:
        raise TclError(f'bad operation list "": must be one or more of {alternatives(known)}')
    for operation in given:
        if operation not in known:
            raise TclError(f'bad operation "{operation}": must be {alternatives(known)}')
    order = {"variable": ("array", "read", "write", "unset"), "command": ("rename", "delete")}.get(kind, known)
    return tuple(operation for operation in order if operation in given)


def _subject(interp: Interp, kind: str, word: Value, *, create: bool = False) -> Var | Command:
    if kind != "variable":
        command = interp.find_command(text(word), interp.frame.namespace)
        if command is None:
            raise TclError(f'unknown command "{text(word)}"', ["TCL", "LOOKUP", "COMMAND", word])
        return command
    name, key = variables.split_name(text(word))
    variable = interp.cell(name) if create else interp.existing_cell(name)
    if create and interp.frame.procedure and variable is not interp.frame.namespace.variables.get(name):
        interp.locals_traced |= "::" not in name
    if key is None:
        return variable
    if create:
        return variables.lasting_element(variable, name, key, "trace")
    return variables.element_cell(variable, key) or Var()


def _set_traces(interp: Interp, subject: Var | Command, traces: tuple[Trace, ...]) -> None:
    if isinstance(subject, Var):
        subject.set_traces(traces)
        interp.expect_callbacks()
        return
    subject.traces, was_watched = traces, subject in interp.traced_commands
    interp.traced_commands.discard(subject)
    if any(trace.operations[0] in _OPERATIONS["execution"] for trace in traces):
        interp.traced_commands.add(subject)
        interp.invoke_traced = interp.invoke_traced or partial(invoke_traced, interp)
    if was_watched or subject in interp.traced_commands:  # compiled code makes no promise about renaming or deleting
        interp.invalidate()


@TRACE.command(
    "add type ?arg ...?",
    "Adds a trace: variable, command or execution, then a name, operations and a command.",
    "trace add variable x write echo; set x 1",
    "x  write\n1",
    needs="anything",
    options=_KINDS,
)
def add(interp: Interp, kind: Value, *words: Value) -> str:
    kind = _kind("add", kind, words)
    operations, script = _operations(kind, words[1]), text(words[2])
    subject = _subject(interp, kind, words[0], create=True)
    _set_traces(interp, subject, (Trace(operations, script, _caller(interp, script)), *subject.traces))
    return ""


def _caller(interp: Interp, script: str) -> Callable[..., Value]:
    if re.fullmatch(r"[\w: ]*", script):  # plain words, so there is nothing to parse at each call
        prefix = [canonical(word) for word in script.split()]
        return lambda *more: interp.invoke([*prefix, *more])
    return lambda *more: interp.evaluate(f"{script} {text(list(more))}")


@TRACE.command(
    "info type name",
    "The traces on a variable or command.",
    "trace add variable x read echo; trace info variable x",
    "{read echo}",
    needs="frame",
    options=_KINDS,
    counts=(1, UNLIMITED),
)
def info(interp: Interp, kind: Value, *words: Value) -> list[Value]:
    kind = _kind("info", kind, words)
    traces = _subject(interp, kind, words[0]).traces
    return [[list(trace.operations), trace.script] for trace in traces if trace.operations[0] in _OPERATIONS[kind]]


@TRACE.command(
    "remove type ?arg ...?",
    "Removes the trace that the same arguments added.",
    "trace add variable x write echo; trace remove variable x write echo; set x 1",
    "1",
    needs="anything",
    options=_KINDS,
)
def remove(interp: Interp, kind: Value, *words: Value) -> str:
    kind = _kind("remove", kind, words)
    wanted, subject = (_operations(kind, words[1]), text(words[2])), _subject(interp, kind, words[0])
    found = next((trace for trace in subject.traces if trace[:2] == wanted), None)
    _set_traces(interp, subject, tuple(trace for trace in subject.traces if trace is not found))
    return ""


def _spelled_out(letters: Value) -> list[str]:
    operations = {operation[0]: operation for operation in _OPERATIONS["variable"]}
    if not text(letters) or not set(text(letters)) <= operations.keys():
        raise TclError(f'bad operations "{text(letters)}": should be one or more of rwua')
    return [operations[letter] for letter in text(letters)]


@TRACE.command(
    "variable name ops command",
    "Tcl 8's form of add variable, with operations as letters.",
    "trace variable x w echo; set x 1",
    "x  w\n1",
    needs="anything",
)
def add_by_letters(interp: Interp, name: Value, letters: Value, script: Value) -> str:
    call, subject = _caller(interp, text(script)), _subject(interp, "variable", name, create=True)
    operations = _operations("variable", _spelled_out(letters))
    trace = Trace(operations, text(script), lambda array, key, operation: call(array, key, operation[0]))
    _set_traces(interp, subject, (trace, *subject.traces))
    return ""


@TRACE.command(
    "vdelete name ops command",
    "Tcl 8's form of remove variable.",
    "trace variable x w echo; trace vdelete x w echo; set x 1",
    "1",
    needs="anything",
)
def remove_by_letters(interp: Interp, name: Value, letters: Value, script: Value) -> str:
    return remove(interp, "variable", name, _spelled_out(letters), script)


@TRACE.command(
    "vinfo name",
    "Tcl 8's form of info variable.",
    "trace variable x rw echo; trace vinfo x",
    "{rw echo}",
    needs="frame",
)
def info_by_letters(interp: Interp, name: Value) -> list[Value]:
    traces = _subject(interp, "variable", name).traces
    return [["".join(operation[0] for operation in trace.operations), trace.script] for trace in traces]
