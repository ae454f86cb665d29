"""Entries, completion, signatures and the Python API."""

import io

import pytest

from quintet import QuintetError, Session, detect_language
from quintet.interpreter.frame.source import Source

from support import completions, shown, workspace
from support.terminal import ENTER


@pytest.fixture
def space():
    return workspace("dwscript")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("1 + 2", "3"),
        ("if 1 > 2 then 'a' else if False then 'b' else 'c'", "'c'"),
        ("'it''s'#10", "'it''s'#10"),
        ("4 / 2;", "2.0"),
        ("type C = (Red, Green); var s: set of C := [Green]; [s, [Red]]", "[[Green], [Red]]"),
        ("type P = record X, Y: Integer end; var v: P := (X: 1); v", "(X: 1; Y: 0)"),
        ("type N = class Next: N end; var o := new N; o.Next := o; o", "N(Next: N(Next: N(…)))"),
        ("var m: array [String] of Boolean; m['k'] := True; m", "['k': True]"),
        ("lambda (x: Integer) => x > 1", "function(x: Integer): Boolean"),
        ("var i := 1; Inc(i)", ""),
    ],
)
def test_values_are_shown_in_pascal(space, source, expected):
    assert shown(space, source) == expected


def test_anything_can_be_declared_again(space):
    shown(space, "var x := 1; function F: Integer; begin Result := x end; function G: Integer; begin Result := F end")
    shown(space, "var x := 2")
    assert shown(space, "G") == "2"
    shown(space, "function F: Integer; begin Result := 7 end; type T = Integer")
    assert shown(space, "type T = String; var x: T := 'text'; x + G.ToString") == "'text7'"


def test_a_failed_entry_keeps_what_it_finished_and_no_more(space):
    with pytest.raises(QuintetError):
        shown(space, "var a := 1; var z := 0; a := 2; var b := a div z")
    with pytest.raises(QuintetError):
        shown(space, "a := 3; var c := 1; nonsense")
    assert {name: typed.value for name, typed in space.engine.variables().items()} == {"a": 2, "z": 0}


def test_a_class_can_be_entered_piece_by_piece(space):
    shown(space, "type T = class;")
    with pytest.raises(QuintetError):
        shown(space, "type T = class F: Integer; G: Nonsense end")
    shown(space, "type T = class F: Integer; function Get: Integer; virtual; end")
    shown(space, "var o := new T")
    with pytest.raises(QuintetError, match="no body yet"):
        shown(space, "o.Get")
    shown(space, "function T.Get: Integer; begin Result := F + 1 end")
    assert shown(space, "o.Get") == "1"


def test_a_generic_from_an_earlier_entry_fails_at_its_own_line(space):
    shown(space, "\n\nfunction Head<T>(a: array of T): T; begin Result := a[0] end")
    with pytest.raises(QuintetError) as caught:
        shown(space, "Head<String>([])")
    assert [frame.location.line for frame in caught.value.stack] == [3, 1]


@pytest.mark.parametrize(
    ("text", "unfinished"),
    [
        ("begin", True),
        ("if True then", True),
        ("procedure P;", True),
        ("type T = class", True),
        ('var s := "a', True),
        ("program P;\nvar i: Integer;", True),
        ("unit U; interface", True),
        ("{$IFDEF X}", True),
        ("1 +", True),
        ("var", True),
        ("if True then Print(1)", False),
        ("var x := 1", False),
        ("program P; begin end.", False),
        ("1 + )", False),
    ],
)
def test_the_parser_knows_unfinished_input(space, text, unfinished):
    assert space.editor.is_unfinished(text) == unfinished


@pytest.mark.parametrize(
    ("text", "line", "continues"),
    [
        ("if a then b", "else c;", True),
        ("if a then b;", "else c;", False),
        ("var a: Integer;", "  b, c: String;", True),
        ("const A = 1;", "  B = 2;", True),
        ("var a := 1;", "a := 2;", False),
    ],
)
def test_a_waiting_line_may_belong_to_the_entry(space, text, line, continues):
    assert space.editor.continues(text, line) == continues


