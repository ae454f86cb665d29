"""A program's standard streams in a notebook."""

import io
import re
from collections.abc import Callable
from typing import TextIO

Ask = Callable[[str], str | None]  # shows a prompt, and gives the user's line or None at the end of the input
_SURROGATE = re.compile("[\ud800-\udfff]")


def sendable(text: str) -> str:
    """Messages are UTF-8, which has no place for stray bytes or for half of a surrogate pair."""
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


class Outputs:
    """Keeps ipykernel's two streams in order. Each gathers text and sends it a few times a second by itself."""

    def __init__(self) -> None:
        self._unsent: TextIO | None = None

    def write(self, stream: TextIO, text: str) -> None:
        if stream is not self._unsent:
            self.send()
            self._unsent = stream
        stream.write(sendable(text))

    def send(self) -> None:
        stream, self._unsent = self._unsent, None
        if stream:
            stream.flush()


class Output(io.TextIOBase):
    """Ignores `flush`: a message for each line would be slow, and Jupyter drops messages that come too fast."""

    def __init__(self, outputs: Outputs, stream: TextIO) -> None:
        self._outputs = outputs
        self._stream = stream

    def write(self, text: str) -> int:
        self._outputs.write(self._stream, text)
        return len(text)


class Input(io.TextIOBase):
    """Asks the user for a line whenever the program wants more than has been typed."""

    def __init__(self, ask: Ask) -> None:
        self._ask = ask
        self.unread = ""

    def request(self, prompt: str = "") -> bool:
        """Whether another line came."""
        answer = self._ask(sendable(prompt))
        if answer is None:
            return False
        self.unread += answer + "\n"
        return True

    def readline(self, size: int = -1) -> str:  # type: ignore[override]
        if not self.unread:
            self.request()
        length = self.unread.find("\n") + 1
        return self._take(length if size < 0 else min(size, length))

    def read(self, size: int | None = -1) -> str:
        if size is None or size < 0:
            while self.request():
                pass
            return self._take(len(self.unread))
        if size and not self.unread:
            self.request()
        return self._take(size)

    def _take(self, length: int) -> str:
        taken, self.unread = self.unread[:length], self.unread[length:]
        return taken
