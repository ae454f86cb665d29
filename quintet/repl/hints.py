"""Hints that only the REPL can give, since they look beyond the current language."""

import re
from collections.abc import Callable

from quintet.errors import CompileError, QuintetError
from quintet.interpreter.frame.editor import Fit
from quintet.interpreter.frame.languages import LANGUAGES, Language
from quintet.repl.desk import Desk
from quintet.repl.journal import KEPT_VALUES
from quintet.repl.pasting.foreign import foreign_language, not_run

Desks = Callable[[Language], Desk]
_COMMAND_LINE = re.compile(r"(?:\$ +)?(([a-z][\w.+-]*|\.{0,2}/\S+)(?: +(?![-+*/:]?=|[(\[{]|[-+*/%<>] ).*)?)")


def hint_for(error: QuintetError, code: str, desk: Desk, desks: Desks) -> str | None:
    """`code` is the entry that failed."""
    name = error.unknown_name or ""
    if (foreign := foreign_language(code, desk.language)) and (name or desk.editor.fit(code) is not Fit.COMPILES):
        return not_run(foreign)
    if not (name or isinstance(error, CompileError)):
        return None
    if re.fullmatch(r"_[0-9]+\$?", name):
        return f"_N is entry N's value, if it had one and is among the last {KEPT_VALUES}; only data crosses languages"
    spelling = native_spelling(name, desk, desks)
    is_called = bool(name and re.search(rf"{re.escape(name)}\s*\(", code))
    if spelling and (is_called or code.startswith(name + " ")) and not _is_followed_by_option(name, code):
        return spelling
    return desk.editor.advice(error) or _program_hint(code.strip(), desk) or error.hint or spelling


def native_spelling(name: str, desk: Desk, desks: Desks) -> str | None:
    """For a name that is another language's builtin, if this language has one for the same job."""
    others = [desks(language) for language in LANGUAGES if language is not desk.language] if name else []
    found = [(other, builtin) for other in others for builtin in other.editor.find_builtins(name)]
    # A name that only finds a builtin, as English finds Bhasa's, is not that language's word.
    found.sort(key=lambda pair: pair[1].name.casefold() != name.casefold())
    for other, builtin in found:
        if builtin.concept and (own := desk.editor.with_concept(builtin.concept)):
            advice = f"in {desk.language.title} that is {desk.editor.signature(own[0], brief=True)}"
            is_its_name = builtin.name.casefold() == name.casefold()
            return f"{builtin.full_name} is {other.language.title}'s; {advice}" if is_its_name else advice
    return None


def _is_followed_by_option(name: str, code: str) -> bool:
    """As in `sort -u names.txt` and `find . -name x`, which mean the program."""
    return re.match(rf"{re.escape(name)} +(?:--?[a-z]|[./~]|\w+\.\w+$)", code) is not None


def _program_hint(code: str, desk: Desk) -> str | None:
    from shutil import which

    line = _COMMAND_LINE.fullmatch(code)
    if not line or desk.engine.host.sandbox or desk.editor.fold(line[2]) in map(desk.editor.fold, desk.editor.keywords):
        return None
    if desk.has_name(line[2]) or not which(line[2]):
        return None
    return f"{line[2]} is a program; to run it, type !{line[1]}"
