"""Lays a value out for the prompt: nested, wrapped to the terminal, abridged when huge, and safe from cycles."""

import sys
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from itertools import islice
from typing import NamedTuple

from quintet.builtins.console.styled import Line, cell_width, escape_controls, plain

MAX_ITEMS = 100  # of one container
MAX_VALUES = 1_000  # in all
MAX_DEPTH = 12
MAX_TEXT = 2_000
_INDENT = "  "
# Set during a whole layout, for the sake of `text_leaf`, which the languages' notations call.
_is_whole = ContextVar("is_whole", default=False)


class Leaf(NamedTuple):
    role: str
    text: str


class Group(NamedTuple):
    """A container. Each item is a label, such as `key: ` or nothing, and a value. Only some items may be read."""

    opening: str
    items: Iterable[tuple[str, object]]
    size: int
    closing: str
    separator: str = ","


Shape = Leaf | Group
Notation = Callable[[object], Shape]  # how a language writes the outermost level of a value


class _Box(NamedTuple):
    flat: Line
    width: int
    group: Group | None = None
    children: tuple[tuple[Line, "_Box"], ...] = ()


def text_leaf(text: str, quote: Callable[[str], str]) -> Leaf:
    """A string in the language's quotes, cut first so that a huge one costs nothing."""
    if len(text) <= MAX_TEXT or _is_whole.get():
        return Leaf("string", quote(text))
    return Leaf("string", f"{quote(text[:MAX_TEXT])}… {len(text) - MAX_TEXT} more")


def layout(value: object, notation: Notation, width: int, *, whole: bool = False) -> list[Line]:
    """`whole` leaves out nothing but a value inside itself."""
    measurer = _Measurer(notation, sys.maxsize, sys.maxsize, sys.maxsize) if whole else _Measurer(notation)
    token = _is_whole.set(whole)
    try:
        return _lines([], measurer.box(value), "", "", width)
    finally:
        _is_whole.reset(token)


def text_lines(text: str, most: int = sys.maxsize) -> list[Line]:
    """Text as it would be printed, made safe for the terminal."""
    lines = text.replace("\r\n", "\n").removesuffix("\n").split("\n")
    longest = sys.maxsize if most == sys.maxsize else MAX_TEXT
    shown: list[Line] = [[("", escape_controls(line[:longest]) + "…" * (len(line) > longest))] for line in lines[:most]]
    return shown + [[("dim", f"… {len(lines) - most} more lines")]] * (len(lines) > most)


def one_line(value: object, notation: Notation, width: int) -> str:
    """The start of a value, for a menu or a table."""
    text = plain(_Measurer(notation, budget=width // 2).box(value).flat)
    return text if len(text) <= width else text[: width - 1] + "…"


class _Measurer:
    def __init__(
        self, notation: Notation, budget: int = MAX_VALUES, items: int = MAX_ITEMS, depth: int = MAX_DEPTH
    ) -> None:
        self.notation = notation
        self.budget = budget
        self.items = items
        self.depth = depth
        self.enclosing: list[int] = []

    def box(self, value: object) -> _Box:
        self.budget -= 1
        shape = self.notation(value)
        if isinstance(shape, Leaf):
            return _leaf(shape.role, shape.text)
        if shape.size and (id(value) in self.enclosing or len(self.enclosing) >= self.depth):
            return _leaf("dim", f"{shape.opening}…{shape.closing}")
        self.enclosing.append(id(value))
        children: list[tuple[Line, _Box]] = []
        for label, item in islice(shape.items, self.items):
            if self.budget <= 0:
                break
            children.append(([("key", escape_controls(label[:MAX_TEXT]))] if label else [], self.box(item)))
        self.enclosing.pop()
        if len(children) < shape.size:
            children.append(([], _leaf("dim", f"… {shape.size - len(children)} more")))
        flat: Line = [("punctuation", shape.opening)]
        for position, (spans, child) in enumerate(children):
            flat += [("punctuation", shape.separator + " " if position else ""), *spans, *child.flat]
        flat.append(("punctuation", shape.closing))
        return _Box(flat, cell_width(plain(flat)), shape, tuple(children))


def _leaf(role: str, text: str) -> _Box:
    text = escape_controls(text)
    return _Box([(role, text)], cell_width(text))


def _lines(label: Line, box: _Box, indent: str, trailer: str, width: int) -> list[Line]:
    start: Line = [("", indent), *label]
    if box.group is None or not box.children or cell_width(plain(start)) + box.width + len(trailer) <= width:
        return [[*start, *box.flat, ("punctuation", trailer)]]
    lines: list[Line] = [[*start, ("punctuation", box.group.opening)]]
    # Bare scalars fill each line; anything else gets a line of its own.
    fill = all(not spans and child.group is None for spans, child in box.children)
    used = width
    for position, (spans, child) in enumerate(box.children, 1):
        separator = box.group.separator if position < len(box.children) else ""
        needed = child.width + len(separator)
        if fill and used + 1 + needed <= width:
            lines[-1] += [("", " "), *child.flat, ("punctuation", separator)]
            used += 1 + needed
        else:
            lines += _lines(spans, child, indent + _INDENT, separator, width)
            used = len(indent + _INDENT) + needed
    return [*lines, [("", indent), ("punctuation", box.group.closing + trailer)]]
