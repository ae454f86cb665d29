"""The syntax trees of scripts and expressions.

Whether a word is a script or an expression is up to the command that gets it, so a literal keeps both parses.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from quintet.builtins.tcl.runtime.values import Value, canonical
from quintet.interpreter.frame.source import Source

_LOOPS = frozenset(("for", "foreach", "while", "lmap", "dict"))


class Computed(Source):
    """A text that the program made, in which no place is worth showing."""

    NAME = "<eval>"

    def __init__(self, text: str) -> None:
        self.text, self.name, self.path = text, self.NAME, None


class Sourced(Source):
    """A file that the program loaded. Most of a library never runs, or runs just a few times."""


class Literal:
    """With a `source`, the range from `start` to `end` there reads as the text does."""

    __slots__ = ("end", "expression", "items", "script", "source", "start", "text", "value")

    def __init__(self, text: str, source: Source | None = None, start: int = 0, end: int = 0) -> None:
        self.text = text
        self.value = canonical(text) if text[-1:].isdigit() else text
        self.source, self.start, self.end = source, start, end
        self.script: Script | None = None
        self.expression: Expression | None = None
        self.items: list[Literal] | None = None


class Variable:
    __slots__ = ("key", "name", "source", "start")

    def __init__(self, name: str, key: "Word | None", source: Source, start: int) -> None:
        self.name, self.key, self.source, self.start = name, key, source, start


class Joined:
    __slots__ = ("parts",)

    def __init__(self, parts: "list[Word]") -> None:
        self.parts = parts


class Expanded:
    """A word after `{*}`."""

    __slots__ = ("word",)

    def __init__(self, word: "Word") -> None:
        self.word = word


class Known(NamedTuple):
    """What a command's first `skipped` words stood for in one namespace, in one edition of the commands."""

    namespace: object
    edition: int
    function: Callable[..., Value] | None  # None for anything but a builtin that takes the remaining words
    skipped: int


class Command:
    __slots__ = ("alone", "builtin", "end", "gaps", "is_loop", "source", "start", "template", "words")

    def __init__(self, words: "list[Word]", source: Source, start: int, end: int) -> None:
        self.words, self.source, self.start, self.end = words, source, start, end
        self.alone: Script | None = None  # a script of just this command, under which a loop is compiled
        self.is_loop = _looks_like_a_loop(words)
        # For direct evaluation: the values of the literal words, and the other words with their positions.
        self.template: list[Value] | None = None
        self.gaps: list[tuple[int, Word]] | None = None
        self.builtin: Known | None = None

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]


class Rest(Command):
    """The remaining turns of a loop whose code went stale, as a `for` with nothing to start with.

    If its own code goes stale, that gives whether a step is due, and otherwise the empty string.
    """

    __slots__ = ()


def _looks_like_a_loop(words: "list[Word]") -> bool:
    first = words[0]
    if not (isinstance(first, Literal) and first.text in _LOOPS and len(words) > 2 and isinstance(words[-1], Literal)):
        return False
    return first.text != "dict" or (isinstance(words[1], Literal) and words[1].text == "for")


class Runnable:
    """What is evaluated directly at first, and compiled once it has run often."""

    __slots__ = ("compilations", "compiled", "generation", "needs_frame", "runs", "source", "start")

    def __init__(self, source: Source, start: int) -> None:
        self.source, self.start = source, start
        self.runs = self.generation = self.compilations = 0
        self.compiled: dict[object, Any] = {}
        self.needs_frame = False  # its variables have had to go back there while it ran


class Script(Runnable):
    __slots__ = ("commands", "procedures", "stepper")

    def __init__(self, commands: list[Command], source: Source, start: int) -> None:
        super().__init__(source, start)
        self.commands = commands
        self.procedures = 0  # that have been compiled with it for their body
        self.stepper: Any = None  # see `stepping`


class Expression(Runnable):
    __slots__ = ("root",)

    def __init__(self, root: "Term", source: Source, start: int) -> None:
        super().__init__(source, start)
        self.root = root


class Operation:
    """An operator with one or two operands, or `?` with three."""

    __slots__ = ("operands", "operator", "source", "start")

    def __init__(self, operator: str, operands: "list[Term]", source: Source, start: int) -> None:
        self.operator, self.operands, self.source, self.start = operator, operands, source, start


class Function(Operation):
    """A call of the command that `operator` names."""

    __slots__ = ()


Word = Literal | Variable | Joined | Expanded | Script
Term = Word | Operation
Placed = Command | Variable | Operation
