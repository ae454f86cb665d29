# Knight's tours by Warnsdorff's rule, from every square of the board.
set N 12
set moves {{1 2} {2 1} {2 -1} {1 -2} {-1 -2} {-2 -1} {-2 1} {-1 2}}
proc onward {boardName r c} {
    global N moves
    upvar $boardName board
    set result {}
    foreach move $moves {
        lassign $move dr dc
        set rr [expr {$r + $dr}]
        set cc [expr {$c + $dc}]
        if {$rr >= 0 && $rr < $N && $cc >= 0 && $cc < $N && ![info exists board($rr,$cc)]} {
            lappend result [list $rr $cc]
        }
    }
    return $result
}
proc tour {r c} {
    set board($r,$c) 1
    for {set step 2} {1} {incr step} {
        set ranked {}
        foreach square [onward board $r $c] {
            lappend ranked [list [llength [onward board {*}$square]] $square]
        }
        if {![llength $ranked]} { return [array size board] }
        lassign [lindex [lsort -integer -index 0 $ranked] 0 1] r c
        set board($r,$c) $step
    }
}
set full 0
set visited 0
foreach round {1 2 3} {
    for {set r 0} {$r < $N} {incr r} {
        for {set c 0} {$c < $N} {incr c} {
            set n [tour $r $c]
            incr visited $n
            if {$n == $N * $N} { incr full }
        }
    }
}
puts "$full full tours, $visited squares"
