"""What every language gives the session, the command line and the REPL."""

import ast
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from quintet.builtins.common.files import reason
from quintet.builtins.console.pictures import Picture
from quintet.builtins.registry.host import Host
from quintet.errors import Frame, InternalError, QuintetError, RunError
from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.frame.source import Source
from quintet.stack import deep_recursion, with_room

NO_VALUE: Any = object()  # the result of an entry whose last statement has nothing to show
_RECURRING = 100  # times in one call stack


class Program(NamedTuple):
    """A compiled entry. `run` gives the last statement's value, or NO_VALUE."""

    python: Sequence[ast.stmt]
    run: Callable[[], object]


class Engine(ABC):
    """One language's state: everything that its entries have defined."""

    def __init__(self, host: Host) -> None:
        self.host = host
        self.linker = Linker()
        self.echo: Callable[[object], None] | None = None  # shows a value other than the entry's last, at the prompt
        self._last_picture: Picture | None = None

    @abstractmethod
    def compile(self, source: Source, *, final: bool) -> Program:
        """Compile an entry and change nothing that a program could notice.

        `final` promises that no entry will follow, so the compiler may assume that it sees every use of every name.
        """

    @abstractmethod
    def variables(self) -> Mapping[str, object]:
        """The names that the user has defined, with their values. Never runs the user's code."""

    @abstractmethod
    def define(self, name: str, value: object) -> None:
        """Bind a name to Python data or a Python function. Raises ValueError or TypeError for a bad one."""

    @abstractmethod
    def remember(self, value: object) -> None:
        """Keep one of the language's own values as `_`."""

    @abstractmethod
    def to_python(self, value: object) -> object:
        """One of the language's values as plain Python data."""

    @abstractmethod
    def to_text(self, value: object) -> str:
        """One of the language's values as the language prints it."""

    def translate(self, error: Exception) -> RunError | None:
        """The language's error for a Python exception that generated code is meant to raise."""
        return None

    def poll(self) -> float | None:
        """Look after timers and windows while the prompt waits, without running any of the program's code.

        Returns the seconds until the next poll: 0 if `run_pending` has work now, and None if there is nothing to watch.
        """
        return None

    def run_pending(self) -> None:  # noqa: B027 (most languages leave nothing behind)
        """Run the handlers that `poll` found due. They may print, and may raise QuintetError."""

    def close(self) -> None:  # noqa: B027
        """Take away the windows and sounds that entries have left, when the engine is no longer wanted."""

    def picture(self) -> Picture | None:
        """What the entries have drawn, if anything. `picture.png()` is a PNG file's contents."""
        return None

    def changed_picture(self) -> Picture | None:
        """The picture, if it differs from the one that this gave last."""
        earlier, self._last_picture = self._last_picture, self.picture()
        return None if self._last_picture == earlier else self._last_picture

    def has_window(self) -> bool:
        """Whether the picture is drawn in a window, so that the user has seen it already."""
        return False

    def execute(self, source: Source, *, final: bool = False) -> object:
        """Compile and run an entry."""
        return self.guarded(lambda: self.compile(source, final=final).run(), source)

    def guarded(self, action: Callable[[], object], source: Source) -> object:
        """Do work on a program's behalf, so that whatever goes wrong comes out as a positioned QuintetError."""
        try:
            with deep_recursion():
                return with_room(action)
        except BrokenPipeError:
            raise
        except Exception as error:
            failure = self._as_failure(error)
            failure.stack = failure.stack or self.linker.stack(error.__traceback__)
            if isinstance(error, RecursionError):
                failure.stack = _from_recursion(failure.stack)
            failure.location = failure.location or (failure.stack[0].location if failure.stack else source.locate(0))
            cause = error if isinstance(failure, InternalError) else failure.__cause__
        finally:
            self.host.console.restore()
        # Raised out here, so that the error does not keep the program's frames and their data alive.
        raise failure.with_traceback(None) from cause

    def _as_failure(self, error: Exception) -> QuintetError:
        if translated := self.translate(error):
            return translated
        match error:
            case QuintetError():
                return error
            case RecursionError():
                return RunError(
                    "stack overflow", hint="look for recursion that never ends, or a value that holds itself"
                )
            case MemoryError():
                return RunError("out of memory")
            case OSError():
                return RunError(f"input or output failed: {reason(error)}")
            case UnicodeEncodeError():
                return RunError(f"the output cannot hold this text: {error}")
        return InternalError(error)


def call_python(function: Callable[..., object], name: str, arguments: Sequence[object]) -> object:
    """Call a function from `Session.define`. Its exception becomes the cause of an error in the program."""
    try:
        return function(*arguments)
    except (QuintetError, RecursionError):
        raise
    except Exception as error:
        raise RunError(f"{name} raised {type(error).__name__}: {error}") from error


def _from_recursion(stack: list[Frame]) -> list[Frame]:
    """Without the innermost calls that do not recur, since where exactly the room ran out is chance."""
    times = Counter(stack)
    first = next((depth for depth, frame in enumerate(stack) if times[frame] > _RECURRING), 0)
    return stack[first:]
