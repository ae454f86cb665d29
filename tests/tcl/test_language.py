"""Tcl 9 and Feather where they differ from tclsh 8.6, errors and their places, and the Python API."""

import io

import pytest

from quintet import QuintetError, Session, detect_language
from quintet.builtins.tcl import library
from quintet.builtins.tcl.runtime.callables import Foreign

from support import failure, output, shown, workspace


@pytest.mark.parametrize(
    ("source", "result"),
    [
        ("expr {010 + 0d10 + 1_0 + 0b1_0 + 0o7}", "39"),
        ("expr {int(1e19)}", "10000000000000000000"),
        ("expr {2 # two\n * 4}", "8"),
        ('list [expr {"9" lt "10"}] [expr {on}] [expr {"on" eq on}]', "0 1 1"),
        ("list [expr {isnan(sqrt(-4))}] [expr {isinf(-1e999)}] [expr {NaN == NaN}]", "1 1 0"),
        ("format {%d %hd %lld} 4294967298 32768 18446744073709551618", "2 -32768 18446744073709551618"),
        ("format {%#o %#X %#06d %#x %u} 9 171 -7 0 -2", "0o11 0xAB -0d007 0 4294967294"),
        ("format {%a %.1A %#a %p %5f} 0.75 255 1 4096 -Inf", "0x1.8p-1 0X1.0P+8 0x1.p+0 0x1000  -Inf"),
        ("format {%2$*s|%1$s} x 3 y", "  y|x"),
        ("list [scan 4294967298 %d] [scan 4294967298 %ld] [scan 1[string repeat 0 20] %lld]", f"2 4294967298 {10**20}"),
        ("string length \\U1F600", "1"),
        ("string insert abc end-1 _", "ab_c"),
        (
            "list [lseq 3] [lseq 3 1] [lseq 0 count 3 by 5] [lseq 0 0.3 0.1]",
            "{0 1 2} {3 2 1} {0 5 10} {0.0 0.1 0.2 0.3}",
        ),
        ("set l {a {b c} d}; list [lpop l 1 0] [lpop l] [ledit l end+1 end+1 e] [lremove $l 0]", "b d {a c e} {c e}"),
        ("lsearch -stride 2 -index 1 -inline -all {a x b y c x} x", "a x c x"),
        ("dict getwithdefault {a {b 1}} a c none", "none"),
        ("regsub -all -command {[a-z]+} {one 2 three} {string toupper}", "ONE 2 THREE"),
        ("set x 1; namespace eval n {set x 2}; list $x $n::x", "1 2"),
        ("proc a::b::f {} {namespace current}; set c::v 1; list [a::b::f] [namespace exists c]", "::a::b 1"),
        ("proc f {} {return -colour red x}; catch f value options; dict get $options -colour", "red"),
        ("catch {try {throw A a} finally {throw B b}} m o; list $errorCode [dict get $o -during -errorcode]", "B A"),
        ("proc f {x} {error no}; proc g {} {f 1}; catch g; info errorstack", "INNER {error no} CALL {f 1} CALL g"),
        ("const N 1; list [catch {set N 2} m] $m", '1 {can\'t set "N": variable is a constant}'),
        ("echo a {b  c} {}", "a b  c "),
        ("list [catch {string repeat a 9999999999999}] [catch {expr {1 +}}]", "1 1"),
    ],
)
@pytest.mark.parametrize("place", ["%s", "foreach once {1} {set kept [%s]}; set kept"])
def test_a_script_gives_its_value(source, result, place):
    assert shown(workspace("tcl"), place % source) == result


def test_error_info_tells_the_way_an_error_came():
    source = "proc inner {} {\n  set x 1\n  error boom\n}\nproc outer {} { inner }\ncatch outer; puts $errorInfo"
    assert output("tcl", source).splitlines() == [
        "boom",
        "    while executing",
        '"error boom"',
        '    (procedure "inner" line 3)',
        "    invoked from within",
        '"inner"',
        '    (procedure "outer" line 1)',
        "    invoked from within",
        '"outer"',
    ]


