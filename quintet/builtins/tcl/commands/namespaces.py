"""The `namespace` command."""

import re
from collections.abc import Sequence

from quintet.builtins.tcl.commands.ensembles import manage
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.globbing import escaped, matching
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Frame, Imported, Namespace, split_path
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, script_of, text, texts

NAMESPACE = Commands(
    "Namespaces", prefix="namespace ", summary="Groups commands and variables.", unlisted="ensemble path unknown upvar"
)
command = NAMESPACE.command
_WHICH = "which ?-command? ?-variable? name"
_UPVAR = "upvar ns ?otherVar myVar ...?"


def required(interp: Interp, name: Value) -> Namespace:
    namespace = interp.find_namespace(text(name))
    if namespace is None:
        raise TclError(f'namespace "{text(name)}" not found', ["TCL", "LOOKUP", "NAMESPACE", name])
    return namespace


@command(
    "children ?name? ?pattern?",
    "The namespaces directly inside one.",
    "namespace eval a::b {}; namespace children a",
    "::a::b",
    needs="frame",
)
def children(interp: Interp, name: Value = "", pattern: Value = "*") -> list[str]:
    namespace, pattern = required(interp, name), text(pattern)
    names = sorted(child.name for child in namespace.children.values())
    return matching(names, pattern if pattern.startswith("::") else namespace.qualify(pattern))


@command(
    "code arg",
    "A script that runs in the current namespace wherever it is called.",
    "namespace code {puts hi}",
    "::namespace inscope :: {puts hi}",
    needs="frame",
)
def code(interp: Interp, script: Value) -> Value:
    if text(script).startswith("::namespace inscope "):
        return script
    return ["::namespace", "inscope", interp.frame.namespace.name, script]


@command("current", "The current namespace's full name.", "namespace eval a {namespace current}", "::a", needs="frame")
def current(interp: Interp) -> str:
    return interp.frame.namespace.name


@command(
    "delete ?name name...?",
    "Deletes namespaces with all that is in them.",
    "namespace eval a {}; namespace delete a; namespace exists a",
    "0",
    needs="anything",
)
def delete(interp: Interp, *names: Value) -> str:
    doomed = [required(interp, name) for name in names]
    if interp.root in doomed:
        raise TclError("cannot delete the global namespace")
    for namespace in doomed:
        interp.delete_namespace(namespace)
    return ""


def _run(interp: Interp, namespace: Namespace, words: Sequence[Value], script: Value) -> Value:
    return interp.in_frame(Frame(namespace, interp.frame, ("namespace", *words)), interp.evaluate, script)


@command(
    "eval name arg ?arg ...?",
    "Runs a script in a namespace, which is made if need be.",
    "namespace eval geo {proc area {w h} {expr {$w * $h}}}; geo::area 2 3",
    "6",
    needs="anything",
)
def eval_(interp: Interp, name: Value, *words: Value) -> Value:
    namespace = interp.make_namespace(text(name))
    namespace.of_package |= bool(interp.loading and namespace.parent)
    return _run(interp, namespace, ("eval", name, *words), script_of(words))


@command("exists name", "Whether a namespace exists.", "namespace exists ::tcl", "1", needs="frame", gives="int")
def exists(interp: Interp, name: Value) -> int:
    return int(interp.find_namespace(text(name)) is not None)


@command(
    "export ?-clear? ?pattern pattern...?",
    "Names the commands that others may import.",
    "namespace export get* put; namespace export",
    "get* put",
    needs="anything",
    options=("-clear",),
)
def export(interp: Interp, *words: Value) -> Value:
    exports, patterns = interp.frame.namespace.exports, texts(words)
    if not patterns:
        return list(exports)
    if patterns[0] == "-clear":
        del exports[:], patterns[0]
        interp.edition += 1
        if interp.frame.namespace.pinned:
            interp.invalidate()  # compiled code calls an ensemble's subcommands directly
    for pattern in patterns:
        if "::" in pattern:
            raise TclError(f'invalid export pattern "{pattern}": pattern can\'t specify a namespace')
        if pattern not in exports:
            exports.append(pattern)
    return ""


@command(
    "forget ?pattern pattern...?",
    "Removes imported commands.",
    "namespace import tcl::mathop::+; namespace forget +; info commands +",
    "",
    needs="anything",
)
def forget(interp: Interp, *patterns: Value) -> str:
    for pattern in texts(patterns):
        source = required(interp, qualifiers(pattern) or "::") if "::" in pattern else None
        for member in list(interp.frame.namespace.commands.values()):
            if isinstance(member, Imported):
                named = [member.target, member.origin] if source else [member]
                if matching([c.name for c in named if source in (None, c.namespace)], tail(pattern)):
                    interp.delete_command(member)
    return ""


