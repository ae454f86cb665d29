"""The methods that every object and every class has, and `oo::copy`."""

from collections.abc import Callable
from copy import copy
from functools import partial

from quintet.builtins.tcl.objects.dispatch import method_names
from quintet.builtins.tcl.objects.foundation import foundation_of
from quintet.builtins.tcl.objects.model import Call, Layer
from quintet.builtins.tcl.runtime import variables
from quintet.builtins.tcl.runtime.callables import Procedure
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, script_of, text, texts
from quintet.builtins.tcl.runtime.variables import contents, split_name
from quintet.errors import did_you_mean

OBJECT = Commands("Objects", prefix="oo::object ", summary="The class of all objects.")
CLASS = Commands("Objects", prefix="oo::class ", summary="The class of all classes.")
COPYING = Commands("Objects", prefix="oo::")
SAMPLE = "oo::class create Pet {method speak {} {return woof}}; Pet create rex; "
_OPEN = "oo::object create box; oo::objdefine box export eval variable varname; "


@OBJECT.command("destroy", "Runs the destructor and deletes the object.", SAMPLE + "rex destroy; info commands rex", "")
def destroy(call: Call) -> str:
    return foundation_of(call.object.interp).destroy(call.object)


@OBJECT.command("eval arg ?arg ...?", "Runs a script in the object's namespace.", _OPEN + "box eval self", "::box")
def eval_(call: Call, *words: Value) -> Value:
    interp = call.object.interp
    call.variables, call.links = call.namespace.variables, call.namespace.links
    return interp.in_frame(call, interp.evaluate, script_of(words))


def _stored_name(call: Call, name: str) -> str:
    caller = call.object.interp.frame
    return caller.method.layer.stored_name(name) if isinstance(caller, Call) else name


@OBJECT.command(
    "variable ?varName ...?",
    "Makes the object's variables visible in a method.",
    "oo::class create C {method up {} {my variable n; incr n}}; C create c; c up; c up",
    "2",
)
def variable(call: Call, *names: Value) -> str:
    interp = call.object.interp
    for name in texts(names) if interp.frame.procedure else ():
        if "::" in name:
            raise TclError(f'variable name "{name}" illegal: must not contain namespace separator')
        if split_name(name)[1] is not None:
            raise variables.refusal("define", name, None, "name refers to an element in an array")
        interp.link(name, call.namespace.declare(_stored_name(call, name)))
    return ""


@OBJECT.command(
    "varname varName",
    "The full name of one of the object's variables.",
    _OPEN + "set [box varname n] 3; box eval set n",
    "3",
)
def varname(call: Call, name: Value) -> str:
    return text(name) if text(name).startswith("::") else call.namespace.qualify(_stored_name(call, text(name)))


@OBJECT.command(
    "unknown ?method? ?arg ...?",
    "Runs in place of a method that does not exist; override it to handle those.",
    "oo::class create C {method unknown {name args} {return no-$name}}; [C new] fly",
    "no-fly",
)
def unknown(call: Call, name: Value | None = None, *arguments: Value) -> None:
    if name is None:
        raise wrong_args(f"{text(call.words[0])} method ?arg ...?")
    names = method_names(call.object.layers(), public=call.words[0] != "my")
    code = ["TCL", "LOOKUP", "METHOD", name]
    if not names:
        raise TclError(f'object "{call.object.name}" has no visible methods', code)
    listed = " or ".join(filter(None, (", ".join(names[:-1]), names[-1])))
    raise TclError(f'unknown method "{text(name)}": must be {listed}', code, hint=did_you_mean(text(name), names))


@OBJECT.command(
    "<cloned> originObject",
    "Copies variables and procedures into an object that oo::copy has made.",
    _OPEN + "box eval set n 3; [oo::copy box] eval set n",
    "3",
)
def cloned(call: Call, name: Value) -> str:
    interp = call.object.interp
    source = foundation_of(interp).find_object(name).namespace
    for tail, command in list(source.commands.items()):
        if isinstance(command, Procedure):
            interp.add_command(call.namespace, tail, interp.procedure(command.formals(), command.body, call.namespace))
    for tail, original in source.variables.items():
        made = call.object.variable(tail)
        made.store(original.content)
        if original.elements is not None:
            made.elements = {**contents(original)}
    return ""


