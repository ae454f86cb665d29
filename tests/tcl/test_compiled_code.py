"""Compiled code does what evaluating the same commands directly does."""

import re
from random import Random
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from quintet.interpreter.frame.source import Source
from quintet.interpreter.tcl import procedures, tiers
from quintet.interpreter.tcl.syntax import Sourced

from support import workspace
from support.tiers import in_both_tiers, needs_native

NUMBERS = "0 1 2 3 -1 7 2.5 -0.5 0.0 1e308 Inf 007 0x10 4294967297".split()
LISTS = ["{1 2 3}", "{k 1 j 2}", "{a 3 b 4}", "{{1 2} {3 4}}"]
LEAVES = {
    "N": list("abcld"),
    "P": [*"abcld", *"abcld", "t(k)", "t($b)", "t($a,$b)", "::g", "u"],
    "W": [*NUMBERS, "$P", "{}", "x", "k", "yes", "end", *LISTS, *["$P"] * 20],
    "E": [*NUMBERS, '"x"', '"1"', "{}", "true", *["$P"] * 16],
    "X": "0 1 -1 end end-1 end+1 $N $N $N-1 $N+1 $N-$N end-$N 1+$N $N$N".split(),
    "O": "+ - * / % + - * < <= > >= == != eq ne lt && || & | ^ >> in".split(),
    "C": "twice twice bump reach peek whence remake relay set incr unset leave $::box".split(),
    "S": ["incr P", "set P W", "break", "continue", "return W", "error W", "puts W"],
}
BRANCHES = {
    "W": """
        [expr {E}] | [expr {E}] | [list W W] | [lindex W W] | [lindex W W W] | [llength W] | [string length W]
        | [string index W W] | [dict get W W] | [dict exists W W] | [dict create W W] | "<$N,[set P]>" | [incr P]
        | [set P W] | [format {%3d|%s|%.1f|%x} W W W W] | [split W 1] | [split W {}] | [split W]
        | [string toupper W] | [string map {1 22} W]
        | [info exists P] | [catch {S} N] | [twice W] | [if {E} {S} else {list W}] | [lmap N W {S; set N}]
        | [lappend P W] | [string equal W W] | [lassign W N] | [list {*}$N W] | [string cat W W] | [lrange W 0 W]
        | [lrange W W end-1] | [string range W W W] | [string is digit W] | [string is double -strict W]
        | [string match {*[1-3]} W] | [string compare W W] | [string trim W] | [string trimleft W W] | [append P W]
        | [apply {x {expr {$x + 1}}} W] | [{*}[list list W] W] | [[list twice] W] | [swap N N] | [dict set P W W W]
        | [dict with N {S}] | [sum W W] | [lindex $N [expr {E}]] | [lindex W X] | [lindex $N X X] | [lrange W X X]
        | [string index W X] | [string range W X X] | [lpop P] | [lpop P X] | [dict size W] | [dict getdef W W W]
        | [dict exists W W W] | [scan W %c] | [scan W %c N] | [scan W {%d %s} N N] | [regexp {(\\d)(x)?} W N N N]
        | [regexp W W N] | [regsub -all 1 W W N] | [binary scan W cc N N] | [string first W W] | [string first W W W]
        | [string first W W X] | [string repeat W X] | [lindex W {*}W] | [dict exists W {*}W] | [set [list ::g]]
        | [expr "$N [list O] $N"] | [expr "([list E]) O 2.50"] | [dict keys W] | [swap N {*}[list N]] | [bump N {*}W]
        | [try {S} trap ARITH N {S}] | [{*}[list $::box keep] W] | [scale N]
        | [dict filter W script {N N} {S; list W}] | [string map [list 1 W k W] W] | [string replace W W W W]
        | [switch -regexp -matchvar N -- W {(1)(x)? {S} k - 2 {S} default {S}}] | [string index $N W]
        | [string reverse W] | [string is integer -strict W] | [format {%c|%-4s|%e} W W W] | [expr $N + $N * 2]
        | [expr -$P/[llength W]] | [array size t] | [array get t] | [array names N] | [array exists N] | [incr P W]
        | [lsearch -exact W W] | [dict lappend P W W] | [lassign [list W W] N N] | [join W W] | [concat W W]
        | [$::box add W] | [box keep W] | [down 2 W] | [if [llength W] {S}]
        | [[list C] N] | [[list C] N] | [relay C N] | [{*}[list C] {*}[list N]] | [$::box pass C N] | [ticker W]
        | [expr $::formula + $N] | [apply {{f x} {$f $x}} C N] | [[list eval] {S}] | [[list uplevel] 0 {S}]
        | [tcl::mathop::+ W W W] | [tcl::mathop::- W W] | [tcl::mathop::< W W] | [tcl::mathop::in W W]
        | [dict map {N N} W {S; list W}] | [lappend P {*}W] | [lmap N W N W {S; list $N}] | [eval list W W]
        | [info object isa object W] | [format {%+d|%08b|%5.1s} W W W] | [lindex W 1] | [[Box new] add W]
    """,
    "E": """
        (E O E) | (E O E) | (E O E) | (E O E) | -(E) | !(E) | (E ? E : E) | abs(E) | int(E) | double(E) | sqrt(E)
        | max(E, E) | (E ** 2) | [set P W] | [incr P] | [lindex W W] | [llength W] | [twice W]
        | ([dict get W W] O E) | (E O [lindex $N W]) | ([lindex $N W W] O [dict get $N W W]) | (E in {1 x 2.5})
        | min(E, E, E) | round(E) | log(E) | hypot(E, E) | (E << 3 % E) | (E eq {}) | (E ne "k") | [lindex $N X]
        | [info exists P] | [dict exists W W] | (E ni $N) | (E ** 3) | [relay C N] | [[list C] N]
        | floor(E) | ceil(E) | pow(E, 2) | pow(E, E) | fmod(E, E) | wide(E) | ($N eq $N) | ([string trim W] O E)
    """,
    "S": """
        S; S | S; S | set P W | set P [expr {E}] | incr P W | append P W | lappend P W | lappend P W W | lset P W W
        | lset P W W W | dict set P W W | dict incr P W | dict lappend P W W | dict unset P W | unset P | puts W
        | lassign W N N | if {E} {S} | if {E} {S} elseif {E} {S} else {S} | foreach N W {S} | foreach {N N} W {S}
        | dict for {N N} W {S} | for {set I 0} {$I < 3} {incr I} {S} | catch {S} | catch {S} | bump P | leave
        | for {set a 0} {$a <= $b && [incr fuel] < 30} {incr a} {S} | while {[incr fuel] < 30 && E} {S}
        | switch -- W {1 {S} x - k {S} default {S}} | try {S} on error N {S} finally {S} | scan W %d N | touch
        | eval {S} | lpop P | dict set P W W W | dict set d k [dict create k W] | puts [dict get W W W] | pass
        | swap N N | bump N | foreach N [dict keys W] {S} | lset P X W | lset P X X W | ledit P X X W
        | set l [lrange $l 0 end-1] | set l [lreplace $l 0 0] | lassign [list W W] N N | dict with d {S}
        | dict with N {S; S} | foreach N [split W {}] {S} | array set t W | array unset t W | array unset t
        | switch -- W {0 {S} 1 - 2 {S} 007 {} 2.5 {S} x {S} default {S}} | switch -glob -- W {1* {S} k {S}}
        | for {set I 0} {$I < [llength $N]} {incr I} {if {[incr fuel] > 40} break; S} | dict append P W W
        | dict update d W N {S} | dict update N k N j N {S} | lappend $n W | incr P -$N
        | puts [limit W] | set ::g W | puts [list {*}$N W {*}$N] | unset -nocomplain P | dict unset P W W
        | puts [[list C] N] | puts [relay C N] | set P [expr $N * 2] | [list eval] {S} | ticker W
        | lappend P {*}W | lassign W P P | set l [lassign $l N] | [Box new] destroy
        | set l [lreplace $l X X] | set l [lreplace $l X X W] | set l [linsert $l X W W] | set a $l[set l {}]
        | set l [lreplace $l[set l {}] end end] | dict set d ::g W | dict set d t(k) W
        | set N {} | dict set d $l W | set l [lassign $l ::g]
    """,
}
PRELUDE = """
proc twice {x} {list $x $x}
proc bump {name} {upvar 1 $name v; incr v}
proc touch {} {global g a; append g .; set a 1}
proc pass {} {upvar l mine; bump mine}
proc swap {x y} {upvar $x p $y q; set held $p; set p $q; set q $held}
proc sum {x y} {foreach turn {1} {set x [expr {$x + $y}]}; return $x}
proc leave {} {return -code break}
proc down {n x} {if {$n == 0} {return $x}; tailcall down [expr {$n - 1}] [list $x $n]}
oo::class create Box {
    variable held
    method keep {x} {lappend held $x}
    method pass {f x} {my Relay $f $x}
    method Relay {f x {spare 1}} {list [$f $x] $x $spare}
    method add {x} {expr {[llength [my keep $x]] + $x}}
}
set box [Box create box]
proc relay {f {x a} args} {set a 9; set x [list $x]; list [$f $x] $a}
proc reach {name} {upvar 2 $name v; append v +}
proc peek {name} {lsort [uplevel 1 {info locals}]}
proc whence {name} {list [info level] [info level -1]}
proc remake {name} {proc twice {x} {list $x again}}
coroutine ticker apply {{} {while 1 {lappend seen [yield [incr ::g]]}}}
set formula {[incr a]}
proc scale {name} {global g; upvar $name v; foreach turn {1 2} {append v $g}; return $g}
proc limit {x} {global g; foreach turn {1} {return [expr {$x < $g}]}}
set g 5
"""
START = "set n l; set a 1; set b 2; set c 0.5; set l [list 1 2 [list 3]]; set d [dict create k 1 a 2]; set t(k) 3"
REPORT = "; ".join(f"puts [catch {{puts ${name}}}]" for name in ["a", "b", "c", "l", "d", "u", "t(k)", "::g"])


