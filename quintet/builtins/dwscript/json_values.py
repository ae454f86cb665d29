"""JSON values. Each has at most one owner: putting it somewhere takes it from where it was."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from quintet.builtins.common.json_text import quote_json
from quintet.builtins.dwscript.conversions import NULL, Boxed, Nothing, float_text, to_integer, to_text
from quintet.builtins.dwscript.values import PlainError
from quintet.limits import MAX_ITEMS, check_size

_TYPE_NAMES = {dict: "Object", list: "Array", str: "String", bool: "Boolean", int: "Number", float: "Number"}


class Json(Boxed):
    """`content` is a dict or list of nodes, or a plain value; None is null. Undefined is no node at all."""

    def __init__(self, content: Any, owner: "Json | None" = None) -> None:
        self.content = content
        self.owner = owner

    def plain(self) -> Any:
        if isinstance(self.content, list | dict):
            return self
        return NULL if self.content is None else self.content

    def __bool__(self) -> bool:
        return isinstance(self.content, list | dict) or bool(self.content)

    def __str__(self) -> str:
        return to_text(self.content) if isinstance(self.content, str | bool) else stringify(self)


def type_name(node: Json | None) -> str:
    return "Undefined" if node is None else _TYPE_NAMES.get(type(node.content), "Null")


def as_json(value: object) -> Json | None:
    if value is None or isinstance(value, Json):
        return value
    return Json(_plain_content(value))


def from_data(data: Any, owner: Json | None = None) -> Json:
    node = Json(data, owner)
    if isinstance(data, Mapping):
        node.content = {str(key): from_data(item, node) for key, item in data.items()}
    elif isinstance(data, list | tuple):
        node.content = [from_data(item, node) for item in data]
    return node


def to_data(node: Json) -> Any:
    if isinstance(node.content, dict):
        return {key: to_data(item) for key, item in node.content.items()}
    return [to_data(item) for item in node.content] if isinstance(node.content, list) else node.content


def plain_text(value: object) -> str:
    """A number, string, Boolean or null."""
    if isinstance(value, str):
        return quote_json(value)
    if isinstance(value, float):
        return float_text(value) if math.isfinite(value) else "null"
    return to_text(value).lower() if isinstance(value, int) else "null"


def stringify(node: Json) -> str:
    if isinstance(node.content, dict):
        return "{" + ",".join([f"{quote_json(key)}:{stringify(item)}" for key, item in node.content.items()]) + "}"
    if isinstance(node.content, list):
        return "[" + ",".join([stringify(item) for item in node.content]) + "]"
    return plain_text(node.content)


def elements(node: Json | None) -> list[Json]:
    content = node.content if node is not None else None
    if isinstance(content, dict):
        return list(content.values())
    return content[:] if isinstance(content, list) else []


def size(node: Json | None) -> int:
    return len(node.content) if node is not None and isinstance(node.content, list | dict) else 0


def get_member(node: Json | None, name: str) -> Json | None:
    if node is not None and isinstance(node.content, dict):
        return node.content.get(name)
    return Json(size(node)) if name.lower() == "length" and type_name(node) == "Array" else None


def get_item(node: Json | None, key: object) -> Json | None:
    key = key.plain() if isinstance(key, Json) else key
    if isinstance(key, str) and not (type_name(node) == "Array" and key.isascii() and key.isdigit()):
        return get_member(node, key)
    index = to_integer(key)
    if node is None or not 0 <= index < size(node):
        return None
    return (node.content if isinstance(node.content, list) else elements(node))[index]


def adopt(owner: Json, value: object) -> Json:
    """The node to store in `owner` for a value."""
    node = as_json(value)
    if node is None or not isinstance(node.content, list | dict):
        return Json(None if node is None else node.content, owner)
    ancestor: Json | None = owner
    while ancestor is not None:
        if ancestor is node:
            raise PlainError("JSON circular reference")
        ancestor = ancestor.owner
    if node.owner is not None:
        content = node.owner.content
        keys = content if isinstance(content, dict) else range(len(content))
        for key in [key for key in keys if content[key] is node]:
            del content[key]
    node.owner = owner
    return node


def set_member(node: Json | None, name: str, value: object) -> None:
    if node is None or not isinstance(node.content, dict):
        kind = type_name(node) if type_name(node) in ("Undefined", "Array") else "Immediate"
        raise PlainError(f'Cannot set member "{name}" of {kind}')
    if value is None or node.content.get(name) is not value:
        node.content[name] = adopt(node, value)


def set_item(node: Json | None, key: object, value: object) -> None:
    if node is None or not isinstance(node.content, list | dict):
        raise PlainError(f"Cannot set items of {type_name(node)}")
    if isinstance(node.content, dict):
        set_member(node, to_text(key), value)
        return
    index, item = to_integer(key), adopt(node, value)
    if index < 0:
        raise PlainError(f"Invalid array index {index}")
    check_size(index, "the JSON array", MAX_ITEMS // 8)
    node.content += [Json(None, node) for _ in range(index + 1 - len(node.content))]
    node.content[index] = item


SETTERS: dict[object, Callable[..., None]] = {get_member: set_member, get_item: set_item}


def _plain_content(value: object) -> int | float | str | None:
    if isinstance(value, int | float | str):
        return value
    return None if isinstance(value, Nothing) else to_text(value)
