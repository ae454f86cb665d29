"""The `times` module. A duration is an int of nanoseconds."""

import re
import time
from collections.abc import Callable

from quintet.builtins.common.calendar_names import MONTHS
from quintet.builtins.common.numbers import INT_MAX, INT_MIN, wrap
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.builtins.tengo.calendar import SECOND, UTC_ZONE, Civil, civil, find_zone, from_civil
from quintet.builtins.tengo.operators import duration_between
from quintet.builtins.tengo.quoting import quote
from quintet.builtins.tengo.time_layouts import DEFAULT_LAYOUT, LAYOUTS, format_time, parse_time
from quintet.builtins.tengo.values import ErrorValue, Time

module = Topic(
    "times", prefix="times.", setup='times := import("times")\nt := times.date(2024, 2, 29, 13, 45, 30, 0, "UTC")'
)

_MINUTE, _HOUR = 60 * SECOND, 3600 * SECOND
_UNITS = {"ns": 1, "us": 10**3, "µs": 10**3, "μs": 10**3, "ms": 10**6, "s": SECOND, "m": _MINUTE, "h": _HOUR}

for _name, _layout in LAYOUTS.items():
    module.constant(f"format_{_name}", _layout, "A layout for `time_format` and `parse`.")
for _name, _unit in zip(
    ("nanosecond", "microsecond", "millisecond", "second", "minute", "hour"), sorted({*_UNITS.values()}), strict=True
):
    module.constant(_name, _unit, f"The duration of one {_name}.")
for _number, _name in enumerate(MONTHS, 1):
    module.constant(_name.lower(), _number, f"The number of {_name}.")


@module("now() -> time", "Gives the present time.", "times.now() > t", "true", concept="now")
def now() -> Time:
    return Time(time.time_ns())


@module("sleep(duration: int)", "Waits.", "times.sleep(times.millisecond)", "", concept="sleep", contextual=True)
def sleep(host: Host, duration: int) -> None:
    host.console.flush()
    time.sleep(min(max(duration, 0) / SECOND, 1e9))


@module(
    "date(year: int, month: int, day: int, hour: int, minute: int, second: int, nanosecond: int, zone?: string)"
    " -> time/error",
    "Makes a time from its parts, in the local zone unless one is named.",
    'times.date(2024, 12, 32, 0, 0, 0, 0, "UTC")',
    "2025-01-01 00:00:00 +0000 UTC",
)
def date(
    year: int, month: int, day: int, hour: int, minute: int, second: int, nanosecond: int, zone: str = "Local"
) -> object:
    try:
        return from_civil(year, month, day, hour, minute, second, nanosecond, find_zone(zone))
    except LookupError as error:
        return ErrorValue(str(error))


@module(
    "unix(seconds: int, nanoseconds: int) -> time",
    "Makes a local time from the time since 1970.",
    "times.to_utc(times.unix(86400, 0))",
    "1970-01-02 00:00:00 +0000 UTC",
)
def unix(seconds: int, nanoseconds: int) -> Time:
    return Time(seconds * SECOND + nanoseconds)


@module(
    "parse(layout: string, s: string) -> time/error",
    "Reads a time that is written in a layout.",
    'times.parse("2 Jan 2006", "5 Nov 1955")',
    "1955-11-05 00:00:00 +0000 UTC",
)
def parse(layout: str, text: str) -> Time | ErrorValue:
    try:
        return parse_time(layout, text)
    except ValueError as error:
        return ErrorValue(str(error))


module(
    "time_format(t: time, layout: string) -> string",
    "Writes a time as the layout writes Mon Jan 2 15:04:05 MST 2006.",
    'times.time_format(t, "Mon 2 Jan, 3:04pm")',
    '"Thu 29 Feb, 1:45pm"',
    concept="format_time",
)(format_time)
module(
    "time_string(t: time) -> string",
    "Writes a time in the default layout.",
    "times.time_string(t)",
    '"2024-02-29 13:45:30 +0000 UTC"',
)(lambda instant: format_time(instant, DEFAULT_LAYOUT))
module(
    "add(t: time, duration: int) -> time",
    "Moves a time by a duration.",
    "times.add(t, times.hour)",
    "2024-02-29 14:45:30 +0000 UTC",
)(lambda instant, duration: Time(instant.nanoseconds + duration, instant.zone))


@module(
    "add_date(t: time, years: int, months: int, days: int) -> time",
    "Moves a time on the calendar.",
    "times.add_date(t, 1, 0, 0)",
    "2025-03-01 13:45:30 +0000 UTC",
)
def add_date(instant: Time, years: int, months: int, days: int) -> Time:
    year, month, day, hour, minute, second, nanosecond = civil(instant)[:7]
    return from_civil(year + years, month + months, day + days, hour, minute, second, nanosecond, instant.zone)


