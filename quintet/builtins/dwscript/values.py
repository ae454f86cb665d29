"""Objects and records at run time, and the default value and the copy of each type."""

from collections.abc import Callable
from functools import partial
from types import MethodType
from typing import Any, ClassVar, NoReturn

from quintet.builtins.dwscript.types import VALUES, Type, Typed
from quintet.errors import ProgramExit, RunError
from quintet.limits import MAX_ITEMS, check_size

_DEFAULTS: dict[str, object] = {"integer": 0, "float": 0.0, "string": "", "boolean": False, "set": 0, "big": 0}


class PlainError(RunError):
    """A failure whose `Message` is its text alone, with no place added."""


class NilReference(RunError):
    classic = "EAccessViolation", "Access violation"  # the class and message that Free Pascal gives it


class OutOfRange(RunError):
    classic = "ERangeError", "Range check error"


class BadCast(RunError):
    classic = "EInvalidCast", "Invalid type cast"


class DivisionByZero(RunError):
    classic = "EDivByZero", "Division by zero"


class PascalError(PlainError):
    """A failure of Pascal's library, with the name of its exception class."""

    def __init__(self, class_name: str, message: str) -> None:
        super().__init__(message)
        self.classic = class_name, message


class AssertionFailed(RunError):
    """A failed `Assert` or contract. Its `Message` has the place between the two parts."""

    def __init__(self, opening: str, closing: str) -> None:
        super().__init__(opening + closing)
        self.parts = opening, closing


class Instance:
    """An object. Its class's virtual methods and its fields are Python attributes."""

    title: ClassVar[str] = "TObject"
    meta: ClassVar[type["Instance"]]  # the class again; unlike `__class__`, nil has none
    type: ClassVar[Type]
    _never_hides_methods = True  # lets machine code call them directly

    def destroy(self) -> "Instance":
        return self

    def to_string(self) -> str:
        return self.title

    def equals(self, other: object) -> bool:
        return self is other

    def hash_code(self) -> int:
        return id(self)

    def contents(self) -> Typed | None:
        """What the prompt shows of a library's object, in place of its fields."""
        return None


class ExceptionInstance(Instance):
    def __init__(self) -> None:
        self.message = ""


class Destroyed:
    """What an object turns into when its destructor has run."""

    def __getattr__(self, name: str) -> NoReturn:
        raise RunError("Object already destroyed")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise RunError("Object already destroyed")


