"""The types and routines that exist before a program declares any."""

from collections.abc import Callable
from functools import cache
from operator import attrgetter
from typing import Any

from quintet.builtins.dwscript import library, values
from quintet.builtins.dwscript.conversions import Nothing
from quintet.builtins.dwscript.types import (
    BIG_INTEGER,
    BOOLEAN,
    FLOAT,
    INTEGER,
    JSON,
    OPEN_ARRAY,
    STRING,
    VARIANT,
    VOID,
    Parameter,
    Type,
    array_of,
    function_of,
)
from quintet.builtins.registry.declarations import Builtin, Constant
from quintet.builtins.registry.host import Host
from quintet.interpreter.dwscript import faults
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.symbols import (
    ConstantName,
    Field,
    Overloads,
    Routine,
    Symbol,
    TypeName,
    Unit,
)

OBJECT, EXCEPTION = faults.OBJECT, faults.EXCEPTION
CLASS = Type("meta", "TClass", OBJECT)
ZONE = Type("enum", "DateTimeZone", low=0, high=2, names={0: "Default", 1: "Local", 2: "UTC"}, flags={"scoped"})
ZONE.members = {name.lower(): ConstantName(name, t.Const(0, ZONE, value)) for value, name in ZONE.names.items()}
LOCATION = Type("record", "TSourceCodeLocation")
LOCATION.fields = [Field("File", STRING, "file"), Field("Line", INTEGER, "line"), Field("Name", STRING, "name")]
LOCATION.members = {field.python: field for field in LOCATION.fields}
values.make_runtime(LOCATION, faults.SourceLocation)
TYPES = {
    type_.name.lower(): type_
    for type_ in (
        INTEGER, FLOAT, STRING, BOOLEAN, VARIANT, JSON, BIG_INTEGER, OBJECT, CLASS, EXCEPTION, faults.ASSERTION, ZONE,
        faults.native_class("EDelphi", EXCEPTION), Type("interface", "IInterface"), LOCATION,
        Type("float", "TDateTime", parent=FLOAT), Type("float", "Double", parent=FLOAT),
        Type("float", "Real", parent=FLOAT), Type("string", "Char", parent=STRING),
        Type("integer", "Int64", low=INTEGER.low, high=INTEGER.high, parent=INTEGER),
    )
}  # fmt: skip
UNITS = ("system", "internal", "default", "sysutils", "math", "classes", "strutils")
OBJECTS = ("JSON", "FormatSettings")
_VALUE_TYPES = {int: INTEGER, float: FLOAT, Nothing: VARIANT, type(None): VARIANT}


def _method(owner: Type, name: str, result: Type, function: Any, *flags: str, **parameters: Type) -> Routine:
    signature = function_of([Parameter(label, type_) for label, type_ in parameters.items()], result)
    routine = Routine(name, signature, receiver="class" if "class" in flags else "value", native=function, defined=True)
    routine.flags, routine.owner = set(flags), owner
    owner.members[name.lower()] = Overloads(name, [routine])
    return routine


def _with_message(exception: values.ExceptionInstance, message: str) -> object:
    exception.message = message
    return exception


def _itself(value: object) -> object:
    return value


_method(OBJECT, "Create", VOID, _itself).kind = "constructor"
_destroy = _method(OBJECT, "Destroy", VOID, _itself, "virtual")
_destroy.kind, _destroy.slot = "destructor", "destroy"
_method(OBJECT, "Free", VOID, values.free)
_method(OBJECT, "ClassName", STRING, attrgetter("title"), "class")
_method(OBJECT, "ClassType", CLASS, _itself, "class")
_method(OBJECT, "ClassParent", CLASS, values.class_parent, "class")
_method(OBJECT, "InheritsFrom", BOOLEAN, values.inherits_from, "class", ancestor=CLASS)
_method(EXCEPTION, "Create", VOID, _with_message, Msg=STRING).kind = "constructor"
STACK_TRACE = _method(EXCEPTION, "StackTrace", STRING, None)
EXCEPTION.fields = [Field("Message", STRING, "message")]
EXCEPTION.members["message"] = EXCEPTION.members["fmessage"] = EXCEPTION.fields[0]


