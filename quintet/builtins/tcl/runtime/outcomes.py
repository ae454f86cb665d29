"""How a script ended, as `catch` and `try` see it, and the return options that describe that."""

from collections.abc import Callable, Sequence

from quintet.builtins.common.files import reason
from quintet.builtins.tcl.runtime.changes import unknown_key
from quintet.builtins.tcl.runtime.interp import Interp, Step
from quintet.builtins.tcl.runtime.signals import (
    BREAK,
    CODE_NAMES,
    CONTINUE,
    ERROR,
    OK,
    RETURN,
    Break,
    Continue,
    Jump,
    TclError,
    stray,
)
from quintet.builtins.tcl.runtime.values import Value, as_dict, as_list, maybe_number, text, texts
from quintet.builtins.tcl.runtime.variables import Deferred, write
from quintet.errors import InternalError, QuintetError

_LONGEST_COMMAND = 150
_LONGEST_INFO = 10_000  # characters, after which raising an error again adds no more to it
LONGEST_TRAIL = 100  # steps
_PLAIN_CODES = ("error", "break", "continue", "ok")
_Options = dict[str, Value]
_LOOP_JUMPS: dict[int, Callable[[], Jump]] = {BREAK: Break, CONTINUE: Continue}


def as_tcl_error(error: Exception) -> TclError | None:
    """Tcl's error for an exception, or None for one that is no fault of the program."""
    if isinstance(error, TclError):
        return error
    match error:
        case InternalError() | BrokenPipeError():
            return None
        case QuintetError():
            return TclError(error.message, hint=error.hint)
        case ZeroDivisionError():
            return TclError("divide by zero", "ARITH DIVZERO {divide by zero}")
        case KeyError() if _is_from_compiled_code(error):
            return unknown_key(error.args[0])
        case OverflowError():
            return TclError("integer value too large to represent", "ARITH IOVERFLOW")
        case RecursionError():
            return TclError("too many nested evaluations (infinite loop?)", "TCL LIMIT STACK")
        case MemoryError():
            return TclError("out of memory", "TCL MEMORY")
        case OSError():
            return TclError(f"input or output failed: {reason(error)}")
    return None


def _is_from_compiled_code(error: Exception) -> bool:
    """That has no Python builtins. It leaves a key that `dict get` does not find to Python, rather than test first."""
    traceback = error.__traceback__
    while traceback and traceback.tb_next:
        traceback = traceback.tb_next
    return traceback is not None and not traceback.tb_frame.f_builtins


def completion_code(value: Value) -> int:
    if text(value) in CODE_NAMES:
        return CODE_NAMES.index(text(value))
    code = maybe_number(value)
    if not isinstance(code, int):
        message = f'bad completion code "{text(value)}": must be ok, error, return, break, continue, or an integer'
        raise TclError(message, "TCL RESULT ILLEGAL_CODE")
    return code


def complete(code: int, value: Value, options: dict[str, Value]) -> Value:
    """End the current command with `code`."""
    if code == OK:
        return value
    raise _ending(code, value, options)


def _ending(code: int, value: Value, options: dict[str, Value]) -> Exception:
    """No variable of a function that raises this may hold it: with the traceback, that is a cycle to collect."""
    if code == ERROR:
        error = TclError(text(value), options.get("-errorcode", "NONE"))
        error.options = dict(options)
        return error
    if code == RETURN:
        return Jump(OK, value, 1, options)
    jump = _LOOP_JUMPS[code]() if code in _LOOP_JUMPS else Jump(code)
    jump.value, jump.options, jump.returned = value, options, True
    return jump


def leave_procedure(interp: Interp, jump: Jump) -> Value:
    """The result of a procedure whose body ended with `jump`."""
    if jump.level == 1 and jump.code == OK and not jump.options:
        interp.last_return = None
        value: Value = jump.value
        return value
    if jump.level == 1:
        interp.last_return = jump.with_traceback(None) if jump.options and jump.code == OK else None
        return complete(jump.code, jump.value, jump.options)
    if jump.level:
        jump.level -= 1
    elif jump.code in (BREAK, CONTINUE) and not jump.returned:
        raise stray(jump) from None
    try:
        raise jump
    finally:
        del jump  # see `_ending`


def return_with(interp: Interp, words: Sequence[Value]) -> Value:
    """Carry out `return` with these arguments."""
    if len(words) < 2:
        raise Jump(OK, words[0] if words else "", 1)
    if len(words) < 4 and words[0] == "-code" and words[1] in _PLAIN_CODES:
        raise Jump(CODE_NAMES.index(words[1]), words[2] if words[2:] else "", 1)
    options: dict[str, Value] = {}
    for position in range(0, len(words) - 1, 2):
        _merge(options, text(words[position]), words[position + 1])
    value = words[-1] if len(words) % 2 else ""
    code, given = completion_code(options.pop("-code", OK)), options.pop("-level", 1)
    level = maybe_number(given)
    if not isinstance(level, int) or level < 0:
        message = f'bad -level value: expected non-negative integer but got "{text(given)}"'
        raise TclError(message, "TCL RESULT ILLEGAL_LEVEL")
    for name in ("-errorcode", "-errorstack"):
        try:
            if name in options:
                as_list(options[name])
        except TclError:
            raise TclError(f'bad {name} value: expected a list but got "{text(options[name])}"') from None
    if "-errorstack" in options and len(as_list(options["-errorstack"])) % 2:
        raise TclError(f'forbidden odd-sized list for -errorstack: "{text(options["-errorstack"])}"')
    if code == RETURN:
        code, level = OK, level + 1
    if level:
        raise Jump(code, value, level, options)
    interp.last_return = Jump(code, value, level, options)
    return complete(code, value, options)


