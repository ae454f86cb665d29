"""`Write` and `Read`, the text files that they work on, and numbers as they read them."""

import re
import sys
from collections.abc import Callable
from typing import Any, NoReturn

from quintet.builtins.common.numbers import INT_MAX, INT_MIN, is_plain_decimal, wrap
from quintet.builtins.dwscript.core import by_compiler
from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.types import Type
from quintet.builtins.dwscript.values import Instance, PascalError
from quintet.builtins.registry.host import Host
from quintet.limits import MAX_FORMAT_WIDTH, check_size

console = Members("Input and output")
TOPICS = (console,)
_BLANKS = " \t\r\n"
_PREFIXED = r"(?:\$|0?[xX])(?P<b16>[0-9a-fA-F]+)|%(?P<b2>[01]+)|&(?P<b8>[0-7]+)|(?P<b10>[0-9]+)"
_REAL = r"[ \t]*[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?i:inf|nan))"


class InOutError(PascalError):
    def __init__(self, code: int, message: str) -> None:
        super().__init__("EInOutError", message)
        self.code = code


class FileVariable(Instance):
    """What text files and files of records share."""

    def __init__(self) -> None:
        self.name = ""

    def close(self) -> None:
        raise InOutError(103, "File not open")


class TextFile(FileVariable):
    def __init__(self) -> None:
        super().__init__()
        self.stream: Any = None  # while it is open for writing
        self.write: Callable[[str], object] = self._not_writing
        self.next_line: Callable[[], str] = self._not_reading  # with its line end; empty when there is no more
        self._line, self._position = "", 0

    @classmethod
    def over(cls, text: str) -> "TextFile":
        file = cls()
        file.start_reading(text)
        return file

    def start_reading(self, text: str) -> None:
        lines = re.finditer(r"[^\n]*\n|[^\n]+", text)
        self.next_line = lambda: next(lines, [""])[0]

    def _not_writing(self, text: str) -> NoReturn:
        raise InOutError(105, "File not open for output")

    def _not_reading(self) -> NoReturn:
        raise InOutError(104, "File not open for input")

    def close(self) -> None:
        stream, name = self.stream, self.name
        was_open = self.write != self._not_writing or self.next_line != self._not_reading
        TextFile.__init__(self)
        self.name = name
        if stream:
            stream.close()
        elif not was_open:
            super().close()

    def peek(self) -> str:
        """The next character; empty at the end. No line is asked for before it is needed."""
        if self._position >= len(self._line):
            self._line, self._position = self.next_line(), 0
        return self._line[self._position : self._position + 1]

    def skip(self, characters: str) -> None:
        while (following := self.peek()) and following in characters:
            self._position += 1

    def read_character(self) -> str:
        character = self.peek()
        self._position += 1
        return character or "\x1a"

    def read_text(self, most: int | None = None) -> str:
        """Up to the end of the line."""
        self.peek()
        text = self._line[self._position :].removesuffix("\n")[:most]
        self._position += len(text)
        return text

    def read_line(self) -> str:
        text = self.read_text()
        self._position += 1
        return text

    def read_value(self, type_: Type) -> object:
        self.skip(_BLANKS)
        word = re.compile(r"[^ \t\r\n]*").match(self._line, self._position)
        assert word
        self._position = word.end()
        value, fault = value_and_fault(word[0], type_)
        if fault and word[0]:
            raise InOutError(106, "Invalid input")
        return value


class StandardFiles:
    def __init__(self) -> None:
        self.input, self.output, self.errors = TextFile(), TextFile(), TextFile()
        self.failure = 0  # for `IOResult`
        self.mode = 2  # `FileMode`: 0 to read, 1 to write, 2 for both

    def note_failure(self) -> None:
        error = sys.exc_info()[1]
        if not isinstance(error, InOutError):
            raise  # this runs in the handler of that error
        self.failure = error.code


def standard_files(host: Host) -> StandardFiles:
    """Those that have no name stand for the console."""
    files = host.state(StandardFiles)
    for file in (files.input, files.output, files.errors):
        if not file.name:
            attach_to_console(host, file, for_errors=file is files.errors)
    return files


