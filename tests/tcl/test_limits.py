"""Large programs run, and absurd ones get a positioned error."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quintet import QuintetError, Session
from quintet.builtins.tcl import library
from quintet.builtins.tcl.runtime.notation import join_list, split_list

from support import failure, output

LARGE = {
    "recursion": ("proc f {n} {if {$n == 0} {return 0}; expr {1 + [f [incr n -1]]}}; puts [f 5000]", "5000"),
    "recursion through uplevel": (
        "proc f {n} {if {$n} {uplevel 1 [list f [incr n -1]]} else {puts end}}; f 5000",
        "end",
    ),
    "recursion through apply": (
        "set f {{f n} {if {$n} {apply $f $f [incr n -1]} {puts end}}}; apply $f $f 5000",
        "end",
    ),
    "terms": ("set x 1; puts [expr {" + " + ".join(["$x"] * 5000) + "}]", "5000"),
    "compiled terms": ("proc f {x} {expr {" + " + ".join(["$x"] * 5000) + "}}; puts [f 1]", "5000"),
    "branches": (
        "proc f {x} {if {$x == 0} {} "
        + " ".join(f"elseif {{$x == {n}}} {{puts {n}}}" for n in range(1, 1001))
        + "}; f 1000",
        "1000",
    ),
    "loops": (
        "proc f {} {"
        + "".join(f"for {{set i{n} 0}} {{$i{n} < 1}} {{incr i{n}}} {{ catch {{" for n in range(50))
        + "lappend l x"
        + "}}" * 50
        + "; puts $l}; f",
        "x",
    ),
    "loops at the top": ("foreach x {1} {" * 50 + "incr n" + "}" * 50 + "; puts $n", "1"),
    "brackets": ("proc f {} {puts " + "[string trim " * 500 + "x" + "]" * 500 + "}; f", "x"),
    "digits": ('proc f {} {set n [expr {10 ** 9000}]; puts [string length <$n>][expr {"$n " == $n}]}; f', "90031"),
    "stars": ("puts [string match " + "*a" * 50 + "b [string repeat a 200]]", "0"),
}


@pytest.mark.parametrize("name", LARGE)
def test_a_large_program_runs(name):
    source, printed = LARGE[name]
    assert output("tcl", source) == printed + "\n"


ABSURD = {
    "recursion": ("proc f {} {f}; f", "too many nested evaluations"),
    "finally": ("proc f {} {try {f} finally {}}; f", "too many nested evaluations"),
    "rethrow": ("proc f {} {catch f m o; return -options $o $m}; f", "too many nested evaluations"),
    "eval": ("set s {eval $s}; eval $s", "too many nested evaluations"),
    "alias": ("interp alias {} a {} a; a", "too many nested evaluations"),
    "sorting": ("proc f {a b} {lsort -command f {1 2}}; f 1 2", "too many nested evaluations"),
    "brackets": ("[" * 100_000, "nested too deeply"),
    "parentheses": ("expr {" + "(" * 100_000 + "}", "nested too deeply"),
    "braces": ("{" * 100_000, "missing close-brace"),
    "nested list": ("for {set i 0} {$i < 100000} {incr i} {set l [list [lappend l] x]}; puts $l", "too many nested"),
    "groups": ("regexp [string repeat ( 100000] x", "too complex"),
    "repeat": ("string repeat abc 99999999999", "too large"),
    "lrepeat": ("lrepeat 99999999999 a", "too large"),
    "lseq": ("lseq 99999999999", "too large"),
    "power": ("expr {9 ** 9 ** 9}", "exponent too large"),
    "shift": ("expr {1 << 99999999999}", "too large"),
    "width": ("format %99999999999d 1", "too large"),
    "star": ("format %.*f 99999999999 1", "too large"),
    "bytes": ("binary format x99999999999", "too large"),
}


@pytest.mark.parametrize("name", ABSURD)
def test_an_absurd_program_gets_a_positioned_error(name):
    source, message = ABSURD[name]
    error = failure("tcl", source)
    assert message in error.message
    assert error.location.line == 1


def test_endless_recursion_can_be_caught():
    assert output("tcl", "proc f {} {f}; puts [catch f]; puts [info level]") == "1\n0\n"


@pytest.mark.parametrize(
    "guard", ["catch {%s}", "try {%s} on error {} {} finally {}", "try {error x} on error {} {%s}"]
)
@pytest.mark.parametrize("place", ["%s", "proc f {} {%s}; f"])
def test_nothing_catches_an_interrupt_or_an_exit(guard, place):
    def interrupt():
        raise KeyboardInterrupt

    session = Session("tcl")
    session.define("interrupt", interrupt)
    with pytest.raises(KeyboardInterrupt):
        session.run(place % guard % "interrupt")
    with pytest.raises(QuintetError, match="exited with status 3"):
        session.run(place % guard % "exit 3")
    assert session.run("info level") == 0


HARMLESS = [
    builtin
    for topic in library.topics()
    for builtin in topic.builtins
    if builtin.full_name not in ("exit", "after", "time", "while", "for")
]
ODD_VALUES = [
    "",
    "0",
    "-1",
    "end",
    "1.5",
    "NaN",
    "1e999",
    "9" * 30,
    "a",
    "a b c",
    "{",
    "a(b)",
    "::",
    "\0",
    "\ud800",
    "%",
    "*",
]


@given(st.data())
def test_a_builtin_given_odd_arguments_fails_as_tcl_does(data):
    session = Session("tcl", stdout=io.StringIO(), stdin=io.StringIO(), sandbox=True)
    for builtin in data.draw(st.lists(st.sampled_from(HARMLESS), min_size=5, max_size=5)):
        arguments = data.draw(st.lists(st.sampled_from([*ODD_VALUES, *builtin.options]), max_size=5))
        session.define("call", [*builtin.full_name.split(), *arguments])
        assert session.run("catch $call") in range(5)


@given(st.lists(st.text(alphabet='ab {}[]"\\$;#\n\t', max_size=6), max_size=4))
def test_a_list_reads_back_as_its_elements_and_as_a_command(elements):
    assert split_list(join_list(elements)) == elements
    session = Session("tcl")
    session.define("script", join_list(["list", *elements]))
    assert (session.run("eval $script") or []) == elements
