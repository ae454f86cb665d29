"""`clock scan` without a format: it picks a time, a date, a zone and offsets out of the text, in any order."""

import re

from quintet.builtins.common.calendar_names import DAYS
from quintet.builtins.tcl.commands.dates import (
    DAY_NAME,
    MONTH_NAME,
    ZONES,
    Options,
    add_time,
    assemble,
    in_range,
    moment_at,
)
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value

_MONTH = rf"(?P<b>{MONTH_NAME}|sept)\b\.?"
_YEAR = r"(?:(?P<Y>\d{4})|(?P<y>\d\d))"
_DAY = r"(?P<d>\d\d?)(?:st|nd|rd|th)?"
_ZONE = r"(?: ?(?P<z>[-+]\d\d:?\d\d)\b)?"
_UNITS = {"fortnight": (14, "days"), "week": (7, "days"), "min": (1, "minutes"), "sec": (1, "seconds")}
_OFFSET = (
    r"(?<![\w:/])(?:([-+]?) ?(\d+) *|(next|last|this) +)?(year|month|fortnight|week|day|hour|min|sec)(?:ute|ond)?s?\b"
)
_WORDS = {
    "tomorrow": "1 day",
    "yesterday": "-1 day",
    "today": "0 day",
    "now": "0 sec",
    "noon": "12:00",
    "midnight": "0:00",
}
_TIMES = (
    rf"(?:(?<=\d)t|(?<![\d:]))(?P<H>\d\d?):(?P<M>\d\d?)(?::(?P<S>\d\d?))? *(?P<p>[ap]m\b)?{_ZONE}",
    r"(?<=\d{8})[t ]?(?P<H>\d\d)(?P<M>\d\d)(?P<S>\d\d)",
    r"\b(?P<H>\d\d?) *(?P<p>[ap]m)\b",
)
_DATES = (
    r"\b(?P<Y>\d{4})[-/](?P<m>\d\d?)[-/](?P<d>\d\d?)",
    rf"\b(?P<m>\d\d?)/(?P<d>\d\d?)(?:/{_YEAR})?\b",
    r"\b(?P<Y>\d{4})(?P<m>\d\d)(?P<d>\d\d)\b",
    rf"\b{_DAY}[- ]+{_MONTH}(?:[-, ]+{_YEAR}\b)?",
    rf"\b{_MONTH} +{_DAY}\b(?:[, ]+{_YEAR}\b)?",
)


class _Text:
    """What has not been understood yet."""

    def __init__(self, subject: str) -> None:
        self.rest = re.sub(r"[a-z]+", lambda word: _WORDS.get(word[0], word[0]), subject.lower())

    def take(self, *patterns: str) -> re.Match[str] | None:
        for pattern in patterns:
            if match := re.search(pattern, self.rest, re.IGNORECASE):
                self.rest = f"{self.rest[: match.start()]} {self.rest[match.end() :]}"
                return match
        return None

    def fields(self, *patterns: str) -> dict[str, str]:
        match = self.take(*patterns)
        return {letter: value for letter, value in match.groupdict().items() if value} if match else {}

    def offsets(self) -> list[tuple[Value, Value]]:
        direction, steps = -1 if self.take(r"\bago\b") else 1, list[tuple[Value, Value]]()
        while match := self.take(_OFFSET):
            sign, digits, word, unit = match.groups("")
            count = int(sign + digits) if digits else {"last": -1, "this": 0}.get(word, 1)
            size, unit = _UNITS.get(unit, (1, f"{unit}s"))
            steps.append((direction * count * size, unit))
        return steps


def scan_freely(subject: str, base: int, given: Options) -> int:
    words = _Text(subject)
    fields = words.fields(*_TIMES) | words.fields(rf"\b(?P<z>{'|'.join(ZONES)})\b")
    steps, weekday = words.offsets(), words.fields(rf"\b(?:(?P<which>next|last) +)?(?P<a>{DAY_NAME})\b")
    fields |= words.fields(*_DATES)
    if words.rest.strip(", \t\n"):
        raise TclError(f'unable to convert date-time string "{subject}"', "CLOCK badInputString")
    with in_range():
        by_days = any(count and unit in ("days", "months", "years") for count, unit in steps)  # so from midnight
        start = assemble(fields, base, given["zone"]) if fields or weekday or by_days else base
        if weekday and "d" not in fields:
            wanted = [name[:3].lower() for name in DAYS].index(weekday["a"][:3])
            ahead = (wanted - moment_at(start, given["zone"]).weekday()) % 7
            steps.append((ahead + {"next": 7, "last": -7}.get(weekday.get("which", ""), 0), "days"))
        return add_time(start, steps, given)
