"""Pascal's file variables: text files, and files of records."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, BinaryIO

from quintet.builtins.common.files import decode_text, reason
from quintet.builtins.dwscript.core import by_compiler
from quintet.builtins.dwscript.library_classes import Class, Members
from quintet.builtins.dwscript.pascal import layout
from quintet.builtins.dwscript.pascal.regions import Region
from quintet.builtins.dwscript.pascal.text_io import (
    FileVariable,
    InOutError,
    StandardFiles,
    TextFile,
    attach_to_console,
    standard_files,
)
from quintet.builtins.registry.host import Host

_FAILURES: dict[type, tuple[int, str]] = {
    FileNotFoundError: (2, "File not found"),
    NotADirectoryError: (3, "Path not found"),
}
_UNTYPED_RECORD = 128


class RecordFile(FileVariable):
    def __init__(self) -> None:
        super().__init__()
        self._stream: BinaryIO | None = None
        self.record_size = _UNTYPED_RECORD

    @property
    def stream(self) -> BinaryIO:
        if not self._stream:
            raise InOutError(103, "File not open")
        return self._stream

    def start(self, stream: BinaryIO, record_size: int) -> None:
        self._stream = stream
        self.record_size = max(layout.size_of(self.type.element) if self.type.element else record_size, 1)

    def close(self) -> None:
        stream, self._stream = self.stream, None
        stream.close()

    def count(self) -> int:
        self.stream.flush()
        return os.fstat(self.stream.fileno()).st_size // self.record_size

    def position(self) -> int:
        return self.stream.tell() // self.record_size

    def write_record(self, value: object) -> None:
        with _failing(self):
            self.stream.write(layout.pack(value, self.type.element))

    def read_record(self) -> object:
        data = self.stream.read(self.record_size)
        if len(data) < self.record_size:
            raise InOutError(100, "Read past end of file")
        return layout.unpack(data, self.type.element)

    def write_block(self, source: Region, count: int, may_fall_short: bool) -> int:
        with _failing(self):
            self.stream.write(source.read(count * self.record_size))
        return count

    def read_block(self, target: Region, count: int, may_fall_short: bool) -> int:
        wanted = max(min(count, self.count() - self.position()), 0)
        if wanted < count and not may_fall_short:
            raise InOutError(100, "Read past end of file")
        target.write(self.stream.read(wanted * self.record_size))
        return wanted


any_file = Class("TFileVariable", FileVariable)
text_file = Class("Text", TextFile, parent="TFileVariable", flags="instantiated")
text_file.aliases = ("TextFile",)
untyped = Class("UntypedFile", RecordFile, parent="TFileVariable", flags="instantiated file")
files = Members(
    "File variables",
    setup="var f: Text; Assign(f, 'notes.txt'); var r: file of Word; Assign(r, 'words.dat');",
)
TOPICS = (files, any_file, text_file, untyped)


@contextmanager
def _failing(file: FileVariable) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        code, message = _FAILURES.get(type(error), (5, "Access denied"))
        failure = InOutError(code, message)
        failure.hint = f"'{file.name}': {reason(error) if isinstance(error, OSError) else error}"
        raise failure from None


def _open(host: Host, file: FileVariable, mode: str, record_size: int = _UNTYPED_RECORD) -> None:
    """`mode` is one of Python's `r`, `w` and `a`."""
    with suppress(InOutError):
        file.close()
    with _failing(file):
        if isinstance(file, RecordFile):
            may_write = mode == "w" or (host.state(StandardFiles).mode & 3 and os.access(file.name, os.W_OK))
            stream: Any = open(file.name, mode + "+b" if may_write else "rb")  # noqa: SIM115 (`Close` closes it)
            file.start(stream, record_size)
        elif isinstance(file, TextFile) and not file.name:
            return attach_to_console(host, file)
        elif isinstance(file, TextFile) and mode == "r":
            with open(file.name, "rb") as whole:
                return file.start_reading(decode_text(whole.read()).text)
        else:
            assert isinstance(file, TextFile)
            if mode == "a":
                os.stat(file.name)  # Pascal appends only to a file that exists
            stream = file.stream = open(file.name, mode, encoding="utf-8", errors="replace")  # noqa: SIM115
            file.write = stream.write
    # A file that the program leaves open still gets what was written to it.
    return host.console.restorers.append(lambda: stream.closed or stream.flush())


@files(
    "Assign(f: TFileVariable, name: String)",
    "Names a file; an empty name is the console.",
    "Assign(f, ''); Rewrite(f); Write(f, 1)",
    "1",
    aliases=("AssignFile",),
)
def assign(file: FileVariable, name: str) -> None:
    file.name = name


files(
    "Reset(f: TFileVariable, recordSize?: Integer)",
    "Opens a file at its start.",
    "Rewrite(f); WriteLn(f, 'ab'); Reset(f); ReadLn(f)",
    "'ab'",
    effect="files",
    contextual=True,
)(lambda host, file, *size: _open(host, file, "r", *size))
files(
    "Rewrite(f: TFileVariable, recordSize?: Integer)",
    "Makes a file empty, and opens it for writing.",
    "Rewrite(r); FileSize(r)",
    "0",
    effect="files",
    contextual=True,
)(lambda host, file, *size: _open(host, file, "w", *size))
files(
    "Append(f: Text)",
    "Opens a text file for writing at its end.",
    "Rewrite(f); Write(f, 1); Append(f); Write(f, 2); Reset(f); ReadLn(f)",
    "'12'",
    effect="files",
    contextual=True,
)(lambda host, file: _open(host, file, "a"))


