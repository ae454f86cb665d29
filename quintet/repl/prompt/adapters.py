"""The workspace's completions, history and theme in the forms that prompt_toolkit asks for."""

from collections.abc import AsyncGenerator, Iterator
from functools import cache

from prompt_toolkit.auto_suggest import AutoSuggest, Suggestion
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.history import History
from prompt_toolkit.styles import Style

from quintet.builtins.console.styled import escape_controls
from quintet.repl.colours import TOKEN_ROLES
from quintet.repl.history import HistoryFile
from quintet.repl.workspace import Workspace
from quintet.themes import Theme

_MAX_LABEL = 44
_RECALLED = 50_000
_WIDGET_ROLES = {
    "matching-bracket.cursor": "bracket", "matching-bracket.other": "bracket", "auto-suggestion": "dim",
    "bottom-toolbar": "toolbar", "completion-menu": "menu", "completion-menu.completion.current": "menu_selected",
    "completion-menu.meta.completion": "menu_detail", "completion-menu.meta.completion.current": "menu_selected",
    "scrollbar.background": "menu_detail", "scrollbar.button": "menu_selected",
}  # fmt: skip
_RESET = "noreverse fg:default bg:default "  # prompt_toolkit's own look for a widget
_WITHOUT_COLOUR = {"menu_selected": "reverse", "argument": "underline", "bracket": "underline"}


class WorkspaceCompleter(Completer):
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace

    def get_completions(self, document: Document, complete_event: CompleteEvent | None = None) -> Iterator[Completion]:
        from quintet.repl.completion import complete

        matches = complete(self.workspace, document.text, document.cursor_position)
        for candidate in matches.candidates:
            label = escape_controls(candidate.label or candidate.text)
            label = label if len(label) <= _MAX_LABEL else label[: _MAX_LABEL - 1] + "…"
            yield Completion(candidate.text, -len(matches.typed), label, candidate.summary)


class Recall(History):
    """prompt_toolkit takes these in again before every prompt, so Up and Ctrl-R get the newest distinct entries."""

    def __init__(self, file: HistoryFile) -> None:
        super().__init__()
        self.file = file

    def load_history_strings(self) -> list[str]:
        return self.file.entries[:_RECALLED]

    async def load(self) -> AsyncGenerator[str, None]:
        for entry in self.load_history_strings():
            yield entry

    def get_strings(self) -> list[str]:
        return self.load_history_strings()[::-1]

    def append_string(self, string: str) -> None:
        self.store_string(string)

    def store_string(self, string: str) -> None:
        self.file.append_string(string)


class SuggestFromHistory(AutoSuggest):
    """Suggests the rest of the line from the newest entry that starts the same way."""

    def __init__(self, history: HistoryFile) -> None:
        self.history = history

    def get_suggestion(self, buffer: Buffer, document: Document) -> Suggestion | None:
        entry = self.history.newest_starting_with(document.text) if document.text.strip() else None
        return Suggestion(entry[len(document.text) :].partition("\n")[0]) if entry else None


@cache
def prompt_style(theme: Theme | None) -> Style:
    """With no theme, only the marks that editing needs are left."""
    roles = theme.for_prompt_toolkit() if theme else _WITHOUT_COLOUR
    widgets = {name: _RESET + roles.get(role, "") for name, role in _WIDGET_ROLES.items()}
    tokens = {".".join(["pygments", *token]).lower(): roles.get(role, "") for token, role in TOKEN_ROLES.items()}
    for token in TOKEN_ROLES:
        if len(token) > 1:  # prompt_toolkit would blend in the parent's style
            name = ".".join(["pygments", *token]).lower()
            tokens[name] = "nobold noitalic " + tokens[name]
    return Style.from_dict({**{f"quintet-{role}": style for role, style in roles.items()}, **widgets, **tokens})
