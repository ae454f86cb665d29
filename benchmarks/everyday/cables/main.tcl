set seed 19
proc rand n {
    global seed
    set seed [expr {$seed * 16807 % 2147483647}]
    return [expr {$seed % $n}]
}
oo::class create Forest {
    variable parent
    constructor size { for {set i 0} {$i < $size} {incr i} { lappend parent $i } }
    method Root town {
        while {[lindex $parent $town] != $town} {
            lset parent $town [lindex $parent [lindex $parent $town]]
            set town [lindex $parent $town]
        }
        return $town
    }
    method join {start end} {
        set a [my Root $start]
        set b [my Root $end]
        lset parent $a $b
        expr {$a != $b}
    }
}
proc cheapest towns {
    set byCost [dict create]
    for {set i 0} {$i < 5 * $towns} {incr i} { dict lappend byCost [rand 100] [list [rand $towns] [rand $towns]] }
    set forest [Forest new $towns]
    set total 0
    foreach cost [lsort -integer [dict keys $byCost]] {
        foreach cable [dict get $byCost $cost] { if {[$forest join {*}$cable]} { incr total $cost } }
    }
    $forest destroy
    return $total
}
foreach round {1 2 3 4 5} { incr total [cheapest 20000] }
puts $total
