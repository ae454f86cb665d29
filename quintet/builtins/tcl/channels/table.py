"""The channels that an interpreter has open."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from quintet.builtins.tcl.channels.channel import Channel
from quintet.builtins.tcl.channels.drivers import ConsoleInput, ConsoleOutput, Driver
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE, event_loop
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.posix import os_error
from quintet.builtins.tcl.runtime.signals import TclError, attempt_all
from quintet.builtins.tcl.runtime.values import Value, text

_Result = TypeVar("_Result")
_PURPOSES = {READABLE: "reading", WRITABLE: "writing"}


class _Numbers(Counter[str]):
    """Of the channels made so far, for each kind. Names are unique among interpreters, which may share channels."""


class Table:
    def __init__(self, interp: Interp) -> None:
        self.interp = interp
        self.channels: dict[str, Channel] = {}
        self._vacant: list[str] = []  # standard channels that were closed, whose names the next ones take
        interp.after_entry.append(self.settle)
        if not interp.safe:
            console, loop = interp.host.console, event_loop(interp)
            self.add(Channel("stdin", ConsoleInput(console), READABLE, loop))
            self.add(Channel("stdout", ConsoleOutput(console, errors=False), WRITABLE, loop))
            self.add(Channel("stderr", ConsoleOutput(console, errors=True), WRITABLE, loop))

    def new_name(self, kind: str) -> str:
        numbers = self.interp.host.state(_Numbers)
        numbers[kind] += 1
        return f"{kind}{numbers[kind] + (2 if kind == 'file' else -1)}"

    def open(self, kind: str, driver: Driver, directions: int) -> Channel:
        name = self._vacant.pop(0) if self._vacant else self.new_name(kind)
        return self.add(Channel(name, driver, directions, event_loop(self.interp)))

    def add(self, channel: Channel) -> Channel:
        if self.channels.get(channel.name) is not channel:
            self.channels[channel.name] = channel
            channel.holders += 1
        return channel

    def find(self, name: Value, direction: int = 0) -> Channel:
        channel = self.channels.get(name if name.__class__ is str else text(name))
        if channel is None:
            raise TclError(f'can not find channel named "{text(name)}"', ["TCL", "LOOKUP", "CHANNEL", name])
        if direction & ~channel.directions:
            raise TclError(f'channel "{text(name)}" wasn\'t opened for {_PURPOSES[direction]}')
        return channel

    def release(self, channel: Channel) -> None:
        """Close the channel, unless another interpreter has it too."""
        channel.holders -= 1
        for direction in _PURPOSES:
            channel.set_handler(self.interp, direction, None)
        try:
            if not channel.holders:
                doing("closing", channel, channel.close)
        finally:
            self.channels.pop(channel.name, None)
            if channel.name in ("stdin", "stdout", "stderr"):
                self._vacant.append(channel.name)
                self.note_change()

    def note_change(self) -> None:
        """`puts` goes straight to the console while that is all that `stdout` would do."""
        plain = "stdout" in self.channels and self.channels["stdout"].is_plain
        if plain != self.interp.plain_output:
            self.interp.plain_output = plain
            self.interp.invalidate()

    def settle(self, last: bool) -> None:
        """A program need not close what it wrote."""
        attempt_all(partial(doing, "flushing", channel, channel.settle, last) for channel in self.channels.values())


def find_channel(interp: Interp, name: Value, direction: int = 0) -> Channel:
    return interp.state(Table).find(name, direction)


def write_to(interp: Interp, name: Value, content: str) -> None:
    channel = interp.state(Table).find(name, WRITABLE)
    doing("writing", channel, channel.write, content)


def doing(action: str, channel: Channel, operation: Callable[..., _Result], *arguments: object) -> _Result:
    try:
        return operation(*arguments)
    except OSError as error:
        if isinstance(error, BrokenPipeError) and isinstance(channel.driver, ConsoleOutput):
            raise  # whatever reads the program's output has gone, so the program ends
        raise os_error(f'error {action} "{channel.name}"', error) from None
