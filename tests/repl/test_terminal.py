"""The real program in a pseudo-terminal."""

import stat

import pytest

from support.terminal import BACKSPACE, CTRL_C, CTRL_D, CTRL_R, ENTER, LEFT, RIGHT, TAB, UP

PROGRAM = "double := func(n) {\n\n\tif n > 0 {\n\t\treturn n * 2\n\t}\n}\nlen(`a\n\tb`) + double(19)\n"


def test_a_value_is_shown_and_becomes_the_underscore(start):
    terminal = start()
    terminal.run("x := 1")
    terminal.run("x := [20 + x]")
    terminal.run("x[0]")
    terminal.run("_ * 2")
    terminal.see_line("42")


def test_tab_completes_a_unique_name_and_lists_several_with_their_summaries(start):
    terminal = start()
    terminal.send("type_n" + TAB)
    terminal.see_cursor_line("tengo> type_name")
    terminal.send("(text.trim_s" + TAB)
    terminal.see("trim_suffix(s, suffix)")
    terminal.see("Removes white space from both ends.")
    terminal.send(TAB)
    terminal.see_cursor_line("tengo> type_name(text.trim_space")
    terminal.send(ENTER)
    terminal.wait(lambda: "trim_suffix" not in terminal.text, "the menu to close")
    terminal.see_cursor_line("tengo> type_name(text.trim_space")


def test_the_toolbar_marks_the_current_argument(start):
    terminal = start()
    terminal.send('text.split("a,b", ')
    terminal.wait(lambda: "separator" in terminal.toolbar and terminal.cell("separator: string").underscore)
    assert not terminal.cell("s: string").underscore


def test_input_is_coloured_and_the_matching_bracket_marked(start):
    terminal = start()
    terminal.type('if len("abc")')
    terminal.wait(lambda: terminal.cell('("abc').reverse, "the bracket's mark")
    assert [terminal.cell(text).fg for text in ("if len", 'len("', '"abc"')] == ["magenta", "blue", "green"]


@pytest.mark.parametrize("theme", ["dark", "light", "high-contrast"])
def test_a_theme_colours_input_output_and_errors_alike(start, theme):
    terminal = start(COLORTERM="truecolor")
    terminal.run(f":theme {theme}")
    terminal.run('["in" + "put"]')
    terminal.run("nope")
    assert terminal.cell('"in"').fg == terminal.cell('"input"').fg
    assert len({terminal.cell(text).fg for text in ('"input"', "unresolved", "Quintet")}) == 3
    assert len(terminal.cell('"input"').fg) == len("rrggbb")


def test_no_color_gives_plain_text(start):
    terminal = start(NO_COLOR="1")
    terminal.run('len("a") + nope')
    terminal.run("[1]")
    cells = [cell for row in terminal.screen.buffer.values() for cell in row.values()]
    assert {(cell.fg, cell.bg, cell.bold) for cell in cells} == {("default", "default", False)}


def test_a_dumb_terminal_gets_no_escape_codes(start):
    terminal = start(prompt=False, TERM="dumb")
    terminal.see("tengo>")
    terminal.send("f := func() {\rreturn [7]\r}\rf()\rnope\r?len\r:help\r")
    terminal.see("Ctrl-D")
    terminal.send(CTRL_D)
    assert terminal.exit_status() == 0
    assert b"[7]\r\n" in terminal.raw.split(b":help\r\n")[-1]
    assert b"\x1b" not in terminal.raw


def test_unfinished_input_continues_indented_and_is_recalled_whole(start):
    terminal = start()
    for line in ("f := func() {", "if true {", "return 5", "}", "}"):
        terminal.type(line)
        terminal.send(ENTER)
        terminal.wait(lambda: terminal.cursor_line.strip() in ("...", "tengo>"))
    entry = ["tengo> f := func() {", "   ...     if true {", "   ...         return 5", "   ...     }", "   ... }"]
    assert terminal.lines[4:9] == entry
    terminal.ready()
    terminal.send(UP)
    terminal.wait(lambda: terminal.lines[9:14] == entry, "the recalled entry")
    terminal.send(LEFT + UP + UP + "\x05" + BACKSPACE + "6")
    terminal.see("return 6")
    terminal.send(ENTER)
    terminal.ready()
    terminal.run("f()")
    terminal.see_line("6")


