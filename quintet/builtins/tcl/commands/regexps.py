"""Tcl's regular expressions, rewritten for Python's engines, and the commands `regexp` and `regsub`."""

import re
import warnings
from collections.abc import Iterator, Sequence
from functools import lru_cache

from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.notation import unescape
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, index, text
from quintet.limits import MAX_NESTING, check_size

REGEXPS = Commands("Regular expressions")
_REGEXP = "regexp ?-option ...? exp string ?matchVar? ?subMatchVar ...?"
_REGSUB = "regsub ?-option ...? exp string subSpec ?varName?"
_MODES = {"-nocase": "i", "-expanded": "x", "-line": "n", "-linestop": "p", "-lineanchor": "w"}
_SHARED = ("-expanded", "-line", "-linestop", "-lineanchor", "-nocase", "-start", "--")
_REGEXP_OPTIONS = ("-all", "-about", "-indices", "-inline", *_SHARED)
_REGSUB_OPTIONS = ("-all", "-command", *_SHARED)
_ESCAPE = r"\\(?:x[0-9a-fA-F]{1,2}|u[0-9a-fA-F]{1,4}|U[0-9a-fA-F]{1,8}|0[0-7]{0,2}|[1-9][0-9]?|c.|.?)"
_TOKEN = rf"(?s)\[\[:[<>]:\]\]|\[\^?\]?(?:\[:\w*:\]|\\.|[^\]])*+\]?|{_ESCAPE}|\(\?#[^)]*\)|\(\?[:=!]|\{{\d[\d,]*\}}?|."
_CONSTRAINTS = {
    r"\m": r"\b(?=\w)", r"\M": r"\b(?<=\w)", r"\y": r"\b", r"\Y": r"\B", r"\A": r"\A", r"\Z": r"\Z",
    "[[:<:]]": r"\b(?=\w)", "[[:>:]]": r"\b(?<=\w)",
}  # fmt: skip
_CLASSES = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit word ascii".split()
_MAX_COUNT = 255
_MAX_EXPANSION = 1 << 20  # the product of the counts of repeated groups, which the `regex` package writes out


def _bad(reason: str) -> TclError:
    return TclError(f"couldn't compile regular expression pattern: {reason}", ["REGEXP", "REG_BADPAT", reason])


def _escape(token: str) -> str:
    letter = token[1:2]
    if letter and letter in "dDsSwW":
        return token
    if letter in ("e", "B"):
        return r"\x1b" if letter == "e" else r"\\"
    if letter == "c" and len(token) == 3:
        return re.escape(chr(ord(token[2]) & 31))
    if not letter or (letter.isascii() and letter.isalnum() and len(token) == 2 and letter not in "abfnrtv0"):
        raise _bad("invalid escape \\ sequence")
    return re.escape(unescape(token))


def _bracket(token: str, stops_at_lines: bool) -> str:
    negated = token.startswith("[^")
    if not token.endswith("]") or len(token) < 3 + negated:
        raise _bad("brackets [] not balanced")
    members = []
    parts = re.findall(rf"(?s)\[:\w*:\]|{_ESCAPE}|.", token[1 + negated : -1])
    for position, part in enumerate(parts):
        if part.startswith("[:"):
            if part[2:-2] not in _CLASSES:
                raise _bad("invalid character class")
            members.append(r"\p{P}" if part == "[:punct:]" else part)
        elif part == "-" and 0 < position < len(parts) - 1:
            members.append(part)
        else:
            members.append(_escape(part) if part[0] == "\\" else re.escape(part))
    return "[" + "^" * negated + "".join(members) + r"\n" * (negated and stops_at_lines) + "]"


