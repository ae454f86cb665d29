"""Reads CPython's own structures: to check that they are as the runtime assumes, and to find where attributes lie."""

import sys
from collections.abc import Iterator
from types import CellType, FunctionType, MemberDescriptorType, MethodDescriptorType, MethodType

from quintet.interpreter.native.foreign import Word, byte, bytes_at, process, small, word
from quintet.interpreter.native.jobs import frame_names
from quintet.interpreter.native.versions import VERSIONS

_LOCALS = 72  # offset in a frame
_GET_ATTRIBUTE, _NEW = 144, 312  # offsets in a type
_MANAGED_DICT, _INLINE_VALUES = 1 << 4, 1 << 2  # flags of a type
_MOST_VALUES = 30
_OBJECT_SLOT = 16  # the type of a member that `__slots__` makes


def thread_state() -> int:
    return process.ask("PyThreadState_Get")


def find_attribute(instance: object, name: str) -> int:
    """Where instances of its class keep the attribute, in the form that `whereabouts` explains.

    A class may promise, with `_never_hides_methods`, that no instance gets an attribute with a method's name.
    """
    class_: type = type(instance)
    if word(id(class_) + _GET_ATTRIBUTE) != word(id(object) + _GET_ATTRIBUTE):
        return 0
    in_class = next((vars(base)[name] for base in class_.__mro__ if name in vars(base)), None)
    can_hide = class_.__dictoffset__ and not getattr(class_, "_never_hides_methods", False)
    if isinstance(in_class, FunctionType | MethodDescriptorType) and not can_hide:
        return id(in_class)  # the class keeps it for as long as its version lasts
    if class_.__setattr__ is not object.__setattr__:  # type: ignore[comparison-overlap]
        return 0
    if isinstance(in_class, MemberDescriptorType):
        member = word(id(in_class) + 40)
        is_plain = small(member + 8) == _OBJECT_SLOT and not small(member + 24)
        return word(member + 16) if is_plain and isinstance(instance, in_class.__objclass__) else 0
    if hasattr(type(in_class), "__get__"):
        return 0
    return _place_among_values(instance, name)


def _place_among_values(instance: object, name: str) -> int:
    """Several attributes may have the same value, so this one is given a marker for a moment."""
    marker = object()
    old = getattr(instance, name, marker)
    if not _values_of(instance):
        return 0
    if old is not marker and old is getattr(type(instance), name, marker):
        return 0  # it is not clear whose the value is
    try:
        setattr(instance, name, marker)
        values = _values_of(instance)
        places = (number for number in range(_MOST_VALUES if values else 0) if word(values + 8 * number) == id(marker))
        return ~next(places, -1)
    finally:
        if old is marker:
            delattr(instance, name)
        else:
            setattr(instance, name, old)


def _values_of(instance: object) -> int:
    """The address of its attributes' values, or 0 if it has a real dict or none."""
    flags, address = type(instance).__flags__, id(instance)
    if not flags & _MANAGED_DICT:
        return 0
    match VERSIONS[sys.version_info[:2]].values:
        case "pointer":
            return word(address - 32)
        case "tagged":
            return word(address - 24) + 1 if word(address - 24) & 1 else 0
    has_them_inline = flags & _INLINE_VALUES and type(instance).__basicsize__ == 16
    return address + 24 if has_them_inline and byte(address + 19) else 0


def is_as_assumed() -> bool:
    """The checks that follow no pointer come first, since they tell a debug or free-threaded build from a usual one."""
    return _plain_objects_agree() and _containers_agree() and _instances_agree() and _frames_agree()


