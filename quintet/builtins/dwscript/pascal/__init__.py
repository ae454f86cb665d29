"""The library of Turbo Pascal, Free Pascal and Delphi, unit by unit."""

from quintet.builtins.dwscript.deferring import deferring

__getattr__ = deferring(__name__, "short_strings")


def classic(expression: str) -> str:
    """An example as a whole program, for a name that means something else in DWScript."""
    return f"begin WriteLn({expression}) end."
