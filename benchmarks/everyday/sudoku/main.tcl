set puzzle 530070000600195000098000060800060003400803001700020006060000280000419005000080079

proc fits {row column digit} {
    global grid
    for {set i 0} {$i < 9} {incr i} {
        if {[lindex $grid $row $i] == $digit || [lindex $grid $i $column] == $digit} {return 0}
        if {[lindex $grid [expr {$row / 3 * 3 + $i / 3}] [expr {$column / 3 * 3 + $i % 3}]] == $digit} {return 0}
    }
    return 1
}

proc solve {cell} {
    global grid
    if {$cell == 81} {return 1}
    set row [expr {$cell / 9}]
    set column [expr {$cell % 9}]
    if {[lindex $grid $row $column]} {return [solve [expr {$cell + 1}]]}
    for {set digit 1} {$digit <= 9} {incr digit} {
        if {[fits $row $column $digit]} {
            lset grid $row $column $digit
            if {[solve [expr {$cell + 1}]]} {return 1}
        }
    }
    lset grid $row $column 0
    return 0
}

set total 0
for {set turn 0} {$turn < 12} {incr turn} {
    set grid {}
    for {set row 0} {$row < 9} {incr row} {
        lappend grid [split [string range $puzzle [expr {$row * 9}] [expr {$row * 9 + 8}]] ""]
    }
    solve 0
    incr total [lindex $grid [expr {$turn % 9}] 2]
}
puts $total
