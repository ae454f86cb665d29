"""Bhasa's operators for operands of any type. The compiler calls these where it cannot prove a faster way."""

import operator as python
from collections.abc import Callable
from typing import Any

from quintet.builtins.bhasa.values import Compound, Enum, Failure, Member, Sized, Struct, as_key, inspect, type_name
from quintet.builtins.common import ieee, letters, numbers
from quintet.builtins.common.numbers import shortest_single, wrap
from quintet.errors import RunError

Operation = Callable[[Any, Any], Any]


def number_in(value: object) -> int | float | None:
    if isinstance(value, Sized):
        return value.number
    return value if type(value) is int or type(value) is float else None


def _unsupported(description: str, *operands: object) -> RunError:
    """An ERROR value travels in silence until it is used, so this is where its message comes out."""
    cause = next((operand.message for operand in operands if isinstance(operand, Failure)), None)
    return RunError(description, hint=cause and f"the ERROR is: {cause}")


def _numeric(symbol: str, name: str, on_ints: Operation, on_floats: Operation | None) -> Operation:
    """Sized integers widen to 64 bits. A FLOAT stays one unless it meets a DOUBLE."""

    def operation(left: object, right: object) -> object:
        a, b = number_in(left), number_in(right)
        if type(a) is int and type(b) is int:
            return on_ints(a, b)
        if a is None or b is None or on_floats is None:
            raise _unsupported(f"unsupported operation: {type_name(left)} {symbol} {type_name(right)}", left, right)
        result = on_floats(float(a), float(b))
        is_double = type(left) is float or type(right) is float or type(result) is bool
        return result if is_double else Sized("FLOAT", shortest_single(result))

    operation.__name__ = name
    return operation


def _ordering(symbol: str, name: str, compare: Operation) -> Operation:
    numeric = _numeric(symbol, name, compare, compare)

    def operation(left: object, right: object) -> object:
        return compare(left, right) if type(left) is str and type(right) is str else numeric(left, right)

    operation.__name__ = name
    return operation


_sum = _numeric("+", "sum", lambda a, b: wrap(a + b), python.add)


def add(left: object, right: object) -> object:
    if type(left) is str or type(right) is str:
        return letters.join_two(inspect(left), inspect(right))
    return _sum(left, right)


def equal(left: Any, right: Any) -> bool:
    """Numbers compare by value whatever their type, and arrays, hashes, structs and enums by their contents."""
    if type(left) is type(right) is Enum and left.data is None:
        return left is right
    a, b = number_in(left), number_in(right)
    if a is not None and b is not None:
        return a == b if type(a) is type(b) else float(a) == float(b)
    if left is right or type(left) is not type(right):
        return left is right
    match left:
        case list():
            return len(left) == len(right) and equal(dict(enumerate(left)), dict(enumerate(right)))
        case dict():
            return left.keys() == right.keys() and False not in [equal(item, right[key]) for key, item in left.items()]
        case Struct():
            return left.type is right.type and equal(left.fields, right.fields)
        case Enum():
            return left.type is right.type and left.name == right.name and equal(left.data, right.data)
    return bool(left == right)


BINARY: dict[str, Operation] = {
    "+": add,
    "-": _numeric("-", "subtract", lambda a, b: wrap(a - b), python.sub),
    "*": _numeric("*", "multiply", lambda a, b: wrap(a * b), python.mul),
    "/": _numeric("/", "divide", numbers.quotient, numbers.divide),
    "%": _numeric("%", "modulo", numbers.remainder, ieee.fmod),
    "&": _numeric("&", "bit_and", python.and_, None),
    "|": _numeric("|", "bit_or", python.or_, None),
    "^": _numeric("^", "bit_xor", python.xor, None),
    "<<": _numeric("<<", "shift_left", numbers.shift_left, None),
    ">>": _numeric(">>", "shift_right", numbers.shift_right, None),
    "<": _ordering("<", "less", python.lt),
    "<=": _ordering("<=", "at_most", python.le),
    ">": _ordering(">", "greater", python.gt),
    ">=": _ordering(">=", "at_least", python.ge),
    "==": equal,
}


def negate(value: object) -> object:
    number = number_in(value)
    if number is None:
        raise _unsupported(f"unsupported operation: -{type_name(value)}", value)
    if isinstance(number, int):
        return wrap(-number)
    return Sized("FLOAT", -number) if isinstance(value, Sized) else -number


def complement(value: object) -> int:
    number = number_in(value)
    if not isinstance(number, int):
        raise _unsupported(f"unsupported operation: ~{type_name(value)}", value)
    return ~number


def truthy(value: object) -> bool:
    return value is not False and value is not None


def index(container: Any, key: Any) -> object:
    if key.__class__ is Member:
        if isinstance(container, Compound):
            return container.get(key)
        return _hash_of(container, key).get(key.name)
    if container.__class__ is dict:
        return container.get(key if key.__class__ is int else as_key(key))
    position = _position(container, key)
    return container[position] if 0 <= position < len(container) else None


def unbound_member(container: object, member: Member) -> Callable[..., object]:
    """A member in the form in which compiled code calls a method: with the receiver first."""
    function: Any = index(container, member)
    return lambda _, *arguments: function(*arguments)


def set_index(value: object, container: Any, key: Any) -> None:
    if key.__class__ is Member:
        if isinstance(container, Compound):
            container.set(key, value)
        else:
            _hash_of(container, key)[key.name] = value
    elif container.__class__ is dict:
        container[as_key(key)] = value
    elif container.__class__ is str:
        raise RunError("a STRING cannot be changed")
    elif 0 <= (position := _position(container, key)) < len(container):
        container[position] = value
    else:
        raise RunError("index out of bounds")


def _hash_of(container: object, member: Member) -> dict[object, object]:
    if not isinstance(container, dict):
        raise _unsupported(f"{type_name(container)} has no member '{member.name}'", container)
    return container


def _position(container: object, key: object) -> int:
    position = number_in(key)
    if not (isinstance(container, list | str) and isinstance(position, int)):
        raise _unsupported(f"unsupported index: {type_name(container)}[{type_name(key)}]", container, key)
    return position
