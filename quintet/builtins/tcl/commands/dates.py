"""The calendar behind `clock format`, `clock scan` and `clock add`."""

import calendar
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import Any

from quintet.builtins.common.calendar_names import DAYS, MONTHS
from quintet.builtins.tcl.commands.locales import ENGLISH, Locale, find_locale
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, integer, options_of, text, truth
from quintet.builtins.tcl.runtime.variables import peek

Options = dict[str, Any]  # as given, and the "zone" and the "locale" that they mean
_JULIAN_DAY_ZERO = 1721425  # the day before the year 1
_UNITS = ("years", "months", "weeks", "days", "weekdays", "hours", "minutes", "seconds")
_SECONDS = {"hours": 3600, "minutes": 60, "seconds": 1}
_SHORTHANDS = {
    "D": "%m/%d/%Y", "x": "%m/%d/%Y", "T": "%H:%M:%S", "X": "%H:%M:%S", "R": "%H:%M", "r": "%I:%M:%S %P", "h": "%b",
    "c": "%a %b %e %H:%M:%S %Y", "+": "%a %b %e %H:%M:%S %Z %Y", "F": "%Y-%m-%d", "n": "\n", "t": "\t",
}  # fmt: skip
_FIELDS: dict[str, Callable[[datetime], object]] = {
    "C": lambda t: f"{t.year // 100:02}",
    "e": lambda t: f"{t.day:2}",
    "g": lambda t: f"{t.isocalendar().year % 100:02}",
    "G": lambda t: f"{t.isocalendar().year:04}",
    "J": lambda t: t.toordinal() + _JULIAN_DAY_ZERO,
    "k": lambda t: f"{t.hour:2}",
    "l": lambda t: f"{t.hour % 12 or 12:2}",
    "N": lambda t: f"{t.month:2}",
    "s": lambda t: int(t.timestamp()),
    "u": lambda t: t.isoweekday(),
    "V": lambda t: f"{t.isocalendar().week:02}",
    "Y": lambda t: f"{t.year:04}",
    "%": lambda t: "%",
}
_OFFSET = r"[-+]\d\d(?::?\d\d){0,2}"
MONTH_NAME = "(?:" + "|".join(f"{name[:3]}(?:{name[3:]})?" for name in MONTHS) + ")"
DAY_NAME = "(?:" + "|".join(f"{name[:3]}(?:{name[3:]})?" for name in DAYS) + ")"
_SCANNED = {
    **dict.fromkeys("deHkIlmNMSyCVUW", r"\s*\d\d?"),
    **dict.fromkeys("aA", DAY_NAME),
    **dict.fromkeys("bB", MONTH_NAME),
    **dict.fromkeys("pP", "[ap]m"),
    **dict.fromkeys("zZ", rf"{_OFFSET}|[a-z]{{1,5}}"),
    "Y": r"\s*\d{4}", "G": r"\s*\d{4}", "J": r"\s*\d+", "j": r"\s*\d{1,3}", "s": r"\s*-?\d+", "u": r"\d", "w": r"\d",
}  # fmt: skip
_SYNONYMS = {"A": "a", "e": "d", "k": "H", "l": "H", "I": "H", "N": "m", "B": "b", "P": "p", "Z": "z"}
ZONES = {"utc": 0, "gmt": 0, "z": 0, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6}
ZONES |= {"pst": -8, "pdt": -7, "bst": 1, "cet": 1, "cest": 2, "jst": 9, "ut": 0, "wet": 0, "eet": 2, "hst": -10}


@contextmanager
def in_range() -> Iterator[None]:
    try:
        yield
    except (ValueError, OverflowError, OSError):
        raise TclError("the date is invalid, or outside the years 1 to 9999", "CLOCK dateTooLarge") from None


def options(interp: Interp, words: Sequence[Value], action: str, known: Sequence[str]) -> Options:
    if len(words) % 2:
        raise wrong_args(f"clock {action} {'string' if action == 'scan' else 'clockval'} ?-option value ...?")
    given: Options = options_of(words, known)
    if "-gmt" in given and "-timezone" in given:
        raise TclError("cannot use -gmt and -timezone in same call", "CLOCK gmtWithTimezone")
    given["locale"] = find_locale(interp, text(given.get("-locale", "")))
    given["zone"] = _zone("GMT" if truth(given.get("-gmt", 0)) else text(given.get("-timezone", _usual_zone(interp))))
    return given


def _usual_zone(interp: Interp) -> str:
    """The zone that the program has put into `env`, or nothing for the process's own."""
    environment = interp.top.cell("env")
    for name in ("TCL_TZ", "TZ"):
        zone = peek(environment, "env", name)
        if zone and (name == "TCL_TZ" or zone != os.environ.get(name)):
            return text(zone)
    return ""


