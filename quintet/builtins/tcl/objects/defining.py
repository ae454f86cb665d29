"""`oo::define` and `oo::objdefine`, and the commands of their scripts."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from quintet.builtins.registry.declarations import Implementation
from quintet.builtins.tcl.commands.namespaces import required
from quintet.builtins.tcl.objects.basics import SAMPLE
from quintet.builtins.tcl.objects.foundation import foundation_of
from quintet.builtins.tcl.objects.methods import Forward, ScriptMethod
from quintet.builtins.tcl.objects.model import (
    CONSTRUCTOR,
    DESTRUCTOR,
    PRIVATE,
    PUBLIC,
    UNEXPORTED,
    Class,
    Layer,
    Method,
)
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Frame
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, text, texts
from quintet.builtins.tcl.runtime.variables import split_name

DEFINING = Commands("Objects", prefix="oo::")
FOR_CLASSES = Commands("Defining a class", prefix="oo::define::")
FOR_OBJECTS = Commands("Defining an object", prefix="oo::objdefine::")
_SLOT_OPERATIONS = ("-append", "-appendifnew", "-clear", "-prepend", "-remove", "-set")
_VISIBILITIES = {"-export": PUBLIC, "-private": PRIVATE, "-unexport": UNEXPORTED}
_Item = TypeVar("_Item")


class Definition(Frame):
    """The frame of a definition script."""

    __slots__ = ("layer", "private")

    def __init__(self, interp: Interp, layer: Layer, words: Sequence[Value]) -> None:
        owner, kind = layer.owner, "-class" if layer.for_instances else "-instance"
        chosen = (class_.definition_namespaces.get(kind) for class_ in owner.class_.lineage())
        name = next(filter(None, chosen), "::oo::define" if layer.for_instances else "::oo::objdefine")
        super().__init__(interp.make_namespace(name), interp.frame, words)
        self.layer, self.private = layer, False


def definition_of(interp: Interp) -> Definition:
    frame = interp.frame
    if not isinstance(frame, Definition):
        message = (
            "this command may only be called from within the context of an ::oo::define or ::oo::objdefine command"
        )
        raise TclError(message, "TCL OO MONKEY_BUSINESS")
    if frame.layer.owner.is_dying:
        raise TclError("this command cannot be called when the object has been deleted", "TCL OO MONKEY_BUSINESS")
    return frame


def changing(interp: Interp) -> Layer:
    """The layer that is being defined, of which nothing may be remembered."""
    layer = definition_of(interp).layer
    foundation_of(interp).changed(layer)
    return layer


def _class_being_defined(interp: Interp) -> Class:
    layer = changing(interp)
    if not layer.for_instances or layer.owner.as_class is None:
        raise TclError("attempt to misuse API", "TCL OO MONKEY_BUSINESS")
    return layer.owner.as_class


def _find_class(interp: Interp, name: Value, complaint: str) -> Class:
    """Names mean what they do where the definition was asked for."""
    frame = interp.frame
    while isinstance(frame, Definition) and frame.caller:
        frame = frame.caller
    return foundation_of(interp).find_class(name, frame.namespace, complaint)


def _define(interp: Interp, frame: Definition, words: Sequence[Value]) -> Value:
    """One word is a script, and several are one command."""
    return interp.in_frame(frame, interp.evaluate, words[0] if len(words) == 1 else list(words))


@DEFINING.command(
    "define className arg ?arg ...?",
    "Changes a class, by a script or by one definition.",
    SAMPLE + "oo::define Pet method legs {} {return 4}; rex legs",
    "4",
    needs="anything",
)
def define(interp: Interp, name: Value, *words: Value) -> Value:
    class_ = foundation_of(interp).find_class(name, complaint=f"{text(name)} does not refer to a class")
    return _define(interp, Definition(interp, class_.layer, ("oo::define", name, *words)), words)


@DEFINING.command(
    "objdefine objectName arg ?arg ...?",
    "Changes one object, by a script or by one definition.",
    SAMPLE + "oo::objdefine rex method speak {} {return grr}; rex speak",
    "grr",
    needs="anything",
)
def objdefine(interp: Interp, name: Value, *words: Value) -> Value:
    layer = foundation_of(interp).find_object(name).own_layer()
    return _define(interp, Definition(interp, layer, ("oo::objdefine", name, *words)), words)


def unknown_definition(interp: Interp, words: Sequence[Value]) -> Value:
    """A definition's name may be abbreviated."""
    matches = [name for name in interp.frame.namespace.commands if name.startswith(text(words[0]))]
    if len(matches) != 1 or not words[0]:
        raise interp.unknown_command(text(words[0]))
    return interp.invoke([matches[0], *words[1:]])


