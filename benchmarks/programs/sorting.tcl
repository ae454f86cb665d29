proc sort {name low high} {
    upvar 1 $name items
    if {$low >= $high} return
    set pivot [lindex $items [expr {($low + $high) / 2}]]
    set i $low
    set j $high
    while {$i <= $j} {
        while {[lindex $items $i] < $pivot} { incr i }
        while {[lindex $items $j] > $pivot} { incr j -1 }
        if {$i <= $j} {
            set held [lindex $items $i]
            lset items $i [lindex $items $j]
            lset items $j $held
            incr i
            incr j -1
        }
    }
    sort items $low $j
    sort items $i $high
}

proc main {} {
    set seed 1
    for {set n 0} {$n < 200000} {incr n} {
        set seed [expr {$seed * 16807 % 2147483647}]
        lappend items [expr {$seed % 1000000}]
    }
    sort items 0 [expr {[llength $items] - 1}]
    puts [lindex $items 100000]
}
main
