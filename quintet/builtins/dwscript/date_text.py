"""Dates and times to and from text."""

import re
from collections.abc import Callable
from datetime import datetime

from quintet.builtins.common.calendar_names import DAYS, MONTHS
from quintet.builtins.dwscript import dates as calendar
from quintet.builtins.dwscript.dates import DAY, Settings, combine, encode_date, encode_time, from_zone, moment, to_zone
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError

dates = Topic("Dates and times", setup=calendar.dates.setup)
TOPICS = (dates,)
_PART = r"""(?is)"[^"]*"?|'[^']*'?|am/?pm|a/p|yyyy|yy|uuu|m{1,4}|d{1,4}|hh?|nn?|ss?|zzz|z|."""
_ZONES = {"EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}


def _parts(layout: str) -> list[tuple[str, str]]:
    """Each part's lower-case code and its own text. An `m` after an hour means minutes."""
    parts, after_hour = [], False
    for part in re.findall(_PART, layout):
        code = part.lower()
        if part[0] in "\"'":
            code, part = "", part[1:].removesuffix(part[0])
        elif after_hour and code in ("m", "mm"):
            code = code.replace("m", "n")
        after_hour = code[0] == "h" if code[:1].isalpha() else after_hour
        parts.append((code, part))
    return parts


@dates(
    "FormatDateTime(layout: String, d: Float, zone?: DateTimeZone) -> String",
    "Lays out a moment with `yyyy yy m mm mmm mmmm d dd ddd dddd h hh n nn s ss z zzz ampm uuu` and quoted text.",
    "FormatDateTime('ddd d mmm, hh:nn', d)",
    "'Thu 29 Feb, 13:05'",
    concept="format_time",
    contextual=True,
)
def format_date(host: Host, layout: str, value: float, zone: int = 0) -> str:
    shown, settings, parts = to_zone(host, value, zone), host.state(Settings), _parts(layout)
    when, minutes = moment(shown), round((calendar.offset(value) + shown - value) * 1440)
    is_twelve = any(code in ("ampm", "am/pm", "a/p") for code, _ in parts)
    hour = when.hour % 12 or 12 if is_twelve else when.hour
    numbers = {"m": when.month, "d": when.day, "h": hour, "n": when.minute, "s": when.second}
    month, day, late = MONTHS[when.month - 1], DAYS[when.weekday()], when.hour >= 12
    fields = {
        **{code: str(number) for code, number in numbers.items()},
        **{code * 2: f"{number:02}" for code, number in numbers.items()},
        "yyyy": f"{when.year:04}", "yy": f"{when.year % 100:02}", "mmm": month[:3], "mmmm": month, "ddd": day[:3],
        "dddd": day, "z": str(when.microsecond // 1000), "zzz": f"{when.microsecond // 1000:03}",
        "ampm": settings.time_p_m_string if late else settings.time_a_m_string,
        "uuu": f"UTC{'-' if minutes < 0 else '+'}{abs(minutes) // 60}:{abs(minutes) % 60:02}".removesuffix(":00"),
    }  # fmt: skip
    return "".join(
        text.split("/")[late] if code in ("am/pm", "a/p") else fields.get(code, text) for code, text in parts
    )


def read_moment(layout: str, text: str) -> float | None:
    found: dict[str, int] = {}
    position, late = 0, None
    for code, part in _parts(layout):
        rest = text[position : position + 20].lower()
        if code in ("mmm", "mmmm", "ddd", "dddd"):
            names = [name.lower()[: 3 if len(code) == 3 else None] for name in (MONTHS if code[0] == "m" else DAYS)]
            part = next((name for name in names if rest.startswith(name)), "?")
            if code[0] == "m" and part in names:
                found["m"] = names.index(part) + 1
        elif code in ("ampm", "am/pm"):
            late = rest.startswith("pm")
            part = "pm" if late else "am"
        elif code[:1] in ("m", "d", "h", "n", "s", "z") or code in ("yy", "yyyy"):
            digits = re.match(f"[0-9]{{1,{ {'y': 4, 'z': 3}.get(code[0], 2) }}}", rest)
            if not digits:
                return None
            part, found[code[0]] = digits[0], int(digits[0])
            if code[0] == "y" and len(part) <= 2:
                first = datetime.now().year - 50  # a short year is the nearest one
                found["y"] = first + (found["y"] - first) % 100
        if text[position : position + len(part)].lower() != part.lower():
            return None
        position += len(part)
    hour = found.get("h", 0) if late is None else found.get("h", 0) % 12 + 12 * late
    try:
        has_date = found.keys() & {"y", "m", "d"}
        day = (
            encode_date(found.get("y", datetime.now().year), found.get("m", 1), found.get("d", 1)) if has_date else 0.0
        )
        value = combine(day, encode_time(hour, found.get("n", 0), found.get("s", 0), found.get("z", 0)))
    except RunError:
        return None
    return value if position == len(text) else None


@dates(
    "ParseDateTime(layout: String, s: String, zone?: DateTimeZone) -> Float",
    "Reads a moment by a layout, or gives 0.",
    "ParseDateTime('d/m/yyyy', '1/1/1900')",
    "2.0",
    contextual=True,
)
def parse_date(host: Host, layout: str, text: str, zone: int = 0) -> float:
    value = read_moment(layout, text)
    return 0.0 if value is None else from_zone(host, value, zone)


def _date_layouts(settings: Settings) -> list[str]:
    return [settings.short_date_format, settings.long_date_format]


def _time_layouts(settings: Settings) -> list[str]:
    return [settings.long_time_format, settings.short_time_format, "hh:nn:ss.zzz", "hh:nn:ss", "hh:nn"]


def _both_layouts(settings: Settings) -> list[str]:
    days, times = _date_layouts(settings), _time_layouts(settings)
    return [*(f"{day} {time}" for day in days for time in times), *days, *times]


def _conversions(name: str, what: str, sample: str, layouts: Callable[[Settings], list[str]]) -> None:
    def read_or(host: Host, text: str, default: float | None, zone: int = 0) -> float:
        for layout in layouts(host.state(Settings)):
            if (value := read_moment(layout, text.strip())) is not None:
                return from_zone(host, value, zone)
        if default is None:
            raise RunError(f'Date/time parsing error for "{text}"')
        return default

    dates(
        f"{name}ToStr(d: Float, zone?: DateTimeZone) -> String",
        f"The {what}, as `FormatSettings` lays it out.",
        f"{name}ToStr(d)",
        sample,
        contextual=True,
    )(lambda host, value, zone=0: format_date(host, layouts(host.state(Settings))[0], value, zone))
    dates(
        f"StrTo{name}(s: String, zone?: DateTimeZone) -> Float",
        f"Reads a {what}, or raises.",
        f"{name}ToStr(StrTo{name}({sample}))",
        sample,
        contextual=True,
    )(lambda host, text, zone=0: read_or(host, text, None, zone))
    dates(
        f"StrTo{name}Def(s: String, default: Float, zone?: DateTimeZone) -> Float",
        f"Reads a {what}, or gives a default.",
        f"StrTo{name}Def('x', 1)",
        "1.0",
        contextual=True,
    )(read_or)


_conversions("Date", "date", "'2024-02-29'", _date_layouts)
_conversions("Time", "time", "'13:05:09'", _time_layouts)
_conversions("DateTime", "date and time", "'2024-02-29 13:05:09'", _both_layouts)
dates("DateToISO8601(d: Float) -> String", "The date in ISO 8601.", "DateToISO8601(d)", "'2024-02-29'")(
    lambda value: moment(value).date().isoformat()
)


@dates(
    "DateTimeToISO8601(d: Float, precision?: String) -> String",
    "A UTC moment in ISO 8601, to `sec` or `msec`.",
    "DateTimeToISO8601(d)",
    "'2024-02-29T13:05:09Z'",
)
def to_iso(value: float, precision: str = "") -> str:
    when = moment(value)
    units = {"": "seconds" if when.second else "minutes", "sec": "seconds", "msec": "milliseconds"}
    if precision not in units:
        raise RunError(f'Unsupported precision "{precision}"')
    return when.isoformat(timespec=units[precision]) + "Z"


class _IsoReader:
    def __init__(self, text: str) -> None:
        self.rest = text

    def accept(self, marks: str) -> str:
        mark = self.rest[:1] if self.rest[:1] in marks else ""
        self.rest = self.rest[len(mark) :]
        return mark

    def expect(self, marks: str, after: str) -> None:
        if not self.accept(marks):
            raise RunError(f'"{marks[0]}" expected after {after}')

    def at_digit(self) -> bool:
        return "0" <= self.rest[:1] <= "9"

    def number(self, length: int = 2) -> int:
        digits = ""
        while len(digits) < length:
            if not self.at_digit():
                raise RunError(f"Unexpected character ({ord(self.rest[:1] or chr(0))}) instead of digit")
            digits += self.accept("0123456789")
        return int(digits)


@dates(
    "ISO8601ToDateTime(s: String) -> Float",
    "Reads ISO 8601 as a UTC moment.",
    "ISO8601ToDateTime('1900-01-01T13:00+01')",
    "2.5",
)
def from_iso(text: str) -> float:
    if not text:
        return 0.0
    reader = _IsoReader(text)
    year, is_extended, month = reader.number(4), reader.accept("-"), reader.number()
    if is_extended:
        reader.expect("-", "month")
    day = encode_date(year, month, reader.number())
    if not reader.rest:
        return day
    reader.expect("T ", "date")
    hour, has_colons, minute = reader.number(), reader.accept(":"), reader.number()
    second = millisecond = shift = 0
    if reader.rest.startswith(":") and not has_colons:
        raise RunError('Unexpected ":" after minutes')
    if reader.at_digit() and has_colons:
        raise RunError('":" expected after minutes')
    if reader.accept(":") or reader.at_digit():
        second = reader.number()
        if fraction := re.match(r"[.,]([0-9]+)", reader.rest):
            millisecond, reader.rest = int(fraction[1][:3].ljust(3, "0")), reader.rest[fraction.end() :]
    if sign := reader.accept("+-"):
        shift = reader.number() * 60
        if reader.rest and has_colons:
            reader.expect(":", "offset hours")
        shift = (shift + (reader.number() if reader.rest else 0)) * (-1 if sign == "-" else 1)
    if reader.rest not in ("", "Z"):
        raise RunError("Unsupported or invalid ISO8601 format")
    return combine(day, encode_time(hour, minute, second, millisecond)) - shift / 1440


@dates(
    "DateTimeToRFC822(d: Float) -> String",
    "A UTC moment as mail and HTTP write it.",
    "DateTimeToRFC822(d)",
    "'Thu, 29 Feb 2024 13:05:09 GMT'",
)
def to_rfc822(value: float) -> str:
    when = moment(value)
    return f"{DAYS[when.weekday()][:3]}, {when.day:02} {MONTHS[when.month - 1][:3]} {when.year:04} {when:%H:%M:%S} GMT"


@dates(
    "RFC822ToDateTime(s: String) -> Float",
    "Reads that form as a UTC moment, or gives 0.",
    "RFC822ToDateTime('1 Jan 1900 12:00:00 GMT')",
    "2.5",
)
def from_rfc822(text: str) -> float:
    words = text.rpartition(",")[2].split()
    value = read_moment("d mmm yyyy hh:nn:ss", " ".join(words[:4])) or read_moment(
        "d mmm yyyy hh:nn", " ".join(words[:4])
    )
    zone = "".join(words[4:5])
    seconds = _ZONES.get(zone.upper(), 0) * 3600
    if numeric := re.fullmatch(r"([-+])([0-9]{2}):?([0-9]{2})", zone):
        seconds = (int(numeric[2]) * 3600 + int(numeric[3]) * 60) * (-1 if numeric[1] == "-" else 1)
    return value - seconds / DAY if value else 0.0
