"""Decides which language an entry is in. It stays in the current one unless there is good reason to leave."""

import re
from collections.abc import Callable
from typing import NamedTuple

from quintet.interpreter.frame.detection import SAMPLE_LENGTH, score
from quintet.interpreter.frame.editor import Editor, Fit
from quintet.interpreter.frame.languages import LANGUAGES, Language
from quintet.repl.pasting.foreign import foreign_language

# By how many points another language's clues must lead, for text that fits the current language this well.
_LEAD = {Fit.NOT_AT_ALL: 2, Fit.UNFINISHED: 3, Fit.PARSES: 5}
_TOO_CLOSE = 1
_STRONG = 10  # the lead that takes text from a language that can parse it to one that cannot
_CLEAR = 4  # the same, when neither can


class Verdict(NamedTuple):
    language: Language
    rivals: tuple[Language, ...] = ()  # when it is not the current language, but could be any of these


def judge(text: str, current: Language, hint: Language | None, fit: Callable[[Language], Fit]) -> Verdict:
    """`fit` tells how well the text fits a language. It parses, so it is asked only when the clues leave a doubt."""
    if hint and (hint is current or fit(hint) is not Fit.NOT_AT_ALL):
        return Verdict(hint)
    scores = {language: score(language, text) for language in LANGUAGES}
    floor = max(scores[current], 0)
    others = sorted(
        (each for each in LANGUAGES if scores[each] - floor >= min(_LEAD.values())), key=lambda each: -scores[each]
    )
    if not others or (lead := _LEAD.get(fit(current))) is None:
        return Verdict(hint or current)
    leading = [each for each in others if scores[each] - floor >= lead]
    # A snippet with a mistake in it should still get its own language's error, if the clues are strong.
    enough = _CLEAR if fit(current) is Fit.NOT_AT_ALL else _STRONG
    likely = [each for each in leading if fit(each) is not Fit.NOT_AT_ALL]
    if leading and scores[leading[0]] - max((scores[each] for each in likely), default=floor) >= enough:
        likely = leading[:1]
    close = [each for each in likely if scores[likely[0]] - scores[each] <= _TOO_CLOSE]
    compiling = [each for each in close if fit(each) is Fit.COMPILES]
    if not close or (not compiling and foreign_language(text, close[0])):
        return Verdict(hint or current)
    first, *rest = compiling or close
    return Verdict(current, (first, *rest)) if rest else Verdict(first)


def by_builtins(text: str, current: Language, editor: Callable[[Language], Editor]) -> Language | None:
    """The one other language that can parse the text and has a builtin that it calls, spelled just so.

    This loads every language, so it is asked only at Enter, about text that has no clues and cannot run where it is.
    """
    called = set(re.findall(r"(?<![\w.])([A-Za-z]\w+)\(", text[:SAMPLE_LENGTH]))
    if not called or editor(current).fit(text) is not Fit.NOT_AT_ALL or foreign_language(text, current):
        return None

    def names(language: Language) -> set[str]:
        return {builtin.name for topic in editor(language).topics_in_scope() for builtin in topic.builtins}

    if called & names(current):
        return None
    homes = [
        each for each in LANGUAGES if called & names(each) and editor(each).fit(text) in (Fit.PARSES, Fit.COMPILES)
    ]
    return homes[0] if len(homes) == 1 else None