def _declare(
    usage: str, summary: str, script: str, query: str, result: str, *, options: tuple[str, ...] = (), only: str = ""
) -> Callable[[Implementation], Implementation]:
    """Declare a definition for classes and for objects, or `only` for one. Its example runs `script`, then `query`."""

    def declare(function: Implementation) -> Implementation:
        for topic, start, kind in (
            (FOR_CLASSES, "oo::define Pet", "classes"),
            (FOR_OBJECTS, "oo::objdefine rex", "objects"),
        ):
            if only in ("", kind):
                example = f"{SAMPLE}{start} {{{script}}}; {query}"
                topic.command(usage, summary, example, result, needs="anything", options=options)(function)
        return function

    return declare


def script_method(interp: Interp, parameters: Value, body: Value) -> Method:
    return ScriptMethod(interp, parameters, body, foundation_of(interp).stand_in)


def _add(interp: Interp, name: Value, method: Method, visibility: str | None = None) -> str:
    visibility = visibility or (PRIVATE if definition_of(interp).private else None)
    changing(interp).define(text(name), method, visibility)
    if visibility == PRIVATE:
        foundation_of(interp).dispatcher.private_names.add(text(name))
    return ""


@_declare(
    "method name ?option? args body",
    "Defines a method, which is public if its name starts in lower case.",
    "method legs {} {return 4}",
    "rex legs",
    "4",
    options=tuple(_VISIBILITIES),
)
def method(interp: Interp, name: Value, *words: Value) -> str:
    visibility = _VISIBILITIES[choose(words[0], tuple(_VISIBILITIES), "export flag")] if len(words) == 3 else None
    return _add(interp, name, script_method(interp, words[-2], words[-1]), visibility)


@_declare(
    "forward name cmdName ?arg ...?",
    "Defines a method that calls a command.",
    "forward shout string toupper",
    "rex shout hi",
    "HI",
)
def forward(interp: Interp, name: Value, *prefix: Value) -> str:
    return _add(interp, name, Forward(prefix))


def _special(interp: Interp, name: str, parameters: Value, body: Value) -> str:
    layer = _class_being_defined(interp).layer
    layer.specials.pop(name, None)
    if text(body):
        layer.define(name, script_method(interp, parameters, body))
    return ""


@_declare(
    "constructor arguments body",
    "Defines what runs when an instance is made.",
    "constructor {name} {puts $name}",
    "Pet create fido Fido",
    "Fido\n::fido",
    only="classes",
)
def constructor(interp: Interp, parameters: Value, body: Value) -> str:
    return _special(interp, CONSTRUCTOR, parameters, body)


@_declare(
    "destructor body",
    "Defines what runs when an instance is destroyed.",
    "destructor {puts bye}",
    "rex destroy",
    "bye",
    only="classes",
)
def destructor(interp: Interp, body: Value) -> str:
    return _special(interp, DESTRUCTOR, "", body)


@_declare(
    "classmethod name ?args? ?body?",
    "Defines a method of the class itself, which its subclasses and instances can call too.",
    "classmethod kind {} {self}",
    "rex kind",
    "::Pet",
    only="classes",
)
def classmethod_(interp: Interp, name: Value, *words: Value) -> str:
    if len(words) == 1:
        raise wrong_args("classmethod name ?args body?")
    if words:
        _class_being_defined(interp).class_layer.define(text(name), script_method(interp, *words))
    return _add(interp, name, Forward(["myclass", name]))


