"""`{name}` in a shell command.

The value goes to the shell in an environment variable, and the command only refers to that. So it stays one word
inside and outside quotes, and nothing in it can run.
"""

import re
import sys
from typing import NamedTuple

from quintet.errors import UsageError
from quintet.repl.desk import Desk

PLACEHOLDER = r"(?<!\$)\{([^\s{}$,\"'\\]+\$?)\}"
_PIECE = re.compile(rf"{PLACEHOLDER}|\\?.", re.DOTALL)


class Filled(NamedTuple):
    command: str
    environment: dict[str, str]


def fill(desk: Desk, command: str) -> Filled:
    pieces, quote = [], ""
    environment: dict[str, str] = {}
    position = 0
    while piece := _PIECE.match(command, position):
        text = piece[0][0] if quote == "'" and piece[0].startswith("\\") else piece[0]
        position += len(text)
        if piece[1] and (words := words_of(desk, piece[1])) is not None:
            names = [f"QUINTET_WORD_{len(environment) + place}" for place in range(len(words))]
            environment.update(zip(names, words, strict=True))
            text = " ".join(_reference(name, quote) for name in names)
        elif text in ("'", '"') and quote in ("", text):
            quote = "" if quote else text
        pieces.append(text)
    return Filled("".join(pieces), environment)


def words_of(desk: Desk, name: str) -> list[str] | None:
    """One word for a number or a string, and one for each element of a list. None if `name` is no variable."""
    found = desk.variable(name)
    if found is None or desk.editor.signature_of_value(*found):
        return None
    data = desk.data(found[1])
    items = data if isinstance(data, list) else [data]
    if not all(isinstance(item, str | int | float) for item in items):
        raise UsageError(f"{{{name}}} is not a number, a string or a list of them, so it cannot go in a command")
    words = [str(item).lower() if isinstance(item, bool) else str(item) for item in items]
    forbidden = '\0"\n' if sys.platform == "win32" else "\0"
    if any(character in word for word in words for character in forbidden):
        raise UsageError(f"{{{name}}} holds a character that cannot go in a command")
    return words


def _reference(name: str, quote: str) -> str:
    expansion = f"%{name}%" if sys.platform == "win32" else f"${{{name}}}"
    if quote == '"':
        return expansion
    return f'{quote}"{expansion}"{quote}'
