"""Gives the library's declarations their types: builtins become routines, and classes get their members."""

from collections.abc import Callable
from typing import Any

from quintet.builtins.dwscript import library, values
from quintet.builtins.dwscript.library_classes import Class
from quintet.builtins.dwscript.types import (
    BIG_INTEGER,
    BOOLEAN,
    BYTE,
    CARDINAL,
    CHAR,
    CURRENCY,
    EXTENDED,
    FLOAT,
    INFERRED,
    INTEGER,
    JSON,
    LONG_INT,
    OPEN_ARRAY,
    POINTER,
    QWORD,
    SCALARS,
    SHORT_INT,
    SINGLE,
    SMALL_INT,
    STRING,
    UNTYPED,
    VARIANT,
    VOID,
    WORD,
    Parameter,
    Type,
    alias_of,
    array_of,
    function_of,
    same,
)
from quintet.builtins.dwscript.values import ASSERTION, EXCEPTION, OBJECT, RecordValue, adopt_runtime, native_class
from quintet.builtins.registry.declarations import Builtin
from quintet.interpreter.dwscript import faults
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.symbols import (
    ConstantName,
    Field,
    Overloads,
    Property,
    Routine,
    TypeName,
)

CLASS = Type("meta", "TClass", OBJECT)
ZONE = Type("enum", "DateTimeZone", low=0, high=2, names={0: "Default", 1: "Local", 2: "UTC"}, flags={"scoped"})
ZONE.members = {name.lower(): ConstantName(name, t.Const(0, ZONE, value)) for value, name in ZONE.names.items()}
LOCATION = Type("record", "TSourceCodeLocation")
LOCATION.fields = [Field("File", STRING, "file"), Field("Line", INTEGER, "line"), Field("Name", STRING, "name")]
LOCATION.members = {field.python: field for field in LOCATION.fields}
values.make_runtime(LOCATION, faults.SourceLocation)
_ALIASES = {
    FLOAT: "TDateTime Double Real TDate TTime Real48",
    EXTENDED: "ValReal Comp",
    STRING: "AnsiString UnicodeString WideString UTF8String RawByteString",
    CHAR: "AnsiChar WideChar UnicodeChar",
    INTEGER: "Int64 SizeInt PtrInt NativeInt IntPtr ValSInt ALUSInt",
    SHORT_INT: "Int8", BYTE: "UInt8", SMALL_INT: "Int16", WORD: "UInt16", LONG_INT: "Int32 THandle",
    CARDINAL: "LongWord DWord UInt32 UCS4Char", QWORD: "UInt64 SizeUInt PtrUInt NativeUInt UIntPtr ValUInt ALUUInt",
    BOOLEAN: "ByteBool WordBool LongBool Boolean8",
}  # fmt: skip
TYPES = {
    type_.name.lower(): type_
    for type_ in (
        *_ALIASES, *(alias_of(type_, name) for type_, names in _ALIASES.items() for name in names.split()),
        SINGLE, CURRENCY, POINTER, VARIANT, JSON, BIG_INTEGER, OBJECT, CLASS, EXCEPTION, ASSERTION, ZONE, LOCATION,
        native_class("EDelphi", EXCEPTION), native_class("TInterfacedObject", OBJECT), Type("interface", "IInterface"),
        *(Type("string", name, high=255, parent=STRING, flags={"short"}) for name in ("ShortString", "OpenString")),
        *(Type("string", name, parent=STRING, flags={"from zero"}) for name in ("PChar", "PAnsiChar")),
        Type("pointer", "PInteger", LONG_INT),
    )
}  # fmt: skip
TYPES["tvarrec"], TYPES["iunknown"] = VARIANT, TYPES["iinterface"]


def pointer_type(key: str) -> Type | None:
    """Each plain type has a pointer type, whose name starts with a P."""
    target = TYPES.get(key[1:]) if key.startswith("p") else None
    if target and (target.kind in SCALARS or target is POINTER) and not target.is_character:
        return TYPES.setdefault(key, Type("pointer", f"P{target}", target))
    return None


Variables = dict[str, Type]  # the types that a generic's signatures name


def declared_type(text: str, variables: Variables) -> Type:
    """The type that a builtin's signature names."""
    if text in ("", "any", "Untyped", "array of const"):
        return {"": VOID, "any": VARIANT, "Untyped": UNTYPED}.get(text, OPEN_ARRAY)
    if text.startswith("array of "):
        return array_of(declared_type(text.removeprefix("array of "), variables))
    if text.startswith("set of "):
        return Type("set", element=declared_type(text.removeprefix("set of "), variables))
    if found := variables.get(text) or TYPES.get(text.lower()) or pointer_type(text.lower()):
        return found
    named = None if text == "T" else library.find_type(text.lower())  # outside a generic, `T` is any type
    if isinstance(named, Class):
        return class_type(named, [], [])
    return named if isinstance(named, Type) else VARIANT


