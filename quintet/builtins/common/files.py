"""Reading text files as people save them, and writing files without risking their old contents."""

import codecs
import errno
import os
import stat
import sys
from contextlib import suppress
from typing import NamedTuple

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A read-only or sticky folder, another user's file, or a file that is mounted by itself.
_CANNOT_REPLACE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY, errno.EXDEV, errno.EINVAL, errno.ENOTSUP)


class NotText(OSError):
    """The bytes are in no text encoding that Quintet reads."""


class Decoded(NamedTuple):
    text: str
    guessed: bool  # not valid UTF-8, so read as Windows-1252


def decode_text(data: bytes) -> Decoded:
    """Decode by the byte-order mark, else as UTF-8, else as Windows-1252. Every line ends in `\\n`."""
    marked = marked_encoding(data)
    if marked is None and b"\0" in data:
        raise NotText("it is a binary file, or UTF-16 without a byte-order mark")
    try:
        return Decoded(unify_line_ends(data.decode(marked or "utf-8")), guessed=False)
    except UnicodeDecodeError as error:
        if marked:
            raise NotText(f"it is marked as {error.encoding.upper()}, but byte {error.start} is not") from None
    return Decoded(unify_line_ends(data.decode("cp1252", "replace")), guessed=True)


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names. Decoding with it takes the mark off."""
    return next((encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)), None)


def unify_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: str) -> Decoded:
    """Raises OSError, whose cause `reason` words."""
    _check_path(path)
    with open(path, "rb") as file:
        return decode_text(file.read())


def replace_file(path: str, data: bytes) -> None:
    """Write a whole file. Wherever a new file can stand in for the old one, a failure leaves the old contents."""
    _check_path(path)
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    if (old and not _may_be_replaced(path, old)) or not _replace_by_draft(os.path.realpath(path), data, old):
        _write_in_place(path, data, old)


def _may_be_replaced(path: str, old: os.stat_result) -> bool:
    """Not a device or pipe, a read-only file, a file with other names, or one that is open as a standard stream."""
    return stat.S_ISREG(old.st_mode) and os.access(path, os.W_OK) and old.st_nlink == 1 and not _standard_stream(old)


def _standard_stream(file: os.stat_result) -> int | None:
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(file, os.fstat(descriptor)):
                return descriptor
    return None


def _replace_by_draft(target: str, data: bytes, old: os.stat_result | None) -> bool:
    """False if the folder or the file's owner does not allow it."""
    draft = os.path.join(os.path.dirname(target), f".quintet-{os.urandom(6).hex()}")
    try:
        with open(draft, "xb") as file:
            if old:
                _copy_identity(target, old, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except OSError as error:
        if error.errno in _CANNOT_REPLACE:
            return False
        raise
    finally:
        with suppress(OSError):
            os.remove(draft)
    return True


def _copy_identity(target: str, old: os.stat_result, draft: str) -> None:
    """Owner, permissions and extended attributes, which hold access lists."""
    new = os.stat(draft)
    if sys.platform != "win32" and (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
        os.chown(draft, old.st_uid, old.st_gid)
    os.chmod(draft, stat.S_IMODE(old.st_mode))
    if sys.platform == "linux":
        for name in _attribute_names(target):
            os.setxattr(draft, name, os.getxattr(target, name))


def _attribute_names(path: str) -> list[str]:
    with suppress(OSError):  # the file system has none
        if sys.platform == "linux":
            return os.listxattr(path)
    return []


def _write_in_place(path: str, data: bytes, old: os.stat_result | None) -> None:
    if descriptor := old and _standard_stream(old):
        # Opening it anew would overwrite what the program has printed.
        for stream in (sys.stdout, sys.stderr):
            stream.flush()
        with open(descriptor, "wb", closefd=False) as file:
            file.write(data)
        return
    with open(path, "wb") as file:
        file.write(data)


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
