"""The console and open files, behind one interface for the input and output commands."""

import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, cast

from quintet.builtins.common.files import NotText, decode_text, reason, unify_line_ends
from quintet.builtins.console.streams import Console
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, text

ENCODINGS = {
    "utf-8": "utf-8", "ascii": "ascii", "iso8859-1": "latin-1", "iso8859-15": "iso8859-15", "cp1250": "cp1250",
    "cp1251": "cp1251", "cp1252": "cp1252", "cp437": "cp437", "koi8-r": "koi8-r", "shiftjis": "shift_jis",
    "unicode": "utf-16-le", "utf-16": "utf-16-le", "utf-16le": "utf-16-le", "utf-16be": "utf-16-be",
    "utf-32le": "utf-32-le", "utf-32be": "utf-32-be",
}  # fmt: skip
_LINE_ENDS = {"crlf": "\r\n", "cr": "\r"}


def os_error(action: str, error: OSError) -> TclError:
    from errno import errorcode

    return TclError(f"{action}: {reason(error)}", ["POSIX", errorcode.get(error.errno or 0, "EINVAL"), reason(error)])


@contextmanager
def failing_as(action: str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:  # a name with a NUL in it is a ValueError
        raise os_error(action, error if isinstance(error, OSError) else OSError(str(error))) from None


def codec(name: str) -> str:
    if name not in ENCODINGS:
        raise TclError(f'unknown encoding "{name}"', ["TCL", "LOOKUP", "ENCODING", name])
    return ENCODINGS[name]


def encoded(content: str, encoding: str) -> bytes:
    try:
        return content.encode(codec(encoding), "surrogateescape")
    except UnicodeError:
        raise TclError(f"the text has a character that {encoding} cannot hold", "POSIX EILSEQ") from None


class Channel:
    """One of the standard streams."""

    def __init__(self, name: str, console: Console) -> None:
        self.name = name
        self.console = console
        self.readable, self.writable = name == "stdin", name != "stdin"
        self.at_end = False
        self.settings: dict[str, Value] = {
            "-blocking": 1, "-buffering": "line", "-buffersize": 4096, "-encoding": "utf-8", "-eofchar": "",
            "-translation": "auto",
        }  # fmt: skip

    def configure(self, option: str, value: Value) -> None:
        self.settings[option] = value

    def write(self, content: str) -> None:
        (self.console.write_error if self.name == "stderr" else self.console.write)(content)

    def read_line(self) -> str | None:
        line = self.console.read_line()
        self.at_end = line is None
        return line

    def read(self, count: int) -> str:
        """A negative count means all that is left."""
        with self.console.borrowed():
            content = self.console.stdin.read(count) if self.console.stdin else ""
        self.at_end = count < 0 or len(content) < count
        return content

    def flush(self) -> None:
        self.console.flush()

    def close(self) -> None:
        self.flush()

    def tell(self) -> int:
        return -1

    def seek(self, offset: int, origin: int) -> None:
        raise OSError("invalid argument")


class FileChannel(Channel):
    """A file that is opened for overwriting keeps its old contents until the new ones have been flushed."""

    def __init__(self, name: str, console: Console, path: str, flags: int, permissions: int) -> None:
        super().__init__(name, console)
        self.readable, self.writable = not flags & os.O_WRONLY, bool(flags & (os.O_WRONLY | os.O_RDWR))
        self.settings["-buffering"] = "full"
        self._target = os.path.realpath(path)
        self._draft: str | None = None
        flags |= getattr(os, "O_BINARY", 0)
        descriptor = self._open_draft(flags) if flags & os.O_TRUNC and not flags & os.O_EXCL else None
        descriptor = os.open(path, flags, permissions) if descriptor is None else descriptor
        mode = "r+b" if self.readable and self.writable else "wb" if self.writable else "rb"
        try:
            self._file = cast(BinaryIO, open(descriptor, mode))  # noqa: SIM115 (the program closes it)
        except OSError:
            os.close(descriptor)
            raise
        if flags & os.O_APPEND and self._file.seekable():
            self._file.seek(0, os.SEEK_END)
        self._unread: io.StringIO | None = None  # the decoded rest of the file
        self._raw, self._start, self._codec, self._chosen = b"", 0, "utf-8", False

    def _open_draft(self, flags: int) -> int | None:
        try:
            old = os.stat(self._target)
            if not (stat.S_ISREG(old.st_mode) and old.st_size and os.access(self._target, os.W_OK)):
                return None
            draft = os.path.join(os.path.dirname(self._target), f".quintet-{os.urandom(6).hex()}")
            descriptor = os.open(draft, flags | os.O_CREAT | os.O_EXCL)
        except OSError:
            return None
        os.chmod(draft, stat.S_IMODE(old.st_mode))
        self._draft = draft
        return descriptor

    def configure(self, option: str, value: Value) -> None:
        self._drop_unread()
        if option == "-encoding":
            codec(text(value))
            self._chosen = value != "utf-8"
        self.settings[option] = value

    def _reader(self) -> io.StringIO:
        if self._unread is None:
            self._start = self._file.tell() if self._file.seekable() else -1
            self._raw, self._codec = self._file.read(), codec(text(self.settings["-encoding"]))
            self._unread = io.StringIO(self._decode(self.settings["-translation"] != "lf"), newline="\n")
        return self._unread

    def _decode(self, translating: bool) -> str:
        if translating and not self._chosen:
            try:
                decoded = decode_text(self._raw)
            except NotText:
                pass
            else:
                wide = self._raw[:2] in (b"\xff\xfe", b"\xfe\xff")
                self._codec = "cp1252" if decoded.guessed else "utf-16" if wide else "utf-8"
                return decoded.text
        content = self._raw.decode(self._codec, "surrogateescape" if self._codec == "utf-8" else "replace")
        return unify_line_ends(content) if translating else content

    def tell(self) -> int:
        if self._unread is None:
            return self._file.tell() if self._file.seekable() else -1
        count = self._unread.tell()
        if self._start < 0 or not count:
            return self._start
        errors = "surrogateescape" if self._codec == "utf-8" else "replace"
        saved = self._raw.decode(self._codec, errors)
        count += saved.startswith("\ufeff") and not self._unread.getvalue().startswith("\ufeff")
        if self.settings["-translation"] != "lf":
            position = -1
            while (position := saved.find("\r\n", position + 1, count + 1)) >= 0:
                count += 1
        return self._start + len(saved[:count].encode(self._codec, errors))

    def _drop_unread(self) -> None:
        if self._unread is not None and self._start >= 0:
            self._file.seek(self.tell())
            self._unread = None

    def seek(self, offset: int, origin: int) -> None:
        self._drop_unread()
        self._file.seek(offset, origin)
        self.at_end = False

    def _reached_end(self) -> None:
        """Let a later read see what has been added since."""
        self.at_end, self._unread = True, None

    def read_line(self) -> str | None:
        line = self._reader().readline()
        if line.endswith("\n"):
            self.at_end = False
            return line[:-1]
        self._reached_end()
        return line or None

    def read(self, count: int) -> str:
        content = self._reader().read(count)
        self.at_end = False
        if count < 0 or len(content) < count:
            self._reached_end()
        return content

    def write(self, content: str) -> None:
        self._drop_unread()
        if self.settings["-translation"] in _LINE_ENDS:
            content = content.replace("\n", _LINE_ENDS[self.settings["-translation"]])
        try:
            self._file.write(encoded(content, text(self.settings["-encoding"])))
        except (OSError, TclError):
            self._abandon()
            raise
        if self.settings["-buffering"] != "full":
            self.flush()

    def flush(self) -> None:
        try:
            self._file.flush()
            if self._draft:
                os.replace(self._draft, self._target)
                self._draft = None
        except OSError:
            self._abandon()
            raise

    def _abandon(self) -> None:
        if self._draft:
            with suppress(OSError):
                os.remove(self._draft)
            self._draft, self.writable = None, False

    def close(self) -> None:
        try:
            self.flush()
        finally:
            with suppress(OSError):
                self._file.close()
