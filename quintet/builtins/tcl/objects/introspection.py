"""`info object` and `info class`."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from quintet.builtins.registry.declarations import Implementation
from quintet.builtins.tcl.objects.basics import SAMPLE
from quintet.builtins.tcl.objects.dispatch import chain_for, method_names
from quintet.builtins.tcl.objects.foundation import foundation_of
from quintet.builtins.tcl.objects.helpers import described, kind_of
from quintet.builtins.tcl.objects.metaclasses import properties_in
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
    Object,
)
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.globbing import matching
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, text

OBJECT_INFO = Commands("Objects", prefix="info object ", summary="Tells about an object.")
CLASS_INFO = Commands("Objects", prefix="info class ", summary="Tells about a class.")
_CATEGORIES = ("class", "metaclass", "mixin", "object", "typeof")
_METHOD_OPTIONS = ("-all", "-localprivate", "-private", "-scope")


class _Subject(NamedTuple):
    """What a question is about: an object, or a class's instances."""

    layer: Layer
    layers: list[Layer]  # with all that it inherits


def _object(interp: Interp, name: Value) -> Object:
    return foundation_of(interp).find_object(name)


def _class(interp: Interp, name: Value) -> Class:
    return foundation_of(interp).find_class(name)


def _about_object(interp: Interp, name: Value) -> _Subject:
    subject = _object(interp, name)
    return _Subject(subject.own or Layer(subject, for_instances=False), subject.layers())


def _about_class(interp: Interp, name: Value) -> _Subject:
    class_ = _class(interp, name)
    return _Subject(class_.layer, [member.layer for member in class_.with_mixins()])


def _of_both(
    name: str, parameters: str, summary: str, script: str, result: str, options: tuple[str, ...] = ()
) -> Callable[[Callable[..., Value]], None]:
    """Declare a question about a layer. Its example asks about the method `m`, after the definition `script`."""

    def declare(function: Callable[..., Value]) -> None:
        for topic, about, noun, define, whom in (
            (OBJECT_INFO, _about_object, "objName", "oo::objdefine", "rex"),
            (CLASS_INFO, _about_class, "className", "oo::define", "Pet"),
        ):
            asked = f"{whom} m" if parameters == "methodName" else whom
            example = f"{SAMPLE}{define} {whom} {{{script}}}; {topic.prefix}{name} {asked}"
            shown = result.replace("OWNER", "object" if topic is OBJECT_INFO else "::Pet")
            usage = f"{name} {noun} {parameters}".strip()
            topic.command(usage, summary, example, shown, needs="frame", options=options)(
                partial(_ask, about, function)
            )

    return declare


def _ask(
    about: Callable[[Interp, Value], _Subject],
    question: Callable[..., Value],
    interp: Interp,
    name: Value,
    *words: Value,
) -> Value:
    return question(about(interp, name), *words)


def _method(subject: _Subject, name: Value) -> Method:
    if text(name) not in subject.layer.methods:
        raise TclError(f'unknown method "{text(name)}"', ["TCL", "LOOKUP", "METHOD", name])
    return subject.layer.methods[text(name)]


def _definition(method: Method) -> list[Value]:
    if not isinstance(method, ScriptMethod):
        raise TclError("definition not available for this kind of method", ["TCL", "LOOKUP", "METHOD", method.name])
    return method.definition()


def _names(classes: Iterable[Class]) -> list[str]:
    return [class_.object.name for class_ in classes]


@_of_both(
    "call", "methodName", "The methods that a call would pass through.", "method m {} {}", "{method m OWNER method}"
)
def _call(subject: _Subject, name: Value) -> Value:
    return described(chain_for(subject.layers, text(name), public=True))


@_of_both("definition", "methodName", "A method's parameters and body.", "method m {a} {list $a}", "a {list $a}")
def _method_definition(subject: _Subject, name: Value) -> Value:
    return _definition(_method(subject, name))


@_of_both("filters", "", "The names of its filters.", "filter Log", "Log")
def _filters(subject: _Subject) -> Value:
    return [*subject.layer.filters]


@_of_both("forward", "methodName", "The command that a method forwards to.", "forward m puts stdout", "puts stdout")
def _forward(subject: _Subject, name: Value) -> Value:
    if not isinstance(method := _method(subject, name), Forward):
        raise TclError("prefix argument list not available for this kind of method", ["TCL", "LOOKUP", "METHOD", name])
    return [*method.prefix]


@_of_both("methods", "?-option value ...?", "The names of its methods.", "method speak {} {}", "speak", _METHOD_OPTIONS)
def _methods(subject: _Subject, *words: Value) -> Value:
    given, wanted, remaining = set(), {PUBLIC}, iter(words)
    for word in remaining:
        given.add(option := choose(word, _METHOD_OPTIONS))
        if option == "-scope":
            wanted = {choose(next(remaining, ""), (PRIVATE, PUBLIC, UNEXPORTED), "scope")}
        elif option != "-all":
            wanted = {PUBLIC, UNEXPORTED}
    if "-all" in given and "-scope" not in given:
        return method_names(subject.layers, public=UNEXPORTED not in wanted)
    return [name for name in subject.layer.methods if subject.layer.visibility[name] in wanted]


@_of_both("methodtype", "methodName", "Whether a method is a method or a forward.", "forward m list", "forward")
def _method_type(subject: _Subject, name: Value) -> Value:
    return kind_of(_method(subject, name))


@_of_both("mixins", "", "The classes that are mixed into it.", "mixin [oo::class create ::Loud]", "::Loud")
def _mixins(subject: _Subject) -> Value:
    return _names(subject.layer.mixins)


