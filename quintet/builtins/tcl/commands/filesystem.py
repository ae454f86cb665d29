"""The subcommands of `file` that look at files or change them."""

import os
import re
import stat
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from quintet.builtins.registry.concepts import Concept
from quintet.builtins.tcl.channels.table import Table
from quintet.builtins.tcl.commands.moving import transfer
from quintet.builtins.tcl.commands.opening import file_mode, open_
from quintet.builtins.tcl.commands.paths import FILE
from quintet.builtins.tcl.runtime.globbing import matching
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.posix import failing_as
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import (
    Value,
    canonical,
    choose,
    integer,
    maybe_number,
    options_of,
    text,
    texts,
)

command = FILE.command
SAMPLE = "writeFile a.txt hello; "
_KINDS = {
    stat.S_IFREG: "file", stat.S_IFDIR: "directory", stat.S_IFLNK: "link", stat.S_IFIFO: "fifo",
    stat.S_IFSOCK: "socket", stat.S_IFCHR: "characterSpecial", stat.S_IFBLK: "blockSpecial",
}  # fmt: skip
_ATTRIBUTES = ("-group", "-owner", "-permissions")


def _declare_test(name: str, test: Callable[[str], bool], what: str, result: str) -> None:
    concept: Concept | None = "file_exists" if name == "exists" else None
    command(f"{name} name", f"Whether a path {what}.", f"file {name} .", result, effect="files", concept=concept)(
        lambda path: int("\0" not in text(path) and test(text(path)))
    )


_declare_test("exists", os.path.exists, "exists", "1")
_declare_test("isfile", os.path.isfile, "is a regular file", "0")
_declare_test("isdirectory", os.path.isdir, "is a folder", "1")
_declare_test("owned", lambda path: os.path.exists(path) and os.stat(path).st_uid == os.geteuid(), "is the user's", "1")
_declare_test("readable", lambda path: os.access(path, os.R_OK), "may be read", "1")
_declare_test("writable", lambda path: os.access(path, os.W_OK), "may be written", "1")
_declare_test("executable", lambda path: os.access(path, os.X_OK), "may be run", "1")


def _status(name: Value, *, follow: bool = True) -> os.stat_result:
    with failing_as(f'could not read "{text(name)}"'):
        return os.stat(text(name), follow_symlinks=follow)


def _set_times(name: Value, accessed: float, modified: float) -> None:
    with failing_as(f'could not set the times of "{text(name)}"'):
        os.utime(text(name), (accessed, modified))


@command("size name", "A file's size in bytes.", SAMPLE + "file size a.txt", "5", effect="files")
def size(name: Value) -> int:
    return _status(name).st_size


@command(
    "mtime name ?time?", "When a file was last changed, in seconds.", "expr {[file mtime .] > 0}", "1", effect="files"
)
def mtime(name: Value, moment: Value | None = None) -> int:
    if moment is not None:
        _set_times(name, _status(name).st_atime, integer(moment))
    return int(_status(name).st_mtime)


@command(
    "atime name ?time?", "When a file was last read, in seconds.", "expr {[file atime .] > 0}", "1", effect="files"
)
def atime(name: Value, moment: Value | None = None) -> int:
    if moment is not None:
        _set_times(name, integer(moment), _status(name).st_mtime)
    return int(_status(name).st_atime)


@command("type name", "What a path is: file, directory, link and so on.", "file type .", "directory", effect="files")
def type_(name: Value) -> str:
    return _KINDS.get(stat.S_IFMT(_status(name, follow=False).st_mode), "unknown")


@command(
    "stat name ?varName?",
    "A file's details, as a dictionary or into an array.",
    "dict get [file stat .] type",
    "directory",
    names=slice(1, 2),
    effect="files",
)
def stat_(interp: Interp, name: Value, variable: Value | None = None) -> Value:
    return _details(interp, _status(name), variable)


