"""What Tengo's operators and builtins give, for inference."""

from quintet.builtins.registry.arguments import Checked, checks_of
from quintet.builtins.registry.declarations import Builtin
from quintet.builtins.tengo import core, operators
from quintet.builtins.tengo.values import Char, ErrorValue, ImmutableMap, Method
from quintet.interpreter.codegen.ranges import INT64, SIZE, Range
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import (
    ANY,
    BOOL,
    BYTES,
    CHAR,
    DICT,
    FAULT,
    FLOAT,
    INT,
    KIND_OF_CLASS,
    LIST,
    NEVER,
    NONE,
    NOTHING,
    NUMBER,
    OTHER,
    STR,
    Fact,
    declared_kinds,
    fact_of,
)
from quintet.interpreter.dynamic.heap import Heap
from quintet.interpreter.dynamic.inference import Inference
from quintet.interpreter.dynamic.semantics import Meaning

KIND_OF_CLASS.update({Char: CHAR, bytearray: BYTES, ErrorValue: FAULT})

_KIND_OF_TYPE = {
    "": NONE, "undefined": NONE, "bool": BOOL, "int": INT, "float": FLOAT, "string": STR, "array": LIST,
    "[string]": LIST, "error": FAULT, "char": CHAR, "bytes": BYTES, "time": OTHER,
}  # fmt: skip
_ALWAYS_CONVERTED = {
    "string": ~NONE, "int": NUMBER | BOOL | CHAR, "float": NUMBER, "char": INT | CHAR, "bytes": STR | BYTES | INT,
}  # fmt: skip
TESTED_KINDS = {
    "is_undefined": NONE, "is_bool": BOOL, "is_int": INT, "is_float": FLOAT, "is_string": STR, "is_char": CHAR,
    "is_bytes": BYTES, "is_error": FAULT, "is_array": LIST, "is_map": DICT,
}  # fmt: skip
_PURE_MODULES = ("", "math.", "text.")
_VISITORS = ("enum.each", "enum.map", "enum.filter", "enum.all", "enum.any", "enum.find")
_BYTE = Fact(INT, Range(0, 255))
_CODE = Range(-(1 << 31), (1 << 31) - 1)
_POSITION = Fact(INT, SIZE)


