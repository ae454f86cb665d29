"""Measures how large a regular expression becomes when its counted repetitions are written out.

The `regex` package writes them out while compiling, so `((a{1000}){1000}){1000}` would take all memory.
"""


class Expansion:
    """Told of a pattern's pieces in order, it keeps the most copies that any one atom expands to."""

    def __init__(self) -> None:
        self._groups = [1]  # for each group that is open
        self._last = 1  # for the piece that a repetition would apply to

    @property
    def copies(self) -> int:
        return self._groups[-1]

    def atom(self) -> None:
        self._last = 1

    def open_group(self) -> None:
        self._groups.append(1)

    def close_group(self) -> None:
        self._last = self._groups.pop()
        self._groups[-1] = max(self._groups[-1], self._last)

    def repeat(self, count: int) -> None:
        self._groups[-1] = max(self._groups[-1], self._last * count)
