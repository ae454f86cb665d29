"""Finds what was typed in text copied from a terminal."""

import re
from collections.abc import Iterator

from quintet.interpreter.frame.languages import LANGUAGES, Language, language_of_file
from quintet.repl.journal import counted
from quintet.repl.pasting.snippet import Editors, Snippet, tagged_language

_OWN_PROMPT = "|".join(f"{language.name}>" for language in LANGUAGES)
_PROMPT = re.compile(rf"^[ \t]*({_OWN_PROMPT}|>>|%)(?:[ \xa0]|$)", re.M)
_CONTINUATION = re.compile(r"[ \t]*\.\.\.(?: |$)")
_SHELL_PROMPT = r"[ \t]*(?:(?:\(\S+\) )?(?:\S+@\S+(?: \S+)? ?|~\S* ?|bash-[\d.]+)[$#%]|[$❯]|(?:PS )?[A-Z]:\\[^>\n]*>) "
# What comes before an interpreter's first prompt: the command that started it, or Quintet's banner.
_OPENING = re.compile(rf"\s*(?:{_SHELL_PROMPT}|Quintet \d)")
_LISTING = re.compile(rf"\s*{_SHELL_PROMPT} *(?:cat|type) (\S+) *\n(.*?)(?=^{_SHELL_PROMPT}|\Z)", re.M | re.S)
_COMMAND = re.compile(rf"\s*(?:\S+\s(?:\?|:[a-z]|exit *$)|(?:{_OWN_PROMPT})\s!)")
_INTERPRETER = re.compile(r"% +(?:rlwrap )?(?:tclsh[\d.]*|quintet|tengo|bhasa) *$")


def is_transcript(text: str) -> bool:
    if _OPENING.match(text):
        return bool(_PROMPT.search(text) or _LISTING.match(text))
    return _PROMPT.match(text.lstrip("\n")) is not None


def from_transcript(text: str, hint: Language | None, editors: Editors) -> Snippet | None:
    if not is_transcript(text):
        return None
    if (listing := _LISTING.match(text)) and not _PROMPT.search(text):
        return Snippet(listing[2], language_of_file(listing[1]) or hint, ("the shell's commands and their output",))
    lines = text.split("\n")
    entries = list(_entries(lines, hint, editors))
    typed, language = [], entries[0][0] if entries else hint
    hint = language
    for its_language, entry in entries:
        if its_language and its_language is not language:
            typed.append(f":lang {its_language.name}")
            language = its_language
        typed += entry
    others = sum(bool(line.strip()) and not _PROMPT.match(line) for line in lines)
    output = others - sum(bool(line.strip()) for _, entry in entries for line in entry[1:])
    left_out = ["the prompts"] + [counted(output, "other line", "other lines")] * (output > 0)
    return Snippet("\n".join(typed), hint, tuple(left_out))


def _entries(lines: list[str], hint: Language | None, editors: Editors) -> Iterator[tuple[Language | None, list[str]]]:
    """The lines after each prompt, and those that continue them. The rest was output.

    Commands are not repeated: they made no definitions, and one might write a file.
    """
    place = 0
    while place < len(lines):
        line, place = lines[place], place + 1
        prompt = _PROMPT.match(line)
        typed = line[prompt.end() :] if prompt else ""
        if not prompt or not typed.strip() or _INTERPRETER.match(line) or _COMMAND.match(line):
            continue
        language = tagged_language("tcl" if prompt[1] == "%" else prompt[1].rstrip(">")) or hint
        entry = [typed]
        while place < len(lines) and not _PROMPT.match(lines[place]):
            code = "\n".join(entry)
            marker = _CONTINUATION.match(lines[place])
            if not (marker or editors(code, language).is_unfinished(code)):
                break
            entry.append(lines[place][marker.end() if marker else 0 :])
            place += 1
        yield language, entry
