"""DWScript's types. The checker builds them; printing, copying and JSON read them while a program runs."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from quintet.builtins.common.numbers import INT_MAX, INT_MIN
from quintet.records import Record, field

UNSET: Any = None  # the default of a field that only some kinds use

ORDINALS = ("integer", "enum", "boolean")
SCALARS = ("integer", "float", "string", "boolean")
VARIANTS = ("variant", "json")
ARRAYS = ("static", "dynamic", "open")
REFERENCES = ("class", "meta", "interface", "function", "pointer")
VALUES = ("record", "static")  # mutable, yet copied by assignment


class Parameter(Record):
    name: str
    type: "Type"
    mode: str = ""  # "var", "const" or "lazy"
    default: Any = None  # the checked expression
    optional: bool = False


class Published(NamedTuple):
    """A member of a record or class that JSON and the prompt show."""

    name: str
    type: "Type"
    read: Callable[[Any], object]
    declared: str  # the name that it sorts by


class Type(Record):
    kind: str
    name: str = ""
    element: "Type" = UNSET  # of an array, set, pointer, file or metaclass; a function's result; what a helper is for
    key: "Type" = UNSET  # the index of a static or associative array
    low: int = 0
    high: int = -1
    parent: "Type | None" = None  # an ancestor, or what an alias stands for
    parameters: list[Parameter] = field(factory=list)
    names: dict[int, str] = field(factory=dict)  # of an enumeration's values
    members: dict[str, Any] = field(factory=dict)  # the checker's symbols, by lower-case name
    fields: list[Any] = field(factory=list)
    published: list[Published] = field(factory=list)
    interfaces: list["Type"] = field(factory=list)
    flags: set[str] = field(factory=set)
    runtime: Any = None  # the Python class of a record or class
    width: int = 8  # the bytes that an integer or a float is stored in
    unit: object = None  # that declared a helper

    def __str__(self) -> str:
        if self.name:
            return self.name
        match self.kind:
            case "static":
                return f"array [{self.low}..{self.high}] of {self.element}"
            case "dynamic":
                return f"array of {self.element}"
            case "map":
                return f"array [{self.key}] of {self.element}"
            case "set":
                return f"set of {self.element}"
            case "pointer":
                return f"^{self.element}"
            case "string":
                return f"String[{self.high}]" if "short" in self.flags else f"#{self.low}..#{self.high}"
            case "meta":
                return f"class of {self.element}"
            case "function":
                return heading("", self)
            case "integer":
                return f"{self.low}..{self.high}"
            case "enum":
                return str(self.parent or f"({', '.join(self.names.values())})")
        return self.kind

    @property
    def size(self) -> int:
        return self.high - self.low + 1

    @property
    def limits(self) -> tuple[int, int]:
        """What an integer's bytes can hold. Values wrap around at these."""
        bits = 8 * self.width
        return (0, (1 << bits) - 1) if "unsigned" in self.flags else (-1 << bits - 1, (1 << bits - 1) - 1)

    @property
    def is_character(self) -> bool:
        return "character" in self.flags

    @property
    def is_ordinal(self) -> bool:
        return self.kind in ORDINALS or self.is_character

    def lineage(self) -> Iterator["Type"]:
        """This type, then its ancestors."""
        current: Type | None = self
        while current:
            yield current
            current = current.parent

    def implements(self, interface: "Type") -> bool:
        return any(interface in ancestor.interfaces for ancestor in self.lineage())


INTEGER = Type("integer", "Integer", low=INT_MIN, high=INT_MAX)
FLOAT = Type("float", "Float")
STRING = Type("string", "String")
BOOLEAN = Type("boolean", "Boolean", low=0, high=1)
VARIANT = Type("variant", "Variant")
JSON = Type("json", "JSONVariant")
BIG_INTEGER = Type("big", "BigInteger")
NIL = Type("nil", "nil")
VOID = Type("void", "no value")
OPEN_ARRAY = Type("open", "array of const", VARIANT)
CHAR = Type("string", "Char", high=255, parent=STRING, flags={"character"})
POINTER = Type("pointer", "Pointer", VOID)
UNTYPED = Type("untyped", "untyped memory")  # of a parameter without a type, and behind an untyped pointer
SINGLE = Type("float", "Single", parent=FLOAT, width=4)
EXTENDED = Type("float", "Extended", parent=FLOAT, width=10)
CURRENCY = Type("float", "Currency", parent=FLOAT, flags={"currency"})


def _sized(name: str, width: int, *flags: str) -> Type:
    type_ = Type("integer", name, parent=INTEGER, flags=set(flags), width=width)
    type_.low, type_.high = type_.limits
    return type_


SHORT_INT, BYTE = _sized("ShortInt", 1), _sized("Byte", 1, "unsigned")
SMALL_INT, WORD = _sized("SmallInt", 2), _sized("Word", 2, "unsigned")
LONG_INT, CARDINAL = _sized("LongInt", 4), _sized("Cardinal", 4, "unsigned")
QWORD = _sized("QWord", 8, "unsigned")


