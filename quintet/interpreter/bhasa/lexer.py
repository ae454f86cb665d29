"""Bhasa's tokens. Every word's `text` is folded, and a keyword's `value` is its English name."""

import math
import re

from quintet.builtins.bhasa.casts import character, parse_number
from quintet.builtins.bhasa.names import fold
from quintet.builtins.common.numbers import INT_MAX
from quintet.interpreter.bhasa.words import RESERVED, WORDS
from quintet.interpreter.frame.scanning import END, Token, stray_character
from quintet.interpreter.frame.source import Source

# `\w` leaves out vowel signs and other marks, and so would cut a Bengali word apart.
_SIGNS = r"\u0300-\u036f\u0900-\u0963\u0981-\u09e3\u09fe\u200c\u200d"
NAME = rf"[^\W\d][\w{_SIGNS}]*"
NUMBER = r"[0০][xX][0-9০-৯a-fA-F]+|[0-9০-৯]+(?:\.[0-9০-৯]+)?(?:[eE][-+]?[0-9০-৯]+)?"
OPERATOR = r"&&|\|\||<<|>>|[<>=!]=?|[-+*/%&|^~.]"
STRING = r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'"""

_TOKEN = re.compile(
    rf"[ \t\n\u200c\u200d]*+(?:(?P<name>{NAME})|(?P<comment>//[^\n]*|/\*.*?\*/)|(?P<string>{STRING})"
    rf"|(?P<open>/\*|[\"'])|(?P<number>{NUMBER})|(?P<operator>{OPERATOR}|[()\[\]{{}},;:])|(?P<other>.)|\Z)",
    re.DOTALL,
)
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "0": "\0", "\\": "\\", '"': '"', "'": "'"}
_IN_ENGLISH_TOO = {"enum": "enum"}


def tokenize(source: Source, start: int) -> list[Token]:
    tokens = []
    for match in _TOKEN.finditer(source.text, start):
        group = match.lastgroup
        if group is None:
            break
        text, offset = match[group], match.start(group)
        if group == "name":
            name = fold(text)
            english = WORDS[name].english if name in WORDS else _IN_ENGLISH_TOO.get(name)
            tokens.append(Token(WORDS[name].english if name in RESERVED else "name", name, offset, english))
        elif group == "operator":
            tokens.append(Token(text, text, offset))
        elif group == "string":
            tokens.append(Token("string", text, offset, re.sub(r"\\(u[0-9a-fA-F]{4}|.)", _unescaped, text[1:-1])))
        elif group == "number":
            tokens.append(Token("number", text, offset, _number(source, text, offset)))
        elif group == "open":
            raise source.unfinished(offset, f"{'comment' if text == '/*' else 'string'} not terminated")
        elif group == "other":
            raise stray_character(source, offset)
    return [*tokens, Token(END, "", len(source.text))]


def _unescaped(escape: re.Match[str]) -> str:
    """An unknown escape keeps its backslash, since older programs have no escapes and write it bare."""
    text = character(int(escape[1][1:], 16)) if len(escape[1]) > 1 else _ESCAPES.get(escape[1])
    return text if isinstance(text, str) else escape[0]


def _number(source: Source, text: str, offset: int) -> int | float:
    value = int(text[2:], 16) if text[1:2] in ("x", "X") else parse_number(text)
    if value is None or (value > INT_MAX if isinstance(value, int) else math.isinf(value) or text.isdecimal()):
        raise source.error(offset, "number out of range")
    return value
