# Counts the words of a text, and prints the commonest as a small chart.

namespace eval words {
    namespace export count top
    namespace ensemble create

    proc count {text} {
        set counts {}
        foreach word [regexp -all -inline {[[:alpha:]]+} [string tolower $text]] {
            dict incr counts $word
        }
        return $counts
    }

    proc top {counts {limit 3}} {
        set ranked [lsort -stride 2 -index 1 -integer -decreasing $counts]
        lrange $ranked 0 [expr {2 * $limit - 1}]
    }
}

set counts [words count {
    The rain fell on the roof, and the roof let the rain in;
    the cat, who disliked rain, left.
}]

puts "[dict size $counts] different words"
foreach {word times} [words top $counts] {
    puts [format "%-6s %2d %s" $word $times [string repeat # $times]]
}

try {
    dict get $counts dog
} trap {TCL LOOKUP DICT} {message} {
    puts "no dog: $message"
}
