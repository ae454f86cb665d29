"""Namespaces and call frames."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from quintet.builtins.tcl.values import Value
from quintet.builtins.tcl.variables import Var

if TYPE_CHECKING:
    from quintet.builtins.tcl.commands import Command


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
        self.unknown: Value = ""
        self.ensembles: list[Command] = []

    def qualify(self, tail: str) -> str:
        return f"{self.name}::{tail}" if self.parent else f"::{tail}"

    def descend(self, steps: Sequence[str], *, create: bool = False) -> "Namespace | None":
        namespace = self
        for step in filter(None, steps):
            if step not in namespace.children:
                if not create:
                    return None
                namespace.children[step] = Namespace(step, namespace)
            namespace = namespace.children[step]
        return namespace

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
        self.links: set[str] = set() if procedure else namespace.links
        self.tail_call: Sequence[Value] | None = None

    def cell(self, name: str) -> Var:
        """The variable of an unqualified name, which need not have a value."""
        variable = self.variables.get(name)
        if variable is None:
            variable = self.variables[name] = Var()
        return variable
