"""Compiles procedures, loops and often-run scripts to Python's syntax tree.

Any Tcl command can be redefined, and can reach its caller's variables by name. The compiler therefore first finds out
how much of that the code at hand might do, and then takes the rest for granted.

1. `surveying` goes over the script and every procedure that it calls. A survey is an ordinary pass whose code is
   thrown away; what remains are the `findings`: which variables are looked up by name, and whether anything unknown
   may run.
2. `assembly` turns the findings into a `Plan`. A variable that nothing else can reach becomes a Python local, and the
   others stay in a `Var`. If something unknown may run, `Guards` tests after it that the code is not stale.
3. A `Unit` makes one pass under that plan. It hands each builtin that has code of its own to the module that
   registered it with `inline`, and calls the others. These modules work with the unit's parts: the `Emitter` collects
   statements and keeps operands in order, `Storage` reads and writes variables, and `Kinds` follows which Python
   classes each local may hold. The pass is repeated until the kinds at the head of every loop hold.

A script whose only unknowns are computed words is `provisional`: it keeps its locals, and `framing` tells how.

Emitted code does the usual case with Python's own operations, behind tests for whatever the kinds leave open. When a
test fails it calls the builtin, or one of the `fallbacks`, so errors and rare forms have a single implementation.
"""
