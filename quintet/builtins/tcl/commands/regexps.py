"""`regexp` and `regsub`."""

import re
from collections.abc import Sequence
from functools import lru_cache

from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.matchers import Pattern
from quintet.builtins.tcl.runtime.patterns import compile_regexp, group_indices
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, index, text
from quintet.limits import MAX_TEXT, check_size

REGEXPS = Commands("Regular expressions")
_REGEXP = "regexp ?-option ...? exp string ?matchVar? ?subMatchVar ...?"
_REGSUB = "regsub ?-option ...? exp string subSpec ?varName?"
_MODES = {"-nocase": "i", "-expanded": "x", "-line": "n", "-linestop": "p", "-lineanchor": "w"}
_SHARED = ("-expanded", "-line", "-linestop", "-lineanchor", "-nocase", "-start", "--")
_REGEXP_OPTIONS = ("-all", "-about", "-indices", "-inline", *_SHARED)
_REGSUB_OPTIONS = ("-all", "-command", *_SHARED)


class _Options:
    """Some options, each of which leads on to more, so that reading a command's takes one lookup for each."""

    def __init__(self, known: Sequence[str], given: Sequence[str] = ()) -> None:
        self.known, self.given = known, given
        self.modes = "".join([_MODES.get(option, "") for option in dict.fromkeys(given)])
        self.latest = given[-1] if given else ""
        self.every, self.inline, self.indices = "-all" in given, "-inline" in given, "-indices" in given
        self._following: dict[str, _Options] = {}

    def read(self, words: Sequence[Value]) -> "tuple[_Options, Value | None, Sequence[Value]]":
        """The options that the words start with, the value of `-start`, and the words after them."""
        options, start, position = self, None, 0
        while position < len(words) and options.latest != "--":
            word = words[position]
            word = word if word.__class__ is str else text(word)
            if word[:1] != "-":
                break
            options = options._following.get(word) or options._followed_by(word)
            position += 1
            if options.latest == "-start":
                start = words[position] if position < len(words) else 0
                position += 1
        return options, start, words[position:]

    def _followed_by(self, word: str) -> "_Options":
        following = _Options(self.known, (*self.given, choose(word, self.known)))
        if len(self.given) < len(self.known):
            self._following[word] = following
        return following


_read_for_regexp, _read_for_regsub = _Options(_REGEXP_OPTIONS).read, _Options(_REGSUB_OPTIONS).read


def _position(start: Value, subject: str) -> int:
    position = start if start.__class__ is int else index(start, len(subject) - 1)
    return 0 if position < 0 else min(position, len(subject))


def _whole_matches(pattern: Pattern, subject: str) -> list[str] | None:
    """All the matches, if Python can find them by itself. After an empty one it goes on differently from Tcl."""
    if pattern.groups or not isinstance(pattern, re.Pattern):
        return None
    found = pattern.findall(subject)
    return found if all(found) else None


def _all_matches(pattern: Pattern, subject: str, position: int, last: int) -> list[re.Match[str]]:
    """Matches one after another. After the first, none is sought beyond `last`."""
    matches, search = [], pattern.search
    while match := search(subject, position):
        matches.append(match)
        start, position = match.span()
        if position == start:
            position += 1
        if position > last:
            break
    return matches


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
    options, start, words = _read_for_regexp(arguments)
    is_about = "-about" in options.given
    if len(words) < 2 - is_about:
        raise wrong_args(_REGEXP)
    pattern = compile_regexp(text(words[0]), options.modes)
    if is_about:
        return [pattern.groups, []]
    subject, names = text(words[1]), words[2:]
    if names and options.inline:
        raise TclError("regexp match variables not allowed when using -inline")
    position = 0 if start is None else _position(start, subject)
    if not options.every:
        match = pattern.search(subject, position)
        matches = [match] if match else []
    elif not (names or position or options.indices) and (whole := _whole_matches(pattern, subject)) is not None:
        return whole if options.inline else len(whole)
    else:
        matches = _all_matches(pattern, subject, position, len(subject) - 1)
    if options.inline:
        groups: list[Value] = []
        for match in matches:
            groups += group_indices(match) if options.indices else (match[0], *match.groups(""))
        return groups
    if matches and names:
        match = matches[-1]
        groups = group_indices(match) if options.indices else [match[0], *match.groups("")]
        for place, name in enumerate(names):
            interp.set(name, groups[place] if place < len(groups) else "-1 -1" if options.indices else "")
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
    options, start, words = _read_for_regsub(arguments)
    if len(words) not in (3, 4):
        raise wrong_args(_REGSUB)
    pattern, subject = compile_regexp(text(words[0]), options.modes), text(words[1])
    if "-command" in options.given and not as_list(words[2]):
        raise TclError("command prefix must be a list of at least one element")
    replaced, count = _substituted(interp, options, start, pattern, subject, words)
    if len(words) == 3:
        return replaced
    interp.set(words[3], replaced)
    return count


def _substituted(
    interp: Interp, options: _Options, start: Value | None, pattern: Pattern, subject: str, words: Sequence[Value]
) -> tuple[str, int]:
    """The new text, and the number of replacements."""
    position, calls = 0 if start is None else _position(start, subject), "-command" in options.given
    first = pattern.search(subject, position)
    if first is None:
        return subject, 0
    new = text(words[2])
    is_constant = not calls and "&" not in new and "\\" not in new and len(subject) * len(new) < MAX_TEXT
    if is_constant and not options.every:
        return subject[: first.start()] + new + subject[first.end() :], 1
    if is_constant and not position and isinstance(pattern, re.Pattern) and _whole_matches(pattern, subject):
        return pattern.subn(new, subject)
    matches = _all_matches(pattern, subject, position, len(subject) - (words[0] == "")) if options.every else [first]
    template, groups = [] if calls else _template(new), pattern.groups
    pieces: list[str] = []
    position = size = 0
    for match in matches:
        if calls:
            new = text(interp.invoke([*as_list(words[2]), match[0], *match.groups("")]))
        elif not is_constant:
            new = ""
            for part in template:
                new += part if isinstance(part, str) else (part <= groups and match[part]) or ""
        pieces += (subject[position : match.start()], new)
        position, size = match.end(), size + len(new)
        if size > MAX_TEXT:
            check_size(size, "the string")
    return "".join(pieces) + subject[position:], len(matches)
