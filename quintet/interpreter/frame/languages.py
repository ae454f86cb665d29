"""The table of languages, and the record through which the rest of Quintet knows each one."""

import os
from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from quintet.errors import UsageError, did_you_mean

if TYPE_CHECKING:
    from quintet.builtins.registry.host import Host
    from quintet.interpreter.frame.detection import Clue
    from quintet.interpreter.frame.editor import Editor
    from quintet.interpreter.frame.engine import Engine


class Language(NamedTuple):
    """Its parts are modules of `quintet.interpreter.<name>`, each loaded when first needed."""

    name: str
    title: str
    extensions: tuple[str, ...]
    aliases: tuple[str, ...] = ()
    fence_tags: tuple[str, ...] = ()  # what else a Markdown fence around it may be tagged
    comment: str = "//"

    def engine(self, host: "Host") -> "Engine":
        return cast("Engine", self._part("engine").ENGINE(host))

    def editor(self, engine: "Engine") -> "Editor":
        return cast("Editor", self._part("editor").EDITOR(engine))

    def clues(self) -> "Sequence[Clue]":
        return cast("Sequence[Clue]", self._part("clues").CLUES)

    def _part(self, module: str) -> Any:
        return import_module(f"quintet.interpreter.{self.name}.{module}")


LANGUAGES = (
    Language("tengo", "Tengo", (".tengo",), fence_tags=("go", "golang")),
    Language("bhasa", "Bhasa", (".bhasa", ".ভাষা"), fence_tags=("bengali", "bangla")),
    Language("dwscript", "DWScript", (".dws", ".pas"), ("pascal", "dws"), fence_tags=("delphi", "objectpascal")),
    Language("tcl", "Tcl", (".tcl",), ("feather",), fence_tags=("tclsh", "tk"), comment="#"),
    Language("bazzbasic", "BazzBasic", (".bas",), ("basic",), fence_tags=("vb", "vbnet", "qbasic"), comment="'"),
)  # fmt: skip
DEFAULT_LANGUAGE = LANGUAGES[0]


def find_language(name: str) -> Language:
    known = {spelling: language for language in LANGUAGES for spelling in (language.name, *language.aliases)}
    if name.lower() not in known:
        listed = f"languages: {', '.join(language.name for language in LANGUAGES)}"
        raise UsageError(f"unknown language '{name}'", hint=did_you_mean(name, known) or listed)
    return known[name.lower()]


def language_of_file(path: str) -> Language | None:
    extension = os.path.splitext(path)[1].lower()
    return next((language for language in LANGUAGES if extension in language.extensions), None)
