"""The `string` command."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import methodcaller
from typing import Any

from quintet.builtins.common import letters
from quintet.builtins.tcl.commands import classes
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.globbing import glob_match, matcher
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, are_texts, as_list, choose, index, integer, span, text, texts
from quintet.limits import MAX_TEXT, check_size

STRING = Commands("Strings", prefix="string ", summary="Works on text.", unlisted="bytelength wordend wordstart")
command = STRING.command
_COMPARISON = "?-nocase? ?-length int? string1 string2"
_IS = "is class ?-strict? ?-failindex var? str"
_FEW_KEYS, _SHORT_TEXT = 12, 2000
_latest: list[tuple[Value, str]] = [("", "")]  # holding a list keeps it from being changed in place
TRIMMED = (
    "\0\t\n\v\f\r \x85\xa0\u1680\u180e\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u200b"
    "\u2028\u2029\u202f\u205f\u2060\u3000\ufeff"
)


def _spelled(value: Value) -> str:
    """Like `text`, for commands that loops call on one value again and again, such as for a huge number's digits."""
    if value.__class__ is str:
        return value
    latest, spelling = _latest[0]
    if value is not latest:
        spelling = text(value)
        _latest[0] = value, spelling
    return spelling


@command("bytelength string", "The number of bytes in UTF-8.", "string bytelength é", "2", gives="int")
def bytelength(value: Value) -> int:
    return len(text(value).encode("utf-8", "surrogatepass"))


@command("cat ?string ...?", "Joins strings with nothing between.", "string cat ab cd", "abcd", gives="str")
def cat(*values: Value) -> str:
    words = texts(values)
    check_size(sum(map(len, words)), "the string")
    return "".join(words)


def _compared(name: str, words: Sequence[Value]) -> tuple[str, str]:
    left, right = text(words[-2]), text(words[-1])
    options = iter(words[:-2])
    for option in options:
        if choose(option, ("-nocase", "-length")) == "-nocase":
            left, right = letters.lower(left), letters.lower(right)
        elif (length := next(options, None)) is None:
            raise wrong_args(f"string {name} {_COMPARISON}")
        elif integer(length) >= 0:
            left, right = left[: integer(length)], right[: integer(length)]
    return left, right


@command(
    f"compare {_COMPARISON}",
    "-1, 0 or 1 as the first string sorts before, with or after the second.",
    "string compare apple pear",
    "-1",
    gives="int",
    options=("-nocase", "-length"),
    concept="compare",
)
def compare(*words: Value) -> int:
    left, right = _compared("compare", words)
    return (left > right) - (left < right)


@command(
    f"equal {_COMPARISON}",
    "Whether two strings are the same.",
    "string equal -nocase Tcl TCL",
    "1",
    gives="int",
    options=("-nocase", "-length"),
)
def equal(*words: Value) -> int:
    left, right = _compared("equal", words)
    return 1 if left == right else 0


@command(
    "first needleString haystackString ?startIndex?",
    "The index of the first occurrence, or -1.",
    "string first an banana",
    "1",
    gives="int",
    concept="find",
)
def first(needle: Value, haystack: Value, start: Value = 0) -> int:
    needle, subject = text(needle), text(haystack)
    position = start if start.__class__ is int else index(start, len(subject) - 1)
    if not needle:
        return -1
    return subject.find(needle, position if position > 0 else 0)


@command(
    "last needleString haystackString ?lastIndex?",
    "The index of the last occurrence, or -1.",
    "string last an banana",
    "3",
    gives="int",
    concept="find_last",
)
def last(needle: Value, haystack: Value, stop: Value = "end") -> int:
    needle, subject = text(needle), text(haystack)
    position = len(subject) if stop == "end" else max(index(stop, len(subject) - 1) + 1, 0)
    return subject.rfind(needle, 0, position) if needle else -1


@command("index string charIndex", "The character at an index, or nothing.", "string index hello end", "o", gives="str")
def index_(value: Value, where: Value) -> str:
    subject = _spelled(value)
    position = where if where.__class__ is int else index(where, len(subject) - 1)
    return subject[position] if 0 <= position < len(subject) else ""


@command("insert string index insertString", "Inserts text.", "string insert hello end !", "hello!", gives="str")
def insert(value: Value, where: Value, added: Value) -> str:
    subject = text(value)
    position = max(index(where, len(subject)), 0)
    return subject[:position] + text(added) + subject[position:]


