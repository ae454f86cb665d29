"""Strings. Positions count characters from 1."""

import re
from typing import Any

from quintet.builtins.common import letters
from quintet.builtins.dwscript import arrays
from quintet.builtins.dwscript.conversions import character
from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError
from quintet.limits import check_size

text = Topic("Strings")
TOPICS = (text,)
_SHORT = 1 << 16  # a length that needs no check
BLANKS = "".join(map(chr, range(33)))
TO_UPPER = {code: code - 32 for code in range(97, 123)}
TO_LOWER = {code: code + 32 for code in range(65, 91)}


def with_character(string: str, index: int, new: str) -> str:
    """The string after `string[index] := new`."""
    if not 0 < index <= len(string):
        arrays.out_of_bounds(index, 1)
    if len(new) != 1:
        raise RunError(f"one character expected, got {len(new)}")
    return string[: index - 1] + new + string[index:]


def resized(string: str, length: int) -> str:
    return pad_right(string, length)[: max(length, 0)]


def sign_of(left: Any, right: Any) -> int:
    return 1 if left > right else -(left < right)


@text(
    "Copy(s: String, index: Integer, count?: Integer) -> String",
    "A part of a string, by start and length.",
    "Copy('Hello', 2, 3)",
    "'ell'",
    aliases=("SubStr", "MidStr"),
    concept="substring",
)
def copy(string: str, index: int, count: int = 1 << 62) -> str:
    start = index - 1 if index > 0 else 0
    return string[start : start + count] if count > 0 else ""


text(
    "SubString(s: String, start: Integer, stop: Integer) -> String",
    "From `start` up to, but not including, `stop`.",
    "SubString('Hello', 2, 4)",
    "'el'",
)(lambda s, start, stop: copy(s, start, stop - max(start, 1)))
text("LeftStr(s: String, count: Integer) -> String", "The first characters.", "LeftStr('Hello', 2)", "'He'")(
    lambda s, count: s[:count] if count > 0 else ""
)
text("RightStr(s: String, count: Integer) -> String", "The last characters.", "RightStr('Hello', 2)", "'lo'")(
    lambda s, count: s[-count:] if count > 0 else ""
)
text(
    "StrDeleteLeft(s: String, count: Integer) -> String",
    "All but the first characters.",
    "StrDeleteLeft('Hello', 2)",
    "'llo'",
)(lambda s, count: s[max(count, 0) :])
text(
    "StrDeleteRight(s: String, count: Integer) -> String",
    "All but the last characters.",
    "StrDeleteRight('Hello', 2)",
    "'Hel'",
)(lambda s, count: s[:-count] if count > 0 else s)
text(
    "CharAt(s: String, index: Integer) -> String", "One character; empty outside the string.", "CharAt('abc', 2)", "'b'"
)(lambda s, index: s[index - 1 : index] if index > 0 else "")
text("Concat(...parts: String) -> String", "Strings joined together.", "Concat('a', 'b')", "'ab'")(
    lambda *parts: "".join(parts)
)


@text(
    "Insert(source: String, var target: String, index: Integer)",
    "Puts a string into a variable at a position.",
    "var s := 'Helo'; Insert('l', s, 3); s",
    "'Hello'",
)
def insert(source: str, holder: Any, key: object, index: int) -> None:
    position = max(index - 1, 0)
    holder[key] = holder[key][:position] + source + holder[key][position:]


@text(
    "Delete(var s: String, index: Integer, count: Integer)",
    "Removes characters from a variable.",
    "var s := 'Hello'; Delete(s, 3, 2); s",
    "'Heo'",
)
def delete(holder: Any, key: object, index: int, count: int) -> None:
    if index > 0 and count > 0:
        holder[key] = holder[key][: index - 1] + holder[key][index - 1 + count :]