@pytest.mark.parametrize(
    ("before", "line", "level"),
    [
        ("begin\n", "", 1),
        ("begin\n", "end", 0),
        ("if a then\n", "", 1),
        ("if a then\n", "begin", 0),
        ("type T = class\n", "", 1),
        ("type T = class of U;\n", "", 0),
        ("try\n  x;\n", "except", 0),
        ("for i := 1 to 2 do begin\n  if a then begin\n", "", 2),
        ("repeat\n  x;\nuntil y;\n", "", 0),
    ],
)
def test_indentation_follows_blocks(space, before, line, level):
    assert space.editor.indentation(before, line) == level


def test_completion_lists_the_members_of_the_static_type(space):
    shown(
        space, "type T = class private Secret: Integer; public Size: Integer; function Next: T; begin Print(1) end end"
    )
    shown(space, "var item: T; var words := 'a b'.Split(' ')")
    assert completions(space, "item.Next.s") == ["Size"]
    assert completions(space, "words[0].toup") == ["ToUpper", "ToUpperInvariant"]
    assert completions(space, "procedure P(d: Float); begin if Odd(d.Tru") == ["Trunc"]
    assert completions(space, "nonsense; words.Jo") == ["Join"]
    assert completions(space, "JSON.NewO") == ["NewObject"]
    assert completions(space, "ITE") == ["item"]
    assert space.console.stdout.getvalue() == ""


def test_signatures_are_in_pascal(space):
    shown(space, "function Add(const a: Integer; var b: Float): String; begin end")
    for before, text, argument in [
        ("add(1, ", "add(const a: Integer; var b: Float): String", 1),
        ("PrintLn(Copy('a', ", "Copy(s: String; index: Integer; [count: Integer]): String", 1),
        ("'a'.PadLeft(", "PadLeft(width: Integer; [fill: String]): String", 0),
    ]:
        signature, position = space.editor.call_at(before)
        assert (str(signature), position) == (text, argument)


def test_the_last_value_keeps_its_type(space):
    space.engine.remember(space.engine.execute(Source("type C = (Red, Green); Green")))
    assert shown(space, "_.Name") == "'Green'"


def test_data_and_functions_pass_to_and_from_python():
    session = Session("dwscript", stdout=io.StringIO())
    session.define("prices", {"tea": 1.5, "cake": 3})
    session.define("mixed", {"tags": ["a"], "n": 1})
    session.define("Total", sum)
    assert session.run("prices['cake'] + Total([1, 2]) + mixed.n") == 7.0
    assert session.run("type C = (Red, Blue); record hue := Blue; sizes := [1, 2] end") == {
        "hue": "Blue",
        "sizes": [1, 2],
    }
    assert session.run("lambda (x: Float) => x / 2")(3) == 1.5
    with pytest.raises(ValueError, match="not a valid"):
        session.define("begin", 1)
    with pytest.raises(TypeError):
        session.define("thing", object())


@pytest.mark.parametrize(
    "source", ["var x := 1;", "PrintLn('a');", "for i := 1 to 3 do\n  Foo(i);", "type T = class end;"]
)
def test_snippets_are_recognised(source):
    assert detect_language(source) == "dwscript"


def test_a_session_in_the_terminal(start):
    terminal = start("-l", "pascal")
    terminal.send("if 1 > 2 then PrintLn('yes')\relse PrintLn('n' + 'o');\r")
    terminal.see_line("no")
    terminal.ready()
    terminal.paste("program Demo;\nvar\n  name: String;\nbegin\n  name := 'Ada';\nend.")
    terminal.send(ENTER)
    terminal.ready()
    terminal.type("name.ToUp")
    terminal.send("\t")
    terminal.see_cursor_line("dwscript> name.ToUpper")
    terminal.send(ENTER)
    terminal.see_line("'ADA'")


def test_ctrl_c_stops_a_loop_that_catches_everything(start):
    terminal = start("-l", "dwscript")
    terminal.type("PrintLn(6 * 7); while True do try Sleep(5) except end")
    terminal.send(ENTER)
    terminal.see_line("42")
    terminal.send("\x03")
    terminal.ready()
    terminal.run("'still ' + 'here'")
    terminal.see_line("'still here'")


def test_a_unit_that_failed_while_starting_leaves_no_unset_variable(space, tmp_path):
    (tmp_path / "Half.pas").write_text("unit Half; interface var zero := 0; late := 1 div zero; implementation end.")
    with pytest.raises(QuintetError, match="Division by zero"):
        shown(space, "uses Half")
    assert shown(space, "zero") == "0"
    with pytest.raises(QuintetError, match="'late' has no value"):
        shown(space, "late")
