"""Finds builtins by name, and loads a library only when a program needs something that the earlier ones lack."""

import sys
from collections.abc import Iterator
from functools import cache
from importlib import import_module

from quintet.builtins.dwscript.library_classes import Class
from quintet.builtins.dwscript.types import Type
from quintet.builtins.dwscript.values import Instance, RecordValue
from quintet.builtins.registry.declarations import Builtin, Constant, Topic

_COMMON = ("core", "pascal.text_io")
_USUAL = ("text", "text_numbers", "maths", "formatting")
_DWSCRIPT = (
    "text", "text_numbers", "formatting", "maths", "arrays", "variants", "json_library", "dates", "date_text",
    "big_integers", "encoders",
)  # fmt: skip
_EXTRAS = ("string_lists", "string_builders", "files", "byte_buffers", "global_variables", "complex_numbers", "hashes")
_SYSTEM = ("pascal.system", "pascal.memory", "pascal.random_numbers")
# The modules behind each unit that is built in. In classic Pascal they come before DWScript's, if `uses` names them.
UNITS: dict[str, tuple[str, ...]] = {
    "sysutils": (
        "pascal.sysutils",
        "pascal.number_formats",
        "pascal.errors",
        "pascal.format_settings",
        "pascal.calendar",
    ),
    "math": ("pascal.math_unit",),
    "strutils": ("pascal.strutils",),
    "dateutils": ("pascal.dateutils",),
    "classes": ("string_lists", "string_builders", "pascal.lists", "pascal.bits"),
    **dict.fromkeys(("md5", "sha1", "base64"), ("pascal.digests",)),
    **dict.fromkeys(("gvector", "gstack", "gqueue", "gutil"), ("pascal.lists",)),
    "crt": ("pascal.crt",),
    "ucomplex": ("pascal.ucomplex",),
    "regexpr": ("pascal.regexpr",),
    "ctypes": ("pascal.machine",),
    **dict.fromkeys(("generics.collections", "generics.defaults", "fgl", "contnrs"), ("pascal.lists", "pascal.maps")),
    **dict.fromkeys(("character", "types", "typinfo", "dos"), ("pascal.small_units",)),
    **dict.fromkeys("system internal default objpas variants strings crypto encoding".split(), ()),
    **dict.fromkeys("cthreads cmem cwstring widestrutils heaptrc lineinfo sysconst".split(), ()),
}
_PASCAL = ("pascal.text_files", *(module for listed in UNITS.values() for module in listed))
_SELDOM = tuple(f"pascal.{name}" for name in "string_helpers open_arrays streams moments encodings".split())
MODULES = tuple(dict.fromkeys((*_COMMON, *_DWSCRIPT, *_SYSTEM, *_EXTRAS, *_PASCAL, *_SELDOM)))
_ON_REQUEST = (*UNITS["crt"], *UNITS["ucomplex"])


def _methods(listed: str) -> dict[str, str]:
    return {method: function or method for method, _, function in (word.partition("=") for word in listed.split())}


# `value.Method(...)` is `Function(value, ...)`, by the kind of the value's type.
METHODS = {
    "string": _methods(
        "Length Low High UpperCase LowerCase ToUpper=UpperCase ToLower=LowerCase Trim TrimLeft TrimRight Copy SubString"
        " Left=LeftStr Right=RightStr DeleteLeft=StrDeleteLeft DeleteRight=StrDeleteRight PadLeft PadRight"
        " Dupe=StringOfString Reverse=ReverseString QuotedString=QuotedStr IndexOf=StrFind Contains=StrContains"
        " StartsWith=StrBeginsWith EndsWith=StrEndsWith IsASCII=StrIsASCII Before=StrBefore After=StrAfter"
        " BeforeLast=StrBeforeLast AfterLast=StrAfterLast Between=StrBetween Split=StrSplit Replace=StringReplace"
        " ReplaceMacros=StrReplaceMacros Matches=StrMatches CompareTo=CompareStr CompareText EqualsText=SameText"
        " LocaleCompare=CompareLocaleStr Normalize=NormalizeString StripAccents Format ToInteger=StrToInt"
        " ToIntegerDef=StrToIntDef HexToInteger=HexToInt ToFloat=StrToFloat ToFloatDef=StrToFloatDef"
        " ToBoolean=StrToBool ToBigInteger=StringToBigInteger HexToBigInteger ToJSON=StrToJSON ToHtml=StrToHtml"
        " ToHtmlAttribute=StrToHtmlAttribute ToCSSText=StrToCSSText ToXML=StrToXML"
    ),
    "integer": _methods(
        "ToString=IntToStr ToHexString=IntToHex ToBin=IntToBin Abs Sqr Sign Min Max Clamp=ClampInt Compare=CompareNum"
        " IsOdd=Odd IsPrime LeastFactor Factorial PopCount TestBit Unsigned32 Signed32"
    ),
    "float": _methods(
        "ToString=FloatToStr Abs Sqr Sqrt Sign Min Max Clamp Compare=CompareNum Round Trunc Floor Ceil Int Frac Power"
        " Exp Ln Log2 Log10 Sin Cos Tan ArcSin ArcCos ArcTan DegToRad RadToDeg IsNaN IsInfinite IsFinite"
    ),
    "boolean": _methods("ToString=BoolToStr"),
    "big": _methods(
        "ToString=BigIntegerToString ToHex=BigIntegerToHex ToInteger=BigIntegerToInteger ToFloat=BigIntegerToFloat"
        " ToBlobParameter=BigIntegerToBlobParameter Abs Sqr Sign IsOdd=Odd IsEven=Even IsPrime Gcd Lcm Power=IntPower"
        " ModPow ModInv BitLength TestBit SetBit ClearBit PopCount Jacobi"
    ),
}


