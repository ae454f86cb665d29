"""Turns lists and dicts into the rows of a table."""

from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from quintet.builtins.console.styled import Line
from quintet.repl.tables import Row

MAX_ROWS = 1_000
_MAX_COLUMNS = 50
_MAX_CELL = 200  # characters
_MISSING = object()


class Table(NamedTuple):
    header: list[str]
    rows: list[Row]
    omitted: int


def tabulate(data: object) -> Table | None:
    """A list's elements or a map's values are the rows, and their keys or positions the columns."""
    if not isinstance(data, list | dict):
        return None
    keys = list(islice(data, MAX_ROWS)) if isinstance(data, dict) else []
    items = [data[key] for key in keys] if isinstance(data, dict) else data[:MAX_ROWS]
    is_nested = any(all(isinstance(item, kind) for item in items) for kind in (list, dict))
    records: list[Mapping[object, object]] = [_record(item) if is_nested else {"value": item} for item in items]
    columns = list(dict.fromkeys(column for record in records for column in record))
    header = [str(column) for column in columns[:_MAX_COLUMNS]]
    rows = [[_cell(record.get(column, _MISSING)) for column in columns[:_MAX_COLUMNS]] for record in records]
    if len(columns) > _MAX_COLUMNS:
        header.append(f"… {len(columns) - _MAX_COLUMNS} more")
        rows = [[*row, []] for row in rows]
    labels: list[list[Line]] = [[[("key", str(key))]] for key in keys] or [
        [[("dim", str(n))]] for n in range(len(rows))
    ]
    labelled: list[Row] = [[label, *row] for label, row in zip(labels, rows, strict=True)]
    return Table(["key" if keys else "#", *header], labelled, len(data) - len(rows))


def _record(item: list[object] | dict[object, object]) -> Mapping[object, object]:
    return item if isinstance(item, dict) else dict(enumerate(item))


def _cell(value: object) -> list[Line]:
    if value is _MISSING or value is None:
        return []
    role = "number" if type(value) in (int, float) else ""
    text = _text(value, 2)
    text = text if len(text) <= _MAX_CELL else text[:_MAX_CELL] + "…"
    return [[(role, line)] for line in text.expandtabs().split("\n")]


def _text(value: object, depth: int) -> str:
    """In no language's notation, since a table is read and not typed back."""
    match value:
        case bool():
            return str(value).lower()
        case int() if value.bit_length() > 3 * _MAX_CELL:
            return f"an integer of {value.bit_length()} bits"
        case str() | int() | float():
            return str(value)
        case bytes() | bytearray():
            return value[: _MAX_CELL + 1].decode(errors="replace")
        case list() | set() | dict() if not depth:
            return "…"
        case list() | set():
            return f"[{', '.join(_text(item, depth - 1) for item in islice(value, _MAX_CELL))}]"
        case dict():
            pairs = islice(value.items(), _MAX_CELL)
            return f"{{{', '.join(f'{key}: {_text(item, depth - 1)}' for key, item in pairs)}}}"
        case None:
            return "null"
    return "function" if callable(value) else str(value)
