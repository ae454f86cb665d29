"""BazzBasic at the prompt, and from Python."""

import termios
from pathlib import Path

import pytest

from quintet import QuintetError, Session, detect_language
from quintet.interpreter.frame.source import Source

from support import completions, shown, workspace
from support.terminal import CTRL_C, ENTER, TAB, UP

GAME = Path(__file__).parents[2] / "examples" / "guess.bas"


@pytest.fixture
def space():
    space = workspace("bazzbasic")
    shown(space, 'LET Score$ = 2, SIZE# = 3 : DIM pet$ : pet$("Name") = "Rex" : pet$(0, 1) = 5')
    shown(space, "DEF FN Area$(w$, h$)\nRETURN w$ * h$ * SIZE#\nEND DEF")
    return space


def test_values_are_shown_in_the_languages_notation(space):
    assert shown(space, "score$ / 4") == "0.5"
    assert shown(space, 'FSTRING("\\"{{-score$-}}\\n")') == r'"\"2\n"'
    assert shown(space, "pet$") == '{("Name") = "Rex", (0, 1) = 5}'
    assert shown(space, "score$ = 7") == ""
    assert shown(space, "score$ == 7") == "1"


def test_earlier_functions_see_new_constants_and_functions(space):
    shown(space, "DEF FN Square$(n$)\nRETURN FN area$(n$, n$)\nEND DEF")
    assert shown(space, "LET SIZE# = 0.5 : FN square$(2)") == "2"
    shown(space, 'DEF FN area$(w$)\nRETURN "w" + w$\nEND DEF')
    assert shown(space, "FN square$(2)") == '"w2"'


def test_a_failed_entry_keeps_what_it_finished_and_no_more(space):
    with pytest.raises(QuintetError):
        shown(space, "score$ = 9 : LET half$ = CHR(-1) : LET never$ = 1")
    with pytest.raises(QuintetError):
        shown(space, "score$ = 0 : PSET 1")
    assert sorted(space.engine.variables()) == ["Area$", "SIZE#", "Score$", "pet$"]
    assert shown(space, "PRINT score$ : END : PRINT 0") == "9"


def test_an_array_keeps_working_as_entries_use_it_differently(space):
    shown(space, "DIM n$ : FOR i$ = 0 TO 2 : n$(i$) = i$ * i$ : NEXT")
    assert shown(space, 'n$(2) + n$("1")') == "5"
    assert shown(space, "n$(3) = 9 : ASJSON(n$)") == '"[0,1,4,9]"'


def test_the_last_value_is_kept(space):
    space.run(Source("score$ * 21"))
    assert shown(space, "_ + 1") == "43"
    space.run(Source("pet$"))
    assert shown(space, '_("name")') == '"Rex"'


def test_a_compiled_entry_can_run_again(space):
    program = space.engine.compile(Source("score$ += 1 : score$"), final=False)
    assert [program.run(), program.run()] == [3, 4]


def test_reset_forgets_what_templates_could_see(space):
    assert shown(space, "ISSET(SIZE#)") == "1"
    space.reset()
    assert shown(space, "ISSET(SIZE#)") == "0"


def test_python_hands_in_data_and_functions():
    session = Session("bazzbasic")
    session.define("band", {"size": 5, "horns": ["tuba", "🎺"]})
    session.define("join$", lambda *parts: "/".join(map(repr, parts)))
    assert session.run('FN join$(band$("size"), 0.5, band$("horns", 1))') == "5/0.5/'🎺'"
    assert session.run("band$") == {"size": 5, "horns": ["tuba", "🎺"]}
    session.define("broken", lambda: 1 / 0)
    with pytest.raises(QuintetError, match=r"broken\$ raised ZeroDivisionError"):
        session.run("FN broken$()")
    with pytest.raises(ValueError, match="not a valid"):
        session.define("a b", 1)


@pytest.mark.parametrize(
    "text", ["IF 1 THEN", "FOR i$ = 1 TO 2", "WHILE 1\nPRINT 1", "DEF FN f$()", 'PRINT "a', "PRINT 1 +", "PRINT MAX(1"]
)
def test_unfinished(space, text):
    assert space.editor.is_unfinished(text)


@pytest.mark.parametrize("text", ["IF 1 THEN END", "IF 1", "FOR i$ = 1", "LET", "GOTO", "NEXT", "PRINT 1,", "[a]"])
def test_finished(space, text):
    assert not space.editor.is_unfinished(text)


@pytest.mark.parametrize(
    ("before", "line", "level"),
    [
        ("for i$ = 1 TO 2\nIF i$ THEN ' why\n", "", 2),
        ("WHILE 1\nIF 1 THEN PRINT 1\n", "", 1),
        ('WHILE 1\nIF 1 THEN PRINT "THEN"\n', "wend", 0),
        ("IF 1 THEN\nELSEIF 2 THEN\n", "ELSE", 0),
        ("DEF FN f$()\nIF 1 THEN\nEND IF\n", "", 1),
        ("DEF FN f$()\n", "END DEF", 0),
        ("DEF FN f$()\n", "END", 1),
    ],
)
def test_indentation(space, before, line, level):
    assert space.editor.indentation(before, line) == level