text("Chr(code: Integer) -> String", "The character with a code point.", "Chr(65)", "'A'", concept="from_char_code")(
    character
)
text(
    "UpperCase(s: String) -> String",
    "In capitals.",
    "UpperCase('été')",
    "'ÉTÉ'",
    aliases=("AnsiUpperCase",),
    concept="upper",
)(letters.upper)
text(
    "LowerCase(s: String) -> String",
    "In small letters.",
    "LowerCase('ÀB')",
    "'àb'",
    aliases=("AnsiLowerCase",),
    concept="lower",
)(letters.lower)
text("ASCIIUpperCase(s: String) -> String", "With a to z in capitals.", "ASCIIUpperCase('été')", "'éTé'")(
    lambda s: s.translate(TO_UPPER)
)
text("ASCIILowerCase(s: String) -> String", "With A to Z in small letters.", "ASCIILowerCase('ÀB')", "'Àb'")(
    lambda s: s.translate(TO_LOWER)
)
text(
    "Trim(s: String) -> String",
    "Without spaces and control characters at either end.",
    "Trim(' a ')",
    "'a'",
    concept="trim",
)(lambda s: s.strip(BLANKS))
text(
    "Trim(s: String, left: Integer, right: Integer) -> String",
    "Without so many characters at each end.",
    "Trim('[ab]', 1, 1)",
    "'ab'",
)(lambda s, left, right: s[max(left, 0) : max(len(s) - max(right, 0), 0)])
text("TrimLeft(s: String) -> String", "Without spaces at the start.", "TrimLeft(' a ')", "'a '", concept="trim_left")(
    lambda s: s.lstrip(BLANKS)
)
text("TrimRight(s: String) -> String", "Without spaces at the end.", "TrimRight(' a ')", "' a'", concept="trim_right")(
    lambda s: s.rstrip(BLANKS)
)


@text(
    "PadLeft(s: String, width: Integer, fill?: String) -> String",
    "Filled to a width on the left.",
    "PadLeft('7', 3, '0')",
    "'007'",
    concept="pad_left",
)
def pad_left(string: str, width: int, fill: str = " ") -> str:
    if 0 < width < _SHORT and len(fill) == 1:
        return string.rjust(width, fill)
    return string_of_char(fill, width - len(string)) + string


@text(
    "PadRight(s: String, width: Integer, fill?: String) -> String",
    "Filled to a width on the right.",
    "PadRight('7', 3)",
    "'7  '",
    concept="pad_right",
)
def pad_right(string: str, width: int, fill: str = " ") -> str:
    if 0 < width < _SHORT and len(fill) == 1:
        return string.ljust(width, fill)
    return string + string_of_char(fill, width - len(string))


@text(
    "StringOfChar(character: String, count: Integer) -> String",
    "One character, repeated.",
    "StringOfChar('*', 3)",
    "'***'",
)
def string_of_char(fill: str, count: int) -> str:
    fill = fill[:1] or " "
    return fill * count if 0 <= count < _SHORT else repeat(fill, count)


@text(
    "StringOfString(s: String, count: Integer) -> String",
    "A string, repeated.",
    "StringOfString('ab', 2)",
    "'abab'",
    aliases=("DupeString",),
    concept="repeat",
)
def repeat(string: str, count: int) -> str:
    check_size(len(string) * count, "the string")
    return string * max(count, 0)


text("ReverseString(s: String) -> String", "Back to front.", "ReverseString('abc')", "'cba'", concept="reverse")(
    lambda s: s[::-1]
)


@text(
    "QuotedStr(s: String, quote?: String) -> String",
    "In quotes, with those inside doubled.",
    "QuotedStr('a', '\"')",
    "'\"a\"'",
)
def quoted(string: str, quote: str = "'") -> str:
    quote = quote[:1] or "'"
    return quote + string.replace(quote, quote * 2) + quote


@text(
    "Pos(part: String, s: String, start?: Integer) -> Integer",
    "Where a part first occurs, or 0.",
    "Pos('lo', 'Hello')",
    "4",
    aliases=("PosEx",),
    concept="find",
)
def position_of(part: str, string: str, start: int = 1) -> int:
    return string.find(part, start - 1) + 1 if part and start > 0 else 0


text(
    "RevPos(part: String, s: String) -> Integer",
    "Where a part last occurs, or 0.",
    "RevPos('l', 'Hello')",
    "4",
    concept="find_last",
)(lambda part, s: s.rfind(part) + 1 if part else 0)
text(
    "StrFind(s: String, part: String, start?: Integer) -> Integer",
    "Like `Pos`, with the string first.",
    "StrFind('Hello', 'l')",
    "3",
)(lambda s, part, start=1: position_of(part, s, start))
text(
    "StrContains(s: String, part: String) -> Boolean",
    "Whether a part occurs.",
    "StrContains('Hello', 'ell')",
    "True",
    concept="contains",
)(str.__contains__)
text(
    "StrBeginsWith(s: String, start: String) -> Boolean",
    "Whether it starts so; False for an empty start.",
    "StrBeginsWith('Hello', 'He')",
    "True",
    concept="starts_with",
)(lambda s, start: start != "" and s.startswith(start))
text(
    "StrEndsWith(s: String, end: String) -> Boolean",
    "Whether it ends so; False for an empty end.",
    "StrEndsWith('Hello', 'lo')",
    "True",
    concept="ends_with",
)(lambda s, end: end != "" and s.endswith(end))
text("StrIsASCII(s: String) -> Boolean", "Whether every character is ASCII.", "StrIsASCII('é')", "False")(str.isascii)


