"""Checks the declarations of types and routines. A script that declares none never loads these."""

from quintet.builtins.dwscript.deferring import deferring

__getattr__ = deferring(__name__, "generics operator_overloads overlays properties structures")
