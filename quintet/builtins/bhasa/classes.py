"""Classes, their instances and interfaces."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from types import MethodType
from typing import Any, Literal, NamedTuple

from quintet.builtins.bhasa.values import TYPE_NAMES, Compound, Member, type_name
from quintet.errors import RunError
from quintet.records import Record, field

CONSTRUCTOR = "নির্মাতা"
Access = Literal["public", "protected", "private"]


class Declared(NamedTuple):
    """A member as the source declares it. `arity` is None for a field."""

    name: str
    arity: int | None
    access: Access = "public"
    is_static: bool = False
    is_abstract: bool = False
    is_final: bool = False
    overrides: bool = False


class Definition(Record):
    """A class as the source has it. Code inside the class carries this, which is what gives it access."""

    name: str
    is_abstract: bool = False
    is_final: bool = False
    members: list[Declared] = field(factory=list)
    ancestors: set[Definition] = field(factory=set)  # known once the class exists


class Slot(NamedTuple):
    """`code` is a method, or the function that gives a field its first value."""

    declared: Declared
    owner: Class
    code: Any

    def check_access(self, member: Member) -> None:
        access, asker, home = self.declared.access, member.asker, self.owner.definition
        if access == "public" or asker is home:
            return
        if not (access == "protected" and isinstance(asker, Definition) and home in asker.ancestors):
            raise RunError(f"'{member.name}' is {access} in class {home.name}")


class Interface(Compound):
    name: str
    methods: tuple[Declared, ...]

    def get(self, member: Member) -> object:
        raise self.no_member(member)

    def visible(self) -> dict[str, object]:
        return {}

    def shape(self) -> tuple[str, None, str]:
        return f"চুক্তি {self.name}", None, ""


class Class(Compound):
    definition: Definition
    parent: Class | None
    interfaces: list[Interface]
    slots: dict[str, Slot]  # inherited ones too
    constructors: dict[int, Slot]  # by number of parameters
    statics: dict[str, object] = field(factory=dict)
    open_fields: set[str] = field(factory=set)  # those that any code may read and assign
    # Of instances: the methods, those that any code may call, and what gives each field its first value, if anything.
    all_methods: dict[str, Callable[..., object]] = field(factory=dict)
    open_methods: dict[str, Callable[..., object]] = field(factory=dict)
    first_values: dict[str, Callable[[], object] | None] = field(factory=dict)

    def lineage(self) -> Iterator[Class]:
        ancestor: Class | None = self
        while ancestor:
            yield ancestor
            ancestor = ancestor.parent

    def static_slot(self, member: Member) -> Slot:
        slot = self.slots.get(member.name)
        if slot is None:
            raise self.no_member(member)
        if not slot.declared.is_static:
            raise RunError(f"'{member.name}' is not static, so it needs an instance of {self.definition.name}")
        slot.check_access(member)
        return slot

    def get(self, member: Member) -> object:
        slot = self.static_slot(member)
        return slot.owner.statics.get(member.name) if slot.declared.arity is None else slot.code

    def set(self, member: Member, value: object) -> None:
        slot = self.static_slot(member)
        _check_assignable(slot, member, slot.owner.statics)
        slot.owner.statics[member.name] = value

    def visible(self) -> dict[str, object]:
        public = [name for name, slot in self.slots.items() if slot.declared.access == "public"]
        return {name: self.get(Member(name)) for name in public if self.slots[name].declared.is_static}

    def shape(self) -> tuple[str, None, str]:
        return f"শ্রেণী {self.definition.name}", None, ""

    def constructor(self, count: int, asker: object) -> Callable[..., object] | None:
        if not self.constructors and not count:
            return None
        if count not in self.constructors:
            wanted = " or ".join(map(str, sorted(self.constructors) or [0]))
            raise RunError(f"wrong number of arguments for নতুন {self.definition.name}: want={wanted}, got={count}")
        slot = self.constructors[count]
        if slot.declared.access != "public":
            slot.check_access(Member(CONSTRUCTOR, asker))
        function: Callable[..., object] = slot.code
        return function


class Instance(Compound):
    of: Class
    fields: dict[str, object]

    def get(self, member: Member) -> object:
        name = member.name
        slot = self.of.slots.get(name)
        if slot:
            declared = slot.declared
            if declared.is_static:
                return self.of.get(member)
            if declared.access != "public":
                slot.check_access(member)
            if declared.arity is not None:
                return MethodType(slot.code, self)
        if name not in self.fields:
            raise self.no_member(member)
        return self.fields[name]

    def set(self, member: Member, value: object) -> None:
        slot = self.of.slots.get(member.name)
        if slot and slot.declared.is_static:
            self.of.set(member, value)
            return
        if slot:
            slot.check_access(member)
            _check_assignable(slot, member, self.fields)
        self.fields[member.name] = value

    def visible(self) -> dict[str, object]:
        slots = self.of.slots
        names = [
            name for name in (*self.fields, *slots) if name not in slots or slots[name].declared.access == "public"
        ]
        return {name: self.get(Member(name)) for name in names}

    def shape(self) -> tuple[str, dict[str, object], str]:
        return self.of.definition.name + "{", self.fields, "}"


TYPE_NAMES.update({Class: "CLASS", Instance: "CLASS_INSTANCE", Interface: "INTERFACE"})


def _check_assignable(slot: Slot, member: Member, values: dict[str, object]) -> None:
    """A final field without a first value can be given one by its own class."""
    if slot.declared.arity is not None:
        raise RunError(f"cannot assign to the method '{member.name}'")
    if slot.declared.is_final and (values.get(member.name) is not None or member.asker is not slot.owner.definition):
        raise RunError(f"cannot assign to the final field '{member.name}'")


def make_class(definition: Definition, parents: list[object], interfaces: list[object], code: list[object]) -> Class:
    """`parents` has at most one item, and `code` one for each member of the definition."""
    parent = _checked_parent(parents[0]) if parents else None
    made = Class(definition, parent, [], dict(parent.slots) if parent else {}, {})
    definition.ancestors = {ancestor.definition for ancestor in made.lineage()}
    for interface in interfaces:
        if not isinstance(interface, Interface):
            raise RunError(f"a class can implement only an interface, not {type_name(interface)}")
        made.interfaces.append(interface)
    for declared, function in zip(definition.members, code, strict=True):
        if declared.name == CONSTRUCTOR:
            made.constructors[declared.arity or 0] = Slot(declared, made, function)
        else:
            _check_override(declared, made.slots.get(declared.name))
            made.slots[declared.name] = Slot(declared, made, function)
    made.open_fields = {name for name, slot in made.slots.items() if slot.declared == Declared(name, None)}
    _index_members(made)
    if parent and not made.constructors:
        made.constructors = parent.constructors
    if not definition.is_abstract:
        _check_complete(made)
    return made


def _index_members(made: Class) -> None:
    for name, (declared, _, code) in made.slots.items():
        if declared.is_static:
            continue
        if declared.arity is None:
            made.first_values[name] = code
        elif code:
            made.all_methods[name] = code
            if declared.access == "public":
                made.open_methods[name] = code


def _checked_parent(parent: object) -> Class:
    if not isinstance(parent, Class):
        raise RunError(f"a class can extend only a class, not {type_name(parent)}")
    if parent.definition.is_final:
        raise RunError(f"cannot extend the final class {parent.definition.name}")
    return parent


def _check_override(declared: Declared, inherited: Slot | None) -> None:
    if inherited and inherited.declared.is_final:
        raise RunError(f"cannot override '{declared.name}', which is final in class {inherited.owner.definition.name}")
    if declared.overrides and not inherited:
        raise RunError(f"'{declared.name}' is marked পুনর্সংজ্ঞা, but no parent class has it")


def _check_complete(made: Class) -> None:
    name = made.definition.name
    for slot in made.slots.values():
        if slot.declared.is_abstract:
            raise RunError(f"class {name} must define the abstract method '{slot.declared.name}', or be বিমূর্ত")
    for interface in (interface for ancestor in made.lineage() for interface in ancestor.interfaces):
        for method in interface.methods:
            found = made.slots.get(method.name)
            if not found or found.declared.arity != method.arity:
                wanted = f"'{method.name}' with {method.arity} parameter{'s' * (method.arity != 1)}"
                raise RunError(f"class {name} must define {wanted}, as {interface.name} requires")


def start_statics(made: Class) -> None:
    """Runs once the class has its name, which a first value may use."""
    for name, slot in made.slots.items():
        if slot.owner is made and slot.declared.is_static and slot.declared.arity is None:
            made.statics[name] = slot.code() if slot.code else None


def instantiate(of: object, asker: object, *arguments: object) -> Instance:
    if not isinstance(of, Class):
        raise RunError(f"নতুন needs a class, not {type_name(of)}")
    if of.definition.is_abstract:
        raise RunError(f"cannot make an instance of the abstract class {of.definition.name}")
    constructor = of.constructor(len(arguments), asker)
    fields: dict[str, Any] = of.first_values.copy()
    if any(fields.values()):
        fields = {name: code() if code else None for name, code in fields.items()}
    instance = Instance(of, fields)
    if constructor:
        constructor(instance, *arguments)
    return instance


def inherited(instance: Instance, member: Member, count: int) -> object:
    """`উর্ধ্ব.member`, in a call with `count` arguments."""
    parent = next(ancestor for ancestor in instance.of.lineage() if ancestor.definition is member.asker).parent
    assert parent
    if member.name == CONSTRUCTOR:
        return MethodType(parent.constructor(count, member.asker) or (lambda self: None), instance)
    slot = parent.slots.get(member.name)
    if slot and slot.declared.is_abstract:
        raise RunError(f"'{member.name}' is abstract in class {slot.owner.definition.name}")
    value = Instance(parent, instance.fields).get(member)
    method = parent.all_methods.get(member.name)
    return MethodType(method, instance) if method else value
