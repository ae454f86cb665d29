"""The `os` module's files and folders."""

import os
import stat
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.builtins.tengo.os_system import SETUP, TITLE, attempt, unix_only
from quintet.builtins.tengo.rules import make_object
from quintet.builtins.tengo.values import CHARS, ErrorValue, ImmutableMap, Time, to_utf8

module = Topic(TITLE, prefix="os.", setup=SETUP)
file = Topic("os: File", prefix="File.", setup=f'{SETUP}\nf := os.create("notes.txt")')

# Go's file modes keep the type and the special permissions in the high bits, one each, from bit 31 down.
_MODE_NAMES = (
    "dir append exclusive temporary symlink device named_pipe socket setuid setgid char_device sticky irregular"
)
_MODES = {name: 1 << 31 - position for position, name in enumerate(_MODE_NAMES.split())}
_SPECIAL = {"setuid": stat.S_ISUID, "setgid": stat.S_ISGID, "sticky": stat.S_ISVTX}
_TYPES = {
    stat.S_IFDIR: _MODES["dir"],
    stat.S_IFLNK: _MODES["symlink"],
    stat.S_IFIFO: _MODES["named_pipe"],
    stat.S_IFSOCK: _MODES["socket"],
    stat.S_IFBLK: _MODES["device"],
    stat.S_IFCHR: _MODES["device"] | _MODES["char_device"],
}

for _name in ("rdonly", "wronly", "rdwr", "append", "create", "excl", "sync", "trunc"):
    _flag = getattr(os, "O_" + _name.upper().replace("CREATE", "CREAT"), 0)
    module.constant(f"o_{_name}", _flag, "A flag for `open_file`.", varies=True)
for _name, _bit in _MODES.items():
    module.constant(f"mode_{_name}", _bit, "A bit of a file's mode.")
module.constant("mode_setgui", _MODES["setgid"], "The manual's name for mode_setgid.")
module.constant(
    "mode_type", sum(_TYPES.values()) - _MODES["device"] + _MODES["irregular"], "The bits for a file's type."
)
module.constant("mode_perm", 0o777, "The bits for a file's permissions.")
for _number, _name in enumerate(("set", "cur", "end")):
    module.constant(f"seek_{_name}", _number, "Where `seek` counts from.")
module.constant("path_separator", CHARS[os.sep], "What separates the parts of a path.", varies=True)
module.constant("path_list_separator", CHARS[os.pathsep], "What separates the paths in a list.", varies=True)
module.constant("dev_null", os.devnull, "The file that discards what is written to it.", varies=True)


def _permissions(mode: int) -> int:
    return mode & 0o777 | sum(bit for name, bit in _SPECIAL.items() if mode & _MODES[name])


def _info(path: str, found: os.stat_result) -> ImmutableMap:
    mode = found.st_mode
    special = sum(_MODES[name] for name, bit in _SPECIAL.items() if mode & bit)
    return ImmutableMap(
        name=os.path.basename(os.path.normpath(path)) or path,
        mtime=Time(found.st_mtime_ns),
        size=found.st_size,
        mode=mode & 0o777 | special | _TYPES.get(stat.S_IFMT(mode), 0),
        directory=stat.S_ISDIR(mode),
    )


def _on_paths(
    signature: str, summary: str, example: str, result: str, verb: str, action: Callable[..., object], **options: Any
) -> None:
    """Declare a function whose error value names `verb` and its string arguments."""

    @module(signature, summary, example, result, effect="files", **options)
    def run(*arguments: object) -> object:
        paths = [argument for argument in arguments if isinstance(argument, str)]
        return attempt(" ".join([verb, *paths]), lambda: action(*arguments))


def _read_file(path: str) -> bytearray:
    with open(path, "rb") as opened:
        return bytearray(opened.read())


def _remove(path: str) -> None:
    (os.rmdir if stat.S_ISDIR(os.lstat(path).st_mode) else os.remove)(path)


def _remove_all(path: str) -> None:
    import shutil

    if os.path.basename(path.rstrip(os.sep)) in (os.curdir, os.pardir):
        raise ValueError(path)
    if os.path.lexists(path):
        (shutil.rmtree if stat.S_ISDIR(os.lstat(path).st_mode) else os.remove)(path)


_MAKE = 'os.create("a").close(); '
_OWN = "-1, -1"  # leaves the owner and the group as they are