def declared_type(text: str, variables: dict[str, Type]) -> Type:
    """The type that a builtin's signature names."""
    if text == "array of const":
        return OPEN_ARRAY
    if text.startswith("array of "):
        return array_of(declared_type(text.removeprefix("array of "), variables))
    return variables.get(text) or TYPES.get(text.lower(), VARIANT if text else VOID)


def routine_of(builtin: Builtin, variables: dict[str, Type] | None = None) -> Routine:
    parameters = [
        Parameter(
            p.name, declared_type(p.type, variables or {}), "var" * p.by_reference, None, p.optional or p.variadic
        )
        for p in builtin.parameters
    ]
    signature = function_of(parameters, declared_type(builtin.returns, variables or {}))
    flags = {"overload", "variadic"} if builtin.variadic else {"overload"}
    return Routine(builtin.name, signature, flags=flags, builtin=builtin, defined=True)


@cache
def _overloads(*builtins: Builtin) -> Overloads:
    return Overloads(builtins[0].name, [routine_of(builtin) for builtin in builtins])


def function(name: str, module: str = "") -> Overloads:
    found = library.index(module).get(name.lower()) if module else None
    builtins = found or library.find(name.lower())
    assert isinstance(builtins, list)
    return _overloads(*builtins)


def with_big_integers(routines: list[Routine]) -> list[Routine]:
    """The big integer library overloads names of the maths library, and loads only when such a value turns up."""
    more = routines[-1].builtin and library.index("big_integers").get(routines[-1].name.lower())
    return list(dict.fromkeys([*routines, *_overloads(*more).routines])) if more else routines


def find(key: str, host: Host) -> Symbol | None:
    if key in TYPES:
        return TypeName(TYPES[key].name, TYPES[key])
    if key in ("system", "internal"):
        return Unit(key, None)
    if key == "json":
        return TypeName("JSON", _json())
    if key == "formatsettings":
        from quintet.builtins.dwscript.dates import Settings

        return ConstantName("FormatSettings", t.Const(0, _settings(), host.state(Settings)))
    if key.endswith("encoder") and key in _encoders():
        return TypeName(_encoders()[key].name, _encoders()[key])
    found = library.find(key)
    if isinstance(found, Constant):
        return ConstantName(found.name, t.Const(0, _VALUE_TYPES[type(found.value)], found.value))
    return _overloads(*found) if found else None


def names() -> list[str]:
    types = (*TYPES.values(), *_encoders().values())
    return [*(type_.name for type_ in types), *OBJECTS, *library.names()]


@cache
def _json() -> Type:
    members = {key: _overloads(*found) for key, found in library.index("json_library", "JSON.").items()}
    return Type("record", "JSON", members=members, flags={"static"})


@cache
def _settings() -> Type:
    from quintet.builtins.dwscript.dates import Settings

    type_ = Type("class", "TFormatSettings", parent=OBJECT, runtime=Settings)
    Settings.type, Settings.meta = type_, Settings
    for name, value in vars(Settings()).items():
        type_.fields.append(Field(name.title().replace("_", ""), STRING if isinstance(value, str) else ZONE, name))
        type_.members[type_.fields[-1].name.lower()] = type_.fields[-1]
    return type_


@cache
def _encoders() -> dict[str, Type]:
    def declare(owner: Type, name: str, code: Callable[..., object] | None) -> Routine:
        routine = _method(owner, name, STRING, code, "class", "virtual", "library", s=STRING)
        routine.slot = name.lower()
        if code:
            setattr(owner.runtime, routine.slot, staticmethod(code))
        return routine

    base = faults.native_class("Encoder", OBJECT)
    for name in ("Encode", "Decode"):
        declare(base, name, None).flags.add("abstract")
    found = {"encoder": base}
    for topic in library.topics("encoders"):
        if topic.prefix:
            type_ = found[topic.prefix[:-1].lower()] = faults.native_class(topic.prefix[:-1], base)
            for builtin in topic.builtins:
                declare(type_, builtin.name, builtin.function).builtin = builtin
    return found
