"""Destructors that run when an object's last reference goes.

Python drops whatever a `__del__` raises. Ctrl-C and `Halt` must not be lost like that, so they are raised again in the
code that let go of the object, from a trace function: the one hook that runs there at once, on any thread.
"""

import sys
from _thread import allocate_lock
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, NoReturn

from quintet.builtins.dwscript.values import STOPS, Instance

_lock = allocate_lock()
_hosts_hooks: list[Callable[[Any], object]] = []  # one item for each `keeping_stops` in progress


def finalise(instance: Instance) -> None:
    """The `__del__` of a class with a destructor."""
    if sys.is_finalizing() or sys.gettrace() is _stopping:
        return
    try:
        instance.destroy()
    except STOPS:
        raise
    except Exception:
        pass  # no caller is left that could catch it


@contextmanager
def keeping_stops() -> Iterator[None]:
    with _lock:
        _hosts_hooks.append(_hosts_hooks[0] if _hosts_hooks else sys.unraisablehook)
        sys.unraisablehook = _dropped
    try:
        yield
    finally:
        with _lock:
            hook = _hosts_hooks.pop()
            if not _hosts_hooks:
                sys.unraisablehook = hook


def _dropped(report: Any) -> None:
    stop = report.exc_value
    if not isinstance(stop, STOPS):
        _hosts_hooks[0](report)
        return

    def raise_again(frame: FrameType, event: str, argument: object) -> NoReturn:
        raise stop  # which also ends the tracing

    frame = sys._getframe(1)
    frame.f_trace, frame.f_trace_opcodes = raise_again, True
    sys.settrace(_stopping)


def _stopping(frame: FrameType, event: str, argument: object) -> None:
    """Python calls a frame's own trace function only while some global one is set."""
