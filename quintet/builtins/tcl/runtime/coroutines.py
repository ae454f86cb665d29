"""Coroutines. Each has a stack of its own, so it can yield from any depth, and other code pays nothing for them."""

from collections.abc import Sequence
from typing import NamedTuple, cast

from greenlet import GreenletExit, getcurrent, greenlet
from greenlet import error as GreenletError

from quintet.builtins.tcl.runtime import outcomes
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.outcomes import Outcome
from quintet.builtins.tcl.runtime.scopes import Command, Namespace
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, text


class Transfer(NamedTuple):
    """From `yieldto`: a command to run in place of the coroutine's caller's call."""

    words: Sequence[Value]
    namespace: Namespace


class _Probe(NamedTuple):
    words: Sequence[Value]


class Coroutine(Command):
    kind = "coroutine"

    def __init__(self, interp: Interp, words: Sequence[Value], start: Namespace) -> None:
        self.interp = interp
        self.is_deleted = False
        self.injected: list[Sequence[Value]] = []
        self._stack = greenlet(lambda _: interp.invoke(words, start))
        self._frame = interp.top
        self._running = False
        self._takes_list = False  # it waits in `yieldto`

    def invoke(self, words: Sequence[Value]) -> Value:
        # Coroutines that yield to each other do so in this loop, so that the stack does not grow.
        while True:
            if len(words) > 2 and not self._takes_list:
                raise wrong_args(f"{text(words[0])} ?arg?")
            given = [*words[1:]]
            answer = self._switch(given if self._takes_list else next(iter(given), ""))
            if not isinstance(answer, Transfer):
                return cast(Value, answer)
            words = answer.words
            target = self.interp.find_command(text(words[0]), answer.namespace)
            if not isinstance(target, Coroutine) or self.interp.traced_commands:
                return self.interp.with_frames(self.interp.invoke, words, answer.namespace)
            self = target

    def is_discreet(self) -> bool:
        return True

    def probe(self, words: Sequence[Value]) -> Value:
        """Run a command where it waits, and leave it waiting."""
        return cast(Outcome, self._switch(_Probe(words))).resume()

    def _switch(self, message: object) -> object:
        if self._running:
            raise TclError(f'coroutine "{self.name}" is already running', "TCL COROUTINE BUSY")
        interp, stack = self.interp, self._stack
        try:
            stack.parent = getcurrent()
        except (GreenletError, ValueError):
            raise TclError(f'coroutine "{self.name}" belongs to another thread', "TCL COROUTINE BUSY") from None
        outer = interp.frame, interp.script, interp.coroutine
        interp.frame, interp.coroutine, self._running = self._frame, self, True
        try:
            return stack.throw() if message is GreenletExit else stack.switch(message)
        finally:
            self._frame, self._running = interp.frame, False
            interp.frame, interp.script, interp.coroutine = outer
            if self.is_deleted:
                self.deleted()
            elif stack.dead:
                interp.delete_command(self)

    def suspend(self, answer: Value | Transfer) -> Value:
        """Give the caller an answer, and wait for the next call."""
        self._takes_list = isinstance(answer, Transfer)
        message = self._back(answer)
        while isinstance(message, _Probe):
            message = self._back(self.interp.with_frames(outcomes.attempt, self.interp, [*message.words]))
        value = cast(Value, message)
        while self.injected:
            words = [*self.injected.pop(), "yieldto" if self._takes_list else "yield", value]
            value = self.interp.with_frames(self.interp.invoke, words)
        return value

    def _back(self, answer: object) -> object:
        caller = self._stack.parent
        assert caller is not None
        return caller.switch(answer)

    def deleted(self) -> None:
        """One that is running goes on until it yields."""
        self.is_deleted = True
        if self._stack and not self._running:
            self._switch(GreenletExit)
