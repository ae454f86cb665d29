"""The hash classes, and secret tokens. Data is a string of the characters 0 to 255."""

import base64
import hashlib
import hmac
import os
import zlib
from functools import partial
from typing import Any

from quintet.builtins.dwscript.encoders import as_bytes, as_text
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError
from quintet.limits import check_size

secrets = Topic("Secrets")


class _Checksum:
    """CRC-32, with as much of a hash's interface as `hmac` needs."""

    digest_size, block_size = 4, 64

    def __init__(self, data: bytes = b"") -> None:
        self._data = data

    def update(self, data: bytes) -> None:
        self._data += data

    def copy(self) -> "_Checksum":
        return _Checksum(self._data)

    def digest(self) -> bytes:
        return zlib.crc32(self._data).to_bytes(4, "little")

    def hexdigest(self) -> str:
        return self.digest().hex()


def _started(algorithm: str, data: bytes = b"") -> Any:
    try:
        return _Checksum(data) if algorithm == "crc32" else hashlib.new(algorithm, data, usedforsecurity=False)
    except ValueError:
        raise RunError(f"this Python has no {algorithm.upper()}") from None


def _declare(name: str, of_abc: str, of_key: str) -> Topic:
    topic, start = Topic("Hashes", prefix=f"Hash{name}."), partial(_started, name.lower())
    topic(
        "HashData(data: String) -> String",
        "The hash, in hexadecimal.",
        f"Hash{name}.HashData('abc').Left(8)",
        f"'{of_abc}'",
        concept="sha256" if name == "SHA256" else None,
    )(lambda data: start(as_bytes(data)).hexdigest())
    topic(
        "HMAC(key: String, message: String) -> String",
        "The keyed hash of a message.",
        f"Hash{name}.HMAC('k', 'abc').Left(8)",
        f"'{of_key}'",
    )(lambda key, message: hmac.new(as_bytes(key), as_bytes(message), start).hexdigest())
    return topic


@secrets(
    "PBKDF2_HMAC_SHA256(password: String, salt: String, rounds: Integer) -> String",
    "A key made from a password, in hexadecimal.",
    "PBKDF2_HMAC_SHA256('password', 'salt', 1).Left(8)",
    "'120fb6cf'",
)
def derived_key(password: str, salt: str, rounds: int) -> str:
    check_size(rounds, "the number of rounds", 10_000_000)
    return hashlib.pbkdf2_hmac("sha256", as_bytes(password), as_bytes(salt), max(rounds, 1)).hex()


@secrets(
    "CryptographicRandom(count: Integer) -> String",
    "Unpredictable bytes.",
    "CryptographicRandom(4).Length",
    "4",
    contextual=True,
)
def random_bytes(host: Host, count: int) -> str:
    check_size(count, "the string")
    return as_text(os.urandom(max(count, 0)))


@secrets(
    "CryptographicToken(bits?: Integer) -> String",
    "Unpredictable text that is safe in a URL.",
    "CryptographicToken.Length",
    "20",
    contextual=True,
)
def token(host: Host, bits: int = 120) -> str:
    count = -(-(bits if bits > 0 else 120) // 6)
    return base64.urlsafe_b64encode(as_bytes(random_bytes(host, count))).decode()[:count]


TOPICS = (
    _declare("MD5", "90015098", "75972c9c"),
    _declare("SHA1", "a9993e36", "f9bef091"),
    _declare("SHA256", "ba7816bf", "342e519c"),
    _declare("SHA384", "cb00753f", "d9a50eb0"),
    _declare("SHA512", "ddaf35a1", "bb9ec770"),
    _declare("SHA3_256", "3a985da7", "c12b7603"),
    _declare("SHA3_384", "ec014982", "13747dc2"),
    _declare("SHA3_512", "b751850b", "7cc7ed9b"),
    _declare("RIPEMD160", "8eb208f7", "760bba2d"),
    _declare("CRC32", "c2412435", "011a17ab"),
    secrets,
)
