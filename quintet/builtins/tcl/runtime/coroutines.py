"""Coroutines. Each has a stack of its own, so it can yield from any depth, and other code pays nothing for them."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, cast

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
        self._stack: Any = greenlet(lambda _: interp.invoke(words, start))
        self._frame = interp.top
        self._running = False
        self._takes_list = False  # it waits in `yieldto`

    def invoke(self, words: Sequence[Value]) -> Value:
        answer = self._resume(words)
        return self._follow(answer) if isinstance(answer, Transfer) else answer

    def _resume(self, words: Sequence[Value]) -> Value | Transfer:
        if self._takes_list:
            return self._switch([*words[1:]])
        if len(words) > 2:
            raise wrong_args(f"{text(words[0])} ?arg?")
        return self._switch(words[1] if len(words) > 1 else "")

    def _follow(self, answer: Value | Transfer) -> Value:
        """Coroutines that yield to each other do so in this loop, so that the stack does not grow."""
        interp = self.interp
        while isinstance(answer, Transfer):
            target = interp.find_command(text(answer.words[0]), answer.namespace)
            if not isinstance(target, Coroutine) or interp.traced_commands:
                return interp.with_frames(interp.invoke, answer.words, answer.namespace)
            answer = target._resume(answer.words)
        return answer

    def entry(self, name: str, count: int) -> Callable[..., Value]:
        if count > 1:
            return super().entry(name, count)

        def resume(*given: Value) -> Value:
            answer = self._switch([*given] if self._takes_list else given[0] if given else "")
            return self._follow(answer) if isinstance(answer, Transfer) else answer

        return resume

    def is_discreet(self) -> bool:
        return True

    def probe(self, words: Sequence[Value]) -> Value:
        """Run a command where it waits, and leave it waiting."""
        return cast(Outcome, self._switch(_Probe(words))).resume()

    def _switch(self, message: object) -> Value | Transfer:
        if self._running:
            raise TclError(f'coroutine "{self.name}" is already running', "TCL COROUTINE BUSY")
        interp, stack, caller = self.interp, self._stack, getcurrent()
        try:
            if stack.parent is not caller:  # setting it walks the whole chain of callers
                stack.parent = caller
        except (GreenletError, ValueError):
            raise TclError(f'coroutine "{self.name}" belongs to another thread', "TCL COROUTINE BUSY") from None
        frame, script, coroutine = interp.frame, interp.script, interp.coroutine
        interp.frame, interp.coroutine, self._running = self._frame, self, True
        try:
            answer: Value | Transfer = stack.throw() if message is GreenletExit else stack.switch(message)
            return answer
        finally:
            self._frame, self._running = interp.frame, False
            interp.frame, interp.script, interp.coroutine = frame, script, coroutine
            if self.is_deleted:
                self.deleted()
            elif stack.dead:
                interp.delete_command(self)

    def suspend(self, answer: Value | Transfer) -> Value:
        """Give the caller an answer, and wait for the next call."""
        self._takes_list = answer.__class__ is Transfer
        message = self._stack.parent.switch(answer)
        while message.__class__ is _Probe:
            outcome = self.interp.with_frames(outcomes.attempt, self.interp, [*message.words])
            message = self._stack.parent.switch(outcome)
        value: Value = message
        while self.injected:
            words = [*self.injected.pop(), "yieldto" if self._takes_list else "yield", value]
            value = self.interp.with_frames(self.interp.invoke, words)
        return value

    def deleted(self) -> None:
        """One that is running goes on until it yields."""
        self.is_deleted = True
        if self._stack and not self._running:
            self._switch(GreenletExit)
