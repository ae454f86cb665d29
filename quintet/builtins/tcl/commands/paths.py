"""The subcommands of `file` that work on names."""

import os

from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.posix import failing_as
from quintet.builtins.tcl.runtime.values import Value, text, texts

FILE = Commands("Files", prefix="file ", summary="Works on files and their names.")
command = FILE.command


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
    """Links are followed in all but the last part."""
    folder, last = os.path.split(text(name).rstrip("/") or text(name))
    with failing_as(f'could not read "{text(name)}"'):
        whole = os.path.normpath(os.path.join(os.path.realpath(folder), last))
    return text(name) and whole.replace(os.sep, "/")


@command("home", "The user's home folder.", "file pathtype [file home]", "absolute", effect="environment")
def home() -> str:
    return os.path.expanduser("~")


@command(
    "tildeexpand name",
    "A path with a leading ~ as the home folder.",
    "expr {[file tildeexpand ~] eq [file home]}",
    "1",
    effect="environment",
)
def tildeexpand(name: Value) -> str:
    return os.path.expanduser(text(name))


@command("volumes", "The roots of the file system.", "file pathtype [lindex [file volumes] 0]", "absolute")
def volumes() -> list[str]:
    return [os.path.abspath(os.sep).replace(os.sep, "/")]


@command("system name", "The kind of file system that a path is on.", "file system .", "native")
def system(name: Value) -> str:
    return "native"
