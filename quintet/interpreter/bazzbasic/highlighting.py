"""The Pygments lexer for BazzBasic."""

import re
from collections.abc import Iterator

from pygments.lexer import RegexLexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, _TokenType

from quintet.builtins.bazzbasic.constants import CONSTANTS
from quintet.builtins.bazzbasic.library import BUILTINS
from quintet.interpreter.bazzbasic.lexer import BOXES, COMMENT, KEYWORDS, NUMBER, OPERATOR, STRING_BODY, WORD

_Lexemes = Iterator[tuple[int, _TokenType, str]]
_INSIDE_STRING = re.compile(r'(\{\{-(?:(?!-\}\})[^"\n]){0,200}(?:-\}\})?)|\\["nrt\\]')


def _word(lexer: RegexLexer, match: re.Match[str]) -> _Lexemes:
    word, kind = match[0].upper(), Name
    if word in KEYWORDS:
        kind = Operator.Word if word in ("AND", "OR", "NOT") else Keyword
    elif word in BUILTINS:
        kind = Name.Builtin
    elif word in CONSTANTS or word in BOXES:
        kind = Keyword.Constant
    elif word.endswith(("$", "#")):
        kind = Name.Variable if word.endswith("$") else Name.Constant
    yield match.start(), kind, match[0]


def _string(lexer: RegexLexer, match: re.Match[str]) -> _Lexemes:
    text, start, position = match[0], match.start(), 0
    for special in _INSIDE_STRING.finditer(text):
        if position < special.start():
            yield start + position, String.Double, text[position : special.start()]
        yield start + special.start(), String.Interpol if special[1] else String.Escape, special[0]
        position = special.end()
    if position < len(text):
        yield start + position, String.Double, text[position:]


class BazzBasicLexer(RegexLexer):
    name = "BazzBasic"
    priority = -0.1  # other dialects share the extension

    # Strings and labels need no end, so that they are coloured while being typed.
    tokens = {  # noqa: RUF012
        "root": [
            (r"\s+", Text.Whitespace),
            (rf"\A#!.*|{COMMENT}", Comment.Single),
            (rf'{STRING_BODY}"?', _string),
            (r"\[[^\]\n]*\]?", Name.Label),
            (NUMBER, Number),
            (WORD, _word),
            (OPERATOR, Operator),
            (r"[(),;:]", Punctuation),
            (r".", Text),
        ]
    }
