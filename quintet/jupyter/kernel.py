"""Answers Jupyter's requests from one workspace."""

import signal
import sys
from asyncio import TimerHandle, get_running_loop
from collections.abc import Callable
from typing import Any

from ipykernel import kernel_protocol_version  # type: ignore[attr-defined]
from ipykernel.iostream import OutStream
from ipykernel.kernelbase import Kernel

from quintet import __version__
from quintet.builtins.console.report import error_lines
from quintet.errors import QuintetError, UsageError
from quintet.interpreter.frame.languages import LANGUAGES, find_language
from quintet.jupyter import editing
from quintet.jupyter.console import NotebookConsole
from quintet.jupyter.rendering import ansi_text
from quintet.jupyter.streams import sendable
from quintet.jupyter.workspace import NotebookWorkspace
from quintet.options import Options
from quintet.repl.attempts import attempt, interrupt_attempt
from quintet.repl.config import load_config
from quintet.repl.entering import enter
from quintet.repl.workspace import Quit
from quintet.themes import find_theme

Content = dict[str, Any]


class QuintetKernel(Kernel):
    implementation = "quintet"
    implementation_version = __version__
    banner = f"Quintet {__version__}: {', '.join(language.title for language in LANGUAGES)}. :help lists the commands."
    # A notebook has one highlighter for all its cells, and none suits five languages.
    language_info = {  # noqa: RUF012 (ipykernel declares it)
        "name": "quintet",
        "version": __version__,
        "mimetype": "text/plain",
        "file_extension": ".txt",
        "pygments_lexer": "text",
    }

    def open_workspace(self, options: Options) -> None:
        """The options win over the configuration, as on the command line."""
        config = load_config()
        self._problems = config.problems  # reported by the first cell, since there is nowhere to show them before
        try:
            config.language = find_language(options.language) if options.language else config.language
            config.theme = find_theme(options.theme) if options.theme else config.theme
        except UsageError as error:
            self._problems.append(error)
        self.console = NotebookConsole(self._publish, self._ask)
        self.console.theme = config.theme
        self.workspace = NotebookWorkspace(self.console, config.language, sandbox=options.sandbox)
        self.workspace.detects = config.detect
        self._cell: Content = {}  # the request below which output appears
        self._is_silent = False
        self._next_poll: TimerHandle | None = None

    @property
    def kernel_info(self) -> Content:
        """In full, since ipykernel's own would load Python's debugger in order to offer it."""
        return {
            "protocol_version": kernel_protocol_version,
            "implementation": self.implementation,
            "implementation_version": self.implementation_version,
            "language_info": self.language_info,
            "banner": self.banner,
            "help_links": [],
            "supported_features": [],  # no subshells: they are threads, and programs need the main one
        }

    def pre_handler_hook(self) -> None:
        signal.signal(signal.SIGINT, interrupt_attempt)

    def post_handler_hook(self) -> None:
        """The signal's handler stays, for timers."""

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: Content | None = None,
        allow_stdin: bool = False,
        **metadata: object,
    ) -> Content:
        self._begin_cell(silent=silent, allow_stdin=allow_stdin)
        reply: Content = {
            "status": "ok",
            "execution_count": self.execution_count,
            "payload": [],
            "user_expressions": {},
        }
        try:
            failure = self._failure_of(lambda: self._enter(code, store_history=store_history and not silent))
        except Quit:
            failure = None
            reply["payload"] = [{"source": "ask_exit", "keepkernel": False}]  # which only a console obeys
            self.console.notice("In a notebook, shut the kernel down from the menu.")
        failure = self._failure_of(self.workspace.show_changed_pictures) or failure
        if failure:
            error = self._error_content(failure)
            self.console.publish("error", error)
            reply |= {"status": "error", **error}
        self._end_cell()
        return reply

    def _begin_cell(self, *, silent: bool, allow_stdin: bool) -> None:
        self._is_silent, self._allow_stdin = silent, allow_stdin
        self.workspace.cell_number = 0 if silent else self.execution_count
        if silent:
            return
        self._cell = self.get_parent("shell")
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, OutStream):
                stream.set_parent(self._cell)
        while self._problems:
            self.console.report(self._problems.pop(0))

    def _enter(self, code: str, *, store_history: bool) -> None:
        history = self.workspace.history
        if store_history and code.strip():
            known_problem = history.problem
            history.append_string(code)
            if history.problem and history.problem != known_problem:
                self.console.notice(history.problem)
        enter(self.workspace, code)

    def _end_cell(self) -> None:
        self._is_silent = self._allow_stdin = False
        self.console.drop_unread_input()
        self._poll_after(0)

    def _failure_of(self, work: Callable[[], None]) -> QuintetError | None:
        try:
            attempt(self.console, work)
        except KeyboardInterrupt:
            return QuintetError("interrupted")
        except QuintetError as error:
            return error
        except OSError as error:  # a broken pipe, which at a prompt would mean that the terminal has gone
            return QuintetError(f"input or output failed: {error.strerror}")
        return None

    def _error_content(self, error: QuintetError) -> Content:
        report = ansi_text(error_lines(error), self.console.styles)
        return {"ename": "error", "evalue": sendable(str(error)), "traceback": sendable(report).split("\n")}

    def _poll_after(self, delay: float) -> None:
        if self._next_poll:
            self._next_poll.cancel()
        self._next_poll = get_running_loop().call_later(delay, self._attend)

    def _attend(self) -> None:
        """Between cells, timers fire and windows answer. What they print goes below the latest cell."""
        delay = self.workspace.timers.poll()
        if delay == 0 and (failure := self._failure_of(self.workspace.timers.run_pending)):
            self.console.report(failure)
        if delay is not None:
            self._poll_after(delay)

    def _publish(self, kind: str, content: Content) -> None:
        if self._is_silent or not self.session:
            return
        if kind == "execute_result":
            content = {**content, "execution_count": self.execution_count}
        self.session.send(self.iopub_socket, kind, content, self._cell)

    def _ask(self, prompt: str) -> str | None:
        """Where nobody can answer, as when a notebook is run in a batch, the input has ended."""
        if not self._allow_stdin:
            self.console.write(prompt)
            return None
        try:
            return str(self.raw_input(prompt))
        except EOFError:
            return None

    async def do_complete(self, code: str, cursor_pos: int) -> Content:
        matches = editing.completions(self.workspace, code, cursor_pos)
        start = cursor_pos - len(matches.typed)
        details = [
            {
                "start": start,
                "end": cursor_pos,
                "text": sendable(each.text),
                "type": "",
                "signature": sendable(each.label),
            }
            for each in matches.candidates
        ]
        return {
            "status": "ok",
            "matches": [each["text"] for each in details],
            "cursor_start": start,
            "cursor_end": cursor_pos,
            "metadata": {"_jupyter_types_experimental": details},
        }

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: object = ()
    ) -> Content:
        lines = editing.help_at(self.workspace, code, cursor_pos, with_source=detail_level > 0)
        data = {"text/plain": sendable(ansi_text(lines, self.console.styles))} if lines else {}
        return {"status": "ok", "found": bool(lines), "data": data, "metadata": {}}

    async def do_is_complete(self, code: str) -> Content:
        indentation = editing.next_indentation(self.workspace, code)
        return {"status": "complete"} if indentation is None else {"status": "incomplete", "indent": indentation}

    async def do_history(self, hist_access_type: str, *arguments: Any, **request: Any) -> Content:
        """The latest entries, which a console recalls with Up."""
        latest = self.workspace.history.entries[: request.get("n")] if hist_access_type == "tail" else []
        return {"status": "ok", "history": [(0, line, sendable(text)) for line, text in enumerate(latest[::-1], 1)]}
