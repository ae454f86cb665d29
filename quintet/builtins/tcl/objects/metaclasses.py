"""`oo::abstract`, `oo::singleton`, and `oo::configurable` with its properties."""

import re
from collections.abc import Sequence
from functools import partial
from typing import NoReturn

from quintet.builtins.tcl.objects.basics import instantiate
from quintet.builtins.tcl.objects.defining import changing, script_method
from quintet.builtins.tcl.objects.foundation import Foundation, foundation_of
from quintet.builtins.tcl.objects.helpers import go_on
from quintet.builtins.tcl.objects.methods import FunctionMethod
from quintet.builtins.tcl.objects.model import CONSTRUCTOR, UNEXPORTED, Call, Class, Layer
from quintet.builtins.tcl.runtime import variables
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, choose, text, texts

PROPERTIES = Commands("Defining a class", prefix="oo::configuresupport::")
_KINDS = ("readable", "readwrite", "writable")
_PROPERTY_OPTIONS = ("-get", "-kind", "-set")


def _metaclass(foundation: Foundation, name: str, *hidden: str) -> Class:
    made = foundation.allocate(foundation.metaclass, name).as_class
    assert made
    made.inherit([foundation.metaclass])
    made.layer.visibility.update(dict.fromkeys(hidden, UNEXPORTED))
    return made


def install_metaclasses(foundation: Foundation) -> None:
    _metaclass(foundation, "::oo::abstract", "create", "new")
    _metaclass(foundation, "::oo::singleton", "create").layer.define("new", FunctionMethod(_only_instance))
    support = foundation.allocate(foundation.metaclass, "::oo::configuresupport::configurable").as_class
    assert support
    support.layer.define("configure", FunctionMethod(_configure))
    configurable = _metaclass(foundation, "::oo::configurable")
    configurable.layer.define(CONSTRUCTOR, FunctionMethod(partial(_make_configurable, support)))
    for kind, owner, name in (("-class", configurable, "define"), ("-instance", support, "objdefine")):
        namespace = foundation.interp.make_namespace(f"::oo::configuresupport::for_{name}")
        namespace.path = [
            foundation.interp.make_namespace(path) for path in (f"::oo::{name}", "::oo::configuresupport")
        ]
        owner.definition_namespaces[kind] = namespace.name


def _refusal(message: str, call: Call) -> NoReturn:
    raise TclError(message, "TCL OO SINGLETON")


def _only_instance(call: Call) -> Value:
    class_ = call.object.as_class
    assert class_
    if not class_.instances:
        instantiate(call)
        layer = next(iter(class_.instances)).own_layer()
        layer.define("destroy", FunctionMethod(partial(_refusal, "may not destroy a singleton object")))
        layer.define("<cloned>", FunctionMethod(partial(_refusal, "may not clone a singleton object")))
    return next(iter(class_.instances)).name


def _make_configurable(support: Class, call: Call) -> Value:
    interp, class_ = call.object.interp, call.object.as_class
    assert class_
    go_on(interp, call, call.position + 1, call.words, call.skipped)
    class_.layer.mixins.append(support)
    foundation_of(interp).changed(class_.layer)
    return ""


def properties_in(layers: Sequence[Layer], *, writable: bool) -> list[str]:
    unwanted = "readable" if writable else "writable"
    return sorted({f"-{name}" for layer in layers for name, kind in layer.properties.items() if kind != unwanted})


def _configure(call: Call) -> Value:
    subject, words = call.object, call.words[call.skipped :]
    send = foundation_of(subject.interp).dispatcher.send
    readable, writable = (properties_in(subject.layers(), writable=writing) for writing in (False, True))

    def chosen(word: Value, names: list[str], others: list[str], fault: str) -> str:
        if word in others and word not in names:
            raise TclError(f'property "{text(word)}" is {fault} only', ["TCL", "LOOKUP", "INDEX", "property", word])
        return choose(word, names, "property")

    def read(name: str) -> Value:
        return send(subject, ("my", f"<ReadProp{name}>"), False)

    if len(words) < 2:
        return read(chosen(words[0], readable, writable, "write")) if words else {name: read(name) for name in readable}
    if len(words) % 2:
        raise call.wrong_args("?-option value ...?")
    for word, value in zip(words[::2], words[1::2], strict=True):
        send(subject, ("my", f"<WriteProp{chosen(word, writable, readable, 'read')}>", value), False)
    return ""


def _read_variable(name: str, call: Call) -> Value:
    return variables.read(call.object.variable(name), name)


def _write_variable(name: str, call: Call) -> Value:
    return variables.write(call.object.variable(name), name, call.words[-1])


@PROPERTIES.command(
    "property ?name? ?-option value ...?",
    "In a class made by oo::configurable: declares options that the method configure reads and sets.",
    "oo::configurable create Point {property x y}; Point create p; p configure -x 1 -y 2; p configure",
    "-x 1 -y 2",
    needs="anything",
    options=_PROPERTY_OPTIONS,
)
def property_(interp: Interp, *arguments: Value) -> str:
    layer, words = changing(interp), texts(arguments)
    while words:
        name, given = words.pop(0), {}
        if name.startswith("-") or not re.fullmatch(r"[^\s()]+", name) or "::" in name:
            raise TclError(f'bad property name "{name}": must be a simple word', "TCL OO PROPERTY_FORMAT")
        while words and words[0].startswith("-"):
            option = choose(words.pop(0), _PROPERTY_OPTIONS)
            if not words:
                raise TclError(f"missing value to go with {option} option", "TCL WRONGARGS")
            given[option] = words.pop(0)
        layer.properties[name] = choose(given.get("-kind", "readwrite"), _KINDS, "kind")
        for option, verb, parameters, usual in (
            ("-get", "Read", "", _read_variable),
            ("-set", "Write", "value", _write_variable),
        ):
            accessor = (
                script_method(interp, parameters, given[option])
                if option in given
                else FunctionMethod(partial(usual, name))
            )
            layer.define(f"<{verb}Prop-{name}>", accessor)
    return ""
