"""The `chan` command."""

import os
from functools import partial

from quintet.builtins.tcl.channels.channel import Channel
from quintet.builtins.tcl.channels.drivers import Descriptors
from quintet.builtins.tcl.channels.scripted import DIRECTIONS, Reflected, ScriptedTransform
from quintet.builtins.tcl.channels.table import Table, doing, find_channel
from quintet.builtins.tcl.channels.transforms import Transform
from quintet.builtins.tcl.commands.events import EVENTS
from quintet.builtins.tcl.commands.input_output import CHANNELS, SAMPLE
from quintet.builtins.tcl.commands.output import OUTPUT
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE, event_loop
from quintet.builtins.tcl.runtime.globbing import matching
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, integer, text

CHAN = Commands("Input and output", prefix="chan ", summary="Works on channels.")
command = CHAN.command
_SINK = (
    "proc sink {method args} {switch $method {initialize {list initialize finalize watch write} "
    "write {append ::got [lindex $args 1]; string length [lindex $args 1]}}}; "
)
_LOUD = (
    "proc loud {method args} {switch $method {initialize {list initialize finalize write} "
    "write {string toupper [lindex $args 1]}}}; "
)
_OTHER_NAMES = {"fconfigure": "configure", "fblocked": "blocked", "fileevent": "event", "fcopy": "copy"}

for _name in "close eof fblocked fconfigure fcopy fileevent flush gets puts read seek tell".split():
    CHAN.borrow(
        (OUTPUT.declarations | CHANNELS.declarations | EVENTS.declarations)[_name], _OTHER_NAMES.get(_name, _name)
    )


@command("names ?pattern?", "The open channels.", "chan names std*t", "stdout", needs="interp")
def names_(interp: Interp, pattern: Value | None = None) -> list[str]:
    return matching(interp.state(Table).channels, pattern)


@command(
    "pending mode channel",
    "How many bytes of input or output are in a channel's buffer.",
    SAMPLE + "read $f 1; chan pending input $f",
    "3",
    needs="interp",
    options=("input", "output"),
)
def pending(interp: Interp, mode: Value, name: Value) -> int:
    mode, channel = choose(mode, ("input", "output"), "mode"), find_channel(interp, name)
    if mode == "input":
        return channel.reader.buffered if channel.directions & READABLE else -1
    return len(channel.unsent) if channel.directions & WRITABLE else -1


@command(
    "pipe",
    "Two channels: what is written to the second is read from the first.",
    "lassign [chan pipe] r w; puts $w hi; close $w; gets $r",
    "hi",
    needs="interp",
    effect="files",
)
def pipe(interp: Interp) -> list[Value]:
    table, (reading, writing) = interp.state(Table), os.pipe()
    source = table.open("file", Descriptors(reading, None), READABLE)
    return [source.name, table.open("file", Descriptors(None, writing), WRITABLE).name]


@command(
    "truncate channel ?length?",
    "Cuts a file off at a length, or at the current byte.",
    SAMPLE + "chan truncate $f 2; read $f",
    "on",
    needs="interp",
)
def truncate(interp: Interp, name: Value, length: Value | None = None) -> str:
    channel = find_channel(interp, name, WRITABLE)
    size = channel.tell() if length is None else integer(length)
    if length is not None and size < 0:
        raise TclError("cannot truncate to negative length of file")
    doing("during truncate on", channel, channel.seek, 0, os.SEEK_CUR)
    doing("during truncate on", channel, channel.driver.truncate, size)
    return ""


def _directions(names: Value, what: str) -> int:
    if not as_list(names):
        raise TclError(f"bad {what} list: is empty")
    return sum({DIRECTIONS[choose(name, tuple(DIRECTIONS), what)] for name in as_list(names)})


@command(
    "create mode cmdPrefix",
    "Makes a channel whose work a command does.",
    _SINK + "set c [chan create write sink]; puts -nonewline $c hi; close $c; set got",
    "hi",
    needs="anything",
)
def create(interp: Interp, mode: Value, prefix: Value) -> str:
    table, directions = interp.state(Table), _directions(mode, "mode")
    name = table.new_name("rc")
    return table.add(Channel(name, Reflected(interp, prefix, name, directions), directions, event_loop(interp))).name


@command(
    "postevent channel eventSpec",
    "Tells that a channel from chan create is ready to read or write.",
    _SINK + "set c [chan create write sink]; chan event $c writable {set ok 1}; chan postevent $c write; vwait ok",
    "",
    needs="interp",
)
def postevent(interp: Interp, name: Value, events: Value) -> str:
    channel, directions = find_channel(interp, name), _directions(events, "event")
    driver = channel.driver
    while isinstance(driver, Transform):
        driver = driver.below
    if not isinstance(driver, Reflected):
        raise TclError(f'can not find reflected channel named "{text(name)}"')
    if directions & ~driver.watching:
        raise TclError(f'tried to post events channel "{text(name)}" is not interested in')
    for direction in (READABLE, WRITABLE):
        if directions & direction:
            event_loop(interp).schedule(partial(channel.notify, direction), 0)
    return ""


@command(
    "push channel cmdPrefix",
    "Has a command change the bytes that pass through a channel.",
    _LOUD + "chan push stdout loud; puts hello; chan pop stdout",
    "HELLO",
    needs="anything",
)
def push(interp: Interp, name: Value, prefix: Value) -> str:
    table, channel = interp.state(Table), find_channel(interp, name)
    doing("flushing", channel, ScriptedTransform, interp, prefix, channel, table.new_name("rt"))
    table.note_change()
    return channel.name


@command(
    "pop channel",
    "Undoes the latest push, or else closes the channel.",
    _LOUD + "chan push stdout loud; chan pop stdout; puts hello",
    "hello",
    needs="anything",
)
def pop(interp: Interp, name: Value) -> str:
    table, channel = interp.state(Table), find_channel(interp, name)
    transform = channel.driver
    if not isinstance(transform, Transform):
        table.release(channel)
        return ""
    doing("flushing", channel, channel.flush)
    channel.replace_driver(transform.below)
    table.note_change()
    doing("flushing", channel, transform.finish)
    return ""