def instantiate(call: Call, *names: Value) -> str:
    """The `names`, of the object and of its namespace, are the first of the call's arguments."""
    if call.object.as_class is None:
        raise TclError(f'object "{call.object.name}" is not a class', "TCL OO INSTANTIATE_NONCLASS")
    foundation = foundation_of(call.object.interp)
    subject = foundation.allocate(call.object.as_class, *texts(names))
    return foundation.construct(subject, call.words, call.skipped + len(names))


@CLASS.command(
    "create objectName ?arg ...?",
    "Makes an instance with a name. oo::class itself makes classes, from a script of definitions.",
    SAMPLE + "rex speak",
    "woof",
)
def create(call: Call, name: Value, *arguments: Value) -> str:
    return instantiate(call, name)


@CLASS.command("new ?arg ...?", "Makes an instance, and gives its name.", SAMPLE + "[Pet new] speak", "woof")
def new(call: Call, *arguments: Value) -> str:
    return instantiate(call)


def _new_directly(call: Call) -> Callable[..., Value] | None:
    class_, foundation, first = call.object.as_class, foundation_of(call.object.interp), tuple(call.words)
    if class_ is None or class_.is_metaclass():
        return None

    def make(*arguments: Value) -> str:
        subject = foundation.blank()
        subject.join(class_)
        return foundation.construct(subject, first + arguments, len(first))

    return make


def _destroy_directly(call: Call) -> Callable[..., Value]:
    return partial(foundation_of(call.object.interp).destroy, call.object)


SHORTCUTS: dict[str, Callable[[Call], Callable[..., Value] | None]] = {
    "new": _new_directly,
    "destroy": _destroy_directly,
}


@CLASS.command(
    "createWithNamespace objectName namespaceName ?arg ...?",
    "Like create, with a name for the object's namespace.",
    SAMPLE + "oo::objdefine Pet export createWithNamespace; info object namespace [Pet createWithNamespace a b]",
    "::b",
)
def create_with_namespace(call: Call, name: Value, namespace: Value, *arguments: Value) -> str:
    return instantiate(call, name, namespace)


def define_new_class(call: Call) -> Value:
    """The constructor of classes."""
    arguments = call.words[call.skipped :]
    if len(arguments) > 1:
        raise call.wrong_args("?definitionScript?")
    return call.object.interp.invoke(["::oo::define", call.object.name, *arguments]) if arguments else ""


def _copy_layer(source: Layer, target: Layer) -> None:
    target.mixins, target.filters, target.properties = [*source.mixins], [*source.filters], {**source.properties}
    target.variables, target.private_variables = [*source.variables], [*source.private_variables]
    for name, method in (source.methods | source.specials).items():
        target.define(name, copy(method))
    target.visibility = dict(source.visibility)


@COPYING.command(
    "copy sourceName ?targetName? ?targetNamespace?",
    "Makes a copy of an object or a class.",
    SAMPLE + "oo::copy rex fido; fido speak",
    "woof",
    needs="anything",
)
def copy_(interp: Interp, name: Value, target: Value = "", namespace: Value = "") -> str:
    foundation = foundation_of(interp)
    source = foundation.find_object(name)
    if source.as_class is foundation.metaclass:
        raise TclError("may not clone the class of classes", "TCL OO CLONING_CLASS")
    made = foundation.allocate(source.class_, text(target) or None, text(namespace) or None)
    if source.own:
        _copy_layer(source.own, made.own_layer())
    if source.as_class and made.as_class:
        made.as_class.inherit([*source.as_class.superclasses])
        _copy_layer(source.as_class.layer, made.as_class.layer)
        _copy_layer(source.as_class.class_layer, made.as_class.class_layer)
    try:
        foundation.dispatcher.send(made, (made.name, "<cloned>", source.name), False)
    except Exception:
        foundation.delete(made)
        raise
    return made.name
