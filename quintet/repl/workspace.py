"""The languages in use during one run of the REPL, each with its own state."""

from typing import NamedTuple

from quintet.builtins.host import Host
from quintet.interpreter.editor import Editor
from quintet.interpreter.engine import Engine
from quintet.interpreter.languages import Language


class Desk(NamedTuple):
    language: Language
    engine: Engine
    editor: Editor


class Workspace:
    def __init__(self, host: Host, language: Language) -> None:
        self.host = host
        self.console = host.console
        self.language = language
        self._desks: dict[Language, Desk] = {}

    def desk(self, language: Language) -> Desk:
        if language not in self._desks:
            engine = language.engine(self.host)
            self._desks[language] = Desk(language, engine, language.editor(engine))
        return self._desks[language]

    @property
    def engine(self) -> Engine:
        return self.desk(self.language).engine

    @property
    def editor(self) -> Editor:
        return self.desk(self.language).editor

    @property
    def prompt(self) -> str:
        return f"{self.language.name}> "

    @property
    def continuation(self) -> str:
        return "... ".rjust(len(self.prompt))
