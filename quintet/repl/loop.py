"""Read, run, show. Nothing that an entry does ends this loop, except asking to leave."""

import signal
from collections.abc import Callable
from types import FrameType

from quintet import __version__
from quintet.builtins.console import is_terminal
from quintet.builtins.host import Host
from quintet.builtins.pretty import layout
from quintet.builtins.report import error_lines
from quintet.builtins.styled import plain
from quintet.errors import InternalError, ProgramExit, QuintetError
from quintet.interpreter.engine import NO_VALUE
from quintet.interpreter.languages import Language
from quintet.interpreter.source import Source
from quintet.repl.commands import Quit, find_command, split_command
from quintet.repl.history import HistoryFile, default_path
from quintet.repl.readers import make_reader
from quintet.repl.workspace import Workspace


class Repl:
    def __init__(self, host: Host, language: Language) -> None:
        self.workspace = Workspace(host, language)
        self.console = host.console
        self.history = HistoryFile(default_path(), lambda: self.workspace.language.name)
        self.entries = 0
        self._history_problem: str | None = None

    def run(self, first: Source | None = None) -> None:
        previous = signal.signal(signal.SIGINT, _interrupt)
        try:
            if first:
                self.survive(lambda: self.execute(first))
            elif is_terminal(self.console.stdin):
                self.greet()
            read = make_reader(self.workspace, self.history)
            while True:
                self.survive(lambda: self.enter(read))
        except (Quit, EOFError):
            self.console.end_line()
        finally:
            signal.signal(signal.SIGINT, previous)

    def greet(self) -> None:
        # Plain text, so that the first prompt need not wait for Rich.
        self.console.write(f"Quintet {__version__}. Paste a program, press Tab to complete, or type :help.\n")

    def survive(self, work: Callable[[], None]) -> None:
        try:
            _interruptible(self.reporting, work)
        except KeyboardInterrupt:
            self.console.line_open = self.console.is_terminal  # the terminal has echoed ^C
            self.console.notice("Interrupted.")
        self.console.end_line()
        self.console.flush()

    def reporting(self, work: Callable[[], None]) -> None:
        try:
            work()
        except (Quit, EOFError, BrokenPipeError):
            raise
        except ProgramExit as stop:
            if stop.status:
                self.console.notice(f"The program exited with status {stop.status}.")
        except Exception as error:
            lines = error_lines(error if isinstance(error, QuintetError) else InternalError(error))
            self.console.show(lines, to_stderr=True)

    def enter(self, read: Callable[[], str]) -> None:
        try:
            text = read()
        except KeyboardInterrupt:
            return
        except OSError:
            raise EOFError from None  # the terminal has gone
        if self.history.problem and self.history.problem != self._history_problem:
            self._history_problem = self.history.problem
            self.console.notice(self.history.problem)
        if command := split_command(text):
            find_command(command[0]).handler(self.workspace, command[1].strip())
        elif self.asks_to_leave(text):
            raise Quit
        elif text.strip():
            self.entries += 1
            self.execute(Source(text, f"<entry {self.entries}>"))

    def asks_to_leave(self, text: str) -> bool:
        word = text.strip().removesuffix(";").removesuffix("()")
        return word in self.workspace.editor.leaving_words and word not in self.workspace.engine.variables()

    def execute(self, source: Source) -> None:
        engine, editor = self.workspace.engine, self.workspace.editor
        value = engine.execute(source)
        if value is not NO_VALUE:
            engine.remember(value)
            lines = layout(value, editor.shape, self.console.width)
            if editor.is_error(value):
                self.console.show([[("error", plain(line))] for line in lines], to_stderr=True)
            else:
                self.console.show(lines)


def _interruptible(run: Callable[[Callable[[], None]], None], work: Callable[[], None]) -> None:
    run(work)


def _interrupt(number: int, frame: FrameType | None) -> None:
    """Ctrl-C raises only beneath `_interruptible`, so a second one cannot escape while the first is handled."""
    while frame:
        if frame.f_code is _interruptible.__code__:
            raise KeyboardInterrupt
        frame = frame.f_back