@text(
    "StrBefore(s: String, mark: String) -> String",
    "What precedes the first mark; everything if there is none.",
    "StrBefore('a=b=c', '=')",
    "'a'",
)
def before(string: str, mark: str) -> str:
    return string.partition(mark)[0] if mark else string


@text(
    "StrAfter(s: String, mark: String) -> String",
    "What follows the first mark; empty if there is none.",
    "StrAfter('a=b=c', '=')",
    "'b=c'",
)
def after(string: str, mark: str) -> str:
    return string.partition(mark)[2] if mark else ""


text(
    "StrBeforeLast(s: String, mark: String) -> String",
    "What precedes the last mark.",
    "StrBeforeLast('a=b=c', '=')",
    "'a=b'",
)(lambda s, mark: s.rpartition(mark)[0] if mark and mark in s else s)
text(
    "StrAfterLast(s: String, mark: String) -> String",
    "What follows the last mark.",
    "StrAfterLast('a=b=c', '=')",
    "'c'",
)(lambda s, mark: s.rpartition(mark)[2] if mark and mark in s else "")
text(
    "StrBetween(s: String, opening: String, closing: String) -> String",
    "What lies between two marks.",
    "StrBetween('f(x)', '(', ')')",
    "'x'",
)(lambda s, opening, closing: before(after(s, opening), closing))


@text(
    "StrSplit(s: String, separator: String) -> array of String",
    "The pieces between separators, or the characters.",
    "StrSplit('a,b', ',')",
    "['a', 'b']",
    concept="split",
)
def split(string: str, separator: str) -> list[str]:
    return string.split(separator) if separator else list(string)


text(
    "StrArrayPack(parts: array of String) -> array of String",
    "Removes an array's empty strings.",
    "StrArrayPack(['a', ''])",
    "['a']",
)(arrays.pack)
text(
    "StrJoin(parts: array of String, separator: String) -> String",
    "Strings with a separator between.",
    "StrJoin(['a', 'b'], '-')",
    "'a-b'",
    concept="join",
)(arrays.join)


@text(
    "StringReplace(s: String, old: String, new: String, count?: Integer) -> String",
    "With every occurrence replaced, or the first `count`.",
    "StringReplace('a a a', 'a', 'b', 2)",
    "'b b a'",
    aliases=("StrReplace",),
    concept="replace",
)
def replace(string: str, old: str, new: str, count: int = -1) -> str:
    return letters.replace(string, old, new, count) if old else string


@text(
    "StrReplaceMacros(s: String, pairs: array of String, opening: String, closing?: String) -> String",
    "Replaces names between two marks; `pairs` alternates names and values.",
    "StrReplaceMacros('<a>!', ['a', 'Hi'], '<', '>')",
    "'Hi!'",
)
def replace_macros(string: str, pairs: list[str], opening: str, closing: str | None = None) -> str:
    closing = opening if closing is None else closing
    values = dict(zip(pairs[::2], pairs[1::2], strict=False))
    if not (opening and closing and values):
        return string
    pattern = f"{re.escape(opening)}({'|'.join(map(re.escape, values))}){re.escape(closing)}"
    return re.sub(pattern, lambda match: values[match[1]], string)


@text(
    "StrMatches(s: String, mask: String) -> Boolean",
    "Whether it fits a mask with `*` and `?`, ignoring case.",
    "StrMatches('Hello', 'h*o')",
    "True",
)
def matches(string: str, mask: str) -> bool:
    from fnmatch import fnmatchcase

    return fnmatchcase(letters.lower(string), letters.lower(mask).replace("[", "[[]"))


