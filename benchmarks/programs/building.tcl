proc main {} {
    set text ""
    for {set i 0} {$i < 2500000} {incr i} { append text [expr {$i % 100}] , }
    puts [string length $text]
}
main
