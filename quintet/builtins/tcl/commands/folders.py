"""Whole files, `glob`, and the working folder."""

import codecs
import os
import re
import stat

from quintet.builtins.common.files import read_text, replace_file
from quintet.builtins.tcl.commands.paths import home, join
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.encodings import LENIENT, codec, encoded
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.posix import failing_as
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, text, texts
from quintet.limits import check_size

FOLDERS = Commands("Files")
_SAMPLE = "writeFile a.txt hello; "
_GLOB_OPTIONS = ("-directory", "-join", "-nocomplain", "-path", "-tails", "-types", "--")
_KIND_TESTS = {
    "b": stat.S_ISBLK,
    "c": stat.S_ISCHR,
    "d": stat.S_ISDIR,
    "f": stat.S_ISREG,
    "l": stat.S_ISLNK,
    "p": stat.S_ISFIFO,
    "s": stat.S_ISSOCK,
}
_PERMISSIONS = {"r": os.R_OK, "w": os.W_OK, "x": os.X_OK}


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


def _is_of_kind(path: str, kind: str) -> bool:
    try:
        return _KIND_TESTS[kind](os.stat(path, follow_symlinks=kind != "l").st_mode)
    except OSError:
        return False


def _has_types(path: str, types: list[str]) -> bool:
    kinds = [letter for letter in types if letter in _KIND_TESTS]
    allowed = all(os.access(path, _PERMISSIONS[letter]) for letter in types if letter in _PERMISSIONS)
    if "readonly" in types and os.access(path, os.W_OK):
        return False
    return allowed and (not kinds or any(_is_of_kind(path, kind) for kind in kinds))


def _matches(start: str, pattern: str, *, hidden: bool) -> list[str]:
    import glob

    pattern = re.sub(r"(?s)\\(.)", lambda escape: glob.escape(escape[1]), pattern)
    found = sorted(glob.glob(glob.escape(start) + pattern, include_hidden=hidden))
    return [path for path in found if not hidden or os.path.basename(path).startswith(".")]


@FOLDERS.command(
    "glob ?switches? ?pattern ...?",
    "The paths that match patterns, sorted.",
    _SAMPLE + "glob *.{txt,md}",
    "a.txt",
    effect="files",
    options=_GLOB_OPTIONS,
)
def glob_(*words: Value) -> list[str]:
    patterns, given = texts(words), dict[str, str]()
    while patterns and "--" not in given and patterns[0].startswith("-"):
        option = choose(patterns.pop(0), _GLOB_OPTIONS)
        if option in ("-directory", "-path", "-types") and not patterns:
            raise TclError(f'missing argument to "{option}"')
        given[option] = patterns.pop(0) if option in ("-directory", "-path", "-types") else ""
    types = [
        choose(letter, (*_KIND_TESTS, *_PERMISSIONS, "hidden", "readonly"), "type")
        for letter in as_list(given.get("-types", ""))
    ]
    start = os.path.join(given["-directory"], "") if "-directory" in given else given.get("-path", "")
    patterns = [join(*patterns)] if "-join" in given else patterns
    with failing_as("couldn't read directory"):
        singles = [single for pattern in patterns for single in _alternatives(pattern)]
        found = [path for single in singles for path in _matches(start, single, hidden="hidden" in types)]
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
    with failing_as(f'couldn\'t read file "{path}"'), open(path, "rb") as file:
        data = file.read()
    encoding = codec(text(words[1])) if words[1:] else "utf-8"
    if encoding == "utf-8" and data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-32" if data.startswith(codecs.BOM_UTF32_LE) else "utf-16"
    return interp.evaluate_file(path, data.decode(encoding, LENIENT).partition("\x1a")[0])  # Ctrl-Z ends a script
