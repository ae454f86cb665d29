"""The bar at the bottom: the signature of the call that the cursor is in."""

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples

from quintet.interpreter.frame.editor import Signature
from quintet.repl.commands import split_command
from quintet.repl.workspace import Workspace

_LOOK_BACK = 10_000  # characters; a call that began earlier is not worth a slow keystroke
_IDLE = " Tab completes · ?name explains · :help"


def toolbar(workspace: Workspace, document: Document, width: int) -> StyleAndTextTuples:
    before = document.text_before_cursor
    if len(before) > _LOOK_BACK:
        before = before[-_LOOK_BACK:].partition("\n")[2]
    if not before or split_command(before):
        return [("", _IDLE)]
    language = workspace.verdict(document.text).language
    editor = workspace.desk(language).editor
    idle = _IDLE if language is workspace.language else f" This looks like {language.title}; Enter switches to it."
    if call := editor.call_at(before):
        return _fitted(_signature(*call), width)
    named = None if editor.ends_in_text(before) else editor.callee(before)
    return _fitted(_signature(named, None), width) if named else [("", idle)]


def _signature(signature: Signature, argument: int | None) -> list[tuple[str, str]]:
    if argument is not None and signature.variadic:
        argument = min(argument, len(signature.parameters) - 1)
    parts = [("", " " + signature.opening)]
    for position, parameter in enumerate(signature.parameters):
        parts += [
            ("", signature.separator if position else ""),
            ("class:quintet-argument" * (position == argument), parameter),
        ]
    return [*parts, ("", f"{signature.closing}  {signature.summary}")]


def _fitted(parts: list[tuple[str, str]], width: int) -> StyleAndTextTuples:
    """Cut to one line, so that the bar never changes height."""
    fitted: StyleAndTextTuples = []
    for style, text in parts:
        if len(text) >= width:
            return [*fitted, (style, text[: max(width - 2, 0)] + "…")]
        fitted.append((style, text))
        width -= len(text)
    return fitted
