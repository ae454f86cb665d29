"""One language's part of the workspace."""

from quintet.builtins.registry.host import Host
from quintet.errors import QuintetError
from quintet.interpreter.frame.editor import Fit
from quintet.interpreter.frame.engine import NO_VALUE
from quintet.interpreter.frame.languages import Language
from quintet.interpreter.frame.source import Source
from quintet.repl.journal import Run


class Desk:
    def __init__(self, language: Language, host: Host) -> None:
        self.language = language
        # A host of its own, so that `:reset` also drops what the language's builtins keep there.
        self.engine = language.engine(Host(host.console, host.arguments, sandbox=host.sandbox))
        self.editor = language.editor(self.engine)
        self.runs: list[Run] = []
        self.start_up = ""  # the text of the start-up file
        self.from_outside: list[str] = []  # what came in otherwise than by an entry, and so cannot be saved

    def variable(self, written: str) -> tuple[str, object] | None:
        """The user's name that is written so, with its value. A `$` before it or after it may be left out."""
        variables, fold = self.engine.variables(), self.editor.fold
        bare = written.removeprefix("$")
        wanted = (fold(bare), fold(bare + self.editor.variable_suffix))
        name = bare if bare in variables else next((name for name in variables if fold(name) in wanted), None)
        return None if name is None else (name, variables[name])

    def has_name(self, word: str) -> bool:
        """Whether the word on its own means something here."""
        is_own = self.editor.fold(word) in map(self.editor.fold, self.engine.variables())
        return is_own or self.editor.fit(word) is Fit.COMPILES

    def data(self, value: object) -> object:
        """A value as Python's numbers, strings, lists and dicts; NO_VALUE if it is or holds anything else."""
        data = self.engine.guarded(lambda: self.engine.to_python(value), Source(""))
        seen, waiting = set(), [data]
        while waiting:
            item = waiting.pop()
            if not isinstance(item, list | dict | str | int | float | None):
                return NO_VALUE
            if isinstance(item, list | dict) and id(item) not in seen:
                seen.add(id(item))
                waiting += item.values() if isinstance(item, dict) else item
        return data

    def adopt(self, data: object) -> object:
        """Python data as the language's own value. It passes through `_0`, a name that no entry has."""
        name = "_0" + self.editor.variable_suffix
        self.engine.define(name, data)
        return self.engine.variables()[name]

    def name_value(self, name: str, value: object) -> str:
        """Bind a name to one of the language's own values. Returns the entry that does so while the value is `_`."""
        engine, entry = self.engine, self.editor.copy_of_last.replace("NAME", name)
        last = engine.variables().get("_", NO_VALUE)
        engine.remember(value)
        try:
            engine.execute(Source(entry))
        except QuintetError:  # such as a BazzBasic array, which no assignment copies
            engine.define(name, self.data(value))
            self.from_outside.append(f"the value of {name}")
            return ""
        finally:
            if last is not NO_VALUE:
                engine.remember(last)
        return entry
