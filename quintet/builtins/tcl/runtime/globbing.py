"""The patterns of `string match`."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import methodcaller

from quintet.builtins.common import letters
from quintet.builtins.tcl.runtime.values import Value, text

_SPECIAL = frozenset("*?[\\")
_WILD = {"?": ".", "\\": "(?!)"}


def is_plain(pattern: str) -> bool:
    """Whether it matches only itself."""
    return _SPECIAL.isdisjoint(pattern)


def escaped(word: str) -> str:
    """The pattern that matches only the word."""
    return word if is_plain(word) else re.sub(r"[*?[\\]", r"\\\g<0>", word)


@lru_cache(maxsize=512)
def matcher(pattern: str) -> Callable[[str], object]:
    """What it gives is true for a subject that matches."""
    if is_plain(pattern):
        return pattern.__eq__
    if pattern.endswith("*") and is_plain(pattern[:-1]):
        return methodcaller("startswith", pattern[:-1])
    if pattern.startswith("*") and is_plain(pattern[1:]):
        return methodcaller("endswith", pattern[1:])
    if pattern.startswith("*") and pattern.endswith("*") and is_plain(inner := pattern[1:-1]):
        return lambda subject: inner in subject
    runs = [""]  # what lies between the stars
    for token in re.findall(r"(?s)\[[^\]]*\]?|\\.?|.", pattern):
        if token == "*":
            runs.append("")
        elif token[0] == "[":
            ranges = re.findall(r"(?s)(.)(?:-(.))?", token[1:].removesuffix("]"))
            members = "".join("-".join(map(re.escape, sorted((low, high or low)))) for low, high in ranges)
            runs[-1] += f"[{members}]" if members else "(?!)"
        else:
            runs[-1] += _WILD.get(token) or re.escape(token[-1])
    # Taking each inner run at its first place is always right, and keeps the match from backtracking.
    inner = "".join(f"(?>.*?{run})" for run in runs[1:-1])
    return re.compile(runs[0] + inner + (f".*{runs[-1]}" if len(runs) > 1 else ""), re.DOTALL).fullmatch


def glob_match(pattern: str, subject: str, nocase: bool = False) -> bool:
    if nocase:
        pattern, subject = letters.lower(pattern), letters.lower(subject)
    return bool(matcher(pattern)(subject))


def matching(names: Iterable[str], pattern: Value | None) -> list[str]:
    """The names that match, or all of them if the pattern is None."""
    if pattern is None:
        return list(names)
    word = text(pattern)
    if isinstance(names, dict) and is_plain(word):  # so that the table's size does not count
        return [word] if word in names else []
    return list(filter(matcher(word), names))
