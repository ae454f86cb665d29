"""Tengo from one entry to the next, and its editing aids."""

import pytest

from quintet import QuintetError

from support import completions, shown, workspace


@pytest.fixture
def space():
    return workspace("tengo")


def test_an_earlier_function_sees_a_redefinition(space):
    shown(space, "rate := 2; scale := func(x) { return x * rate }")
    shown(space, "rate := 0.5")
    assert shown(space, "scale(3)") == "1.5"


def test_a_later_function_can_assign_a_variable_that_a_loop_is_using(space):
    shown(space, "n := 0; for i := 0; i < 3; i++ { n++ }")
    shown(space, "reset := func() { n = `reset` }")
    assert shown(space, "for i := 0; i < 2; i++ { n = 1; reset() }; n + 1") == '"reset1"'


def test_an_entry_that_does_not_compile_changes_nothing(space):
    shown(space, "x := 1")
    with pytest.raises(QuintetError):
        shown(space, "x = 2; y := 3; unknown")
    assert dict(space.engine.variables()) == {"x": 1}


@pytest.mark.parametrize("loop", ["", "for false {}; "])
def test_an_entry_that_fails_keeps_what_it_finished(space, loop):
    shown(space, "old := 1")
    with pytest.raises(QuintetError):
        shown(space, loop + "done := 2; old := done / 0; never := 3")
    assert dict(space.engine.variables()) == {"old": 1, "done": 2}


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (
            '[1, 2.0, "a\\n", \'c\', true, undefined, bytes("b")]',
            '[1, 2.0, "a\\n", \'c\', true, undefined, bytes("b")]',
        ),
        ('{a: error("x"), "b c": immutable([1]), "if": {}}', '{a: error("x"), "b c": immutable([1]), "if": {}}'),
        ("[func(a, ...b) {}, func(self)(x) {}, len]", "[func(a, ...b), func(self)(x), len(value)]"),
        ("a := [1]; a[0] = a; a", "[[…]]"),
        ("{}.missing", "undefined"),
        ("func() {}()", ""),
        ("x := 1", ""),
    ],
)
def test_how_a_value_is_shown(space, entry, expected):
    assert shown(space, entry) == expected


@pytest.mark.parametrize(
    "text",
    ["f := func() {", "x := [1,\n", "x := 1 +", "s := `a\n\n", "/* a", "f(1\n", "if x {\n} else", "a ? 1 :", "m."],
)
def test_unfinished(space, text):
    assert space.editor.is_unfinished(text)


@pytest.mark.parametrize(
    "text", ["", 'x := "{"', "x := 1 // {", "f := func() { ) ", 'x := "a', "}", "f(1\n2", "error", "import"]
)
def test_finished_or_beyond_repair(space, text):
    assert not space.editor.is_unfinished(text)


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ("type_", ["type_name"]),
        ("x := cont", ["continue"]),
        ("spl", ["splendid", "splice"]),
        ("func(amount) { return amo", ["amount"]),
        ("text.trim_s", ["trim_space", "trim_suffix"]),
        ('t := import("times")\nt.mill', ["millisecond"]),
        ('import("hex").', ["decode", "encode"]),
        ('import("ma', ['math")']),
        ("splendid.", ["größe", "rows"]),
        ("f(splendid.rows[0].", ["cell"]),
        ('splendid["two', ['two words"]']),
        ('"spl', []),
        ("// spl", []),
        ("boom().", []),
    ],
)
def test_completion(space, before, expected):
    shown(space, 'splendid := {größe: 1, "two words": 2, rows: [{cell: 3}]}; boom := func() { print("ran") }')
    assert completions(space, before) == expected
    assert not space.console.stdout.getvalue()


@pytest.mark.parametrize(
    ("before", "start", "argument"),
    [
        ('text.replace("a, (b", [1, 2], ', "text.replace(", 2),
        ("mine(1, len(", "len(", 0),
        ("mine(len(x), (1 + ", "mine(a, ...rest)", 1),
    ],
)
def test_the_call_at_the_cursor(space, before, start, argument):
    shown(space, "mine := func(a, ...rest) {}")
    signature, position = space.editor.call_at(before)
    assert (str(signature)[: len(start)], position) == (start, argument)
