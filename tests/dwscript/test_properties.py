"""Generated programs, damaged programs, and builtins with awkward arguments."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quintet import QuintetError
from quintet.builtins.dwscript import library
from quintet.interpreter.frame.source import Source

from support import output, shown, workspace
from support.programs import EDGES, outcomes
from support.tiers import in_both_tiers, needs_native

EXAMPLE = (Path(__file__).parents[2] / "examples" / "shapes.dws").read_text("utf-8")
AWKWARD = {
    "Integer": ["0", "-1", "3", "High(Integer)", "Low(Integer)"],
    "Float": ["0", "-1.5", "NaN", "Infinity", "1e300", "45000.5"],
    "String": ["''", "'a'", "'é'#0#$D800", "'-12'", "'%'"],
    "Boolean": ["True"],
    "Variant": ["Null", "Unassigned", "'x'", "NaN", "JSON.NewArray", "TObject.Create"],
    "BigInteger": ["BigInteger(0)", "BigInteger(-5)", "BigInteger(1) shl 70"],
    "array of String": ["[]", "['a']"],
    "array of const": ["[]", "[1, nil]"],
    **{name: ["0", "-1", "3", "High(Integer)"] for name in ("LongInt", "Int64", "QWord", "Byte")},
    "Char": ["'a'", "#0", "'é'"],
    "set of Char": ["[]", "['a', '^', ']']"],
    "array of Float": ["[]", "[1e308, 1e308]", "[NaN]"],
    "DateTimeZone": ["DateTimeZone.UTC"],
}
PLAIN = [
    builtin
    for topic in library.all_topics()
    for builtin in topic.builtins
    if topic.prefix.lower() not in ("array.", "map.", "set.", "jsonvariant.")
    and not (builtin.effect or builtin.name in ("Sleep", "Delay", "Halt"))
]


def integer(random, depth):
    if depth == 0 or random.random() < 0.2:
        return random.choice(
            ["a", "b", "c", "a", "b", str(random.randrange(5)), f"({random.choice('+-')}{random.choice(EDGES)})"]
        )
    left, right = integer(random, depth - 1), integer(random, depth - 1)
    return random.choice(
        [
            f"({left} {random.choice(['+', '-', '*', '+', '-', 'and', 'or', 'xor', 'shl', 'shr', 'sar'])} {right})",
            f"({left} {random.choice(['div', 'mod'])} ({right} or 1))",
            f"({random.choice(['-', 'not ', 'Sqr', 'Abs'])}({left}))",
            f"{random.choice(['Min', 'Max'])}({left}, {right})",
            f"({left} + Inc(c))",
            f"(if {condition(random, 0)} then {left} else {right})",
        ]
    )


def condition(random, depth):
    test = f"({integer(random, 1)} {random.choice(['<', '<=', '>', '>=', '=', '<>'])} {integer(random, 0)})"
    return f"({test} {random.choice(['and', 'or', 'and not'])} {condition(random, depth - 1)})" if depth else test


def statement(random, depth, in_loop):
    name = random.choice("abc")
    if depth == 0 or random.random() < 0.3:
        simple = [f"{name} := {integer(random, 2)}", f"Inc({name})", f"PrintLn({integer(random, 2)})"]
        simple.append(
            f"try Print(items[{name}], {name} - 1, items[b div 2]) except Print(ExceptObject.Message.Before('[')) end"
        )
        return random.choice(
            simple + [f"if {condition(random, 0)} then {random.choice(['break', 'continue'])}"] * in_loop
        )

    def block(looping):
        return "begin " + "; ".join(statement(random, depth - 1, looping) for _ in range(2)) + " end"

    return random.choice(
        [
            lambda: f"if {condition(random, 1)} then {block(in_loop)} else {block(in_loop)}",
            lambda: f"while {condition(random, 1)} and (Inc(fuel) < 40) do {block(True)}",
            lambda: f"repeat {block(True)} until (Inc(fuel) > 40) or {condition(random, 0)}",
            lambda: f"for {name} := {integer(random, 0)} mod 4 {random.choice(['to', 'downto'])} 2 do {block(True)}",
            lambda: f"try {block(in_loop)} finally {block(False)} end",
        ]
    )()


def program(random):
    lines = ["var a := 1; var b := -2; var c := 0; var fuel := 0; var items := [7, 8, 9];"]
    lines += [statement(random, 3, False) + ";" for _ in range(3)]
    return [*lines, "PrintLn(a, ' ', b, ' ', c);"]


@settings(max_examples=settings().max_examples // 4)
@given(st.randoms(use_true_random=True))
def test_optimised_and_unoptimised_code_agree(random):
    ((_, message),) = outcomes("dwscript", program(random))
    assert message is None


@needs_native
@settings(max_examples=settings().max_examples // 5)
@given(st.randoms(use_true_random=True))
def test_machine_code_agrees_with_python(random):
    source = "\n".join(program(random))
    plain, native = in_both_tiers(lambda: output("dwscript", source))
    assert native == plain, source


@settings(max_examples=settings().max_examples // 4)
@given(st.randoms(use_true_random=True))
def test_they_agree_on_sized_integers_and_on_ranges_that_cross_routines(random):
    def any_type():
        return random.choice(["Integer", "Integer", "Byte", "ShortInt", "Word", "LongInt", "Cardinal", "QWord"])

    def body():
        calls = f"a := F({integer(random, 1)}) + r.n; r.n := {integer(random, 1)}; items[1] := {integer(random, 1)}"
        return f"{statement(random, 1, False)}; {calls}; b := b + items[1]"

    lines = [
        f"var a: {any_type()} := 1; var b: {any_type()}; var c: {any_type()}; var fuel := 0;",
        f"var r: record n: {any_type()} end; var items: array [0..2] of {any_type()} := [7, 8, 9];",
        f"function F(a: {any_type()}): {any_type()};"
        f" begin {statement(random, 1, False)}; Result := {integer(random, 2)} end;",
        f"for var turn := 1 to 3 do begin {body()} end;",
    ]
    lines = [line.replace(" mod 4 ", " and 3 ") for line in lines]  # an unsigned loop must not start below 0
    ((_, message),) = outcomes("dwscript", [*lines, "PrintLn(a, ' ', b, ' ', c, ' ', r.n);"])
    assert message is None


@given(st.randoms(use_true_random=True))
def test_a_damaged_program_compiles_or_gets_a_positioned_error(random):
    words = EXAMPLE.split("\n", 1)[1].replace("(", " ( ").replace(";", " ; ").split()
    words[random.randrange(len(words))] = random.choice(["", random.choice(words)])
    engine, source = workspace("dwscript").engine, Source(" ".join(words))
    try:
        assert callable(engine.guarded(lambda: engine.compile(source, final=True), source).run)
    except QuintetError as error:
        assert "internal error" not in error.message


@pytest.mark.parametrize("turn", range(3))
def test_builtins_survive_awkward_arguments(turn):
    space = workspace("dwscript")
    shown(space, "uses Crt;")
    for number, builtin in enumerate(PLAIN):
        values = [AWKWARD.get(p.type, ["1"]) for p in builtin.parameters]
        arguments = [options[(turn * (n + 1) + number) % len(options)] for n, options in enumerate(values)]
        try:
            shown(space, f"{builtin.full_name}({', '.join(arguments)})")
        except QuintetError as error:
            assert "internal error" not in error.message, (builtin.full_name, arguments)
