"""Only the clock can tell machine code from Python."""

import warnings
from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quintet import QuintetError
from quintet.interpreter.frame.source import Source
from quintet.interpreter.native.hooks import Region

from support import workspace
from support.containers import ContainerPrograms
from support.programs import TengoPrograms
from support.python_programs import PythonPrograms, python_outcome
from support.tiers import hurried, in_both_tiers, needs_native

pytestmark = needs_native
seeds = st.integers(0, 2**32)


def outcome(language, entries, final=False):
    """The output and any error, and whether machine code ran."""
    space, error = workspace(language), None
    try:
        for entry in entries:
            space.engine.execute(Source(entry), final=final)
    except QuintetError as failure:
        error = failure.message, failure.location, failure.stack
    has_run = any(region.versions for region in space.engine.linker.hooks.hot)
    return (space.console.stdout.getvalue(), error), has_run


@settings(max_examples=settings().max_examples // 2)
@given(seeds, st.integers(0, 2), st.sampled_from([False, False, False, True]))
def test_generated_python_runs_the_same_from_any_turn(seed, delay, is_thorough):
    program, count_down = PythonPrograms(Random(seed)).program(), Region.count_down
    with patch.object(Region, "count_down", lambda self, turns: count_down(self, turns + delay)), hurried(is_thorough):
        warnings.simplefilter("ignore", SyntaxWarning)
        (plain, _), (native, _) = in_both_tiers(lambda: python_outcome(program))
    assert native == plain, program


@pytest.mark.parametrize("kind", ["tengo", "bhasa", "numbers"])
@settings(max_examples=settings().max_examples // 5)
@given(seed=seeds, is_file=st.booleans())
def test_generated_programs_run_the_same(kind, seed, is_file):
    writer = TengoPrograms(Random(seed)) if kind == "numbers" else ContainerPrograms(Random(seed), kind)
    lines, language = writer.program(), "bhasa" if kind == "bhasa" else "tengo"
    entries = ["\n".join(lines)] if is_file else lines
    (plain, _), (native, _) = in_both_tiers(lambda: outcome(language, entries, is_file))
    assert native == plain, "\n".join(lines)


@pytest.mark.parametrize(
    ("language", "source", "printed"),
    [
        ("tengo", "x := 1; for i := 0; i < 70; i++ { x = x * 3 + 1 }; print(x)", "3439605012452103109"),
        ("tcl", "set x 1; for {set i 0} {$i < 70} {incr i} {set x [expr {$x * 2}]}; puts $x", f"{2**70}\n"),
        ("dwscript", "var x := 1; for var i := 1 to 64 do x := x * 2 + 1; Print(x);", "-1"),
        ("bazzbasic", "LET x$ = 1\nFOR i$ = 1 TO 60\nx$ = x$ * 2 + 1\nNEXT\nPRINT x$ = x$ + 1", "1\n"),
        ("tcl", "proc f {} {foreach n {1 2} {catch {error $n} m; puts -nonewline $m}}; f", "12"),
        (
            "dwscript",
            "procedure P; begin var a: array of Float; try Print(a[0]) except Print(ExceptObject.Message) end end; P;",
            "Upper bound exceeded! Index 0 in P [line: 1, column: 56]",
        ),
        ("tengo", "x := 0; for i := 0; i < 9; i++ { x += i == 4 ? 0.5 : 1 }; print(x)", "8.5"),
        ("tengo", "a := [0]; b := a; for i in [7, 8] { a[0]++; a = append(a, i) }; print(a, b)", "[2, 7, 8][1]"),
        ("bhasa", "ধরি f = ফাংশন(n) { যদি (n < 2) { ফেরত n; }; f(n - 1) + f(n - 2) }; লেখ(f(15));", "610\n"),
    ],
)
def test_overflow_and_changing_types_in_mid_loop(language, source, printed):
    (plain, _), (native, has_run) = in_both_tiers(lambda: outcome(language, [source], final=True))
    assert has_run
    assert native == plain == (printed, None)


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("tengo", "f := func(n) {\n for i := 3; ; i-- { n += 6 / i }\n}\ng := func() { return f(1) + 1 }\ng()"),
        ("bhasa", "ধরি f = ফাংশন(n) {\n যদি (n == 0) { ফেরত 1 / n; };\n 1 + f(n - 1)\n};\nf(4);"),
        ("tcl", "proc f n {\n while 1 { incr n -1; set x [expr {6 / $n}] }\n}\nproc g {} { f 4; list }\ng"),
        ("dwscript", "var a := [1, 2, 3];\nprocedure P;\nbegin\n for var i := 0 to 9 do Print(a[i]);\nend;\nP;"),
        ("bazzbasic", "DIM a$\na$(0) = 1 : a$(1) = 2\nFOR i$ = 0 TO 5\n PRINT a$(i$)\nNEXT"),
    ],
)
def test_an_error_has_the_same_place_and_call_stack(language, source):
    (plain, _), (native, has_run) = in_both_tiers(lambda: outcome(language, [source], final=True))
    assert has_run
    assert native[1]
    assert native == plain


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("tengo", "f := func(n) { return 1 + f(n + 1) }; f(0)"),
        ("bhasa", "ধরি f = ফাংশন(n) { 1 + f(n + 1) }; f(0);"),
        ("tcl", "proc f n { expr {1 + [f [incr n]]} }; f 0"),
        ("dwscript", "function F(n: Integer): Integer; begin Result := 1 + F(n + 1) end; F(0);"),
        ("bazzbasic", "DEF FN f$(n$)\nRETURN 1 + FN f$(n$ + 1)\nEND DEF\nPRINT FN f$(0)"),
    ],
)
def test_endless_recursion_is_the_same_error(language, source):
    ((_, plain), _), ((_, native), has_run) = in_both_tiers(lambda: outcome(language, [source], final=True))
    assert has_run
    assert native[:2] == plain[:2]
