"""The calendar behind `clock format`, `clock scan` and `clock add`."""

import calendar
import re
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import Any

from quintet.builtins.common.calendar_names import DAYS, MONTHS
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, integer, options_of, text, truth

_Options = dict[str, Any]  # as given, and the "zone" that they mean
_UNITS = ("years", "months", "weeks", "days", "weekdays", "hours", "minutes", "seconds")
_SECONDS = {"hours": 3600, "minutes": 60, "seconds": 1}
_SHORTHANDS = {
    "D": "%m/%d/%Y", "x": "%m/%d/%Y", "T": "%H:%M:%S", "X": "%H:%M:%S", "R": "%H:%M", "r": "%I:%M:%S %P", "h": "%b",
    "c": "%a %b %e %H:%M:%S %Y", "+": "%a %b %e %H:%M:%S %Z %Y", "F": "%Y-%m-%d", "n": "\n", "t": "\t",
}  # fmt: skip
_FIELDS: dict[str, Callable[[datetime], object]] = {
    "a": lambda t: DAYS[t.weekday()][:3],
    "A": lambda t: DAYS[t.weekday()],
    "b": lambda t: MONTHS[t.month - 1][:3],
    "B": lambda t: MONTHS[t.month - 1],
    "C": lambda t: f"{t.year // 100:02}",
    "e": lambda t: f"{t.day:2}",
    "g": lambda t: f"{t.isocalendar().year % 100:02}",
    "G": lambda t: f"{t.isocalendar().year:04}",
    "J": lambda t: t.toordinal() + 1721425,
    "k": lambda t: f"{t.hour:2}",
    "l": lambda t: f"{t.hour % 12 or 12:2}",
    "N": lambda t: f"{t.month:2}",
    "p": lambda t: "AM" if t.hour < 12 else "PM",
    "P": lambda t: "am" if t.hour < 12 else "pm",
    "s": lambda t: int(t.timestamp()),
    "u": lambda t: t.isoweekday(),
    "V": lambda t: f"{t.isocalendar().week:02}",
    "Y": lambda t: f"{t.year:04}",
    "%": lambda t: "%",
}
_OFFSET = r"[-+]\d\d(?::?\d\d){0,2}"
_MONTH_NAME = "(?:" + "|".join(f"{name[:3]}(?:{name[3:]})?" for name in MONTHS) + ")"
_SCANNED = {
    **dict.fromkeys("deHkIlmNMSyC", r"\s*\d\d?"),
    **dict.fromkeys("aA", "(?:" + "|".join(f"{name[:3]}(?:{name[3:]})?" for name in DAYS) + ")"),
    **dict.fromkeys("bB", _MONTH_NAME),
    **dict.fromkeys("pP", "[ap]m"),
    **dict.fromkeys("zZ", rf"{_OFFSET}|[a-z]{{1,5}}"),
    "Y": r"\s*\d{4}", "j": r"\s*\d{1,3}", "s": r"\s*-?\d+", "u": r"\d", "w": r"\d",
}  # fmt: skip
_SYNONYMS = {"e": "d", "k": "H", "l": "H", "I": "H", "N": "m", "B": "b", "P": "p", "Z": "z"}
_ABBREVIATIONS = {"utc": 0, "gmt": 0, "z": 0, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6}
_ABBREVIATIONS |= {"pst": -8, "pdt": -7, "bst": 1, "cet": 1, "cest": 2, "jst": 9}
# What `clock scan` tries when it is given no format.
_FREE_DATES = (
    "%Y-%m-%d",
    "%m/%d/%Y",
    "%Y/%m/%d",
    "%Y%m%d",
    "%b %d, %Y",
    "%b %d %Y",
    "%d %b %Y",
    "%d-%b-%Y",
    "%b %d",
    "",
)
_FREE_TIMES = ("", " %H:%M:%S", "T%H:%M:%S", "T%H%M%S", " %H:%M", " %I:%M:%S %p", " %I:%M %p", " %I %p")


@contextmanager
def _in_range() -> Iterator[None]:
    try:
        yield
    except (ValueError, OverflowError, OSError):
        raise TclError("the date is invalid, or outside the years 1 to 9999", "CLOCK dateTooLarge") from None


def options(words: Sequence[Value], action: str, known: Sequence[str]) -> _Options:
    if len(words) % 2:
        raise wrong_args(f"clock {action} {'string' if action == 'scan' else 'clockval'} ?-option value ...?")
    given: _Options = options_of(words, known)
    if "-gmt" in given and "-timezone" in given:
        raise TclError("cannot use -gmt and -timezone in same call", "CLOCK gmtWithTimezone")
    if not re.fullmatch("(?i)|c|current|system|en(?:_.*)?", text(given.get("-locale", ""))):
        raise TclError(f'the locale "{text(given["-locale"])}" is not supported: only English is')
    given["zone"] = _zone("GMT" if truth(given.get("-gmt", 0)) else text(given.get("-timezone", "")))
    return given


def _zone(name: str) -> tzinfo | None:
    """None is the local zone."""
    name = name.removeprefix(":")
    if name in ("", "localtime"):
        return None
    if name.lower() in _ABBREVIATIONS:
        return timezone(timedelta(hours=_ABBREVIATIONS[name.lower()]), name.upper())
    import zoneinfo

    try:
        if re.fullmatch(_OFFSET, name):
            hours, minutes, seconds = (int(part) for part in [*re.findall(r"\d\d", name), 0, 0][:3])
            return timezone(timedelta(hours=hours, minutes=minutes, seconds=seconds) * int(name[0] + "1"), name)
        return zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise TclError(f'time zone "{name}" not found', ["CLOCK", "badTimeZone", name]) from None


