"""The `text` module's string functions. Positions and lengths count bytes of UTF-8."""

import re

from quintet.builtins.common import letters
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.tengo.operators import slice_of
from quintet.builtins.tengo.values import byte_length, from_utf8, to_utf8
from quintet.errors import RunError
from quintet.limits import MAX_TEXT, check_size

TITLE, SETUP = "text", 'text := import("text")'
module = Topic(TITLE, prefix="text.", setup=SETUP)

_SPACES = "\t\n\v\f\r \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))


def _byte_position(text: str, position: int) -> int:
    return position if position <= 0 else byte_length(text[:position])


@module(
    "compare(a: string, b: string) -> int",
    "Gives -1, 0 or 1 as `a` sorts before, with or after `b`.",
    'text.compare("apple", "pear")',
    "-1",
    concept="compare",
)
def compare(a: str, b: str) -> int:
    return (a > b) - (a < b)


@module(
    "contains(s: string, part: string) -> bool",
    "Tells whether `part` occurs in the string.",
    'text.contains("quintet", "tet")',
    "true",
    concept="contains",
)
def contains(text: str, part: str) -> bool:
    return part in text


@module(
    "contains_any(s: string, chars: string) -> bool",
    "Tells whether any of the characters occurs in the string.",
    'text.contains_any("rhythm", "aeiou")',
    "false",
)
def contains_any(text: str, characters: str) -> bool:
    return not set(characters).isdisjoint(text)


@module(
    "count(s: string, part: string) -> int",
    "Counts the places where `part` occurs, without overlap.",
    'text.count("banana", "an")',
    "2",
)
def count(text: str, part: str) -> int:
    return text.count(part)


@module(
    "equal_fold(a: string, b: string) -> bool",
    "Tells whether two strings are equal apart from letter case.",
    'text.equal_fold("Ärger", "äRGER")',
    "true",
)
def equal_fold(a: str, b: str) -> bool:
    return letters.lower(letters.upper(a)) == letters.lower(letters.upper(b))


@module(
    "fields(s: string) -> [string]", "Splits at each run of white space.", 'text.fields(" one  two ")', '["one", "two"]'
)
def fields(text: str) -> list[str]:
    is_plain = text.isascii() and text.isprintable()  # so its only blank is the space
    return text.split() if is_plain else re.findall(f"[^{_SPACES}]+", text)


@module(
    "has_prefix(s: string, prefix: string) -> bool",
    "Tells whether the string starts with `prefix`.",
    'text.has_prefix("quintet", "qu")',
    "true",
    concept="starts_with",
)
def has_prefix(text: str, prefix: str) -> bool:
    return text.startswith(prefix)


@module(
    "has_suffix(s: string, suffix: string) -> bool",
    "Tells whether the string ends with `suffix`.",
    'text.has_suffix("notes.txt", ".md")',
    "false",
    concept="ends_with",
)
def has_suffix(text: str, suffix: str) -> bool:
    return text.endswith(suffix)


@module(
    "index(s: string, part: string) -> int",
    "Gives the byte position of the first `part`, or -1.",
    'text.index("banana", "na")',
    "2",
    concept="find",
)
def index(text: str, part: str) -> int:
    return _byte_position(text, text.find(part))


@module(
    "index_any(s: string, chars: string) -> int",
    "Gives the byte position of the first of the characters, or -1.",
    'text.index_any("key=value", ":=")',
    "3",
)
def index_any(text: str, characters: str) -> int:
    return _byte_position(text, min((at for at in map(text.find, set(characters)) if at >= 0), default=-1))


@module(
    "last_index(s: string, part: string) -> int",
    "Gives the byte position of the last `part`, or -1.",
    'text.last_index("banana", "na")',
    "4",
    concept="find_last",
)
def last_index(text: str, part: str) -> int:
    return _byte_position(text, text.rfind(part))


@module(
    "last_index_any(s: string, chars: string) -> int",
    "Gives the byte position of the last of the characters, or -1.",
    'text.last_index_any("a/b.c", "/.")',
    "3",
)
def last_index_any(text: str, characters: str) -> int:
    return _byte_position(text, max(map(text.rfind, set(characters)), default=-1))


@module(
    "join(parts: [string], separator: string) -> string",
    "Joins the parts with the separator between them.",
    'text.join(["a", "b", 3], ", ")',
    '"a, b, 3"',
    concept="join",
)
def join(parts: list[str], separator: str) -> str:
    joined = letters.join_all(parts, separator)
    return joined if joined.isascii() else from_utf8(to_utf8(joined))


@module(
    "repeat(s: string, count: int) -> string",
    "Repeats the string.",
    'text.repeat("-=", 3)',
    '"-=-=-="',
    concept="repeat",
)
def repeat(text: str, times: int) -> str:
    if times < 0:
        raise RunError(f"the repeat count cannot be negative: {times}")
    check_size(len(text) * times, "the string")
    return text * times


module(
    "replace(s: string, old: string, new: string, count?: int) -> string",
    "Replaces the first `count` places where `old` occurs; all of them if `count` is negative or left out.",
    'text.replace("a-b-c", "-", "+", 1)',
    '"a+b-c"',
    concept="replace",
)(letters.replace)


@module(
    "substr(s: string, start: int, end?: int) -> string",
    "Takes the bytes from `start` up to `end`.",
    'text.substr("quintet", 2, 5)',
    '"int"',
    concept="substring",
)
def substr(text: str, start: int, end: int | None = None) -> object:
    if end is not None and 0 <= start <= end and text.isascii():
        return text[start:end]
    return slice_of(text, start, end)


