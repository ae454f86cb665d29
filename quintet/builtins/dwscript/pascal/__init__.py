"""The library of Turbo Pascal, Free Pascal and Delphi, unit by unit."""


def classic(expression: str) -> str:
    """An example as a whole program, for a name that means something else in DWScript."""
    return f"begin WriteLn({expression}) end."
