"""The `JSON` namespace, and the methods of a JSONVariant."""

import re
from collections.abc import Callable
from typing import Any

from quintet.builtins.common.json_text import BadJson, indent_json, parse_json, quote_json
from quintet.builtins.dwscript import json_values
from quintet.builtins.dwscript.arrays import checked_index
from quintet.builtins.dwscript.conversions import parse_integer, to_float, to_integer, to_text
from quintet.builtins.dwscript.json_values import Json, adopt, elements, from_data, plain_text, size, to_data, type_name
from quintet.builtins.dwscript.operators import set_elements
from quintet.builtins.dwscript.text import string_of_char
from quintet.builtins.dwscript.types import ARRAYS, VARIANT, Type, first_bit
from quintet.builtins.dwscript.values import Instance, Key, RecordValue
from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError

json = Topic("JSON", prefix="JSON.")
node = Topic("JSONVariant methods", prefix="JSONVariant.", setup="""var j := JSON.Parse('{"a": [1, 2]}');""")
functions = Topic("JSON")
TOPICS = (json, functions, node)


def _number(digits: str) -> int | float:
    return float(digits) if (whole := parse_integer(digits)) is None else whole


@json(
    "Parse(text: String) -> JSONVariant", "Reads JSON.", "JSON.Parse('[1, true]')", "[1, true]", concept="json_decode"
)
def parse(text: str) -> Json | None:
    try:
        return from_data(parse_json(text, _number)) if text.strip() else None
    except BadJson as error:
        raise RunError(f"JSON parse error: {error}") from None


json(
    "ParseUTF8(bytes: String) -> JSONVariant",
    "Reads JSON from UTF-8, one byte to a character.",
    "JSON.ParseUTF8('1')",
    "1",
)(lambda data: parse(data.encode("latin-1", "replace").decode("utf-8", "replace")))


def _array_parser(convert: Callable[[object], object], blank: object) -> Callable[..., list[object]]:
    def parse_array(text: str, for_null: object = blank) -> list[object]:
        parsed = parse(text)
        if type_name(parsed) != "Array":
            raise RunError("JSON parse error: expected an array")
        return [for_null if item.content is None else convert(item.plain()) for item in elements(parsed)]

    return parse_array


json(
    "ParseIntegerArray(text: String, forNull?: Integer) -> array of Integer",
    "Reads an array of integers.",
    "JSON.ParseIntegerArray('[1, null]', -1)",
    "[1, -1]",
)(_array_parser(to_integer, 0))
json(
    "ParseFloatArray(text: String, forNull?: Float) -> array of Float",
    "Reads an array of floats.",
    "JSON.ParseFloatArray('[1]')",
    "[1.0]",
)(_array_parser(to_float, 0.0))
json(
    "ParseStringArray(text: String, forNull?: String) -> array of String",
    "Reads an array of strings.",
    """JSON.ParseStringArray('["a"]')""",
    "['a']",
)(_array_parser(to_text, ""))
json("NewObject() -> JSONVariant", "An empty object.", "JSON.NewObject", "{}")(lambda: Json({}))
json("NewArray() -> JSONVariant", "An empty array.", "JSON.NewArray", "[]")(lambda: Json([]))


@json(
    "Stringify(value) -> String",
    "Any value as JSON. Records and objects give their published members.",
    "JSON.Stringify(record a := [1] end)",
    """'{"a":[1]}'""",
    concept="json_encode",
)
def stringify(value: Any, type_: Type = VARIANT) -> str:
    if isinstance(value, Json):
        return json_values.stringify(value)
    if isinstance(value, list):
        return (
            "["
            + ",".join([stringify(item, type_.element if type_.kind in ARRAYS else VARIANT) for item in value])
            + "]"
        )
    if isinstance(value, dict):
        keys = (stringify(key.value, type_.key) if isinstance(key, Key) else to_text(key) for key in value)
        return _object([(key, stringify(item, type_.element)) for key, item in zip(keys, value.values(), strict=True)])
    if isinstance(value, Instance | RecordValue):
        if hasattr(value, "stringify"):
            return str(value.stringify())
        levels = [sorted(level.published, key=lambda member: member.declared.lower()) for level in value.type.lineage()]
        members = {m.name: m for level in reversed(levels) for m in level}
        names = dict.fromkeys(member.name for level in levels for member in level)
        return _object([(name, stringify(members[name].read(value), members[name].type)) for name in names])
    if type_.kind == "set":
        enum = type_.element
        prefix = f"{enum}." * ("scoped" in enum.flags)
        return stringify(
            [prefix + enum.names[n] if n in enum.names else n for n in set_elements(value, first_bit(type_))]
        )
    return plain_text(value)


def _object(members: list[tuple[str, str]]) -> str:
    return "{" + ",".join(f"{quote_json(name)}:{text}" for name, text in members) + "}"


json("StringifyUTF8(value) -> String", "As JSON in UTF-8, one byte to a character.", "JSON.StringifyUTF8(1)", "'1'")(
    lambda *typed: stringify(*typed).encode("utf-8", "replace").decode("latin-1")
)


@json(
    "PrettyStringify(value, indent?: String) -> String",
    "As JSON with one element on each line.",
    "JSON.PrettyStringify([1], ' ')",
    "'['#10' 1'#10']'",
)
def pretty(value: object, type_: Type = VARIANT, indent: str = "\t") -> str:
    lines = indent_json(stringify(value, type_), "", indent).split("\n")
    return "\n".join(_spaced(line) for line in lines)


