"""The words and layouts of dates in other languages, from the message files that are installed with Tcl."""

import os
import re
from functools import cache
from typing import NamedTuple

from quintet.builtins.common.calendar_names import DAYS, MONTHS
from quintet.builtins.common.files import read_text
from quintet.builtins.tcl.packages.places import library_folder
from quintet.builtins.tcl.packages.register import may_search
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.notation import split_list
from quintet.builtins.tcl.runtime.signals import TclError

_ENTRY = r'(?s)mcset \S+ (\w+) +(?:\[list(.*?)\]|("(?:[^"\\]|\\.)*"))'
_LAYOUTS = {"x": "DATE_FORMAT", "X": "TIME_FORMAT", "c": "DATE_TIME_FORMAT", "r": "TIME_FORMAT_12"}


class Locale(NamedTuple):
    names: dict[str, list[str]]  # by the letter of their field: days from Monday, months, and the halves of a day
    layouts: dict[str, str]  # by the letter that stands for each

    def in_english(self, subject: str) -> str:
        """A date with its names translated, so that it can be scanned."""
        words = {
            own.lower(): english
            for letter in "abAB"
            for own, english in zip(self.names[letter], ENGLISH.names[letter], strict=True)
        }
        pattern = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
        return re.sub(rf"(?i)(?<![^\W\d])(?:{pattern})(?![^\W\d])", lambda word: words[word[0].lower()], subject)


ENGLISH = Locale(
    {
        "a": [day[:3] for day in DAYS],
        "A": [*DAYS],
        "b": [month[:3] for month in MONTHS],
        "B": [*MONTHS],
        "P": ["am", "pm"],
    },
    {},
)


def _entries(path: str) -> dict[str, list[str]]:
    try:
        content = read_text(path).text
    except OSError:
        return {}
    return {
        key: split_list(listed.replace("\\\n", " ") or single) for key, listed, single in re.findall(_ENTRY, content)
    }


@cache
def _installed(folder: str, name: str) -> Locale:
    entries = _entries(f"{folder}/{name.partition('_')[0]}.msg") | _entries(f"{folder}/{name}.msg")
    names = dict(ENGLISH.names)
    for letters, stem, size in (("aA", "DAYS_OF_WEEK", 7), ("bB", "MONTHS", 12)):
        for letter, length in zip(letters, ("ABBREV", "FULL"), strict=True):
            if len(words := entries.get(f"{stem}_{length}", [])[:size]) == size:
                names[letter] = words[1:] + words[:1] if size == 7 else words
    names["P"] = entries.get("AM", ["am"]) + entries.get("PM", ["pm"])
    return Locale(names, {letter: entries[key][0] for letter, key in _LAYOUTS.items() if entries.get(key)})


def find_locale(interp: Interp, name: str) -> Locale:
    """One that Tcl's library does not have is English, as in tclsh."""
    name = name.lower().partition(".")[0]
    if name in ("", "c", "current", "system", "en", "en_us") or not name.isidentifier():
        return ENGLISH
    folder = f"{library_folder()}/msgs"
    if not (may_search(interp) and os.path.isdir(folder)):
        raise TclError(f'the locale "{name}" needs the message files of an installed Tcl, which cannot be read')
    return _installed(folder, name)
