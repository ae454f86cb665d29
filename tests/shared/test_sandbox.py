"""The sandbox, checked against what Python's audit events say really happened."""

import os
import sys
import traceback

import pytest

from quintet import QuintetError, Session
from quintet.errors import ProgramExit
from quintet.interpreter.frame.languages import LANGUAGES

from support import shown, workspace

OUTSIDE = ("open", "os.", "subprocess.", "socket.", "shutil.", "glob.", "tempfile.", "urllib.", "http.")
watchers = []
sys.addaudithook(lambda event, arguments: [watch(event, arguments) for watch in watchers])


def is_python_loading_itself():
    """A module, or the time zone database."""
    files = [frame.f_code.co_filename for frame, _ in traceback.walk_stack(sys._getframe())]
    return any(file.startswith("<frozen importlib") or "zoneinfo" in file for file in files)


@pytest.mark.parametrize("language", [language.name for language in LANGUAGES])
def test_no_builtins_example_reaches_outside(language):
    reached = []
    builtins = [builtin for topic in workspace(language).editor.topics() for builtin in topic.builtins]
    assert len(builtins) > 40
    for builtin in builtins:
        space = workspace(language, sandbox=True)
        space.desk()
        watchers.append(
            lambda event, arguments, name=builtin.full_name: (
                event.startswith(OUTSIDE)
                and not is_python_loading_itself()
                and reached.append((name, event, arguments))
            )
        )
        try:
            shown(space, builtin.topic.setup)
            shown(space, builtin.example)
        except (QuintetError, ProgramExit):
            pass
        finally:
            watchers.clear()
    assert reached == []


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("tengo", 'import("os").getenv("HOME")'),
        ("bhasa", 'ফাইল_লেখো("made", "")'),
        ("dwscript", "{$I 'part'}"),
        ("dwscript", "uses part;"),
        ("tcl", "source part"),
        ("tcl", "exec touch made"),
        ("tcl", "interp alias {} o {} open; o made w"),
        ("bazzbasic", 'INCLUDE "part"'),
        ("bazzbasic", 'PRINT SHELL("touch made")'),
        ("bazzbasic", 'PRINT HTTPGET("not a URL")'),
    ],
)
def test_a_program_is_told_why(tmp_path, language, source):
    for name in ("part", "part.pas"):
        (tmp_path / name).touch()
    with pytest.raises(QuintetError, match="the sandbox allows no access"):
        Session(language, sandbox=True).run(source)
    assert not os.path.exists("made")


def test_tcl_has_no_environment_there():
    source = "info exists env(PATH)"
    assert [Session("tcl", sandbox=sandbox).run(source) for sandbox in (False, True)] == [1, 0]