def routine_of(builtin: Builtin, variables: Variables | None = None) -> Routine:
    parameters = []
    for declared in builtin.parameters:
        type_ = declared_type(declared.type, variables or {})
        if declared.name.startswith("const ") and type_.kind == "dynamic":
            type_.flags.update(("open", "lenient"))
        is_optional = declared.optional or declared.variadic
        parameters.append(Parameter(declared.name, type_, "var" * declared.by_reference, optional=is_optional))
    signature = function_of(parameters, declared_type(builtin.returns, variables or {}))
    flags = {"overload", "variadic"} if builtin.variadic else {"overload"}
    return Routine(builtin.name, signature, flags=flags, builtin=builtin, defined=True)


def element_variables(element: Type) -> Variables:
    """`T`, and the types of the functions that compare, convert, test and visit such values."""
    item = Parameter("item", element)
    compare = function_of([Parameter("a", element), Parameter("b", element)], INTEGER)
    compare.flags.add("lenient")
    return {
        "T": element,
        "R": INFERRED,
        "TCompare": compare,
        "TConvert": function_of([item], INFERRED),
        "TTest": function_of([item], BOOLEAN),
        "TVisit": function_of([item], VOID),
    }


def property_of(builtin: Builtin, make: Callable[[Builtin], Routine]) -> Property | None:
    """None if the builtin is a plain routine."""
    writers = getattr(builtin.topic, "writers", {})
    if builtin.name not in writers:
        return None
    reader, writer = make(builtin), writers[builtin.name]
    found = Property(builtin.name, reader.type.element, reader.type.parameters, Overloads(builtin.name, [reader]))
    found.writer = writer and Overloads(builtin.name, [make(writer)])
    return found


_plain_classes: dict[Class, Type] = {}


def class_type(topic: Class, arguments: list[Type], made: list[tuple[Any, list[Type], Any]]) -> Type:
    """The type of a library class. A generic is made once for each list of arguments that `made` has met."""
    if topic in _plain_classes:
        return _plain_classes[topic]
    for known, types, type_ in made:
        if known is topic and all(map(same, types, arguments)):
            return type_  # type: ignore[no-any-return]
    kind = "record" if issubclass(topic.runtime, RecordValue) else "class"
    name = f"{topic.name}<{','.join(map(str, arguments))}>" if arguments else topic.name
    type_ = Type(kind, name, flags={*topic.flags, "library"})
    variables = dict(zip(topic.parameters, arguments, strict=True))
    if arguments:
        made.append((topic, arguments, type_))
        values.make_runtime(type_, topic.runtime)
        type_.runtime.variables = variables
    else:
        _plain_classes[topic] = adopt_runtime(type_, topic.runtime)
    for other in topic.related:
        variables[other.name] = class_type(other, [variables[name] for name in other.parameters], made)
    variables = {**element_variables(arguments[0]), **variables} if arguments else {}
    compare_at = function_of([Parameter("list", type_), Parameter("i", LONG_INT), Parameter("j", LONG_INT)], LONG_INT)
    compare_at.flags.add("lenient")
    _add_members(type_, topic, {**variables, "Self": type_, "TCompareAt": compare_at})
    return type_


def _add_members(type_: Type, topic: Class, variables: Variables) -> None:
    def method(builtin: Builtin) -> Routine:
        routine = routine_of(builtin, variables)
        routine.owner, routine.context = type_, type_.runtime if topic.parameters else None
        routine.flags.add("library")
        routine.receiver = "" if builtin.name in topic.statics else "value"
        routine.kind = "constructor" if builtin.name == "Create" and routine.receiver else "procedure"
        return routine

    if type_.kind == "class":
        type_.parent = declared_type(topic.parent, variables)
    type_.fields = [Field(name, declared_type(text, variables), name.lower()) for name, text in topic.fields.items()]
    members = type_.members = {field.python: field for field in type_.fields}
    for builtin in topic.builtins:
        found = property_of(builtin, method)
        for name in (builtin.name, *builtin.aliases):
            if found:
                members[name.lower()] = found
            else:
                members.setdefault(name.lower(), Overloads(name, [])).routines.append(method(builtin))
    members |= {f"operator {symbol}": members[name.lower()] for symbol, name in topic.operators.items()}
    for other in topic.related:
        members[f"{topic.name}{other.name[1:]}".lower()] = TypeName(other.name, variables[other.name])
    if topic.default:
        members["default property"] = members[topic.default.lower()]
    if topic.element:
        type_.element = declared_type(topic.element, variables)
