"""How an error looks: place, message, source line, caret, hint and the program's call stack."""

import re
from itertools import groupby

from quintet.builtins.console.styled import Line, cell_width, escape_controls
from quintet.errors import Frame, Location, QuintetError

_EXCERPT_MARGIN = 70  # characters shown on each side of the caret in a very long line
_STACK_END = 8  # lines shown at each end of a very long stack
_WORD = r"(?:\w|[^\x00-\x7f\s])*"


def error_lines(error: QuintetError) -> list[Line]:
    first, *rest = error.message.split("\n")
    place = str(error.location) if error.location else "quintet"
    lines: list[Line] = [[("location", escape_controls(place) + ": "), ("error", escape_controls(first))]]
    lines += [[("error", escape_controls(text))] for text in rest]
    if error.location:
        lines += _excerpt(error.location)
    if error.hint:
        lines.append([("hint", "hint: " + escape_controls(error.hint))])
    if any(frame.function for frame in error.stack) or len(error.stack) > 1:
        lines += _stack(error.stack)
    return lines


def _excerpt(location: Location) -> list[Line]:
    before, after = location.text[: location.column - 1], location.text[location.column - 1 :]
    if len(location.text) > 2 * _EXCERPT_MARGIN:
        before = "…" + before[-_EXCERPT_MARGIN:] if len(before) > _EXCERPT_MARGIN else before
        after = after[:_EXCERPT_MARGIN] + "…" if len(after) > _EXCERPT_MARGIN else after
    before, after = (escape_controls(text.replace("\t", "    ")) for text in (before.lstrip(" \t"), after))
    word = re.match(_WORD, after)
    underline = "^".ljust(cell_width(word[0]) if word else 1, "~")
    return [[("", f"    {before}{after}")], [("", " " * (4 + cell_width(before))), ("error", underline)]]


def _stack(frames: list[Frame]) -> list[Line]:
    texts = []
    for (function, location), repeats in groupby(frames):
        count = sum(1 for _ in repeats)
        texts.append(f"  in {function or 'the top level'} at {location}" + (f" ({count} times)" if count > 1 else ""))
    if len(texts) > 2 * _STACK_END + 1:
        texts[_STACK_END:-_STACK_END] = [f"  … {len(texts) - 2 * _STACK_END} more calls"]
    return [[("dim", escape_controls(text))] for text in texts]
