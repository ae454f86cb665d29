"""Finds builtins by name, and loads a library only when a program needs something that the earlier ones lack."""

from collections.abc import Iterator
from functools import cache
from importlib import import_module

from quintet.builtins.registry.declarations import Builtin, Constant, Topic

MODULES = ("core", "text", "text_numbers", "formatting", "maths", "arrays", "variants", "json_library", "dates",
           "date_text", "big_integers", "encoders")  # fmt: skip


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


def find(key: str) -> list[Builtin] | Constant | None:
    """The overloads, or the constant, with a lower-case name."""
    for module in MODULES:
        if found := index(module).get(key) or _constants(module).get(key):
            return found
    return None


def names() -> Iterator[str]:
    for topic in all_topics():
        if not topic.prefix:
            yield from (name for builtin in topic.builtins for name in (builtin.name, *builtin.aliases))
            yield from (constant.name for constant in topic.constants)
