"""Columns of styled text. Rich's tables count Bengali vowel signs differently from terminals, and come out ragged."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, zip_longest

from quintet.builtins.console.styled import Line, cell_width, escape_controls, plain, wrapped

Row = Sequence[list[Line]]  # cells, each of some lines
_GAP = "  "
_NARROWEST = 12


def pair_lines(pairs: Iterable[tuple[str, str]], width: int) -> list[Line]:
    """Names on the left, and what they mean on the right."""
    return table_lines([([[("builtin", name)]], [[("", meaning)]]) for name, meaning in pairs], width)


def table_lines(rows: Sequence[Row], width: int, header: Sequence[str] = (), *, spaced: bool = False) -> list[Line]:
    """Columns that cannot be squeezed into the width go below, each part with the first column again."""
    numeric = numeric_columns(rows)
    if header:
        rows = [[[[("heading", name)]] for name in header], *rows]
    rows = [[[[(role, escape_controls(text)) for role, text in line] for line in cell] for cell in row] for row in rows]
    widths = [
        max((cell_width(plain(line)) for cell in column for line in cell), default=0)
        for column in zip(*rows, strict=True)
    ]
    if (count := _fitting_columns(widths, width)) < len(widths) and header:
        left = table_lines([row[:count] for row in rows[1:]], width, header[:count])
        right = table_lines([[row[0], *row[count:]] for row in rows[1:]], width, [header[0], *header[count:]])
        return [*left, [], *right]
    widths = _squeezed(widths, width)
    if header:
        rows = [rows[0], [[[("dim", "─" * each)]] for each in widths], *rows[1:]]
    lines: list[Line] = []
    for row in rows:
        lines += [[]] * (spaced and bool(lines))
        cells = [
            [part for line in cell for part in wrapped(line, each)] for cell, each in zip(row, widths, strict=True)
        ]
        lines += [_side_by_side(parts, widths, numeric) for parts in zip_longest(*cells, fillvalue=[])]
    return lines


def numeric_columns(rows: Sequence[Row]) -> list[bool]:
    """Which columns hold only numbers, and so are aligned to the right."""
    columns = zip(*rows, strict=True)
    return [all(role == "number" for cell in column for line in cell for role, _ in line) for column in columns]


def _fitting_columns(widths: list[int], width: int) -> int:
    """How many fit once squeezed, but at least two."""
    totals = accumulate(min(each, _NARROWEST) + len(_GAP) for each in widths)
    return max(sum(total - len(_GAP) <= width for total in totals), 2)


def _squeezed(widths: list[int], width: int) -> list[int]:
    widths = list(widths)
    excess = sum(widths) + len(_GAP) * len(widths) - width
    while excess > 0 and max(widths, default=0) > _NARROWEST:
        widest = widths.index(max(widths))
        cut = min(excess, max(widths[widest] // 10, 1))
        widths[widest] -= cut
        excess -= cut
    return widths


def _side_by_side(parts: Sequence[Line], widths: list[int], numeric: list[bool]) -> Line:
    line: Line = []
    for part, width, is_numeric in zip(parts, widths, numeric, strict=True):
        padding = ("", " " * (width - cell_width(plain(part))))
        line += [padding, *part] if is_numeric else [*part, padding]
        line.append(("", _GAP))
    while line and not line[-1][1].strip():
        line.pop()
    return line