@command(
    "lstat name ?varName?",
    "Like stat, for a link itself.",
    "dict get [file lstat .] type",
    "directory",
    names=slice(1, 2),
    effect="files",
)
def lstat(interp: Interp, name: Value, variable: Value | None = None) -> Value:
    return _details(interp, _status(name, follow=False), variable)


def _details(interp: Interp, status: os.stat_result, variable: Value | None) -> Value:
    fields = "atime blksize blocks ctime dev gid ino mode mtime nlink size uid".split()
    details: dict[str, Value] = {field: int(getattr(status, f"st_{field}", 0)) for field in fields}
    details["type"] = _KINDS.get(stat.S_IFMT(status.st_mode), "unknown")
    if variable is None:
        return details
    for field, value in details.items():
        interp.set(f"{text(variable)}({field})", value)
    return ""


@command(
    "mkdir ?dir ...?", "Makes folders and their parents.", "file mkdir a/b; file isdirectory a", "1", effect="files"
)
def mkdir(*names: Value) -> str:
    for name in texts(names):
        with failing_as(f'can\'t create directory "{name}"'):
            os.makedirs(name, exist_ok=True)
    return ""


def _forced(words: Sequence[Value]) -> tuple[bool, list[str]]:
    names, force = texts(words), False
    while names and names[0].startswith("-") and choose(names.pop(0), ("-force", "--")) == "-force":
        force = True
    return force, names


@command(
    "delete ?-force? ?--? ?name ...?",
    "Deletes files and empty folders, or with -force any folder.",
    SAMPLE + "file delete a.txt; file exists a.txt",
    "0",
    effect="files",
    options=("-force",),
    concept="delete_file",
)
def delete(*words: Value) -> str:
    force, names = _forced(words)
    for name in filter(os.path.lexists, names):
        with failing_as(f'error deleting "{name}"'):
            if os.path.islink(name) or not os.path.isdir(name):
                os.remove(name)
            elif force:
                import shutil

                shutil.rmtree(name)
            else:
                os.rmdir(name)
    return ""


@command(
    "copy ?-force? ?--? source ?source ...? target",
    "Copies files or folders.",
    SAMPLE + "file copy a.txt b.txt; readFile b.txt",
    "hello",
    effect="files",
    options=("-force",),
)
def copy(*words: Value) -> str:
    return transfer("copy", *_forced(words))


@command(
    "rename ?-force? ?--? source ?source ...? target",
    "Renames or moves files or folders.",
    SAMPLE + "file rename a.txt b.txt; glob *.txt",
    "b.txt",
    effect="files",
    options=("-force",),
)
def rename(*words: Value) -> str:
    return transfer("rename", *_forced(words))


@command(
    "tempfile ?nameVar? ?template?",
    "Makes a temporary file and gives its open channel.",
    "close [file tempfile name]; file delete $name",
    "",
    names=slice(0, 1),
    effect="files",
)
def tempfile_(interp: Interp, variable: Value | None = None, template: Value = "") -> str:
    import tempfile

    with failing_as("can't create temporary file"):
        descriptor, path = tempfile.mkstemp(*_template(template))
    os.close(descriptor)
    channel = open_(interp, path, "r+")
    if variable is not None:
        interp.set(variable, path)
    elif os.name == "posix":
        os.remove(path)
    return channel


def _template(template: Value) -> tuple[str, str, str | None]:
    """The end, the start and the folder of a temporary name."""
    folder, name = os.path.split(text(template))
    start, end = os.path.splitext(name)
    return end, f"{start or 'tcl'}_", folder or None


@command(
    "tempdir ?template?", "Makes a temporary folder.", "file isdirectory [file tempdir ./work]", "1", effect="files"
)
def tempdir(template: Value = "") -> str:
    import tempfile

    with failing_as("can't create temporary directory"):
        return tempfile.mkdtemp(*_template(template))


@command(
    "readlink name",
    "What a symbolic link points to.",
    SAMPLE + "file link b a.txt; file readlink b",
    "a.txt",
    effect="files",
)
def readlink(name: Value) -> str:
    with failing_as(f'could not read link "{text(name)}"'):
        return os.readlink(text(name))


