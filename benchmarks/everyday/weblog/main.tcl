set seed 23
proc random {n} {
    global seed
    set seed [expr {$seed * 16807 % 2147483647}]
    expr {$seed % $n}
}

set pages {index.html about.html shop/cart shop/item blog/2024 blog/feed}
for {set i 0} {$i < 50000} {incr i} {
    append log [format "10.0.%d.%d - \[%02d:%02d\] \"GET /%s?id=%d\" %d %d\n" [random 4] [random 50] \
        [random 24] [random 60] [lindex $pages [random 6]] [random 999] [expr {[random 10] ? 200 : 404}] [random 5000]]
}

foreach line [split [string trimright $log] \n] {
    if {![regexp {^(\S+) - \[([\d:]+)\] "GET (\S+)" (\d+) (\d+)$} $line -> host time url status size]} continue
    scan $time %d:%d hour minute
    regsub {\?.*} $url "" page
    incr hits($page)
    incr traffic($host) $size
    if {$status == 404} {lappend missing($hour) $minute}
    foreach word [regexp -all -inline {[a-z]+} $page] {dict incr words [string totitle $word]}
}

foreach {page count} [lsort -stride 2 -index 1 -integer -decreasing [array get hits]] {
    puts [format "%-12s %6d" $page $count]
}
set busiest [lindex [lsort -integer -index 1 [lmap {host size} [array get traffic] {list $host $size}]] end]
puts "$busiest [llength $missing(7)] [dict get $words Shop]"
