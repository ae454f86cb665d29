"""Variables, procedures and evaluation."""

from quintet.builtins.tcl.runtime import changes, variables
from quintet.builtins.tcl.runtime.declaring import FIRST, UNLIMITED, Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Frame, split_path
from quintet.builtins.tcl.runtime.signals import OK, Jump, TclError, wrong_args
from quintet.builtins.tcl.runtime.values import (
    Value,
    choose,
    integer,
    maybe_number,
    script_of,
    text,
    texts,
)
from quintet.builtins.tcl.runtime.variables import split_name
from quintet.errors import ProgramExit

VARIABLES = Commands("Variables")
EVALUATION = Commands("Procedures and evaluation")
_UPVAR = "upvar ?level? otherVar localVar ?otherVar localVar ...?"
_UPLEVEL = "uplevel ?level? command ?arg ...?"
_SUBSTITUTIONS = {"-nobackslashes": "\\", "-nocommands": "[", "-novariables": "$"}
_EVERY_SUBSTITUTION = "".join(_SUBSTITUTIONS.values())


@VARIABLES.command("set varName ?newValue?", "Reads or writes a variable.", "set x 5", "5", names=FIRST)
def set_(interp: Interp, name: Value, value: Value | None = None) -> Value:
    return interp.get(name) if value is None else interp.set(name, value)


@VARIABLES.command(
    "unset ?-nocomplain? ?--? ?name ...?",
    "Removes variables or array elements.",
    "set x 1; unset x; info exists x",
    "0",
    needs="frame",
    options=("-nocomplain", "--"),
)
def unset(interp: Interp, *words: Value) -> str:
    names = texts(words)
    quiet = names[:1] == ["-nocomplain"]
    for name in names[quiet + (names[quiet : quiet + 1] == ["--"]) :]:
        interp.unset(name, complain=not quiet)
    return ""


@VARIABLES.command(
    "incr varName ?increment?", "Adds to an integer variable, which starts at 0.", "incr n 5", "5", names=FIRST
)
def incr(interp: Interp, name: Value, amount: Value = 1) -> Value:
    return interp.update(name, changes.increment, amount)


@VARIABLES.command("append varName ?value ...?", "Adds text to a variable.", "append s ab cd", "abcd", names=FIRST)
def append(interp: Interp, name: Value, *values: Value) -> Value:
    return interp.update(name, changes.append, *values)


@VARIABLES.command("const varName value", "Makes a constant.", "const N 3; set N", "3", needs="anything")
def const(interp: Interp, word: Value, value: Value) -> str:
    name, key = split_name(text(word))
    variable = interp.cell(name)
    if key is not None:
        raise variables.refusal("make constant", name, key, "name refers to an element in an array")
    if not variable.constant:
        if variable.exists:
            raise variables.refusal("make constant", name, key, "variable already exists")
        variable.constant = True
        variable.store(value)
    return ""


@VARIABLES.command(
    "global ?varName ...?",
    "Makes global variables visible in a procedure.",
    "set g 1; proc f {} {global g; incr g}; f",
    "2",
    needs="anything",
)
def global_(interp: Interp, *names: Value) -> str:
    for name in texts(names) if interp.frame.procedure else ():
        if split_name(name)[1] is not None:
            raise TclError(f'can\'t use "{name}" as variable name: must be a scalar variable')
        interp.link(split_path(name)[-1], interp.link_target(name, interp.top))
    return ""


@VARIABLES.command(
    "variable ?name value ...? name ?value?",
    "Declares variables of the namespace, and makes them visible.",
    "namespace eval app {variable n 3}; set app::n",
    "3",
    needs="anything",
)
def variable(interp: Interp, *words: Value) -> str:
    frame = interp.frame
    if len(words) == 1 and frame.procedure and (name := text(words[0])).isidentifier() and name not in frame.variables:
        frame.link_afresh(name, frame.namespace.declare(name))
        return ""
    for position in range(0, len(words), 2):
        name = text(words[position])
        if split_name(name)[1] is not None:
            raise variables.refusal("define", name, None, "name refers to an element in an array")
        namespace, tail = interp.home(name)
        if namespace is None:
            verb = "access" if interp.frame.procedure else "define"
            raise variables.refusal(verb, name, None, "parent namespace doesn't exist")
        target = namespace.declare(tail)
        if position + 1 < len(words):
            variables.write(target, name, words[position + 1])
        if interp.frame.procedure:
            interp.link(tail, target)
    return ""


def frame_for(interp: Interp, level: Value) -> Frame:
    """The frame that a level such as `1` or `#0` names."""
    if level.__class__ is int and level == 1 and interp.frame.caller:
        return interp.frame.caller
    if level == "#0":
        return interp.top
    word = text(level)
    count = maybe_number(word.removeprefix("#"))
    if isinstance(count, int) and count >= 0:
        frame = interp.frame_at(count if word.startswith("#") else interp.frame.level - count)
        if frame:
            return frame
    raise TclError(f'bad level "{word}"', ["TCL", "LOOKUP", "LEVEL", word])


