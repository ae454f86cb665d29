"""Ranges that hold throughout a whole program: of parameters, results, shared variables, fields and elements.

Each is the join of everything that is ever stored there. That is known only where every store is in sight, so a first
walk over the program rules out whatever is reached in any other way: by reference, by a pointer or by the library.
"""

from collections.abc import Hashable, Iterator

from quintet.builtins.dwscript import values
from quintet.interpreter.codegen.ranges import Range
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.nodes import subexpressions, walk

_EXACT_CHANGES = 2  # after which a growing range jumps ahead


class Summaries:
    def __init__(self, main: t.Function) -> None:
        self.functions: dict[str, t.Function] = {}
        self.escaped: set[Hashable] = set()  # the keys of summaries that cannot be known
        self._fields: set[str] = set()  # those whose first value the program's own code sets
        self._ranges: dict[Hashable, Range] = {}
        self._changes: dict[Hashable, int] = {}
        self._readers: dict[Hashable, dict[t.Function, None]] = {}
        self._current = main
        self._waiting: dict[t.Function, None] = {}  # to be analysed, or analysed again
        self._entered: set[t.Function] = set()
        self._survey(main)
        self.enter(main)

    def next_function(self) -> t.Function | None:
        """Those that no call has reached come last: the library may call those that need no arguments."""
        for function in () if self._waiting else self.functions.values():
            if function not in self._entered:
                self.enter(function)
        if not self._waiting:
            return None
        self._current = next(iter(self._waiting))
        del self._waiting[self._current]
        return self._current

    def read(self, key: Hashable | None) -> Range | None:
        """None where nothing is known. Until a first store is met, it is taken to hold 0."""
        if key is None or key in self.escaped:
            return None
        self._readers.setdefault(key, {})[self._current] = None
        return self._ranges.setdefault(key, Range(0, 0))

    def store(self, key: Hashable | None, value: Range) -> None:
        if key is None or key in self.escaped or value.is_empty:
            return
        old = self._ranges.get(key)
        new = old.join(value) if old else value
        if new != old:
            self._changes[key] = self._changes.get(key, 0) + 1
            self._ranges[key] = old.widen(new) if old and new.fits and self._changes[key] > _EXACT_CHANGES else new
            self._waiting.update(self._readers.get(key, {}))

    def enter(self, function: t.Function) -> None:
        """Note a call, so that the function is analysed."""
        if function not in self._entered:
            self._entered.add(function)
            self._waiting[function] = None

    def key_of(self, place: t.Expr) -> Hashable | None:
        """That of a field, or of the elements of an array variable."""
        if place.type.kind != "integer":
            return None
        if isinstance(place, t.Attribute):
            return ("field", place.name) if place.name in self._fields else None
        root = _array_variable(place) if isinstance(place, t.Item) else None
        return ("elements", root) if root else None

    def _survey(self, function: t.Function) -> None:
        self.functions[function.python] = function
        self.escaped.update(("elements", variable) for variable in (*function.parameters, function.result))
        for node in walk([*function.opening, *function.body, *function.closing]):
            match node:
                case t.Assign():
                    self._survey_assignment(node)
                case t.Each():
                    self._survey_value(node.items)
                    self.escaped.add(("elements", node.variable))
                case _:
                    for part in vars(node).values():
                        if isinstance(part, t.Expr):
                            self._survey_value(part)
        for inner in function.nested:
            self._survey(inner)

    def _survey_assignment(self, node: t.Assign) -> None:
        if isinstance(node.place, t.Attribute) and node.declares:
            self._fields.add(node.place.name)
        if isinstance(node.place, t.Read) and first_elements(node.value) is not None:
            return
        self._survey_value(node.place)
        self._survey_value(node.value)

    def _survey_value(self, node: t.Expr) -> None:
        parts = subexpressions(node)
        match node:
            case t.Code():
                self.escaped.add(node.python)
            case t.Read():
                self.escaped.add(("elements", node.variable))
            case t.Item() if node.type.kind == "integer" and _array_variable(node):
                parts = list(_indexes(node))
            case t.Call(function=t.Code()):
                parts = node.arguments
            case t.Call(function=t.Const(value=function)) if function is len and isinstance(parts[-1], t.Read):
                parts = []
            case t.Call(function=t.Const(value=values.with_fields), arguments=[_, t.Const(value=names), *_]):
                self.escaped.update(("field", name) for name in names)
            case t.Reference(place=t.Attribute(name=name)):
                self.escaped.add(("field", name))
            case t.Reference(place=t.Item() as item):
                self.escaped.add(("elements", _array_variable(item)))
            case t.Effect():
                parts += [step.place for step in node.body if isinstance(step, t.Assign)]
        for part in parts:
            self._survey_value(part)


def _array_variable(item: t.Item) -> t.Variable | None:
    base = item.base
    while isinstance(base, t.Item):
        base = base.base
    return base.variable if isinstance(base, t.Read) and base.variable.mode in ("", "const") else None


def _indexes(item: t.Expr) -> Iterator[t.Expr]:
    while isinstance(item, t.Item):
        yield item.index
        item = item.base


def first_elements(value: t.Expr) -> list[int] | None:
    """The integers in a new array of constants or of zeros; None for any other value."""
    match value:
        case t.Const() if type(value.value) is int:
            return [value.value]
        case t.Items():
            rows = [first_elements(item) for item in value.items]
            return None if None in rows else [number for row in rows for number in row or ()]
        case t.Call(function=t.Const(value=values.filled), arguments=[_, t.Const(value=element)]):
            while element.kind == "static":
                element = element.element
            return [0] if element.kind == "integer" and values.plain_default(element) == 0 else None
    return None
