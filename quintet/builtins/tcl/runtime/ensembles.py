"""The commands that `namespace ensemble` makes."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from quintet.builtins.tcl.runtime.callables import Procedure
from quintet.builtins.tcl.runtime.declaring import UNLIMITED
from quintet.builtins.tcl.runtime.globbing import glob_match
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.natives import Native
from quintet.builtins.tcl.runtime.scopes import Activation, Command, Namespace
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_dict, as_list, text, texts, truth
from quintet.errors import did_you_mean

SETTINGS = ("-map", "-namespace", "-parameters", "-prefixes", "-subcommands", "-unknown")


class _Route(NamedTuple):
    """Where a subcommand led in one edition of the commands, and with how many words, its own among them, it fits."""

    edition: int
    invoke: Callable[[Sequence[Value]], Value]
    prefix: list[Value]
    counts: range


class Ensemble(Command):
    kind = "ensemble"

    def __init__(self, interp: Interp, home: Namespace) -> None:
        self.interp = interp
        self.home = home
        self.map: dict[str, list[Value]] = {}
        self.parameters: list[str] = []
        self.prefixes = True
        self.listed: list[str] = []
        self.unknown: list[Value] = []
        self.delegated = False  # compiled code calls some subcommand directly
        self._routes: dict[str, _Route] = {}  # by the subcommand's full name

    def settings(self) -> dict[str, Value]:
        values: list[Value] = [self.map, self.home.name, self.parameters, int(self.prefixes), self.listed, self.unknown]
        return dict(zip(SETTINGS, values, strict=True))

    def configure(self, option: str, value: Value) -> None:
        match option:
            case "-map":
                self.map = {name: self._qualified(as_list(target)) for name, target in as_dict(value).items()}
            case "-parameters":
                self.parameters = texts(as_list(value))
            case "-prefixes":
                self.prefixes = truth(value)
            case "-subcommands":
                self.listed = texts(as_list(value))
            case "-unknown":
                self.unknown = as_list(value)
            case _:
                raise TclError("option -namespace is read-only", "TCL ENSEMBLE READ_ONLY")
        self._routes.clear()
        if self.delegated:
            self.delegated = False
            self.interp.invalidate()

    def _qualified(self, target: list[Value]) -> list[Value]:
        if not target:
            raise TclError("ensemble subcommand implementations must be non-empty lists", "TCL ENSEMBLE EMPTY_TARGET")
        name = text(target[0])
        return [name if name.startswith("::") else self.interp.frame.namespace.qualify(name), *target[1:]]

    def subcommands(self) -> list[str]:
        return sorted(set(self.listed or self.map or self.home.exported()))

    def _has(self, word: str) -> bool:
        if self.listed or self.map:
            return word in (self.listed or self.map)
        return word in self.home.commands and any(glob_match(pattern, word) for pattern in self.home.exports)

    def _resolve(self, word: str) -> tuple[str, list[Value]]:
        """The subcommand's full name and the words that implement it, of which there are none if it is unknown."""
        if not self._has(word):
            matches = [name for name in self.subcommands() if name.startswith(word)] if self.prefixes else []
            if len(matches) != 1:
                return word, []
            word = matches[0]
        return word, self.map.get(word) or [self.home.qualify(word)]

    def delegate(self, word: str, count: int) -> str | None:
        name, prefix = self._resolve(word)
        # An abbreviation would turn ambiguous without notice.
        if name != word or len(prefix) != 1 or self.parameters:
            return None
        target = self.interp.find_command(text(prefix[0]), self.home)
        if not (isinstance(target, Native) or (isinstance(target, Procedure) and target.accepts(count))):
            return None
        self.delegated = self.home.pinned = True
        return text(prefix[0])

    def activation(self, words: Sequence[Value]) -> Activation | None:
        prefix = self._resolve(text(words[1]))[1] if words[1:] and not self.parameters else []
        return self.interp.activation([*prefix, *words[2:]], self.home) if prefix else None

    def invoke(self, words: Sequence[Value]) -> Value:
        route = self._routes.get(words[1]) if len(words) > 1 and words[1].__class__ is str else None
        if route and route.edition == self.interp.edition and len(words) in route.counts:
            return route.invoke([*route.prefix, *words[2:]])
        return self._find_and_invoke(words)

    def entry_for(self, name: str, word: str, count: int) -> Callable[..., Value]:
        interp, routes, size = self.interp, self._routes, count + 2

        def call(*arguments: Value) -> Value:
            route = routes.get(word)
            if route and route.edition == interp.edition and size in route.counts:
                return route.invoke([*route.prefix, *arguments])
            return self._find_and_invoke((name, word, *arguments))

        return call

    def _remember(self, word: str, found: Command, prefix: list[Value]) -> None:
        target, counts = found.origin, range(UNLIMITED)
        if isinstance(target, Procedure):
            spare = 3 - len(prefix)  # the words of a call that gives the procedure no argument
            counts = range(spare + target.required, UNLIMITED if target.variadic else spare + len(target.fixed) + 1)
        self._routes[word] = _Route(self.interp.edition, found.invoke, prefix, counts)

    def _find_and_invoke(self, words: Sequence[Value]) -> Value:
        position = 1 + len(self.parameters)
        if len(words) <= position:
            raise wrong_args(" ".join([text(words[0]), *self.parameters, "subcommand ?arg ...?"]))
        name, prefix = self._resolve(text(words[position]))
        is_lasting = bool(prefix) and position == 1
        if not prefix and self.unknown:
            prefix = as_list(self.interp.invoke([*self.unknown, self.full_name, *words[1:]]))
            prefix = prefix or self._resolve(name)[1]
        if not prefix:
            raise self._unknown(name)
        call = [*prefix, *words[1:position], *words[position + 1 :]]
        found = self.interp.find_command(text(prefix[0]), self.home)
        target = found and found.origin
        if isinstance(target, Procedure) and not target.accepts(len(call) - 1):
            rest = target.usage()[len(prefix) - 1 + len(self.parameters) :]
            raise wrong_args(" ".join([*texts(words[:position]), name, *rest]))
        if found is None or self.interp.traced_commands:
            return self.interp.invoke(call, self.home)
        if is_lasting:
            self._remember(name, found, prefix)
        return found.invoke(call)

    def _unknown(self, word: str) -> TclError:
        names, code = self.subcommands(), ["TCL", "LOOKUP", "SUBCOMMAND", word]
        if not names:
            return TclError(
                f'unknown subcommand "{word}": namespace {self.home.name} does not export any commands', code
            )
        listed = ", ".join([*names[:-1], "or " + names[-1]]) if len(names) > 1 else names[0]
        fault = "unknown or ambiguous" if self.prefixes else "unknown"
        return TclError(f'{fault} subcommand "{word}": must be {listed}', code, hint=did_you_mean(word, names))
