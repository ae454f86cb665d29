"""Decides which language an entry is in. It stays in the current one unless there is good reason to leave."""

from collections.abc import Callable
from typing import NamedTuple

from quintet.interpreter.frame.detection import score
from quintet.interpreter.frame.editor import Fit
from quintet.interpreter.frame.languages import LANGUAGES, Language

# By how many points another language's clues must lead, for text that fits the current language this well.
_LEAD = {Fit.NOT_AT_ALL: 2, Fit.UNFINISHED: 3, Fit.PARSES: 5}
_TOO_CLOSE = 1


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
    likely = [each for each in leading if fit(each) is not Fit.NOT_AT_ALL] or [
        each for each in leading[:1] if scores[each] - floor >= 2 * _LEAD[Fit.PARSES]
    ]
    close = [each for each in likely if scores[likely[0]] - scores[each] <= _TOO_CLOSE]
    if len(close) > 1:
        close = [each for each in close if fit(each) is Fit.COMPILES] or close
    return Verdict(current, tuple(close)) if len(close) > 1 else Verdict(close[0] if close else hint or current)
