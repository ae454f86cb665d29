"""Bhasa values to and from plain Python data."""

from collections.abc import Mapping
from typing import Any

from quintet.builtins.bhasa.classes import Instance
from quintet.builtins.bhasa.values import Compound, Failure, Sized, Struct, as_key, from_key, inspect
from quintet.builtins.common.interop import Converter
from quintet.errors import RunError


class ToPython(Converter):
    def members(self, value: object) -> Mapping[Any, object] | None:
        return value.fields if isinstance(value, Struct | Instance) else super().members(value)

    def key(self, key: object) -> object:
        return self.scalar(from_key(key))

    def scalar(self, value: object) -> object:
        """An ERROR value becomes a QuintetError that is returned, not raised."""
        match value:
            case Compound() | Sized(kind="CHAR"):
                return inspect(value)
            case Sized():
                return value.number
            case Failure():
                return RunError(value.message)
        return super().scalar(value)


class FromPython(Converter):
    language = "Bhasa"

    def key(self, key: object) -> object:
        if not isinstance(key, str | int | float):
            raise TypeError("the keys of a Bhasa hash must be strings, numbers or booleans")
        return as_key(self.scalar(key))

    def scalar(self, value: object) -> object:
        return Failure(str(value)) if isinstance(value, Exception) else super().scalar(value)
