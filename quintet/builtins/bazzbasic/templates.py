"""FSTRING's templates: text with `{{-name$-}}` and `{{-array$(index, ...)-}}` placeholders."""

import re
from functools import lru_cache
from typing import NamedTuple

from quintet.builtins.bazzbasic.values import NAME, Value

OPENING, CLOSING = "{{-", "-}}"
_NUMERIC_INDEX = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_COMPUTE_FIRST = "a placeholder holds one name or element; compute anything else into a variable first"


class Lookup(NamedTuple):
    """An index that is a variable or a constant."""

    name: str


class Placeholder(NamedTuple):
    name: str
    indices: tuple[Value | Lookup, ...]  # empty unless it is an array's element
    start: int  # of its opening mark in the template


class BadTemplate(ValueError):
    def __init__(self, message: str, start: int, hint: str | None) -> None:
        super().__init__(f"FSTRING: {message}")
        self.start = start
        self.hint = hint


@lru_cache(maxsize=256)
def parse_template(template: str) -> tuple[str | Placeholder, ...]:
    parts: list[str | Placeholder] = []
    position = 0
    while (start := template.find(OPENING, position)) >= 0:
        end = template.find(CLOSING, start + len(OPENING))
        if end < 0:
            name = re.search(NAME, template[start : start + 100])
            raise BadTemplate(f"the placeholder has no closing {CLOSING}", start, _write(name[0] if name else "name$"))
        parts += [template[position:start], _placeholder(template[start + len(OPENING) : end].strip(), start)]
        position = end + len(CLOSING)
    return tuple(part for part in (*parts, template[position:]) if part)


def _placeholder(inside: str, start: int) -> Placeholder:
    shown = f"{OPENING}{inside[:60]}{CLOSING}"
    if not inside:
        raise BadTemplate(f"the placeholder {shown} is empty", start, _write("name$"))
    if re.fullmatch(NAME, inside):
        return Placeholder(inside, (), start)
    if inside.isidentifier():
        raise BadTemplate(f"undefined variable '{inside}': a name ends in $ or #", start, _write(inside + "$"))
    name, bracket, rest = inside.partition("(")
    name = name.rstrip()
    if not (bracket and name.endswith("$") and re.fullmatch(NAME, name)):
        raise BadTemplate(f"{shown} is not a variable, a constant or an array element", start, _COMPUTE_FIRST)
    listed = rest.removesuffix(")")
    if "(" in listed or ")" in listed:
        raise BadTemplate(f"malformed array access in {shown}", start, _COMPUTE_FIRST)
    indices = [index.strip() for index in listed.split(",")]
    if listed == rest or not all(indices):
        mended = ", ".join(index or "0" for index in indices)
        raise BadTemplate(f"malformed array access in {shown}", start, _write(f"{name}({mended})"))
    return Placeholder(name, tuple(_index(index, start) for index in indices), start)


def _index(text: str, start: int) -> Value | Lookup:
    if not text.endswith(("$", "#")):
        return float(text) if re.fullmatch(_NUMERIC_INDEX, text) else text
    if not re.fullmatch(NAME, text):
        raise BadTemplate(f"the index '{text[:60]}' is not a variable or a constant", start, _COMPUTE_FIRST)
    return Lookup(text)


def _write(inside: str) -> str:
    return f"write {OPENING}{inside}{CLOSING}"
