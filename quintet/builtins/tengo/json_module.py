"""The `json` module."""

import binascii
import math
import re
from typing import Any

from quintet.builtins.common.json_text import BadJson, indent_json, parse_json, quote_json
from quintet.builtins.common.numbers import positional, scientific
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.tengo.conversions import notation, to_int
from quintet.builtins.tengo.quoting import quote
from quintet.builtins.tengo.time_layouts import LAYOUTS, format_time
from quintet.builtins.tengo.values import Char, ErrorValue, Time, from_utf8, to_utf8, type_name
from quintet.limits import MAX_NESTING

module = Topic("json", prefix="json.", setup='json := import("json")')

_CONTEXTS = {
    "expecting value": "looking for beginning of value",
    "expecting property name enclosed in double quotes": "looking for beginning of object key string",
    "expecting ':' delimiter": "after object key",
    "extra data": "after top-level value",
}


class _Unsupported(ValueError):
    pass


def _parsed(data: bytearray) -> Any:
    """An integer too large for 64 bits becomes a float."""
    try:
        return parse_json(
            data.decode(errors="replace"), lambda text: float(text) if to_int(text) is None else int(text)
        )
    except BadJson as error:
        if not error.found:
            return ErrorValue("unexpected end of JSON input")
        context = _CONTEXTS.get(error.expectation, f"({error})")
        return ErrorValue(f"invalid character {quote(error.found, chr(39))} {context}")


@module(
    "decode(data: bytes) -> any",
    "Reads JSON from a string or bytes; bad JSON gives an error value.",
    'json.decode(`{"a": [1, null]}`)',
    "{a: [1, undefined]}",
    concept="json_decode",
)
def decode(data: bytearray) -> object:
    # Half of a surrogate pair is not a character.
    halves = rb"(?i)(\\\\|\\ud[89ab]..\\ud[c-f]..)|\\ud[89a-f][0-9a-f]{2}"
    return _parsed(bytearray(re.sub(halves, lambda match: match[1] or rb"\ufffd", data)))


@module(
    "encode(value) -> bytes/error",
    "Writes a value as compact JSON.",
    'println(json.encode({a: [1, "b"]}))',
    '{"a":[1,"b"]}',
    concept="json_encode",
)
def encode(value: object) -> bytearray | ErrorValue:
    try:
        return bytearray(to_utf8(_encoded(value, 0)).decode(errors="replace").encode())
    except _Unsupported as error:
        return ErrorValue(f"unsupported {error}")


def _encoded(value: object, depth: int) -> str:
    if depth > MAX_NESTING:
        raise _Unsupported(f"value: it holds itself, or is nested more than {MAX_NESTING} levels deep")
    match value:
        case str():
            return quote_json(value)
        case None:
            return "null"
        case int():
            return notation(value)
        case float() if math.isfinite(value):
            return (
                positional(value) if not value or 1e-6 <= abs(value) < 1e21 else scientific(value).replace("e-0", "e-")
            )
        case list():
            return f"[{','.join([_encoded(item, depth + 1) for item in value])}]"
        case dict():
            return f"{{{','.join([f'{quote_json(key)}:{_encoded(item, depth + 1)}' for key, item in value.items()])}}}"
        case Char():
            return str(value.code)
        case bytearray():
            return f'"{binascii.b2a_base64(value, newline=False).decode()}"'
        case Time():
            return f'"{format_time(value, LAYOUTS["rfc3339_nano"])}"'
    raise _Unsupported(f"{type_name(value)} value")


@module(
    "indent(data: bytes, prefix?: string, indent?: string) -> bytes/error",
    "Lays JSON out with one element on each line; the indent is two spaces unless given.",
    'println(json.indent("[1,[]]", "", " "))',
    "[\n 1,\n []\n]",
)
def indent(data: bytearray, prefix: str = "", unit: str = "  ") -> bytearray | ErrorValue:
    problem = _parsed(data)
    return (
        problem if isinstance(problem, ErrorValue) else bytearray(to_utf8(indent_json(from_utf8(data), prefix, unit)))
    )


@module(
    "html_escape(data: bytes) -> bytes",
    "Escapes `<`, `>` and `&` so that JSON is safe inside HTML.",
    'println(json.html_escape(`"<b>"`))',
    '"\\u003cb\\u003e"',
)
def html_escape(data: bytearray) -> bytearray:
    return bytearray(to_utf8(re.sub("[<>&\u2028\u2029]", lambda match: f"\\u{ord(match[0]):04x}", from_utf8(data))))