@VARIABLES.command(
    _UPVAR,
    "Gives local names to variables of a caller.",
    "proc twice {name} {upvar $name v; set v [expr {$v * 2}]}; set n 4; twice n",
    "8",
    needs="anything",
)
def upvar(interp: Interp, *words: Value) -> str:
    leveled = len(words) % 2
    frame = frame_for(interp, words[0] if leveled else 1)
    for position in range(leveled, len(words), 2):
        interp.link(text(words[position + 1]), interp.link_target(words[position], frame))
    return ""


@EVALUATION.command(
    "proc name args body", "Defines a command.", "proc add {a {b 1}} {expr {$a + $b}}; add 4", "5", needs="anything"
)
def proc(interp: Interp, name: Value, parameters: Value, body: Value) -> str:
    namespace, tail = interp.home(text(name), create=True)
    assert namespace
    interp.add_command(namespace, tail, interp.procedure(parameters, body, namespace))
    return ""


@EVALUATION.command(
    "apply lambdaExpr ?arg ...?",
    "Calls an anonymous procedure: {args body ?namespace?}.",
    "apply {{x} {expr {$x * $x}}} 7",
    "49",
    needs="anything",
)
def apply(interp: Interp, term: Value, *arguments: Value) -> Value:
    procedure = (term.__class__ is str and interp.lambdas.get(term)) or interp.lambda_of(term)
    return procedure.invoke(("apply", *arguments))


@EVALUATION.command(
    "tailcall command ?arg ...?",
    "Ends the procedure, and runs a command in its place.",
    "proc down {n} {if {$n == 0} {return done}; tailcall down [incr n -1]}; down 100",
    "done",
    needs="anything",
)
def tailcall(interp: Interp, *words: Value) -> None:
    if not interp.frame.procedure:
        raise TclError("tailcall can only be called from a proc or lambda", "TCL TAILCALL ILLEGAL")
    interp.frame.tail_call = words
    raise Jump(OK, "", 1)


@EVALUATION.command(
    "rename oldName newName",
    "Renames a command, or deletes it if the new name is empty.",
    "rename llength size; size {a b}",
    "2",
    needs="anything",
)
def rename(interp: Interp, old: Value, new: Value) -> str:
    old, new = text(old), text(new)
    command = interp.find_command(old, interp.frame.namespace)
    if command is None:
        message = f"can't {'rename' if new else 'delete'} \"{old}\": command doesn't exist"
        raise TclError(message, ["TCL", "LOOKUP", "COMMAND", old])
    if not new:
        interp.delete_command(command)
        return ""
    namespace, tail = interp.home(new, create=True)
    assert namespace
    if tail in namespace.commands:
        raise TclError(f'can\'t rename to "{new}": command already exists', "TCL OPERATION RENAME TARGET_EXISTS")
    former = command.full_name
    del command.namespace.commands[command.name]
    interp.command_changed(command.name)
    if namespace is not command.namespace:
        interp.invalidate()  # a procedure's body now finds its names elsewhere
    interp.add_command(namespace, tail, command)
    interp.report_change(command, former, command.full_name, "rename")
    return ""


@EVALUATION.command(
    "eval arg ?arg ...?",
    "Joins its arguments and runs them as a script.",
    "eval list {a b} c",
    "a b c",
    needs="anything",
)
def eval_(interp: Interp, *words: Value) -> Value:
    return interp.evaluate(script_of(words))


@EVALUATION.command(
    _UPLEVEL,
    "Runs a script among the variables of a caller.",
    "proc reset {} {uplevel {set n 0}}; reset; set n",
    "0",
    needs="anything",
)
def uplevel(interp: Interp, *words: Value) -> Value:
    first, caller = words[0], interp.frame.caller
    if first.__class__ is int and first == 1 and len(words) == 2 and caller:
        return interp.evaluate_in(caller, words[1])
    leveled = first.__class__ is int or (first.__class__ is str and (first[:1] == "#" or first[:1].isdigit()))
    frame = frame_for(interp, first if leveled else 1)
    if len(words) == leveled:
        raise wrong_args(_UPLEVEL)
    return interp.evaluate_in(frame, script_of(words[leveled:]))


@EVALUATION.command(
    "expr arg ?arg ...?", "Works out an expression.", "expr {2**70 / 3}", "393530540239137101141", needs="anything"
)
def expr(interp: Interp, *words: Value) -> Value:
    return interp.calculate(words[0] if len(words) == 1 else " ".join(texts(words)))


@EVALUATION.command(
    "subst ?-nobackslashes? ?-nocommands? ?-novariables? string",
    "Makes the substitutions in a string.",
    "set n 2; subst {$n + $n = [expr {$n + $n}]}",
    "2 + 2 = 4",
    needs="anything",
    options=tuple(_SUBSTITUTIONS),
    counts=(1, UNLIMITED),
)
def subst(interp: Interp, *words: Value) -> Value:
    if len(words) == 1:
        return interp.substitute(text(words[0]), _EVERY_SUBSTITUTION)
    omitted = {choose(option, tuple(_SUBSTITUTIONS)) for option in words[:-1]}
    kinds = "".join(mark for option, mark in _SUBSTITUTIONS.items() if option not in omitted)
    return interp.substitute(text(words[-1]), kinds)


@EVALUATION.command("exit ?returnCode?", "Ends the program.", "if {0} {exit 1}", "", concept="exit")
def exit_(status: Value = 0) -> None:
    raise ProgramExit(integer(status))
