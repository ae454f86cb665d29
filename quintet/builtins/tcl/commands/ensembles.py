"""`namespace ensemble`."""

from collections.abc import Sequence

from quintet.builtins.tcl.runtime.ensembles import SETTINGS, Ensemble
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.natives import NativeEnsemble
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, options_of, text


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
    if not isinstance(ensemble, Ensemble | NativeEnsemble):
        raise TclError(f'"{text(words[0])}" is not an ensemble command')
    configurable = ensemble if isinstance(ensemble, Ensemble) else _opened(interp, ensemble)
    if len(words) <= 2:
        return configurable.settings()[choose(words[1], SETTINGS)] if words[1:] else configurable.settings()
    for option, value in options_of(words[1:], SETTINGS).items():
        configurable.configure(option, value)
    if configurable is not ensemble:
        interp.add_command(ensemble.namespace, ensemble.name, configurable)
    return ""


def _opened(interp: Interp, builtin: NativeEnsemble) -> Ensemble:
    """An ordinary ensemble that does what the builtin does."""
    usual = builtin.topic.prefix.strip()
    home = interp.make_namespace(f"::tcl::{usual}" if usual.isalpha() else builtin.full_name)
    if not home.commands:
        builtin.fill(home)
    ensemble = Ensemble(interp, home)
    ensemble.map = {name: [home.qualify(name)] for name in builtin.topic.declarations}
    return ensemble


def _create(interp: Interp, words: Sequence[Value]) -> str:
    if len(words) % 2:
        raise wrong_args("namespace ensemble create ?option value ...?")
    home = interp.frame.namespace
    ensemble, name = Ensemble(interp, home), home.name
    for word, value in zip(words[::2], words[1::2], strict=True):
        option = choose(word, ("-command", *(setting for setting in SETTINGS if setting != "-namespace")))
        if option == "-command":
            name = text(value)
        else:
            ensemble.configure(option, value)
    namespace, tail = interp.home(name, create=True)
    interp.add_command(namespace or home, tail, ensemble)
    home.dependents.append(ensemble)
    return ensemble.full_name
