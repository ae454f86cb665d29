"""The errors that programs, the command line and the Python API share."""

from collections.abc import Iterable
from typing import NamedTuple, Self


class Location(NamedTuple):
    """A place in a source. Lines and columns count from 1, columns in characters."""

    file: str
    line: int
    column: int
    text: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class Frame(NamedTuple):
    """One call on the program's stack. `function` is None at the top level."""

    function: str | None
    location: Location


class QuintetError(Exception):
    """A program could not be compiled or failed while running."""

    def __init__(self, message: str, location: Location | None = None, *, hint: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.location = location
        self.hint = hint
        self.stack: list[Frame] = []  # innermost call first
        self.unknown_name: str | None = None  # if the fault is a name that is not defined

    def about_unknown(self, name: str) -> Self:
        """Mark the fault as an undefined name, which the REPL then looks for in the other languages."""
        self.unknown_name = name
        return self

    def __str__(self) -> str:
        return f"{self.location}: {self.message}" if self.location else self.message


class CompileError(QuintetError):
    """A fault found before anything ran."""


class UnfinishedInput(CompileError):
    """The text ended where more could follow, so the prompt asks for another line."""


class RunError(QuintetError):
    """A fault while running. Raise it without a location: the engine reads that from the traceback."""


class InternalError(QuintetError):
    """A bug in Quintet, not in the program."""

    def __init__(self, cause: BaseException) -> None:
        super().__init__(
            f"internal error: {type(cause).__name__}: {cause}",
            hint="this is a bug in Quintet; please report it with the program that caused it",
        )


class UsageError(QuintetError):
    """An unknown language or theme, or a file that cannot be read."""


class ProgramExit(BaseException):
    """The program asked to stop. It is no `Exception`, so a program's own catch lets it pass."""

    def __init__(self, status: int = 0) -> None:
        super().__init__(status)
        self.status = status


def did_you_mean(name: str, known: Iterable[str]) -> str | None:
    """A hint that names the closest of `known`, or None where nothing is close."""
    from difflib import get_close_matches

    spellings = {candidate.casefold(): candidate for candidate in known if candidate != name}
    matches = get_close_matches(name.casefold()[:100], spellings, n=1, cutoff=0.65)
    return f"did you mean '{spellings[matches[0]]}'?" if matches else None
