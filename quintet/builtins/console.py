"""The one way out for text. Rich draws what Quintet says; a program's own text passes through untouched."""

import os
import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TextIO

from quintet.builtins.styled import Line, escape_controls, plain
from quintet.themes import DEFAULT_THEME, Theme

if TYPE_CHECKING:
    import rich.console


class Console:
    def __init__(self, stdout: TextIO | None = None, stderr: TextIO | None = None, stdin: TextIO | None = None) -> None:
        self.stdout = sys.stdout if stdout is None else stdout
        self.stderr = sys.stderr if stderr is None else stderr
        self.stdin = sys.stdin if stdin is None else stdin
        self.theme = Theme(DEFAULT_THEME)
        self.is_terminal = is_terminal(self.stdout)
        self.line_open = False  # on a terminal: the cursor is not at the start of a line
        # Called when a program ends, however it ends, to undo what it did to the terminal.
        self.restorers: list[Callable[[], None]] = []
        # Printing is a hot path, so a pipe gets the stream's own method with nothing in between.
        self.write: Callable[[str], object] = self._write_to_terminal if self.is_terminal else self.stdout.write
        self._rich: dict[tuple[bool, Theme], rich.console.Console] = {}

    def _write_to_terminal(self, text: str) -> None:
        if text:
            self.line_open = text[-1] != "\n"
            self.stdout.write(text)
            self.stdout.flush()

    def write_error(self, text: str) -> None:
        """A program's own text for standard error."""
        self.flush()
        self.stderr.write(text)
        self.stderr.flush()
        if text and self.is_terminal:
            self.line_open = text[-1] != "\n"

    def flush(self) -> None:
        self.stdout.flush()

    def end_line(self) -> None:
        """Finish the line that a program left open on the terminal."""
        if self.line_open:
            self.write("\n")

    def restore(self) -> None:
        while self.restorers:
            self.restorers.pop()()

    def read_line(self, prompt: str = "") -> str | None:
        """A line of the program's input without its line end, or None when there is no more."""
        self.write(prompt)
        self.flush()
        line = self.stdin.readline() if self.stdin else ""
        if line.endswith("\n") and is_terminal(self.stdin):
            self.line_open = False
        return line.removesuffix("\n").removesuffix("\r") if line else None

    @property
    def width(self) -> int:
        return self._drawing(to_stderr=False).width if self.is_terminal else 100

    def show(self, lines: Iterable[Line], *, to_stderr: bool = False) -> None:
        """Write styled lines, in colour where the stream can show it."""
        self.end_line()
        stream = self.stderr if to_stderr else self.stdout
        if not shows_colour(stream):
            write = self.write_error if to_stderr else self.write
            write("".join(plain(line) + "\n" for line in lines))
            return
        from rich.text import Text

        self.flush()
        text = Text("\n").join(Text.assemble(*((text, role) for role, text in line)) for line in lines)
        self._drawing(to_stderr=to_stderr).print(text, soft_wrap=True)

    def notice(self, message: str) -> None:
        """One dim line from Quintet, kept apart from the program's output."""
        self.show([[("dim", escape_controls(message))]], to_stderr=True)

    def draw(self, renderable: "rich.console.RenderableType") -> None:
        """Draw a table or another Rich object. Its styles are named by the theme's roles."""
        self.end_line()
        self._drawing(to_stderr=False).print(renderable)

    def _drawing(self, *, to_stderr: bool) -> "rich.console.Console":
        import rich.console

        if (to_stderr, self.theme) not in self._rich:
            stream = self.stderr if to_stderr else self.stdout
            self._rich[to_stderr, self.theme] = rich.console.Console(
                file=stream,
                theme=self.theme.for_rich(),
                color_system="auto" if shows_colour(stream) else None,
                markup=False,
                emoji=False,
                highlight=False,
            )
        return self._rich[to_stderr, self.theme]


def is_terminal(stream: TextIO | None) -> bool:
    ask = getattr(stream, "isatty", None)
    return bool(ask and ask())


def shows_colour(stream: TextIO) -> bool:
    return is_terminal(stream) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
