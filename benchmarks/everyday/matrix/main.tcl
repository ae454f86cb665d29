proc matrix {n seed} {
    for {set i 0} {$i < $n} {incr i} {
        set row {}
        for {set j 0} {$j < $n} {incr j} {lappend row [expr {($i * $seed + $j * 7) % 19 / 4.0 + ($i == $j ? $n : 0)}]}
        lappend m $row
    }
    return $m
}
proc multiply {a b} {
    set n [llength $a]
    lmap row $a {
        set out {}
        for {set j 0} {$j < $n} {incr j} {
            set sum 0.0
            foreach x $row other $b {set sum [expr {$sum + $x * [lindex $other $j]}]}
            lappend out $sum
        }
        set out
    }
}
proc eliminate {m} {
    set n [llength $m]
    set logdet 0.0
    for {set k 0} {$k < $n} {incr k} {
        set pivot [lindex $m $k $k]
        set logdet [expr {$logdet + log(abs($pivot))}]
        for {set i [expr {$k + 1}]} {$i < $n} {incr i} {
            set f [expr {[lindex $m $i $k] / $pivot}]
            for {set j $k} {$j < $n} {incr j} {
                lset m $i $j [expr {[lindex $m $i $j] - $f * [lindex $m $k $j]}]
            }
        }
    }
    return $logdet
}
puts [format %.4f [eliminate [multiply [matrix 150 3] [matrix 150 5]]]]
