"""Fast paths must be invisible."""

import ast
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quintet.interpreter.frame.source import Source

from support import output, shown, workspace
from support.programs import TengoPrograms, outcomes


@given(st.integers(0, 2**32))
def test_a_file_the_prompt_and_unoptimised_code_agree(seed):
    lines = TengoPrograms(Random(seed)).program()
    assert len(outcomes("tengo", lines)) == 1, "\n".join(lines)


def python_for(source):
    program = workspace("tengo").engine.compile(Source(source), final=True)
    return ast.unparse(ast.Module(list(program.python), []))


def test_a_counted_loop_over_small_numbers_is_plain_python():
    code = python_for("sum := 0; for i := 0; i < 100; i++ { sum = (sum + i * i) % 97 }")
    assert "_range(0, 100)" in code
    assert "_wrap" not in code
    assert "__class__" not in code


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("a := [1]; b := a; a = append(a, 2); print(a, b)", "[1, 2][1]"),
        ("a := [1]; m := {k: a}; m.k = append(m.k, 2); print(a, m.k)", "[1][1, 2]"),
        ("a := [1]; a = append(a, a); print(a)", "[1, [1]]"),
        ("a := [1, 2]; for x in a { a = append(a, x) }; print(a)", "[1, 2, 1, 2]"),
        ("a := [1]; grow := func(b) { b = append(b, 2); return b }; print(grow(a), a)", "[1, 2][1]"),
        ("a := [1]; f := func() { a = [9]; return 2 }; a = append(a, f()); print(a)", "[1, 2]"),
        ("a := [1]; b := a; a += [2, 3]; print(a, b)", "[1, 2, 3][1]"),
        ("m := {s: `a`}; t := m.s; for x in [1, 'c', [2]] { m.s = m.s + x + 1 }; print(m.s, t)", "a11c1[2]1a"),
        ("a := [1]; a = append(a, a...); print(a)", "[1, 1]"),
    ],
)
def test_appending_never_changes_another_holders_array(source, expected):
    assert output("tengo", source) == expected


@pytest.mark.parametrize(
    "loop",
    [
        "a := []; for i := 0; i < 50; i++ { a = append(a, i) }",
        "a := []; add := func(x) { a = append(a, x) }; for i in range(0, 50) { add(i) }",
        "m := {a: [0]}; for i := 0; i < 50; i++ { if len(m.a) > m.a[0] { m.a = append(m.a, i) } }",
        "s := {a: [0], add: func(self)(x) { self.a = append(self.a, x) }}; for i in range(0, 50) { s.add(s.a[i]) }",
        "rows := [[], []]; for i in range(0, 50) { rows[i % 2] = append(rows[i % 2], i) }",
    ],
)
def test_appending_in_a_loop_does_not_copy(loop, monkeypatch):
    copies = []
    monkeypatch.setattr("quintet.builtins.tengo.core.check_size", lambda *arguments: copies.append(arguments[1]))
    output("tengo", loop)
    assert "the array" not in copies


def test_the_prompt_specialises_an_earlier_function_without_freezing_it():
    space = workspace("tengo")
    shown(space, "scale := 2; sum := func(n) { return n < 1 ? 0 : scale * n + sum(n - 1) }")
    code = ast.unparse(ast.Module(list(space.engine.compile(Source("sum(3)"), final=False).python), []))
    assert "def sum_" in code
    assert "__class__" not in code
    assert shown(space, "sum(3)") == "12"
    assert shown(space, "scale = 0.5; [sum(3), sum(1.5)]") == "[3.0, 0.75]"
    assert shown(space, "old := sum(2); sum := func(n) { return -n }; [old, sum(2)]") == "[1.5, -2]"


def test_an_entry_that_ends_with_a_call_still_knows_what_its_globals_hold():
    entry = "a := [1]; f := func() { n := 0; for x in a { n += x }; return n }; println(f())"
    private_copy = workspace("tengo").engine.compile(Source(entry), final=False).python[0]
    assert "__class__" not in ast.unparse(private_copy)
