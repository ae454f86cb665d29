"""Tcl's values. Each is a string, held as whichever of `str`, `int`, `float`, `list` and `dict` it was made as.

Any other form stands for its canonical spelling, so `007` and `a  b` stay strings. A dict's keys are `str`. A list or
dict is changed in place only when its reference count shows that nothing else holds it.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from contextlib import contextmanager
from functools import cache, lru_cache
from itertools import chain
from operator import itemgetter
from typing import Any, TypeGuard, TypeVar

from quintet.builtins.common.numbers import in_base, positional
from quintet.builtins.tcl.runtime.notation import SPACE, join_list, split_list
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.errors import did_you_mean
from quintet.limits import MAX_ITEMS

Value = str | int | float | list[Any] | dict[str, Any]  # the items are Values too
Number = int | float
_Form = TypeVar("_Form")

_DIGITS = "[0-9]+(?:_+[0-9]+)*"
INTEGER = rf"0[xX][0-9a-fA-F]+(?:_+[0-9a-fA-F]+)*|0[oO][0-7]+(?:_+[0-7]+)*|0[bB][01]+(?:_+[01]+)*|(?:0[dD])?{_DIGITS}"
REAL = rf"(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})(?:[eE][-+]?{_DIGITS})?|(?i:inf(?:inity)?|nan)"
_BASES = {"0x": 16, "0o": 8, "0b": 2, "0d": 10}
_NOT_FINITE = {"nan": "NaN", "inf": "Inf", "-inf": "-Inf"}
_WORDS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
BOOLEANS = {word[:size]: truth for word, truth in _WORDS.items() for size in range(1, 6) if word[:size] != "o"}
_SHORT_NUMBER = 4000  # digits
_SHORT_WORD, _MAX_WORDS = 25, 1 << 15
_SPELLED_BY_PYTHON = (int, str)
_STARTS = frozenset("+-.0123456789")  # of a number
_NOT_IN_PLAIN_COMMAND = frozenset('$[]{}";#\\')
NUMERALS: dict[int, str] = {}  # the texts of small integers, once `learn_numerals` has been called
_TRUTHS = {**BOOLEANS, "0": False, "1": True}
_INTEGER_LIST = r"(?:[ \t\n]*+(?:0|-?[1-9][0-9]{0,17})(?![^ \t\n]))++[ \t\n]*"
_SMALL = 8  # elements; converting so few is cheaper than remembering them
_LEAST_CONVERSIONS, _MOST_ITEMS_HELD = 8, 1 << 17


def text(value: Value) -> str:
    if value.__class__ is str:
        return value
    if value.__class__ is int:
        try:
            return f"{value}"
        except ValueError:  # more digits than Python spells unasked
            return in_base(value, 10)
    if value.__class__ is list:
        return list_text(value)
    if isinstance(value, dict):
        return list_text([*chain.from_iterable(value.items())])
    return float_text(value)  # type: ignore[arg-type]


def learn_numerals() -> None:
    """A text that is ready, with its hash, makes a quicker key. Programs that compile no keys do without."""
    if not NUMERALS:
        NUMERALS.update({number: f"{number}" for number in range(-64, 2048)})


def texts(values: Iterable[Value]) -> list[str]:
    return [value if value.__class__ is str else text(value) for value in values]


def are_integers(items: Sequence[Any]) -> TypeGuard[list[int]]:
    """Whether there are some, and each is held as an int. Adding them up is the quickest test."""
    try:
        return items[0].__class__ is int and sum(items).__class__ is int
    except (TypeError, IndexError, OverflowError):
        return False


def are_texts(items: Sequence[Any]) -> TypeGuard[list[str]]:
    try:
        return items[0].__class__ is str and "".join(items) is not None
    except (TypeError, IndexError):
        return False


def list_text(items: list[Any]) -> str:
    if not items:
        return ""
    try:
        first = items[0].__class__
        if first is int is items[-1].__class__ and (total := sum(items)).__class__ is int:
            if total in NUMERALS and len(items) > 1:
                return " ".join(itemgetter(*items)(NUMERALS))
            return ("%d " * len(items) % (*items,))[:-1]
        if first is str is items[-1].__class__:
            return " ".join(items) if "".join(items).isalnum() and all(items) else join_list(items)
    except (TypeError, KeyError, ValueError, OverflowError):  # other classes, or numbers that are too large
        pass
    try:
        words = [f"{item}" if item.__class__ in _SPELLED_BY_PYTHON else text(item) for item in items]
    except ValueError:
        words = texts(items)
    return " ".join(words) if "".join(words).isalnum() and all(words) else join_list(words)


def float_text(value: float) -> str:
    spelled = repr(value)
    if "e" in spelled:
        return positional(value) + ".0" if spelled.endswith("e+16") else spelled.replace("e-0", "e-")
    return _NOT_FINITE.get(spelled, spelled)


def canonical(word: str) -> str | Number:
    """A number if that is exactly how the number is spelled, and otherwise the word."""
    if word[-1:].isdigit() and len(word) < 25 and word[0] in "-0123456789" and " " not in word:
        number = parse_number(word)
        if number is not None and text(number) == word:
            return number
    return word


def quickest_form(word: str) -> Value:
    """Where forms are hidden: a number, or a list of integers, if that is spelled just so. Otherwise the word."""
    if " " not in word:
        return canonical(word)
    if word[-1].isdigit() and _is_integer_list()(word) and " ".join(word.split()) == word:
        return [*map(int, word.split())]
    return word


def parse_number(word: str) -> Number | None:
    if word.isdigit() and word.isascii() and len(word) < _SHORT_NUMBER:
        return int(word)
    if word.replace(".", "", 1).isdigit() and word.isascii() and "." in word:
        return float(word)
    if word[:1] == "-" and word[1:].isdigit() and word.isascii() and len(word) < _SHORT_NUMBER:
        return int(word)
    start = word.lstrip(SPACE)[:3]
    return _parse_unusual_number(word) if start[:1] in _STARTS or start.lower() in ("inf", "nan") else None


@lru_cache(maxsize=4096)
def _parse_unusual_number(word: str) -> Number | None:
    match = re.fullmatch(rf"([-+]?)(?:({INTEGER})|({REAL}))", word.strip(SPACE))
    if not match:
        return None
    if match[3]:
        return float(match[0].replace("_", ""))
    digits = match[2].replace("_", "")
    base = _BASES.get(digits[:2].lower())
    if base not in (None, 10):
        return int(match[1] + digits[2:], base)
    return parse_decimal(match[1] + (digits[2:] if base else digits))


def parse_decimal(digits: str) -> int:
    """Python's own conversion takes quadratic time, during which Ctrl-C is not heard."""
    if len(digits) < _SHORT_NUMBER:
        return int(digits)
    if digits[0] in "+-":
        return parse_decimal(digits[1:]) * (-1 if digits[0] == "-" else 1)
    half = len(digits) // 2
    scale: int = 10**half
    return parse_decimal(digits[:-half]) * scale + parse_decimal(digits[-half:])