def _translate(pattern: str, modes: str) -> tuple[str, bool]:
    """The pattern for Python, and whether it must prefer the longest of its alternatives."""
    stops, anchors = "n" in modes or "p" in modes, "n" in modes or "w" in modes
    plain = {".": "." if stops else "(?s:.)", "^": "(?m:^)" if anchors else "^", "$": "(?m:$)" if anchors else r"\Z"}
    pieces: list[str] = []
    sizes = [1]  # for each open group, the most copies that any part of it expands to
    last = depth = 0
    state, alternates, lazy, comment = "start", False, False, False
    for token in re.findall(_TOKEN, pattern):
        if "x" in modes and (comment or token == "#" or token.isspace()):
            comment = (comment or token == "#") and "\n" not in token
            continue
        if token in "*+?" or (token[0] == "{" and len(token) > 1):
            if token == "?" and state == "repeated":
                state, lazy = "start", True
            elif state != "atom":
                raise _bad("quantifier operand invalid")
            else:
                state = "repeated"
                sizes[-1] = max(sizes[-1], last * _count(token))
                if sizes[-1] > _MAX_EXPANSION:
                    raise _bad("regular expression is too complex")
            pieces.append(token)
            continue
        if token.startswith("(?#"):
            continue
        state, last = "atom", 1
        if token[0] == "(":
            state, depth = "start", depth + 1
            sizes.append(1)
            if depth > MAX_NESTING:
                raise _bad("regular expression is too complex")
        elif token == ")":
            if not depth:
                raise _bad("parentheses () not balanced")
            depth, last = depth - 1, sizes.pop()
            sizes[-1] = max(sizes[-1], last)
        elif token == "|":
            state, alternates = "start", True
        elif token in _CONSTRAINTS:
            state, token = "start", _CONSTRAINTS[token]
        elif token[0] == "[":
            token = _bracket(token, stops)
        elif token[0] == "\\":
            token = f"(?:{token})" if "1" <= token[1:2] <= "9" else _escape(token)
        else:
            token = plain.get(token) or re.escape(token)
        pieces.append(token)
    if depth:
        raise _bad("parentheses () not balanced")
    return "".join(pieces), alternates and not lazy


def _count(token: str) -> int:
    if token[0] != "{":
        return 1
    if not token.endswith("}"):
        raise _bad("braces {} not balanced")
    counts = [int(count[:9]) for count in token[1:-1].split(",") if count]
    if token.count(",") > 1 or max(counts) > _MAX_COUNT or counts != sorted(counts):
        raise _bad("invalid repetition count(s)")
    return counts[0] or 1


@lru_cache(maxsize=512)
def compile_regexp(pattern: str, modes: str = "") -> re.Pattern[str]:
    """`modes` holds the letters that may also open a pattern, as in `(?i)`."""
    if pattern.startswith("***="):
        pattern, modes = pattern[4:], modes + "q"
    elif embedded := re.match(r"\(\?([cimnpqstwx]+)\)", pattern := pattern.removeprefix("***:")):
        pattern, modes = pattern[embedded.end() :], modes + embedded[1].replace("m", "n")
    translated, longest = (re.escape(pattern), False) if "q" in modes else _translate(pattern, modes)
    flags = re.IGNORECASE if modes.rfind("i") > modes.rfind("c") else 0
    engine: Value = re
    if longest or "[:" in translated or r"\p{" in translated:
        import regex

        engine, flags = regex, int(flags) | (regex.POSIX if longest else 0)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            compiled: re.Pattern[str] = engine.compile(translated, flags)
    except engine.error as error:
        reason = "invalid character range" if "range" in error.msg else error.msg
        raise _bad("invalid backreference number" if "group" in reason else reason) from None
    return compiled


def group_indices(match: re.Match[str]) -> list[Value]:
    spans = (match.span(group) for group in range(match.re.groups + 1))
    return [[start, end - 1] if start >= 0 else [-1, -1] for start, end in spans]


def _options(words: Sequence[Value], known: Sequence[str]) -> tuple[dict[str, Value], str, Sequence[Value]]:
    """The options that were given, their mode letters, and the words after them."""
    given: dict[str, Value] = {}
    position = 0
    while position < len(words) and "--" not in given and text(words[position]).startswith("-"):
        option = choose(words[position], known)
        position += 1 + (option == "-start")
        given[option] = words[position - 1] if position <= len(words) else 0
    return given, "".join([_MODES.get(option, "") for option in given]) if given else "", words[position:]


def _start(given: dict[str, Value], subject: str) -> int:
    return min(max(index(given["-start"], len(subject) - 1), 0), len(subject)) if "-start" in given else 0


def _all_matches(pattern: re.Pattern[str], subject: str, position: int, last: int) -> Iterator[re.Match[str]]:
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
        if position % 2:
            parts.append(0 if part == "&" else int(part[1]) if part[1].isdigit() else part[1])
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
    template = [] if "-command" in given else _template(text(words[2]))
    if "-command" in given and not as_list(words[2]):
        raise TclError("command prefix must be a list of at least one element")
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
    replaced = "".join(pieces) + subject[position:]
    if len(words) == 3:
        return replaced
    interp.set(words[3], replaced)
    return count
