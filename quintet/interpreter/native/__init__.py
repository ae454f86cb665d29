"""The native tier: hot loops and functions become machine code, from the Python syntax trees that the compilers emit.

1. `hooks` puts a test at the head of each loop and function, which counts turns and can hand the running frame over.
2. `scheduling` sends a hot region, as one of the `jobs`, to the `worker` process, and the program goes on meanwhile.
3. There `simplifying` reduces the tree to a few kinds of node, `lowering` writes LLVM's IR, and `llvm` compiles that.
4. `loading` links the result with `runtime/` and CPython, and the hook then calls it.
5. That first version notes what it meets. A second relies on the notes, and a third, for code that lasts, adds
   `inlining` and LLVM's thorough way.
6. Whatever machine code does not expect, from an overflow to an exception, is an *exit*: `resuming` makes a Python
   function of the rest of the turn. So errors, handlers and tracebacks are always Python's own.
"""
