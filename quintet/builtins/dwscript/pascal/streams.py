"""The streams of the unit Classes: in memory, over a string, and over a file."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from quintet.builtins.common.files import reason, replace_file
from quintet.builtins.dwscript.library_classes import Class, Members
from quintet.builtins.dwscript.pascal.regions import Region
from quintet.builtins.dwscript.values import Instance, PascalError
from quintet.limits import check_size

_CREATE = 0xFF00


@contextmanager
def _failing(class_name: str, what: str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        cause = reason(error).capitalize() if isinstance(error, OSError) else error
        raise PascalError(class_name, f"{what}: {cause}") from None


class Stream(Instance):
    def __init__(self) -> None:
        self.data: Any = io.BytesIO()

    def destroy(self) -> "Stream":
        self.data.close()
        return self

    def seek(self, offset: int, origin: int = io.SEEK_SET) -> int:
        start = (0, self.data.tell(), self.size())[origin % 3]
        check_size(start + offset - self.size(), "the stream")
        return int(self.data.seek(max(start + offset, 0)))

    def size(self) -> int:
        position = self.data.tell()
        size: int = self.data.seek(0, io.SEEK_END)
        self.data.seek(position)
        return size

    def resize(self, size: int) -> None:
        position, missing = self.data.tell(), size - self.size()
        check_size(missing, "the stream")
        self.seek(0, io.SEEK_END)
        self.put(bytes(max(missing, 0)))
        with _failing("EWriteError", "Stream write error"):
            self.data.truncate(max(size, 0))
        self.seek(min(position, size))

    def take(self, count: int, *, exactly: bool = True) -> bytes:
        left = max(self.size() - self.data.tell(), 0)
        if exactly and count > left:
            raise PascalError("EReadError", "Stream read error")
        with _failing("EReadError", "Stream read error"):
            return bytes(self.data.read(min(max(count, 0), left)))

    def put(self, data: bytes) -> int:
        with _failing("EWriteError", "Stream write error"):
            self.data.write(data)
        return len(data)

    def read(self, target: Region, count: int, *, exactly: bool = False) -> int:
        data = self.take(count, exactly=exactly)
        target.write(data)
        return len(data)

    def copy_from(self, source: "Stream", count: int) -> int:
        if not count:
            source.seek(0)
        return self.put(source.take(count or source.size()))

    def read_text(self) -> str:
        """All that is left."""
        return self.take(self.size(), exactly=False).decode(errors="replace")

    def write_text(self, text: str) -> None:
        self.put(text.encode(errors="replace"))

    def start(self, data: bytes = b"") -> "Stream":
        self.data = io.BytesIO(data)
        return self


class MemoryStream(Stream):
    def load(self, name: str) -> None:
        with _failing("EFOpenError", f'Unable to open file "{name}"'), open(name, "rb") as file:
            self.start(file.read())

    def save(self, name: str) -> None:
        with _failing("EFCreateError", f'Unable to create file "{name}"'):
            replace_file(name, self.data.getvalue())


class StringStream(MemoryStream):
    """`TStringStream`"""


class FileStream(Stream):
    def open(self, name: str, mode: int) -> "FileStream":
        creates = mode & _CREATE == _CREATE
        class_name, verb = ("EFCreateError", "create") if creates else ("EFOpenError", "open")
        with _failing(class_name, f'Unable to {verb} file "{name}"'):
            # Without a buffer, nothing is lost if the program never frees it.
            self.data = io.FileIO(name, "w+" if creates else "r+" if mode & 3 else "r")
        return self

    def __del__(self) -> None:
        if data := vars(self).get("data"):
            data.close()


_SETUP = "var s := TStringStream.Create('abcd'); var w: Word;"
stream = Class("TStream", Stream, setup=_SETUP)
in_memory = Class("TMemoryStream", MemoryStream, parent="TStream", setup=_SETUP)
of_string = Class("TStringStream", StringStream, parent="TMemoryStream", setup=_SETUP)
of_file = Class("TFileStream", FileStream, parent="TStream")
origins = Members("For streams")
origins.enumeration("TSeekOrigin", "soBeginning soCurrent soEnd", "Where `Seek` counts from.")
TOPICS = (stream, in_memory, of_string, of_file, origins)

stream.property(
    ("Position() -> Int64", "The place of the next byte.", "s.Position := 3; s.ReadByte", "100"),
    lambda own: own.data.tell(),
    Stream.seek,
)
stream.property(
    ("Size() -> Int64", "The number of bytes.", "s.Size := 1; s.DataString", "'a'"), Stream.size, Stream.resize
)
stream("Seek(offset: Integer, origin: Integer) -> Int64", "Sets the position.", "s.Seek(-1, soEnd)", "3")(Stream.seek)
stream("Read(target: Untyped, count: Integer) -> LongInt", "Reads up to so many bytes.", "s.Read(w, 1); w", "97")(
    Stream.read
)
stream("ReadBuffer(target: Untyped, count: Integer)", "Reads them all, or raises.", "s.ReadBuffer(w, 2); w", "25185")(
    partial(Stream.read, exactly=True)
)
stream(
    "Write(source: Untyped, count: Integer) -> LongInt",
    "Writes a variable's bytes.",
    "w := 65; s.Write(w, 1); s.DataString",
    "'Abcd'",
    aliases=("WriteBuffer",),
)(lambda own, source, count: own.put(source.read(count)))
for _name, _width in (("Byte", 1), ("Word", 2), ("DWord", 4), ("QWord", 8)):
    stream(f"Write{_name}(n: {_name})", f"Writes a {_name}.", f"s.Write{_name}(7); s.Position", str(_width))(
        lambda own, n, width=_width: own.put(n.to_bytes(width, "little"))
    )
    stream(f"Read{_name}() -> {_name}", "Reads one.", f"s.Write{_name}(7); s.Position := 0; s.Read{_name}", "7")(
        lambda own, width=_width: int.from_bytes(own.take(width), "little")
    )
stream(
    "CopyFrom(source: TStream, count: Integer) -> Int64",
    "Copies so many bytes of another stream; all of it for 0.",
    "TMemoryStream.Create.CopyFrom(s, 0)",
    "4",
)(Stream.copy_from)

in_memory("Clear()", "Removes every byte.", "s.Clear; s.Size", "0")(Stream.start)
in_memory("SetSize(size: Integer)", "Sets `Size`.", "s.SetSize(9); s.Size", "9")(Stream.resize)
in_memory(
    "SaveToFile(name: String)", "Writes a file.", "s.SaveToFile('s.bin'); FileSize('s.bin')", "4", effect="files"
)(MemoryStream.save)
in_memory(
    "LoadFromFile(name: String)",
    "Reads a file.",
    "s.SaveToFile('s.bin'); s.Clear; s.LoadFromFile('s.bin'); s.Size",
    "4",
    effect="files",
)(MemoryStream.load)

of_string("Create(s?: String)", "Makes one with a string's bytes in UTF-8.", "TStringStream.Create('é').Size", "2")(
    lambda own, s="": own.start(s.encode(errors="replace"))
)
of_string("DataString() -> String", "All of it.", "s.DataString", "'abcd'")(
    lambda own: own.data.getvalue().decode(errors="replace")
)
of_string("WriteString(s: String)", "Writes a string.", "s.WriteString('x'); s.DataString", "'xbcd'")(Stream.write_text)
of_string("ReadString(count: Integer) -> String", "Reads up to so many bytes.", "s.ReadString(2)", "'ab'")(
    lambda own, count: own.take(count, exactly=False).decode(errors="replace")
)

of_file(
    "Create(name: String, mode: Integer)",
    "Opens a file, or makes it with `fmCreate`.",
    "var f := TFileStream.Create('s.bin', fmCreate); f.WriteWord(1); f.Size",
    "2",
    effect="files",
)(FileStream.open)
