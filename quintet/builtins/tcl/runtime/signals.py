"""The ways in which a command can end other than normally. Each travels as a Python exception."""

from collections.abc import Callable, Iterable
from typing import Any

from quintet.errors import RunError

OK, ERROR, RETURN, BREAK, CONTINUE = range(5)
CODE_NAMES = ("ok", "error", "return", "break", "continue")


class TclError(RunError):
    """`code` becomes `-errorcode`, and `options` holds any other return options."""

    def __init__(self, message: str, code: Any = "NONE", *, hint: str | None = None) -> None:
        super().__init__(message, hint=hint)
        self.code = code
        self.options: dict[str, Any] = {}


class Jump(Exception):
    """Completion with `code`, once `level` procedures have been left."""

    def __init__(self, code: int, value: Any = "", level: int = 0, options: dict[str, Any] | None = None) -> None:
        self.code = code
        self.value = value
        self.level = level
        self.options = options or {}
        self.returned = False  # made by `return -code`, so it may pass out of procedures


class Break(Jump):
    def __init__(self) -> None:
        super().__init__(BREAK)


class Continue(Jump):
    def __init__(self) -> None:
        super().__init__(CONTINUE)


def wrong_args(usage: str) -> TclError:
    return TclError(f'wrong # args: should be "{usage}"', "TCL WRONGARGS")


def stray(jump: Jump) -> TclError:
    """The error for a jump that nothing was there to take."""
    if jump.code in (BREAK, CONTINUE):
        error = TclError(f'invoked "{CODE_NAMES[jump.code]}" outside of a loop', "TCL RESULT UNEXPECTED")
    else:
        error = TclError(f"command returned bad code: {jump.code}", "TCL UNEXPECTED_RESULT_CODE")
    return error.with_traceback(jump.__traceback__)


def attempt_all(actions: Iterable[Callable[[], object]]) -> None:
    """The first failure is raised once all have been tried."""
    failures = []
    for action in list(actions):
        try:
            action()
        except TclError as error:
            failures.append(error)
    if failures:
        raise failures[0]
