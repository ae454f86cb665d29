"""The `text` module's regular expressions."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.builtins.tengo.go_regex import BadPattern, compile_pattern
from quintet.builtins.tengo.rules import make_object
from quintet.builtins.tengo.text import SETUP, TITLE
from quintet.builtins.tengo.values import ErrorValue, ImmutableMap, byte_length

module = Topic(TITLE, prefix="text.", setup=SETUP)
pattern = Topic("text: Regexp", prefix="Regexp.", setup='re := import("text").re_compile(`(\\d)-`)')

_REFERENCE = re.compile(r"\$(?:(\$)|(\w+)|\{(\w+)\})")


def _matches(compiled: Any, text: str) -> Iterator[Any]:
    """Go takes one match at each place, and no empty match straight after another match."""
    position, last_end = 0, -1
    while position <= len(text) and (match := compiled.search(text, position)):
        start, end = match.span()
        if end > start or end != last_end:
            yield match
        position, last_end = end + (end == start), end


@pattern(
    "match(s: string) -> bool",
    "Tells whether the pattern matches anywhere in the string.",
    're.match("a 1-2")',
    "true",
    contextual=True,
)
def is_match(compiled: Any, text: str) -> bool:
    return compiled.search(text) is not None


@pattern(
    "find(s: string, count?: int) -> array/undefined",
    "Lists the first match, or `count` matches (all if negative), each as an array of its groups.",
    're.find("a 1-2")[0][1]',
    'immutable({text: "1", begin: 2, end: 3})',
    contextual=True,
)
def find(compiled: Any, text: str, count: int = 1) -> list[object] | None:
    found: list[object] = []
    position = offset = 0  # the same place in characters and in bytes
    for match in islice(_matches(compiled, text), None if count < 0 else count):
        position, offset = match.start(), offset + byte_length(text[position : match.start()])
        groups = []
        for number in range(compiled.groups + 1):
            if match[number] is not None:
                begin = offset + byte_length(text[position : match.start(number)])
                groups.append(ImmutableMap(text=match[number], begin=begin, end=begin + byte_length(match[number])))
        found.append(groups)
    return found or None


@pattern(
    "replace(s: string, replacement: string) -> string",
    "Replaces every match; `$1`, `${1}` or `${name}` in the replacement stands for a group.",
    're.replace("1-2-3", "<$1>")',
    '"<1><2>3"',
    contextual=True,
)
def replace(compiled: Any, text: str, replacement: str) -> str:
    parts, position = [], 0
    for match in _matches(compiled, text):
        parts += [text[position : match.start()], _expanded(replacement, match)]
        position = match.end()
    return "".join(parts) + text[position:]


def _expanded(replacement: str, match: Any) -> str:
    def group(reference: re.Match[str]) -> str:
        name = reference[2] or reference[3]
        try:
            return reference[1] or match[int(name) if name.isdecimal() and len(name) < 9 else name] or ""
        except IndexError:
            return ""

    return _REFERENCE.sub(group, replacement)


@pattern(
    "split(s: string, count?: int) -> [string]",
    "Splits at the matches, into at most `count` parts.",
    're.split("a1-b2-c")',
    '["a", "b", "c"]',
    contextual=True,
)
def split(compiled: Any, text: str, count: int = -1) -> list[str]:
    if not (count and text):
        return [""] if count and compiled.pattern else []
    parts: list[str] = []
    position = start = 0
    for match in _matches(compiled, text):
        if len(parts) == count - 1:
            break
        start = match.start()
        if match.end():
            parts.append(text[position:start])
        position = match.end()
    return parts if start == len(text) else [*parts, text[position:]]


def _compiling(operation: Callable[..., object]) -> Callable[..., object]:
    def run(source: str, *arguments: object) -> object:
        try:
            compiled = compile_pattern(source)
        except BadPattern as error:
            return ErrorValue(str(error))
        return operation(compiled, *arguments)

    return run


module(
    "re_match(pattern: string, s: string) -> bool/error",
    "Tells whether the pattern matches anywhere in the string.",
    'text.re_match(`^\\d+$`, "2024")',
    "true",
    concept="regex_match",
)(_compiling(is_match))
module(
    "re_find(pattern: string, s: string, count?: int) -> array/undefined/error",
    "Lists the first match, or `count` matches (all if negative), each as an array of its groups.",
    'text.re_find(`\\d+`, "a 12 b 345", -1)[1][0].text',
    '"345"',
)(_compiling(find))
module(
    "re_replace(pattern: string, s: string, replacement: string) -> string/error",
    "Replaces every match; `$1`, `${1}` or `${name}` in the replacement stands for a group.",
    'text.re_replace(`(\\w+) (\\w+)`, "one two", "$2 $1")',
    '"two one"',
    concept="regex_replace",
)(_compiling(replace))
module(
    "re_split(pattern: string, s: string, count?: int) -> [string]/error",
    "Splits at the matches, into at most `count` parts.",
    'text.re_split(`\\s*;\\s*`, "a ; b;c")',
    '["a", "b", "c"]',
)(_compiling(split))


@module(
    "re_compile(pattern: string) -> Regexp/error",
    "Compiles a pattern for use many times.",
    'text.re_compile("o+").replace("foo", "0")',
    '"f0"',
    contextual=True,
)
def re_compile(host: Host, source: str) -> object:
    return _compiling(lambda compiled: make_object(host, pattern, compiled))(source)
