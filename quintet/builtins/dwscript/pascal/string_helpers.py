"""The methods that SysUtils gives strings, characters and numbers. Unlike Pascal's own routines, they count from 0."""

import math
import sys
from collections.abc import Callable
from functools import partial

from quintet.builtins.common import letters
from quintet.builtins.common.numbers import INT_MAX
from quintet.builtins.dwscript import arrays, text
from quintet.builtins.dwscript.conversions import to_text
from quintet.builtins.dwscript.library_classes import Class, Members
from quintet.builtins.dwscript.pascal import classic, small_units, strutils, sysutils
from quintet.builtins.dwscript.types import FLOAT, INTEGER, LONG_INT, Type

strings = Class("String", str, setup="uses SysUtils; var s := 'one two';")
characters = Class("Char", str, setup="uses SysUtils; var c: AnsiChar := 'a';")
integers = Class("Integer", int, setup="uses SysUtils; var n := 255;")
floats = Class("Float", float, setup="uses SysUtils; var x := 2.5;")
booleans = Class("Boolean", bool, setup="uses SysUtils;")
options = Members(
    "Options of string methods",
    types=[
        Type(
            "enum",
            "TStringSplitOptions",
            high=2,
            names={0: "None", 1: "ExcludeEmpty", 2: "ExcludeLastEmpty"},
            flags={"scoped"},
        )
    ],
)
TOPICS = (strings, characters, integers, floats, booleans, options)


def _method(
    signature: str, summary: str, call: str, result: str, function: Callable[..., object], *aliases: str
) -> None:
    strings(signature, summary, classic(call), result, aliases=aliases)(function)


def _split(string: str, separators: list[str], option: int = 0) -> list[str]:
    parts = strutils.split_at(string, separators)
    if option == 1:
        return [part for part in parts if part]
    return parts[:-1] if option == 2 and not parts[-1] else parts


def _find(string: str, part: str, start: int = 0) -> int:
    return string.find(part, max(start, 0)) if part else -1


def _starts(string: str, part: str, ignore_case: bool = False) -> bool:
    return string.lower().startswith(part.lower()) if ignore_case else string.startswith(part)


_method(
    "Substring(start: Integer, count?: Integer) -> String",
    "A part.",
    "s.Substring(4, 2)",
    "tw",
    lambda s, start, *count: text.copy(s, start + 1, *count),
)
_method(
    "IndexOf(part: String, start?: Integer) -> Integer",
    "The index of the first match, or -1.",
    "s.IndexOf('o', 1)",
    "6",
    _find,
)
_method(
    "LastIndexOf(part: String) -> Integer",
    "That of the last.",
    "s.LastIndexOf('o')",
    "6",
    lambda s, part: s.rfind(part) if part else -1,
)
_method(
    "IndexOfAny(const characters: array of String) -> Integer",
    "That of the first of some characters.",
    "s.IndexOfAny(['t', 'e'])",
    "2",
    lambda s, marks: next((n for n, c in enumerate(s) if c in marks), -1),
)
_method("CountChar(c: Char) -> Integer", "How often a character occurs.", "s.CountChar('o')", "2", str.count)
_method("IsEmpty() -> Boolean", "Whether it has no characters.", "s.IsEmpty", "FALSE", lambda s: not s)
_method("Equals(other: String) -> Boolean", "Whether it is the same.", "s.Equals('one')", "FALSE", str.__eq__)
_method(
    "StartsWith(part: String, ignoreCase?: Boolean) -> Boolean",
    "Whether it starts so.",
    "s.StartsWith('ON', True)",
    "TRUE",
    _starts,
)
_method(
    "EndsWith(part: String, ignoreCase?: Boolean) -> Boolean",
    "Whether it ends so.",
    "s.EndsWith('wo')",
    "TRUE",
    lambda s, part, *ignore: _starts(s[::-1], part[::-1], *ignore),
)
_method(
    "Remove(start: Integer, count?: Integer) -> String",
    "Without a part.",
    "s.Remove(1, 4)",
    "owo",
    lambda s, start, count=INT_MAX: text.copy(s, 1, start) + s[max(start + count, 0) :],
)
_method(
    "Insert(start: Integer, part: String) -> String",
    "With a part put in.",
    "s.Insert(3, ',')",
    "one, two",
    lambda s, start, part: text.copy(s, 1, start) + part + s[max(start, 0) :],
)
_method(
    "Replace(old: String, new: String, flags?: TReplaceFlags) -> String",
    "With every match replaced, or as the flags say.",
    "s.Replace('o', '0', [])",
    "0ne two",
    lambda s, old, new, flags=1: sysutils.replace(s, old, new, flags),
)
_method(
    "Split(const separators: array of String, options?: TStringSplitOptions) -> array of String",
    "The parts between any of some separators.",
    "s.Split([' ', 'w'])[1]",
    "t",
    _split,
)
_method(
    "Split(separator: String, options?: TStringSplitOptions) -> array of String",
    "The parts between separators.",
    "s.Split(' ')[1]",
    "two",
    lambda s, separator, *option: _split(s, [separator], *option),
)
_method(
    "Split(const separators: array of String, count: Integer, options?: TStringSplitOptions) -> array of String",
    "The first few parts.",
    "Length(s.Split([' ', 'w'], 2))",
    "2",
    lambda s, separators, count, *option: _split(s, separators, *option)[: count if count > 0 else None],
)
_method(
    "Split(first: Char, second: Char, ...more: Char) -> array of String",
    "The parts between any of some characters.",
    "s.Split(' ', 'w')[1]",
    "t",
    lambda s, *separators: _split(s, list(separators)),
)
_method(
    "ToCharArray(start?: Integer, count?: Integer) -> array of Char",
    "The characters.",
    "s.ToCharArray[0]",
    "o",
    lambda s, start=0, *count: list(text.copy(s, start + 1, *count)),
)
_method(
    "ToInt64() -> Int64", "Reads an integer.", "'12'.ToInt64", "12", partial(sysutils.number_from, INTEGER), "ToInteger"
)
_method(
    "ToDouble() -> Float",
    "Reads a float.",
    "'2.5'.ToDouble:0:1",
    "2.5",
    partial(sysutils.number_from, FLOAT),
    "ToSingle",
    "ToExtended",
)
_method("ToUpperInvariant() -> String", "In upper case.", "s.ToUpperInvariant", "ONE TWO", letters.upper)
_method("ToLowerInvariant() -> String", "In lower case.", "'A'.ToLowerInvariant", "a", letters.lower)
_method(
    "DeQuotedString(quote?: Char) -> String",
    "Without its quotes.",
    "'*a**b*'.DeQuotedString('*')",
    "a*b",
    sysutils.unquoted,
)
for _name, _strip, _result in (
    ("Trim", str.strip, "ne tw"),
    ("TrimLeft", str.lstrip, "ne two"),
    ("TrimRight", str.rstrip, "one tw"),
):
    _method(
        f"{_name}(const characters?: array of String) -> String",
        "Without blanks, or some other characters, there.",
        f"s.{_name}(['o'])",
        _result,
        partial(lambda strip, s, marks=text.BLANKS: strip(s, "".join(marks)), _strip),
        *{"TrimLeft": ["TrimStart"], "TrimRight": ["TrimEnd"]}.get(_name, []),
    )
