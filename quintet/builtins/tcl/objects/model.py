"""Objects, classes and what is defined on them.

A *layer* holds definitions: an object's own, or those that a class gives its instances. An object's behaviour is a
list of layers, and a call runs the first method of its name in them; `next` goes on to the one after.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Command, Frame, Namespace
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, text
from quintet.builtins.tcl.runtime.variables import Var

PUBLIC, UNEXPORTED, PRIVATE = "public", "unexported", "private"
CONSTRUCTOR, DESTRUCTOR = "<constructor>", "<destructor>"
_Item = TypeVar("_Item")
_blank = object.__new__


def usual_visibility(name: str) -> str:
    return PUBLIC if "a" <= name[:1] <= "z" else UNEXPORTED


class Method(ABC):
    kind = "method"
    name: str
    layer: "Layer"

    @abstractmethod
    def run(self, call: "Call") -> Value: ...

    def entry(self, call: "Call", count: int) -> Callable[..., Value] | None:
        """A quicker way than `run` to make calls like this one with `count` arguments, if there is one."""
        return None

    def refresh(self) -> None:  # noqa: B027 (only a script has variables)
        """Its layer's variables have changed."""


class Layer:
    def __init__(self, owner: "Object", *, for_instances: bool) -> None:
        self.owner = owner
        self.for_instances = for_instances
        self.methods: dict[str, Method] = {}
        self.specials: dict[str, Method] = {}  # the constructor and the destructor
        self.visibility: dict[str, str] = {}  # also of methods that it only exports or hides
        self.mixins: list[Class] = []
        self.filters: list[str] = []
        self.variables: list[str] = []
        self.private_variables: list[str] = []
        self.properties: dict[str, str] = {}  # each one's kind, such as "readable"

    def define(self, name: str, method: Method, visibility: str | None = None) -> None:
        method.name, method.layer = name, self
        method.refresh()
        if visibility == PRIVATE or self._may_do_anything(name, method):
            self.owner.interp.note_method(name, None)
        if name in (CONSTRUCTOR, DESTRUCTOR):
            self.specials[name] = method
        else:
            self.methods[name], self.visibility[name] = method, visibility or usual_visibility(name)

    def _may_do_anything(self, name: str, method: Method) -> bool:
        """Beyond what scripts show: the built-in `unknown` only fails, and only a metaclass's `next` defines."""
        if method.kind == "core method":
            return name not in ("unknown", "destroy", CONSTRUCTOR)
        class_ = self.owner.as_class
        return method.kind == "forward" or (name == CONSTRUCTOR and class_ is not None and class_.is_metaclass())

    def stored_name(self, variable: str) -> str:
        """What a variable is called in the object's namespace."""
        return f"{self.owner.number} : {variable}" if variable in self.private_variables else variable


class Chain(NamedTuple):
    methods: Sequence[Method]
    filters: int = 0  # how many of the first methods are filters
    is_unknown: bool = False  # the others are `unknown`, standing in for a method that is missing
    within_filter: bool = False


Chains = dict[object, Chain]


class Class:
    def __init__(self, own: "Object", superclasses: "list[Class]") -> None:
        self.object = own
        self.layer = Layer(own, for_instances=True)
        self.class_layer = Layer(own, for_instances=False)  # from `classmethod`, for itself and its subclasses
        self.superclasses: list[Class] = []
        self.subclasses: list[Class] = []
        self.instances: dict[Object, None] = {}
        self.chains: Chains = {}  # of the instances that have no definitions of their own
        self.definition_namespaces: dict[str, str] = {}
        self.inherit(superclasses)

    def inherit(self, superclasses: "list[Class]") -> None:
        for former in self.superclasses:
            former.subclasses.remove(self)
        self.superclasses = superclasses
        for superclass in superclasses:
            superclass.subclasses.append(self)

    def lineage(self) -> "list[Class]":
        """Itself and its ancestors, each as late as it comes."""
        return _latest([self, *(ancestor for parent in self.superclasses for ancestor in parent.lineage())])

    def is_metaclass(self) -> bool:
        """Whether it comes from `oo::class`, the one class that is its own."""
        return self.object.class_ is self or any(map(Class.is_metaclass, self.superclasses))

    def with_mixins(self) -> "list[Class]":
        lineage = self.lineage()
        mixed = [member for ancestor in lineage for mixin in ancestor.layer.mixins for member in mixin.with_mixins()]
        return _latest(mixed + lineage)


