"""What can follow a command that takes subcommands: an object's methods, a child's actions, and so on."""

from typing import cast

from quintet.builtins.tcl.commands.interpreters import ChildCommand
from quintet.builtins.tcl.objects.dispatch import chain_for, method_names
from quintet.builtins.tcl.objects.foundation import ObjectCommand
from quintet.builtins.tcl.objects.methods import BuiltinMethod, ScriptMethod
from quintet.builtins.tcl.objects.model import Method
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.ensembles import Ensemble
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.natives import Native, NativeEnsemble, loaded
from quintet.builtins.tcl.runtime.scopes import Command


def subcommands_of(command: Command | None) -> dict[str, Command | Method | None]:
    """Each with what implements it, where that is known. Runs none of the program's code."""
    if isinstance(command, NativeEnsemble):
        return {name: command.member(name) for name in sorted(command.topic.declarations)}
    if isinstance(command, Ensemble):
        return {name: command.home.commands.get(name) for name in command.subcommands()}
    if isinstance(command, ChildCommand):
        return dict.fromkeys(command.subcommands)
    if isinstance(command, ObjectCommand):
        layers = command.object.layers()
        chains = {
            name: chain_for(layers, name, public=True, filtering=True) for name in method_names(layers, public=True)
        }
        return {name: found.methods[0] for name, found in chains.items()}
    return {}


def as_command(interp: Interp, member: Command | Method | None) -> Command | None:
    """Something with the member's parameters."""
    if isinstance(member, ScriptMethod):
        return member.procedure
    if isinstance(member, BuiltinMethod):
        return Native(interp, loaded(cast(Commands, member.declaration.topic)), member.declaration.name)
    return member if isinstance(member, Command) else None
