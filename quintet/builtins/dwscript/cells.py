"""What a pointer or a `var` argument refers to, where that is no Python object of its own."""

from typing import Any

from quintet.builtins.dwscript import arrays, operators, text
from quintet.builtins.dwscript.types import Type
from quintet.builtins.dwscript.values import BadCast, Destroyed, filled, maker


class Cell:
    """A value made by `New`. Like every cell, it can be the holder of a `var` argument, with any key."""

    def __init__(self, value: object) -> None:
        self.value: Any = value

    def __getitem__(self, key: object) -> Any:
        return self.value

    def __setitem__(self, key: object, value: object) -> None:
        self.value = value


class Address(Cell):
    """A variable, field or element."""

    def __init__(self, holder: Any, key: Any) -> None:
        self.holder, self.key = holder, key

    @property
    def value(self) -> Any:
        return self.holder[self.key]

    @value.setter
    def value(self, value: object) -> None:
        self.holder[self.key] = value


class Character(Address):
    """One character of a string variable."""

    def __init__(self, holder: Any, key: object, index: int) -> None:
        self.holder, self.key, self.index = holder, key, index

    @property
    def value(self) -> Any:
        string = self.holder[self.key]
        return string[arrays.checked_index(self.index, len(string), 1)]

    @value.setter
    def value(self, value: Any) -> None:
        self.holder[self.key] = text.with_character(self.holder[self.key], self.index, value)


class Narrowing(Address):
    """A sized integer or a short string, for a builtin that may store more than fits."""

    def __init__(self, holder: Any, key: object, type_: Type) -> None:
        self.holder, self.key, self.type = holder, key, type_

    def __setitem__(self, key: object, value: Any) -> None:
        is_text = self.type.kind == "string"
        self.value = value[: self.type.high] if is_text else operators.narrowed(value, *self.type.limits)


class Untyped:
    """What the function `GetMem` gives. It becomes a value when a typed pointer first takes it."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.typed: object = None

    def seen_as(self, type_: Type) -> object:
        from quintet.builtins.dwscript.pascal.layout import size_of

        if self.typed is None and type_.kind == "static":
            self.typed = filled(self.size // max(size_of(type_.element), 1), type_.element)
        elif self.typed is None:
            self.typed = maker(type_)() if type_.kind == "record" else Cell(maker(type_)())
        return self.typed


def same_target(left: object, right: object) -> bool:
    left, right = _innermost(left), _innermost(right)
    if isinstance(left, Address) and isinstance(right, Address):
        return left.holder is right.holder and left.key == right.key
    return left is right or (isinstance(left, int) and left == right)


def _innermost(pointer: object) -> object:
    """`@p^` is `p`."""
    while type(pointer) is Address and isinstance(pointer.holder, Cell):
        pointer = pointer.holder
    return pointer


def checked_pointer(value: Any, type_: Type) -> object:
    target = type_.element if type_.kind == "pointer" else type_
    if value is None:
        return None
    if isinstance(value, Untyped):
        value = value.seen_as(target)
    if target.kind == "record" or type_.kind == "class":
        fits = isinstance(value, target.runtime) or (type_.kind == "class" and isinstance(value, int | Destroyed))
    elif target.kind == "static":
        fits = isinstance(value, list)
    else:
        blank = maker(target)()
        fits = isinstance(value, Cell) and (blank is None or type(value.value) is type(blank))
    if not fits:
        raise BadCast(f"this pointer does not refer to a {target}; seeing memory as another type is not supported")
    return value


def from_integer(number: int) -> object:
    return number or None


def to_integer(pointer: object) -> int:
    if pointer is None or isinstance(pointer, int):
        return pointer or 0
    return id(pointer)


def characters_from(pointer: Any) -> str:
    """A `PChar` to an element of an array, or to a character of a string."""
    pointer = _innermost(pointer)
    if isinstance(pointer, Character):
        return str(pointer.holder[pointer.key][pointer.index - 1 :])
    if isinstance(pointer, Address) and isinstance(pointer.holder, list):
        return text.from_characters(pointer.holder[pointer.key :], True)
    return pointer.value if pointer else ""
