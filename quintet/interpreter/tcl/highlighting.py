"""The Pygments lexer for Tcl."""

from collections.abc import Iterator

from pygments.lexer import Lexer
from pygments.token import _TokenType

from quintet.interpreter.tcl.reading import Reading


class TclLexer(Lexer):
    name = "Tcl (Quintet)"

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, _TokenType, str]]:
        return iter(Reading(text).lexemes)
