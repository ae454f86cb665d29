"""Tcl's regular expressions, rewritten for Python's engines."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from quintet.builtins.common.patterns import Expansion
from quintet.builtins.tcl.runtime.matchers import Anchored, Choice, Divided, Mixed, Pattern, bad_pattern, compiled
from quintet.builtins.tcl.runtime.notation import unescape
from quintet.builtins.tcl.runtime.values import Value
from quintet.limits import MAX_NESTING

_ESCAPE = r"\\(?:x[0-9a-fA-F]{1,2}|u[0-9a-fA-F]{1,4}|U[0-9a-fA-F]{1,8}|0[0-7]{0,2}|[1-3][0-7][0-7]|[1-9][0-9]?|c.|.?)"
_BRACKET = r"\[\^?\]?(?:\[:\w*:\]|\[[.=].[.=]\]|\\.|[^\]])*+\]?"
_TOKEN = rf"(?s)\[\[:[<>]:\]\]|{_BRACKET}|{_ESCAPE}|\(\?#[^)]*\)|\(\?[:=!]|\{{\d[\d,]*\}}?|."
_CONSTRAINTS = {
    r"\m": r"\b(?=\w)", r"\M": r"\b(?<=\w)", r"\y": r"\b", r"\Y": r"\B", r"\A": r"\G", r"\Z": r"\Z",
    "[[:<:]]": r"\b(?=\w)", "[[:>:]]": r"\b(?<=\w)",
}  # fmt: skip
_CLASSES = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit word ascii".split()
_MAX_COUNT = 255
_MAX_EXPANSION = 1 << 20  # the product of the counts of repeated groups, which the `regex` package writes out


def _escape(token: str) -> str:
    letter = token[1:2]
    if letter and letter in "dDsSwW":
        return token
    if letter in ("e", "B"):
        return r"\x1b" if letter == "e" else r"\\"
    if letter == "c" and len(token) == 3:
        return re.escape(chr(ord(token[2]) & 31))
    if not letter or (letter.isascii() and letter.isalnum() and len(token) == 2 and letter not in "abfnrtv0"):
        raise bad_pattern("invalid escape \\ sequence")
    return re.escape(unescape(token))


def _bracket(token: str, stops_at_lines: bool) -> str:
    negated = token.startswith("[^")
    if not token.endswith("]") or len(token) < 3 + negated:
        raise bad_pattern("brackets [] not balanced")
    members = []
    parts = re.findall(rf"(?s)\[:\w*:\]|\[[.=].[.=]\]|{_ESCAPE}|.", token[1 + negated : -1])
    for position, part in enumerate(parts):
        if part.startswith("[:"):
            if part[2:-2] not in _CLASSES:
                raise bad_pattern("invalid character class")
            members.append(r"\p{P}" if part == "[:punct:]" else part)
        elif part[0] == "[" and part[1:]:
            members.append(re.escape(part[2]))
        elif part == "-" and 0 < position < len(parts) - 1:
            members.append(part)
        else:
            members.append(_escape(part) if part[0] == "\\" else re.escape(part))
    return "[" + "^" * negated + "".join(members) + r"\n" * (negated and stops_at_lines) + "]"


class _Translation:
    """A pattern for Python, made token by token."""

    def __init__(self, pattern: str, modes: str) -> None:
        self.stops_at_lines = "n" in modes or "p" in modes
        anchors = "n" in modes or "w" in modes
        self.specials = {
            ".": "." if self.stops_at_lines else "(?s:.)",
            "^": "(?m:^)" if anchors else "^",
            "$": "(?m:$)" if anchors else r"\Z",
        }
        self.state = "start"  # or "atom", which may be repeated, or "repeated", which may be made lazy
        self.alternates = self.alternates_as_a_whole = False
        self.pieces: list[str] = []
        self.repetitions: dict[int, bool] = {}  # whether each that has a choice is lazy, by its place among the pieces
        self.prefers_shortest = False  # as the first of them does, unless alternatives come before or around it
        self.depth = 0
        self._opening = 0  # the place of the outermost open parenthesis
        self._choices: list[tuple[int, int]] = []  # the pieces of each outermost group that captures alternatives
        self._has_back_reference = False
        self.expansion = Expansion()
        tokens = (token for token in _tokens(pattern, expanded="x" in modes) if not token.startswith("(?#"))
        for token in tokens:
            self.pieces.append(self._translated(token))
        if self.depth:
            raise bad_pattern("parentheses () not balanced")

    def text(self, lazy: bool | None = None) -> str:
        """With `lazy`, every repetition is so, or none."""
        marked = {place for place, own in self.repetitions.items() if (own if lazy is None else lazy)}
        return "".join(piece + "?" * (place in marked) for place, piece in enumerate(self.pieces))

    def open_choices(self) -> list[Choice]:
        """Those in which the first alternative that fits may not be the longest."""
        if self.alternates_as_a_whole or self._has_back_reference:
            return []
        found = []
        for first, beyond in self._choices:
            following = self.pieces[beyond : beyond + 1]
            is_repeated = bool(following) and following[0][:1] in ("*", "+", "?", "{")
            if following and not is_repeated and not _exclude_each_other(self.pieces[first + 1 : beyond - 1]):
                found.append(Choice(self.pieces[: first + 1].count("("), first, beyond))
        return found

    def _translated(self, token: str) -> str:
        if token in "*+?" or (token[0] == "{" and len(token) > 1):
            return self._repeat(token)
        self.state = "atom"
        self.expansion.atom()
        if token[0] in "()|":
            self._group(token)
            return token
        if token in _CONSTRAINTS:
            self.state = "start"
            return _CONSTRAINTS[token]
        if token[0] == "[":
            return _bracket(token, self.stops_at_lines)
        if token[0] == "\\":
            if not self._refers_back(token):
                return _escape(token)
            self._has_back_reference = True
            return f"(?:{token})"
        return self.specials.get(token) or re.escape(token)

    def _refers_back(self, token: str) -> bool:
        """Several digits are a character in octal, unless there have been that many groups."""
        if not "1" <= token[1:2] <= "9":
            return False
        return len(token) == 2 or int(token[1:]) <= self.pieces.count("(")

    def _repeat(self, token: str) -> str:
        if token == "?" and self.state == "repeated":
            self.state, place = "start", len(self.pieces) - 1
            if place in self.repetitions:
                self.repetitions[place] = True
                self.prefers_shortest |= len(self.repetitions) == 1 and not self.alternates
            return ""
        if self.state != "atom":
            raise bad_pattern("quantifier operand invalid")
        self.state = "repeated"
        self.expansion.repeat(_count(token))
        if self.expansion.copies > _MAX_EXPANSION:
            raise bad_pattern("regular expression is too complex")
        if token[0] != "{" or "," in token:
            self.repetitions[len(self.pieces)] = False
        return token

    def _group(self, token: str) -> None:
        if token == "|":
            self.state, self.alternates = "start", True
            self.alternates_as_a_whole |= not self.depth
            self.prefers_shortest &= self.depth > 0
        elif token == ")":
            if not self.depth:
                raise bad_pattern("parentheses () not balanced")
            self.depth -= 1
            if not self.depth and self.pieces[self._opening] == "(" and "|" in self.pieces[self._opening :]:
                self._choices.append((self._opening, len(self.pieces) + 1))
            self.expansion.close_group()
        else:
            self._opening = self._opening if self.depth else len(self.pieces)
            self.state, self.depth = "start", self.depth + 1
            self.expansion.open_group()
            if self.depth > MAX_NESTING:
                raise bad_pattern("regular expression is too complex")


def _exclude_each_other(pieces: list[str]) -> bool:
    """Whether the alternatives are plain words, of which none starts another."""
    if not all(piece == "|" or piece.isalnum() for piece in pieces):
        return False
    words = sorted("".join(pieces).lower().split("|"))
    return not any(later.startswith(word) for word, later in pairwise(words))


def _tokens(pattern: str, *, expanded: bool) -> Iterator[str]:
    position, next_token = 0, re.compile(_TOKEN).match
    while True:
        if expanded and (filler := re.compile(r"(?:\s|#.*)+").match(pattern, position)):
            position = filler.end()
        if not (token := next_token(pattern, position)):
            return
        position = token.end()
        yield token[0]


def _count(token: str) -> int:
    if token[0] != "{":
        return 1
    if not token.endswith("}"):
        raise bad_pattern("braces {} not balanced")
    counts = [int(count[:9]) for count in token[1:-1].split(",") if count]
    if token.count(",") > 1 or max(counts) > _MAX_COUNT or counts != sorted(counts):
        raise bad_pattern("invalid repetition count(s)")
    return counts[0] or 1


@lru_cache(maxsize=512)
def compile_regexp(pattern: str, modes: str = "") -> Pattern:
    """`modes` holds the letters that may also open a pattern, as in `(?i)`."""
    if pattern.startswith("***="):
        pattern, modes = pattern[4:], modes + "q"
    elif embedded := re.match(r"\(\?([cimnpqstwx]+)\)", pattern := pattern.removeprefix("***:")):
        pattern, modes = pattern[embedded.end() :], modes + embedded[1].replace("m", "n")
    flags = int(re.IGNORECASE) if modes.rfind("i") > modes.rfind("c") else 0
    if "q" in modes:
        return compiled(re.escape(pattern), flags)
    translation = _Translation(pattern, modes)
    shortest, laziness = translation.prefers_shortest, set(translation.repetitions.values())
    # A list of words between anchors has no longer match to prefer, and Python's own engine is quicker to load.
    longest = translation.alternates and not shortest and not re.fullmatch(r"\^\([\w|]*\)\\Z", translation.text())
    is_anchored = translation.pieces[:1] == [r"\G"] and not translation.alternates_as_a_whole
    spelled = translation.text(lazy=shortest)
    whole: Pattern
    if is_anchored:
        whole = Anchored(compiled(spelled.removeprefix(r"\G"), flags, longest=longest))
    else:
        whole = compiled(spelled, flags, longest=longest)
    if not laziness <= {shortest}:
        return Mixed(whole, compiled(translation.text(), flags))
    choices = translation.open_choices() if longest else []
    return Divided(whole, translation.pieces, choices, flags) if choices else whole


def group_indices(match: re.Match[str]) -> list[Value]:
    return [[start, end - 1] if start >= 0 else [-1, -1] for start, end in match.regs]
