# Customers queue at a counter: an object, a coroutine for each of them, and the event loop.

oo::class create Counter {
    variable waiting busy

    constructor {} {
        set waiting {}
        set busy 0
    }

    method serve {script} {
        if {$busy} {
            lappend waiting [info coroutine]
            yield
        }
        set busy 1
        try {
            uplevel 1 $script
        } finally {
            set waiting [lassign $waiting next]
            if {$next eq ""} {set busy 0} else {after idle $next}
        }
    }
}

proc pause {milliseconds} {
    after $milliseconds [info coroutine]
    yield
}

proc customer {name loaves} {
    puts "$name comes in"
    counter serve {
        pause [expr {$loaves * 2}]
        puts "$name leaves with $loaves"
    }
    incr ::inside -1
}

Counter create counter
foreach {name loaves} {Ada 3 Ben 1 Cy 2} {
    incr inside
    coroutine $name customer $name $loaves
}
while {$inside} {vwait inside}
