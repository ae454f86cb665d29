namespace eval building {
    variable floors 20 seed 11 served 0 waited 0
    variable waiting
    for {set f 0} {$f < $floors} {incr f} { set waiting($f) {} }
    proc rand n { variable seed; set seed [expr {$seed * 16807 % 2147483647}]; expr {$seed % $n} }
    proc arrive tick {
        variable waiting; variable floors
        if {[rand 10] < 7} { lappend waiting([rand $floors]) [dict create target [rand $floors] since $tick] }
    }
}
oo::class create Car {
    variable floor heading riders
    constructor start { set floor $start; set heading 1; set riders {} }
    method visit tick {
        upvar #0 building::waiting($floor) queue
        set staying {}
        foreach rider $riders {
            if {[dict get $rider target] == $floor} {
                incr ::building::served
                incr ::building::waited [expr {$tick - [dict get $rider since]}]
            } else { lappend staying $rider }
        }
        while {[llength $queue] && [llength $staying] < 8} {
            set queue [lassign $queue first]
            lappend staying $first
        }
        set riders $staying
        if {$floor + $heading < 0 || $floor + $heading >= $::building::floors} { set heading [expr {-$heading}] }
        incr floor $heading
    }
}
set cars [lmap start {0 5 10 15} {Car new $start}]
for {set tick 0} {$tick < 200000} {incr tick} {
    building::arrive $tick
    foreach car $cars { $car visit $tick }
}
puts "$building::served $building::waited"
