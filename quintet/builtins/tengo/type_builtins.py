"""The builtins that convert values and tell their types."""

from collections.abc import Callable

from quintet.builtins.registry.arguments import checks_of
from quintet.builtins.registry.concepts import Concept
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.tengo import conversions
from quintet.builtins.tengo.values import Char, ErrorValue, ImmutableArray, ImmutableMap, Method, Time, type_name
from quintet.errors import RunError
from quintet.limits import check_size

converting = Topic("Conversions")
testing = Topic("Types")


def _conversion(
    name: str, convert: Callable[[object], object], summary: str, example: str, result: str, concept: Concept | None
) -> None:
    @converting(f"{name}(value, fallback?) -> {name}/undefined", summary, example, result, concept=concept)
    def conversion(value: object, fallback: object = None) -> object:
        converted = convert(value)
        return fallback if converted is None else converted


def _to_bytes_or_buffer(value: object) -> bytearray | None:
    if type(value) is not int:
        return conversions.to_bytes(value)
    if value < 0:
        raise RunError(f"the size of bytes cannot be negative: {value}")
    check_size(value, "the bytes value")
    return bytearray(value)


_conversion(
    "string",
    conversions.to_string,
    "Converts anything but undefined to a string.",
    "string([1, 2.5])",
    '"[1, 2.5]"',
    "to_string",
)
_conversion(
    "int",
    conversions.to_int,
    "Converts a number, bool, char or numeral to an int, or gives the fallback.",
    '[int("42"), int("4x", -1)]',
    "[42, -1]",
    "to_int",
)
_conversion(
    "float",
    conversions.to_float,
    "Converts an int or a numeral to a float, or gives the fallback.",
    'float("2.50")',
    "2.5",
    "to_float",
)
_conversion(
    "char",
    conversions.to_char,
    "Converts a code point to a char, or gives the fallback.",
    "char(955)",
    "'λ'",
    "from_char_code",
)
_conversion(
    "bytes",
    _to_bytes_or_buffer,
    "Converts a string to its UTF-8 bytes, or an int to that many zero bytes.",
    'bytes("é")[0]',
    "195",
    None,
)
_conversion(
    "time",
    conversions.to_time,
    "Converts seconds since 1970 to a time, or gives the fallback.",
    "time(60) - time(0)",
    "60000000000",
    None,
)
converting(
    "bool(value) -> bool",
    "Tells whether a condition would take the value as true.",
    '[bool(""), bool(0.0)]',
    "[false, true]",
)(conversions.truthy)
testing("type_name(value) -> string", "Names the value's type.", "type_name({})", '"map"', concept="type_name")(
    type_name
)


def _test(name: str, description: str, sample: str, test: Callable[[object], bool]) -> None:
    testing(f"is_{name}(value) -> bool", f"Tells whether the value is {description}.", f"is_{name}({sample})", "true")(
        test
    )


def _is_function(value: object) -> bool:
    return callable(value) and not checks_of(value)


_test("string", "a string", '"a"', lambda value: isinstance(value, str))
_test("int", "an int", "1", lambda value: type(value) is int)
_test("bool", "a bool", "false", lambda value: type(value) is bool)
_test("float", "a float", "1.0", lambda value: type(value) is float)
_test("char", "a char", "'a'", lambda value: type(value) is Char)
_test("bytes", "bytes", "bytes(2)", lambda value: type(value) is bytearray)
_test("error", "an error", 'error("no")', lambda value: type(value) is ErrorValue)
_test("undefined", "undefined", "{}.missing", lambda value: value is None)
_test("function", "a function or method written in Tengo", "func() {}", _is_function)
_test("method", "a function with a receiver", "func(self)() {}", lambda value: type(value) is Method)
_test("callable", "a function of any kind", "len", callable)
_test("array", "a mutable array", "[]", lambda value: type(value) is list)
_test("immutable_array", "an immutable array", "immutable([])", lambda value: type(value) is ImmutableArray)
_test("map", "a mutable map", "{}", lambda value: type(value) is dict)
_test("immutable_map", "an immutable map", "immutable({})", lambda value: type(value) is ImmutableMap)
_test(
    "iterable", "an array, map, string or bytes", '""', lambda value: isinstance(value, list | dict | str | bytearray)
)
_test("time", "a time", "time(0)", lambda value: type(value) is Time)
