"""One numbering for the places in all of a session's sources.

An entry's code may come from its includes, its units, and generics that earlier entries declared. So each source
takes a range of offsets and of lines of its own, and one integer names any place.
"""

from bisect import bisect_right

from quintet.errors import Location
from quintet.interpreter.frame.source import Source


class Sources:
    def __init__(self) -> None:
        self._sources: list[Source] = []
        self._offsets = [1]
        self._lines = [0]

    def add(self, source: Source) -> int:
        """Give a source its range, and return the first offset of that."""
        self._sources.append(source)
        self._offsets.append(self._offsets[-1] + len(source.text) + 1)
        self._lines.append(self._lines[-1] + source.text.count("\n") + 1)
        return self._offsets[-2]

    def source_at(self, offset: int) -> tuple[Source, int]:
        """The source that holds a place, and the offset in it."""
        number = bisect_right(self._offsets, offset) - 1
        return self._sources[number], offset - self._offsets[number]

    def line_and_column(self, offset: int) -> tuple[int, int]:
        number = bisect_right(self._offsets, offset) - 1
        line, column = self._sources[number].line_and_column(offset - self._offsets[number])
        return self._lines[number] + line, column

    def location_at(self, line: int, column: int) -> Location:
        number = bisect_right(self._lines, line - 1) - 1
        return self._sources[number].location_at(line - self._lines[number], column)


class Entry(Source):
    """An entry's source, with places in the session's numbering."""

    def __init__(self, source: Source, sources: Sources) -> None:
        self.text, self.name, self.path = source.text, source.name, source.path
        self.own = source
        self.sources = sources
        self.base = sources.add(source)

    def line_and_column(self, offset: int) -> tuple[int, int]:
        # The frame says 0 for the start of the entry.
        return self.sources.line_and_column(offset or self.base)

    def location_at(self, line: int, column: int) -> Location:
        return self.sources.location_at(line, column)
