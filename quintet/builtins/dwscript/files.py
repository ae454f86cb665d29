"""Files and folders. Bytes are strings of the characters 0 to 255, and failures have the words that DWScript's have."""

import io
import itertools
import os
import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from fnmatch import fnmatch
from functools import partial
from typing import Any, BinaryIO
from weakref import WeakSet

from quintet.builtins.common.files import reason, replace_file
from quintet.builtins.common.numbers import INT_MAX
from quintet.builtins.dwscript import dates
from quintet.builtins.dwscript.encoders import as_bytes, as_text
from quintet.builtins.dwscript.library_classes import Class, Members
from quintet.builtins.dwscript.values import Instance
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError
from quintet.limits import check_size

_READ, _WRITE, _READ_WRITE, _CREATE = 0, 1, 2, 0xFF00
_EXCLUSIVE, _DENY_WRITE, _DENY_READ, _DENY_NONE = 0x10, 0x20, 0x30, 0x40
_IN_USE = "Invalid file handle (32): The process cannot access the file because it is being used by another process"
_NOT_FOUND = "The system cannot find the file specified"


class File(Instance):
    def __init__(self, stream: Any = None, mode: int = 0) -> None:
        self.stream, self.mode = stream, mode

    def __del__(self) -> None:
        if stream := vars(self).get("stream"):
            stream.close()

    def excludes(self, mode: int) -> bool:
        """Whether it was opened so that nobody may open the same file in a mode."""
        sharing, access = self.mode & 0xF0, mode & 3
        return {_EXCLUSIVE: True, _DENY_WRITE: access != _READ, _DENY_READ: access != _WRITE}.get(sharing, False)


class _OpenFiles(WeakSet[File]):
    pass


files = Members("Files and folders", setup="FileWrite('a.txt', 'hello');")
handle = Class("File", File, setup="var f := FileCreate('b.txt'); f.Write('hello');")
names = Topic("File names")
TOPICS = (files, handle, names)
for _name, _value in (
    ("fmCreate", _CREATE),
    ("fmOpenRead", _READ),
    ("fmOpenWrite", _WRITE),
    ("fmOpenReadWrite", _READ_WRITE),
):
    files.constant(_name, _value, "An access for `FileOpen`.")
for _name, _value in (
    ("fmShareCompat", 0),
    ("fmShareExclusive", _EXCLUSIVE),
    ("fmShareDenyWrite", _DENY_WRITE),
    ("fmShareDenyRead", _DENY_READ),
    ("fmShareDenyNone", _DENY_NONE),
):
    files.constant(_name, _value, "What else this program may do with a file while it is open.")
for _value, _name in enumerate(("soFromBeginning", "soFromCurrent", "soFromEnd")):
    files.constant(_name, _value, "An origin for `FileSeek`.")


@contextmanager
def _system_errors() -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise RunError(f"System Error.  Code: 2.\n{_NOT_FOUND}") from None
    except (PermissionError, io.UnsupportedOperation):
        raise RunError("System Error.  Code: 5.\nAccess is denied") from None
    except (OSError, ValueError, OverflowError) as error:
        raise RunError(f"System Error: {reason(error) if isinstance(error, OSError) else error}") from None


def _succeeds(action: Callable[..., object], *arguments: object) -> bool:
    try:
        action(*arguments)
    except (OSError, ValueError):
        return False
    return True


@files(
    "FileOpen(name: String, mode: Integer) -> File",
    "Opens a file.",
    "FileOpen('a.txt', fmOpenReadWrite).Size",
    "5",
    effect="files",
    contextual=True,
)
def open_file(host: Host, name: str, mode: int) -> File:
    access = _READ_WRITE if mode & _CREATE else mode & 3
    opened = host.state(_OpenFiles)
    with _system_errors():
        for other in opened if os.path.exists(name) else ():
            if (
                not other.stream.closed
                and other.excludes(access)
                and os.path.samestat(os.stat(name), os.fstat(other.stream.fileno()))
            ):
                raise RunError(_IN_USE)
        how = "w+b" if mode & _CREATE else {_READ: "rb"}.get(access, "r+b")
        file = File(open(name, how, buffering=0), mode)  # noqa: SIM115 (`Close` closes it, or the last reference)
    opened.add(file)
    return file