@files("Close(f: TFileVariable)", "Closes a file.", "Rewrite(f); Close(f)", "", aliases=("CloseFile",), contextual=True)
def close(host: Host, file: FileVariable) -> None:
    with _failing(file):
        file.close()
    if not file.name:
        standard_files(host)


@files("Flush(f: Text)", "Sends on what has been written.", "Flush(Output)", "", contextual=True)
def flush(host: Host, file: TextFile) -> None:
    with _failing(file):
        (file.stream or host.console).flush()


@files(
    "Erase(f: TFileVariable)",
    "Deletes a file.",
    "Rewrite(f); Close(f); Erase(f); FileExists('notes.txt')",
    "False",
    effect="files",
)
def erase(file: FileVariable) -> None:
    with _failing(file):
        os.remove(file.name)


@files(
    "Rename(f: TFileVariable, name: String)",
    "Renames a file.",
    "Rewrite(f); Close(f); Rename(f, 'b'); FileExists('b')",
    "True",
    effect="files",
)
def rename(file: FileVariable, name: str) -> None:
    with _failing(file):
        os.rename(file.name, name)
    file.name = name


@files(
    "Eof(f?: TFileVariable) -> Boolean",
    "Whether a file, or the console's input, has ended.",
    "Eof",
    "True",
    contextual=True,
)
def is_at_end(host: Host, file: Any = None) -> bool:
    if isinstance(file, RecordFile):
        return file.position() >= file.count()
    return not (file or standard_files(host).input).peek()


@files("Eoln(f?: Text) -> Boolean", "Whether a line has ended.", "Eoln", "True", contextual=True)
def is_at_line_end(host: Host, file: TextFile | None = None) -> bool:
    return (file or standard_files(host).input).peek() in ("\n", "")


@files("SeekEof(f?: Text) -> Boolean", "`Eof`, after any blanks and line ends.", "SeekEof", "True", contextual=True)
def seek_end(host: Host, file: TextFile | None = None) -> bool:
    (file or standard_files(host).input).skip(" \t\r\n")
    return is_at_end(host, file)


@files("SeekEoln(f?: Text) -> Boolean", "`Eoln`, after any blanks.", "SeekEoln", "True", contextual=True)
def seek_line_end(host: Host, file: TextFile | None = None) -> bool:
    (file or standard_files(host).input).skip(" \t")
    return is_at_line_end(host, file)


@files(
    "IOResult() -> Integer",
    "The code of the last failure under `{$I-}`, which it then forgets.",
    "{$I-} begin Reset(f) end; IOResult",
    "2",
    contextual=True,
)
def last_failure(host: Host) -> int:
    state = standard_files(host)
    code, state.failure = state.failure, 0
    return code


@files(
    "Seek(f: UntypedFile, position: Integer)",
    "Goes to a record, counted from 0.",
    "Rewrite(r); Write(r, 5, 6); Seek(r, 1); var w: Word; Read(r, w); w",
    "6",
)
def seek(file: RecordFile, position: int) -> None:
    with _failing(file):
        file.stream.seek(position * file.record_size)


files(
    "FilePos(f: UntypedFile) -> Integer", "The number of the next record.", "Rewrite(r); Write(r, 5); FilePos(r)", "1"
)(RecordFile.position)
files("FileSize(f: UntypedFile) -> Integer", "The number of records.", "Rewrite(r); Write(r, 5, 6); FileSize(r)", "2")(
    RecordFile.count
)
files(
    "Truncate(f: UntypedFile)",
    "Drops the records from here on.",
    "Rewrite(r); Write(r, 5); Seek(r, 0); Truncate(r); Eof(r)",
    "True",
)(lambda file: file.stream.truncate())
files(
    "BlockWrite(f: UntypedFile, source, count: Integer, var done?: Integer)",
    "Writes the bytes of a variable, as so many records.",
    "Rewrite(r); var n: LongInt; BlockWrite(r, n, 2); FileSize(r)",
    "2",
)(by_compiler)
files(
    "BlockRead(f: UntypedFile, var target, count: Integer, var done?: Integer)",
    "Reads records into the bytes of a variable.",
    "Rewrite(r); var n, done: LongInt; BlockRead(r, n, 2, done); done",
    "0",
)(by_compiler)
files.property(
    ("FileMode() -> Byte", "With 0, `Reset` opens a file of records only for reading.", "FileMode", "2"),
    lambda host: host.state(StandardFiles).mode,
    lambda host, mode: setattr(host.state(StandardFiles), "mode", mode),
)


def _on_folder(action: Callable[[str], None], path: str) -> None:
    folder = FileVariable()
    folder.name = path
    with _failing(folder):
        action(path)


files("MkDir(path: String)", "Makes a folder.", "MkDir('d'); DirectoryExists('d')", "True", effect="files")(
    partial(_on_folder, os.mkdir)
)
files(
    "RmDir(path: String)",
    "Deletes an empty folder.",
    "MkDir('d'); RmDir('d'); DirectoryExists('d')",
    "False",
    effect="files",
)(partial(_on_folder, os.rmdir))
files("Input() -> Text", "The console's input.", "Eof(Input)", "True", contextual=True)(
    lambda host: standard_files(host).input
)
files("Output() -> Text", "The console's output.", "Write(Output, 1)", "1", aliases=("StdOut",), contextual=True)(
    lambda host: standard_files(host).output
)
files(
    "StdErr() -> Text",
    "The console's stream for errors.",
    "Write(StdErr, 'oops')",
    "",
    aliases=("ErrOutput",),
    contextual=True,
)(lambda host: standard_files(host).errors)
