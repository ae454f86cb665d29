"""Tengo's tokens. As in Go, a line break after something that can end a statement is a semicolon."""

import re

from quintet.builtins.common.numbers import INT_MAX
from quintet.builtins.tengo.quoting import BadEscape, unescape
from quintet.builtins.tengo.values import CHARS
from quintet.interpreter.frame.scanning import END, Token, stray_character
from quintet.interpreter.frame.source import Source

KEYWORDS = {
    "break": "Leaves the innermost loop.",
    "continue": "Goes on to the loop's next turn.",
    "else": "Starts the branch that runs when the condition is false.",
    "error": "error(value) makes an error value; read it back with .value.",
    "export": "Ends a module and gives its value, made immutable, to the importer.",
    "false": "The bool that is not true.",
    "for": "Loops: for {…}, for test {…}, for start; test; step {…} or for key, value in items {…}.",
    "func": "func(a, ...rest) {…} makes a function, and func(self)(a) {…} a method.",
    "if": "if test {…} or if statement; test {…} runs a block when the test is true.",
    "immutable": "immutable(value) makes an array or map that cannot be changed; its elements still can.",
    "import": 'import("name") loads a standard module or a .tengo file.',
    "in": "Names what a for loop goes through.",
    "return": "Leaves the function, with a value or with undefined.",
    "true": "The bool that is not false.",
    "undefined": "The value of a missing element, or of a function that returns nothing.",
}
NAME = r"[^\W\d]\w*"
OPERATOR = r"\.\.\.|&\^=?|<<=?|>>=?|&&|\|\||\+\+|--|[-+*/%&|^<>=!:]=?|[?.]"
NUMBER = r"0[xX][\w.]*(?:(?<=[pP])[-+]\w*)?|(?:[0-9]\w*(?:\.(?!\.)\w*)?|\.[0-9]\w*)(?:(?<=[eE])[-+]\w*)?"

_TOKEN = re.compile(
    rf"[ \t]*(?:(?P<name>{NAME})|(?P<comment>//[^\n]*|/\*(?s:.*?)\*/)|(?P<open>/\*|`[^`]*\Z)|(?P<number>{NUMBER})"
    rf"|(?P<operator>{OPERATOR}|[()\[\]{{}},;])|(?P<newline>\n)"
    r"""|(?P<string>"(?:[^"\\\n]|\\.)*+")|(?P<raw>`[^`]*`)|(?P<char>'(?:[^'\\\n]|\\.)*+')|(?P<other>.)|\Z)"""
)
_ENDS_STATEMENT = frozenset(
    (
        "name",
        "literal",
        "break",
        "continue",
        "return",
        "export",
        "true",
        "false",
        "undefined",
        "++",
        "--",
        ")",
        "]",
        "}",
    )
)


def tokenize(source: Source) -> list[Token]:
    tokens: list[Token] = []
    for match in _TOKEN.finditer(source.text, source.start):
        group = match.lastgroup
        if group is None:
            break
        text, offset = match[group], match.start(group)
        if group == "name":
            tokens.append(Token(text if text in KEYWORDS else "name", text, offset))
        elif group == "operator":
            tokens.append(Token(text, text, offset))
        elif group in ("newline", "comment"):
            if "\n" in text and tokens and tokens[-1].kind in _ENDS_STATEMENT:
                tokens.append(Token(";", "\n", offset))
        else:
            tokens.append(Token("literal", text, offset, _literal(source, group, text, offset)))
    return [*tokens, Token(END, "", len(source.text))]


def _literal(source: Source, group: str, text: str, offset: int) -> object:
    if group == "number":
        return _number(source, text, offset)
    if group == "raw":
        return text[1:-1]
    if group == "open":
        raise source.unfinished(offset, f"{'comment' if text == '/*' else 'raw string'} not terminated")
    if group == "other":
        if text in "\"'":
            hint = "a string that spans lines goes in `backquotes`" if text == '"' else None
            raise source.error(offset, f"{'char' if hint is None else 'string'} literal not terminated", hint)
        raise stray_character(source, offset)
    try:
        value = unescape(text[1:-1], text[0])
    except BadEscape as error:
        raise source.error(offset + 1 + error.position, str(error), "write a backslash as \\\\") from None
    if group == "string":
        return value
    if len(value) != 1:
        raise source.error(offset, "a char literal must hold exactly one character", 'strings go in "double quotes"')
    return CHARS[value]


def _number(source: Source, text: str, offset: int) -> int | float:
    lower = text.lower()
    is_hex = lower.startswith("0x")
    try:
        if not text.isascii():
            raise ValueError(text)
        if "." in text or ("p" if is_hex else "e") in lower:
            value: int | float = float.fromhex(text.replace("_", "")) if is_hex else float(text)
        else:
            value = int(text, 8 if re.match("0[0-9_]", text) else 0)
    except ValueError:
        raise source.error(offset, f"'{text[:40]}' is not a number") from None
    except OverflowError:
        value = float("inf")
    # One more than the largest int gets through here, for the parser to allow after a minus sign.
    if value == float("inf") or (isinstance(value, int) and value > INT_MAX + 1):
        raise source.error(offset, "number out of range")
    return value
