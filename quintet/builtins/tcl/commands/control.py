"""Conditions, loops and errors, as commands. The compiler reads their arguments through the same functions."""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat, zip_longest
from typing import NamedTuple

from quintet.builtins.common import letters
from quintet.builtins.tcl.runtime import outcomes
from quintet.builtins.tcl.runtime.declaring import UNLIMITED, Commands
from quintet.builtins.tcl.runtime.globbing import glob_match
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.outcomes import Outcome
from quintet.builtins.tcl.runtime.patterns import compile_regexp, group_indices
from quintet.builtins.tcl.runtime.signals import ERROR, Break, Continue, TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, text, texts, truth

CONTROL = Commands("Control")
command = CONTROL.command
_IF = "if expr1 ?then? body1 ?elseif expr2 ?then? body2 ...? ?else bodyN?"
_SWITCH = "switch ?options? string pattern body ... ?default body?"
_SWITCH_OPTIONS = ("-exact", "-glob", "-indexvar", "-matchvar", "-nocase", "-regexp", "--")
_LOOP = "{} varList list ?varList list ...? command"


def if_clauses(words: Sequence[Value]) -> list[tuple[int | None, int]]:
    """The positions of each condition and its body. The else clause has no condition."""
    clauses: list[tuple[int | None, int]] = []
    position = 0
    while True:
        body = position + 1 + (position + 1 < len(words) and words[position + 1] == "then")
        if body >= len(words):
            raise wrong_args(_IF)
        clauses.append((position, body))
        position = body + 1
        if position == len(words):
            return clauses
        if words[position] != "elseif":
            break
        position += 1
    position += words[position] == "else"
    if position == len(words):
        raise wrong_args(_IF)
    if position < len(words) - 1:
        raise TclError('wrong # args: extra words after "else" clause in "if" command', "TCL WRONGARGS")
    return [*clauses, (None, position)]


@command(
    _IF,
    "Runs the body of the first true condition.",
    "if {1 > 2} {list a} else {list b}",
    "b",
    needs="anything",
    options=("then", "elseif", "else"),
)
def if_(interp: Interp, *words: Value) -> Value:
    if len(words) == 2 and words[1] != "then":
        return interp.evaluate(words[1]) if truth(interp.calculate(words[0])) else ""
    for condition, body in if_clauses(words):
        if condition is None or truth(interp.calculate(words[condition])):
            return interp.evaluate(words[body])
    return ""


def run_body(interp: Interp, body: Value, results: list[Value] | None = None) -> bool:
    """Run one turn of a loop, and say whether the loop goes on."""
    try:
        value = interp.evaluate(body)
    except Break:
        return False
    except Continue:
        return True
    if results is not None:
        results.append(value)
    return True


@command("while test command", "Repeats while a test is true.", "while {[incr n] < 3} {}; set n", "3", needs="anything")
def while_(interp: Interp, test: Value, body: Value) -> str:
    while truth(interp.calculate(test)) and run_body(interp, body):
        pass
    return ""


@command(
    "for start test next command",
    "Loops with a start, a test and a step.",
    "for {set i 0} {$i < 3} {incr i} {append s $i}; set s",
    "012",
    needs="anything",
)
def for_(interp: Interp, start: Value, test: Value, step: Value, body: Value) -> str:
    interp.evaluate(start)
    while run_turn(interp, test, body, step):
        pass
    return ""


def run_turn(interp: Interp, test: Value, body: Value, step: Value) -> bool:
    """Run one turn of a `for`, and say whether the loop goes on."""
    if not (truth(interp.calculate(test)) and run_body(interp, body)):
        return False
    try:
        interp.evaluate(step)
    except Break:
        return False
    return True


