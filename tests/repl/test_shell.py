"""`!command`, and the few commands that need no `!`."""

import os

import pytest

from support import completions, entered, workspace
from support.terminal import CTRL_C, ENTER, TAB

LANGUAGES = ("tengo", "bhasa", "dwscript", "tcl", "bazzbasic")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "my dir").mkdir()
    (tmp_path / "my dir" / "it's.txt").write_text("no line end")


def test_a_shell_session_on_the_screen(start, tmp_path):
    terminal = start(columns=200)
    terminal.run("cd my dir")
    terminal.send("!cat it" + TAB)
    terminal.see_cursor_line(r"tengo> !cat it\'s.txt")
    terminal.send(ENTER)
    terminal.ready()
    assert terminal.lines[terminal.screen.cursor.y - 1] == "no line end"
    terminal.run("cd -")
    terminal.run("!!echo $((6 * 7))")
    terminal.run("_")
    assert {str(tmp_path), "42", '["42"]'} <= set(terminal.lines)
    terminal.send("!echo $((8 * 9)); exec sleep 60" + ENTER)
    terminal.see_line("72")
    terminal.send(CTRL_C)
    terminal.see_line("Interrupted.")
    terminal.ready()
    terminal.send("clear" + ENTER)
    terminal.wait(lambda: terminal.lines[:2] == ["tengo>", ""], "an empty screen")


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_language_has_the_same_shell(language, tmp_path):
    space = workspace(language)
    assert entered(space, "ls my*") == "it's.txt"
    assert entered(space, "!cd 'my dir'", "pwd") == str(tmp_path / "my dir")
    assert entered(space, "cd $HOME", "pwd") == str(tmp_path)
    assert entered(space, r"!!printf 'a b\nc\n'", "!printf '[%s]' {_}") == "[a b][c]"
    assert entered(space, r"!!printf 'a\nc\n'", ":table").split("\n")[2:] == ["0  a", "1  c"]
    assert entered(space, "uname -a").endswith("to run it, type !uname -a")
    assert ":table [VALUE]" in entered(space, "help")


def test_the_languages_own_names_come_first():
    assert entered(workspace("tengo"), "date := false; ls := 5", "!date") == "true"
    assert entered(workspace("tengo"), "ls := 5", "ls") == "5"
    assert entered(workspace("tcl"), "proc clear {} {return mine}", "clear") == "mine"


@pytest.mark.parametrize("written", ["{text}", '"{text}"', "'{text}'"])
def test_a_variable_stays_one_word_and_never_runs(written):
    space, text = workspace("tengo"), "a  '$(touch made)' \"`touch made`\"; touch made *"
    space.engine.define("text", text)
    assert entered(space, f"!printf '[%s]' {written} {{other}} '${{text}}'") == f"[{text}][{{other}}][${{text}}]"
    assert not os.path.exists("made")


@pytest.mark.parametrize("entry", ["!touch made", "!!touch made", "ls", "cd my dir", "1\n!touch made"])
def test_the_sandbox_refuses_the_shell(entry):
    space = workspace("tengo", sandbox=True)
    assert "the sandbox allows no access" in entered(space, entry)
    assert (os.listdir(), completions(space, '"my'), completions(space, "!cat my")) == (["my dir"], [], [])


@pytest.mark.parametrize(
    ("language", "before", "expected"),
    [
        ("tengo", "!unam", "uname"),
        ("tengo", "cd m", r"my\ dir/"),
        ("tengo", '!cat "my dir/i', "it's.txt\""),
        ("tengo", 'os.open("my d', "my dir/"),
        ("bhasa", 'লেখ("my', "my dir/"),
        ("dwscript", "PrintLn('my dir/", "it''s.txt"),
        ("bazzbasic", 'SHELL("ls my', "my dir/"),
        ("tcl", "source m", r"my\ dir/"),
        ("tcl", r"source my\ dir/", "it's.txt"),
    ],
)
def test_tab_completes_programs_and_paths(language, before, expected):
    assert completions(workspace(language), before) == [expected]
