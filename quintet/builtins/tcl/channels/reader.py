"""A channel's input. It stays bytes until it is asked for, so the position is known and the encoding may change."""

import codecs
import os
import re

from quintet.builtins.common.files import unify_line_ends
from quintet.builtins.tcl.channels.drivers import CHUNK, LINE, Driver
from quintet.builtins.tcl.runtime.encodings import LENIENT, codec
from quintet.limits import check_size

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32le"), (codecs.BOM_UTF32_BE, "utf-32be"), (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16le"), (codecs.BOM_UTF16_BE, "utf-16be"),
)  # fmt: skip
_EXTENDING_ASCII = ("utf-8", "iso8859-1", "binary", "ascii")
_LINE_ENDS = {"auto": ("\r\n", "\n", "\r"), "lf": ("\n",), "cr": ("\r",), "crlf": ("\r\n",)}


class Reader:
    def __init__(self, driver: Driver) -> None:
        self.driver = driver
        self.at_end = False
        self.blocked = False  # the last read wanted more than a non-blocking driver had
        self.end_mark = ""  # from `-eofchar`
        self._data = bytearray()
        self._stop: int | None = None  # where the end mark is in the data
        self._after_return = False  # a line feed that comes next belongs to the line before
        self._may_have_mark = driver.is_file
        self.configure("utf-8", "auto")

    def configure(self, encoding: str, translation: str) -> None:
        self.encoding, self.translation, self._codec = encoding, translation, codec(encoding)
        self._line_feed, self._return = "\n".encode(self._codec), "\r".encode(self._codec)
        self._width = len(self._line_feed)
        self._errors = LENIENT if self._width == 1 else "replace"
        self._has_plain_lines = self._line_feed == b"\n" and translation in ("auto", "lf")
        ends = [re.escape(end.encode(self._codec)) for end in _LINE_ENDS[translation]]
        self._find_line_end = re.compile(b"|".join(ends)).search
        self.blocked = False

    def set_end_mark(self, mark: str) -> None:
        self.end_mark, self._stop, self.at_end = mark, None, False
        self._look_for_end_mark(0)

    @property
    def buffered(self) -> int:
        return len(self._data)

    def take_buffered(self) -> bytes:
        data, self._data, self._stop = bytes(self._data), bytearray(), None
        self.at_end = self.blocked = self._after_return = False
        return data

    def _look_for_end_mark(self, start: int) -> None:
        if self.end_mark and (found := self._data.find(self.end_mark.encode(), start)) >= 0:
            self._stop = found

    def _available(self) -> int:
        return len(self._data) if self._stop is None else self._stop

    def _drop(self, count: int) -> None:
        del self._data[:count]
        if self._stop is not None:
            self._stop -= count

    def _fill(self, wanted: int) -> bool:
        data = self.driver.read(wanted) if self._stop is None else b""
        if not data:
            self.blocked, self.at_end = data is None, data is not None
            return False
        self._data += data
        check_size(len(self._data), "the line")
        self._look_for_end_mark(len(self._data) - len(data))
        if self._may_have_mark:
            self._skip_byte_order_mark()
        self._skip_line_feed()
        return True

    def _skip_byte_order_mark(self) -> None:
        self._may_have_mark = False
        if (self.encoding, self.translation) != ("utf-8", "auto"):
            return
        for mark, encoding in _MARKS:
            if self._data.startswith(mark) and self.driver.seek(0, os.SEEK_CUR) == len(self._data):
                self._drop(len(mark))
                self.configure(encoding, "auto")
                return

    def _skip_line_feed(self) -> None:
        if self._after_return and self._data:
            self._after_return = False
            if self._data.startswith(self._line_feed):
                self._drop(self._width)

    def take_plain_line(self) -> str | None:
        """The next line if it is in the buffer and plainly ends with a line feed, which needs no driver."""
        data = self._data
        end = data.find(10)
        if end < 0 or not self._has_plain_lines or self._stop is not None or data.find(13, 0, end) >= 0:
            return None
        line = data[:end].decode(self._codec, self._errors)
        del data[: end + 1]
        self.at_end = self.blocked = self._after_return = False
        return line

    def take_plain_text(self, count: int) -> str | None:
        """Likewise, that many characters if they are in the buffer and are ASCII with no carriage return."""
        data = self._data
        if not 0 < count <= len(data) or not self._has_plain_lines or self._stop is not None:
            return None
        taken = data[:count]
        if 13 in taken or not (taken.isascii() and self.encoding in _EXTENDING_ASCII):
            return None
        del data[:count]
        self.at_end = self.blocked = self._after_return = False
        return taken.decode()

    def read_line(self) -> str | None:
        """None at the end, or if a whole line has not come yet."""
        self.at_end = self.blocked = False
        start = 0
        while True:
            end = self._find_line_end(self._data, start, self._available())
            if end and end.start() % self._width == 0:
                self._after_return = self.translation == "auto" and end[0] == self._return
                line = self._data[: end.start()].decode(self._codec, self._errors)
                self._drop(end.end())
                self._skip_line_feed()
                return line
            start = end.start() + 1 if end else max(self._available() - 2 * self._width, 0)
            if not (end or self._fill(LINE)):
                break
        rest = self._available()
        if self.blocked or not rest:
            return None
        line = self._data[:rest].decode(self._codec, self._errors)
        self._drop(rest)
        return line

    def read(self, count: int | None) -> str:
        """Some characters, or without a count all that are left."""
        if self._may_have_mark:
            self._fill(CHUNK)  # which may change the encoding
        self.at_end = self.blocked = False
        decoder, pieces, size = codecs.getincrementaldecoder(self._codec)(self._errors), [], 0
        while count is None or size < count:
            # No character is shorter than a line feed, so this never takes too much.
            wanted = CHUNK if count is None else min((count - size) * self._width, CHUNK)
            if not (self._available() or self._fill(wanted)):
                break
            taken = self._data[: min(wanted, self._available())]
            self._drop(len(taken))
            pieces.append(self._translated(decoder.decode(bytes(taken))))
            size += len(pieces[-1])
            check_size(size, "the text")
        if self.at_end:
            pieces.append(decoder.decode(b"", final=True))
        elif self._stop is None:
            self._data[:0] = decoder.getstate()[0]
        return "".join(pieces)

    def _translated(self, piece: str) -> str:
        if self.translation == "lf" or "\r" not in piece:
            return piece
        if self.translation == "cr":
            return piece.replace("\r", "\n")
        if self.translation == "auto":
            self._after_return = piece.endswith("\r")
            self._skip_line_feed()
            return unify_line_ends(piece)
        if piece.endswith("\r") and (self._data or self._fill(1)) and self._data.startswith(self._line_feed):
            self._drop(self._width)
            piece += "\n"
        return piece.replace("\r\n", "\n")
