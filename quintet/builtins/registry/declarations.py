"""The one declaration of each builtin, from which its checks, completion, help and reference page all come."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

from quintet.builtins.registry.concepts import Concept
from quintet.records import Record

Effect = Literal["files", "processes", "environment", "network"]
Implementation = TypeVar("Implementation", bound=Callable[..., object])


class Parameter(NamedTuple):
    name: str
    type: str
    optional: bool = False
    variadic: bool = False
    by_reference: bool = False


class Builtin(Record):
    name: str
    signature: str
    summary: str
    example: str
    result: str
    function: Callable[..., Any]
    topic: "Topic"
    aliases: tuple[str, ...] = ()
    concept: Concept | None = None
    effect: Effect | None = None
    contextual: bool = False
    options: tuple[str, ...] = ()

    @property
    def full_name(self) -> str:
        return self.topic.prefix + self.name

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        listed = self.signature[self.signature.index("(") + 1 : self.signature.rindex(")")]
        return tuple(_parameter(text.strip()) for text in listed.split(",") if text)

    @cached_property
    def returns(self) -> str:
        """The declared type of the result; empty where there is none."""
        return self.signature.rpartition(")")[2].removeprefix(" ->").strip()

    @cached_property
    def required(self) -> int:
        return sum(not (parameter.optional or parameter.variadic) for parameter in self.parameters)

    @cached_property
    def variadic(self) -> bool:
        return any(parameter.variadic for parameter in self.parameters)

    def accepts(self, count: int) -> bool:
        return self.required <= count and (self.variadic or count <= len(self.parameters))

    def parameter_at(self, position: int) -> Parameter:
        return self.parameters[min(position, len(self.parameters) - 1)]


class Constant(NamedTuple):
    name: str
    value: object
    summary: str
    varies: bool = False  # from one machine to another


class Topic:
    """A group of builtins, and the decorator that declares them.

    `prefix` qualifies their names in help (`text.`), and `setup` is code that their examples need first.
    """

    def __init__(self, title: str, *, prefix: str = "", setup: str = "") -> None:
        self.title = title
        self.prefix = prefix
        self.setup = setup
        self.builtins: list[Builtin] = []
        self.constants: list[Constant] = []

    def __call__(
        self,
        signature: str,
        summary: str,
        example: str,
        result: str,
        *,
        aliases: tuple[str, ...] = (),
        concept: Concept | None = None,
        effect: Effect | None = None,
        contextual: bool = False,
        options: tuple[str, ...] = (),
    ) -> Callable[[Implementation], Implementation]:
        """Declare a builtin.

        signature: `name(a: type, var b: type, c?: type, ...rest: type) -> type`. `var` is by reference and `?` is
            optional. Types are the language's own; a parameter without one takes anything.
        result: what the prompt shows for `example`, output and value together. A test checks it.
        effect: what it reaches outside the process, which the sandbox refuses.
        contextual: the function's first argument is the `Host`, or the object that it is a method of.
        options: words to offer as arguments, such as `-nocase`.
        """
        name = signature[: signature.index("(")]

        def declare(function: Implementation) -> Implementation:
            self.builtins.append(
                Builtin(
                    name, signature, summary, example, result, function, self,
                    aliases, concept, effect, contextual, options,
                )
            )  # fmt: skip
            return function

        return declare

    def constant(self, name: str, value: object, summary: str, *, varies: bool = False) -> None:
        self.constants.append(Constant(name, value, summary, varies))


def by_name(topics: Iterable[Topic]) -> dict[str, Builtin]:
    """Builtins under their unqualified names and aliases."""
    return {
        name: builtin for topic in topics for builtin in topic.builtins for name in (builtin.name, *builtin.aliases)
    }


def _parameter(text: str) -> Parameter:
    name, _, type_name = text.partition(": ")
    return Parameter(
        name.removeprefix("var ").removeprefix("...").removesuffix("?"),
        type_name or "any",
        optional=name.endswith("?"),
        variadic=name.startswith("..."),
        by_reference=name.startswith("var "),
    )
