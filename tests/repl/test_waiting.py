"""Timers while the prompt waits, with an engine whose handlers are files that the test drops."""

import pytest

from support import entered, workspace
from support.terminal import CTRL_C, ENTER

PROGRAM = """
import os, pathlib, sys
from quintet.cli import main
from quintet.interpreter.frame.source import Source
from quintet.interpreter.tengo.engine import TengoEngine

def poll(engine):
    engine.globals["polls"] = engine.globals.get("polls", 0) + 1
    if "watching" not in engine.globals:
        return None
    return 0 if os.path.exists("due") else 0.01

def run_pending(engine):
    code = pathlib.Path("due").read_text()
    os.remove("due")
    engine.execute(Source(code, "<handler>"))

TengoEngine.poll, TengoEngine.run_pending = poll, run_pending
sys.exit(main())
"""


@pytest.fixture(autouse=True)
def ticking(tmp_path):
    (tmp_path / "ticking.py").write_text(PROGRAM)


@pytest.fixture
def fire(tmp_path):
    def fire(code):
        (tmp_path / "soon").write_text(code)
        (tmp_path / "soon").rename(tmp_path / "due")

    return fire


def test_output_and_errors_appear_above_the_prompt_and_the_typed_text_survives(start, fire):
    terminal = start(module="ticking")
    terminal.run("watching := true")
    terminal.run(":lang tcl")
    terminal.type("expr {6 *")
    fire('print("tick")')
    terminal.see_line("tick")
    fire("1 / 0")
    terminal.see("<handler>:1:")
    terminal.see_cursor_line("tcl> expr {6 *")
    assert terminal.text.count("expr {6") == 1
    terminal.send(" 7}" + ENTER)
    terminal.see_line("42")


def test_ctrl_c_stops_a_handler_and_not_the_entry(start, fire):
    terminal = start(module="ticking")
    terminal.run("watching := true")
    terminal.type("6 * 7")
    fire('println("busy"); for {}')
    terminal.see_line("busy")
    terminal.send(CTRL_C)
    terminal.see_line("Interrupted.")
    terminal.see_cursor_line("tengo> 6 * 7")
    terminal.send(ENTER)
    terminal.see_line("42")


def test_with_nothing_to_watch_each_prompt_polls_once(start):
    terminal = start(module="ticking")
    terminal.run("0")
    terminal.run("first := polls")
    terminal.run("[polls - first]")
    terminal.see_line("[1]")


def test_a_dumb_terminal_runs_handlers_too(start, fire):
    terminal = start(module="ticking", prompt=False, TERM="dumb")
    terminal.send("watching := true" + ENTER)
    fire("println(6 * 7)")
    terminal.see_line("42")
    terminal.see_cursor_line("tengo>")


def test_a_failing_poll_is_reported_once_an_entry():
    space = workspace("tengo")
    space.engine.poll = lambda: 1 / 0
    assert space.timers.poll() == 0
    space.timers.run_pending()
    assert "internal error: ZeroDivisionError" in space.console.stderr.getvalue()
    assert space.timers.poll() is None
    entered(space, "1")
    assert space.timers.poll() == 0
