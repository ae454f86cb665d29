proc fly steps {
    for {set n 0} {$n < 60} {incr n} {
        lappend birds [list [expr {$n * 7 % 40 + 0.5}] [expr {$n * 11 % 30 + 0.25}] \
            [expr {($n % 5 - 2) / 4.0}] [expr {($n % 3 - 1) / 2.0}]]
    }
    set meetings 0
    while {[incr steps -1] >= 0} {
        for {set i 0} {$i < [llength $birds]} {incr i} {
            lassign [lindex $birds $i] x y dx dy
            lassign {0 0 0} near sumX sumY
            foreach other $birds {
                lassign $other ox oy odx ody
                if {sqrt(($ox - $x) * ($ox - $x) + ($oy - $y) * ($oy - $y)) < 6} {
                    incr near
                    set sumX [expr {$sumX + $odx}]
                    set sumY [expr {$sumY + $ody}]
                }
            }
            incr meetings $near
            set dx [expr {$dx + ($sumX / $near - $dx) / 64}]
            set dy [expr {$dy + ($sumY / $near - $dy) / 64}]
            set x [expr {$x + $dx}]
            set y [expr {$y + $dy}]
            if {$x < 0 || $x > 40} { set dx [expr {-$dx}] }
            if {$y < 0 || $y > 30} { set dy [expr {-$dy}] }
            lset birds $i [list $x $y $dx $dy]
        }
    }
    return $meetings
}
puts [fly 900]
