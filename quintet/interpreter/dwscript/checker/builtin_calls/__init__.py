"""Calls of the builtins whose code depends on their arguments."""

from quintet.builtins.dwscript.deferring import deferring

__getattr__ = deferring(__name__, "inlining rounding")
