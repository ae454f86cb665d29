"""Whole programs are rewritten for speed, which must change neither what they print nor how they fail."""

import ast
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quintet import QuintetError
from quintet.builtins.dwscript.pascal import number_formats, reals
from quintet.interpreter.frame.source import Source

from support import output, workspace
from support.tiers import in_both_tiers, needs_native

DECLARATIONS = """
type TPair = record a, b: Integer end;
  TBox = class n: Integer; s: String; p: TPair; v: array of Integer; function Bump(k: Integer): Integer; end;
  TDigit = (d0, d1, d2, d3, d4, d5, d6, d7);
  TRow = array [0..3] of Integer; TList = array of Integer;
var g, h, fuel: Integer; gs: String; gp: TPair; row, other: TRow; list, twin: TList;
  pairs: array [0..3] of TPair; box, alias: TBox; digits: set of TDigit;
function TBox.Bump(k: Integer): Integer; begin n := n + k; Result := n end;
"""
LOCALS = "var x, y, i, j: Integer; s: String; p, q: TPair;"


class Programs:
    """Routines that call earlier ones, with every way in which two names can mean one place."""

    def __init__(self, random, classic):
        self.random, self.classic = random, classic
        self.functions, self.procedures, self.makers = [], [], []
        self.own = []

    def pick(self, *choices):
        choice = self.random.choice(choices)
        return choice() if callable(choice) else choice

    def index(self, depth):
        return self.pick("0", "1", *[lambda: f"({self.number(depth - 1)}) and 3"] * 6, "x", "g")

    def pair(self, depth=0):
        return self.pick("p", "q", "gp", "box.p", "alias.p", lambda: f"pairs[{self.index(depth)}]", *self.own[2:3])

    def place(self, depth=0):
        return self.pick(
            "x", "y", "g", "h", "box.n", "alias.n", *self.own[:2], *self.own[:2],
            lambda: f"{self.pair(depth)}.{self.pick('a', 'b')}",
            lambda: f"{self.pick('row', 'other', 'list', 'twin', 'box.v')}[{self.index(depth)}]",
        )  # fmt: skip

    def string(self):
        return self.pick("s", "gs", "box.s", "alias.s")

    def number(self, depth):
        if depth <= 0:
            return self.pick("x", "y", "g", "box.n", "p.a", "0", "1", "2", "5", "(-1)", "2147483647", *self.own[:2])
        inner = self.number(depth - 1)
        return self.pick(
            lambda: self.place(depth),
            lambda: f"({inner} {self.pick('+', '-', '*')} {self.number(depth - 1)})",
            lambda: f"({inner} {self.pick('div', 'mod')} {self.pick(2, 3)})",
            lambda: f"Length({self.string()})",
            lambda: f"Length(Copy({self.string()}, {inner}, {self.number(0)}))",
            lambda: f"Ord({self.condition(depth - 1)})",
            lambda: f"Pos({self.string()}, {self.string()})",
            lambda: f"{self.pick('Trunc', 'Round')}({inner} / 2)",
            lambda: f"Ord(TDigit({inner} and 7) in digits)",
            lambda: f"alias.Bump({inner} mod 3)",
            *[lambda: self.call(self.functions, depth) or inner] * 3,
        )

    def call(self, names, depth):
        if not names:
            return None
        return f"{self.pick(*names)}({self.number(depth - 1)}, {self.place(depth - 1)}, {self.pair(depth - 1)})"

    def condition(self, depth):
        string, place = self.string(), self.pick("x", "g", "box.n", "alias.n")
        comparison = self.pick("<", "<=", ">", ">=", "=", "<>")
        return self.pick(
            lambda: f"({self.number(depth)} {comparison} {self.number(0)})",
            lambda: f"(2 * {place} + 1 {comparison} {self.number(0)})",
            lambda: f"(({place} {comparison} 1) {self.pick('and', 'or')} ({self.number(depth)} > 0))",
            lambda: f"(({place} <= Length({string})) and ({self.number(depth)} <> 7) and ({string}[{place}] > 'a'))",
        )

    def simple(self):
        string, place = self.string(), self.pick("x", "g", "box.n")
        return self.pick(
            *[lambda: f"{self.place(1)} := {self.number(2)}"] * 3,
            lambda: f"{self.pair(1)} := {self.call(self.makers, 1) or self.pair()}",
            lambda: f"{self.pair(1)} := {self.pair(1)}",
            lambda: f"{string} := Copy({self.string()} + 'abc', {self.pick(1, 2, 9)}, {self.pick(0, 2, 4)})",
            lambda: f"{string}[{self.number(0)}] := 'z'",
            lambda: f"Include(digits, TDigit({self.number(1)} and 7))",
            lambda: self.pick("twin := list", "box.v := twin", "other := row", "alias := box"),
            lambda: self.call(self.procedures, 2) or "Inc(g)",
            lambda: self.show(self.number(2)),
            lambda: self.show(f"{self.place()} div 2"),
            lambda: (
                f"if {place} <= Length({string}) then begin {self.simple()}; {self.show(f'Ord({string}[{place}])')} end"
            ),
        )

    def show(self, value):
        return f"{'WriteLn' if self.classic else 'PrintLn'}({value})"

    def statement(self, depth, exits):
        if depth == 0:
            return self.simple()
        counter, string = "ij"[depth - 1], self.string()

        def block():
            return f"begin {self.statement(depth - 1, exits)}; {self.simple()} end"

        character = self.show(f"Ord({string}[{counter}])")
        return self.pick(
            self.simple,
            self.simple,
            lambda: f"if {self.condition(1)} then {block()} else {self.simple()}",
            lambda: f"if {self.condition(1)} then begin {'Exit' if exits else self.simple()} end",
            lambda: f"try {block()} {self.pick('except', 'finally')} {self.simple()} end",
            lambda: f"while {self.condition(1)} and (fuel < 30) do begin Inc(fuel); {block()} end",
            lambda: f"for {counter} := 1 to Length({string}) do begin {self.simple()}; {character} end",
        )

    def routine(self, number):
        kind, names = self.pick(("Integer", self.functions), ("TPair", self.makers), ("", self.procedures))
        mode = self.pick("", "var ", "const ")
        self.own = ["m", "v"] + ["r"] * (mode != "const ")
        body = [self.statement(self.pick(0, 1), True) for _ in range(self.pick(0, 1, 2))]
        if kind == "Integer":
            body.append(f"Result := {self.number(1)} + r.a")
        elif kind:
            body.append(self.pick("Result := r", f"Result.a := {self.number(1)}; Result.b := r.a"))
        text = "; ".join(body)
        used = [part for part in LOCALS[4:].replace("x, y, i, j", "x: Integer; y: Integer; i").split(";") if part]
        declared = "".join(f"var {part};" for part in used if any(_names(part) & _names(text)))
        heading = f"R{number}(m: Integer; var v: Integer; {mode}r: TPair)"
        names.append(f"R{number}")
        return f"{f'function {heading}: {kind}' if kind else f'procedure {heading}'}; {declared} begin {text} end;"

    def program(self):
        routines = [self.routine(number) for number in range(4)]
        self.own = []
        failed = self.show("E.Message")
        turns = [f"try {self.statement(2, False)} except on E: Exception do {failed} end;" for _ in range(6)]
        return "\n".join(
            [
                "{$mode objfpc} uses SysUtils;" * self.classic + DECLARATIONS,
                *routines,
                f"{LOCALS} var turn: Integer; begin",
                "box := TBox.Create; alias := TBox.Create; gs := 'abcd'; s := 'xy'; box.s := 'q'; g := 1; x := 2;",
                "SetLength(list, 4); SetLength(twin, 4); SetLength(box.v, 4);",
                "for turn := 1 to 3 do begin",
                *turns,
                *(self.show(value) + ";" for value in ("x + y", "g + h", "p.a + q.b + gp.a", "pairs[1].a + list[1]")),
                "end end.",
            ]
        )


