"""Fills the namespace `::oo`, when a program first names it."""

from functools import partial

from quintet.builtins.tcl.objects import basics, defining, helpers, introspection, metaclasses
from quintet.builtins.tcl.objects.foundation import Foundation
from quintet.builtins.tcl.objects.methods import BuiltinMethod, FunctionMethod
from quintet.builtins.tcl.objects.model import CONSTRUCTOR, UNEXPORTED
from quintet.builtins.tcl.runtime.callables import Foreign
from quintet.builtins.tcl.runtime.interp import OO_VERSION, Interp
from quintet.builtins.tcl.runtime.natives import NativeEnsemble, add_natives, loaded
from quintet.builtins.tcl.runtime.scopes import Namespace

_TOPICS = (
    basics.COPYING,
    defining.DEFINING,
    defining.FOR_CLASSES,
    defining.FOR_OBJECTS,
    helpers.HELPERS,
    metaclasses.PROPERTIES,
)
_HIDDEN = ("eval", "variable", "varname", "unknown", "createWithNamespace")


def install_objects(interp: Interp, home: Namespace) -> None:
    home.exports = ["[a-z]*"]
    for topic in _TOPICS:
        add_natives(interp, interp.make_namespace(f"::{topic.prefix}"), topic)
    for name, topic in (("InfoObject", introspection.OBJECT_INFO), ("InfoClass", introspection.CLASS_INFO)):
        interp.add_command(home, name, NativeEnsemble(interp, loaded(topic)))
    interp.add_command(home, "UnknownDefinition", Foreign(partial(defining.unknown_definition, interp)))
    for name in ("define", "objdefine"):
        home.children[name].unknown = ["::oo::UnknownDefinition"]
    home.declare("version").value, home.declare("patchlevel").value = OO_VERSION.rpartition(".")[0], OO_VERSION
    foundation = interp.state(Foundation)
    for class_, topic in ((foundation.root_class, basics.OBJECT), (foundation.metaclass, basics.CLASS)):
        for name, declaration in topic.declarations.items():
            method = BuiltinMethod(interp, declaration, basics.SHORTCUTS.get(name))
            class_.layer.define(name, method, UNEXPORTED if name in _HIDDEN else None)
    foundation.metaclass.layer.define(CONSTRUCTOR, FunctionMethod(basics.define_new_class))
    foundation.metaclass.object.own_layer().visibility["new"] = UNEXPORTED
    metaclasses.install_metaclasses(foundation)
    foundation.start_numbering()
