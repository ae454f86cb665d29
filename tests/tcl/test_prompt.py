"""Tcl at the prompt."""

import ast

import pytest
from pygments.token import Comment, Keyword, Name, Number, String, Text

from quintet.interpreter.frame.editor import Fit
from quintet.interpreter.frame.source import Source

from support import completions, shown, workspace
from support.terminal import ENTER


@pytest.fixture(scope="module")
def space():
    space = workspace("tcl")
    shown(space, "set total 5; set ages(ada) 36; proc greet {name {greeting hi}} {}")
    shown(space, "namespace eval geo {variable pi 3; proc area {r} {}; namespace export *; namespace ensemble create}")
    shown(space, "oo::class create Pet {method speak {times} {}; method Secret {} {}}; set rex [Pet new]")
    shown(space, "interp create kid; package ifneeded shapes 1.0 {}")
    return space


@pytest.mark.parametrize(
    ("before", "offered"),
    [
        ("lrev", ["lreverse"]),
        ("puts [gre", ["greet"]),
        ("if {1} {\n  lrev", ["lreverse"]),
        ("proc mine {} {}; min", ["mine"]),
        ("string to", ["tolower", "totitle", "toupper"]),
        ("lsort -in", ["-increasing", "-index", "-indices", "-integer"]),
        ("string is dig", ["digit"]),
        ("puts $to", ["total"]),
        ('puts "sum: $to', ["total"]),
        ("puts $ages(a", ["ada)"]),
        ("puts $geo::", ["geo::pi"]),
        ("proc f {width} {\n  puts $wi", ["width"]),
        ("incr to", ["total"]),
        ("::geo::a", ["::geo::area"]),
        ("geo a", ["area"]),
        ("$rex ", ["destroy", "speak"]),
        ("Pet ", ["create", "destroy", "new"]),
        ("kid is", ["issafe"]),
        ("oo::cl", ["oo::class"]),
        ("info class sup", ["superclasses"]),
        ("oo::class create A {\n  constr", ["constructor"]),
        ("oo::class create A {method walk {} {}; method go {} {my wa", ["walk"]),
        ("oo::define Pet method go {} {nextt", ["nextto"]),
        ("package require shap", ["shapes"]),
        ("expr {1 + sq", ["sqrt("]),
        ('puts "lrev', []),
        ("puts lrev", []),
        ("# lrev", []),
    ],
)
def test_completion(space, before, offered):
    assert completions(space, before) == offered


@pytest.mark.parametrize(
    ("before", "usage", "current"),
    [
        ("lrange $l ", "lrange list first last", "first"),
        ("puts [string range {a b} 0 e", "string range string first last", "last"),
        ("lrange [list a b] 0", "lrange list first last", "first"),
        ("lsort -index 1 ", "lsort ?options? list", "list"),
        ("lsort -ind", "lsort ?options? list", "?options?"),
        ("puts ", "puts ?-nonewline? ?channel? string", "string"),
        ("puts stderr ", "puts ?-nonewline? ?channel? string", "string"),
        ("lappend l a b ", "lappend varName ?value ...?", "?value ...?"),
        ("greet Ada ", "greet name ?greeting?", "?greeting?"),
        ("geo area ", "geo area r", "r"),
        ("expr {hypot(abs(1), ", "hypot(x, y)", "y"),
    ],
)
def test_the_signature_marks_the_current_argument(space, before, usage, current):
    signature, position = space.editor.call_at(before)
    assert (str(signature), signature.parameters[position]) == (usage, current)


@pytest.mark.parametrize("text", ["proc f {} {", 'puts "a', "puts [list", "puts a \\", "set x ${a", "# {\nif 1 {"])
def test_unfinished_input(space, text):
    assert space.editor.is_unfinished(text)


@pytest.mark.parametrize("text", ["# {", "puts a{", 'puts "{"', "puts \\{", "puts {a}b", "puts a\\\\", "::set x 1"])
def test_finished_input(space, text):
    assert not space.editor.is_unfinished(text)


