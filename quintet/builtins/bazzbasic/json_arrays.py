"""Arrays as nested data, for JSON and for Python. Each level of nesting is one more index."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from quintet.builtins.bazzbasic.arrays import Array, key_text, parts_of, text_key
from quintet.builtins.bazzbasic.files import existing_text, write_text
from quintet.builtins.bazzbasic.values import Value, from_units, number_text, to_text, to_units
from quintet.builtins.bazzbasic.xml_arrays import from_xml
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError
from quintet.limits import MAX_NESTING, check_size

topic = Topic("JSON", setup='DIM band$, copy$ : band$("name") = "Five" : band$("horns", 0) = "tuba"')


def to_python(value: Value | Array) -> object:
    if isinstance(value, dict):
        return _plain(_nested(value))
    if isinstance(value, str):
        return from_units(value)
    return int(value) if value % 1 == 0 and abs(value) <= 1 << 53 else value


def from_python(value: object) -> Value:
    match value:
        case None:
            return ""
        case str():
            return to_units(value)
        case int() | float():
            try:
                return float(value)
            except OverflowError:
                raise ValueError("the number is too large for BazzBasic") from None
    raise TypeError(f"BazzBasic has no value for a Python {type(value).__name__}")


def flattened(data: object) -> Array:
    """Nested lists and mappings as one array."""
    return {text_key(to_units(path)): value for path, value in _leaves(data, ())}


def _leaves(data: object, path: tuple[str, ...]) -> Iterator[tuple[str, Value]]:
    if len(path) > MAX_NESTING:
        raise ValueError("the data is nested too deeply, or holds itself")
    if isinstance(data, Mapping | list | tuple):
        for key, item in data.items() if isinstance(data, Mapping) else enumerate(data):
            yield from _leaves(item, (*path, to_text(from_python(key))))
    else:
        yield ",".join(path) or "0", from_python(data)


def _nested(array: Array) -> dict[str, Any]:
    root: dict[str, Any] = {}
    branches: dict[tuple[int, Value], dict[str, Any]] = {}
    for key, value in array.items():
        folded, level, depth = key if isinstance(key, tuple) else (key,), root, 0
        names = [to_text(part) for part in parts_of(key)]
        check_size(len(names), "the nesting of the array", MAX_NESTING)
        # Where a row also has a value of its own, its cells stay beside it under their joined keys.
        while depth < len(folded) - 1 and (folded[: depth + 1] if depth else folded[0]) not in array:
            branch = branches.setdefault((id(level), folded[depth]), {})
            if not branch:
                level[names[depth]] = branch
            level, depth = branch, depth + 1
        level[key_text(folded[depth:])] = value
    return root


def _plain(node: dict[str, Any] | Value) -> object:
    if not isinstance(node, dict):
        return to_python(node)
    if node and all(str(index) in node for index in range(len(node))):
        return [_plain(node[str(index)]) for index in range(len(node))]
    return {from_units(name): _plain(item) for name, item in node.items()}


@topic(
    "ASJSON(array: array) -> string",
    "The array as JSON. Further indices nest, and indices 0, 1, 2 ... make a list.",
    "PRINT ASJSON(band$)",
    '{"name":"Five","horns":["tuba"]}',
    concept="json_encode",
)
def as_json(array: Array) -> str:
    from quintet.builtins.common.json_text import quote_json

    def encode(data: Any) -> str:
        if isinstance(data, dict):
            return "{" + ",".join([f"{quote_json(name)}:{encode(item)}" for name, item in data.items()]) + "}"
        if isinstance(data, list):
            return "[" + ",".join([encode(item) for item in data]) + "]"
        if isinstance(data, str):
            return quote_json(data)
        return number_text(data) if math.isfinite(data) else "null"

    return to_units(encode(to_python(array)))


@topic(
    "ASARRAY(var target: array, json: string) -> integer",
    "Adds the values of JSON or XML to the array and gives their number. true is 1, false is 0 and null is empty.",
    'ASARRAY copy$, "{""size"": [3, 4]}" : copy$("size", 1)',
    "4",
    concept="json_decode",
)
def as_array(target: Array, json: str, origin: str = "the text") -> int:
    from quintet.builtins.common.json_text import BadJson, parse_json

    is_xml = json.lstrip().startswith("<")
    try:
        loaded = from_xml(json, origin) if is_xml else flattened(parse_json(from_units(json), integer=float))
    except BadJson as error:
        raise RunError(f"{origin} is not valid JSON: {error}") from None
    target.update(loaded)
    return len(loaded)


@topic(
    "SAVEJSON(array: array, path: string)",
    "Writes the array to a file as indented JSON.",
    'SAVEJSON band$, "band.json" : FILEEXISTS("band.json")',
    "1",
    effect="files",
    contextual=True,
)
def save_json(host: Host, array: Array, path: str) -> None:
    from quintet.builtins.common.json_text import indent_json

    write_text(host, path, indent_json(as_json(array), "", "  "))


@topic(
    "LOADJSON(var target: array, path: string)",
    "Adds a JSON file's values to the array.",
    'SAVEJSON band$, "band.json" : LOADJSON copy$, "band.json" : copy$("horns", 0)',
    '"tuba"',
    effect="files",
    contextual=True,
)
def load_json(host: Host, target: Array, path: str) -> None:
    as_array(target, existing_text(host, path), f"'{path}'")
