"""Go's quoted strings and chars, in both directions."""

import re

from quintet.builtins.tengo.values import from_utf8, to_utf8

_ESCAPES = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v", "\\": "\\"}
_ESCAPED = {character: "\\" + letter for letter, character in _ESCAPES.items()}
_ESCAPE = r"\\(?:([0-3][0-7]{2})|x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|(.?))"


class BadEscape(ValueError):
    def __init__(self, position: int, text: str) -> None:
        super().__init__(f"unknown escape sequence {text}")
        self.position = position


def quote(text: str, mark: str = '"', *, ascii_only: bool = False) -> str:
    if text.isprintable() and (text.isascii() or not ascii_only):
        return mark + text.replace("\\", "\\\\").replace(mark, "\\" + mark) + mark
    return mark + "".join(["\\" + c if c == mark else _escaped(c, ascii_only) for c in text]) + mark


def _escaped(character: str, ascii_only: bool) -> str:
    code = ord(character)
    if character in _ESCAPED:
        return _ESCAPED[character]
    if character.isprintable() and (code < 0x80 or not ascii_only):
        return character
    if code < 0x80 or 0xDC80 <= code <= 0xDCFF:
        return f"\\x{code & 0xFF:02x}"
    return f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"


def unescape(body: str, mark: str) -> str:
    """The text between the quotes of a literal. In a string, `\\x` and octal escapes are bytes of UTF-8."""
    if "\\" not in body:
        return body

    def replace(match: re.Match[str]) -> str:
        octal, byte, short, long, letter = match.groups()
        if octal or byte:
            code = int(octal, 8) if octal else int(byte, 16)
            return chr(code if code < 0x80 or mark == "'" else 0xDC00 + code)
        if short or long:
            code = int(short or long, 16)
            if code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF:
                return chr(code)
        elif letter == mark or letter in _ESCAPES:
            return _ESCAPES.get(letter, mark)
        raise BadEscape(match.start(), match[0])

    return from_utf8(to_utf8(re.sub(_ESCAPE, replace, body)))