class Object:
    command: Command

    def __init__(self, interp: Interp, namespace: Namespace, number: int) -> None:
        self.interp = interp
        self.namespace = namespace
        self.number = number
        self.own: Layer | None = None
        self.as_class: Class | None = None
        self.filtering = False  # one of its filters is running, so calls pass no filters
        self.is_dying = self.is_destructed = False

    def join(self, class_: Class) -> None:
        self.class_ = class_
        self.chains: Chains = {} if self.own or self.as_class else class_.chains
        class_.instances[self] = None

    @property
    def name(self) -> str:
        return self.command.namespace.qualify(self.command.name)

    def own_layer(self) -> Layer:
        if self.own is None:
            self.own, self.chains = Layer(self, for_instances=False), {}
        return self.own

    def layers(self) -> list[Layer]:
        """Its mixins, its class's mixins, its own definitions, and those of its class and its ancestors."""
        lineage = self.class_.lineage()
        mixins = [*(self.own.mixins if self.own else ()), *(mixin for c in lineage for mixin in c.layer.mixins)]
        mixed = [member.layer for mixin in mixins for member in mixin.with_mixins()]
        own = [self.own] if self.own else []
        own += [ancestor.class_layer for ancestor in self.as_class.lineage()] if self.as_class else []
        return _latest(mixed + own + [ancestor.layer for ancestor in lineage])

    def variable(self, name: str) -> Var:
        return self.namespace.variables.get(name) or self.namespace.variables.setdefault(name, Var())


def _latest(items: list[_Item]) -> list[_Item]:
    """Without all but the last of each item."""
    return list(dict.fromkeys(reversed(items)))[::-1]


class Call(Frame):
    """A method's call. For a method that is a script, it is also the frame."""

    __slots__ = ("chain", "object", "onward", "position", "skipped")

    def __init__(self, subject: Object, chain: Chain, position: int, words: Sequence[Value], skipped: int) -> None:
        caller = subject.interp.frame
        self.namespace, self.caller, self.level = subject.namespace, caller, caller.level + 1
        self.words, self.procedure, self.tail_call = words, None, None
        self.object, self.chain, self.position = subject, chain, position
        self.skipped = skipped  # the words before the arguments
        self.onward: dict[int, Callable[..., Value]] = {}  # for `next` with so many arguments, if this is not entered

    def again(self, caller: Frame, words: Sequence[Value]) -> "Call":
        call = _blank(Call)  # this takes two thirds of the time of calling the class
        call.namespace = self.namespace
        call.caller = caller
        call.level = caller.level + 1
        call.words = words
        call.procedure = self.procedure
        call.variables = self.variables.copy()
        call.links = self.links
        call.tail_call = None
        call.object = self.object
        call.chain = self.chain
        call.position = self.position
        call.skipped = self.skipped
        return call

    @property
    def takes_over(self) -> bool:
        return self.position > 0

    def own_variable(self, name: str) -> Var:
        """The object's variable that `my variable` links to."""
        return self.namespace.declare(self.chain.methods[self.position].layer.stored_name(name))

    @property
    def method(self) -> Method:
        return self.chain.methods[self.position]

    @property
    def title(self) -> str:
        name, layer = self.method.name, self.method.layer
        member = name.strip("<>") if name in (CONSTRUCTOR, DESTRUCTOR) else f'method "{name}"'
        return f'{"class" if layer.for_instances else "object"} "{layer.owner.name}" {member}'

    def wrong_args(self, *parameters: str) -> TclError:
        return wrong_args(" ".join([text(list(self.words[: self.skipped])), *parameters]).strip())


def model_call(subject: Object, chain: Chain, position: int, words: Sequence[Value]) -> Call:
    """One that stands for all that start with these words. It has no caller, and is never entered."""
    call = _blank(Call)
    call.namespace = subject.namespace
    call.caller = None
    call.words = words
    call.object = subject
    call.chain = chain
    call.position = position
    call.skipped = len(words)
    call.onward = {}
    return call