@command(
    "import ?-force? ?pattern pattern...?",
    "Makes another namespace's exported commands callable here.",
    "namespace import tcl::mathop::+; + 1 2 3",
    "6",
    needs="anything",
    options=("-force",),
)
def import_(interp: Interp, *words: Value) -> Value:
    here, patterns = interp.frame.namespace, texts(words)
    if not patterns:
        return [name for name, member in here.commands.items() if isinstance(member, Imported)]
    force = patterns[0] == "-force"
    for pattern in patterns[force:]:
        if "::" not in pattern:
            raise TclError(
                f'no namespace specified in import pattern "{pattern}"' if pattern else "empty import pattern"
            )
        # Nothing of Tcl's own is loaded on demand, so the indexes need not be read for it.
        if "::tcl::" not in f"::{pattern}" and "auto_import" in interp.root.commands:
            interp.invoke(["::auto_import", pattern])
        source = required(interp, qualifiers(pattern) or "::")
        if source is here:
            raise TclError(f'import pattern "{pattern}" tries to import from namespace "{here.tail}" into itself')
        names = matching(source.exported(), tail(pattern))
        # Feather refuses what tclsh ignores, and packages are written for tclsh.
        if not (names or re.search(r"[*?[]", tail(pattern)) or interp.loading):
            raise TclError(f'unknown or unexported command "{pattern}"')
        for name in names:
            target, old = source.commands[name], here.commands.get(name)
            if old and old.origin is target.origin:
                continue
            if old and not force:
                raise TclError(f'can\'t import command "{name}": already exists', "TCL IMPORT OVERWRITE")
            interp.add_command(here, name, Imported(target))
    return ""


@command(
    "inscope name arg ?arg...?",
    "Runs a script, with more arguments, in an existing namespace.",
    "namespace inscope ::tcl namespace current",
    "::tcl",
    needs="anything",
)
def inscope(interp: Interp, name: Value, script: Value, *words: Value) -> Value:
    whole = script_of([script, list(words)]) if words else script
    return _run(interp, required(interp, name), ("inscope", name, script, *words), whole)


@command(
    "origin name", "The full name of a command, through any imports.", "namespace origin set", "::set", needs="frame"
)
def origin(interp: Interp, name: Value) -> str:
    found = interp.find_command(text(name), interp.frame.namespace)
    if found is None:
        raise interp.unknown_command(text(name))
    return found.origin.full_name


@command("parent ?name?", "The enclosing namespace.", "namespace parent ::tcl::mathop", "::tcl", needs="frame")
def parent(interp: Interp, name: Value = "") -> str:
    above = required(interp, name).parent
    return above.name if above else ""


@command(
    "path ?pathList?",
    "Reads or sets the other namespaces that commands are looked up in.",
    "namespace path ::tcl::mathop; * 6 7",
    "42",
    needs="anything",
)
def path(interp: Interp, names: Value | None = None) -> Value:
    if names is None:
        return [namespace.name for namespace in interp.frame.namespace.path]
    interp.set_path(interp.frame.namespace, [required(interp, name) for name in as_list(names)])
    return ""


@command("qualifiers string", "A name without its last part.", "namespace qualifiers ::a::b::c", "::a::b", gives="str")
def qualifiers(name: Value) -> str:
    return text(name).rpartition("::")[0].rstrip(":")


@command("tail string", "The last part of a name.", "namespace tail ::a::b::c", "c", gives="str")
def tail(name: Value) -> str:
    return split_path(text(name))[-1]


@command(
    "unknown ?script?",
    "Reads or sets the command that handles unknown commands here.",
    "namespace unknown {list missing}; frob 1",
    "missing frob 1",
    needs="frame",
)
def unknown(interp: Interp, handler: Value | None = None) -> Value:
    namespace = interp.frame.namespace
    if handler is not None:
        namespace.unknown = as_list(handler)
    return namespace.unknown or ("::unknown" if namespace is interp.root else "")


@command(
    _UPVAR,
    "Gives local names to a namespace's variables.",
    "set a::n 3; namespace upvar a n mine; set mine",
    "3",
    needs="anything",
)
def upvar(interp: Interp, name: Value, *words: Value) -> str:
    if len(words) % 2:
        raise wrong_args(f"namespace {_UPVAR}")
    namespace = required(interp, name)
    for position in range(0, len(words), 2):
        other, mine = text(words[position]), text(words[position + 1])
        interp.link(mine, namespace.variables.get(other) or interp.link_target(other, Frame(namespace, None, ())))
    return ""


@command(
    _WHICH,
    "The full name of a command or variable, or nothing.",
    "namespace which puts",
    "::puts",
    needs="frame",
    counts=(1, 2),
    options=("-command", "-variable"),
)
def which(interp: Interp, *words: Value) -> str:
    *option, name = texts(words)
    if not option or (len(option[0]) > 1 and "-command".startswith(option[0])):
        found = interp.find_command(name, interp.frame.namespace)
        return found.full_name if found else ""
    if len(option[0]) < 2 or not "-variable".startswith(option[0]):
        raise wrong_args(f"namespace {_WHICH}")
    namespace, last = interp.home(name)
    return namespace.qualify(last) if namespace and visible(namespace, escaped(last)) else ""


def visible(scope: Namespace | Frame, pattern: Value | None) -> list[str]:
    """The names of the variables that have a value, are links, or were declared."""
    if isinstance(scope, Frame) and not scope.procedure:
        scope = scope.namespace
    declared = scope.declared if isinstance(scope, Namespace) else ()
    held = scope.variables
    return [name for name in matching(held, pattern) if held[name].exists or name in scope.links or name in declared]


@command(
    "ensemble subcommand ?arg ...?",
    "Makes a namespace's commands the subcommands of one: create, configure or exists.",
    "namespace eval pet {proc name {} {return Rex}; namespace export *; namespace ensemble create}; pet name",
    "Rex",
    needs="anything",
    options=(
        "create",
        "configure",
        "exists",
        "-command",
        "-map",
        "-parameters",
        "-prefixes",
        "-subcommands",
        "-unknown",
    ),
)
def ensemble(interp: Interp, *words: Value) -> Value:
    return manage(interp, *words)
