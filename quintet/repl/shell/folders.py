"""`cd`, in all its spellings."""

import os
import re
import shlex
import sys
from contextlib import suppress

from quintet.builtins.common.files import reason
from quintet.errors import UsageError, did_you_mean
from quintet.repl.shell.variables import PLACEHOLDER, words_of
from quintet.repl.workspace import Workspace


def current_folder() -> str:
    try:
        return os.getcwd()
    except OSError as error:
        raise UsageError(f"cannot find the current folder: {reason(error)}") from None


def change_folder(workspace: Workspace, written: str) -> None:
    path = written if written != "-" and os.path.isdir(written) else _path(workspace, written)
    workspace.note_folder()
    try:
        os.chdir(path.replace("\0", ""))
    except OSError as error:
        raise UsageError(f"cannot go to '{written}': {reason(error)}", hint=_similar_folder(path)) from None
    workspace.note_folder()
    workspace.console.notice(current_folder())


def _path(workspace: Workspace, written: str) -> str:
    """Spaces need no quotes, but a path that was completed or dragged into the terminal has them."""
    if written == "-":
        workspace.note_folder()
        if len(workspace.folders) < 2:
            raise UsageError("there is no earlier folder to go back to")
        return workspace.folders[0]
    with suppress(ValueError):  # an apostrophe in a name
        written = written.strip('"') if sys.platform == "win32" else " ".join(shlex.split(written))

    def expanded(match: re.Match[str]) -> str:
        words = words_of(workspace.desk(), match[1]) if match[1] else None
        return os.path.expandvars(match[0]) if words is None else " ".join(words)

    return re.sub(rf"{PLACEHOLDER}|\$\w+|\$\{{\w+\}}|%\w+%", expanded, os.path.expanduser(written))


def _similar_folder(path: str) -> str | None:
    parent, name = os.path.split(path.rstrip("/"))
    with suppress(OSError, ValueError), os.scandir(parent or os.curdir) as entries:
        return did_you_mean(name, [entry.name for entry in entries if entry.is_dir()])
    return None
