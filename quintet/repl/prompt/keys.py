"""What Enter, Tab and the other editing keys do.

A terminal without bracketed paste sends a paste as keystrokes. Those are told from typing by more keys already
waiting, and then Tab is a tab and nothing is indented.
"""

import os
import re

from prompt_toolkit.application import run_in_terminal
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.completion import Completion
from prompt_toolkit.enums import DEFAULT_BUFFER
from prompt_toolkit.filters import Filter, emacs_insert_mode, has_focus, has_selection, vi_insert_mode
from prompt_toolkit.key_binding import KeyBindings, KeyBindingsBase, KeyPressEvent, merge_key_bindings
from prompt_toolkit.keys import Keys

from quintet.interpreter.frame.editor import Editor
from quintet.repl.pasting.line_ends import has_doubled_returns, with_plain_line_ends
from quintet.repl.workspace import Workspace

INDENT = "    "
_TEXT_KEYS = (Keys.ControlM, Keys.ControlJ, Keys.Tab)


def key_bindings(workspace: Workspace) -> KeyBindingsBase:
    bindings = KeyBindings()
    editing = has_focus(DEFAULT_BUFFER) & ~has_selection
    inserting = editing & (emacs_insert_mode | vi_insert_mode)

    @bindings.add("enter", filter=editing)
    def enter(event: KeyPressEvent) -> None:
        from quintet.repl.entering import wants_more

        buffer, queue = event.current_buffer, event.key_processor.input_queue
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
            return
        text, waiting = buffer.text, _waiting(event)
        if event.data == "\r" and (surplus := _rest_of_line_end(text, waiting)):
            waiting = waiting[surplus:]
            for _ in range(surplus):
                queue.popleft()
        is_pasted = bool(waiting)
        editor = workspace.editor_for(text)
        if wants_more(workspace, text, with_plain_line_ends(waiting)):
            _new_line(buffer, editor, indent=not is_pasted)
        else:
            if not is_pasted:
                _align_closer(buffer, editor)
            buffer.text = buffer.text.rstrip("\n")
            buffer.validate_and_handle()

    @bindings.add(Keys.BracketedPaste, filter=editing)
    def paste(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        is_whole_entry = not buffer.text.strip()
        buffer.insert_text(workspace.cleaned(event.data) if is_whole_entry else with_plain_line_ends(event.data))

    @bindings.add("escape", "enter", filter=editing & emacs_insert_mode)
    def add_line(event: KeyPressEvent) -> None:
        _new_line(event.current_buffer, workspace.editor_for(event.current_buffer.text), indent=True)

    @bindings.add("tab", filter=inserting)
    def tab(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if re.match(r"[^\r\n]*\S", _waiting(event)):
            buffer.insert_text("\t")
        elif buffer.complete_state:
            buffer.complete_next()
        elif buffer.text and not buffer.document.current_line_before_cursor.strip():
            buffer.insert_text(INDENT)
        else:
            _complete(workspace, buffer)

    @bindings.add("}", filter=inserting)
    @bindings.add("]", filter=inserting)
    @bindings.add(")", filter=inserting)
    def close_bracket(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        starts_line = not buffer.document.current_line_before_cursor.strip(" ")
        buffer.insert_text(event.data)
        if starts_line:
            _align_closer(buffer, workspace.editor_for(buffer.text))

    @bindings.add("backspace", filter=inserting)
    def backspace(event: KeyPressEvent) -> None:
        before = event.current_buffer.document.current_line_before_cursor
        in_indentation = before and not before.strip(" ")
        event.current_buffer.delete_before_cursor((len(before) - 1) % len(INDENT) + 1 if in_indentation else event.arg)

    @bindings.add("left", filter=inserting)
    @bindings.add("right", filter=inserting)
    def step(event: KeyPressEvent) -> None:
        buffer, direction = event.current_buffer, 1 if event.key_sequence[0].key == Keys.Right else -1
        if direction > 0 and buffer.suggestion and buffer.document.is_cursor_at_the_end:
            buffer.insert_text(buffer.suggestion.text)
        else:
            buffer.cursor_position = workspace.editor.cursor_step(buffer.text, buffer.cursor_position, direction)

    @bindings.add("c-x", "c-e", filter=editing)
    def edit(event: KeyPressEvent) -> None:
        if refusal := workspace.host.refusal("processes", "the editor"):
            run_in_terminal(lambda: workspace.console.notice(refusal))
        else:
            event.current_buffer.open_in_editor()

    return merge_key_bindings([bindings, _history_bindings(editing)])


def _history_bindings(editing: Filter) -> KeyBindings:
    """Up and Down step over a recalled entry whole, until the cursor moves in it or it is changed."""
    bindings = KeyBindings()
    recalled = ("", 0)  # the text and the cursor, as the last step left them

    @bindings.add("up", filter=editing)
    @bindings.add("down", filter=editing)
    def step(event: KeyPressEvent) -> None:
        nonlocal recalled
        buffer, is_up = event.current_buffer, event.key_sequence[0].key == Keys.Up
        entry = buffer.working_index
        if recalled == (buffer.text, buffer.cursor_position) and not buffer.complete_state:
            (buffer.history_backward if is_up else buffer.history_forward)(event.arg)
        else:
            (buffer.auto_up if is_up else buffer.auto_down)(event.arg)
        if buffer.working_index != entry:
            buffer.cursor_position = len(buffer.text)
            is_newest = buffer.working_index == len(buffer.history.get_strings())
            recalled = ("", 0) if is_newest else (buffer.text, buffer.cursor_position)

    return bindings


def _waiting(event: KeyPressEvent) -> str:
    """The text that has arrived but is not yet in the buffer."""
    pieces = []
    for press in event.key_processor.input_queue:
        if press.key in _TEXT_KEYS or not isinstance(press.key, Keys):
            pieces.append(press.data)
        elif press.key != Keys.CPRResponse:
            break
    return "".join(pieces)


def _rest_of_line_end(text: str, waiting: str) -> int:
    """How many of the keys after a CR belong to the same line end."""
    if waiting.startswith("\r\n"):
        return 2
    return int(
        waiting.startswith("\n") or (waiting.startswith("\r") and has_doubled_returns(f"{text[-1:]}\r{waiting}"))
    )


def _complete(workspace: Workspace, buffer: Buffer) -> None:
    """Matches inside a name are listed, but never hold back what the matches at the start agree on."""
    from quintet.repl.completion import complete

    typed, starting, inside = complete(workspace, buffer.text, buffer.cursor_position)
    texts = [candidate.text for candidate in starting or inside]
    if len(texts) == 1 and (texts[0] != typed or not inside):
        buffer.apply_completion(Completion(texts[0], -len(typed)))
    elif texts:
        shared = os.path.commonprefix(texts)  # noqa: RUF071 (these are names, not paths)
        if shared.casefold().startswith(typed.casefold()) and len(shared) > len(typed):
            buffer.apply_completion(Completion(shared, -len(typed)))
        buffer.start_completion()


def _new_line(buffer: Buffer, editor: Editor, *, indent: bool) -> None:
    if indent:
        _align_closer(buffer, editor)
    buffer.insert_text("\n")
    if indent:
        document = buffer.document
        level = editor.indentation(document.text_before_cursor, document.current_line_after_cursor)
        buffer.insert_text(INDENT * (level or 0))


def _align_closer(buffer: Buffer, editor: Editor) -> None:
    """Move the current line back one level, if it still has its automatic indentation and closes a block."""
    document = buffer.document
    line, before = document.current_line, document.text_before_cursor.removesuffix(document.current_line_before_cursor)
    spaces = len(line) - len(line.lstrip(" "))
    if not (before and spaces) or document.cursor_position_col < spaces:
        return
    automatic, level = editor.indentation(before, ""), editor.indentation(before, line)
    if automatic is not None and level is not None and level < automatic and spaces == len(INDENT) * automatic:
        position, extra = buffer.cursor_position, len(INDENT) * (automatic - level)
        buffer.cursor_position = len(before)
        buffer.delete(extra)
        buffer.cursor_position = position - extra
