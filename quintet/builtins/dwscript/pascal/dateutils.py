"""DateUtils, beyond what DWScript's own library has."""

from typing import Any

from quintet.builtins.common import ieee, numbers
from quintet.builtins.common.calendar_names import DAYS
from quintet.builtins.dwscript import dates, maths, text
from quintet.builtins.dwscript.dates import DAY, moment
from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.pascal import calendar

utilities = Members("DateUtils", setup="uses DateUtils; var d := EncodeDateTime(2024, 2, 29, 13, 5, 9, 7);")
TOPICS = (utilities,)
_DAYS_IN = {
    "Year": 365.25,
    "Month": 30.4375,
    "Week": 7,
    "Day": 1,
    "Hour": 1 / 24,
    "Minute": 1 / 1440,
    "Second": 1 / DAY,
    "MilliSecond": 1 / DAY / 1000,
}
_HALF_MILLISECOND = _DAYS_IN["MilliSecond"] / 2

for _number, _day in enumerate(DAYS, 1):
    utilities.constant(f"Day{_day}", _number, "As `DayOfTheWeek` gives it.")


def _declare_unit(unit: str, days: float) -> None:
    def count(first: float, second: float) -> int:
        return numbers.truncate((abs(first - second) + _HALF_MILLISECOND) / days)

    later = f"d + {2.5 * days:.6g}"
    utilities(
        f"{unit}Span(a: Float, b: Float) -> Float",
        f"The {unit.lower()}s between two moments, with the fraction.",
        f"Round(2 * {unit}Span(d, {later}))",
        "5",
    )(lambda a, b: abs(a - b) / days)
    if unit in ("Year", "Month", "Week", "MilliSecond"):
        utilities(
            f"{unit}sBetween(a: Float, b: Float) -> Integer",
            f"The whole {unit.lower()}s between two moments.",
            f"{unit}sBetween(d, d + {2 * days:.8g})",
            "2",
        )(count)


for _unit in _DAYS_IN.items():
    _declare_unit(*_unit)


@utilities(
    "DaysInAMonth(year: Integer, month: Integer) -> Integer", "The length of a month.", "DaysInAMonth(2024, 2)", "29"
)
def days_in_month(year: int, month: int) -> int:
    first = dates.encode_date(year, month, 1)
    return 31 if month == 12 else round(dates.encode_date(year, month + 1, 1) - first)


utilities("DaysInMonth(d: Float) -> Integer", "The length of a moment's month.", "DaysInMonth(d)", "29")(
    lambda d: days_in_month(moment(d).year, moment(d).month)
)
utilities("DaysInAYear(year: Integer) -> Integer", "The length of a year.", "DaysInAYear(2024)", "366")(
    lambda year: 365 + dates.is_leap_year(year)
)
utilities("DaysInYear(d: Float) -> Integer", "The length of a moment's year.", "DaysInYear(d)", "366")(
    lambda d: 365 + dates.is_leap_year(moment(d).year)
)
utilities("IsInLeapYear(d: Float) -> Boolean", "Whether a moment is in a leap year.", "IsInLeapYear(d)", "True")(
    lambda d: dates.is_leap_year(moment(d).year)
)
utilities("WeeksInAYear(year: Integer) -> Integer", "52 or 53, by ISO 8601.", "WeeksInAYear(2020)", "53")(
    lambda year: moment(dates.encode_date(year, 12, 28)).isocalendar().week
)
utilities("WeekOf(d: Float) -> Integer", "The week by ISO 8601.", "WeekOf(d)", "9", aliases=("WeekOfTheYear",))(
    lambda d: moment(d).isocalendar().week
)
utilities("DayOfTheYear(d: Float) -> Integer", "The day of the year, from 1.", "DayOfTheYear(d)", "60")(
    lambda d: moment(d).timetuple().tm_yday
)
utilities("DayOfTheMonth(d: Float) -> Integer", "The day of the month.", "DayOfTheMonth(d)", "29")(
    lambda d: moment(d).day
)
utilities("MonthOfTheYear(d: Float) -> Integer", "The month.", "MonthOfTheYear(d)", "2")(lambda d: moment(d).month)
utilities("MilliSecondOf(d: Float) -> Integer", "The millisecond.", "MilliSecondOf(d)", "7")(
    lambda d: moment(d).microsecond // 1000
)
utilities(
    "DateOf(d: Float) -> Float", "The start of a moment's day.", "DateOf(2.5)", "2.0", aliases=("StartOfTheDay",)
)(ieee.trunc)
utilities("TimeOf(d: Float) -> Float", "A moment's time of day.", "TimeOf(2.5)", "0.5")(
    lambda d: abs(d - ieee.trunc(d))
)
utilities("Today() -> Float", "Today's date.", "Today = Date", "True", contextual=True)(
    lambda host: ieee.trunc(dates.now(host))
)
utilities("Yesterday() -> Float", "Yesterday's date.", "Today - Yesterday", "1.0", contextual=True)(
    lambda host: ieee.trunc(dates.now(host)) - 1
)
utilities("Tomorrow() -> Float", "Tomorrow's date.", "Tomorrow - Today", "1.0", contextual=True)(
    lambda host: ieee.trunc(dates.now(host)) + 1
)
utilities("StartOfAYear(year: Integer) -> Float", "The first moment of a year.", "StartOfAYear(1900)", "2.0")(
    lambda year: dates.encode_date(year, 1, 1)
)
utilities(
    "StartOfAMonth(year: Integer, month: Integer) -> Float",
    "The first moment of a month.",
    "StartOfAMonth(1900, 2)",
    "33.0",
)(lambda year, month: dates.encode_date(year, month, 1))
utilities("StartOfTheMonth(d: Float) -> Float", "That of a moment's month.", "DayOf(StartOfTheMonth(d))", "1")(
    lambda d: dates.encode_date(moment(d).year, moment(d).month, 1)
)


