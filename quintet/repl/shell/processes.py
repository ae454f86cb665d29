"""Runs other processes on the REPL's console."""

import codecs
import os
import signal
import sys
from collections.abc import Callable, Mapping
from typing import IO

from quintet.builtins.common.files import reason
from quintet.builtins.console.streams import Console
from quintet.errors import UsageError


def run_command(console: Console, command: str, environment: Mapping[str, str], *, keep: bool = False) -> str:
    """Returns the output if it is to be kept. It is shown either way, as it comes."""
    import subprocess
    import threading

    kept: list[str] = []

    def show(text: str) -> None:
        console.write(text)
        if keep:
            kept.append(text)

    # A console that is not the process's own, such as a notebook's, gets the output through pipes.
    is_direct = console.stdout is sys.__stdout__
    with console.borrowed():
        try:
            process = subprocess.Popen(
                command.replace("\0", ""),
                shell=True,
                env={**os.environ, **environment},
                stdin=None if is_direct else subprocess.DEVNULL,
                stdout=None if is_direct and not keep else subprocess.PIPE,
                stderr=None if is_direct else subprocess.PIPE,
            )
        except (OSError, ValueError) as error:
            cause = reason(error) if isinstance(error, OSError) else error
            raise UsageError(f"cannot run the command: {cause}") from None
        errors = threading.Thread(target=_relay, args=(process.stderr, console.write_error), daemon=True)
        errors.start()
        try:
            _relay(process.stdout, show)
            status = wait_for(process.wait) if is_direct else process.wait()
        except BaseException:
            process.kill()
            process.wait()
            raise
        errors.join()
    if status:
        console.notice(f"The command exited with status {status}.")
    return "".join(kept)


def wait_for(wait: Callable[[], int]) -> int:
    """Ctrl-C reaches a process on our terminal too, and is its to answer: an editor or a pager carries on."""
    former = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        status = wait()
    finally:
        signal.signal(signal.SIGINT, former)
    if status in (-signal.SIGINT, 128 + signal.SIGINT):
        raise KeyboardInterrupt
    return status


def _relay(pipe: IO[bytes] | None, write: Callable[[str], object]) -> None:
    if pipe:
        decoder = codecs.getincrementaldecoder("utf-8")("replace")
        with pipe:
            while data := os.read(pipe.fileno(), 65536):
                write(decoder.decode(data))
        write(decoder.decode(b"", final=True))
