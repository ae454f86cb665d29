"""The console of a notebook. A program's own text is streamed, and what Quintet says is displayed."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TextIO, cast

from quintet.builtins.console.streams import Console
from quintet.builtins.console.styled import Line, escape_controls
from quintet.jupyter.rendering import Styles, ansi_text, html_text, plain_text
from quintet.jupyter.streams import Ask, Input, Output, Outputs, sendable

Publish = Callable[[str, dict[str, Any]], None]  # sends a message, given its type and content


class NotebookConsole(Console):
    def __init__(self, publish: Publish, ask: Ask) -> None:
        self._publish = publish
        self._outputs = Outputs()
        self._input = Input(ask)
        stdout, stderr = (cast(TextIO, Output(self._outputs, stream)) for stream in (sys.stdout, sys.stderr))
        super().__init__(stdout, stderr, cast(TextIO, self._input))

    @property
    def styles(self) -> Styles:
        return {} if os.environ.get("NO_COLOR") else self.theme.styles

    def publish(self, kind: str, content: dict[str, Any]) -> None:
        """After all that has been printed so far."""
        self._outputs.send()
        self._publish(kind, content)

    def display(self, lines: Sequence[Line], html: str | None = None, *, as_result: bool = False) -> None:
        """`html` stands in for the lines where the client can show it."""
        data = {"text/plain": sendable(plain_text(lines)), "text/html": html or html_text(lines, self.styles)}
        self.publish("execute_result" if as_result else "display_data", {"data": data, "metadata": {}})

    def show(self, lines: Iterable[Line], *, to_stderr: bool = False) -> None:
        if not (lines := list(lines)):
            return
        if to_stderr:
            self.write_error(ansi_text(lines, self.styles) + "\n")
        else:
            self.display(lines)

    def notice(self, message: str) -> None:
        """Not on standard error, which a notebook paints as a warning."""
        self.display([[("dim", escape_controls(message))]])

    def clear(self) -> None:
        self.publish("clear_output", {"wait": False})

    def read_line(self, prompt: str = "") -> str | None:
        if self._input.unread:
            self.write(prompt)
        elif not self._input.request(prompt):
            return None
        return super().read_line()

    def drop_unread_input(self) -> None:
        self._input.unread = ""
