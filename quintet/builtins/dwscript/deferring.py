"""Lets `from package import module` wait until something in the module is used.

Most programs need few of the checker's and the library's modules, and each costs a fifth of a millisecond or more.
"""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType


class _Deferred(ModuleType):
    def __getattr__(self, name: str) -> object:
        value = getattr(import_module(self.__name__), name)
        setattr(self, name, value)
        return value


def deferring(package: str, modules: str) -> Callable[[str], ModuleType]:
    """The `__getattr__` for a package, given the names of the modules that may wait."""

    def find(name: str) -> ModuleType:
        if name not in modules.split():
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return _Deferred(f"{package}.{name}")

    return find
