proc value {text positionName} {
    upvar 1 $positionName position
    set total 0
    if {[string index $text $position] ne "\["} {
        while {[string is digit -strict [set c [string index $text $position]]]} {
            set total [expr {10 * $total + $c}]
            incr position
        }
        return $total
    }
    while {[string index $text $position] ne "\]"} {
        incr position
        incr total [value $text position]
    }
    incr position
    expr {2 * $total % 100003}
}
proc nested {depth n} {
    if {$depth == 0} { return [expr {$n * 37 % 1000}] }
    incr depth -1
    return "\[[nested $depth [expr {$n + 1}]],$n,[nested $depth [expr {2 * $n}]]\]"
}
set sum 0
for {set n 0} {$n < 900} {incr n} {
    set at 0
    incr sum [value [nested 8 $n] at]
}
puts $sum
