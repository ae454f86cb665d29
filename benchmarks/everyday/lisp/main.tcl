# A small Lisp: tokenizer, reader and an evaluator that dispatches on the form's head.
namespace eval lisp {
    variable globals [dict create]

    proc tokenize {text} {
        regexp -all -inline {[()]|[^\s()]+} $text
    }
    proc read {tokensVar} {
        upvar 1 $tokensVar tokens
        set tokens [lassign $tokens token]
        if {$token eq "("} {
            set items {}
            while {[lindex $tokens 0] ne ")"} {
                lappend items [read tokens]
            }
            set tokens [lrange $tokens 1 end]
            return [list form $items]
        } elseif {[string is integer -strict $token]} {
            return [list number $token]
        }
        return [list symbol $token]
    }
    proc evaluate {node env} {
        lassign $node type value
        return [eval_$type $value $env]
    }
    proc eval_number {value env} { return $value }
    proc eval_symbol {name env} {
        variable globals
        if {[dict exists $env $name]} { return [dict get $env $name] }
        dict get $globals $name
    }
    proc eval_form {items env} {
        variable globals
        set head [lindex $items 0 1]
        switch -- $head {
            if {
                if {[evaluate [lindex $items 1] $env]} {
                    return [evaluate [lindex $items 2] $env]
                }
                return [evaluate [lindex $items 3] $env]
            }
            define {
                dict set globals [lindex $items 1 1] [evaluate [lindex $items 2] $env]
                return 0
            }
            lambda {
                set names [lmap p [lindex $items 1 1] {lindex $p 1}]
                return [list call $names [lindex $items 2] $env]
            }
        }
        set f [evaluate [lindex $items 0] $env]
        set values [lmap item [lrange $items 1 end] {evaluate $item $env}]
        {*}$f {*}$values
    }
    proc call {names body env args} {
        foreach name $names value $args { dict set env $name $value }
        evaluate $body $env
    }
    foreach op {+ - * < %} { dict set globals $op [list ::tcl::mathop::$op] }
    dict set globals = ::tcl::mathop::==
    proc run {text} {
        set tokens [tokenize $text]
        while {[llength $tokens]} { set result [evaluate [read tokens] {}] }
        return $result
    }
}
puts [lisp::run {
    (define fib (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))
    (fib 22)
}]
puts [lisp::run {
    (define gcd (lambda (a b) (if (= b 0) a (gcd b (% a b)))))
    (define sum (lambda (lo hi) (if (= lo hi) (gcd lo 360) (+ (gcd lo 360) (sum (+ lo 1) hi)))))
    (define again (lambda (n) (if (= n 0) 0 (+ (sum 1 60) (again (- n 1))))))
    (again 50)
}]
