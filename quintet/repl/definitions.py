"""Finds the text that defined a name, for `??name`."""

import re

from quintet.interpreter.frame.editor import Editor
from quintet.repl.desk import Desk
from quintet.repl.pasting.snippet import dedent


def definitions_of(desk: Desk, name: str) -> list[str]:
    """What the name's values remember, or else its definition in the latest entry that has one."""
    editor = desk.editor
    values = [value for known, value in editor.named_values() if known == name]
    if remembered := [source for value in values if (source := editor.source_of(value))]:
        return remembered
    flags = re.MULTILINE | (re.IGNORECASE if editor.ignore_case else 0)
    patterns = [re.compile(pattern.replace("NAME", re.escape(name)), flags) for pattern in editor.definitions]
    for text in reversed([desk.start_up, *(run.text for run in desk.runs if run.compiled)]):
        for pattern in patterns:
            starts = [match.start() for match in pattern.finditer(text)]
            if outermost := [start for start in starts if _is_outermost(editor, text[:start])]:
                return [_statement(editor, text[outermost[0] :])]
    return []


def _is_outermost(editor: Editor, before: str) -> bool:
    """Not inside a block or a string. A line of Pascal's `type` section counts."""
    return editor.indentation(before + "x\n", "") == 0 and not editor.ends_in_text(before)


def _statement(editor: Editor, text: str) -> str:
    """The fewest lines from the start that close every block."""
    lines = dedent(text).split("\n")
    head = next((line for line in lines if len(line.split()) > 1), "")  # which a lone `type` or `var` is not
    margin = len(head) - len(head.lstrip())
    for count, line in enumerate(lines, 1):
        if line.strip() and not line.startswith(" " * (margin + 1)) and not line.startswith("\t"):
            code = "\n".join(lines[:count])
            if editor.indentation(code + "\n", "") == 0 and not editor.is_unfinished(code):
                return code.strip()
    return "\n".join(lines).strip()
