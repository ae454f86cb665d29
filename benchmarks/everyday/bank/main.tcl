oo::class create Account {
    variable balance entries

    constructor {opening} {
        set balance $opening
        set entries 0
    }
    method balance {} {return $balance}
    method entries {} {return $entries}
    method Record {amount} {
        incr balance $amount
        incr entries
    }
    method deposit {amount} {my Record $amount}
    method withdraw {amount} {
        if {$amount > $balance} {return 0}
        my Record [expr {-$amount}]
        return 1
    }
    method transfer {other amount} {
        if {[my withdraw $amount]} {$other deposit $amount}
    }
}

oo::class create Savings {
    superclass Account

    method deposit {amount} {next [expr {$amount + $amount / 50}]}
}

set seed 11
proc random {n} {
    global seed
    set seed [expr {$seed * 16807 % 2147483647}]
    expr {$seed % $n}
}

for {set i 0} {$i < 1000} {incr i} {
    lappend accounts [[expr {$i % 4 ? "Account" : "Savings"}] new [random 500]]
}
for {set i 0} {$i < 300000} {incr i} {
    set from [lindex $accounts [random 1000]]
    $from transfer [lindex $accounts [random 1000]] [random 200]
}
set money 0
set entries 0
foreach account $accounts {
    incr money [$account balance]
    incr entries [$account entries]
}
puts "$money $entries"
