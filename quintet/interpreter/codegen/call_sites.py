"""Keeps call stacks true where a function's body stands in place of its call.

The copied nodes keep their own line and column, and the column's high bits number the call that they replace.
"""

from types import CodeType, TracebackType
from typing import NamedTuple

from quintet.errors import Frame, Location
from quintet.interpreter.codegen.linker import Linker

COLUMNS = 1 << 20  # a source of this size or more cannot have its calls replaced
MOST_SITES = 2_000  # so that a column fits into CPython's 31 bits


class CallSite(NamedTuple):
    function: str
    line: int
    column: int  # which may itself be within a copied body


class _Within(Location):
    site: CallSite
    code: CodeType


class InliningLinker(Linker):
    def __init__(self) -> None:
        super().__init__()
        self.sites: list[CallSite] = []

    def number(self, site: CallSite) -> int:
        """What to multiply `COLUMNS` by, and add to the columns of that copy."""
        self.sites.append(site)
        return len(self.sites)

    def location_in(self, code: CodeType, line: int, column: int) -> Location:
        if column < COLUMNS or not self.sites:
            return super().location_in(code, line, column)
        number, column = divmod(column, COLUMNS)
        location = _Within(*super().location_in(code, line, column))
        location.site, location.code = self.sites[number - 1], code
        return location

    def stack(self, traceback: TracebackType | None) -> list[Frame]:
        frames = []
        for function, location in super().stack(traceback):
            while isinstance(location, _Within):
                frames.append(Frame(location.site.function, Location(*location)))
                location = self.location_in(location.code, location.site.line, location.site.column)
            frames.append(Frame(function, location))
        return frames
