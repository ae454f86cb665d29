"""The line that shows how long a silent program has been running."""

import threading
import time
from collections.abc import Callable
from typing import TextIO

_PATIENCE = 1.0  # seconds of silence
_ERASE = "\r\x1b[K"


class Progress:
    """Draws from a thread of its own. Hold `lock` and call `erase` before anything else uses the terminal."""

    def __init__(self, stream: TextIO, may_draw: Callable[[], bool], dim: bool) -> None:
        self.lock = threading.RLock()
        self._stream = stream
        self._may_draw = may_draw
        self._look = "\x1b[2m{}\x1b[0m" if dim else "{}"
        self._started = self._last_sound = time.monotonic()
        self._is_shown = False
        self._stopped = threading.Event()
        threading.Thread(target=self._tick, daemon=True).start()

    def erase(self) -> None:
        self._last_sound = time.monotonic()
        if self._is_shown:
            self._is_shown = False
            self._put(_ERASE)

    def stop(self) -> None:
        self._stopped.set()
        with self.lock:
            self.erase()

    def _tick(self) -> None:
        while not self._stopped.wait(_PATIENCE / 2):
            with self.lock:
                now = time.monotonic()
                if now - self._last_sound > _PATIENCE and self._may_draw() and not self._stopped.is_set():
                    self._is_shown = True
                    self._put(_ERASE + self._look.format(f"Running for {now - self._started:.0f} s; Ctrl-C stops it."))

    def _put(self, text: str) -> None:
        self._stream.write(text)
        self._stream.flush()
