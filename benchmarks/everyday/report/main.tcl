set regions {north south east west}
set goods {tea rice salt jute silk fish}
set seed 3

proc random {n} {
    set ::seed [expr {$::seed * 16807 % 2147483647}]
    expr {$::seed % $n}
}

for {set i 0} {$i < 40000} {incr i} {
    lappend lines "[lindex $regions [random 4]], [lindex $goods [random 6]] ,[random 40],[random 900]"
}
set width 0
for {set pass 0} {$pass < 5} {incr pass} {
    set totals [dict create]
    foreach line $lines {
        lassign [split $line ,] region good count price
        set key "[string toupper $region]/[string trim $good]"
        if {![dict exists $totals $key]} {
            dict set totals $key {orders 0 sum 0}
        }
        dict set totals $key orders [expr {[dict get $totals $key orders] + 1}]
        dict set totals $key sum [expr {[dict get $totals $key sum] + $count * $price}]
        incr width [string length [format "%s: %d" $key [dict get $totals $key sum]]]
    }
}
puts "$width [dict get $totals EAST/tea orders]"
