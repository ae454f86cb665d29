"""Go's time layouts, which show by example how Mon Jan 2 15:04:05 MST 2006 would be written."""

import re

from quintet.builtins.common.calendar_names import DAYS, MONTHS
from quintet.builtins.tengo.calendar import SECOND, UTC_ZONE, Civil, civil, from_civil, zone_at
from quintet.builtins.tengo.quoting import quote
from quintet.builtins.tengo.values import Time

DEFAULT_LAYOUT = "2006-01-02 15:04:05.999999999 -0700 MST"
LAYOUTS = {
    "ansic": "Mon Jan _2 15:04:05 2006",
    "unix_date": "Mon Jan _2 15:04:05 MST 2006",
    "ruby_date": "Mon Jan 02 15:04:05 -0700 2006",
    "rfc822": "02 Jan 06 15:04 MST",
    "rfc822z": "02 Jan 06 15:04 -0700",
    "rfc850": "Monday, 02-Jan-06 15:04:05 MST",
    "rfc1123": "Mon, 02 Jan 2006 15:04:05 MST",
    "rfc1123z": "Mon, 02 Jan 2006 15:04:05 -0700",
    "rfc3339": "2006-01-02T15:04:05Z07:00",
    "rfc3339_nano": "2006-01-02T15:04:05.999999999Z07:00",
    "kitchen": "3:04PM",
    "stamp": "Jan _2 15:04:05",
    "stamp_milli": "Jan _2 15:04:05.000",
    "stamp_micro": "Jan _2 15:04:05.000000",
    "stamp_nano": "Jan _2 15:04:05.000000000",
}

_ELEMENT = re.compile(
    r"(January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|2006|002|0[1-6]|15|__2|_2(?!006)|[1-5]|PM|pm"
    r"|[-Z]07(?::00:00|0000|:00|00)?|[.,](?:0+|9+)(?![0-9]))"
)
# For each numeric element: the field, how it is padded, and what may be read for it.
_NUMBERS = {
    "2006": ("year", "04", "[0-9]{4}"), "06": ("short_year", "02", "[0-9]{2}"),
    "01": ("month", "02", "[0-9]{2}"), "1": ("month", "", "[0-9]{1,2}"),
    "02": ("day", "02", "[0-9]{2}"), "_2": ("day", "2", " ?[0-9]{1,2}"), "2": ("day", "", "[0-9]{1,2}"),
    "002": ("day_of_year", "03", "[0-9]{3}"), "__2": ("day_of_year", "3", " {0,2}[0-9]{1,3}"),
    "15": ("hour", "02", "[0-9]{1,2}"), "03": ("half_hour", "02", "[0-9]{2}"), "3": ("half_hour", "", "[0-9]{1,2}"),
    "04": ("minute", "02", "[0-9]{2}"), "4": ("minute", "", "[0-9]{1,2}"),
    "05": ("second", "02", "[0-9]{2}"), "5": ("second", "", "[0-9]{1,2}"),
}  # fmt: skip
_WEEK = (DAYS[-1], *DAYS[:-1])  # Go's week starts on Sunday
_NAMES = {"January": MONTHS, "Jan": [name[:3] for name in MONTHS], "Monday": _WEEK, "Mon": [day[:3] for day in _WEEK]}
_BOUNDS = {"month": (1, 12), "hour": (0, 23), "half_hour": (0, 12), "minute": (0, 59), "second": (0, 59)}


def format_time(instant: Time, layout: str) -> str:
    wall = civil(instant)
    return _ELEMENT.sub(lambda match: _written(match[0], wall), layout)


