"""Text with theme roles attached, and how wide and how safe it is on a terminal."""

import re

Span = tuple[str, str]  # a role from the theme (empty for none), and text that is never markup
Line = list[Span]

# Control characters, line separators, bidirectional overrides and surrogates.
_UNSAFE = "[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"


def escape_controls(text: str) -> str:
    """Spell out whatever could move the cursor or reorder the line."""
    if text.isprintable():
        return text
    return re.sub(_UNSAFE, lambda match: match[0].encode("unicode_escape").decode(), text)


def cell_width(text: str) -> int:
    """The terminal columns that printable text takes."""
    return len(text) if text.isascii() else sum(map(character_width, text))


def character_width(character: str) -> int:
    """As most terminals count: unlike `wcwidth`, they give a column to a spacing vowel sign such as Bengali's া."""
    from unicodedata import category

    from wcwidth import wcwidth

    return 1 if category(character) == "Mc" else max(wcwidth(character), 0)


def plain(line: Line) -> str:
    return "".join(text for _, text in line)