class _Numbers(dict[str, Number | None]):
    """The number that any text spells, or None. Text never turns into a number, so short ones are remembered."""

    def __missing__(self, word: str) -> Number | None:
        number = parse_number(word)
        if len(word) < _SHORT_WORD:
            if len(self) >= _MAX_WORDS:
                self.clear()
            self[word] = number
        return number


NUMBERS = _Numbers()


def maybe_number(value: Value) -> Number | None:
    if value.__class__ is str:
        return NUMBERS[value]
    if value.__class__ is int or value.__class__ is float:
        return value
    return parse_number(text(value)) if isinstance(value, list) and len(value) == 1 else None


def expected(what: str, value: Value) -> TclError:
    shown = text(value)
    return TclError(f'expected {what} but got "{shown[:200]}"', "TCL VALUE NUMBER")


def integer(value: Value) -> int:
    if value.__class__ is int:
        return value
    number = NUMBERS[value] if value.__class__ is str else maybe_number(value)
    if number.__class__ is not int:
        raise expected("integer", value)
    return number


def number(value: Value) -> Number:
    found = maybe_number(value)
    if found is None:
        raise expected("number", value)
    return found


def to_float(value: Number) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def real(value: Value) -> float:
    if value.__class__ is float and value == value:
        return value
    found = maybe_number(value)
    if found is None:
        raise expected("floating-point number", value)
    if found != found:
        raise TclError("floating point value is Not a Number", "TCL VALUE DOUBLE NAN")
    return to_float(found)


