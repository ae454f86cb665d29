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
REFERENCES = ("class", "meta", "interface", "function")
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
    element: "Type" = UNSET  # of an array, set or metaclass; a function's result; what a helper is for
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
            case "meta":
                return f"class of {self.element}"
            case "function":
                return heading("", self)
            case "integer":
                return f"{self.low}..{self.high}"
            case "enum":
                return f"({', '.join(self.names.values())})"
        return self.kind

    @property
    def size(self) -> int:
        return self.high - self.low + 1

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
    if left.kind != right.kind or left.kind in ("class", "interface", "enum", "helper"):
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


def _same_fields(left: Type, right: Type) -> bool:
    return len(left.fields) == len(right.fields) and all(
        a.python == b.python and same(a.type, b.type) for a, b in zip(left.fields, right.fields, strict=True)
    )


def same_parameters(left: list[Parameter], right: list[Parameter]) -> bool:
    return len(left) == len(right) and all(
        a.mode == b.mode and same(a.type, b.type) for a, b in zip(left, right, strict=True)
    )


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
    if source.kind != target.kind:
        return None
    if source.kind == "meta":
        return distance(source.element, target.element)
    if source.kind == "function":
        fits = same_parameters(source.parameters, target.parameters)
        return distance(source.element, target.element) if fits else None
    if source.kind == "interface" and target.name == "IInterface":
        return 10
    return next((steps for steps, ancestor in enumerate(source.lineage()) if ancestor is target), None)


INFERRED = Type("void", "R")  # the result of a lambda, to be taken from its body
