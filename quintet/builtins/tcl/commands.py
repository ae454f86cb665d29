"""What a command's name can stand for."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from quintet.builtins.tcl.declaring import Commands, Declaration
from quintet.builtins.tcl.notation import quote
from quintet.builtins.tcl.scopes import Namespace
from quintet.builtins.tcl.signals import TclError, wrong_args
from quintet.builtins.tcl.values import Value, alternatives, as_list, text
from quintet.builtins.tcl.variables import Trace
from quintet.errors import did_you_mean

if TYPE_CHECKING:
    from quintet.builtins.tcl.interp import Interp


class Command(ABC):
    name = ""
    namespace: Namespace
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

    def delegate(self, word: str, count: int) -> str | None:
        """The full name of a command that does just what this one does, given `word` and `count` more arguments."""
        return None


class Native(Command):
    def __init__(self, interp: "Interp", load: Callable[[], Commands], declared_name: str) -> None:
        self.interp = interp
        self._load = load
        self._declared_name = declared_name

    @cached_property
    def declaration(self) -> Declaration:
        return self._load().declarations[self._declared_name]

    @cached_property
    def function(self) -> Callable[..., Any]:
        return self.interp.host.bind(self.declaration, self.interp)

    def invoke(self, words: Sequence[Value]) -> Value:
        least, most = self.declaration.bounds
        if least < len(words) <= most + 1:
            return self.function(*words[1:])
        if self.declaration.topic.prefix == "tcl::mathfunc::":
            fault = "not enough" if len(words) <= least else "too many"
            raise TclError(f'{fault} arguments for math function "{self.declaration.name}"', "TCL WRONGARGS")
        raise wrong_args(self.declaration.usage)

    def entry(self, name: str, count: int) -> Callable[..., Value]:
        return self.function if self.declaration.accepts(count) else super().entry(name, count)


class NativeEnsemble(Command):
    """A builtin with subcommands, such as `string`."""

    def __init__(self, interp: "Interp", load: Callable[[], Commands]) -> None:
        self.interp = interp
        self._load = load
        self._members: dict[str, Native] = {}

    @property
    def topic(self) -> Commands:
        return self._load()

    def member(self, word: str) -> Native | None:
        if word not in self._members:
            known = self.topic.declarations
            matches = [word] if word in known else [name for name in known if name.startswith(word)]
            if len(matches) != 1:
                return None
            self._members[word] = Native(self.interp, self._load, matches[0])
        return self._members[word]

    def invoke(self, words: Sequence[Value]) -> Value:
        name = self.topic.prefix.strip()
        if len(words) < 2:
            raise wrong_args(f"{name} {'option' if name == 'trace' else 'subcommand'} ?arg ...?")
        word = text(words[1])
        if member := self.member(word):
            return member.invoke(words[1:])
        listed = sorted(set(self.topic.declarations) - set(self.topic.unlisted))
        fault = "bad option" if name in ("namespace", "trace", "package") else "unknown or ambiguous subcommand"
        message, hint = f'{fault} "{word}": must be {alternatives(listed)}', did_you_mean(word, self.topic.declarations)
        raise TclError(message, ["TCL", "LOOKUP", "SUBCOMMAND", word], hint=hint)


class Imported(Command):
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


class Alias(Command):
    """From `interp alias`: a command that stands for the start of another."""

    def __init__(self, interp: "Interp", prefix: Sequence[Value]) -> None:
        self.interp = interp
        self.prefix = prefix

    def invoke(self, words: Sequence[Value]) -> Value:
        return self.interp.invoke([*self.prefix, *words[1:]], self.interp.root)


class Foreign(Command):
    """A Python function from `Session.define`."""

    def __init__(self, function: Callable[[Sequence[Value]], Value]) -> None:
        self.function = function

    def invoke(self, words: Sequence[Value]) -> Value:
        return self.function(words[1:])


class Procedure(Command):
    """A proc or a lambda. A subclass knows how to run its body."""

    def __init__(self, parameters: Value, body: Value, namespace: Namespace) -> None:
        self.body = text(body)
        self.namespace = namespace
        self.parameters = [_parameter(specifier) for specifier in as_list(parameters)]
        self.variadic = bool(self.parameters) and self.parameters[-1][0] == "args"
        self.fixed = self.parameters[: len(self.parameters) - self.variadic]
        self.required = max((place for place, (_, default) in enumerate(self.fixed, 1) if default is None), default=0)
        self.term: Value = None  # a lambda's whole value

    def accepts(self, count: int) -> bool:
        return self.required <= count and (self.variadic or count <= len(self.fixed))

    def usage(self) -> list[str]:
        named = [quote(name) if default is None else f"?{name}?" for name, default in self.fixed]
        return named + ["?arg ...?"] * self.variadic

    def wrong_count(self, name: Value) -> TclError:
        return wrong_args(" ".join([quote(text(name)) if self.term is None else "apply lambdaExpr", *self.usage()]))


def _parameter(specifier: Value) -> tuple[str, Value]:
    """A name, and its default or None."""
    fields, code = as_list(specifier), "TCL OPERATION PROC FORMALARGUMENTFORMAT"
    if len(fields) > 2:
        raise TclError(f'too many fields in argument specifier "{text(specifier)}"', code)
    name = text(fields[0]) if fields else ""
    if not name:
        raise TclError("argument with no name", code)
    if "::" in name or (name.endswith(")") and "(" in name):
        fault = "not a simple name" if "::" in name else "an array element"
        raise TclError(f'formal parameter "{name}" is {fault}', code)
    return name, fields[1] if len(fields) == 2 else None