def truth(value: Value) -> bool:
    if value.__class__ is int:
        return value != 0
    if value.__class__ is str and value in _TRUTHS:
        return _TRUTHS[value]
    found = maybe_number(value)
    if found is not None:
        return real(found) != 0
    word = BOOLEANS.get(text(value).lower())
    if word is None:
        raise expected("boolean value", value)
    return word


def index(value: Value, last: int) -> int:
    """A position such as `3`, `end-1` or `1+2`, where `end` is `last`."""
    if value.__class__ is int:
        return value
    if value == "end":
        return last
    if value.__class__ is str and (number := NUMBERS[value]).__class__ is int:
        return number
    word = text(value)
    first, sign, second = word.partition("+" if "+" in word else "-")
    if first.isdigit() and second.isdigit() and len(word) < _SHORT_WORD and word.isascii():
        return int(first) + int(sign + second)
    from_end, offset = _parse_index(word)
    return last + offset if from_end else offset


@lru_cache(maxsize=1024)
def _parse_index(word: str) -> tuple[bool, int]:
    found = parse_number(word)
    if isinstance(found, int):
        return False, found
    match = re.fullmatch(rf"(end|[-+]?(?:{INTEGER}))(?:([-+])([-+]?(?:{INTEGER})))?", word.strip(SPACE))
    if not match:
        raise TclError(f'bad index "{word}": must be integer?[+-]integer? or end?[+-]integer?', "TCL VALUE INDEX")
    offset = integer(match[3] or 0) * (-1 if match[2] == "-" else 1)
    return (True, offset) if match[1] == "end" else (False, integer(match[1]) + offset)


def span(first: Value, last: Value, size: int) -> tuple[int, int]:
    """Two inclusive indices as the bounds of a slice that lies within `size` items."""
    start = first if first.__class__ is int else index(first, size - 1)
    stop = (last if last.__class__ is int else index(last, size - 1)) + 1
    if not 0 <= start <= size:
        start = 0 if start < 0 else size
    if stop < start:
        return start, start
    return start, size if stop > size else stop


class Forms:
    """Python's API shows which form a value is held in. A program that runs alone shows only text."""

    are_hidden = False  # so any form that stands for the same text will do
    caches: list[Any] = []  # noqa: RUF012 (of the whole process, as what they remember is)


@contextmanager
def hidden_forms() -> Iterator[None]:
    """For a program that has the process to itself."""
    Forms.are_hidden = True
    try:
        yield
    finally:
        Forms.are_hidden = False
        _parsed_list.cache_clear()
        _parsed_dict.cache_clear()
        for table in Forms.caches:
            table.clear()


@lru_cache(maxsize=256)
def _parsed_list(spelling: str) -> list[Any]:
    if Forms.are_hidden and spelling.lstrip()[:1] in "-0123456789" and _is_integer_list()(spelling):
        return [*map(int, spelling.split())]
    return split_list(spelling)


@cache
def _is_integer_list() -> Callable[[str], object]:
    return re.compile(_INTEGER_LIST).fullmatch


class _Conversions(dict[int, tuple[Sized, _Form]]):
    """The latest between list and dict, by the original's identity. Holding that keeps it from changing in place."""

    items_held = 0

    def remember(self, original: Sized, converted: _Form) -> _Form:
        if self.items_held > _MOST_ITEMS_HELD and len(self) >= _LEAST_CONVERSIONS:
            self.clear()
            self.items_held = 0
        self[id(original)] = original, converted
        self.items_held += len(original) + 1
        return converted


_AS_LISTS, AS_DICTS = _Conversions[list[Value]](), _Conversions[dict[str, Value]]()


def as_list(value: Value) -> list[Value]:
    """The value's elements, which the caller must not change."""
    if value.__class__ is list:
        return value
    if value.__class__ is str:
        return _parsed_list(value)
    if not isinstance(value, dict):
        return [value]
    if known := _AS_LISTS.get(id(value)):
        return known[1]
    items = list(chain.from_iterable(value.items()))
    return _AS_LISTS.remember(value, items) if len(value) > _SMALL else items


