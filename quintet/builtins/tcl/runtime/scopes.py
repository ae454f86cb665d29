"""Namespaces, the commands in them, and call frames."""

import re
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence, Set
from functools import partial
from typing import NamedTuple

from quintet.builtins.tcl.runtime.globbing import matching
from quintet.builtins.tcl.runtime.values import Value, text
from quintet.builtins.tcl.runtime.variables import Trace, Var

_NO_LINKS: frozenset[str] = frozenset()


class Command:
    """It is no `ABC`, which would make every `isinstance` call Python code."""

    name = ""
    kind = "native"  # for `info cmdtype`
    namespace: "Namespace"
    traces: tuple[Trace, ...] = ()  # newest first
    tracing = False  # one of its traces is running
    imports: tuple["Imported", ...] = ()

    @property
    def full_name(self) -> str:
        return self.namespace.qualify(self.name)

    @property
    def origin(self) -> "Command":
        return self

    @abstractmethod
    def invoke(self, words: Sequence[Value]) -> Value:
        """Run with `words`, the first of which is the name that it was called by."""

    def entry(self, name: str, count: int) -> Callable[..., Value]:
        """The quickest function that runs this, called as `name` with `count` arguments."""
        return lambda *arguments: self.invoke((name, *arguments))

    def entry_for(self, name: str, word: str, count: int) -> Callable[..., Value]:
        """Like `entry`, for calls that have `word`, such as a method's name, before those arguments."""
        return partial(self.entry(name, count + 1), word)

    def methods_run_by(self, word: str) -> Sequence[str]:
        """For an object: the names of the methods that a call with this word may run, besides `unknown`."""
        return [word]

    def delegate(self, word: str, count: int) -> str | None:
        """The full name of a command that does just what this one does, given `word` and `count` more arguments."""
        return None

    def is_closed(self) -> bool:
        """Whether it can neither reach its caller's variables nor change a command."""
        return False

    def is_discreet(self) -> bool:
        """Whether it is closed, or else goes through `Interp.with_frames` before it looks at its callers."""
        return self.is_closed()

    def activation(self, words: Sequence[Value]) -> "Activation | None":
        """The call of a procedure that this call amounts to, if it is one. Tail calls run those in a loop."""
        return None

    def is_cold(self) -> bool:
        """Whether it is a library's procedure that has not been worth compiling yet."""
        return False

    def deleted(self) -> None:
        """Let go of what it holds. It still has its name."""


class Imported(Command):
    kind = "import"

    def __init__(self, target: Command) -> None:
        self.target = target
        target.imports += (self,)

    @property
    def origin(self) -> Command:
        return self.target.origin

    def invoke(self, words: Sequence[Value]) -> Value:
        return self.target.invoke(words)

    def entry(self, name: str, count: int) -> Callable[..., Value]:
        return self.target.entry(name, count)

    def activation(self, words: Sequence[Value]) -> "Activation | None":
        return self.target.activation(words)


class Namespace:
    def __init__(self, tail: str = "", parent: "Namespace | None" = None) -> None:
        self.tail = tail
        self.parent = parent
        self.name: str = parent.qualify(tail) if parent else "::"
        self.children: dict[str, Namespace] = {}
        self.commands: dict[str, Command] = {}
        self.variables: dict[str, Var] = {}
        self.links: set[str] = set()
        self.declared: set[str] = set()  # by `variable`, with or without a value
        self.exports: list[str] = []
        self.path: list[Namespace] = []
        self.unknown: list[Value] = []
        self.dependents: list[Command] = []  # ensembles and objects, which are deleted with it
        self.latent: dict[str, Callable[[Namespace], None]] = {}  # fills each child that is made when first named
        self.of_package = False  # its code was written for tclsh 8
        self.pinned = False  # compiled code or a lambda holds it, or one of its variables
        # All objects share their compiled code, which is made for one namespace that stands in for theirs.
        self.compiled_as = self
        self.stands_in = False
        self.seen_by_objects: bool = bool(parent and parent.seen_by_objects)  # its commands may hide the stand-in's

    def qualify(self, tail: str) -> str:
        return f"{self.name}::{tail}" if self.parent else f"::{tail}"

    def descend(self, steps: Sequence[str], *, create: bool = False) -> "Namespace | None":
        namespace = self
        for step in steps:
            if not step:
                continue
            child = namespace.children.get(step)
            if child is None:
                fill = namespace.latent.pop(step, None)
                if not (create or fill):
                    return None
                child = namespace.children[step] = Namespace(step, namespace)
                if fill:
                    fill(child)
            namespace = child
        return namespace

    def exported(self) -> list[str]:
        return sorted({name for pattern in self.exports for name in matching(self.commands, pattern)})

    def declare(self, name: str) -> Var:
        """The variable, as `variable` makes it."""
        self.declared.add(name)
        return self.variables.get(name) or self.variables.setdefault(name, Var())

    def family(self) -> Iterator["Namespace"]:
        """This namespace and all below it."""
        waiting = [self]
        while waiting:
            namespace = waiting.pop()
            yield namespace
            waiting += namespace.children.values()


def split_path(name: str) -> list[str]:
    """The steps of a qualified name. The first is empty if the name is absolute."""
    return re.split("::+", name) if ":::" in name else name.split("::")


class Frame:
    """A procedure's call, a `namespace eval` or the top level. Only a procedure has variables of its own."""

    __slots__ = ("caller", "level", "links", "namespace", "procedure", "tail_call", "variables", "words")

    def __init__(
        self, namespace: Namespace, caller: "Frame | None", words: Sequence[Value], procedure: "Command | None" = None
    ) -> None:
        self.namespace = namespace
        self.caller = caller
        self.level: int = caller.level + 1 if caller else 0
        self.words = words
        self.procedure = procedure
        self.variables: dict[str, Var] = {} if procedure else namespace.variables
        self.links: Set[str] = _NO_LINKS if procedure else namespace.links  # add to it with `|=`
        self.tail_call: Sequence[Value] | None = None

    @property
    def title(self) -> str:
        """What `errorInfo` calls it."""
        return f'procedure "{text(self.words[0])}"'

    @property
    def takes_over(self) -> bool:
        """Whether it counts as called by its caller's caller, as after `next`."""
        return False

    def again(self, caller: "Frame", words: Sequence[Value]) -> "Frame":
        """The frame for another call of the same procedure, given one in which nothing has run."""
        return Frame(self.namespace, caller, words, self.procedure)

    def link_afresh(self, name: str, target: Var) -> Var:
        """For a name that the frame does not have yet."""
        self.variables[name] = target
        self.links |= {name}
        return target

    def cell(self, name: str) -> Var:
        """The variable of an unqualified name, which need not have a value."""
        variable = self.variables.get(name)
        if variable is None:
            variable = self.variables[name] = Var()
        return variable


class Activation(NamedTuple):
    """A call that is ready to run. Running it leaves any tail call in its frame."""

    frame: Frame
    run: Callable[[], Value]
