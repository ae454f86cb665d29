"""Whole answers from a chat or a terminal, and code in languages that Quintet lacks."""

import pytest

from support import entered, workspace
from support.terminal import ENTER

CHAT = (
    "With x = 6; mind the {braces:\n\n```bash\ntouch made\n```\n\n```\nset x 6\nputs [expr {$x * 7}]\n```\n\n"
    "It prints:\n\n```\nthe answer\n```\n"
)
PASTES = {
    "chat": (CHAT, "Left out the prose, 1 bash block and 1 output block."),
    "tclsh": ("$ tclsh\n% set x 6\n6\n% expr {$x * 7}\nold\n", "Left out the prompts and 3 other lines."),
    "commands": (":lang tcl\nset x 6\n:vars\nexpr $x*7\n", "x  6"),
    "tmux": ("puts \\\r\r[expr {6 * 7}]\r\r", "Switched to Tcl; :lang tengo goes back."),
}


@pytest.mark.parametrize("is_bracketed", [True, False])
@pytest.mark.parametrize(("text", "remark"), PASTES.values(), ids=PASTES)
def test_the_code_runs_and_the_rest_is_named(start, tmp_path, text, remark, is_bracketed):
    terminal = start(rows=40)
    if is_bracketed:
        terminal.paste(text)
        terminal.send(ENTER)
    else:
        terminal.send(text.replace("\n", "\r"))
    terminal.see_line("42")
    terminal.see_line(remark)
    assert not (tmp_path / "made").exists()


def test_a_fence_of_another_language_is_not_run(start):
    terminal = start()
    terminal.paste("```python\nprint(6 * 7)\n```")
    terminal.send(ENTER)
    terminal.see("this looks like Python, which Quintet does not run")
    assert "42" not in terminal.text


@pytest.mark.parametrize(
    "text",
    [
        "```tcl\nproc f {} {expr {6 * 7}}\n```\nUse it:\n```\nputs [f]\n```",
        "```\nprintln(6 * 7)\n```\n```\n41\n```",
        "$ cat a.tcl\nputs [expr {6 * 7}]\n$ tclsh a.tcl\nold\n",
        "Here is one way:\n\ntcl\nCopy code\nputs [expr {6 * 7}]\n\nThis prints the answer.\n",
        "Define it first:\n\nproc f {} {expr {6 * 7}}\n\nThen call it so:\n\nputs [f]\n\nOutput:\n\nold\n",
        "```sh\n#!/usr/bin/env tclsh\nputs [expr {6 * 7}]\n```",
        "tengo> 1\n1\ntengo> :lang tcl\ntcl> expr {6 * 7}\nold\n",
        "set page {\n```\nputs no\n```\n}\nputs [expr {6 * 7}]",
    ],
)
def test_other_forms_run(text):
    assert entered(workspace("tengo"), text).endswith("\n42")


@pytest.mark.parametrize("language", ["tengo", "bhasa", "dwscript", "tcl", "bazzbasic"])
@pytest.mark.parametrize(
    ("title", "code"),
    [
        ("Python", "def f(x):\n    return x"),
        ("JavaScript", "const a = [1];\nconsole.log(a);"),
        ("C", "#include <stdio.h>\nint main(void) {\n return 0;\n}"),
        ("Go", "package main\nfunc main() {\n for i := 0; i < 3; i++ { fmt.Println(i) }\n}"),
        ("SQL", "select name from users;"),
    ],
)
def test_a_foreign_language_is_named(language, title, code):
    space = workspace(language)
    assert f"this looks like {title}, which Quintet does not run" in entered(space, code)
    assert space.language.name == language


@pytest.mark.parametrize(
    ("code", "nearest"),
    [
        ('10 PRINT "HI"', "bazzbasic"),
        ("FOR i = 1 TO 3", "bazzbasic"),
        ("PSET (1, 2), 15", "bazzbasic"),
        ("UpperCase('abc')", "dwscript"),
        ("writeln('hi')", "dwscript"),
        ("oo::class create Shape", "tcl"),
    ],
)
def test_a_near_miss_goes_to_the_nearest_language(code, nearest):
    space = workspace("tengo")
    space.entry(code)
    assert space.language.name == nearest


def test_tcl_points_to_its_own_words():
    assert "hint: in Tcl that is puts" in entered(workspace("tcl"), "print hello")
    assert entered(workspace("tcl"), "2 + 3").endswith("expr {2 + 3}")
