"""Each command, in the real terminal."""

import subprocess
import sys

import pytest

from support import completions, workspace
from support.terminal import CTRL_C, ENTER, TAB


def test_vars_and_reset_concern_the_current_language_only(start):
    terminal = start()
    terminal.run("total := [1, 2]; twice := func(n) { return 2 * n }")
    terminal.run(":vars")
    assert {"total  [1, 2]", "twice  twice(n)"} <= set(terminal.lines)
    terminal.run("?twice")
    terminal.see("A function of yours.")
    for entry in (":lang bhasa", "ধরি x = ১", ":reset", ":vars", ":lang tengo", "twice(total[1]) * 100"):
        terminal.run(entry)
    terminal.see("Nothing is defined in Bhasa yet.")
    terminal.see_line("400")


def test_builtins_lists_and_searches(start):
    terminal = start(rows=70)
    terminal.run(":builtins")
    terminal.see("print, println, printf, format")
    terminal.run(":builtins white space")
    terminal.see("text.trim_space(s)")
    terminal.run(":builtins zzz")
    terminal.see("no builtin of Tengo mentions 'zzz'")


def test_save_writes_a_script_that_runs_and_asks_before_overwriting(start, tmp_path):
    terminal = start()
    for entry in ("n := 2", "n / 0", "n := n * 10", "n + 1", "println(_ * 2)", ":save my notes"):
        terminal.run(entry)
    terminal.see("Saved 4 entries to my notes.tengo.")
    done = subprocess.run([sys.executable, "-m", "quintet", "my notes.tengo"], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("42\n", "")

    (tmp_path / "kept.tengo").write_text("precious")
    for answer, is_kept in (("", True), ("y", False)):
        terminal.send(":save kept.tengo" + ENTER)
        terminal.see_cursor_line("Overwrite kept.tengo? [y/N]")
        terminal.send(answer + ENTER)
        terminal.ready()
        assert ((tmp_path / "kept.tengo").read_text() == "precious") == is_kept


def test_load_completes_the_path_and_switches_by_extension(start, tmp_path):
    (tmp_path / "some folder").mkdir()
    (tmp_path / "some folder" / "sum.bhasa").write_text("ধরি x = ৪০;\nx + ২", "utf-8")
    terminal = start()
    terminal.send(":loa" + TAB)
    terminal.see_cursor_line("tengo> :load")
    terminal.send(" so" + TAB + TAB)
    terminal.see_cursor_line("tengo> :load some folder/sum.bhasa")
    terminal.send(ENTER)
    terminal.see_line("42")
    terminal.see_cursor_line("bhasa>")
    terminal.run(":load absent")
    terminal.see("cannot read 'absent'")


def test_edit_runs_what_the_editor_saves(start, tmp_path):
    (tmp_path / "editor.py").write_text(
        "import sys, pathlib\np = pathlib.Path(sys.argv[1])\np.write_text(p.read_text() + '_ * 7')"
    )
    terminal = start(VISUAL=f"{sys.executable} editor.py")
    terminal.run("2 * 3")
    terminal.run(":edit")
    terminal.see_line("42")


def test_time_and_python_take_code_of_several_lines(start):
    terminal = start()
    terminal.send(":time func() {" + ENTER)
    terminal.see_cursor_line("   ...")
    terminal.send("return 6 * 7 }()" + ENTER)
    terminal.see_line("42")
    terminal.see(" ms")
    terminal.ready()
    terminal.run(":python for i := 0; i < 3; i++ { println(i * 1111) }")
    terminal.see("in _range(0, 3):")
    assert "2222" not in terminal.text


def test_history_sh_and_cd(start, tmp_path):
    (tmp_path / "inner").mkdir()
    terminal = start()
    for entry in ("apple := 1", "pear := 2", ":history appl", ":cd inner", ":sh touch made; exit 3", ":cd nowhere"):
        terminal.run(entry)
    assert [line for line in terminal.lines if "  tengo  " in line] == ["1  tengo  apple := 1"]
    assert (tmp_path / "inner" / "made").exists()
    terminal.see("exited with status 3")
    terminal.see("cannot go to 'nowhere'")


def test_share_copies_data_and_refuses_functions(start):
    terminal = start()
    for entry in (
        "m := {rows: [1, 2.5]}; f := func() {}",
        ":share m bhasa",
        ":share f bhasa",
        "m.rows[0] = 9",
        ":lang bhasa",
    ):
        terminal.run(entry)
    terminal.see("'f' is not a number, string, list or map")
    terminal.run("m")
    terminal.see_line('{"rows": [1, 2.5]}')


def test_the_sandbox_refuses_commands_that_reach_outside(start, tmp_path):
    terminal = start("--sandbox")
    terminal.run(":sh touch made")
    terminal.see(":sh is refused")
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        (":sh", [":share", ":sh"]),
        (":lang bh", ["bhasa"]),
        (":theme hi", ["high-contrast"]),
        (":compare spl", ["split"]),
        (":share mi", ["mine"]),
        (":share mine bh", ["bhasa"]),
        (":time 1 + min", ["mine"]),
        ("?text.trim_sp", ["text.trim_space"]),
    ],
)
def test_arguments_complete(before, expected):
    space = workspace("tengo")
    space.engine.define("mine", 1)
    assert completions(space, before) == expected


def test_silent_work_shows_the_time_and_leaves_no_trace(start):
    terminal = start()
    terminal.send('println("before"); for {}' + ENTER)
    terminal.see("Ctrl-C stops it")
    assert "before" in terminal.lines
    terminal.send(CTRL_C)
    terminal.see("Interrupted.")
    assert "Running for" not in terminal.text


def test_the_time_is_not_drawn_over_an_unfinished_line(start):
    terminal = start()
    terminal.run('print("a"); import("times").sleep(1700000000); println("b")')
    assert "ab" in terminal.lines
    assert b"Running for" not in terminal.raw
