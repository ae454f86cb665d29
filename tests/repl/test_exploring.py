"""Help, earlier values, tables, and the editing keys."""

import re
import signal
import sys
import termios

import pytest

from quintet.repl.completion import complete

from support import entered, workspace
from support.terminal import ENTER, LEFT, TAB, UP

FUNCTIONS = {
    "tengo": ("twice", "twice := func(n) {\n\treturn n * 2\n}", "other := 1"),
    "bhasa": ("twice", "ধরি twice = ফাংশন(n) {\n    n * ২\n};", "ধরি other = ১;"),
    "dwscript": ("TWICE", "function Twice(n: Integer): Integer;\nbegin\n  Result := n * 2;\nend;", "var other := 1;"),
    "tcl": ("twice", "proc twice {n} {\n    expr {$n * 2}\n}", "set other 1"),
    "bazzbasic": ("twice$", "DEF FN twice$(n$)\n    RETURN n$ * 2\nEND DEF", "LET other$ = 1"),
}


@pytest.mark.parametrize("language", FUNCTIONS)
def test_one_mark_gives_the_signature_and_two_the_source(language):
    space, (name, source, other) = workspace(language), FUNCTIONS[language]
    assert entered(space, f"{source}\n{other}", f"??{name}") == source.expandtabs(4)
    assert re.match(r"(?i)(FN )?twice\$?[( ]n", entered(space, f"{name}?"))


def test_a_pascal_type_has_a_source():
    source = "type\n  TSpot = record\n    x: Integer;\n  end;"
    assert entered(workspace("dwscript"), source + "\nvar s: TSpot;", "??TSpot") == source


@pytest.mark.parametrize("language", FUNCTIONS)
def test_an_entrys_value_is_kept_in_any_language_and_in_a_saved_script(language):
    entries = ("expr {6}", "expr {$_1 * 7}") if language == "tcl" else ("6", "_1 * 7")
    space = workspace(language)
    assert entered(space, entries[0], entries[1].replace("7", "1"), entries[1]) == "42"
    entered(space, ":save kept.txt")
    assert entered(workspace(language), ":detect off", ":load kept.txt") == "42"
    assert entered(space, ":lang tengo", "_3 + 1") == "43"


def test_only_the_last_hundred_values_are_kept():
    space = workspace("tengo")
    assert entered(space, *map(str, range(1, 102)), "_2") == "2"
    assert "among the last 100" in entered(space, "_1")


def test_exploring_on_the_screen(start):
    terminal = start(rows=40)
    terminal.run('[{name: "tea", price: 3}, {name: "[cake]", price: 45}]')
    terminal.run(":table")
    assert terminal.lines[7:11] == ["#  name    price", "─  ──────  ─────", "0  tea         3", "1  [cake]     45"]
    terminal.paste("f := func() {\n}")
    terminal.send(ENTER)
    terminal.ready()
    terminal.run(":history")
    terminal.see_line("2  tengo  f := func() { (+1 line)")
    terminal.send(UP * 3)
    terminal.see_cursor_line("tengo> :table")
    terminal.send("\x15text.upper" + TAB)
    terminal.see_cursor_line("tengo> text.to_upper")


def test_matches_inside_a_name_come_last():
    space = workspace("tcl")
    entered(space, "set subtotal 1; set total 2")
    assert [candidate.text for candidate in complete(space, "puts $tot", 9).candidates] == ["total", "subtotal"]


def test_commands_for_exploring():
    space = workspace("tcl")
    assert entered(space, "proc a {x} {}; set a 1", ":vars") == "a  1\na  a x"
    assert entered(space, "exec printf {x\\ny}") == "x\ny"
    assert entered(space, ":table {{n a age 1} {n b age 2}}").split("\n")[::2] == ["#  n  age", "0  a  1"]
    assert entered(space, "string repeat ab 2000", ":page") == "ab" * 2000
    assert "499" in entered(space, ":page [lseq 500]")
    assert entered(space, ":help save").startswith(":save FILE")
    assert re.fullmatch(r"[\d.]+ .?s ± .* \(\d+ runs, from .*\)", entered(space, ":timeit incr a"))
    assert entered(space, "nope", "!true", ":save x").endswith("Left out 1 entry that failed and 1 shell command.")


def test_help_names_the_language_that_has_a_builtin():
    assert entered(workspace("tengo"), "uplevel?").endswith("it is Tcl's; :lang tcl goes there")


def test_long_help_goes_to_the_pager(start, tmp_path):
    terminal = start(rows=12, PAGER="tee paged")
    terminal.run("?len")
    assert not (tmp_path / "paged").exists()
    terminal.run(":help")
    assert ":table [VALUE]" in (tmp_path / "paged").read_text()


def test_ctrl_x_ctrl_e_edits_the_entry(start, tmp_path):
    (tmp_path / "editor.py").write_text("import sys\nopen(sys.argv[1], 'a').write(' * 7')")
    terminal = start(VISUAL=f"{sys.executable} editor.py")
    terminal.type("6")
    terminal.send("\x18\x05")
    terminal.see_cursor_line("tengo> 6 * 7")


def test_vi_mode_shows_its_state_and_start_up_files_run_on_first_use(start, tmp_path):
    folder = tmp_path / "config" / "quintet"
    folder.mkdir(parents=True)
    (folder / "config.toml").write_text("vi_keys = true")
    (folder / "startup.tcl").write_text("puts loading; set answer 42")
    terminal = start()
    terminal.type("puts $answer")
    terminal.see("[INSERT]")
    terminal.send("\x1b")
    terminal.see("[NORMAL]")
    assert "loading" not in terminal.lines
    terminal.send(ENTER)
    terminal.see_line("42")


@pytest.mark.parametrize(
    ("language", "code"),
    [
        ("bazzbasic", 'INPUT "N: ", n$\nPRINT "<" + n$ + ">"'),
        ("dwscript", "Print('N: '); PrintLn('<' + ReadLn + '>');"),
        ("tcl", 'puts -nonewline "N: "; flush stdout; puts <[gets stdin]>'),
    ],
)
def test_a_programs_input_can_be_edited(start, language, code):
    terminal = start("-l", language, "-c", code, prompt=False)
    terminal.see("N:")
    terminal.wait(lambda: not terminal.child.getecho(), "the editor to take the keys")
    terminal.send("éc" + LEFT + "b")
    terminal.see_cursor_line("N: ébc")
    terminal.send(ENTER)
    terminal.see_line("<ébc>")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("arguments", [(), ("-l", "basic", "-c", "WHILE INKEY = 0\nWEND")])
def test_a_signal_leaves_the_terminal_as_it_was(start, number, arguments):
    terminal = start(*arguments, prompt=not arguments)
    terminal.wait(lambda: not terminal.child.getecho(), "single keys")
    terminal.child.kill(number)
    terminal.exit_status()
    assert terminal.child.signalstatus == number
    assert termios.tcgetattr(terminal.child.child_fd)[3] & termios.ICANON


def test_forty_columns(start):
    terminal = start(columns=40)
    assert terminal.lines[1] == "Tcl, BazzBasic"
    terminal.send('text.replace("a", "b", "c", ')
    terminal.wait(lambda: "text.replace(…" in terminal.toolbar and terminal.cell(": int").underscore, "the argument")
