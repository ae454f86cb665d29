"""SysUtils' dates as text, by Free Pascal's default settings."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from quintet.builtins.common.calendar_names import DAYS, MONTHS
from quintet.builtins.dwscript import date_text, dates
from quintet.builtins.dwscript.library_classes import Class, Members, PlainRecord
from quintet.builtins.dwscript.pascal import classic, errors
from quintet.builtins.dwscript.types import BOOLEAN, INTEGER, STRING, WORD, Type, Typed
from quintet.builtins.dwscript.values import PascalError
from quintet.builtins.registry.host import Host
from quintet.errors import RunError


class Settings(PlainRecord):
    """`TFormatSettings`"""


settings = Class("TFormatSettings", Settings)
settings.fields = {
    **dict.fromkeys(("DateSeparator", "TimeSeparator"), "Char"),
    **dict.fromkeys(("ShortDateFormat", "LongDateFormat", "ShortTimeFormat", "LongTimeFormat"), "String"),
}
_WEEK = (DAYS[-1], *DAYS[:-1])
_NAMES = {
    "LongMonthNames": MONTHS,
    "ShortMonthNames": [name[:3] for name in MONTHS],
    "LongDayNames": _WEEK,
    "ShortDayNames": [name[:3] for name in _WEEK],
}
_NAME_TYPES = {
    count: Type("static", name, STRING, INTEGER, 1, count)
    for name, count in (("TMonthNameArray", 12), ("TWeekNameArray", 7))
}
settings.fields |= {name: str(_NAME_TYPES[len(names)]) for name, names in _NAMES.items()}
settings.fields |= dict.fromkeys(("DecimalSeparator", "ThousandSeparator"), "Char")
calendar = Members(
    "Dates in SysUtils", setup="uses SysUtils; var d := EncodeDate(2024, 2, 29) + 0.5;", types=_NAME_TYPES.values()
)
TOPICS = (calendar, settings)
_DEFAULTS = ("-", ":", "d/m/y", 'dd" "mmmm" "yyyy', "hh:nn", "hh:nn:ss")


def _default_settings() -> Any:
    """Made without the record's type, which exists only once a program has named it."""
    made = object.__new__(Settings)
    names = [name.lower() for name in settings.fields]
    vars(made).update(zip(names, (*_DEFAULTS, *map(list, _NAMES.values()), ".", ","), strict=True))
    return made


def current(host: Host) -> Any:
    return host.state(_default_settings)


calendar.property(
    (
        "FormatSettings() -> TFormatSettings",
        "How dates and numbers are written.",
        classic("FormatSettings.LongMonthNames[2]"),
        "February",
    ),
    current,
    lambda host, value: value.copy_to(current(host)),
)
calendar.property(
    ("DefaultFormatSettings() -> TFormatSettings", "The same.", "DefaultFormatSettings.ShortDateFormat", "'d/m/y'"),
    current,
    lambda host, value: value.copy_to(current(host)),
)


def _declare_setting(name: str, type_: str) -> None:
    key, probe = name.lower(), "[1]" * type_.startswith("T")
    first = getattr(_default_settings(), key)
    calendar.property(
        (
            f"{name}() -> {type_}",
            "That field of `FormatSettings`.",
            f"Write({name}{probe})",
            first[0] if probe else first,
        ),
        lambda host: getattr(current(host), key),
        lambda host, value: setattr(current(host), key, value),
    )


for _name, _type in settings.fields.items():
    _declare_setting(_name, _type)
_LENGTHS = [[31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31] for february in (28, 29)]
calendar.constant(
    "MonthDays",
    Typed(_LENGTHS, Type("static", "", Type("static", "", WORD, INTEGER, 1, 12), BOOLEAN, 0, 1)),
    "The days of each month, by whether it is a leap year.",
)


@calendar(
    "FormatDateTime(layout: String, d: Float) -> String",
    "As in DWScript, with `/` and `:` for the separators, and `c t tt ddddd dddddd` for the standard layouts.",
    classic("FormatDateTime('dd/mm/yyyy', d)"),
    "29-02-2024",
    contextual=True,
)
def format_date(host: Host, layout: str, value: float) -> str:
    own = current(host)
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
    "DateToStr(d: Float) -> String",
    "The date in the short layout.",
    classic("DateToStr(d)"),
    "29-2-24",
    contextual=True,
)(lambda host, d: format_date(host, "ddddd", d))
calendar(
    "TimeToStr(d: Float) -> String",
    "The time in the long layout.",
    classic("TimeToStr(d)"),
    "12:00:00",
    contextual=True,
)(lambda host, d: format_date(host, "tt", d))
calendar(
    "DateTimeToStr(d: Float) -> String", "Both.", classic("DateTimeToStr(d)"), "29-2-24 12:00:00", contextual=True
)(lambda host, d: format_date(host, "c", d))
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
    "StrToDate(s: String) -> Float",
    "Reads a date in the order of the short layout.",
    classic("StrToDate('1-1-1900'):0:0"),
    "2",
    contextual=True,
)
def read_date(host: Host, string: str) -> float:
    own = current(host)
    order, numbers = (
        dict.fromkeys(re.findall("[dmy]", own.shortdateformat.lower())),
        string.strip().split(own.dateseparator),
    )
    if (
        len(numbers) != len(order)
        or len(order) != 3
        or not all(re.fullmatch("[0-9]{1,4}", number) for number in numbers)
    ):
        raise PascalError("EConvertError", f'"{string}" is not a valid date format')
    found = dict(zip(order, map(int, numbers), strict=True))
    century = 2000 if found["y"] < 70 else 1900 * (found["y"] < 100)
    return float(encode_date(century + found["y"], found["m"], found["d"]))


calendar(
    "TryStrToDate(s: String, var d: Float) -> Boolean",
    "The same, if it can.",
    "TryStrToDate('soon', d)",
    "False",
    contextual=True,
)(partial(attempt, read_date))
