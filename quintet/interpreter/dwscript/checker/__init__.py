"""The type checker: from the syntax tree to the checked tree.

The parts that a short script does not need are reached as `checker.NAME`, and load at their first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["formats", "generics", "json_access", "routines", "structures", "type_syntax"]

if TYPE_CHECKING:
    from quintet.interpreter.dwscript.checker import formats, generics, json_access, routines, structures, type_syntax
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(name)
        return import_module(f"{__name__}.{name}")