class RecordValue:
    type: ClassVar[Type]
    _never_hides_methods = True

    def copy(self) -> "RecordValue":
        """The compiler generates one for each record type."""
        raise NotImplementedError

    def copy_to(self, target: "RecordValue") -> None:
        vars(target).update(vars(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RecordValue) and vars(self) == vars(other)


def make_runtime(type_: Type, base: type) -> None:
    """Give a record or class its Python class."""
    runtime: Any = type(type_.name or "record", (base,), {"title": type_.name, "type": type_})
    runtime.meta = type_.runtime = runtime


def adopt_runtime(type_: Type, runtime: Any) -> Type:
    """Make an existing Python class that of a record or class."""
    runtime.title, runtime.type = type_.name, type_
    runtime.meta = type_.runtime = runtime
    return type_


def native_class(name: str, parent: Type) -> Type:
    type_ = Type("class", name, parent=parent)
    make_runtime(type_, parent.runtime)
    return type_


OBJECT = adopt_runtime(Type("class", "TObject"), Instance)
EXCEPTION = adopt_runtime(Type("class", "Exception", parent=OBJECT), ExceptionInstance)
ASSERTION = native_class("EAssertionFailed", EXCEPTION)


def mark_destroyed(instance: Any) -> None:
    vars(instance).clear()
    instance.__class__ = Destroyed


def free(instance: Instance | None) -> None:
    if instance is not None:
        mark_destroyed(instance.destroy())


def existing_class(class_: type | None) -> type:
    if class_ is None:
        raise RunError("ClassType is nil")
    return class_


def concrete_class(class_: type[Instance] | None) -> type:
    if class_ is not None and not class_.type.flags.isdisjoint(("abstract", "static")):
        raise RunError("Trying to create an instance of an abstract class")
    return existing_class(class_)


def class_parent(class_: type[Instance]) -> object:
    return class_.type.parent and class_.type.parent.runtime


def inherits_from(class_: type | None, ancestor: type | None) -> bool:
    return class_ is not None and ancestor is not None and issubclass(class_, ancestor)


def implements(value: Any, interface: Type) -> bool:
    return value is not None and value.type.implements(interface)


def cast(value: Any, target: Type, source: Type) -> object:
    """`value as target`, where `source` is the value's static type."""
    if value is None or (target.kind == "class" and isinstance(value, target.runtime)):
        return value
    if target.kind == "meta":
        if issubclass(value, target.element.runtime):
            return value
        raise BadCast(f'Cannot cast "{value.title}" to class "{target}"')
    if not isinstance(value, Instance | Destroyed):
        raise BadCast(f'Cannot cast a variant that holds no object to "{target}"')
    if implements(value, target) if target.kind == "interface" else isinstance(value, target.runtime):
        return value
    if source.kind == "interface":
        raise BadCast(f'Cannot cast interface of "{value.title}" to {target.kind} "{target}"')
    if target.kind == "interface":
        raise BadCast(f'Class "{value.title}" does not implement interface "{target}"')
    raise BadCast(f'Cannot cast instance of type "{value.title}" to class "{target}"')


def bind_method(function: Callable[..., object], receiver: object) -> Callable[..., object]:
    return partial(function, None) if receiver is None else MethodType(function, receiver)


def in_subrange(value: int, type_: Type) -> int:
    if not type_.low <= value <= type_.high:
        raise OutOfRange(f"{value} is outside the range {type_.low}..{type_.high}")
    return value


def is_mutable(type_: Type) -> bool:
    """Whether each variable of the type needs a default value of its own."""
    return type_.kind in ("record", "static", "dynamic", "map", "open") or "instantiated" in type_.flags


def plain_default(type_: Type) -> object:
    if type_.kind == "enum":
        return next(iter(type_.names), 0)
    if type_.is_character:
        return "\0"
    if "subrange" in type_.flags and not type_.low <= 0 <= type_.high:
        return type_.low
    return _DEFAULTS.get(type_.kind)


def maker(type_: Type) -> Callable[[], Any]:
    """A function that gives the type's default value."""
    match type_.kind:
        case "record" | "class" if is_mutable(type_):
            return type_.runtime  # type: ignore[no-any-return]
        case "dynamic" | "open":
            return list
        case "map":
            return dict
        case "static":
            return partial(filled, type_.size, type_.element)
    value = plain_default(type_)
    return lambda: value


def filled(size: int, element: Type) -> list[Any]:
    if not element.flags and element.kind in _DEFAULTS and 0 <= size <= MAX_ITEMS:
        return [_DEFAULTS[element.kind]] * size
    if size < 0:
        raise RunError(f"Positive count expected (got {size})")
    check_size(size * cells(element), "the array", MAX_ITEMS)
    if not is_mutable(element):
        return [plain_default(element)] * size
    if element.kind == "static" and size and not is_mutable(element.element):
        row = filled(element.size, element.element)
        return [row[:] for _ in range(size)]
    make = maker(element)
    return [make() for _ in range(size)]


def cells(type_: Type) -> int:
    """How many plain values one value of the type holds."""
    if type_.kind == "static":
        return max(type_.size, 1) * cells(type_.element)
    return max(sum(cells(field.type) for field in type_.fields), 1) if type_.kind == "record" else 1


def copy_items(items: list[Any], element: Type) -> list[Any]:
    if element.kind == "record":
        return [item.copy() for item in items]
    return [copy_items(item, element.element) for item in items] if element.kind == "static" else items[:]


def copy_items_to(items: list[Any], target: list[Any], element: Type) -> None:
    if element.kind not in VALUES:
        target[:] = items
        return
    for item, place in zip(items, target, strict=True):
        if element.kind == "record":
            item.copy_to(place)
        else:
            copy_items_to(item, place, element.element)


def copy_value(value: Any, type_: Type) -> Any:
    return copy_items([value], type_)[0] if type_.kind in VALUES else value


class Key:
    """A record or an array as the key of an associative array."""

    def __init__(self, value: object, type_: Type) -> None:
        self.value = value.copy() if isinstance(value, RecordValue) else copy_value(value, type_)
        self.frozen = frozen(value, type_)

    def __hash__(self) -> int:
        return hash(self.frozen)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Key) and self.frozen == other.frozen


def frozen(value: Any, type_: Type) -> object:
    if type_.kind == "static":
        return tuple([frozen(item, type_.element) for item in value] if is_mutable(type_.element) else value)
    if type_.kind == "record":
        parts = []
        for field in type_.fields:
            part = getattr(value, field.python)
            parts.append(part if field.type.kind in _DEFAULTS else frozen(part, field.type))
        return tuple(parts)
    return id(value) if is_mutable(type_) else value


def is_instance(value: object, class_: type | None) -> bool:
    return class_ is not None and isinstance(value, class_)


def with_fields(class_: type, names: tuple[str, ...], *given: object) -> object:
    value = class_()
    for name, item in zip(names, given, strict=True):
        setattr(value, name, item)
    return value


def itself(value: object) -> object:
    return value


STOPS = (KeyboardInterrupt, ProgramExit, BrokenPipeError)
