"""A channel: its settings, its output buffer and its event handlers."""

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from quintet.builtins.tcl.channels.drivers import CHUNK, ConsoleOutput, Driver
from quintet.builtins.tcl.channels.reader import Reader
from quintet.builtins.tcl.runtime.encodings import encoded
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE, Action, EventLoop, Wish
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value

_LINE_ENDS = {"crlf": "\r\n", "cr": "\r"}
BOTH = READABLE | WRITABLE


class Handler(NamedTuple):
    script: Value  # what `fileevent` tells of it
    action: Action


class Channel:
    def __init__(self, name: str, driver: Driver, directions: int, loop: EventLoop) -> None:
        self.name = name
        self.driver = driver
        self.directions = directions
        self.reader = Reader(driver)
        self.blocking = True
        self.buffering, self.buffer_size = driver.buffering, 4096
        self.encoding, self.profile, self.line_end = "utf-8", "strict", driver.line_end
        self.end_mark = ""  # written on closing
        self.holders = 0  # interpreters
        self.unsent = bytearray()
        self.handlers: dict[tuple[object, int], Handler] = {}  # by their owner and direction
        self._loop = loop
        self._overdue = False  # the driver would not take all that was flushed
        self._closing = 0  # the directions to close once it has
        self._immediate = isinstance(driver, ConsoleOutput)  # the console has a buffer of its own

    @property
    def is_plain(self) -> bool:
        """Whether text reaches the console as it is."""
        return isinstance(self.driver, ConsoleOutput) and (self.encoding, self.line_end) == ("utf-8", "lf")

    def replace_driver(self, driver: Driver) -> None:
        self.driver = self.reader.driver = driver
        self._immediate = isinstance(driver, ConsoleOutput)

    def read_line(self) -> str | None:
        if self.unsent and self.driver.is_file:
            self._send()
        return self.reader.read_line()

    def read(self, count: int | None) -> str:
        if self.unsent and self.driver.is_file:
            self._send()
        return self.reader.read(count)

    def write(self, content: str) -> None:
        if self.directions & READABLE and self.reader.buffered and self.tell() >= 0:
            self.seek(0, os.SEEK_CUR)
        has_line = "\n" in content
        if self.line_end in _LINE_ENDS:
            content = content.replace("\n", _LINE_ENDS[self.line_end])
        is_plain = self.encoding == "utf-8" and content.isascii()
        self.unsent += content.encode() if is_plain else encoded(content, self.encoding, self.profile)
        prompt = self._immediate or self.buffering == "none" or (has_line and self.buffering == "line")
        if prompt or len(self.unsent) >= self.buffer_size:
            self._send()

    def flush(self) -> None:
        self._send()
        self.driver.flush()

    def settle(self, last: bool) -> None:
        """Send what is waiting. When the program ends, that includes what a transform holds back."""
        if self.unsent:
            self.flush()
        if last:
            self.driver.finish_output()

    def _send(self) -> None:
        """What a non-blocking driver will not take now goes in the background. What fails is dropped."""
        try:
            while self.unsent:
                data, self.unsent[:CHUNK] = bytes(self.unsent[:CHUNK]), b""
                taken = self.driver.write(data)
                self.unsent[:0] = data[taken:]
                if not taken:
                    break
        except (OSError, TclError):
            self.unsent.clear()
            raise
        finally:
            if self._overdue != bool(self.unsent):
                self._overdue = bool(self.unsent)
                self._update_watch()

    def _send_in_background(self) -> None:
        with suppress(OSError, TclError):
            self._send()
        if self._closing and not self.unsent:
            directions, self._closing = self._closing, 0
            with suppress(OSError, TclError):
                self.driver.close(directions)

    def tell(self) -> int:
        try:
            return self.driver.seek(0, os.SEEK_CUR) - self.reader.buffered + len(self.unsent)
        except OSError:
            return -1

    def seek(self, offset: int, origin: int) -> None:
        self._send()
        self.driver.seek(offset - self.reader.buffered * (origin == os.SEEK_CUR), origin)
        self.reader.take_buffered()

    def set_blocking(self, blocking: bool) -> None:
        self.driver.set_blocking(blocking)
        self.blocking = blocking

    def close(self, directions: int = BOTH) -> None:
        writing = directions & self.directions & WRITABLE
        for key in [key for key in self.handlers if key[1] & directions]:
            self.set_handler(*key, None)
        self.directions &= ~directions
        directions = directions if self.directions else BOTH
        try:
            if writing:
                self.unsent += self.end_mark.encode()
                self.flush()
        finally:
            if self._overdue:
                self._closing |= directions
            else:
                self.driver.close(directions)

    def set_handler(self, owner: object, direction: int, handler: Handler | None) -> None:
        if handler:
            self.handlers[owner, direction] = handler
        elif not self.handlers.pop((owner, direction), None):
            return
        self._update_watch()

    def _update_watch(self) -> None:
        wanted = sum({direction for _, direction in self.handlers} | {WRITABLE * self._overdue})
        if wanted:
            self._loop.watched[self] = None
        else:
            self._loop.watched.pop(self, None)
        self.driver.watch(wanted)

    def wishes(self) -> Iterator[Wish]:
        for direction in (READABLE, WRITABLE):
            handled = any(key[1] == direction for key in self.handlers)
            if not (handled or (direction == WRITABLE and self._overdue)):
                continue
            waiting = direction == READABLE and self.reader.buffered and not self.reader.blocked
            if waiting or self.driver.is_ready(direction):
                yield Wish(None, direction, partial(self.notify, direction))
            elif (descriptor := self.driver.descriptor(direction)) is not None:
                yield Wish(descriptor, direction, partial(self.notify, direction))

    def notify(self, direction: int) -> None:
        if direction == WRITABLE and self._overdue:
            self._send_in_background()
            return
        for key in [key for key in self.handlers if key[1] == direction]:
            if key in self.handlers:
                self.handlers[key].action()