@module(
    "split(s: string, separator: string) -> [string]",
    "Splits at each separator, or into characters if it is empty.",
    'text.split("a,b,c", ",")',
    '["a", "b", "c"]',
    concept="split",
)
def split(text: str, separator: str) -> list[str]:
    return text.split(separator) if separator else list(text)


@module(
    "split_n(s: string, separator: string, count: int) -> [string]",
    "Like `split`, into at most `count` parts; a negative count sets no limit.",
    'text.split_n("k=v=w", "=", 2)',
    '["k", "v=w"]',
)
def split_n(text: str, separator: str, limit: int) -> list[str]:
    if limit <= 0:
        return split(text, separator) if limit else []
    if separator:
        return text.split(separator, limit - 1)
    return [*text[: limit - 1], text[limit - 1 :]] if limit <= len(text) else list(text)


@module(
    "split_after(s: string, separator: string) -> [string]",
    "Like `split`, but each part keeps its separator.",
    'text.split_after("1;2", ";")',
    '["1;", "2"]',
)
def split_after(text: str, separator: str) -> list[str]:
    return split_after_n(text, separator, -1)


@module(
    "split_after_n(s: string, separator: string, count: int) -> [string]",
    "Like `split_n`, but each part keeps its separator.",
    'text.split_after_n("1;2;3", ";", 2)',
    '["1;", "2;3"]',
)
def split_after_n(text: str, separator: str, limit: int) -> list[str]:
    parts = split_n(text, separator, limit)
    return [part + separator for part in parts[:-1]] + parts[-1:]


@module(
    "title(s: string) -> string",
    "Capitalises the first letter of each word.",
    'text.title("one REPL for all")',
    '"One REPL For All"',
)
def title(text: str) -> str:
    word = rf"(?:[0-9A-Za-z_]|[^\x00-\x7f{_SPACES}])+"
    return re.sub(word, lambda match: letters.title(match[0][0]) + match[0][1:], text)


module(
    "to_lower(s: string) -> string", "Converts to lower case.", 'text.to_lower("ÉCOLE")', '"école"', concept="lower"
)(letters.lower)
module(
    "to_upper(s: string) -> string", "Converts to upper case.", 'text.to_upper("école")', '"ÉCOLE"', concept="upper"
)(letters.upper)
module(
    "to_title(s: string) -> string",
    "Converts every letter to its title case, which is mostly its upper case.",
    'text.to_title("loud")',
    '"LOUD"',
)(letters.title)


def _is_plain_padding(text: str, width: int, filler: str) -> bool:
    return 0 <= width <= MAX_TEXT and len(filler) == 1 and filler.isascii() and text.isascii()


def _padding(text: str, width: int, filler: str) -> tuple[bytes, int]:
    """Enough filler, and how many of its bytes are wanted."""
    check_size(width, "the string")
    missing, unit = max(width - byte_length(text), 0), to_utf8(filler)
    return (unit * (missing // len(unit) + 1), missing) if unit else (b"", 0)


@module(
    "pad_left(s: string, width: int, filler?: string) -> string",
    "Fills up to `width` bytes on the left.",
    'text.pad_left("42", 5, ".")',
    '"...42"',
    concept="pad_left",
)
def pad_left(text: str, width: int, filler: str = " ") -> str:
    if _is_plain_padding(text, width, filler):
        return text.rjust(width, filler)
    padding, missing = _padding(text, width, filler)
    return from_utf8(padding[len(padding) - missing :]) + text


@module(
    "pad_right(s: string, width: int, filler?: string) -> string",
    "Fills up to `width` bytes on the right.",
    'text.pad_right("42", 5)',
    '"42   "',
    concept="pad_right",
)
def pad_right(text: str, width: int, filler: str = " ") -> str:
    if _is_plain_padding(text, width, filler):
        return text.ljust(width, filler)
    padding, missing = _padding(text, width, filler)
    return text + from_utf8(padding[:missing])


module(
    "trim(s: string, chars: string) -> string",
    "Removes any of the characters from both ends.",
    'text.trim("<<a>>", "<>")',
    '"a"',
)(str.strip)
module(
    "trim_left(s: string, chars: string) -> string",
    "Removes any of the characters from the start.",
    'text.trim_left("007", "0")',
    '"7"',
    concept="trim_left",
)(str.lstrip)
module(
    "trim_right(s: string, chars: string) -> string",
    "Removes any of the characters from the end.",
    'text.trim_right("1.500", "0")',
    '"1.5"',
    concept="trim_right",
)(str.rstrip)
module(
    "trim_prefix(s: string, prefix: string) -> string",
    "Removes the prefix, if the string starts with it.",
    'text.trim_prefix("v1.2", "v")',
    '"1.2"',
)(str.removeprefix)
module(
    "trim_suffix(s: string, suffix: string) -> string",
    "Removes the suffix, if the string ends with it.",
    'text.trim_suffix("main.tengo", ".tengo")',
    '"main"',
)(str.removesuffix)


@module(
    "trim_space(s: string) -> string",
    "Removes white space from both ends.",
    'text.trim_space("  hi\\n")',
    '"hi"',
    concept="trim",
)
def trim_space(text: str) -> str:
    return text.strip(_SPACES)
