"""The `zlib` command."""

import zlib
from collections.abc import Sequence
from typing import Any

from quintet.builtins.tcl.channels.channel import Channel
from quintet.builtins.tcl.channels.drivers import CHUNK
from quintet.builtins.tcl.channels.table import Table, doing, find_channel
from quintet.builtins.tcl.channels.transforms import Transform
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.encodings import as_bytes, from_bytes
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Command
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_dict, choose, integer, options_of, text
from quintet.limits import MAX_TEXT, check_size

ZLIB = Commands("Bytes", prefix="zlib ", summary="Compresses bytes, and sums them.")
# Each mode's window, by which Python's zlib also knows the format.
_COMPRESSING = {"compress": 15, "deflate": -15, "gzip": 31}
_EXPANDING = {"decompress": 15, "inflate": -15, "gunzip": 31}
_MODES = tuple(sorted(_COMPRESSING | _EXPANDING))
_FLUSHES = {"-flush": zlib.Z_SYNC_FLUSH, "-fullflush": zlib.Z_FULL_FLUSH, "-finalize": zlib.Z_FINISH}
_STREAM_ACTIONS = ("add", "checksum", "close", "eof", "finalize", "flush", "fullflush", "get", "header", "put", "reset")
_TEXT_FIELDS = {"filename": 8, "comment": 16}  # of a gzip header, each with its flag


class _Coder:
    def __init__(self, mode: str, options: dict[str, Value]) -> None:
        self.mode, self.options, self.compresses = mode, options, mode in _COMPRESSING
        level = integer(options.get("-level", 6))
        if not 0 <= level <= 9:
            raise TclError("level must be 0 to 9", "TCL VALUE COMPRESSIONLEVEL")
        preset: dict[str, Any] = {"zdict": as_bytes(options["-dictionary"])} if "-dictionary" in options else {}
        self._packer = zlib.compressobj(level, wbits=_COMPRESSING[mode], **preset) if self.compresses else None
        self._unpacker = zlib.decompressobj(_EXPANDING.get(mode, 15), **preset)
        self._sum = zlib.crc32 if mode in ("gzip", "gunzip") else zlib.adler32
        self.checksum = self._sum(b"")
        self.start = b""  # of the compressed bytes, which holds any header
        self.is_finished = False

    def feed(self, data: bytes, flush: int = zlib.Z_NO_FLUSH) -> bytes:
        try:
            return self._pack(data, flush) if self.compresses else self._unpack(data)
        except zlib.error:
            raise TclError("data error", "TCL ZLIB DATA") from None

    def _pack(self, data: bytes, flush: int) -> bytes:
        if self.is_finished or self._packer is None:
            return b""
        packed = self._packer.compress(data) + self._packer.flush(flush)
        self.checksum, self.is_finished = self._sum(data, self.checksum), flush == zlib.Z_FINISH
        if packed and not self.start and self.mode == "gzip":
            packed = self.start = _with_header(packed, as_dict(self.options.get("-header", "")))
        return packed

    def _unpack(self, data: bytes) -> bytes:
        self.start += data[: max(CHUNK - len(self.start), 0)]
        unpacked = self._unpacker.decompress(data, MAX_TEXT + 1)
        check_size(len(unpacked), "the data")
        self.checksum, self.is_finished = self._sum(unpacked, self.checksum), self._unpacker.eof
        return unpacked

    def whole(self, data: Value) -> str:
        result = self.feed(as_bytes(data), zlib.Z_FINISH)
        if not self.is_finished:
            raise TclError("buffer error", "TCL ZLIB BUF")
        return from_bytes(result)


def _with_header(packed: bytes, fields: dict[str, Value]) -> bytes:
    named = [name for name in _TEXT_FIELDS if name in fields]
    flags = sum(_TEXT_FIELDS[name] for name in named) + (fields.get("type") == "text")
    moment = (integer(fields.get("time", 0)) & 0xFFFFFFFF).to_bytes(4, "little")
    fixed = packed[:3] + bytes([flags]) + moment + bytes([packed[8], integer(fields.get("os", 0)) & 0xFF])
    return fixed + b"".join(as_bytes(fields[name]) + b"\0" for name in named) + packed[10:]


def _header(packed: bytes) -> dict[str, Value]:
    if len(packed) < 10:
        return {}
    flags, rest = packed[3], packed[10:]
    fields: dict[str, Value] = {"crc": flags >> 1 & 1, "os": packed[9], "type": "text" if flags & 1 else "binary"}
    if moment := int.from_bytes(packed[4:8], "little"):
        fields["time"] = moment
    if flags & 4:
        rest = rest[2 + int.from_bytes(rest[:2], "little") :]
    for name, flag in _TEXT_FIELDS.items():
        if flags & flag:
            value, _, rest = rest.partition(b"\0")
            fields[name] = from_bytes(value)
    return dict(sorted(fields.items()))


def _options(words: Sequence[Value], *known: str) -> dict[str, Value]:
    if len(words) % 2:
        raise TclError(f"value missing for {text(words[-1])} option", "TCL ARGUMENT MISSING")
    return options_of(words, known)


@ZLIB.command("crc32 data ?startValue?", "The CRC-32 of bytes.", "zlib crc32 abc", "891568578", gives="int")
def crc32(data: Value, start: Value = 0) -> int:
    return zlib.crc32(as_bytes(data), integer(start) & 0xFFFFFFFF)


@ZLIB.command("adler32 data ?startValue?", "The Adler-32 sum of bytes.", "zlib adler32 abc", "38600999", gives="int")
def adler32(data: Value, start: Value = 1) -> int:
    return zlib.adler32(as_bytes(data), integer(start) & 0xFFFFFFFF)