@command(
    _IS,
    "Whether a string belongs to a class such as integer, alpha or list.",
    "string is integer -strict 42",
    "1",
    names=slice(2, -1),
    gives="int",
    options=(*classes.NAMES, "-strict", "-failindex"),
)
def is_(interp: Interp, class_: Value, *words: Value) -> int:
    name = choose(class_, classes.ALL_NAMES, "class", listed=classes.NAMES)
    strict, variable, options = False, None, iter(words[:-1])
    for option in options:
        if choose(option, ("-strict", "-failindex")) == "-strict":
            strict = True
        elif (variable := next(options, None)) is None:
            raise wrong_args(f"string {_IS.replace('class', name)}")
    subject = text(words[-1])
    failure = classes.failure(name, subject, strict)
    if failure is not None and variable is not None:
        interp.set(variable, failure)
    return 1 if failure is None else 0


@command("length string", "The number of characters.", "string length héllo", "5", gives="int", concept="length")
def length(value: Value) -> int:
    return len(_spelled(value))


@lru_cache(maxsize=256)
def mapper(mapping: tuple[str, ...], nocase: bool) -> Callable[[str], str]:
    """A function that does what `string map` does with these keys and values."""
    if len(mapping) % 2:
        raise TclError("char map list unbalanced", "TCL OPERATION MAP UNBALANCED")
    table: dict[str, str] = {}
    for key, value in zip(mapping[::2], mapping[1::2], strict=True):
        if key:
            table.setdefault(letters.lower(key) if nocase else key, value)
    growth = max(map(len, table.values()), default=0)
    if not table:
        return str
    if len(table) == 1 and not nocase:
        ((old, new),) = table.items()

        def replace_one(subject: str) -> str:
            if growth > 1:
                check_size(subject.count(old) * growth, "the string")
            return subject.replace(old, new)

        return replace_one
    if growth <= 1 and not nocase and set(map(len, table)) == {1} and not _are_independent(table):
        return methodcaller("translate", str.maketrans(table))
    replacements = [*table.items()]
    split = re.compile(f"({'|'.join(map(re.escape, table))})", re.IGNORECASE if nocase else 0).split

    def replace_many(subject: str) -> str:
        parts = split(subject)
        if len(parts) == 1:
            return subject
        parts[1::2] = [table.get(letters.lower(key) if nocase else key, key) for key in parts[1::2]]
        if growth > 1:
            check_size(sum(map(len, parts)), "the string")
        return "".join(parts)

    def replace_in_turn(subject: str) -> str:
        if len(subject) * growth > MAX_TEXT:
            return replace_many(subject)
        for old, new in replacements:
            if old in subject:
                subject = subject.replace(old, new)
        return subject

    return replace_in_turn if not nocase and _are_independent(table) else replace_many


def _are_independent(table: dict[str, str]) -> bool:
    """Whether replacing the keys one after another does the same as replacing them all at once."""
    keys = [*table]
    if len(keys) > _FEW_KEYS:
        return False
    for place, key in enumerate(keys):
        for later in keys[place + 1 :]:
            can_appear = not set(later).isdisjoint(table[key]) or (len(later) > 1 and not table[key])
            if can_appear or not set(later).isdisjoint(key):
                return False
    return True


@lru_cache(maxsize=256)
def _spelled_mapper(mapping: str, nocase: bool) -> Callable[[str], str]:
    return mapper(tuple(texts(as_list(mapping))), nocase)


def _filled_in(template: str, mapping: list[Any]) -> str:
    """For a mapping whose keys stay the same from call to call, while its values may not."""
    split, places = _finder(*mapping[::2])
    parts = split(template)
    for place in range(1, len(parts), 2):
        parts[place] = mapping[places[parts[place]]]
    check_size(sum(map(len, parts)), "the string")
    return "".join(parts)


@lru_cache(maxsize=256)
def _finder(*keys: str) -> tuple[Callable[[str], list[str]], dict[str, int]]:
    """What splits a text at the keys, and where each has its value in the mapping."""
    places = {key: 2 * keys.index(key) + 1 for key in keys if key}
    return re.compile(f"({'|'.join(map(re.escape, places)) or '(?!)'})").split, places


def _is_nocase(words: Sequence[Value]) -> bool:
    return len(words) == 3 and bool(choose(words[0], ("-nocase",)))


@command(
    "map ?-nocase? charMap string",
    "Replaces each key of a list of pairs by its value.",
    "string map {a 1 b 2} abc",
    "12c",
    gives="str",
    options=("-nocase",),
    concept="replace",
)
def map_(*words: Value) -> str:
    mapping, subject, nocase = words[-2], words[-1], len(words) == 3 and _is_nocase(words)
    if mapping.__class__ is str:
        apply = _spelled_mapper(mapping, nocase)
    else:
        items: list[Any] = as_list(mapping)
        items = items if are_texts(items) else texts(items)
        subject = text(subject)
        if not nocase and len(subject) < _SHORT_TEXT and len(items) % 2 == 0 and len(items) <= 2 * _FEW_KEYS:
            return _filled_in(subject, items)
        apply = mapper((*items,), nocase)
    return apply(subject if subject.__class__ is str else text(subject))


