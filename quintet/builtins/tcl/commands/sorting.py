"""`lsort` and `lsearch`."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache, partial
from itertools import compress, count, pairwise, repeat
from operator import eq, not_
from typing import Any

from quintet.builtins.common import letters
from quintet.builtins.common.sorting import sorted_by
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.globbing import matcher
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.patterns import compile_regexp
from quintet.builtins.tcl.runtime.searching import position_in, stretches
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import (
    Value,
    are_integers,
    are_texts,
    as_list,
    choose,
    index,
    integer,
    maybe_number,
    real,
    text,
)

SORTING = Commands("Lists")
_TYPES = ("-ascii", "-command", "-dictionary", "-integer", "-real")
_WILD = frozenset("*?[\\")
_DIRECTIONS = ("-decreasing", "-increasing")
_STYLES = ("-exact", "-glob", "-regexp", "-sorted", "-bisect")
_SORT_OPTIONS = (
    "-ascii", "-command", "-decreasing", "-dictionary", "-increasing", "-index", "-indices", "-integer", "-nocase",
    "-real", "-stride", "-unique",
)  # fmt: skip
_SEARCH_OPTIONS = (
    "-all", "-ascii", "-bisect", "-decreasing", "-dictionary", "-exact", "-glob", "-increasing", "-index", "-inline",
    "-integer", "-nocase", "-not", "-real", "-regexp", "-sorted", "-start", "-stride", "-subindices",
)  # fmt: skip
_MISSING_VALUES = {
    "-command": '"-command" option must be followed by comparison command',
    "-index": '"-index" option must be followed by list index',
    "-stride": '"-stride" option must be followed by stride length',
    "-start": "missing starting index",
}


_Key = Callable[[Value], Any]  # gives something that Python can order
_DIGITS = re.compile("([0-9]+)").split


class _Options:
    """Of options that exclude each other, the last counts."""

    def __init__(self, words: Sequence[Value], known: Sequence[str], least_stride: int) -> None:
        self.given: dict[str, Value] = {}
        self.type, self.style, self.decreasing = "-ascii", "-glob", False
        remaining = iter(words)
        for word in remaining:
            option = choose(word, known)
            value = next(remaining, None) if option in _MISSING_VALUES else 1
            if value is None:
                raise TclError(_MISSING_VALUES[option], "TCL ARGUMENT MISSING")
            self.given[option] = value
            self.type = option if option in _TYPES else self.type
            self.style = option if option in _STYLES else self.style
            self.decreasing = option == "-decreasing" if option in _DIRECTIONS else self.decreasing
        self.stride = integer(self.given.get("-stride", 1))
        if "-stride" in self.given and self.stride < least_stride:
            raise TclError(f"stride length must be at least {least_stride}", "TCL OPERATION LSORT BADSTRIDE")
        self.path = as_list(self.given.get("-index", ""))
        self.offset = 0  # of the compared element within its group
        for step in self.path:
            if index(step, 1 << 62) < 0 or (text(step).startswith("end") and index(step, 0) > 0):
                raise TclError(f'index "{text(step)}" out of range', "TCL VALUE INDEX OUTOFRANGE")
        if self.stride > 1 and self.path:
            self.offset, self.path = index(self.path[0], self.stride - 1), self.path[1:]
            if not 0 <= self.offset < self.stride:
                raise TclError('when used with "-stride", the leading "-index" value must be within the group')
        is_plain = self.given.keys() <= {"-unique", "-ascii", "-integer", *_DIRECTIONS}
        self.drops_copies = is_plain and "-unique" in self.given
        self.reorders_only = self.stride == 1 and "-unique" not in self.given and "-indices" not in self.given

    def leaders(self, items: list[Value]) -> list[Value]:
        """The element of each group that is compared, or that holds what is."""
        if len(items) % self.stride:
            raise TclError("list size must be a multiple of the stride length", "TCL OPERATION LSORT BADSTRIDE")
        return items if self.stride == 1 else items[self.offset :: self.stride]

    def inner(self, value: Value, positions: list[int] | None = None) -> Value:
        for step in self.path:
            items = value if value.__class__ is list else as_list(value)
            position = step if step.__class__ is int else index(step, len(items) - 1)
            if not 0 <= position < len(items):
                raise TclError(
                    f'element {position} missing from sublist "{text(value)}"', "TCL OPERATION LSORT INDEXFAILED"
                )
            value = items[position]
            if positions is not None:
                positions.append(position)
        return value

    def column(self, leaders: list[Any]) -> list[Value] | None:
        """What `-index` picks from each, if that is plain to see."""
        if not self.path:
            return leaders
        step = -1 if self.path[0] == "end" else maybe_number(self.path[0])
        if len(self.path) > 1 or step.__class__ is not int:
            return None
        try:
            return [(row if row.__class__ is list else as_list(row))[step] for row in leaders]
        except (IndexError, TclError):
            return None

    @cached_property
    def key(self) -> _Key:
        if self.type == "-ascii":
            return (lambda value: letters.lower(text(value))) if "-nocase" in self.given else text
        keys: dict[str, _Key] = {"-integer": integer, "-real": real, "-dictionary": dictionary_key}
        return keys[self.type]

    def keys(self, values: list[Value]) -> list[Any]:
        key = self.key
        if (key is integer and are_integers(values)) or (key is text and are_texts(values)):
            return values
        if key is real and {*map(type, values)} == {float} and (total := sum(values)) == total:  # type: ignore[arg-type]
            return values
        return [*map(key, values)]


@lru_cache(maxsize=256, typed=True)
def _read_options(is_search: bool, *words: Any) -> _Options:
    return _Options(words, _SEARCH_OPTIONS, 1) if is_search else _Options(words, _SORT_OPTIONS, 2)


def _options(words: Sequence[Any], *, is_search: bool) -> _Options:
    try:
        return _read_options(is_search, *words)
    except TypeError:  # a list is among them, and cannot be remembered
        return _read_options.__wrapped__(is_search, *words)


def dictionary_key(value: Value) -> tuple[str, str]:
    """Letters sort without regard to case and digits as numbers. Capitals and fewer leading zeros break ties."""
    word = value if value.__class__ is str else text(value)
    if word.isascii() and word.isalpha():
        return word.lower(), word
    main, ties = _DIGITS(letters.lower(word)), _DIGITS(word)
    for place in range(1, len(main), 2):
        digits = main[place].lstrip("0")
        main[place], ties[place] = f"0{_size(digits)}{digits}", _size(main[place])
    if not word.isascii():
        ties[::2] = ["".join("a" if letter.islower() else "A" for letter in part) for part in ties[::2]]
    return "".join(main), "".join(ties)


def _size(digits: str) -> str:
    """Sorts as the length does."""
    return chr(len(digits) >> 16) + chr(len(digits) & 0xFFFF)


def _comparison(interp: Interp, command: Value) -> Callable[[Value, Value], int]:
    call = interp.callback(command, 2)

    # Python asks whether the later element is less; Tcl's commands expect the earlier one first.
    def compare(later: Value, earlier: Value) -> int:
        order = call(earlier, later)
        number = order if order.__class__ is int else maybe_number(order)
        if number.__class__ is not int:
            raise TclError("-compare command returned non-integer result", "TCL OPERATION LSORT COMPARISONFAILED")
        return -number

    return compare


@SORTING.command(
    "lsort ?options? list",
    "A sorted list.",
    "lsort -integer -decreasing {3 10 2}",
    "10 3 2",
    needs="interp",
    gives="list",
    counts=(1, 99),
    options=_SORT_OPTIONS,
    concept="sort",
)
def lsort(interp: Interp, *words: Value) -> list[Value]:
    options = _options(words[:-1], is_search=False)
    items = words[-1] if words[-1].__class__ is list else as_list(words[-1])
    given, stride = options.given, options.stride
    if options.reorders_only and not options.path:
        return _sorted(interp, options, items)
    if options.drops_copies and options.keys(items) is items:
        return sorted({*items}, reverse=options.decreasing)
    leaders = options.leaders(items)
    order = _order(interp, options, options.column(leaders) or [*map(options.inner, leaders)])
    if stride > 1:
        order = [group * stride + offset for group in order for offset in range(stride)]
    return [*order] if "-indices" in given else [items[position] for position in order]


def _sorted(interp: Interp, options: _Options, items: list[Any]) -> list[Value]:
    if options.type == "-command":
        return sorted_by(items, _comparison(interp, options.given["-command"]), reverse=options.decreasing)
    keys = options.keys(items)
    # Python asks for the keys in order.
    return sorted(items, key=None if keys is items else partial(next, iter(keys)), reverse=options.decreasing)


def _order(interp: Interp, options: _Options, values: list[Value]) -> list[int]:
    """The positions of the values when they are sorted. With `-unique`, the last of equal ones stays."""
    positions, is_unique = range(len(values)), "-unique" in options.given
    if options.type != "-command":
        keys = options.keys(values)
        kept = dict(zip(keys, positions, strict=True)).values() if is_unique else positions
        return sorted(kept, key=keys.__getitem__, reverse=options.decreasing)
    differ = _comparison(interp, options.given["-command"])
    order = sorted_by([*positions], lambda this, that: differ(values[this], values[that]), reverse=options.decreasing)
    if not is_unique:
        return order
    return [this for this, after in pairwise(order) if differ(values[after], values[this])] + order[-1:]


def _text_test(options: _Options, pattern: Value) -> Callable[[str], object]:
    """For `-glob` and `-regexp`."""
    nocase = "-nocase" in options.given
    if options.style == "-regexp":
        return compile_regexp(text(pattern), "i" * nocase).search
    if not nocase:
        return matcher(text(pattern))
    matches = matcher(letters.lower(text(pattern)))
    return lambda word: matches(letters.lower(word))


def _bisect(options: _Options, leaders: list[Value], pattern: Value, start: int) -> list[int]:
    key = options.key
    wanted, direction = key(pattern), -1 if options.decreasing else 1
    if not (options.decreasing or options.path or start):
        if options.style == "-bisect":
            position = bisect_right(leaders, wanted, key=key) - 1
            return [position] if position >= 0 else []
        position = bisect_left(leaders, wanted, key=key)
        return [position] if position < len(leaders) and key(leaders[position]) == wanted else []

    def order(value: Value) -> int:
        found = key(options.inner(value))
        return direction * int((found > wanted) - (found < wanted))

    if options.style == "-bisect":
        position = bisect_right(leaders, 0, min(start, len(leaders)), key=order) - 1
        return [position] if position >= 0 else []
    position = bisect_left(leaders, 0, min(start, len(leaders)), key=order)
    return [position] if position < len(leaders) and order(leaders[position]) == 0 else []


def _matches(options: _Options, leaders: list[Value], pattern: Value, start: int) -> list[int]:
    every, inverted = "-all" in options.given, "-not" in options.given
    if options.style in ("-sorted", "-bisect") and not every and not inverted:
        return _bisect(options, leaders, pattern, start)
    if every:
        return [*compress(count(start), _verdicts(options, leaders[start:] if start else leaders, pattern))]
    for offset, stretch in stretches(leaders, start):
        for position in compress(count(offset), _verdicts(options, stretch, pattern)):
            return [position]
    _verdicts(options, [], pattern)  # a bad pattern is an error even where there is nothing to match
    return []


def _verdicts(options: _Options, leaders: list[Value], pattern: Value) -> Iterable[object]:
    """Nothing beyond the first match may cause an error, so each step is lazy unless it is known to succeed."""
    values: Iterable[Any] = options.column(leaders) or map(options.inner, leaders)
    if options.style in ("-glob", "-regexp"):
        is_spelled = isinstance(values, list) and are_texts(values)
        verdicts = map(_text_test(options, pattern), values if is_spelled else map(text, values))
    else:
        verdicts = map(eq, repeat(options.key(pattern)), map(options.key, values))
    return map(not_, verdicts) if "-not" in options.given else verdicts


@SORTING.command(
    "lsearch ?options? list pattern",
    "The index of the first matching element, or -1.",
    "lsearch -all -inline {ant bee asp} a*",
    "ant asp",
    counts=(2, 99),
    options=_SEARCH_OPTIONS,
    concept="find",
)
def lsearch(*words: Value) -> Value:
    if (len(words) == 3 and words[0] == "-exact") or (len(words) == 2 and _is_plain_pattern(words[1])):
        items = words[-2]
        return position_in(items if items.__class__ is list else as_list(items), words[-1])
    options, items = _options(words[:-2], is_search=True), as_list(words[-2])
    given, stride = options.given, options.stride
    if "-subindices" in given and "-index" not in given:
        raise TclError("-subindices cannot be used without -index option", "TCL OPERATION LSEARCH BAD_OPTION_MIX")
    if options.style == "-bisect" and ("-all" in given or "-not" in given):
        raise TclError("-bisect is not compatible with -all or -not", "TCL OPERATION LSEARCH BAD_OPTION_MIX")
    leaders = options.leaders(items)
    start = -(-max(index(given["-start"], len(items) - 1), 0) // stride) if "-start" in given else 0
    found = _matches(options, leaders, words[-1], start)
    if "-subindices" in given and not (found or "-all" in given or "-inline" in given):
        return [-1, *(index(step, len(items)) for step in options.path)]
    results = _results(options, items, found)
    whole_groups = stride > 1 and "-inline" in given and "-subindices" not in given
    if "-all" in given or whole_groups:
        return results
    if results:
        return results[0]
    return "" if "-inline" in given else -1


def _is_plain_pattern(pattern: Value) -> bool:
    return pattern.__class__ is int or _WILD.isdisjoint(pattern if pattern.__class__ is str else text(pattern))


def _results(options: _Options, items: list[Value], groups: list[int]) -> list[Value]:
    """What `lsearch` tells of each group that matched."""
    stride, inline = options.stride, "-inline" in options.given
    if "-subindices" in options.given:
        paths = [[group * stride + options.offset] for group in groups]
        inner = [options.inner(items[path[0]], path) for path in paths]
        return inner if inline else list(paths)
    if inline and stride == 1:
        return [items[group] for group in groups]
    if inline:
        return [item for group in groups for item in items[group * stride : (group + 1) * stride]]
    return [group * stride for group in groups]
