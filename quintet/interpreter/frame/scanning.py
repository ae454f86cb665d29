"""Tokens, and the cursor that the parsers read them through."""

from typing import Any, NamedTuple

from quintet.errors import CompileError
from quintet.interpreter.frame.source import Source
from quintet.limits import MAX_NESTING

END = "end of input"
_CURLY_QUOTES = "‘’‚“”„"


class Token(NamedTuple):
    """`kind` is the text itself for a keyword or an operator, and a word such as `name` for the rest."""

    kind: str
    text: str
    offset: int
    value: Any = None


def stray_character(source: Source, offset: int) -> CompileError:
    """The error for a character that starts no token."""
    import unicodedata

    character = source.text[offset]
    if character in _CURLY_QUOTES:
        hint = "word processors and web pages put these in; use straight quotes"
        return source.error(offset, f"curly quote {character} cannot start or end a string", hint)
    if character.isascii() and character.isprintable():
        return source.error(offset, f"unexpected character '{character}'")
    name = unicodedata.name(character, "").lower()
    return source.error(offset, f"unexpected character U+{ord(character):04X}" + (f" ({name})" if name else ""))


def curly_quote_hint(line: str) -> str | None:
    """For a line on which a word starts with a curly quote."""
    quote = next((word[0] for word in line.split() if word[0] in _CURLY_QUOTES), None)
    return quote and f"the curly quote {quote} does not start a string; use straight quotes"


class TokenCursor:
    """The base of a parser. `tokens` ends with one of kind END."""

    def __init__(self, source: Source, tokens: list[Token]) -> None:
        self.source = source
        self.tokens = tokens
        self.position = 0
        self.token = tokens[0]
        self._nesting = 0

    def advance(self) -> Token:
        """Return the current token and move past it."""
        token = self.token
        if token.kind != END:
            self.position += 1
            self.token = self.tokens[self.position]
        return token

    def peek(self, distance: int = 1) -> Token:
        return self.tokens[min(self.position + distance, len(self.tokens) - 1)]

    def accept(self, kind: str) -> Token | None:
        return self.advance() if self.token.kind == kind else None

    def expect(self, kind: str, description: str = "") -> Token:
        if self.token.kind != kind:
            raise self.expected(description or f"'{kind}'")
        return self.advance()

    def expected(self, description: str, hint: str | None = None) -> CompileError:
        """The error for the current token. At the end of the input it means that the entry is unfinished."""
        if self.at_end():
            end = len(self.source.text.rstrip())
            return self.source.unfinished(end, f"expected {description}, found the end of the input", hint)
        found = "the end of the line" if self.token.text == "\n" else f"'{self.token.text[:40]}'"
        return self.source.error(self.token.offset, f"expected {description}, found {found}", hint)

    def at_end(self) -> bool:
        return self.token.kind == END

    def enter(self) -> None:
        """Call on the way into anything that nests, and `leave` on the way out."""
        self._nesting += 1
        if self._nesting > MAX_NESTING:
            raise self.source.error(self.token.offset, f"nested too deeply: the limit is {MAX_NESTING} levels")

    def leave(self) -> None:
        self._nesting -= 1