@command(
    "match ?-nocase? pattern string",
    "Whether a string matches a pattern of *, ? and [a-z].",
    "string match *.tcl main.tcl",
    "1",
    gives="int",
    options=("-nocase",),
)
def match(*words: Value) -> int:
    pattern, subject = words[-2:]
    if len(words) == 2 and pattern.__class__ is str and subject.__class__ is str:
        return 1 if matcher(pattern)(subject) else 0
    return 1 if glob_match(text(words[-2]), text(words[-1]), _is_nocase(words)) else 0


@command(
    "range string first last",
    "The characters from one index to another.",
    "string range hello 1 end-1",
    "ell",
    gives="str",
    concept="substring",
)
def range_(value: Value, first: Value, last: Value) -> str:
    subject = _spelled(value)
    start, stop = span(first, last, len(subject))
    return subject[start:stop]


@command(
    "repeat string count", "The string several times.", "string repeat ab 3", "ababab", gives="str", concept="repeat"
)
def repeat(value: Value, count: Value) -> str:
    subject, times = text(value), max(integer(count), 0)
    check_size(len(subject) * times, "the string")
    return subject and subject * times


@command(
    "replace string first last ?string?",
    "Replaces or removes a range of characters.",
    "string replace hello 1 3 ipp",
    "hippo",
    gives="str",
)
def replace(value: Value, first: Value, last: Value, new: Value = "") -> str:
    subject = value if value.__class__ is str else text(value)
    if first.__class__ is int and last.__class__ is int and new.__class__ is str and 0 <= first <= last < len(subject):
        return f"{subject[:first]}{new}{subject[last + 1 :]}"
    start, stop = span(first, last, len(subject))
    return subject[:start] + text(new) + subject[stop:] if start < stop else subject


@command("reverse string", "The characters backwards.", "string reverse abc", "cba", gives="str", concept="reverse")
def reverse(value: Value) -> str:
    return text(value)[::-1]


def _recased(change: Callable[[str], str], subject: str, first: Value, last: Value | None) -> str:
    start = max(index(first, len(subject) - 1), 0)
    start, stop = span(start, start if last is None else last, len(subject))
    return subject[:start] + change(subject[start:stop]) + subject[stop:]


@command("tolower string ?first? ?last?", "In lower case.", "string tolower TCL", "tcl", gives="str", concept="lower")
def tolower(value: Value, first: Value | None = None, last: Value | None = None) -> str:
    return letters.lower(text(value)) if first is None else _recased(letters.lower, text(value), first, last)


@command("toupper string ?first? ?last?", "In upper case.", "string toupper tcl", "TCL", gives="str", concept="upper")
def toupper(value: Value, first: Value | None = None, last: Value | None = None) -> str:
    return letters.upper(text(value)) if first is None else _recased(letters.upper, text(value), first, last)


def _titled(word: str) -> str:
    return letters.title(word[:1]) + letters.lower(word[1:])


@command(
    "totitle string ?first? ?last?",
    "With a capital first letter and the rest in lower case.",
    "string totitle {hello WORLD}",
    "Hello world",
    gives="str",
)
def totitle(value: Value, first: Value | None = None, last: Value | None = None) -> str:
    return _titled(text(value)) if first is None else _recased(_titled, text(value), first, last)


@command(
    "trim string ?chars?",
    "Without white space, or the given characters, at either end.",
    "string trim ..a.b.. .",
    "a.b",
    gives="str",
    concept="trim",
)
def trim(value: Value, characters: Value = TRIMMED) -> str:
    return text(value).strip(text(characters))


@command(
    "trimleft string ?chars?", "Trims the start only.", "string trimleft 007 0", "7", gives="str", concept="trim_left"
)
def trimleft(value: Value, characters: Value = TRIMMED) -> str:
    return text(value).lstrip(text(characters))


@command(
    "trimright string ?chars?", "Trims the end only.", "string trimright a// /", "a", gives="str", concept="trim_right"
)
def trimright(value: Value, characters: Value = TRIMMED) -> str:
    return text(value).rstrip(text(characters))


@command(
    "wordend string index", "The index just after the word at an index.", "string wordend {ab cd} 0", "2", gives="int"
)
def wordend(value: Value, where: Value) -> int:
    subject = text(value)
    position = max(index(where, len(subject) - 1), 0)
    word = re.compile(r"\w+|.", re.DOTALL).match(subject, min(position, len(subject)))
    return word.end() if word else len(subject)


@command(
    "wordstart string index",
    "The index where the word at an index starts.",
    "string wordstart {ab cd} 4",
    "3",
    gives="int",
)
def wordstart(value: Value, where: Value) -> int:
    subject = text(value)
    stop = span(0, where, len(subject))[1]
    word = re.match(r"\w+|.", subject[:stop][::-1], re.DOTALL)
    return stop - word.end() if word else 0
