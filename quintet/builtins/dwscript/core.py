"""Output, and the routines that work on many types."""

from typing import Any, NoReturn

from quintet.builtins.common.numbers import wrap
from quintet.builtins.dwscript.conversions import NULL, Boxed, to_integer, to_text
from quintet.builtins.dwscript.values import AssertionFailed, OutOfRange, PascalError
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError

output = Topic("Input and output")
general = Topic("Routines for many types")
TOPICS = (output, general)


def by_compiler(*arguments: object) -> NoReturn:
    """Marks a builtin that has no function, because its code depends on the types of its arguments."""
    raise TypeError("the checker expands this builtin")


@output("Print(...values: Variant)", "Writes values.", "Print('a', 1)", "a1", concept="print", contextual=True)
def print_values(host: Host, *values: object) -> None:
    host.console.write("".join(map(to_text, values)))


@output(
    "PrintLn(...values: Variant)",
    "Writes values and ends the line.",
    "PrintLn(1.5)",
    "1.5",
    concept="print_line",
    contextual=True,
)
def print_line(host: Host, *values: object) -> None:
    print_values(host, *values, "\n")


output("ParamCount() -> Integer", "The number of the program's arguments.", "ParamCount", "0", contextual=True)(
    lambda host: len(host.arguments) - 1
)
output(
    "ParamStr(index: Integer) -> String",
    "An argument of the program; 0 is its name.",
    "ParamStr(1)",
    "''",
    concept="arguments",
    contextual=True,
)(lambda host, index: host.arguments[index] if 0 <= index < len(host.arguments) else "")

general("Length(value) -> Integer", "The size of a string or an array.", "Length('four')", "4", concept="length")(
    by_compiler
)
for _declaration in (
    ("Low(value)", "The first index of an array or string, or a type's least value.", "Low('abc')", "1"),
    ("High(value)", "The last index of an array or string, or a type's greatest value.", "High([7, 8])", "1"),
    (
        "SetLength(var value, count: Integer, ...inner: Integer)",
        "Resizes a string or a dynamic array, and perhaps the arrays inside that.",
        "var s := 'abc'; SetLength(s, 2); s",
        "'ab'",
    ),
    ("Inc(var value, step?: Integer)", "Adds to a variable, and gives its new value.", "var i := 1; Inc(i, 2); i", "3"),
    (
        "Dec(var value, step?: Integer)",
        "Subtracts from a variable, and gives its new value.",
        "var i := 1; Dec(i); i",
        "0",
    ),
    ("Succ(value, step?: Integer)", "The next integer or enumeration value.", "Succ(1)", "2"),
    ("Pred(value, step?: Integer)", "The previous integer or enumeration value.", "Pred(1)", "0"),
    ("Assigned(reference) -> Boolean", "Whether a reference is not nil.", "Assigned(TObject.Create)", "True"),
    (
        "Swap(var first, var second?)",
        "Exchanges two variables, or gives one integer with its halves exchanged.",
        "var a := 1; var b := 2; Swap(a, b); a",
        "2",
    ),
    ("Include(var set, item)", "Adds an element to a set.", "var s: set of (A, B); Include(s, B); s", "[B]"),
    ("Exclude(var set, item)", "Removes an element from a set.", "var s: set of (A, B) := [A]; Exclude(s, A); s", "[]"),
    ("Default(type)", "The value that a variable of a type starts with.", "Default(Float)", "0.0"),
    (
        "Assert(condition: Boolean, message?: String)",
        "Raises EAssertionFailed unless a condition holds.",
        "Assert(1 < 2)",
        "",
    ),
    ("Declared(name: String) -> Boolean", "Whether a name exists here.", "Declared('TObject.Create')", "True"),
    (
        "SizeOf(type) -> Integer",
        "How many plain values a type holds; in classic Pascal, how many bytes.",
        "SizeOf(Float)",
        "1",
    ),
    ("CurrentStackTrace() -> String", "The calls that led here.", "CurrentStackTrace", "' [line: 1, column: 1]'"),
    (
        "CurrentSourceCodeLocation() -> TSourceCodeLocation",
        "The `File`, `Line` and routine `Name` of this place.",
        "CurrentSourceCodeLocation.Line",
        "1",
    ),
    (
        "CallerSourceCodeLocation() -> TSourceCodeLocation",
        "The same for the call of this routine.",
        "procedure P; begin Print(CallerSourceCodeLocation.Line) end; P",
        "1",
    ),
    ("ExceptObject() -> Exception", "The exception that is being handled, or nil.", "ExceptObject", "nil"),
):
    general(*_declaration)(by_compiler)
general(
    "Ord(value) -> Integer",
    "The number of a character, Boolean or enumeration value.",
    "Ord('A')",
    "65",
    concept="char_code",
)(by_compiler)
general(
    "Defined(symbol: String) -> Boolean",
    "Whether `{$DEFINE}` has set a symbol.",
    "Defined('DWSCRIPT')",
    "True",
    aliases=("ConditionalDefined",),
)(by_compiler)
general.constant("CompilerVersion", 2.3, "The version of DWScript that this follows.")
general.constant("Null", NULL, "The Variant that stands for a missing value.")
general.constant("Unassigned", None, "What a Variant holds at first.")


def ordinal(value: Any) -> int:
    if isinstance(value, Boxed):
        value = value.plain()
    if isinstance(value, str):
        return ord(value[0]) if value else 0
    return to_integer(value)


def assertion_failed(opening: str, closing: str) -> NoReturn:
    raise AssertionFailed(opening, closing)


def enum_name(names: dict[int, str], value: int) -> str:
    return names.get(value, "?")


def enum_value(names: dict[int, str], type_name: str, name: str) -> int:
    wanted = name.lower().removeprefix(type_name.lower() + ".")
    return next((value for value, known in names.items() if known.lower() == wanted), 0)


def one_character(text: str) -> str:
    if len(text) != 1:
        raise RunError(f"one character expected, got {len(text)}")
    return text


def out_of_range(value: int) -> NoReturn:
    raise OutOfRange(f"Range check error: {value} does not fit")


def overflow(value: int) -> NoReturn:
    raise PascalError("EIntOverflow", "Arithmetic overflow")


def as_currency(value: float) -> float:
    return round(value, 4)


def invalid_operation(value: float) -> float:
    if value == value:  # a NaN passes through
        raise PascalError("EInvalidOp", "Invalid floating point operation")
    return value


def swapped_halves(value: int, bits: int) -> int:
    mask = (1 << bits) - 1
    return wrap((value & mask) << bits | value >> bits & mask)