class TengoMeaning(Meaning):
    method_class = Method

    def binary_kinds(self, operator: str, left: int, right: int) -> int:
        if left == right == INT:
            return INT
        if left & NUMBER and right & NUMBER:
            return FLOAT if operator in ("+", "-", "*", "/") else 0
        if operator == "+" and (left == STR or left == right in (LIST, BYTES)):
            return left
        if operator not in ("+", "-"):
            return 0
        if (left | right) in (CHAR, CHAR | INT):
            return CHAR
        return INT | LIST | OTHER if OTHER in (left, right) else 0  # times, and immutable arrays

    def element(self, inference: Inference, container: Fact, key: Fact) -> Fact:
        if isinstance(container.known, ImmutableMap) and isinstance(key.known, str):
            return fact_of(container.known.get(key.known))
        if container.may_be(FAULT):
            return ANY  # what an error holds has escaped
        found = inference.heap.load(container, self.field_name(key)).join(_characters(container))
        return found.join(NOTHING) if container.may_be(STR | BYTES | NONE) else found

    def iteration(self, heap: Heap, items: Fact) -> tuple[Fact, Fact]:
        keys = _POSITION if items.may_be(~(DICT | NONE)) else NEVER
        if items.may_be(DICT | OTHER):
            keys = keys.join(Fact(STR))
        return keys, heap.contents(items).join(_characters(items))

    def tested_kinds(self, call: tree.Call) -> int:
        checked = checks_of(call.callee.fact.known)
        return TESTED_KINDS.get(checked.builtin.full_name, 0) if checked and len(call.arguments) == 1 else 0

    def is_pure(self, node: tree.Call | tree.Primitive, checked: Checked | None) -> bool:
        if checked is None:
            return isinstance(node, tree.Primitive) and node.function is operators.slice_of
        builtin = checked.builtin
        gives_a_value = bool(builtin.returns) and not builtin.contextual and builtin.function is not core.splice
        return gives_a_value and builtin.topic.prefix in _PURE_MODULES

    def primitive_result(self, inference: Inference, node: tree.Primitive, arguments: list[Fact]) -> Fact | None:
        if node.function is not operators.slice_of:
            return None
        whole = arguments[0]
        return _copy_of(whole, whole.kinds & (STR | LIST | BYTES))

    def builtin_result(self, inference: Inference, call: tree.Call, checked: Checked, arguments: list[Fact]) -> Fact:
        builtin = checked.builtin
        if not builtin.accepts(len(arguments)):
            return NEVER
        if builtin.topic is core.collections and builtin.function is not core.freeze:
            return _of_collections(inference.heap, call, builtin.name, arguments)
        if builtin.full_name in _VISITORS:
            return self._visited(inference, call, builtin.name, *arguments)
        if builtin.topic.prefix == "enum." or builtin.topic.prefix == "python.":
            return inference.call_unknown(arguments)
        if builtin.parameters and builtin.parameters[-1].name == "fallback":
            return _converted(builtin, arguments)
        kinds = declared_kinds(builtin.returns, _KIND_OF_TYPE, ANY.kinds)
        if builtin.returns.startswith("[string]"):
            return inference.heap.array_of(call, Fact(STR)).join(Fact(kinds & ~LIST))
        if kinds & (LIST | DICT):
            for argument in arguments:
                inference.heap.escape(argument)
        return Fact(kinds)

    def _visited(self, inference: Inference, call: tree.Call, name: str, items: Fact, visitor: Fact) -> Fact:
        key, value = self.iteration(inference.heap, items)
        result = inference.apply(visitor, [key, value], NOTHING)
        if name in ("map", "filter"):
            found = inference.heap.array_of(call, result if name == "map" else value)
        else:
            found = value if name == "find" else Fact(BOOL)
        return found.join(NOTHING)


def _characters(container: Fact) -> Fact:
    """The elements of strings and bytes."""
    found = Fact(CHAR) if container.may_be(STR) else NEVER
    return found.join(_BYTE) if container.may_be(BYTES) else found


def _copy_of(original: Fact, kinds: int) -> Fact:
    """A copy holds what its original does, so it shares the site. That of an immutable array is mutable."""
    return Fact(kinds | LIST * original.may_be(OTHER), sites=original.origins)


def _of_collections(heap: Heap, call: tree.Call, name: str, arguments: list[Fact]) -> Fact:
    first = arguments[0]
    match name:
        case "len":
            return _POSITION
        case "range":
            ends = [end.range if end.may_be(INT) else INT64 for end in arguments[:2]]
            return heap.array_of(call, Fact(INT, ends[0].join(ends[1])))
        case "copy":
            return first._replace(kinds=first.kinds | (LIST | DICT) * first.may_be(OTHER), known=None)
        case "delete":
            heap.store(first, None, NOTHING)
            heap.resize(first)
            return NOTHING
    if name == "splice":
        heap.resize(first)
    for item in arguments[1 if name == "append" else 3 :]:
        heap.store(first, None, item)
    return _copy_of(first, first.kinds & LIST)


def _converted(builtin: Builtin, arguments: list[Fact]) -> Fact:
    value = arguments[0]
    span = INT64
    if value.only(CHAR | NONE):
        span = _CODE
    elif value.only(INT | NONE):
        span = value.range
    result = Fact(_KIND_OF_TYPE[builtin.name], span)
    if value.only(_ALWAYS_CONVERTED.get(builtin.name, 0)) or not value.kinds:
        return result
    return result.join(arguments[1] if arguments[1:] else NOTHING)
