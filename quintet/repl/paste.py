"""Turns what people really copy, from a web page, a chat or another terminal, into code."""

import re
import textwrap
from collections.abc import Callable, Iterator
from typing import NamedTuple

from pygments.token import String

from quintet.builtins.common.files import unify_line_ends
from quintet.interpreter.frame.editor import Editor, is_kind
from quintet.interpreter.frame.languages import LANGUAGES, Language

_FENCE = re.compile(r"^[ \t]*(`{3,}|~{3,})[ \t]*([\w+#-]*)[^`\n]*\n(.*?)(?:^[ \t]*\1[`~]*[ \t]*$|\Z)", re.M | re.S)
_OWN_PROMPT = "|".join(f"{language.name}>" for language in LANGUAGES)
_PROMPT = re.compile(rf"[ \t]*({_OWN_PROMPT}|>>|%)(?:[ \xa0]|$)")
_CONTINUATION = re.compile(r"[ \t]*\.\.\.(?: |$)")
_BANNER = re.compile(r"\AQuintet \d.*\n(?:  .*\n)*")
_ODD_SPACE = re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")
# A joiner beside an Indic letter or an emoji is part of the word.
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\xad]|(?<![^\x00-\x7f])[\u200c\u200d]")


class Snippet(NamedTuple):
    code: str
    hint: Language | None = None  # what a fence's tag or a copied prompt says that it is


def unwrap(text: str, is_unfinished: Callable[[str, Language | None], bool]) -> Snippet:
    """Take off Markdown fences, common indentation, and copied prompts with their output."""
    text, hint = unify_line_ends(text), None
    if (fences := list(_FENCE.finditer(text))) and _is_markdown(text, fences[0]):
        tagged = [fence for fence in fences if _tagged_language(fence[2])]
        hint = _tagged_language(tagged[0][2]) if tagged else None
        chosen = [fence for fence in tagged if _tagged_language(fence[2]) is hint] or fences
        text = "".join(_dedent(fence[3]) for fence in chosen)
    if prompt := _PROMPT.match(_BANNER.sub("", text).lstrip("\n")):
        hint = _tagged_language("tcl" if prompt[1] == "%" else prompt[1].rstrip(">")) or hint
        text = "\n".join(_typed_lines(text, lambda entry: is_unfinished(entry, hint)))
    return Snippet(_dedent(text), hint)


def is_open_fence(text: str) -> bool:
    fence = _FENCE.match(text.lstrip("\n") + "\n")
    return fence is not None and fence.end() == fence.end(3)


def is_transcript(text: str) -> bool:
    return _PROMPT.match(text) is not None


def with_plain_spaces(code: str, editor: Editor) -> str:
    """Replace no-break spaces and drop invisible characters, except in strings."""
    if code.isascii() or not (_ODD_SPACE.search(code) or _INVISIBLE.search(code)):
        return code
    # Lex a copy of the same length without them, since they could hide where a string starts.
    blanked = _INVISIBLE.sub(" ", _ODD_SPACE.sub(" ", code))
    pieces = ((kind, code[offset : offset + len(text)]) for offset, kind, text in editor.lexemes(blanked))
    return "".join(
        text if is_kind(kind, String) else _INVISIBLE.sub("", _ODD_SPACE.sub(" ", text)) for kind, text in pieces
    )


def _is_markdown(text: str, first: re.Match[str]) -> bool:
    """A fence further down may be inside a program's string, so there it needs a tag and only prose before it."""
    before = text[: first.start()]
    return not before.strip() or (_tagged_language(first[2]) is not None and not re.search(r"[={;]", before))


def _tagged_language(tag: str) -> Language | None:
    return next((each for each in LANGUAGES if tag.lower() in (each.name, *each.aliases, *each.fence_tags)), None)


def _dedent(text: str) -> str:
    first = text.lstrip("\n")[:1]
    return (
        textwrap.dedent(re.sub(r"(?m)^[ \xa0]+", lambda match: " " * len(match[0]), text))
        if first in " \t\xa0"
        else text
    )


def _typed_lines(transcript: str, is_unfinished: Callable[[str], bool]) -> Iterator[str]:
    """The lines after a prompt, and those that continue them. The rest was output."""
    entry: list[str] = []
    for line in transcript.split("\n"):
        if marker := _PROMPT.match(line):
            yield from entry
            typed = line[marker.end() :]
            entry = [typed] if typed.strip() and not re.match(r"\?|:[a-z]", typed) else []
        elif entry and (marker := _CONTINUATION.match(line)):
            entry.append(line[marker.end() :])
        elif entry and is_unfinished("\n".join(entry)):
            entry.append(line)
        else:
            yield from entry
            entry = []
    yield from entry
