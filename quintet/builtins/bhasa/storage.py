"""Bhasa's builtins for files and JSON."""

import math
import os
from collections.abc import Callable

from quintet.builtins.bhasa.classes import Instance
from quintet.builtins.bhasa.values import Enum, Failure, Sized, Struct, from_key, inspect, type_name
from quintet.builtins.common import files
from quintet.builtins.common.numbers import INT_MAX, INT_MIN
from quintet.builtins.registry.declarations import Topic
from quintet.limits import MAX_NESTING

builtin = Topic("Files and JSON")

_SAMPLE = 'ফাইল_লেখো("নোট.txt", "ক"); '


def _attempt(verb: str, path: str, action: Callable[[], object]) -> object:
    try:
        return action()
    except OSError as error:
        return Failure(f"cannot {verb} '{path}': {files.reason(error)}")


def _encoded(text: str) -> bytes:
    return text.encode(errors="replace")


@builtin(
    "ফাইল_পড়ো(path: STRING) -> STRING/ERROR",
    "Reads a whole text file.",
    _SAMPLE + 'ফাইল_পড়ো("নোট.txt")',
    '"ক"',
    aliases=("fail_poro", "read_file"),
    concept="read_file",
    effect="files",
)
def read_file(path: str) -> object:
    return _attempt("read", path, lambda: files.read_text(path).text)


@builtin(
    "ফাইল_লেখো(path: STRING, text: STRING) -> NULL/ERROR",
    "Makes or replaces a file.",
    _SAMPLE + 'ফাইল_আছে("নোট.txt")',
    "সত্য",
    aliases=("fail_lekho", "write_file"),
    concept="write_file",
    effect="files",
)
def write_file(path: str, text: str) -> object:
    return _attempt("write", path, lambda: files.replace_file(path, _encoded(text)))


@builtin(
    "ফাইল_যোগ(path: STRING, text: STRING) -> NULL/ERROR",
    "Adds to the end of a file, making it if need be.",
    _SAMPLE + 'ফাইল_যোগ("নোট.txt", "খ"); ফাইল_পড়ো("নোট.txt")',
    '"কখ"',
    aliases=("fail_jog", "append_file"),
    concept="append_file",
    effect="files",
)
def append_file(path: str, text: str) -> object:
    return _attempt("write", path, lambda: files.append_file(path, _encoded(text)))


builtin(
    "ফাইল_আছে(path: STRING) -> BOOLEAN",
    "Tells whether a file or folder exists.",
    'ফাইল_আছে("নেই.txt")',
    "মিথ্যা",
    aliases=("fail_achhe", "file_exists"),
    concept="file_exists",
    effect="files",
)(os.path.exists)


def _integer(digits: str) -> int | float:
    return int(digits) if len(digits) <= 20 and INT_MIN <= int(digits) <= INT_MAX else float(digits)


@builtin(
    "JSON_পার্স(text: STRING) -> any",
    "Reads JSON into hashes, arrays and plain values.",
    "JSON_পার্স('{\"ক\": [1, null]}')",
    '{"ক": [1, null]}',
    aliases=("json_pars", "json_parse"),
    concept="json_decode",
)
def parse_json(text: str) -> object:
    from quintet.builtins.common import json_text

    try:
        return json_text.parse_json(text, _integer)
    except json_text.BadJson as error:
        return Failure(f"invalid JSON: {error}")


@builtin(
    "JSON_স্ট্রিং(value) -> STRING/ERROR",
    "Writes a value as compact JSON, with keys in sorted order.",
    'লেখ(JSON_স্ট্রিং({"ক": [১, সত্য]}))',
    '{"ক":[1,true]}',
    aliases=("json_string", "json_stringify"),
    concept="json_encode",
)
def to_json(value: object) -> str | Failure:
    from quintet.builtins.common.json_text import quote_json

    def encode(value: object, depth: int) -> str:
        if depth > MAX_NESTING:
            raise ValueError(f"a value that holds itself, or is nested more than {MAX_NESTING} levels deep")
        match value:
            case str() | Sized(kind="CHAR") | Enum(data=None):
                return quote_json(inspect(value))
            case Sized():
                return encode(value.number, depth)
            case None | int() | float() if not isinstance(value, float) or math.isfinite(value):
                return inspect(value)
            case list():
                return f"[{','.join([encode(item, depth + 1) for item in value])}]"
            case Struct() | Instance():
                return encode(value.fields, depth)
            case dict():
                named = {inspect(from_key(key)): item for key, item in value.items()}
                pairs = [f"{quote_json(name)}:{encode(named[name], depth + 1)}" for name in sorted(named)]
                return f"{{{','.join(pairs)}}}"
        raise ValueError(f"this {type_name(value)}")

    try:
        return encode(value, 0)
    except ValueError as error:
        return Failure(f"JSON cannot hold {error}")
