"""Between Tengo's instants and dates on the wall, for any year and zone."""

import time
from datetime import UTC, date, datetime
from typing import NamedTuple

from quintet.builtins.tengo.values import Time

Zone = str | tuple[str, int] | None
SECOND = 10**9
UTC_ZONE = ("UTC", 0)

_DAY = 86_400
_CYCLE = 146_097  # days in 400 years, after which the calendar repeats
_EPOCH = date(1970, 1, 1).toordinal()
_KNOWN_SECONDS = (-60_000_000_000, 250_000_000_000)  # within the years that Python's dates reach


class Civil(NamedTuple):
    year: int
    month: int
    day: int
    hour: int
    minute: int
    second: int
    nanosecond: int
    weekday: int  # 0 is Sunday
    day_of_year: int
    abbreviation: str
    offset: int  # seconds east of UTC


def find_zone(name: str) -> Zone:
    """Raises LookupError for a name that is not in the time zone database."""
    if name in ("", "UTC", "Local"):
        return None if name == "Local" else UTC_ZONE
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(name).key
    except (LookupError, ValueError, OSError):
        raise LookupError(f"unknown time zone {name}") from None


def zone_at(zone: Zone, seconds: int) -> tuple[str, int]:
    """The zone's abbreviation and offset at an instant."""
    if isinstance(zone, tuple):
        return zone
    seconds = max(_KNOWN_SECONDS[0], min(seconds, _KNOWN_SECONDS[1]))
    if zone is None:
        try:
            local = time.localtime(seconds)
        except (OSError, OverflowError):  # Windows knows nothing before 1970
            local = time.localtime(0)
        return local.tm_zone, local.tm_gmtoff
    from zoneinfo import ZoneInfo

    moment = datetime.fromtimestamp(seconds, ZoneInfo(zone))
    return moment.tzname() or "", int(moment.replace(tzinfo=UTC).timestamp()) - seconds


def civil(instant: Time) -> Civil:
    seconds, nanosecond = divmod(instant.nanoseconds, SECOND)
    abbreviation, offset = zone_at(instant.zone, seconds)
    days, clock = divmod(seconds + offset, _DAY)
    cycles, ordinal = divmod(days + _EPOCH - 1, _CYCLE)
    day = date.fromordinal(ordinal + 1)
    return Civil(
        day.year + 400 * cycles, day.month, day.day, clock // 3600, clock // 60 % 60, clock % 60, nanosecond,
        day.isoweekday() % 7, day.timetuple().tm_yday, abbreviation, offset,
    )  # fmt: skip


def from_civil(
    year: int, month: int, day: int, hour: int, minute: int, second: int, nanosecond: int, zone: Zone
) -> Time:
    """A field beyond its range carries into the next: the 32nd of October is the 1st of November."""
    years, month = divmod(month - 1, 12)
    cycles, year = divmod(year + years - 1, 400)
    days = date(year + 1, month + 1, 1).toordinal() + cycles * _CYCLE - _EPOCH + day - 1
    seconds, nanosecond = divmod((days * _DAY + hour * 3600 + minute * 60 + second) * SECOND + nanosecond, SECOND)
    offset = zone_at(zone, seconds - zone_at(zone, seconds)[1])[1]
    return Time((seconds - offset) * SECOND + nanosecond, zone)
