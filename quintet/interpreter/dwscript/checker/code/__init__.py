"""Checks expressions and statements."""

from quintet.builtins.dwscript.deferring import deferring

__getattr__ = deferring(__name__, "assignments jumps operators")
