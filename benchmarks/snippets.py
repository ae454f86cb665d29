"""The same small jobs in each language. `N` stands for a number."""

import re
from typing import NamedTuple


class Snippets(NamedTuple):
    hello: str
    declare: str  # a variable whose name holds N
    typed: str  # the start of a call that takes such a variable
    section: str  # ten lines that define and call a function of their own
    appending: str  # to a list and a string, N times, from inside a function where the language has to share them
    sieve: str


SNIPPETS = {
    "tengo": Snippets(
        "println(1)",
        "item_N := N + 1",
        "len(item_12",
        "step_N := func(a) {\n\tsum := 0\n\tfor i := 0; i < a; i++ {\n\t\tif i % 2 == 0 {\n\t\t\tsum += i\n\t\t}\n\t}\n"
        "\treturn sum\n}\nvalue_N := step_N(3)\n",
        'a := []; s := ""; add := func(i) { a = append(a, i); s += "abc" }; for i := 0; i < N; i++ { add(i) }',
        "a := []; for i := 0; i <= N; i++ { a = append(a, true) }\n"
        "for i := 2; i <= N; i++ { if a[i] { for j := 2 * i; j <= N; j += i { a[j] = false } } }",
    ),
    "bhasa": Snippets(
        "লেখ(১)",
        "ধরি item_N = N + 1",
        "লেখ(item_12",
        "ধরি step_N = ফাংশন(a) {\n ধরি sum = 0;\n পর্যন্ত (ধরি i = 0; i < a; i = i + 1) {\n  যদি (i % 2 == 0) {\n"
        "   sum = sum + i;\n  }\n }\n sum\n};\nধরি value_N = step_N(3);\n",
        'ধরি a = []; ধরি s = ""; ধরি add = ফাংশন(i) { a = যোগ(a, i); s = s + "abc" };\n'
        "পর্যন্ত (ধরি i = 0; i < N; i = i + 1) { add(i) }",
        "ধরি a = []; পর্যন্ত (ধরি i = 0; i <= N; i = i + 1) { a = যোগ(a, সত্য) }\n"
        "পর্যন্ত (ধরি i = 2; i <= N; i = i + 1) {\n"
        "যদি (a[i]) { পর্যন্ত (ধরি j = 2 * i; j <= N; j = j + i) { a[j] = মিথ্যা } } }",
    ),
    "dwscript": Snippets(
        "PrintLn(1);",
        "var item_N := N + 1;",
        "PrintLn(item_12",
        "function Step_N(a: Integer): Integer;\nbegin\n Result := 0;\n for var i := 0 to a - 1 do begin\n"
        "  if i mod 2 = 0 then begin\n   Result += i;\n  end;\n end;\nend;\nvar value_N := Step_N(3);\n",
        "var a: array of Integer; var s := '';\nprocedure Add(i: Integer); begin a.Add(i); s += 'abc'; end;\n"
        "for var i := 1 to N do Add(i);",
        "var a: array of Boolean; for var i := 0 to N do a.Add(True);\nfor var i := 2 to N do if a[i] then begin\n"
        "var j := 2 * i; while j <= N do begin a[j] := False; j += i; end; end;",
    ),
    "tcl": Snippets(
        "puts 1",
        "set item_N [expr {N + 1}]",
        "string length $item_12",
        "proc step_N {a} {\n set sum 0\n for {set i 0} {$i < $a} {incr i} {\n  if {$i % 2 == 0} {\n   incr sum $i\n"
        "  }\n }\n return $sum\n}\nset value_N [step_N 3]\n",
        "proc add {i} { global a s; lappend a $i; append s abc }\nfor {set i 0} {$i < N} {incr i} { add $i }",
        "for {set i 0} {$i <= N} {incr i} { lappend a 1 }\nfor {set i 2} {$i <= N} {incr i} {\n"
        "if {[lindex $a $i]} { for {set j [expr {2 * $i}]} {$j <= N} {incr j $i} { lset a $j 0 } } }",
    ),
    "bazzbasic": Snippets(
        "PRINT 1",
        "LET item_N$ = N + 1",
        "PRINT LEN(item_12",
        "DEF FN step_N$(a$)\n LET sum$ = 0\n FOR i$ = 0 TO a$ - 1\n  IF MOD(i$, 2) = 0 THEN\n   sum$ = sum$ + i$\n"
        "  END IF\n NEXT\n RETURN sum$\nEND DEF\nLET value_N$ = FN step_N$(3)\n",
        'DIM a$\nLET s$ = ""\nFOR i$ = 1 TO N\n a$(i$) = i$\n s$ = s$ + "abc"\nNEXT',
        "DIM a$\nFOR i$ = 0 TO N\n a$(i$) = 1\nNEXT\nFOR i$ = 2 TO N\n IF a$(i$) = 1 THEN\n"
        "  FOR j$ = 2 * i$ TO N STEP i$\n   a$(j$) = 0\n  NEXT\n END IF\nNEXT",
    ),
}
PYTHON_SIEVE = """a = []
for i in range(N + 1): a.append(True)
for i in range(2, N + 1):
    if a[i]:
        for j in range(2 * i, N + 1, i): a[j] = False
"""


def with_number(template: str, number: int) -> str:
    return re.sub("(?<![A-Za-z])N(?![A-Za-z])", str(number), template)
