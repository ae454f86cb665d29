"""The `file` command, `glob`, and the working folder."""

import os
import re
import stat
from collections.abc import Callable, Sequence

from quintet.builtins.common.files import read_text, replace_file
from quintet.builtins.registry.concepts import Concept
from quintet.builtins.tcl.commands.channels import encoded, failing_as
from quintet.builtins.tcl.commands.input_output import open_
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, text, texts
from quintet.limits import check_size

FOLDERS = Commands("Files")
FILE = Commands("Files", prefix="file ", summary="Works on files and their names.")
command = FILE.command
_SAMPLE = "writeFile a.txt hello; "
_GLOB_OPTIONS = ("-directory", "-join", "-nocomplain", "-path", "-tails", "-types", "--")
_KINDS = {
    stat.S_IFREG: "file", stat.S_IFDIR: "directory", stat.S_IFLNK: "link", stat.S_IFIFO: "fifo",
    stat.S_IFSOCK: "socket", stat.S_IFCHR: "characterSpecial", stat.S_IFBLK: "blockSpecial",
}  # fmt: skip
_TYPE_TESTS: dict[str, Callable[[str], bool]] = {"f": os.path.isfile, "d": os.path.isdir, "l": os.path.islink}
_PERMISSIONS = {"r": os.R_OK, "w": os.W_OK, "x": os.X_OK}


@command("split name", "The parts of a path.", "file split /usr/lib/tcl", "/ usr lib tcl", gives="list")
def split(name: Value) -> list[str]:
    path = text(name).replace(os.sep, "/")
    return ["/"] * path.startswith("/") + [part for part in path.split("/") if part]


@command("join name ?name ...?", "Joins parts into a path.", "file join a b c.txt", "a/b/c.txt", gives="str")
def join(*names: Value) -> str:
    parts: list[str] = []
    for name in texts(names):
        parts = split(name) if os.path.isabs(name) else parts + split(name)
    return "/" + "/".join(parts[1:]) if parts[:1] == ["/"] else "/".join(parts)


@command("dirname name", "A path without its last part.", "file dirname a/b/c.txt", "a/b", gives="str")
def dirname(name: Value) -> str:
    parts = split(name)
    return "/" if parts == ["/"] else join(*parts[:-1]) or "."


@command("tail name", "The last part of a path.", "file tail a/b/c.txt", "c.txt", gives="str")
def tail(name: Value) -> str:
    return "".join(split(name)[-1:]).strip("/")


@command("extension name", "A name from its last dot on.", "file extension a.tar.gz", ".gz", gives="str")
def extension(name: Value) -> str:
    _, dot, rest = text(name).rpartition("/")[2].rpartition(".")
    return dot and dot + rest


@command("rootname name", "A name without its extension.", "file rootname a/b.txt", "a/b", gives="str")
def rootname(name: Value) -> str:
    return text(name).removesuffix(extension(name))


@command("pathtype name", "Whether a path is absolute or relative.", "file pathtype a/b", "relative")
def pathtype(name: Value) -> str:
    return "absolute" if os.path.isabs(text(name)) else "relative"


@command("nativename name", "A path as the system writes it.", "file nativename a", "a")
def nativename(name: Value) -> str:
    return join(name).replace("/", os.sep)


@command("separator ?name?", "The character between a path's parts.", "string length [file separator]", "1")
def separator(name: Value = "") -> str:
    return os.sep


@command("normalize name", "A path made absolute.", "file tail [file normalize a/../b]", "b", effect="files")
def normalize(name: Value) -> str:
    return text(name) and os.path.abspath(text(name)).replace(os.sep, "/")


@command("home", "The user's home folder.", "file pathtype [file home]", "absolute", effect="environment")
def home() -> str:
    return os.path.expanduser("~")


def _declare_test(name: str, test: Callable[[str], bool], what: str, result: str) -> None:
    concept: Concept | None = "file_exists" if name == "exists" else None
    command(f"{name} name", f"Whether a path {what}.", f"file {name} .", result, effect="files", concept=concept)(
        lambda path: int("\0" not in text(path) and test(text(path)))
    )


_declare_test("exists", os.path.exists, "exists", "1")
_declare_test("isfile", os.path.isfile, "is a regular file", "0")
_declare_test("isdirectory", os.path.isdir, "is a folder", "1")
_declare_test("readable", lambda path: os.access(path, os.R_OK), "may be read", "1")
_declare_test("writable", lambda path: os.access(path, os.W_OK), "may be written", "1")
_declare_test("executable", lambda path: os.access(path, os.X_OK), "may be run", "1")


