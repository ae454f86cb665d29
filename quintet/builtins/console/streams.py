"""The one way out for text. Rich draws what Quintet says; a program's own text passes through untouched."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, TextIO

from quintet.builtins.console.styled import Line, escape_controls, plain
from quintet.themes import DEFAULT_THEME, Theme

if TYPE_CHECKING:
    import rich.console

    from quintet.builtins.console.progress import Progress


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
        self._progress: Progress | None = None
        self._borrowers = 0
        self._rich: dict[tuple[bool, Theme], rich.console.Console] = {}

    def _write_to_terminal(self, text: str) -> None:
        if text:
            self._put(self.stdout, text)

    def write_error(self, text: str) -> None:
        """A program's own text for standard error."""
        self.flush()
        if text:
            self._put(self.stderr, text)

    def _put(self, stream: TextIO, text: str) -> None:
        with self._progress.lock if self._progress else nullcontext():
            if self._progress:
                self._progress.erase()
            if self.is_terminal and (stream is self.stdout or is_terminal(stream)):
                self.line_open = text[-1] != "\n"
            stream.write(text)
            stream.flush()

    @contextmanager
    def showing_progress(self) -> Iterator[None]:
        """While this lasts, a program that falls silent on a terminal gets a line with the time elapsed."""
        if self.is_terminal and os.environ.get("TERM") != "dumb":
            from quintet.builtins.console.progress import Progress

            def may_draw() -> bool:
                return not (self.line_open or self.restorers or self._borrowers)

            self._progress = Progress(self.stdout, may_draw, shows_colour(self.stdout))
        try:
            yield
        finally:
            progress, self._progress = self._progress, None
            if progress:
                progress.stop()

    @contextmanager
    def borrowed(self) -> Iterator[None]:
        """Hand the terminal over for a while: to the user's typing, to Rich, or to another process."""
        self.flush()
        self._borrowers += 1
        try:
            self._erase_progress()
            yield
        finally:
            self._erase_progress()  # which also starts the silence anew
            self._borrowers -= 1

    def _erase_progress(self) -> None:
        if progress := self._progress:
            with progress.lock:
                progress.erase()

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
        with self.borrowed():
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
        if not (lines := list(lines)):
            return
        stream = self.stderr if to_stderr else self.stdout
        if not shows_colour(stream):
            write = self.write_error if to_stderr else self.write
            write("".join(plain(line) + "\n" for line in lines))
            return
        from rich.text import Text

        text = Text("\n").join(Text.assemble(*((text, role) for role, text in line)) for line in lines)
        with self.borrowed():
            self._drawing(to_stderr=to_stderr).print(text, soft_wrap=True)

    def notice(self, message: str) -> None:
        """One dim line from Quintet, kept apart from the program's output."""
        self.show([[("dim", escape_controls(message))]], to_stderr=True)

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
