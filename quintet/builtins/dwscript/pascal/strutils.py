"""StrUtils, beyond what DWScript's own library has."""

import itertools
import re
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from functools import partial
from typing import Any

from quintet.builtins.dwscript import arrays, operators, text, text_numbers
from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.pascal import system, sysutils
from quintet.builtins.dwscript.text import pad_left, pad_right
from quintet.builtins.dwscript.types import CHAR, INTEGER, Type, Typed
from quintet.builtins.dwscript.values import PascalError
from quintet.limits import check_size

unit = Members("StrUtils", setup="uses StrUtils;")
TOPICS = (unit,)
_NUMERALS = dict(
    zip("M CM D CD C XC L XL X IX V IV I".split(), (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1), strict=True)
)
_SOUNDS = {
    letter: str(code) for code, group in enumerate(("BFPV", "CGJKQSXZ", "DT", "L", "MN", "R"), 1) for letter in group
}
_DELIMITERS = "".join(map(chr, range(33))) + ",.;/\\:'\"`()[]{}"
unit.constant(
    "StdWordDelims",
    Typed(sum(1 << ord(mark) for mark in _DELIMITERS), Type("set", element=CHAR)),
    "Blanks, punctuation and brackets.",
)


def _declare_pair(
    name: str, parameters: str, summary: str, arguments: str, results: str, function: Callable[..., object]
) -> None:
    """A function in two forms: `NameStr` minds case and `NameText` does not."""

    def ignoring_case(*given: Any) -> object:
        return function(*(item.lower() if isinstance(item, str) else [part.lower() for part in item] for item in given))

    exact, loose = results.split()
    unit(f"{name}Str{parameters}", f"{summary}.", f"{name}Str({arguments})", exact, aliases=(f"Ansi{name}Str",))(
        function
    )
    unit(
        f"{name}Text{parameters}",
        f"{summary}, ignoring case.",
        f"{name}Text({arguments})",
        loose,
        aliases=(f"Ansi{name}Text",),
    )(ignoring_case)


