"""`regexp` and `regsub`."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.patterns import Pattern, compile_regexp, group_indices
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, index, text
from quintet.limits import MAX_TEXT, check_size

REGEXPS = Commands("Regular expressions")
_REGEXP = "regexp ?-option ...? exp string ?matchVar? ?subMatchVar ...?"
_REGSUB = "regsub ?-option ...? exp string subSpec ?varName?"
_MODES = {"-nocase": "i", "-expanded": "x", "-line": "n", "-linestop": "p", "-lineanchor": "w"}
_SHARED = ("-expanded", "-line", "-linestop", "-lineanchor", "-nocase", "-start", "--")
_EVERY_MATCH, _POSITIONS = {"-all", "-inline"}, {"-start", "-indices"}
_REGEXP_OPTIONS = ("-all", "-about", "-indices", "-inline", *_SHARED)
_REGSUB_OPTIONS = ("-all", "-command", *_SHARED)


def _options(words: Sequence[Value], known: Sequence[str]) -> tuple[dict[str, Value], str, Sequence[Value]]:
    """The options that were given, their mode letters, and the words after them."""
    flags: tuple[str, ...] = ()
    for word in words:
        if word.__class__ is not str or word[:2] == "-s":  # a number could be negative, and `-start` takes a value
            break
        if word[:1] == "-":
            flags += (word,)
        if word[:1] != "-" or word == "--":
            given, modes = _read_flags(flags, known)
            return given, modes, words[len(flags) :]
    return _read_options(words, known)


@lru_cache(maxsize=64)
def _read_flags(flags: tuple[str, ...], known: Sequence[str]) -> tuple[dict[str, Value], str]:
    return _read_options(flags, known)[:2]


def _read_options(words: Sequence[Value], known: Sequence[str]) -> tuple[dict[str, Value], str, Sequence[Value]]:
    given: dict[str, Value] = {}
    position = 0
    while position < len(words) and "--" not in given and text(words[position]).startswith("-"):
        option = choose(words[position], known)
        position += 1 + (option == "-start")
        given[option] = words[position - 1] if position <= len(words) else 0
    return given, "".join([_MODES.get(option, "") for option in given]) if given else "", words[position:]


def _start(given: dict[str, Value], subject: str) -> int:
    return min(max(index(given["-start"], len(subject) - 1), 0), len(subject)) if "-start" in given else 0


def _whole_matches(pattern: Pattern, subject: str) -> list[str] | None:
    """All the matches, if Python can find them by itself. After an empty one it goes on differently from Tcl."""
    if pattern.groups or not isinstance(pattern, re.Pattern):
        return None
    found = pattern.findall(subject)
    return found if all(found) else None


def _all_matches(pattern: Pattern, subject: str, position: int, last: int) -> Iterator[re.Match[str]]:
    """Matches one after another. After the first, none is sought beyond `last`."""
    while match := pattern.search(subject, position):
        yield match
        position = match.end() + (match.end() == match.start())
        if position > last:
            break


@REGEXPS.command(
    _REGEXP,
    "Matches a regular expression, and stores or gives what it matched.",
    r"regexp -inline {(\w+)@(\w+)} {mail ada@home}",
    "ada@home ada home",
    names=slice(2, None),
    options=_REGEXP_OPTIONS,
    concept="regex_match",
)
def regexp(interp: Interp, *arguments: Value) -> Value:
    given, modes, words = _options(arguments, _REGEXP_OPTIONS)
    if len(words) < 2 - ("-about" in given):
        raise wrong_args(_REGEXP)
    pattern = compile_regexp(text(words[0]), modes)
    if "-about" in given:
        return [pattern.groups, []]
    subject, names = text(words[1]), words[2:]
    if names and "-inline" in given:
        raise TclError("regexp match variables not allowed when using -inline")
    is_plain = given.keys() >= _EVERY_MATCH and given.keys().isdisjoint(_POSITIONS)
    if is_plain and (whole_matches := _whole_matches(pattern, subject)) is not None:
        return whole_matches
    if "-all" in given:
        matches = list(_all_matches(pattern, subject, _start(given, subject), len(subject) - 1))
    else:
        match = pattern.search(subject, _start(given, subject))
        matches = [match] if match else []

    def groups(match: re.Match[str]) -> list[Value]:
        return group_indices(match) if "-indices" in given else [match[0], *match.groups("")]

    if "-inline" in given:
        return [group for match in matches for group in groups(match)]
    if matches and names:
        found = groups(matches[-1]) + ["-1 -1" if "-indices" in given else ""] * len(names)
        for name, value in zip(names, found, strict=False):
            interp.set(name, value)
    return len(matches)


@lru_cache(maxsize=256)
def _template(specification: str) -> list[str | int]:
    """Literal text and group numbers."""
    parts: list[str | int] = []
    for position, part in enumerate(re.split(r"(&|\\[0-9&\\])", specification)):
        if part == "&":
            parts.append(0)
        elif position % 2:
            parts.append(int(part[1]) if part[1].isdigit() else part[1])
        elif part:
            parts.append(part)
    return parts


@REGEXPS.command(
    _REGSUB,
    r"Replaces matches of a regular expression; & and \1 stand for what matched.",
    r"regsub -all {(\d+)} a1b22 {<\1>}",
    "a<1>b<22>",
    names=slice(3, None),
    options=_REGSUB_OPTIONS,
    concept="regex_replace",
)
def regsub(interp: Interp, *arguments: Value) -> Value:
    given, modes, words = _options(arguments, _REGSUB_OPTIONS)
    if len(words) not in (3, 4):
        raise wrong_args(_REGSUB)
    pattern, subject = compile_regexp(text(words[0]), modes), text(words[1])
    if "-command" in given and not as_list(words[2]):
        raise TclError("command prefix must be a list of at least one element")
    replaced, count = _substituted(interp, given, pattern, subject, words)
    if len(words) == 3:
        return replaced
    interp.set(words[3], replaced)
    return count


def _substituted(
    interp: Interp, given: dict[str, Value], pattern: Pattern, subject: str, words: Sequence[Value]
) -> tuple[str, int]:
    """The new text, and the number of replacements."""
    template = [] if "-command" in given else _template(text(words[2]))
    new = text(words[2])
    is_constant = "-command" not in given and "&" not in new and "\\" not in new and len(subject) * len(new) < MAX_TEXT
    if is_constant and "-start" not in given and isinstance(pattern, re.Pattern):
        if "-all" not in given:
            return pattern.subn(new, subject, 1)
        if _whole_matches(pattern, subject) is not None:
            return pattern.subn(new, subject)
    pieces: list[str] = []
    position = count = size = 0
    for match in _all_matches(pattern, subject, _start(given, subject), len(subject) - (words[0] == "")):
        if "-command" in given:
            new = text(interp.invoke([*as_list(words[2]), match[0], *match.groups("")]))
        else:
            new = "".join([p if isinstance(p, str) else (p <= pattern.groups and match[p]) or "" for p in template])
        pieces += (subject[position : match.start()], new)
        position, count, size = match.end(), count + 1, size + len(new)
        check_size(size, "the string")
        if "-all" not in given:
            break
    return "".join(pieces) + subject[position:], count