def _initialise(interp: Interp, script: Value) -> Value:
    return interp.invoke(["::apply", ["", script, _class_being_defined(interp).object.namespace.name]])


for _spelling in ("initialise", "initialize"):
    _declare(
        f"{_spelling} script",
        "Runs a script in the class's namespace, to set its variables.",
        f"{_spelling} {{variable n 4}}; method legs {{}} {{classvariable n; set n}}",
        "rex legs",
        "4",
        only="classes",
    )(_initialise)


def _own_method(layer: Layer, name: str) -> None:
    if name not in layer.methods:
        raise TclError(f"method {name} does not exist", ["TCL", "LOOKUP", "METHOD", name])


@_declare("deletemethod name ?name ...?", "Removes methods.", "method a {} {}; deletemethod a", "catch {rex a}", "1")
def deletemethod(interp: Interp, *names: Value) -> str:
    layer = changing(interp)
    for name in texts(names):
        _own_method(layer, name)
        del layer.methods[name], layer.visibility[name]
    return ""


@_declare("renamemethod oldName newName", "Renames a method.", "method a {} {return 1}; renamemethod a b", "rex b", "1")
def renamemethod(interp: Interp, old: Value, new: Value) -> str:
    layer, old, new = changing(interp), text(old), text(new)
    _own_method(layer, old)
    if new in layer.methods:
        raise TclError("cannot rename method to itself" if old == new else f"method called {new} already exists")
    layer.define(new, layer.methods.pop(old), layer.visibility.pop(old))
    return ""


@_declare("export name ?name ...?", "Makes methods public.", "export eval", "rex eval self", "::rex")
def export(interp: Interp, *names: Value) -> str:
    changing(interp).visibility.update(dict.fromkeys(texts(names), PUBLIC))
    return ""


@_declare(
    "unexport name ?name ...?", "Lets methods be called only through my.", "unexport speak", "catch {rex speak}", "1"
)
def unexport(interp: Interp, *names: Value) -> str:
    changing(interp).visibility.update(dict.fromkeys(texts(names), UNEXPORTED))
    return ""


@_declare(
    "private ?arg ...?",
    "Makes the methods and variables of a definition visible to no other class.",
    "private method secret {} {return 7}; method tell {} {my secret}",
    "list [rex tell] [catch {rex secret}]",
    "7 1",
)
def private(interp: Interp, *words: Value) -> Value:
    frame = definition_of(interp)
    if not words:
        return int(frame.private)
    former, frame.private = frame.private, True
    try:
        return _define(interp, frame, words)
    finally:
        frame.private = former


@_declare(
    "self ?arg ...?",
    "Defines the class as an object, or gives its name.",
    "self method count {} {return 1}",
    "Pet count",
    "1",
    only="classes",
)
def self_(interp: Interp, *words: Value) -> Value:
    outer = definition_of(interp)
    if not words:
        return outer.layer.owner.name
    frame = Definition(interp, outer.layer.owner.own_layer(), ("self", *words))
    frame.private = outer.private
    return _define(interp, frame, words)


@_declare("self", "The name of the object.", "puts [self]", "list", "::rex", only="objects")
def object_name(interp: Interp) -> str:
    return definition_of(interp).layer.owner.name


@_declare(
    "class className",
    "Changes the object's class.",
    "class oo::object",
    "info object class rex",
    "::oo::object",
    only="objects",
)
def class_(interp: Interp, name: Value) -> str:
    subject = changing(interp).owner
    chosen = _find_class(interp, name, "the class of an object must be a class")
    if chosen.is_metaclass() != bool(subject.as_class):
        change = (
            "a class object into a non-class object" if subject.as_class else "a non-class object into a class object"
        )
        raise TclError(f"may not change {change}", "TCL OO TRANSMUTATION")
    del subject.class_.instances[subject]
    subject.join(chosen)
    return ""


