"""What a piece of code may change, and so which values are the same before and after it."""

from collections.abc import Iterable

from quintet.builtins.dwscript import arrays, values
from quintet.builtins.dwscript.types import SCALARS
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.nodes import is_indirect, within

_PLAIN = frozenset((*SCALARS, "enum", "set", "big"))
_HARMLESS = (len, object.__new__, isinstance, values.itself, arrays.keys)
_UNFAILING = ("+", "-", "*", "&", "|", "^")


def is_quiet(call: t.Call) -> bool:
    """Whether it neither runs the program's code nor stores into anything, except to add to an array."""
    function = call.function
    if isinstance(function, t.Attribute):
        return function.base.type.kind in ("string", "float") or function.name in ("append", "copy")
    if not isinstance(function, t.Const):
        return False
    if any(function.value is harmless for harmless in _HARMLESS):
        return True
    gives_plain = call.type.kind in _PLAIN or call.type.kind == "void"
    return gives_plain and all(a.type.kind in _PLAIN and not isinstance(a, t.Reference) for a in call.arguments)


def is_unknown_place(place: t.Expr) -> bool:
    """Whether it is reached through a `var` parameter or a pointer, and so may be any place of its type."""
    if isinstance(place, t.Attribute):
        return place.base.type.kind == "pointer"
    return isinstance(place, t.Read) and is_indirect(place.variable)


class Changes:
    def __init__(self, code: Iterable[t.Expr | t.Statement]) -> None:
        self.variables: set[t.Variable] = set()
        self.fields: set[str] = set()
        self.kinds: set[str] = set()  # of the unknown places that it stores into
        self.overwrites = False
        self.calls = False  # anything that is not quiet
        for node in within(code):
            match node:
                case t.Assign():
                    self._note_store(node)
                case t.Count() | t.Each():
                    self._note_store(t.Assign(node.at, place := t.Read(0, node.variable.type, node.variable), place))
                case t.Call():
                    self.calls = self.calls or not is_quiet(node)
                case t.Read():
                    self.calls = self.calls or node.variable.mode == "lazy"
                case t.Lookup():
                    self.calls = self.calls or values.is_mutable(node.type)

    def _note_store(self, node: t.Assign) -> None:
        place = node.place
        self.overwrites = self.overwrites or isinstance(node, t.Overwrite)
        if is_unknown_place(place):
            self.kinds.add(place.type.kind)
        if isinstance(place, t.Read):
            self.variables.add(place.variable)
        elif isinstance(place, t.Attribute):
            self.fields.add(place.name)

    def spare(self, value: t.Expr) -> bool:
        """Whether it may as well be computed afterwards: it cannot fail, does nothing, and comes out the same."""
        match value:
            case t.Const() | t.Code() | t.Reference(place=t.Read()):
                return True
            case t.Read(variable=variable):
                if variable in self.variables or variable.mode == "lazy" or is_indirect(variable):
                    return False
                is_reachable = variable.shared or variable.boxed
                return not (is_reachable and (self.calls or variable.type.kind in self.kinds))
            case t.Attribute(base=t.Read() as base) if base.type.kind == "record":
                return self.spare(base) and self.spare_field(value)
            case t.Attribute(name="append"):
                return self.spare(value.base)
            case t.Binary() if value.operator in _UNFAILING and value.type.kind in ("integer", "float"):
                return self.spare(value.left) and self.spare(value.right)
            case t.Call(function=t.Const(value=values.itself), arguments=[t.Read() as moved]):
                return self.spare(moved)
        return False

    def spare_field(self, field: t.Attribute) -> bool:
        is_stored = field.name in self.fields or field.type.kind in self.kinds
        return not (is_stored or self.overwrites or self.calls or is_unknown_place(field))
