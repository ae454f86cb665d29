"""How a `:command` is written. The prompt needs this at every key, and the commands themselves only at Enter."""

import re


def split_command(text: str) -> tuple[str, str] | None:
    """The command and its argument, or None if `text` is code. `?name` is short for `:help name`."""
    if match := re.match(r"\s*\?(.*)\s*\Z", text):
        return ":help", match[1].lstrip()
    match = re.match(r"\s*(:[A-Za-z]\S*|:\Z)[ \t]*(.*)", text, re.DOTALL)
    return (match[1], match[2]) if match else None
