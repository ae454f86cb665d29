"""The units md5, sha1 and base64, which work on a string's bytes in UTF-8."""

from functools import partial

from quintet.builtins.dwscript import encoders
from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.types import BYTE, INTEGER, Type

_MD5 = Type("static", "TMD5Digest", BYTE, INTEGER, 0, 15)
_SHA1 = Type("static", "TSHA1Digest", BYTE, INTEGER, 0, 19)
units = Members("md5, sha1 and base64", types=[_MD5, _SHA1])
TOPICS = (units,)


def _digest(algorithm: str, string: str) -> list[int]:
    import hashlib

    return list(hashlib.new(algorithm, string.encode(errors="replace"), usedforsecurity=False).digest())


for _name, _type, _start in (("MD5", _MD5, "90015098"), ("SHA1", _SHA1, "a9993e36")):
    units(
        f"{_name}String(s: String) -> {_type}",
        "A string's digest.",
        f"{_name}String('abc')[0]",
        str(int(_start[:2], 16)),
    )(partial(_digest, _name.lower()))
    units(
        f"{_name}Print(digest: {_type}) -> String",
        "A digest in hexadecimal.",
        f"{_name}Print({_name}String('abc')).Left(8)",
        f"'{_start}'",
    )(lambda digest: bytes(digest).hex())
units("EncodeStringBase64(s: String) -> String", "As Base64.", "EncodeStringBase64('hi')", "'aGk='")(
    lambda s: encoders.to_base64(encoders.as_text(s.encode(errors="replace")))
)
units("DecodeStringBase64(s: String) -> String", "From Base64.", "DecodeStringBase64('aGk=')", "'hi'")(
    lambda s: encoders.as_bytes(encoders.from_base64(s)).decode(errors="replace")
)
