"""Commands that reach files and other programs. The sandbox refuses them, since a paste could contain one."""

import os
import shlex
import sys

from quintet.builtins.common.files import reason, replace_file
from quintet.errors import UsageError
from quintet.interpreter.frame.detection import detect_language
from quintet.interpreter.frame.editor import Completions
from quintet.interpreter.frame.languages import find_language, language_of_file
from quintet.interpreter.frame.source import load_source
from quintet.interpreter.frame.transcript import script_of
from quintet.repl.commands.registry import Completer, command
from quintet.repl.journal import counted, listed
from quintet.repl.paths import complete_path
from quintet.repl.shell.completing import complete_command
from quintet.repl.shell.folders import change_folder, current_folder
from quintet.repl.shell.processes import run_command
from quintet.repl.workspace import Workspace


def _path(argument: str) -> str:
    """Spaces need no quotes, but a path that was dragged into the terminal has them."""
    is_quoted = len(argument) > 1 and argument[0] == argument[-1] and argument[0] in "\"'"
    return os.path.expanduser(argument[1:-1] if is_quoted else argument)


def _paths(*, folders_only: bool = False) -> Completer:
    def complete(workspace: Workspace, argument: str) -> Completions:
        quote = argument[:1] if argument.startswith(("'", '"')) else ""
        return complete_path(argument.removeprefix(quote), closing=quote, folders_only=folders_only)

    return complete


@command(":load FILE", "Run a file in this session.", _paths(), "files")
def _load(workspace: Workspace, argument: str) -> None:
    source = load_source(_path(argument), workspace.host)
    detected = None if language_of_file(source.name) or not workspace.detects else detect_language(source.text)
    workspace.switch(language_of_file(source.name) or find_language(detected or workspace.language.name))
    workspace.run(source)


@command(":save FILE", "Write this language's successful entries as a script.", _paths(), "files")
def _save(workspace: Workspace, argument: str) -> None:
    path, language = _path(argument), workspace.language
    runs = [run for run in workspace.desk().runs if run.succeeded]
    entries = [text for run in runs for text in (run.text, run.copy) if text]
    if not entries:
        raise UsageError(f"no {language.title} entry has succeeded yet, so there is nothing to save")
    if not os.path.splitext(path)[1] and not os.path.isdir(path):
        path += language.extensions[0]
    if not _may_write(workspace, path):
        return
    try:
        replace_file(path, script_of(entries, language).encode(errors="replace"))
    except OSError as error:
        raise UsageError(f"cannot write '{path}': {reason(error)}") from None
    workspace.console.notice(f"Saved {counted(len(runs), 'entry', 'entries')} to {path}.")
    if unsaved := _unsaved(workspace):
        workspace.console.notice(f"Left out {listed(unsaved)}.")


def _may_write(workspace: Workspace, path: str) -> bool:
    if not os.path.lexists(path) or os.path.isdir(path):
        return True
    answer = workspace.console.read_line(f"Overwrite {path}? [y/N] ") or ""
    if answer.strip().lower() in ("y", "yes"):
        return True
    workspace.console.notice("Not saved.")
    return False


def _unsaved(workspace: Workspace) -> list[str]:
    desk = workspace.desk()
    counts = {"that failed": sum(not run.succeeded for run in desk.runs)}
    counts |= {f"in {other.language.title}": len(other.runs) for other in workspace.desks.values() if other is not desk}
    unsaved = [f"{counted(count, 'entry', 'entries')} {which}" for which, count in counts.items() if count]
    if commands := sum(
        entry.text.startswith(("!", ":sh ", "cd", ":cd ")) and not entry.number for entry in workspace.typed
    ):
        unsaved.append(counted(commands, "shell command", "shell commands"))
    return [*unsaved, *dict.fromkeys(desk.from_outside), *["the start-up file"] * bool(desk.start_up)]


@command(":picture [FILE]", "Save what has been drawn as a PNG file, or show it here.", _paths(), is_newcomer=True)
def _picture(workspace: Workspace, argument: str) -> None:
    desks = (workspace.desk(), *workspace.desks.values())
    picture = next(filter(None, (desk.engine.picture() for desk in desks)), None)
    if picture is None:
        raise UsageError("nothing has been drawn", hint="in BazzBasic, SCREEN 13 opens a screen to draw on")
    if not argument:
        workspace.show_picture(picture)
        return
    if refusal := workspace.host.refusal("files", ":picture"):
        raise UsageError(refusal)
    path = _path(argument)
    if not os.path.splitext(path)[1]:
        path += ".png"
    if not path.lower().endswith(".png"):
        raise UsageError(f"a picture is saved as PNG, and '{path}' does not end in .png")
    if not _may_write(workspace, path):
        return
    try:
        replace_file(path, picture.png())
    except OSError as error:
        raise UsageError(f"cannot write '{path}': {reason(error)}") from None
    workspace.console.notice(f"Saved {picture.size[0]} by {picture.size[1]} pixels to {path}.")


@command(":edit [FILE]", "Edit the last entry, or a file, in $EDITOR and then run it.", _paths(), "processes")
def _edit(workspace: Workspace, argument: str) -> None:
    import tempfile

    if not workspace.has_prompt:
        raise UsageError(":edit needs a terminal", hint="edit the cell itself, or run a file with :load")
    if argument:
        _open_editor(_path(argument))
        _load(workspace, argument)
        return
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "entry" + workspace.language.extensions[0])
        replace_file(path, (workspace.last_entry + "\n").encode(errors="replace"))
        _open_editor(path)
        text = load_source(path, workspace.host).text.strip("\n")
    if text.strip() and text != workspace.last_entry.strip("\n"):
        workspace.history.append_string(text)
        workspace.run(workspace.entry(text))
    else:
        workspace.console.notice("Nothing was changed, so nothing was run.")


def _open_editor(path: str) -> None:
    import subprocess

    editor = os.environ.get("VISUAL") or os.environ.get("EDITOR") or ("notepad" if sys.platform == "win32" else "vi")
    try:
        status = subprocess.call([*shlex.split(editor, posix=sys.platform != "win32"), os.path.abspath(path)])
    except (OSError, ValueError) as error:
        cause = reason(error) if isinstance(error, OSError) else error
        raise UsageError(f"cannot start the editor '{editor}': {cause}", hint="set EDITOR to one") from None
    if status:
        raise UsageError(f"the editor ended with status {status}, so nothing was run")


@command(":sh COMMAND", "Run a shell command just as it is written.", complete_command, "processes")
def _sh(workspace: Workspace, line: str) -> None:
    run_command(workspace.console, line, {})


@command(":cd [FOLDER]", "Change the current folder; with none, show it.", _paths(folders_only=True), "files")
def _cd(workspace: Workspace, argument: str) -> None:
    if argument:
        change_folder(workspace, argument)
    else:
        workspace.console.notice(current_folder())