def _status(name: Value, *, follow: bool = True) -> os.stat_result:
    with failing_as(f'could not read "{text(name)}"'):
        return os.stat(text(name), follow_symlinks=follow)


@command("size name", "A file's size in bytes.", _SAMPLE + "file size a.txt", "5", effect="files")
def size(name: Value) -> int:
    return _status(name).st_size


@command("mtime name", "When a file was last changed, in seconds.", "expr {[file mtime .] > 0}", "1", effect="files")
def mtime(name: Value) -> int:
    return int(_status(name).st_mtime)


@command("atime name", "When a file was last read, in seconds.", "expr {[file atime .] > 0}", "1", effect="files")
def atime(name: Value) -> int:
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
    status, fields = _status(name), "atime ctime dev gid ino mode mtime nlink size uid".split()
    details: dict[str, Value] = {field: int(getattr(status, f"st_{field}")) for field in fields}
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
    _SAMPLE + "file delete a.txt; file exists a.txt",
    "0",
    effect="files",
    options=("-force",),
    concept="delete_file",
)
def delete(*words: Value) -> str:
    import shutil

    force, names = _forced(words)
    for name in filter(os.path.lexists, names):
        with failing_as(f'error deleting "{name}"'):
            if os.path.islink(name) or not os.path.isdir(name):
                os.remove(name)
            elif force:
                shutil.rmtree(name)
            else:
                os.rmdir(name)
    return ""


def _transfer(verb: str, action: str, words: Sequence[Value], move: Callable[[str, str], object]) -> str:
    force, names = _forced(words)
    if len(names) < 2:
        raise wrong_args(f"file {verb} ?-option value ...? source ?source ...? target")
    into_folder = os.path.isdir(names[-1])
    if len(names) > 2 and not into_folder:
        raise TclError(f'error {action}: target "{names[-1]}" is not a directory')
    for source in names[:-1]:
        target = join(names[-1], tail(source)) if into_folder else names[-1]
        with failing_as(f'error {action} "{source}"'):
            os.lstat(source)
        with failing_as(f'error {action} "{source}" to "{target}"'):
            if os.path.lexists(target) and not force:
                raise FileExistsError(17, "file already exists")
            move(source, target)
    return ""


def _copy(source: str, target: str) -> None:
    import shutil

    if os.path.isdir(source):
        shutil.copytree(source, target, symlinks=True)
        return
    with open(source, "rb") as file:
        replace_file(target, file.read())
    shutil.copystat(source, target)


@command(
    "copy ?-force? ?--? source ?source ...? target",
    "Copies files or folders.",
    _SAMPLE + "file copy a.txt b.txt; readFile b.txt",
    "hello",
    effect="files",
    options=("-force",),
)
def copy(*words: Value) -> str:
    return _transfer("copy", "copying", words, _copy)


@command(
    "rename ?-force? ?--? source ?source ...? target",
    "Renames or moves files or folders.",
    _SAMPLE + "file rename a.txt b.txt; glob *.txt",
    "b.txt",
    effect="files",
    options=("-force",),
)
def rename(*words: Value) -> str:
    import shutil

    return _transfer("rename", "renaming", words, shutil.move)


@command(
    "tempfile ?nameVar?",
    "Makes a temporary file and gives its open channel.",
    "close [file tempfile name]; file delete $name",
    "",
    names=slice(0, 1),
    effect="files",
)
def tempfile_(interp: Interp, variable: Value | None = None) -> str:
    import tempfile

    with failing_as("can't create temporary file"):
        descriptor, path = tempfile.mkstemp(prefix="tcl_")
    os.close(descriptor)
    if variable is not None:
        interp.set(variable, path)
    return open_(interp, path, "r+")


def _is_binary(mode: Value) -> bool:
    return choose(mode, ("binary", "text"), "mode") == "binary"


@FOLDERS.command(
    "readFile filename ?mode?",
    "A whole file, as text or binary.",
    _SAMPLE + "readFile a.txt",
    "hello",
    effect="files",
    options=("text", "binary"),
    concept="read_file",
)
def read_file(name: Value, mode: Value = "text") -> str:
    with failing_as(f'couldn\'t open "{text(name)}"'):
        if not _is_binary(mode):
            return read_text(text(name)).text
        with open(text(name), "rb") as file:
            return file.read().decode("latin-1")


