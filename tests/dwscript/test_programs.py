"""Programs, and what they print. Each runs as a file and as an entry at the prompt."""

import pytest

from support import output, shown, workspace

PROGRAMS = {
    "names ignore case": ("var Total := 2; TOTAL += 1; println(total)", "3"),
    "wrap-around": (
        "var n := High(Integer); PrintLn(n + 1, ' ', -Low(Integer), ' ', n * 2)",
        "-9223372036854775808 -9223372036854775808 -2",
    ),
    "division": (
        "var n := -7; PrintLn(n div 2, ' ', n mod 2, ' ', n / 2, ' ', n / 0, ' ', n mod 7 = 0)",
        "-3 -1 -3.5 -INF True",
    ),
    "shifts": ("var n := -8; PrintLn(n sar 1, ' ', n shr 60, ' ', 1 shl 64, ' ', not n)", "-4 15 0 7"),
    "floats": (
        "PrintLn(0.1 + 0.2, ' ', 1e20, ' ', 3.0, ' ', FloatToStr(2.675, 2), ' ', Round(0.5))",
        "0.3 1E20 3 2.68 0",
    ),
    "string literals": ("PrintLn('it''s'#33, \"a\"\"b\", #$D83D#$DE00, #'\n  x\n   y')", "it's!a\"b😀x\n y"),
    "characters": ("var s := 'héllo'; s[1] := 'J'; PrintLn(s, s[2], Length(s), s.ToUpper)", "Jélloé5JÉLLO"),
    "format": (
        "var n := -42; PrintLn(Format('%.5d|%-4s|%6.1f|%x|%.2f', [n, 'ab', 2.25, 255, -0.001]))",
        "-00042|ab  |   2.2|ff|0.00",
    ),
    "delphi's formats": (
        "PrintLn(Format('%1:s%0:s', ['a', 'b']), Format(' %*d %n %g %.3e', [3, 7, 1234.5, 0.5, 1234.5]))",
        "ba   7 1,234.50 0.5 1.23E+003",
    ),
    "records are values": (
        "type R = record a: array [0..1] of Integer end; var p, q: R; q := p; q.a[0] := 5;"
        "procedure Spoil(r: R); begin r.a[1] := 9 end; Spoil(q); PrintLn(p.a[0], q.a[0], q.a[1])",
        "050",
    ),
    "a value parameter is a copy": (
        "type R = record n: Integer end; var g: R;procedure P(r: R); begin g.n := 1; PrintLn(r.n) end; P(g)",
        "0",
    ),
    "a value parameter is a copy of what a var parameter is part of": (
        "type R = record n: Integer end; var g: R;"
        "procedure P(r: R; var part: Integer); begin part := 1; PrintLn(r.n) end; P(g, g.n)",
        "0",
    ),
    "a record's type before its fields": (
        "type P = record x, y: Integer end; var p1 := P(x: 1; y: 2); PrintLn(p1.x, p1.y, P(y: 5).y)",
        "125",
    ),
    "an element that is gone": (
        "var a: array of Integer := [1]; procedure P(var n: Integer); begin a.Clear; n := 2 end;"
        "try P(a[0]) except on E: Exception do PrintLn(E.Message) end",
        "Upper bound exceeded! Index 0",
    ),
    "a JSON object is no number": (
        "try PrintLn(Float(JSON.NewObject)) except on E: Exception do PrintLn(E.Message) end",
        "Not a value [line: 1, column: 5]",
    ),
    "dynamic arrays are shared": (
        "var a: array of Integer; var b := a; b.Add(1, [2, 3]); PrintLn(a.Length, a = b)",
        "3True",
    ),
    "associative arrays": (
        "var m: array [String] of array of Integer; m['k'].Add(4); PrintLn(m['k'][0], m['z'].Length, m.Length)",
        "401",
    ),
    "record keys": (
        "type K = record x, y: Integer end; var m: array [K] of String; var k1: K; m[k1] := 'a'; k1.x := 1;"
        "PrintLn(k1 in m, m.Keys[0].x)",
        "False0",
    ),
    "sets": (
        "type C = (R, G, B); var s: set of C := [R..G]; s := s - [R] + [B]; for var e in s do Print(e.Name)",
        "GB",
    ),
    "subranges": (
        "type D = 1..9; var v: D; try v := v + 9 except on E: Exception do PrintLn(E.Message.Before(' [')) end",
        "10 is outside the range 1..9",
    ),
    "variants": ("var v: Variant := '4'; var n: Integer := v; v := n * 1.5; PrintLn(v + 1, v = '6', v ?? 0)", "7True6"),
    "var parameters": (
        "procedure Twice(var n: Integer); begin n *= 2 end; type T = class F := 3 end; var o := new T;"
        "var a := [5]; var g := 7; procedure P; begin var l := 1; Twice(l); Print(l) end;"
        "P; Twice(o.F); Twice(a[0]); Twice(g); PrintLn(o.F, a[0], g)",
        "261014",
    ),
    "lazy parameters": ("var n := 0; procedure P(lazy x: Integer); begin PrintLn(x, x) end; P(Inc(n))", "12"),
    "overloads": (
        "function F(x: Float): String; overload; begin Result := 'f' end;"
        "function F(x: Integer; y: Integer = 0): String; overload; begin Result := 'i' end; PrintLn(F(1), F(1.0))",
        "if",
    ),
    "closures": (
        "function Counter: function: Integer; begin var n := 0; Result := lambda => Inc(n) end;"
        "var a := Counter(); var b := Counter(); PrintLn(a(), a(), b())",
        "121",
    ),
    "virtual methods": (
        "type A = class function Who: String; virtual; begin Result := 'a' end end;"
        "type B = class(A) function Who: String; override; begin Result := inherited Who + 'b' end end;"
        "var c: class of A := B; PrintLn(c.Create.Who, c.ClassName, c.ClassParent.ClassName)",
        "abBA",
    ),
    "interfaces": (
        "type I = interface function N: Integer; end; type T = class(I) function N: Integer; begin Result := 4 end end;"
        "var o: TObject := new T; PrintLn(o implements I, (o as I).N)",
        "True4",
    ),
    "properties": (
        "type T = class F: array [0..1] of Integer; property P[i: Integer]: Integer read (F[i]) write (F[i]); default;"
        "end; var o := new T; o[1] += 6; PrintLn(o.P[1])",
        "6",
    ),
    "destructors": (
        "type T = class destructor Destroy; override; begin Print('gone ') end end;"
        "procedure P; begin var o := new T end; P; PrintLn('after')",
        "gone after",
    ),
    "helpers": (
        "type H = helper for Integer function Twice: Integer; begin Result := 2 * Self end end; PrintLn((4).Twice)",
        "8",
    ),
    "operators": (
        "function Rep(s: String; n: Integer): String; begin Result := s.Dupe(n) end;"
        "operator * (String, Integer): String uses Rep; PrintLn('ab' * 2)",
        "abab",
    ),
    "generics": (
        "type Box<T> = record V: T end; function First<T>(a: array of T): T; begin Result := a[0] end;"
        "var b: Box<Box<String>>; b.V.V := First<String>(['x']); PrintLn(b.V.V)",
        "x",
    ),
    "contracts": (
        "function F(n: Integer): Integer; begin Exit(n) ensure Result > old n end;"
        "try F(1) except on E: EAssertionFailed do PrintLn(E.Message) end",
        "Post-condition failed in F [line: 1, column: 55], Result > old n",
    ),
    "exit and finally": ("function F: Integer; begin try Exit(1) finally Result += 1 end end; PrintLn(F)", "2"),
    "repeat and continue": ("var i := 0; repeat Inc(i); if i = 3 then continue; Print(i) until i >= 3", "12"),
    "case": ("for var i in [1, 5, 9] do case i of 1, 2, 3: Print('a'); 4..6: Print('b') else Print('c') end", "abc"),
    "bounds": (
        "var a := [1]; for var i := -1 to 1 step 2 do try Print(a[i + 0]) except "
        "PrintLn(ExceptObject.Message.Before(' [')) end",
        "Lower bound exceeded! Index -1\nUpper bound exceeded! Index 1",
    ),
    "appending sees the old value": (
        "var s := 'a'; function F: String; begin s := 'z'; Result := 'b' end; s := s + F; PrintLn(s)",
        "ab",
    ),
    "a place is computed once": ("var n := 0; var a := [0, 0, 0]; a[Inc(n)] += 5; PrintLn(n, a[1])", "15"),
    "conditional compilation": (
        "const K = 2; {$DEFINE X} {$IF Defined('x') and (K > 1)} Print(1) {$ELSE} ' {$ENDIF}",
        "1",
    ),
    "json": (
        """var j := JSON.Parse('{"a": [1]}'); j.a.Add('x'); j.b := j.a[0] + 1; PrintLn(j)""",
        '{"a":[1,"x"],"b":2}',
    ),
    "big integers": ("PrintLn(Length(BigInteger(10).Power(5000).ToString), ' ', BigInteger(-7) div 2)", "5001 -3"),
    "constants stay constant": (
        "type P = record X: Integer; procedure Up; begin X += 1 end end; const C: P = (X: 1);C.Up; Print(C.X)",
        "1",
    ),
    "peek is the element": (
        "type R = record X: Integer end; var a := new R[1]; var kept := a.Peek; a.Peek.X := 4;Print(a[0].X, kept.X)",
        "40",
    ),
    "the least integer": ("Print(-9223372036854775808 + 1)", "-9223372036854775807"),
    "an abstract class reference": (
        "type A = class procedure P; virtual; abstract; end; var c: class of A := A;"
        "try c.Create except Print(ExceptObject.Message.Before(' [')) end",
        "Trying to create an instance of an abstract class",
    ),
    "where am I": ("procedure Here; begin Print({$I %FUNCTION%}, CallerSourceCodeLocation.Line) end;\nHere", "Here2"),
    "explicit conversions": (
        "type R = record N := 4 end; function Open(r: R): Integer; begin Result := r.N end;"
        "operator explicit (R): Integer uses Open; var v: R; Print(Integer(v))",
        "4",
    ),
    "class operators": (
        "type T = class property Size: Integer read Get; function Get: Integer; begin Result := 2 end;"
        "function Times(n: Integer): Integer; begin Result := Size * n end;"
        "class operator * Integer uses Times; end; Print(T.Create * 4)",
        "8",
    ),
    "classic program": (
        "program P;\nvar\n  a, b: Integer;\n  s: String;\nfunction F: Integer; begin F := 3 end;\n"
        "begin\n  a := F;\n  PrintLn(a + b)\nend.",
        "3",
    ),
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_prints(name):
    source, expected = PROGRAMS[name]
    assert output("dwscript", source).rstrip("\n") == expected
    assert shown(workspace("dwscript"), source) == expected


def test_units_export_their_interface_and_finalise_last(tmp_path):
    (tmp_path / "Tools.pas").write_text(
        "unit Tools; interface function Next: Integer; implementation var hidden := 0;"
        "function Next: Integer; begin Result := Inc(hidden) end;"
        "initialization Print('in '); finalization Print(' out'); end."
    )
    source = "uses Tools; Print(Next, Tools.Next, Declared('hidden'))"
    assert output("dwscript", source, path=tmp_path / "main.dws") == "in 12False out"


def test_a_unit_can_qualify_its_own_names(tmp_path):
    (tmp_path / "Own.pas").write_text(
        "unit Own; interface const N = 1; procedure P; implementation procedure P; const N = 2; begin Print(Own.N) end;"
    )
    assert output("dwscript", "uses Own; P;", path=tmp_path / "main.dws") == "1"


def test_includes_are_found_beside_the_includer(tmp_path):
    (tmp_path / "part.inc").write_text("Print({$I %FILE%});")
    source = "{$INCLUDE_ONCE 'part.inc'} {$INCLUDE_ONCE 'part.inc'} {$I 'part.inc'}"
    assert output("dwscript", source, path=tmp_path / "main.dws") == "part.incpart.inc"
