"""The Python API for running code."""

from typing import Any, TextIO

from quintet.builtins.console.streams import Console
from quintet.builtins.registry.host import Host
from quintet.errors import ProgramExit, RunError
from quintet.interpreter.frame.engine import NO_VALUE
from quintet.interpreter.frame.languages import DEFAULT_LANGUAGE, find_language
from quintet.interpreter.frame.source import Source


class Session:
    """An interpreter for one language that keeps its definitions from one `run` to the next.

    The streams default to the process's own. With `sandbox`, programs cannot reach files, processes, the environment
    or the network.
    """

    def __init__(
        self,
        language: str = DEFAULT_LANGUAGE.name,
        *,
        stdout: TextIO | None = None,
        stderr: TextIO | None = None,
        stdin: TextIO | None = None,
        sandbox: bool = False,
    ) -> None:
        self._engine = find_language(language).engine(Host(Console(stdout, stderr, stdin), sandbox=sandbox))

    def run(self, source: str) -> Any:
        """Run `source` and return its last value as plain Python data, or None if it has none.

        Raises QuintetError if it does not compile, fails, or exits with a status other than 0.
        """
        engine, entry = self._engine, Source(source)
        try:
            value = engine.execute(entry)
        except ProgramExit as stop:
            if stop.status:
                raise RunError(f"the program exited with status {stop.status}") from None
            return None
        finally:
            engine.host.console.flush()
        return None if value is NO_VALUE else engine.guarded(lambda: engine.to_python(value), entry)

    def define(self, name: str, value: object) -> None:
        """Make a copy of plain Python data, or a Python function, available to programs under `name`."""
        self._engine.define(name, value)