strings.property(
    ("Chars(index: Integer) -> Char", "A character.", classic("s.Chars[0]"), "o"),
    lambda s, index: s[arrays.checked_index(index, len(s))],
    None,
)
strings.static("Empty() -> String", "The empty string.", "String.Empty", "''")(str)
strings.static("Create(c: Char, count: Integer) -> String", "A character, repeated.", "String.Create('a', 2)", "'aa'")(
    text.repeat
)
strings.static(
    "Join(separator: String, const parts: array of String) -> String",
    "Strings with a separator between.",
    "String.Join('-', ['a', 'b'])",
    "'a-b'",
)(lambda separator, parts: arrays.join(parts, separator))
strings.static(
    "Join(separator: String, values: array of const) -> String",
    "The same for any values.",
    "String.Join('-', [1, 'b'])",
    "'1-b'",
)(lambda separator, values: arrays.join(list(map(to_text, values)), separator))
strings.static("Compare(a: String, b: String) -> Integer", "Below, at or above 0.", "String.Compare('a', 'b')", "-1")(
    sysutils.compare
)
strings.static(
    "IsNullOrEmpty(s: String) -> Boolean", "Whether it has no characters.", "String.IsNullOrEmpty('')", "True"
)(lambda s: not s)
strings.static(
    "IsNullOrWhiteSpace(s: String) -> Boolean", "Whether it has only blanks.", "String.IsNullOrWhiteSpace(' ')", "True"
)(lambda s: not s.strip(text.BLANKS))

for _name, (_summary, _test) in small_units.CHARACTER_TESTS.items():
    characters(f"{_name}() -> Boolean", _summary, f"c.{_name}", str(_test("a")))(_test)
characters("ToUpper() -> Char", "In upper case.", classic("c.ToUpper"), "A")(letters.upper)
characters("ToLower() -> Char", "In lower case.", classic("c.ToLower"), "a")(letters.lower)
integers("ToHexString(digits?: Integer) -> String", "Hexadecimal in upper case.", classic("n.ToHexString(4)"), "00FF")(
    lambda n, digits=8: sysutils.hexadecimal(4 if LONG_INT.low <= n < 0 else 8, n, digits)
)
integers("ToDouble() -> Float", "As a float.", "n.ToDouble", "255.0", aliases=("ToExtended", "ToSingle"))(float)
integers("ToBoolean() -> Boolean", "Whether it is not 0.", "n.ToBoolean", "True")(bool)
integers.static("Parse(s: String) -> Int64", "Reads an integer.", "Integer.Parse('12')", "12")(
    partial(sysutils.number_from, INTEGER)
)
floats("IsInfinity() -> Boolean", "Whether it is an infinity.", "x.IsInfinity", "False")(math.isinf)
floats.static("Parse(s: String) -> Float", "Reads a float.", "Double.Parse('2.5')", "2.5")(
    partial(sysutils.number_from, FLOAT)
)
floats.static("MaxValue() -> Float", "The greatest Double.", "Double.MaxValue > 1e308", "True")(
    lambda: sys.float_info.max
)
floats.static("PositiveInfinity() -> Float", "The float above all others.", "Double.PositiveInfinity", "INF")(
    lambda: math.inf
)
floats.static("NegativeInfinity() -> Float", "The float below all others.", "Double.NegativeInfinity", "-INF")(
    lambda: -math.inf
)
booleans("ToInteger() -> Integer", "1 or 0.", "True.ToInteger", "1")(int)
