"""The scripts that `:save` writes.

A prompt allows what a program may not: a name declared twice, a bare expression, `_`. So a saved script marks where
each entry starts, in a comment, and Quintet runs it one entry at a time.
"""

import re
from collections.abc import Iterable

from quintet.interpreter.frame.languages import Language
from quintet.interpreter.frame.source import Source

_MARK = "%% quintet entry"


def script_of(entries: Iterable[str], language: Language) -> str:
    return "".join(f"{language.comment} {_MARK}\n{entry}\n" for entry in entries)


def entries_of(source: Source, language: Language) -> list[Source]:
    """A saved script's entries, each still on its own lines. Any other source is one entry."""
    mark = f"{language.comment} {_MARK}\n"
    if not source.text.startswith(mark):
        return [source]
    entries, line = [], 1
    for text in re.split(f"(?m)^{re.escape(mark)}", source.text)[1:]:
        entries.append(Source("\n" * line + text, source.name, source.path))
        line += text.count("\n") + 1
    return entries
