"""`_N`, the value of entry N. A name is bound when it is first used, in whichever language uses it."""

import re
from contextlib import suppress

from pygments.token import Comment, String

from quintet.interpreter.frame.editor import is_kind
from quintet.interpreter.frame.engine import NO_VALUE
from quintet.repl.desk import Desk
from quintet.repl.journal import KEPT_VALUES, Run

_MENTION = re.compile(r"(?<![\w.)\]}])(?<![^\x00-\x7f])_([1-9][0-9]{0,8})(?!\w)")


def is_result_name(name: str) -> bool:
    return re.fullmatch(r"_[0-9]*\$?", name) is not None


class Results:
    def __init__(self) -> None:
        self._kept: dict[int, tuple[Desk, Run]] = {}

    def keep(self, number: int, desk: Desk, run: Run, value: object) -> None:
        run.value = value
        self._kept[number] = desk, run
        while (oldest := next(iter(self._kept))) <= number - KEPT_VALUES:
            self._kept.pop(oldest)[1].value = NO_VALUE

    def bind(self, desk: Desk, code: str) -> str:
        """Bind the names that the code mentions. Returns the code, with the suffix that a language's names need."""
        suffix = desk.editor.variable_suffix
        for mention in reversed(list(_MENTION.finditer(code))):
            name, number = mention[0] + suffix, int(mention[1])
            if number in self._kept and name not in desk.engine.variables():
                self._bind(desk, name, number)
            if not code.startswith(name, mention.start()) and not _is_text(desk, code, mention.start()):
                code = code[: mention.end()] + suffix + code[mention.end() :]
        return code

    def _bind(self, desk: Desk, name: str, number: int) -> None:
        """What cannot cross into this language stays undefined, since the mention may be in a string."""
        home, run = self._kept[number]
        if home is desk:
            run.copy = desk.name_value(name, run.value)
        elif (data := home.data(run.value)) is not NO_VALUE:
            with suppress(TypeError, ValueError, RecursionError):
                desk.engine.define(name, data)
                desk.from_outside.append(f"the value of _{number}")


def _is_text(desk: Desk, code: str, position: int) -> bool:
    lexemes = desk.editor.lexemes(code)
    kind = next(kind for offset, kind, text in lexemes if offset + len(text) > position)
    return is_kind(kind, String, Comment) and not is_kind(kind, String.Interpol)
