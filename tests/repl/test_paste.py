"""What people really copy, pasted into the real terminal, and the choice of its language."""

import pytest

from quintet import QuintetError
from quintet.interpreter.frame.languages import LANGUAGES

from support import workspace
from support.terminal import ENTER

# The same job in each language. None of them has the answer, 42, in its text.
PROGRAMS = {
    "tengo": "double := func(n) {\n\treturn n * 2\n}\nprintln(double(21))\n",
    "bhasa": "ধরি দ্বিগুণ = ফাংশন(n) {\n    n * ২\n};\nলেখ(দ্বিগুণ(২১));\n",
    "dwscript": "function Twice(n: Integer): Integer;\nbegin\n  Result := n * 2;\nend;\nPrintLn(Twice(21));\n",
    "tcl": "proc double {n} {\n    expr {$n * 2}\n}\nputs [double 21]\n",
    "bazzbasic": "DEF FN double$(n$)\n    RETURN n$ * 2\nEND DEF\nPRINT FN double$(21)\n",
}
FORMS = {
    "fence": ("```golang\nprintln(6 * 7)\n```", "tengo"),
    "fence in prose": ("Try this:\n\n  ```pascal\n  6 * 7\n  ```\n\nIt prints:\n\n```\nthe answer\n```\n", "dwscript"),
    "bengali tag": ("~~~bengali\n6 * 7\n~~~", "bhasa"),
    "vb tag": ("```vb\n6 * 7\n```", "bazzbasic"),
    "indentation and CRLF": ("    s := `a\r\n    b`\r\n    len(s) * 14\r\n", "tengo"),
    "tengo's prompt": (">> f := func() {\n  return 6\n}\n<compiled-function>\n>> f() * 7\nsome output\n", "tengo"),
    "tclsh's prompt": ("% set x 6\n6\n% expr {$x * 7}\nold output\n% ", "tcl"),
    "our prompt": (
        "bazzbasic> FOR i$ = 6 TO 6\n       ...   PRINT i$ * 7\n       ... NEXT\nold\n",
        "bazzbasic",
    ),
    "odd spaces": ("x\xa0:=\u200b 39\n\xa0\xa0x + len(`\xa0`) + 1\ufeff", "tengo"),
}


@pytest.mark.parametrize(("text", "language"), FORMS.values(), ids=FORMS)
def test_a_pasted_form_runs(start, text, language):
    terminal = start()
    terminal.paste(text)
    terminal.send(ENTER)
    terminal.see_line("42")
    terminal.see_cursor_line(f"{language}>")


@pytest.mark.parametrize("form", ["fence", "tclsh's prompt", "our prompt"])
def test_a_form_runs_without_bracketed_paste(start, form):
    terminal = start()
    terminal.send(FORMS[form][0].rstrip("% \n").replace("\n", "\r") + ENTER)
    terminal.see_line("42")


def test_each_language_is_recognised_announced_once_and_keeps_its_state(start):
    terminal = start(rows=60)
    for name in (*list(PROGRAMS)[1:], "tengo"):
        terminal.paste(PROGRAMS[name])
        terminal.send(ENTER)
        terminal.see_cursor_line(f"{name}>")
    assert terminal.lines.count("42") == terminal.text.count("Switched to") == len(PROGRAMS)
    assert terminal.cell("Switched to Tengo").fg == "brightblack"
    terminal.run("puts [double 50]")
    terminal.see_line("100")


def test_highlighting_follows_before_enter(start):
    terminal = start()
    terminal.paste(PROGRAMS["dwscript"])
    terminal.wait(lambda: "begin" in terminal.text and terminal.cell("begin").fg == "magenta", "a Pascal keyword")
    terminal.wait(lambda: "DWScript" in terminal.toolbar, "the language in the toolbar")
    assert "42" not in terminal.lines


def test_detection_can_be_turned_off(start):
    terminal = start()
    terminal.run(":detect off")
    terminal.run("puts [expr 1]")
    terminal.see("<entry 1>:1:")
    assert terminal.cursor_line == "tengo>"


@pytest.mark.parametrize("current", PROGRAMS)
@pytest.mark.parametrize("pasted", PROGRAMS)
def test_a_snippet_runs_once_in_its_own_language_from_any_other(current, pasted):
    space = workspace(current)
    space.run(space.entry(PROGRAMS[pasted]))
    assert (space.language.name, space.console.stdout.getvalue()) == (pasted, "42\n")


@pytest.mark.parametrize(
    ("current", "text"),
    [
        ("tengo", "prinln 5"),
        ("tengo", "x = 5"),
        ("tengo", "list = [1, 2"),
        ("bhasa", "print(5)"),
        ("dwscript", "count := 5"),
        ("dwscript", "if 1 then"),
        ("tcl", "putz hello"),
        ("tcl", "set"),
        ("bazzbasic", "PRNT 5"),
        ("bazzbasic", "x = 5"),
    ],
)
def test_a_typo_gets_the_current_languages_error(current, text):
    space = workspace(current)
    with pytest.raises(QuintetError) as caught:
        space.run(space.entry(text))
    assert (space.language.name, caught.value.location.file) == (current, "<entry 1>")


def test_when_two_languages_fit_equally_both_are_named_and_nothing_runs():
    space = workspace("bazzbasic")
    with pytest.raises(QuintetError, match="this could be Tengo or DWScript, so it was not run"):
        space.entry("total := len(items);")


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("tengo", "println(“a”)"),
        ("bhasa", "লেখ(“a”)"),
        ("dwscript", "PrintLn(‘a’);"),
        ("bazzbasic", "PRINT “a”"),
        ("tcl", "puts “a b”"),
    ],
)
def test_curly_quotes_are_named(language, text):
    space = workspace(language)
    with pytest.raises(QuintetError) as caught:
        space.run(space.entry(text))
    assert "curly quote" in f"{caught.value.message} {caught.value.hint}"


@pytest.mark.parametrize(
    ("language", "text", "spelling"),
    [
        ("tengo", 'UCASE("a")', "text.to_upper(s)"),
        ("bhasa", 'UpperCase("a")', "উপরে(text)"),
        ("dwscript", "UCASE('a')", "UpperCase("),
        ("tcl", "UCASE a", "string toupper"),
        ("bazzbasic", 'PRINT to_upper("a")', "UCASE("),
    ],
)
def test_another_languages_builtin_gets_this_ones_name(language, text, spelling):
    space = workspace(language)
    with pytest.raises(QuintetError) as caught:
        space.run(space.entry(text))
    assert f"in {space.language.title} that is {spelling}" in caught.value.hint


def test_a_list_of_expressions_shows_each():
    space = workspace("tengo")
    space.run(space.entry('len("ab")  // 2\nprint("")\nint("x")\n[3]'))
    assert space.console.stdout.getvalue() == "2\nundefined\n[3]\n"


def test_compare_shows_every_language_with_its_result(start):
    terminal = start(rows=50, columns=120)
    terminal.run(":compare to_upper")
    assert [language.title for language in LANGUAGES if f"\n{language.title}  " not in terminal.text] == []
    assert '"ÉCOLE"' in terminal.text
    assert "no builtin" not in terminal.text
