"""What is known at one point of a function: of its variables, of globals, and of the fields of its variables.

The fact about an integer is its range, and that about a string the range of its length. A further kind of fact says
that an integer is at most a string's length. A call ends whatever is known of globals and fields.
"""

from collections.abc import Callable

from quintet.interpreter.codegen.flow import Flow
from quintet.interpreter.codegen.ranges import Range
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.nodes import is_indirect, measured

_MAX_TRACKED = 48
_AT_MOST = "<="

# `(variable,)`, `(variable, field)`, or two of those with `_AT_MOST` between them.
Key = tuple[t.Variable | str, ...]


class Knowledge:
    def __init__(self, *, follows_calls: bool) -> None:
        """Without `follows_calls`, code may run unseen, such as a destructor, so only locals are followed."""
        self.flow: Flow[Key, Range] = Flow(_MAX_TRACKED)
        self.disturbances = 0
        self._follows_calls = follows_calls
        self._parts: set[t.Variable | str] = set()  # that are in some longer key

    def key_of(self, place: t.Expr) -> Key | None:
        if isinstance(place, t.Read):
            variable = place.variable
            is_aliased = variable.boxed or variable.mode == "lazy" or is_indirect(variable)
            return None if is_aliased or (variable.shared and not self._follows_calls) else (variable,)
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

    def forget_shared(self) -> None:
        """Other code may run, or a store may land anywhere."""
        self.disturbances += 1
        self._forget_where(is_shared)

    def _forget_where(self, test: Callable[[Key], bool]) -> None:
        for key in [key for key in self.flow.facts if test(key)]:
            self.flow.set(key, None)

    def strings_around(self, number: t.Expr) -> list[Key]:
        """The strings whose length it does not exceed."""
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

    def note_within(self, key: Key, strings: list[Key]) -> None:
        for string in strings:
            self.set((*key, _AT_MOST, *string), Range(0, 0))


def is_shared(key: Key) -> bool:
    return any(part != _AT_MOST if isinstance(part, str) else part.shared for part in key)
