"""Each shortcut of the compiler gives the plain result, also once what it relied on has changed."""

import gc
import traceback

import pytest

from quintet import Session
from quintet.builtins.tcl.runtime.values import hidden_forms
from quintet.interpreter.frame.source import Source
from quintet.interpreter.tcl import tiers

from support import failure, output, workspace

CALLING = "proc call {f args} {lmap x $args {$f $x}}; proc spread {f args} {lmap x $args {{*}$f $x}}\n"
BUMP = "proc bump {name {by 1}} {upvar 1 $name v; incr v $by}\n"
STACK = """
namespace eval s {namespace export *; namespace ensemble create; proc top {} {return a}; proc low {} {return b}}
proc use {} {s top}; use
"""

COMPUTED_CALLS = [
    ("proc f {x} {list <$x>}; proc g {x} {list ($x)}; list [call f 1 2] [call g 3] [call f 4]", "{<1> <2>} (3) <4>"),
    ("proc f {x} {proc f {x} {return new}; return old}; call f 1 2", "old new"),
    ("proc f {x} {rename f {}; proc unknown {args} {return $args}; return old}; call f 1 2", "old {f 2}"),
    ("spread {apply {{a b} {expr {$a * $b}}} 3} 1 2 2.5 0x10 4", "3 6 7.5 48 12"),
    ("spread {string repeat ab} 1 2", "ab abab"),
    ("proc f {} {return none}; spread {} f f", "none none"),
    ("spread {apply {n {upvar 1 x seen; incr seen $n}}} 1 2 3 4 5", "2 4 6 8 10"),
    ("spread {apply {x {if {$x == 5} {proc apply {args} {return mine}}; set x}}} 1 2 3 4 5 6", "1 2 3 4 5 mine"),
    ("proc p {} {set c [list list a]; lmap x {1 2} {set r [{*}$c $x]; lappend c b; set r}}; p", "{a 1} {a b 2}"),
    ("proc f {x} {return old}; proc p {c} {lmap n {0 1} {$c [if {$n} {proc f {x} {return new}}]}}; p f", "old new"),
    ("proc f {x} {}; call f 1 2; trace add execution f enter {lappend ::log}; call f 3; set log", "{f 3} enter"),
    ("proc f {x} {info level 0}; call f 1 2 3", "{f 1} {f 2} {f 3}"),
    ("proc f {x} {tailcall list $x !}; call f 1 2 3", "{1 !} {2 !} {3 !}"),
    ("proc f {a {b 5} args} {list $a $b $args}; spread {f 1 2} 3 4; call f 1 2", "{1 5 {}} {2 5 {}}"),
    ("proc p {f} {apply $f [incr ::n]}; catch {p {a b c d}} m; list $n [string range $m 0 14]", "1 {can't interpret}"),
    ("namespace eval n {proc f {x} {return in}; proc p {c} {$c 1}}; proc f {x} {}; call f 1; n::p f", "in"),
    ("proc f {x} {list $x}; proc g {n} {upvar x v; list $v$n}; list [call f 1 2] [call g 3] [call f 4]", "{1 2} 33 4"),
    ("proc h {} {}; proc f {x} {h}; call f 1 2; proc h {} {uplevel 2 {set x}}; call f 3 4", "3 4"),
    ("proc f {x} {list $x}; call f 1; proc f {x} {uplevel {info level 0}}; call f 2", "{call f 2}"),
    ("proc p {f} {foreach x {1 2} {lappend r [$f x]; set f incr}; set r}; p list", "x 3"),
    ("proc f {x} {if {$x == 2} {return -code break}; set x}; call f 1 2 3", "1"),
    ("proc c {a b} {proc c {a b} {expr {$b - $a}}; expr {$b - $a}}; lsort -command c {1 3 2}", "3 2 1"),
]
REFERENCES = [
    ("proc p {} {bump n; bump n 4; return $n}; p", "5"),
    ("proc p {n} {bump n; return $n}; list [p 1] [p 7]", "2 8"),
    ("proc p {} {bump a(k); bump ::g; list $a(k) $::g}; p", "1 1"),
    ("proc twice {name} {upvar $name w; bump w; bump w}; proc p {} {twice n; set n}; p", "2"),
    ("proc both {x y} {upvar $x a $y b; incr a; incr b}; proc p {} {both n n}; p", "2"),
    ("proc fill {name args} {upvar $name a; array set a $args}; proc p {} {fill t k 1; set t(k)}; p", "1"),
    ("proc drop {name} {upvar $name v; unset v}; proc p {} {set n 1; drop n; info exists n}; p", "0"),
    ("proc p {} {bump n}; p; proc bump {name} {uplevel [list set $name new]}; p", "new"),
    ("proc p {} {global g; bump g}; p; trace add variable g write {lappend ::log}; p; set log", "v {} write"),
    ("proc p {} {set n 1; set l [list 5]; list $n [bump n] [expr {[lindex $l 0] + 1}]}; p", "1 2 6"),
    ("proc seen {} {upvar n v; return $v}; proc p {} {set n 3; seen}; p", "3"),
    ("proc tcl::mathfunc::n {} {upvar n v; return $v}; proc p {} {set n 3; expr {n()}}; p", "3"),
    ("proc add {name x} {upvar $name v; set v [expr {$x + 1}]}; proc p {} {list [add a 1] [add a .5]}; p", "2 1.5"),
    ("proc p {} {bump}; catch p m; set m", 'wrong # args: should be "bump name ?by?"'),
]
ARGUMENT_CLASSES = [
    ("proc h {x} {expr {$x / 2}}; proc p {} {list [h 3] [h 3.0] [h 0x8] [h 5]}; p", "1 1.5 4 2"),
    ("proc f {n} {if {$n < 1} {return $n}; f [expr {$n - 1.5}]}; f 3", "0.0"),
    ("proc f {n} {regexp {.} ab c; list $c [expr {$n * 2}]}; list [f 1] [f 1.5]", "{a 2} {a 3.0}"),
    ("proc n {l} {foreach x $l {incr c}; set c}; list [n [list a b]] [n {a b c}] [n [dict create a b]]", "2 3 2"),
]
TAIL_CALLS = [
    ("proc f {d n} {if {$n} {return $d}; dict update d k v {set v 2; tailcall f {k 5} 1}}; f {k 1} 0", "k 5"),
    ("proc f {n a} {if {!$n} {return $a}; tailcall f [expr {$n - 1}] [expr {$a + $n}]}; f 100000 0", "5000050000"),
    ("proc f {a b} {if {$a > 3} {return $a/$b}; tailcall f $b [expr {$a + 1.5}]}; f 1 2", "3.5/4.0"),
    ("proc f {name} {upvar $name v; if {[incr v] > 1} return; tailcall f b}; set b 5; f a; list $a $b", "1 6"),
    ("proc f {n} {foreach x {1} {if {$n} {tailcall f 0}}; info level}; f 1", "1"),
]
GLOBALS = [
    ("proc p {} {global errorCode; lmap x {A B} {catch {throw $x {}}; set errorCode}}; set errorCode C; p", "A B"),
    ("proc p {} {global n; lmap x {1 2} {expr {$n / $x}}}; set n 3; p; set n 3.0; p", "3.0 1.5"),
    ("proc q {} {incr ::n}; proc p {} {global n; lmap x {1 2} {q; set n}}; set n 0; p", "1 2"),
    ("proc p {} {global n m; lmap x {1 2} {incr m; set n}}; set n 0; upvar 0 n m; p", "1 2"),
    ("proc p {} {global n; lmap x {1} {info exists n}}; set n 0; set r [p]; unset n; list $r [p]", "1 0"),
    ("proc q {x} {global n; upvar $x v; lmap _ {1 2} {incr v; set n}}; proc p {} {global n; q n}; set n 0; p", "1 2"),
    (BUMP + "proc p {} {global n; lmap x {1 2} {bump n; set n}}; set n 0; p", "1 2"),
]
ENSEMBLES = [
    ("proc s::top {} {return new}; use", "new"),
    ("namespace ensemble configure s -map {top ::s::low}; use", "b"),
    ("namespace eval s {namespace export -clear low}; catch use", "1"),
    ("rename s::top {}; catch use", "1"),
    ("proc p {} {s t}; p; proc s::tip {} {}; catch p", "1"),
    ("proc p {} {s top 1}; catch p m; set m", 'wrong # args: should be "s top"'),
]
BODIES = [
    ("set d {a {b 2}}; expr {[dict get $d a b] + 1}", "3"),
    ("set d [dict create a {b 2}]; expr {[dict get $d a b] + 1}", "3"),
    ("set d [dict create a 1]; catch {expr {[dict get $d z] + 1}} m; set m", 'key "z" not known in dictionary'),
    ("set l [list 1 2]; lmap i {-1 1 2 end} {expr {[lindex $l $i] eq {}}}", "1 0 1 0"),
    ("dict set d a b 1; set kept [dict get $d a]; dict set d a b 2; list $kept $d", "{b 1} {a {b 2}}"),
    ("foreach k {a b c} {lappend x $k 1; lappend x $k 2; dict set x n 0; dict incr x n}; set x", "a 2 n 1 b 2 c 2"),
    ("foreach k {a b c d e f g} {lappend x $k; lappend x $k; lappend r [dict get $x $k]}; set r", "a b c d e f g"),
    ("foreach k {a b c d e f g h i j k} {dict set x $k 1; set n [llength $x]}; set n", "22"),
    ("global x; foreach n {1 2 3} {lappend x $n; lappend r $::x}; set r", "1 {1 2} {1 2 3}"),
    ("global x; proc keep {} {lappend ::r $::x}; foreach n {1 2 3} {lappend x $n; keep}; set ::r", "1 {1 2} {1 2 3}"),
    ("global x; set x [list 0]; set kept $x; foreach n {1 2} {lset x 0 $n}; list $kept $x", "0 2"),
    ("lmap {a b} [list 1 2 2.5 1.5 1 1.5 10 9 b a 0x10 9] {expr {$a < $b}}", "1 0 1 0 0 0"),
    ("set x 1; list $x [catch {incr x}] $x", "1 0 2"),
    ("set a(k) [list 1]; set kept $a(k); lappend a(k) 2; append a(s) x; append a(s) y; list $kept $a(s)", "1 xy"),
    ("set a(k) 1; trace add variable a write {lappend ::log}; incr a(k); set a(k) 5; llength $::log", "6"),
    ("global s; set s a; append s b; set kept $s; list [append s c] $kept", "abc ab"),
    ("set d {x 1 y 2}; dict with d {incr x $y; unset y}; set d", "x 3"),
    ("set d [dict create x 1]; foreach n {1 2 3} {dict with d {incr x; if {$n == 2} break}}; set d", "x 3"),
    ("set d [dict create x 1]; dict with d {dict set d x 9}; set d", "x 1"),
    ("set d {in {x 1}}; catch {dict with d in {incr x; error no}}; set d", "in {x 2}"),
    ("lmap c {1 {} 12 a ٣} {list [string is digit $c][string is digit -strict $c]}", "11 10 11 00 11"),
    ("set s abcd; lmap {i j} [list 1 2 -1 1 2 -2 3 9] {string range $s $i $j}", "bc ab {} d"),
    ("set l [list a b c]; list [lrange $l 0 end-1] [lrange $l end end] [lrange $l end-7 end-5]", "{a b} c {}"),
    ("lmap c {+ 1 01 x} {expr {$c in {+ 1}}}", "1 1 0 0"),
    (
        "set l [list a b c]; set i 1; list [lindex $l $i-1] [lindex $l end-$i] [lindex $l $i+$i] [lindex $l $i-2]",
        "a b c {}",
    ),
    ("set t {007 1.50 2}; foreach n [lseq 20] {set r [list [lindex $t 0] [lindex $t 1]]}; set r", "007 1.50"),
    ("set l [list a b c]; set kept $l; set l [lrange $l 0 end-1]; set l [lreplace $l 0 0]; list $kept $l", "{a b c} b"),
    (
        "lmap x [list {} [list] 0 0.0 [list {}] [list a]] {list [expr {$x eq {}}][expr {$x eq {a}}]}",
        "10 10 00 00 00 01",
    ),
    ("lmap x {1 01 1.0 e} {switch $x {1 {list i} 01 {list o} 1.0 {list f} a - b {} c {} default {list d}}}", "i o f d"),
    ("set a(k) 1; upvar 0 a(k) v; set a(j) 2; incr a(k); unset a(k); list [array get a] [set v 3] $a(k)", "{j 2} 3 3"),
    ("array default set a 5; set a(x) 1; incr a(y); lappend a(z) 6; array get a", "x 1 y 6 z {5 6}"),
    ("set m old; list [regexp {(a)(b)?} a m x y z] $m $x $y $z [regexp {q} a m] $m", "1 a a {} {} 0 a"),
    ("set b old; list [scan {1 x} {%d %d} a b] $a $b [scan {} %c a] [scan é %c]", "1 1 old -1 233"),
    ("set d {::g 1 a(b) 2}; dict with d {incr ::g; incr a(b)}; list $d $::g [array get a]", "{::g 2 a(b) 3} 2 {b 3}"),
    ("set d {n::v 1}; namespace eval n {}; proc q {d} {dict with d {}}; foreach x {1} {q $d}; set n::v", "1"),
    ("set a 1; set d {a(b) 2}; catch {dict with d {}} m; set m", "can't set \"a(b)\": variable isn't array"),
    (
        "set l [list a b c]; set kept $l; set l [linsert $l 1 $l]; list $kept [set l [lreplace $l 2 9]]",
        "{a b c} {a {a b c}}",
    ),
    ("set l [list a b]; set l [linsert $l 1 [lappend l c]]; set l", "a {a b c} b"),
    ('lmap o {+ / ** < && -} {expr "-7 $o 2"}', "-5 -4 49 1 1 -9"),
    ('set o %; catch {expr "1.50 $o 2"} m; set m', 'can\'t use floating-point value "1.50" as operand of "%"'),
    ("set k [list 1]; foreach n {2 3} {dict set d $k $n; lappend k $n}; set d", "1 2 {1 2} 3"),
    ("set l [list a]; foreach x {b c} {lappend r [string length $l]; lappend l $x}; set r", "1 3"),
    ("lmap v {1 2} {string map [list ab $v a x {} y ab z] abaab}", "1x1 2x2"),
    ("namespace eval n {proc q {} {namespace current}}; list [n::q] [rename n::q ::q] [q]", "::n {} ::"),
    ("dict filter {a 1 b 2 c 3} script {k v} {if {$v == 3} break; set k z; incr v -1}", "b 2"),
    ("set d {x 1 z 3}; set y 5; dict with d {incr x; incr y}; list $d $y", "{x 2 z 3} 6"),
    ("set d [dict create i 5]; for {set i 0} {$i < 3} {incr i} {dict with d {}; incr n}; set n", "1"),
    (
        "list [regexp -all -inline {a*} baa] [regexp -all -inline {\\d+} 1-23]",
        "{{} aa} {1 23}",
    ),
    (
        "list [scan {12: 5x} %d:%d%s] [scan 12: %d:%d] [scan {ab 7} {%*s %c}]",
        "{12 5 x} {12 {}} 55",
    ),
    ("lmap x {2 02 2.0 -1} {list [lsearch [list 1 2 -1] $x][expr {$x in [list 2 a]}]}", "11 -10 -10 20"),
    ("list [regsub -all {x*} ab -] [regsub -all {b+} abcbb -] [scan 123 %d%d]", "-a-b- a-c- {123 {}}"),
    ("list [string map {a b b a c {}} abc] [regexp -all -- -a -a-a] [regexp -nocase -start 1 A ab]", "ba 2 0"),
    ("set n 5; lmap k [list 2 -2 0x1] {catch {incr n -$k}; set n}", "3 3 2"),
    ("set a(k) 1; catch {lset a 0 x} m; set m", 'can\'t read "a": variable is array'),
    ("set a(k) 1; catch {lpop a(z)} m; set m", 'can\'t read "a(z)": no such element in array'),
]
# In each, something looks at calls that began without a frame.
RELAY = "proc relay {f {x 1} args} {set x [list $x]; list [$f] $x}; proc outer {f} {set n 1; list [relay $f] $n}\n"
SURPRISES = [
    ("proc f {} {uplevel 2 {incr n}}; outer f", "{2 1} 2"),
    ("proc f {} {list [info level] [info level -1] [info level -2]}; outer f", "{{3 {relay f} {outer f}} 1} 1"),
    ("proc f {} {info level -1}; proc p {f} {::relay $f {a b} c}; p pid; p f", "{::relay f {a b} c} {{a b}}"),
    ("proc f {} {uplevel {unset x; set x(k) 1}}; catch {outer f} m; set m", 'can\'t read "x": variable is array'),
    ("proc f {} {uplevel 2 {unset n; upvar #0 g n}}; set g 7; outer f", "{{} 1} 7"),
    ("proc f {} {uplevel {trace add variable x unset {lappend ::log}}}; outer f; set log", "x {} unset"),
    ("proc f {} {proc list {args} {return mine}}; outer f", "mine"),
    ("proc p {f} {$f list a; return no}; p list; p tailcall", "a"),
    ("proc p {f} {for {set i 0} {$i < 5} {incr i} {lappend r $i; $f i}; set r}; p list; p incr", "0 2 4"),
    ("proc p {f} {for {set i 0} {$i < 1} {incr i} {lappend r [$f i -2]; set f list}; llength $r}; p incr", "3"),
    ("proc f {} {incr ::g}; proc p {c} {eval global g; while {[incr n] < 3} {$c; lappend r $g}; set r}; p f", "1 2"),
    ("proc p {f} {eval {}; while {[incr n] < 5} {lappend r [$f n]}; set r}; list [p list] [p incr]", "{n n n n} {2 4}"),
    ("proc p {f} {foreach x {1 2} {lappend r [$f x] $x}; set r}; p incr", "2 2 3 3"),
    ("proc p {f} {set n 1; expr {$n + [$f n] * $n}}; p incr", "5"),
    ("proc p {f} {catch {$f m 1; error no} m; set m}; p set", "no"),
    ("proc p {f} {while {[incr n] < 4} {$f for {}}; set n}; p list; proc q {a b} {catch {rename $a $b}}; p q", "4"),
    ("proc q {e} {expr $e}; set n 0; foreach e {1 {[incr ::n]} 2} {incr n [q $e]}; set n", "6"),
    ("proc g {} {set n 1; yield; yield $n}; coroutine c g; coroprobe c incr n; c", "2"),
    ("proc g {} {yield; yieldto incr n}; coroutine c g; proc p {} {set n 1; c; set n}; p", "2"),
    ("proc h {} {return a}; proc g {} {yield [h]; h}; coroutine c g; proc h {} {return b}; c", "b"),
    (
        "oo::class create A {method m {f} {$f}}; oo::class create B {superclass A; method m {f} {next $f}}\n"
        "proc f {} {list [info level] [uplevel 2 {set n}]}; proc p {o} {set n 4; $o m f}; p [B new]",
        "3 4",
    ),
]
WARM = "proc warm {args} {for {set i 0} {$i < 600} {incr i} {{*}$args}}\n"
UNBRACED = "proc add {a b} {set k 5; expr $a + $b * 2}; "
COUNTER = """
oo::class create Counter {
    variable n
    constructor {} {set n 0}
    method get {} {return $n}
    method Add {by} {incr n $by}
    method up {{by 1}} {my Add $by}
}
proc use {o} {set mine 7; $o up; $o get}
set c [Counter new]; warm use $c
"""
DERIVED = "oo::class create B {superclass Counter}; set b [B new]; oo::define B "
TRUSTED = [
    (UNBRACED + "list [add 1 2] [add 1+1 2] [add {$k} 1] [add {[incr k]} {$k}]", "5 6 7 18"),
    (UNBRACED + "warm add 1 2; list [add -1 -2] [add 0x10 1.5] [add 1 1+1] [add {$k} 1]", "-5 19.0 4 7"),
    (UNBRACED + "warm add 1 2; add {[incr k]} {$k}", "18"),
    ("proc p {x} {if [llength $x] {return some}; if ![llength $x] {return none}}; list [p a] [p {}]", "some none"),
    ("proc p {a} {expr $a.5 * 2}; p 1", "3.0"),
    (COUNTER + "list [use $c] [use [Counter new]] [$c up 5]", "601 1 606"),
    (COUNTER + "proc fake {word} {upvar mine m; return $m}; list [use fake] [use $c]", "7 601"),
    (COUNTER + "proc fake {word} {upvar mine m; incr m}; list [use fake] [use $c]", "9 601"),
    (COUNTER + "oo::define Counter method get {} {uplevel {incr mine}}; use $c", "8"),
    (COUNTER + "oo::objdefine $c method Add {by} {upvar by b; set ::seen $b}; use $c; set seen", "1"),
    (COUNTER + "oo::define Counter {method Log args {next {*}$args; return f}; filter Log}; use $c", "f"),
    (COUNTER + DERIVED + "{method Add {by} {next [expr {$by * 2}]}}; warm use $b; $b get", "1200"),
    (COUNTER + DERIVED + "{method get {} {next; next}}; oo::objdefine $c class B; use $c", "601"),
    (COUNTER + "oo::define Counter method Add {by} {set ::from [lindex [self caller] 2]}; warm use $c; set from", "up"),
    (COUNTER + "oo::define Counter unexport get; catch {use $c}", "1"),
    (
        COUNTER + "proc p {} {set v 1; Counter new; set v}; p; oo::define Counter constructor {} {uplevel incr v}; p",
        "2",
    ),
    (COUNTER + "$c destroy; catch {use $c} m; string range $m 0 19", "invalid command name"),
    (COUNTER + "rename $c other; list [catch {use $c}] [use other]", "1 601"),
    (COUNTER + "catch {$c up x}; regexp {class .::Counter. method .Add.*method .up} $errorInfo", "1"),
    (COUNTER + "proc p {o} {$o up 0x2; $o up 1}; p $c", "603"),
    ("oo::class create C {method u {} {my variable a; list [self] [incr a]}}; C create c; warm c u; c u", "::c 601"),
]
ALIASES = [
    ("interp alias {} up {} incr; proc p {} {set n 1; up n 2; set n}; p", "3"),
    ("interp alias {} f {} list 007; proc p {} {f x}; p; interp alias {} f {} list b; p", "b x"),
    ("proc g {} {return top}; interp alias {} f {} g; namespace eval n {proc g {} {}; proc p {} f}; n::p", "top"),
    ("proc g {} {return old}; interp alias {} f {} g; proc p {} {f}; p; proc g {} {return new}; p", "new"),
    ("interp alias {} stop {} break; proc p {} {lmap x {1 2} {if {$x == 2} stop; set x}}; p", "1"),
]
ROUTED = "proc via {args} {{*}$args}; proc by {e word} {$e $word}; via s top; by s top\n"
ROUTES = [
    ("list [by s low] [by s to] [by s top]", "b a a"),
    ("proc s::top {} {return new}; list [via s top] [by s top]", "new new"),
    ("namespace eval s {namespace export -clear low}; list [catch {via s top}] [catch {by s top}]", "1 1"),
    ("namespace ensemble configure s -map {top {::list x}}; list [via s top 1] [by s top]", "{x 1} x"),
    ("catch {via s top 1} m; set m", 'wrong # args: should be "s top"'),
    ("oo::object create o; oo::objdefine o method m {} {upvar word w; set w}; by o m", "m"),
]
CONTROL = "proc holds {test} {uplevel 1 [list expr $test]}; proc run {body} {uplevel 1 $body}\n"
UPLEVELS = [
    ("proc p {} {for {set i 0} {[holds {$i < 900}]} {} {run {incr i}}; set i}; p", "900"),
    ("holds 1; namespace eval n {proc expr {e} {return mine}; holds 1}", "mine"),
    (
        "proc p {s} {run $s; for {set i 0} {$i < 2} {incr i} {catch {incr a; incr b}}; run {array exists a}}; "
        "lmap s {{} {set a 1} {set a x} {set a(k) 1} {upvar 0 a b} {}} {p $s}",
        "0 0 0 1 0 0",
    ),
    (
        "proc p {s} {run $s; for {set i 0} {$i < 2} {incr i} {incr a; incr b}; set a}; "
        "lmap s {{} {set a 0x10} {upvar 0 a b} {set a 1}} {p $s}",
        "2 18 4 3",
    ),
    ("holds 1; proc expr {e} {return mine}; holds 1", "mine"),
    ("proc p {} {run {error no}}; catch p; regexp {uplevel. body line 1} $errorInfo", "1"),
    (
        "proc say {on} {if {$on} {info level -1}}; proc p {n} {incr n; say [expr {$n > 1}]}; list [p 0] [p 1]",
        "{} {p 1}",
    ),
    (
        "proc who {} {info level -1}; proc f {n {c who}} {if {!$n} {return [$c]}; tailcall f [incr n -1] $c}; f 3",
        "f 0 who",
    ),
]
LINKS = [
    ("set n::v 1; proc p {} {namespace upvar ::n v a v b; foreach _ {1 2} {incr a; lappend r $b}; set r}; p", "2 3"),
    ("proc n::p {} {namespace upvar [namespace current] v a; incr a}; n::p; n::p; set n::v", "2"),
    ("set n::v 1; proc p {} {namespace upvar ::n v a; set a}; p; namespace delete n; set n::v 2; p", "2"),
    ("set n::v 1; proc p {} {namespace upvar ::n v a; set a}; p; set g 3; unset n::v; upvar 0 g n::v; p", "3"),
]
CASES = [
    *LINKS,
    *ALIASES,
    *((STACK + ROUTED + source, result) for source, result in ROUTES),
    *((CONTROL + source, result) for source, result in UPLEVELS),
    *((WARM + source, result) for source, result in TRUSTED),
    *((RELAY + source, result) for source, result in SURPRISES),
    *((CALLING + source, result) for source, result in COMPUTED_CALLS),
    *((BUMP + source, result) for source, result in REFERENCES),
    *ARGUMENT_CLASSES,
    *TAIL_CALLS,
    *GLOBALS,
    *((STACK + source, result) for source, result in ENSEMBLES),
    *((f"proc main {{}} {{{body}}}; main", result) for body, result in BODIES),
]


