proc main {} {
    set counts [dict create]
    for {set i 0} {$i < 1500000} {incr i} {
        set key k[expr {$i * 7919 % 5003}]
        if {[dict exists $counts $key]} {
            dict set counts $key [expr {[dict get $counts $key] + 1}]
        } else {
            dict set counts $key 1
        }
    }
    puts [expr {[dict size $counts] + [dict get $counts k7]}]
}
main