def _spaced(line: str) -> str:
    """DWScript puts a space before a member's colon too."""
    return re.sub(r'^(\s*"(?:[^"\\]|\\.)*+"):', r"\1 :", line)


json("Serialize(value) -> JSONVariant", "Any value as a JSONVariant.", "JSON.Serialize([1, 2])", "[1, 2]")(
    lambda *typed: parse(stringify(*typed))
)

node("TypeName() -> String", "Object, Array, String, Number, Boolean, Null or Undefined.", "j.a.TypeName()", "'Array'")(
    type_name
)
node("Defined() -> Boolean", "Whether there is such a value.", "j.b.Defined()", "False")(lambda j: j is not None)
node("Length() -> Integer", "The number of elements or members.", "j.a.Length()", "2")(size)
node("Low() -> Integer", "The first index.", "j.a.Low()", "0")(lambda j: 0)
node("High() -> Integer", "The last index.", "j.a.High()", "1")(lambda j: size(j) - 1)
node("ToString() -> String", "As JSON.", "j.a.ToString()", "'[1,2]'")(lambda j: "" if j is None else stringify(j))
node("Clone() -> JSONVariant", "A deep copy.", "j.a.Clone()", "[1, 2]")(
    lambda j: j if j is None else from_data(to_data(j))
)


@node("ElementName(index: Integer) -> String", "The name of an object's member.", "j.ElementName(0)", "'a'")
def element_name(value: Json | None, index: int) -> str:
    if value is None or not 0 <= index < size(value):
        return ""
    return str(list(value.content)[index] if isinstance(value.content, dict) else index)


def _container(value: Json | None, action: str, *kinds: str) -> Json:
    if value is None or type_name(value) not in kinds:
        raise RunError(f"{action} needs a JSON {' or '.join(kinds)}, found {type_name(value)}")
    return value


@node(
    "Add(...items: Variant) -> Integer",
    "Appends to an array, and gives its length.",
    "j.a.Add(3)",
    "3",
    aliases=("Push",),
)
def add(value: Json | None, *items: object) -> int:
    array = _container(value, "Add", "Array")
    for item in items:
        array.content.append(adopt(array, item))
    return size(array)


@node(
    "Extend(other: JSONVariant)",
    "Copies in another array's elements or object's members.",
    "j.a.Extend(j.a); j.a",
    "[1, 2, 1, 2]",
    concept="merge",
)
def extend(value: Json | None, other: Json | None) -> None:
    target = _container(value, "Extend", "Array", "Object")
    if other is not None:
        copy = from_data(to_data(_container(other, "Extend", type_name(target))))
        for item in elements(copy):
            item.owner = target
        (target.content.extend if isinstance(target.content, list) else target.content.update)(copy.content)


@node(
    "AddFrom(other: JSONVariant)",
    "Moves in another array's elements.",
    "j.a.AddFrom(JSON.Parse('[3]')); j.a",
    "[1, 2, 3]",
)
def add_from(value: Json | None, other: Json | None) -> None:
    if other is not None and other is not value:
        add(value, *elements(_container(other, "AddFrom", "Array")))
        other.content.clear()


@node("Delete(key: Variant)", "Removes a member or an element.", "j.a.Delete(0); j", '{"a": [2]}')
def delete(value: Json | None, key: object) -> None:
    content = _container(value, "Delete", "Array", "Object").content
    if isinstance(content, dict):
        content.pop(to_text(key), None)
    else:
        del content[checked_index(to_integer(key), len(content))]


@node("Swap(first: Integer, second: Integer)", "Exchanges two elements.", "j.a.Swap(0, 1); j.a", "[2, 1]")
def swap(value: Json | None, first: int, second: int) -> None:
    items = _container(value, "Swap", "Array").content
    first, second = checked_index(first, len(items)), checked_index(second, len(items))
    items[first], items[second] = items[second], items[first]


def _names(value: Json | None) -> list[str]:
    return list(value.content) if value is not None and isinstance(value.content, dict) else []


functions("ParseJSON(text: String) -> JSONVariant", "The same as `JSON.Parse`.", "ParseJSON('[1]')", "[1]")(parse)
functions("ToJSON(value) -> String", "The same as `JSON.Stringify`.", "ToJSON([True])", "'[true]'")(stringify)
functions(
    "ToJSONFormatted(value, indent: Integer) -> String",
    "As JSON, indented by so many spaces.",
    "ToJSONFormatted([1], 1)",
    "'['#10' 1'#10']'",
)(lambda value, type_, indent: indent_json(stringify(value, type_), "", string_of_char(" ", indent)))
functions(
    "JSONLength(j: JSONVariant) -> Integer", "The number of elements or members.", "JSONLength(ParseJSON('[7]'))", "1"
)(size)
functions(
    "JSONKeys(j: JSONVariant) -> array of String",
    "The names of an object's members.",
    """JSONKeys(ParseJSON('{"a": 1}'))""",
    "['a']",
)(_names)
functions(
    "JSONValues(j: JSONVariant) -> array of JSONVariant",
    "The elements, or the members' values.",
    """JSONValues(ParseJSON('{"a": 1}'))""",
    "[1]",
    concept="values",
)(elements)
functions(
    "JSONHasField(j: JSONVariant, name: String) -> Boolean",
    "Whether an object has a member.",
    "JSONHasField(JSON.NewObject, 'a')",
    "False",
    concept="has_key",
)(lambda value, name: type_name(value) == "Object" and name in value.content)
