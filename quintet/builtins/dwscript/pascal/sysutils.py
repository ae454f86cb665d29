"""SysUtils: conversions, comparisons and file names."""

import os
import re
import time
from functools import partial
from typing import Any

from quintet.builtins.dwscript import arrays, operators, text
from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.pascal import classic
from quintet.builtins.dwscript.pascal.text_io import value_and_fault
from quintet.builtins.dwscript.types import (
    BYTE,
    CARDINAL,
    CHAR,
    FLOAT,
    INTEGER,
    LONG_INT,
    QWORD,
    STRING,
    VOID,
    WORD,
    Parameter,
    Type,
    alias_of,
)
from quintet.builtins.dwscript.values import OBJECT, PascalError, plain_default
from quintet.limits import check_size

_ARRAYS = {"TBytes": BYTE, "TStringArray": STRING, "TCharArray": CHAR}
_BUFFERS = [
    Type("static", f"T{element}Array", element, INTEGER, 0, 32768 // element.width - 1) for element in (BYTE, WORD)
]
sysutils = Members(
    "SysUtils",
    setup="uses SysUtils;",
    types=[
        *(Type("dynamic", name, element) for name, element in _ARRAYS.items()),
        *_BUFFERS,
        *(Type("pointer", f"P{buffer.name[1:]}", buffer) for buffer in _BUFFERS),
        Type("set", "TSysCharSet", CHAR),
        Type("function", "TProcedure", VOID),
        Type("function", "TNotifyEvent", VOID, parameters=[Parameter("Sender", OBJECT)]),
        alias_of(STRING, "TFileName"),
    ],
)
TOPICS = (sysutils,)
sysutils.enumeration("TReplaceFlag", "rfReplaceAll rfIgnoreCase", "A flag for `StringReplace`.", "TReplaceFlags")
sysutils.constant("EmptyStr", "", "The empty string.")
sysutils.constant("PathDelim", os.sep, "What parts the folders of a path.", varies=True)
for _name, _count in (
    ("HoursPerDay", 24),
    ("MinsPerHour", 60),
    ("SecsPerMin", 60),
    ("MSecsPerSec", 1000),
    ("MinsPerDay", 1440),
    ("SecsPerDay", 86_400),
    ("MSecsPerDay", 86_400_000),
):
    sysutils.constant(_name, _count, "A unit of time in a larger one.")
REPLACE_ALL, IGNORE_CASE = 1, 2


def converted(string: str, type_: Type) -> Any:
    """None where the text is no such number."""
    if len(string) < 10 and string.isdigit() and string.isascii() and type_.kind == "integer" and type_.width >= 4:
        return int(string)
    value, fault = value_and_fault(string.strip() if type_.kind == "float" else string, type_)
    if fault:
        return None
    return operators.narrowed(value, *type_.limits) if type_.kind == "integer" else value


def number_from(type_: Type, string: str) -> Any:
    if (value := converted(string, type_)) is None:
        raise PascalError("EConvertError", f'"{string}" is an invalid {"float" if type_ is FLOAT else "integer"}')
    return value


def _declare_conversions(name: str, type_: Type, text_: str, result: str) -> None:
    def attempt(string: str, holder: Any, key: object) -> bool:
        value = converted(string, type_)
        holder[key] = plain_default(type_) if value is None else value
        return value is not None

    def or_default(string: str, default: object) -> object:
        return default if (value := converted(string, type_)) is None else value

    sysutils(
        f"StrTo{name}(s: String) -> {type_}",
        "Reads a number, or raises EConvertError.",
        classic(f"StrTo{name}('{text_}') = {result}"),
        "TRUE",
    )(partial(number_from, type_))
    sysutils(
        f"StrTo{name}Def(s: String, default: {type_}) -> {type_}",
        "Reads a number, or gives a default.",
        classic(f"StrTo{name}Def('x', 7) = 7"),
        "TRUE",
    )(or_default)
    sysutils(
        f"TryStrTo{name}(s: String, var value: {type_}) -> Boolean",
        "Reads a number, if it can.",
        f"var n: {type_}; " + classic(f"TryStrTo{name}('x', n)"),
        "FALSE",
    )(attempt)


for _declared in (
    ("Int", LONG_INT, "$1F", "31"),
    ("Int64", INTEGER, "-5", "-5"),
    ("QWord", QWORD, "%101", "5"),
    ("UInt64", QWORD, "7", "7"),
    ("DWord", CARDINAL, "7", "7"),
    ("UInt", CARDINAL, "7", "7"),
    ("Float", FLOAT, "2.5", "2.5"),
    ("Curr", FLOAT, "2.5", "2.5"),
):
    _declare_conversions(*_declared)
sysutils("IntToStr(value: Int64) -> String", "An integer's digits.", classic("IntToStr(-7)"), "-7")(str)
sysutils(
    "IntToStr(value: QWord) -> String",
    "The same without a sign.",
    classic("IntToStr(High(QWord))"),
    str(QWORD.high),
    aliases=("UIntToStr",),
)(str)


def hexadecimal(width: int, value: int, digits: int | None = None) -> str:
    return text.pad_left(f"{value % (1 << 8 * width):X}", 2 * width if digits is None else digits, "0")


for _type in (BYTE, WORD, LONG_INT, CARDINAL, INTEGER, QWORD):
    sysutils(
        f"IntToHex(value: {_type}, digits?: Integer) -> String",
        "Hexadecimal in upper case, by default as wide as the type.",
        classic(f"IntToHex({'Int64' if _type is INTEGER else _type}(255))"),
        "FF".zfill(2 * _type.width),
    )(partial(hexadecimal, _type.width))
sysutils(
    "BoolToStr(value: Boolean, asWord?: Boolean) -> String",
    "-1 or 0, or else True or False.",
    classic("BoolToStr(True, True)"),
    "True",
)(lambda value, as_word=False: str(value if as_word else -value))
sysutils(
    "BoolToStr(value: Boolean, yes: String, no: String) -> String",
    "One of two words.",
    "BoolToStr(False, 'y', 'n')",
    "'n'",
)(lambda value, yes, no: yes if value else no)


def compare(left: str, right: str) -> int:
    """The difference of the first characters that differ, or else of the lengths."""
    if left == right:
        return 0
    for position, letter in enumerate(left[: len(right)]):
        if letter != right[position]:
            return ord(letter) - ord(right[position])
    return 1 if len(left) > len(right) else -1


def unquoted(string: str, quote: str = "'") -> str:
    is_quoted = len(string) > 1 and string[0] == string[-1] == quote
    return string[1:-1].replace(2 * quote, quote) if is_quoted else string


def _boolean_from(string: str, default: bool) -> bool:
    number = converted(string, FLOAT)
    return {"true": True, "false": False}.get(string.lower(), default) if number is None else bool(number)


def compare_text(left: str, right: str) -> int:
    return compare(left.translate(text.TO_UPPER), right.translate(text.TO_UPPER))


sysutils(
    "CompareStr(a: String, b: String) -> LongInt",
    "Below, at or above 0.",
    classic("CompareStr('a', 'd')"),
    "-3",
    aliases=("AnsiCompareStr", "StrComp"),
)(compare)
sysutils(
    "CompareText(a: String, b: String) -> LongInt",
    "The same, ignoring case.",
    classic("CompareText('a', 'D')"),
    "-3",
    aliases=("AnsiCompareText",),
)(compare_text)
sysutils(
    "SameStr(a: String, b: String) -> Boolean",
    "Whether two strings are equal.",
    "SameStr('a', 'A')",
    "False",
    aliases=("AnsiSameStr",),
)(str.__eq__)
sysutils("AnsiSameText(a: String, b: String) -> Boolean", "The same, ignoring case.", "AnsiSameText('a', 'A')", "True")(
    lambda a, b: not compare_text(a, b)
)
sysutils("AnsiPos(part: String, s: String) -> Integer", "As `Pos`.", "AnsiPos('b', 'ab')", "2")(text.position_of)
sysutils(
    "AnsiQuotedStr(s: String, quote: String) -> String",
    "Between quotes, with those inside doubled.",
    "AnsiQuotedStr('a', '*')",
    "'*a*'",
)(text.quoted)
sysutils(
    "CharInSet(c: Char, characters: TSysCharSet) -> Boolean",
    "Whether a character is in a set.",
    "CharInSet('b', ['a'..'c'])",
    "True",
)(lambda c, bits: operators.set_has(ord(c), bits))
sysutils(
    "AnsiDequotedStr(s: String, quote: String) -> String", "Without its quotes.", "AnsiDequotedStr('*a*', '*')", "'a'"
)(unquoted)
sysutils("AppendStr(var s: String, more: String)", "Adds to a string.", "var s := 'a'; AppendStr(s, 'b'); s", "'ab'")(
    lambda holder, key, more: holder.__setitem__(key, holder[key] + more)
)
sysutils("StrToBoolDef(s: String, default: Boolean) -> Boolean", "Reads a Boolean.", "StrToBoolDef('x', True)", "True")(
    _boolean_from
)
sysutils("IsValidIdent(s: String) -> Boolean", "Whether it could be a name in Pascal.", "IsValidIdent('2b')", "False")(
    lambda s: s.isascii() and s.isidentifier()
)
sysutils("BytesOf(s: String) -> TBytes", "A string's bytes in UTF-8.", "BytesOf('é')", "[195, 169]")(
    lambda s: list(s.encode(errors="replace"))
)
sysutils("StringOf(bytes: TBytes) -> String", "The string with those bytes.", "StringOf([72, 105])", "'Hi'")(
    lambda data: bytes(data).decode(errors="replace")
)


@sysutils(
    "StringReplace(s: String, old: String, new: String, flags: TReplaceFlags) -> String",
    "Replaces the first match, or all.",
    "StringReplace('aAa', 'a', '-', [rfReplaceAll])",
    "'-A-'",
)
def replace(string: str, old: str, new: str, flags: int) -> str:
    if old and flags & IGNORE_CASE:
        check_size(len(new) * (len(string) // len(old)), "the string")
        return re.sub(re.escape(old), lambda match: new, string, count=not flags & REPLACE_ALL, flags=re.IGNORECASE)
    return text.replace(string, old, new, -1 if flags & REPLACE_ALL else 1)


@sysutils(
    "WrapText(s: String, width: Integer) -> String",
    "Breaks lines after blanks and hyphens.",
    "WrapText('one two', 5)",
    "'one '#10'two'",
)
def wrap_text(string: str, width: int) -> str:
    return _wrapped(string, "\n", " \t-", width)


sysutils(
    "WrapText(s: String, lineBreak: String, breaksAfter: TSysCharSet, width: Integer) -> String",
    "The same with other marks.",
    "WrapText('one,two', '|', [','], 5)",
    "'one,|two'",
)(lambda s, mark, after, width: _wrapped(s, mark, "".join(map(chr, operators.set_elements(after, 0))), width))


def _wrapped(string: str, line_break: str, breaks_after: str, width: int) -> str:
    lines, marks = [""], re.escape(breaks_after + "\n")
    for word in re.findall(f"[^{marks}]*[{marks}]?", string):
        if lines[-1] and word and len(lines[-1].rpartition("\n")[2] + word) > width:
            lines.append("")
        lines[-1] += word
    return arrays.join(lines, line_break)


sysutils(
    "GetTickCount64() -> Integer",
    "Milliseconds from some fixed moment.",
    "GetTickCount64 > 0",
    "True",
    aliases=("GetTickCount",),
    contextual=True,
)(lambda host: time.monotonic_ns() // 1_000_000)
sysutils(
    "GetEnvironmentVariable(name: String) -> String",
    "A variable of the environment; empty if it is not set.",
    "GetEnvironmentVariable('NO SUCH')",
    "''",
    aliases=("GetEnv",),
    concept="environment",
    effect="environment",
)(lambda name: next((value for key, value in os.environ.items() if key == name), ""))
sysutils("Beep()", "Rings the terminal's bell.", "Beep", "", contextual=True)(
    lambda host: host.console.is_terminal and host.console.write("\a")
)
