"""What the languages' programs have left waiting between entries, such as timers and windows."""

from collections.abc import Callable

from quintet.builtins.console.streams import Console
from quintet.errors import InternalError, QuintetError
from quintet.interpreter.frame.engine import Engine


class Timers:
    def __init__(self, console: Console, engines: Callable[[], list[Engine]]) -> None:
        self._console = console
        self._engines = engines
        self._due: list[Engine] = []
        self._resting: set[Engine] = set()
        self._failures: dict[Engine, QuintetError] = {}

    def wake(self) -> None:
        self._resting.clear()

    def poll(self) -> float | None:
        """The seconds until the next poll: 0 if `run_pending` has work, and None if there is nothing to watch."""
        delays = [(engine, self._delay(engine)) for engine in self._engines()]
        self._due = [engine for engine, delay in delays if delay is not None and delay <= 0]
        return min((max(delay, 0) for _, delay in delays if delay is not None), default=None)

    def _delay(self, engine: Engine) -> float | None:
        """A failure is kept for `run_pending` to report, and the engine then rests until `wake`."""
        if engine in self._resting:
            return None
        try:
            return engine.poll()
        except Exception as error:
            self._resting.add(engine)
            self._failures[engine] = error if isinstance(error, QuintetError) else InternalError(error)
            return 0

    def run_pending(self) -> None:
        """Run the handlers that `poll` found due. One language's failure does not hold up another's."""
        while self._due:
            engine = self._due.pop(0)
            try:
                if failure := self._failures.pop(engine, None):
                    raise failure
                engine.run_pending()
            except QuintetError as error:
                self._console.report(error)