def generate(random, symbol, depth):
    """Each capital letter that stands alone in a template is replaced in turn."""
    branching = symbol in BRANCHES and random.random() < depth / 3
    template = random.choice(re.split(r"\s\|\s", BRANCHES[symbol]) if branching else LEAVES[symbol]).strip()
    template = re.sub(r"\bI\b", f"i{depth}", template)
    return re.sub(r"\b[NPWEOSXC]\b", lambda found: generate(random, found[0], depth - 1), template)


def printed(source, optimise, final=False, kind=Source):
    space = workspace("tcl")
    space.engine.optimise = optimise
    space.engine.execute(kind(source), final=final)
    return space.console.stdout.getvalue()


def programs(random):
    statements = [f"puts [catch {{{generate(random, 'S', 4)}}}]" for _ in range(2)]
    body = f"{START}; foreach turn {{1 2}} {{{'; '.join(statements)}; {REPORT}}}"
    start = random.choice(["", "", "global a l t; ", "eval {}; "])
    in_method = f"oo::class create Main {{variable b d t; method run {{}} {{{body}}}}}; [Main new] run"
    in_procedure = f"proc main {{}} {{{start}{body}}}; main"
    return PRELUDE + in_procedure, PRELUDE + random.choice([body, body, in_method])


@settings(max_examples=settings.default.max_examples // 2)
@given(st.integers())
def test_generated_programs_print_the_same_compiled_or_not(seed):
    for source in programs(Random(seed)):
        assert printed(source, True, final=seed % 2 == 0) == printed(source, False), source


@settings(max_examples=settings.default.max_examples // 2)
@given(st.integers())
def test_a_library_prints_the_same_in_steps_or_not(seed):
    random = Random(seed)
    bodies = [f"{START}; {generate(random, 'S', 4)}; {generate(random, 'S', 3)}; list $a $l $d" for _ in range(3)]
    source = PRELUDE + "".join(
        f"proc p {{}} {{{body}}}; puts [list [catch p r] $r [catch {{set ::g}} r] $r]\n" for body in bodies
    )
    with patch.object(procedures, "DIRECT_RUNS", 0), patch.object(tiers, "DIRECT_RUNS", 0):
        assert printed(source, True, kind=Sourced) == printed(source, False), source


@needs_native
@settings(max_examples=settings.default.max_examples // 10)
@given(st.integers())
def test_machine_code_agrees_with_python(seed):
    source = programs(Random(seed))[0]
    plain, native = in_both_tiers(lambda: printed(source, True))
    assert native == plain, source


def test_both_operands_run_before_either_is_refused():
    source = """
        proc bump {} {incr ::n}
        proc main {word} {catch {expr {$word + [bump]}}; catch {expr {0.5 & [bump]}}}
        main x; puts $n
    """
    assert printed(source, True) == "2\n"
