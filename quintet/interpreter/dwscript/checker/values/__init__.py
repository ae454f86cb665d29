"""What can be done with a checked value: convert it, store it, pass it, or apply an operator to it."""

from quintet.builtins.dwscript.deferring import deferring

__getattr__ = deferring(__name__, "accessors floats operations ordering ordinals passing pointers sized viewing")
