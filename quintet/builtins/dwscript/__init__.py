"""DWScript's types, values and libraries."""

from quintet.builtins.dwscript.deferring import deferring

__getattr__ = deferring(__name__, "arrays cells operators text short_strings")