@pytest.mark.parametrize(
    ("source", "message", "line", "column", "hint"),
    [
        ("set total 1\nputs $totl", 'can\'t read "totl": no such variable', 2, 6, "did you mean 'total'?"),
        ("proc f {count} {\n  puts $cuont\n}\nf 1", '"cuont": no such variable', 2, 8, "did you mean 'count'?"),
        ("set g 1\nproc f {} {return $g}\nf", "no such variable", 2, 19, 'declare "global g"'),
        ("\n  lsrot {b a}", 'invalid command name "lsrot"', 2, 3, "did you mean 'lsort'?"),
        ("string lenght a", 'unknown or ambiguous subcommand "lenght"', 1, 1, "did you mean 'length'?"),
        ("expr {sqr(2)}", 'invalid command name "tcl::mathfunc::sqr"', 1, 7, "did you mean 'sqrt'?"),
        ("if {0} {\n}\nelse {\n}", 'invalid command name "else"', 3, 1, "same line"),
        ("proc f {} {\n  expr {1 +\n    2 / 0}\n}\nf", "divide by zero", 3, 7, None),
        ("if {1} {\n  expr {x + 1}\n}", 'invalid bareword "x"', 2, 9, "write $x"),
        ("proc f {} {\n  puts {a}b\n}\nf", "extra characters after close-brace", 2, 11, None),
        ('puts "a\nb', 'missing "', 1, 6, None),
        ("proc run {s} {uplevel $s}\nrun {\n  error here\n}", "here", 3, 3, None),
        ("switch a {\n  a {\n    error here\n  }\n}", "here", 3, 5, None),
        ("apply {{} {\n  error here\n}}", "here", 2, 3, None),
        ("set s error\n eval $s made", "made", 2, 2, None),
        ("proc f {} {\n  break\n}\nf", 'invoked "break" outside of a loop', 2, 3, None),
        ("puts a\nreturn -code error late", "late", 2, 1, None),
        ("oo::class create A {\n method m {} {\n  error here}}\n[A new] m", "here", 3, 3, None),
        ("oo::class create A {method run {} {}}\n[A new] rnu", 'unknown method "rnu"', 2, 1, "did you mean 'run'?"),
        ("coroutine c apply {{} {yield\n  error here}}\nc", "here", 2, 3, None),
        ("[interp create] eval {\n  error here}", "here", 2, 3, None),
        ("vwait forever", "would wait forever", 1, 1, None),
        ("package require no_such_thing", "can't find package no_such_thing", 1, 1, "TCLLIBPATH"),
        ("package require Tk", "does not support Tk", 1, 1, None),
        ("load libx.so", "does not support binary extensions", 1, 1, None),
        ("usage for x", "does not support Feather's usage", 1, 1, None),
    ],
)
def test_an_error_names_its_cause_and_place(source, message, line, column, hint):
    error = failure("tcl", source)
    assert message in error.message
    assert (error.location.line, error.location.column) == (line, column)
    assert not hint or hint in error.hint


@pytest.mark.parametrize("prefix", ["", "eval {}; "], ids=["frameless", "framed"])
def test_an_error_carries_the_call_stack(prefix):
    source = f"proc a {{}} {{{prefix}try {{error x}} finally {{}}}}\nproc b {{}} {{{prefix}a }}\nforeach n {{1}} b"
    assert [(f.function, f.location.line) for f in failure("tcl", source).stack] == [("a", 1), ("b", 2), (None, 3)]


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ("proc f {} {llength {a b}}; puts [f]; proc llength {x} {return new}; puts [f]", "2 new"),
        ("proc f {} {puts [incr n]; proc incr {x} {return new}; puts [incr n]}; f", "1 new"),
        ("foreach n {1 2} {puts [string length ab]; proc string {args} {return new}}", "2 new"),
        ("proc g {} {}; proc f {} {set x 1; g; puts $x}; f; proc g {} {uplevel {incr x}}; f", "1 2"),
        ("proc f {} {set x 1; g; puts $x}; proc unknown {args} {upvar x y; incr y}; f", "2"),
        ("proc f {} {incr ::n}; f; trace add variable n write {apply {{args} {puts traced}}}; f", "traced"),
        ("proc f {} {set x 1}; f; trace add execution set enter {apply {{c op} {puts [lindex $c 1]}}}; f", "x"),
        ("proc f {} {expr {abs(-1)}}; puts [f]; proc tcl::mathfunc::abs {x} {return 9}; puts [f]", "1 9"),
        ("proc f {} {set a 1; set b 2; upvar 0 a c; foreach n {1} {puts $c; upvar 0 b c; puts $c}}; f", "1 2"),
        ("proc see {} {global i; puts $i}; for {set i 0} {$i < 2} {incr i} see", "0 1"),
        ("set a 0; upvar 0 a b; foreach n {1 2} {incr a; puts $b}", "1 2"),
        ("proc g {n} {set n y; upvar $n v; set v 2}; proc f {} {set x 1; set y 1; g x; puts $x$y}; f", "12"),
        ("for {set i 0} {$i < 20} {incr i} {proc f {} [list return $i]; proc g {} f; incr t [g]}; puts $t", "190"),
        ("proc g {} {proc ::llength x {return X}}; proc f {} {puts [g][llength a]}; f", "X"),
        ("proc g {} {proc ::llength x {return X}}; proc f {} {puts [llength [g]]}; f", "X"),
        ("proc g {} {proc ::tcl::mathfunc::abs x {return 7}; return 1}; proc f {} {expr {abs([g])}}; puts [f]", "7"),
        ("proc g {} {proc ::llength x {return 0}}; proc f {} {while {[llength a]} {puts [incr n][g]}}; f", "1"),
        ("proc f {} {set l {}; foreach n {1 2 3} {lappend l $n; lappend all $l}; puts $all}; f", "1 {1 2} {1 2 3}"),
        ("proc f {} {foreach n {1 2} {lappend l $n; lappend all [lindex $l {}]}; puts $all}; f", "1 {1 2}"),
    ],
)
def test_compiled_code_notices_what_changes_under_it(source, printed):
    assert output("tcl", source).split() == printed.split()


