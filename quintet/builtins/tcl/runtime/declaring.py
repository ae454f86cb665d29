"""Declares builtins by their Tcl usage line, which also gives their argument counts and `wrong # args` message."""

import re
from collections.abc import Callable
from functools import cached_property
from typing import Literal

from quintet.builtins.registry.concepts import Concept
from quintet.builtins.registry.declarations import Builtin, Effect, Implementation, Parameter, Topic

# What a command needs besides its arguments, which decides whether its caller's variables can be Python locals.
# Every kind but "nothing" takes the interpreter as its first argument.
Needs = Literal[
    "nothing",
    "interp",  # the session, but no variable, frame or script
    "names",  # the variables that its arguments name, from the position `names_from` on
    "frame",  # any variable of the current frame, or its namespace
    "anything",  # it may run scripts, reach other frames or change commands
]
Gives = Literal["any", "int", "float", "str", "list", "dict"]
UNLIMITED = 1 << 30


def usage_words(usage: str) -> list[str]:
    """The parts of a usage line: `a ?b c? ?d ...?` has three."""
    parts: list[str] = []
    depth = 0
    for word in usage.split():
        if depth or (word == "..." and parts):
            parts[-1] += " " + word
        else:
            parts.append(word)
        depth += len(word) - len(word.lstrip("?{")) - (len(word) - len(word.rstrip("?}")))
    return parts


class Declaration(Builtin):
    """Its `signature` is the usage line without the command's name."""

    needs: Needs = "nothing"
    gives: Gives = "any"
    names_from: slice | None = None
    counts: tuple[int, int] | None = None  # the least and most arguments, where the usage line does not tell

    @property
    def usage(self) -> str:
        return f"{self.full_name} {self.signature}".rstrip()

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return tuple(Parameter(word, "any", word[0] == "?", "..." in word) for word in usage_words(self.signature))

    @cached_property
    def returns(self) -> str:
        return ""

    @cached_property
    def bounds(self) -> tuple[int, int]:
        least = sum(not parameter.optional for parameter in self.parameters)
        most = len(re.sub(r"\{.*?\}", "group", self.signature).split()) if "{" in self.signature else 0
        return self.counts or (least, UNLIMITED if self.variadic else most or len(self.signature.split()))

    def accepts(self, count: int) -> bool:
        return self.bounds[0] <= count <= self.bounds[1]


class Commands(Topic):
    """A topic of Tcl commands. With a prefix such as `string ` they are the subcommands of that command.

    `unlisted` subcommands are beyond Feather, and left out of the message that lists the choices so that it reads as
    Feather's does.
    """

    def __init__(self, title: str, *, prefix: str = "", summary: str = "", unlisted: str = "") -> None:
        super().__init__(title, prefix=prefix)
        self.summary = summary
        self.unlisted = unlisted.split()
        self.declarations: dict[str, Declaration] = {}

    def command(
        self,
        usage: str,
        summary: str,
        example: str,
        result: str,
        *,
        needs: Needs = "nothing",
        gives: Gives = "any",
        names: slice | None = None,
        counts: tuple[int, int] | None = None,
        aliases: tuple[str, ...] = (),
        concept: Concept | None = None,
        effect: Effect | None = None,
        options: tuple[str, ...] = (),
    ) -> Callable[[Implementation], Implementation]:
        """`names` picks the arguments, after any options, that are names of variables."""
        name, _, signature = usage.partition(" ")
        needs = "names" if names else needs

        def declare(function: Implementation) -> Implementation:
            declaration = Declaration(
                name=name,
                signature=signature,
                summary=summary,
                example=example,
                result=result,
                function=function,
                topic=self,
                aliases=aliases,
                concept=concept,
                effect=effect,
                contextual=needs != "nothing",
                options=options,
                needs=needs,
                gives=gives,
                names_from=names,
                counts=counts,
            )
            self.builtins.append(declaration)
            self.declarations.update(dict.fromkeys((name, *aliases), declaration))
            return function

        return declare

    def borrow(self, original: Declaration, name: str) -> None:
        """Declare another topic's command here too."""
        before, _, after = original.example.rpartition(original.full_name)
        self.command(
            f"{name} {original.signature}",
            f"The same as {original.full_name}.",
            f"{before}{self.prefix}{name}{after}",
            original.result,
            needs=original.needs,
            names=original.names_from,
            counts=original.counts,
            effect=original.effect,
            options=original.options,
        )(original.function)


FIRST = slice(0, 1)