@pytest.mark.parametrize("optimise", [True, False])
@pytest.mark.parametrize(("source", "result"), CASES)
def test_the_result_is_the_same_compiled_or_not(source, result, optimise):
    space = workspace("tcl")
    space.engine.optimise = optimise
    space.engine.execute(Source(f"puts [{source}]"))
    assert space.console.stdout.getvalue() == result + "\n"


def test_a_long_procedure_gives_the_same_before_and_after_it_is_compiled():
    body = "upvar $name total\n" + "incr total\n" * 500
    source = f"proc long {{name}} {{{body}}}; proc p {{}} {{long a(k)}}; puts [lsort -unique [lmap _ [lseq 12] p]]"
    assert output("tcl", source) == "500\n"


def test_a_loop_that_keeps_ending_its_generation_does_not_grow_the_stack(monkeypatch):
    monkeypatch.setattr(tiers, "HOT", 1)
    space, depths = workspace("tcl"), []
    space.engine.define("note", lambda: depths.append(len(traceback.extract_stack())))
    space.engine.execute(Source("for {set i 0} {$i < 40} {incr i} {note; namespace path {}}"))
    assert len(depths) == 40
    assert max(depths[20:]) <= max(depths[:20])


def test_a_call_that_is_compiled_anew_appears_once_in_the_stack():
    source = "proc half {x} {expr {$x / 2}}\nhalf 1\n"
    assert output("tcl", source + "catch {half no}; puts [regexp -all procedure $errorInfo]") == "1\n"
    assert [frame.function for frame in failure("tcl", source + "half no").stack] == ["half", None]


