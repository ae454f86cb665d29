"""`clock`, `time` and `timerate`. The calendar itself loads only when a program uses it."""

import math
import time

from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import Break, Continue
from quintet.builtins.tcl.runtime.values import Value, choose, integer, maybe_number, text

TIMING = Commands("Time")
CLOCK = Commands("Time", prefix="clock ", summary="Tells, formats and reads times.")
_ZONE_OPTIONS = ("-gmt", "-locale", "-timezone")


@CLOCK.command("seconds", "Seconds since 1970.", "expr {[clock seconds] > 0}", "1", gives="int", concept="now")
def seconds() -> int:
    return time.time_ns() // 1_000_000_000


@CLOCK.command("milliseconds", "Milliseconds since 1970.", "expr {[clock milliseconds] > 0}", "1", gives="int")
def milliseconds() -> int:
    return time.time_ns() // 1_000_000


@CLOCK.command("microseconds", "Microseconds since 1970.", "expr {[clock microseconds] > 0}", "1", gives="int")
def microseconds() -> int:
    return time.time_ns() // 1_000


@CLOCK.command("clicks ?-switch?", "A fine counter for timing.", "expr {[clock clicks] > 0}", "1", gives="int")
def clicks(unit: Value = "-microseconds") -> int:
    return milliseconds() if choose(unit, ("-milliseconds", "-microseconds")) == "-milliseconds" else microseconds()


@CLOCK.command(
    "format clockval ?-option value ...?",
    "A time as text.",
    "clock format 86400 -format {%Y-%m-%d %H:%M} -gmt 1",
    "1970-01-02 00:00",
    needs="interp",
    options=("-format", *_ZONE_OPTIONS),
    concept="format_time",
)
def format_(interp: Interp, moment: Value, *words: Value) -> str:
    from quintet.builtins.tcl.commands import dates

    return dates.format_time(integer(moment), dates.options(interp, words, "format", ("-format", *_ZONE_OPTIONS)))


@CLOCK.command(
    "scan string ?-option value ...?",
    "The time that a text gives, in seconds.",
    "clock scan 02/01/1970 -format %d/%m/%Y -gmt 1",
    "86400",
    needs="interp",
    options=("-base", "-format", *_ZONE_OPTIONS),
)
def scan(interp: Interp, subject: Value, *words: Value) -> int:
    from quintet.builtins.tcl.commands import dates, free_dates

    given = dates.options(interp, words, "scan", ("-base", "-format", *_ZONE_OPTIONS))
    read = dates.scan_time if "-format" in given else free_dates.scan_freely
    return read(text(subject), integer(given.get("-base", seconds())), given)


@CLOCK.command(
    "add clockval ?number units ...? ?-option value ...?",
    "A time moved by some years, months, days, hours and so on.",
    "clock add 0 1 day 2 hours -gmt 1",
    "93600",
    needs="interp",
    options=_ZONE_OPTIONS,
)
def add(interp: Interp, moment: Value, *words: Value) -> int:
    from quintet.builtins.tcl.commands import dates

    count = next(
        (place for place in range(0, len(words) - 1, 2) if maybe_number(words[place]) is None), len(words) & ~1
    )
    steps = zip(words[:count:2], words[1:count:2], strict=True)
    return dates.add_time(integer(moment), steps, dates.options(interp, words[count:], "add", _ZONE_OPTIONS))


@TIMING.command(
    "time command ?count?",
    "Runs a script and tells how long it took on average.",
    "lrange [time {expr {2 ** 100}} 10] 1 end",
    "microseconds per iteration",
    needs="anything",
)
def time_(interp: Interp, script: Value, count: Value = 1) -> list[Value]:
    times, started = integer(count), time.perf_counter_ns()
    for _ in range(times):
        interp.evaluate(script)
    taken = (time.perf_counter_ns() - started) // 1000
    return [taken / times if times > 1 else taken * (times == 1), "microseconds", "per", "iteration"]


@TIMING.command(
    "timerate command ?milliseconds? ?maxCount?",
    "Runs a script for a second, or for the time given, and tells how quick it was.",
    "lrange [timerate {incr n} 1000 5] 2 3",
    "5 #",
    needs="anything",
)
def timerate(interp: Interp, script: Value, milliseconds: Value = 1000, most: Value | None = None) -> list[Value]:
    allowed, limit = integer(milliseconds) * 1_000_000, math.inf if most is None else integer(most)
    started, count, taken = time.perf_counter_ns(), 0, 0
    while count < limit and taken <= allowed:
        count += 1
        try:
            interp.evaluate(script)
        except Continue:
            pass
        except Break:
            limit = count
        taken = time.perf_counter_ns() - started
    each, rate = (taken / count / 1000, count * 10**9 // max(taken, 1)) if count else (0, 0)
    return [round(each, 6), "\N{MICRO SIGN}s/#", count, "#", rate, "#/sec", round(taken / 10**6, 3), "net-ms"]
