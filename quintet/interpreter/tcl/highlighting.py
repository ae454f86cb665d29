"""The Pygments lexer for Tcl."""

from collections.abc import Iterator

from pygments.lexer import Lexer
from pygments.token import _TokenType

from quintet.interpreter.tcl.reading import Reading


class TclLexer(Lexer):
    name = "Tcl (Quintet)"
    # Pygments' own lexer keeps the alias `tcl`, so `feather` is the one that finds this one.
    aliases = ["tcl", "feather"]  # noqa: RUF012
    filenames = ["*.tcl"]  # noqa: RUF012

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, _TokenType, str]]:
        return iter(Reading(text).lexemes)