def _names(text):
    words = "".join(letter if letter.isalnum() else " " for letter in text).split()
    return {word for word in words if word in ("x", "y", "i", "s", "p", "q")}


def printed(source, optimise):
    space = workspace("dwscript")
    space.engine.optimise = optimise
    space.engine.execute(Source(source), final=True)
    return space.console.stdout.getvalue()


@settings(max_examples=settings().max_examples // 2)
@given(st.randoms(use_true_random=True), st.booleans())
def test_rewritten_programs_agree_with_plain_ones(random, classic):
    source = Programs(random, classic).program()
    assert printed(source, True) == printed(source, False), source


@needs_native
@settings(max_examples=settings().max_examples // 20)
@given(st.randoms(use_true_random=True), st.booleans())
def test_rewritten_programs_agree_as_machine_code(random, classic):
    source = Programs(random, classic).program()
    plain, native = in_both_tiers(lambda: output("dwscript", source))
    assert native == plain, source


def test_an_error_in_a_copied_routine_shows_every_call():
    source = """var items := [1, 2];
function Inner(i: Integer): Integer; begin Result := items[i] end;
function Outer(i: Integer): Integer; begin Result := Inner(i + 1) * 2 end;
for var i := 0 to 3 do PrintLn(Outer(i));"""
    with pytest.raises(QuintetError) as caught:
        printed(source, True)
    assert caught.value.message == "Upper bound exceeded! Index 2"
    calls = [(frame.function, frame.location.line) for frame in caught.value.stack]
    assert calls == [("Inner", 2), ("Outer", 3), (None, 4)]
    with pytest.raises(QuintetError) as plain:
        printed(source, False)
    assert caught.value.stack == plain.value.stack


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("Copy(s, i, 2) + '|' + Copy(s, 2, i)", "ab| ab| ab|b bc|bc"),
        ("Trunc(i * 1.5).ToString + Round(i / 2).ToString + Floor(i / 2).ToString", "-10-1 000 100 311"),
        ("Trunc(i * 1e10)", "-10000000000 0 10000000000 20000000000"),
        ("Pos(Chr(98 + i), 'abc')", "1 2 3 0"),
        ("Chr(98 + i) in ['b'..'c', 'x']", "False True True False"),
    ],
)
def test_builtins_that_are_written_in_place(code, expected):
    assert printed(f"var s := 'abc'; for var i := -1 to 2 do PrintLn({code});", True).split() == expected.split()


