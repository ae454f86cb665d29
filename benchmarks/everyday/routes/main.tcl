set towns 2000
set seed 17

proc random {n} {
    global seed
    set seed [expr {$seed * 16807 % 2147483647}]
    return [expr {$seed % $n}]
}

proc swap {name i j} {
    upvar 1 $name heap
    set held [lindex $heap $i]
    lset heap $i [lindex $heap $j]
    lset heap $j $held
}

proc push {name entry} {
    upvar 1 $name heap
    lappend heap $entry
    set i [expr {[llength $heap] - 1}]
    while {$i > 0 && [lindex $heap [expr {($i - 1) / 2}] 0] > [lindex $heap $i 0]} {
        set parent [expr {($i - 1) / 2}]
        swap heap $i $parent
        set i $parent
    }
}

proc pop {name} {
    upvar 1 $name heap
    set top [lindex $heap 0]
    lset heap 0 [lindex $heap end]
    set heap [lrange $heap 0 end-1]
    set i 0
    while {[set child [expr {2 * $i + 1}]] < [llength $heap]} {
        if {$child + 1 < [llength $heap] && [lindex $heap $child+1 0] < [lindex $heap $child 0]} {incr child}
        if {[lindex $heap $i 0] <= [lindex $heap $child 0]} break
        swap heap $i $child
        set i $child
    }
    return $top
}

proc totalDistance {start} {
    global roads
    set heap {}
    push heap [list 0 $start]
    while {[llength $heap]} {
        lassign [pop heap] cost town
        if {[info exists best($town)]} continue
        set best($town) $cost
        foreach {to length} $roads($town) {
            if {![info exists best($to)]} {push heap [list [expr {$cost + $length}] $to]}
        }
    }
    set total 0
    foreach {town cost} [array get best] {incr total $cost}
    return $total
}

for {set town 0} {$town < $towns} {incr town} {
    for {set i 0} {$i < 5} {incr i} {
        lappend roads($town) [random $towns] [expr {1 + [random 50]}]
    }
}
set total 0
for {set start 0} {$start < 24} {incr start} {incr total [totalDistance $start]}
puts $total