text(
    "IsDelimiter(delimiters: String, s: String, index: Integer) -> Boolean",
    "Whether a character is a delimiter.",
    "IsDelimiter(',;', 'a,b', 2)",
    "True",
)(lambda marks, s, index: 0 < index <= len(s) and s[index - 1] in marks)
text(
    "LastDelimiter(delimiters: String, s: String) -> Integer",
    "Where the last delimiter is, or 0.",
    "LastDelimiter(',;', 'a,b;c')",
    "4",
)(lambda marks, s: max(map(s.rfind, marks), default=-1) + 1)


@text(
    "FindDelimiter(delimiters: String, s: String, start?: Integer) -> Integer",
    "Where the next delimiter is, or -1.",
    "FindDelimiter(',;', 'a,b;c', 3)",
    "4",
)
def find_delimiter(marks: str, string: str, start: int = 1) -> int:
    return min(filter(None, (position_of(mark, string, max(start, 1)) for mark in marks)), default=-1)


text(
    "CompareStr(a: String, b: String) -> Integer",
    "-1, 0 or 1, by code points.",
    "CompareStr('a', 'b')",
    "-1",
    concept="compare",
)(sign_of)
text("CompareText(a: String, b: String) -> Integer", "-1, 0 or 1, ignoring case.", "CompareText('a', 'A')", "0")(
    lambda a, b: sign_of(letters.upper(a), letters.upper(b))
)
text(
    "SameText(a: String, b: String) -> Boolean",
    "Whether two strings are equal but for case.",
    "SameText('a', 'A')",
    "True",
)(lambda a, b: letters.upper(a) == letters.upper(b))


@text(
    "CompareLocaleStr(a: String, b: String, locale?: String, caseSensitive?: Boolean) -> Integer",
    "-1, 0 or 1 in dictionary order: letters, then accents (from the end in French), then case.",
    "CompareLocaleStr('é', 'f')",
    "-1",
)
def compare_locale(left: str, right: str, locale: str = "", case_sensitive: bool = True) -> int:
    def key(string: str) -> object:
        accents = [normalize(letter, "NFD")[1:] for letter in normalize(string.lower())]
        order = -1 if locale.lower().startswith("fr") else 1
        return strip_accents(string).lower(), accents[::order], string.swapcase() if case_sensitive else ""

    return sign_of(key(left), key(right))


text(
    "AnsiCompareStr(a: String, b: String) -> Integer",
    "-1, 0 or 1 in dictionary order.",
    "AnsiCompareStr('a', 'B')",
    "-1",
)(compare_locale)
text(
    "AnsiCompareText(a: String, b: String) -> Integer",
    "-1, 0 or 1 in dictionary order, ignoring case.",
    "AnsiCompareText('é', 'É')",
    "0",
)(lambda a, b: compare_locale(a, b, "", False))


@text(
    "NormalizeString(s: String, form?: String) -> String",
    "In Unicode form NFC, NFD, NFKC or NFKD.",
    "Length(NormalizeString('é', 'NFD'))",
    "2",
)
def normalize(string: str, form: Any = "NFC") -> str:
    import unicodedata

    if form not in ("", "NFC", "NFD", "NFKC", "NFKD"):
        raise RunError(f'Unsupported normalization form "{form}"')
    return unicodedata.normalize(form or "NFC", string)


@text("StripAccents(s: String) -> String", "Without accents.", "StripAccents('été')", "'ete'")
def strip_accents(string: str) -> str:
    return normalize(re.sub("[\u0300-\u036f]", "", normalize(string, "NFD")))


def from_characters(characters: list[str], ends_at_null: bool) -> str:
    joined = "".join(characters)
    return joined.partition("\0")[0] if ends_at_null else joined


def to_characters(string: str, size: int | None) -> list[str]:
    return list(string if size is None else string[:size].ljust(size, "\0"))


def with_short_character(string: str, index: int, new: str) -> str:
    """`with_character` for a ShortString, whose own rules are loaded only for an index outside it."""
    if type(string) is str and 0 < index <= len(string):
        return with_character(string, index, new)
    from quintet.builtins.dwscript.short_strings import with_character as with_any_character

    return with_any_character(string, index, new)


def beyond_characters(string: str, index: int) -> str:
    """A classic string has its length before its first character, and #0 after its last."""
    if index not in (0, len(string) + 1):
        arrays.out_of_bounds(index, 1)
    return "\0" if index else chr(len(string) & 255)
