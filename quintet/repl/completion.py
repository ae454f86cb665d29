"""Tab completion. A language or a command says what could go at the cursor, and this matches it with what was typed."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from quintet.errors import UsageError
from quintet.interpreter.frame.editor import MAX_COMPLETIONS, Candidate, Completions, Editor
from quintet.repl.command_syntax import split_command
from quintet.repl.commands import COMMANDS, find_command
from quintet.repl.paths import complete_in_code
from quintet.repl.shell.completing import complete_command
from quintet.repl.shell.lines import shell_line
from quintet.repl.workspace import Workspace


class Matches(NamedTuple):
    typed: str  # the text before the cursor that a candidate replaces
    starting: list[Candidate]
    inside: list[Candidate]  # those that have the typed text further in

    @property
    def candidates(self) -> list[Candidate]:
        return (self.starting + self.inside)[:MAX_COMPLETIONS]


def complete(workspace: Workspace, text: str, position: int) -> Matches:
    """What could go at `position` in the entry `text`."""
    before = text[:position]
    editor = workspace.editor if split_command(before) else workspace.editor_for(text)
    matches = Matches("", [], [])
    for completions in _contexts(workspace, editor, before):
        found = _matching(editor, completions)
        if found.starting:
            return found
        matches = matches if matches.inside else found
    return matches


def _contexts(workspace: Workspace, editor: Editor, before: str) -> Iterator[Completions]:
    """What the cursor could be in, likeliest first."""
    parts = split_command(before)
    if parts is None:
        if (shell := _in_shell(workspace, before.lstrip())) is not None:
            yield shell
            return
        yield editor.complete(before)
        yield complete_in_code(workspace, editor, before)
    elif before.lstrip() == parts[0]:
        yield Completions(parts[0], [Candidate(name, each.usage, each.summary) for name, each in COMMANDS.items()])
    else:
        try:
            command = find_command(parts[0])
        except UsageError:
            return
        if command.takes_code:
            yield from _contexts(workspace, workspace.editor_for(parts[1]), parts[1])
        elif not workspace.host.refusal(command.effect, parts[0]):
            yield command.complete(workspace, parts[1])


def _in_shell(workspace: Workspace, before: str) -> Completions | None:
    if first_word := re.fullmatch(r"!+(\w*)", before):  # a program, or a variable to negate
        variables = workspace.editor.value_candidates(workspace.engine.variables(), first_word[1])
        return Completions(first_word[1], chain(variables, complete_command(workspace, first_word[1]).candidates))
    negated = re.match(r"!+(\w+)[.(\[]", before)
    if before.isalpha() or (negated and workspace.desk().has_name(negated[1])):
        return None
    return complete_command(workspace, before.lstrip("!")) if shell_line(workspace.desk(), before) else None


def _matching(editor: Editor, completions: Completions) -> Matches:
    starts, holds = editor.matcher(completions.typed), editor.inside_matcher(completions.typed)
    starting: dict[str, Candidate] = {}
    inside: dict[str, Candidate] = {}
    for candidate in completions.candidates:
        spellings = (candidate.text, *candidate.spellings)
        if any(map(starts, spellings)):
            starting.setdefault(editor.fold(candidate.text), candidate)
        elif any(map(holds, spellings)):
            inside.setdefault(editor.fold(candidate.text), candidate)
        if len(starting) == MAX_COMPLETIONS:
            break
    return Matches(completions.typed, [*starting.values()], [inside[key] for key in inside if key not in starting])