files(
    "FileCreate(name: String) -> File",
    "Makes an empty file, and opens it.",
    "FileCreate('a.txt').Size",
    "0",
    effect="files",
    contextual=True,
)(lambda host, name: open_file(host, name, _CREATE))
files(
    "FileOpenRead(name: String) -> File",
    "Opens a file for reading.",
    "FileOpenRead('a.txt').Read(2)",
    "'he'",
    effect="files",
    contextual=True,
)(lambda host, name: open_file(host, name, _READ))


def _on_stream(action: Callable[..., object]) -> Callable[..., object]:
    def act(file: File | None, *arguments: object) -> object:
        if not (file and file.stream):
            raise RunError("File is not open")
        if file.stream.closed:
            raise RunError("File already closed")
        with _system_errors():
            return action(file.stream, *arguments)

    return act


def _read(stream: BinaryIO, count: int = INT_MAX) -> str:
    left = os.fstat(stream.fileno()).st_size - stream.tell()
    check_size(count := max(min(count, left), 0), "the file")
    return as_text(stream.read(count))


def _read_into(stream: BinaryIO, holder: Any, key: object, count: int) -> int:
    holder[key] = _read(stream, count)
    return len(holder[key])


def _modified(path: str | int) -> float:
    return dates.serial(datetime.fromtimestamp(os.stat(path).st_mtime))


def _set_modified(path: str | int, value: float) -> None:
    seconds = dates.moment(value).timestamp()
    os.utime(path, (seconds, seconds))


def _declare(
    method: str, function: str, parameters: str, summary: str, example: str, result: str, action: Callable[..., object]
) -> None:
    """A method of `File`, and the function that takes the file first. `example` has `{}` for the call's start."""
    handle(method + parameters, summary, example.format(f"f.{method}("), result)(action)
    has_more = not parameters.startswith("()")
    call = example.format(f"{function}(f" + ", " * has_more)
    files(f"{function}(f: File{', ' * has_more}{parameters[1:]}", summary, f"{handle.setup} {call}", result)(action)


_declare(
    "Write",
    "FileWrite",
    "(bytes: String) -> Integer",
    "Writes, and gives the count.",
    "{}'ab')",
    "2",
    _on_stream(lambda stream, data: stream.write(as_bytes(data))),
)
_declare(
    "Read",
    "FileRead",
    "(count: Integer) -> String",
    "Reads up to so many bytes.",
    "f.Seek(1, 0); {}3)",
    "'ell'",
    _on_stream(_read),
)
_declare("Read", "FileRead", "() -> String", "Reads the rest.", "f.Seek(3, 0); {})", "'lo'", _on_stream(_read))
_declare(
    "Read",
    "FileRead",
    "(var bytes: String, count: Integer) -> Integer",
    "Reads into a variable, and gives the count.",
    "var s := ''; {}s, 9)",
    "0",
    _on_stream(_read_into),
)
_declare(
    "Seek",
    "FileSeek",
    "(offset: Integer, origin: Integer) -> Integer",
    "Moves, and gives the new position.",
    "{}-1, soFromEnd)",
    "4",
    _on_stream(lambda stream, offset, origin: stream.seek(offset, origin)),
)
_declare("Position", "FilePos", "() -> Integer", "The position.", "{})", "5", _on_stream(lambda stream: stream.tell()))
_declare(
    "Size",
    "FileSize",
    "() -> Integer",
    "The number of bytes.",
    "{})",
    "5",
    _on_stream(lambda stream: os.fstat(stream.fileno()).st_size),
)
_declare(
    "SetSize",
    "FileSetSize",
    "(size: Integer)",
    "Cuts the file, or fills it with zeros.",
    "{}2); f.Size",
    "2",
    _on_stream(lambda stream, size: stream.truncate(size)),
)
_declare(
    "DateTime",
    "FileDateTime",
    "() -> Float",
    "When it last changed.",
    "{}) > 40000",
    "True",
    _on_stream(lambda stream: _modified(stream.fileno())),
)
_declare(
    "SetDateTime",
    "FileSetDateTime",
    "(d: Float)",
    "Sets that.",
    "{}45000); f.DateTime",
    "45000.0",
    _on_stream(lambda stream, value: _set_modified(stream.fileno(), value)),
)
_declare(
    "FlushBuffers",
    "FileFlushBuffers",
    "() -> Boolean",
    "Waits until the file is on the disk.",
    "{})",
    "True",
    _on_stream(lambda stream: _succeeds(os.fsync, stream.fileno())),
)
_declare(
    "IsValid",
    "FileIsValid",
    "() -> Boolean",
    "Whether it is open.",
    "{})",
    "True",
    lambda file: bool(file and file.stream and not file.stream.closed),
)
_declare(
    "Close",
    "FileClose",
    "()",
    "Closes it.",
    "{}); f.IsValid",
    "False",
    lambda file: file and file.stream and file.stream.close(),
)