@pytest.mark.parametrize(
    ("before", "line", "level"),
    [
        ("proc f {} {\n", "", 1),
        ("proc f {} {\n    if {1} {\n", "", 2),
        ("if {1} {\n    puts a\n", "} else {", 0),
        ("set d [list {\n", "", 1),
        ("list a \\\n", "", 1),
        ('puts "a\n', "", None),
    ],
)
def test_indentation(space, before, line, level):
    assert space.editor.indentation(before, line) == level


def test_highlighting(space):
    text = 'proc f {list} {\n  # note\n  if {$n > 10} {puts "a [string trim $s]"}\n  regexp {["#]} set\n}'
    kinds = {piece: kind for _, kind, piece in space.editor.lexemes(text)}
    expected = {"proc": Keyword, "f": Name.Function, "list": Text, "# note": Comment.Single, "$n": Name.Variable}
    expected |= {"10": Number, "a": String.Double, "trim": Name.Builtin, "regexp": Name.Builtin, "set": Text}
    assert {piece: kinds[piece] for piece in expected} == expected


def test_values_are_shown_as_tcl_writes_them():
    space = workspace("tcl")
    assert shown(space, "list a {b c} {} [dict create k [list 1 2]] [list x] [list]") == "a {b c} {} {k {1 2}} x {}"
    assert shown(space, "set s {}") == ""
    assert shown(space, r"string cat a\n\x1b\[31m") == r'"a\n\x1b\[31m"'
    lines = shown(space, "lseq 1000000").splitlines()
    assert (lines[0], lines[-1], len(lines) < 10) == ("{", "}", True)
    assert lines[-2].endswith("… 999900 more")


def test_variables_are_the_users_own(space):
    assert set(space.engine.variables()) == {"Pet", "kid", "rex", "total", "ages", "greet", "geo"}
    assert space.engine.variables()["ages"] == {"ada": 36}


@pytest.mark.parametrize(
    ("text", "fit"),
    [
        ("proc f {} {}\nf\nputs 1", Fit.COMPILES),
        ("set x 1\nputz $x", Fit.PARSES),
        ("x := [1, 2]", Fit.NOT_AT_ALL),
        ("for i := 0; i < 3; i++ { println(i) }", Fit.NOT_AT_ALL),
        ("if x > 1 { println(x) }", Fit.NOT_AT_ALL),
    ],
)
def test_text_fits_only_if_its_commands_do(space, text, fit):
    assert space.editor.fit(text) is fit


def test_the_python_of_an_entry_can_be_shown_without_running_it():
    space = workspace("tcl")
    program = space.engine.compile(Source("proc f {n} {expr {$n % 7}}; puts [f 9]"), final=False)
    assert "% 7" in ast.unparse(ast.Module(list(program.python), []))
    assert not space.engine.variables()


def test_a_session_in_a_terminal(start):
    terminal = start("-l", "tcl")
    terminal.type("proc double {n} {")
    terminal.send(ENTER)
    terminal.type("expr {2 * $n}}")
    terminal.send(ENTER)
    terminal.ready()
    terminal.run("::double 21")
    terminal.see_line("42")
    terminal.run("incr _")
    terminal.see_line("43")
    terminal.type("string toup")
    terminal.send("\t")
    terminal.see_cursor_line("tcl> string toupper")
    terminal.type(" abc")
    terminal.see("string toupper string ?first? ?last?")
    terminal.send(ENTER)
    terminal.see_line("ABC")


def test_ctrl_c_passes_through_catch(start):
    terminal = start("-l", "tcl")
    terminal.type("echo spin ning; while 1 {catch {while 1 {set seen yes}}}")
    terminal.send(ENTER)
    terminal.see_line("spin ning")
    terminal.send("\x03")
    terminal.see("Interrupted")
    terminal.ready()
    terminal.run("expr {6 * 7}")
    terminal.see_line("42")
