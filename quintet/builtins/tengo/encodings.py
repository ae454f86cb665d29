"""The `base64` and `hex` modules."""

import binascii
import re

from quintet.builtins.registry.declarations import Topic
from quintet.builtins.tengo.values import ErrorValue, to_utf8

base64 = Topic("base64", prefix="base64.", setup='base64 := import("base64")')
hexadecimal = Topic("hex", prefix="hex.", setup='hex := import("hex")')


def _declare_base64(prefix: str, description: str, sample: str, last_digits: str, *, padded: bool) -> None:
    @base64(
        f"{prefix}encode(data: bytes) -> string",
        f"Encodes as {description}.",
        f'base64.{prefix}encode("ok??")',
        f'"{sample}"',
        concept=None if prefix else "base64_encode",
    )
    def encode(data: bytearray) -> str:
        text = binascii.b2a_base64(data, newline=False).decode().translate(str.maketrans("+/", last_digits))
        return text if padded else text.rstrip("=")

    @base64(
        f"{prefix}decode(s: string) -> bytes/error",
        f"Decodes {description}.",
        f'base64.{prefix}decode("{sample}")',
        'bytes("ok??")',
        concept=None if prefix else "base64_decode",
    )
    def decode(text: str) -> bytearray | ErrorValue:
        text = text.replace("\r", "").replace("\n", "")
        digits = re.split(f"[^A-Za-z0-9{re.escape(last_digits)}]", text, maxsplit=1)[0]
        rest, spare = text[len(digits) :], len(digits) % 4
        padding = "=" * (-spare % 4)
        if spare == 1 or rest != padding * padded:
            position = len(digits) + len(padding) * (spare > 1 and padded and rest.startswith(padding))
            return ErrorValue(f"illegal base64 data at input byte {position if rest else len(digits) - spare}")
        return bytearray(binascii.a2b_base64(digits.translate(str.maketrans(last_digits, "+/")) + padding))


_declare_base64("", "Base64", "b2s/Pw==", "+/", padded=True)
_declare_base64("raw_", "Base64 without padding", "b2s/Pw", "+/", padded=False)
_declare_base64("url_", "Base64 for URLs", "b2s_Pw==", "-_", padded=True)
_declare_base64("raw_url_", "Base64 for URLs, without padding", "b2s_Pw", "-_", padded=False)

hexadecimal(
    "encode(data: bytes) -> string",
    "Encodes as two hexadecimal digits for each byte.",
    'hex.encode("AZ")',
    '"415a"',
    concept="hex_encode",
)(bytearray.hex)


@hexadecimal(
    "decode(s: string) -> bytes/error",
    "Decodes pairs of hexadecimal digits.",
    'hex.decode("415a")',
    'bytes("AZ")',
    concept="hex_decode",
)
def decode_hex(text: str) -> bytearray | ErrorValue:
    if bad := re.search(b"[^0-9a-fA-F]", to_utf8(text)):
        character = chr(bad[0][0])
        shown = f" '{character}'" if character.isprintable() else ""
        return ErrorValue(f"encoding/hex: invalid byte: U+{ord(character):04X}{shown}")
    return ErrorValue("encoding/hex: odd length hex string") if len(text) % 2 else bytearray.fromhex(text)
