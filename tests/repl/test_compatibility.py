"""What the first release offered or stored still works. History is in test_history.py, settings in test_config.py."""

import subprocess
import sys

import pytest

from quintet.repl.commands import find_command
from quintet.repl.history import default_path

from support import entered, workspace

RELEASED = (
    ":help :builtins :compare :python :lang :detect :theme :vars :reset :share :time :history :quit :load :save :edit "
    ":sh :cd"
).split()


@pytest.mark.parametrize("name", RELEASED)
def test_a_command_keeps_every_short_form(name):
    starts = (name[:length] for length in range(2, len(name)))
    short = [start for start in starts if [each for each in RELEASED if each.startswith(start)] == [name]]
    assert {find_command(start).usage.split()[0] for start in (name, *short)} == {name}


def test_sh_passes_its_text_unchanged_and_whole():
    assert entered(workspace("tengo"), "x := 1", ":sh echo {x}\necho more") == "{x}\nmore"


@pytest.mark.parametrize(
    ("name", "script"),
    [
        (
            "a.tengo",
            "// %% quintet entry\nn := 1\n// %% quintet entry\nn := 6\nn\n// %% quintet entry\nprintln(_ * 7)\n",
        ),
        ("a.tcl", "# %% quintet entry\nset n 6\n# %% quintet entry\nputs [expr {$_ * 7}]\n"),
        ("a.bas", "' %% quintet entry\n6\n' %% quintet entry\nPRINT _ * 7\n"),
    ],
)
def test_a_version_1_script_runs_and_loads(tmp_path, name, script):
    (tmp_path / name).write_text(script)
    assert subprocess.run([sys.executable, "-m", "quintet", name], capture_output=True, text=True).stdout == "42\n"
    assert entered(workspace("tengo"), f":load {name}").endswith("42")


def test_version_1_history_is_listed_with_its_languages():
    default_path().parent.mkdir(parents=True)
    default_path().write_text('{"version": 1, "language": "tcl", "text": "set a 1\\nset b 2"}\n')
    assert entered(workspace("tengo"), "7", ":history") == "-1  tcl    set a 1 (+1 line)\n 1  tengo  7"


def test_the_workspace_needs_no_line_editor():
    code = "import sys, quintet.repl.entering, quintet.repl.completion; sys.exit('prompt_toolkit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
