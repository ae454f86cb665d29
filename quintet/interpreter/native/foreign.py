"""Reads memory and calls C, with ctypes' core alone: its Python layer takes longer to import than a loop to compile."""

import _ctypes
import os
from collections.abc import Callable
from typing import Any

_core: Any = _ctypes


def _simple(code: str) -> Any:
    return type(_core._SimpleCData)(code, (_core._SimpleCData,), {"_type_": code})


Word, _Small, _Byte, Object = map(_simple, "liBO")
address_of: Callable[[Any], int] = _core.addressof


def word(address: int) -> int:
    value: int = Word.from_address(address).value
    return value


def small(address: int) -> int:
    value: int = _Small.from_address(address).value
    return value


def byte(address: int) -> int:
    value: int = _Byte.from_address(address).value
    return value


def words(count: int) -> Any:
    """An array of zeros."""
    return (Word * count)()


class Library:
    """With no path, it is all that this process has loaded, CPython included."""

    def __init__(self, path: str | None = None) -> None:
        self._handle = _core.dlopen(path, os.RTLD_NOW)

    def address(self, name: str) -> int:
        found: int = _core.dlsym(self._handle, name)
        return found

    def call(self, name: str, *arguments: object) -> int:
        """Of a function that takes and gives only integers and pointers. Other threads run meanwhile."""
        result: int = _Function(self.address(name))(*map(_argument, arguments))
        return result

    def ask(self, name: str) -> int:
        """What a function in CPython's API gives, as an integer."""
        result: int = _PythonQuery(self.address(name))()
        return result

    def make(self, name: str, *arguments: object) -> Any:
        """The result of a function in CPython's API that gives a new object."""
        return _PythonFunction(self.address(name))(*map(_argument, arguments))


def _argument(value: object) -> object:
    return Word(value) if isinstance(value, int) else value


class _Function(_core.CFuncPtr):  # type: ignore[misc]
    _flags_, _restype_ = _core.FUNCFLAG_CDECL, Word


class _PythonFunction(_core.CFuncPtr):  # type: ignore[misc]
    _flags_, _restype_ = _core.FUNCFLAG_CDECL | _core.FUNCFLAG_PYTHONAPI, Object


class _PythonQuery(_core.CFuncPtr):  # type: ignore[misc]
    _flags_, _restype_ = _PythonFunction._flags_, Word


process = Library()


def bytes_at(address: int, size: int) -> bytes:
    found: bytes = process.make("PyBytes_FromStringAndSize", address, size)
    return found
