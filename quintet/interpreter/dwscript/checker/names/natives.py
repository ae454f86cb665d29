"""The types and routines that exist before a program declares any."""

import math
from collections.abc import Iterator
from functools import cache
from operator import attrgetter
from typing import Any

from quintet.builtins.dwscript import library, values
from quintet.builtins.dwscript.conversions import Nothing
from quintet.builtins.dwscript.library_classes import Class
from quintet.builtins.dwscript.types import (
    BOOLEAN,
    CHAR,
    EXTENDED,
    FLOAT,
    INTEGER,
    LONG_INT,
    OPEN_ARRAY,
    SMALL_INT,
    STRING,
    VARIANT,
    VOID,
    Parameter,
    Type,
    Typed,
    array_of,
    function_of,
)
from quintet.builtins.dwscript.values import EXCEPTION, OBJECT, Instance, native_class
from quintet.builtins.registry.declarations import Builtin, Constant
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.names import signatures
from quintet.interpreter.dwscript.checker.names.signatures import CLASS, TYPES, ZONE, routine_of
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import (
    ConstantName,
    Field,
    Overloads,
    Routine,
    Symbol,
    TypeName,
    Unit,
)
from quintet.interpreter.dwscript.dialect import Dialect
from quintet.interpreter.dwscript.nodes import literal

_DWSCRIPT_CHAR = Type("string", "Char", parent=STRING, flags={"letter"})  # any string
OBJECTS = ("JSON", "FormatSettings")
_VALUE_TYPES = {int: INTEGER, float: FLOAT, str: STRING, Nothing: VARIANT, type(None): VARIANT}


def _method(owner: Type, name: str, result: Type, function: Any, *flags: str, **parameters: Type) -> Routine:
    signature = function_of([Parameter(label, type_) for label, type_ in parameters.items()], result)
    routine = Routine(name, signature, receiver="class" if "class" in flags else "value", native=function, defined=True)
    routine.flags, routine.owner = set(flags), owner
    owner.members[name.lower()] = Overloads(name, [routine])
    return routine


def _has_name(class_: type[Instance], name: str) -> bool:
    return class_.title.lower() == name.lower()


def _with_message(exception: values.ExceptionInstance, message: str) -> object:
    exception.message = message
    return exception


def _with_formatted_message(exception: values.ExceptionInstance, template: str, items: list[object]) -> object:
    from quintet.builtins.dwscript.pascal.number_formats import format_values

    return _with_message(exception, format_values(template, items))


_method(OBJECT, "Create", VOID, values.itself).kind = "constructor"
_destroy = _method(OBJECT, "Destroy", VOID, values.itself, "virtual")
_destroy.kind, _destroy.slot = "destructor", "destroy"
_method(OBJECT, "Free", VOID, values.free)
_method(OBJECT, "ClassName", STRING, attrgetter("title"), "class")
_method(OBJECT, "ClassType", CLASS, values.itself, "class")
_method(OBJECT, "ClassParent", CLASS, values.class_parent, "class")
_method(OBJECT, "InheritsFrom", BOOLEAN, values.inherits_from, "class", ancestor=CLASS)
_method(EXCEPTION, "Create", VOID, _with_message, Msg=STRING).kind = "constructor"
_method(EXCEPTION, "CreateFmt", VOID, _with_formatted_message, Msg=STRING, Args=OPEN_ARRAY).kind = "constructor"
_method(OBJECT, "ToString", STRING, Instance.to_string, "virtual", "late").slot = "to_string"
_method(OBJECT, "Equals", BOOLEAN, Instance.equals, "virtual", "late", Obj=OBJECT).slot = "equals"
_method(OBJECT, "ClassNameIs", BOOLEAN, _has_name, "class", "late", Name=STRING)
_method(OBJECT, "GetHashCode", INTEGER, Instance.hash_code, "virtual", "late").slot = "hash_code"
STACK_TRACE = _method(EXCEPTION, "StackTrace", STRING, None)
EXCEPTION.fields = [Field("Message", STRING, "message")]
EXCEPTION.members["message"] = EXCEPTION.members["fmessage"] = EXCEPTION.fields[0]


@cache
def _overloads(*builtins: Builtin) -> Overloads:
    return Overloads(builtins[0].name, [routine_of(builtin) for builtin in builtins])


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


def search_order(c: Context, *, is_short: bool = False) -> tuple[str, ...]:
    return library.search_order(c.dialect.classic, tuple(c.tables.built_in_units), is_short=is_short)


def function(name: str, module: str = "", order: tuple[str, ...] = ()) -> Overloads:
    found = library.index(module).get(name.lower()) if module else None
    builtins = found or library.find(name.lower(), order or library.search_order())
    assert isinstance(builtins, list)
    return _overloads(*builtins)


