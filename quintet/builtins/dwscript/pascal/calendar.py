"""SysUtils' dates as text, by Free Pascal's default settings."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from quintet.builtins.dwscript import date_text, dates
from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.pascal import classic, errors
from quintet.builtins.dwscript.pascal.format_settings import current
from quintet.builtins.dwscript.types import BOOLEAN, INTEGER, WORD, Type, Typed
from quintet.builtins.dwscript.values import PascalError
from quintet.builtins.registry.host import Host
from quintet.errors import RunError

calendar = Members("Dates in SysUtils", setup="uses SysUtils; var d := EncodeDate(2024, 2, 29) + 0.5;")
TOPICS = (calendar,)
_LENGTHS = [[31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31] for february in (28, 29)]
calendar.constant(
    "MonthDays",
    Typed(_LENGTHS, Type("static", "", Type("static", "", WORD, INTEGER, 1, 12), BOOLEAN, 0, 1)),
    "The days of each month, by whether it is a leap year.",
)


@calendar(
    "FormatDateTime(layout: String, d: Float, settings?: TFormatSettings) -> String",
    "As in DWScript, with `/` and `:` for the separators, and `c t tt ddddd dddddd` for the standard layouts.",
    classic("FormatDateTime('dd/mm/yyyy', d)"),
    "29-02-2024",
    contextual=True,
)
def format_date(host: Host, layout: str, value: float, own: Any = None) -> str:
    own = own or current(host)
    whole = own.shortdateformat + f" {own.longtimeformat}" * (value % 1 != 0)
    standard = {
        "c": whole,
        "t": own.shorttimeformat,
        "tt": own.longtimeformat,
        "ddddd": own.shortdateformat,
        "dddddd": own.longdateformat,
    }
    simple = {"/": f'"{own.dateseparator}"', ":": f'"{own.timeseparator}"', "y": "yy", "yyy": "yyyy"}
    layout = layout or "c"
    for table in (standard, simple):
        parts = re.findall(r"""(?is)"[^"]*"?|'[^']*'?|am/pm|a/p|d+|t+|y+|.""", layout)
        layout = "".join(table.get(part.lower(), part) for part in parts)
    return date_text.format_date(host, layout, value)


calendar(
    "DateToStr(d: Float, settings?: TFormatSettings) -> String",
    "The date in the short layout.",
    classic("DateToStr(d)"),
    "29-2-24",
    contextual=True,
)(lambda host, d, *own: format_date(host, "ddddd", d, *own))
calendar(
    "TimeToStr(d: Float, settings?: TFormatSettings) -> String",
    "The time in the long layout.",
    classic("TimeToStr(d)"),
    "12:00:00",
    contextual=True,
)(lambda host, d, *own: format_date(host, "tt", d, *own))
calendar(
    "DateTimeToStr(d: Float, settings?: TFormatSettings) -> String",
    "Both.",
    classic("DateTimeToStr(d)"),
    "29-2-24 12:00:00",
    contextual=True,
)(lambda host, d, *own: format_date(host, "c", d, *own))
encode_date = calendar(
    "EncodeDate(year: Integer, month: Integer, day: Integer) -> Float",
    "A date, or EConvertError.",
    classic("EncodeDate(1900, 1, 1):0:0"),
    "2",
)(errors.as_convert_error(dates.encode_date, "{}-{}-{} is not a valid date specification".format))


def attempt(make: Callable[..., float], *arguments: Any) -> bool:
    """The last two arguments are the place for the result."""
    *parts, holder, key = arguments
    try:
        holder[key] = make(*parts)
    except RunError:
        return False
    return True


calendar(
    "TryEncodeDate(year: Integer, month: Integer, day: Integer, var d: Float) -> Boolean",
    "A date, if there is such a day.",
    "TryEncodeDate(2023, 2, 29, d)",
    "False",
)(partial(attempt, encode_date))
calendar(
    "TryEncodeTime(hour: Integer, minute: Integer, second: Integer, millisecond: Integer, var d: Float) -> Boolean",
    "A time, if there is such a one.",
    "TryEncodeTime(25, 0, 0, 0, d)",
    "False",
)(partial(attempt, dates.encode_time))


@calendar(
    "StrToDate(s: String, settings?: TFormatSettings) -> Float",
    "Reads a date in the order of the short layout.",
    classic("StrToDate('1-1-1900'):0:0"),
    "2",
    contextual=True,
)
def read_date(host: Host, string: str, own: Any = None) -> float:
    own = own or current(host)
    return _read_in_order(string, own.shortdateformat, own.dateseparator)


@calendar(
    "StrToDate(s: String, layout: String, separator: Char) -> Float",
    "The same in another layout.",
    classic("StrToDate('1900/1/2', 'y/m/d', '/'):0:0"),
    "3",
)
def _read_in_order(string: str, layout: str, separator: str) -> float:
    order, numbers = dict.fromkeys(re.findall("[dmy]", layout.lower())), string.strip().split(separator)
    if (
        len(numbers) != len(order)
        or len(order) != 3
        or not all(re.fullmatch("[0-9]{1,4}", number) for number in numbers)
    ):
        raise PascalError("EConvertError", f'"{string}" is not a valid date format')
    found = dict(zip(order, map(int, numbers), strict=True))
    century = 2000 if found["y"] < 70 else 1900 * (found["y"] < 100)
    return float(encode_date(century + found["y"], found["m"], found["d"]))


@calendar(
    "StrToDateTime(s: String, settings?: TFormatSettings) -> Float",
    "Reads a date, a time, or both with a space between.",
    classic("StrToDateTime('1-1-1900 6:00'):0:2"),
    "2.25",
    contextual=True,
)
def read_moment(host: Host, string: str, own: Any = None) -> float:
    mark = re.escape((own or current(host)).timeseparator)
    clock = rf"(?i)(?:^| )([0-9]{{1,2}}){mark}([0-9]{{1,2}})(?:{mark}([0-9]{{1,2}})(?:\.([0-9]{{1,3}}))?)? *([ap]m)?$"
    if not (match := re.search(clock, string := string.strip())):
        return read_date(host, string, own)
    hour, *rest = (int(part or 0) for part in match.groups()[:4])
    hour = hour % 12 + 12 * (match[5].lower() == "pm") if match[5] else hour
    time = errors.as_convert_error(dates.encode_time, lambda *parts: f'"{string}" is not a valid time')(hour, *rest)
    return dates.combine(read_date(host, string[: match.start()], own) if match.start() else 0.0, time)


calendar(
    "TryStrToDate(s: String, var d: Float) -> Boolean",
    "The same, if it can.",
    "TryStrToDate('soon', d)",
    "False",
    contextual=True,
)(partial(attempt, read_date))