@pytest.mark.parametrize(
    ("before", "offered"),
    [
        ("PRINT sco", ["Score$"]),
        ("siz", ["SIZE#"]),
        ("ucas", ["UCASE"]),
        ("key_es", ["KEY_ESC#"]),
        ("PRINT are", ["FN Area$"]),
        ("PRINT FN ", ["Area$"]),
        ("LET fresh$ = 1 : fre", ["fresh$"]),
        ("[menu]\nGOTO [m", ["[menu]"]),
        ('FSTRING("{{-s', ["SIZE#-}}", "Score$-}}"]),
        ('FSTRING("a {{- pe', ["pet$("]),
        ('FSTRING("{{-pet$(n', ["Name)-}}"]),
        ('pet$("', ['Name")']),
        ('PRINT "sc', []),
        ("' sc", []),
    ],
)
def test_completion(space, before, offered):
    assert completions(space, before) == offered


@pytest.mark.parametrize(
    ("before", "signature", "argument"),
    [
        ('PRINT mid("a,b", ', "MID(text$, start, [count]) -> string", 1),
        ("FN area$(1, ", "FN Area$(w$, h$)", 1),
        ("CLS : LOCATE MAX(1, 2), ", "LOCATE row, [column]", 1),
    ],
)
def test_signature(space, before, signature, argument):
    found, position = space.editor.call_at(before)
    assert (str(found), position) == (signature, argument)


@pytest.mark.parametrize("source", ['PRINT "hi"', "let a$ = 1", "FOR i$ = 1 TO 3 : NEXT", "[a]\nGOTO [a]"])
def test_detected(source):
    assert detect_language(source) == "bazzbasic"


@pytest.mark.parametrize("source", ['print("hi")', "set a [list $b]", "for i := 1 to 3 do\n  PrintLn('a$ = 1');"])
def test_not_detected(source):
    assert detect_language(source) != "bazzbasic"


def is_asked_after(terminal, guess):
    """While an answer is drawn for the last time, its own line also looks like a new question."""
    row = terminal.screen.cursor.y
    return terminal.cursor_line == "Your guess:" and row > 1 and terminal.lines[row - 2] == f"Your guess: {guess}"


def play(terminal):
    """Finds the number by halving."""
    low, high = 1, 100
    terminal.see_cursor_line("Your guess:")
    for _ in range(7):
        assert not terminal.child.getecho()
        guess = (low + high) // 2
        terminal.type(str(guess))
        terminal.wait(lambda typed=guess: terminal.cursor_line == f"Your guess: {typed}")
        terminal.send(ENTER)
        terminal.wait(lambda typed=guess: is_asked_after(terminal, typed) or "Right: it was" in terminal.text)
        if "Right: it was" in terminal.text:
            return guess
        is_higher = terminal.lines[terminal.screen.cursor.y - 1] == "Higher."
        low, high = (guess + 1, high) if is_higher else (low, guess - 1)
    raise AssertionError(terminal.text)


def test_a_game_is_playable_from_a_file(start):
    terminal = start(str(GAME), prompt=False)
    terminal.see(f"it was {play(terminal)},")
    assert terminal.cell("I am thinking").fg != terminal.cell("Right").fg
    assert terminal.exit_status() == 0


def test_a_pasted_game_is_playable_at_the_prompt(start):
    terminal = start("-l", "basic", rows=50)
    terminal.paste(GAME.read_text().replace("Right: it was", 'Right:" + " it was'))
    terminal.see("tries.")
    terminal.send(ENTER)
    guess = play(terminal)
    terminal.ready()
    terminal.run("secret$ + 1000")
    assert str(guess + 1000) in terminal.lines


def test_keys_colours_and_the_cursor_on_a_terminal(start, tmp_path):
    (tmp_path / "keys.bas").write_text(
        'CLS : COLOR 4, 1 : LOCATE 3, 5 : PRINT "go"; CURPOS("row")\nPRINT WAITKEY(KEY_UP#) = KEY_UP#; WAITKEY()\n'
        'INPUT "word: ", w$ : PRINT w$; INKEY\nWHILE INKEY <> KEY_ESC# : WEND'
    )
    terminal = start("keys.bas", prompt=False)
    terminal.see_line("    go3")
    assert (terminal.cell("go").fg, terminal.cell("go").bg) == ("red", "blue")
    terminal.send("x" + UP + "q")
    terminal.see_cursor_line("word:")
    terminal.type("echoed")
    terminal.send(ENTER)
    terminal.see_line("echoed0")
    assert "181" in terminal.lines
    assert not termios.tcgetattr(terminal.child.child_fd)[3] & termios.ECHO
    terminal.send(CTRL_C)
    terminal.wait(lambda: b"\x1b[0m" in terminal.raw, "plain colours")
    assert terminal.exit_status() == 130
    assert termios.tcgetattr(terminal.child.child_fd)[3] & termios.ECHO


def test_blocks_indent_and_names_complete_as_they_are_typed(start):
    terminal = start("-l", "basic")
    terminal.type("FOR turn$ = 1 TO 2")
    terminal.send(ENTER)
    terminal.see_cursor_line("       ...")
    terminal.type("PRINT 100 + tu")
    terminal.send(TAB)
    terminal.see_cursor_line("       ...     PRINT 100 + turn$")
    terminal.send(ENTER)
    terminal.type("next")
    terminal.send(ENTER)
    terminal.see_line("102")
    assert "       ... next" in terminal.lines
