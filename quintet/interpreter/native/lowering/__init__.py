"""Writes LLVM's IR for a simplified region, in one pass.

Each variable is a tag and 64 bits, as `runtime/declarations.ll` describes. Along the control flow the pass knows which tags are
possible, and it has a guess at each value's class: from constants, from tests in the code, from the compiler's hints
and from what was seen while running. Arithmetic on guessed numbers is inline, behind a test that exits. All else calls
the runtime, and exits if that fails.
"""
