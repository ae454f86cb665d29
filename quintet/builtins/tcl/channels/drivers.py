"""Where a channel's bytes come from and go to."""

import errno
import io
import os
import stat
from contextlib import suppress
from typing import TextIO

from quintet.builtins.console.streams import Console, is_terminal
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE, wait_for
from quintet.builtins.tcl.runtime.posix import failure
from quintet.builtins.tcl.runtime.values import Value

CHUNK = 1 << 16  # bytes
LINE = -1  # in place of a count: a line is wanted


class Driver:
    """One that can do nothing. Subclasses override what they support."""

    buffering = "full"
    line_end = "lf" if os.linesep == "\n" else "crlf"
    is_file = False  # a regular one, which may start with a byte-order mark

    def read(self, wanted: int) -> bytes | None:
        """Some bytes, none at the end, or None if a non-blocking driver has none yet. It may give more than wanted."""
        raise failure(errno.EINVAL)

    def write(self, data: bytes) -> int:
        """How many it took."""
        raise failure(errno.EINVAL)

    def flush(self) -> None:
        pass

    def finish_output(self) -> None:
        """Write what has been held back for the end of the data."""

    def seek(self, offset: int, origin: int) -> int:
        raise failure(errno.EINVAL)

    def truncate(self, length: int) -> None:
        raise failure(errno.EINVAL)

    def close(self, directions: int) -> None:
        pass

    def set_blocking(self, blocking: bool) -> None:
        pass

    def watch(self, directions: int) -> None:
        """Be told which events have handlers."""

    def descriptor(self, direction: int) -> int | None:
        return None

    def is_ready(self, direction: int) -> bool:
        """Whether it is known to be ready without asking the system."""
        return self.descriptor(direction) is None

    def options(self) -> dict[str, Value]:
        return {}

    def option(self, name: str) -> Value | None:
        return self.options().get(name)

    def configure(self, name: str, value: Value) -> bool:
        """False if it has no such option."""
        return False


class Descriptors(Driver):
    """A file, which has one descriptor for both directions, or pipes."""

    def __init__(self, reading: int | None, writing: int | None) -> None:
        self._files: dict[int, io.FileIO] = {}
        if reading is not None:
            self._files[READABLE] = io.FileIO(reading, "r")
        if writing is not None:
            self._files[WRITABLE] = self._files[READABLE] if writing == reading else io.FileIO(writing, "w")
        self.is_file = all(stat.S_ISREG(os.fstat(file.fileno()).st_mode) for file in self._files.values())

    def __del__(self) -> None:
        """A program need not close what it opened."""
        with suppress(OSError):
            Descriptors.close(self, READABLE | WRITABLE)

    def descriptor(self, direction: int) -> int | None:
        return self._files[direction].fileno() if direction in self._files else None

    def _any(self) -> io.FileIO:
        return next(iter(self._files.values()))

    def read(self, wanted: int) -> bytes | None:
        return self._files[READABLE].read(CHUNK)

    def write(self, data: bytes) -> int:
        try:
            return os.write(self._files[WRITABLE].fileno(), data)
        except BlockingIOError:
            return 0

    def seek(self, offset: int, origin: int) -> int:
        return self._any().seek(offset, origin)

    def truncate(self, length: int) -> None:
        os.ftruncate(self._any().fileno(), length)

    def set_blocking(self, blocking: bool) -> None:
        for file in () if self.is_file else self._files.values():
            os.set_blocking(file.fileno(), blocking)

    def close(self, directions: int) -> None:
        for direction in [direction for direction in self._files if direction & directions]:
            file = self._files.pop(direction)
            if file not in self._files.values():
                file.close()


def _descriptor_of(stream: TextIO | None) -> int | None:
    try:
        return stream.fileno() if stream else None
    except (OSError, ValueError, AttributeError):
        return None


class ConsoleInput(Driver):
    """Takes no more than is asked for, since the prompt or the host may read the same stream afterwards."""

    buffering = "line"

    def __init__(self, console: Console) -> None:
        self._console = console
        self._number = _descriptor_of(console.stdin) if os.name == "posix" else None
        self._blocking = True
        self._ahead: bytes | None = None  # what the stream had buffered when events began to bypass it

    def descriptor(self, direction: int) -> int | None:
        return self._number

    def is_ready(self, direction: int) -> bool:
        return self._number is None or bool(self._ahead)

    def set_blocking(self, blocking: bool) -> None:
        self._blocking = blocking
        self.watch(0 if blocking else READABLE)

    def watch(self, directions: int) -> None:
        if not directions or self._number is None or self._ahead is not None:
            return
        self._ahead, blocking = b"", os.get_blocking(self._number)
        os.set_blocking(self._number, False)
        try:
            with suppress(BlockingIOError):
                self._ahead = self._console.stdin.read(CHUNK).encode("utf-8", "surrogateescape")
        finally:
            os.set_blocking(self._number, blocking)

    def read(self, wanted: int) -> bytes | None:
        console = self._console
        if self._ahead:
            data, self._ahead = self._ahead, b""
            return data
        if wanted == LINE and self._ahead is None and is_terminal(console.stdin):
            line = console.read_line()
            return b"" if line is None else f"{line}\n".encode("utf-8", "surrogateescape")
        with console.borrowed():
            if self._ahead is not None and self._number is not None:
                ready = self._blocking or wait_for({self._number: READABLE}, 0)
                return os.read(self._number, CHUNK) if ready else None
            if not console.stdin:
                return b""
            content = console.stdin.readline() if wanted == LINE else console.stdin.read(wanted)
        if content.endswith("\n") and is_terminal(console.stdin):
            console.line_open = False
        return content.encode("utf-8", "surrogateescape")


class ConsoleOutput(Driver):
    buffering = "line"
    line_end = "lf"  # the stream translates for itself

    def __init__(self, console: Console, *, errors: bool) -> None:
        self._console, self._errors = console, errors
        self.buffering = "none" if errors else "line"

    def descriptor(self, direction: int) -> int | None:
        return _descriptor_of(self._console.stderr if self._errors else self._console.stdout)

    def is_ready(self, direction: int) -> bool:
        return True

    def write(self, data: bytes) -> int:
        (self._console.write_error if self._errors else self._console.write)(data.decode("utf-8", "surrogateescape"))
        return len(data)

    def flush(self) -> None:
        self._console.flush()
