"""Read, run, show. Nothing that an entry does ends this loop, except asking to leave."""

import signal
from collections.abc import Callable

from quintet import __version__
from quintet.builtins.console.streams import is_terminal
from quintet.builtins.console.styled import plain
from quintet.builtins.registry.host import Host
from quintet.errors import QuintetError
from quintet.interpreter.frame.languages import LANGUAGES, Language
from quintet.interpreter.frame.source import Source
from quintet.repl.attempts import attempt, interrupt_attempt
from quintet.repl.config import load_config
from quintet.repl.pictures import draw_changed_pictures
from quintet.repl.prompt.readers import make_reader
from quintet.repl.workspace import Quit, Workspace

_BANNER = f"""Quintet {__version__}: {", ".join(language.title for language in LANGUAGES)}
  Paste a snippet in any of them, and it runs.
  Tab completes a name, ?name explains it, and !command runs in the shell.
  :compare split shows one job in every language; :help has the rest.
"""


class Repl:
    def __init__(self, host: Host, language: Language | None, *, keeps_theme: bool) -> None:
        """The language and the console's theme come from the configuration, unless the command line chose them."""
        self.config = load_config()
        self.workspace = Workspace(host, language or self.config.language)
        self.workspace.detects = self.config.detect
        self.console = host.console
        if not keeps_theme:
            self.console.theme = self.config.theme
        self._history_problem: str | None = None

    def run(self, first: Source | None = None) -> None:
        previous = signal.signal(signal.SIGINT, interrupt_attempt)
        try:
            if not first and is_terminal(self.console.stdin):
                self.greet()
            for problem in self.config.problems:
                self.console.report(problem)
            self.survive(self.workspace.start)
            if first:
                self.survive(lambda: self.workspace.run(first))
            read = make_reader(self.workspace, self.survive, vi_keys=self.config.vi_keys)
            while True:
                self.survive(lambda: draw_changed_pictures(self.workspace))
                self.survive(lambda: self.turn(read))
        except (Quit, EOFError):
            self.console.end_line()
        finally:
            signal.signal(signal.SIGINT, previous)

    def greet(self) -> None:
        """In plain text, so that the first prompt need not wait for Rich."""
        for line in self.console.prose([("", text)] for text in _BANNER.splitlines()):
            self.console.write(plain(line) + "\n")

    def survive(self, work: Callable[[], None]) -> None:
        try:
            attempt(self.console, work)
        except QuintetError as error:
            self.console.report(error)
        except KeyboardInterrupt:
            self.console.line_open = self.console.is_terminal  # the terminal has echoed ^C
            self.console.notice("Interrupted.")
        self.console.end_line()
        self.console.flush()

    def turn(self, read: Callable[[], str]) -> None:
        workspace = self.workspace
        workspace.forget_paste()
        try:
            text = read()
        except KeyboardInterrupt:
            return
        except OSError:
            raise EOFError from None  # the terminal has gone
        if workspace.history.problem not in (None, self._history_problem):
            self._history_problem = workspace.history.problem
            self.console.notice(self._history_problem or "")
        from quintet.repl.entering import enter  # late, so that the first prompt need not wait for the commands

        enter(workspace, text)
