"""Copies values between a language whose arrays and maps are lists and dicts, and plain Python data."""

from collections.abc import Callable, Mapping
from typing import Any

from quintet.builtins.common.numbers import INT_MAX, INT_MIN


class Converter:
    """Makes one copy, which keeps the original's sharing and cycles. Subclasses add a language's own types."""

    language = "Python"  # the one that is converted to

    def __init__(self, wrap_function: Callable[[Callable[..., object]], object]) -> None:
        self.wrap_function = wrap_function
        self._made: dict[int, tuple[object, object]] = {}

    def convert(self, value: object) -> object:
        if id(value) in self._made:
            return self._made[id(value)][1]
        if isinstance(value, list | tuple):
            items: list[object] = []
            self._made[id(value)] = value, items
            items += [self.convert(item) for item in value]
            return items
        if (members := self.members(value)) is not None:
            entries: dict[object, object] = {}
            self._made[id(value)] = value, entries
            entries |= {self.key(key): self.convert(item) for key, item in members.items()}
            return entries
        return self.scalar(value)

    def members(self, value: object) -> Mapping[Any, object] | None:
        return value if isinstance(value, Mapping) else None

    def key(self, key: object) -> object:
        return self.scalar(key)

    def scalar(self, value: object) -> object:
        match value:
            case None | bool():
                return value
            case int():
                if not INT_MIN <= value <= INT_MAX:
                    raise ValueError(f"an integer must fit in 64 bits for {self.language}")
                return int(value)
            case float():
                return float(value)
            case str():
                return str(value)
        if callable(value):
            return self.wrap_function(value)
        raise TypeError(f"{self.language} has no value for a Python {type(value).__name__}")
