"""The steps from pasted text to code."""

import re

from pygments.token import String

from quintet.interpreter.frame.editor import Editor, is_kind
from quintet.repl.pasting.line_ends import with_plain_line_ends
from quintet.repl.pasting.markdown import from_markdown, from_rendered_page, has_fence, is_open_fence
from quintet.repl.pasting.snippet import Editors, Snippet, dedent
from quintet.repl.pasting.transcripts import from_transcript, is_transcript

_COMMAND = re.compile(r"\s*(?::[a-z]|\?|!(?!\[))")
_ODD_SPACE = re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")
# A joiner beside an Indic letter or an emoji is part of the word.
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\xad]|(?<![^\x00-\x7f])[\u200c\u200d]")


def unwrap(text: str, editors: Editors) -> Snippet:
    """Take off Markdown, common indentation, and copied prompts with their output."""
    text = with_plain_line_ends(text)
    if _COMMAND.match(text):
        return Snippet(dedent(text))
    found = from_markdown(text, editors) or Snippet(text)
    if not found.foreign and (typed := from_transcript(found.code, found.hint, editors)):
        found = typed._replace(left_out=found.left_out + typed.left_out)
    elif found.code is text and "\n" in text:
        found = from_rendered_page(text, editors) or found
    return found._replace(code=dedent(found.code))


def is_partial(text: str, waiting: str, editors: Editors) -> bool:
    """Whether the text is only the start of some Markdown or a transcript, of which `waiting` has arrived too."""
    if _COMMAND.match(text):
        return False
    if is_open_fence(text, editors):
        return True
    return bool(waiting.strip()) and (has_fence(f"{text}\n{waiting}") or is_transcript(f"{text}\n{waiting}"))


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