module("sub(t: time, u: time) -> int", "Gives the duration from `u` to `t`.", "times.sub(t + 5, t)", "5")(
    lambda end, start: duration_between(start, end)
)
module("since(t: time) -> int", "Gives the duration from a time until now.", "times.since(t) > 0", "true")(
    lambda start: duration_between(start, now())
)
module("until(t: time) -> int", "Gives the duration from now until a time.", "times.until(t) > 0", "false")(
    lambda end: duration_between(now(), end)
)
module("after(t: time, u: time) -> bool", "Tells whether `t` is later than `u`.", "times.after(t, time(0))", "true")(
    lambda t, u: t.nanoseconds > u.nanoseconds
)
module(
    "before(t: time, u: time) -> bool", "Tells whether `t` is earlier than `u`.", "times.before(t, time(0))", "false"
)(lambda t, u: t.nanoseconds < u.nanoseconds)
module("is_zero(t: time) -> bool", "Tells whether a time is the very start of year 1.", "times.is_zero(t)", "false")(
    lambda instant: not instant
)
module(
    "to_local(t: time) -> time",
    "Gives the same instant in the local zone.",
    "times.time_location(times.to_local(t))",
    '"Local"',
)(lambda instant: Time(instant.nanoseconds))
module(
    "to_utc(t: time) -> time",
    "Gives the same instant in UTC.",
    "times.to_utc(time(0))",
    "1970-01-01 00:00:00 +0000 UTC",
)(lambda instant: Time(instant.nanoseconds, UTC_ZONE))


@module(
    "in_location(t: time, zone: string) -> time/error",
    "Gives the same instant in a named zone.",
    'times.in_location(t, "Nowhere")',
    'error("unknown time zone Nowhere")',
)
def in_location(instant: Time, zone: str) -> Time | ErrorValue:
    try:
        return Time(instant.nanoseconds, find_zone(zone))
    except LookupError as error:
        return ErrorValue(str(error))


@module("time_location(t: time) -> string", "Names a time's zone.", "times.time_location(t)", '"UTC"')
def time_location(instant: Time) -> str:
    return instant.zone[0] if isinstance(instant.zone, tuple) else instant.zone or "Local"


def _part(name: str, summary: str, result: int, read: Callable[[Time], int] | None = None) -> None:
    module(f"time_{name}(t: time) -> int", f"Gives {summary}.", f"times.time_{name}(t)", str(result))(
        read or (lambda instant: wrap(int(civil(instant)[Civil._fields.index(name)])))
    )


_part("year", "the year", 2024)
_part("month", "the month, from 1", 2)
_part("day", "the day of the month", 29)
_part("weekday", "the day of the week, with Sunday as 0", 4)
_part("hour", "the hour", 13)
_part("minute", "the minute", 45)
_part("second", "the second", 30)
_part("nanosecond", "the nanoseconds within the second", 0)
_part("unix", "the seconds since 1970", 1709214330, lambda instant: wrap(instant.nanoseconds // SECOND))
_part("unix_nano", "the nanoseconds since 1970", 1709214330 * SECOND, lambda instant: wrap(instant.nanoseconds))


@module("month_string(month: int) -> string", "Names a month.", "times.month_string(12)", '"December"')
def month_string(month: int) -> str:
    return MONTHS[month - 1] if 1 <= month <= 12 else f"%!Month({month % (1 << 64)})"


@module(
    "parse_duration(s: string) -> int/error",
    "Reads a duration in the units h, m, s, ms, us and ns.",
    'times.parse_duration("1.5s")',
    "1500000000",
)
def parse_duration(text: str) -> int | ErrorValue:
    invalid = ErrorValue(f"time: invalid duration {quote(text)}")
    body, total = re.sub("^[-+]", "", text), 0
    for match in re.finditer(r"(?=.)([0-9]*)(?:\.([0-9]*))?([^0-9.]*)", "0s" if body == "0" else body, re.DOTALL):
        whole, fraction, unit = match[1], (match[2] or "")[:30], match[3]
        if not (whole or fraction) or len(whole) > 30:
            return invalid
        if unit not in _UNITS:
            problem = f"unknown unit {quote(unit)}" if unit else "missing unit"
            return ErrorValue(f"time: {problem} in duration {quote(text)}")
        total += int(whole + fraction) * _UNITS[unit] // 10 ** len(fraction)
    total = -total if text.startswith("-") else total
    return total if body and INT_MIN <= total <= INT_MAX else invalid


@module(
    "duration_string(duration: int) -> string",
    "Writes a duration.",
    "times.duration_string(90 * times.second)",
    '"1m30s"',
)
def duration_string(duration: int) -> str:
    size = abs(duration)
    unit = next((unit for unit in ("s", "ms", "µs", "ns") if size >= _UNITS[unit]), "s")
    whole, fraction = divmod(size % _MINUTE, _UNITS[unit])
    digits = f"{whole}.{fraction:0{len(str(_UNITS[unit])) - 1}}".rstrip("0").rstrip(".")
    hours, minutes = f"{size // _HOUR}h" * (size >= _HOUR), f"{size // _MINUTE % 60}m" * (size >= _MINUTE)
    return "-" * (duration < 0) + hours + minutes + digits + unit


def _in_units(name: str, unit: int, result: str) -> None:
    module(
        f"duration_{name}(duration: int) -> float",
        f"Gives a duration in {name}.",
        f"times.duration_{name}(45 * times.minute)",
        result,
    )(lambda duration: duration / unit)


_in_units("hours", _HOUR, "0.75")
_in_units("minutes", _MINUTE, "45.0")
_in_units("seconds", SECOND, "2700.0")
module(
    "duration_nanoseconds(duration: int) -> int",
    "Gives a duration in nanoseconds, which it already is.",
    "times.duration_nanoseconds(times.microsecond)",
    "1000",
)(int)
