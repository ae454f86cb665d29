"""The entries that the user has typed, kept from one run to the next.

The file has one JSON object on each line: `{"version": 1, "language": "tengo", "text": "…"}`. It is only ever
appended to, one write per entry, so a kill, a second REPL or a damaged line costs no other entry.
"""

import json
import os
from collections.abc import Callable, Iterable
from pathlib import Path

import platformdirs
from prompt_toolkit.auto_suggest import AutoSuggest, Suggestion
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.document import Document
from prompt_toolkit.history import History

from quintet.builtins.files import reason

FORMAT_VERSION = 1


def default_path() -> Path:
    return platformdirs.user_data_path("quintet", appauthor=False) / "history.jsonl"


class HistoryFile(History):
    def __init__(self, path: Path, language_of: Callable[[str], str]) -> None:
        super().__init__()
        self.path = path
        self.language_of = language_of
        self.problem: str | None = None  # why the last entry could not be saved

    def load_history_strings(self) -> Iterable[str]:
        try:
            lines = self.path.read_bytes().split(b"\n")
        except OSError:
            return []
        return [text for line in reversed(lines) if (text := _text_of(line))]

    def store_string(self, string: str) -> None:
        record = json.dumps(
            {"version": FORMAT_VERSION, "language": self.language_of(string), "text": string}, ensure_ascii=False
        )
        try:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with open(self.path, "a+b", buffering=0, opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
                is_torn = False
                if file.seek(0, os.SEEK_END):
                    file.seek(-1, os.SEEK_END)
                    is_torn = file.read(1) != b"\n"
                file.write(b"\n" * is_torn + record.encode("utf-8", "backslashreplace") + b"\n")
            self.problem = None
        except OSError as error:
            self.problem = f"history is not being saved to {self.path}: {reason(error)}"

    def entries(self) -> list[str]:
        """All that are saved, oldest first."""
        return list(self.load_history_strings())[::-1] or self.get_strings()

    def newest_starting_with(self, text: str) -> str | None:
        return next((entry for entry in self._loaded_strings if entry.startswith(text)), None)


def _text_of(line: bytes) -> str | None:
    try:
        text = json.loads(line)["text"]
    except (ValueError, LookupError, TypeError, RecursionError):
        return None
    return text if isinstance(text, str) else None


class SuggestFromHistory(AutoSuggest):
    """Suggests the rest of the line from the newest entry that starts the same way."""

    def __init__(self, history: HistoryFile) -> None:
        self.history = history

    def get_suggestion(self, buffer: Buffer, document: Document) -> Suggestion | None:
        entry = self.history.newest_starting_with(document.text) if document.text.strip() else None
        return Suggestion(entry[len(document.text) :].partition("\n")[0]) if entry else None
