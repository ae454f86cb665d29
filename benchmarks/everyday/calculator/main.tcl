namespace eval calculator {
    variable tokens {}
    variable position 0

    proc tokenize {source} {
        set tokens {}
        set i 0
        while {$i < [string length $source]} {
            set c [string index $source $i]
            if {[string is digit $c]} {
                set start $i
                while {[string is digit -strict [string index $source $i]]} {incr i}
                lappend tokens [dict create kind number value [string range $source $start $i-1]]
            } else {
                if {$c ne " "} {lappend tokens [dict create kind $c value 0]}
                incr i
            }
        }
        lappend tokens {kind end value 0}
    }

    proc peek {} {
        variable tokens
        variable position
        dict get [lindex $tokens $position] kind
    }

    proc take {} {
        variable tokens
        variable position
        lindex $tokens [expr {[incr position] - 1}]
    }

    proc factor {} {
        set token [take]
        if {[dict get $token kind] eq "number"} {return [dict get $token value]}
        set value [expression]
        take
        return $value
    }

    proc term {} {
        set value [factor]
        while {[peek] eq "*"} {
            take
            set value [expr {$value * [factor] % 10007}]
        }
        return $value
    }

    proc expression {} {
        set value [term]
        while {[peek] eq "+"} {
            take
            incr value [term]
        }
        return $value
    }

    proc evaluate {source} {
        variable tokens [tokenize $source]
        variable position 0
        expression
    }
}

set total 0
for {set n 0} {$n < 24000} {incr n} {
    incr total [calculator::evaluate "($n + 17) * (3 + [expr {$n % 97}] * (12 + 250)) + 1000 * $n * 7"]
}
puts $total
