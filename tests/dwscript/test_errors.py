"""Errors name their cause and place, and limits hold."""

import io

import pytest

from quintet import QuintetError, Session
from quintet.errors import CompileError
from quintet.interpreter.frame.source import Source

from support import failure, output, workspace


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("var n: Integer := 1.5", "expected Integer, found Float"),
        ("PrintLn('a' + 1)", "'+' does not apply to String and Integer"),
        ("const K = 1; K := 2", "only a variable"),
        ("var a := [1]; a[1] := 0", "outside the bounds 0..0"),
        ("procedure P(var n: Integer); begin end; P(1)", "only a variable"),
        ("type R = record s: String end; function F: R; begin end; F.s[1] := 'a'", "only a variable"),
        ("type T = class A: Integer; property B: Integer read A; B: Float; procedure A; end", "member 'B'"),
        ("Copy('a')", "too few arguments for Copy"),
        ("type T = class private F: Integer end; T.Create.F := 1", "private member"),
        ("type T = class procedure P; virtual; abstract; end; new T", "P is abstract"),
        ("type I = interface procedure P; end; type T = class(I) end", "T lacks procedure P of I"),
        ("type B<T> = class function F(v: T): T; begin Result := v * v end end; var x: B<String>", "in B<String>"),
        ("type B<T> = class F: B<B<T>> end; var x: B<Integer>", "without end"),
        ("while True do try finally break end", "cannot leave a finally block"),
        ("var a: array [0..999999999999] of Integer", "too large"),
        ("uses Missing", "unit 'Missing' not found"),
        ("{$FATAL 'stop here'}", "stop here"),
        ("PrintLn(“a”)", "curly quote"),
        ("(" * 100_000, "nested too deeply"),
        ("begin " * 100_000, "nested too deeply"),
    ],
    ids=lambda text: text[:40],
)
def test_a_mistake_is_found_before_anything_runs(source, message):
    space = workspace("dwscript")
    with pytest.raises(CompileError) as caught:
        space.engine.execute(Source("Print('ran');\n" + source))
    assert message in caught.value.message
    assert (caught.value.location.line, space.console.stdout.getvalue()) == (2, "")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("var n := 0; 1 div n", "Division by zero"),
        ("var a: array of Integer; var i := 2; a[i * 2]", "Upper bound exceeded! Index 4"),
        ("'abc'[0]", "Lower bound exceeded! Index 0"),
        ("var o: Exception; o.Message", "Object not instantiated"),
        ("var o := Exception.Create('x'); o.Free; o.Message", "Object already destroyed"),
        ("var p: procedure; p()", "Function pointer is nil"),
        ("type E = class(Exception); raise E.Create('boom')", "E: boom"),
        ("Format('%d', ['a'])", "Cannot use %d with String value"),
        ("Format('%s %s', ['a'])", "expects 2 arguments, got 1"),
        ("procedure P; begin P end; P", "stack overflow"),
        ("StringOfChar('a', 1 shl 50)", "too large"),
        ("new Integer[1 shl 20, 1 shl 20]", "too large"),
        ("Format('%99999999999d', [1])", "too large"),
        ("BigInteger(7).Power(1 shl 40)", "too large"),
        ("JSON.Parse(StringOfChar('[', 100000))", "nested too deeply"),
    ],
)
def test_a_failure_while_running_has_a_place(source, message):
    error = failure("dwscript", "\n" + source)
    assert message in error.message
    assert error.location.line == 2


def test_an_error_shows_the_calls_and_a_hint():
    error = failure(
        "dwscript", "type T = class procedure P; begin Assert(False) end end;\nprocedure Q; begin T.Create.P end;\nQ"
    )
    assert [(frame.function, frame.location.line) for frame in error.stack] == [("T.P", 1), ("Q", 2), (None, 3)]
    assert failure("dwscript", "var total := 1; totl + 1").hint == "did you mean 'total'?"
    assert failure("dwscript", "'a'.ToUper").hint == "did you mean 'ToUpper'?"
    assert failure("dwscript", "ShowMessage(1)").hint == "DWScript calls it PrintLn"


def test_an_error_in_an_include_names_that_file(tmp_path):
    (tmp_path / "bad.inc").write_text("\nvar z := 0; Print(1 div z);")
    assert failure("dwscript", "{$I 'bad.inc'}").location[:2] == ("bad.inc", 2)
    with pytest.raises(QuintetError, match="sandbox"):
        Session("dwscript", sandbox=True).run("{$I 'bad.inc'}")


def test_a_file_needs_every_body():
    with pytest.raises(CompileError, match="P has no body"):
        output("dwscript", "procedure P; forward;")


def test_a_program_cannot_swallow_ctrl_c():
    def interrupt():
        raise KeyboardInterrupt

    session = Session("dwscript", stdout=io.StringIO())
    session.define("Stop", interrupt)
    with pytest.raises(KeyboardInterrupt):
        session.run("try try Stop() finally raise Exception.Create('instead') end except end")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("function D(n: Integer): Integer; begin if n > 0 then Result := D(n - 1) + 1 end; Print(D(5000))", "5000"),
        ("var n := 1; Print(" + " + ".join(["n"] * 5000) + ")", "5000"),
        ("var s := 'a'; Print(Length(" + " + ".join(["s"] * 5000) + "))", "5000"),
        ("var n := 999; " + " else ".join(f"if n = {i} then Print({i})" for i in range(1000)), "999"),
        ("var n := 999; case n of " + "".join(f"{i}: Print({i});" for i in range(1000)) + "end", "999"),
        (
            "var n := 0;"
            + "".join(f"for var i{i} := 1 to 1 do try " for i in range(50))
            + "Inc(n)"
            + " finally end" * 50
            + "; Print(n)",
            "1",
        ),
    ],
    ids=["recursion", "sum", "strings", "else-if", "case", "blocks"],
)
def test_large_programs_run(source, expected):
    assert output("dwscript", source) == expected
