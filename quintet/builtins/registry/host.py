"""What a running program can reach: its console, its arguments and, unless sandboxed, the machine."""

from collections.abc import Callable, Sequence
from types import MethodType
from typing import Any, NoReturn, TypeVar, cast

from quintet.builtins.console.streams import Console
from quintet.builtins.registry.declarations import Builtin, Effect
from quintet.errors import RunError

State = TypeVar("State")


class Host:
    def __init__(self, console: Console, arguments: Sequence[str] = ("quintet",), *, sandbox: bool = False) -> None:
        self.console = console
        self.arguments = list(arguments)  # the program's name, then its arguments
        self.sandbox = sandbox
        self._state: dict[Callable[[], object], object] = {}

    def state(self, create: Callable[[], State]) -> State:
        """This session's one result of `create`, such as its random number generator."""
        if create not in self._state:
            self._state[create] = create()
        return cast(State, self._state[create])

    def refusal(self, effect: Effect | None, action: str) -> str | None:
        """Why `action` may not happen, or None if it may."""
        return f"{action} is refused: the sandbox allows no access to {effect}" if self.sandbox and effect else None

    def bind(self, builtin: Builtin, context: object = None) -> Callable[..., Any]:
        """The builtin's function, without argument checks. Every call goes through here, so the sandbox holds."""
        if refusal := self.refusal(builtin.effect, builtin.full_name):

            def refuse(*arguments: object) -> NoReturn:
                raise RunError(refusal)

            return refuse
        if builtin.contextual:
            return MethodType(builtin.function, self if context is None else context)
        return builtin.function
