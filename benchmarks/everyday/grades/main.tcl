namespace path {::tcl::mathop ::tcl::mathfunc}
set names {Asha Bilal Chen Dora Emeka}
proc letter mean {
    foreach {least name} {70 A 55 B 40 C} { if {$mean >= $least} { return $name } }
    return F
}
set seed 23
set width 0
for {set number 0} {$number < 150000} {incr number} {
    set marks [lmap _ {1 2 3 4 5 6} { expr {[set seed [expr {$seed * 16807 % 2147483647}]] % 101} }]
    set total [+ {*}$marks]
    set grade [letter [/ $total 6.0]]
    incr counts($grade)
    set label [string toupper "[lindex $names [% $number 5]] $number"]
    set line [format "%-14s|%s| %s, best %d" $label [string repeat # [/ $total 60]] $grade [max {*}$marks]]
    incr width [string length $line]
}
puts "$width $counts(A) $counts(F)"
