"""Quintet as a guest in another Python program."""

import subprocess
import sys

import pytest

from quintet import QuintetError, Session

SORTING_FOR_EVER = {
    "dwscript": "function C(x, y: Integer): Integer; begin var a: array of Integer := [2, 1]; a.Sort(C); end; C(1, 2)",
    "tcl": "proc c {x y} { lsort -command c {2 1} }; c 1 2",
}
CALLING_FOR_EVER = {
    "tengo": 'enum := import("enum"); m := {}; m.f = func(self)(...a) { return enum.map([1], self.f) }; m.f()',
    "bhasa": "ধরি f = ফাংশন(x) { ম্যাপ([1], f) }; f(1)",
}
IN_A_THREAD = """
import sys, threading
from quintet import QuintetError, Session

def run():
    try:
        Session(sys.argv[1]).run(sys.argv[2])
    except QuintetError as error:
        print(error.location.line, "internal" in error.message)
"""
STACKS = {
    "a thread": "threading.Thread(target=run).start()",
    "a small thread": "threading.stack_size(1 << 20); threading.Thread(target=run).start()",
    "a hard limit": "import resource; resource.setrlimit(resource.RLIMIT_STACK, (8 << 20, 8 << 20)); run()",
}


def python(code, *arguments):
    done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True)
    return done.returncode, done.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="needs the size of a thread's stack")
@pytest.mark.parametrize("stack", STACKS)
@pytest.mark.parametrize(("language", "source"), [*SORTING_FOR_EVER.items(), *CALLING_FOR_EVER.items()])
def test_endless_recursion_through_a_builtin_is_an_error(language, source, stack):
    assert python(IN_A_THREAD + STACKS[stack], language, source) == (0, "1 False\n")


@pytest.mark.skipif(sys.platform != "linux", reason="needs resource limits")
def test_sessions_on_several_threads_leave_the_limits_as_they_were():
    code = """
import resource, sys, threading
from quintet import Session

def limits():
    return resource.getrlimit(resource.RLIMIT_STACK), sys.getrecursionlimit(), sys.get_int_max_str_digits()

before, first_in, second_in = limits(), threading.Event(), threading.Event()
first, second = Session("tcl"), Session("tcl")
first.define("wait", lambda: (first_in.set(), second_in.wait())[1])
second.define("wait", lambda: (second_in.set(), worker.join())[1])
worker = threading.Thread(target=first.run, args=("wait",))
worker.start()
first_in.wait()
second.run("wait")
print(limits() == before)
"""
    assert python(code) == (0, "True\n")


def test_pygments_keeps_its_own_file_names_and_loads_no_language():
    code = """
import sys
from pygments.lexers import get_lexer_for_filename
print(*(hasattr(get_lexer_for_filename(name), "language") for name in ("a.tcl", "a.bas", "a.pas", "a.tengo")))
print([name for name in sys.modules if name.endswith((".highlighting", ".library"))])
print([text for _, text in get_lexer_for_filename("a.tengo").get_tokens("x := 1")][2])
"""
    assert python(code) == (0, "False False False True\n[]\n:=\n")


# Set-up, an entry that calls `inner` from a loop, the entry that `inner` runs, and the outer entry's value.
REENTERING = {
    "tengo": (
        "n := 1; f := func() { return 1 }",
        "for i := 0; i < 2; i++ { n += f(); inner() }; n + f()",
        "n *= 2.5; f = func() { return 10 }",
    ),
    "bhasa": (
        "ধরি n = 1; ধরি f = ফাংশন() { 1 }",
        "পর্যন্ত (ধরি i = 0; i < 2; i = i + 1) { n = n + f(); inner() }; n + f()",
        "n = n * 2.5; f = ফাংশন() { 10 }",
    ),
    "bazzbasic": (
        "LET n$ = 1\nDEF FN f$()\nRETURN 1\nEND DEF",
        "FOR i$ = 1 TO 2 : n$ += FN f$() : FN inner$() : NEXT : n$ + FN f$()",
        "n$ *= 2.5\nDEF FN f$()\nRETURN 10\nEND DEF",
    ),
    "dwscript": (
        "var n := 1.0; function F: Integer; begin Result := 1 end;",
        "for var i := 1 to 2 do begin n += F; inner() end; n + F",
        "n *= 2.5; function F: Integer; begin Result := 10 end;",
    ),
    "tcl": (
        "set n 1; proc f {} { return 1 }",
        "for {set i 0} {$i < 2} {incr i} { set n [expr {$n + [f]}]; inner }; expr {$n + [f]}",
        "set n [expr {$n * 2.5}]; proc f {} { return 10 }",
    ),
}


