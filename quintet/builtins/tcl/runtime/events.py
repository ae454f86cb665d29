"""The event loop, which an interpreter shares with its children."""

import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from heapq import heappop, heappush
from typing import NamedTuple, Protocol

from quintet.builtins.tcl.runtime import outcomes
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.outcomes import Outcome
from quintet.builtins.tcl.runtime.signals import ERROR, OK, RETURN, Jump, stray
from quintet.builtins.tcl.runtime.values import Value, text

Action = Callable[[], object]
READABLE, WRITABLE = 1, 2  # as `selectors` has them
_GLANCE = 0.05  # seconds between looks at the descriptors, for a caller that cannot wait on them


class Wish(NamedTuple):
    """An action for when a descriptor is ready. Without a descriptor it is due now."""

    descriptor: int | None
    direction: int
    action: Action


class Watched(Protocol):
    def wishes(self) -> Iterable[Wish]: ...


class EventLoop:
    def __init__(self) -> None:
        self.watched: dict[Watched, None] = {}
        self._count = 0  # of all timers and idle actions so far, which numbers them
        self._timers: dict[int, Action] = {}
        self._deadlines: list[tuple[float, int]] = []  # a heap, in which cancelled timers linger
        self._idle: dict[int, Action] = {}
        self._ready: list[Action] = []  # the last is the next

    def schedule(self, action: Action, delay: float | None = None) -> int:
        """Run after some seconds, or without a delay when there is nothing else to do. The number cancels it."""
        number, self._count = self._count, self._count + 1
        if delay is None:
            self._idle[number] = action
        else:
            self._timers[number] = action
            heappush(self._deadlines, (time.monotonic() + delay, number))
        return number

    def cancel(self, number: int) -> None:
        self._timers.pop(number, None)
        self._idle.pop(number, None)

    def step(self, *, wait: bool) -> bool:
        """Handle one event. False if there was none, or with `wait` if none can ever come."""
        while True:
            if not self._ready:
                self._collect()
            if self._ready:
                self._ready.pop()()
                return True
            if self.run_idle():
                return True
            wishes, delay = self._wishes(), self._until_next_timer()
            if not wait or (delay is None and not wishes):
                return False
            _due(wishes, delay)

    def run_idle(self) -> bool:
        """Those that are added meanwhile wait for the next time."""
        numbers = list(self._idle)
        for number in numbers:
            if action := self._idle.pop(number, None):
                action()
        return bool(numbers)

    def run_round(self) -> None:
        """Handle what is due now, but not what that in turn makes due."""
        if not self._ready:
            self._collect()
        while self._ready:
            self._ready.pop()()
        self.run_idle()

    def until_next_event(self) -> float | None:
        wishes, delay = self._wishes(), self._until_next_timer()
        if self._ready or self._idle or _due(wishes, 0):
            return 0
        if wishes:
            return min(_GLANCE, _GLANCE if delay is None else delay)
        return delay

    def _wishes(self) -> list[Wish]:
        return [wish for source in list(self.watched) for wish in source.wishes()]

    def _collect(self) -> None:
        if self.watched:
            self._ready = _due(self._wishes(), 0)[::-1]
        if self._until_next_timer() == 0:
            self._ready.append(self._run_timers)

    def _until_next_timer(self) -> float | None:
        while self._deadlines and self._deadlines[0][1] not in self._timers:
            heappop(self._deadlines)
        return max(self._deadlines[0][0] - time.monotonic(), 0) if self._deadlines else None

    def _run_timers(self) -> None:
        now, newest = time.monotonic(), self._count
        while self._deadlines and self._deadlines[0][0] <= now and self._deadlines[0][1] < newest:
            if action := self._timers.pop(heappop(self._deadlines)[1], None):
                action()


def _due(wishes: Sequence[Wish], timeout: float | None) -> list[Action]:
    """The actions that are due, after waiting at most `timeout` seconds for any."""
    wanted: dict[int, int] = {}
    for descriptor, direction, _ in wishes:
        if descriptor is None:
            timeout = 0
        else:
            wanted[descriptor] = wanted.get(descriptor, 0) | direction
    ready = wait_for(wanted, timeout)
    return [action for number, direction, action in wishes if number is None or ready.get(number, 0) & direction]


def wait_for(wanted: dict[int, int], timeout: float | None) -> dict[int, int]:
    """Which of the descriptors are ready, and in which of the directions asked for."""
    timeout = timeout and min(timeout, 3600)
    if not wanted:
        if timeout:
            time.sleep(timeout)
        return {}
    import selectors

    # The faster selectors refuse regular files.
    with getattr(selectors, "PollSelector", selectors.SelectSelector)() as selector:
        for descriptor, directions in wanted.items():
            selector.register(descriptor, directions)
        return {key.fd: directions for key, directions in selector.select(timeout)}


def event_loop(interp: Interp) -> EventLoop:
    return interp.host.state(EventLoop)


def run_handler(interp: Interp, script: Value) -> bool:
    """Run an event's script at the top level, and say whether it went well. An error is reported later."""
    if interp.deleted:
        return False
    outcome = interp.in_frame(interp.top, partial(outcomes.attempt, interp), script)
    if outcome.code not in (OK, RETURN):
        report_in_background(interp, outcome)
    return outcome.code in (OK, RETURN)


def report_in_background(interp: Interp, outcome: Outcome) -> None:
    event_loop(interp).schedule(partial(interp.in_frame, interp.top, partial(_report, interp), outcome))


def _report(interp: Interp, outcome: Outcome) -> None:
    message = outcome.value if outcome.code == ERROR else stray(Jump(outcome.code)).message
    details = text(outcome.options.get("-errorinfo", message))
    call = [*interp.background_handler, message, outcome.options]
    if not interp.background_handler:
        if "bgerror" not in interp.root.commands:
            place = interp.place_of(outcome.exception) if outcome.exception else None
            interp.host.console.write_error(f"{place}: {details}\n" if place else f"{details}\n")
            return
        interp.set("::errorInfo", details)
        interp.set("::errorCode", outcome.options.get("-errorcode", "NONE"))
        call = ["::bgerror", message]
    handled = outcomes.attempt(interp, call)
    if handled.code == ERROR:
        lines = ("bgerror failed to handle background error.", f"    Original error: {text(message)}")
        interp.host.console.write_error("\n".join((*lines, f"    Error in bgerror: {text(handled.value)}\n")))
