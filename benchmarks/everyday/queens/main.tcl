proc isSafe {columns column} {
    set distance [llength $columns]
    foreach taken $columns {
        if {$taken == $column || abs($taken - $column) == $distance} { return false }
        incr distance -1
    }
    return true
}
proc count {size {columns {}}} {
    if {[llength $columns] == $size} { return 1 }
    set found 0
    for {set column 0} {$column < $size} {incr column} {
        if {[isSafe $columns $column]} { incr found [count $size [linsert $columns end $column]] }
    }
    return $found
}
puts [expr {[count 9] + [count 9] + [count 10]}]