@utilities(
    "EndOfAMonth(year: Integer, month: Integer) -> Float",
    "The last moment of a month.",
    "DayOf(EndOfAMonth(2023, 2))",
    "28",
)
def end_of_month(year: int, month: int) -> float:
    return dates.combine(dates.encode_date(year, month, days_in_month(year, month)), dates.encode_time(23, 59, 59, 999))


utilities("EndOfTheMonth(d: Float) -> Float", "That of a moment's month.", "HourOf(EndOfTheMonth(d))", "23")(
    lambda d: end_of_month(moment(d).year, moment(d).month)
)
utilities(
    "IsValidDate(year: Integer, month: Integer, day: Integer) -> Boolean",
    "Whether there is such a day.",
    "IsValidDate(2023, 2, 29)",
    "False",
)(lambda *parts: calendar.attempt(dates.encode_date, *parts, {}, 0))
utilities("CompareDate(a: Float, b: Float) -> Integer", "-1, 0 or 1, by the day alone.", "CompareDate(2.1, 2.9)", "0")(
    lambda a, b: text.sign_of(ieee.trunc(a), ieee.trunc(b))
)
utilities("CompareDateTime(a: Float, b: Float) -> Integer", "-1, 0 or 1.", "CompareDateTime(2.1, 2.9)", "-1")(
    lambda a, b: text.sign_of(moment(a), moment(b))
)
utilities(
    "SameDate(a: Float, b: Float) -> Boolean",
    "Whether they are on one day.",
    "SameDate(2.1, 2.9)",
    "True",
    aliases=("IsSameDay",),
)(lambda a, b: ieee.trunc(a) == ieee.trunc(b))
utilities("DateTimeToUnix(d: Float) -> Integer", "Seconds since 1970.", "DateTimeToUnix(25570)", "86400")(dates.to_unix)
utilities(
    "UnixToDateTime(seconds: Integer) -> Float",
    "The moment of so many seconds since 1970.",
    "UnixToDateTime(0)",
    "25569.0",
)(dates.from_unix)


@utilities(
    "DecodeDateTime(d: Float, var year: Word, var month: Word, var day: Word,"
    " var hour: Word, var minute: Word, var second: Word, var millisecond: Word)",
    "Takes a moment apart.",
    "var y, m, n, h, i, s, z: Word; DecodeDateTime(d, y, m, n, h, i, s, z); [y, h]",
    "[2024, 13]",
)
def decode(value: float, *places: Any) -> None:
    when = moment(value)
    maths.store(places, *when.timetuple()[:6], when.microsecond // 1000)
