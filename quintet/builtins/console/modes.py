"""Changes to the terminal's mode, which are undone even if a signal ends the process."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType

_ENDING_SIGNALS = ("SIGTERM", "SIGHUP", "SIGQUIT")


@contextmanager
def on_termination(undo: Callable[[], object]) -> Iterator[None]:
    """Meanwhile, a signal that ends the process calls `undo` first, and then does what it would have done."""
    numbers = [getattr(signal, name) for name in _ENDING_SIGNALS if hasattr(signal, name)]
    former = {number: signal.getsignal(number) for number in numbers}

    def end(number: int, frame: FrameType | None) -> None:
        with suppress(Exception):  # after a hang-up there may be no terminal left
            undo()
        signal.signal(number, former[number])
        os.kill(os.getpid(), number)

    with suppress(ValueError):  # only the main thread may set handlers
        for number in numbers:
            if former[number] not in (signal.SIG_IGN, None):
                signal.signal(number, end)
    try:
        yield
    finally:
        for number in numbers:
            if signal.getsignal(number) is end:
                signal.signal(number, former[number])


@contextmanager
def keeping_mode(descriptor: int, also_undo: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Put the terminal's present mode back afterwards."""
    if sys.platform == "win32":
        yield
        return
    import termios

    try:
        settings = termios.tcgetattr(descriptor)
    except termios.error as error:
        raise OSError(*error.args) from None

    def put_back() -> None:
        with suppress(termios.error):
            termios.tcsetattr(descriptor, termios.TCSANOW, settings)

    def undo() -> None:
        put_back()
        also_undo()

    with on_termination(undo):
        try:
            yield
        finally:
            put_back()


@contextmanager
def single_keys(descriptor: int, also_undo: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Keys arrive as they are pressed, with no echo, and Ctrl-C interrupts."""
    with keeping_mode(descriptor, also_undo):
        if sys.platform != "win32":
            import termios
            import tty

            tty.setcbreak(descriptor, termios.TCSANOW)
            settings = termios.tcgetattr(descriptor)
            settings[tty.LFLAG] |= termios.ISIG
            termios.tcsetattr(descriptor, termios.TCSANOW, settings)
        yield


def has_input(descriptor: int, patience: float | None) -> bool:
    from select import select

    return bool(select([descriptor], [], [], patience)[0])
