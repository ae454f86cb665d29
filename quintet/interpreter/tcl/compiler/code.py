"""A generated expression with what is known of its value, and what a pass over a script finds out."""

import ast
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from quintet.builtins.tcl.runtime.variables import Var
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.syntax import Command, Expanded, Literal, Word

# A kind is a set of these bits.
INT, FLOAT, STR, LIST, DICT = 1, 2, 4, 8, 16
UNSET = 32  # of a variable
BOOL = 64  # Python's own, which becomes 0 or 1 before it leaves an expression
NAN = 128  # arithmetic may have gone wrong, which is an error as soon as the value is used
QUIET_NAN = 256  # may be a NaN that comparisons and functions accept
NUMBER = INT | FLOAT
ANY = NUMBER | STR | LIST | DICT

CLASSES = {INT: int, FLOAT: float, STR: str, LIST: list, DICT: dict}
KINDS: dict[type, int] = {class_: kind for kind, class_ in CLASSES.items()}
GIVES = {"any": ANY, "int": INT, "float": FLOAT, "str": STR, "list": LIST, "dict": DICT}


class Code(NamedTuple):
    """`node` is evaluated once. `probe` may be repeated: it does nothing, and gives the value or else None."""

    node: ast.expr
    kind: int = ANY
    probe: ast.expr | None = None

    @property
    def constant(self) -> str | int | float | None:
        """The value if it is known, and otherwise None."""
        value = self.node.value if isinstance(self.node, ast.Constant) else None
        return value if isinstance(value, str | int | float) else None

    @property
    def settled(self) -> bool:
        """Whether evaluating it does nothing and cannot fail."""
        return self.node is self.probe

    def within(self, kind: int) -> bool:
        return not self.kind & ~kind


class LoopUses:
    """What a loop does with variables."""

    def __init__(self) -> None:
        self.written: set[str] = set()  # in its body
        self.grown: set[str] = set()  # changed in place
        self.released: set[str] = set()  # assigned, or read in a way that could leave the value shared
        self.forms: dict[str, int] = {}  # the kinds that each is changed or looked into as
        self.closed = True  # it calls nothing that could get at a variable


class Survey:
    """What a script does that decides where its variables can live."""

    def __init__(self) -> None:
        self.names: dict[str, None] = {}  # its variables, in order of appearance
        self.cells: set[str] = set()  # arrays and links, which need a Var
        self.named: set[str] = set()  # those that a command looks up in the frame
        self.shared: set[Var] = set()  # variables of namespaces that it uses
        self.callees: set[Proc] = set()
        self.loops: dict[int, LoopUses] = {}  # by the identity of the body
        self.heads: set[str] = set()  # variables that hold a command to call
        self.exposed = False  # a command may look up any variable, or the namespace
        self.shares_any = False  # it may use any variable of a namespace
        self.reaches_caller = False  # any of the caller's variables
        # Some of them, for each word of an `upvar`: the name, or the position of the argument that names it.
        self.reached: dict[Word, int | str] = {}
        self.calls: list[tuple[Proc, Sequence[Word]]] = []
        self.opaque = False  # it may do anything at all
        self.with_callees: Survey | None = None

    def references(self, words: Sequence[Word]) -> list[str]:
        """The caller's variables that a call with these words links to, if they are all plain names."""
        if self.reaches_caller or any(isinstance(word, Expanded) for word in words):
            return []
        spelled = {place: word.text for place, word in enumerate(words) if isinstance(word, Literal)}
        names = [reached if isinstance(reached, str) else spelled.get(reached, "") for reached in self.reached.values()]
        return names if all(name and "::" not in name and "(" not in name for name in names) else []


class Plan(NamedTuple):
    """The decisions that follow from a survey."""

    locals: dict[str, int]  # the variables that are Python locals, each with its kind at the start
    framed: bool = True
    guarded: bool = False  # commands may change while it runs
    loops: dict[int, LoopUses] | None = None
    runs_apart: Callable[[Command], bool] | None = None  # whether a loop does better as a function of its own
    references: Sequence[Word] = ()  # the words of `upvar` whose variables the caller hands over
    callbacks: Collection[str] = ()  # parameters whose commands are tested on entry to keep to themselves
