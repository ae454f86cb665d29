"""What a name means: in a scope, after a dot, or in the library."""

from quintet.builtins.dwscript.deferring import deferring

__getattr__ = deferring(__name__, "containers json_access")
