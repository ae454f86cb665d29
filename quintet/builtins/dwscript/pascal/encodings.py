"""Conversions between Pascal's kinds of string. Here every string holds code points, so most have nothing to do."""

from quintet.builtins.common import letters
from quintet.builtins.dwscript.library_classes import Class, Members
from quintet.builtins.dwscript.values import Instance


class Encoding(Instance):
    codec = "utf-8"

    @classmethod
    def of(cls, codec: str) -> "Encoding":
        encoding = cls()
        encoding.codec = codec
        return encoding


kinds = Members("Kinds of string")
encoding = Class("TEncoding", Encoding)
TOPICS = (kinds, encoding)

for _name, _page in (("CP_ACP", 0), ("CP_UTF16", 1200), ("CP_UTF8", 65001)):
    kinds.constant(_name, _page, "A code page.")
kinds(
    "UTF8Encode(s: String) -> String",
    "Gives the same string.",
    "UTF8Encode('é')",
    "'é'",
    aliases=("UTF8Decode", "UTF8ToString", "UTF8ToAnsi", "AnsiToUTF8"),
)(str)
kinds(
    "SetTextCodePage(f: Text, page: Integer)", "Is accepted; all text is UTF-8.", "SetTextCodePage(Output, CP_UTF8)", ""
)(lambda file, page: None)
kinds("SetMultiByteConversionCodePage(page: Integer)", "The same.", "SetMultiByteConversionCodePage(CP_UTF8)", "")(
    lambda page: None
)
kinds(
    "WideUpperCase(s: String) -> String", "In upper case.", "WideUpperCase('é')", "'É'", aliases=("UnicodeUpperCase",)
)(letters.upper)
kinds(
    "WideLowerCase(s: String) -> String", "In lower case.", "WideLowerCase('É')", "'é'", aliases=("UnicodeLowerCase",)
)(letters.lower)

for _name, _codec, _bytes in (
    ("UTF8", "utf-8", "[195, 169]"),
    ("ASCII", "ascii", "[63]"),
    ("Unicode", "utf-16-le", "[233, 0]"),
    ("BigEndianUnicode", "utf-16-be", "[0, 233]"),
):
    encoding.static(f"{_name}() -> TEncoding", "That encoding.", f"TEncoding.{_name}.GetBytes('é')", _bytes)(
        lambda codec=_codec: Encoding.of(codec)
    )
encoding("GetBytes(s: String) -> TBytes", "A string's bytes.", "TEncoding.UTF8.GetBytes('A')", "[65]")(
    lambda own, s: list(s.encode(own.codec, "replace"))
)
encoding("GetString(bytes: TBytes) -> String", "The string with those bytes.", "TEncoding.UTF8.GetString([65])", "'A'")(
    lambda own, data: bytes(data).decode(own.codec, "replace")
)
encoding("GetByteCount(s: String) -> Integer", "The number of its bytes.", "TEncoding.UTF8.GetByteCount('é')", "2")(
    lambda own, s: len(s.encode(own.codec, "replace"))
)