def as_dict(value: Value) -> dict[str, Value]:
    """The value's keys and values, which the caller must not change."""
    if value.__class__ is dict:
        return value
    if value.__class__ is not list:
        return _parsed_dict(value if value.__class__ is str else text(value))
    if known := AS_DICTS.get(id(value)):
        return known[1]
    return AS_DICTS.remember(value, pairs(value)) if len(value) > _SMALL else pairs(value)


@lru_cache(maxsize=256)
def _parsed_dict(spelling: str) -> dict[str, Value]:
    items: list[Any] = split_list(spelling, "dict")
    if Forms.are_hidden:
        items[1::2] = map(quickest_form, items[1::2])
    return pairs(items)


def pairs(items: Sequence[Value]) -> dict[str, Value]:
    if len(items) % 2:
        raise TclError("missing value to go with key", "TCL VALUE DICTIONARY")
    remaining = iter(items)
    return {key if key.__class__ is str else text(key): next(remaining) for key in remaining}


def concat(values: Sequence[Value]) -> Value:
    joined: list[Value] = []
    for value in values:
        if value.__class__ is not list:
            return " ".join(filter(None, map(_trimmed, texts(values))))
        joined += value
    return joined


def concat_as_list(values: Sequence[Value]) -> list[Value] | None:
    """A list with the text that `concat` gives, if the values are plainly lists."""
    joined: list[Value] = []
    for value in values:
        if value.__class__ is list:
            if joined and value and value[0].__class__ is str and value[0][:1] == "#":
                return None  # which is in braces only at the start of a list
            if len(joined) + len(value) > MAX_ITEMS:
                return None
            joined += value
        elif value.__class__ is int or (value.__class__ is str and value.isalnum()):
            joined.append(value)
        elif value.__class__ is str and len(value) < _SHORT_WORD and (words := _plain_words(value)):
            joined += words
        elif value != "":
            return None
    return joined


def script_of(pieces: Sequence[Value]) -> Value:
    """One plain command is given as its words, since a new text would have to be parsed."""
    if len(pieces) == 1:
        return pieces[0]
    if Forms.are_hidden and (words := _command_of(pieces)) is not None:
        return words
    script = concat(pieces)
    if isinstance(script, str) and (plain := _plain_words(script)):
        return [*plain]
    return script


def _command_of(pieces: Sequence[Value]) -> list[Value] | None:
    """The words that `concat` would spell out, where they are plain to see."""
    words: list[Value] = []
    for piece in pieces:
        if piece.__class__ is not str:
            words += piece if piece.__class__ is list else as_list(piece)
        elif plain := _plain_words(piece):
            words += plain
        elif piece:
            return None
    return words


@lru_cache(maxsize=1024)
def _plain_words(script: str) -> Sequence[Value]:
    """None of them unless there are just single spaces between, and nothing to substitute."""
    if not (script.isprintable() and _NOT_IN_PLAIN_COMMAND.isdisjoint(script)):
        return ()
    parts = script.split(" ")
    return (*map(canonical, parts),) if all(parts) else ()


def _trimmed(word: str) -> str:
    """Without outer white space, except a space that a backslash protects."""
    word = word.lstrip(SPACE)
    kept = word.rstrip(SPACE)
    return word[: len(kept) + 1] if kept.endswith("\\") else kept


def alternatives(names: Sequence[str]) -> str:
    return " or ".join(names) if len(names) < 3 else f"{', '.join(names[:-1])}, or {names[-1]}"


def options_of(words: Sequence[Value], names: Sequence[str]) -> dict[str, Value]:
    """An even number of words, as the full names of options with their values."""
    return {choose(name, names): value for name, value in zip(words[::2], words[1::2], strict=True)}


def choose(value: Value, names: Sequence[str], what: str = "option", listed: Sequence[str] = ()) -> str:
    """The one of `names` that the value spells or abbreviates. An error offers the `listed` ones, or else all."""
    word = text(value)
    if word in names:
        return word
    matches = [name for name in names if name.startswith(word)]
    if len(matches) == 1 and word:
        return matches[0]
    fault = "ambiguous" if len(matches) > 1 else "bad"
    message = f'{fault} {what} "{word}": must be {alternatives(listed or names)}'
    raise TclError(message, ["TCL", "LOOKUP", "INDEX", what, word], hint=did_you_mean(word, names))
