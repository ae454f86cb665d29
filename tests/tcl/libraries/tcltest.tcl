package require tcltest
namespace import ::tcltest::*
configure -verbose {body error pass skip}

proc half {n} {
    if {$n % 2} {error "$n is odd"}
    expr {$n / 2}
}
customMatch near {apply {{wanted got} {expr {abs($wanted - $got) < 0.1}}}}

foreach n {0 2 4 6 8 10 12 14 16 18} {
    test half-1.$n {an even number} -body [list half $n] -result [expr {$n / 2}]
}
test half-2 {a wrong expectation} -body {half 4} -result 3
test half-3 {an expected error} -body {half 3} -returnCodes error -match glob -result *odd
test half-4 {an unexpected error} -body {
    half 5
} -result 2
test half-5 {skipped} -constraints knownBug -body {half 1} -result 0
test half-6 {output} -body {puts [half 2]} -output "1\n"
test half-7 {a matcher of our own} -body {half 2} -match near -result 1.05
test half-8 {files} -setup {makeFile 8 n.txt} -body {half [viewFile n.txt]} -cleanup {removeFile n.txt} -result 4
cleanupTests
