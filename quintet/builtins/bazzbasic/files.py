"""Text files. A relative path starts at the program's folder."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from quintet.builtins.bazzbasic.arrays import Array, refill, settings_text
from quintet.builtins.bazzbasic.running import Running
from quintet.builtins.bazzbasic.values import Value, from_units, to_text, to_units, to_utf8
from quintet.builtins.common.files import read_text, reason, replace_file
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError

topic = Topic("Files", setup='FILEWRITE "notes.txt", "do"')


def native_path(folder: str, path: str) -> str:
    """Programs from Windows separate folders with backslashes."""
    return os.path.join(folder, from_units(path).replace("\\", "/"))


def locate(host: Host, path: str) -> str:
    return native_path(host.state(Running).folder, path)


@contextmanager
def _changing(host: Host, path: str, verb: str) -> Iterator[str]:
    try:
        if not path or "\0" in path:
            raise OSError("that is not a file name")
        yield locate(host, path)
    except OSError as error:
        raise RunError(f"cannot {verb} '{path}': {reason(error)}") from None


def _make_folder_for(path: str) -> None:
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)


@topic(
    "FILEREAD(path: string) -> string",
    "The file's text; empty if there is no such file. Assigned to an array's name, key=value lines fill the array.",
    'FILEREAD("notes.txt")',
    '"do"',
    concept="read_file",
    effect="files",
    contextual=True,
)
def read(host: Host, path: str) -> str:
    return existing_text(host, path) if exists(host, path) else ""


def existing_text(host: Host, path: str) -> str:
    try:
        return to_units(read_text(locate(host, path)).text)
    except OSError as error:
        raise RunError(f"cannot read '{path}': {reason(error)}") from None


@topic(
    "FILEWRITE(path: string, contents: string or array)",
    "Replaces the file, making its folders if need be. An array is written as key=value lines.",
    'FILEWRITE "notes.txt", "re" : FILEREAD("notes.txt")',
    '"re"',
    concept="write_file",
    effect="files",
    contextual=True,
)
def write_text(host: Host, path: str, contents: Value | Array) -> None:
    with _changing(host, path, "write") as target:
        _make_folder_for(target)
        replace_file(target, _encoded(contents))


@topic(
    "FILEAPPEND(path: string, contents: string or array)",
    "Adds to the end of the file, making it if need be.",
    'FILEAPPEND "notes.txt", " re" : FILEREAD("notes.txt")',
    '"do re"',
    concept="append_file",
    effect="files",
    contextual=True,
)
def append(host: Host, path: str, contents: Value | Array) -> None:
    with _changing(host, path, "write") as target:
        _make_folder_for(target)
        with open(target, "ab") as file:
            file.write(_encoded(contents))


def _encoded(contents: Value | Array) -> bytes:
    return to_utf8(settings_text(contents) if isinstance(contents, dict) else to_text(contents))


@topic(
    "FILEEXISTS(path: string) -> boolean",
    "Whether there is such a file.",
    'FILEEXISTS("notes.txt")',
    "1",
    concept="file_exists",
    effect="files",
    contextual=True,
)
def exists(host: Host, path: str) -> bool:
    target = locate(host, path)
    return os.path.exists(target) and not os.path.isdir(target)


@topic(
    "FILEDELETE(path: string)",
    "Deletes the file, if it is there.",
    'FILEDELETE "notes.txt" : FILEEXISTS("notes.txt")',
    "0",
    concept="delete_file",
    effect="files",
    contextual=True,
)
def delete(host: Host, path: str) -> None:
    with _changing(host, path, "delete") as target, suppress(FileNotFoundError):
        os.remove(target)


@topic(
    "FILELIST(var names: array, folder: string, pattern?: string) -> integer",
    "Replaces the array's elements with the sorted names of a folder's files, and gives their number.",
    'DIM found$ : PRINT FILELIST(found$, ".", "notes.*"); " "; found$(0)',
    "1 notes.txt",
    effect="files",
    contextual=True,
)
def list_files(host: Host, names: Array, folder: str, pattern: str = "*") -> int:
    from fnmatch import fnmatchcase

    wanted = from_units(pattern).lower().replace("[", "[[]")
    try:
        with os.scandir(locate(host, folder) or ".") as entries:
            files = [entry.name for entry in entries if entry.is_file() and not entry.name.startswith(".")]
    except (FileNotFoundError, NotADirectoryError, ValueError):
        files = []
    except OSError as error:
        raise RunError(f"cannot list '{folder}': {reason(error)}") from None
    matching = sorted((name for name in files if fnmatchcase(name.lower(), wanted)), key=str.lower)
    return refill(names, enumerate(map(to_units, matching)))
