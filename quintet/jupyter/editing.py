"""Answers about a cell that is being written: completions, help, and whether it is finished. None runs the code."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from quintet.builtins.console.styled import Line
from quintet.errors import UsageError
from quintet.interpreter.frame.editor import Editor, Signature
from quintet.interpreter.frame.languages import find_language
from quintet.repl import completion
from quintet.repl.command_syntax import split_command
from quintet.repl.commands import COMMANDS, known_command
from quintet.repl.entering import wants_more
from quintet.repl.help import description
from quintet.repl.shell.lines import shell_line
from quintet.repl.tables import pair_lines
from quintet.repl.workspace import Workspace

_INDENT = "    "
_LETTER = r"(?:[\w$#]|[^\x00-\x7f\s])"
_LONGEST_NAME = 200


def completions(workspace: Workspace, cell: str, cursor: int) -> completion.Matches:
    with _step_at(workspace, cell, cursor) as start:
        return completion.complete(workspace, cell[start:], cursor - start)


def help_at(workspace: Workspace, cell: str, cursor: int, *, with_source: bool) -> list[Line]:
    """For the name at the cursor, or else the call that the cursor is in. Empty if neither is known."""
    rest_of_name = re.match(f"{_LETTER}*", cell[cursor:])
    end = cursor + (rest_of_name.end() if rest_of_name else 0)
    with _step_at(workspace, cell, cursor) as start:
        code, before = cell[start:], cell[start:end]
        if parts := split_command(before):
            command = known_command(parts[0])
            if command and not parts[1]:
                return pair_lines([(command.usage, command.summary)], workspace.console.width)
            code = before = parts[1]
        workspace.language = workspace.verdict(code).language
        found = (description(workspace, name, with_source=with_source) for name in _names(workspace.editor, before))
        return next(filter(None, found), [])


def next_indentation(workspace: Workspace, cell: str) -> str | None:
    """What the next line starts with; None if the cell is finished."""
    try:
        with _step_at(workspace, cell, len(cell)) as start:
            code = cell[start:]
            if not wants_more(workspace, code):
                return None
            return _INDENT * (workspace.editor_for(code).indentation(code + "\n", "") or 0)
    finally:
        workspace.forget_paste()


def _names(editor: Editor, before: str) -> Iterator[str]:
    """What the user may be asking about, likeliest first."""
    if not editor.ends_in_text(before):
        if callee := editor.callee(before):
            yield _name_of(callee)
        if written := re.search(rf"(?:{_LETTER}|\.|::)+\Z", before[-_LONGEST_NAME:]):
            yield written[0]
    if call := editor.call_at(before):
        yield _name_of(call[0])


def _name_of(signature: Signature) -> str:
    return signature.opening.rstrip("( ")


@contextmanager
def _step_at(workspace: Workspace, cell: str, cursor: int) -> Iterator[int]:
    """Gives the place after the commands that open the cell. Meanwhile, the language is what they would choose."""
    language, start = workspace.language, 0
    try:
        for line in cell[:cursor].split("\n")[:-1]:
            if not _is_whole_command(workspace, line):
                break
            _follow_language(workspace, line)
            start += len(line) + 1
        yield start
    finally:
        workspace.language = language


def _is_whole_command(workspace: Workspace, line: str) -> bool:
    if parts := split_command(line):
        command = known_command(parts[0])
        return not (command and command.takes_code)
    return not line.strip() or bool(shell_line(workspace.desk(), line) and not line.endswith("\\"))


def _follow_language(workspace: Workspace, line: str) -> None:
    parts = split_command(line)
    if parts and known_command(parts[0]) is COMMANDS[":lang"]:
        with suppress(UsageError):
            workspace.language = find_language(parts[1].strip())
