set program {
    load 1 push 31 mul load 0 add push 1000003 mod store 1
    load 0 push 1 add store 0 load 0 push 220000 less jumpif 0 halt
}

proc pop {name} {
    upvar 1 $name stack
    set top [lindex $stack end]
    set stack [lreplace $stack end end]
    return $top
}

proc run {code} {
    set stack {}
    array set cells {0 0 1 7}
    set counter 0
    while 1 {
        set op [lindex $code $counter]
        incr counter
        switch -- $op {
            push {
                lappend stack [lindex $code $counter]
                incr counter
            }
            load {
                lappend stack $cells([lindex $code $counter])
                incr counter
            }
            store {
                set cells([lindex $code $counter]) [pop stack]
                incr counter
            }
            jumpif {
                if {[pop stack]} {set counter [lindex $code $counter]} else {incr counter}
            }
            halt {return $cells(1)}
            default {
                set b [pop stack]
                set a [pop stack]
                switch -- $op {
                    add {lappend stack [expr {$a + $b}]}
                    mul {lappend stack [expr {$a * $b}]}
                    mod {lappend stack [expr {$a % $b}]}
                    less {lappend stack [expr {$a < $b}]}
                }
            }
        }
    }
}

puts [run $program]
