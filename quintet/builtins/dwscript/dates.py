"""Dates and times. A moment is a Float: days since 30 December 1899, in local time unless a zone says otherwise."""

import time
from collections.abc import Callable
from datetime import date, datetime, timedelta
from typing import Any

from quintet.builtins.dwscript.maths import store
from quintet.builtins.dwscript.values import Instance
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError

dates = Topic("Dates and times", setup="var d := EncodeDateTime(2024, 2, 29, 13, 5, 9, 0);")
TOPICS = (dates,)
EPOCH = datetime(1899, 12, 30)
UNIX_EPOCH = 25569
DAY = 86_400
UTC = 2  # DateTimeZone.UTC


class Settings(Instance):
    """`FormatSettings`"""

    title = "TFormatSettings"

    def __init__(self) -> None:
        self.short_date_format, self.long_date_format = "yyyy-mm-dd", "yyyy-mm-dd"
        self.short_time_format, self.long_time_format = "hh:nn", "hh:nn:ss"
        self.time_a_m_string, self.time_p_m_string = "AM", "PM"
        self.zone = 1


def moment(value: float) -> datetime:
    """Before 1899 the days count backwards, while the time of day still counts forwards."""
    try:
        return EPOCH + timedelta(days=int(value), milliseconds=round(abs(value - int(value)) * DAY * 1000))
    except (OverflowError, ValueError):
        raise RunError("Invalid date/time") from None


