"""Copies small records field by field, and gives a local one that is never needed whole a variable for each field.

T := A; A := B          T_x = A.x; T_y = A.y; A.x = B.x; A.y = B.y
"""

from collections import Counter
from typing import NamedTuple

from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.types import VALUES, Type
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.context import Target
from quintet.interpreter.dwscript.compiler.filling import blank, keeps_identity
from quintet.interpreter.dwscript.nodes import altered, default, rewritten, walk, within

_MOST_FIELDS = 8


def flat_records(entry: t.Entry) -> set[Type]:
    """The program's small records that hold only plain values and references, and have no relatives."""
    parents = {type_.parent for type_ in entry.structures}
    return {
        type_
        for type_ in entry.structures
        if type_.kind == "record"
        and not (type_.parent or type_ in parents)
        and 0 < len(type_.fields) <= _MOST_FIELDS
        and not any(field.initial or field.type.kind in VALUES for field in type_.fields)
    }


class _Copy(NamedTuple):
    source: t.Expr
    place: t.Expr | None  # None where the copy is added to an array


def _as_copy(node: t.Statement, flat: set[Type]) -> _Copy | None:
    match node:
        case t.Assign() if node.place.type in flat and _original(node.value).type is node.place.type:
            is_alias = not isinstance(node, t.Overwrite) and not isinstance(node.value, t.Call)
            return None if is_alias or isinstance(node.place, t.Pointee) else _Copy(_original(node.value), node.place)
        case t.Do(value=t.Call(function=t.Attribute(name="append", base=items), arguments=[item])):
            is_plain = not any(isinstance(part, t.Call | t.Effect) for part in within([items]))
            return _Copy(_original(item), None) if is_plain and _original(item).type in flat else None
    return None


def _copies(node: t.Statement) -> bool:
    """Otherwise it hands over a record that nothing else holds."""
    assert isinstance(node, t.Assign)
    return not (isinstance(node.value, t.Call) and isinstance(node.value.function, t.Const))


def _original(value: t.Expr) -> t.Expr:
    """The record that a new one is a copy of, if it is."""
    match value:
        case t.Call(function=t.Attribute(name="copy", base=original), arguments=[]):
            return original
        case t.Call(function=t.Const(value=values.itself), arguments=[original]):
            return original
    return value


def split(target: Target, function: t.Function, nodes: list[t.Expr | t.Statement], flat: set[Type]) -> None:
    """`nodes` are all of the function's."""
    whole_uses = Counter(node.variable for node in nodes if isinstance(node, t.Read) and node.type in flat)
    copies = [copy for node in walk(function.body) if (copy := _as_copy(node, flat))]
    if not copies:
        return
    parts = [side for copy in copies for side in copy]
    for node in nodes:
        if isinstance(node, t.Attribute) and node.base.type in flat and _is_field(node):
            parts.append(node.base)
        elif isinstance(node, t.Reference) and isinstance(node.place, t.Attribute):
            whole_uses.update(base.variable for base in [node.place.base] if isinstance(base, t.Read))
        elif isinstance(node, t.Each):
            whole_uses[node.variable] += 1
    whole_uses.subtract(part.variable for part in parts if isinstance(part, t.Read) and part.type in flat)
    given = {*function.parameters, function.result}
    local = [v for v, count in whole_uses.items() if not (count or v.shared or v in given) and v.type in flat]
    is_simple = not (function.closing or (function.parent and function.opening))
    function.body = _Splitter(target, flat, local if is_simple else []).body(function.body)


def _is_field(node: t.Attribute) -> bool:
    return any(field.python == node.name for field in node.base.type.fields)


class _Splitter:
    def __init__(self, target: Target, flat: set[Type], variables: list[t.Variable]) -> None:
        self.target = target
        self.flat = flat
        self.fields = {
            variable: {f.python: t.Variable(f.name, f.type, target.linker.unique(f.name)) for f in variable.type.fields}
            for variable in variables
        }

    def body(self, body: t.Body) -> t.Body:
        return rewritten(body, self._statement, self._field)

    def _is_split(self, node: t.Expr | None) -> bool:
        return isinstance(node, t.Read) and node.variable in self.fields

    def _field(self, node: t.Expr) -> t.Expr | None:
        if isinstance(node, t.Attribute) and isinstance(node.base, t.Read) and node.base.variable in self.fields:
            variable = self.fields[node.base.variable].get(node.name)
            return t.Read(node.at, node.type, variable) if variable else None
        return None

    def _statement(self, node: t.Statement) -> t.Body | None:
        copy = _as_copy(node, self.flat)
        if not copy:
            return None
        (source, place), steps = copy, t.Body()
        is_kept = place and isinstance(node, t.Overwrite) and keeps_identity(self.target.entry, place)
        if place and (is_kept or self._is_split(place)):
            if given := self._values(source, steps):
                self._store(self._held(place, steps), given, steps)
            return steps
        is_new = isinstance(source, t.Call)
        if not (self._is_split(source) or (place and not is_new and _copies(node))):
            return None
        given = self._values(source, steps)
        new = self._held(blank(source.at, source.type), steps)
        self._store(new, given, steps)
        if place:
            return [*steps, t.Assign(node.at, place, new)]
        assert isinstance(node, t.Do)
        return [*steps, t.Do(node.at, altered(node.value, arguments=[new]))]

    def _held(self, record: t.Expr, steps: t.Body) -> t.Expr:
        if isinstance(record, t.Read) and record.variable.mode != "lazy":
            return record
        held = t.Read(record.at, record.type, t.Variable("", record.type, self.target.linker.unique("held")))
        steps.append(t.Assign(record.at, held, record))
        return held

    def _values(self, source: t.Expr, steps: t.Body) -> list[t.Expr]:
        """Those of its fields; none for a blank record, whose fields are about to be set."""
        at, type_ = source.at, source.type
        if isinstance(source, t.Call) and isinstance(source.function, t.Const):
            if source.function.value is object.__new__:
                return []
            if source.function.value is type_.runtime:
                return [default(at, field.type) for field in type_.fields]
        record = self._held(source, steps)
        return [t.Attribute(at, field.type, record, field.python) for field in type_.fields]

    def _store(self, record: t.Expr, given: list[t.Expr], steps: t.Body) -> None:
        for field, value in zip(record.type.fields, given, strict=True):
            steps.append(t.Assign(record.at, t.Attribute(record.at, field.type, record, field.python), value))
