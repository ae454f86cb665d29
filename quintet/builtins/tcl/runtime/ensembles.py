"""The commands that `namespace ensemble` makes."""

from collections.abc import Sequence

from quintet.builtins.tcl.runtime.callables import Procedure
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.natives import NativeEnsemble
from quintet.builtins.tcl.runtime.scopes import Command, Namespace
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_dict, as_list, choose, text, texts, truth
from quintet.errors import did_you_mean

_SETTINGS = ("-map", "-namespace", "-parameters", "-prefixes", "-subcommands", "-unknown")


class Ensemble(Command):
    def __init__(self, interp: Interp, home: Namespace) -> None:
        self.interp = interp
        self.home = home
        self.settings: dict[str, Value] = dict.fromkeys(_SETTINGS, "") | {"-namespace": home.name, "-prefixes": 1}

    def configure(self, option: str, value: Value) -> None:
        if option == "-namespace":
            raise TclError("option -namespace is read-only", "TCL ENSEMBLE READ_ONLY")
        if option == "-map":
            self.settings[option] = {name: self._qualified(as_list(target)) for name, target in as_dict(value).items()}
        else:
            self.settings[option] = int(truth(value)) if option == "-prefixes" else as_list(value)

    def _qualified(self, target: list[Value]) -> list[Value]:
        if not target:
            raise TclError("ensemble subcommand implementations must be non-empty lists", "TCL ENSEMBLE EMPTY_TARGET")
        name = text(target[0])
        return [name if name.startswith("::") else self.interp.frame.namespace.qualify(name), *target[1:]]

    def subcommands(self) -> list[str]:
        return sorted(texts(self.settings["-subcommands"]) or self.settings["-map"] or self.home.exported())

    def _resolve(self, word: str) -> tuple[str, list[Value]]:
        """The subcommand's full name and the words that implement it, of which there are none if it is unknown."""
        names = self.subcommands()
        matches = [word] if word in names else [n for n in names if self.settings["-prefixes"] and n.startswith(word)]
        if len(matches) != 1:
            return word, []
        return matches[0], as_dict(self.settings["-map"]).get(matches[0]) or [self.home.qualify(matches[0])]

    def delegate(self, word: str, count: int) -> str | None:
        name, prefix = self._resolve(word)
        # An abbreviation would turn ambiguous without notice.
        if name != word or len(prefix) != 1 or self.settings["-parameters"]:
            return None
        target = self.interp.find_command(text(prefix[0]), self.home)
        return text(prefix[0]) if isinstance(target, Procedure) and target.accepts(count) else None

    def invoke(self, words: Sequence[Value]) -> Value:
        parameters = texts(self.settings["-parameters"])
        position = 1 + len(parameters)
        if len(words) <= position:
            raise wrong_args(" ".join([text(words[0]), *parameters, "subcommand ?arg ...?"]))
        name, prefix = self._resolve(text(words[position]))
        if not prefix and self.settings["-unknown"]:
            prefix = as_list(self.interp.invoke([*self.settings["-unknown"], self.full_name, *words[1:]]))
            prefix = prefix or self._resolve(name)[1]
        if not prefix:
            raise self._unknown(name)
        call = [*prefix, *words[1:position], *words[position + 1 :]]
        target = self.interp.find_command(text(prefix[0]), self.home)
        if isinstance(target, Procedure) and not target.accepts(len(call) - 1):
            rest = target.usage()[len(prefix) - 1 + len(parameters) :]
            raise wrong_args(" ".join([*texts(words[:position]), name, *rest]))
        return self.interp.invoke(call, self.home)

    def _unknown(self, word: str) -> TclError:
        names, code = self.subcommands(), ["TCL", "LOOKUP", "SUBCOMMAND", word]
        if not names:
            return TclError(
                f'unknown subcommand "{word}": namespace {self.home.name} does not export any commands', code
            )
        listed = ", ".join([*names[:-1], "or " + names[-1]]) if len(names) > 1 else names[0]
        fault = "unknown or ambiguous" if self.settings["-prefixes"] else "unknown"
        return TclError(f'{fault} subcommand "{word}": must be {listed}', code, hint=did_you_mean(word, names))


def manage(interp: Interp, action: Value, *words: Value) -> Value:
    action = choose(action, ("configure", "create", "exists"), "subcommand")
    if action == "create":
        return _create(interp, words)
    if action == "exists" and len(words) != 1:
        raise wrong_args("namespace ensemble exists cmdname")
    if not words or (len(words) > 2 and len(words) % 2 == 0):
        raise wrong_args("namespace ensemble configure cmdname ?-option value ...? ?arg ...?")
    command = interp.find_command(text(words[0]), interp.frame.namespace)
    ensemble = command and command.origin
    if action == "exists":
        return int(isinstance(ensemble, Ensemble | NativeEnsemble))
    if ensemble is None:
        raise TclError(f'unknown command "{text(words[0])}"')
    if isinstance(ensemble, NativeEnsemble):
        raise TclError(f'the subcommands of the builtin "{text(words[0])}" cannot be configured')
    if not isinstance(ensemble, Ensemble):
        raise TclError(f'"{text(words[0])}" is not an ensemble command')
    if len(words) <= 2:
        return ensemble.settings[choose(words[1], _SETTINGS)] if words[1:] else dict(ensemble.settings)
    for option, value in zip(words[1::2], words[2::2], strict=True):
        ensemble.configure(choose(option, _SETTINGS), value)
        interp.invalidate()
    return ""


def _create(interp: Interp, words: Sequence[Value]) -> str:
    if len(words) % 2:
        raise wrong_args("namespace ensemble create ?option value ...?")
    home = interp.frame.namespace
    ensemble, name = Ensemble(interp, home), home.name
    for word, value in zip(words[::2], words[1::2], strict=True):
        option = choose(word, ("-command", *(setting for setting in _SETTINGS if setting != "-namespace")))
        if option == "-command":
            name = text(value)
        else:
            ensemble.configure(option, value)
    namespace, tail = interp.home(name, create=True)
    interp.add_command(namespace or home, tail, ensemble)
    home.dependents.append(ensemble)
    return ensemble.full_name
