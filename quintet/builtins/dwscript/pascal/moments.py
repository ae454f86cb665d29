"""The less common ways of SysUtils and DateUtils to take a moment apart, and to put one together."""

from datetime import datetime
from functools import partial
from typing import Any

from quintet.builtins.common import ieee
from quintet.builtins.dwscript import date_text, dates, maths
from quintet.builtins.dwscript.dates import DAY, moment
from quintet.builtins.dwscript.library_classes import Class, Members, PlainRecord
from quintet.builtins.dwscript.pascal import calendar, dateutils
from quintet.builtins.dwscript.values import PascalError
from quintet.builtins.registry.host import Host

_PARTS = ("Year", "Month", "Day", "Hour", "Minute", "Second", "MilliSecond")
_FIRST_STAMP, _FIRST_JULIAN = 693_594, 2_415_018.5  # of the day from which moments count


class SystemTime(PlainRecord):
    """`TSystemTime`"""


class TimeStamp(PlainRecord):
    time: int
    date: int


moments = Members("Parts of moments", setup=dateutils.utilities.setup + " var t: TSystemTime;")
system_time, stamp = Class("TSystemTime", SystemTime), Class("TTimeStamp", TimeStamp)
system_time.fields = dict.fromkeys((*_PARTS[:3], "DayOfWeek", *_PARTS[3:]), "Word")
stamp.fields = {"Time": "LongInt", "Date": "LongInt"}
TOPICS = (moments, system_time, stamp)


