"""The commands that a method's body can use: `self`, `next` and their kin."""

from collections.abc import Callable, Sequence

from quintet.builtins.tcl.objects import dispatch
from quintet.builtins.tcl.objects.basics import SAMPLE
from quintet.builtins.tcl.objects.foundation import foundation_of
from quintet.builtins.tcl.objects.model import CONSTRUCTOR, DESTRUCTOR, Call, Chain, Method, model_call
from quintet.builtins.tcl.runtime.aliases import Alias
from quintet.builtins.tcl.runtime.declaring import UNLIMITED, Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, text, texts

HELPERS = Commands("Objects", prefix="oo::Helpers::")
command = HELPERS.command
_SPECIALS = {CONSTRUCTOR: "constructor", DESTRUCTOR: "destructor"}
_QUESTIONS = ("call", "caller", "class", "filter", "method", "namespace", "next", "object", "target")


def _in_method(body: str) -> str:
    return f"{SAMPLE}oo::objdefine rex method speak {{}} {{{body}}}; rex speak"


def _current(interp: Interp, name: str) -> Call:
    if not isinstance(interp.frame, Call):
        raise TclError(f"{name} may only be called from inside a method", "TCL OO CONTEXT_REQUIRED")
    return interp.frame


def described(found: Chain) -> list[Value]:
    """As `info object call` gives it."""
    kinds = ["filter"] * found.filters + ["unknown" if found.is_unknown else "method"] * len(found.methods)
    return [
        [kind, method.name, method.layer.owner.name if method.layer.for_instances else "object", kind_of(method)]
        for kind, method in zip(kinds, found.methods, strict=False)
    ]


def kind_of(method: Method) -> str:
    return f'core method: "{method.name}"' if method.kind == "core method" else method.kind


def _whose(method: Method) -> list[Value]:
    return [method.layer.owner.name, method.name]


def _about_filter(call: Call, question: str) -> list[Value]:
    if call.position >= call.chain.filters:
        raise TclError("not inside a filtering context", "TCL OO UNMATCHED_CONTEXT")
    if question == "target":
        return _whose(call.chain.methods[call.chain.filters])
    layer = next((layer for layer in call.object.layers() if call.method.name in layer.filters), call.method.layer)
    return [layer.owner.name, "class" if layer.for_instances else "object", call.method.name]


@command(
    "self ?subcommand?",
    "In a method: the object's name, or something else about the call.",
    _in_method("list [self] [self method]"),
    "::rex speak",
    needs="frame",
    options=_QUESTIONS,
)
def self_(interp: Interp, question: Value = "object") -> Value:
    call = _current(interp, "self")
    match question := choose(question, _QUESTIONS, "subcommand"):
        case "object":
            return call.object.name
        case "namespace":
            return call.object.namespace.name
        case "method":
            return call.method.name
        case "class":
            if not call.method.layer.for_instances:
                raise TclError("method not defined by a class", "TCL OO UNMATCHED_CONTEXT")
            return call.method.layer.owner.name
        case "next":
            following = call.chain.methods[call.position + 1 :]
            return _whose(following[0]) if following else ""
        case "call":
            return [described(call.chain), call.position]
        case "caller":
            if not isinstance(call.caller, Call):
                raise TclError("caller is not an object", "TCL OO CONTEXT_REQUIRED")
            return [call.caller.method.layer.owner.name, call.caller.object.name, call.caller.method.name]
    return _about_filter(call, question)


def _run_later(call: Call, position: int, words: Sequence[Value], skipped: int) -> Value:
    if position == len(call.chain.methods):
        raise TclError(f"no next {_SPECIALS.get(call.method.name, 'method')} implementation", "TCL OO NOTHING_NEXT")
    return dispatch.run(call.object, call.chain, position, words, skipped)


def go_on(interp: Interp, call: Call, position: int, words: Sequence[Value], skipped: int) -> Value:
    """Run a later method of the chain as if the call's own caller had called it."""
    former, interp.frame = interp.frame, call.caller or interp.top
    try:
        return _run_later(call, position, words, skipped)
    finally:
        interp.frame = former


