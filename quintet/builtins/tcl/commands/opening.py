"""`open`: a file, which is written in place and read as a stream, or a pipeline."""

import os

from quintet.builtins.tcl.channels.channel import BOTH
from quintet.builtins.tcl.channels.drivers import Descriptors, Driver
from quintet.builtins.tcl.channels.settings import configure_channel
from quintet.builtins.tcl.channels.table import Table
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.posix import failing_as
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, integer, text, texts

OPENING = Commands("Input and output")
_ACCESS = {
    "r": "RDONLY", "r+": "RDWR", "w": "WRONLY CREAT TRUNC", "w+": "RDWR CREAT TRUNC", "a": "WRONLY CREAT APPEND",
    "a+": "RDWR CREAT APPEND",
}  # fmt: skip
_DIRECTIONS = {"RDONLY": READABLE, "WRONLY": WRITABLE, "RDWR": BOTH}
_FLAGS = (*_DIRECTIONS, "APPEND", "BINARY", "CREAT", "EXCL", "NOCTTY", "NONBLOCK", "TRUNC")


def _flags(mode: str) -> set[str]:
    if mode[:1].islower():
        if mode.replace("b", "", 1) not in _ACCESS:
            raise TclError(f'illegal access mode "{mode}"')
        mode = _ACCESS[mode.replace("b", "", 1)] + " BINARY" * ("b" in mode)
    flags = {choose(flag, _FLAGS, "access mode") for flag in as_list(mode)}
    if len(flags & _DIRECTIONS.keys()) != 1:
        raise TclError("access mode must include either RDONLY, RDWR, or WRONLY")
    return flags


def file_mode(value: Value) -> int:
    """Permissions, where a leading zero still means octal."""
    word = text(value)
    return (int(word, 8) if word[:1] == "0" and not word.strip("01234567") else integer(value)) & 0o7777


def _file(path: str, flags: set[str], directions: int, permissions: int) -> Driver:
    with failing_as(f'couldn\'t open "{path}"'):
        number = os.open(path, sum(getattr(os, f"O_{flag}", 0) for flag in flags | {"BINARY"}), permissions)
        try:
            driver = Descriptors(number if directions & READABLE else None, number if directions & WRITABLE else None)
        except OSError:
            os.close(number)
            raise
        if "APPEND" in flags and driver.is_file:
            driver.seek(0, os.SEEK_END)
    return driver


def _pipeline(interp: Interp, words: list[str], directions: int) -> Driver:
    from quintet.builtins.tcl.channels.pipelines import Pipeline, PipelineDriver

    driver = PipelineDriver(Pipeline(interp, words, directions, keeps_errors=True))
    faults = {READABLE: "read output from command: standard output", WRITABLE: "write input to command: standard input"}
    for direction, fault in faults.items():
        if directions & direction and driver.descriptor(direction) is None:
            driver.pipeline.detach()
            raise TclError(f"can't {fault} was redirected")
    return driver


@OPENING.command(
    "open fileName ?access? ?permissions?",
    "Opens a file, or after | a pipeline, with access r, w, a, r+, w+ or a+, and gives its channel.",
    "set f [open notes.txt w]; puts $f hi; close $f; file size notes.txt",
    "3",
    needs="interp",
    effect="files",
    concept="write_file",
)
def open_(interp: Interp, name: Value, access: Value = "r", permissions: Value = 0o666) -> str:
    path, flags = text(name), _flags(text(access))
    directions = sum(_DIRECTIONS.get(flag, 0) for flag in flags)
    if path.startswith("|"):
        driver = _pipeline(interp, texts(as_list(path[1:])), directions)
    else:
        driver = _file(path, flags, directions, file_mode(permissions))
    channel = interp.state(Table).open("file", driver, directions)
    channel.blocking = "NONBLOCK" not in flags
    if "BINARY" in flags:
        configure_channel(channel, "-translation", "binary")
    return channel.name
