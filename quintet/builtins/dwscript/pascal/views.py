"""Memory seen as another type than it has: for `absolute`, untyped parameters, and casts of variables and pointers.

A view is a pointer like any other. Where the memory holds a value of the wanted type it refers to that, and otherwise
it takes the bytes apart at each use. None reaches beyond the variable, and no bytes can make a reference.
"""

from collections.abc import Iterator
from typing import Any

from quintet.builtins.dwscript import arrays, cells, text
from quintet.builtins.dwscript.pascal import layout
from quintet.builtins.dwscript.pascal.regions import Characters, Lone, Region
from quintet.builtins.dwscript.types import BYTE, CHAR, VALUES, Type, distance, same
from quintet.builtins.dwscript.values import BadCast, NilReference, RecordValue, copy_items_to, copy_value

_CHECKED = ("class", "pointer")  # references that can be tested for another type


def _holding(region: Region | None, type_: Type) -> Region | None:
    """The same place as an element of that type, if there is one."""
    size = layout.size_of(type_)
    while region:
        is_alike = same(region.element, type_) or (type_.kind == "record" and distance(region.element, type_))
        if is_alike and not region.skipped:
            return region
        region = region.inner(size)
    return None


def view(region: Region, type_: Type) -> Any:
    """A pointer to the start of a region."""
    if type_.kind not in VALUES:
        return ValueView(region, type_)
    if exact := _holding(region, type_):
        return _first(exact)
    if type_.kind == "record":
        return RecordView(region, type_)
    is_whole = type(region.items) is list and not (region.start or region.skipped) and len(region.items) <= type_.size
    return region.items if is_whole and same(region.element, type_.element) else ArrayView(region, type_)


def _first(region: Region) -> Any:
    return region.items[arrays.checked_index(region.start, len(region.items))]


def _load(region: Region, type_: Type) -> Any:
    if type_.kind in VALUES:
        return view(region, type_)
    size = layout.size_of(type_)
    region = region.part(0, size)
    if same(region.element, type_) and not region.skipped:
        return _first(region)
    if region.element.kind in _CHECKED and type_.kind in _CHECKED and not region.skipped:
        return cells.checked_pointer(_first(region), type_)
    return layout.unpack(region.read(size), type_)


def _store(region: Region, type_: Type, value: Any) -> None:
    if type_.kind in VALUES:
        return copy_items_to([value], [view(region, type_)], type_)
    region = region.part(0, layout.size_of(type_))
    if region.element.kind in _CHECKED and type_.kind in _CHECKED and not region.skipped:
        value = cells.checked_pointer(value, region.element)
    elif region.skipped or not same(region.element, type_):
        return region.write(layout.pack(value, type_))
    region.items[arrays.checked_index(region.start, len(region.items))] = value
    return None


class ValueView(cells.Cell, cells.View):
    def __init__(self, region: Region, type_: Type) -> None:
        self.region, self.type = region, type_

    @property
    def value(self) -> Any:
        return _load(self.region, self.type)

    @value.setter
    def value(self, value: object) -> None:
        _store(self.region, self.type, value)


class ArrayView(cells.View):
    def __init__(self, region: Region, type_: Type) -> None:
        self.region, self.element = region, type_.element
        self.step = max(layout.size_of(self.element), 1)
        self.count = max(min(type_.size if type_.size > 1 else region.size, region.size // self.step), 0)

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(self.count))

    def _place(self, index: int) -> Region:
        region: Region = self.region
        return region.after(arrays.checked_index(index, self.count) * self.step)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[number] for number in range(self.count)[index]]
        return _load(self._place(index), self.element)

    def __setitem__(self, index: Any, value: Any) -> None:
        if not isinstance(index, slice):
            return _store(self._place(index), self.element, value)
        for number, item in zip(range(self.count)[index], list(value), strict=False):
            self[number] = item
        return None

    def copy(self) -> list[Any]:
        return list(self)

    def __eq__(self, other: object) -> bool:
        return self.copy() == other


class RecordView(cells.View):
    """The names of a program's fields end in digits, so none is mistaken for one of these."""

    __slots__ = ("region", "type")
    region: Region
    type: Type

    def __init__(self, region: Region, type_: Type) -> None:
        object.__setattr__(self, "region", region)
        object.__setattr__(self, "type", type_)

    def _field(self, name: str) -> tuple[Region, Type]:
        for offset, field in layout.placed(self.type):
            if field.python == name:
                return self.region.after(offset), field.type
        # The variants of a record without a tag all start where it does.
        return self.region, self.type.fields[int(name.removeprefix("view"))].type

    def __getattr__(self, name: str) -> Any:
        return _load(*self._field(name))

    def __setattr__(self, name: str, value: object) -> None:
        _store(*self._field(name), value)

    __getitem__, __setitem__ = __getattr__, __setattr__

    @property
    def __dict__(self) -> Any:  # type: ignore[override]
        """The holder of a field that is a `var` argument."""
        return self

    def copy(self) -> Any:
        if layout.is_plain(self.type):
            return layout.unpack(self.region.read(layout.size_of(self.type)), self.type)
        record = self.type.runtime()
        for _, field in layout.placed(self.type):
            setattr(record, field.python, copy_value(self[field.python], field.type))
        return record

    def copy_to(self, target: Any) -> None:
        self.copy().copy_to(target)

    def __eq__(self, other: object) -> bool:
        return bool(self.copy() == other)

    def settled(self) -> bytes:
        """This and `take` let it stand for an `Overlay`."""
        return self.region.read(layout.size_of(self.type))

    def take(self, data: bytes) -> None:
        self.region.write(data)


def behind(pointer: Any, target: Type) -> Region:
    """The memory that a pointer refers to. `target` is the type that it is declared to, for one that does not know."""
    match pointer := cells.innermost(pointer):
        case None:
            raise NilReference("the pointer is nil")
        case cells.View():
            return pointer.region  # type: ignore[no-any-return]
        case cells.Untyped():
            return behind(pointer.seen_as(pointer.type or Type("static", element=BYTE)), pointer.type)
        case cells.Character():
            return Region(Characters(pointer.holder, pointer.key), pointer.index - 1, CHAR)
        case cells.Address() if isinstance(pointer.holder, list | ArrayView):
            return Region(pointer.holder, pointer.key, pointer.type)
        case cells.Address():
            return of_variable(pointer.holder, pointer.key, pointer.type)
        case cells.Cell() if target.kind != "void":
            return of_variable(pointer, None, target)
        case RecordValue():
            return Region([pointer], 0, pointer.type)
        case list() if target.kind == "static":
            return Region(pointer, 0, target.element)
    raise BadCast("this pointer has lost its type, so what it refers to cannot be taken as bytes")


def recast(pointer: object, source: Type, target: Type) -> Any:
    return None if pointer is None else view(behind(pointer, source), target)


def text_behind(pointer: object, target: Type) -> str:
    """The characters up to the first #0."""
    region = behind(pointer, target)
    if region.element.is_character:
        return text.from_characters(region.items[region.start :], True)
    return region.read(region.size).partition(b"\0")[0].decode("latin-1")


def untyped(region: Region) -> ValueView | None:
    """A pointer of no type to a region. An empty array or string is nil."""
    return ValueView(region, BYTE) if len(region.items) else None


def of_variable(holder: Any, key: Any, type_: Type) -> Region:
    return Region(Lone(holder, key), 0, type_)


def of_characters(holder: Any, key: object, start: int) -> Region:
    return Region(Characters(holder, key), start, CHAR)
