"""`FormatSettings`: the separators, layouts and names that SysUtils writes dates and numbers with."""

from typing import Any

from quintet.builtins.common.calendar_names import DAYS, MONTHS
from quintet.builtins.dwscript.library_classes import Class, Members, PlainRecord
from quintet.builtins.dwscript.pascal import classic
from quintet.builtins.dwscript.types import INTEGER, STRING, Type
from quintet.builtins.registry.host import Host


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
variables = Members("Format settings", setup="uses SysUtils;", types=_NAME_TYPES.values())
TOPICS = (variables, settings)
_DEFAULTS = ("-", ":", "d/m/y", 'dd" "mmmm" "yyyy', "hh:nn", "hh:nn:ss")


def _default_settings() -> Any:
    """Made without the record's type, which exists only once a program has named it."""
    made = object.__new__(Settings)
    names = [name.lower() for name in settings.fields]
    vars(made).update(zip(names, (*_DEFAULTS, *map(list, _NAMES.values()), ".", ","), strict=True))
    return made


def current(host: Host) -> Any:
    return host.state(_default_settings)


variables.property(
    (
        "FormatSettings() -> TFormatSettings",
        "How dates and numbers are written.",
        classic("FormatSettings.LongMonthNames[2]"),
        "February",
    ),
    current,
    lambda host, value: value.copy_to(current(host)),
)
variables.property(
    ("DefaultFormatSettings() -> TFormatSettings", "The same.", "DefaultFormatSettings.ShortDateFormat", "'d/m/y'"),
    current,
    lambda host, value: value.copy_to(current(host)),
)


def _declare_setting(name: str, type_: str) -> None:
    key, probe = name.lower(), "[1]" * type_.startswith("T")
    first = getattr(_default_settings(), key)
    variables.property(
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

variables(
    "GetLocaleFormatSettings(locale: Integer, var settings: TFormatSettings)",
    "The default settings, whatever the locale.",
    "var f: TFormatSettings; GetLocaleFormatSettings(0, f); f.DateSeparator",
    "'-'",
)(lambda locale, target: _default_settings().copy_to(target))
settings.static("Create() -> Self", "The default settings.", "TFormatSettings.Create.DecimalSeparator", "'.'")(
    _default_settings
)


def local(number: str, own: Any) -> str:
    """A number that was written with a point and commas."""
    if (own.decimalseparator, own.thousandseparator) == (".", ","):
        return number
    return number.translate({ord("."): own.decimalseparator, ord(","): own.thousandseparator.strip("\0")})
