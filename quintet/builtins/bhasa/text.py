"""Bhasa's builtins for output and strings."""

from typing import cast

from quintet.builtins.bhasa.casts import character
from quintet.builtins.bhasa.values import Failure, inspect
from quintet.builtins.common import letters
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host

builtin = Topic("Output and strings")


@builtin(
    "লেখ(...values)",
    "Prints each value on a line of its own.",
    'লেখ("নমস্কার", ৫)',
    "নমস্কার\n5",
    aliases=("lekh", "print"),
    concept="print_line",
    contextual=True,
)
def print_lines(host: Host, *values: object) -> None:
    for value in values:
        host.console.write(inspect(value) + "\n")


builtin(
    "দৈর্ঘ্য(value: STRING/ARRAY/HASH) -> INTEGER",
    "Counts the elements, or the code points of a string.",
    'দৈর্ঘ্য("নদী")',
    "3",
    aliases=("doirgho", "length", "len"),
    concept="length",
)(len)


@builtin(
    "বিভক্ত(text: STRING, separator: STRING) -> ARRAY",
    "Splits at each separator, or into code points if it is empty.",
    'বিভক্ত("ক-খ", "-")',
    '["ক", "খ"]',
    aliases=("bibhokto", "split"),
    concept="split",
)
def split(text: str, separator: str) -> list[str]:
    return text.split(separator) if separator else list(text)


@builtin(
    "যুক্ত(items: ARRAY, separator: STRING) -> STRING",
    "Joins the elements with the separator between them.",
    'যুক্ত(["ক", ১], "+")',
    '"ক+1"',
    aliases=("jukto", "join"),
    concept="join",
)
def join(items: list[object], separator: str) -> str:
    if items and items[0].__class__ is str:
        try:
            return letters.join_all(cast("list[str]", items), separator)
        except TypeError:
            pass
    return letters.join_all([*map(inspect, items)], separator)


builtin(
    "উপরে(text: STRING) -> STRING",
    "Converts to upper case.",
    'উপরে("dhaka")',
    '"DHAKA"',
    aliases=("upore", "upper"),
    concept="upper",
)(letters.upper)
builtin(
    "নিচে(text: STRING) -> STRING",
    "Converts to lower case.",
    'নিচে("DHAKA")',
    '"dhaka"',
    aliases=("niche", "lower"),
    concept="lower",
)(letters.lower)
builtin(
    "ছাঁটো(text: STRING) -> STRING",
    "Removes white space from both ends.",
    'ছাঁটো(" নদী ")',
    '"নদী"',
    aliases=("chhanto", "trim"),
    concept="trim",
)(str.strip)
builtin(
    "প্রতিস্থাপন(text: STRING, old: STRING, new: STRING) -> STRING",
    "Replaces every place where `old` occurs.",
    'প্রতিস্থাপন("১-২-৩", "-", ":")',
    '"১:২:৩"',
    aliases=("protisthapon", "replace"),
    concept="replace",
)(letters.replace)


@builtin(
    "খুঁজুন(text: STRING, part: STRING) -> INTEGER",
    "Gives the position of `part` in bytes of UTF-8, or -1.",
    'খুঁজুন("river", "ve")',
    "2",
    aliases=("khunjun", "find", "index_of"),
    concept="find",
)
def find(text: str, part: str) -> int:
    position = text.find(part)
    return position if position <= 0 else len(text[:position].encode(errors="replace"))


@builtin(
    "অক্ষর(text: STRING, index: INTEGER) -> STRING/ERROR",
    "Gives the code point at an index, as a string.",
    'অক্ষর("কলম", ২)',
    '"ম"',
    aliases=("okkhor", "char_at"),
    concept="substring",
)
def character_at(text: str, index: int) -> str | Failure:
    return text[index] if 0 <= index < len(text) else Failure(f"index {index} is out of bounds for length {len(text)}")


@builtin(
    "কোড(text: STRING) -> INTEGER/ERROR",
    "Gives the first code point's number.",
    'কোড("ক")',
    "2453",
    aliases=("kod", "char_code"),
    concept="char_code",
)
def code(text: str) -> int | Failure:
    return ord(text[0]) if text else Failure("an empty string has no code point")


builtin(
    "অক্ষর_থেকে_কোড(code: INTEGER) -> STRING/ERROR",
    "Makes a string of one code point.",
    "অক্ষর_থেকে_কোড(২৪৫৩)",
    '"ক"',
    aliases=("okkhor_theke_kod", "from_char_code"),
    concept="from_char_code",
)(character)
