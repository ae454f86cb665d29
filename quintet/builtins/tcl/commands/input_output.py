"""Reading and writing channels."""

import os
from collections.abc import Callable
from typing import TypeVar

from quintet.builtins.tcl.commands.channels import Channel, FileChannel, os_error
from quintet.builtins.tcl.runtime.declaring import UNLIMITED, Commands
from quintet.builtins.tcl.runtime.globbing import matching
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, expected, integer, text, texts, truth

CHANNELS = Commands("Input and output")
CHAN = Commands("Input and output", prefix="chan ", summary="The channel commands under one name.")
command = CHANNELS.command
_Result = TypeVar("_Result")
_PUTS = "puts ?-nonewline? ?channel? string"
_CONFIGURE = "fconfigure channel ?-option value ...?"
_SAMPLE = "set f [open notes.txt w+]; puts $f one; seek $f 0; "
_ORIGINS = ("start", "current", "end")
_SETTINGS = ("-blocking", "-buffering", "-buffersize", "-encoding", "-eofchar", "-translation")
_ACCESS = {
    "r": "RDONLY", "r+": "RDWR", "w": "WRONLY CREAT TRUNC", "w+": "RDWR CREAT TRUNC", "a": "WRONLY CREAT APPEND",
    "a+": "RDWR CREAT APPEND",
}  # fmt: skip
_FLAGS = ("RDONLY", "WRONLY", "RDWR", "APPEND", "BINARY", "CREAT", "EXCL", "NOCTTY", "NONBLOCK", "TRUNC")


def _channels() -> dict[str, Channel]:
    return {}


def open_channels(interp: Interp) -> dict[str, Channel]:
    channels = interp.host.state(_channels)
    if not channels:
        channels.update({name: Channel(name, interp.host.console) for name in ("stdin", "stdout", "stderr")})
    return channels


def flush_files(interp: Interp) -> None:
    """A program need not close what it wrote."""
    for name, channel in interp.host.state(_channels).items():
        if isinstance(channel, FileChannel) and channel.writable:
            flush(interp, name)


def _channel(interp: Interp, name: Value, purpose: str = "") -> Channel:
    channel = open_channels(interp).get(text(name))
    if channel is None:
        raise TclError(f'can not find channel named "{text(name)}"', ["TCL", "LOOKUP", "CHANNEL", name])
    if purpose and not (channel.readable if purpose == "reading" else channel.writable):
        raise TclError(f'channel "{text(name)}" wasn\'t opened for {purpose}')
    return channel


def _doing(action: str, channel: Channel, operation: Callable[..., _Result], *arguments: object) -> _Result:
    try:
        return operation(*arguments)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise os_error(f'error {action} "{channel.name}"', error) from None


@command(_PUTS, "Prints a line.", "puts hello", "hello", needs="interp", options=("-nonewline",), concept="print_line")
def puts(interp: Interp, *words: Value) -> str:
    bare = len(words) > 1 and words[0] == "-nonewline"
    if len(words) == 3 and not bare:
        raise wrong_args(_PUTS)
    content = text(words[-1]) if bare else text(words[-1]) + "\n"
    if len(words) - bare == 1:
        interp.host.console.write(content)
    else:
        channel = _channel(interp, words[-2], "writing")
        _doing("writing", channel, channel.write, content)
    return ""


@command("echo ?arg ...?", "Prints its arguments with spaces between.", "echo a {b c}", "a b c", needs="interp")
def echo(interp: Interp, *words: Value) -> str:
    interp.host.console.write(" ".join(texts(words)) + "\n")
    return ""


@command(
    "open fileName ?access? ?permissions?",
    "Opens a file with access r, w, a, r+, w+ or a+, and gives its channel.",
    "set f [open notes.txt w]; puts $f hi; close $f; file size notes.txt",
    "3",
    needs="interp",
    effect="files",
    concept="write_file",
)
def open_(interp: Interp, name: Value, access: Value = "r", permissions: Value = 0o666) -> str:
    path, mode = text(name), text(access)
    if path.startswith("|"):
        raise TclError("opening a pipeline is not supported", hint="exec runs a program and gives its output")
    if mode[:1].islower():
        if mode.replace("b", "", 1) not in _ACCESS:
            raise TclError(f'illegal access mode "{mode}"')
        mode = _ACCESS[mode.replace("b", "", 1)] + " BINARY" * ("b" in mode)
    names = {choose(flag, _FLAGS, "access mode") for flag in as_list(mode)}
    if len(names & set(_FLAGS[:3])) != 1:
        raise TclError("access mode must include either RDONLY, RDWR, or WRONLY")
    flags, channels = sum(getattr(os, f"O_{flag}", 0) for flag in names), open_channels(interp)
    handle = next(f"file{number}" for number in range(3, len(channels) + 4) if f"file{number}" not in channels)
    try:
        if "\0" in path:
            raise OSError("the name has a NUL character in it")
        channels[handle] = FileChannel(handle, interp.host.console, path, flags, file_mode(permissions))
    except OSError as error:
        raise os_error(f'couldn\'t open "{path}"', error) from None
    if "BINARY" in names:
        fconfigure(interp, handle, "-translation", "binary")
    return handle


