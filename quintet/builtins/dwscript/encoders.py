"""The encoder classes, and escaping for HTML, XML, CSS and JSON. Bytes are strings of the characters 0 to 255."""

import re
from collections.abc import Callable

from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError

escape = Topic("Escaping")
_encoders: list[Topic] = []
_BASE32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
_BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz"
_MARKUP = {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;", ord('"'): "&quot;"}
_TAG = r"""<(?:[^>"']|"[^"]*"|'[^']*')*+>"""


def as_bytes(text: str) -> bytes:
    return text.encode("latin-1") if max(text, default="") <= "\xff" else bytes(ord(letter) & 255 for letter in text)


def as_text(data: bytes | bytearray) -> str:
    return data.decode("latin-1")


@escape("StrToHtml(s: String) -> String", "Safe as HTML text.", "StrToHtml('a<b')", "'a&lt;b'")
def to_html(text: str) -> str:
    return text.translate({**_MARKUP, ord("'"): "&#39;", 0xA0: "&nbsp;"})


@escape(
    "StrToHtmlAttribute(s: String) -> String", "Safe in an HTML attribute.", "StrToHtmlAttribute('a b')", "'a&#32;b'"
)
def to_attribute(text: str) -> str:
    return re.sub(r"[^0-9A-Za-z\u0100-\U0010ffff]", lambda match: f"&#{ord(match[0])};", text)


@escape(
    "StrToXML(s: String, mode?: Integer) -> String",
    "Safe as XML text. Control characters are dropped, or with mode 1 encoded, or with mode 2 refused.",
    "StrToXML('a&b')",
    "'a&amp;b'",
)
def to_xml(text: str, mode: int = 0) -> str:
    def control(match: re.Match[str]) -> str:
        if mode == 2:
            raise RunError(f"Unsupported character #{ord(match[0])}")
        return f"&#{ord(match[0])};" * (mode == 1)

    return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", control, text.translate({**_MARKUP, ord("'"): "&apos;"}))


escape("StrToCSSText(s: String) -> String", "Safe in CSS.", "StrToCSSText('a}')", r"'a\}'")(
    lambda text: re.sub(r"[^0-9A-Za-z\u0100-\U0010ffff]", r"\\\g<0>", text)
)


@escape("StrToJSON(s: String) -> String", "As a JSON string.", "StrToJSON('a')", "'\"a\"'")
def to_json(text: str) -> str:
    from quintet.builtins.common.json_text import quote_json

    return quote_json(text)


def _from_html(text: str) -> str:
    from html import unescape
    from html.entities import html5

    def entity(match: re.Match[str]) -> str:
        return unescape(match[0]) if match[0][1] == "#" else html5.get(match[0][1:], match[0])

    return re.sub(r"&(?:\w+|#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,8});", entity, re.sub(_TAG, "", text))


def to_base64(text: str) -> str:
    from binascii import b2a_base64

    return b2a_base64(as_bytes(text), newline=False).decode()


def from_base64(text: str) -> str:
    from binascii import a2b_base64

    digits = "".join(text.split()).rstrip("=")
    if len(digits) % 4 == 1 or not re.fullmatch(r"[A-Za-z0-9+/]*", digits):
        raise RunError("Invalid Base64 text")
    return as_text(a2b_base64(digits + "=" * (-len(digits) % 4)))


def _to_base32(text: str) -> str:
    from base64 import b32encode

    return b32encode(as_bytes(text)).decode().rstrip("=")


def _from_base32(text: str) -> str:
    digits = text.rstrip("=").upper()
    if bad := re.search(r"[^A-Z0-7]|1", digits):
        raise RunError(f"Invalid character (#{ord(bad[0])}) in Base32")
    bits = "".join(f"{_BASE32.index(digit):05b}" for digit in digits.replace("0", "O"))
    return "".join(chr(int(bits[start : start + 8], 2)) for start in range(0, len(bits) - 7, 8))


def _to_base58(text: str) -> str:
    number, digits = int.from_bytes(as_bytes(text)), []
    while number:
        number, digit = divmod(number, 58)
        digits.append(_BASE58[digit])
    return "1" * (len(text) - len(text.lstrip("\0"))) + "".join(reversed(digits))


def _from_base58(text: str) -> str:
    number = 0
    for digit in text:
        if digit not in _BASE58:
            raise RunError("Non-base58 character")
        number = number * 58 + _BASE58.index(digit)
    return "\0" * (len(text) - len(text.lstrip("1"))) + as_text(number.to_bytes((number.bit_length() + 7) // 8))


def _from_hexadecimal(text: str) -> str:
    if len(text) % 2:
        raise RunError("Even hexadecimal character count expected")
    if bad := re.search(r"[^0-9a-fA-F]", text):
        raise RunError(f"Invalid hexadecimal character at index {bad.end()}")
    return as_text(bytes.fromhex(text))


def _to_url(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9_.~-]", lambda match: f"%{ord(match[0]):02X}", as_text(text.encode("utf-8", "replace")))


def _from_url(text: str) -> str:
    def byte(match: re.Match[bytes]) -> bytes:
        return bytes.fromhex(match[1].decode()) if match[1] else b"\xff" * (len(match[0]) == 3)

    data = re.sub(rb"%(?:([0-9a-fA-F]{2})|.{0,2})", byte, text.replace("+", " ").encode("utf-8", "replace"))
    return data.decode("utf-8", "replace")


def _encoder(
    name: str, form: str, plain: str, encoded: str, encode: Callable[[str], str], decode: Callable[[str], str]
) -> Topic:
    topic = Topic("Encoders", prefix=f"{name}Encoder.")
    topic("Encode(s: String) -> String", f"To {form}.", f"{topic.prefix}Encode({plain})", encoded)(encode)
    topic("Decode(s: String) -> String", f"From {form}.", f"{topic.prefix}Decode({encoded})", plain)(decode)
    _encoders.append(topic)
    return topic


def _unicode_encoder(name: str, codec: str, encoded: str) -> None:
    _encoder(
        name,
        f"{codec} bytes",
        "'é'",
        encoded,
        lambda text: as_text(text.encode(codec, "replace")),
        lambda text: as_bytes(text).decode(codec, "replace"),
    )


_base64 = _encoder("Base64", "Base64", "'Hi'", "'SGk='", to_base64, from_base64)
_base64(
    "EncodeMIME(s: String) -> String",
    "To Base64 in lines of 76 characters.",
    "Base64Encoder.EncodeMIME('Hi')",
    "'SGk='",
)(lambda text: "\r\n".join(re.findall(".{1,76}", to_base64(text))))
_encoder(
    "Base64URI",
    "Base64 for URLs",
    "'Hi?'",
    "'SGk_'",
    lambda text: to_base64(text).rstrip("=").replace("+", "-").replace("/", "_"),
    lambda text: from_base64(text.replace("-", "+").replace("_", "/")),
)
_encoder("Base32", "Base32", "'Hi'", "'JBUQ'", _to_base32, _from_base32)
_encoder("Base58", "Base58", "'Hi'", "'6Wc'", _to_base58, _from_base58)
_hex = _encoder("Hexadecimal", "hexadecimal", "'Hi'", "'4869'", lambda text: as_bytes(text).hex(), _from_hexadecimal)
_encoder("URLEncoded", "percent-encoding", "'a b'", "'a%20b'", _to_url, _from_url)
_encoder("HTMLText", "HTML text", "'a&b'", "'a&amp;b'", to_html, _from_html)
_encoder("HTMLAttribute", "an HTML attribute", "'a b'", "'a&#32;b'", to_attribute, _from_html)
_unicode_encoder("UTF8", "UTF-8", "'Ã©'")
_unicode_encoder("UTF16BigEndian", "UTF-16BE", "#0'é'")
_unicode_encoder("UTF16LittleEndian", "UTF-16LE", "'é'#0")
_base64.builtins[0].concept, _base64.builtins[1].concept = "base64_encode", "base64_decode"
_hex.builtins[0].concept, _hex.builtins[1].concept = "hex_encode", "hex_decode"
TOPICS = (escape, *_encoders)
