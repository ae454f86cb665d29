# A lending library with a least-recently-used cache in front of its catalogue.
oo::class create Cache {
    variable entries limit hits misses loader
    constructor {size command} {
        set entries [dict create]
        set limit $size
        set hits 0
        set misses 0
        set loader $command
    }
    method get {key} {
        if {[dict exists $entries $key]} {
            incr hits
            set value [dict get $entries $key]
            dict unset entries $key
        } else {
            incr misses
            set value [{*}$loader $key]
            if {[dict size $entries] >= $limit} { dict unset entries [lindex [dict keys $entries] 0] }
        }
        dict set entries $key $value
        return $value
    }
    method stats {} { format "%d hits, %d misses" $hits $misses }
}
oo::class create Book {
    variable title copies loans
    constructor {t n} { set title $t; set copies $n; set loans 0 }
    method lend {} {
        if {$copies == 0} { throw {LIBRARY OUT} "no copy of $title" }
        incr copies -1
        incr loans
    }
    method restock {} { incr copies }
    method loans {} { return $loans }
}
oo::class create Catalogue {
    variable books
    constructor {n} { for {set i 0} {$i < $n} {incr i} { set books(B$i) [Book new "Volume $i" [expr {1 + $i % 3}]] } }
    method find {id} { return $books($id) }
    method busiest {} { tcl::mathfunc::max {*}[lmap {id book} [array get books] {$book loans}] }
}
set catalogue [Catalogue new 300]
set cache [Cache new 40 [list $catalogue find]]
set out {}
set refused 0
set x 3
for {set day 0} {$day < 250000} {incr day} {
    set x [expr {$x * 48271 % 2147483647}]
    set book [$cache get B[expr {($x % 300) * ($x / 300 % 300) / 300}]]
    try {
        $book lend
        lappend out $book
    } trap {LIBRARY OUT} {} {
        incr refused
    }
    if {[llength $out] > 20} {
        set out [lassign $out oldest]
        $oldest restock
    }
}
puts "[$cache stats], $refused refused, busiest [$catalogue busiest]"
