"""Copying from one channel to another, for `fcopy`."""

from collections.abc import Callable
from contextlib import suppress

from quintet.builtins.tcl.channels.channel import Channel, Handler
from quintet.builtins.tcl.channels.drivers import CHUNK
from quintet.builtins.tcl.channels.settings import configure_channel
from quintet.builtins.tcl.channels.table import doing
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value


class Copy:
    def __init__(self, source: Channel, target: Channel, size: int) -> None:
        self.source, self.target, self.size = source, target, size
        self.count = 0
        self.raw = source.encoding == target.encoding  # then bytes pass as they are

    @property
    def is_done(self) -> bool:
        return self.source.reader.at_end or self.count == self.size

    def piece(self) -> bool:
        """Copy some, and say whether that was the last."""
        source, target, encodings = self.source, self.target, (self.source.encoding, self.target.encoding)
        if self.raw:
            for channel in (source, target):
                configure_channel(channel, "-encoding", "binary")
        try:
            wanted = CHUNK if self.size < 0 else min(self.size - self.count, CHUNK)
            content = doing("reading", source, source.read, wanted)
            doing("writing", target, target.write, content)
            doing("writing", target, target.flush)
        finally:
            for channel, encoding in zip((source, target), encodings, strict=True):
                configure_channel(channel, "-encoding", encoding)
        self.count += len(content)
        return self.is_done


class BackgroundCopy:
    """Waits in turn for the source to have more, and for the target to have taken it."""

    def __init__(self, copy: Copy, report: Callable[[list[Value]], object]) -> None:
        self.copy, self.report = copy, report
        self._blocking = {channel: channel.blocking for channel in (copy.source, copy.target)}
        for channel in self._blocking:
            channel.set_blocking(False)
        self._wait_for(READABLE)

    def _wait_for(self, direction: int) -> None:
        self.copy.source.set_handler(self, READABLE, Handler("", self._pass_on) if direction == READABLE else None)
        self.copy.target.set_handler(self, WRITABLE, Handler("", self._go_on) if direction == WRITABLE else None)

    def _pass_on(self) -> None:
        try:
            self.copy.piece()
        except TclError as error:
            self._finish(error.message)
            return
        if self.copy.target.unsent:
            self._wait_for(WRITABLE)
        else:
            self._go_on()

    def _go_on(self) -> None:
        if self.copy.is_done:
            self._finish()
        else:
            self._wait_for(READABLE)

    def _finish(self, *complaint: Value) -> None:
        self._wait_for(0)
        for channel, blocking in self._blocking.items():
            with suppress(OSError):
                channel.set_blocking(blocking)
        self.report([self.copy.count, *complaint])
