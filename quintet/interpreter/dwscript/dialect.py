"""Whether an entry follows DWScript's rules or Free Pascal's, where the two differ.

Both read the same forms and reach the same libraries. They differ in such things as the width of `Integer`, what
`Format` writes, and whether a function's bare name is its result.
"""

import re

from quintet.builtins.dwscript.types import STRING, Type
from quintet.records import Record, field

_WRITES = r"(?i)\bwriteln\b|\bwrite\s*\("
_MODE = r"(?i)\{\$mode\s+(\w+)"
_DELPHI = r"(?i)\{\$apptype\b|\bsystem\.sysutils\b"
_LONG_STRINGS = r"[$,]h\+|\$longstrings\s+on"
_DEFAULT_SWITCHES = {"i": True}


class Dialect(Record):
    classic: bool = False
    is_program: bool = False  # a whole classic program, whose `Integer` is narrow
    mode: str = ""  # Free Pascal's: "fpc", "objfpc", "delphi", "tp" or "iso"; empty where the text does not say
    traps_floats: bool = False  # a division by zero raises
    is_wide: bool = False  # Extended has all its 64 bits, which is slow
    shows_all_digits: bool = False  # the checker has met output that could tell
    predates_objects: bool = False  # `try`, `class` and their kin are names
    passes_self: bool = False  # a helper gets its `Self` as a `var` parameter, which is slow
    changes_self: bool = False  # the checker has met a helper that needs that
    has_short_strings: bool = False  # `string` means ShortString there, so it has room past its end
    has_byte_codes: bool = False  # the lexer has met a character from #128 to #255, which may be a part of UTF-8
    has_written: bool = False  # the checker has met the built-in `Write` or `WriteLn`
    pushed: list[int] = field(factory=list)  # the places of each open `{$PUSH}`
    switches: list[tuple[int, str, bool]] = field(factory=list)  # `{$R+}` and its kin, each with its place

    @property
    def is_standard(self) -> bool:
        """Whether it follows ISO 7185, which has its own `mod` and its own widths in `Write`."""
        return self.mode in ("iso", "extendedpascal")

    def adapt(self) -> bool:
        """Turn on the slow rules that a program has shown it needs. If there were any, it must be checked again."""
        needed = self.is_wide or self.shows_all_digits, self.changes_self
        if not self.is_program or needed == (self.is_wide, self.passes_self):
            return False
        self.is_wide, self.passes_self = needed
        self.switches, self.pushed = [], []
        return True

    def has_room(self, string: Type) -> bool:
        """Whether a type of string has characters past its length."""
        return "short" in string.flags or (self.has_short_strings and string is STRING)

    def is_on(self, switch: str, at: int) -> bool:
        settings = [(place, on) for place, name, on in self.switches if name == switch and place <= at]
        return max(settings)[1] if settings else _DEFAULT_SWITCHES.get(switch, False)

    def restore_switches(self, at: int) -> None:
        """`{$POP}`"""
        if self.pushed:
            earlier = self.pushed.pop()
            self.switches += [(at, name, self.is_on(name, earlier)) for name in {name for _, name, _ in self.switches}]


def candidates(text: str) -> list[Dialect]:
    """The dialects that a text may be in, the likelier first."""
    lowered = text.lower()
    if "write" not in lowered and "{$mode" not in lowered:
        return [Dialect()]
    writes, declared = re.search(_WRITES, text), re.search(_MODE, text)
    if not (writes or declared):
        return [Dialect()]
    mode = declared[1].lower().removesuffix("unicode") if declared else "delphi" * bool(re.search(_DELPHI, text))
    is_program = bool(re.search(r"\bend\s*\.", lowered))
    classic = Dialect(True, is_program, mode, traps_floats="setexceptionmask" not in lowered)
    classic.has_short_strings = is_program and mode != "delphi" and not re.search(_LONG_STRINGS, lowered)
    return [classic, Dialect()] if is_program and writes else [Dialect(), classic]


def with_last_resort(dialects: list[Dialect]) -> list[Dialect]:
    """A program that no other rules accept may be older than Object Pascal's reserved words."""
    first = dialects[0]
    if not first.is_program or first.mode in ("objfpc", "delphi"):
        return dialects
    older = Dialect(True, True, first.mode, first.traps_floats, predates_objects=True)
    older.has_short_strings = first.has_short_strings
    return [*dialects, older]
