"""Completion of paths, wherever they are typed: after a command, in a shell's word, or in a language's string."""

import os
import re
from collections.abc import Callable
from contextlib import suppress

from quintet.interpreter.frame.editor import Candidate, Completions, Editor
from quintet.repl.workspace import Workspace


def complete_path(
    written: str,
    escape: Callable[[str], str] = str,
    resolve: Callable[[str], str] = os.path.expanduser,
    *,
    closing: str = "",
    folders_only: bool = False,
) -> Completions:
    """`resolve` turns a folder as it is written into its path. `closing` follows the name of a file."""
    typed = written.rpartition("/")[2].rpartition(escape(os.sep))[2]
    candidates = []
    with suppress(OSError, ValueError), os.scandir(resolve(written.removesuffix(typed)) or os.curdir) as entries:
        for entry in entries:
            if (entry.name.startswith(".") and not typed.startswith(".")) or not entry.name.isprintable():
                continue
            if os.path.isdir(entry):
                candidates.append(Candidate(escape(entry.name) + "/", entry.name + "/"))
            elif not folders_only:
                candidates.append(Candidate(escape(entry.name) + closing, entry.name))
    return Completions(typed, sorted(candidates))


def complete_in_code(workspace: Workspace, editor: Editor, before: str) -> Completions:
    """A string may be one path with spaces in it, or a command line that ends in a path."""
    path = None if workspace.host.sandbox else editor.open_path(before)
    if path is None:
        return Completions()
    has_escapes = path.escape("\\") != "\\"
    resolve = unescaped if has_escapes else str
    whole = complete_path(path.written, path.escape, resolve)
    last_word = re.split(r"(?<!\\) ", path.written)[-1]
    if not last_word or any(candidate.text.startswith(whole.typed) for candidate in whole.candidates):
        return whole
    return complete_path(last_word, path.escape, resolve)


def unescaped(written: str) -> str:
    return re.sub(r"\\(.)", r"\1", written)
