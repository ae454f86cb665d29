"""Timers, channel events, and the commands that wait for them."""

import time
from collections.abc import Sequence
from functools import partial

from quintet.builtins.tcl.channels.channel import Handler
from quintet.builtins.tcl.channels.copying import BackgroundCopy, Copy
from quintet.builtins.tcl.channels.table import find_channel
from quintet.builtins.tcl.commands.input_output import SAMPLE
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE, event_loop, run_handler
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, integer, maybe_number, options_of, script_of, text
from quintet.builtins.tcl.runtime.variables import Trace

EVENTS = Commands("Events")
command = EVENTS.command
_DIRECTIONS = {"readable": READABLE, "writable": WRITABLE}
_FCOPY = "fcopy input output ?-size size? ?-command callback?"


class _Scheduled(dict[str, tuple[int, Value, str]]):
    """What `after` has set up, by identifier: its number in the loop, its script and its kind."""

    def __init__(self, interp: Interp) -> None:
        self.interp, self.loop = interp, event_loop(interp)

    def add(self, script: Value, delay: float | None) -> str:
        def run() -> None:
            del self[f"after#{number}"]
            run_handler(self.interp, script)

        number = self.loop.schedule(run, delay)
        self[f"after#{number}"] = number, script, "idle" if delay is None else "timer"
        return f"after#{number}"

    def cancel(self, word: str) -> None:
        if word not in self:
            word = next((name for name in reversed(self) if text(self[name][1]) == word), "")
        if word:
            self.loop.cancel(self.pop(word)[0])

    def describe(self, words: Sequence[Value]) -> list[Value]:
        if not words:
            return [*reversed(self)]
        if words[1:]:
            raise wrong_args("after info ?id?")
        if text(words[0]) not in self:
            raise TclError(f'event "{text(words[0])}" doesn\'t exist', ["TCL", "LOOKUP", "EVENT", words[0]])
        return [*self[text(words[0])][1:]]


@command(
    "after option ?arg ...?",
    "Waits some milliseconds, or runs a script then or when idle; also cancels and lists such scripts.",
    "after 1 {set state done}; vwait state; set state",
    "done",
    needs="interp",
    options=("cancel", "idle", "info"),
    concept="sleep",
)
def after(interp: Interp, option: Value, *words: Value) -> Value:
    scheduled, milliseconds = interp.state(_Scheduled), maybe_number(option)
    if isinstance(milliseconds, int):
        delay = min(max(milliseconds, 0), 1 << 40) / 1000
        if words:
            return scheduled.add(script_of(words), delay)
        interp.host.console.flush()
        time.sleep(delay)
        return ""
    matches = [name for name in ("cancel", "idle", "info") if name.startswith(text(option))]
    if len(matches) != 1:
        raise TclError(f'bad argument "{text(option)}": must be cancel, idle, info, or an integer')
    if matches == ["info"]:
        return scheduled.describe(words)
    if not words:
        raise wrong_args("after idle script ?script ...?" if matches == ["idle"] else "after cancel id|command")
    if matches == ["idle"]:
        return scheduled.add(script_of(words), None)
    scheduled.cancel(text(script_of(words)))
    return ""


@command(
    "vwait name",
    "Handles events until a global variable is set.",
    "after idle {set ready 1}; vwait ready; set ready",
    "1",
    needs="anything",
)
def vwait(interp: Interp, name: Value) -> str:
    changed: list[object] = []
    loop, variable = event_loop(interp), interp.link_target(name, interp.top).target()
    trace = Trace(("write", "unset"), "", lambda *_: changed.append(True))
    interp.expect_callbacks()
    variable.set_traces((trace, *variable.traces))
    try:
        while not changed:
            interp.host.console.flush()
            if not loop.step(wait=True):
                raise TclError(f'can\'t wait for variable "{text(name)}": would wait forever', "TCL EVENT NO_SOURCES")
    finally:
        variable.set_traces(tuple(other for other in variable.traces if other is not trace))
    return ""


@command(
    "update ?idletasks?",
    "Handles the events that are due, or just the idle scripts.",
    "after 0 {set seen yes}; update; set seen",
    "yes",
    needs="anything",
    options=("idletasks",),
)
def update(interp: Interp, option: Value | None = None) -> str:
    loop = event_loop(interp)
    step = loop.run_idle if option is not None and choose(option, ("idletasks",)) else partial(loop.step, wait=False)
    while step():
        pass
    return ""


@command(
    "fileevent channel event ?script?",
    "Sets or tells the script that runs whenever a channel is readable or writable.",
    SAMPLE + "fileevent $f readable {gets $f line}; vwait line; close $f; set line",
    "one",
    needs="interp",
    options=tuple(_DIRECTIONS),
)
def fileevent(interp: Interp, name: Value, event: Value, script: Value | None = None) -> Value:
    event, channel = choose(event, tuple(_DIRECTIONS), "event name"), find_channel(interp, name)
    direction = _DIRECTIONS[event]
    if not channel.directions & direction:
        raise TclError(f"channel is not {event}")
    if script is None:
        handler = channel.handlers.get((interp, direction))
        return handler.script if handler else ""

    def run() -> None:
        if not run_handler(interp, script):
            channel.set_handler(interp, direction, None)

    channel.set_handler(interp, direction, Handler(script, run) if text(script) else None)
    return ""


@command(
    _FCOPY,
    "Copies from one channel to another, in the background if it is given a command to call at the end.",
    SAMPLE + "fcopy $f stdout",
    "one\n4",
    needs="interp",
    options=("-command", "-size"),
)
def fcopy(interp: Interp, source: Value, target: Value, *words: Value) -> Value:
    if len(words) % 2:
        raise wrong_args(_FCOPY)
    given = options_of(words, ("-size", "-command"))
    ends = find_channel(interp, source, READABLE), find_channel(interp, target, WRITABLE)
    copy = Copy(*ends, integer(given.get("-size", -1)))
    if "-command" in given:
        BackgroundCopy(copy, lambda results: run_handler(interp, f"{text(given['-command'])} {text(results)}"))
        return ""
    blocking = copy.source.blocking
    copy.source.set_blocking(True)
    try:
        while not copy.piece():
            pass
    finally:
        copy.source.set_blocking(blocking)
    return copy.count