@pytest.mark.parametrize("doubling", ['set s "$s$s"', "append s $s", "append ::s $::s", "append a(s) $a(s)"])
def test_a_string_that_doubles_in_a_loop_is_stopped(doubling):
    source = f"proc p {{}} {{set s x; set ::s x; set a(s) x; while 1 {{{doubling}}}}}; p"
    assert "the string is too large" in failure("tcl", source).message


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ('proc f d {split $d ""}; f 012', ["0", "1", "2"]),
        ("concat [list a b] c", "a b c"),
        ("proc f t {lmap n [lseq 20] {lindex $t 1}}; f {1 2}", ["2"] * 20),
        ("dict get {a 1} a", "1"),
    ],
)
def test_python_gets_the_forms_that_it_got_from_the_first_release(source, value):
    workspace("tcl").engine.execute(Source(source), final=True)  # which may hold the same texts in other forms
    assert Session("tcl").run(source) == value


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ("eval list a [list {b c} #d] {} 007 [dict create k 1]", "a {b c} #d 007 k 1"),
        ("eval [list list a] {; list b} [list c]", "b c"),
        ("set x 5; eval list {$x} [list {$x}]", "5 {$x}"),
        ("concat [list a] {b 007} {c  d} [concat [list e] {1 #f}]", "a b 007 c  d e 1 #f"),
        ("namespace inscope :: {list a} {b c}", "a {b c}"),
        ("interp alias {} f {} apply [list x {incr x}]; proc p {} {f 1}; p", "2"),
    ],
)
def test_a_file_runs_the_command_that_its_pieces_spell(source, printed):
    space = workspace("tcl")
    with hidden_forms():
        space.engine.execute(Source(f"puts [{source}]"))
    assert space.console.stdout.getvalue() == printed + "\n"


def test_a_script_is_not_compiled_for_each_namespace_that_it_fills():
    space = workspace("tcl")
    space.engine.execute(Source("for {set i 0} {$i < 900} {incr i} {namespace eval n$i {foreach v {a b} {set $v 1}}}"))
    assert len(space.engine.linker.generated) < 30


@pytest.mark.parametrize(
    "turn",
    [
        "apply {{} {return -code continue}}",
        "apply {{} {apply {{} {return -level 2}}}}",
        "catch {apply {{} {try {return -code error no} finally {}}}}",
        "[oo::object new] destroy",
    ],
)
def test_a_turn_leaves_no_cycle_to_collect(turn):
    space = workspace("tcl")
    space.engine.execute(Source(f"proc spin {{n}} {{while {{[incr n -1]}} {{{turn}}}}}; spin 20"))
    gc.collect()
    gc.disable()
    try:
        space.engine.execute(Source("spin 1000"))
        assert gc.collect() < 500
    finally:
        gc.enable()
