"""How lists and backslash sequences are written."""

import re
from collections.abc import Callable, Iterator
from functools import cache

from quintet.builtins.tcl.runtime.signals import TclError

SPACE = " \t\n\r\v\f"
_SURROGATES = r"u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}"  # Tcl 8's way to write an emoji
_NUMERIC = r"x[0-9a-fA-F]{1,2}|u[0-9a-fA-F]{1,4}|U[0-9a-fA-F]{1,8}|[0-3][0-7]{2}|[0-7]{1,2}"
ESCAPE = rf"\\(?:{_SURROGATES}|{_NUMERIC}|\n[ \t]*|(?s:.)|\Z)"
_LETTERS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_ESCAPED = {ord(c): "\\" + c for c in '{}[]$";\\ '} | {ord(_LETTERS[name]): "\\" + name for name in "fnrtv"}
_LONG_TEXT = 20_000  # characters
_BRACES = re.compile(r"[{}]|\\.", re.DOTALL)
_ELEMENT = r'(?s)[ \t-\r]*+(?:(\{)|"((?:[^"\\]|\\.)*+)("?)|((?:[^ \t-\r\\]|\\\n[ \t]*|\\.?)++))'
needs_quoting = re.compile(r'[ \t-\r{}\[\]$";\\]').search


def unescape(sequence: str) -> str:
    """The text that one match of ESCAPE stands for."""
    first = sequence[1:2]
    if len(sequence) == 12:
        return bytes.fromhex(sequence.replace("\\u", "")).decode("utf-16-be")
    if first in ("x", "u", "U") and len(sequence) > 2:
        digits = sequence[2:]
        while int(digits, 16) > 0x10FFFF:
            digits = digits[:-1]
        return chr(int(digits, 16)) + sequence[2 + len(digits) :]
    if "0" <= first <= "7":
        return chr(int(sequence[1:], 8))
    return " " if first == "\n" else _LETTERS.get(first, first or "\\")


def unescape_all(text: str) -> str:
    return re.sub(ESCAPE, lambda match: unescape(match[0]), text) if "\\" in text else text


@cache
def _balanced_group() -> Callable[[str, int, int], re.Match[str] | None]:
    """Matches braces that do not nest deeply. It takes a millisecond to make, so only long texts use it."""
    group = "(?!)"
    for _ in range(6):
        group = rf"\{{(?:[^{{}}\\]++|\\.|{group})*+\}}"
    return re.compile(group, re.DOTALL).match


def closing_brace(text: str, opening: int, end: int) -> int:
    """The offset of the brace that matches the one at `opening`, or -1."""
    if end - opening > _LONG_TEXT and (group := _balanced_group()(text, opening, end)):
        return group.end() - 1
    depth = 0
    for match in _BRACES.finditer(text, opening, end):
        if match[0] == "{":
            depth += 1
        elif match[0] == "}":
            depth -= 1
            if not depth:
                return match.start()
    return -1


def elements(text: str, kind: str = "list") -> Iterator[tuple[str, int, int]]:
    """Each element of a list, with where its spelling starts and ends inside any braces or quotes."""
    position, size, next_element = 0, len(text), re.compile(_ELEMENT).match
    while match := next_element(text, position):
        position = match.end()
        if match[4]:
            yield unescape_all(match[4]), match.start(4), position
            continue
        if match[1]:
            start, position = position, closing_brace(text, position - 1, size) + 1
            if not position:
                raise TclError(f"unmatched open brace in {kind}", f"TCL VALUE {kind.upper()} BRACE")
            element = text[start : position - 1]
        elif match[3]:
            start, element = match.start(2), unescape_all(match[2])
        else:
            raise TclError(f"unmatched open quote in {kind}", f"TCL VALUE {kind.upper()} QUOTE")
        if position < size and text[position] not in SPACE:
            junk, marks = re.split(r"[ \t-\r]", text[position : position + 20])[0], "braces" if match[1] else "quotes"
            message = f'{kind} element in {marks} followed by "{junk}" instead of space'
            raise TclError(message, f"TCL VALUE {kind.upper()} JUNK")
        yield element, start, position - 1


@cache
def _shallow_elements() -> Callable[[str], list[str]]:
    """Finds the spelling of each element of a list without quotes, or from a bad or deep one on just an empty text."""
    braced = r"\{[^{}]*+\}"
    for _ in range(3):
        braced = rf"\{{(?:[^{{}}]++|{braced})*+\}}"
    return re.compile(rf"(?s)({braced}(?![^ \t-\r])|[^ \t-\r{{][^ \t-\r]*+)|\{{.*").findall


def split_list(text: str, kind: str = "list") -> list[str]:
    if '"' in text or "\\" in text:
        return [element for element, _, _ in elements(text, kind)]
    if "{" in text:
        words = _shallow_elements()(text)
        if all(words):
            return [word[1:-1] if word[0] == "{" else word for word in words]
        return [element for element, _, _ in elements(text, kind)]
    return text.split() if text.isprintable() else re.findall(r"[^ \t-\r]+", text)


def quote(element: str, *, first: bool = False) -> str:
    """An element as it is written in a list. The `first` must not look like a comment."""
    if " " in element and not ("{" in element or "}" in element or "\\" in element):
        return f"{{{element}}}"
    comment = first and element.startswith("#")
    if not (comment or needs_quoting(element)):
        return element or "{}"
    if not _fits_in_braces(element):
        return "\\" * comment + element.translate(_ESCAPED)
    if comment or element[0] in '{"' or re.search(r"[ \t-\r\[$;\\]", element):
        return "{" + element + "}"
    return element.replace("]", "\\]").replace('"', '\\"')


def _fits_in_braces(element: str) -> bool:
    if "\\" in element and re.search(r"\\(?:\n|\Z)", element.replace("\\\\", "")):
        return False
    if "{" not in element and "}" not in element:
        return True
    return closing_brace("{" + element + "}", 0, len(element) + 2) == len(element) + 1


def join_list(words: list[str]) -> str:
    if not words:
        return ""
    if all(words) and words[0][0] != "#" and not needs_quoting("".join(words)):
        return " ".join(words)
    return " ".join([quote(words[0], first=True), *map(quote, words[1:])])
