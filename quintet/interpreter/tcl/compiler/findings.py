"""What a pass over a script finds out, and the decisions that follow from it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from quintet.builtins.tcl.runtime.variables import Var
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.syntax import Command, Expanded, Literal, Word


class LoopUses:
    """What a loop does with variables."""

    def __init__(self) -> None:
        self.written: set[str] = set()  # in its body
        self.grown: set[str] = set()  # changed in place
        self.released: set[str] = set()  # assigned, or read in a way that could leave the value shared
        self.forms: dict[str, int] = {}  # the kinds that each is changed or looked into as
        self.closed = True  # it calls nothing that could get at a variable
        self.unpacks = False  # it has a `dict with`, which may write any
        self.callees: set[Proc] = set()
        self.doubtful = False
        self.is_long = False  # it is a `for` or a `while`, or has another loop in it


class Survey:
    """What a script does that decides where its variables can live."""

    def __init__(self) -> None:
        self.names: dict[str, None] = {}  # its variables, in order of appearance
        self.cells: set[str] = set()  # arrays, and other links than those below, which need a Var
        self.linked: dict[str, Var] = {}  # by `global` or `variable`, before any other use
        self.links: set[str] = set()  # all that are linked before any other use, and have no Var until then
        self.written: set[str] = set()
        self.forms: dict[str, int] = {}  # the kinds that each is changed or looked into as
        self.named: set[str] = set()  # those that a command looks up in the frame
        self.shared: set[Var] = set()  # variables of namespaces that it uses
        self.callees: set[Proc] = set()
        self.loops: dict[int, LoopUses] = {}  # by the identity of the body
        self.unpackings: dict[int, set[str]] = {}  # what each body of `dict with` writes, by its identity
        self.heads: set[str] = set()  # variables that hold a command to call
        self.exposed = False  # a command may look up any variable, or the namespace
        self.shares_any = False  # it may use any variable of a namespace
        self.has_floats = False  # in its arithmetic
        self.stores_back = False  # after the body of `dict with` or `dict update`
        self.calls_itself_last = False  # with `tailcall`
        self.reaches_caller = False  # any of the caller's variables
        # Some of them, for each word of an `upvar`: the name, or the position of the argument that names it.
        self.reached: dict[Word, int | str] = {}
        self.calls: list[tuple[Proc, Sequence[Word]]] = []
        self.opaque = False  # it may do anything at all
        self.doubtful = False  # it might, but can be given a frame when it does: see `framing`
        self.with_callees: Survey | None = None

    def expose(self) -> None:
        """A command may look up any variable, here or in a namespace."""
        self.exposed = self.shares_any = True

    def references(self, words: Sequence[Word]) -> list[str]:
        """The caller's variables that a call with these words links to, if they are all plain names."""
        if self.reaches_caller:
            return []
        placed = takewhile(lambda word: not isinstance(word, Expanded), words)
        spelled = {place: word.text for place, word in enumerate(placed) if isinstance(word, Literal)}
        names = [reached if isinstance(reached, str) else spelled.get(reached, "") for reached in self.reached.values()]
        return names if all(name and "::" not in name and "(" not in name for name in names) else []


def may_accept(procedure: Proc, words: Sequence[Word]) -> bool:
    """Whether a call may fit. One that starts with an expansion stands for any, such as a method's, and does not."""
    expansions = [word for word in words if isinstance(word, Expanded)]
    return expansions[0] is not words[0] if expansions else procedure.accepts(len(words))


class Plan(NamedTuple):
    """The decisions that follow from a survey."""

    locals: dict[str, int]  # the variables that are Python locals, each with its kind at the start
    framed: bool = True
    is_private: bool = False  # nothing looks at its variables but by names that are written in it
    made_late: Collection[str] = ()  # variables whose Vars are made when first needed
    guarded: bool = False  # commands may change while it runs
    provisional: bool = False  # and it may then have been given a frame
    unsettles: Callable[[Proc], bool] = bool  # whether a call of that procedure can bring this about
    survey: Survey | None = None  # none while that is being made
    runs_apart: Callable[[Command], bool] | None = None  # whether a loop does better as a function of its own
    copied: Mapping[str, Var] = {}  # shared variables that cannot change while it runs, and so are locals too
    references: Sequence[Word] = ()  # the words of `upvar` whose variables the caller hands over
    callbacks: Collection[str] = ()  # parameters whose commands are tested on entry to keep to themselves
