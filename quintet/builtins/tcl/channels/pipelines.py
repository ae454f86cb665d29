"""Programs joined by pipes, for `exec` and `open |`. No shell is involved, and redirected bytes are not touched."""

import os
import re
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from typing import IO, NamedTuple

from quintet.builtins.common.files import unify_line_ends
from quintet.builtins.tcl.channels.channel import BOTH, Channel
from quintet.builtins.tcl.channels.drivers import Descriptors
from quintet.builtins.tcl.channels.table import doing, find_channel
from quintet.builtins.tcl.runtime.encodings import LENIENT, encoded
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.posix import failing_as
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, text
from quintet.builtins.tcl.runtime.variables import contents

_REDIRECTION = re.compile(r"(?s)(<<|<@|<|2>@|2>>|2>|>&@|>@|>>&|>&|>>|>)(.*)").fullmatch
_SIGNALS = {
    "SIGKILL": "kill signal",
    "SIGTERM": "software termination signal",
    "SIGPIPE": "write on pipe with no readers",
}
_SIGNALS |= {"SIGSEGV": "segmentation violation", "SIGINT": "interrupt", "SIGHUP": "hangup"}
_detached: list["subprocess.Popen[bytes]"] = []  # kept until they have ended, so that none is left a zombie


class Stage(NamedTuple):
    words: list[str]
    passes_errors: bool  # it comes before `|&`


def _parsed(words: Sequence[str]) -> tuple[list[Stage], list[tuple[str, str]]]:
    """The programs, and each redirection with its target."""
    stages, redirections, current, remaining = [], [], list[str](), iter(words)
    for word in remaining:
        if word in ("|", "|&"):
            stages.append(Stage(current, word == "|&"))
            current = []
        elif match := _REDIRECTION(word):
            target = match[2] or next(remaining, None)
            if target is None:
                raise TclError(f'can\'t specify "{word}" as last word in command')
            redirections.append((match[1], target))
        else:
            current.append(word)
    stages.append(Stage(current, False))
    if not all(stage.words for stage in stages):
        raise TclError("illegal use of | or |& in command" if stages[1:] else "didn't specify command to execute")
    return stages, redirections


