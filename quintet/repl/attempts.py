"""Runs the user's work so that whatever stops it, the front end carries on."""

import sys
from collections.abc import Callable
from types import FrameType

from quintet.builtins.console.streams import Console
from quintet.errors import InternalError, ProgramExit, QuintetError
from quintet.repl.workspace import Quit


def attempt(console: Console, work: Callable[[], None]) -> None:
    """Raises QuintetError, KeyboardInterrupt, or what ends the front end: Quit, EOFError or BrokenPipeError."""
    try:
        work()
    except (QuintetError, Quit, EOFError, BrokenPipeError):
        raise
    except ProgramExit as stop:
        if stop.status:
            console.notice(f"The program exited with status {stop.status}.")
    except Exception as error:
        raise InternalError(error) from error


def interrupt_attempt(number: int, frame: FrameType | None) -> None:
    """The handler of Ctrl-C. It raises only beneath `attempt`, so a second cannot escape while the first is handled."""
    greenlet = sys.modules.get("greenlet")
    if greenlet and greenlet.getcurrent().parent is not None:
        raise KeyboardInterrupt  # a coroutine's frames do not lead back to its caller's
    while frame:
        if frame.f_code is attempt.__code__:
            raise KeyboardInterrupt
        frame = frame.f_back
