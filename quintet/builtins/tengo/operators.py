"""Tengo's operators for operands of any type. The compiler calls these where it cannot prove a faster way."""

import operator as python
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from quintet.builtins.common import letters, numbers
from quintet.builtins.common.numbers import INT_MAX, INT_MIN, wrap
from quintet.builtins.tengo.conversions import notation, to_int, to_string
from quintet.builtins.tengo.values import (
    CHARS,
    Char,
    ErrorValue,
    ImmutableArray,
    ImmutableMap,
    PartialText,
    Time,
    from_utf8,
    to_utf8,
    type_name,
)  # fmt: skip
from quintet.errors import RunError
from quintet.limits import MAX_ITEMS, MAX_TEXT, check_size

Operation = Callable[[Any, Any], Any]
_SCALARS = frozenset((int, float, str, bool))


def _invalid(left: object, symbol: str, right: object) -> RunError:
    return RunError(f"invalid operation: {type_name(left)} {symbol} {type_name(right)}")


def _binary(symbol: str, name: str, cases: dict[tuple[type, type], Operation]) -> Operation:
    def operation(left: object, right: object) -> object:
        case = cases.get((left.__class__, right.__class__))
        if case is None:
            raise _invalid(left, symbol, right)
        return case(left, right)

    operation.__name__ = name
    return operation


def _for_floats(operation: Operation) -> dict[tuple[type, type], Operation]:
    return {(float, float): operation, (int, float): operation, (float, int): operation}


def _for_chars(operation: Operation) -> dict[tuple[type, type], Operation]:
    return {
        (Char, Char): lambda a, b: operation(a.code, b.code),
        (Char, int): lambda a, b: operation(a.code, b),
        (int, Char): lambda a, b: operation(a, b.code),
    }


def _comparison(symbol: str, name: str, compare: Operation) -> Operation:
    cases: dict[tuple[type, type], Operation] = {
        **_for_floats(lambda a, b: compare(float(a), float(b))),
        **_for_chars(compare),
        **{(a, b): compare for a in (str, PartialText) for b in (str, PartialText)},
        (int, int): compare,
        (Time, Time): lambda a, b: compare(a.nanoseconds, b.nanoseconds),
    }
    return _binary(symbol, name, cases)


def _joined(left: Any, right: Any) -> object:
    is_array = isinstance(left, list)
    check_size(len(left) + len(right), f"the {type_name(left)}", MAX_ITEMS if is_array else MAX_TEXT)
    return left + right


def duration_between(start: Time, end: Time) -> int:
    """In nanoseconds; what does not fit in 64 bits stops at the limit."""
    return max(INT_MIN, min(INT_MAX, end.nanoseconds - start.nanoseconds))


_add = _binary("+", "add", {
    (int, int): lambda a, b: wrap(a + b),
    **_for_floats(python.add),
    **_for_chars(lambda a, b: CHARS[a + b]),
    **{(a, b): _joined for a in (list, ImmutableArray) for b in (list, ImmutableArray)},
    (bytearray, bytearray): _joined,
    (Time, int): lambda a, b: Time(a.nanoseconds + b, a.zone),
})  # fmt: skip


def add(left: object, right: object) -> object:
    if isinstance(left, str):
        return letters.join_two(left, right if isinstance(right, str) else notation(right))
    return _add(left, right)


def equal(left: Any, right: Any) -> bool:
    """Values of different types are never equal, except that immutability does not count and an int can be a float."""
    if left.__class__ is not right.__class__ and {left.__class__, right.__class__} == {int, float}:
        return float(left) == float(right)
    if isinstance(left, list):
        return isinstance(right, list) and len(left) == len(right) and _all_equal(left, iter(right))
    if isinstance(left, dict):
        return (
            isinstance(right, dict) and left.keys() == right.keys() and _all_equal(left.values(), map(right.get, left))
        )
    if isinstance(left, Time):
        return isinstance(right, Time) and left.nanoseconds == right.nanoseconds
    return (left.__class__ is right.__class__ or isinstance(left, str)) and bool(left == right)


def _all_equal(lefts: Iterable[object], rights: Iterator[object]) -> bool:
    for left in lefts:  # `all` would recurse on the C stack
        right = next(rights)
        if not (left == right if left.__class__ is right.__class__ in _SCALARS else equal(left, right)):
            return False
    return True


