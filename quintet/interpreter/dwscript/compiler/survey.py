"""Finds the fields and arrays whose every store is in the program's sight.

Places that may hold the same array of integers fall into one group, with the arrays inside it. An array that goes
anywhere else, such as to the library or behind a pointer, takes its whole group with it into the unknown.
"""

from collections.abc import Hashable

from quintet.builtins.dwscript import arrays, values
from quintet.builtins.dwscript.types import Type
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.nodes import functions_in, operands, walk, whole_body

_UNKNOWN = "unknown"
_CONTAINERS = ("static", "dynamic", "map")
_MAKERS = (values.filled, arrays.new_array, dict, list)
# Builtins that add nothing but zeros to the arrays they are given, and can give out no other array.
_KEEPERS = (
    len, values.itself, values.copy_items, values.copy_items_to, arrays.set_length, arrays.pop, arrays.peek,
    arrays.delete, arrays.swap, arrays.reverse, arrays.index_of, list.__contains__, list.clear, dict.clear,
)  # fmt: skip


def holds_integers(type_: Type) -> bool:
    if type_.kind not in _CONTAINERS:
        return False
    while type_.kind in _CONTAINERS:
        type_ = type_.element
    return type_.kind == "integer" and "subrange" not in type_.flags


class Survey:
    def __init__(self, main: t.Function) -> None:
        self.functions = {function.python: function for function in functions_in(main)}
        self.called_unseen: set[str] = set()
        self._own_fields: set[str] = set()  # those whose first value the program's own code sets
        self._lost_fields: set[str] = set()
        self._array_fields: set[str] = set()
        self._leaders: dict[Hashable, Hashable] = {}
        self._groups: dict[t.Expr, Hashable] = {}
        for function in self.functions.values():
            for node in walk(whole_body(function)):
                self._statement(node)
        for name in self.called_unseen & self.functions.keys():
            for variable in (*self.functions[name].parameters, self.functions[name].result):
                self._join(variable, _UNKNOWN)
        self._own_fields -= self._lost_fields
        for name in self._array_fields - self._own_fields:
            self._join(name, _UNKNOWN)

    def key_of(self, place: t.Expr) -> Hashable | None:
        """What an integer field or element is summarised under."""
        if isinstance(place, t.Attribute) and place.type.kind in ("integer", "enum"):
            return ("field", place.name) if place.name in self._own_fields else None
        if place.type.kind != "integer":
            return None
        return self.elements_of(place.base) if isinstance(place, t.Item | t.Lookup) else None

    def elements_of(self, array: t.Expr) -> Hashable | None:
        leader = self._leader(self._groups.get(array, _UNKNOWN))
        return None if leader is _UNKNOWN else ("elements", leader)

    def _leader(self, member: Hashable) -> Hashable:
        path = []
        while member in self._leaders:
            path.append(member)
            member = self._leaders[member]
        self._leaders.update(dict.fromkeys(path, member))
        return member

    def _join(self, first: Hashable, *others: Hashable) -> Hashable:
        leader = self._leader(first)
        for other in map(self._leader, others):
            if leader is _UNKNOWN and other is not _UNKNOWN:
                self._leaders[other] = leader
            elif other != leader:
                self._leaders[leader] = other
                leader = other
        return leader

    def _statement(self, node: t.Statement) -> None:
        match node:
            case t.Assign():
                if isinstance(node.place, t.Attribute) and node.declares:
                    self._own_fields.add(node.place.name)
                self._join(self._group(node.place), self._group(node.value))
            case t.Each():
                self._flow(self._group(node.items), node.variable)
            case t.Do():
                self._group(node.value)
            case _:
                for part in vars(node).values():
                    if isinstance(part, t.Expr):
                        self._join(self._group(part), _UNKNOWN)

    def _flow(self, group: Hashable, variable: t.Variable) -> None:
        """An element, or else a row, arrives in a variable."""
        if variable.type.kind != "integer":
            self._join(group, variable if holds_integers(variable.type) else _UNKNOWN)

    def _group(self, node: t.Expr) -> Hashable:
        """Surveys an expression. Its group is unknown unless it is an array of integers."""
        group = self._source(node)
        if holds_integers(node.type):
            self._groups[node] = group
            return group
        if node.type.kind not in ("integer", "boolean", "void"):
            self._join(group, _UNKNOWN)
        return _UNKNOWN

    def _source(self, node: t.Expr) -> Hashable:
        """The group that the value is, or is taken from."""
        match node:
            case t.Read():
                is_followed = holds_integers(node.variable.type) and node.variable.mode != "lazy"
                return node.variable if is_followed else _UNKNOWN
            case t.Const():
                return _UNKNOWN
            case t.Code():
                self.called_unseen.add(node.python)
                return _UNKNOWN
            case t.Item() | t.Lookup():
                base, index = map(self._group, operands(node))
                self._join(index, _UNKNOWN)
                return base
            case t.Attribute() if holds_integers(node.type):
                self._join(self._group(node.base), _UNKNOWN)
                self._array_fields.add(node.name)
                return node.name
            case t.Call():
                return self._call(node)
            case t.Reference():
                return self._reference(node.place)
            case t.Effect():
                for step in node.body:
                    self._statement(step)
                return self._group(node.value)
            case t.Items() if holds_integers(node.type):
                groups = [self._group(item) for item in node.items]
                return self._join(node, *groups) if node.type.element.kind != "integer" else node
            case t.Choose():
                _, then, otherwise = map(self._group, operands(node))
                return self._join(then, otherwise)
            case t.Unshared() | t.Binary(operator="in" | "==" | "!=" | "is" | "is not"):
                for part in operands(node):
                    self._group(part)
                return _UNKNOWN
            case t.Unary() if type(node) is t.Unary:
                return self._group(node.operand)
        return self._join(_UNKNOWN, *map(self._group, operands(node)))

    def _reference(self, place: t.Expr) -> Hashable:
        group = self._group(place)
        if isinstance(place, t.Attribute):
            self._lost_fields.add(place.name)
        elif isinstance(place, t.Item | t.Lookup):
            self._join(self._groups.get(place.base, _UNKNOWN), _UNKNOWN)
        return group

    def _call(self, node: t.Call) -> Hashable:
        function, groups = node.function, [self._group(argument) for argument in node.arguments]
        match function:
            case t.Code() if callee := self.functions.get(function.python):
                for parameter, group in zip(callee.parameters, groups, strict=True):
                    self._join(group, parameter if holds_integers(parameter.type) else _UNKNOWN)
                return callee.result if callee.result and holds_integers(callee.result.type) else _UNKNOWN
            case t.Attribute(name="append" | "copy") if holds_integers(function.base.type):
                base = self._group(function.base)
                return base if function.base.type.element.kind == "integer" else self._join(base, *groups)
            case t.Const(value=values.with_fields):
                assert isinstance(node.arguments[1], t.Const)
                self._lost_fields.update(node.arguments[1].value)
            case t.Const() if any(function.value is maker for maker in _MAKERS):
                return node
            case t.Const() if any(function.value is keeper for keeper in _KEEPERS):
                given = [group for group, part in zip(groups, node.arguments, strict=True) if _is_container(part)]
                return self._join(*given) if given else _UNKNOWN
        return self._join(_UNKNOWN, self._group(function), *groups)


def _is_container(node: t.Expr) -> bool:
    return node.type.kind not in ("integer", "void")