def _plain_objects_agree() -> bool:
    version, real, number = VERSIONS[sys.version_info[:2]], 2.5, -(2**30) - 7
    counter = iter(range(5, 20, 3))
    next(counter)
    counted = [8, 3, 4] if version.counts_ranges_down else [1, 5, 3, 5]
    return (
        object.__basicsize__ == 16
        and word(id(real) + 8) == id(float)
        and word(id(counter)) == 1
        and word(id(real) + 16) == 0x4004 << 48
        and (sys.int_info.bits_per_digit, sys.int_info.sizeof_digit) == (30, 4)
        and word(id(number) + 16) == (2 << 3 | 2 if version.has_tagged_ints else -2)
        and small(id(number) + 24) == 7
        and [word(id(counter) + 16 + 8 * n) for n in range(len(counted))] == counted
        and [(word(id(text) + 16), byte(id(text) + 32) & 96) for text in ("abc", "é")] == [(3, 96), (1, 32)]
        and hash(__name__) == word(id(__name__) + 24)
        and bytes_at(id("abc") + version.ascii_letters, 3) == b"abc"
    )


def _containers_agree() -> bool:
    item = object()
    items, pair, cell, fields = [item], (item, item), CellType(item), {"first": None, "second": item}

    def closure() -> object:
        return item

    def entries(dictionary: object) -> int:
        keys = word(id(dictionary) + 32)
        return keys + 32 + (1 << byte(keys + 9))

    listing, in_pair, method = iter(items), iter(pair), MethodType(closure, item)
    next(listing)
    keys, numbered = word(id(fields) + 32), {1: None, 9: item}  # 9 collides with 1, and moves on to slot 6
    return (
        (word(id(items) + 16), word(word(id(items) + 24))) == (1, id(item))
        and word(id(items) + 32) == 1
        and (word(id(in_pair) + 16), word(id(in_pair) + 24)) == (0, id(pair))
        and (word(id(listing) + 16), word(id(listing) + 24)) == (1, id(items))
        and (word(id(pair) + 16), word(id(pair) + 24), word(id(cell) + 16)) == (2, id(item), id(item))
        and (word(id(closure) + 48), word(id(closure) + 72)) == (id(closure.__code__), id(closure.__closure__))
        and (word(id(method) + 16), word(id(method) + 24)) == (id(closure), id(item))
        and (byte(keys + 10), word(keys + 24), word(entries(fields) + 24)) == (1, 2, id(item))
        and (byte(word(id(numbered) + 32) + 32 + 6), word(entries(numbered) + 24)) == (1, 9)
    )


class _Slotted:
    __slots__ = ("first", "second")


class _Plain:
    def __init__(self) -> None:
        self.first = self.second = 1


def _instances_agree() -> bool:
    places = find_attribute(_Slotted(), "second"), find_attribute(_Plain(), "second")
    getattr(_Slotted(), "first", None)  # gives the class a version
    versions = {small(id(class_) + 384) for class_ in (_Slotted, _Plain)}
    return (
        places == (24, ~1)
        and len(versions - {0}) == 2
        and word(id(object) + _GET_ATTRIBUTE) == process.address("PyObject_GenericGetAttr")
        and word(id(list) + _NEW) == process.address("PyType_GenericNew")
        and _order_of(_Plain()) == [0, 1]
    )


def _order_of(instance: object) -> list[int]:
    values = _values_of(instance)
    if VERSIONS[sys.version_info[:2]].values == "inline":
        return [byte(values + 8 * byte(values - 8) + number) for number in range(byte(values - 7))]
    return [byte(values - 3 - number) for number in range(byte(values - 2))]


def _frames_agree() -> bool:
    version, thread = VERSIONS[sys.version_info[:2]], thread_state()
    read = Word.from_address

    def probe(turns: Iterator[int]) -> bool:
        code, frame = probe.__code__, thread
        for offset in version.frame_path:
            frame = read(frame + offset).value
        if word(frame + version.frame_code) != id(code) or word(frame + version.frame_function) != id(probe):
            return False
        for _ in turns:
            # A loop's iterator lies on the frame's stack, which follows the variables.
            return word(frame + _LOCALS) == word(frame + _LOCALS + 8 * len(frame_names(code))) == id(turns)
        return False

    def calls_left() -> int:
        return small(thread + version.calls_left)

    counts_calls = small(thread + version.calls_left) - calls_left() == 1
    return counts_calls and small(thread + version.c_calls_left) > 0 and probe(iter([0]))
