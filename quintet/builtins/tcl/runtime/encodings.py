"""Text as bytes. To a script, bytes are a string of the characters 0 to 255."""

import codecs

from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, text

_CODE_PAGES = (437, 737, 775, 850, 852, 855, 857, *range(860, 867), 869, 874, 932, 936, 949, 950, *range(1250, 1259))
ENCODINGS = {
    "utf-8": "utf-8", "ascii": "ascii", "identity": "latin-1", "binary": "latin-1", "unicode": "utf-16-le",
    "utf-16": "utf-16-le", "utf-16le": "utf-16-le", "utf-16be": "utf-16-be", "ucs-2": "utf-16-le",
    "utf-32": "utf-32-le", "utf-32le": "utf-32-le", "utf-32be": "utf-32-be", "koi8-r": "koi8-r", "koi8-u": "koi8-u",
    "shiftjis": "shift_jis", "euc-jp": "euc_jp", "euc-kr": "euc_kr", "euc-cn": "gb2312", "gb2312": "gb2312",
    "big5": "big5", "iso2022-jp": "iso2022_jp", "iso2022-kr": "iso2022_kr", "tis-620": "tis_620", "ebcdic": "cp500",
    **{f"mac{name}": f"mac_{name.lower()}" for name in ("Roman", "Cyrillic", "Greek", "Iceland", "Turkish")},
    **{f"iso8859-{part}": f"iso8859-{part}" for part in range(1, 17) if part != 12},
    **{f"cp{page}": f"cp{page}" for page in _CODE_PAGES},
}  # fmt: skip
PROFILES = ("replace", "strict", "tcl8")
LENIENT = "quintet-tcl"  # the error handler that reads a stray byte as Windows-1252


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error(LENIENT, _as_windows_1252)


def codec(name: str) -> str:
    if name not in ENCODINGS:
        raise TclError(f'unknown encoding "{name}"', ["TCL", "LOOKUP", "ENCODING", name])
    return ENCODINGS[name]


def encoded(content: str, encoding: str, profile: str = "strict") -> bytes:
    try:
        return content.encode(codec(encoding), "surrogateescape")
    except UnicodeError:
        pass
    # Scripts for Tcl 8 write a character above U+FFFF as two surrogates.
    content = content.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
    try:
        return content.encode(codec(encoding), "strict" if profile == "strict" else "replace")
    except UnicodeError:
        raise TclError(f"the text has a character that {encoding} cannot hold", "POSIX EILSEQ") from None


def as_bytes(value: Value) -> bytes:
    try:
        return text(value).encode("latin-1")
    except UnicodeEncodeError as error:
        message = f"expected byte sequence but character {error.start} was '{error.object[error.start]}'"
        raise TclError(message, "TCL VALUE BYTES", hint="encoding convertto utf-8 makes bytes of text") from None


def from_bytes(data: bytes | bytearray) -> str:
    return data.decode("latin-1")
