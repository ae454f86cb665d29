"""The parameter types that Tengo's builtins may declare, and the errors for a wrong call."""

from collections.abc import Callable
from typing import Any, NoReturn

from quintet.builtins.registry.arguments import REJECTED, ArgumentRules, ParameterType, with_checks
from quintet.builtins.registry.declarations import Builtin, Topic
from quintet.builtins.registry.host import Host
from quintet.builtins.tengo import conversions
from quintet.builtins.tengo.values import ImmutableMap, Time, type_name
from quintet.errors import RunError

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")


def _converting(exact: type, convert: Callable[[object], object]) -> ParameterType:
    return ParameterType(exact, lambda value: REJECTED if (result := convert(value)) is None else result)


def _instance(exact: type, accepts: Callable[[object], bool]) -> ParameterType:
    return ParameterType(exact, lambda value: value if accepts(value) else REJECTED)


def _strings(value: object) -> list[str | None] | None:
    if isinstance(value, list) and {str}.issuperset(map(type, value)):
        return value[:]
    return [*map(conversions.to_string, value)] if isinstance(value, list) and None not in value else None


def _wrong_count(builtin: Builtin, count: int) -> NoReturn:
    raise RunError(f"wrong number of arguments in call to '{builtin.full_name}': got {count}", hint=_usage(builtin))


def wrong_type(builtin: Builtin, position: int, value: object) -> NoReturn:
    ordinal = _ORDINALS[position] if position < len(_ORDINALS) else f"#{position + 1}"
    raise RunError(
        f"invalid type for argument '{ordinal}' in call to '{builtin.full_name}': "
        f"expected {builtin.parameter_at(position).type}, found {type_name(value)}",
        hint=_usage(builtin),
    )


def _usage(builtin: Builtin) -> str:
    return f"the function is {builtin.topic.prefix}{builtin.signature}"


_SHARED_TYPES = {
    "array": _instance(list, lambda value: isinstance(value, list)),
    "mutable array": ParameterType(list),
    "mutable map": ParameterType(dict),
    "array/map/string/bytes": _instance(list, lambda value: isinstance(value, list | dict | str | bytearray)),
    "bool": ParameterType(bool),
    "format": _instance(str, lambda value: isinstance(value, str)),
}

# The builtins proper take only the type that they name, while a module's functions convert what they can.
STRICT = ArgumentRules(
    {**_SHARED_TYPES, "int": ParameterType(int), "string": _SHARED_TYPES["format"]}, _wrong_count, wrong_type
)
CONVERTING = ArgumentRules(
    {
        **_SHARED_TYPES,
        "int": _converting(int, conversions.to_int),
        "float": _converting(float, conversions.to_float),
        "string": _converting(str, conversions.to_string),
        "bytes": _converting(bytearray, conversions.to_bytes),
        "time": _converting(Time, conversions.to_time),
        "[string]": ParameterType(None, lambda value: REJECTED if (texts := _strings(value)) is None else texts),
    },
    _wrong_count,
    wrong_type,
)


def functions(host: Host, topic: Topic, context: object = None) -> dict[str, Any]:
    """A topic's builtins as Tengo values, by name."""
    rules = CONVERTING if topic.prefix else STRICT
    return {builtin.name: with_checks(builtin, host.bind(builtin, context), rules) for builtin in topic.builtins}


def make_object(host: Host, topic: Topic, context: object) -> ImmutableMap:
    """A map of a topic's functions, each working on `context`: a file, a process, a compiled pattern."""
    return ImmutableMap(functions(host, topic, context))
