"""Character, Types, TypInfo and the clock of Dos."""

import math
from collections.abc import Callable
from datetime import datetime
from typing import Any
from unicodedata import category

from quintet.builtins.common import letters
from quintet.builtins.dwscript import arrays, maths
from quintet.builtins.dwscript.library_classes import Class, Members, PlainRecord
from quintet.builtins.dwscript.types import (
    BOOLEAN,
    BYTE,
    CARDINAL,
    FLOAT,
    INTEGER,
    LONG_INT,
    SINGLE,
    STRING,
    WORD,
    Type,
)
from quintet.builtins.dwscript.values import Instance
from quintet.errors import RunError

CHARACTER_TESTS: dict[str, tuple[str, Callable[[str], bool]]] = {
    "IsDigit": ("Whether it is a digit.", str.isdecimal),
    "IsNumber": ("Whether it stands for a number.", str.isnumeric),
    "IsLetter": ("Whether it is a letter.", str.isalpha),
    "IsLetterOrDigit": ("Whether it is either.", str.isalnum),
    "IsUpper": ("Whether it is a capital.", str.isupper),
    "IsLower": ("Whether it is a small letter.", str.islower),
    "IsWhiteSpace": ("Whether it is a blank.", str.isspace),
    "IsPunctuation": ("Whether it is a punctuation mark.", lambda c: category(c)[0] == "P"),
    "IsControl": ("Whether it is a control character.", lambda c: category(c) == "Cc"),
}
_ARRAYS = {
    "Integer": LONG_INT,
    "Int64": INTEGER,
    "Cardinal": CARDINAL,
    "Word": WORD,
    "Byte": BYTE,
    "Double": FLOAT,
    "Single": SINGLE,
    "String": STRING,
    "Boolean": BOOLEAN,
}


class Point(PlainRecord):
    """`TPoint`"""


class Rectangle(PlainRecord):
    """`TRect`"""


class _CharacterClass(Instance):
    """`TCharacter`"""


point = Class("TPoint", Point)
point.fields = {"X": "LongInt", "Y": "LongInt"}
point.operators = {"+": "Add", "-": "Subtract"}
rectangle = Class("TRect", Rectangle, setup="var r := Rect(1, 2, 4, 8);")
rectangle.fields = dict.fromkeys(("Left", "Top", "Right", "Bottom"), "LongInt")
character_class = Class("TCharacter", _CharacterClass)
units = Members(
    "Character, Types, TypInfo and Dos",
    setup="type TColour = (Red, Green);",
    types=[Type("dynamic", f"T{name}DynArray", element) for name, element in _ARRAYS.items()],
)
TOPICS = (units, point, rectangle, character_class)

for _name, (_summary, _test) in CHARACTER_TESTS.items():
    units(f"{_name}(c: Char) -> Boolean", _summary, f"{_name}('a')", str(_test("a")))(_test)
    character_class.static(f"{_name}(c: Char) -> Boolean", _summary, f"TCharacter.{_name}('a')", str(_test("a")))(_test)
    units(f"{_name}(s: String, index: Integer) -> Boolean", _summary, f"{_name}('1a', 2)", str(_test("a")))(
        lambda s, index, test=_test: test(s[arrays.checked_index(index, len(s), 1)])
    )
for _type in ("Char", "String"):
    units(f"ToUpper(s: {_type}) -> {_type}", "In upper case.", "ToUpper('a')", "'A'")(letters.upper)
    units(f"ToLower(s: {_type}) -> {_type}", "In lower case.", "ToLower('A')", "'a'")(letters.lower)
    character_class.static(f"ToUpper(s: {_type}) -> {_type}", "In upper case.", "TCharacter.ToUpper('a')", "'A'")(
        letters.upper
    )
    character_class.static(f"ToLower(s: {_type}) -> {_type}", "In lower case.", "TCharacter.ToLower('A')", "'a'")(
        letters.lower
    )
units("Point(x: LongInt, y: LongInt) -> TPoint", "A point.", "Point(1, 2)", "(X: 1; Y: 2)")(Point)
point.static("Create(x: LongInt, y: LongInt) -> TPoint", "A point.", "TPoint.Create(1, 2).Y", "2")(Point)
point("Add(other: TPoint) -> TPoint", "The sum, as `+` gives it.", "Point(1, 2) + Point(1, 1)", "(X: 2; Y: 3)")(
    lambda a, b: Point(a.x + b.x, a.y + b.y)
)
point("Subtract(other: TPoint) -> TPoint", "As `-`.", "Point(1, 2) - Point(1, 1)", "(X: 0; Y: 1)")(
    lambda a, b: Point(a.x - b.x, a.y - b.y)
)
point("Distance(other: TPoint) -> Float", "How far apart they are.", "Point(0, 0).Distance(Point(3, 4))", "5.0")(
    lambda a, b: math.hypot(a.x - b.x, a.y - b.y)
)
units(
    "Rect(left: LongInt, top: LongInt, right: LongInt, bottom: LongInt) -> TRect",
    "A rectangle.",
    "Rect(1, 2, 4, 8).Right",
    "4",
)(Rectangle)
units(
    "PtInRect(r: TRect, p: TPoint) -> Boolean",
    "Whether a point is inside; the right and bottom edges are not.",
    "PtInRect(Rect(0, 0, 2, 2), Point(1, 2))",
    "False",
)(lambda r, p: r.left <= p.x < r.right and r.top <= p.y < r.bottom)
rectangle("Width() -> LongInt", "From left to right.", "r.Width", "3")(lambda r: r.right - r.left)
rectangle("Height() -> LongInt", "From top to bottom.", "r.Height", "6")(lambda r: r.bottom - r.top)


def _names(type_: object) -> dict[int, str]:
    if not (isinstance(type_, Type) and type_.kind in ("enum", "boolean")):
        raise RunError("expected the TypeInfo of an enumeration")
    return type_.names or {0: "False", 1: "True"}


units(
    "GetEnumName(info: Pointer, value: Integer) -> String",
    "The name of an enumeration's value.",
    "GetEnumName(TypeInfo(TColour), 1)",
    "'Green'",
)(lambda type_, value: _names(type_).get(value, ""))
units(
    "GetEnumValue(info: Pointer, name: String) -> Integer",
    "The value with a name, or -1.",
    "GetEnumValue(TypeInfo(TColour), 'green')",
    "1",
)(lambda type_, name: next((value for value, known in _names(type_).items() if known.lower() == name.lower()), -1))


@units(
    "GetTime(var hour: Word, var minute: Word, var second: Word, var hundredth: Word)",
    "The time of day.",
    "var h, m, s, f: Word; GetTime(h, m, s, f); h < 24",
    "True",
)
def get_time(*places: Any) -> None:
    now = datetime.now()
    maths.store(places, now.hour, now.minute, now.second, now.microsecond // 10_000)


@units(
    "GetDate(var year: Word, var month: Word, var day: Word, var weekday: Word)",
    "The date; Sunday is 0.",
    "var y, m, d, w: Word; GetDate(y, m, d, w); w < 7",
    "True",
)
def get_date(*places: Any) -> None:
    now = datetime.now()
    maths.store(places, now.year, now.month, now.day, now.isoweekday() % 7)