def _contents(name: str) -> bytes:
    if not os.path.exists(name):
        return b""
    with _system_errors(), open(name, "rb") as stream:
        return stream.read()


@files(
    "FileWrite(name: String, bytes: String) -> Integer",
    "Writes a whole file.",
    "FileWrite('a.txt', 'ab')",
    "2",
    concept="write_file",
    effect="files",
)
def write_whole(name: str, data: str) -> int:
    with _system_errors():
        replace_file(name, as_bytes(data))
    return len(data)


files(
    "FileRead(name: String) -> String",
    "A whole file; empty if there is none.",
    "FileRead('a.txt')",
    "'hello'",
    concept="read_file",
    effect="files",
)(lambda name: as_text(_contents(name)))


@files(
    "FileReadLines(name: String) -> array of String",
    "The lines of a file in UTF-8 or UTF-16.",
    "FileReadLines('a.txt')",
    "['hello']",
    effect="files",
)
def read_lines(name: str) -> list[str]:
    data = _contents(name)
    try:
        whole = data.decode("utf-16", "ignore") if data[:2] in (b"\xff\xfe", b"\xfe\xff") else data.decode("utf-8-sig")
    except UnicodeDecodeError:
        whole = as_text(data)
    return re.split(r"\r\n?|\n", whole) if whole else []


@files(
    "FileSetDateTime(name: String, d: Float)",
    "Sets when a file last changed.",
    "FileSetDateTime('a.txt', 45000); FileDateTime('a.txt')",
    "45000.0",
    effect="files",
)
def set_modified(name: str, value: float) -> None:
    with _system_errors():
        _set_modified(name, value)


@files(
    "CopyFile(source: String, target: String, failIfExists?: Boolean) -> Boolean",
    "Copies a file.",
    "CopyFile('a.txt', 'a.txt', True)",
    "False",
    effect="files",
)
def copy_file(source: str, target: str, fail_if_exists: bool = False) -> bool:
    return not (fail_if_exists and os.path.lexists(target)) and _succeeds(shutil.copy2, source, target)


@files(
    "RemoveDir(path: String, evenIfFull?: Boolean) -> Boolean",
    "Deletes a folder.",
    "CreateDir('d'); RemoveDir('d')",
    "True",
    aliases=("DeleteDirectory",),
    effect="files",
)
def remove_folder(path: str, even_if_full: bool = False) -> bool:
    return _succeeds(shutil.rmtree if even_if_full else os.rmdir, path)


@files(
    "EnumerateDir(path: String, mask?: String, recursive?: Boolean) -> array of String",
    "The paths of the files in a folder.",
    "EnumerateDir('.', 'a.*')",
    "['./a.txt']",
    effect="files",
)
def files_in(path: str, mask: str = "*", recursive: bool = False) -> list[str]:
    levels = itertools.islice(os.walk(path), None if recursive else 1) if os.path.isdir(path) else ()
    return sorted(
        os.path.join(folder, name) for folder, _, listed in levels for name in listed if fnmatch(name, mask or "*")
    )