def onward(call: Call, count: int) -> Callable[..., Value]:
    """The function for `next` in a method that has not entered its frame."""
    position = call.position + 1
    if position < len(call.chain.methods):
        model = model_call(call.object, call.chain, position, ("next",))
        if entry := call.chain.methods[position].entry(model, count):
            call.onward[count] = entry
            return entry
    return lambda *arguments: _run_later(call, position, ("next", *arguments), 1)


@command(
    "next ?arg ...?",
    "In a method: calls the one that it overrides or filters.",
    _in_method("return [next]!"),
    "woof!",
    needs="anything",
)
def next_(interp: Interp, *arguments: Value) -> Value:
    call = _current(interp, "next")
    return go_on(interp, call, call.position + 1, ("next", *arguments), 1)


@command(
    "nextto class ?arg...?",
    "Like next, for the method of one class.",
    _in_method("nextto Pet"),
    "woof",
    needs="anything",
)
def nextto(interp: Interp, name: Value, *arguments: Value) -> Value:
    call, layer = _current(interp, "nextto"), foundation_of(interp).find_class(name).layer
    methods = call.chain.methods
    positions = [position for position in range(call.chain.filters, len(methods)) if methods[position].layer is layer]
    kind = _SPECIALS.get(call.method.name, "method")
    if not positions:
        raise TclError(f'{kind} has no non-filter implementation by "{text(name)}"', "TCL OO CLASS_NOT_THERE")
    if positions[0] <= call.position:
        message = f'{kind} implementation by "{text(name)}" not reachable from here'
        raise TclError(message, "TCL OO CLASS_NOT_REACHABLE")
    return go_on(interp, call, positions[0], ("nextto", name, *arguments), 2)


def _unless_global(name: str, function: Callable[..., Value]) -> Callable[..., Value]:
    """Tcl 8 lacks these helpers, so a script may have a global command of the name, and means that one."""

    def helper(interp: Interp, *words: Value) -> Value:
        if name in interp.root.commands:
            return interp.invoke([name, *words], interp.root)
        return function(interp, _current(interp, name), *words)

    return helper


def _callback(interp: Interp, call: Call, *words: Value) -> Value:
    if not words:
        raise wrong_args("callback method ?arg ...?")
    return [call.object.namespace.qualify("my"), *words]


def _class_variable(interp: Interp, call: Call, *names: Value) -> Value:
    for name in texts(names):
        interp.link(name, call.method.layer.owner.namespace.declare(name))
    return ""


def _link(interp: Interp, call: Call, *links: Value) -> Value:
    namespace = call.object.namespace
    for link in map(as_list, links):
        if len(link) not in (1, 2):
            raise TclError("bad link description; must only have one or two elements", "TCL OO CMDLINK_FORMAT")
        home, tail = interp.home(text(link[0]), namespace, create=True)
        alias = Alias(interp, [namespace.qualify("my"), link[-1]])
        interp.add_command(home or namespace, tail, alias)
        namespace.dependents.append(alias)
    return ""


def _declare(usage: str, summary: str, body: str, result: str, function: Callable[..., Value]) -> None:
    declare = command(usage, summary, _in_method(body), result, needs="anything", counts=(0, UNLIMITED))
    declare(_unless_global(usage.split()[0], function))


for _name in ("callback", "mymethod"):
    _declare(
        f"{_name} method ?arg ...?",
        "A command prefix that calls one of the object's methods.",
        f"lindex [{_name} bark] 1",
        "bark",
        _callback,
    )
_declare(
    "classvariable name ?name ...?",
    "Makes variables that a class's instances share visible.",
    "classvariable n; incr n",
    "1",
    _class_variable,
)
_declare(
    "link method ?method ...?",
    "Lets the object call its methods without my.",
    "link {run eval}; run self",
    "::rex",
    _link,
)
