"""Changing a value in place must be invisible, and must happen. `.ci/run` runs this file on Python 3.14 too."""

import io
import sys

import pytest

from quintet import Session
from quintet.interpreter.codegen import ownership

PUSH = "push := func(a, x) { return append(a, x) }"

# Each program gives its caller's list or map, which nothing may have changed.
UNCHANGED = [
    ("tengo", "g := func() { f := func(x) { x = append(x, 2) }; a := [1]; f(a); return a }; g()", [1]),
    ("tengo", "g := func() { f := func(x) { y := x; y += [2] }; a := [1]; f(a); return a }; g()", [1]),
    ("tengo", "g := func() { f := func(x) { x = x[1:] }; a := [1]; f(a); return a }; g()", [1]),
    ("tengo", "a := [1]; b := a; f := func() { a = append(a, 2) }; f(); b", [1]),
    ("tengo", "g := func() { a := [1]; m := {k: a}; m.k = append(m.k, 2); return a }; g()", [1]),
    *(
        ("tengo", f"g := func() {{ {PUSH}; a := [1]; m := {{k: a}}; {change}; return {kept} }}; g()", [1])
        for change, kept in [
            ("m.k = append(m.k || [], 2)", "a"),
            ("m.k = m.k ? append(m.k, 2) : [2]", "a"),
            ("l := m.k; m.k = append(l, 2)", "a"),
            ("l := m.k; l = append(l, 2); m.k = l", "a"),
            ("l := m.k; a = 0; m.k = append(l, 2)", "l"),
            ("l := m.k; a = 0; m.j = append(l, 2)", "m.k"),
            ("l := m.k; a = 0; l = append(l, 2); m.j = l", "m.k"),
            ("m = {}; for i in [1, 2] { m.k = append(a, i) }", "m.k[:len(m.k) - 1]"),
            ("m = {}; b := push(a, 2)", "a"),
            ("a = push(a, 2)", "m.k"),
            ("m = {}; a = push(a, a)", "a[1]"),
        ]
    ),
    ("bhasa", "ধরি g = ফাংশন() { ধরি f = ফাংশন(x) { x = যোগ(x, 2); }; ধরি a = [1]; f(a); a }; g()", [1]),
    ("bhasa", "ধরি g = ফাংশন() { ধরি f = ফাংশন(x) { x = বাকি(x); }; ধরি a = [1]; f(a); a }; g()", [1]),
    *(
        (
            "tcl",
            f"proc f x {{ {change}; return }}\n"
            f"proc g {{}} {{ set a [{made}]; for {{set i 0}} {{$i < 99}} {{incr i}} {{ f $a }}; return $a }}\ng",
            expected,
        )
        for change, made, expected in [
            ("lappend x 2", "list 1 [incr n]", [1, 1]),
            ("lset x 0 2", "list 1 [incr n]", [1, 1]),
            ("lset x 0 0 2", "list [list 1 [incr n]]", [[1, 1]]),
            ("set y $x; set x {}; foreach i {1 2} { lappend y $i }", "list 1 [incr n]", [1, 1]),
            ("dict set x k 2", "dict create k [incr n]", {"k": 1}),
            ("dict incr x k", "dict create k [incr n]", {"k": 1}),
        ]
    ),
]

# Each appends 3,000 times to a list that only it holds.
GROWING = [
    ("tengo", "f := func(a) { for i := 0; i < 3000; i++ { a = append(a, i) }; return len(a) }; f([])"),
    ("tengo", "a := []; f := func(i) { a = append(a, i) }; for i in range(0, 3000) { f(i) }; len(a)"),
    ("tengo", "m := {a: []}; for i in range(0, 3000) { m.a = append(m.a, i) }; len(m.a)"),
    *(
        (
            "tengo",
            f"func() {{ {PUSH}; m := {{}}; a := []; for i in range(0, 3000) {{ {grow} }}; return len(m.k || a) }}()",
        )
        for grow in [
            "m.k = append(m.k || [], i)",
            "m.k = m.k ? append(m.k, i) : [i]",
            "l := m.k; if l { m.k = append(l, i) } else { m.k = [i] }",
            "l := m.k; if !l { l = [] }; l = append(l, i); m.k = l",
            "a = push(a, i)",
        ]
    ),
    (
        "tengo",
        "walk := func(n, out) { if n == 1 { return append(out, n) }\n"
        "out = walk(n / 2, out); return walk(n - n / 2, out) }; len(walk(3000, []))",
    ),
    (
        "bhasa",
        "ধরি g = ফাংশন(a) { ধরি push = ফাংশন(b) { যোগ(b, 1) }; যতক্ষণ (দৈর্ঘ্য(a) < 3000) { a = push(a); }; a };"
        "দৈর্ঘ্য(g([]))",
    ),
    ("bhasa", "ধরি f = ফাংশন(a) { যতক্ষণ (দৈর্ঘ্য(a) < 3000) { a = যোগ(a, 1); }; দৈর্ঘ্য(a) }; f([])"),
    ("tcl", "proc f a { for {set i 0} {$i < 3000} {incr i} { lappend a $i }; llength $a }; f {}"),
    ("tcl", "proc f i { lappend ::a $i }; for {set i 0} {$i < 3000} {incr i} { f $i; list }; llength $a"),
]


@pytest.fixture
def copies():
    """Counts the calls of the routines that copy a list in order to append to it."""
    made = []

    def watch(frame, event, argument):
        module = frame.f_globals.get("__name__", "")
        if event == "call" and (module.rpartition(".")[2], frame.f_code.co_name) in COPYING:
            made.append(frame.f_code.co_name)

    sys.setprofile(watch)
    yield made
    sys.setprofile(None)


COPYING = {("core", "append"), ("collections", "push"), ("values", "as_list")}


@pytest.mark.parametrize(("language", "source", "expected"), UNCHANGED)
def test_a_function_leaves_its_callers_value_alone(language, source, expected):
    assert Session(language, stdout=io.StringIO()).run(source) == expected


@pytest.mark.parametrize(("language", "source"), GROWING)
def test_appending_does_not_copy(language, source, copies):
    assert Session(language).run(source) == 3000
    assert len(copies) < 100


def test_every_change_copies_where_counts_cannot_be_trusted(monkeypatch, copies):
    monkeypatch.setattr(ownership, "getrefcount", lambda value: 1)
    monkeypatch.setattr(ownership, "counting", ownership.counting.__wrapped__)
    assert Session("tengo").run(GROWING[0][1]) == 3000
    assert len(copies) == 3000
