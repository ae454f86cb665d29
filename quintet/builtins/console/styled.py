"""Text with theme roles attached, and how wide and how safe it is on a terminal."""

import re
from itertools import accumulate, groupby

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


def cut(line: Line, width: int) -> Line:
    """The line's start, with an ellipsis if there was more."""
    if cell_width(plain(line)) <= width:
        return line
    kept: Line = []
    room = max(width - 1, 0)
    for role, text in line:
        if cell_width(text) > room:
            count = sum(total <= room for total in accumulate(map(cell_width, text[: 3 * room])))
            return [*kept, (role, text[:count] + "…")]
        kept.append((role, text))
        room -= cell_width(text)
    return kept


def wrapped(line: Line, width: int) -> list[Line]:
    """Break between words, and keep the indentation. A word longer than the width is cut."""
    text = plain(line)
    if cell_width(text) <= width:
        return [line]
    indent = " " * min(len(text) - len(text.lstrip(" ")), width // 2)
    roles = [role for role, piece in line for _ in piece]
    lines: list[Line] = []
    start = end = 0
    for word in re.finditer(rf"\S{{1,{max(width - len(indent), 1)}}}", text):
        if end > start and cell_width(text[start : word.end()]) + len(indent) * bool(lines) > width:
            lines.append(_spans(roles, text, start, end))
            start = word.start()
        end = word.end()
    first, *rest = *lines, _spans(roles, text, start, end)
    return [first, *([("", indent), *part] for part in rest)]


def _spans(roles: list[str], text: str, start: int, end: int) -> Line:
    runs = groupby(range(start, end), roles.__getitem__)
    return [(role, "".join(text[position] for position in run)) for role, run in runs]
