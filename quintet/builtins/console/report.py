"""How an error looks: place, message, source line, caret, hint and the program's call stack."""

import re
from itertools import groupby

from quintet.builtins.console.styled import Line, cell_width, escape_controls, wrapped
from quintet.errors import Frame, Location, QuintetError

_EXCERPT_MARGIN = 70  # characters shown on each side of the caret in a very long line
_STACK_END = 8  # lines shown at each end of a very long stack
_WORD = r"(?:\w|[^\x00-\x7f\s])*"


def error_lines(error: QuintetError, width: int | None = None) -> list[Line]:
    """With a width, the words are wrapped and the source line is cut, so that the caret stays under its place."""

    def fitted(lines: list[Line]) -> list[Line]:
        return [part for line in lines for part in wrapped(line, width)] if width else lines

    first, *rest = error.message.split("\n")
    place = str(error.location) if error.location else "quintet"
    lines = fitted([[("location", escape_controls(place) + ": "), ("error", escape_controls(first))]])
    lines += fitted([[("error", escape_controls(text))] for text in rest])
    if error.location:
        lines += _excerpt(error.location, min(_EXCERPT_MARGIN, (width - 7) // 2) if width else _EXCERPT_MARGIN)
    if error.hint:
        lines += fitted([[("hint", "hint: " + escape_controls(error.hint))]])
    if any(frame.function for frame in error.stack) or len(error.stack) > 1:
        lines += fitted(_stack(error.stack))
    return lines


def _excerpt(location: Location, margin: int) -> list[Line]:
    before, after = location.text[: location.column - 1], location.text[location.column - 1 :]
    if len(location.text) > 2 * margin:
        before = "…" + before[-margin:] if len(before) > margin else before
        after = after[:margin] + "…" if len(after) > margin else after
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