def file_mode(value: Value) -> int:
    """Permissions, where a leading zero still means octal."""
    word = text(value)
    return (int(word, 8) if word[:1] == "0" and not word.strip("01234567") else integer(value)) & 0o7777


@command("close channel", "Closes a channel.", _SAMPLE + "close $f", "", needs="interp")
def close(interp: Interp, name: Value) -> str:
    channel = _channel(interp, name)
    if isinstance(channel, FileChannel):
        del open_channels(interp)[channel.name]
    _doing("closing", channel, channel.close)
    return ""


@command(
    "gets channel ?varName?",
    "Reads a line. With a variable it gives the line's length, or -1 at the end.",
    _SAMPLE + "gets $f",
    "one",
    names=slice(1, 2),
    concept="read_line",
)
def gets(interp: Interp, name: Value, variable: Value | None = None) -> Value:
    channel = _channel(interp, name, "reading")
    line = _doing("reading", channel, channel.read_line)
    if variable is None:
        return line or ""
    interp.set(variable, line or "")
    return -1 if line is None else len(line)


@command(
    "read ?-nonewline? channel ?numChars?",
    "Reads all that is left, or some characters.",
    _SAMPLE + "read $f 2",
    "on",
    needs="interp",
    counts=(1, 2),
    options=("-nonewline",),
    concept="read_file",
)
def read(interp: Interp, *words: Value) -> str:
    trimmed = len(words) == 2 and words[0] == "-nonewline"
    channel, count = _channel(interp, words[trimmed], "reading"), -1
    if len(words) == 2 and not trimmed and (count := min(integer(words[1]), UNLIMITED)) < 0:
        raise expected("non-negative integer", words[1])
    content = _doing("reading", channel, channel.read, count)
    return content.removesuffix("\n") if trimmed else content


@command("eof channel", "Whether the last read reached the end.", _SAMPLE + "read $f; eof $f", "1", needs="interp")
def eof(interp: Interp, name: Value) -> int:
    return int(_channel(interp, name).at_end)


@command("flush channel", "Sends what has been written so far.", "flush stdout", "", needs="interp")
def flush(interp: Interp, name: Value) -> str:
    channel = _channel(interp, name, "writing")
    _doing("flushing", channel, channel.flush)
    return ""


@command(
    "seek channel offset ?origin?",
    "Moves to a byte of a file.",
    _SAMPLE + "seek $f -3 end; gets $f",
    "ne",
    needs="interp",
    options=_ORIGINS,
)
def seek(interp: Interp, name: Value, offset: Value, origin: Value = "start") -> str:
    channel, distance = _channel(interp, name), max(min(integer(offset), 1 << 62), -(1 << 62))
    _doing("during seek on", channel, channel.seek, distance, _ORIGINS.index(choose(origin, _ORIGINS, "origin")))
    return ""


@command("tell channel", "The current byte of a file.", _SAMPLE + "gets $f; tell $f", "4", needs="interp")
def tell(interp: Interp, name: Value) -> int:
    return _channel(interp, name).tell()


@command(
    _CONFIGURE,
    "Reads or sets a channel's options.",
    "fconfigure stdout -encoding",
    "utf-8",
    needs="interp",
    options=_SETTINGS,
)
def fconfigure(interp: Interp, name: Value, *words: Value) -> Value:
    channel = _channel(interp, name)
    if len(words) < 2:
        return channel.settings[choose(words[0], _SETTINGS)] if words else dict(channel.settings)
    if len(words) % 2:
        raise wrong_args(_CONFIGURE)
    for word, value in zip(words[::2], texts(words[1::2]), strict=True):
        option = choose(word, _SETTINGS)
        if option == "-blocking" and not truth(value):
            raise TclError("non-blocking channels are not supported", hint="they need the event loop")
        if option == "-buffering":
            value = choose(value, ("full", "line", "none"), "buffering")
        elif option == "-translation":
            value = choose(
                (as_list(value) or [""])[-1], ("auto", "binary", "cr", "lf", "crlf", "platform"), "translation"
            )
        if value == "binary":
            channel.configure("-encoding", "iso8859-1")
            value = "lf" if option == "-translation" else "iso8859-1"
        channel.configure(option, value)
    return ""


@CHAN.command("names ?pattern?", "The open channels.", "chan names std*t", "stdout", needs="interp")
def names_(interp: Interp, pattern: Value | None = None) -> list[str]:
    return matching(open_channels(interp), pattern)


for _name in ("close", "eof", "fconfigure", "flush", "gets", "puts", "read", "seek", "tell"):
    _original, _member = CHANNELS.declarations[_name], _name.replace("fconfigure", "configure")
    _before, _, _after = _original.example.rpartition(_name)
    CHAN.command(
        f"{_member} {_original.signature}",
        f"The same as {_name}.",
        f"{_before}chan {_member}{_after}",
        _original.result,
        needs=_original.needs,
        names=_original.names_from,
        counts=_original.counts,
        options=_original.options,
    )(_original.function)
