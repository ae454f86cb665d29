"""Tab completion. The language says what could go at the cursor, and this matches it against what was typed."""

from collections.abc import Iterable, Iterator
from itertools import islice

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from quintet.builtins.console.styled import escape_controls
from quintet.errors import UsageError
from quintet.interpreter.frame.editor import Candidate, Completions, Editor
from quintet.repl.commands import COMMANDS, find_command, split_command
from quintet.repl.workspace import Workspace

_MAX_COMPLETIONS = 200
_MAX_LABEL = 44


class WorkspaceCompleter(Completer):
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace

    def get_completions(self, document: Document, complete_event: CompleteEvent | None = None) -> Iterator[Completion]:
        before = document.text_before_cursor
        editor = self.workspace.editor if split_command(before) else self.workspace.editor_for(document.text)
        typed, candidates = self._context(editor, before)
        for candidate in islice(_matching(editor, typed, candidates), _MAX_COMPLETIONS):
            label = escape_controls(candidate.label or candidate.text)
            label = label if len(label) <= _MAX_LABEL else label[: _MAX_LABEL - 1] + "…"
            yield Completion(candidate.text, -len(typed), label, candidate.summary)

    def _context(self, editor: Editor, before: str) -> Completions:
        parts = split_command(before)
        if parts is None:
            return editor.complete(before)
        name, argument = parts
        if before.lstrip() == name:
            return Completions(name, [Candidate(key, c.usage, c.summary) for key, c in COMMANDS.items()])
        try:
            return find_command(name).complete(self.workspace, argument)
        except UsageError:
            return Completions()


def _matching(editor: Editor, typed: str, candidates: Iterable[Candidate]) -> Iterator[Candidate]:
    seen, matches = set(), editor.matcher(typed)
    for candidate in candidates:
        if any(map(matches, (candidate.text, *candidate.spellings))):
            key = editor.fold(candidate.text)
            if key not in seen:
                seen.add(key)
                yield candidate