BINARY: dict[str, Operation] = {
    "+": add,
    "-": _binary("-", "subtract", {
        (int, int): lambda a, b: wrap(a - b),
        **_for_floats(python.sub),
        **_for_chars(lambda a, b: CHARS[a - b]),
        (Time, int): lambda a, b: Time(a.nanoseconds - b, a.zone),
        (Time, Time): lambda a, b: duration_between(b, a),
    }),
    "*": _binary("*", "multiply", {(int, int): lambda a, b: wrap(a * b), **_for_floats(python.mul)}),
    "/": _binary("/", "divide", {(int, int): numbers.quotient, **_for_floats(numbers.divide)}),
    "%": _binary("%", "modulo", {(int, int): numbers.remainder}),
    "&": _binary("&", "bit_and", {(int, int): python.and_}),
    "|": _binary("|", "bit_or", {(int, int): python.or_}),
    "^": _binary("^", "bit_xor", {(int, int): python.xor}),
    "&^": _binary("&^", "bit_clear", {(int, int): lambda a, b: a & ~b}),
    "<<": _binary("<<", "shift_left", {(int, int): numbers.shift_left}),
    ">>": _binary(">>", "shift_right", {(int, int): numbers.shift_right}),
    "<": _comparison("<", "less", python.lt),
    "<=": _comparison("<=", "at_most", python.le),
    ">": _comparison(">", "greater", python.gt),
    ">=": _comparison(">=", "at_least", python.ge),
    "==": equal,
}  # fmt: skip


def negate(value: object) -> object:
    if type(value) is int:
        return wrap(-value)
    if type(value) is float:
        return -value
    raise RunError(f"invalid operation: -{type_name(value)}")


def complement(value: object) -> int:
    if type(value) is int:
        return ~value
    raise RunError(f"invalid operation: ^{type_name(value)}")


def unchanged(value: object) -> object:
    return value


UNARY: dict[str, Callable[[object], object]] = {"-": negate, "~": complement, "+": unchanged}


def index(container: Any, key: Any) -> object:
    if isinstance(container, dict):
        return container.get(key if key.__class__ is str else _map_key(key))
    if isinstance(container, str | list | bytearray):
        if key.__class__ is not int:
            raise _bad_index(key)
        if not 0 <= key < len(container):
            return None
        return CHARS[container[key]] if isinstance(container, str) else container[key]
    if container is None:
        return None
    if isinstance(container, ErrorValue):
        if to_string(key) != "value":
            raise RunError("invalid index on error", hint="an error has only .value")
        return container.value
    raise RunError(f"not indexable: {type_name(container)}")


def set_index(value: object, container: Any, key: object) -> None:
    if type(container) is dict:
        container[_map_key(key)] = value
    elif type(container) is list:
        position = to_int(key)
        if position is None:
            raise _bad_index(key)
        if not 0 <= position < len(container):
            raise RunError("index out of bounds")
        container[position] = value
    else:
        hint = "copy() makes a mutable copy" if isinstance(container, list | dict) else None
        raise RunError(f"not index-assignable: {type_name(container)}", hint=hint)


def _map_key(key: object) -> str:
    text = to_string(key)
    if text is None:
        raise _bad_index(key)
    return text


def _bad_index(key: object) -> RunError:
    return RunError(f"invalid index type: {type_name(key)}")


def slice_of(container: object, low: object, high: object) -> object:
    """Bounds beyond either end are clamped. A string is cut by bytes."""
    if not isinstance(container, str | list | bytearray):
        raise RunError(f"not indexable: {type_name(container)}")
    items = to_utf8(container) if isinstance(container, str) and not container.isascii() else container
    start, stop = _slice_bound(low, 0), _slice_bound(high, len(items))
    if start > stop:
        raise RunError(f"invalid slice index: {start} > {stop}")
    part = items[max(start, 0) : max(stop, 0)]
    return from_utf8(part) if isinstance(part, bytes) else part


def _slice_bound(bound: object, default: int) -> int:
    if bound is None:
        return default
    if type(bound) is not int:
        raise RunError(f"invalid slice index type: {type_name(bound)}")
    return bound


def immutable(value: object) -> object:
    if type(value) is list:
        return ImmutableArray(value)
    return ImmutableMap(value) if type(value) is dict else value


def spread(value: object) -> list[object]:
    if not isinstance(value, list):
        raise RunError(f"not an array: {type_name(value)}")
    return value


def values(container: object) -> Iterable[object]:
    if isinstance(container, list | bytearray):
        return container
    if isinstance(container, str):
        return map(CHARS.__getitem__, container)
    if isinstance(container, dict):
        return (container[key] for key in list(container) if key in container)
    if container is None:
        return ()
    raise RunError(f"not iterable: {type_name(container)}")


def pairs(container: object) -> Iterable[tuple[object, object]]:
    return _entries(container) if isinstance(container, dict) else enumerate(values(container))


def _entries(container: dict[str, object]) -> Iterator[tuple[str, object]]:
    """The loop's body may add and delete keys."""
    for key in list(container):
        if key in container:
            yield key, container[key]
