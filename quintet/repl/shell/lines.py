"""Tells a line for the shell from the current language's code."""

import re
from typing import NamedTuple

from quintet.interpreter.frame.editor import Fit
from quintet.repl.desk import Desk

# Followed by anything but what would make the word a variable or a call.
_BARE = re.compile(r"(cd|pwd|ls)(?:[ \t]+(?![-+*/:]?=|[(:]).*)?")
_SHELLS_OWN_FOLDER = re.compile(r"cd[ \t]+(?:-|~\S*|\$HOME(?:/\S*)?)")


class ShellLine(NamedTuple):
    command: str
    keeps_output: bool = False


def shell_line(desk: Desk, text: str) -> ShellLine | None:
    text = text.strip()
    if text.startswith("!"):
        keeps_output = text.startswith("!!")
        return None if _is_negation(desk, text) else ShellLine(text[1 + keeps_output :].strip(), keeps_output)
    bare = _BARE.fullmatch(text)
    if not bare:
        return None
    # A language's own `cd`, such as Tcl's, would take these for the names of folders.
    is_beyond_builtin = _SHELLS_OWN_FOLDER.fullmatch(text) and not (desk.variable("cd") or desk.variable("HOME"))
    return ShellLine(text) if is_beyond_builtin or not desk.has_name(bare[1]) else None


def _is_negation(desk: Desk, text: str) -> bool:
    fit = desk.editor.fit(text)
    if fit is Fit.UNFINISHED:  # as `!ls *` is, too
        start = re.match(rf"!+\s*(?:(\()|({desk.editor.word}))", text)
        return start is not None and bool(start[1] or desk.has_name(start[2]))
    return fit is Fit.COMPILES
