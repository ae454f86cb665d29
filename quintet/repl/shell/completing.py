"""Tab in a shell command: programs, paths and `{name}`."""

import os
import re
import shlex
from collections.abc import Iterator
from contextlib import suppress

from quintet.interpreter.frame.editor import Candidate, Completions
from quintet.repl.paths import complete_path
from quintet.repl.workspace import Workspace

_WORD = re.compile(r"""(?:[^\s"'\\;&|<>()=]|\\.|"(?:[^"\\]|\\.)*"|'[^']*')*(?:(")(?:[^"\\]|\\.)*|(')[^']*)?""")
_SPECIAL = {"": r"""[][\s"'\\;&|<>(){}$`*?#!=]""", '"': r'["\\$`]'}


def complete_command(workspace: Workspace, before: str) -> Completions:
    if workspace.host.sandbox:
        return Completions()
    if name := re.search(r"(?<!\$)\{([^\s{}]*)\Z", before):
        found = workspace.editor.value_candidates(workspace.engine.variables(), name[1])
        return Completions(name[1], (Candidate(c.text + "}", c.text, c.summary) for c in found if not c.label))
    word = next(word for word in _WORD.finditer(before) if word.end() == len(before))
    earlier, quote = re.split(r"[;&|(]", before[: word.start()])[-1].split(), word[1] or word[2] or ""
    if not (earlier or quote or "/" in word[0]):
        return Completions(word[0], map(Candidate, sorted({"cd", *_programs(word[0])})))
    opening = word.start(word.lastindex) - word.start() + 1 if word.lastindex else 0
    head = word[0][:opening]  # up to the quote that is still open

    def resolve(folder: str) -> str:
        unquoted = "".join(shlex.split(head + folder + quote))
        return os.path.expanduser(unquoted if quote == "'" else os.path.expandvars(unquoted))

    def escape(name: str) -> str:
        return name.replace("'", r"'\''") if quote == "'" else re.sub(_SPECIAL[quote], r"\\\g<0>", name)

    return complete_path(word[0][opening:], escape, resolve, closing=quote, folders_only=earlier == ["cd"])


def _programs(start: str) -> Iterator[str]:
    for folder in os.get_exec_path():
        with suppress(OSError), os.scandir(folder) as entries:
            named = (entry for entry in entries if entry.name.startswith(start))
            yield from (entry.name for entry in named if entry.is_file() and os.access(entry, os.X_OK))