@given(st.integers(-(10**9), 10**9), st.sampled_from([1, 3, 7, 8, 1000, 2000, 10**6]), st.integers(0, 9))
def test_the_quick_way_to_write_a_real_gives_pascals_digits(numerator, denominator, decimals):
    value = numerator / denominator
    layout = "0." + "0" * max(decimals, 1)
    assert number_formats.format_float(layout, value) == number_formats.format_float(layout + '""', value)
    for style in (reals.DOUBLE_STYLE, reals.EXTENDED_STYLE):
        in_full = reals.real_text(value, style, 300, decimals)  # too wide for the quick way
        assert reals.real_text(value, style, 0, decimals) == in_full.lstrip()


@pytest.mark.parametrize(
    ("source", "unneeded"),
    [
        ("PrintLn(1);", ("compiler.bounds", "values.pointers", "dwscript.text", "pascal")),
        ("uses SysUtils, StrUtils; begin WriteLn(Pos('a', 'ba'), Chr(65)) end.", ("json_library", "dwscript.files")),
    ],
)
def test_a_program_loads_only_the_modules_that_it_needs(source, unneeded):
    script = "import sys, quintet; quintet.Session('dwscript').run(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script, source], capture_output=True, text=True, check=True).stdout
    assert "dwscript.engine" in loaded
    assert [name for name in unneeded if name in loaded] == []


def test_a_record_that_is_added_to_a_row_is_made_once():
    source = """
        type TP = record X, Y: Integer; end;
        var rows: array [0..1] of array of TP;
        for var i := 1 to 3 do begin var p: TP; p.X := i mod 2; p.Y := i; rows[p.X].Add(p); p.Y := 0; end;
        PrintLn(rows[1][0].Y + rows[1][1].Y);"""
    assert output("dwscript", source) == "4\n"
    python = workspace("dwscript").engine.compile(Source(source), final=True).python
    assert ".copy()" not in ast.unparse(ast.Module(list(python), []))
