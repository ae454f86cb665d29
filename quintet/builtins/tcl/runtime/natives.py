"""Builtins as commands. Their modules load when one is first used."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NoReturn

from quintet.builtins.tcl.runtime.declaring import Commands, Declaration
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Activation, Command, Namespace
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, alternatives, text
from quintet.errors import did_you_mean


class Native(Command):
    def __init__(self, interp: Interp, load: Callable[[], Commands], declared_name: str) -> None:
        self.interp = interp
        self._load = load
        self._declared_name = declared_name

    @cached_property
    def declaration(self) -> Declaration:
        return self._load().declarations[self._declared_name]

    @cached_property
    def function(self) -> Callable[..., Value]:
        if self.interp.safe and self.declaration.effect and self.declaration.topic.prefix:
            return self._refuse  # a safe interpreter has the others as hidden commands, but cannot hide these
        return self.interp.host.bind(self.declaration, self.interp)

    def _refuse(self, *arguments: Value) -> NoReturn:
        ensemble = self.declaration.topic.prefix.strip()
        raise TclError(f"not allowed to invoke subcommand {self.declaration.name} of {ensemble}", "TCL SAFE SUBCOMMAND")

    def invoke(self, words: Sequence[Value]) -> Value:
        least, most = self.declaration.bounds
        if least < len(words) <= most + 1:
            return self.function(*words[1:])
        if self.declaration.topic.prefix == "tcl::mathfunc::":
            fault = "not enough" if len(words) <= least else "too many"
            raise TclError(f'{fault} arguments for math function "{self.declaration.name}"', "TCL WRONGARGS")
        if self.declaration.topic.prefix.startswith("oo::") and not self.declaration.topic.prefix.endswith(" "):
            raise wrong_args(f"{text(words[0])} {self.declaration.signature}".rstrip())
        raise wrong_args(self.declaration.usage)

    def entry(self, name: str, count: int) -> Callable[..., Value]:
        return self.function if self.declaration.accepts(count) else super().entry(name, count)

    def activation(self, words: Sequence[Value]) -> Activation | None:
        if self._declared_name != "apply" or len(words) < 2:
            return None
        return self.interp.lambda_of(words[1]).activation(("apply", *words[2:]))

    def is_closed(self) -> bool:
        return self.declaration.needs == "nothing"

    def is_discreet(self) -> bool:
        return self.declaration.needs in ("nothing", "interp") and "-command" not in self.declaration.options


class NativeEnsemble(Command):
    """A builtin with subcommands, such as `string`."""

    kind = "ensemble"

    def __init__(self, interp: Interp, load: Callable[[], Commands]) -> None:
        self.interp = interp
        self._load = load
        self._members: dict[str, Native] = {}

    @property
    def topic(self) -> Commands:
        return self._load()

    def fill(self, namespace: Namespace) -> None:
        """Make each subcommand a command there."""
        namespace.exports = ["*"]
        add_natives(self.interp, namespace, self.topic)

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


def loaded(topic: Commands) -> Callable[[], Commands]:
    return lambda: topic


def add_natives(interp: Interp, namespace: Namespace, topic: Commands) -> None:
    for name in topic.declarations:
        interp.add_command(namespace, name, Native(interp, loaded(topic), name))
