"""The `:commands`. Each registers its handler, usage, help and completions at once."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from quintet.errors import UsageError, did_you_mean
from quintet.interpreter.languages import LANGUAGES, find_language
from quintet.repl.help import describe, help_names, show_table
from quintet.repl.workspace import Workspace
from quintet.themes import find_theme, theme_names

Handler = Callable[[Workspace, str], None]
Choices = Callable[[Workspace, str], Iterable[str]]

_KEYS = (
    ("Tab", "Complete a name."),
    ("Enter", "Run the entry, or continue it if it is unfinished."),
    ("Alt-Enter", "Add a line without running."),
    ("Up, Down, Ctrl-R", "Recall or search earlier entries."),
    ("Right", "Accept the grey suggestion."),
    ("Ctrl-C", "Stop the program, or drop the entry."),
    ("Ctrl-D", "Leave."),
)


class Quit(Exception):
    pass


class Command(NamedTuple):
    usage: str
    summary: str
    handler: Handler
    choices: Choices


COMMANDS: dict[str, Command] = {}


def command(usage: str, summary: str, choices: Choices = lambda workspace, typed: ()) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        COMMANDS[usage.split()[0]] = Command(usage, summary, handler, choices)
        return handler

    return register


def split_command(text: str) -> tuple[str, str] | None:
    """The command and its argument, or None if `text` is code. `?name` is short for `:help name`."""
    if match := re.match(r"\s*\?+(.*)\s*\Z", text):
        return ":help", match[1].lstrip()
    match = re.match(r"\s*(:[A-Za-z]\S*|:\Z)[ \t]*(.*)", text, re.DOTALL)
    return (match[1], match[2]) if match else None


def find_command(name: str) -> Command:
    """Any start of a command's name will do, if only one command starts that way."""
    found = [name] if name in COMMANDS else [known for known in COMMANDS if known.startswith(name)]
    if len(found) != 1:
        hint = f"it could be {' or '.join(found)}" if found else did_you_mean(name, COMMANDS)
        raise UsageError(f"unknown command '{name}'", hint=hint or ":help lists the commands")
    return COMMANDS[found[0]]


def _help_choices(workspace: Workspace, typed: str) -> Iterable[str]:
    return [*help_names(workspace.editor), *workspace.engine.variables()]


@command(":help [NAME]", "Show this, or describe a builtin, module or keyword. ?NAME does the same.", _help_choices)
def _help(workspace: Workspace, name: str) -> None:
    if name.startswith(":") and not name.startswith("::"):
        show_table(workspace, [find_command(name)[:2]])
    elif name:
        describe(workspace, name)
    else:
        commands = [(entry.usage, entry.summary) for entry in COMMANDS.values()]
        show_table(workspace, [*commands, ("", ""), ("_", "The last value shown."), *_KEYS])


@command(
    ":lang [NAME]",
    "Switch language, or list the languages. Each keeps its own definitions.",
    lambda workspace, typed: [language.name for language in LANGUAGES],
)
def _lang(workspace: Workspace, name: str) -> None:
    if name:
        workspace.language = find_language(name)
    else:
        _show_choice(workspace, [language.name for language in LANGUAGES], workspace.language.name)


@command(":theme [NAME]", "Switch colours, or list the themes.", lambda workspace, typed: theme_names())
def _theme(workspace: Workspace, name: str) -> None:
    if name:
        workspace.console.theme = find_theme(name)
    else:
        _show_choice(workspace, theme_names(), workspace.console.theme.name)


@command(":quit", "Leave.")
def _quit(workspace: Workspace, argument: str) -> None:
    raise Quit


def _show_choice(workspace: Workspace, names: Iterable[str], current: str) -> None:
    workspace.console.show([("heading", f"* {name}") if name == current else ("", f"  {name}")] for name in names)