@command(
    "link ?-linktype? linkname ?target?",
    "Makes a link, or tells what one points to.",
    SAMPLE + "file link -hard b a.txt; readFile b",
    "hello",
    effect="files",
    options=("-hard", "-symbolic"),
)
def link(*words: Value) -> str:
    if len(words) == 1:
        return readlink(words[0])
    hard = len(words) == 3 and choose(words[0], ("-symbolic", "-hard")) == "-hard"
    name, target = texts(words[-2:])
    failed = f'could not create new link "{name}"'
    if os.path.lexists(name):
        raise TclError(f"{failed}: that path already exists", "POSIX EEXIST {file already exists}")
    if not os.path.exists(target if hard else os.path.join(os.path.dirname(name), target)):
        raise TclError(f'{failed}: target "{target}" doesn\'t exist', "POSIX ENOENT {no such file or directory}")
    with failing_as(f'{failed} pointing to "{target}"'):
        (os.link if hard else os.symlink)(target, name)
    return target


def _attributes(name: Value) -> dict[str, Value]:
    from pathlib import Path

    status, path = _status(name), Path(text(name))
    found: dict[str, Value] = {"-group": status.st_gid, "-owner": status.st_uid}
    for option, spell in (("-group", path.group), ("-owner", path.owner)):
        with suppress(KeyError, NotImplementedError):
            found[option] = spell()
    return found | {"-permissions": f"{stat.S_IMODE(status.st_mode):05o}"}


def _permissions(old: int, value: Value) -> int:
    """From a number, from `rwxr-xr-x`, or from changes such as `u+x,go-w`."""
    if maybe_number(value) is not None:
        return file_mode(value)
    if re.fullmatch("(?:[r-][w-][x-]){3}", text(value)):
        return int("".join("0" if letter == "-" else "1" for letter in text(value)), 2)
    for change in text(value).split(","):
        if not (match := re.fullmatch("([ugoa]*)([-+=])([rwx]*)", change)):
            raise TclError(f'unknown permission string format "{text(value)}"', "TCL VALUE PERMISSION")
        whom = sum({0o700 >> 3 * "ugo".index(letter) for letter in (match[1] or "a").replace("a", "ugo")})
        bits = whom & sum({0o444 >> "rwx".index(letter) for letter in match[3]})
        old = {"+": old | bits, "-": old & ~bits, "=": old & ~whom | bits}[match[2]]
    return old


@command(
    "attributes name ?-option value ...?",
    "Tells or sets a file's group, owner and permissions.",
    SAMPLE + "file attributes a.txt -permissions 0o600; file attributes a.txt -permissions",
    "00600",
    effect="files",
    options=_ATTRIBUTES,
)
def attributes(name: Value, *words: Value) -> Value:
    import shutil

    if len(words) < 2:
        return _attributes(name)[choose(words[0], _ATTRIBUTES)] if words else _attributes(name)
    if len(words) % 2:
        raise TclError(f'value for "{text(words[-1])}" missing', "TCL OPERATION FATTR NOVALUE")
    for option, value in options_of(words, _ATTRIBUTES).items():
        failed = f'could not set {option[1:]} for file "{text(name)}"'
        with failing_as(failed):
            if option == "-permissions":
                os.chmod(text(name), _permissions(stat.S_IMODE(os.stat(text(name)).st_mode), value))
                continue
            whom: dict[str, Any] = {"user" if option == "-owner" else "group": canonical(text(value))}
            try:
                shutil.chown(text(name), **whom)
            except LookupError:
                raise TclError(f'{failed}: {next(iter(whom))} "{text(value)}" does not exist') from None
    return ""


@command("channels ?pattern?", "The open channels.", "file channels std*t", "stdout", needs="interp")
def channels(interp: Interp, pattern: Value | None = None) -> list[str]:
    return matching(interp.state(Table).channels, pattern)
