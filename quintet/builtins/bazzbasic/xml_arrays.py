"""Arrays as XML. Each element below the root adds its name and its number among its namesakes to the key.

An attribute's key ends in `@name`. An element's text ends in `#text` if the element also has attributes or children.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from quintet.builtins.bazzbasic.arrays import Array, parts_of, text_key
from quintet.builtins.bazzbasic.files import existing_text, write_text
from quintet.builtins.bazzbasic.values import from_units, to_text, to_units
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError
from quintet.limits import MAX_NESTING, check_size

_TEXT = "#text"
_NAME = r"[^\W\d][\w.:-]*"
_FORBIDDEN = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#xD;"})
_ATTRIBUTE_ESCAPES = _ESCAPES | str.maketrans({'"': "&quot;", "\n": "&#xA;", "\t": "&#x9;"})

_Tree = dict[str, Any]  # by the next part of the key; an element's own text is under _TEXT

topic = Topic("XML", setup='DIM band$, copy$ : band$("band", "@size") = 5 : band$("band", "horn", 0) = "tuba"')


class _Open:
    """An element whose end has not been read yet."""

    def __init__(self, key: str, *, has_attributes: bool) -> None:
        self.key = key
        self.has_attributes = has_attributes
        self.children: Counter[str] = Counter()
        self.text: list[str] = []


class _Reader:
    def __init__(self) -> None:
        self.array: Array = {}
        self._open: list[_Open] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        check_size(len(self._open), "the nesting of the XML", MAX_NESTING)
        key = name
        if self._open:
            parent = self._open[-1]
            key = f"{parent.key},{name},{parent.children[name]}"
            parent.children[name] += 1
        self._open.append(_Open(key, has_attributes=bool(attributes)))
        for attribute, value in attributes.items():
            self._keep(f"{key},@{attribute}", value)

    def add_text(self, text: str) -> None:
        self._open[-1].text.append(text)

    def end(self, name: str) -> None:
        element = self._open.pop()
        text = "".join(element.text)
        if not (element.has_attributes or element.children):
            self._keep(element.key, text)
        elif text.strip():
            self._keep(f"{element.key},{_TEXT}", text.strip())

    def _keep(self, key: str, value: str) -> None:
        self.array[text_key(to_units(key))] = to_units(value)


def from_xml(text: str, origin: str) -> Array:
    from xml.parsers import expat

    reader, parser = _Reader(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.add_text
    try:
        parser.Parse(from_units(text).lstrip(), True)
    except expat.ExpatError as error:
        raise RunError(f"{origin} is not valid XML: {error}") from None
    return reader.array


def _to_xml(array: Array, *, is_indented: bool) -> str:
    """A single first index names the root; otherwise it is `root`."""
    tree = _tree_of(array)
    name = next(iter(tree), "")
    has_root = len(tree) == 1 and re.fullmatch(_NAME, name) and len(_namesakes(tree[name])) == 1
    lines = _element(name, _namesakes(tree[name])[0]) if has_root else _element("root", tree)
    if is_indented:
        return "".join(f"{'  ' * depth}{line}\n" for depth, line in lines)
    return "".join(line for _, line in lines)


def _tree_of(array: Array) -> _Tree:
    root: _Tree = {}
    for key, value in array.items():
        node, parts = root, [to_text(part) for part in parts_of(key)]
        check_size(len(parts), "the nesting of the array", MAX_NESTING)
        for part in parts[:-1] if parts[-1] == _TEXT else parts:
            node = node.setdefault(_checked(part), {})
        node[_TEXT] = to_text(value)
        if re.search(_FORBIDDEN, node[_TEXT]):
            raise RunError(f"XML cannot hold the control character in the value of '{','.join(parts)[:60]}'")
    return root


def _checked(part: str) -> str:
    if not re.fullmatch(f"@?{_NAME}|[0-9]+", part):
        raise RunError(f"the key '{part[:60]}' is not a valid XML name")
    return part


def _namesakes(node: _Tree) -> list[_Tree]:
    """The elements that share one name: those that are numbered, or else the node itself."""
    if node and all(map(str.isdigit, node)):
        return [node[number] for number in sorted(node, key=float)]
    return [node]


def _element(name: str, node: _Tree, depth: int = 0) -> Iterator[tuple[int, str]]:
    """Its lines, each with its depth."""
    attributes = {key[1:]: value.get(_TEXT, "") for key, value in node.items() if key.startswith("@")}
    tag = name + "".join(f' {key}="{value.translate(_ATTRIBUTE_ESCAPES)}"' for key, value in attributes.items())
    text = node.get(_TEXT, "").translate(_ESCAPES)
    children = [key for key in node if key[0] not in "@#"]
    if not children:
        yield depth, f"<{tag}>{text}</{name}>" if text else f"<{tag} />"
        return
    yield depth, f"<{tag}>{text}"
    for key in children:
        for child in _namesakes(node[key]):
            yield from _element("item" if key.isdigit() else key, child, depth + 1)
    yield depth, f"</{name}>"


@topic(
    "ASXML(array: array) -> string",
    "The array as XML. A key that starts with @ is an attribute, and #text is the text beside it. ASARRAY reads it.",
    "PRINT ASXML(band$)",
    '<band size="5"><horn>tuba</horn></band>',
)
def as_xml(array: Array) -> str:
    return _to_xml(array, is_indented=False)


@topic(
    "SAVEXML(array: array, path: string)",
    "Writes the array to a file as indented XML.",
    'SAVEXML band$, "band.xml" : FILEEXISTS("band.xml")',
    "1",
    effect="files",
    contextual=True,
)
def save_xml(host: Host, array: Array, path: str) -> None:
    write_text(host, path, '<?xml version="1.0" encoding="UTF-8"?>\n' + _to_xml(array, is_indented=True))


@topic(
    "LOADXML(var target: array, path: string)",
    "Adds an XML file's values to the array, as strings. Each element below the root is numbered from 0.",
    'SAVEXML band$, "band.xml" : LOADXML copy$, "band.xml" : copy$("band", "horn", 0)',
    '"tuba"',
    effect="files",
    contextual=True,
)
def load_xml(host: Host, target: Array, path: str) -> None:
    target.update(from_xml(existing_text(host, path), f"'{path}'"))
