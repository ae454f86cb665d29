"""An entry and the files that it includes, as one run of offsets and lines."""

from bisect import bisect_right

from quintet.errors import Location
from quintet.interpreter.source import Source


class Sources(Source):
    """Included statements compile into the includer's function, so one function's positions span several files."""

    def __init__(self, main: Source) -> None:
        self.name, self.path, self.text = main.name, main.path, main.text
        self._files = [main]
        self._offsets = [0]
        self._lines = [0]

    def include(self, source: Source) -> int:
        """Add a file, and give the offset at which it starts."""
        last = self._files[-1].text
        self._offsets.append(self._offsets[-1] + len(last) + 1)
        self._lines.append(self._lines[-1] + last.count("\n") + 1)
        self._files.append(source)
        self.text = max(self.text, source.text, key=len)  # the linker judges by its length how deep code can nest
        return self._offsets[-1]

    def line_and_column(self, offset: int) -> tuple[int, int]:
        index = bisect_right(self._offsets, offset) - 1
        line, column = self._files[index].line_and_column(offset - self._offsets[index])
        return self._lines[index] + line, column

    def location_at(self, line: int, column: int) -> Location:
        index = max(bisect_right(self._lines, line - 1) - 1, 0)
        return self._files[index].location_at(line - self._lines[index], column)
