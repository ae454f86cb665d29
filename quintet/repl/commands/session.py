"""Commands about the session itself: its language, variables and history."""

from collections.abc import Iterable
from itertools import chain, islice

from quintet.builtins.console.pretty import one_line
from quintet.builtins.console.styled import Line, cut, escape_controls
from quintet.errors import UsageError, did_you_mean
from quintet.interpreter.frame.editor import Candidate, Completions
from quintet.interpreter.frame.engine import NO_VALUE
from quintet.interpreter.frame.languages import LANGUAGES, find_language
from quintet.repl.colours import highlighted
from quintet.repl.commands.registry import command, one_of
from quintet.repl.journal import Typed, counted
from quintet.repl.results import is_result_name
from quintet.repl.tables import pair_lines
from quintet.repl.workspace import Quit, Workspace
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
        for name, value in sorted(editor.named_values(), key=lambda pair: pair[0])
        if not is_result_name(name)
    ]
    if rows:
        workspace.page(pair_lines(rows, workspace.console.width))
    else:
        workspace.console.notice(f"Nothing is defined in {workspace.language.title} yet.")


@command(":reset", "Forget what you have defined in this language.")
def _reset(workspace: Workspace, argument: str) -> None:
    workspace.reset()
    workspace.console.notice(f"{workspace.language.title} starts afresh.")
    workspace.start()


def _complete_share(workspace: Workspace, argument: str) -> Completions:
    *earlier, typed = argument.split(" ")
    if len(earlier) > 1:
        return Completions()
    choices = _LANGUAGE_NAMES if earlier else workspace.engine.variables()
    return Completions(typed, map(Candidate, choices))


@command(":share NAME LANG [AS]", "Copy a number, string, list or map into another language.", _complete_share)
def _share(workspace: Workspace, argument: str) -> None:
    name, *rest = argument.split()
    if len(rest) not in (1, 2):
        raise UsageError("usage: :share NAME LANG [AS]")
    target, desk = find_language(rest[0]), workspace.desk()
    found = desk.variable(workspace.results.bind(desk, name))
    if found is None:
        hint = did_you_mean(name, desk.engine.variables())
        raise UsageError(f"'{name}' is not defined in {workspace.language.title}", hint=hint)
    data = desk.data(found[1])
    if data is NO_VALUE:
        raise UsageError(f"'{name}' is not a number, string, list or map, or holds something that is not")
    new_name = rest[1] if rest[1:] else name.strip(_SIGILS) + workspace.desk(target).editor.variable_suffix
    workspace.start(target)
    try:
        workspace.desk(target).engine.define(new_name, data)
    except (TypeError, ValueError, RecursionError) as error:
        raise UsageError(f"cannot share '{name}': {error}") from None
    workspace.desk(target).from_outside.append(f"{new_name} from :share")
    workspace.console.notice(f"{target.title} now has {new_name}.")


@command(":history [WORD]", "Show the latest entries with their numbers, or the latest that contain a word.")
def _history(workspace: Workspace, word: str) -> None:
    earlier = (
        Typed(-place, str(record.get("language", "")), record["text"])
        for place, record in enumerate(workspace.history.earlier, 1)
    )
    newest_first = chain(reversed(workspace.typed), earlier)
    wanted = (each for each in newest_first if word in each.text and not each.text.startswith(":hi"))
    entries = list(islice(wanted, _HISTORY_SHOWN))[::-1]
    if not entries:
        workspace.console.notice(f"No entry contains '{word}'." if word else "The history is empty.")
    digits = max((len(str(entry.number or "")) for entry in entries), default=0)
    letters = max((len(entry.language) for entry in entries), default=0)
    lines: list[Line] = []
    for entry in entries:
        margin = f"{entry.number or '':>{digits}}  {escape_controls(entry.language):{letters}}  "
        lines.append([("dim", margin), *_abridged(workspace, entry, word, workspace.console.width - len(margin) - 1)])
    workspace.console.show(lines)


def _abridged(workspace: Workspace, entry: Typed, word: str, width: int) -> Line:
    """An entry's first line, or its first that has the word, and how many others there are."""
    lines = entry.text.strip("\n").split("\n")
    text = next((line for line in lines if word in line), lines[0]).strip()[: width * 2]
    more = f" (+{counted(len(lines) - 1, 'line', 'lines')})" if lines[1:] else ""
    is_code = entry.language in _LANGUAGE_NAMES and not text.startswith((":", "!", "?"))
    line: Line = [("", escape_controls(text))]
    if is_code:
        line = highlighted(text, workspace.desk(find_language(entry.language)).editor.lexer)[0]
    return [*cut(line, width - len(more)), ("dim", more)]


@command(":clear", "Clear the screen.", is_newcomer=True)
def _clear(workspace: Workspace, argument: str) -> None:
    workspace.console.clear()


@command(":quit", "Leave.")
def _quit(workspace: Workspace, argument: str) -> None:
    raise Quit
