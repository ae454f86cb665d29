"""The Pygments lexer for Tengo."""

import re
from collections.abc import Iterator
from functools import cache

from pygments.lexer import RegexLexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, _TokenType

from quintet.builtins.registry.declarations import by_name
from quintet.builtins.tengo import library
from quintet.interpreter.tengo.lexer import KEYWORDS, NAME, NUMBER, OPERATOR

_Lexemes = Iterator[tuple[int, _TokenType, str]]
_CONSTANTS = ("true", "false", "undefined")
_BUILTINS = by_name(library.GLOBAL_TOPICS)


@cache
def _members(module: str) -> set[str]:
    topics = library.module_topics(module) if module in library.MODULES else []
    return {*by_name(topics), *(constant.name for topic in topics for constant in topic.constants)}


def _path(lexer: RegexLexer, match: re.Match[str]) -> _Lexemes:
    """A name, and the selector after it if there is one."""
    name, member = match.groups()
    if name in KEYWORDS:
        yield match.start(), Keyword.Constant if name in _CONSTANTS else Keyword, name
    else:
        yield match.start(), Name.Builtin if name in _BUILTINS else Name, name
    if member:
        yield match.end(1), Operator, "."
        yield match.start(2), Name.Builtin if member in _members(name) else Name.Attribute, member


def _selector(lexer: RegexLexer, match: re.Match[str]) -> _Lexemes:
    yield match.start(), Operator, "."
    yield match.start(1), Name.Attribute, match[1]


class TengoLexer(RegexLexer):
    name = "Tengo"

    # Strings and comments need no end, so that they are coloured while being typed.
    tokens = {  # noqa: RUF012
        "root": [
            (r"\s+", Text.Whitespace),
            (r"\A#!.*|//.*", Comment.Single),
            (r"/\*(?s:.*?)(?:\*/|\Z)", Comment.Multiline),
            (r'"(?:[^"\\\n]|\\.?)*+"?', String.Double),
            (r"`[^`]*`?", String.Backtick),
            (r"'(?:[^'\\\n]|\\.?)*+'?", String.Char),
            (NUMBER, Number),
            (rf"({NAME})(?:\.({NAME}))?", _path),
            (rf"\.({NAME})", _selector),
            (OPERATOR, Operator),
            (r"[()\[\]{},;]", Punctuation),
            (r".", Text),
        ]
    }
