"""The Pygments lexer for DWScript."""

import re
from collections.abc import Iterator
from functools import cache

from pygments.lexer import RegexLexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, _TokenType

from quintet.builtins.dwscript import library
from quintet.interpreter.dwscript.checker.names import natives, signatures
from quintet.interpreter.dwscript.keywords import KEYWORDS
from quintet.interpreter.dwscript.lexer import NAME, NUMBER, OPERATOR, RESERVED

_Lexemes = Iterator[tuple[int, _TokenType, str]]


@cache
def _words() -> dict[str, _TokenType]:
    return {
        **dict.fromkeys(map(str.lower, natives.names()), Name.Builtin),
        **dict.fromkeys(signatures.TYPES, Keyword.Type),
        **dict.fromkeys((*RESERVED, *map(str.lower, KEYWORDS)), Keyword),
        **dict.fromkeys(("true", "false", "nil"), Keyword.Constant),
    }


@cache
def _methods() -> set[str]:
    declared = [builtin for topic in library.all_topics() if topic.prefix for builtin in topic.builtins]
    names = [name for builtin in declared for name in (builtin.name, *builtin.aliases)]
    return {name.lower() for listed in (names, *library.METHODS.values()) for name in listed}


def _word(lexer: RegexLexer, match: re.Match[str]) -> _Lexemes:
    yield match.start(), _words().get(match[0].lower(), Name), match[0]


def _member(lexer: RegexLexer, match: re.Match[str]) -> _Lexemes:
    yield match.start(), Operator, "."
    yield match.start(1), Name.Builtin if match[1].lower() in _methods() else Name.Attribute, match[1]


class DWScriptLexer(RegexLexer):
    name = "DWScript"

    # Strings and comments need no end, so that they are coloured while being typed.
    tokens = {  # noqa: RUF012
        "root": [
            (r"\s+", Text.Whitespace),
            (r"\A#!.*|//.*", Comment.Single),
            (r"\{\$[^}]*\}?", Comment.Preproc),
            (r"\{[^}]*\}?|\(\*(?s:.*?)(?:\*\)|\Z)|/\*(?s:.*?)(?:\*/|\Z)", Comment.Multiline),
            (r"'''[ \t]*\n(?s:.*?)(?:^[ \t]*'''|\Z)|#'(?:[^']|'')*+'?", String.Heredoc),
            (r"'(?:[^'\n]|'')*+'?", String.Single),
            (r'#?"(?:[^"]|"")*+"?', String.Double),
            (r"#\$[0-9a-fA-F]+|#[0-9]+", String.Char),
            (NUMBER, Number),
            (rf"&?{NAME}", _word),
            (rf"\.({NAME})", _member),
            (OPERATOR, Operator),
            (r"[()\[\],;]", Punctuation),
            (r".", Text),
        ]
    }
