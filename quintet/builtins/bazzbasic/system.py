"""The clock, the command line and the shell."""

import os
import re
import sys
import time
from contextlib import suppress

from quintet.builtins.bazzbasic.media.stage import stage_of
from quintet.builtins.bazzbasic.running import Running
from quintet.builtins.bazzbasic.values import from_units, from_utf8, to_units
from quintet.builtins.common.calendar_names import DAYS, MONTHS
from quintet.builtins.common.files import unify_line_ends
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError

_LONGEST_WAIT = (1 << 31) - 1  # milliseconds
_FIELD = r"""(?s)([yMdHhmsfFtz])\1*|\\(.)|'([^']*)'|"([^"]*)"|%"""
_STANDARD_LAYOUTS = {
    "": "HH:mm:ss",
    "d": "MM/dd/yyyy",
    "D": "dddd, dd MMMM yyyy",
    "t": "HH:mm",
    "T": "HH:mm:ss",
    "g": "MM/dd/yyyy HH:mm",
    "G": "MM/dd/yyyy HH:mm:ss",
    "s": "yyyy-MM-ddTHH:mm:ss",
    "o": "yyyy-MM-ddTHH:mm:ss.fffffffzzz",
}

topic = Topic("Time and the system")


def seconds(milliseconds: int, what: str) -> float:
    if milliseconds > _LONGEST_WAIT:
        raise RunError(f"{what} cannot wait {milliseconds} milliseconds: the limit is {_LONGEST_WAIT}")
    return max(milliseconds, 0) / 1000


@topic(
    "TIME(layout?: string) -> string",
    "The local time in a .NET layout such as yyyy-MM-dd or dddd; HH:mm:ss by default.",
    'LEN(TIME("yyyy-MM-dd"))',
    "10",
    concept="format_time",
)
def local_time(layout: str = "") -> str:
    now = time.time()
    return format_time(layout, time.localtime(now), now % 1)


def format_time(layout: str, moment: time.struct_time, fraction: float) -> str:
    def replace(match: re.Match[str]) -> str:
        return _field(match[1], len(match[0]), moment, fraction) if match[1] else "".join(match.groups(""))

    return re.sub(_FIELD, replace, _STANDARD_LAYOUTS.get(layout, layout))


def _field(letter: str, width: int, moment: time.struct_time, fraction: float) -> str:
    if letter in "Md" and width > 2:
        name = MONTHS[moment.tm_mon - 1] if letter == "M" else DAYS[moment.tm_wday]
        return name[:3] if width == 3 else name
    if letter == "y":
        return str(moment.tm_year if width > 2 else moment.tm_year % 100).zfill(width)
    if letter in "fF":
        digits = f"{int(fraction * 1e7):07}"[:width]
        return digits if letter == "f" else digits.rstrip("0")
    if letter == "t":
        return ("AM" if moment.tm_hour < 12 else "PM")[:width]
    if letter == "z":
        hours, minutes = divmod(abs(moment.tm_gmtoff) // 60, 60)
        return "+-"[moment.tm_gmtoff < 0] + str(hours).zfill(min(width, 2)) + (f":{minutes:02}" if width > 2 else "")
    numbers = (moment.tm_mon, moment.tm_mday, moment.tm_hour, moment.tm_hour % 12 or 12, moment.tm_min, moment.tm_sec)
    return str(numbers["MdHhms".index(letter)]).zfill(min(width, 2))


@topic(
    "TICKS() -> number",
    "Whole milliseconds since the program, or the session, started.",
    "TICKS >= 0",
    "1",
    concept="now",
    contextual=True,
)
def ticks(host: Host) -> float:
    return (time.monotonic() - host.state(Running).started) * 1000 // 1


@topic(
    "SLEEP(milliseconds: integer)",
    "Waits.",
    "LET before$ = TICKS : SLEEP 5 : TICKS > before$",
    "1",
    concept="sleep",
    contextual=True,
)
def sleep(host: Host, milliseconds: int) -> None:
    pause(host, seconds(milliseconds, "SLEEP"))


def pause(host: Host, duration: float) -> None:
    host.console.flush()
    if display := stage_of(host).display:
        display.pause(duration)
    else:
        time.sleep(duration)


@topic("ARGCOUNT() -> integer", "How many arguments followed the program's name.", "ARGCOUNT", "0", contextual=True)
def argument_count(host: Host) -> int:
    return len(host.arguments[1:])


@topic(
    "ARGS(position: integer) -> string",
    "A command-line argument, counted from 0; empty if there is none.",
    "ARGS(0)",
    '""',
    concept="arguments",
    contextual=True,
)
def argument(host: Host, position: int) -> str:
    return to_units(host.arguments[position + 1]) if 0 <= position < argument_count(host) else ""


@topic(
    "SHELL(command: string, milliseconds?: integer) -> string",
    "Runs a shell command and gives what it printed. It is stopped after 5,000 milliseconds unless told otherwise.",
    'TRIM(SHELL("echo hello"))',
    '"hello"',
    concept="run_command",
    effect="processes",
    contextual=True,
)
def shell(host: Host, command: str, milliseconds: int = 5000) -> str:
    import signal
    from subprocess import DEVNULL, PIPE, Popen, TimeoutExpired

    patience = seconds(milliseconds, "SHELL")
    if "\0" in command:
        raise RunError("SHELL cannot run a command with a NUL character in it")
    group = None if sys.platform == "win32" else 0  # one of its own, so that its children can be stopped with it
    with Popen(from_units(command), shell=True, stdin=DEVNULL, stdout=PIPE, stderr=PIPE, process_group=group) as child:
        try:
            printed, complaints = child.communicate(timeout=patience)
        except BaseException as error:
            if sys.platform == "win32":
                child.kill()
            else:
                with suppress(ProcessLookupError):
                    os.killpg(child.pid, signal.SIGKILL)
            if isinstance(error, TimeoutExpired):
                hint = "give it longer: SHELL(command, milliseconds)"
                raise RunError(f"the command did not finish within {milliseconds} milliseconds", hint=hint) from None
            raise
    host.console.write_error(complaints.decode(errors="replace"))
    return unify_line_ends(from_utf8(printed))
