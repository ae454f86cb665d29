"""Classic Pascal. Each program in `classic/` has beside it what Free Pascal 3.2.2 printed for it on x86-64 Linux."""

from pathlib import Path

import pytest

from quintet import QuintetError, Session
from quintet.errors import CompileError, ProgramExit
from quintet.interpreter.frame.source import Source

from support import completions, output, shown, workspace

PROGRAMS = sorted((Path(__file__).parent / "classic").glob("*.pas"))


def printed(source, stdin=""):
    space = workspace("dwscript", stdin)
    try:
        space.engine.execute(Source(source), final=True)
    except ProgramExit as stop:
        assert stop.status == 0
    return space.console.stdout.getvalue()


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_a_program_prints_what_free_pascal_prints(path):
    typed = path.with_suffix(".in")
    stdin = typed.read_text("utf-8") if typed.exists() else ""
    assert printed(path.read_text("utf-8"), stdin) == path.with_suffix(".out").read_text("utf-8")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("begin PrintLn(High(Integer), Format(' %f', [1.5])) end.", "9223372036854775807 1.500000\n"),
        ("{$mode objfpc} begin PrintLn(High(Integer)) end.", "9223372036854775807\n"),
        ("procedure WriteLn(n: Integer); begin Print(n) end; begin WriteLn(High(Integer)) end.", "9223372036854775807"),
        ("var b: Byte := 255; Inc(b); WriteLn(b, High(Integer):20)", "0 9223372036854775807\n"),
        ("uses SysUtils; begin WriteLn(High(Integer), Format(' %f', [1.5])) end.", "2147483647 1.50\n"),
        ("{$mode tp} begin WriteLn(High(Integer)) end.", "32767\n"),
        (
            "type Word = String; var w: Word := 'mine'; function Lo: Integer; begin Result := 1 end; Print(w, Lo)",
            "mine1",
        ),
        (
            "function ToString: String; begin Result := 'mine' end;"
            "type T = class procedure P; begin Print(ToString) end end; T.Create.P",
            "mine",
        ),
    ],
)
def test_only_a_whole_program_that_needs_write_is_classic(source, expected):
    assert printed(source) == expected


def test_views_of_the_same_bytes_stay_in_step():
    source = """
        var c, d: packed record case Boolean of True: (n: Word); False: (b: array [0..1] of Byte) end;
            a: array [1..4] of Integer = (1, 2, 3, 4);
        procedure Clear(var part: array of Integer); begin part[1] := 0 end;
        begin c.n := $0102; d := c; d.b[0] := 255; Clear(a[2..3]); Write(c.b[0], ' ', d.n, ' ', a[3]) end."""
    assert printed(source) == "2 511 0"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("var p: ^Integer; begin New(p); Inc(p); WriteLn end.", "address arithmetic is not supported"),
        ("var p: ^Integer; begin New(p); WriteLn(p[1]) end.", "address arithmetic is not supported"),
        ("begin asm nop end; WriteLn end.", "assembler is not supported"),
        ("uses Forms; begin WriteLn end.", "unit 'Forms' is not supported"),
        ("var b: Char absolute $B800; begin WriteLn end.", "addresses are not supported"),
        ("procedure P(var x); begin WriteLn(x) end; begin end.", "untyped memory cannot be written"),
        ("label 1; begin goto 1; if True then begin 1: WriteLn end end.", "no label '1' is within reach"),
        ("type P = ^Missing; begin WriteLn end.", "unknown type 'Missing'"),
    ],
)
def test_what_cannot_run_is_refused_by_name(source, message):
    with pytest.raises(CompileError, match=message):
        output("dwscript", source)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("var a: array [1..2] of Byte; begin FillChar(a, 3, 0); WriteLn end.", "reach beyond the variable"),
        ("type R = record n: Byte end; var p: ^R; begin WriteLn(p^.n) end.", "not instantiated"),
        ("var x: Single; begin WriteLn(PInt64(Pointer(@x))^) end.", "reach beyond the variable"),
        ("var w: Word; a: array [0..9] of Byte absolute w; begin WriteLn(a[2]) end.", "Upper bound exceeded"),
        ("var n: Int64; o: TObject absolute n; begin n := 8; WriteLn(o.ClassName) end.", "cannot be made from bytes"),
        ("var s: AnsiString; n: Int64 absolute s; begin n := 8; WriteLn end.", "cannot be made from bytes"),
        (
            "type A = record end; B = record end; P = ^B; var x: A; begin WriteLn(P(Pointer(@x)) = nil) end.",
            "not refer",
        ),
        ("var s: String[3]; begin s := 'a'; WriteLn(s[300]) end.", "Upper bound exceeded"),
        ("var f: Text; begin Assign(f, 'missing'); Reset(f); WriteLn end.", "File not found"),
    ],
)
def test_a_wild_access_is_an_error(source, message):
    with pytest.raises(QuintetError, match=message):
        output("dwscript", source)


def test_the_sandbox_refuses_a_file_variable():
    with pytest.raises(QuintetError, match="sandbox"):
        Session("pascal", sandbox=True).run("var f: Text; begin Assign(f, 'a'); Rewrite(f); WriteLn(f) end.")
    assert not Path("a").exists()


def test_the_sandbox_refuses_a_file_stream():
    with pytest.raises(QuintetError, match="sandbox"):
        Session("pascal", sandbox=True).run("uses Classes; begin TFileStream.Create('a', fmCreate); WriteLn end.")
    assert not Path("a").exists()


def test_the_names_of_ucomplex_must_be_asked_for():
    with pytest.raises(CompileError, match="unknown name 'i'"):
        output("dwscript", "begin WriteLn(i.re) end.")


def test_a_view_lasts_at_the_prompt():
    space = workspace("dwscript")
    shown(space, "var w: Word := $0102; var low: Byte absolute w; var twin: Word absolute w;")
    assert shown(space, "low := 5; w") == "261"
    assert shown(space, "twin := 3; low") == "3"


def test_a_file_that_is_left_open_is_written():
    output("dwscript", "var f: Text; begin Assign(f, 'a'); Rewrite(f); WriteLn(f, 1) end.")
    assert Path("a").read_text() == "1\n"


def test_pascals_forms_work_at_the_prompt():
    space = workspace("dwscript")
    shown(space, "type P = ^R;")
    shown(space, "type R = record n: Byte; next: P end; var p1: P; var list := TList<String>.Create;")
    assert shown(space, "New(p1); with p1^ do n := 300; p1") == "@(n: 44; next: nil)"
    assert shown(space, "for var c := 'a' to 'c' do list.Add(c); list") == "['a', 'b', 'c']"
    assert completions(space, "p1^.ne") == ["next"]
    assert "IndexOf" in completions(space, "list.Ind")