@pytest.mark.parametrize("language", REENTERING)
def test_an_entry_sees_what_a_nested_run_changed(language):
    setup, outer, inner = REENTERING[language]
    session = Session(language)
    session.run(setup)
    session.define("inner", lambda: (session.run(inner), 0)[1])
    assert session.run(outer) == ((1 + 1) * 2.5 + 10) * 2.5 + 10


DOUBLING = [
    ("tengo", 's := "ab"; for { s += s }'),
    ("tengo", 'm := {s: "ab"}; for { m.s = m.s + m.s }'),
    ("tengo", 's := "ab"; for { t := s + s; s = t }'),
    ("bhasa", 'ধরি s = "ab"; যতক্ষণ (সত্য) { s = s + s }'),
    ("dwscript", "var s := 'ab'; while True do s += s;"),
    ("dwscript", "var a := ['ab']; while True do a[0] := '' + a[0] + a[0];"),
    ("tcl", "set s ab; while 1 { append s $s }"),
    ("tcl", 'set s ab; while 1 { set s "$s$s" }'),
    ("bazzbasic", 'LET s$ = "ab" : WHILE 1 : s$ += s$ : WEND'),
    ("bazzbasic", 'LET s$ = "ab", t$ : WHILE 1 : t$ = s$ : s$ = s$ + t$ : WEND'),
    ("bazzbasic", 'DIM a$ : a$(0) = "ab" : WHILE 1 : a$(0) += a$(0) : WEND'),
]
CAPPED = """
import resource, sys
from quintet import QuintetError, Session
session = Session(sys.argv[1])
session.run(sys.argv[2])
with open("/proc/self/statm") as sizes:
    used = int(sizes.read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + int(sys.argv[3]), resource.RLIM_INFINITY))
try:
    session.run(sys.argv[4])
except QuintetError as error:
    print(error.message.partition(":")[0], *(session.run(entry) for entry in sys.argv[5:]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
@pytest.mark.parametrize(("language", "source"), DOUBLING)
def test_doubling_a_string_stops_at_the_size_limit(language, source):
    assert python(CAPPED, language, "", str(3 << 29), source) == (0, "the string is too large\n")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
@pytest.mark.parametrize(
    ("language", "setup", "append", "length"),
    [
        (
            "dwscript",
            "var p := StringOfChar('x', 100000000); var a := [p];",
            "a[0] := a[0] + p;",
            "Length(a[0])",
        ),
        (
            "tengo",
            'p := import("text").repeat("x", 100000000); a := [p]',
            "for { a[0] = a[0] + p }",
            "len(a[0])",
        ),
    ],
)
def test_a_string_survives_an_append_that_runs_out_of_memory(language, setup, append, length):
    assert python(CAPPED, language, setup, str(120 << 20), append, length) == (0, "out of memory 100000000\n")


def test_nested_repetitions_in_a_pattern_are_refused():
    error = Session().run('string(import("text").re_match("((a{1000}){1000}){1000}", "a"))')
    assert "invalid repeat count" in error
    assert Session().run('import("text").re_match("(a{10}){100}", "a")') is False
    with pytest.raises(QuintetError, match="too complex"):
        Session("tcl").run("regexp {((a{255}){255}){255}} a")
