"""Drivers whose work a Tcl command does: those of `chan create` and `chan push`."""

import errno
import os
from collections.abc import Sequence
from contextlib import suppress

from quintet.builtins.tcl.channels.channel import BOTH, Channel
from quintet.builtins.tcl.channels.drivers import Driver
from quintet.builtins.tcl.channels.transforms import Transform
from quintet.builtins.tcl.runtime.encodings import as_bytes, from_bytes
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, as_dict, as_list, integer, text, texts

DIRECTIONS = {"read": READABLE, "write": WRITABLE}
_ORIGINS = ("start", "current", "end")


def direction_names(directions: int) -> list[Value]:
    return [name for name, direction in DIRECTIONS.items() if directions & direction]


class _Implementation:
    """A command prefix that is called with a method's name, a handle and arguments."""

    def __init__(self, interp: Interp, prefix: Value, handle: str, directions: int, required: Sequence[str]) -> None:
        self.interp, self.prefix, self.handle = interp, as_list(prefix), handle
        interp.expect_callbacks()
        self.methods = texts(as_list(self("initialize", direction_names(directions))))
        if not {"initialize", "finalize", *required} <= set(self.methods):
            raise TclError(f'chan handler "{text(prefix)} initialize" does not support all required methods')

    def __call__(self, method: str, *arguments: Value) -> Value:
        return self.interp.invoke_at_top([*self.prefix, method, self.handle, *arguments])

    def if_supported(self, method: str, *arguments: Value) -> Value:
        return self(method, *arguments) if method in self.methods else ""


class Reflected(Driver):
    def __init__(self, interp: Interp, prefix: Value, name: str, directions: int) -> None:
        self._call = _Implementation(interp, prefix, name, directions, ["watch", *texts(direction_names(directions))])
        self.watching = 0

    def _unless_blocked(self, method: str, argument: Value) -> Value | None:
        try:
            return self._call(method, argument)
        except TclError as error:
            if error.message in ("EAGAIN", str(-errno.EAGAIN)):
                return None
            raise

    def read(self, wanted: int) -> bytes | None:
        data = self._unless_blocked("read", 4096)
        return None if data is None else as_bytes(data)

    def write(self, data: bytes) -> int:
        taken = self._unless_blocked("write", from_bytes(data))
        if taken is not None and not 0 < integer(taken) <= len(data):
            raise TclError("write wrote more than requested" if integer(taken) else "write wrote nothing")
        return integer(taken or 0)

    def seek(self, offset: int, origin: int) -> int:
        if "seek" not in self._call.methods:
            return super().seek(offset, origin)
        return integer(self._call("seek", offset, _ORIGINS[origin]))

    def truncate(self, length: int) -> None:
        if "truncate" not in self._call.methods:
            super().truncate(length)
        self._call("truncate", length)

    def close(self, directions: int) -> None:
        if directions == BOTH:
            self._call("finalize")

    def set_blocking(self, blocking: bool) -> None:
        self._call.if_supported("blocking", int(blocking))

    def watch(self, directions: int) -> None:
        if directions != self.watching:
            self.watching = directions
            with suppress(TclError):
                self._call("watch", direction_names(directions))

    def is_ready(self, direction: int) -> bool:
        return False  # it says so itself, with `chan postevent`

    def options(self) -> dict[str, Value]:
        return as_dict(self._call.if_supported("cgetall"))

    def option(self, name: str) -> Value | None:
        return self._call("cget", name) if "cget" in self._call.methods else None

    def configure(self, name: str, value: Value) -> bool:
        self._call.if_supported("configure", name, value)
        return "configure" in self._call.methods


class ScriptedTransform(Transform):
    def __init__(self, interp: Interp, prefix: Value, channel: Channel, handle: str) -> None:
        self._call = _Implementation(interp, prefix, handle, channel.directions, ())
        super().__init__(channel)

    def _converted(self, method: str, data: bytes) -> bytes:
        return as_bytes(self._call(method, from_bytes(data))) if method in self._call.methods else data

    def decode(self, data: bytes) -> bytes:
        return self._converted("read", data) if data else as_bytes(self._call.if_supported("drain"))

    def encode(self, data: bytes) -> bytes:
        return self._converted("write", data) if data else as_bytes(self._call.if_supported("flush"))

    def seek(self, offset: int, origin: int) -> int:
        if offset or origin != os.SEEK_CUR:
            self._call.if_supported("clear")
            self.finish_output()
        return super().seek(offset, origin)

    def finish(self) -> None:
        try:
            super().finish()
        finally:
            self._call("finalize")
