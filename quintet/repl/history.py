"""The entries that the user has typed, kept from one run to the next.

The file has one JSON object on each line: `{"version": 1, "language": "tengo", "text": "…"}`. It is only ever
appended to, one write per entry, so a kill, a second REPL or a damaged line costs no other entry.
"""

import json
import os
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

import platformdirs

from quintet.builtins.common.files import reason

FORMAT_VERSION = 1


def default_path() -> Path:
    return platformdirs.user_data_path("quintet", appauthor=False) / "history.jsonl"


class HistoryFile:
    def __init__(self, path: Path, language_of: Callable[[str], str]) -> None:
        self.path = path
        self.language_of = language_of
        self.problem: str | None = None  # why the last entry could not be saved

    def records(self) -> list[dict[str, Any]]:
        """Newest first. Each has a `text`."""
        try:
            lines = self.path.read_bytes().split(b"\n")[::-1]
        except OSError:
            return []
        try:
            records = json.loads(b"[%s]" % b",".join(filter(None, lines)))  # far quicker, if nothing is damaged
        except (ValueError, RecursionError):
            records = [*map(_record, lines)]
        return [record for record in records if isinstance(record, dict) and isinstance(record.get("text"), str)]

    @cached_property
    def earlier(self) -> list[dict[str, Any]]:
        """The records from before this run."""
        return self.records()

    @cached_property
    def entries(self) -> list[str]:
        """Each distinct entry, newest first."""
        return list(dict.fromkeys(record["text"] for record in self.earlier))

    def append_string(self, string: str) -> None:
        if string in self.entries:
            self.entries.remove(string)
        self.entries.insert(0, string)
        self.store_string(string)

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

    def newest_starting_with(self, text: str) -> str | None:
        return next((entry for entry in self.entries if entry.startswith(text)), None)


def _record(line: bytes) -> object:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None