def other_overloads(c: Context, name: str) -> Iterator[list[Routine]]:
    """Libraries overload each other's names. Each loads only when those before it have nothing that fits."""
    for module in search_order(c):
        if builtins := library.index(module).get(name.lower()):
            yield _overloads(*builtins).routines


def integer_type(dialect: Dialect) -> Type:
    """What `Integer` means."""
    if not dialect.is_program:
        return INTEGER
    return SMALL_INT if dialect.mode in ("fpc", "tp") else LONG_INT


def _plain_type(dialect: Dialect, key: str) -> Type | None:
    match key:
        case "integer":
            return integer_type(dialect)
        case "char":
            return CHAR if dialect.classic else _DWSCRIPT_CHAR
        case "float" if dialect.is_program:
            return EXTENDED
    return TYPES.get(key) or signatures.pointer_type(key)


def find(c: Context, key: str, *, is_unlikely: bool = False) -> Symbol | None:
    if type_ := _plain_type(c.dialect, key):
        return TypeName(type_.name, type_)
    if key in library.UNITS and key != "default" and (key in c.tables.built_in_units or key in ("system", "internal")):
        return Unit(key, None)
    if key == "json":
        return TypeName("JSON", _json())
    if key == "formatsettings" and not c.dialect.classic:
        from quintet.builtins.dwscript.dates import Settings

        return ConstantName("FormatSettings", t.Const(0, _settings(), c.session.host.state(Settings)))
    if key == "maxint" and c.dialect.is_program:
        return ConstantName("MaxInt", literal(0, integer_type(c.dialect).high))
    if key == "pi" and c.dialect.is_program:
        return ConstantName("Pi", t.Const(0, EXTENDED, _wide_pi() if c.dialect.is_wide else math.pi))
    if key.endswith("encoder") and (type_ := _class_family(c, "encoders", "Encoder").get(key)):
        return TypeName(type_.name, type_)
    if key.startswith("hash") and (type_ := _class_family(c, "hashes", "HashAlgorithm").get(key)):
        return TypeName(type_.name, type_)
    key = "untypedfile" if key == "file" and c.dialect.classic else key
    return _from_library(library.find(key, search_order(c, is_short=is_unlikely)))


def _wide_pi() -> float:
    from quintet.builtins.dwscript.pascal.wide_floats import PI

    return PI


def _from_library(found: list[Builtin] | Constant | Type | Class | None) -> Symbol | None:
    match found:
        case Constant(value=Typed() as typed):
            return ConstantName(found.name, t.Const(0, typed.type, typed.value))
        case Constant():
            return ConstantName(found.name, t.Const(0, _VALUE_TYPES[type(found.value)], found.value))
        case Type():
            if "scoped" in found.flags:
                found.members |= {
                    name.lower(): ConstantName(name, t.Const(0, found, n)) for n, name in found.names.items()
                }
            return TypeName(found.name, found)
        case Class():
            return TypeName(found.name, signatures.class_type(found, [], []))
        case list():
            return signatures.property_of(found[0], routine_of) or _overloads(*found)
    return None


def specialise(c: Context, name: str, arguments: list[Type]) -> Type | None:
    """A generic class of the library; None if there is no such."""
    if (name.lower(), len(arguments)) == ("tarray", 1):
        return array_of(arguments[0])
    found = library.find(library.generic_key(name, len(arguments)), search_order(c))
    return signatures.class_type(found, arguments, c.tables.instances) if isinstance(found, Class) else None


def names() -> list[str]:
    families = [topic.prefix[:-1] for module in ("encoders", "hashes") for topic in library.topics(module)]
    return [*(type_.name for type_ in TYPES.values()), *filter(None, families), "Encoder", *OBJECTS, *library.names()]


def _class_family(c: Context, module: str, ancestor: str) -> dict[str, Type]:
    """Classes whose class methods override those of one abstract ancestor. Each host binds its own."""
    host = c.session.host
    found = host.state(_Families).setdefault(module, {})
    if found:
        return found
    base = found[ancestor.lower()] = native_class(ancestor, OBJECT)
    for topic in (topic for topic in library.topics(module) if topic.prefix):
        type_ = found[topic.prefix[:-1].lower()] = native_class(topic.prefix[:-1], base)
        for builtin in topic.builtins:
            _add_class_method(base, builtin).flags.add("abstract")
            _add_class_method(type_, builtin).builtin = builtin
            setattr(type_.runtime, builtin.name.lower(), staticmethod(host.bind(builtin)))
    return found


class _Families(dict[str, dict[str, Type]]):
    pass


def _add_class_method(owner: Type, builtin: Builtin) -> Routine:
    routine = _method(owner, builtin.name, VOID, None, "class", "virtual", "placed by statement")
    routine.type, routine.slot = routine_of(builtin).type, builtin.name.lower()
    return routine
