"""Columns of styled text. Rich's tables count Bengali vowel signs differently from terminals, and come out ragged."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from quintet.builtins.console.streams import Console
from quintet.builtins.console.styled import Line, cell_width, escape_controls, plain, wrapped

Row = Sequence[list[Line]]  # cells, each of some lines
_GAP = "  "
_NARROWEST = 12


def show_pairs(console: Console, pairs: Iterable[tuple[str, str]]) -> None:
    """Names on the left, and what they mean on the right."""
    show_table(console, [([[("builtin", name)]], [[("", meaning)]]) for name, meaning in pairs])


def show_table(console: Console, rows: Sequence[Row], *, spaced: bool = False) -> None:
    rows = [[[[(role, escape_controls(text)) for role, text in line] for line in cell] for cell in row] for row in rows]
    widths = [
        max((cell_width(plain(line)) for cell in column for line in cell), default=0)
        for column in zip(*rows, strict=True)
    ]
    excess = sum(widths) + len(_GAP) * len(widths) - console.width
    while excess > 0 and max(widths) > _NARROWEST:
        widest = widths.index(max(widths))
        cut = min(excess, max(widths[widest] // 10, 1))
        widths[widest] -= cut
        excess -= cut
    lines: list[Line] = []
    for row in rows:
        lines += [[]] * (spaced and bool(lines))
        cells = [
            [part for line in cell for part in wrapped(line, width)] for cell, width in zip(row, widths, strict=True)
        ]
        lines += [_side_by_side(parts, widths) for parts in zip_longest(*cells, fillvalue=[])]
    console.show(lines)


def _side_by_side(parts: Sequence[Line], widths: list[int]) -> Line:
    line: Line = []
    for part, width in zip(parts, widths, strict=True):
        line += [*part, ("", " " * (width - cell_width(plain(part))) + _GAP)]
    while line and not line[-1][1].strip():
        line.pop()
    return line
