"""Tells a snippet's language by reading it, never by running it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from quintet.interpreter.frame.languages import LANGUAGES, Language

SAMPLE_LENGTH = 8_000  # the characters that are looked at
_ENOUGH = 2  # points, and the lead that the winner needs


class Clue(NamedTuple):
    """A regular expression that is typical of a language, or with a negative weight foreign to it. It counts once."""

    pattern: str
    weight: int


def score(language: Language, text: str) -> int:
    return points(language.clues(), text)


def points(clues: Iterable[Clue], text: str) -> int:
    sample = text[:SAMPLE_LENGTH]
    return sum(clue.weight for clue in clues if re.search(clue.pattern, sample, re.MULTILINE))


def detect_language(source: str) -> str | None:
    """The name of the language that `source` is written in, or None where that is unclear."""
    ranked = sorted([(0, ""), *((score(language, source), language.name) for language in LANGUAGES)], reverse=True)
    (best, name), (second, _) = ranked[:2]
    return name if name and best - second >= _ENOUGH else None
