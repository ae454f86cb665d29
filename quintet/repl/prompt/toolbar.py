"""The bar at the bottom: the signature of the call that the cursor is in."""

from typing import Any

from prompt_toolkit.application import Application
from prompt_toolkit.document import Document
from prompt_toolkit.enums import EditingMode
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding.vi_state import InputMode

from quintet.builtins.console.styled import cell_width, cut
from quintet.interpreter.frame.editor import Signature
from quintet.repl.command_syntax import split_command
from quintet.repl.workspace import Workspace

_LOOK_BACK = 10_000  # characters; a call that began earlier is not worth a slow keystroke
_TIPS = ("Tab completes", "?name explains", "!command", ":help")
_ARGUMENT = "class:quintet-argument"
_VI_STATES = {InputMode.NAVIGATION: "NORMAL", InputMode.REPLACE: "REPLACE", InputMode.REPLACE_SINGLE: "REPLACE"}


def vi_state(application: Application[Any]) -> str:
    if application.editing_mode is not EditingMode.VI:
        return ""
    if application.current_buffer.selection_state:
        return " [VISUAL]"
    return f" [{_VI_STATES.get(application.vi_state.input_mode, 'INSERT')}]"


def toolbar(workspace: Workspace, document: Document, width: int) -> StyleAndTextTuples:
    before = document.text_before_cursor
    if len(before) > _LOOK_BACK:
        before = before[-_LOOK_BACK:].partition("\n")[2]
    if foreign := workspace.pasted.foreign:
        return _fitted([("", f" This is tagged as {foreign}, and will not run.")], width)
    if not before or split_command(before):
        return _idle(workspace, width)
    language = workspace.verdict(document.text).language
    editor = workspace.desk(language).editor
    if call := editor.call_at(before):
        return _fitted(_signature(*call), width)
    named = None if editor.ends_in_text(before) else editor.callee(before)
    if named:
        return _fitted(_signature(named, None), width)
    if language is workspace.language:
        return _idle(workspace, width)
    return _fitted([("", f" This looks like {language.title}; Enter switches to it.")], width)


def _idle(workspace: Workspace, width: int) -> StyleAndTextTuples:
    """The entry's number, for `_N`, and as many tips as there is room for, the last ones first."""
    tips = list(_TIPS)
    while len(text := " " + " · ".join([f"entry {workspace.next_number}", *tips])) >= width and tips:
        del tips[0]
    return _fitted([("", text)], width)


def _signature(signature: Signature, argument: int | None) -> list[tuple[str, str]]:
    if argument is not None and signature.variadic:
        argument = min(argument, len(signature.parameters) - 1)
    parts = [("", " " + signature.opening)]
    for position, parameter in enumerate(signature.parameters):
        parts += [
            ("", signature.separator if position else ""),
            (_ARGUMENT * (position == argument), parameter),
        ]
    return [*parts, ("", f"{signature.closing}  {signature.summary}")]


def _fitted(parts: list[tuple[str, str]], width: int) -> StyleAndTextTuples:
    """Cut to one line, so that the bar never changes height. Earlier arguments make way for the current one."""
    current = next((place for place, (style, _) in enumerate(parts) if style == _ARGUMENT), 0)
    head, tail = parts[: current + 1], parts[current + 1 :]

    def is_too_wide() -> bool:
        return sum(cell_width(text) for _, text in head) > width - 2

    if current and is_too_wide():
        head.insert(1, ("", "…"))
        while len(head) > 4 and is_too_wide():
            del head[2:4]  # a separator and its parameter
        if is_too_wide():
            head = [("", " …"), head[-1]]
    return [*cut(head + tail, width - 1)]
