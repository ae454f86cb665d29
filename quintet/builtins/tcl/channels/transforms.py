"""Drivers that are stacked on another and change the bytes as they pass."""

from quintet.builtins.tcl.channels.channel import BOTH, Channel
from quintet.builtins.tcl.channels.drivers import Driver
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE
from quintet.builtins.tcl.runtime.values import Value


class Transform(Driver):
    """`decode` and `encode` are given no bytes at the end of the data, and then give what they have held back."""

    def __init__(self, channel: Channel) -> None:
        channel.flush()
        self.below = channel.driver
        self._writes = bool(channel.directions & WRITABLE)
        self._unread = channel.reader.take_buffered()
        self._unsent = b""
        self._drained = False
        channel.replace_driver(self)

    def decode(self, data: bytes) -> bytes:
        return data

    def encode(self, data: bytes) -> bytes:
        return data

    def read(self, wanted: int) -> bytes | None:
        while True:
            data, self._unread = self._unread or self.below.read(wanted), b""
            if data is None or (not data and self._drained):
                return data
            self._drained = not data
            if (decoded := self.decode(data)) or not data:
                return decoded

    def write(self, data: bytes) -> int:
        if not self.send(b""):
            return 0
        self.send(self.encode(data))
        return len(data)

    def send(self, data: bytes) -> bool:
        """Whether the driver below has taken all so far."""
        self._unsent += data
        while self._unsent and (taken := self.below.write(self._unsent)):
            self._unsent = self._unsent[taken:]
        return not self._unsent

    def finish_output(self) -> None:
        if self._writes and not self.send(self.encode(b"")):
            self.below.set_blocking(True)
            self.send(b"")

    def finish(self) -> None:
        """It is being taken off the channel."""
        self.finish_output()

    def close(self, directions: int) -> None:
        try:
            if directions == BOTH:
                self.finish()
            elif directions == WRITABLE:
                self.finish_output()
                self._writes = False
        finally:
            self.below.close(directions)

    def flush(self) -> None:
        self.send(b"")
        self.below.flush()

    def seek(self, offset: int, origin: int) -> int:
        return self.below.seek(offset, origin)

    def set_blocking(self, blocking: bool) -> None:
        self.below.set_blocking(blocking)

    def watch(self, directions: int) -> None:
        self.below.watch(directions)

    def descriptor(self, direction: int) -> int | None:
        return self.below.descriptor(direction)

    def is_ready(self, direction: int) -> bool:
        return (direction == READABLE and bool(self._unread)) or self.below.is_ready(direction)

    def options(self) -> dict[str, Value]:
        return self.below.options()

    def option(self, name: str) -> Value | None:
        return self.options().get(name, self.below.option(name))

    def configure(self, name: str, value: Value) -> bool:
        return self.below.configure(name, value)