files(
    "EnumerateSubDirs(path: String) -> array of String",
    "The names of the folders in a folder.",
    "CreateDir('d'); EnumerateSubDirs('.').Contains('d')",
    "True",
    effect="files",
)(lambda path: sorted(next(os.walk(path), ("", [], []))[1]) if os.path.isdir(path) else [])
files("FileSize(name: String) -> Integer", "The size of a file, or -1.", "FileSize('a.txt')", "5", effect="files")(
    lambda name: os.path.getsize(name) if os.path.isfile(name) else -1
)
files(
    "FileDateTime(name: String) -> Float",
    "When a file last changed, or 0.",
    "FileDateTime('none')",
    "0.0",
    effect="files",
)(lambda name: _modified(name) if os.path.exists(name) else 0.0)
files(
    "FileExists(name: String) -> Boolean",
    "Whether there is such a file.",
    "FileExists('a.txt')",
    "True",
    concept="file_exists",
    effect="files",
)(os.path.isfile)
files(
    "DirectoryExists(path: String) -> Boolean",
    "Whether there is such a folder.",
    "DirectoryExists('.')",
    "True",
    effect="files",
)(os.path.isdir)
files(
    "DeleteFile(name: String) -> Boolean",
    "Deletes a file.",
    "DeleteFile('a.txt')",
    "True",
    concept="delete_file",
    effect="files",
)(partial(_succeeds, os.remove))
files(
    "RenameFile(old: String, new: String) -> Boolean",
    "Renames a file or folder, unless the new name is taken.",
    "RenameFile('a.txt', 'c.txt')",
    "True",
    aliases=("MoveFile",),
    effect="files",
)(lambda old, new: not os.path.lexists(new) and _succeeds(shutil.move, old, new))
files("CreateDir(path: String) -> Boolean", "Makes a folder.", "CreateDir('new')", "True", effect="files")(
    partial(_succeeds, os.mkdir)
)
files(
    "ForceDirectories(path: String) -> Boolean",
    "Makes a folder and those above it.",
    "ForceDirectories('x/y')",
    "True",
    effect="files",
)(lambda path: _succeeds(os.makedirs, path, 0o777, True))
files("GetCurrentDir() -> String", "The working folder.", "DirectoryExists(GetCurrentDir)", "True", effect="files")(
    os.getcwd
)
files("SetCurrentDir(path: String) -> Boolean", "Changes it.", "SetCurrentDir('none')", "False", effect="files")(
    partial(_succeeds, os.chdir)
)
files("ExpandFileName(name: String) -> String", "The whole path.", "ExpandFileName('/a/../b')", "'/b'", effect="files")(
    os.path.abspath
)


def _parted(path: str) -> tuple[str, str, str]:
    """The folder with its separator, the stem, and the extension."""
    match = re.fullmatch(r"(?s)(.*[/\\:])?(.*?)(\.[^.]*)?", path)
    assert match
    return match[1] or "", match[2], match[3] or ""


names("ExtractFileName(path: String) -> String", "Without its folder.", "ExtractFileName('a/b.txt')", "'b.txt'")(
    lambda path: "".join(_parted(path)[1:])
)
names("ExtractFileExt(path: String) -> String", "The extension.", "ExtractFileExt('a/b.txt')", "'.txt'")(
    lambda path: _parted(path)[2]
)
names(
    "ExtractFilePath(path: String) -> String", "The folder, with its separator.", "ExtractFilePath('a/b.txt')", "'a/'"
)(lambda path: _parted(path)[0])
names("ExtractFileDir(path: String) -> String", "The folder, without it.", "ExtractFileDir('a/b.txt')", "'a'")(
    lambda path: re.sub(r"(?<=[^:])[/\\]\Z", "", _parted(path)[0])
)
names("ExtractFileDrive(path: String) -> String", "The drive.", "ExtractFileDrive('C:/a')", "'C:'")(
    lambda path: path[:2] if path[1:2] == ":" else ""
)
names(
    "ChangeFileExt(path: String, extension: String) -> String",
    "With another extension.",
    "ChangeFileExt('b.txt', '.csv')",
    "'b.csv'",
)(lambda path, extension: "".join(_parted(path)[:2]) + extension)
names(
    "IncludeTrailingPathDelimiter(path: String) -> String",
    "With a separator at its end.",
    "IncludeTrailingPathDelimiter('a/')",
    "'a/'",
)(lambda path: path if path.endswith(("/", "\\")) else path + os.sep)
names(
    "ExcludeTrailingPathDelimiter(path: String) -> String", "Without one.", "ExcludeTrailingPathDelimiter('a/')", "'a'"
)(lambda path: re.sub(r"[/\\]\Z", "", path))
