"""`scan`: reading values out of text by a format."""

import re
from collections.abc import Callable
from functools import lru_cache
from operator import call
from typing import NamedTuple

from quintet.builtins.tcl.commands.formatting import SIZES, truncated
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, parse_decimal, text
from quintet.limits import MAX_FORMAT_WIDTH

SCANNING = Commands("Formatting and scanning")
_PART = r"(?s)%(?!%)(?:(\*)|([0-9]+)\$)?([0-9]*)(ll|[hlLjqzt]?)(\[\^?+\]?+[^\]]*\]?|.?)|%%|."
_HEX = "(?:0[xX](?=[0-9a-fA-F]))?[0-9a-fA-F]+"
_FLOAT = r"[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?i:inf(?:inity)?))"
_PATTERNS = {
    **dict.fromkeys("du", "[-+]?[0-9]+"),
    **dict.fromkeys("xX", f"[-+]?{_HEX}"),
    **dict.fromkeys("feEgG", _FLOAT),
    "o": "[-+]?(?:0[oO](?=[0-7]))?[0-7]+",
    "b": "[-+]?(?:0[bB](?=[01]))?[01]+",
    "i": "[-+]?(?:0[xX][0-9a-fA-F]+|0[bB][01]+|0[oO][0-7]+|0[0-7]*|[0-9]+)",
    "s": r"\S+",
    "c": "(?s:.)",
    "n": "",
}
_BASES = {"d": 10, "u": 10, "x": 16, "X": 16, "o": 8, "b": 2}
_Converter = Callable[[str], Value]
_PLAIN_CONVERTERS: dict[str, _Converter] = {"s": str, "[": str, "c": ord, **dict.fromkeys("feEgG", float)}


class _Conversion(NamedTuple):
    slot: int | None  # of the result; None under `*`
    width: int
    size: str
    verb: str
    pattern: re.Pattern[str]


def _set_pattern(verb: str) -> str:
    negated = verb.startswith("[^")
    if not verb.endswith("]") or len(verb) < 3 + negated:
        raise TclError("unmatched [ in format string", "TCL FORMAT BRACKET")
    ranges = re.findall(r"(?s)(.)(?:-(.))?", verb[1 + negated : -1])
    members = "".join("-".join(map(re.escape, sorted((low, high or low)))) for low, high in ranges)
    return f"[{'^' * negated}{members}]+"


def _conversion(slot: int | None, width: str, size: str, verb: str) -> _Conversion:
    if verb[:1] != "[" and verb not in _PATTERNS:
        raise TclError(f'bad scan conversion character "{verb}"', "TCL FORMAT BADTYPE")
    if verb == "c" and width:
        raise TclError("field width may not be specified in %c conversion", "TCL FORMAT BADWIDTH")
    if size not in ("", "h") and verb[0] in "cns[":
        raise TclError(f"field size modifier may not be specified in %{verb[0]} conversion", "TCL FORMAT BADSIZE")
    pattern = re.compile(_set_pattern(verb) if verb[0] == "[" else _PATTERNS[verb])
    return _Conversion(slot, int(width[:18] or 0), size, verb[0], pattern)


@lru_cache(maxsize=256)
def _parse(template: str, variables: int) -> tuple[list[str | _Conversion], int]:
    """Literal characters and conversions, and how many results there are."""
    parts: list[str | _Conversion] = []
    slots: list[int] = []
    numbered = None
    for match in re.finditer(_PART, template):
        skipped, number, width, size, verb = match.groups()
        if verb is None:
            parts.append(match[0][0])
            continue
        slot = None
        if not skipped:
            slot = int(number[-18:]) - 1 if number else len(slots)
            if numbered is not None and numbered != bool(number):
                raise TclError('cannot mix "%" and "%n$" conversion specifiers', "TCL FORMAT MIXEDSPECTYPES")
            numbered = bool(number)
            if numbered and not 0 <= slot < (variables or MAX_FORMAT_WIDTH):
                raise TclError('"%n$" argument index out of range', "TCL FORMAT INDEXRANGE")
            if slot >= variables > 0:
                raise TclError(
                    "different numbers of variable names and field specifiers", "TCL FORMAT FIELDVARMISMATCH"
                )
            slots.append(slot)
        parts.append(_conversion(slot, width, size, verb))
    if len(set(slots)) < len(slots):
        raise TclError('variable is assigned by multiple "%n$" conversion specifiers', "TCL FORMAT POLYASSIGNED")
    if len(slots) < variables:
        raise TclError("variable is not assigned by any conversion specifiers", "TCL FORMAT UNASSIGNED")
    return parts, max(slots, default=-1) + 1


