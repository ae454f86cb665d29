"""The type checker: from the syntax tree to the checked tree.

It makes one pass, and checks each top-level statement before the next is parsed, so that `{$IF}` can ask about what is
declared above it. An expression takes two steps. `resolve` finds its *meaning*, which may be a value, a type, a
property or the name of some routines. `operands.value` then makes a value of that, guided by the type that is wanted.
What comes out has no names left to find and no implicit steps: every overload is chosen, and every conversion, copy
and builtin that depends on its arguments' types is spelled out in the few nodes of `tree`.

The packages are layers, and each imports only from those before it:

    state          symbols, scopes, the `Context`, constants
    names          lookup in scopes, in members and in the library
    values         conversions, places, operators and calls, on values that are checked already
    builtin_calls  builtins whose code depends on their arguments
    code           expressions and statements
    declarations   types and routines; loaded only when a program declares one

Syntax nests, so a lower layer sometimes needs a higher one: an argument is an expression, and a block may declare a
type. `program` hands those few ways back to the context, as its `Parts`.
"""
