"""Reading text files as people save them, and writing files without risking their old contents."""

import codecs
import os
import stat
from contextlib import suppress
from typing import NamedTuple

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class NotText(OSError):
    """The bytes are in no text encoding that Quintet reads."""


class Decoded(NamedTuple):
    text: str
    guessed: bool  # not valid UTF-8, so read as Windows-1252


def decode_text(data: bytes) -> Decoded:
    """Decode by the byte-order mark, else as UTF-8, else as Windows-1252. Every line ends in `\\n`."""
    marked = next((encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if marked is None and b"\0" in data:
        raise NotText("it is a binary file, or UTF-16 without a byte-order mark")
    try:
        return Decoded(unify_line_ends(data.decode(marked or "utf-8")), guessed=False)
    except UnicodeDecodeError as error:
        if marked:
            raise NotText(f"it is marked as {error.encoding.upper()}, but byte {error.start} is not") from None
    return Decoded(unify_line_ends(data.decode("cp1252", "replace")), guessed=True)


def unify_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: str) -> Decoded:
    """Raises OSError, whose cause `reason` words."""
    _check_path(path)
    with open(path, "rb") as file:
        return decode_text(file.read())


def replace_file(path: str, data: bytes) -> None:
    """Write a whole file. Where that fails, the old contents are still there."""
    _check_path(path)
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    if old and not (stat.S_ISREG(old.st_mode) and os.access(path, os.W_OK)):
        # A device or pipe cannot be replaced, and a read-only file must be refused.
        with open(path, "wb") as file:
            file.write(data)
        return
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".quintet-{os.urandom(6).hex()}")
    try:
        with open(draft, "xb") as file:
            if old:
                os.chmod(draft, stat.S_IMODE(old.st_mode))
            file.write(data)
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)


def append_file(path: str, data: bytes) -> None:
    _check_path(path)
    with open(path, "ab") as file:
        file.write(data)


def reason(error: OSError) -> str:
    """The cause of a failed file operation, to follow a colon."""
    text = error.strerror or str(error)
    return text[:1].lower() + text[1:]


def _check_path(path: str) -> None:
    if "\0" in path:
        raise OSError("the name has a NUL character in it")
