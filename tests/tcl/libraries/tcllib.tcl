package require struct
package require math::statistics
package require math::bignum
package require math::linearalgebra
package require json
package require json::write
package require csv
package require textutil
package require md5
package require sha256
package require sha1
package require snit
package require control
package require base64
package require crc32
package require math::numtheory
package require math::complexnumbers
struct::stack s; s push 1 2 3
puts [s pop 2]
struct::queue q; q put a b
puts [q get]
struct::tree t; t insert root end a b; t insert a end c; t walk root n {puts $n}
struct::graph g; g node insert a b; g arc insert a b
puts [g nodes -out a]
struct::matrix m; m add columns 2; m add row {1 22}; m add row {333 4}
puts [m format 2string]
puts [lsort [struct::set union {a b} {b c}]]
puts [struct::list permutations {1 2 3}]
puts [struct::list longestCommonSubsequence {a b c} {b c d}]
struct::prioqueue p; p put a 1 b 5
puts [p get]
struct::record define pt {x y}; pt r -x 3
puts [r cget -x]
puts [math::statistics::basic-stats {1 2 3 4.5}]
puts [math::bignum::tostr [math::bignum::pow [math::bignum::fromstr 7] [math::bignum::fromstr 40]]]
puts [math::linearalgebra::solveGauss {{2 1} {1 3}} {3 5}]
puts [math::numtheory::primeFactors 360]
puts [json::json2dict {{"a":[1,2,{"b":"\u00e9\n"}],"c":null}}]
puts [json::write object a [json::write string "x\"y"]]
puts [csv::split {a,"b,""c",d}]
puts [csv::join {a b,c}]
puts [textutil::adjust "the quick brown fox jumps over the lazy dog" -length 16 -justify plain]
puts [textutil::splitx "a  b c"]
puts [md5::md5 -hex abc]
puts [sha2::sha256 -hex abc]
puts [sha1::sha1 abc]
puts [base64::encode abcd]
puts [crc::crc32 abc]
snit::type dog {option -name -default rex; variable n 0; typevariable c 0; delegate method size to st; component st; constructor args {install st using struct::stack %AUTO%; $self configurelist $args; incr c}; method bark {} {return "$options(-name) [incr n]"}; typemethod count {} {return $c}}
dog d -name fido
puts [d bark][d bark][d size][dog count][d cget -name]
d destroy
puts [catch {d bark}]
set i 0
control::do {incr i} while {$i < 3}
puts $i
puts [struct::set union {a b c d e f g h i j k l m} {n o p}]
puts [struct::set symdiff {1 2 3} {3 4}]
puts [t serialize][g serialize]
