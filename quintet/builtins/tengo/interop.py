"""Tengo values to and from plain Python data."""

from datetime import UTC, datetime, timedelta

from quintet.builtins.common.interop import Converter
from quintet.builtins.tengo.conversions import to_string
from quintet.builtins.tengo.values import Char, ErrorValue, Time, from_utf8, to_utf8
from quintet.errors import RunError


class ToPython(Converter):
    def scalar(self, value: object) -> object:
        """An error value becomes a QuintetError that is returned, not raised."""
        match value:
            case Char():
                return value.text
            case bytearray():
                return bytes(value)
            case ErrorValue():
                return RunError(to_string(value.value) or "")
            case Time():
                try:
                    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(microseconds=value.nanoseconds // 1000)
                except OverflowError:
                    raise RunError("the time lies outside the years that Python can hold") from None
        return super().scalar(value)


class FromPython(Converter):
    language = "Tengo"

    def key(self, key: object) -> object:
        if not isinstance(key, str):
            raise TypeError("the keys of a Tengo map must be strings")
        return str(key)

    def scalar(self, value: object) -> object:
        match value:
            case str():
                return from_utf8(to_utf8(value))
            case bytes() | bytearray():
                return bytearray(value)
            case datetime():
                return Time(int(value.replace(microsecond=0).timestamp()) * 10**9 + value.microsecond * 1000)
            case Exception():
                return ErrorValue(str(value))
        return super().scalar(value)