def turns(widths: Sequence[int], *lists: Value) -> Iterator[tuple[Value, ...]]:
    """The values for each turn of a loop that takes `widths` elements at a time from each list."""
    sources = [*map(as_list, lists)]
    if sum(widths) == len(widths):
        return zip_longest(*sources, fillvalue="")
    count = max(-(-len(items) // width) for items, width in zip(sources, widths, strict=True))
    padded = [
        chain(items, repeat("", count * width - len(items))) for items, width in zip(sources, widths, strict=True)
    ]
    return zip(*(source for source, width in zip(padded, widths, strict=True) for _ in range(width)), strict=True)


def _each(interp: Interp, name: str, words: Sequence[Value], results: list[Value] | None) -> None:
    if len(words) % 2 == 0:
        raise wrong_args(_LOOP.format(name))
    groups = [as_list(names) for names in words[:-1:2]]
    if not all(groups):
        raise TclError(f"{name} varlist is empty", ["TCL", "OPERATION", name.upper(), "NEEDVARS"])
    names = [*chain(*groups)]
    for values in turns([*map(len, groups)], *words[1:-1:2]):
        for place, variable in enumerate(names):
            interp.set(variable, values[place])
        if not run_body(interp, words[-1], results):
            break


@command(
    _LOOP.format("foreach"),
    "Loops over the elements of lists.",
    "foreach {k v} {a 1 b 2} {append s $k=$v,}; set s",
    "a=1,b=2,",
    needs="anything",
)
def foreach(interp: Interp, *words: Value) -> str:
    _each(interp, "foreach", words, None)
    return ""


@command(
    _LOOP.format("lmap"),
    "Like foreach, and collects the body's results.",
    "lmap n {1 2 3} {expr {$n * $n}}",
    "1 4 9",
    needs="anything",
    concept="map",
)
def lmap(interp: Interp, *words: Value) -> list[Value]:
    results: list[Value] = []
    _each(interp, "lmap", words, results)
    return results


@command("break", "Leaves the innermost loop.", "foreach n {1 2 3} {if {$n == 2} break}; set n", "2")
def break_() -> None:
    raise Break


@command("continue", "Starts the loop's next turn.", "lmap n {1 2 3} {if {$n == 2} continue; set n}", "1 3")
def continue_() -> None:
    raise Continue


class SwitchOptions(NamedTuple):
    mode: str
    nocase: bool
    variables: dict[str, Value]
    subject: int  # the position of the string to match


def switch_options(words: Sequence[Value]) -> SwitchOptions:
    mode, nocase, variables, position = "", False, {}, 0
    while position < len(words) - 2 and text(words[position]).startswith("-"):
        option = choose(words[position], _SWITCH_OPTIONS)
        position += 1
        if option == "--":
            break
        if option == "-nocase":
            nocase = True
        elif option.endswith("var"):
            if position >= len(words) - 2:
                raise TclError(f"missing variable name argument to {option} option")
            variables[option] = words[position]
            position += 1
        elif mode:
            raise TclError(f'bad option "{option}": {mode} option already found')
        else:
            mode = option
    if variables and mode != "-regexp":
        raise TclError(f"{min(variables)} option requires -regexp option")
    return SwitchOptions(mode or "-exact", nocase, variables, position)


def check_switch_arms(arms: Sequence[Value]) -> None:
    if not arms:
        raise wrong_args(_SWITCH)
    if len(arms) % 2:
        commented = any(word.startswith("#") for word in texts(arms[::2]))
        hint = "a comment between the patterns of a switch is read as a pattern" if commented else None
        raise TclError("extra switch pattern with no body", "TCL OPERATION SWITCH BADARM", hint=hint)
    if arms[-1] == "-":
        raise TclError(f'no body specified for pattern "{text(arms[-2])}"', "TCL OPERATION SWITCH BADARM")


def switch_matches(mode: str, nocase: bool, pattern: str, subject: str) -> object:
    if mode == "-regexp":
        return compile_regexp(pattern, "i" * nocase).search(subject)
    if mode == "-glob":
        return glob_match(pattern, subject, nocase)
    return letters.lower(pattern) == letters.lower(subject) if nocase else pattern == subject


@command(
    _SWITCH,
    "Runs the body of the first pattern that matches.",
    "switch -glob hello {h* {list yes} default {list no}}",
    "yes",
    needs="anything",
    options=_SWITCH_OPTIONS,
    counts=(2, UNLIMITED),
)
def switch(interp: Interp, *words: Value) -> Value:
    mode, nocase, variables, position = switch_options(words)
    subject, arms = text(words[position]), list(words[position + 1 :])
    arms = interp.scripts_in(arms[0]) if len(arms) == 1 else arms
    check_switch_arms(arms)
    for position in range(0, len(arms), 2):
        pattern = text(arms[position])
        fallback = pattern == "default" and position == len(arms) - 2
        if fallback or switch_matches(mode, nocase, pattern, subject):
            for option, name in variables.items():
                interp.set(name, [] if fallback else _groups(option, nocase, pattern, subject))
            return interp.evaluate(next(body for body in arms[position + 1 :: 2] if body != "-"))
    return ""


def _groups(option: str, nocase: bool, pattern: str, subject: str) -> list[Value]:
    match = compile_regexp(pattern, "i" * nocase).search(subject)
    assert match
    return group_indices(match) if option == "-indexvar" else [match[0], *match.groups("")]


@command(
    "return ?-option value ...? ?result?",
    "Ends a procedure with a result, or with another completion code.",
    "proc f {} {return early; list late}; f",
    "early",
    needs="interp",
    options=("-code", "-errorcode", "-errorinfo", "-errorstack", "-level", "-options"),
)
def return_(interp: Interp, *words: Value) -> Value:
    return outcomes.return_with(interp, words)


@command("error message ?info? ?code?", "Raises an error.", "catch {error oops} message; set message", "oops")
def error(message: Value, info: Value = "", code: Value = "NONE") -> None:
    outcomes.complete(ERROR, message, {"-errorcode": code, "-errorinfo": info})


@command(
    "throw type message",
    "Raises an error whose type try can trap.",
    "catch {throw {APP BUSY} later}; set errorCode",
    "APP BUSY",
)
def throw(kind: Value, message: Value) -> None:
    if not as_list(kind):
        raise TclError("type must be non-empty list", "TCL OPERATION THROW BADEXCEPTION")
    raise TclError(text(message), kind)


@command(
    "catch script ?resultVar? ?optionsVar?",
    "Runs a script and gives its completion code: 0 if all went well.",
    "list [catch {expr {1 / 0}} message] $message",
    "1 {divide by zero}",
    needs="anything",
)
def catch(interp: Interp, script: Value, *names: Value) -> int:
    outcome = outcomes.attempt(interp, script)
    _store(interp, names, outcome)
    return outcome.code


def _store(interp: Interp, names: Sequence[Value], outcome: Outcome) -> None:
    for name, part in zip(names, ("value", "options"), strict=False):
        interp.set(name, getattr(outcome, part))


class Handler(NamedTuple):
    code: int
    prefix: list[str]  # of the error code
    names: list[str]
    body: int  # its position among the words


def try_clauses(words: Sequence[Value]) -> tuple[list[Handler], int | None]:
    """The handlers, and the position of the finally script. The first word is the body."""
    clauses, position, final = [], 1, None
    while position < len(words):
        kind = choose(words[position], ("finally", "on", "trap"), "handler type")
        if kind == "finally":
            if position + 2 > len(words):
                raise TclError('wrong # args to finally clause: must be "finally script"')
            if position + 2 < len(words):
                raise TclError("finally clause must be last")
            final = position + 1
            break
        what = "code" if kind == "on" else "pattern"
        if position + 4 > len(words):
            raise TclError(f'wrong # args to {kind} clause: must be "{kind} {what} variableList script"')
        selector, names = words[position + 1], texts(as_list(words[position + 2]))
        code, prefix = (outcomes.completion_code(selector), []) if kind == "on" else (ERROR, texts(as_list(selector)))
        if len(names) > 2:
            raise wrong_args(f"{kind} {what} ?resultVar ?optionsVar?? script")
        clauses.append(Handler(code, prefix, names, position + 3))
        position += 4
    for place in reversed(range(len(clauses))):
        if words[clauses[place].body] == "-":
            if place == len(clauses) - 1:
                raise TclError('last non-finally clause must not have a body of "-"')
            clauses[place] = clauses[place]._replace(names=clauses[place + 1].names, body=clauses[place + 1].body)
    return clauses, final


@command(
    "try body ?handler ...? ?finally script?",
    "Runs a script with handlers: on code vars body, trap type vars body.",
    "try {error oops} on error {message} {list caught $message}",
    "caught oops",
    needs="anything",
    options=("on", "trap", "finally"),
)
def try_(interp: Interp, *words: Value) -> Value:
    handlers, final = try_clauses(words)
    outcome = outcomes.attempt(interp, words[0])
    if handler := next((h for h in handlers if outcome.matches(h.code, h.prefix)), None):
        try:
            _store(interp, handler.names, outcome)
            outcome = Outcome(interp.evaluate(words[handler.body]))
        except Exception as exception:
            outcome = outcomes.caught(interp, outcome.interrupted_by(exception), interp.frame.procedure is not None)
    if final is not None:
        try:
            interp.evaluate(words[final])
        except Exception as exception:
            raise outcome.interrupted_by(exception) from None
    return outcome.resume()