def _moment(seconds: int, zone: tzinfo | None) -> datetime:
    return (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)).astimezone(zone)


def _expanded(template: str) -> str:
    return re.sub(r"%[EO]?(.)", lambda match: _SHORTHANDS.get(match[1], "%" + match[1]), template)


def format_time(seconds: int, given: _Options) -> str:
    def field(match: re.Match[str]) -> str:
        if match[1] in _FIELDS:
            return str(_FIELDS[match[1]](moment))
        return moment.strftime(match[0]) if match[1] in "dHIjmMSUwWyzZ" else match[0]

    with _in_range():
        moment = _moment(seconds, given["zone"])
        return re.sub("%(.)", field, _expanded(text(given.get("-format", "%a %b %d %H:%M:%S %Z %Y"))))


def _fields(subject: str, template: str) -> dict[str, str] | None:
    pattern, letters = "", []
    for letter, other in re.findall(r"(?s)%(.)|(\s+|.)", _expanded(template)):
        if letter in _SCANNED:
            pattern += f"({_SCANNED[letter]})"
            letters.append(_SYNONYMS.get(letter, letter))
        else:
            pattern += r"\s*" if other.isspace() else re.escape(other or letter)
    match = re.fullmatch(pattern, subject.strip(), re.IGNORECASE | re.ASCII)
    return match and dict(zip(letters, (group.strip().lower() for group in match.groups()), strict=True))


def _assemble(fields: dict[str, str], base: int, zone: tzinfo | None) -> int:
    if "s" in fields:
        return int(fields["s"])
    zone = _zone(fields["z"]) if "z" in fields else zone
    today = _moment(base, zone)
    numbers = {letter: int(value) for letter, value in fields.items() if value.isdigit()}
    year, month = numbers.get("Y", today.year), numbers.get("m", today.month)
    if "y" in numbers:
        year = numbers["y"] + 100 * numbers.get("C", 20 if numbers["y"] < 69 else 19)
    if "b" in fields:
        month = [name[:3].lower() for name in MONTHS].index(fields["b"][:3]) + 1
    hour = numbers.get("H", 0)
    hour = hour % 12 + 12 * (fields["p"] == "pm") if "p" in fields else hour
    day = datetime(year, 1, 1) + timedelta(numbers["j"] - 1) if "j" in numbers else None
    day = day or datetime(year, month, numbers.get("d", today.day))
    return int(day.replace(hour=hour, minute=numbers.get("M", 0), second=numbers.get("S", 0), tzinfo=zone).timestamp())


def scan_time(subject: Value, given: _Options) -> int:
    words, base = text(subject), integer(given.get("-base", int(time.time())))
    with _in_range():
        if "-format" not in given:
            return _scan_freely(words, base, given)
        fields = _fields(words, text(given["-format"]))
        if fields is None:
            raise TclError("input string does not match supplied format", "CLOCK badInputString")
        return _assemble(fields, base, given["zone"])


def _scan_freely(subject: str, base: int, given: _Options) -> int:
    words = subject.lower()
    for word, meaning in (("tomorrow", "1 day"), ("yesterday", "-1 day"), ("next", "1"), ("last", "-1")):
        words = words.replace(word, meaning)
    relative = r"([-+]?) ?\b(\d+) *(year|month|week|day|hour|min|sec)[a-z]*( +ago)?"
    steps = [(int(sign + n) * (-1 if ago else 1), unit) for sign, n, unit, ago in re.findall(relative, words)]
    rest = re.sub(rf"{relative}|\b(?:now|today|{_SCANNED['a'].lower()})\b,?", "", words).strip()
    if not rest:
        return add_time(base, steps, given)
    templates = [date + clock + zone for date in _FREE_DATES for clock in _FREE_TIMES for zone in ("", " %z")]
    for template in (*templates, "%b %d %H:%M:%S %z %Y", "%b %d %H:%M:%S %Y"):
        fields = _fields(rest, template)
        if fields and (not fields.get("z", "z").isalpha() or fields.get("z", "z") in _ABBREVIATIONS):
            return add_time(_assemble(fields, base, given["zone"]), steps, given)
    raise TclError(f'unable to convert date-time string "{subject}"', "CLOCK badInputString")


def add_time(seconds: int, steps: Iterable[tuple[Value, Value]], given: _Options) -> int:
    for amount, word in steps:
        count, unit = integer(amount), choose("weeks" if word == "week" else word, _UNITS, "unit")
        if unit in _SECONDS:
            seconds += count * _SECONDS[unit]
            continue
        with _in_range():
            moved = _moved(_moment(seconds, given["zone"]).replace(tzinfo=given["zone"]), count, unit)
            seconds = int(moved.timestamp())
    return seconds


def _moved(moment: datetime, count: int, unit: str) -> datetime:
    if unit in ("years", "months"):
        year, month = divmod(moment.year * 12 + moment.month - 1 + count * (12 if unit == "years" else 1), 12)
        return moment.replace(year, month + 1, min(moment.day, calendar.monthrange(year, month + 1)[1]))
    if unit != "weekdays":
        return moment + timedelta(count * (7 if unit == "weeks" else 1))
    for _ in range(abs(count)):
        moment += timedelta(1 if count > 0 else -1)
        while moment.weekday() >= 5:
            moment += timedelta(1 if count > 0 else -1)
    return moment
