"""What a front end does with the user's text: ask whether it is finished, and enter it.

The text is cut into steps, each of which is code, a `:command` or a line for the shell. Most texts are one step.
"""

import re
from collections.abc import Iterator

from quintet.interpreter.frame.editor import Fit
from quintet.repl.command_syntax import split_command
from quintet.repl.commands import COMMANDS, find_command, known_command
from quintet.repl.journal import Typed
from quintet.repl.pasting import cleaning
from quintet.repl.shell.lines import shell_line
from quintet.repl.shell.running import run_line
from quintet.repl.workspace import Quit, Workspace

_QUESTION = re.compile(r"((?:[\w.:$]|[^\x00-\x7f])+#?( \w+)?)(\?{1,2})")
_HELP = re.compile(r"help(?:[ \t]+(?![-+*/:]?=|[(:] )(.*)|\((.*)\))?")
_MAY_START_STEP = re.compile(r"(:[a-z]+)(?:\s|$)|\?{1,2}\w|!{1,2}([\w./-]+)")


def enter(workspace: Workspace, text: str) -> None:
    """Raises QuintetError, ProgramExit or Quit. The steps after a failed one do not run."""
    try:
        workspace.start()
        for step in _steps(workspace, workspace.accepted(text)):
            earlier, language = workspace.last_number, workspace.language
            try:
                _take(workspace, step)
            finally:
                number = workspace.last_number if workspace.last_number > earlier else None
                workspace.typed.append(Typed(number, workspace.language.name, step))
            if workspace.language is not language:
                workspace.pasted = workspace.pasted._replace(hint=None)
                workspace.start()
    finally:
        workspace.forget_paste()


def wants_more(workspace: Workspace, text: str, waiting: str = "") -> bool:
    """Whether the text is unfinished. `waiting` is what has already arrived after it, from a paste."""
    if cleaning.is_partial(text, waiting, workspace.editor_for):
        return True
    code = workspace.cleaned(text)
    *_, step = "", *_steps(workspace, code)
    if workspace.pasted.foreign:
        return False
    if parts := _as_command(workspace, step):
        command = known_command(parts[0])
        if not (command and command.takes_code):
            return False
        step = parts[1]
    elif shell_line(workspace.desk(), step):
        return step.endswith("\\")
    editor = workspace.editor_for(step)
    return editor.is_unfinished(step) or editor.continues(step, waiting.lstrip().partition("\n")[0])


def _take(workspace: Workspace, step: str) -> None:
    workspace.note_folder()
    if command := _as_command(workspace, step):
        find_command(command[0]).run(workspace, command[1].strip())
    elif line := shell_line(workspace.desk(), step):
        run_line(workspace, line)
    elif _asks_to_leave(workspace, step):
        raise Quit
    else:
        workspace.run(workspace.entry(step))


def _as_command(workspace: Workspace, step: str) -> tuple[str, str] | None:
    """Also `name?`, `help` and `clear`, where the language has no meaning for them."""
    text = step.strip()
    if (question := _QUESTION.fullmatch(text)) and not workspace.desk().has_name(question[0].partition(" ")[0] + "?"):
        name, second_word, marks = question.groups()
        if not second_word or workspace.editor.find_builtins(name):
            return ":help", marks[1:] + name
    if (asked := _HELP.fullmatch(text)) and not workspace.desk().has_name("help"):
        return ":help", (asked[1] or asked[2] or "").strip("\"'")
    if text == "clear" and not workspace.desk().has_name(text):
        return ":clear", ""
    return split_command(step)


def _asks_to_leave(workspace: Workspace, text: str) -> bool:
    word = text.strip().removesuffix(";").removesuffix("()")
    return word in workspace.editor.leaving_words and word not in workspace.engine.variables()


def _steps(workspace: Workspace, text: str) -> Iterator[str]:
    """Each is cut only when it is asked for, so it is read in the language that the steps before it have left."""
    lines = text.split("\n")
    while lines:
        count = _length_of_step(workspace, lines)
        if (step := "\n".join(lines[:count])).strip():
            yield step
        del lines[:count]


def _length_of_step(workspace: Workspace, lines: list[str]) -> int:
    start = next((place for place, line in enumerate(lines) if line.strip()), len(lines))
    if start >= len(lines) - 1:
        return len(lines)
    parts = _as_command(workspace, lines[start])
    command = known_command(parts[0]) if parts else None
    if parts and command and command.takes_code:
        return _length_of_code(workspace, [*lines[:start], parts[1], *lines[start + 1 :]], start)
    if not (parts or shell_line(workspace.desk(), lines[start])):
        return _length_of_code(workspace, lines, start)
    if command is COMMANDS[":sh"] or "<<" in lines[start]:  # a script, or a here-document
        return len(lines)
    return next((place + 1 for place in range(start, len(lines)) if not lines[place].endswith("\\")), len(lines))


def _length_of_code(workspace: Workspace, lines: list[str], start: int) -> int:
    """Up to the first command that is outside every block and string, unless the whole of it is valid code."""
    for place in range(start + 1, len(lines)):
        if _starts_step(lines[place]):
            code, whole = "\n".join(lines[:place]), "\n".join(lines)
            if workspace.editor_for(whole).fit(whole) is Fit.COMPILES:
                break
            if not workspace.editor_for(code).is_unfinished(code):
                return place
    return len(lines)


def _starts_step(line: str) -> bool:
    start = _MAY_START_STEP.match(line)
    if start and start[2]:
        from shutil import which

        return start[2] == "cd" or which(start[2]) is not None
    return start is not None and (not start[1] or start[1] in COMMANDS)
