"""Variables and queues that are found by name. They last as long as the session, and private ones belong to a unit."""

import math
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

from quintet.builtins.common.numbers import wrap
from quintet.builtins.dwscript import operators, text
from quintet.builtins.dwscript.conversions import NULL, Boxed, Nothing, to_float, to_integer, to_text
from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.values import Destroyed, Instance, PlainError
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError


class Variables:
    def __init__(self) -> None:
        self._entries: dict[str, tuple[object, float]] = {}  # each with the time at which it expires

    def has(self, name: str) -> bool:
        return name in self._entries and time.monotonic() < self._entries[name][1]

    def read(self, name: str, default: object = None) -> object:
        return self._entries[name][0] if self.has(name) else default

    def write(self, name: str, value: object, seconds: float = 0.0) -> bool:
        is_new = not self.has(name)
        self._entries[name] = _storable(value), time.monotonic() + seconds if seconds > 0 else math.inf
        return is_new

    def try_to_read(self, name: str, holder: Any, key: object) -> bool:
        missing = object()
        if (value := self.read(name, missing)) is not missing:
            holder[key] = value
        return value is not missing

    def increment(self, name: str, step: int = 1, seconds: float = 0.0) -> int:
        self.write(name, total := wrap(to_integer(self.read(name, 0)) + step), seconds)
        return total

    def exchange(self, name: str, value: object, expected: object) -> object:
        old = self.read(name)
        if (old is None) == (expected is None) and operators.variant_compare("==", old, expected):
            self.write(name, value)
        return old

    def delete(self, name: str) -> bool:
        was_there = self.has(name)
        self._entries.pop(name, None)
        return was_there

    def names(self, mask: str = "*") -> list[str]:
        return [name for name in self._entries if self.has(name) and _matches(name, mask)]

    def clean(self, mask: str = "*") -> None:
        self._entries = {name: entry for name, entry in self._entries.items() if not _matches(name, mask)}

    def saved(self) -> str:
        import json

        return json.dumps({name: None if (value := self.read(name)) is NULL else value for name in self.names()})

    def load(self, saved: str) -> None:
        import json

        try:
            entries = json.loads(saved or "{}")
        except (ValueError, RecursionError):
            entries = None
        if not isinstance(entries, dict) or any(isinstance(value, list | dict) for value in entries.values()):
            raise RunError("Invalid file tag")
        self._entries = {name: (NULL if value is None else value, math.inf) for name, value in entries.items()}


class _Queues(dict[str, deque[object]]):
    pass


class _PrivateVariables(dict[str, Variables]):
    pass


def _matches(name: str, mask: str) -> bool:
    return text.matches(name.lower(), mask.lower() or "*")


def _storable(value: object) -> object:
    if isinstance(value, Instance | Destroyed):
        raise RunError(f"Cannot store global of type {to_text(value)}")
    if isinstance(value, Boxed):
        return str(value)
    return NULL if isinstance(value, Nothing) else value


shared = Topic("Global variables", setup="WriteGlobalVar('n', 1);")
private = Members("Private variables")
private.is_per_unit = True
queues = Topic("Global queues", setup="GlobalQueuePush('q', 1); GlobalQueuePush('q', 2); var v: Variant;")
TOPICS = (shared, private, queues)


def _declare(signature: str, summary: str, example: str, result: str, method: Callable[..., object]) -> None:
    shared(signature, summary, example, result, contextual=True)(
        lambda host, *given: method(host.state(Variables), *given)
    )


def _declare_private(signature: str, arguments: str, method: Callable[..., object]) -> None:
    def in_unit(place: tuple[Host, str], *given: object) -> object:
        host, unit = place
        if not unit:
            raise PlainError("Private variables cannot be referred from main module")
        return method(host.state(_PrivateVariables).setdefault(unit, Variables()), *given)

    example = f"try {signature.partition('(')[0]}({arguments}) except Print('only in a unit') end"
    private(
        signature,
        "As for a global variable, but only the calling unit sees it.",
        example,
        "only in a unit",
        contextual=True,
    )(in_unit)