def smallest_integer(low: int, high: int) -> Type:
    """The type that Free Pascal stores a range in."""
    for type_ in (SHORT_INT, BYTE, SMALL_INT, WORD, LONG_INT, CARDINAL, INTEGER):
        if type_.low <= low and high <= type_.high:
            return type_
    return QWORD


def alias_of(type_: Type, name: str) -> Type:
    """Another name for a plain type."""
    return Type(type_.kind, name, low=type_.low, high=type_.high, parent=type_, flags=type_.flags, width=type_.width)


class Typed(NamedTuple):
    """A value with its static type, which alone tells an enumeration or a set from an integer."""

    value: Any
    type: Type


def array_of(element: Type) -> Type:
    return Type("dynamic", element=element)


def function_of(parameters: list[Parameter], result: Type) -> Type:
    return Type("function", element=result, parameters=parameters)


def parameter_text(parameter: Parameter, *, brief: bool = False) -> str:
    text = f"{parameter.mode} {parameter.name}".strip() + ("" if brief else f": {parameter.type}")
    return f"[{text}]" if parameter.optional else text


def heading(name: str, type_: Type) -> str:
    """A routine's first line, as Pascal writes it."""
    listed = "; ".join(map(parameter_text, type_.parameters))
    text = (f" {name}" if name else "") + (f"({listed})" if listed else "")
    return f"procedure{text}" if type_.element is VOID else f"function{text}: {type_.element}"


def same(left: Type, right: Type) -> bool:
    """Records, classes and enumerations are the same by declaration, the rest by structure."""
    if left is right:
        return True
    if left.kind != right.kind:
        return False
    if left.kind in SCALARS:
        return _storage(left) == _storage(right)
    if left.kind == "enum":
        return (left.parent or left) is (right.parent or right)
    if left.kind in ("class", "interface", "helper") and not _are_typed_files(left, right):
        return False
    if left.kind == "record":
        return not (left.name or right.name) and _same_fields(left, right)
    if left.kind == "function" and not same_parameters(left.parameters, right.parameters):
        return False
    if left.kind == "static" and (left.low, left.high) != (right.low, right.high):
        return False
    if left.kind == "map" and not same(left.key, right.key):
        return False
    return left.element is None or same(left.element, right.element)


def _are_typed_files(*types: Type) -> bool:
    return all("file" in type_.flags and type_.element for type_ in types)


def _storage(type_: Type) -> tuple[int, set[str], int]:
    capacity = type_.high if "short" in type_.flags else 0
    return type_.width, type_.flags & {"unsigned", "character", "currency"}, capacity


def _same_fields(left: Type, right: Type) -> bool:
    return len(left.fields) == len(right.fields) and all(
        a.python == b.python and same(a.type, b.type) for a, b in zip(left.fields, right.fields, strict=True)
    )


def same_parameters(left: list[Parameter], right: list[Parameter]) -> bool:
    return len(left) == len(right) and all(
        _passing(a) == _passing(b) and same(a.type, b.type) for a, b in zip(left, right, strict=True)
    )


def _passing(parameter: Parameter) -> tuple[str, bool]:
    return parameter.mode, parameter.mode == "var" and "open" in parameter.type.flags


def _is_callback(source: Type, target: Type) -> bool:
    """A builtin minds neither `const` nor the size of the integer that it gets back."""
    pairs = list(zip(source.parameters, target.parameters, strict=False))
    fits = all(given.mode in ("", "const") and _takes(given.type, wanted.type) for given, wanted in pairs)
    is_whole = len(source.parameters) == len(target.parameters)
    return fits and is_whole and source.element.kind == target.element.kind == "integer"


def _takes(parameter: Type, argument: Type) -> bool:
    return same(parameter, argument) or (same(parameter, INTEGER) and same(argument, LONG_INT))


def _hold_alike(left: Type, right: Type) -> bool:
    """Whether two sets of integers give each element the same bit."""
    return left.element.kind == right.element.kind == "integer" and first_bit(left) == first_bit(right)


def first_bit(set_type: Type) -> int:
    """A set is an integer with a bit for each element. This is the element that bit 0 stands for."""
    return min(set_type.element.low, 0)


def distance(source: Type, target: Type) -> int | None:
    """How far a reference is from a type that it can stand for as it is."""
    if same(source, target):
        return 0
    if source.kind == "nil":
        return 1 if target.kind in REFERENCES else None
    if source.kind == "class" and target.kind == "interface":
        return 10 if source.implements(target) else None
    if source.kind != target.kind or source.kind in SCALARS:
        return None
    if source.kind == "set":
        return 1 if _hold_alike(source, target) else None
    if source.kind == "pointer":
        return 5 if target.element is VOID else distance(source.element, target.element)
    if source.kind == "meta":
        return distance(source.element, target.element)
    if source.kind == "function":
        if "lenient" in target.flags and _is_callback(source, target):
            return 1
        fits = same_parameters(source.parameters, target.parameters)
        return distance(source.element, target.element) if fits else None
    if source.kind == "interface" and target.name == "IInterface":
        return 10
    return next((steps for steps, ancestor in enumerate(source.lineage()) if ancestor is target), None)


INFERRED = Type("void", "R")  # the result of a lambda, to be taken from its body
