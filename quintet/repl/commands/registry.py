"""A command registers its handler, usage, help and completions at once."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from quintet.builtins.registry.declarations import Effect
from quintet.errors import UsageError, did_you_mean
from quintet.interpreter.frame.editor import Candidate, Completions
from quintet.repl.workspace import Workspace

Handler = Callable[[Workspace, str], None]
Completer = Callable[[Workspace, str], Completions]  # of the argument so far


class Command(NamedTuple):
    usage: str
    summary: str
    handler: Handler
    complete: Completer
    effect: Effect | None
    is_newcomer: bool  # it leaves a shortened name to the command that had it first

    @property
    def takes_code(self) -> bool:
        return self.usage.endswith((" CODE", " [CODE]", " [VALUE]"))

    def run(self, workspace: Workspace, argument: str) -> None:
        name, _, parameters = self.usage.partition(" ")
        if refusal := workspace.host.refusal(self.effect, name):
            raise UsageError(refusal)
        if (argument and not parameters) or (not argument and parameters[:1].isalpha()):
            raise UsageError(f"usage: {self.usage}", hint=self.summary)
        self.handler(workspace, argument)


COMMANDS: dict[str, Command] = {}


def one_of(choices: Callable[[Workspace], Iterable[str]]) -> Completer:
    return lambda workspace, typed: Completions(typed, map(Candidate, choices(workspace)))


def command(
    usage: str,
    summary: str,
    complete: Completer | None = None,
    effect: Effect | None = None,
    *,
    is_newcomer: bool = False,
) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        COMMANDS[usage.split()[0]] = Command(
            usage, summary, handler, complete or one_of(lambda _: ()), effect, is_newcomer
        )
        return handler

    return register


def known_command(name: str) -> Command | None:
    """Any start of a command's name will do, if only one command starts that way."""
    found = [COMMANDS[name]] if name in COMMANDS else [COMMANDS[each] for each in COMMANDS if each.startswith(name)]
    found = [each for each in found if not each.is_newcomer] or found
    return found[0] if len(found) == 1 else None


def find_command(name: str) -> Command:
    if found := known_command(name):
        return found
    starting = [known for known in COMMANDS if known.startswith(name)]
    hint = f"it could be {' or '.join(starting)}" if starting else did_you_mean(name, COMMANDS)
    raise UsageError(f"unknown command '{name}'", hint=hint or ":help lists the commands")
