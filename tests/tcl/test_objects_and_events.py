"""What tclsh 8.6 cannot confirm of objects, coroutines, events, channels and child interpreters."""

import gzip
import io
import os
import signal
import subprocess
import sys
import threading

import pytest

from quintet import QuintetError, Session

from support import failure, output, shown, workspace


@pytest.mark.parametrize(
    ("source", "result"),
    [
        ("oo::class create A {classmethod who {} {self}}; oo::class create B {superclass A}; B who", "::B"),
        (
            "oo::class create A {private variable x; method a {} {incr x}};"
            "oo::class create B {superclass A; variable x; method b {} {incr x 10}};"
            "B create b; list [b a] [b b] [b a]",
            "1 10 2",
        ),
        (
            "oo::class create A {method m -private {} {return A}; method ask {other} {$other m}};"
            "oo::class create B {superclass A; method try {} {catch {my m}}}; list [[A new] ask [B new]] [[B new] try]",
            "A 1",
        ),
        ("oo::abstract create A; oo::class create B {superclass A}; list [catch {A new}] [B create b]", "1 ::b"),
        ("oo::singleton create S; list [expr {[S new] eq [S new]}] [catch {[S new] destroy}]", "1 1"),
        (
            "oo::configurable create P {variable x; property x -set {set x [expr {$value * 2}]} y -kind readable -get"
            " {return 1}}; P create p; p configure -x 4; list [p configure] [catch {p configure -y 2} m] $m",
            '{-x 8 -y 1} 1 {property "-y" is read only}',
        ),
        ("proc link {} {return mine}; oo::class create A {method m {} link}; [A new] m", "mine"),
        ("array default set a 5; proc f {} {incr ::a(x); list $::a(x) $::a(y) [info exists ::a(y)]}; f", "6 5 0"),
        ("set x 1; namespace eval n {unset -nocomplain x; list [info exists x] $x [info exists env]}", "0 1 1"),
        ("binary encode hex [binary format QR NaN Inf]", "7ff80000000000007f800000"),
        ("string length \\ud83d\\ude00", "1"),
        ("list [package vsatisfies [package provide Tcl] 8.2] [package vsatisfies 9.0.0 8.2]", "1 0"),
    ],
)
def test_a_script_gives_its_value(source, result):
    assert shown(workspace("tcl"), source) == result


def test_objects_share_one_compiled_method_and_their_deaths_leave_it_valid():
    session = Session("tcl")
    session.run("oo::class create A {variable n; method up {} {incr n}}; [A new] up")
    generation = session._engine.machine.bindings.generation
    assert (
        session.run("for {set i 0} {$i < 50} {incr i} {set a [A new]; incr total [$a up]; $a destroy}; set total") == 50
    )
    assert session._engine.machine.bindings.generation == generation


def test_twenty_thousand_coroutines_are_alive_at_once():
    source = """
        proc hold {n} {yield; return $n}
        for {set i 0} {$i < 20000} {incr i} {coroutine c$i hold $i}
        for {set i 0} {$i < 20000} {incr i} {incr total [c$i]}
        puts $total
    """
    assert output("tcl", source) == "199990000\n"


def test_a_coroutine_waits_from_one_entry_to_the_next_but_stays_in_its_thread():
    session, results = Session("tcl"), []
    session.run("coroutine c apply {{} {while 1 {yield [incr n]}}}")
    thread = threading.Thread(target=lambda: results.append(session.run("catch c why; set why")))
    thread.start()
    thread.join()
    assert (results, session.run("c")) == (['coroutine "c" belongs to another thread'], 2)


@pytest.fixture
def interrupted_soon():
    def interrupt(*_):
        raise KeyboardInterrupt

    former = signal.signal(signal.SIGALRM, interrupt)
    yield lambda: signal.setitimer(signal.ITIMER_REAL, 0.1)
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, former)


@pytest.mark.parametrize(
    "source",
    [
        "after 60000 {}; vwait never",
        "after 0 {while 1 {}}; vwait never",
        "coroutine c apply {{} {catch {while 1 {}}}}",
        "oo::class create A {destructor {while 1 {}}}; rename [A new] {}",
        "[interp create] eval {catch {while 1 {}}}",
        "gets [lindex [chan pipe] 0]",
        "expr {[string repeat 7 20000000] + 1}",
    ],
)
def test_ctrl_c_stops_it_and_leaves_the_session_usable(source, interrupted_soon):
    session = Session("tcl")
    with pytest.raises(KeyboardInterrupt):
        interrupted_soon()
        session.run(source)
    assert session.run("list [info level] [info coroutine] [trace info variable never]") == [0, "", []]


def test_timers_fire_while_the_prompt_waits():
    space = workspace("tcl")
    assert space.engine.poll() is None
    shown(space, "after 60000 {puts late}; after 0 {puts now}; after 0 {error oops}")
    assert space.engine.poll() == 0
    space.engine.run_pending()
    assert space.console.stdout.getvalue().endswith("now\n")
    assert space.console.stderr.getvalue().startswith("<input>:1:55: oops\n")
    assert 50 < space.engine.poll() <= 60


