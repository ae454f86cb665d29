"""How values look at the prompt: as DWScript source where there is such a form."""

import re
from typing import Any

from quintet.builtins.common.json_text import quote_json
from quintet.builtins.common.numbers import in_base
from quintet.builtins.console.pretty import Group, Leaf, Shape, one_line, text_leaf
from quintet.builtins.dwscript.cells import Cell
from quintet.builtins.dwscript.conversions import Boxed, Nothing, float_text
from quintet.builtins.dwscript.interop import fields_of
from quintet.builtins.dwscript.json_values import Json, stringify
from quintet.builtins.dwscript.operators import element_of, set_elements
from quintet.builtins.dwscript.types import ARRAYS, VALUES, VARIANT, Type, Typed, first_bit, heading
from quintet.builtins.dwscript.values import Instance, Key, RecordValue

_KEY_WIDTH = 60


def quote(text: str) -> str:
    pieces = re.split(r"([\x00-\x1f\x7f-\x9f\ud800-\udfff])", text)
    written = (f"#{ord(p)}" if odd % 2 else "'" + p.replace("'", "''") + "'" for odd, p in enumerate(pieces) if p)
    return "".join(written) or "''"


def shape(typed: object) -> Shape:
    # An object is laid out bare, so that the layout can recognise it inside itself.
    value, type_ = typed if isinstance(typed, Typed) else (typed, VARIANT)
    if type_.kind == "pointer" and type_.element.kind in VALUES and value is not None:
        return Group("@", [("", _inner(value, type_.element))], 1, "")
    match value:
        case Instance() if contents := value.contents():
            return shape(contents)
        case Cell():
            return Group("@", [("", _inner(value.value, type_.element or VARIANT))], 1, "")
        case list():
            element = type_.element if type_.kind in ARRAYS else VARIANT
            return Group("[", (("", _inner(item, element)) for item in value), len(value), "]")
        case dict():
            entries = ((_key(key, type_.key), _inner(item, type_.element)) for key, item in value.items())
            return Group("[", entries, len(value), "]")
        case Instance() | RecordValue():
            fields = [(f"{name}: ", _inner(*field)) for name, field in fields_of(value)]
            return Group(f"{value.title}(" if isinstance(value, Instance) else "(", fields, len(fields), ")", ";")
        case Json():
            return _json(value)
        case str():
            return text_leaf(value, quote)
        case None:
            return Leaf("constant", "Unassigned" if type_.kind in ("variant", "json") else "nil")
        case bool() | Nothing():
            return Leaf("constant", value.name if isinstance(value, Nothing) else str(value))
        case float():
            text = float_text(value)
            return Leaf("number", text + ".0" * text.lstrip("-").isdigit())
        case int():
            return _whole(value, type_)
        case type():
            return Leaf("builtin", getattr(value, "title", ""))
    return Leaf("builtin", heading("", type_)) if type_.kind == "function" else Leaf("dim", "destroyed object")


def _inner(value: Any, type_: Type) -> object:
    return (
        value if isinstance(value, Instance | Boxed | RecordValue) and type_.kind != "pointer" else Typed(value, type_)
    )


def _key(key: object, type_: Type) -> str:
    return one_line(Typed(key.value if isinstance(key, Key) else key, type_), shape, _KEY_WIDTH) + ": "


def _whole(value: int, type_: Type) -> Shape:
    if type_.kind == "set":
        elements = (
            ("", Typed(element_of(item, type_), type_.element)) for item in set_elements(value, first_bit(type_))
        )
        return Group("[", elements, value.bit_count(), "]")
    if type_.kind != "enum":
        return Leaf("number", text_leaf(in_base(value, 10), str).text)
    if value not in type_.names:
        return Leaf("constant", f"{type_}({value})")
    return Leaf("constant", f"{type_}." * ("scoped" in type_.flags) + type_.names[value])


def _json(node: Json) -> Shape:
    content = node.content
    if isinstance(content, list):
        return Group("[", (("", item) for item in content), len(content), "]")
    if isinstance(content, dict):
        return Group("{", ((quote_json(key) + ": ", item) for key, item in content.items()), len(content), "}")
    if isinstance(content, str):
        return text_leaf(content, quote_json)
    return Leaf("number" if type(content) in (int, float) else "constant", stringify(node))
