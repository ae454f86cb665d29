"""Compiles regular expressions written in Go's syntax."""

import re
from functools import lru_cache
from typing import TYPE_CHECKING

from quintet.builtins.common.patterns import Expansion
from quintet.limits import MAX_NESTING

if TYPE_CHECKING:
    import regex

# Go's shorthand classes are ASCII only.
_WORD = "0-9A-Za-z_"
_SHORTHANDS = {"d": "0-9", "s": r"\t\n\f\r ", "w": _WORD}
_POSIX = {
    "alnum": "0-9A-Za-z", "alpha": "A-Za-z", "ascii": r"\x00-\x7f", "blank": r"\t ", "cntrl": r"\x00-\x1f\x7f",
    "digit": "0-9", "graph": "!-~", "lower": "a-z", "print": " -~", "punct": r"!-/:-@\[-`{-~", "space": r"\t-\r ",
    "upper": "A-Z", "word": _WORD, "xdigit": "0-9A-Fa-f",
}  # fmt: skip
_ASSERTIONS = {
    "A": r"\A",
    "z": r"\Z",
    "b": f"(?:(?<=[{_WORD}])(?![{_WORD}])|(?<![{_WORD}])(?=[{_WORD}]))",
    "B": f"(?:(?<=[{_WORD}])(?=[{_WORD}])|(?<![{_WORD}])(?![{_WORD}]))",
}
_ESCAPE = r"\\(?:[pP](?:\{[^}]*\}|.)|x\{[0-9a-fA-F]+\}|x[0-9a-fA-F]{2}|0[0-7]{0,2}|[1-7][0-7]{1,2}|.|\Z)"
_CLASS_ITEM = re.compile(rf"\[:\^?\w+:\]|{_ESCAPE}|.", re.DOTALL)
_PIECE = re.compile(
    rf"(?P<quoted>\\Q.*?(?:\\E|\Z))|(?P<escape>{_ESCAPE})|(?P<set>\[\^?+\]?+(?:\[:\^?\w+:\]|\\.|[^\]\\])*+\]?)"
    r"|(?P<flags>\(\?[imsU]*(?:-[imsU]+)?[:)])|(?P<open>\((?:\?P?<\w+>|\?.?)?)"
    r"|(?P<repeat>(?:[*+?]|\{[0-9]+(?:,[0-9]*)?\})\??)|.",
    re.DOTALL,
)
_MAX_REPEAT = 1_000  # as in Go, for nested repetitions together too


class BadPattern(ValueError):
    def __init__(self, cause: str, part: str) -> None:
        super().__init__(f"error parsing regexp: {cause}: `{part}`")


@lru_cache(maxsize=256)
def compile_pattern(pattern: str) -> "regex.Pattern[str]":
    import regex

    try:
        return regex.compile(_Translator(pattern).translated(), regex.VERSION1)
    except regex.error as error:
        raise BadPattern(str(error).partition(" at position")[0], pattern) from None