def _parts(value: float) -> list[int]:
    when = moment(value)
    return [*when.timetuple()[:6], when.microsecond // 1000]


def _joined(parts: list[int]) -> float:
    return dates.combine(calendar.encode_date(*parts[:3]), dates.encode_time(*parts[3:]))


def _of_the_day(unit: int, value: float) -> int:
    hour, minute, second, millisecond = _parts(value)[3:]
    return (((hour * 60 + minute) * 60 + second) * 1000 + millisecond) // unit


@moments(
    "DateTimeToSystemTime(d: Float, var parts: TSystemTime)",
    "Takes a moment apart.",
    "DateTimeToSystemTime(d, t); t.Hour",
    "13",
)
def take_apart(value: float, parts: SystemTime) -> None:
    vars(parts).update(zip(map(str.lower, _PARTS), _parts(value), strict=True))
    vars(parts)["dayofweek"] = moment(value).isoweekday() % 7


moments(
    "SystemTimeToDateTime(parts: TSystemTime) -> Float",
    "Puts it together.",
    "DateTimeToSystemTime(d, t); SystemTimeToDateTime(t) = d",
    "True",
)(lambda parts: _joined([getattr(parts, name.lower()) for name in _PARTS]))
moments(
    "GetLocalTime(var parts: TSystemTime)", "The present.", "GetLocalTime(t); t.Year > 2000", "True", contextual=True
)(lambda host, parts: take_apart(dates.now(host), parts))
moments(
    "DateTimeToTimeStamp(d: Float) -> TTimeStamp",
    "Days since the year 1, and milliseconds of the day.",
    "DateTimeToTimeStamp(0.5)",
    "(Time: 43200000; Date: 693594)",
)(lambda d: TimeStamp(_of_the_day(1, d), int(ieee.trunc(d)) + _FIRST_STAMP))
moments(
    "TimeStampToMSecs(stamp: TTimeStamp) -> Int64",
    "The same in milliseconds.",
    "TimeStampToMSecs(DateTimeToTimeStamp(0.5)) mod 86400000",
    "43200000",
)(lambda stamp: stamp.date * DAY * 1000 + stamp.time)
moments("DateTimeToJulianDate(d: Float) -> Float", "The Julian date.", "DateTimeToJulianDate(0)", "2415018.5")(
    lambda d: d + _FIRST_JULIAN
)
moments("JulianDateToDateTime(days: Float) -> Float", "Its moment.", "JulianDateToDateTime(2415020)", "1.5")(
    lambda days: days - _FIRST_JULIAN
)
for _name, _unit in (("MilliSecond", 1), ("Second", 1000), ("Minute", 60_000), ("Hour", 3_600_000)):
    moments(
        f"{_name}OfTheDay(d: Float) -> Integer",
        f"The {_name.lower()}s since midnight.",
        f"{_name}OfTheDay(0.5)",
        str(43_200_000 // _unit),
    )(partial(_of_the_day, _unit))


def _recoded(position: int, value: float, part: int) -> float:
    parts = _parts(value)
    parts[position] = part
    return _joined(parts)


for _position, _name in enumerate(_PARTS):
    moments(
        f"Recode{_name}(d: Float, value: Integer) -> Float",
        f"With another {_name.lower()}.",
        f"{_name}Of(Recode{_name}(d, 4))",
        "4",
    )(partial(_recoded, _position))
moments("EndOfAYear(year: Integer) -> Float", "The last moment of a year.", "DayOf(EndOfAYear(2020))", "31")(
    lambda year: dateutils.end_of_month(year, 12)
)
moments("EndOfTheYear(d: Float) -> Float", "That of a moment's year.", "MonthOf(EndOfTheYear(d))", "12")(
    lambda d: dateutils.end_of_month(moment(d).year, 12)
)
moments("StartOfTheYear(d: Float) -> Float", "Its first moment.", "MonthOf(StartOfTheYear(d))", "1")(
    lambda d: dates.encode_date(moment(d).year, 1, 1)
)
moments("StartOfTheWeek(d: Float) -> Float", "The Monday of its week.", "DayOf(StartOfTheWeek(d))", "26")(
    lambda d: ieee.trunc(d) - moment(d).weekday()
)
moments("NthDayOfWeek(d: Float) -> Integer", "Which of the month's such weekdays it is.", "NthDayOfWeek(d)", "5")(
    lambda d: (moment(d).day + 6) // 7
)


@moments(
    "EncodeDayOfWeekInMonth(year: Integer, month: Integer, nth: Integer, weekday: Integer) -> Float",
    "The date of a month's first or later Monday, and so on.",
    "DayOf(EncodeDayOfWeekInMonth(2024, 2, 2, DayMonday))",
    "12",
)
def weekday_in_month(year: int, month: int, nth: int, weekday: int) -> float:
    first = moment(calendar.encode_date(year, month, 1)).isoweekday()
    return float(calendar.encode_date(year, month, 7 * nth - 6 + (weekday - first) % 7))


@moments(
    "DecodeDateFully(d: Float, var year: Word, var month: Word, var day: Word, var weekday: Word) -> Boolean",
    "Takes a date apart, and tells whether it is in a leap year.",
    "var y, m, n, w: Word; DecodeDateFully(d, y, m, n, w); w",
    "5",
)
def decode_fully(value: float, *places: Any) -> bool:
    when: datetime = moment(value)
    maths.store(places, when.year, when.month, when.day, when.isoweekday() % 7 + 1)
    return dates.is_leap_year(when.year)


@moments(
    "ScanDateTime(layout: String, s: String) -> Float",
    "Reads a moment in a layout, or raises EConvertError.",
    "ScanDateTime('yyyy-mm-dd hh:nn', '1900-01-01 12:00')",
    "2.5",
)
def scan(layout: str, string: str) -> float:
    if (value := date_text.read_moment(layout, string)) is None:
        raise PascalError("EConvertError", f'"{string}" does not match "{layout}"')
    return value


@moments(
    "DateTimeToString(var s: String, layout: String, d: Float)",
    "As `FormatDateTime`.",
    "var s := ''; DateTimeToString(s, 'yyyy', d); s",
    "'2024'",
    contextual=True,
)
def format_into(host: Host, holder: Any, key: object, layout: str, value: float) -> None:
    holder[key] = calendar.format_date(host, layout, value)