def serial(when: datetime) -> float:
    since = when - EPOCH
    fraction = (since.seconds * 1000 + since.microseconds // 1000) / (DAY * 1000)
    return since.days + fraction if since.days >= 0 else since.days - fraction


def offset(value: float, *, is_utc: bool = False) -> float:
    """How many days local time is ahead of UTC at a moment."""
    try:
        seconds = (value - UNIX_EPOCH) * DAY
        guess = 0 if is_utc else time.localtime(seconds).tm_gmtoff
        return time.localtime(seconds - guess).tm_gmtoff / DAY
    except (OverflowError, ValueError, OSError):
        return 0.0


def from_zone(host: Host, value: float, zone: int) -> float:
    return value + offset(value, is_utc=True) if (zone or host.state(Settings).zone) == UTC else value


def to_zone(host: Host, value: float, zone: int) -> float:
    return value - offset(value) if (zone or host.state(Settings).zone) == UTC else value


def _utc_now(host: Host) -> float:
    return UNIX_EPOCH + time.time() / DAY


@dates("Now() -> Float", "The local date and time.", "Now > d", "True", concept="now", contextual=True)
def now(host: Host) -> float:
    return serial(datetime.now())


dates("Date() -> Float", "Today.", "Frac(Date)", "0.0", contextual=True)(lambda host: float(int(now(host))))
dates("Time() -> Float", "The time of day.", "Time < 1", "True", contextual=True)(lambda host: now(host) % 1)
dates("UTCDateTime() -> Float", "The date and time in UTC.", "UTCDateTime > d", "True", contextual=True)(_utc_now)
dates("UnixTime() -> Integer", "Seconds since 1970.", "UnixTime > 0", "True", contextual=True)(
    lambda host: int(time.time())
)
dates("UnixTimeMSec() -> Integer", "Milliseconds since 1970.", "UnixTimeMSec > 0", "True", contextual=True)(
    lambda host: time.time_ns() // 1_000_000
)


@dates("Sleep(milliseconds: Integer)", "Waits.", "Sleep(1)", "", concept="sleep", contextual=True)
def sleep(host: Host, milliseconds: int) -> None:
    host.console.flush()
    time.sleep(min(max(milliseconds, 0), 10**12) / 1000)


def encode_date(year: int, month: int, day: int) -> float:
    try:
        return serial(datetime(year, month, day))
    except (ValueError, OverflowError):
        raise RunError("Invalid argument to date encode") from None


dates(
    "EncodeDate(year: Integer, month: Integer, day: Integer, zone?: DateTimeZone) -> Float",
    "A date.",
    "EncodeDate(1900, 1, 1)",
    "2.0",
    contextual=True,
)(lambda host, year, month, day, zone=0: from_zone(host, encode_date(year, month, day), zone))


@dates(
    "EncodeTime(hour: Integer, minute: Integer, second: Integer, millisecond: Integer) -> Float",
    "A time of day.",
    "EncodeTime(18, 0, 0, 0)",
    "0.75",
)
def encode_time(hour: int, minute: int, second: int, millisecond: int) -> float:
    if not (0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 60 and 0 <= millisecond < 1000):
        raise RunError("Invalid argument to time encode")
    return (((hour * 60 + minute) * 60 + second) * 1000 + millisecond) / (DAY * 1000)


def combine(day: float, fraction: float) -> float:
    return day + fraction if day >= 0 else day - fraction


@dates(
    "EncodeDateTime(year: Integer, month: Integer, day: Integer, hour: Integer, minute: Integer, second: Integer, "
    "millisecond?: Integer, zone?: DateTimeZone) -> Float",
    "A date with a time.",
    "EncodeDateTime(1900, 1, 1, 12, 0, 0, 0)",
    "2.5",
    contextual=True,
)
def encode_date_time(host: Host, *parts: int) -> float:
    year, month, day, hour, minute, second, millisecond, zone = (*parts, 0, 0)[:8]
    return from_zone(host, combine(encode_date(year, month, day), encode_time(hour, minute, second, millisecond)), zone)


@dates(
    "DecodeDate(d: Float, var year: Integer, var month: Integer, var day: Integer, zone?: DateTimeZone)",
    "Splits a date.",
    "var y, m, n: Integer; DecodeDate(d, y, m, n); [y, m, n]",
    "[2024, 2, 29]",
    contextual=True,
)
def decode_date(host: Host, value: float, *places: Any) -> None:
    when = moment(to_zone(host, value, (*places, 0)[6]))
    store(places[:6], when.year, when.month, when.day)


@dates(
    "DecodeTime(d: Float, var hour: Integer, var minute: Integer, var second: Integer, var millisecond: Integer, "
    "zone?: DateTimeZone)",
    "Splits a time.",
    "var h, m, s, z: Integer; DecodeTime(d, h, m, s, z); [h, m, s]",
    "[13, 5, 9]",
    contextual=True,
)
def decode_time(host: Host, value: float, *places: Any) -> None:
    when = moment(to_zone(host, value, (*places, 0)[8]))
    store(places[:8], when.hour, when.minute, when.second, when.microsecond // 1000)


def _part(name: str, summary: str, result: int, read: Callable[[datetime], int], *aliases: str) -> None:
    dates(f"{name}(d: Float) -> Integer", f"{summary}; of today for 0.", f"{name}(d)", str(result), aliases=aliases)(
        lambda value: read(moment(value) if value else datetime.now())
    )


_part("YearOf", "The year", 2024, lambda when: when.year)
_part("MonthOf", "The month", 2, lambda when: when.month, "MonthOfYear")
_part("DayOf", "The day of the month", 29, lambda when: when.day, "DayOfMonth")
_part("DayOfYear", "The day of the year", 60, lambda when: when.timetuple().tm_yday)
_part("DayOfWeek", "1 for Sunday to 7 for Saturday", 5, lambda when: when.isoweekday() % 7 + 1)
_part("DayOfTheWeek", "1 for Monday to 7 for Sunday", 4, datetime.isoweekday)
_part("WeekNumber", "The ISO 8601 week", 9, lambda when: when.isocalendar().week, "DateToWeekNumber")
_part("YearOfWeek", "The year of the ISO 8601 week", 2024, lambda when: when.isocalendar().year, "DateToYearOfWeek")
dates("HourOf(d: Float) -> Integer", "The hour.", "HourOf(d)", "13")(lambda value: moment(value).hour)
dates("MinuteOf(d: Float) -> Integer", "The minute.", "MinuteOf(d)", "5")(lambda value: moment(value).minute)
dates("SecondOf(d: Float) -> Integer", "The second.", "SecondOf(d)", "9")(lambda value: moment(value).second)


@dates("IsLeapYear(year: Integer) -> Boolean", "Whether February has 29 days.", "IsLeapYear(1900)", "False")
def is_leap_year(year: int) -> bool:
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def _first_day(period: str, summary: str, result: str, first: Callable[[date], float]) -> None:
    name = f"FirstDayOf{period}"
    dates(f"{name}(d: Float) -> Float", f"{summary}; from today for 0.", f"DateToStr({name}(d))", f"'{result}'")(
        lambda value: first(moment(value) if value else datetime.now())
    )


_first_day("Year", "1 January", "2024-01-01", lambda day: encode_date(day.year, 1, 1))
_first_day("NextYear", "The next 1 January", "2025-01-01", lambda day: encode_date(day.year + 1, 1, 1))
_first_day("Month", "The first of the month", "2024-02-01", lambda day: encode_date(day.year, day.month, 1))
_first_day(
    "NextMonth",
    "The first of the next month",
    "2024-03-01",
    lambda day: encode_date(day.year + day.month // 12, day.month % 12 + 1, 1),
)
_first_day(
    "Week",
    "The Monday of the week",
    "2024-02-26",
    lambda day: encode_date(day.year, day.month, day.day) - day.weekday(),
)


@dates(
    "IncMonth(d: Float, count?: Integer) -> Float",
    "Months later, on the last day of a month that is too short.",
    "DateToStr(IncMonth(d, 12))",
    "'2025-02-28'",
)
def add_months(value: float, count: int = 1) -> float:
    when = moment(value)
    year, month = divmod(when.year * 12 + when.month - 1 + count, 12)
    length = (31, 28 + is_leap_year(year), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)[month]
    return combine(encode_date(year, month + 1, min(when.day, length)), serial(datetime.combine(EPOCH, when.time())))


dates("IncYear(d: Float, count?: Integer) -> Float", "Years later.", "YearOf(IncYear(d))", "2025")(
    lambda value, count=1: add_months(value, 12 * count)
)


def _stepper(unit: str, result: str) -> None:
    def step(value: float, count: int = 1) -> float:
        try:
            return serial(moment(value) + timedelta(**{f"{unit.lower()}s": count}))
        except OverflowError:
            raise RunError("Invalid date/time") from None

    example = f"FormatDateTime('d h:n:s.z', Inc{unit}(d, 2))"
    dates(f"Inc{unit}(d: Float, count?: Integer) -> Float", f"{unit.capitalize()}s later.", example, f"'{result}'")(
        step
    )


def _counter(unit: str, result: int) -> None:
    length = timedelta(**{unit.lower(): 1})
    dates(
        f"{unit}Between(a: Float, b: Float) -> Integer",
        f"Whole {unit.lower()} apart.",
        f"{unit}Between(d, d + 1.5)",
        str(result),
    )(lambda first, second: abs(moment(first) - moment(second)) // length)


_counter("Days", 1)
_counter("Hours", 36)
_counter("Minutes", 2160)
_counter("Seconds", 129600)
_stepper("Week", "14 13:5:9.0")
_stepper("Day", "2 13:5:9.0")
_stepper("Hour", "29 15:5:9.0")
_stepper("Minute", "29 13:7:9.0")
_stepper("Second", "29 13:5:11.0")
_stepper("MilliSecond", "29 13:5:9.2")


@dates(
    "DateTimeToUnixTime(d: Float) -> Integer",
    "A UTC moment as seconds since 1970.",
    "DateTimeToUnixTime(25570)",
    "86400",
)
def to_unix(value: float) -> int:
    return round((moment(value) - EPOCH).total_seconds()) - UNIX_EPOCH * DAY


@dates("UnixTimeToDateTime(seconds: Integer) -> Float", "The reverse of that.", "UnixTimeToDateTime(0)", "25569.0")
def from_unix(seconds: int) -> float:
    return UNIX_EPOCH + seconds / DAY


dates(
    "DateTimeToUnixTimeMSec(d: Float) -> Integer",
    "A UTC moment as milliseconds since 1970.",
    "DateTimeToUnixTimeMSec(25569.5)",
    "43200000",
)(lambda value: (moment(value) - moment(UNIX_EPOCH)) // timedelta(milliseconds=1))
dates(
    "UnixTimeMSecToDateTime(milliseconds: Integer) -> Float",
    "The reverse of that.",
    "UnixTimeMSecToDateTime(0)",
    "25569.0",
)(lambda milliseconds: UNIX_EPOCH + milliseconds / (DAY * 1000))
dates(
    "LocalDateTimeToUTCDateTime(d: Float) -> Float",
    "Local time as UTC.",
    "Abs(LocalDateTimeToUTCDateTime(d) - d) < 1",
    "True",
)(lambda value: value - offset(value))
dates(
    "UTCDateTimeToLocalDateTime(d: Float) -> Float",
    "UTC as local time.",
    "Abs(UTCDateTimeToLocalDateTime(d) - d) < 1",
    "True",
)(lambda value: value + offset(value, is_utc=True))
dates(
    "LocalDateTimeToUnixTime(d: Float) -> Integer",
    "Local time as seconds since 1970.",
    "LocalDateTimeToUnixTime(d) > 0",
    "True",
)(lambda value: to_unix(value - offset(value)))
dates(
    "UnixTimeToLocalDateTime(seconds: Integer) -> Float",
    "The reverse of that.",
    "YearOf(UnixTimeToLocalDateTime(99999))",
    "1970",
)(lambda seconds: from_unix(seconds) + offset(from_unix(seconds), is_utc=True))