def _written(element: str, wall: Civil) -> str:
    if element in _NUMBERS:
        name, padding, _ = _NUMBERS[element]
        value: int = {**wall._asdict(), "short_year": wall.year % 100, "half_hour": wall.hour % 12 or 12}[name]
        return "-" * (value < 0) + format(abs(value), padding)
    if element in _NAMES:
        return _NAMES[element][wall.month - 1 if element[0] == "J" else wall.weekday]
    if element in ("PM", "pm"):
        return element if wall.hour >= 12 else {"PM": "AM", "pm": "am"}[element]
    if element == "MST":
        return wall.abbreviation or _written("-0700", wall)
    if element[0] in ".,":
        digits = f"{wall.nanosecond:09}"[: len(element) - 1]
        digits = digits.rstrip("0") if element[1] == "9" else digits
        return element[0] + digits if digits else ""
    if element[0] == "Z" and not wall.offset:
        return "Z"
    size = abs(wall.offset)
    parts = [f"{part:02}" for part in (size // 3600, size // 60 % 60, size % 60)][: len(element.replace(":", "")) // 2]
    return ("-" if wall.offset < 0 else "+") + (":" * (":" in element)).join(parts)


def parse_time(layout: str, text: str) -> Time:
    """Raises ValueError with Go's message."""
    pieces, rest = _ELEMENT.split(layout), text
    fields: dict[str, int] = {}
    zone_name = ""
    for position, piece in enumerate(pieces):
        is_element = position % 2
        pattern = _pattern(piece) if is_element else re.sub(r"(?:\\ )+", "(?: +|$)", re.escape(piece))
        if is_element and piece in ("05", "5") and not re.match("[.,][09]", "".join(pieces[position + 1 :])):
            pattern += "(?:[.,][0-9]+)?"  # a fraction may follow the seconds even if the layout has none
        match = re.match(pattern, rest)
        if not match:
            raise ValueError(
                f"parsing time {quote(text)} as {quote(layout)}: cannot parse {quote(rest)} as {quote(piece)}"
            )
        rest = rest[match.end() :]
        if is_element and (piece == "MST" or match[0] == "Z"):
            zone_name = "UTC" if match[0] == "Z" else match[0]
        elif is_element:
            fields |= _fields(piece, match[0])
    if rest:
        raise ValueError(f"parsing time {quote(text)}: extra text: {quote(rest)}")
    return _assembled(fields, zone_name, text)


def _pattern(element: str) -> str:
    if element in _NUMBERS:
        return _NUMBERS[element][2]
    if element in _NAMES:
        return f"(?i:{'|'.join(_NAMES[element])})"
    if element[0] in ".,":
        return "(?:[.,][0-9]+)?" if element[1] == "9" else f"[.,][0-9]{{{len(element) - 1}}}"
    fixed = {"PM": "[AP]M", "pm": "[ap]m", "MST": "GMT[-+][0-9]{1,2}|[A-Z][A-Za-z]{2,3}T|[A-Z]{3}|[-+][0-9]{2,4}"}
    return fixed.get(element) or "Z|" * (element[0] == "Z") + "[-+]" + re.sub("[0-9]", "[0-9]", element[1:])


def _fields(element: str, text: str) -> dict[str, int]:
    if element in _NAMES:
        return {"month": _NAMES[element].index(text.capitalize()) + 1} if element[0] == "J" else {}
    if element in ("PM", "pm"):
        return {"afternoon": text[0] in "Pp"}
    if element[0] in "-Z":
        size = sum(
            int(digits) * unit for digits, unit in zip(re.findall("[0-9]{2}", text), (3600, 60, 1), strict=False)
        )
        return {"offset": -size if text[0] == "-" else size}
    whole, _, fraction = text.replace(",", ".").partition(".")
    found = {"nanosecond": int(fraction[:9].ljust(9, "0"))} if fraction else {}
    return found | {_NUMBERS[element][0]: int(whole)} if whole else found


def _assembled(fields: dict[str, int], zone_name: str, text: str) -> Time:
    for name, (low, high) in _BOUNDS.items():
        if not low <= fields.get(name, low) <= high:
            raise ValueError(f"parsing time {quote(text)}: {name.removeprefix('half_')} out of range")
    short = fields.get("short_year")
    year = fields.get("year", 0) if short is None else short + (1900 if short >= 69 else 2000)
    hour = fields.get("half_hour", fields.get("hour", 0))
    if "afternoon" in fields and hour <= 12:
        hour = hour % 12 + 12 * fields["afternoon"]
    ordinal = fields.get("day_of_year")
    month, day = (fields.get("month", 1), fields.get("day", 1)) if ordinal is None else (1, ordinal)
    minute, second, nanosecond = (fields.get(name, 0) for name in ("minute", "second", "nanosecond"))
    instant = from_civil(year, month, day, hour, minute, second, nanosecond, UTC_ZONE)
    if day != (civil(instant).day if ordinal is None else civil(instant).day_of_year):
        raise ValueError(f"parsing time {quote(text)}: day{'' if ordinal is None else '-of-year'} out of range")
    if zone_name == "UTC" or not (zone_name or "offset" in fields):
        return instant
    local_name, local_offset = zone_at(None, instant.nanoseconds // SECOND - fields.get("offset", 0))
    offset = fields.get("offset", local_offset if zone_name == local_name else 0)
    is_local = offset == local_offset and zone_name in ("", local_name)
    return Time(instant.nanoseconds - offset * SECOND, None if is_local else (zone_name, offset))