_on_paths(
    "read_file(path: string) -> bytes/error",
    "Reads a whole file.",
    'os.read_file("absent")',
    'error("open absent: no such file or directory")',
    "open",
    _read_file,
    concept="read_file",
)
_on_paths(
    "stat(path: string) -> FileInfo/error",
    "Gives a file's `name`, `mtime`, `size`, `mode` and `directory`.",
    'os.stat(".").directory',
    "true",
    "stat",
    lambda path: _info(path, os.stat(path)),
    concept="file_exists",
)
_on_paths("getwd() -> string/error", "Names the current folder.", "is_string(os.getwd())", "true", "getwd", os.getcwd)
_on_paths(
    "chdir(path: string) -> bool/error", "Changes the current folder.", 'os.chdir(".")', "true", "chdir", os.chdir
)
_on_paths(
    "mkdir(path: string, mode: int) -> bool/error",
    "Makes a folder.",
    'os.mkdir("new", 0755)',
    "true",
    "mkdir",
    lambda path, mode: os.mkdir(path, _permissions(mode)),
)
_on_paths(
    "mkdir_all(path: string, mode: int) -> bool/error",
    "Makes a folder and any missing ones above it.",
    'os.mkdir_all("new/inner", 0755)',
    "true",
    "mkdir",
    lambda path, mode: os.makedirs(path, _permissions(mode), exist_ok=True),
)
_on_paths(
    "remove(path: string) -> bool/error",
    "Deletes a file or an empty folder.",
    _MAKE + 'os.remove("a")',
    "true",
    "remove",
    _remove,
    concept="delete_file",
)
_on_paths(
    "remove_all(path: string) -> bool/error",
    "Deletes a file, or a folder with all that is in it.",
    'os.mkdir_all("old/inner", 0755); os.remove_all("old")',
    "true",
    "RemoveAll",
    _remove_all,
)
_on_paths(
    "rename(old: string, new: string) -> bool/error",
    "Renames or moves a file.",
    _MAKE + 'os.rename("a", "b")',
    "true",
    "rename",
    os.replace,
)
_on_paths(
    "link(old: string, new: string) -> bool/error",
    "Makes a hard link.",
    _MAKE + 'os.link("a", "b")',
    "true",
    "link",
    os.link,
)
_on_paths(
    "symlink(old: string, new: string) -> bool/error",
    "Makes a symbolic link.",
    'os.symlink("a", "b")',
    "true",
    "symlink",
    os.symlink,
)
_on_paths(
    "readlink(path: string) -> string/error",
    "Tells where a symbolic link leads.",
    'os.symlink("a", "b"); os.readlink("b")',
    '"a"',
    "readlink",
    os.readlink,
)
_on_paths(
    "truncate(path: string, size: int) -> bool/error",
    "Cuts or extends a file to a size.",
    _MAKE + 'os.truncate("a", 8); os.stat("a").size',
    "8",
    "truncate",
    os.truncate,
)
_on_paths(
    "chmod(path: string, mode: int) -> bool/error",
    "Sets a file's permissions.",
    _MAKE + 'os.chmod("a", 0600)',
    "true",
    "chmod",
    lambda path, mode: os.chmod(path, _permissions(mode)),
)
_on_paths(
    "chown(path: string, user: int, group: int) -> bool/error",
    "Sets a file's owner and group; -1 keeps one.",
    f'os.chown(".", {_OWN})',
    "true",
    "chown",
    unix_only("chown"),
)
_on_paths(
    "lchown(path: string, user: int, group: int) -> bool/error",
    "Like `chown`, but on a symbolic link itself.",
    f'os.lchown(".", {_OWN})',
    "true",
    "lchown",
    unix_only("lchown"),
)


class _OpenFile:
    def __init__(self, path: str, flags: int, mode: int) -> None:
        self.descriptor: int | None = None  # set first, for `__del__`
        self.path = path
        self.descriptor = os.open(path, flags | getattr(os, "O_BINARY", 0), _permissions(mode))
        self.names: Iterator[str] | None = None

    def use(self, verb: str, action: Callable[[int], object]) -> object:
        descriptor = self.descriptor
        if descriptor is None:
            return ErrorValue(f"{verb} {self.path}: file already closed")
        return attempt(f"{verb} {self.path}", lambda: action(descriptor))

    def __del__(self, close: Callable[[int], None] = os.close) -> None:
        if self.descriptor is not None:
            close(self.descriptor)


@module(
    "open_file(path: string, flags: int, mode: int) -> File/error",
    "Opens a file with `o_…` flags.",
    'os.open_file("log", os.o_wronly | os.o_append | os.o_create, 0644).write_string("hi")',
    "2",
    concept="append_file",
    effect="files",
    contextual=True,
)
def open_file(host: Host, path: str, flags: int, mode: int) -> object:
    return attempt(f"open {path}", lambda: make_object(host, file, _OpenFile(path, flags, mode)))


