"""The Pygments lexer for Bhasa."""

import re
from collections.abc import Iterator

from pygments.lexer import RegexLexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, _TokenType

from quintet.builtins.bhasa.library import BUILTINS
from quintet.builtins.bhasa.names import fold
from quintet.interpreter.bhasa.annotations import TYPE_KINDS
from quintet.interpreter.bhasa.lexer import NAME, NUMBER, OPERATOR
from quintet.interpreter.bhasa.words import RESERVED, WORDS

_TYPE_PLACE = re.compile(r"(?::|<|হিসাবে)[ \t]*\Z")
_ANOTHER_WORD = re.compile(r"[ \t]+[^\W\d]")
# What must follow a contextual keyword for it to be one.
_FOLLOWERS = {
    "this": re.compile(""), "super": re.compile(r"[.(]"), "constructor": re.compile(r" ?\("),
    "struct": re.compile(r"\s*\{"), "enum": re.compile(r"\s*\{"),
}  # fmt: skip


def _word(lexer: RegexLexer, match: re.Match[str]) -> Iterator[tuple[int, _TokenType, str]]:
    word, text, start = fold(match[0]), match.string, match.start()
    english = WORDS[word].english if word in WORDS else ""
    if word in RESERVED:
        kind = Keyword.Constant if english in ("true", "false") else Keyword
    elif (
        word in TYPE_KINDS
        and _TYPE_PLACE.search(text, max(start - 20, 0), start)
        and not text.startswith("(", match.end())
    ):
        kind = Keyword.Type
    elif english and word not in TYPE_KINDS and _FOLLOWERS.get(english, _ANOTHER_WORD).match(text, match.end()):
        kind = Keyword
    else:
        kind = Name.Builtin if word in BUILTINS else Name
    yield start, kind, match[0]


class BhasaLexer(RegexLexer):
    name = "Bhasa"

    # Strings and comments need no end, so that they are coloured while being typed.
    tokens = {  # noqa: RUF012
        "root": [
            (r"\s+", Text.Whitespace),
            (r"\A#!.*|//.*", Comment.Single),
            (r"/\*(?s:.*?)(?:\*/|\Z)", Comment.Multiline),
            (r'"(?:[^"\\]|\\(?s:.)?)*+"?', String.Double),
            (r"'(?:[^'\\]|\\(?s:.)?)*+'?", String.Single),
            (NUMBER, Number),
            (NAME, _word),
            (OPERATOR, Operator),
            (r"[()\[\]{},;:]", Punctuation),
            (r".", Text),
        ]
    }