@pytest.mark.parametrize(
    "source", ["open |ls", "socket 127.0.0.1 1", "exec ls &", "tcl::file::exists .", "source x", "chan pipe"]
)
@pytest.mark.parametrize(
    "place", ["%s", "[interp create] eval {%s}", "[interp create] eval {[interp create] eval {%s}}"]
)
def test_the_sandbox_holds_in_a_child(source, place):
    with pytest.raises(QuintetError, match="the sandbox allows no access"):
        Session("tcl", sandbox=True).run(place % source)


def test_the_sandbox_holds_for_hidden_commands_and_packages(tmp_path):
    (tmp_path / "pkgIndex.tcl").write_text("package ifneeded a 1 {package provide a 1}")
    (tmp_path / "a-1.tm").write_text("")
    (tmp_path / "tclIndex").write_text("set auto_index(f) {proc f {} {}}")
    session = Session("tcl", sandbox=True)
    with pytest.raises(QuintetError, match="the sandbox allows no access"):
        session.run("interp invokehidden [interp create -safe] open x w")
    assert session.run("lappend auto_path .; tcl::tm::path add .; list [catch {package require a}] [catch f]") == [1, 1]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_one_failed_flush_does_not_skip_the_others(tmp_path):
    error = failure(
        "tcl", "puts [open /dev/full w] lost; puts [open a w] kept; [interp create] eval {puts [open b w] too}"
    )
    assert "no space left" in error.message
    assert [(tmp_path / name).read_text() for name in "ab"] == ["kept\n", "too\n"]


def test_a_compressed_file_that_is_left_open_is_finished(tmp_path):
    output("tcl", "puts [zlib push gzip [open a.gz wb]] whole")
    assert gzip.decompress((tmp_path / "a.gz").read_bytes()) == b"whole\n"


@pytest.mark.parametrize(
    ("definition", "call"),
    [
        ("set ::f {{n} {%s}}", "apply $::f"),
        ("oo::object create o; oo::objdefine o method m {n} {%s}", "o m"),
        ("namespace eval e {namespace export *; namespace ensemble create; proc f {n} {%s}}", "e f"),
        ("interp alias {} a {} f; proc f {n} {%s}", "a"),
    ],
)
def test_tail_calls_take_no_stack(definition, call):
    body = f"if {{$n == 0}} {{return done}}; tailcall {call} [incr n -1]"
    assert Session("tcl").run(f"{definition % body}; {call} 20000") == "done"


def test_a_caught_error_loses_nothing_that_was_written(tmp_path):
    Session("tcl").run("set f [open a w]; fconfigure $f -encoding ascii; puts $f 1; catch {puts $f é}; puts $f 2")
    assert (tmp_path / "a").read_text() == "1\n2\n"


def test_programs_can_write_to_streams_that_have_no_descriptor():
    session = Session("tcl", stdout=(stdout := io.StringIO()), stdin=io.StringIO("given"))
    session.run("exec cat <@ stdin >@ stdout")
    assert stdout.getvalue() == "given"


def test_events_see_the_input_that_was_read_ahead():
    source = "gets stdin; fileevent stdin readable {if {[gets stdin line] < 0} {exit}; puts <$line>}; vwait end"
    command = [sys.executable, "-m", "quintet", "-l", "tcl", "-c", source]
    assert subprocess.run(command, input=b"a\nb\nc\n", capture_output=True, timeout=30).stdout == b"<b>\n<c>\n"


def test_a_python_function_can_run_more_code_in_the_same_session():
    session = Session("tcl")
    session.define("nested", session.run)
    session.run("proc f {} {return old}; set n 0")
    source = """
        foreach turn {1 2} {
            lappend seen [f] [nested {proc f {} {return new}; incr n 10}] [f] [incr n]
        }
        proc g {} {global n; set local 1; nested {set local 2; set n 0}; list $local $n}
        concat $seen [g] [coroutine c nested {expr 1}]
    """
    assert " ".join(map(str, session.run(f"list {{*}}[{source}]"))) == "old 10 new 11 new 21 new 22 1 0 1"


def test_the_limit_on_digits_comes_back_after_runs_that_overlap():
    limit, first_running, second_running, first_done = sys.get_int_max_str_digits(), *(threading.Event() for _ in "abc")
    first, second = Session("tcl"), Session("tcl")
    first.define("pause", lambda: first_running.set() or second_running.wait(10))
    second.define("pause", lambda: second_running.set() or first_done.wait(10))
    thread = threading.Thread(target=lambda: (first.run("pause"), first_done.set()))
    thread.start()
    first_running.wait(10)
    assert second.run("proc f {} {pause; set n [expr {10 ** 5000}]; string length <$n>}; f") == 5003
    thread.join()
    assert sys.get_int_max_str_digits() == limit