@module(
    "open(path: string) -> File/error",
    "Opens a file for reading.",
    _MAKE + 'os.open("a").name()',
    '"a"',
    effect="files",
    contextual=True,
)
def open_to_read(host: Host, path: str) -> object:
    return open_file(host, path, os.O_RDONLY, 0)


@module(
    "create(path: string) -> File/error",
    "Makes or empties a file, and opens it for reading and writing.",
    'os.create("a").write_string("hello")',
    "5",
    concept="write_file",
    effect="files",
    contextual=True,
)
def create(host: Host, path: str) -> object:
    return open_file(host, path, os.O_RDWR | os.O_CREAT | os.O_TRUNC, 0o666)


def _on_file(signature: str, summary: str, example: str, result: str, action: Callable[..., object]) -> None:
    """Declare a method whose action takes the file's descriptor first."""
    verb = signature[: signature.index("(")].removesuffix("_string")

    @file(signature, summary, example, result, effect="files", contextual=True)
    def run(opened: _OpenFile, *arguments: object) -> object:
        return opened.use(verb, lambda descriptor: action(descriptor, *arguments))


def _write(descriptor: int, data: bytes | bytearray) -> int:
    written = 0
    while written < len(data):
        written += os.write(descriptor, data[written:])
    return written


def _read(descriptor: int, buffer: bytearray) -> int | ErrorValue:
    data = os.read(descriptor, len(buffer))
    buffer[: len(data)] = data
    return len(data) if data or not buffer else ErrorValue("EOF")


_on_file("write(data: bytes) -> int/error", "Writes bytes, and gives their number.", "f.write(bytes(3))", "3", _write)
_on_file(
    "write_string(s: string) -> int/error",
    "Writes a string, and gives its number of bytes.",
    'f.write_string("né")',
    "3",
    lambda descriptor, text: _write(descriptor, to_utf8(text)),
)
_on_file(
    "read(buffer: bytes) -> int/error",
    "Reads into a bytes value, and gives how many bytes it read.",
    'f.write_string("abc"); f.seek(0, 0); b := bytes(2); f.read(b); b',
    'bytes("ab")',
    _read,
)
_on_file(
    "seek(offset: int, whence: int) -> int/error",
    "Moves the place of the next read or write.",
    'f.write_string("abc"); f.seek(-1, os.seek_end)',
    "2",
    os.lseek,
)
_on_file("sync() -> bool/error", "Waits until what was written is on the disk.", "f.sync()", "true", os.fsync)
_on_file(
    "chmod(mode: int) -> bool/error",
    "Sets the file's permissions.",
    "f.chmod(0600)",
    "true",
    lambda descriptor, mode: unix_only("fchmod")(descriptor, _permissions(mode)),
)
_on_file(
    "chown(user: int, group: int) -> bool/error",
    "Sets the file's owner and group; -1 keeps one.",
    f"f.chown({_OWN})",
    "true",
    unix_only("fchown"),
)
_on_file(
    "chdir() -> bool/error",
    "Makes an open folder the current one.",
    'os.open(".").chdir()',
    "true",
    unix_only("fchdir"),
)


@file("name() -> string", "Gives the path that the file was opened with.", "f.name()", '"notes.txt"', contextual=True)
def name(opened: _OpenFile) -> str:
    return opened.path


@file(
    "stat() -> FileInfo/error",
    "Describes the file, as `os.stat` does.",
    "f.stat().size",
    "0",
    effect="files",
    contextual=True,
)
def describe(opened: _OpenFile) -> object:
    return opened.use("stat", lambda descriptor: _info(opened.path, os.fstat(descriptor)))


@file(
    "readdirnames(count: int) -> [string]/error",
    "Lists the next names in a folder; all of them if `count` is 0.",
    'os.open(".").readdirnames(0)',
    '["notes.txt"]',
    effect="files",
    contextual=True,
)
def read_names(opened: _OpenFile, count: int) -> object:
    def read(descriptor: int) -> object:
        opened.names = opened.names or iter(sorted(os.listdir(descriptor)))
        return list(opened.names) if count <= 0 else list(islice(opened.names, count)) or ErrorValue("EOF")

    return opened.use("readdirent", read)


@file("close() -> bool/error", "Closes the file.", "f.close()", "true", contextual=True)
def close(opened: _OpenFile) -> object:
    result, opened.descriptor = opened.use("close", os.close), None
    return result