def _merge(options: dict[str, Value], name: str, value: Value) -> None:
    if name != "-options":
        options[name] = value
        return
    try:
        entries = as_dict(value)
    except TclError:
        raise TclError(f'bad -options value: expected dictionary but got "{text(value)}"') from None
    for key, entry in entries.items():
        _merge(options, key, entry)


class Outcome:
    __slots__ = ("code", "describe", "error_code", "exception", "value")

    def __init__(self, value: Value) -> None:
        self.code = OK
        self.value = value
        self.describe: Callable[[], _Options] = _normal_options
        self.error_code: Value = "NONE"
        self.exception: Exception | None = None

    @property
    def options(self) -> _Options:
        return self.describe()

    def matches(self, code: int, prefix: list[str]) -> bool:
        """Whether it has the completion code, and an error code that starts with `prefix`."""
        if code != self.code:
            return False
        return not prefix or texts(as_list(self.error_code)[: len(prefix)]) == prefix

    def resume(self) -> Value:
        """Go on as if nothing had caught it."""
        if self.exception is None:
            return self.value
        try:
            raise self.exception
        finally:
            self.exception, self.describe = None, _normal_options  # see `_ending`

    def interrupted_by(self, exception: Exception) -> Exception:
        """Record this outcome as `-during` of one from a handler or a `finally` script."""
        found = exception if isinstance(exception, Jump) else as_tcl_error(exception)
        if found is None:
            return exception
        found.options["-during"] = self.options
        return found.with_traceback(exception.__traceback__)


def _normal_options() -> _Options:
    return {"-code": OK, "-level": 0}


def caught(interp: Interp, exception: Exception, in_procedure: bool) -> Outcome:
    """Describe an exception, and set `errorInfo` and `errorCode`. What a program may not catch is raised again."""
    outcome = Outcome("")
    outcome.exception = exception
    if isinstance(exception, Jump):
        outcome.value = exception.value
        options = {"-code": exception.code, "-level": exception.level, **exception.options}
        outcome.describe = options.copy
        # With no procedure to leave, Feather takes `return -code X` for X itself.
        direct = not exception.level or (exception.level == 1 and exception.code != OK and not in_procedure)
        outcome.code = exception.code if direct else RETURN
        if exception.code == ERROR:
            outcome.error_code = options.setdefault("-errorcode", "NONE")
        return outcome
    error = as_tcl_error(exception)
    if error is None:
        raise exception
    outcome.code, outcome.value, outcome.error_code = ERROR, error.message, error.options.get("-errorcode", error.code)
    # A full trail cannot grow, and reading it again at each `try` of a deep recursion would take quadratic time.
    outcome.describe = vars(exception).get("final_options") or record(interp, error, exception)
    return outcome


class _Description:
    """Gives an error's return options. Few programs ask, so its trail is read only then."""

    __slots__ = ("_exception", "_given", "_interp", "_options", "_traceback")

    def __init__(self, interp: Interp, error: TclError, exception: Exception) -> None:
        self._interp, self._exception, self._traceback = interp, exception, exception.__traceback__
        self._given = error.message, error.code, error.options.copy()
        self._options: _Options = {}

    def __call__(self) -> _Options:
        if not self._options:
            trail, self._traceback = self._interp.trail(self._traceback), None
            self._options = _described(*self._given, trail)
            if len(trail) >= LONGEST_TRAIL:
                vars(self._exception)["final_options"] = self
        return self._options

    def info(self) -> Value:
        return self()["-errorinfo"]


def record(interp: Interp, error: TclError, exception: Exception) -> Callable[[], _Options]:
    """Set `errorInfo` and `errorCode`, and give what describes the error."""
    description = interp.last_error_options = _Description(interp, error, exception)
    info, code = interp.top.cell("errorInfo"), interp.top.cell("errorCode")
    if (
        not (isinstance(info, Deferred) and info.defer(description.info))
        and info.elements is None
        and not info.constant
    ):
        write(info, "errorInfo", description.info())
    if code.elements is None and not code.constant:
        write(code, "errorCode", error.options.get("-errorcode", error.code))
    return description


def _described(message: str, code: Value, own: _Options, trail: list[Step]) -> _Options:
    given = text(own.get("-errorinfo", ""))
    lines = [given or message]
    stack: list[Value] = ["INNER", trail[0].command if trail else ""]
    for position, (command, line, body, call) in enumerate(trail if len(given) < _LONGEST_INFO else ()):
        if position or not given:
            shown = command if len(command) <= _LONGEST_COMMAND else command[:_LONGEST_COMMAND] + "..."
            lines += ["    invoked from within" if position else "    while executing", f'"{shown}"']
        if body:
            lines.append(f"    ({body} line {line})")
        if call:
            stack += ["CALL", list(call)]
    options = {"-code": ERROR, "-errorcode": code, "-level": 0, "-errorstack": stack, **own}
    options["-errorinfo"] = "\n".join(lines)
    options.setdefault("-errorline", trail[-1].line if trail else 1)
    return options


def finished(interp: Interp, value: Value) -> Outcome:
    """A normal end, with the options of the `return` that gave the value."""
    outcome = Outcome(value)
    if interp.last_return and interp.last_return.value is value:
        outcome.describe = (_normal_options() | interp.last_return.options).copy
    return outcome


def attempt(interp: Interp, script: Value) -> Outcome:
    interp.last_return = None
    try:
        return finished(interp, interp.evaluate(script))
    except Exception as exception:
        return caught(interp, exception, interp.frame.procedure is not None)
