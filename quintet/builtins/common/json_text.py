"""Strict JSON, read into plain Python data, for every language that has it."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from quintet.errors import RunError
from quintet.limits import MAX_NESTING, check_size

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"?|[\[\]{},:]|[^\s"\[\]{},:]+', re.DOTALL)


class BadJson(ValueError):
    def __init__(self, message: str, text: str, position: int) -> None:
        line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
        super().__init__(f"{message} at line {line}, column {column}")
        self.found = text[position : position + 1]  # empty at the end of the text
        self.expectation = message


def parse_json(text: str, integer: Callable[[str], object] = int, real: Callable[[str], object] = float) -> Any:
    """Raises BadJson for bad syntax. `integer` and `real` turn a number's digits into a value."""
    if text.count("[") + text.count("{") > MAX_NESTING:
        _check_nesting(text)

    def reject(constant: str) -> object:
        position = next(token.start() for token in _TOKEN.finditer(text) if token[0].startswith(constant))
        raise BadJson("expecting value", text, position)

    try:
        return json.loads(text, parse_int=integer, parse_float=real, parse_constant=reject)
    except json.JSONDecodeError as error:
        message = re.sub(r"(?: starting)? at$", "", error.msg[0].lower() + error.msg[1:])
        raise BadJson(message, text, len(text) if message.startswith("unterminated") else error.pos) from None


def _check_nesting(text: str) -> None:
    depth = 0
    for token in _TOKEN.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth > MAX_NESTING:
            raise RunError(f"the JSON is nested too deeply: the limit is {MAX_NESTING} levels")


def quote_json(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def indent_json(text: str, prefix: str, indent: str) -> str:
    """Lay out valid JSON with one element on each line. Its strings and numbers keep their spelling."""
    return "".join(_indented(_TOKEN.findall(text), prefix, indent))


def _indented(tokens: list[str], prefix: str, indent: str) -> Iterator[str]:
    depth = size = 0
    previous = ""
    for token in tokens:
        opened, closes = previous in ("[", "{"), token in ("]", "}")
        depth += opened - closes
        if previous == "," or opened != closes:
            size += len(prefix) + len(indent) * depth
            check_size(size, "the indented JSON")
            yield "\n" + prefix + indent * depth
        yield ": " if token == ":" else token
        previous = token