class Pipeline:
    """`writer` and `reader` are this process's ends of the pipes that it asked for and that were not redirected."""

    def __init__(self, interp: Interp, words: Sequence[str], directions: int, *, keeps_errors: bool) -> None:
        self.interp = interp
        self.processes: list[subprocess.Popen[bytes]] = []
        self.writer: int | None = None
        self.reader: int | None = None
        self._streams: list[int | None] = [None, None, None]
        self._merged = False  # errors go where the output goes
        self._errors: IO[bytes] | None = None
        self._relays: list[tuple[IO[bytes], Channel]] = []  # output for channels that have no descriptor
        _detached[:] = [process for process in _detached if process.poll() is None]
        stages, redirections = _parsed(words)
        with ExitStack() as self._lent, ExitStack() as on_failure:
            on_failure.callback(self._abandon)
            for mark, target in redirections:
                self._redirect(mark, target)
            self._connect(directions, keeps_errors)
            self._start(stages)
            on_failure.pop_all()

    @property
    def identifiers(self) -> list[Value]:
        return [process.pid for process in self.processes]

    def _lend(self, descriptor: int) -> int:
        """A descriptor that only the programs need."""
        self._lent.callback(os.close, descriptor)
        return descriptor

    def _redirect(self, mark: str, target: str) -> None:
        if mark == "<<":
            given = self._lent.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            given.write(encoded(target, "utf-8"))
            given.seek(0)
            self._streams[0] = given.fileno()
        elif mark == "<":
            with failing_as(f'couldn\'t read file "{target}"'):
                self._streams[0] = self._lend(os.open(target, os.O_RDONLY))
        elif mark == "<@":
            self._streams[0] = self._descriptor(target, READABLE)
        elif (mark, target) == ("2>@", "1"):
            self._merged = True
        else:
            self._streams[2 if mark[0] == "2" else 1] = self._destination(mark, target)
            self._merged |= "&" in mark

    def _destination(self, mark: str, target: str) -> int:
        if mark.endswith("@"):
            return self._descriptor(target, WRITABLE)
        flags = os.O_WRONLY | os.O_CREAT | (os.O_APPEND if ">>" in mark else os.O_TRUNC)
        with failing_as(f'couldn\'t write file "{target}"'):
            return self._lend(os.open(target, flags, 0o666))

    def _descriptor(self, name: str, direction: int) -> int:
        channel = find_channel(self.interp, name, direction)
        if direction == WRITABLE:
            doing("flushing", channel, channel.flush)
        elif channel.reader.buffered and channel.tell() >= 0:
            channel.seek(0, os.SEEK_CUR)
        descriptor = channel.driver.descriptor(direction)
        if descriptor is not None:
            return descriptor
        stand_in = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `wait`, or once the programs have it)
        if direction == WRITABLE:
            self._relays.append((stand_in, channel))
        else:
            self._lent.enter_context(stand_in).write(encoded(channel.read(None), channel.encoding))
            stand_in.seek(0)
        return stand_in.fileno()

    def _connect(self, directions: int, keeps_errors: bool) -> None:
        streams = self._streams
        if directions & WRITABLE and streams[0] is None:
            theirs, self.writer = os.pipe()
            streams[0] = self._lend(theirs)
        if directions & READABLE and streams[1] is None:
            self.reader, theirs = os.pipe()
            streams[1] = self._lend(theirs)
        if self._merged:
            streams[2] = 1 if streams[1] is None else streams[1]
        elif streams[2] is None and keeps_errors:
            self._errors = tempfile.TemporaryFile()  # noqa: SIM115
            streams[2] = self._errors.fileno()

    def _start(self, stages: Sequence[Stage]) -> None:
        source, last_output, errors = self._streams
        environment = {name: text(value) for name, value in contents(self.interp.top.cell("env")).items()}
        self.interp.host.console.flush()
        for stage in stages:
            following, output = (None, last_output) if stage is stages[-1] else map(self._lend, os.pipe())
            with failing_as(f'couldn\'t execute "{stage.words[0]}"'):
                destination = output if stage.passes_errors else errors
                self.processes.append(
                    subprocess.Popen(stage.words, stdin=source, stdout=output, stderr=destination, env=environment)
                )
            source = following

    def _abandon(self) -> None:
        for descriptor in (self.reader, self.writer):
            if descriptor is not None:
                os.close(descriptor)
        self.detach()

    def detach(self) -> None:
        _detached.extend(self.processes)
        for file in filter(None, (self._errors, *(relay for relay, _ in self._relays))):
            file.close()

    def wait(self) -> TclError | None:
        """The error, if a program failed or wrote to its standard error."""
        try:
            for process in self.processes:
                process.wait()
            for relay, channel in self._relays:
                channel.write(_contents(relay))
            complaint = _contents(self._errors) if self._errors else ""
        finally:
            self.detach()
        failed = [process for process in self.processes if process.returncode]
        if not failed:
            return TclError(complaint) if complaint else None
        identifier, status = failed[-1].pid, failed[-1].returncode
        if status > 0:
            return TclError(complaint or "child process exited abnormally", ["CHILDSTATUS", identifier, status])
        name = signal.Signals(-status).name if -status in list(signal.Signals) else "unknown signal"
        meaning = _SIGNALS.get(name, name)
        return TclError(f"child killed: {meaning}\n{complaint}", ["CHILDKILLED", identifier, name, meaning])


def _contents(file: IO[bytes]) -> str:
    file.seek(0)
    return unify_line_ends(file.read().decode("utf-8", LENIENT))


class PipelineDriver(Descriptors):
    def __init__(self, pipeline: Pipeline) -> None:
        super().__init__(pipeline.reader, pipeline.writer)
        self.pipeline = pipeline
        self.is_file, self._blocking = False, True

    def set_blocking(self, blocking: bool) -> None:
        super().set_blocking(blocking)
        self._blocking = blocking

    def close(self, directions: int) -> None:
        super().close(directions)
        if directions != BOTH:
            return
        if not self._blocking:
            self.pipeline.detach()
        elif error := self.pipeline.wait():
            raise TclError(error.message.removesuffix("\n"), error.code)