_declare_pair(
    "Contains",
    "(s: String, part: String) -> Boolean",
    "Whether a part is there",
    "'ab', 'B'",
    "False True",
    lambda s, part: bool(part) and part in s,
)
_declare_pair(
    "Starts",
    "(part: String, s: String) -> Boolean",
    "Whether it starts so",
    "'A', 'ab'",
    "False True",
    lambda part, s: s.startswith(part),
)
_declare_pair(
    "Ends",
    "(part: String, s: String) -> Boolean",
    "Whether it ends so",
    "'B', 'ab'",
    "False True",
    lambda part, s: s.endswith(part),
)
_declare_pair(
    "Index",
    "(s: String, const choices: array of String) -> LongInt",
    "Its index among some strings, or -1",
    "'B', ['a', 'b']",
    "-1 1",
    lambda s, choices: arrays.index_of(choices, s),
)
_declare_pair(
    "Match",
    "(s: String, const choices: array of String) -> Boolean",
    "Whether it is among some strings",
    "'B', ['a', 'b']",
    "False True",
    lambda s, choices: s in choices,
)
unit(
    "ReplaceStr(s: String, old: String, new: String) -> String",
    "Replaces every match.",
    "ReplaceStr('aA', 'a', '-')",
    "'-A'",
    aliases=("AnsiReplaceStr",),
)(text.replace)
unit(
    "ReplaceText(s: String, old: String, new: String) -> String",
    "The same, ignoring case.",
    "ReplaceText('aA', 'a', '-')",
    "'--'",
    aliases=("AnsiReplaceText",),
)(lambda *given: sysutils.replace(given[0], given[1], given[2], sysutils.REPLACE_ALL | sysutils.IGNORE_CASE))
unit(
    "IfThen(test: Boolean, yes: String, no?: String) -> String",
    "One of two strings, both of which are computed.",
    "IfThen(1 > 2, 'a', 'b')",
    "'b'",
)(lambda test, yes, no="": yes if test else no)
unit("AnsiReverseString(s: String) -> String", "The characters in reverse.", "AnsiReverseString('ab')", "'ba'")(
    lambda s: s[::-1]
)
unit("AnsiLeftStr(s: String, count: Integer) -> String", "The first characters.", "AnsiLeftStr('abc', 2)", "'ab'")(
    lambda s, count: text.copy(s, 1, count)
)
unit("AnsiRightStr(s: String, count: Integer) -> String", "The last characters.", "AnsiRightStr('abc', 2)", "'bc'")(
    lambda s, count: text.copy(s, len(s) - count + 1, count)
)
unit("AnsiMidStr(s: String, index: Integer, count: Integer) -> String", "As `Copy`.", "AnsiMidStr('abc', 2, 1)", "'b'")(
    text.copy
)
unit(
    "StuffString(s: String, index: Integer, count: Integer, new: String) -> String",
    "With a part replaced.",
    "StuffString('abcd', 2, 2, '-')",
    "'a-d'",
)(lambda s, index, count, new: text.copy(s, 1, index - 1) + new + text.copy(s, index + count))
unit("RPos(part: String, s: String) -> Integer", "The position of the last match, or 0.", "RPos('a', 'aba')", "3")(
    lambda part, s: s.rfind(part) + 1 if part else 0
)
unit(
    "RPosEx(part: String, s: String, last: Integer) -> Integer",
    "The same, up to a position.",
    "RPosEx('a', 'aba', 2)",
    "1",
)(lambda part, s, last: text.copy(s, 1, last).rfind(part) + 1 if part else 0)
unit("PadCenter(s: String, width: Integer) -> String", "In the middle of spaces.", "PadCenter('a', 4)", "'  a '")(
    lambda s, width: pad_right(text.repeat(" ", width // 2 - len(s) // 2) + s, width)
)
unit(
    "AddChar(fill: Char, s: String, width: Integer) -> String", "Filled on the left.", "AddChar('0', '7', 3)", "'007'"
)(lambda fill, s, width: pad_left(s, width, fill))
unit(
    "AddCharR(fill: Char, s: String, width: Integer) -> String",
    "Filled on the right.",
    "AddCharR('.', 'a', 3)",
    "'a..'",
)(lambda fill, s, width: pad_right(s, width, fill))
unit("DelSpace(s: String) -> String", "Without spaces.", "DelSpace('a b')", "'ab'")(lambda s: s.replace(" ", ""))
unit("DelSpace1(s: String) -> String", "With each run of spaces as one.", "DelSpace1('a   b')", "'a b'")(
    lambda s: re.sub(" +", " ", s)
)
unit("DelChars(s: String, c: Char) -> String", "Without a character.", "DelChars('a-b', '-')", "'ab'")(
    lambda s, c: s.replace(c, "")
)
unit("Tab2Space(s: String, count: Byte) -> String", "With spaces for each tab.", "Tab2Space(#9'a', 2)", "'  a'")(
    lambda s, count: text.replace(s, "\t", " " * count)
)


def _members(bits: int) -> str:
    return "".join(map(chr, operators.set_elements(bits, 0)))


def _words(string: str, delimiters: int) -> list[re.Match[str]]:
    return list(re.finditer(f"[^{re.escape(_members(delimiters))}]+" if delimiters else "(?s).+", string))


def _nth(number: int, items: Sequence[Any], missing: object) -> Any:
    return items[number - 1] if 0 < number <= len(items) else missing


unit(
    "WordCount(s: String, delimiters: set of Char) -> Integer", "The number of words.", "WordCount('a  b', [' '])", "2"
)(lambda s, marks: len(_words(s, marks)))
unit(
    "ExtractWord(number: Integer, s: String, delimiters: set of Char) -> String",
    "A word, counted from 1.",
    "ExtractWord(2, 'a  b', [' '])",
    "'b'",
)(lambda number, s, marks: _nth(number, _words(s, marks), [""])[0])
unit(
    "WordPosition(number: Integer, s: String, delimiters: set of Char) -> Integer",
    "Where a word starts, or 0.",
    "WordPosition(2, 'a  b', [' '])",
    "4",
)(lambda number, s, marks: _nth(number, [word.start() + 1 for word in _words(s, marks)], 0))
unit(
    "IsWordPresent(word: String, s: String, delimiters: set of Char) -> Boolean",
    "Whether a word is there.",
    "IsWordPresent('b', 'ab', [' '])",
    "False",
)(lambda wanted, s, marks: any(word[0] == wanted for word in _words(s, marks)))
unit(
    "ExtractDelimited(number: Integer, s: String, delimiters: set of Char) -> String",
    "A field, which may be empty.",
    "ExtractDelimited(3, 'a,,b', [','])",
    "'b'",
)(lambda number, s, marks: _nth(number, split_at(s, list(_members(marks))), ""))
unit(
    "SplitString(s: String, delimiters: String) -> array of String",
    "The parts between any of some characters.",
    "SplitString('a,b c', ', ')",
    "['a', 'b', 'c']",
)(lambda s, marks: split_at(s, list(marks)))
unit(
    "PosSet(characters: set of Char, s: String) -> Integer",
    "The position of the first of some characters, or 0.",
    "PosSet(['b', 'c'], 'abc')",
    "2",
)(lambda marks, s: text.find_delimiter(_members(marks), s) if set(s) & set(_members(marks)) else 0)
unit(
    "TrimSet(s: String, characters: set of Char) -> String",
    "Without some characters at either end.",
    "TrimSet('-a-', ['-'])",
    "'a'",
)(lambda s, marks: s.strip(_members(marks)))
unit(
    "TrimLeftSet(s: String, characters: set of Char) -> String",
    "Without them at the start.",
    "TrimLeftSet('-a-', ['-'])",
    "'a-'",
)(lambda s, marks: s.lstrip(_members(marks)))
unit(
    "TrimRightSet(s: String, characters: set of Char) -> String",
    "Without them at the end.",
    "TrimRightSet('-a-', ['-'])",
    "'-a'",
)(lambda s, marks: s.rstrip(_members(marks)))


def _trim_in_place(strip: Callable[[str, str], str], holder: Any, key: object, marks: int) -> None:
    holder[key] = strip(holder[key], _members(marks))


for _name, _where, _strip, _result in (
    ("Leading", "the start", str.lstrip, "'a-'"),
    ("Trailing", "the end", str.rstrip, "'-a'"),
    ("Pad", "both ends", str.strip, "'a'"),
):
    unit(
        f"Remove{_name}Chars(var s: String, characters: set of Char)",
        f"Removes some characters from {_where}.",
        f"var s := '-a-'; Remove{_name}Chars(s, ['-']); s",
        _result,
    )(partial(_trim_in_place, _strip))


@unit(
    "ExtractSubstr(s: String, var position: Integer, delimiters: set of Char) -> String",
    "The text up to the next delimiter, after which it leaves the position.",
    "var at := 1; ExtractSubstr('a,b', at, [',']) + IntToStr(at)",
    "'a3'",
)
def extract_part(string: str, holder: Any, key: object, delimiters: int) -> str:
    start, marks = max(holder[key] - 1, 0), _members(delimiters)
    stop = next((n for n in range(start, len(string)) if string[n] in marks), max(len(string), start))
    holder[key] = max(len(string) - len(string[stop:].lstrip(marks)), stop) + 1
    return string[start:stop]


@unit(
    "StringsReplace(s: String, const old: array of String, const new: array of String, flags: TReplaceFlags) -> String",
    "Replaces several parts at once.",
    "StringsReplace('ab', ['a', 'b'], ['b', 'c'], [rfReplaceAll])",
    "'bc'",
)
def replace_several(string: str, old: list[str], new: list[str], flags: int) -> str:
    pairs = [pair for pair in zip(old, new, strict=False) if pair[0]]
    if not pairs:
        return string
    check_size(len(string) * max(map(len, new)), "the string")
    pattern = re.compile("|".join(f"({re.escape(part)})" for part, _ in pairs), flags & sysutils.IGNORE_CASE and re.I)
    return pattern.sub(lambda match: pairs[(match.lastindex or 1) - 1][1], string, not flags & sysutils.REPLACE_ALL)


unit(
    "IsWild(s: String, pattern: String, ignoreCase: Boolean) -> Boolean",
    "Whether it fits a pattern with `*` and `?`.",
    "IsWild('abc', 'A*', True)",
    "True",
)(lambda s, pattern, folds: fnmatchcase(*(p.lower() if folds else p for p in (s, pattern.replace("[", "[[]")))))
unit(
    "PosSetEx(characters: set of Char, s: String, start: Integer) -> Integer",
    "The position of the next of some characters, or 0.",
    "PosSetEx(['a'], 'aba', 2)",
    "3",
)(lambda marks, s, start: next((n for n, c in enumerate(s, 1) if n >= start and marks >> ord(c) & 1), 0))


def split_at(string: str, separators: list[str]) -> list[str]:
    if len(separators) == 1 and separators[0]:
        return string.split(separators[0])
    pattern = "|".join(re.escape(separator) for separator in separators if separator)
    return re.split(pattern, string) if pattern else [string]


@unit(
    "AnsiProperCase(s: String, delimiters: set of Char) -> String",
    "Each word with a capital.",
    "AnsiProperCase('aB c', [' '])",
    "'Ab C'",
)
def proper_case(string: str, delimiters: int) -> str:
    starts = {word.start() for word in _words(string, delimiters)}
    return "".join(letter.upper() if place in starts else letter.lower() for place, letter in enumerate(string))


@unit(
    "Copy2SymbDel(var s: String, mark: Char) -> String",
    "Takes what comes before a character off a string.",
    "var s := 'a,b'; Copy2SymbDel(s, ',') + s",
    "'ab'",
)
def take_until(holder: Any, key: object, mark: str = " ") -> str:
    taken, _, holder[key] = holder[key].partition(mark)
    return str(taken)


unit("Copy2SpaceDel(var s: String) -> String", "The same for a space.", "var s := 'a b'; Copy2SpaceDel(s)", "'a'")(
    take_until
)
unit("Copy2Symb(s: String, mark: Char) -> String", "What comes before a character.", "Copy2Symb('a,b', ',')", "'a'")(
    lambda s, mark: s.partition(mark)[0]
)
unit("Copy2Space(s: String) -> String", "What comes before a space.", "Copy2Space('a b')", "'a'")(
    lambda s: s.partition(" ")[0]
)
unit("Numb2USA(digits: String) -> String", "With commas between thousands.", "Numb2USA('1234567')", "'1,234,567'")(
    lambda digits: re.sub(r"(?<=[0-9])(?=(?:[0-9]{3})+$)", ",", digits)
)
unit(
    "Dec2Numb(n: Cardinal, digits: Byte, base: Byte) -> String",
    "In a base, with at least so many digits.",
    "Dec2Numb(255, 3, 16)",
    "'0FF'",
)(lambda n, digits, base: pad_left(text_numbers.integer_text(n, base).upper(), digits, "0"))
unit("Numb2Dec(s: String, base: Byte) -> Integer", "Reads a number in a base.", "Numb2Dec('FF', 16)", "255")(
    text_numbers.text_integer
)
unit("Hex2Dec(s: String) -> Integer", "Reads a hexadecimal number.", "Hex2Dec('FF')", "255")(
    lambda s: sysutils.number_from(INTEGER, "$" + s.removeprefix("$"))
)
unit(
    "IntToBin(value: Int64, digits: Integer, group?: Integer) -> String",
    "Exactly so many binary digits, perhaps with a space between groups.",
    "begin WriteLn(IntToBin(13, 3, 2)) end.",
    "1 01",
)(lambda value, digits, group=0: _in_groups(system.last_digits("b", value, digits), group))


def _in_groups(digits: str, size: int) -> str:
    return re.sub(f"(?<=.)(?=(?:.{{{size}}})+$)", " ", digits) if 0 < size < len(digits) else digits


@unit("IntToRoman(n: Integer) -> String", "In Roman numerals.", "IntToRoman(1994)", "'MCMXCIV'")
def to_roman(number: int) -> str:
    pieces = []
    for numeral, value in _NUMERALS.items():
        count, number = divmod(max(number, 0), value)
        pieces.append(text.repeat(numeral, count))
    return "".join(pieces)


@unit("RomanToInt(s: String) -> Integer", "Reads Roman numerals.", "RomanToInt('XIV')", "14")
def from_roman(string: str) -> int:
    numerals = re.findall("|".join(sorted(_NUMERALS, key=len, reverse=True)), string.upper())
    if "".join(numerals) != string.upper():
        raise PascalError("EConvertError", f"{string} is not a valid Roman numeral")
    return sum(_NUMERALS[numeral] for numeral in numerals)


@unit("Soundex(s: String, length?: Byte) -> String", "A code for how a name sounds.", "Soundex('Robert')", "'R163'")
def soundex(name: str, length: int = 4) -> str:
    name = name.upper()
    codes = [_SOUNDS.get(letter, "") for letter in name[:1] + re.sub("[HW]", "", name[1:])]
    changes = [code for before, code in itertools.pairwise(codes) if code != before]
    return (name[:1] + "".join(changes)).ljust(length, "0")[:length] if name else ""


unit(
    "IsEmptyStr(s: String, blanks: set of Char) -> Boolean",
    "Whether it has only such characters.",
    "IsEmptyStr('  ', [' '])",
    "True",
)(lambda s, marks: not s.strip(_members(marks)))
unit(
    "NPos(part: String, s: String, number: Integer) -> Integer",
    "The position of a later match, or 0.",
    "NPos('a', 'aba', 2)",
    "3",
)(lambda part, s, number: _nth(number, [match.start() + 1 for match in re.finditer(f"(?={re.escape(part)})", s)], 0))
