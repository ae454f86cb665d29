"""Declares the library's classes and records, and its topics that have variables or types."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import TypeVar

from quintet.builtins.dwscript.types import Type, Typed
from quintet.builtins.dwscript.values import RecordValue, copy_value, maker
from quintet.builtins.registry.declarations import Builtin, Topic

Function = TypeVar("Function", bound=Callable[..., object])


class Members(Topic):
    """A topic that can also have types, and properties: builtins that can be assigned to, or take indexes."""

    def __init__(self, title: str, *, prefix: str = "", setup: str = "", types: Iterable[Type] = ()) -> None:
        super().__init__(title, prefix=prefix, setup=setup)
        self.types = list(types)
        self.is_per_unit = False  # its builtins get the host together with the name of the unit that calls them
        self.global_operators: dict[str, list[Builtin]] = {}  # that apply once its unit is used
        self.writers: dict[str, Builtin | None] = {}  # for each property

    def property(
        self, declaration: tuple[str, str, str, str], read: Callable[..., object], write: Callable[..., object] | None
    ) -> None:
        """Where there is no object, `read` and `write` get the `Host` in its place."""
        self(*declaration, contextual=not self.prefix)(read)
        reader = self.builtins[-1]
        listed = ", ".join([*(f"{p.name}: {p.type}" for p in reader.parameters), f"value: {reader.returns}"])
        self.writers[reader.name] = write and Builtin(
            reader.name, f"{reader.name}({listed})", "", "", "", write, self, contextual=reader.contextual
        )

    def attribute(self, declaration: tuple[str, str, str, str], name: str) -> None:
        """A property that is an attribute of the Python object."""
        self.property(declaration, attrgetter(name), lambda instance, value: setattr(instance, name, value))

    def enumeration(self, name: str, elements: str, summary: str, set_name: str = "") -> None:
        type_ = Type("enum", name, high=len(elements.split()) - 1, names=dict(enumerate(elements.split())))
        self.types += [type_, Type("set", set_name, type_)] if set_name else [type_]
        for value, element in type_.names.items():
            self.constant(element, Typed(value, type_), summary)


class Class(Members):
    """A class or record whose methods are builtins. Each takes the object first, and `Create` is the constructor.

    parameters: those of a generic, such as "K V". Signatures can name them, `Self`, and the `related` generics.
    flags: "instantiated" if a variable starts with an object.
    """

    def __init__(
        self,
        name: str,
        runtime: type,
        *,
        setup: str = "",
        parent: str = "TObject",
        parameters: str = "",
        flags: str = "",
    ) -> None:
        title = f"{name}<{', '.join(parameters.split())}>" if parameters else name
        super().__init__(title, prefix=f"{name}.", setup=setup)
        self.name, self.runtime, self.parent = name, runtime, parent
        self.parameters, self.flags = parameters.split(), set(flags.split())
        self.aliases: tuple[str, ...] = ()
        self.related: list[Class] = []  # generics that get the arguments of the same names
        self.fields: dict[str, str] = {}  # of a record, with their types; the attributes are in lower case
        self.element = ""  # the type of what `for … in` gives
        self.default = ""  # the property behind `object[index]`
        self.operators: dict[str, str] = {}  # the method behind each
        self.statics: set[str] = set()  # the methods that take no object

    def static(
        self, signature: str, summary: str, example: str, result: str, *, contextual: bool = False
    ) -> Callable[[Function], Function]:
        """In a generic, a `contextual` one gets the Python class of the specialisation first."""
        self.statics.add(signature.partition("(")[0])
        return self(signature, summary, example, result, contextual=contextual)


class PlainRecord(RecordValue):
    """A record of the library. Its constructor takes the fields in order, or gives them their defaults."""

    def __init__(self, *given: object) -> None:
        for position, part in enumerate(self.type.fields):
            setattr(self, part.python, given[position] if given else maker(part.type)())

    def copy(self) -> "PlainRecord":
        return type(self)(*(copy_value(getattr(self, part.python), part.type) for part in self.type.fields))
