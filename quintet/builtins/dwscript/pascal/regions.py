"""Variables as memory: the bytes that Free Pascal would keep from some place on, up to the end of the variable."""

from collections.abc import Iterator
from typing import Any

from quintet.builtins.dwscript import text
from quintet.builtins.dwscript.pascal import layout
from quintet.builtins.dwscript.types import VALUES, Type, same
from quintet.builtins.dwscript.values import OutOfRange, copy_items, copy_items_to, is_mutable

_ZEROS = {"integer": 0, "enum": 0, "set": 0, "boolean": False}


def _clear(items: list[Any], element: Type, zero: object) -> None:
    """What `FillChar(a, SizeOf(a), 0)` comes to."""
    if element.kind != "static":
        items[:] = [zero] * len(items)
        return
    for row in items:
        _clear(row, element.element, zero)


class Region:
    """The elements of a list from one on, less the first `skipped` bytes."""

    def __init__(self, items: Any, start: int, element: Type, skipped: int = 0) -> None:
        self.items, self.element = items, element
        self.step = max(layout.size_of(element), 1)
        self.start, self.skipped = start + skipped // self.step, skipped % self.step

    @property
    def size(self) -> int:
        return (len(self.items) - self.start) * self.step - self.skipped

    def after(self, offset: int) -> "Region":
        return Region(self.items, self.start, self.element, self.skipped + offset)

    def inner(self, size: int) -> "Region | None":
        """The same place within its row or field, if so many bytes lie there."""
        if self.element.kind not in VALUES or self.skipped + size > self.step or "overlay" in self.element.flags:
            return None
        whole = self.items[self._covering(1).start]
        if self.element.kind == "static":
            return Region(whole, 0, self.element.element, self.skipped)
        for offset, field in layout.placed(self.element):
            if offset <= self.skipped and self.skipped + size <= offset + layout.size_of(field.type):
                return Region(Lone(whole.__dict__, field.python), 0, field.type, self.skipped - offset)
        return None

    def part(self, offset: int, size: int) -> "Region":
        """Some of its bytes, within the least element that has them all."""
        region = self.after(offset)
        while inner := region.inner(size):
            region = inner
        return region

    def _covering(self, size: int) -> slice:
        stop = self.start + -(-(self.skipped + size) // self.step)
        if size > 0 and not 0 <= self.start <= stop <= len(self.items):
            raise OutOfRange(f"{size} bytes reach beyond the variable")
        return slice(self.start, stop) if size > 0 else slice(0, 0)

    def _put(self, part: slice, items: list[Any]) -> None:
        if self.element.kind in VALUES:
            copy_items_to(items, self.items[part], self.element)
        else:
            self.items[part] = items

    def read(self, size: int) -> bytes:
        items = self.items[self._covering(size)]
        return b"".join(layout.pack(item, self.element) for item in items)[self.skipped : self.skipped + size]

    def write(self, data: bytes) -> None:
        part, step = self._covering(len(data)), self.step
        if self.skipped and data:
            data = layout.pack(self.items[part.start], self.element)[: self.skipped] + data
        if kept := -len(data) % step:
            data += layout.pack(self.items[part.stop - 1], self.element)[-kept:]
        self._put(
            part, [layout.unpack(data[start : start + step], self.element) for start in range(0, len(data), step)]
        )

    def fill(self, count: int, value: int, width: int) -> None:
        if not value and count * width == self.step * len(self.items) and not (self.start or self.skipped):
            innermost = self.element
            while innermost.kind == "static":
                innermost = innermost.element
            if innermost.kind in _ZEROS:
                _clear(self.items, self.element, _ZEROS[innermost.kind])
                return
        size, pattern = count * width, (value % (1 << 8 * width)).to_bytes(width, "little")
        part = self._covering(size)
        is_ragged = self.skipped or size % self.step or self.step % width
        if self.element.kind == "static" and not is_ragged:
            for row in self.items[part]:
                Region(row, 0, self.element.element).fill(self.step // width, value, width)
        elif is_ragged or is_mutable(self.element):
            self.write(pattern * count)
        else:
            self.items[part] = [layout.unpack(pattern * (self.step // width), self.element)] * (part.stop - part.start)

    def move(self, target: "Region", size: int) -> None:
        if same(self.element, target.element) and not (size % self.step or self.skipped or target.skipped):
            target._put(target._covering(size), copy_items(self.items[self._covering(size)], self.element))
        else:
            target.write(self.read(size))

    def compare(self, other: "Region", size: int) -> int:
        return text.sign_of(self.read(size), other.read(size))


class Lone:
    """A variable or a field, as a list of one element."""

    def __init__(self, holder: Any, key: object) -> None:
        self.holder, self.key = holder, key

    def __len__(self) -> int:
        return 1

    def __iter__(self) -> Iterator[Any]:
        items: list[Any] = self[:]
        return iter(items)

    def __getitem__(self, index: Any) -> Any:
        return [self.holder[self.key]][index]

    def __setitem__(self, index: Any, value: Any) -> None:
        items = self[:]
        items[index] = value
        self.holder[self.key] = items[0]


class Characters(Lone):
    """A string variable, as the list of its characters."""

    def __len__(self) -> int:
        return len(self.holder[self.key])

    def __getitem__(self, index: Any) -> Any:
        part = self.holder[self.key][index]
        return list(part) if isinstance(index, slice) else part

    def __setitem__(self, index: Any, value: Any) -> None:
        string = self.holder[self.key]
        if isinstance(index, slice):
            start, stop, _ = index.indices(len(string))
            self.holder[self.key] = string[:start] + "".join(value) + string[stop:]
        else:
            self.holder[self.key] = text.with_character(string, index + 1, value)