def _declare_pair(packing: str, unpacking: str, form: str) -> None:
    example = f"zlib {unpacking} [zlib {packing} hello]"
    ZLIB.command(f"{packing} data ?level?", f"Compresses bytes {form}.", example, "hello")(
        lambda data, level=6: _Coder(packing, {"-level": level}).whole(data)
    )
    ZLIB.command(f"{unpacking} data ?bufferSize?", f"Undoes {packing}.", example, "hello")(
        lambda data, size=0: _Coder(unpacking, {}).whole(data)
    )


_declare_pair("compress", "decompress", "in zlib's format")
_declare_pair("deflate", "inflate", "with no header")


@ZLIB.command(
    "gzip data ?-level level? ?-header header?",
    "Compresses bytes as gzip does.",
    "zlib gunzip [zlib gzip hello]",
    "hello",
    options=("-header", "-level"),
)
def gzip(data: Value, *words: Value) -> str:
    return _Coder("gzip", _options(words, "-header", "-level")).whole(data)


@ZLIB.command(
    "gunzip data ?-headerVar varName?",
    "Undoes gzip.",
    "zlib gunzip [zlib gzip hi -header {filename a}] -headerVar h; dict get $h filename",
    "a",
    needs="frame",
    options=("-headerVar",),
)
def gunzip(interp: Interp, data: Value, *words: Value) -> str:
    given, coder = _options(words, "-buffersize", "-headerVar"), _Coder("gunzip", {})
    result = coder.whole(data)
    if "-headerVar" in given:
        interp.set(given["-headerVar"], _header(coder.start) | {"size": len(result)})
    return result


class _Compressor(Transform):
    def __init__(self, channel: Channel, coder: _Coder) -> None:
        super().__init__(channel)
        self.coder = coder

    def decode(self, data: bytes) -> bytes:
        return data if self.coder.compresses else self.coder.feed(data)

    def encode(self, data: bytes) -> bytes:
        if not self.coder.compresses:
            return data
        return self.coder.feed(data, zlib.Z_NO_FLUSH if data else zlib.Z_FINISH)

    def options(self) -> dict[str, Value]:
        header: dict[str, Value] = {"-header": _header(self.coder.start)} if self.coder.mode == "gunzip" else {}
        return {"-checksum": self.coder.checksum, **header, **self.below.options()}

    def configure(self, name: str, value: Value) -> bool:
        if name != "-flush" or not self.coder.compresses:
            return super().configure(name, value)
        full = choose(value, ("full", "sync"), "flush type") == "full"
        self.send(self.coder.feed(b"", zlib.Z_FULL_FLUSH if full else zlib.Z_SYNC_FLUSH))
        return True


@ZLIB.command(
    "push mode channel ?-option value ...?",
    "Compresses what is written to a channel, or expands what is read.",
    "set f [zlib push gzip [open a.gz wb]]; puts -nonewline $f hi; close $f; zlib gunzip [readFile a.gz binary]",
    "hi",
    needs="interp",
    options=_MODES,
)
def push(interp: Interp, mode: Value, name: Value, *words: Value) -> str:
    coder = _Coder(choose(mode, _MODES, "mode"), _options(words, "-dictionary", "-header", "-level", "-limit"))
    channel = find_channel(interp, name, WRITABLE if coder.compresses else READABLE)
    doing("flushing", channel, _Compressor, channel, coder)
    interp.state(Table).note_change()
    return channel.name


class _Stream(Command):
    def __init__(self, interp: Interp, coder: _Coder) -> None:
        self.interp, self.coder = interp, coder
        self.output = bytearray()

    def invoke(self, words: Sequence[Value]) -> Value:
        if len(words) < 2:
            raise wrong_args(f"{text(words[0])} option data ?...?")
        match action := choose(words[1], _STREAM_ACTIONS):
            case "put" | "add":
                self._put(action, words)
                return self._take(-1) if action == "add" else ""
            case "get":
                return self._take(integer(words[2]) if words[2:] else -1)
            case "checksum":
                return self.coder.checksum
            case "eof":
                return int(self.coder.is_finished and not self.output)
            case "header":
                return _header(self.coder.start)
            case "close":
                self.interp.delete_command(self)
            case "reset":
                self.coder, self.output = _Coder(self.coder.mode, self.coder.options), bytearray()
            case _:
                self.output += self.coder.feed(b"", _FLUSHES[f"-{action}"])
        return ""

    def _put(self, action: str, words: Sequence[Value]) -> None:
        if len(words) < 3:
            raise wrong_args(f"{text(words[0])} {action} ?-option value ...? data")
        flushes = [_FLUSHES[choose(word, tuple(_FLUSHES))] for word in words[2:-1]]
        self.output += self.coder.feed(as_bytes(words[-1]), *flushes[-1:])

    def _take(self, count: int) -> str:
        taken = self.output[: count if count >= 0 else None]
        del self.output[: len(taken)]
        return from_bytes(taken)


@ZLIB.command(
    "stream mode ?-option value ...?",
    "Makes a command that compresses or expands piece by piece.",
    "set z [zlib stream deflate]; $z put hel; zlib inflate [$z add -finalize lo]",
    "hello",
    needs="anything",
    options=_MODES,
)
def stream(interp: Interp, mode: Value, *words: Value) -> str:
    made = _Stream(interp, _Coder(choose(mode, _MODES, "mode"), _options(words, "-dictionary", "-header", "-level")))
    interp.add_command(interp.make_namespace("::tcl::zlib"), interp.state(Table).new_name("streamcmd_"), made)
    return made.full_name
