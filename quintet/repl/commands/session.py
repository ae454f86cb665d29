"""Commands about the session itself: its language, variables and history."""

import time
from collections.abc import Iterable

from quintet.builtins.console.pretty import one_line
from quintet.builtins.console.styled import Line
from quintet.errors import UsageError, did_you_mean
from quintet.interpreter.frame.editor import Candidate, Completions
from quintet.interpreter.frame.languages import LANGUAGES, find_language
from quintet.interpreter.frame.source import Source
from quintet.repl.colours import highlighted
from quintet.repl.commands.exploring import complete_code
from quintet.repl.commands.registry import Quit, command, one_of
from quintet.repl.tables import show_pairs
from quintet.repl.workspace import Workspace
from quintet.themes import find_theme, theme_names

_LANGUAGE_NAMES = [language.name for language in LANGUAGES]
_HISTORY_SHOWN = 20
_SIGILS = "$#"


@command(
    ":lang [NAME]", "Switch language, or list them. Each keeps its own definitions.", one_of(lambda _: _LANGUAGE_NAMES)
)
def _lang(workspace: Workspace, name: str) -> None:
    if name:
        workspace.language = find_language(name)
    else:
        _show_choice(workspace, _LANGUAGE_NAMES, workspace.language.name)


@command(":detect [on|off]", "Turn the detection of other languages on or off.", one_of(lambda _: ("on", "off")))
def _detect(workspace: Workspace, setting: str) -> None:
    if setting not in ("", "on", "off"):
        raise UsageError("usage: :detect [on|off]")
    workspace.detects = setting == "on" if setting else workspace.detects
    workspace.console.notice(f"Detection is {'on' if workspace.detects else 'off'}.")


@command(":theme [NAME]", "Switch colours, or list the themes.", one_of(lambda _: theme_names()))
def _theme(workspace: Workspace, name: str) -> None:
    if name:
        workspace.console.theme = find_theme(name)
    else:
        _show_choice(workspace, theme_names(), workspace.console.theme.name)


def _show_choice(workspace: Workspace, names: Iterable[str], current: str) -> None:
    workspace.console.show([("heading", f"* {name}") if name == current else ("", f"  {name}")] for name in names)


@command(":vars", "List what you have defined in this language.")
def _vars(workspace: Workspace, argument: str) -> None:
    editor, width = workspace.editor, max(workspace.console.width - 30, 20)
    rows = [
        (name, str(editor.signature_of_value(name, value, brief=True) or one_line(value, editor.shape, width)))
        for name, value in sorted(workspace.engine.variables().items(), key=lambda pair: pair[0])
        if name != "_"
    ]
    if rows:
        show_pairs(workspace.console, rows)
    else:
        workspace.console.notice(f"Nothing is defined in {workspace.language.title} yet.")


@command(":reset", "Forget what you have defined in this language.")
def _reset(workspace: Workspace, argument: str) -> None:
    workspace.reset()
    workspace.console.notice(f"{workspace.language.title} starts afresh.")


def _complete_share(workspace: Workspace, argument: str) -> Completions:
    *earlier, typed = argument.split(" ")
    choices = () if len(earlier) > 1 else _LANGUAGE_NAMES if earlier else workspace.engine.variables()
    return Completions(typed, map(Candidate, choices))


@command(":share NAME LANG [AS]", "Copy a number, string, list or map into another language.", _complete_share)
def _share(workspace: Workspace, argument: str) -> None:
    name, *rest = argument.split()
    if len(rest) not in (1, 2):
        raise UsageError("usage: :share NAME LANG [AS]")
    target, engine, editor = find_language(rest[0]), workspace.engine, workspace.editor
    variables = engine.variables()
    found = next((known for known in variables if editor.fold(known) == editor.fold(name.removeprefix("$"))), None)
    if found is None:
        raise UsageError(f"'{name}' is not defined in {workspace.language.title}", hint=did_you_mean(name, variables))
    data = engine.guarded(lambda: engine.to_python(variables[found]), Source(name))
    if not _is_data(data, set()):
        raise UsageError(f"'{name}' is not a number, string, list or map, or holds something that is not")
    new_name = rest[1] if rest[1:] else name.strip(_SIGILS) + workspace.desk(target).editor.variable_suffix
    try:
        workspace.desk(target).engine.define(new_name, data)
    except (TypeError, ValueError, RecursionError) as error:
        raise UsageError(f"cannot share '{name}': {error}") from None
    workspace.console.notice(f"{target.title} now has {new_name}.")


def _is_data(value: object, seen: set[int]) -> bool:
    waiting = [value]
    while waiting:
        value = waiting.pop()
        if isinstance(value, list | dict) and id(value) not in seen:
            seen.add(id(value))
            waiting += value.values() if isinstance(value, dict) else value
        elif not isinstance(value, list | dict | str | int | float | None):
            return False
    return True


@command(":time CODE", "Run the code and say how long it took.", complete_code)
def _time(workspace: Workspace, code: str) -> None:
    source = workspace.entry(code)
    workspace.desk()  # loading a language is not the code's time
    started = time.perf_counter()
    value = workspace.execute(source)
    seconds = time.perf_counter() - started
    workspace.show(value)
    workspace.console.notice(f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.2f} ms")


@command(":history [WORD]", "Show the latest entries, or the latest that contain a word.")
def _history(workspace: Workspace, word: str) -> None:
    entries = [text for text in workspace.history.entries if word in text and not text.startswith(":history")]
    lines: list[Line] = []
    for text in reversed(entries[:_HISTORY_SHOWN]):
        for number, line in enumerate(highlighted(text, workspace.editor.lexer)):
            lines.append([("dim", "  " if number else "> "), *line])
    workspace.console.show(lines)


@command(":quit", "Leave.")
def _quit(workspace: Workspace, argument: str) -> None:
    raise Quit