def _converted(word: str, conversion: _Conversion) -> Value:
    verb, size = conversion.verb, conversion.size.replace("h", "")
    if verb in _PLAIN_CONVERTERS:
        return _PLAIN_CONVERTERS[verb](word)
    digits = word.lstrip("+-")
    base = _BASES.get(verb, 8 if digits[0] == "0" and digits.isdigit() else 0)
    number = parse_decimal(word) if base in (0, 10) and digits.isdigit() else int(word, base)
    if SIZES.get(size, 64) and abs(number) >> 64:
        number = (1 << 63) - 1 if number > 0 else -(1 << 63)
    if verb == "u" and number < 0 and not SIZES.get(size, 64):
        raise TclError("unsigned bignum scans are invalid", "TCL FORMAT BADUNSIGNED")
    return truncated(number, size, signed=verb != "u")


@lru_cache(maxsize=256)
def _as_one_pattern(template: str, variables: int) -> tuple[re.Pattern[str], list[_Converter]] | None:
    """For a format without widths or positions: a pattern that matches if all of it does, with a group per result."""
    pieces, results = [], list[_Conversion]()
    for part in _parse(template, variables)[0]:
        if isinstance(part, str):
            pieces.append(r"\s*+" if part.isspace() else re.escape(part))
            continue
        if part.width or part.verb == "n" or part.slot not in (None, len(results)):
            return None
        blanks = "" if part.verb in "c[" else r"\s*+"
        field = f"(?>{part.pattern.pattern})"
        pieces += [blanks, field if part.slot is None else f"({field})"]
        results += [] if part.slot is None else [part]
    return re.compile("".join(pieces)), [*map(_converter, results)]


def _converter(conversion: _Conversion) -> _Converter:
    if conversion.verb == "d":
        return lambda word: int(word) if len(word) < 10 else _converted(word, conversion)
    return _PLAIN_CONVERTERS.get(conversion.verb) or (lambda word: _converted(word, conversion))


def _scan(subject: str, parts: list[str | _Conversion], found: list[Value | None]) -> int:
    """Fill `found`. The result is how many conversions were made, or -1 if the text ended before any."""
    position = made = 0
    for part in parts:
        blank = isinstance(part, str) and part.isspace()
        if blank or (not isinstance(part, str) and part.verb not in "c[n"):
            while position < len(subject) and subject[position].isspace():
                position += 1
        if blank:
            continue
        if position == len(subject) and (isinstance(part, str) or part.verb != "n"):
            return made or -1
        if isinstance(part, str):
            if subject[position] != part:
                break
            position += 1
            continue
        match = part.pattern.match(subject, position, position + part.width if part.width else len(subject))
        if not match:
            return made or -(subject[position:] in ("+", "-") and part.verb != "[")
        position, made = match.end(), made + 1
        if part.slot is not None:
            found[part.slot] = position if part.verb == "n" else _converted(match[0], part)
    return made


@SCANNING.command(
    "scan string format ?varName ...?",
    "Reads values out of text as C's scanf does.",
    "scan {12:30 pm} {%d:%d %s}",
    "12 30 pm",
    names=slice(2, None),
)
def scan(interp: Interp, subject: Value, template: Value, *names: Value) -> Value:
    subject, template = text(subject), text(template)
    whole = _as_one_pattern(template, len(names))
    if whole and (match := whole[0].match(subject)):
        converted = [*map(call, whole[1], match.groups())]
        for place, name in enumerate(names):
            interp.set(name, converted[place])
        return len(names) or converted
    parts, count = _parse(template, len(names))
    found: list[Value | None] = [None] * count
    ended = _scan(subject, parts, found) < 0
    if not names:
        values = ["" if value is None else value for value in found]
        return "" if ended else values
    for name, value in zip(names, found, strict=True):
        if value is not None:
            interp.set(name, value)
    return -1 if ended else count - found.count(None)
