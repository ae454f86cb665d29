"""Finds the code in an answer from a chat or a web page, among prose, shell commands and output."""

import re
from collections import Counter
from typing import NamedTuple

from quintet.interpreter.frame.detection import score
from quintet.interpreter.frame.editor import Fit
from quintet.interpreter.frame.languages import LANGUAGES
from quintet.repl.journal import counted
from quintet.repl.pasting.foreign import foreign_tag
from quintet.repl.pasting.snippet import SHELL, Editors, Snippet, dedent, tagged_language
from quintet.repl.pasting.transcripts import is_transcript

_FENCE = re.compile(r"^[ \t]*(`{3,}|~{3,})[ \t]*([\w+#-]*)[^`\n]*\n(.*?)(?:^[ \t]*\1[`~]*[ \t]*$|\Z)", re.M | re.S)
_SHELL_TAGS = "bash sh shell zsh console terminal shell-session powershell cmd bat".split()
_DATA_TAGS = "output out result stdout log json yaml toml ini csv xml html diff".split()
_SHELL_LINE = re.compile(
    r"\s*(?:\$ |\./|(?:sudo|tclsh[\d.]*|fpc|tengo|bhasa|bazzbasic|quintet|chmod|brew|pip|go) [-\w])"
)
_OUTPUT_LABEL = re.compile(r"(?i)\b(?:output|print|result|give|show|display|produce|return|see|get)s?\b.{0,25}\s*\Z")
_SENTENCE = r"(?!Rem )(?:#+ |\*\*)?[A-Z][a-z']*[,!]?(?: [^\s;]+){2,}[.:!?]\**|[A-Z][a-z]+(?: \w+)?[:!]"
_PROSE_LINE = re.compile(rf"{_SENTENCE}|Copy(?: code)?|Edit|Run")
_SOME_CLUES = 2


class _Block(NamedTuple):
    tag: str
    code: str
    lead_in: str  # the prose since the block before


def has_fence(text: str) -> bool:
    return ("```" in text or "~~~" in text) and _FENCE.search(text + "\n") is not None


def is_open_fence(text: str, editors: Editors) -> bool:
    fences = _fences(text + "\n", editors)
    return bool(fences) and fences[-1].end() == fences[-1].end(3)


def from_markdown(text: str, editors: Editors) -> Snippet | None:
    if not (fences := _fences(text, editors)):
        return None
    ends = [0, *(fence.end() for fence in fences)]
    blocks = [_Block(f[2].lower(), dedent(f[3]), text[end : f.start()]) for f, end in zip(fences, ends, strict=False)]
    chosen = _code_blocks(blocks, editors)
    foreign = None
    if not chosen:
        chosen = [block for block in blocks if foreign_tag(block.tag)][:1] or blocks[:1]
        foreign = foreign_tag(chosen[0].tag) or (SHELL if _is_shell(chosen[0]) else None)
    has_prose = any(block.lead_in.strip() for block in blocks) or bool(text[ends[-1] :].strip())
    kinds = Counter(_kind(block) for block in blocks if block not in chosen)
    left_out = ["the prose"] * has_prose + [counted(n, f"{kind} block", f"{kind} blocks") for kind, n in kinds.items()]
    hint = next(filter(None, (tagged_language(block.tag) for block in chosen)), None)
    return Snippet("".join(block.code for block in chosen), hint, tuple(left_out), foreign)


def from_rendered_page(text: str, editors: Editors) -> Snippet | None:
    """Copying a page as it is shown loses the fences, and leaves sentences and captions above and below the code."""
    lines = text.strip("\n").split("\n")
    start = next((place for place, line in enumerate(lines) if line.strip() and not _is_caption(line)), len(lines))
    captions = [place for place in range(start + 1, len(lines)) if not lines[place - 1] and _is_caption(lines[place])]
    if not (start or captions) or start == len(lines) or editors(text, None).fit(text) is Fit.COMPILES:
        return None
    hint = next(filter(None, (tagged_language(line.strip()) for line in lines[:start])), None)
    output = next((place for place in captions if _OUTPUT_LABEL.search(lines[place])), len(lines))
    for end in (output, *captions[:1]):
        kept = [lines[place] for place in range(start, end) if place not in captions]
        code = "\n".join(kept).rstrip()
        if _clues(code) >= _SOME_CLUES and editors(code, hint).fit(code) in (Fit.PARSES, Fit.COMPILES):
            count = sum(map(bool, lines)) - sum(map(bool, kept))
            return Snippet(code, hint, (counted(count, "line", "lines") + " of text around the code",))
    return None


def _is_caption(line: str) -> bool:
    return bool(_PROSE_LINE.fullmatch(line.rstrip()) or tagged_language(line.rstrip()))


def _fences(text: str, editors: Editors) -> list[re.Match[str]]:
    """None if the first one is inside a program's string or comment."""
    fences = list(_FENCE.finditer(text))
    if fences and (before := text[: fences[0].start()]).strip():
        editor = editors(before, None)
        if editor.is_unfinished(before) and editor.fit(text) is not Fit.NOT_AT_ALL:
            return []
    return fences


def _code_blocks(blocks: list[_Block], editors: Editors) -> list[_Block]:
    """The first block of code, and the others that go with it."""
    possible = [
        block for block in blocks if not (foreign_tag(block.tag) or block.tag in _DATA_TAGS or _is_shell(block))
    ]
    tagged = [block for block in possible if tagged_language(block.tag)]
    telling = [block for block in possible if is_transcript(block.code) or _clues(block.code) >= _SOME_CLUES]
    is_beside_foreign = any(foreign_tag(block.tag) for block in blocks)
    leaders = tagged or telling or ([] if is_beside_foreign else possible)
    if not leaders:
        return []
    first = leaders[0]
    language = tagged_language(first.tag)
    editor = editors(first.code, language)

    def goes_with_it(block: _Block) -> bool:
        if is_transcript(block.code) != is_transcript(first.code):
            return False
        if block not in telling and _OUTPUT_LABEL.search(block.lead_in) and not re.search(r"\w\(|\$", block.code):
            return False
        if tagged_language(block.tag):
            return tagged_language(block.tag) is language
        if is_transcript(block.code):
            return True
        is_code_like = block in telling or re.match(r"\s*[\w.]+(?:\(| :?= | [-\w$\"\[{])", block.code) is not None
        joined = first.code + block.code
        wanted = (Fit.PARSES, Fit.COMPILES) if block in telling else (Fit.COMPILES,)
        return is_code_like and editor.fit(joined) in wanted and editors(block.code, language) is editor

    return [block for block in possible if block is first or goes_with_it(block)]


def _clues(code: str) -> int:
    return max(score(language, code) for language in LANGUAGES)


def _is_shell(block: _Block) -> bool:
    if is_transcript(block.code) or tagged_language(block.tag) or re.match(r"#!.*\b(?:tclsh|tengo)", block.code):
        return False
    return block.tag in _SHELL_TAGS or _SHELL_LINE.match(block.code) is not None


def _kind(block: _Block) -> str:
    if language := tagged_language(block.tag):
        return language.title
    if _is_shell(block):
        return block.tag or SHELL
    return foreign_tag(block.tag) or (block.tag if block.tag in _DATA_TAGS else "output")
