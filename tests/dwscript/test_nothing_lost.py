"""`var` arguments, Ctrl-C and nested entries, none of which may be lost; units; and the checker's layers."""

import ast
import io
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import quintet
from quintet import Session
from quintet.builtins.dwscript import core, library

from support import output
from support.programs import outcomes

TYPES = "type R = record n: Integer; row: array [0..1] of Integer end; var g, blank: R; var many: array of R := [g];"


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ("g := blank", "g.n"),
        ("g := blank", "g.row[1]"),
        ("g.row := blank.row", "g.row[1]"),
        ("Swap(g, blank)", "g.n"),
        ("many[0] := blank", "many[0].n"),
        ("for g in many do", "g.n"),
        ("m['k'] := blank", "m['k'].n"),
        ("counts.Clear; x += 1", "counts['k']"),
    ],
)
def test_a_var_argument_outlives_a_change_to_what_holds_it(change, place):
    lines = [
        TYPES + "var m: array [String] of R; var counts: array [String] of Integer;",
        f"procedure P(var x: Integer); begin {change}; x := 8 end;",
        f"P({place}); Print({place});",
    ]
    assert outcomes("dwscript", lines) == {("8", None)}


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("type S = record n: Integer; procedure P; end; var s1, s2: S;"
         "procedure S.P; begin s1 := s2; n := 8 end; s1.P; Print(s1.n, s2.n);", "80"),
        (TYPES + "procedure P(r: R); begin g := blank; Print(r.n) end; g.n := 8; P(g);", "8"),
        (TYPES + "procedure P(r: R); begin r := blank end; g.n := 8; P(g); Print(g.n);", "8"),
        ("var f: procedure (a, b: Integer) := lambda Print(8) end; f(1, 2);", "8"),
        ("var v: Variant := 2; Print(1 + v as Integer * 2);", "5"),
        ("var v: Variant := 1e20; var b: BigInteger := v; Print(b - BigInteger(1e20), ' ', b);", "0 1" + "0" * 20),
    ],
)  # fmt: skip
def test_a_value_is_right(source, expected):
    assert outcomes("dwscript", [source]) == {(expected, None)}


def test_ctrl_c_in_a_destructor_stops_the_program():
    presses = [KeyboardInterrupt]

    def interrupt():
        if presses:
            raise presses.pop()

    session, hook = Session("dwscript", stdout=io.StringIO()), sys.unraisablehook
    session.define("Stop", interrupt)
    session.run("type T = class destructor Destroy; override; begin Stop() end end; var turns := 0;")
    with pytest.raises(KeyboardInterrupt):
        session.run("while turns < 100 do begin turns += 1; var pair := [T.Create, T.Create]; pair[0] := nil end")
    assert (session.run("turns"), sys.unraisablehook) == (1, hook)


def test_a_python_function_may_run_an_entry():
    session = Session("dwscript")
    session.define("Nested", lambda: session.run("n += 10; function F: Integer; begin Result := 2 end;"))
    outer = "var n := 1; function F: Integer; begin Result := 1 end; Nested(); [n, F]"
    assert session.run(outer) == [11, 2]
    assert session.run("[n, F]") == [11, 2]


@pytest.mark.parametrize("write", ["Print", "Write"])
def test_units_may_use_each_other(write):
    Path("alpha.pas").write_text(
        "unit Alpha; interface function Down(n: Integer): Integer; implementation uses My.Beta;"
        "function Down(n: Integer): Integer; begin if n > 0 then Result := My.Beta.Step(n) end;"
        f"initialization {write}('A '); finalization {write}('-A '); end."
    )
    Path("My.Beta.pas").write_text(
        "unit My.Beta; interface function Step(n: Integer): Integer; implementation uses Alpha;"
        "function Step(n: Integer): Integer; begin Result := 1 + Down(n - 1) end;"
        f"initialization {write}('B '); finalization {write}('-B '); end."
    )
    assert output("dwscript", f"uses Alpha; begin {write}(Down(3), ' ') end.") == "B A 3 -A -B "


def test_no_builtin_with_an_effect_is_expanded_by_the_checker():
    builtins = [builtin for topic in library.all_topics() for builtin in topic.builtins]
    assert not [builtin.name for builtin in builtins if builtin.effect and builtin.function is core.by_compiler]


def test_the_checkers_modules_import_one_way():
    root = Path(quintet.__file__).parent.parent
    imports = {}
    for path in (root / "quintet/interpreter/dwscript").rglob("*.py"):
        froms = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom)]
        named = {
            name for node in froms for alias in node.names for name in (node.module, f"{node.module}.{alias.name}")
        }
        imports[".".join(path.relative_to(root).with_suffix("").parts)] = named
    assert len(list(TopologicalSorter(imports).static_order())) > len(imports)  # a circle raises