def _zone(name: str) -> tzinfo | None:
    """None is the local zone."""
    name = name.removeprefix(":")
    if name in ("", "localtime"):
        return None
    if name.lower() in ZONES:
        return timezone(timedelta(hours=ZONES[name.lower()]), name.upper())
    import zoneinfo

    try:
        if re.fullmatch(_OFFSET, name):
            hours, minutes, seconds = (int(part) for part in [*re.findall(r"\d\d", name), 0, 0][:3])
            return timezone(timedelta(hours=hours, minutes=minutes, seconds=seconds) * int(name[0] + "1"), name)
        return zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise TclError(f'time zone "{name}" not found', ["CLOCK", "badTimeZone", name]) from None


def moment_at(seconds: int, zone: tzinfo | None) -> datetime:
    return (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)).astimezone(zone)


def _expanded(template: str, locale: Locale) -> str:
    template = re.sub(r"%[EO]?(.)", lambda match: locale.layouts.get(match[1], match[0]), template)
    return re.sub(r"%[EO]?(.)", lambda match: _SHORTHANDS.get(match[1], "%" + match[1]), template)


def _named(letter: str, moment: datetime, locale: Locale) -> str:
    if letter in "pP":
        half = locale.names["P"][moment.hour // 12]
        return half.upper() if letter == "p" else half
    return locale.names[letter][moment.weekday() if letter in "aA" else moment.month - 1]


def format_time(seconds: int, given: Options) -> str:
    def field(match: re.Match[str]) -> str:
        if match[1] in "aAbBpP":
            return _named(match[1], moment, given["locale"])
        if match[1] in _FIELDS:
            return str(_FIELDS[match[1]](moment))
        return moment.strftime(match[0]) if match[1] in "dHIjmMSUwWyzZ" else match[0]

    with in_range():
        moment = moment_at(seconds, given["zone"])
        return re.sub("%(.)", field, _expanded(text(given.get("-format", "%a %b %d %H:%M:%S %Z %Y")), given["locale"]))


def _fields(subject: str, template: str, locale: Locale) -> dict[str, str] | None:
    pattern, letters = "", []
    for letter, other in re.findall(r"(?s)%(.)|(\s+|.)", _expanded(template, locale)):
        if letter in _SCANNED:
            pattern += f"({_SCANNED[letter]})"
            letters.append(_SYNONYMS.get(letter, letter))
        else:
            pattern += r"\s*" if other.isspace() else re.escape(other or letter)
    match = re.fullmatch(pattern, subject.strip(), re.IGNORECASE | re.ASCII)
    return match and dict(zip(letters, (group.strip().lower() for group in match.groups()), strict=True))


def assemble(fields: dict[str, str], base: int, zone: tzinfo | None) -> int:
    """The time that scanned fields give. A day or a month beyond its range carries over, as in Tcl."""
    if "s" in fields:
        return int(fields["s"])
    zone = _zone(fields["z"]) if "z" in fields else zone
    numbers = {letter: int(value) for letter, value in fields.items() if value.isdigit()}
    if "b" in fields:
        numbers["m"] = [name[:3].lower() for name in MONTHS].index(fields["b"][:3]) + 1
    if "a" in fields:
        numbers["u"] = [name[:3].lower() for name in DAYS].index(fields["a"][:3]) + 1
    hour = numbers.get("H", 0)
    if "p" in fields:
        hour = hour % 12 + 12 * (fields["p"] == "pm")
    clock = timedelta(hours=hour, minutes=numbers.get("M", 0), seconds=numbers.get("S", 0))
    return int((_day(numbers, moment_at(base, zone)) + clock).replace(tzinfo=zone).timestamp())


def _day(numbers: dict[str, int], today: datetime) -> datetime:
    year, weekday = numbers.get("Y", today.year), numbers.get("u", numbers.get("w", -1))
    if "y" in numbers:
        year = numbers["y"] + 100 * numbers.get("C", 20 if numbers["y"] < 38 else 19)
    if "J" in numbers:
        return datetime.fromordinal(numbers["J"] - _JULIAN_DAY_ZERO)
    if "j" in numbers:
        return datetime(year, 1, 1) + timedelta(numbers["j"] - 1)
    if "d" in numbers:
        years, month = divmod(numbers.get("m", today.month) - 1, 12)
        return datetime(year + years, month + 1, 1) + timedelta(numbers["d"] - 1)
    if weekday >= 0:
        week = today.isocalendar()
        return datetime.fromisocalendar(numbers.get("G", week.year), numbers.get("V", week.week), weekday or 7)
    return datetime(today.year, today.month, today.day)


def scan_time(subject: str, base: int, given: Options) -> int:
    locale = given["locale"]
    fields = _fields(subject if locale is ENGLISH else locale.in_english(subject), text(given["-format"]), locale)
    if fields is None:
        raise TclError("input string does not match supplied format", "CLOCK badInputString")
    with in_range():
        return assemble(fields, base, given["zone"])


def add_time(seconds: int, steps: Iterable[tuple[Value, Value]], given: Options) -> int:
    for amount, word in steps:
        count, unit = integer(amount), choose("weeks" if word == "week" else word, _UNITS, "unit")
        if unit in _SECONDS:
            seconds += count * _SECONDS[unit]
            continue
        with in_range():
            moved = _moved(moment_at(seconds, given["zone"]).replace(tzinfo=given["zone"]), count, unit)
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