def test_a_paste_is_inserted_as_it_is_and_waits_for_enter(start):
    terminal = start()
    terminal.paste(PROGRAM.replace("\n", "\r\n"))
    terminal.see("double(19)")
    assert terminal.lines[5:8] == ["   ...", "   ...     if n > 0 {", "   ...         return n * 2"]
    assert "42" not in terminal.lines
    terminal.send(ENTER)
    terminal.see_line("42")


@pytest.mark.parametrize("line_end", ["\r", "\n", "\r\n"])
def test_lines_that_arrive_without_bracketed_paste_run_too(start, line_end):
    terminal = start()
    terminal.send(("do\t:= 1\n" + PROGRAM).replace("\n", line_end))
    terminal.see_line("42")
    assert "   ...         return n * 2" in terminal.lines
    assert "unresolved" not in terminal.text


@pytest.mark.parametrize("entry", ['println("go" + "ing"); for { kept++ }', 'for { kept++; println("go" + "ing") }'])
def test_ctrl_c_stops_a_program_and_keeps_the_definitions(start, entry):
    terminal = start()
    terminal.run("kept := 0; twice := func(n) { return 2 * n }")
    terminal.send(entry + ENTER)
    terminal.see_line("going")
    terminal.send(CTRL_C * 5)
    terminal.wait(lambda: b"Interrupted." in terminal.raw)
    terminal.ready()
    terminal.run("[twice(4), kept >= 0]")
    terminal.see_line("[8, true]")


def test_ctrl_c_drops_an_unfinished_entry(start):
    terminal = start()
    terminal.send("f(1," + ENTER)
    terminal.see_cursor_line("   ...")
    terminal.send(CTRL_C)
    terminal.ready()
    terminal.run("3 + 4")
    terminal.see_line("7")


def test_output_with_no_line_break_is_kept_apart_from_the_prompt(start):
    terminal = start()
    terminal.run('print("[bold]", 1); os := import("os"); os.exit(2)')
    assert terminal.lines[5:8] == ["[bold]1", "The program exited with status 2.", "tengo>"]


@pytest.mark.parametrize("keys", [CTRL_D, ":quit" + ENTER, ":q" + ENTER, "exit" + ENTER])
def test_leaving(start, keys):
    terminal = start()
    terminal.send(keys)
    assert terminal.exit_status() == 0


def test_history_is_saved_before_an_entry_runs_and_is_private(start, tmp_path):
    first = start()
    first.run("answer := 6 * 7")
    first.send('println("run" + "ning"); for {}' + ENTER)
    first.see_line("running")
    first.child.kill(9)
    assert stat.S_IMODE((tmp_path / "data" / "quintet" / "history.jsonl").stat().st_mode) == 0o600

    second = start()
    second.send("printl")
    second.see_cursor_line('tengo> println("run" + "ning"); for {}')
    assert second.cell("for {}").fg != "magenta"
    second.send(RIGHT + LEFT)
    second.wait(lambda: second.cell("for {}").fg == "magenta", "the suggestion to be accepted")
    second.send(CTRL_C)
    second.ready()
    second.send(CTRL_R + "6 *")
    second.see("answer := 6 * 7")
    second.send(ENTER + ENTER)
    second.ready()
    second.run("answer + 0")
    second.see_line("42")


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("?splice", ["splice(array: mutable array, start?: int", "Replaces part of an array", '[[2], [1, "x", 3]]']),
        ("?to_upper", ["text.to_upper(s: string) -> string", 'tengo> text := import("text")']),
        ("?hex", ["hex.encode(data)", "hex.decode(s)"]),
        ("?math.pi", ["math.pi = 3.14159"]),
        ("?for", ["Loops:"]),
        ("?splize", ["did you mean 'splice'?"]),
        (":help", [":theme [NAME]", "Ctrl-C"]),
        (":lang", ["* tengo"]),
        (":theme", ["* terminal", "high-contrast"]),
        (":them plaid", ["unknown theme 'plaid'"]),
        (":hlep", ["did you mean ':help'?"]),
    ],
)
def test_help_and_commands(start, entry, expected):
    terminal = start(rows=50)
    terminal.run(entry)
    assert [text for text in expected if text not in terminal.text] == []
