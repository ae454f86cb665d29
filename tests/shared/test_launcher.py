"""The installed command takes shortcuts at both ends of its process, which must not show."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import quintet

from support.terminal import environment

LAUNCH = "import sys; from quintet.launcher import launch; sys.exit(launch())"


@pytest.fixture
def run(tmp_path):
    def run(*arguments, before=""):
        variables = {**environment(tmp_path), "PYTHONUNBUFFERED": "", "PYTHONDONTWRITEBYTECODE": ""}
        command = [sys.executable, "-c", before + LAUNCH, *arguments]
        done = subprocess.run(command, capture_output=True, text=True, env=variables)
        return done.returncode, done.stdout

    return run


def test_output_and_status_arrive(run):
    assert run("-l", "tcl", "-c", "puts -nonewline partial; exit 3") == (3, "partial")


def test_output_before_a_hot_loop_is_written_once(run):
    code = 'print("a"); t := 0; for i := 0; i < 2000000; i++ { t += i % 3 }; print(t)'
    assert run("-l", "tengo", "-c", code) == (0, "a1999999")


@pytest.mark.parametrize(
    ("language", "code"),
    [
        ("tcl", "puts -nonewline [open out.txt w] kept"),
        ("dwscript", "var f := FileCreate('out.txt'); FileWrite(f, 'kept');"),
        ("pascal", "var f: Text; begin Assign(f, 'out.txt'); Rewrite(f); Write(f, 'kept') end."),
        ("tengo", 'f := import("os").create("out.txt"); f.write_string("kept")'),
    ],
)
def test_a_file_that_is_left_open_keeps_its_text(run, tmp_path, language, code):
    assert run("-l", language, "-c", code) == (0, "")
    assert (tmp_path / "out.txt").read_text() == "kept"


def test_exit_handlers_run(run):
    assert run("-l", "tengo", "-c", "print(1)", before="import atexit; atexit.register(print, 2); ") == (0, "12\n")


def test_a_host_gets_control_back(run):
    host = "import quintet.cli, quintet.launcher; print(quintet.launcher.launch(), 'back'); raise SystemExit\n"
    assert run("-l", "tcl", "-c", "exit 4", before=host) == (0, "4 back\n")


def test_a_changed_module_is_compiled_again(run, tmp_path):
    shutil.copytree(Path(quintet.__file__).parent, tmp_path / "quintet")
    assert run("-l", "tengo", "-c", "print(1)") == (0, "1")
    changed = tmp_path / "quintet" / "options.py"
    times = changed.stat()
    changed.write_text(changed.read_text() + "print('new')\n")
    os.utime(changed, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert run("-l", "tengo", "-c", "print(1)") == (0, "new\n1")
