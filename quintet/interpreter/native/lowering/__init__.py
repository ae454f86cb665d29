"""Writes LLVM's IR for a simplified region, in one pass.

Each variable is a tag and 64 bits, as `runtime/declarations.ll` describes. Along the control flow the pass knows which
tags are possible. With a `profile`, a value that has always been of one kind is tested where it is read, and known from
then on. Without one there is a guess: from constants, from tests in the code, from the compiler's hints and from what
the variables held. Arithmetic on numbers is inline, behind tests that exit. All else calls the runtime, and exits if
that fails.

What is read from a container is only borrowed, and *fragile*: the writer takes a reference to it before anything that
could run other code. Most such values are used up before that, and their counts are never touched.
"""
