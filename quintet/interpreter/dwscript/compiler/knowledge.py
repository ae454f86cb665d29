"""What is known at one point of a function: of its variables, of globals, and of the fields of its variables.

The fact about an integer is its range, and that about a string the range of its length. A further kind of fact says
that an integer is at most a string's length. A call ends whatever is known of globals and fields.
"""

from collections.abc import Callable, Collection, Iterable

from quintet.interpreter.codegen.flow import Flow
from quintet.interpreter.codegen.ranges import Range
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.nodes import is_indirect, measured

_MAX_TRACKED = 48
_AT_MOST = "<="

# `(variable,)`, `(variable, field)`, or two of those with `_AT_MOST` between them.
Key = tuple[t.Variable | str, ...]


class Knowledge:
    def __init__(self, entry: t.Entry) -> None:
        self.flow: Flow[Key, Range] = Flow(_MAX_TRACKED)
        self.disturbances = 0
        self._follows_lengths = entry.is_classic  # only there does an index need a test against the length
        # Otherwise code may run unseen, or two fields may share their bytes, so only locals are followed.
        self._follows_calls = entry.is_whole and not (entry.has_destructors or entry.treats_bytes)
        self._parts: set[t.Variable | str] = set()  # that are in some longer key

    def key_of_variable(self, variable: t.Variable) -> Key | None:
        if variable.boxed or (variable.mode and (variable.mode == "lazy" or is_indirect(variable))):
            return None
        return None if variable.shared and not self._follows_calls else (variable,)

    def key_of(self, place: t.Expr) -> Key | None:
        if isinstance(place, t.Read):
            return self.key_of_variable(place.variable)
        if isinstance(place, t.Attribute) and place.base.type.kind in ("class", "record") and self._follows_calls:
            base = self.key_of(place.base) if isinstance(place.base, t.Read) else None
            is_declared = place.name[-1].isdigit()  # what the library's objects have may be computed
            return (*base, place.name) if base and is_declared else None
        return None

    def get(self, place: t.Expr) -> Range | None:
        key = self.key_of(place)
        return self.flow.facts.get(key) if key else None

    def set(self, key: Key, fact: Range | None) -> None:
        if fact and len(key) > 1:
            self._parts.update(key)
        if fact or key in self.flow.facts:
            self.flow.set(key, fact)

    def forget(self, part: t.Variable | str) -> None:
        """A variable, or a field of any object, is about to be assigned."""
        if part in self._parts:
            self._forget_where(lambda key: part in key)

    def forget_variables(self, variables: Collection[t.Variable]) -> None:
        self._forget_where(lambda key: any(part in variables for part in key))

    def forget_shared(self) -> None:
        """Other code may run, or a store may land anywhere."""
        self.disturbances += 1
        self._forget_where(is_shared)

    def _forget_where(self, test: Callable[[Key], bool]) -> None:
        for key in [key for key in self.flow.facts if test(key)]:
            self.flow.set(key, None)

    def strings_around(self, number: t.Expr) -> list[Key]:
        """The strings whose length it does not exceed."""
        if not self._follows_lengths:
            return []
        if string := measured(number):
            key = self.key_of(string)
            return [key] if key else []
        match number:
            case t.Binary(operator="-", right=t.Const(value=int(step))) if 0 <= step < 1 << 30:
                return self.strings_around(number.left) if measured(number.left) else []
            case t.Narrow() if number.type.width >= 4 and "unsigned" not in number.type.flags:
                return self.strings_around(number.value) if isinstance(number.value, t.Binary) else []
        start = (*key, _AT_MOST) if _AT_MOST in self._parts and (key := self.key_of(number)) else None
        return [fact[len(start) :] for fact in self.flow.facts if fact[: len(start)] == start] if start else []

    def note_within(self, key: Key, strings: Iterable[Key]) -> None:
        for string in strings:
            self.set((*key, _AT_MOST, *string), Range(0, 0))


def is_shared(key: Key) -> bool:
    return any(part != _AT_MOST if isinstance(part, str) else part.shared for part in key)