@FOLDERS.command(
    "writeFile filename ?mode? data",
    "Writes a whole file, as text or binary.",
    _SAMPLE + "file size a.txt",
    "5",
    effect="files",
    options=("text", "binary"),
    concept="write_file",
)
def write_file(name: Value, *words: Value) -> str:
    data = encoded(text(words[-1]), "iso8859-1" if len(words) == 2 and _is_binary(words[0]) else "utf-8")
    with failing_as(f'couldn\'t open "{text(name)}"'):
        replace_file(text(name), data)
    return ""


def _alternatives(pattern: str) -> list[str]:
    """The patterns that one with `{a,b}` in it stands for."""
    waiting, done = [pattern], []
    while waiting:
        current = waiting.pop()
        if group := re.search(r"\{([^{}]*)\}", current):
            waiting += [current[: group.start()] + part + current[group.end() :] for part in group[1].split(",")[::-1]]
        else:
            done.append(current)
        check_size(len(done), "the number of patterns", 10_000)
    return list(dict.fromkeys(done))


def _has_types(path: str, types: list[str]) -> bool:
    kinds = [_TYPE_TESTS[letter] for letter in types if letter in _TYPE_TESTS]
    allowed = all(os.access(path, _PERMISSIONS[letter]) for letter in types if letter in _PERMISSIONS)
    return allowed and (not kinds or any(test(path) for test in kinds))


@FOLDERS.command(
    "glob ?switches? ?pattern ...?",
    "The paths that match patterns, sorted.",
    _SAMPLE + "glob *.{txt,md}",
    "a.txt",
    effect="files",
    options=_GLOB_OPTIONS,
)
def glob_(*words: Value) -> list[str]:
    import glob

    patterns, given = texts(words), dict[str, str]()
    while patterns and "--" not in given and patterns[0].startswith("-"):
        option = choose(patterns.pop(0), _GLOB_OPTIONS)
        if option in ("-directory", "-path", "-types") and not patterns:
            raise TclError(f'missing argument to "{option}"')
        given[option] = patterns.pop(0) if option in ("-directory", "-path", "-types") else ""
    types = [choose(letter, (*_TYPE_TESTS, *_PERMISSIONS), "type") for letter in as_list(given.get("-types", ""))]
    start = os.path.join(given["-directory"], "") if "-directory" in given else given.get("-path", "")
    patterns = [join(*patterns)] if "-join" in given else patterns
    with failing_as("couldn't read directory"):
        found = [
            p for word in patterns for one in _alternatives(word) for p in sorted(glob.glob(glob.escape(start) + one))
        ]
    found = [path.replace(os.sep, "/") for path in found if _has_types(path, types)]
    if not found and "-nocomplain" not in given:
        raise TclError(f'no files matched glob pattern{"s" * (len(patterns) != 1)} "{" ".join(patterns)}"')
    return [path[start.rfind("/") + 1 :] for path in found] if "-tails" in given else found


@FOLDERS.command("pwd", "The working folder.", "file isdirectory [pwd]", "1", effect="files")
def pwd() -> str:
    return os.getcwd().replace(os.sep, "/")


@FOLDERS.command(
    "cd ?dirName?", "Changes the working folder.", "file mkdir a; cd a; file tail [pwd]", "a", effect="files"
)
def cd(name: Value | None = None) -> str:
    path = home() if name is None else text(name)
    with failing_as(f'couldn\'t change working directory to "{path}"'):
        os.chdir(path)
    return ""


@FOLDERS.command(
    "source ?-encoding name? fileName",
    "Runs the script in a file.",
    "writeFile lib.tcl {proc hi {} {return hello}}; source lib.tcl; hi",
    "hello",
    needs="anything",
    effect="files",
)
def source(interp: Interp, *words: Value) -> Value:
    if len(words) == 2 or (len(words) == 3 and not choose(words[0], ("-encoding",))):
        raise wrong_args("source ?-encoding name? fileName")
    path = text(words[-1])
    with failing_as(f'couldn\'t read file "{path}"'):
        decoded = read_text(path)
    if decoded.guessed:
        interp.host.console.notice(f"{path} is not UTF-8; reading it as Windows-1252")
    return interp.evaluate_file(path, decoded.text)
