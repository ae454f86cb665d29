"""The one way out for text. Rich draws what Quintet says; a program's own text passes through untouched."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, TextIO

from quintet.builtins.console.styled import Line, cell_width, escape_controls, plain, wrapped
from quintet.errors import QuintetError
from quintet.themes import DEFAULT_THEME, Theme

if TYPE_CHECKING:
    import rich.console
    import rich.text

    from quintet.builtins.console.progress import Progress

_LEAST_ROOM = 8  # columns for typing an answer in


class Console:
    def __init__(self, stdout: TextIO | None = None, stderr: TextIO | None = None, stdin: TextIO | None = None) -> None:
        self.stdout = sys.stdout if stdout is None else stdout
        self.stderr = sys.stderr if stderr is None else stderr
        self.stdin = sys.stdin if stdin is None else stdin
        self.theme = Theme(DEFAULT_THEME)
        self.is_terminal = is_terminal(self.stdout)
        self.line_open = False  # on a terminal: the cursor is not at the start of a line
        self.column = 0  # how much of that line has been written
        self.before_next_use: Callable[[], object] | None = None  # clears the way, if the prompt is on the screen
        # Called when a program ends, however it ends, to undo what it did to the terminal.
        self.restorers: list[Callable[[], None]] = []
        # Printing is a hot path, so a pipe gets the stream's own method with nothing in between.
        self.write: Callable[[str], object] = self._write_to_terminal if self.is_terminal else self.stdout.write
        self._progress: Progress | None = None
        self._borrowers = 0
        self._answers: list[str] = []
        self._rich: dict[tuple[bool, Theme], rich.console.Console] = {}

    @property
    def can_draw(self) -> bool:
        """Whether the output is a terminal that can move its cursor."""
        return self.is_terminal and os.environ.get("TERM") != "dumb"

    def _write_to_terminal(self, text: str) -> None:
        if text:
            self._put(self.stdout, text)

    def write_error(self, text: str) -> None:
        """A program's own text for standard error."""
        self.flush()
        if text:
            self._put(self.stderr, text)

    def _put(self, stream: TextIO, text: str) -> None:
        self._clear_the_way()
        with self._progress.lock if self._progress else nullcontext():
            if self._progress:
                self._progress.erase()
            if self.is_terminal and (stream is self.stdout or is_terminal(stream)):
                self._follow_cursor(text)
            stream.write(text)
            stream.flush()

    def _clear_the_way(self) -> None:
        clear, self.before_next_use = self.before_next_use, None
        if clear:
            clear()

    def _follow_cursor(self, text: str) -> None:
        tail = text[max(text.rfind("\n"), text.rfind("\r")) + 1 :]
        start = self.column if self.line_open and tail == text else 0
        if not tail.isprintable():
            tail = re.sub(r"\x1b\[[0-9;]*[@-~]", "", tail).expandtabs()
        self.line_open, self.column = text[-1] != "\n", start + cell_width(tail)

    @contextmanager
    def showing_progress(self) -> Iterator[None]:
        """While this lasts, a program that falls silent on a terminal gets a line with the time elapsed."""
        if self.can_draw:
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
        self._clear_the_way()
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
        if self.can_draw and is_terminal(self.stdin) and sys.platform != "win32":  # Windows' console edits lines itself
            from quintet.builtins.console.modes import single_keys

            with single_keys(self.stdin.fileno()):  # before the prompt shows, or a quick answer is echoed twice
                self.write(prompt)
                return self._read_edited_line()
        self.write(prompt)
        with self.borrowed():
            line = self.stdin.readline() if self.stdin else ""
        if line.endswith("\n") and is_terminal(self.stdin):
            self.line_open = False
        return line.removesuffix("\n").removesuffix("\r") if line else None

    def _read_edited_line(self) -> str | None:
        from quintet.builtins.console.answers import read_answer

        def room() -> int:
            return self.width - self.column % self.width if self.line_open else self.width

        if room() < _LEAST_ROOM:
            self.end_line()
        with self.borrowed():
            line = read_answer(self.stdin.fileno(), self.write, room(), self._answers)
        if line:
            self._answers.append(line)
        return line

    @property
    def size(self) -> os.terminal_size:
        try:
            columns, rows = os.get_terminal_size(self.stdout.fileno())
        except (OSError, ValueError, AttributeError):
            columns = rows = 0
        return os.terminal_size((columns or 80, rows or 24))

    @property
    def width(self) -> int:
        return self.size.columns if self.is_terminal else 100

    def prose(self, lines: Iterable[Line]) -> list[Line]:
        """The lines broken between words, where a terminal would break them inside one."""
        if not self.is_terminal:
            return list(lines)
        return [part for line in lines for part in wrapped(line, self.width)]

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
        with self.borrowed():
            self._drawing(to_stderr=to_stderr).print(_rich_text(lines), soft_wrap=True)

    def rendered(self, lines: list[Line]) -> str:
        """What `show` would write, for a pager."""
        drawing = self._drawing(to_stderr=False)
        with drawing.capture() as capture:
            drawing.print(_rich_text(lines), soft_wrap=True)
        return capture.get()

    def notice(self, message: str) -> None:
        """One dim line from Quintet, kept apart from the program's output."""
        self.show(self.prose([[("dim", escape_controls(message))]]), to_stderr=True)

    def report(self, error: QuintetError) -> None:
        from quintet.builtins.console.report import error_lines

        self.show(
            error_lines(error, self.width if self.is_terminal and is_terminal(self.stderr) else None), to_stderr=True
        )

    def clear(self) -> None:
        if self.can_draw:
            self.write("\x1b[H\x1b[2J")
            self.line_open = False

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


def _rich_text(lines: list[Line]) -> "rich.text.Text":
    from rich.text import Text

    return Text("\n").join(Text.assemble(*((text, role) for role, text in line)) for line in lines)


def is_terminal(stream: TextIO | None) -> bool:
    ask = getattr(stream, "isatty", None)
    return bool(ask and ask())


def shows_colour(stream: TextIO) -> bool:
    return is_terminal(stream) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