@pytest.mark.parametrize("change", ["lappend v $n", "lset v 0 $n", "dict set v k $n", "dict lappend v k $n"])
@pytest.mark.parametrize(
    "place", ["%s", "proc f {} {%s}; f", "proc f {} {global v; %s}; f", "proc f {} {upvar v v; eval {}; %s}; f"]
)
def test_an_unshared_value_is_changed_in_place(change, place):
    session, seen = Session("tcl"), []
    machine = session._engine.machine

    machine.add_command(machine.root, "note", Foreign(lambda arguments: seen.append(id(arguments[0])) or ""))
    session.run(place % f"set v {{k 0}}; foreach n {{1 2 3 4}} {{{change}; catch {{error x}}; note $v}}")
    assert len(seen) == 4
    assert len(set(seen)) == 1


def test_a_failed_entry_keeps_what_it_finished():
    session = Session("tcl")
    with pytest.raises(QuintetError):
        session.run("set s {}; for {set i 0} {$i < 5} {incr i} {append s $i; if {$i == 2} {error stop}}")
    with pytest.raises(QuintetError):
        session.run("set i 9; puts {")
    assert session.run("list $i $s") == [2, "012"]


def test_python_data_and_functions_go_in_and_out():
    session = Session("tcl")
    session.define("data", {"name": "a b", "sizes": (1, 2.5), "flag": True, 3: None})
    session.define("total", lambda items: sum(items))
    assert session.run("dict set data sum [total [dict get $data sizes]]") == {
        "name": "a b",
        "sizes": [1, 2.5],
        "flag": 1,
        "3": "",
        "sum": 3.5,
    }
    assert session.run("catch {total 5} message; set message").startswith("total raised TypeError")
    assert session.run("set nothing {}") is None
    with pytest.raises(TypeError):
        session.define("bad", object())


def test_input_and_arguments_reach_the_program():
    source = "while {[gets stdin line] >= 0} {puts [string reverse $line]}; puts [eof stdin]$argc"
    assert output("tcl", source, stdin="ab\r\ncd") == "ba\ndc\n10\n"


@pytest.mark.parametrize("source", ["open a w", "source a", "exec ls", "glob *", "file exists .", "eval {cd ..}"])
@pytest.mark.parametrize("place", ["%s", "proc f {} {%s}; f"])
def test_the_sandbox_refuses_the_machine(source, place):
    session = Session("tcl", sandbox=True)
    with pytest.raises(QuintetError, match="the sandbox allows no access"):
        session.run(place % source)
    assert session.run("info exists env") == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_text_files_are_read_as_people_save_them(encoding, tmp_path):
    (tmp_path / "a.txt").write_bytes("é\r\nb".encode(encoding))
    assert Session("tcl").run("set f [open a.txt]; list [gets $f] [read $f] [close $f]") == ["é", "b", ""]


def test_a_file_that_is_left_open_is_written(tmp_path):
    Session("tcl", stdout=io.StringIO()).run("puts [open a.txt w] kept")
    assert (tmp_path / "a.txt").read_text() == "kept\n"


@pytest.mark.parametrize(
    "source", ["puts hello", "set x 5", "lsort {b a}", "foreach x $l {\n  incr n\n}", "string length abc"]
)
def test_short_snippets_are_recognised(source):
    assert detect_language(source) == "tcl"


def test_the_names_of_topics_that_load_late_are_those_declared():
    for path, listed in library.TOPICS.items():
        topic = library.topic(path)
        assert listed in ("", None, topic.prefix or " ".join(topic.declarations))
