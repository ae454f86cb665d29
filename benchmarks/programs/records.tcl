proc main {} {
    for {set i 0} {$i < 100} {incr i} { dict set bodies $i [dict create x 0.0 speed [expr {$i * 0.5}] hits 0] }
    for {set turn 0} {$turn < 20000} {incr turn} {
        foreach id [dict keys $bodies] {
            dict set bodies $id x [expr {[dict get $bodies $id x] + [dict get $bodies $id speed]}]
            if {[dict get $bodies $id x] > 100.0} {
                dict set bodies $id x 0.0
                dict set bodies $id hits [expr {[dict get $bodies $id hits] + 1}]
            }
        }
    }
    set hits 0
    dict for {id body} $bodies { incr hits [dict get $body hits] }
    puts $hits
}
main