def attach_to_console(host: Host, file: TextFile, *, for_errors: bool = False) -> None:
    def next_line() -> str:
        line = host.console.read_line()
        return "" if line is None else line + "\n"

    file.next_line = next_line
    file.write = host.console.write_error if for_errors else host.console.write


def padded(text: str, width: int, on_the_right: bool) -> str:
    check_size(width, "the width", MAX_FORMAT_WIDTH)
    return text.ljust(width) if on_the_right else text.rjust(max(width, 0))


def with_bytes_decoded(text: str) -> str:
    """A program may spell a character out as its bytes in UTF-8, as in `#226#150#136`."""

    def decoded(match: re.Match[str]) -> str:
        try:
            return match[0].encode("latin-1").decode()
        except UnicodeDecodeError:
            return match[0]

    return text if text.isascii() else re.sub("[\xc2-\xf4][\x80-\xbf]+", decoded, text)


def in_standard_field(text: str, kind: str, width: int | None) -> str:
    """By ISO 7185 a number and a Boolean have a width of their own, and only a number may exceed its field."""
    if kind == "integer":
        return padded(text, 11 if width is None else width, False)
    if kind == "boolean":
        text, width = text.lower(), 5 if width is None else width
    return text if width is None else padded(text[: max(width, 0)], width, False)


def value_and_fault(text: str, type_: Type) -> tuple[Any, int]:
    """`Val`: a value and 0, or a zero and the position of the first character that is wrong."""
    if type_.kind == "enum":
        found = [value for value, name in type_.names.items() if name.lower() == text.strip().lower()]
        return (found[0], 0) if found else (0, 1)
    if type_.kind == "float":
        if is_plain_decimal(text):
            return float(text), 0
        match = re.match(_REAL, text)
        return (float(text), 0) if match and match.end() == len(text) else (0.0, match.end() + 1 if match else 1)
    if len(text) < 19 and text.isascii() and text.isdigit():
        return int(text), 0
    match = re.match(rf"[ \t]*(?P<sign>[-+]?)(?:{_PREFIXED})?", text)
    assert match
    if match.lastgroup == "sign" or match.end() < len(text):
        return 0, match.end() + 1
    base = int(str(match.lastgroup)[1:])
    value = int(match[f"b{base}"].lstrip("0")[:70] or "0", base) * (-1 if match["sign"] == "-" else 1)
    is_unsigned = base != 10 or "unsigned" in type_.flags
    return (wrap(value), 0) if INT_MIN <= value <= (2 * INT_MAX + 1 if is_unsigned else INT_MAX) else (0, len(text))


for _declaration in (
    (
        "Write(...values)",
        "Writes to the console, or to a file given first; `x:width:decimals` lays a value out.",
        "Write(Pi:6:2, 1 < 2)",
        "  3.14TRUE",
    ),
    ("WriteLn(...values)", "Writes as `Write` does, and ends the line.", "WriteLn('n =', 7:3)", "n =  7"),
    (
        "Read(...variables)",
        "Reads numbers, characters or the rest of a line, from the console or from a file given first.",
        "var n := 1; Read(n); n",
        "0",
    ),
    (
        "Str(value, var text)",
        "Sets a string to what `Write` would write.",
        "var s: String; Str(2.5:4:1, s); s",
        "' 2.5'",
    ),
    (
        "WriteStr(var text, ...values)",
        "The same for several values.",
        "var s: String; WriteStr(s, 1, 'a':2); s",
        "'1 a'",
    ),
    (
        "ReadStr(text: String, ...variables)",
        "Reads from a string as `Read` does.",
        "var a, b: Integer; ReadStr('3 4', a, b); a * b",
        "12",
    ),
    (
        "Val(text: String, var value, var fault?: Integer)",
        "Reads a number; `fault` is 0, or the position of a wrong character.",
        "var n, fault: Integer; Val('12x', n, fault); fault",
        "3",
    ),
):
    console(*_declaration)(by_compiler)
console(
    "ReadLn(...variables) -> String",
    "Reads as `Read` does, and goes to the next line. Without variables it gives the line, or nothing at the end.",
    "ReadLn",
    "''",
    concept="read_line",
    contextual=True,
)(lambda host: standard_files(host).input.read_line())