_declare(
    "WriteGlobalVar(name: String, value: Variant, seconds?: Float) -> Boolean",
    "Sets a variable, perhaps only for a while; tells whether it is new.",
    "WriteGlobalVar('n', 2)",
    "False",
    Variables.write,
)
_declare(
    "ReadGlobalVar(name: String) -> Variant",
    "A variable's value, or Unassigned.",
    "ReadGlobalVar('n')",
    "1",
    Variables.read,
)
_declare(
    "ReadGlobalVarDef(name: String, default: Variant) -> Variant",
    "A variable's value, or a default.",
    "ReadGlobalVarDef('m', 7)",
    "7",
    Variables.read,
)
_declare(
    "TryReadGlobalVar(name: String, var value: Variant) -> Boolean",
    "Reads a variable, if it is there.",
    "var v: Variant; TryReadGlobalVar('m', v)",
    "False",
    Variables.try_to_read,
)
_declare(
    "IncrementGlobalVar(name: String, step?: Integer, seconds?: Float) -> Integer",
    "Adds to a variable, and gives its new value.",
    "IncrementGlobalVar('n', 2)",
    "3",
    Variables.increment,
)
_declare(
    "CompareExchangeGlobalVar(name: String, value: Variant, expected: Variant) -> Variant",
    "Sets a variable if it has the expected value, and gives the old one.",
    "CompareExchangeGlobalVar('n', 5, 1); ReadGlobalVar('n')",
    "5",
    Variables.exchange,
)
_declare(
    "DeleteGlobalVar(name: String) -> Boolean",
    "Removes a variable, and tells whether it was there.",
    "DeleteGlobalVar('n')",
    "True",
    Variables.delete,
)
_declare(
    "CleanupGlobalVars(mask?: String)",
    "Removes all variables, or those that match.",
    "CleanupGlobalVars; GlobalVarsNames",
    "[]",
    Variables.clean,
)
_declare(
    "GlobalVarsNames(mask?: String) -> array of String",
    "The names that match.",
    "GlobalVarsNames('*')",
    "['n']",
    Variables.names,
)
_declare(
    "GlobalVarsNamesCommaText() -> String",
    "All names, with commas between.",
    "GlobalVarsNamesCommaText",
    "'n'",
    lambda own: ",".join(own.names()),
)
_declare(
    "SaveGlobalVarsToString() -> String",
    "All variables, as JSON.",
    "SaveGlobalVarsToString",
    "'{\"n\": 1}'",
    Variables.saved,
)
_declare(
    "LoadGlobalVarsFromString(saved: String)",
    "Replaces all variables by saved ones.",
    "LoadGlobalVarsFromString(''); GlobalVarsNames",
    "[]",
    Variables.load,
)
_declare_private("WritePrivateVar(name: String, value: Variant, seconds?: Float) -> Boolean", "'n', 1", Variables.write)
_declare_private("ReadPrivateVar(name: String, default?: Variant) -> Variant", "'n'", Variables.read)
_declare_private(
    "IncrementPrivateVar(name: String, step?: Integer, seconds?: Float) -> Integer", "'n'", Variables.increment
)
_declare_private(
    "CompareExchangePrivateVar(name: String, value: Variant, expected: Variant) -> Variant",
    "'n', 2, 1",
    Variables.exchange,
)
_declare_private("CleanupPrivateVars(mask?: String)", "", Variables.clean)
_declare_private("PrivateVarsNames(mask?: String) -> array of String", "", Variables.names)


def _queue(host: Host, name: str) -> deque[object]:
    return host.state(_Queues).setdefault(name, deque())


def _put(put: Callable[[deque[object], object], None], host: Host, name: str, value: object) -> int:
    put(_queue(host, name), _storable(value))
    return len(_queue(host, name))


def _take(take: Callable[[deque[object]], object], host: Host, name: str, holder: Any, key: object) -> bool:
    if has_any := bool(_queue(host, name)):
        holder[key] = take(_queue(host, name))
    return has_any


def _snapshot(convert: Callable[[object], object], type_: str, host: Host, name: str) -> list[object]:
    try:
        return [convert(value) for value in _queue(host, name)]
    except PlainError:
        raise RunError(f"Could not cast variant from String to {type_}") from None


for _name, _summary, _put_one in (
    ("Push", "Adds at the end, and gives the length.", deque.append),
    ("Insert", "Adds at the start, and gives the length.", deque.appendleft),
):
    queues(
        f"GlobalQueue{_name}(name: String, value: Variant) -> Integer",
        _summary,
        f"GlobalQueue{_name}('q', 3)",
        "3",
        contextual=True,
    )(partial(_put, _put_one))
for _name, _summary, _result, _take_one in (
    ("Pull", "Removes the first value, if there is one.", "1", deque.popleft),
    ("Pop", "Removes the last value, if there is one.", "2", deque.pop),
    ("First", "Reads the first value, if there is one.", "1", lambda queue: queue[0]),
    ("Peek", "Reads the last value, if there is one.", "2", lambda queue: queue[-1]),
):
    queues(
        f"GlobalQueue{_name}(name: String, var value: Variant) -> Boolean",
        _summary,
        f"GlobalQueue{_name}('q', v); v",
        _result,
        contextual=True,
    )(partial(_take, _take_one))
for _name, _type, _result, _convert in (
    ("", "Variant", "[1, 2]", _storable),
    ("Integers", "Integer", "[1, 2]", to_integer),
    ("Floats", "Float", "[1.0, 2.0]", to_float),
    ("Strings", "String", "['1', '2']", to_text),
):
    queues(
        f"GlobalQueueSnapshot{_name}(name: String) -> array of {_type}",
        "All the values.",
        f"GlobalQueueSnapshot{_name}('q')",
        _result,
        contextual=True,
    )(partial(_snapshot, _convert, _type))
queues(
    "GlobalQueueLength(name: String) -> Integer",
    "The number of values.",
    "GlobalQueueLength('q')",
    "2",
    contextual=True,
)(lambda host, name: len(_queue(host, name)))


@queues(
    "CleanupGlobalQueues(mask?: String)",
    "Empties all queues, or those that match.",
    "CleanupGlobalQueues; GlobalQueueLength('q')",
    "0",
    contextual=True,
)
def clean_queues(host: Host, mask: str = "*") -> None:
    for name in [name for name in host.state(_Queues) if _matches(name, mask)]:
        del host.state(_Queues)[name]
