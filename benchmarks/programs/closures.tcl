proc adder {step} {
    list apply {{step value} { expr {($value + $step) % 1000003} }} $step
}

proc repeat {function times value} {
    for {set i 0} {$i < $times} {incr i} { set value [{*}$function $value] }
    return $value
}

proc main {} {
    set value 0
    for {set step 0} {$step < 3000} {incr step} { set value [repeat [adder $step] 1500 $value] }
    puts $value
}
main