@_declare(
    "definitionnamespace ?kind? namespace",
    "Names the namespace whose commands define this metaclass's classes, or this class's instances.",
    "definitionnamespace -instance ::tcl::mathop",
    "oo::objdefine rex + 1 2",
    "3",
    options=("-class", "-instance"),
    only="classes",
)
def definition_namespace(interp: Interp, *words: Value) -> str:
    kind = choose(words[0], ("-class", "-instance"), "kind") if words[1:] else "-class"
    name = text(words[-1]) and required(interp, words[-1]).name
    _class_being_defined(interp).definition_namespaces[kind] = name
    return ""


def _slot(old: list[_Item], words: Sequence[Value], usual: str, convert: Callable[[Value], _Item]) -> list[_Item]:
    """A list after an operation such as `-append`."""
    operation = usual
    if words and text(words[0]).startswith("-"):
        operation, words = choose(words[0], _SLOT_OPERATIONS, "method"), words[1:]
    given = [convert(word) for word in words]
    outcomes = {
        "-set": given,
        "-clear": [],
        "-prepend": given + old,
        "-remove": [item for item in old if item not in given],
    }
    return list(dict.fromkeys(outcomes.get(operation, old + given)))


@_declare(
    "superclass ?className ...?",
    "Sets the classes that it inherits from.",
    "superclass [oo::class create ::Animal]",
    "info class superclasses Pet",
    "::Animal",
    options=_SLOT_OPERATIONS,
    only="classes",
)
def superclass(interp: Interp, *words: Value) -> str:
    foundation, subject = foundation_of(interp), _class_being_defined(interp)
    if subject is foundation.root_class:
        raise TclError("may not modify the superclass of the root object", "TCL OO MONKEY_BUSINESS")
    chosen = _slot(
        subject.superclasses, words, "-set", partial(_find_class, interp, complaint="only a class can be a superclass")
    )
    if any(subject in parent.with_mixins() for parent in chosen):
        raise TclError("attempt to form circular dependency graph", "TCL OO CIRCULARITY")
    subject.inherit(chosen or [foundation.root_class])
    return ""


@_declare(
    "mixin ?className ...?",
    "Sets the classes whose methods come before its own.",
    "mixin [oo::class create ::Loud {method speak {} {string toupper [next]}}]",
    "rex speak",
    "WOOF",
    options=_SLOT_OPERATIONS,
)
def mixin(interp: Interp, *words: Value) -> str:
    layer = changing(interp)
    chosen = _slot(layer.mixins, words, "-set", partial(_find_class, interp, complaint="may only mix in classes"))
    if layer.for_instances and any(layer.owner.as_class in mixed.with_mixins() for mixed in chosen):
        raise TclError("may not mix a class into itself", "TCL OO SELF_MIXIN")
    layer.mixins = chosen
    return ""


@_declare(
    "filter ?methodName ...?",
    "Adds methods that every call passes through.",
    "method Twice args {string repeat [next {*}$args] 2}; filter Twice",
    "rex speak",
    "woofwoof",
    options=_SLOT_OPERATIONS,
)
def filter_(interp: Interp, *words: Value) -> str:
    layer = changing(interp)
    layer.filters = _slot(layer.filters, words, "-append", text)
    return ""


def _variable_name(word: Value) -> str:
    name = text(word)
    if "::" in name or split_name(name)[1] is not None:
        fault = "contain namespace separators" if "::" in name else "refer to an array element"
        raise TclError(f'invalid declared variable name "{name}": must not {fault}', "TCL OO BAD_DECLVAR")
    return name


@_declare(
    "variable ?name ...?",
    "Declares the object's variables that its methods see.",
    "variable n; method up {} {incr n}",
    "rex up; rex up",
    "2",
    options=_SLOT_OPERATIONS,
)
def variable(interp: Interp, *words: Value) -> str:
    layer = changing(interp)
    declared = layer.private_variables if definition_of(interp).private else layer.variables
    declared[:] = _slot(declared, words, "-append", _variable_name)
    for defined in (layer.methods | layer.specials).values():
        defined.refresh()
    return ""