def topics(module: str) -> tuple[Topic, ...]:
    return import_module(f"quintet.builtins.dwscript.{module}").TOPICS  # type: ignore[no-any-return]


def all_topics() -> list[Topic]:
    return [topic for module in MODULES for topic in topics(module)]


@cache
def index(module: str, prefix: str = "") -> dict[str, list[Builtin]]:
    """A library's builtins of one prefix, by each of their names in lower case."""
    found: dict[str, list[Builtin]] = {}
    for builtin in (builtin for topic in topics(module) if topic.prefix == prefix for builtin in topic.builtins):
        for name in (builtin.name, *builtin.aliases):
            found.setdefault(name.lower(), []).append(builtin)
    return found


@cache
def _constants(module: str) -> dict[str, Constant]:
    return {constant.name.lower(): constant for topic in topics(module) for constant in topic.constants}


@cache
def _types(module: str) -> dict[str, Type | Class]:
    """A generic is listed with its number of parameters, because `TList` and `TList<T>` are different classes."""
    found: dict[str, Type | Class] = {}
    for topic in topics(module):
        found |= {type_.name.lower(): type_ for type_ in getattr(topic, "types", ())}
        if isinstance(topic, Class) and issubclass(topic.runtime, Instance | RecordValue):
            found |= {generic_key(name, len(topic.parameters)): topic for name in (topic.name, *topic.aliases)}
    return found


def generic_key(name: str, count: int) -> str:
    return f"{name.lower()}<{count}>" if count else name.lower()


@cache
def search_order(classic: bool = False, units: tuple[str, ...] = (), *, is_short: bool = False) -> tuple[str, ...]:
    """The short order is for a name that is probably not there, and should not load every library to show it.

    Crt has such names as `Red` and `Window`, and ucomplex has `i`, so those must be asked for.
    """
    used = [module for unit in reversed(units) for module in UNITS[unit]]
    first = (
        [*_COMMON, *used, *_SYSTEM, "text", "maths", "pascal.text_files"]
        if classic
        else ["core", *_USUAL, *_COMMON, *_DWSCRIPT]
    )
    rest = [] if is_short else [module for module in MODULES if module not in _ON_REQUEST] + used
    return tuple(dict.fromkeys(first + rest))


def find(key: str, order: tuple[str, ...]) -> list[Builtin] | Constant | Type | Class | None:
    """The first overloads, constant or type with a lower-case name."""
    for module in order:
        if found := index(module).get(key) or _constants(module).get(key) or _types(module).get(key):
            return found
    return None


def find_type(key: str) -> Type | Class | None:
    """For the library's own signatures. A type's name is unique, and mostly in a module that is loaded already."""
    for module in sorted(MODULES, key=lambda module: f"{__package__}.{module}" not in sys.modules):
        if found := _types(module).get(key):
            return found
    return None


def names() -> Iterator[str]:
    for topic in all_topics():
        yield from (type_.name for type_ in getattr(topic, "types", ()))
        if isinstance(topic, Class):
            yield from (topic.name, *topic.aliases)
        if not topic.prefix:
            yield from (name for builtin in topic.builtins for name in (builtin.name, *builtin.aliases))
            yield from (constant.name for constant in topic.constants)
