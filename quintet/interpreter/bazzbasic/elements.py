"""Emits reads and stores of array elements, for each `Layout`:

DICT    a[i, 'x']
LIST    a[i]
NESTED  a['x'][i], or field[i]
"""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING, Any

from quintet.builtins.bazzbasic import arrays
from quintet.builtins.bazzbasic.arrays import Key, Spelled
from quintet.errors import Frame
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.facts import STRING
from quintet.interpreter.bazzbasic.memory import ARRAY, python_name
from quintet.interpreter.bazzbasic.slots import Layout
from quintet.interpreter.codegen.pyast import At

if TYPE_CHECKING:
    from quintet.interpreter.bazzbasic.expressions import Expressions

_NO_ELEMENTS: arrays.Array = {}
Code = list[ast.stmt]


class Elements:
    def __init__(self, expressions: Expressions) -> None:
        self.expressions = expressions
        self.context = expressions.context
        self.scope = self.context.scope

    def layout(self, name: str) -> Layout:
        return self.context.slots.layout(self.scope, name)

    def array(self, at: At, name: str) -> ast.expr:
        return at.name(python_name(name, ARRAY))

    def shared_array(self, at: At, name: str, method: str, default: ast.expr) -> ast.expr:
        namespace = self.context.linked(at, self.context.memory.namespace, "shared")
        return at.method(namespace, method, at.constant(python_name(name, ARRAY)), default)

    def array_or_empty(self, at: At, name: str) -> ast.expr:
        if name in self.scope.local_arrays or self.context.slots.always_exists(name):
            return self.array(at, name)
        return self.shared_array(at, name, "get", self.context.linked(at, _NO_ELEMENTS, "no_elements"))

    def new_array(self, at: At, name: str) -> ast.expr:
        match self.layout(name):
            case Layout.LIST:
                return at.list_of([])
            case Layout.NESTED if (table := self._table(name)) is not None:
                return self.context.linked(at, table, "table")
            case Layout.NESTED:
                return self.context.apply(at, arrays.nested, at.constant(self._depth(name)))
        return at.dict_of([], [])

    def _table(self, name: str) -> dict[Key, Any] | None:
        """A nested array that is never replaced is made now, so that code can name the dict of each field."""
        slots = self.context.slots
        if name in self.scope.local_arrays or self.layout(name) is not Layout.NESTED or not slots.always_exists(name):
            return None
        slot = slots.elements(self.scope, name)
        if slot.table is None:
            slot.table = arrays.nested(self._depth(name))
        return slot.table

    def _depth(self, name: str) -> int:
        return min(self.context.slots.elements(self.scope, name).index_counts)

    def size(self, at: At, name: str) -> ast.expr:
        if self.layout(name) is Layout.NESTED:
            return self.context.apply(at, arrays.count_nested, self.array_or_empty(at, name))
        return self.context.apply(at, len, self.array_or_empty(at, name))

    def read(self, node: tree.Element) -> ast.expr:
        at = self.context.at(node)
        if not node.indices:
            return self.size(at, node.name)
        return self.place(node, self.keys(node, noted=True))

    def place(self, node: tree.Element, keys: list[ast.expr]) -> ast.expr:
        at = self.context.at(node)
        code, table = self.array(at, node.name), self._table(node.name)
        if table is not None and isinstance(first := keys[0], ast.Constant) and isinstance(first.value, str):
            code, keys = self.context.linked(at, table[first.value], "field"), keys[1:]
        for key in keys:
            code = at.subscript(code, key)
        return code

    def has(self, at: At, node: tree.Element) -> ast.expr:
        """`key in a`, or for a nested array `j in a.get(i, {})`."""
        *outer, last = self.keys(node)
        array = self.array_or_empty(at, node.name)
        for key in outer:
            array = at.method(array, "get", key, self.context.linked(at, _NO_ELEMENTS, "no_elements"))
        return at.compare(last, "in", array)

    def keys(self, node: tree.Element, *, noted: bool = False) -> list[ast.expr]:
        """One for each subscript. Python's error names only a dict's whole key, so others can be `noted` for it."""
        at, layout = self.context.at(node), self.layout(node.name)
        if layout is Layout.DICT:
            return [self.key(node)]
        keys = [self._key_part(at, index)[0] for index in node.indices]
        if noted:
            self.context.unit.reads[Frame(self.scope.spelling or None, self.scope.source.locate(node.offset))] = node
            keys = [
                key if isinstance(index, tree.Literal | tree.Variable) else at.bind(noted_index(node, position), key)
                for position, (index, key) in enumerate(zip(node.indices, keys, strict=True))
            ]
        # Words go first, so that there is a dict for each field of a record and not for each record.
        words_at = self.context.slots.elements(self.scope, node.name).words_at
        return [keys[position] for position in sorted(range(len(keys)), key=lambda position: position not in words_at)]

    def key(self, node: tree.Element) -> ast.expr:
        """For an array in its general form."""
        at, context, indices = self.context.at(node), self.context, node.indices
        if all(index.fact.is_number or isinstance(index, tree.Literal) for index in indices):
            parts = [part for index in indices for part in self._key_part(at, index)]
            return at.tuple_of(parts) if len(parts) > 1 else parts[0]
        if len(indices) == 1:
            return self._any_key(at, indices[0])
        # t if (t := (k := <key>, 3)) and k.__class__ is not tuple else flattened(t)
        parts, tests = [], []
        for index in indices:
            if index.fact.is_number or isinstance(index, tree.Literal):
                parts += self._key_part(at, index)
            else:
                first, again = context.reusable(at, self._any_key(at, index))
                parts.append(first)
                tests.append(at.compare(at.attribute(again, "__class__"), "is not", context.linked(at, tuple)))
        first, whole = context.reusable(at, at.tuple_of(parts))
        return at.choose(at.all_of(first, *tests), whole, context.apply(at, arrays.flattened, whole))

    def _any_key(self, at: At, index: tree.Expression) -> ast.expr:
        """`keys.get(s) or text_key(s)` for a string."""
        context = self.context
        first, again = context.reusable(at, self.expressions.value(index))
        is_string = index.fact.kinds == STRING
        known = at.method(context.linked(at, arrays.TEXT_KEYS, "keys"), "get", first if is_string else again)
        key = at.any_of(known, context.apply(at, arrays.text_key, again))
        return key if is_string else at.choose(at.has_class(first, context.linked(at, str)), key, again)

    def _key_part(self, at: At, index: tree.Expression) -> list[ast.expr]:
        if not (isinstance(index, tree.Literal) and isinstance(index.value, str)):
            return [self.expressions.value(index)]
        key: Key = arrays.key_of(index.value)
        parts = key if isinstance(key, tuple) else (key,)
        return [self.context.linked(at, p, "key") if isinstance(p, Spelled) else at.constant(p) for p in parts]

    def store(self, at: At, target: tree.Element, value: ast.expr, *, is_harmless: bool) -> Code:
        code: Code = []
        keys = self.keys(target)
        if self.layout(target.name) is Layout.LIST:
            key, value = self.settled(at, keys[0], code), self.settled(at, value, code)
            return [*code, self._store_in_list(at, target, key, value)]
        if not (is_harmless or all(index.is_harmless for index in target.indices)):
            keys = [self.settled(at, key, code) for key in keys]  # Python would evaluate the value first
        return [*code, at.assign(self.place(target, keys), value)]

    def _store_in_list(self, at: At, target: tree.Element, key: ast.expr, value: ast.expr) -> ast.stmt:
        """The array may be a list or a dict by now. An index that would leave a gap makes it a dict.

        if i < len(a) or a.__class__ is dict: a[i] = value
        elif i == len(a): a.append(value)
        else: <make it a dict>; a[i] = value

        Where the element is likely to be there, the first test gives way to `try: … except IndexError:`.
        """
        name = target.name
        context, array = self.context, self.array(at, name)
        size, put = context.apply(at, len, array), at.assign(at.subscript(array, key), value)
        if name in self.scope.local_arrays:
            convert = at.assign(array, context.apply(at, arrays.as_dict, array))
        else:
            convert = at.discard(context.ask_memory(at, "global_array", at.constant(name)))
        fits = at.any_of(at.compare(key, "<", size), at.has_class(array, context.linked(at, dict)))
        extend = at.if_(at.compare(key, "==", size), [at.discard(at.method(array, "append", value))], [convert, put])
        if context.slots.is_likely_there(self.scope, target):
            return at.try_([put], [at.handler(context.linked(at, IndexError), None, [extend])])
        return at.if_(fits, [put], [extend])

    def settled(self, at: At, value: ast.expr, code: Code) -> ast.expr:
        """`value` in a form that can be used again, with the statement that computes it added to `code`."""
        if isinstance(value, ast.Name | ast.Constant):
            return value
        held = at.name(self.context.temporary())
        code.append(at.assign(held, value))
        return held


def noted_index(node: tree.Element, position: int) -> str:
    """The variable that keeps a computed index. An element within an index has variables of its own."""
    return f"index{node.height}at{position}"
