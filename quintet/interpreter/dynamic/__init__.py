"""The compiler for dynamically typed languages with lexical closures: resolve, infer, emit."""
