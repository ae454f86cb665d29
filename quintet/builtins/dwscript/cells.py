"""What a pointer or a `var` argument refers to, where that is no Python object of its own."""

from typing import Any

from quintet.builtins.dwscript import arrays, operators, text
from quintet.builtins.dwscript.types import CHAR, VOID, Type, same
from quintet.builtins.dwscript.values import BadCast, Destroyed, RecordValue, filled, maker


class Cell:
    """A value made by `New`. Like every cell, it can be the holder of a `var` argument, with any key."""

    def __init__(self, value: object) -> None:
        self.value: Any = value

    def __getitem__(self, key: object) -> Any:
        return self.value

    def __setitem__(self, key: object, value: object) -> None:
        self.value = value


class View:
    """A pointer to memory that has another type. `pascal.views` has the kinds."""

    __slots__ = ()
    region: Any


class Address(Cell):
    """A variable, field or element."""

    def __init__(self, holder: Any, key: Any, type_: Type) -> None:
        self.holder, self.key, self.type = holder, key, type_

    @property
    def value(self) -> Any:
        return self.holder[self.key]

    @value.setter
    def value(self, value: object) -> None:
        self.holder[self.key] = value


class Character(Address):
    """One character of a string variable."""

    def __init__(self, holder: Any, key: object, index: int) -> None:
        super().__init__(holder, key, CHAR)
        self.index = index

    @property
    def value(self) -> Any:
        string = self.holder[self.key]
        return string[arrays.checked_index(self.index, len(string), 1)]

    @value.setter
    def value(self, value: Any) -> None:
        self.holder[self.key] = text.with_character(self.holder[self.key], self.index, value)


class Narrowing(Address):
    """A sized integer or a short string, for a builtin that may store more than fits."""

    def __setitem__(self, key: object, value: Any) -> None:
        is_text = self.type.kind == "string"
        self.value = value[: self.type.high] if is_text else operators.narrowed(value, *self.type.limits)


class Untyped:
    """What the function `GetMem` gives. It becomes a value when a typed pointer first takes it."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.typed: object = None
        self.type: Any = None

    def seen_as(self, type_: Type) -> object:
        from quintet.builtins.dwscript.pascal.layout import size_of

        self.type = self.type or type_
        if self.typed is None and type_.kind == "static":
            self.typed = filled(self.size // max(size_of(type_.element), 1), type_.element)
        elif self.typed is None:
            self.typed = maker(type_)() if type_.kind == "record" else Cell(maker(type_)())
        return self.typed


def same_target(left: object, right: object) -> bool:
    left, right = innermost(left), innermost(right)
    if isinstance(left, Cell) and isinstance(right, Cell):
        return _place(left) == _place(right)
    return left is right or (isinstance(left, int) and left == right)


def _place(cell: Cell) -> tuple[object, ...]:
    if isinstance(cell, View):
        region, items = cell.region, cell.region.items
        holder, key = (items.holder, items.key) if hasattr(items, "holder") else (items, region.start)
        return id(holder), key, region.skipped + region.start * (holder is not items)
    if isinstance(cell, Address):
        return id(cell.holder), cell.key, cell.index - 1 if isinstance(cell, Character) else 0
    return id(cell), None, 0


def innermost(pointer: object) -> object:
    """`@p^` is `p`."""
    while type(pointer) is Address and isinstance(pointer.holder, Cell):
        pointer = pointer.holder
    return pointer


def checked_pointer(value: Any, type_: Type) -> object:
    target = type_.element if type_.kind == "pointer" else type_
    if value is None:
        return None
    if isinstance(value, Untyped) and (not value.type or same(value.type, target)):
        return value.seen_as(target)
    if type_.kind == "pointer" and (target.kind == "void" or _needs_view(value, target)):
        from quintet.builtins.dwscript.pascal import views

        return value if target.kind == "void" else views.recast(value, VOID, target)
    if target.kind == "record" or type_.kind == "class":
        fits = isinstance(value, target.runtime) or (type_.kind == "class" and isinstance(value, int | Destroyed))
    elif target.kind == "static":
        fits = isinstance(value, list)
    else:
        blank = maker(target)()
        fits = isinstance(value, Cell) and (blank is None or type(value.value) is type(blank))
    if not fits:
        raise BadCast(f"this pointer does not refer to a {target}")
    return value


def _needs_view(pointer: object, target: Type) -> bool:
    if isinstance(pointer, RecordValue):
        return target.kind != "record"
    if isinstance(pointer, Address):
        return target.kind != "record" and not same(pointer.type, target)
    return isinstance(pointer, Untyped | View)


def from_integer(number: int) -> object:
    return number or None


def to_integer(pointer: object) -> int:
    if pointer is None or isinstance(pointer, int):
        return pointer or 0
    return id(pointer)


def characters_from(pointer: Any, target: Type) -> str:
    """A pointer as a `PChar`. `target` is the type that it is declared to."""
    pointer = innermost(pointer)
    if pointer is None:
        return ""
    if isinstance(pointer, Character):
        return str(pointer.holder[pointer.key][pointer.index - 1 :])
    if isinstance(pointer, Address) and isinstance(pointer.holder, list) and pointer.type.is_character:
        return text.from_characters(pointer.holder[pointer.key :], True)
    from quintet.builtins.dwscript.pascal import views

    return views.text_behind(pointer, target)