class _Translator:
    """Flags are applied to each piece here, since their meanings and scopes differ between the two syntaxes."""

    def __init__(self, pattern: str) -> None:
        self.pattern = pattern
        self.flags: list[set[str]] = [set()]  # for each open group
        self.expansion = Expansion()
        self.previous: re.Match[str] | None = None  # the piece that a repetition would apply to

    def translated(self) -> str:
        parts = []
        for piece in _PIECE.finditer(self.pattern):
            parts.append(self._piece(piece[0], piece.lastgroup))
            can_repeat = piece.lastgroup not in ("open", "flags") and piece[0] != "|"
            self.previous = piece if can_repeat else None
        if len(self.flags) > 1:
            raise BadPattern("missing closing )", self.pattern)
        return "".join(parts)

    def _piece(self, text: str, kind: str | None) -> str:
        if kind == "repeat":
            return self._repeat(text)
        if kind == "flags":
            return self._set_flags(text)
        if kind == "open":
            is_named = text.endswith(">") and text != "(?>"
            if text != "(" and not is_named:
                raise BadPattern("invalid or unsupported Perl syntax", text)
            self._open(self.flags[-1])
            return text
        if text == ")":
            self._close()
            return text
        self.expansion.atom()
        return _atom(text, kind, self.flags[-1])

    def _set_flags(self, text: str) -> str:
        """`(?i)` changes the group that it is in, and `(?i:` opens one."""
        added, _, removed = text[2:-1].partition("-")
        flags = (self.flags[-1] | set(added)) - set(removed)
        if text.endswith(")"):
            self.flags[-1] = flags
            return ""
        self._open(flags)
        return "(?:"

    def _open(self, flags: set[str]) -> None:
        self.flags.append(flags)
        self.expansion.open_group()
        if len(self.flags) > MAX_NESTING:
            raise BadPattern("expression nests too deeply", self.pattern)

    def _close(self) -> None:
        if len(self.flags) == 1:
            raise BadPattern("unexpected )", self.pattern)
        self.flags.pop()
        self.expansion.close_group()

    def _repeat(self, text: str) -> str:
        if self.previous is None:
            raise BadPattern("missing argument to repetition operator", text)
        if self.previous.lastgroup == "repeat":
            raise BadPattern("invalid nested repetition operator", self.previous[0] + text)
        counts = [int(digits[:9]) for digits in re.findall("[0-9]+", text)]
        self.expansion.repeat(max(counts, default=1))
        if self.expansion.copies > _MAX_REPEAT or counts != sorted(counts):
            raise BadPattern("invalid repeat count", text)
        is_marked = len(text) > 1 and text.endswith("?")
        greedy = text[:-1] if is_marked else text
        is_lazy = is_marked != ("U" in self.flags[-1])
        return greedy + "?" if is_lazy else greedy


def _atom(text: str, kind: str | None, flags: set[str]) -> str:
    operators = {
        "|": "|",
        ".": r"(?s:.)" if "s" in flags else r"[^\n]",
        "^": r"(?<![^\n])" if "m" in flags else r"\A",
        "$": r"(?![^\n])" if "m" in flags else r"\Z",
    }
    if text in operators:
        return operators[text]
    if kind == "escape" and text[1:] in _ASSERTIONS:
        return _ASSERTIONS[text[1:]]
    if kind == "quoted":
        return "".join(_cased(_literal(character), flags) for character in text[2:].removesuffix("\\E"))
    return _cased(_set(text) if kind == "set" else _member(text), flags)


def _cased(atom: str, flags: set[str]) -> str:
    return f"(?i-f:{atom})" if "i" in flags else atom


def _set(text: str) -> str:
    negated = text.startswith("[^")
    items = _CLASS_ITEM.findall(text[1 + negated :])
    if len(items) < 2 or items.pop() != "]":
        raise BadPattern("missing closing ]", text)
    members: list[str] = []
    while items:
        low = items.pop(0)
        is_range = len(items) > 1 and items[0] == "-" and not _member(low).startswith(("[", "\\p", "\\P"))
        members.append(f"{_member(low)}{items.pop(0)}{_member(items.pop(0))}" if is_range else _member(low))
    return f"[{'^' * negated}{''.join(members)}]"


def _member(text: str) -> str:
    """One character or class of characters, in a form that is right both inside a set and outside."""
    if len(text) == 1 and text != "\\":
        return _literal(text)
    if text.startswith("[:"):
        name = text[2:-2].removeprefix("^")
        if name not in _POSIX:
            raise BadPattern("invalid character class range", text)
        return f"[{'^' * ('^' in text)}{_POSIX[name]}]"
    letter, rest = text[1:2], text[2:]
    if letter.lower() in _SHORTHANDS:
        return f"[{'^' * letter.isupper()}{_SHORTHANDS[letter.lower()]}]"
    if letter in ("a", "f", "n", "r", "t", "v") or (letter in ("p", "P") and rest):
        return text
    if letter == "x" and rest and int(rest.strip("{}"), 16) <= 0x10FFFF:
        return _literal(chr(int(rest.strip("{}"), 16)))
    if letter == "0" or (letter.isdigit() and rest):
        return _literal(chr(int(text[1:], 8)))
    if letter.isascii() and letter and not letter.isalnum():
        return _literal(letter)
    if not letter:
        raise BadPattern("trailing backslash at end of expression", "")
    raise BadPattern("invalid escape sequence", text)


def _literal(character: str) -> str:
    return character if character.isalnum() else f"\\U{ord(character):08x}"