@_of_both(
    "properties",
    "?-option ...?",
    "The options of its configure method.",
    "oo::configuresupport::property age",
    "-age",
    ("-all", "-readable", "-writable"),
)
def _properties(subject: _Subject, *words: Value) -> Value:
    given = [choose(word, ("-all", "-readable", "-writable")) for word in words]
    return properties_in(subject.layers if "-all" in given else [subject.layer], writable="-writable" in given)


@_of_both("variables", "?-private?", "The variables that it declares.", "variable a b", "a b", ("-private",))
def _variables(subject: _Subject, option: Value | None = None) -> Value:
    private = option is not None and choose(option, ("-private",))
    return [*(subject.layer.private_variables if private else subject.layer.variables)]


def _question(
    topic: Commands, usage: str, summary: str, example: str, result: str
) -> Callable[[Implementation], Implementation]:
    return topic.command(usage, summary, SAMPLE + example, result, needs="frame")


def _is_instance(subject: Object, class_: Class) -> int:
    return int(class_.layer in subject.layers())


@_question(
    OBJECT_INFO,
    "class objName ?className?",
    "An object's class, or whether it is of a class.",
    "info object class rex",
    "::Pet",
)
def class_of(interp: Interp, name: Value, candidate: Value | None = None) -> Value:
    subject = _object(interp, name)
    return subject.class_.object.name if candidate is None else _is_instance(subject, _class(interp, candidate))


@_question(
    OBJECT_INFO,
    "creationid objName",
    "A number that no other object has.",
    "string is integer [info object creationid rex]",
    "1",
)
def creation_id(interp: Interp, name: Value) -> int:
    return _object(interp, name).number


@OBJECT_INFO.command(
    "isa category objName ?arg ...?",
    "Whether something is an object, a class or a metaclass, has a mixin, or is of a type.",
    SAMPLE + "info object isa typeof rex Pet",
    "1",
    needs="frame",
    options=_CATEGORIES,
)
def isa(interp: Interp, category: Value, name: Value, *words: Value) -> int:
    foundation, category = foundation_of(interp), choose(category, _CATEGORIES, "category")
    if len(words) != (category in ("mixin", "typeof")):
        raise wrong_args(f"info object isa {category} objName" + " className" * (category in ("mixin", "typeof")))
    subject = foundation.lookup(name)
    if subject is None or category == "object":
        return int(subject is not None)
    if not words:
        return int(subject.as_class is not None and (category == "class" or subject.as_class.is_metaclass()))
    other = foundation.lookup(words[0])
    if other is None or other.as_class is None:
        return 0
    if category == "typeof":
        return _is_instance(subject, other.as_class)
    return int(any(other.as_class in mixed.lineage() for mixed in (subject.own.mixins if subject.own else ())))


@_question(
    OBJECT_INFO,
    "namespace objName",
    "The namespace that holds an object's variables.",
    "namespace exists [info object namespace rex]",
    "1",
)
def namespace(interp: Interp, name: Value) -> str:
    return _object(interp, name).namespace.name


@_question(
    OBJECT_INFO,
    "vars objName ?pattern?",
    "An object's variables.",
    "set [info object namespace rex]::age 3; info object vars rex",
    "age",
)
def vars_(interp: Interp, name: Value, pattern: Value | None = None) -> list[str]:
    held = _object(interp, name).namespace.variables
    return matching((name for name, variable in held.items() if variable.exists), pattern)


@_question(
    CLASS_INFO,
    "constructor className",
    "The constructor's parameters and body.",
    "oo::define Pet constructor a list; info class constructor Pet",
    "a list",
)
def constructor(interp: Interp, name: Value) -> Value:
    method = _class(interp, name).layer.specials.get(CONSTRUCTOR)
    return _definition(method) if method else ""


@_question(
    CLASS_INFO,
    "destructor className",
    "The destructor's body.",
    "oo::define Pet destructor list; info class destructor Pet",
    "list",
)
def destructor(interp: Interp, name: Value) -> Value:
    method = _class(interp, name).layer.specials.get(DESTRUCTOR)
    return _definition(method)[1] if method else ""


@_question(
    CLASS_INFO,
    "definitionnamespace className ?kind?",
    "The namespace that definitionnamespace named.",
    "info class definitionnamespace Pet",
    "",
)
def definition_namespace(interp: Interp, name: Value, kind: Value = "-class") -> str:
    return _class(interp, name).definition_namespaces.get(choose(kind, ("-class", "-instance"), "kind"), "")


@_question(CLASS_INFO, "instances className ?pattern?", "A class's own instances.", "info class instances Pet", "::rex")
def instances(interp: Interp, name: Value, pattern: Value | None = None) -> list[str]:
    return matching((instance.name for instance in _class(interp, name).instances), pattern)


@_question(
    CLASS_INFO,
    "subclasses className ?pattern?",
    "The classes that inherit from it or mix it in.",
    "oo::class create Dog {superclass Pet}; info class subclasses Pet",
    "::Dog",
)
def subclasses(interp: Interp, name: Value, pattern: Value | None = None) -> list[str]:
    class_ = _class(interp, name)
    mixing = [other for other in foundation_of(interp).classes() if class_ in other.layer.mixins]
    return matching(_names(class_.subclasses + mixing), pattern)


@_question(
    CLASS_INFO,
    "superclasses className",
    "The classes that it inherits from.",
    "info class superclasses Pet",
    "::oo::object",
)
def superclasses(interp: Interp, name: Value) -> list[str]:
    return _names(_class(interp, name).superclasses)
