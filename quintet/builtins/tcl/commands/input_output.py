"""Reading and writing channels."""

from quintet.builtins.tcl.channels import settings
from quintet.builtins.tcl.channels.table import Table, doing, find_channel
from quintet.builtins.tcl.runtime.declaring import UNLIMITED, Commands
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, expected, integer, text

CHANNELS = Commands("Input and output")
command = CHANNELS.command
_CONFIGURE = "fconfigure channel ?-option value ...?"
SAMPLE = "set f [open notes.txt w+]; puts $f one; seek $f 0; "
_ORIGINS = ("start", "current", "end")


@command(
    "close channel ?direction?",
    "Closes a channel, or just its read or write side.",
    SAMPLE + "close $f",
    "",
    needs="interp",
    options=("read", "write"),
)
def close(interp: Interp, name: Value, side: Value | None = None) -> str:
    channel = find_channel(interp, name)
    directions = channel.directions
    if side is not None:
        side = choose(side, ("read", "write"), "direction")
        directions = READABLE if side == "read" else WRITABLE
        if not directions & channel.directions:
            raise TclError(f"Half-close of {side}-side not possible, side not opened or already closed")
    if directions == channel.directions:
        interp.state(Table).release(channel)
    else:
        doing("closing", channel, channel.close, directions)
    return ""


@command(
    "gets channel ?varName?",
    "Reads a line. With a variable it gives the line's length, or -1 at the end.",
    SAMPLE + "gets $f",
    "one",
    names=slice(1, 2),
    concept="read_line",
)
def gets(interp: Interp, name: Value, variable: Value | None = None) -> Value:
    line = next_line(interp, name)
    if variable is None:
        return line or ""
    interp.set(variable, line or "")
    return -1 if line is None else len(line)


def next_line(interp: Interp, name: Value) -> str | None:
    channel = interp.state(Table).find(name, READABLE)
    line = None if channel.unsent else channel.reader.take_plain_line()
    return doing("reading", channel, channel.read_line) if line is None else line


@command(
    "read ?-nonewline? channel ?numChars?",
    "Reads all that is left, or some characters.",
    SAMPLE + "read $f 2",
    "on",
    needs="interp",
    counts=(1, 2),
    options=("-nonewline",),
    concept="read_file",
)
def read(interp: Interp, *words: Value) -> str:
    trimmed = len(words) == 2 and words[0] == "-nonewline"
    channel, count = find_channel(interp, words[trimmed], READABLE), None
    if len(words) == 2 and not trimmed and (count := min(integer(words[1]), UNLIMITED)) < 0:
        raise expected("non-negative integer", words[1])
    if count and not channel.unsent and (plain := channel.reader.take_plain_text(count)):
        return plain
    content = doing("reading", channel, channel.read, count)
    return content.removesuffix("\n") if trimmed else content


@command("eof channel", "Whether the last read reached the end.", SAMPLE + "read $f; eof $f", "1", needs="interp")
def eof(interp: Interp, name: Value) -> int:
    return int(find_channel(interp, name).reader.at_end)


@command("flush channel", "Sends what has been written so far.", "flush stdout", "", needs="interp")
def flush(interp: Interp, name: Value) -> str:
    channel = find_channel(interp, name, WRITABLE)
    doing("flushing", channel, channel.flush)
    return ""


@command(
    "seek channel offset ?origin?",
    "Moves to a byte of a file.",
    SAMPLE + "seek $f -3 end; gets $f",
    "ne",
    needs="interp",
    options=_ORIGINS,
)
def seek(interp: Interp, name: Value, offset: Value, origin: Value = "start") -> str:
    channel, distance = find_channel(interp, name), max(min(integer(offset), 1 << 62), -(1 << 62))
    doing("during seek on", channel, channel.seek, distance, _ORIGINS.index(choose(origin, _ORIGINS, "origin")))
    return ""


@command("tell channel", "The current byte of a file.", SAMPLE + "gets $f; tell $f", "4", needs="interp")
def tell(interp: Interp, name: Value) -> int:
    return find_channel(interp, name).tell()


@command(
    _CONFIGURE,
    "Reads or sets a channel's options.",
    "fconfigure stdout -encoding",
    "utf-8",
    needs="interp",
    options=("-blocking", "-buffering", "-buffersize", "-encoding", "-eofchar", "-profile", "-translation"),
)
def fconfigure(interp: Interp, name: Value, *words: Value) -> Value:
    channel = find_channel(interp, name)
    if not words:
        return settings.common_settings(channel) | channel.driver.options()
    if len(words) == 1:
        return settings.setting(channel, text(words[0]))
    if len(words) % 2:
        raise wrong_args(_CONFIGURE)
    for option, value in zip(words[::2], words[1::2], strict=True):
        doing("configuring", channel, settings.configure_channel, channel, text(option), value)
        interp.state(Table).note_change()
    return ""


@command(
    "fblocked channel",
    "Whether the last read of a non-blocking channel had to stop short.",
    "fblocked stdin",
    "0",
    needs="interp",
)
def fblocked(interp: Interp, name: Value) -> int:
    return int(find_channel(interp, name, READABLE).reader.blocked)
