"""What is found in a paste, and what the finders may ask about it."""

import re
import textwrap
from collections.abc import Callable
from typing import NamedTuple

from quintet.interpreter.frame.editor import Editor
from quintet.interpreter.frame.languages import LANGUAGES, Language

Editors = Callable[[str, Language | None], Editor]  # the editor for some code, or for the language if that is known
SHELL = "shell"


class Snippet(NamedTuple):
    code: str = ""
    hint: Language | None = None  # what a fence's tag or a copied prompt says that it is
    left_out: tuple[str, ...] = ()
    foreign: str | None = None  # what a fence's tag says that it is, if that is not to be run: a title, or SHELL


def tagged_language(tag: str) -> Language | None:
    return next((each for each in LANGUAGES if tag.lower() in (each.name, *each.aliases, *each.fence_tags)), None)


def dedent(text: str) -> str:
    if text.lstrip("\n")[:1] not in " \t\xa0":
        return text
    return textwrap.dedent(re.sub(r"(?m)^[ \xa0]+", lambda match: " " * len(match[0]), text))
